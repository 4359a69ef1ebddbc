"""Propose variants: for a scheme that nearly fits, solve for each parameter that might be another in the scribe's.

A value that is found is only a proposal. The scheme with that value then runs in the same race as all the others, and
pays for its change as they do for their slips. The solver allows no slip that it is not told of, so where the whole
witness gives no value, parts of it are tried.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from attrs import evolve

from dsl.diagnostics import InputError
from dsl.numerals import Q
from interpreter.evaluation.progress import Progress
from interpreter.evaluation.runs import Run
from interpreter.evaluation.scheme import Scheme
from interpreter.inference.engines.exact.freeing import stretches_of, variant_of, with_change_freed
from interpreter.inference.engines.exact.posing import posed
from interpreter.inference.engines.exact.problem import Problem
from interpreter.inference.engines.exact.simplest import simplest
from interpreter.inference.engines.exact.solutions import Fit, solve
from interpreter.inference.engines.exact.unknowns import OutOfReach, TooManyCases
from interpreter.inference.engines.slips.story import Story
from interpreter.inference.evidence import costs
from interpreter.inference.evidence.slips import Slip
from interpreter.inference.judging.proposals import Proposal
from interpreter.inference.judging.proposer import AnyStart, Proposer
from interpreter.inference.placing.changes import (
    APART,
    BY_TRIAL,
    PAIRED,
    SHORTENED,
    TOGETHER,
    Change,
    Variant,
    changes_of,
    shortened,
)
from interpreter.inference.placing.placing import Placing
from interpreter.witnesses.intervals import ZODIAC, Interval
from interpreter.witnesses.lines import Line, figures_in, pieces, without_cells

_STEPS_EACH, _STEPS_APART = 1500, 12_000  # of the exact solver
_STEPS_IN_ALL, _STEPS_IN_PARTS = 30_000, 14_000
_REGIONS_ENOUGH = 80
_MOST_PARENTS, _PARENTS_IN_PARTS = 6, 3
_FAR_FETCHED = 4.0  # bits by which a placing may cost more than its first lines earned, and still be varied
_FAR_BEHIND = 20.0  # bits behind the nearest parent
_MOST_LINES = 40  # of a longer witness, so many are enough to propose a value
_FEWEST_LINES = 3
_VALUES_TRIED, _SLIPS_SPARED = 2, 2
_WIDEST_START = 120  # units of the last place, for a scheme that shortens its arcs


class Parent(NamedTuple):
    placing: Placing
    read: AnyStart
    columns: list[str]
    changes: list[Change]
    story: Story | None  # its best
    peak: float  # the most bits that it had after any line
    lines_to_peak: int


class VariantFinder:
    def __init__(self, proposer: Proposer, proposals: Sequence[Proposal], progress: Progress) -> None:
        self.parents = _nearest(proposer, proposals)
        self.cut_short: set[Scheme] = set()  # those with a change that the limit of work left untried
        self._proposer, self._progress = proposer, progress
        self._steps_left = {True: _STEPS_IN_ALL, False: _STEPS_IN_PARTS}  # by whether the whole witness is solved
        self._proposed: set[object] = set()
        self._refuting: dict[Change, list[Line]] = {}  # the first lines, where no value fits them
        self._with_misses: set[Change] = set()  # those that have been solved for so

    def on_all_lines(self, parents: Sequence[Parent]) -> Iterator[Proposal]:
        trials = [(parent, change) for parent in parents for change in parent.changes]
        for parent, change in self._progress(trials):
            if change.way == TOGETHER:
                yield from self._values(parent, change, _lines(parent), is_whole=True)
            elif change.way == BY_TRIAL:
                yield from self._by_trial(parent, change)
            elif change.way == SHORTENED:
                yield from self._shortening(parent, change)

    def on_some_lines(self, way: str) -> Iterator[Proposal]:
        """Those that the scheme as it stands does not fit."""
        parents = self.parents[: _PARENTS_IN_PARTS if way == TOGETHER else 1]
        trials = [(parent, lines) for parent in parents for lines in _parts(parent)]
        for parent, lines in self._progress(trials):
            hopeful = [change for change in _changes(parent, way) if not self._is_refuted(change, lines)]
            for change in hopeful if hopeful and not self._fits(parent, lines) else ():
                yield from self._values(parent, change, lines)

    def _is_refuted(self, change: Change, lines: list[Line]) -> bool:
        return change in self._refuting and lines[: len(self._refuting[change])] == self._refuting[change]

    def _fits(self, parent: Parent, lines: list[Line]) -> bool:
        fit = self._solved(parent, None, lines)
        return fit is not None and bool(fit.solutions)

    def with_misses(self, variant: Variant) -> Iterator[Proposal]:
        """A value from some of the lines may be only nearly right."""
        if variant.change in self._with_misses:
            return
        self._with_misses.add(variant.change)
        for parent, misses in product(self.parents, (1, 2)):
            if variant.change in [*_changes(parent, TOGETHER), *_changes(parent, PAIRED)]:
                yield from self._values(parent, variant.change, _lines(parent), misses)

    def with_other_lengths(self, way: str) -> Iterator[Proposal]:
        trials = [(parent, change) for parent in self.parents[:_PARENTS_IN_PARTS] for change in _changes(parent, way)]
        for parent, change in self._progress(trials):
            yield from self._values(parent, change, _lines(parent), is_whole=True)

    def _by_trial(self, parent: Parent, change: Change) -> Iterator[Proposal]:
        """Whole degrees, each of which is the solver's to refute."""
        was = change.parameters[0].was
        for shift in filter(None, range(-change.reach // 1, change.reach // 1 + 1)):
            values = change.moved_to(was + shift)
            variant = Variant(parent.placing.run, change, values, tuple(Interval(value, value) for value in values))
            yield from self._proposals(parent, variant, costs.of_value(variant.ranges[0], was, change.reach))

    def _shortening(self, parent: Parent, change: Change) -> Iterator[Proposal]:
        """A scribe who shortens his arcs writes all the places that he keeps."""
        lines, longitude = _lines(parent, _miscopied(parent)), parent.placing.table.column_of("longitude")
        places = max((len(entry.reading.places) for line in lines for entry in line.evidence), default=0)
        unit = Q(1, 60**places)
        assert longitude
        within = self._near_the_start(parent, lines, longitude.name, unit)
        if within is None:
            return
        for shortening, bits in costs.SHORTENINGS.items():
            with suppress(InputError):
                variant = shortened(parent.placing.run, change, shortening, places)
                placing = evolve(parent.placing.varied(variant, costs.CHANGE + bits), bounds={longitude.name: within})
                yield from self._proposer.with_arcs_shortened(placing, parent.read, unit)

    def _near_the_start(self, parent: Parent, lines: list[Line], column: str, unit: Q) -> Interval | None:
        """Until the shortening shows, the scheme as it stands fits, and so tells the start to a unit for each line."""
        first = parent.read.transcript.lines[0]
        if not lines or any(line.gap for line in lines):
            return None
        lines = lines if lines[0].number == first.number else [evolve(first, entries=()), *lines]
        while (fit := self._solved(parent, None, lines)) and not fit.solutions and len(lines) > 1:
            lines = [line for line in lines if line.number < fit.furthest] or lines[:1]
        starts = [each.start[column].whole for each in fit.solutions if column in each.start] if fit else []
        if not (fit and fit.complete and starts):
            return None
        leeway = (lines[-1].offset - first.offset + 2) * unit
        within = Interval(min(each.low for each in starts) - leeway, max(each.high for each in starts) + leeway)
        return within & ZODIAC if within.width <= _WIDEST_START * unit else None

    def _values(
        self, parent: Parent, change: Change, lines: list[Line], misses: int = 0, is_whole: bool = False
    ) -> Iterator[Proposal]:
        """If the `lines` are the whole witness, a change that is out of reach there has been left untried."""
        fit = self._solved(parent, change, lines, misses, is_whole)
        if fit and not fit.solutions and is_whole and not any(line.gap for line in lines):
            self._refuting[change] = [line for line in lines if line.number <= fit.furthest]
        if fit is None or not fit.solutions:
            return
        run, was = parent.placing.run, change.parameters[0].was
        if change.way == APART:
            variant = variant_of(run, change, fit)
            ranges = zip(change.parameters, variant.ranges, strict=True)
            prices = sorted(costs.of_value(within, each.was, change.reach) for each, within in ranges if within.width)
            yield from self._proposals(parent, variant, sum(prices[:-1]))  # the period gives the last
            return
        stretches = stretches_of(fit)
        if any(was in each for each in stretches):  # these lines do not call for it
            return
        stretches.sort(key=lambda each: (costs.of_value(each, was, change.reach), abs(each.middle - was)))
        for stretch in stretches[:_VALUES_TRIED]:
            for value in (simplest(stretch), was + simplest(stretch.shifted(-was))):
                variant = Variant(run, change, change.moved_to(value), change.moved_over(stretch))
                yield from self._proposals(parent, variant, costs.of_value(stretch, was, change.reach))

    def _proposals(self, parent: Parent, variant: Variant, bits: float) -> Iterator[Proposal]:
        if (key := (variant.change, variant.values)) not in self._proposed:
            self._proposed.add(key)
            with suppress(InputError):
                placing = parent.placing.varied(variant, costs.CHANGE + variant.change.bits + bits)
                yield from self._proposer.from_any_start(placing)

    def _solved(
        self, parent: Parent, change: Change | None, lines: list[Line], misses: int = 0, is_whole: bool = False
    ) -> Fit | None:
        """With that change freed, if there is one. None if it is out of reach."""
        transcript = parent.read.transcript.of_lines(max(pieces(lines, only_open=True), key=figures_in))
        is_apart = change is not None and change.way == APART
        steps = min(_STEPS_APART if is_apart else _STEPS_EACH * (1 + misses), self._steps_left[is_whole])

        def pose(run: Run) -> Problem:
            return posed(run, transcript, parent.read.calendar, set(), False, parent.columns)

        try:
            if steps <= 0:
                raise TooManyCases
            run = parent.placing.run
            problem = with_change_freed(run, change, pose, parent.columns) if change else pose(run)
            fit = solve(problem, transcript, misses, steps, None if is_apart else _REGIONS_ENOUGH, restoring=is_apart)
        except TooManyCases:
            self._steps_left[is_whole] -= max(steps, 0)
            self.cut_short |= {parent.placing.scheme} if is_whole else set()
            return None
        except (OutOfReach, InputError):
            return None
        self._steps_left[is_whole] -= fit.steps
        return fit


def _changes(parent: Parent, way: str) -> list[Change]:
    return [change for change in parent.changes if change.way == way]


def _lines(parent: Parent, dropped: Iterable[Slip] = ()) -> list[Line]:
    """With only the columns that it follows, and from the first line that has one of them to the last."""
    lines = [line.only(parent.columns) for line in _telling_lines(parent)]
    found = without_cells(lines, {(slip.line, slip.column) for slip in dropped})
    return [line for line in found if line.evidence or line.gap]


def _telling_lines(parent: Parent) -> list[Line]:
    """Those about the first that the scheme as it stands does not give. Lines that fit it call for no change."""
    lines = parent.read.transcript.lines
    blamed = {slip.line for slip in parent.story.slips} if parent.story else set()
    failing = next((at for at, line in enumerate(lines) if line.number in blamed), parent.lines_to_peak)
    first = max(min(failing - _MOST_LINES // 2, len(lines) - _MOST_LINES), 0)
    return lines[first : first + _MOST_LINES]


def _miscopied(parent: Parent) -> list[Slip]:
    return [slip for slip in parent.story.slips if not slip.is_carried] if parent.story else []


def _parts(parent: Parent) -> Iterator[list[Line]]:
    """Without all the readings that the parent takes for miscopied, and without each; each half, and the middle."""
    every, miscopied = _lines(parent), _miscopied(parent)
    if 1 < len(miscopied) < len(every) / 3:
        yield _lines(parent, miscopied)
    yield from (_lines(parent, [slip]) for slip in miscopied[:_SLIPS_SPARED])
    half = max(len(every) // 2, _FEWEST_LINES)
    if len(every) > half:
        yield from (every[first : first + half] for first in sorted({0, (len(every) - half) // 2, len(every) - half}))


def _nearest(proposer: Proposer, proposals: Sequence[Proposal]) -> list[Parent]:
    """The tables that went furthest, of those that read the most columns. One stands for all that compute the same."""
    free = [each for each in proposals if each.is_free and not each.fixed and not each.placing.is_rounded]
    most = max(map(_columns_read, free), default=0)
    free = [each for each in free if each.placing.is_plain or each.placing.bits - each.search.peak < _FAR_FETCHED]
    parents, seen = list[Parent](), set[object]()
    for proposal in sorted(free, key=lambda each: each.placing.bits - each.search.peak):
        placing = proposal.placing
        positions = tuple(map(proposal.transcript.positions.get, proposal.transcript.columns))
        computation = proposal.rule, positions, placing.witness
        if _columns_read(proposal) == most and not {computation, placing} & seen:
            read = proposer.any_start[placing]
            columns = [name for course in read.courses for name in course.kinds]
            story = proposal.stories[0] if proposal.stories else None
            changes, search = changes_of(placing.run, columns), proposal.search
            parents.append(Parent(placing, read, columns, changes, story, search.peak, search.lines_to_peak))
            seen |= {computation, placing}
    return [each for each in parents[:_MOST_PARENTS] if each.peak > parents[0].peak - _FAR_BEHIND]


def _columns_read(proposal: Proposal) -> int:
    return len(proposal.placing.names.keys() & set(map(proposal.whole.own_name, proposal.whole.shown)))
