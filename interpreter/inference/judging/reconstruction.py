"""A hypothesis solved exactly: the start, the date and the lost values that follow once its slips are granted."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import islice

from attrs import Factory, evolve, frozen

from dsl import limits, nodes
from dsl.diagnostics import InputError
from dsl.numerals import Q
from dsl.parsing import parse_value
from interpreter.evaluation.assumptions import assumed_cells
from interpreter.evaluation.columns import Start
from interpreter.evaluation.runs import Run
from interpreter.inference.engines.exact.extents import Extent
from interpreter.inference.engines.exact.freeing import variant_of, with_change_freed
from interpreter.inference.engines.exact.posing import posed
from interpreter.inference.engines.exact.problem import Problem
from interpreter.inference.engines.exact.simplest import simplest
from interpreter.inference.engines.exact.solutions import Fit, solve
from interpreter.inference.engines.exact.unknowns import OutOfReach
from interpreter.inference.evidence.slips import CARRIED, Slip
from interpreter.inference.judging.coupled import weigh_coupled
from interpreter.inference.judging.hypothesis import Hypothesis, Part
from interpreter.inference.judging.merging import in_their_rows, side_by_side, with_unplaced_aside
from interpreter.inference.judging.proposals import Proposal
from interpreter.inference.placing.changes import Variant
from interpreter.inference.placing.placing import Placing
from interpreter.quantities.approximate import settled
from interpreter.quantities.kinds import CIRCLE, LONGITUDE, Kind, date_in
from interpreter.witnesses.intervals import Interval, Repeating, hull
from interpreter.witnesses.lines import Line, Transcript, pieces, with_lost_lines, without_cells

_STEPS = limits.SOLVER_STEPS // 10
_STEPS_FOR_A_RIVAL = _STEPS // 8
_REGIONS_ENOUGH = 400
_NEAR = Q(30)
_NOT_GIVEN = "The scheme was not found to give this column."

Values = Callable[[int, str], Interval | None]  # of a line and a column
Cells = Collection[tuple[int, str]]  # lines, each with a column


@frozen(eq=False)
class Reconstruction:
    hypothesis: Hypothesis
    transcript: Transcript  # with each line at the row where it is put, and its years anchored
    kinds: Mapping[str, Kind]  # a date's is in the calendar in which it was read
    values: Values  # as far as all the starts agree
    slips: list[Slip]
    start: dict[str, Extent] = Factory(dict)
    row: int | None = None  # if the table's own rows are meant
    date: tuple[Kind, Q] | None = None
    first_line: int = 0  # that the start, the row and the date are of
    offsets: dict[str, Interval] = Factory(dict)  # reading less computed
    has_years: bool = True
    example: dict[str, Start] | None = None  # one simple start
    is_whole: bool = True  # whether every start was found
    fit: Fit | None = None  # if it is one of the witness as it stands, with no slip and no gap
    coupled_bits: float = 0.0  # what the columns earn that only the solver could follow
    variant: Variant | None = None  # with the simplest values that all the lines allow
    assumed: frozenset[tuple[int, str]] = frozenset()  # the lines and columns whose values the scheme only assumes

    @property
    def placing(self) -> Placing:
        placing = self.hypothesis.placing
        return (
            evolve(placing, run=self.variant.run, variant=self.variant) if self.variant and placing.variant else placing
        )

    def rough_value(self, line: int, kind: str, widest: int) -> Q | None:
        """Of the table's date or longitude, whether or not the witness shows it; if it is known so closely."""
        column = self.placing.table.column_of(kind)
        found = self.values(line, column.name) if column else None
        return None if found is None or isinstance(found, Repeating) or found.width > widest else found.middle

    @property
    def is_of_first_line(self) -> bool:
        return self.first_line == self.transcript.lines[0].number


