"""Set up the searches for a placing. What cannot be tried is noted, with why, and never ends the search."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import inf, log2
from typing import NamedTuple

from attrs import evolve

from dsl.diagnostics import InputError
from dsl.numerals import Q
from interpreter.evaluation.scheme import Scheme
from interpreter.evaluation.table import Table
from interpreter.inference.engines.exact.unknowns import OutOfReach
from interpreter.inference.engines.rows.first_rows import RowFinder, model_of
from interpreter.inference.engines.rows.prospects import Unsuited
from interpreter.inference.engines.slips.courses import Steps
from interpreter.inference.engines.slips.search import Search, most_bits
from interpreter.inference.engines.slips.stepping import shortened_steps, steps_of
from interpreter.inference.evidence.clues import Clues, clues_of
from interpreter.inference.judging.proposals import (
    Proposal,
    counting_in,
    course_of_rows,
    from_any_start,
    from_known_start,
    from_own_rows,
    from_short_starts,
)
from interpreter.inference.placing.keys import with_key_gaps
from interpreter.inference.placing.placing import Placing, in_rows_of
from interpreter.inference.placing.reading import calendars_for
from interpreter.inference.placing.screening import could_step, sampled_steps
from interpreter.quantities.calendars import Calendar
from interpreter.quantities.kinds import LONGITUDE
from interpreter.witnesses.lines import Line, Transcript, figures_in, pieces

_NOT_GIVEN = "The table's rule was not found to give this column."


class AnyStart(NamedTuple):
    """A witness as it is read for a free start, and the courses that its columns would follow."""

    transcript: Transcript
    calendar: Calendar | None
    courses: list[Steps]


class Proposer:
    def __init__(self, rows: RowFinder, most_lines: int | None = None) -> None:
        self.rows, self._most_lines = rows, most_lines
        self.any_start: dict[Placing, AnyStart] = {}
        self.unfinished: dict[Scheme, str] = {}  # those whose steps suit, and why they were not tried to the end
        self.unsuited: set[Scheme] = set()  # those with a table whose steps are not the witness's
        self.outrun: set[Scheme] = set()  # those with a table that reads too few columns to come near the best
        self.errors: list[InputError] = []
        self._clues: dict[object, tuple[Transcript, Clues]] = {}
        self._searches: dict[object, Search] = {}

    def clues(self, transcript: Transcript) -> Clues:
        """Most tables read the witness alike."""
        key = tuple((id(line.entries), line.offset, bool(line.gap)) for line in transcript.lines)
        if key not in self._clues:
            self._clues[key] = transcript, clues_of(transcript.lines)  # which keeps the entries, and so their ids
        return self._clues[key][1]

    def anywhere(self, placing: Placing, least: float) -> Iterator[Proposal]:
        """`least` are the bits that one must be able to reach. Any of an epoch table's own rows is a free start too."""
        yield from self.from_any_start(placing)
        key = placing.table.key.kind
        if not is_epoch_table(placing.table) and not (key.is_date and key.calendar.floating and self._is_free(placing)):
            yield from self.from_own_rows(placing, least)

    def _is_free(self, placing: Placing) -> bool:
        """Whether all its columns have been followed from any start, and so from those of its own rows too."""
        found = self.any_start.get(placing)
        return found is not None and all(
            any(name in each.kinds for each in found.courses) for name in found.transcript.shown
        )

    def from_any_start(self, placing: Placing) -> Iterator[Proposal]:
        if placing.run.is_daily:
            return
        whole, calendar = placing.read_for_any_start()
        whole, table = self._shortened(whole), placing.table
        names = [name for name in whole.shown if table.column(name).kind.is_quantity]
        is_only_key = names == [table.key.name] and not (
            table.key.kind.is_date or (table.key.step and table.key.step.slots)
        )
        courses = [] if is_only_key or not table.has(whole.lines[-1].offset) else courses_of(table, names)
        self.any_start[placing] = AnyStart(whole, calendar, courses)
        coupled = [name for name in names if not any(name in course.kinds for course in courses)]
        clues = self.clues(whole)
        for course in courses:
            if not could_step(whole.lines, clues, course.steps):
                self.unsuited.add(placing.scheme)
                continue
            transcript = whole.only(course.kinds, _NOT_GIVEN)
            # A scheme in days and its twin in tithis are one search for a witness with only longitudes.
            key = id(clues), course.driver, tuple(course.kinds.items()), repr((course.accounts, course.pieces))
            if key not in self._searches:
                self._searches[key] = from_any_start(table, transcript, clues, course)
            yield Proposal(placing, whole, transcript, calendar, self._searches[key], coupled=coupled)

    def with_arcs_shortened(self, placing: Placing, parent: AnyStart, unit: Q) -> Iterator[Proposal]:
        """`placing` is of a variant that shortens its arcs to that unit."""
        clues = self.clues(parent.transcript)
        for whole in (course for course in parent.courses if course.driver in placing.bounds):
            assert whole.driver
            course = shortened_steps(whole, placing.table, unit)
            transcript = parent.transcript.only(course.kinds, _NOT_GIVEN)
            search = from_short_starts(transcript, clues, course, placing.bounds[whole.driver], unit)
            yield Proposal(placing, parent.transcript, transcript, parent.calendar, search)

    def from_own_rows(self, placing: Placing, least: float = -inf) -> Iterator[Proposal]:
        """Of the best preserved piece. The others are placed from it later, if it does well."""
        date = next((kind for kind in placing.kinds.values() if kind.is_date), None)
        if date and date.calendar.floating:
            return
        calendars: list[Calendar | None] = [*calendars_for(placing.witness, date.calendar)] if date else [None]
        for calendar in calendars:
            whole = self._shortened(_quantities(placing, with_key_gaps(placing.run, placing.read(calendar))))
            if most_bits(self.clues(whole), whole.columns) < least:
                self.outrun.add(placing.scheme)
                continue
            try:
                proposal = self._of_best_piece(placing, whole, calendar)
            except Unsuited:
                self.unsuited.add(placing.scheme)
            except OutOfReach as why:
                if not self._is_free(placing):
                    self.unfinished[placing.scheme] = str(why)
            else:
                proposal.bits += log2(len(calendars))
                yield proposal

    def _of_best_piece(self, placing: Placing, whole: Transcript, calendar: Calendar | None) -> Proposal:
        run = placing.run
        rough = model_of(run, whole.columns) or run
        steps = self.rows.suited_steps(rough, whole, self.clues(whole), calendar)
        course = course_of_rows(run.table, whole.columns, steps)
        counting = counting_in(course, whole)
        if counting.issuperset(whole.shown):
            raise Unsuited
        transcript = whole.of_lines(max(pieces(whole.lines, only_open=True), key=figures_in))
        clues = self.clues(transcript)
        everywhere = self.rows.all_rows(run, calendar)
        found = self.rows.among(everywhere, rough, transcript, clues, steps)
        search = from_own_rows(course, transcript, clues, found.likeliest, may_shift=not is_epoch_table(run.table))
        # A key that only counts earns nothing, but it spares the choice among the rows that it rules out.
        choices = found.allowed if run.table.key.name in counting else len(everywhere)
        return Proposal(placing, whole, transcript, calendar, search, log2(max(choices, 1)))

    def from_first_row(self, placing: Placing, first: int, placed: Sequence[Line]) -> Iterator[Proposal]:
        """The first line meets that row, and the others lie as `placed` has them."""
        placing = evolve(placing, run=evolve(placing.run, first=first, length=placed[-1].offset + 1))
        whole = self._shortened(_quantities(placing, in_rows_of(placing.read(), placed)))
        if whole.columns:
            yield at_first_row(placing, whole)

    def _shortened(self, transcript: Transcript) -> Transcript:
        is_long = self._most_lines and len(transcript.lines) > self._most_lines
        return evolve(transcript, lines=transcript.lines[: self._most_lines]) if is_long else transcript


