"""Read a witness for a table, in the right calendar, and pose it as a problem for the solver."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

from attrs import evolve

from dsl.diagnostics import InputError
from dsl.vocabulary import Vocabulary, prelude
from interpreter.analyses.witnesses.placing import first_rows, with_key_gaps
from interpreter.evaluation.runs import Run
from interpreter.quantities.calendars import Calendar, calendar_named
from interpreter.quantities.kinds import Kind, date_in
from interpreter.solving.periods import with_periods
from interpreter.solving.problem import Problem, pose
from interpreter.solving.unknowns import OutOfReach
from interpreter.witnesses.asides import Aside
from interpreter.witnesses.files.witness import Witness
from interpreter.witnesses.lines import Transcript, figures_in, pieces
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
    placed = with_key_gaps(run, transcript).lines
    readings = [entry.reading for line in transcript.lines for entry in line.entries]
    calendar = calendar and next((r.units.calendar for r in readings if isinstance(r.units, Days)), calendar)
    if calendar and must_float(calendar, readings):
        transcript = read(calendar := calendar.floated())
    lines = [
        line if (line.offset, line.gap) == (own.offset, own.gap) else evolve(line, offset=own.offset, gap=own.gap)
        for line, own in zip(transcript.lines, placed, strict=True)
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


def calendars_for(witness: Witness, own: Calendar) -> list[Calendar]:
    """The one that the witness names, or all that share the scheme's months."""
    if witness.calendar:
        return [calendar_named(witness.calendar)]
    return [
        calendar_named(n)
        for n, rules in prelude().calendars.items()
        if rules.months is own.rules.months and n == rules.name
    ]


def best_piece(
    transcript: Transcript, what_for: str = "dated, and the dates are those of its first line"
) -> Transcript:
    """Without a known start, the rows lost between pieces cannot be counted. So the best preserved one is dated."""
    parts = pieces(transcript.lines)
    if len(parts) == 1:
        return transcript
    best = max(parts, key=figures_in)
    lines = [evolve(line, offset=line.offset - best[0].offset, gap=None) for line in best]
    kept = f"{best[0].label} to {best[-1].label}"
    what = f"the lines other than {kept}"
    why = f"Only the piece from line {kept} is {what_for}."
    return evolve(transcript, lines=lines).with_aside(Aside(what, why, best[0].span, weighty=True))
