"""Every start that reproduces a witness, and what they all agree on."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial

from attrs import evolve

from dsl.diagnostics import InputError
from dsl.vocabulary import Vocabulary
from interpreter.analyses.witnesses.compare import compare, only, table_for
from interpreter.analyses.witnesses.joins import Join, under_another_ruler, years_past_a_break
from interpreter.analyses.witnesses.placing import first_rows, with_key_gaps
from interpreter.evaluation.code import thing
from interpreter.evaluation.runs import Request, Run, plan, restarted_columns
from interpreter.evaluation.scheme import Scheme
from interpreter.quantities.calendars import Calendar, calendar_named
from interpreter.quantities.kinds import Kind, date_in
from interpreter.solving import variations
from interpreter.solving.conflicts import conflict
from interpreter.solving.periods import with_periods
from interpreter.solving.problem import Problem, pose
from interpreter.solving.solutions import Fit, Solution, solve
from interpreter.solving.unknowns import OutOfReach
from interpreter.solving.zone_search import with_free_zones
from interpreter.witnesses.files.witness import Witness
from interpreter.witnesses.lines import Transcript, pieces
from interpreter.witnesses.readings import Reading
from interpreter.witnesses.transcription import kinds_of, transcribe
from interpreter.witnesses.units import Days


@lru_cache(maxsize=64)
def _transcribed(
    witness: Witness, kinds: tuple[tuple[str, Kind], ...], vocabulary: Vocabulary
) -> Transcript | InputError:
    """`identify` asks for the same columns scheme after scheme."""
    try:
        return transcribe(witness, dict(kinds), vocabulary)
    except InputError as error:
        return error


def read_in(
    witness: Witness, kinds: Mapping[str, Kind], calendar: Calendar | None, vocabulary: Vocabulary
) -> Transcript:
    dated = {name: date_in(calendar) if calendar and kind.is_date else kind for name, kind in kinds.items()}
    found = _transcribed(witness, tuple(sorted(dated.items(), key=lambda item: item[1].name)), vocabulary)
    if isinstance(found, InputError):
        raise InputError(found.problems)
    return found


def must_float(calendar: Calendar, readings: Sequence[Reading]) -> bool:
    """Where all years are alike and none has a ruler, the dates are counted from no particular year."""
    return calendar.rules.cycle == 1 and not any(reading.has_ruler for reading in readings)


def read_for_solving(
    run: Run, witness: Witness, kinds: Mapping[str, Kind], fixed: set[str], adapted: Callable[[Transcript], Transcript]
) -> tuple[Transcript, Calendar | None]:
    """In the calendar that its dates will be solved in, which is None if the user has given the date."""
    own = next((kind.calendar for kind in kinds_of(run.table).values() if kind.is_date), None)

    def read(calendar: Calendar | None) -> Transcript:
        return adapted(read_in(witness, kinds, calendar, run.scheme.vocabulary))

    calendar = None
    if own and not any(run.table.column(name).kind.is_date for name in fixed):
        calendar = calendar_named("seleucid" if own.in_tithis else "egyptian") if own.floating else own
    transcript = read(calendar)
    gaps = [line.gap for line in with_key_gaps(run, transcript).lines]
    readings = [entry.reading for line in transcript.lines for entry in line.entries]
    calendar = calendar and next((r.units.calendar for r in readings if isinstance(r.units, Days)), calendar)
    if calendar and must_float(calendar, readings):
        transcript = read(calendar := calendar.floated())
    lines = [
        line if line.gap is gap else evolve(line, gap=gap) for line, gap in zip(transcript.lines, gaps, strict=True)
    ]
    if not any(line.evidence for line in lines):
        raise InputError(f"{witness.origin}: Nothing is preserved here, so any start would fit.")
    return evolve(transcript, lines=lines), calendar


def posed(
    run: Run,
    transcript: Transcript,
    calendar: Calendar | None,
    fixed: set[str],
    is_placed: bool,
    read: Sequence[str] | None = None,
) -> Problem:
    """Unless the user has given a start, legible keys place the first line. `read` are the columns to solve for."""
    lines, row = transcript.lines, transcript.witness.row
    if not (fixed or is_placed or run.table.key.kind.is_date):
        keyed = first_rows(run, pieces(lines)[0])
        run = evolve(run, first=keyed[0] if keyed else row - 1)
        is_placed = (bool(keyed) and run.lookup.step is not None) or row != 1
    span = lines[-1].offset + 1
    if not (run.table.has(run.first) and run.table.has(run.first + span - 1)):
        raise OutOfReach(f"the witness runs past its table. {run.lookup.extent().rstrip('.')}")
    read = read or list(dict.fromkeys(entry.column for line in lines for entry in line.evidence))
    return with_periods(pose(evolve(run, length=span), list(read), fixed, calendar, is_placed), lines)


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
            problem = evolve(problem, zones=variations.of_zones(problem, read, zoned))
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
