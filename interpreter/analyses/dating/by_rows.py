"""Rank the dates that a table of consecutive rows could have been computed for."""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator
from functools import lru_cache

from attrs import evolve

from dsl import limits
from dsl.diagnostics import InputError
from dsl.numerals import Q
from interpreter.analyses.dating.known_days import judge_days
from interpreter.analyses.dating.ranking import DateSearch, Dating, Residual, distance, early_note
from interpreter.analyses.witnesses.readings import ReadingCheck, checked_readings
from interpreter.evaluation.progress import Progress
from interpreter.evaluation.runs import Request, Run, plan
from interpreter.evaluation.scheme import Scheme
from interpreter.inference.evidence.verdict import Certainty
from interpreter.inference.judging.reconstruction import Reconstruction
from interpreter.inference.placing.gaps import year_offset
from interpreter.inference.placing.keys import with_key_gaps
from interpreter.inference.placing.placing import Placing, first_table
from interpreter.inference.placing.reading import best_piece, calendars_for
from interpreter.quantities.approximate import settled
from interpreter.quantities.calendars import Calendar
from interpreter.witnesses.files.witness import Witness
from interpreter.witnesses.intervals import Interval
from interpreter.witnesses.lines import Line, Transcript
from interpreter.witnesses.readings import Reading
from interpreter.witnesses.transcription import kinds_of

_ANCHORS = 2  # dates that each propose candidates, so that one slip cannot hide the right day
_ROWS_KEPT = 2048


def _searched_run(scheme: Scheme, request: Request) -> Run:
    key = plan(scheme, Request(request.table, rows=1)).table.key.kind
    if not key.is_date or key.calendar.floating:
        raise InputError(f"The rows of '{scheme.name}' have no fixed dates, so it cannot date a witness. Try 'fit'.")
    run = plan(scheme, request)
    if run.length > limits.DATES_TRIED:
        raise InputError(f"This search is too long. The limit is {limits.DATES_TRIED:,} rows; narrow --from and --to.")
    return run


def date_rows(scheme: Scheme, witness: Witness, request: Request, top: int, progress: Progress = iter) -> DateSearch:
    """The judge finds the best date, and how the witness lies there. The others are ranked by a plain score."""
    run = _searched_run(scheme, evolve(request, table=first_table(scheme, witness, request)))
    judgement, elsewhere = judge_days(run, witness)
    solved, kinds = judgement.answer, kinds_of(run.table)
    placing = solved.placing if solved else Placing(witness, scheme, run, kinds, {name: name for name in kinds})
    run = evolve(run, lookup=placing.run.lookup)
    key, trials = run.table.key, list[tuple[Calendar, Transcript, int]]()
    calendars = calendars_for(witness, key.kind.calendar)
    for calendar in calendars:
        transcript = _in_one_piece(with_key_gaps(run, placing.read(calendar)), solved)
        anchors = _anchors(transcript.lines, key.name)
        trials += [(calendar, transcript, n) for n in _proposed(run, transcript.lines, anchors)]
        if not anchors:
            break  # with no day preserved, the calendars do not differ
    shown = set(transcript.shown)
    if not shown:
        raise InputError(f"{witness.origin}: Nothing is preserved here, so any date would fit.")
    if shown == {key.name} and run.lookup.step == 1:
        raise InputError(f"{witness.origin}: The witness has nothing but dates, so every year would do.")
    scorer, best, scores = _Scorer(run), list[tuple[Q, int]](), []
    for number in progress(range(len(trials))):
        calendar, transcript, n = trials[number]
        score = scorer.score(transcript.lines, n, -best[0][0] if len(best) == top else None)
        if score is not None:
            scores.append((run.table.value(key, n), float(score)))
            (heapq.heappush if len(best) < top else heapq.heappushpop)(best, (-score, -number))
    candidates = [_dating(run, *trials[-number], -score) for score, number in sorted(best, reverse=True)]
    candidates.sort(key=lambda dating: (dating.score, len(dating.misses)))
    span = (run.table.value(key, n) for n in (run.first, run.first + run.length - 1))
    found = DateSearch("rows", transcript, [scheme], candidates, scores, len(trials), early_note(calendars, *span))
    found = evolve(found, elsewhere=elsewhere)
    return _with_best_first(found, run, solved, judgement.certainty, top) if solved else found


