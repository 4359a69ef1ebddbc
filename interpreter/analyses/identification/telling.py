"""A story solved exactly: the start, the date and the lost text that follow once its slips are granted."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import islice

from attrs import Factory, evolve, frozen

from dsl import limits, nodes
from dsl.diagnostics import InputError
from dsl.numerals import Q
from dsl.parsing import parse_value
from interpreter.analyses.identification.trials import Trial
from interpreter.analyses.witnesses.posing import posed
from interpreter.evaluation.columns import Start
from interpreter.quantities.approximate import settled
from interpreter.quantities.kinds import CIRCLE, LONGITUDE, Kind, date_in
from interpreter.solving.extents import Extent
from interpreter.solving.simplest import simplest
from interpreter.solving.solutions import Fit, solve
from interpreter.solving.stories.search import Story
from interpreter.solving.stories.slips import CARRIED, COPIED, GARBLED, LEFT_OUT, REPEATED, Slip
from interpreter.solving.unknowns import OutOfReach
from interpreter.witnesses.intervals import Interval, hull
from interpreter.witnesses.lines import Line, Transcript, pieces, with_lost_lines

_STEPS = limits.SOLVER_STEPS // 10
_REGIONS_ENOUGH = 400
_NEAR = Q(30)


@frozen(eq=False)
class Telling:
    trial: Trial
    story: Story
    transcript: Transcript  # with each line at the row where the story puts it, and its years anchored
    slips: list[Slip]
    values: Callable[[int, str], Interval | None]  # of a line and a column, as far as all the starts agree
    start: dict[str, Extent] = Factory(dict)
    row: int | None = None  # if the table's own rows are meant
    offsets: dict[str, Interval] = Factory(dict)  # reading less computed
    date: tuple[Kind, Q] | None = None  # of the first line
    has_years: bool = True
    example: dict[str, Start] | None = None  # one simple start
    is_whole: bool = True  # whether every start was found
    fit: Fit | None = None  # if it is one of the witness as it stands, with no slip and no gap

    def kind_of(self, column: str) -> Kind:
        """A date is in the calendar in which it was read."""
        kind = self.trial.suit.table.column(column).kind
        return date_in(self.trial.calendar) if kind.is_date and self.trial.calendar else kind


def tell(trial: Trial, story: Story, steps: int = _STEPS) -> Telling | None:
    """None if the story does not hold exactly. It may be `OutOfReach`."""
    lines = list(_placed(trial.transcript.lines, story))
    transcript = evolve(trial.transcript, lines=lines)
    told = _from_starts(trial, story, transcript, steps) if trial.is_free else _from_rows(trial, story, transcript)
    return told and evolve(told, slips=list(_real_slips(told)))


def told_briefly(trial: Trial, story: Story) -> Telling | None:
    """For a story that is not the answer, and so is worth less work."""
    with suppress(OutOfReach, InputError):
        return tell(trial, story, _STEPS // 8)
    return None


def _placed(lines: Sequence[Line], story: Story) -> Iterator[Line]:
    moves = {slip.line: 1 if slip.kind == LEFT_OUT else -1 for slip in story.slips if slip.kind in (LEFT_OUT, REPEATED)}
    shift, sizes = 0, iter(story.gaps)
    for line in lines:
        size = next(sizes) if line.gap else 0  # None where the table is taken up afresh
        shift += moves.get(line.number, 0) + (size or 0)
        yield evolve(line, offset=line.offset + shift, gap=line.gap if size is None else None)


def _trusted(lines: Sequence[Line], slips: Sequence[Slip]) -> list[Line]:
    """Without the readings that are blamed."""
    blamed = {(slip.line, slip.column) for slip in slips if slip.kind in (COPIED, GARBLED)}
    return [
        evolve(line, entries=tuple(e for e in line.entries if (line.number, e.column) not in blamed)) for line in lines
    ]


def carried_slips(trial: Trial, slips: Sequence[Slip], lines: Sequence[Line]) -> Iterator[tuple[int, str, Q]]:
    """For each carried slip among these lines: its row's distance from the first, the carried column, and its size."""
    offsets, course = {line.number: line.offset - lines[0].offset for line in lines}, trial.search.course
    dates = dict.fromkeys(course.accounts[name] for name, kind in course.kinds.items() if kind.is_date)
    for slip in slips:
        if slip.kind == CARRIED and slip.line in offsets:
            for name in (slip.column, *(dates if slip.with_dates else ())):
                yield offsets[slip.line] - slip.rows_back, name, slip.size


def slip_nodes(first: int, carried: Iterator[tuple[int, str, Q]]) -> tuple[nodes.Slip, ...]:
    sizes: dict[tuple[int, str], Q] = {}
    for offset, name, size in carried:
        sizes[offset, name] = sizes.get((offset, name), Q(0)) + size
    made = []
    for (offset, name), size in sizes.items():
        row, value = (parse_value(text, "slip") for text in (str(first + offset + 1), f"{name} + ({size})"))
        made.append(nodes.Slip(value.span, name, row, value))
    return tuple(made)


