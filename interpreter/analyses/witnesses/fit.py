"""Every start that reproduces a witness, and what they all agree on."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from attrs import evolve

from dsl.diagnostics import InputError
from interpreter.analyses.witnesses.compare import compare, only, table_for
from interpreter.analyses.witnesses.joins import Join, under_another_ruler, years_past_a_break
from interpreter.analyses.witnesses.posing import posed, read_for_solving
from interpreter.evaluation.code import thing
from interpreter.evaluation.runs import Request, plan, restarted_columns
from interpreter.evaluation.scheme import Scheme
from interpreter.solving import variations
from interpreter.solving.conflicts import conflict
from interpreter.solving.problem import Problem
from interpreter.solving.solutions import Fit, Solution, solve
from interpreter.solving.unknowns import OutOfReach
from interpreter.solving.zone_search import with_free_zones
from interpreter.witnesses.files.witness import Witness
from interpreter.witnesses.lines import Transcript
from interpreter.witnesses.transcription import kinds_of


def prepare(
    scheme: Scheme, witness: Witness, request: Request, columns: list[str] | None = None
) -> tuple[Problem, Transcript]:
    run = plan(scheme, evolve(request, table=table_for(scheme, witness, request.table), rows=1))
    fixed = restarted_columns(scheme.table(run.table.name), request.starts)
    transcript, calendar = read_for_solving(run, witness, kinds_of(run.table), fixed, partial(only, columns=columns))
    is_placed = len(request.starts) > len(fixed)  # one of them is a key
    return posed(run, transcript, calendar, fixed, is_placed), transcript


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
        for each in freed:
            variations.refuse_lookups(scheme, problem.run.table, each.name)
        constants = [variations.of_constant(e.name, e.code, e.bounds) for e in freed if e.code.kind.is_quantity]
        problem = evolve(problem, variations=constants)
        if zoned := [each for each in freed if not each.code.kind.is_quantity]:
            read = {entry.column for line in transcript.lines for entry in line.evidence}
            problem = evolve(problem, free_zones=variations.of_zones(problem, read, zoned))
        solved = with_free_zones if zoned else solve
        result = solved(problem, transcript, misses)
        if not result.solutions and result.complete and years_past_a_break(transcript):
            undated = solved(problem, under_another_ruler(transcript), misses)
            result = undated if undated.solutions or not undated.complete else result
        if not result.solutions and result.complete:
            result = evolve(result, conflict=conflict(problem, transcript.lines, result.furthest))
    except OutOfReach as why:
        raise InputError(f"'{scheme.name}' is outside the reach of 'fit': {why}.") from None
    return _checked(result, request, columns)


def _checked(result: Fit, request: Request, columns: list[str] | None) -> Fit:
    """Run the example as a user would, from its text, before it is offered."""
    if result.example is None:
        return result
    scheme = result.problem.run.scheme
    replaced = dict(result.example.varied)
    if result.zones and (given := scheme.names[result.zones.name]):
        replaced[result.zones.name] = thing(given.node, "zones", result.zones)
    scheme = scheme.with_replaced(replaced) if replaced else scheme
    asked = evolve(request, starts=result.example.start_texts(), back=0, calendar=None)
    if set(compare(scheme, result.transcript.witness, asked, columns).misses) <= set(result.solutions[0].misses):
        return result
    return evolve(result, example=None, notes=[*result.notes, "No simple start could be confirmed by running it."])


def lost_rows(result: Fit, solution: Solution) -> tuple[tuple[int, ...], ...]:
    """Each way in which a solution fills the gaps, with the rows that are surely lost counted in."""
    known = [after.offset - before.offset - 1 for before, after in result.transcript.breaks]
    return tuple(tuple(sure + more for sure, more in zip(known, way, strict=True)) for way in solution.gaps)


def joins_of(result: Fit) -> list[Join]:
    """Over the solutions with the fewest misses."""
    ways = [way for solution in result.best for way in lost_rows(result, solution)]
    each_gap = zip(result.transcript.breaks, zip(*ways, strict=True), strict=False)
    return [Join(before, after, tuple(sorted(set(lost)))) for (before, after), lost in each_gap]