def reconstruct(hypothesis: Hypothesis, steps: int = _STEPS, unread: Cells = ()) -> Reconstruction | None:
    """None if it does not hold exactly. It may be `OutOfReach`. The `unread` readings do not help to fix a start."""
    together: dict[object, list[Part]] = {}
    for part in hypothesis.parts:
        together.setdefault(part.proposal.placing if part.proposal.is_free else part, []).append(part)
    solved = []
    for parts in together.values():
        is_free = parts[0].proposal.is_free
        one = _from_starts(hypothesis, parts, steps, unread) if is_free else _from_rows(hypothesis, parts[0])
        if one is None:
            return None
        solved.append(one)
    whole = _as_one(solved)
    return evolve(whole, slips=list(_real_slips(whole)))


def reconstruct_briefly(hypothesis: Hypothesis) -> Reconstruction | None:
    """For one that is not the answer, and so is worth less work."""
    with suppress(OutOfReach, InputError):
        return reconstruct(hypothesis, _STEPS_FOR_A_RIVAL)
    return None


def _placed(lines: Sequence[Line], slips: Sequence[Slip], gaps: Sequence[int | None]) -> list[Line]:
    moves = {slip.line: slip.rows_moved for slip in slips if slip.rows_moved}
    shift, sizes, placed = 0, iter(gaps), []
    for line in lines:
        size = next(sizes) if line.gap else 0  # None where the table is taken up afresh
        shift += moves.get(line.number, 0) + (size or 0)
        placed.append(evolve(line, offset=line.offset + shift, gap=line.gap if size is None else None))
    return placed


def _trusted(lines: Sequence[Line], slips: Sequence[Slip]) -> list[Line]:
    """Without the readings that are blamed."""
    return without_cells(lines, {(slip.line, slip.column) for slip in slips if not slip.is_carried})


def carried_slips(parts: Sequence[Part], lines: Sequence[Line]) -> Iterator[tuple[int, str, Q]]:
    """For each carried slip among these lines: its row's distance from the first, the carried column, and its size."""
    offsets = {line.number: line.offset - lines[0].offset for line in lines}
    for part in parts:
        course = part.proposal.search.course
        dates = dict.fromkeys(course.accounts[name] for name, kind in course.kinds.items() if kind.is_date)
        for slip in part.story.slips:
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


def _kinds(proposal: Proposal, transcript: Transcript) -> dict[str, Kind]:
    kinds = {name: proposal.placing.table.column(name).kind for name in transcript.columns}
    calendar = proposal.calendar
    return {name: date_in(calendar) if calendar and kind.is_date else kind for name, kind in kinds.items()}


def _from_starts(hypothesis: Hypothesis, parts: Sequence[Part], steps: int, unread: Cells) -> Reconstruction | None:
    """The columns that were searched fix the starts, and the coupled ones are then held against what those give."""

    def solved_by(transcript: Transcript, trusted: list[Line]) -> Reconstruction | None:
        return _solved(hypothesis, parts, transcript, without_cells(trusted, unread), steps)

    proposal = parts[0].proposal
    slips = [slip for part in parts for slip in part.story.slips]
    searched = [name for part in parts for name in part.proposal.transcript.columns]
    whole = evolve(proposal.whole, lines=_placed(proposal.whole.lines, slips, parts[0].story.past.gaps))
    lost = [
        name
        for name in whole.columns
        if name not in whole.shown and proposal.placing.table.column(name).kind.is_quantity
    ]
    if coupled := proposal.coupled:
        with suppress(OutOfReach, InputError):
            transcript = whole.only([*searched, *coupled, *lost], _NOT_GIVEN)
            rough = solved_by(transcript, _trusted(transcript.only(searched + lost, _NOT_GIVEN).lines, slips))
            if rough and (tested := weigh_coupled(transcript, coupled, rough.values, rough.kinds)):
                trusted = _trusted(transcript.lines, [*slips, *tested.slips])
                if solved := solved_by(transcript, trusted):
                    return evolve(solved, slips=[*slips, *tested.slips], coupled_bits=tested.bits)
    transcript = whole.only([*searched, *lost], _NOT_GIVEN)
    return solved_by(transcript, _trusted(transcript.lines, slips))