def _from_starts(trial: Trial, story: Story, transcript: Transcript, steps: int) -> Telling | None:
    """Pieces between which any number of rows may be lost are solved apart."""
    fits: list[Fit] = []
    twins: dict[int, int] = {}  # a row that is written twice, to its first copy
    for piece in pieces(transcript.lines):
        lines: list[Line] = []
        for line in _trusted(piece, story.slips):
            if lines and line.offset - piece[0].offset == lines[-1].offset:
                twins[line.number] = lines[-1].number
                lines[-1] = evolve(lines[-1], entries=lines[-1].entries + line.entries)
            else:
                lines.append(evolve(line, offset=line.offset - piece[0].offset, gap=None))
        own = evolve(transcript, lines=lines)
        problem = posed(trial.suit.run, own, trial.calendar, trial.fixed, bool(trial.fixed), transcript.columns)
        slips = slip_nodes(problem.run.first, carried_slips(trial, story.slips, piece))
        problem = evolve(problem, node=evolve(problem.node, slips=slips))
        fits.append(solve(problem, own, 0, steps, _REGIONS_ENOUGH))
        if not fits[-1].solutions:
            return None
    restored = {number: row for fit in fits if fit.complete for number, row in fit.restored.items()}

    def values(number: int, column: str) -> Interval | None:
        extent = restored.get(twins.get(number, number), {}).get(column)
        return extent.whole if extent else None

    first, anchors = fits[0], {line.number: fit.anchor for fit in fits for line in fit.transcript.lines}
    lines = [line.anchored(anchors[twins.get(line.number, line.number)]) for line in transcript.lines]
    opening = restored.get(lines[0].number, {})
    start = _joined_start(first) if first.complete else {}
    if any(solution.any_year for solution in first.solutions):  # its year would be only a count, under a ruler's name
        start = {name: each for name, each in start.items() if not each.kind.is_date or each.kind.calendar.floating}
    has_years = not any(solution.any_year for fit in fits for solution in fit.solutions)
    example = first.example.starts if first.example else None
    told = Telling(
        trial, story, evolve(transcript, lines=lines), [], values, start, has_years=has_years, example=example
    )
    as_it_stands = first if first.complete and not (story.slips or story.gaps) else None
    return evolve(told, date=_date_of(opening, first), is_whole=all(fit.complete for fit in fits), fit=as_it_stands)


def _joined_start(fit: Fit) -> dict[str, Extent]:
    joined: dict[str, Extent] = {}
    for solution in fit.solutions:
        for name, extent in solution.start.items():
            so_far = joined.get(name, Extent(extent.kind, ()))
            joined[name] = so_far.with_more(extent)
    return joined


def _date_of(row: dict[str, Extent], fit: Fit) -> tuple[Kind, Q] | None:
    """Only if the witness names its years, and all the starts have the first line within a day or two."""
    readings = (entry.reading for line in fit.transcript.lines for entry in line.entries)
    extent = next((extent for extent in row.values() if extent.kind.is_date), None)
    if not any(reading.has_ruler for reading in readings) or extent is None:
        return None
    return (extent.kind, simplest(extent.whole)) if extent.whole.width <= 2 else None


def _from_rows(trial: Trial, story: Story, transcript: Transcript) -> Telling | None:
    assert story.opening
    (n, shifted), table, lines = story.opening, trial.suit.table, transcript.lines
    carried = list(carried_slips(trial, story.slips, lines))
    offsets = {number: line.offset + further for number, line, further in with_lost_lines(lines)}
    row = cache(table.row)

    def plain(number: int, column: str) -> Q:
        more = sum((size for at, name, size in carried if name == column and at <= offsets[number]), Q(0))
        return settled(row(n + offsets[number])[table.column(column).slot]) + more

    trusted = [(line.number, entry) for line in _trusted(lines, story.slips) for entry in line.evidence]
    room = [Interval(-_NEAR, _NEAR)]
    for number, entry in trusted:
        reading, value = entry.reading, plain(number, entry.column)
        if entry.column == shifted:
            room = [
                found.shifted(-value) for each in room for found in islice(reading.intervals(each.shifted(value)), 400)
            ]
        elif not reading.allows(value):
            return None
    if not room:
        return None
    offset = hull(room)

    def values(number: int, column: str) -> Interval:
        value = plain(number, column)
        found = offset.shifted(value) if column == shifted else Interval(value, value)
        return found.shifted(-(found.low // CIRCLE) * CIRCLE) if table.column(column).kind == LONGITUDE else found

    key, date = table.key.kind, None
    if key.is_date and not key.calendar.floating:
        date = date_in(trial.calendar or key.calendar), settled(table.value(table.key, n))
    return Telling(trial, story, transcript, [], values, row=n, offsets={shifted: offset} if shifted else {}, date=date)


def _real_slips(told: Telling) -> Iterator[Slip]:
    """One for each line and column. A reading that was blamed, but that some start agrees with after all, is none."""
    lines = {line.number: line for line in told.transcript.lines}
    for slip in sorted({(s.line, s.column, s.kind in (COPIED, GARBLED)): s for s in told.story.slips}.values()):
        entry, values = lines[slip.line].entry(slip.column), told.values(slip.line, slip.column)
        if slip.kind in (COPIED, GARBLED) and entry and values is not None and not values.width:
            reading = entry.reading if told.has_years else entry.reading.in_any_year()
            if reading.allows(values.low):
                continue
        yield slip
