"""Every start that reproduces a witness, and what they all agree on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from attrs import Factory, evolve, frozen

from dsl import limits
from dsl.diagnostics import InputError
from dsl.numerals import Q
from interpreter.analyses.compare import compare, only, placement, table_for
from interpreter.analyses.solving import variations
from interpreter.analyses.solving.conflicts import conflict
from interpreter.analyses.solving.problem import Problem, Variation, pose
from interpreter.analyses.solving.search import Branch, Search
from interpreter.analyses.solving.simplest import simplest_point
from interpreter.analyses.solving.unknowns import OutOfReach, TooManyCases, range_in
from interpreter.evaluation.code import Code, constant, thing
from interpreter.evaluation.columns import Start
from interpreter.evaluation.runs import Request, plan, restarted_columns
from interpreter.evaluation.scheme import Scheme
from interpreter.evaluation.zones import Zones
from interpreter.quantities.calendars import Calendar, calendar_named
from interpreter.quantities.kinds import CIRCLE, LONGITUDE, Kind, date_in
from interpreter.quantities.style import exactly
from interpreter.witnesses.files import Witness
from interpreter.witnesses.intervals import Interval, hull, round_circle, union
from interpreter.witnesses.lines import Transcript, kinds_of, transcribe
from interpreter.witnesses.units import Days

_REACHES = (1, 2, 4, 8, 16, 32, 64)  # degrees by which a boundary may move, nearest first
_REGIONS_TRIED = 40


@frozen
class Extent:
    """The values that one quantity takes. A stretch that crosses Ari 0 runs on past 360."""

    kind: Kind
    stretches: tuple[Interval, ...]
    rising: tuple[bool, ...] = ()  # for a zigzag, the direction in each stretch

    @property
    def whole(self) -> Interval:
        return hull(union(self.stretches))


@frozen
class Solution:
    misses: tuple[int, ...]
    start: dict[str, Extent]
    varied: dict[str, Extent]
    any_year: bool


@frozen
class Example:
    """One start: what was solved for, and what was held otherwise than the scheme has it."""

    starts: dict[str, Start]
    varied: dict[str, Code]

    def start_texts(self) -> tuple[str, ...]:
        """As values of --from."""
        directions = {None: "", True: " rising", False: " falling"}
        return tuple(f"{name}={exactly(s.kind, s.value)}{directions[s.rising]}" for name, s in self.starts.items())


@frozen
class Fit:
    problem: Problem
    transcript: Transcript
    allowed_misses: int
    solutions: list[Solution]
    furthest: int  # the last line that any start reached
    conflict: list[int] = Factory(list)
    restored: list[dict[str, Extent]] = Factory(list)  # each row, over the solutions with the fewest misses
    anchor: int | None = None  # what they add to relative years, if they agree
    example: Example | None = None
    zones: Zones | None = None  # if they were searched for and found
    notes: list[str] = Factory(list)


def prepare(
    scheme: Scheme, witness: Witness, request: Request, columns: list[str] | None = None
) -> tuple[Problem, Transcript]:
    """Read the witness in the calendar that its dates will be solved in, and pose the problem."""
    run = plan(scheme, evolve(request, table=table_for(scheme, witness, request.table), rows=1))
    fixed = restarted_columns(scheme.table(run.table.name), request.starts)
    kinds = kinds_of(run.table)
    own = next((kind.calendar for kind in kinds.values() if kind.is_date), None)

    def read(calendar: Calendar | None) -> Transcript:
        dated = {name: date_in(calendar) if calendar and kind.is_date else kind for name, kind in kinds.items()}
        return only(transcribe(witness, dated, scheme.vocabulary), columns)

    calendar = None
    if own and not any(kinds[name].is_date for name in fixed if name in kinds):
        calendar = calendar_named("seleucid" if own.in_tithis else "egyptian") if own.floating else own
    transcript = read(calendar)
    readings = [entry.reading for line in transcript.lines for entry in line.entries]
    calendar = next((r.units.calendar for r in readings if isinstance(r.units, Days)), calendar)
    if calendar and calendar.rules.cycle == 1 and not any(r.is_dated and not r.is_relative for r in readings):
        transcript = read(calendar := calendar.floated())
    if not any(line.evidence for line in transcript.lines):
        raise InputError(f"{witness.path}: Nothing is preserved here, so any start would fit.")
    if not request.starts and not run.table.key.kind.is_date:
        run = evolve(run, first=placement(run, transcript.lines) or 0)
    span = transcript.lines[-1].number - transcript.lines[0].number + 1
    if not (run.table.has(run.first) and run.table.has(run.first + span - 1)):
        raise OutOfReach(f"the witness runs past its table. {run.lookup.extent().rstrip('.')}")
    evidence = list(dict.fromkeys(entry.column for line in transcript.lines for entry in line.evidence))
    return pose(evolve(run, length=span), evidence, fixed, calendar), transcript


def fit(
    scheme: Scheme,
    witness: Witness,
    request: Request,
    misses: int = 0,
    vary: Sequence[str] = (),
    columns: list[str] | None = None,
) -> Fit:
    try:
        problem, transcript = prepare(scheme, witness, request, columns)
        freed = [variations.named(scheme, text) for text in dict.fromkeys(vary)]
        for name, _, _ in freed:
            variations.refuse_lookups(scheme, problem.run.table, name)
        constants = [variations.of_constant(*each) for each in freed if each[1].kind.is_quantity]
        problem = evolve(problem, variations=constants)
        zoned = [(name, code) for name, code, _ in freed if not code.kind.is_quantity]
        if len(zoned) > 1:
            raise InputError("--vary can move the boundaries of one set of zones at a time.")
        result = (
            _with_new_zones(problem, transcript, misses, *zoned[0]) if zoned else solve(problem, transcript, misses)
        )
        if not result.solutions and not zoned:
            result = evolve(result, conflict=conflict(problem, transcript.lines, result.furthest))
    except OutOfReach as why:
        raise InputError(f"'{scheme.name}' is outside the reach of 'fit': {why}.") from None
    return _checked(result, request, columns)


def solve(problem: Problem, transcript: Transcript, misses: int, steps: int = limits.SOLVER_STEPS) -> Fit:
    search = Search(problem, transcript.lines, misses, steps=steps)
    found = list(search.solutions())
    doubtful = {line.number for line in transcript.lines if any(entry.doubtful for entry in line.entries)}
    by_misses: dict[tuple[int, ...], list[Branch]] = {}
    for branch, _ in found:
        by_misses.setdefault(tuple(sorted(branch.missed)), []).append(branch)
    order = sorted(by_misses, key=lambda lines: (len(lines), len(set(lines) - doubtful), lines))
    solutions = [solution for lines in order for solution in _merged(problem, lines, by_misses[lines])]
    result = Fit(problem, transcript, misses, solutions, search.furthest)
    if not solutions:
        return result
    best = [(branch, anchor) for branch, anchor in found if len(branch.missed) == len(order[0])]
    anchors = {anchor for _, anchor in best}
    return evolve(
        result,
        restored=_restored([branch for branch, _ in best]),
        anchor=anchors.pop() if len(anchors) == 1 else None,
        example=_example(problem, by_misses[order[0]]),
    )


def _extent(kind: Kind, ranges: list[Interval], any_year: bool) -> Extent:
    if kind == LONGITUDE:
        return Extent(kind, tuple(round_circle(ranges, CIRCLE)))
    if kind.is_date and any_year and len(union(ranges)) > 1:
        cycle = kind.calendar.cycle_days
        origin = min(each.low for each in ranges) // cycle * cycle
        return Extent(kind, tuple(each.shifted(origin) for each in round_circle(ranges, cycle)))
    return Extent(kind, tuple(union(ranges)))


def _start(branches: list[Branch], name: str) -> Extent:
    column = branches[0].opening.table.column(name)
    ranges = [(b.opening.rising.get(name), range_in(b.region, b.opening.row[column.slot])) for b in branches]
    if not column.zigzag:
        return _extent(column.kind, [each for _, each in ranges], any(b.any_year for b in branches))
    directed = [(up, each) for up in (True, False) for each in union(r for rising, r in ranges if rising == up)]
    return Extent(column.kind, tuple(each for _, each in directed), tuple(up for up, _ in directed))


def _merged(problem: Problem, misses: tuple[int, ...], branches: list[Branch]) -> list[Solution]:
    """One solution for each unbroken range of the longitude, or of the first unknown if there is none."""
    if not problem.free:
        groups = [branches]
    else:
        main = next((column for column in problem.free if column.kind == LONGITUDE), problem.free[0])
        slot = branches[0].opening.table.column(main.name).slot
        middles = [range_in(branch.region, branch.opening.row[slot]).middle for branch in branches]
        extent = _start(branches, main.name)
        turn = CIRCLE if main.kind == LONGITUDE else extent.kind.calendar.cycle_days if main.kind.is_date else 0
        turns = (0, turn, -turn) if main.kind == LONGITUDE or branches[0].any_year else (0,)
        groups = [
            [
                branch
                for branch, middle in zip(branches, middles, strict=True)
                if any(middle + t in stretch for t in turns)
            ]
            for stretch in sorted(
                union(extent.stretches), key=lambda each: each.low % turn if len(turns) > 1 else each.low
            )
        ]
    return [
        Solution(
            misses,
            {column.name: _start(group, column.name) for column in problem.free},
            {v.name: _varied(problem, v, group) for v in problem.variations},
            any(branch.any_year for branch in group),
        )
        for group in groups
    ]


def _varied(problem: Problem, variation: Variation, branches: list[Branch]) -> Extent:
    code = problem.run.scheme.names[variation.name]
    assert code
    return _extent(code.kind, [range_in(b.region, b.opening.varied[variation.name]) for b in branches], False)


def _restored(branches: list[Branch]) -> list[dict[str, Extent]]:
    columns = [c for c in branches[0].opening.table.columns if c.kind.is_quantity]
    any_year, tables = any(branch.any_year for branch in branches), [branch.table_rows() for branch in branches]
    return [
        {
            column.name: _extent(
                column.kind,
                [range_in(branch.region, row[column.slot]) for branch, row in zip(branches, rows, strict=True)],
                any_year,
            )
            for column in columns
        }
        for rows in zip(*tables, strict=True)
    ]


def _example(problem: Problem, branches: list[Branch]) -> Example:
    def point(branch: Branch) -> tuple[int, list[Q]]:
        opening = branch.opening
        starts = [opening.row[opening.table.column(column.name).slot] for column in problem.free]
        return simplest_point(branch.region, [*opening.varied.values(), *starts])

    branch = min(branches[:: 1 + len(branches) // _REGIONS_TRIED], key=lambda each: point(each)[0])
    opening, values = branch.opening, iter(point(branch)[1])
    varied = {name: _constant(problem.run.scheme, name, next(values)) for name in opening.varied}
    kinds = {column.name: opening.table.column(column.name).kind for column in problem.free}
    solved = {name: Start(kind, next(values), opening.rising.get(name)) for name, kind in kinds.items()}
    own = problem.run.scheme.table(problem.run.table.name)
    held = problem.held_starts(problem.run.first).items()
    changed = {name: s for name, s in held if s.kind.is_date or s.value != own.opening()[own.column(name).slot]}
    return Example(changed | solved, varied)


def _constant(scheme: Scheme, name: str, value: Any) -> Code:
    code = scheme.names[name]
    assert code
    return constant(code.node, code.kind, value)


def _with_new_zones(problem: Problem, transcript: Transcript, misses: int, name: str, code: Code) -> Fit:
    """Search ever further from the boundaries given, and take the first zones that will do."""
    table, lines = problem.run.table, transcript.lines
    shows_longitude = any(table.column(e.column).kind == LONGITUDE for line in lines for e in line.evidence)
    may_turn = shows_longitude or not any(column.kind == LONGITUDE for column in problem.free)
    variations.of_zones(name, code, Q(1), may_turn)
    given_up = None
    for allowed in range(misses + 1):
        if (as_given := solve(problem, transcript, allowed)).solutions:
            return evolve(as_given, zones=code.value, notes=["The zones fit as they are, so they were not moved."])
        for reach in _REACHES:
            freed = evolve(
                problem, variations=[variations.of_zones(name, code, Q(reach), may_turn), *problem.variations]
            )
            try:
                found = next(Search(freed, lines, allowed).solutions(), None)
            except TooManyCases:
                given_up = reach
                break
            if found:
                moved = found[0].opening.varied[name]
                zones = Zones(name, simplest_point(found[0].region, moved.starts)[1], moved.steps)
                scheme = problem.run.scheme.with_replaced({name: thing(code.node, "zones", zones)})
                result = solve(evolve(problem, run=evolve(problem.run, scheme=scheme)), transcript, allowed)
                note = "These zones come from a search, which stops at the first that will do. Others may fit as well."
                turned = [] if may_turn else ["With no longitudes to go by, the first boundary was left where it was."]
                return evolve(result, zones=zones, notes=[note, *turned])
    extent = f"at {given_up} degrees, on reaching its limit" if given_up else f"at {_REACHES[-1]} degrees"
    note = f"The search for other boundaries found none, and stopped {extent}. That is not a proof."
    return evolve(as_given, allowed_misses=misses, notes=[note])


def _checked(result: Fit, request: Request, columns: list[str] | None) -> Fit:
    """Run the example as a user would, from its text, before it is offered."""
    if result.example is None:
        return result
    scheme = result.problem.run.scheme
    scheme = scheme.with_replaced(result.example.varied) if result.example.varied else scheme
    asked = evolve(request, starts=result.example.start_texts(), back=0, calendar=None)
    if set(compare(scheme, result.transcript.witness, asked, columns).misses) <= set(result.solutions[0].misses):
        return result
    return evolve(result, example=None, notes=[*result.notes, "No simple start could be confirmed by running it."])