def _solved(
    hypothesis: Hypothesis, parts: Sequence[Part], transcript: Transcript, trusted: list[Line], steps: int
) -> Reconstruction | None:
    """Pieces between which any number of rows may be lost are solved apart."""
    proposal, fits = parts[0].proposal, list[Fit]()
    stands_for: dict[int, int] = {}  # for each line, the first that has its row
    for piece in pieces(trusted):
        own = transcript.of_lines(_one_for_each_row(piece, stands_for))
        problem = _problem(proposal, own, transcript.shown)
        carried = slip_nodes(problem.run.first, carried_slips(parts, piece))
        fits.append(solve(evolve(problem, node=evolve(problem.node, slips=carried)), own, 0, steps, _REGIONS_ENOUGH))
        if not fits[-1].solutions:
            return None
    restored = {number: row for fit in fits if fit.complete for number, row in fit.restored.items()}

    def values(number: int, column: str) -> Interval | None:
        extent = restored.get(stands_for.get(number, number), {}).get(column)
        return extent.whole if extent else None

    first, anchors = fits[0], {line.number: fit.anchor for fit in fits for line in fit.transcript.lines}
    lines = [line.anchored(anchors[stands_for[line.number]]) for line in transcript.lines]
    slips, variant = [slip for part in parts for slip in part.story.slips], proposal.placing.variant
    if variant and variant.change.is_solved_for and len(fits) == 1 and first.complete:
        variant = variant_of(variant.parent, variant.change, first)
    return Reconstruction(
        hypothesis,
        evolve(transcript, lines=lines),
        _kinds(proposal, transcript),
        values,
        slips,
        start=_joined_start(first) if first.complete else {},
        date=_date_of(restored.get(lines[0].number, {}), first),
        first_line=lines[0].number,
        has_years=not any(solution.any_year for fit in fits for solution in fit.solutions),
        example=first.example.starts if first.example else None,
        is_whole=all(fit.complete for fit in fits),
        fit=first if first.complete and not (slips or parts[0].story.past.gaps or variant) else None,
        variant=variant,
        assumed=frozenset(cell for fit in fits for cell in fit.assumed),
    )


def _problem(proposal: Proposal, transcript: Transcript, read: Sequence[str]) -> Problem:
    """What a variant changes is freed again, so that nothing is restored from its simplest value alone."""
    variant = proposal.placing.variant

    def pose(run: Run) -> Problem:
        problem = posed(run, transcript, proposal.calendar, proposal.fixed, bool(proposal.fixed), read)
        return evolve(problem, bounds=dict(proposal.placing.bounds))

    if variant is None or not variant.change.is_solved_for:
        return pose(proposal.placing.run)
    return with_change_freed(variant.parent, variant.change, pose, read)


def _one_for_each_row(piece: Sequence[Line], stands_for: dict[int, int]) -> list[Line]:
    """A row may be written twice, or stand on two fragments."""
    by_row: dict[int, Line] = {}
    for line in piece:
        first = by_row.get(line.offset)
        by_row[line.offset] = evolve(first, entries=first.entries + line.entries) if first else line
        stands_for[line.number] = by_row[line.offset].number
    return [by_row[offset] for offset in sorted(by_row)]


def _joined_start(fit: Fit) -> dict[str, Extent]:
    joined: dict[str, Extent] = {}
    for solution in fit.solutions:
        for name, extent in solution.start.items():
            so_far = joined.get(name, Extent(extent.kind, ()))
            joined[name] = so_far.with_more(extent)
    if any(solution.any_year for solution in fit.solutions):  # its year would be only a count, under a ruler's name
        return {name: each for name, each in joined.items() if not each.kind.is_date or each.kind.calendar.floating}
    return joined


def _date_of(row: dict[str, Extent], fit: Fit) -> tuple[Kind, Q] | None:
    """Only if the witness names its years, and all the starts have the first line within a day or two."""
    readings = (entry.reading for line in fit.transcript.lines for entry in line.entries)
    extent = next((extent for extent in row.values() if extent.kind.is_date), None)
    if not any(reading.has_ruler for reading in readings) or extent is None:
        return None
    return (extent.kind, simplest(extent.whole)) if extent.whole.width <= 2 else None