def at_first_row(placing: Placing, transcript: Transcript) -> Proposal:
    """By the table's rule if it can be followed, so that a carried slip passes through the zones as it would."""
    run, table = placing.run, placing.table
    with suppress(OutOfReach):
        if (course := steps_of(table, transcript.columns)).driver:
            fixed = {column.name for column in table.written if column.has_start}
            return Proposal(
                placing, transcript, transcript, None, from_known_start(run, transcript, course), fixed=fixed
            )
    rows = range(run.first, run.first + run.length)
    steps = {name: sampled_steps(run, table.column(name), rows) or (0, 0) for name in transcript.columns}
    own_rows = course_of_rows(table, transcript.columns, steps)
    search = from_own_rows(own_rows, transcript, clues_of(transcript.lines), [run.first], may_shift=True)
    return Proposal(placing, transcript, transcript, None, search)


def _quantities(placing: Placing, transcript: Transcript) -> Transcript:
    """Where a table's dates are known, years with no ruler have nothing to be counted from."""
    names = [name for name in transcript.columns if placing.table.column(name).kind.is_quantity]
    return transcript.only(names, "It holds words, which are not weighed.").without_relative_years()


def is_epoch_table(table: Table) -> bool:
    """Whether its rows are dated events, each of which leads to the next by longitudes or zigzags."""
    deciding = (table.columns[slot] for c in table.columns if c.step for slot in table.sources(c.step.slots))
    drivers = {c for c in deciding if c.has_start and (c.zigzag or c.kind == LONGITUDE)}
    is_one_kind = len(drivers) == 1 or (bool(drivers) and all(driver.zigzag for driver in drivers))
    return table.key.kind.is_date and is_one_kind and not table.node.slips


def courses_of(table: Table, names: list[str]) -> list[Steps]:
    """One for all the columns if it can be; or else one for each set of them that a single value decides."""
    with suppress(OutOfReach):
        return [steps_of(table, names)] if names else []
    by_driver: dict[str | None, list[str]] = {}
    for name in names if len(names) > 1 else ():
        with suppress(OutOfReach):
            by_driver.setdefault(steps_of(table, [name]).driver, []).append(name)
    undriven, courses = by_driver.pop(None, []), list[Steps]()
    for own in by_driver.values():
        with suppress(OutOfReach):
            courses.append(steps_of(table, own + ([] if courses else undriven)))
    return courses