def _in_one_piece(transcript: Transcript, solved: Reconstruction | None) -> Transcript:
    """The lines that the judge has placed, in their rows; or without it, the best preserved piece."""
    if solved is None:
        return best_piece(transcript)
    column = solved.transcript.columns[0]
    rows = {
        line.number: line.offset for line in solved.transcript.lines if solved.values(line.number, column) is not None
    }
    lines = [evolve(line, offset=rows[line.number], gap=None) for line in transcript.lines if line.number in rows]
    return evolve(transcript, lines=lines, asides=solved.transcript.asides)


def _with_best_first(found: DateSearch, run: Run, solved: Reconstruction, certainty: Certainty, top: int) -> DateSearch:
    """Though an offset or a carried slip gives it a poor score."""
    assert solved.row is not None
    calendar = (
        solved.hypothesis.main.proposal.calendar
        or calendars_for(found.transcript.witness, run.table.key.kind.calendar)[0]
    )
    transcript = _in_one_piece(solved.transcript, solved)
    score = _Scorer(run).score(transcript.lines, solved.row, None) or Q(0)
    best = _dating(run, calendar, transcript, solved.row, score)
    best = next((each for each in found.candidates if (each.date, each.calendar) == (best.date, calendar)), best)
    notes = list(found.notes)
    if not solved.is_of_first_line:
        notes.append(
            f"The dates are those of line {transcript.lines[0].label}, since the piece above it has no sure place."
        )
    others = [each for each in found.candidates if each is not best]
    return evolve(found, candidates=[best, *others][:top], certainty=certainty, told=solved, notes=notes)


def _anchors(lines: list[Line], key: str) -> list[tuple[int, Reading]]:
    """The best preserved dates, each with its distance in rows from the first line."""
    dates = [(line.offset, e.reading) for line in lines for e in line.evidence if e.column == key]
    dates = [(rows, reading.in_any_year() if reading.is_relative else reading) for rows, reading in dates]
    return sorted((date for date in dates if not date[1].lost), key=lambda date: -date[1].figures)[:_ANCHORS]


def _proposed(run: Run, lines: list[Line], anchors: list[tuple[int, Reading]]) -> list[int]:
    """The rows that the first line could be."""
    span = lines[-1].offset
    rows = range(run.first, run.first + run.length)
    found: Iterable[int] = rows
    # Only a daily table has a row for each day; in another, the date is evidence like the rest.
    if anchors and run.lookup.step == 1:
        found = sorted({n for offset, reading in anchors for n in _rows_allowed(run, offset, reading) if n in rows})
    return [n for n in found if run.table.has(n + span)]


def _rows_allowed(run: Run, offset: int, reading: Reading) -> Iterator[int]:
    first = settled(run.lookup.key_of(run.first + offset))
    for days in reading.intervals(Interval(first, first + run.length)):
        for n in range(run.lookup.at_or_after(days.low), run.lookup.place(days.high) + 1):
            if settled(run.lookup.key_of(n)) in days:
                yield n - offset


class _Scorer:
    """The score is the sum of the distances between the readings and the computed values."""

    def __init__(self, run: Run) -> None:
        self._row = lru_cache(_ROWS_KEPT)(run.table.row)
        self._slots = {column.name: column.slot for column in run.table.columns}

    def score(self, lines: list[Line], n: int, worst: Q | None) -> Q | None:
        """None once it is past `worst`."""
        total, relative = Q(0), []
        for line in lines:
            for entry in line.evidence:
                value = settled(self._row(n + line.offset)[self._slots[entry.column]])
                if entry.reading.is_relative:
                    relative.append((entry.reading, value))
                else:
                    total += abs(distance(entry.reading, value))
            if worst is not None and total > worst:
                return None
        offset = year_offset(relative)
        return total + sum(abs(distance(reading.anchored(offset), value)) for reading, value in relative)


def _dating(run: Run, calendar: Calendar, transcript: Transcript, n: int, score: Q) -> Dating:
    verdicts: list[ReadingCheck] = checked_readings(evolve(run, first=n), transcript.lines)
    residuals = (
        Residual(v.line, v.entry.column, v.size or Q(0), v.status == "miss")
        for v in verdicts
        if v.status == "miss"
        or (v.status == "agrees" and (v.entry.column != run.table.key.name or run.lookup.step != 1))
    )
    return Dating(run.table.value(run.table.key, n), calendar, score, tuple(residuals))