def _from_rows(hypothesis: Hypothesis, part: Part) -> Reconstruction | None:
    proposal, story, table = part.proposal, part.story, part.proposal.placing.table
    n, shifted = story.past.row, story.past.shifted
    assert n is not None
    lines = _placed(proposal.transcript.lines, story.slips, story.past.gaps)
    carried = list(carried_slips([part], lines))
    offsets = {number: line.offset + further for number, line, further in with_lost_lines(lines)}
    row = cache(table.row)

    def plain(number: int, column: str) -> Q:
        more = sum((size for at, name, size in carried if name == column and at <= offsets[number]), Q(0))
        return settled(row(n + offsets[number])[table.column(column).slot]) + more

    room = [Interval(-_NEAR, _NEAR)]
    for line in _trusted(lines, story.slips):
        for entry in line.evidence:
            value = plain(line.number, entry.column)
            if entry.column == shifted:
                allowed = (found for each in room for found in entry.reading.intervals(each.shifted(value)))
                room = [found.shifted(-value) for found in islice(allowed, _REGIONS_ENOUGH)]
            elif not entry.reading.allows(value):
                return None
    if not room:
        return None
    offset = hull(room)

    def values(number: int, column: str) -> Interval | None:
        if number not in offsets:
            return None
        value = plain(number, column)
        found = offset.shifted(value) if column == shifted else Interval(value, value)
        return found.shifted(-(found.low // CIRCLE) * CIRCLE) if table.column(column).kind == LONGITUDE else found

    key, date = table.key.kind, None
    if key.is_date and not key.calendar.floating:
        date = date_in(proposal.calendar or key.calendar), settled(table.value(table.key, n))
    return Reconstruction(
        hypothesis,
        evolve(proposal.transcript, lines=lines),
        _kinds(proposal, proposal.transcript),
        values,
        list(story.slips),
        row=n,
        date=date,
        first_line=lines[0].number,
        offsets={shifted: offset} if shifted else {},
        assumed=assumed_cells(table, [(number, n + offset) for number, offset in offsets.items()]),
    )


def _real_slips(solved: Reconstruction) -> Iterator[Slip]:
    """One for each line and column. A reading that was blamed, but that every start agrees with, is none."""
    lines = {line.number: line for line in solved.transcript.lines}
    for slip in sorted({(s.line, s.column, s.is_carried): s for s in solved.slips}.values()):
        entry, values = lines[slip.line].entry(slip.column), solved.values(slip.line, slip.column)
        if not slip.is_carried and entry and values is not None:
            reading = entry.reading if solved.has_years else entry.reading.in_any_year()
            if next(reading.intervals(values), None) == values:
                continue
        yield slip


def _as_one(solved: list[Reconstruction]) -> Reconstruction:
    """The first is the main one. The others have other columns, or other pieces."""
    main, whole = solved[0], solved[0].hypothesis.main.proposal.whole
    if len(solved) == 1 and len(main.transcript.lines) == len(whole.lines):
        return main
    own_pieces = [each for each in solved if each.kinds.keys() == main.kinds.keys()]
    opening = min(own_pieces, key=lambda each: each.first_line)
    lines = in_their_rows(whole.lines, [(each.row, each.transcript.lines) for each in own_pieces])
    transcript = with_unplaced_aside(evolve(main.transcript, lines=lines), [each.transcript for each in own_pieces])
    for other in solved:
        transcript = transcript if other in own_pieces else side_by_side(transcript, other.transcript)

    def values(number: int, column: str) -> Interval | None:
        found = (each.values(number, column) for each in solved if column in each.kinds)
        return next((each for each in found if each is not None), None)

    return evolve(
        opening,
        transcript=transcript,
        kinds={name: kind for each in solved for name, kind in each.kinds.items()},
        values=values,
        slips=[slip for each in solved for slip in each.slips],
        start={name: extent for each in solved for name, extent in each.start.items()},
        date=opening.date
        or next((each.date for each in solved if each.first_line == opening.first_line and each.date), None),
        has_years=all(each.has_years for each in solved),
        is_whole=all(each.is_whole for each in solved),
        fit=None,
        variant=next(filter(None, (each.variant for each in solved)), None),
        assumed=frozenset(cell for each in solved for cell in each.assumed),
        coupled_bits=sum(each.coupled_bits for each in solved),
    )
