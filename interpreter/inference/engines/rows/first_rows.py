"""The rows of a table that a witness's first line could be, and the likeliest of them."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from math import remainder
from typing import NamedTuple

from attrs import Factory, define

from dsl import limits
from dsl.numerals import Q
from interpreter.evaluation.bundled import is_bundled, is_modern_theory
from interpreter.evaluation.columns import Column
from interpreter.evaluation.estimates import Estimator, quick_estimator, slow_estimator
from interpreter.evaluation.runs import Request, Run, plan
from interpreter.inference.engines.exact.unknowns import OutOfReach
from interpreter.inference.engines.rows.likeliest import likeliest
from interpreter.inference.engines.rows.prospects import Prospect, Unsuited
from interpreter.inference.evidence.clues import Clues
from interpreter.inference.evidence.ticks import TICKS, ticks
from interpreter.inference.placing import screening
from interpreter.inference.placing.keys import first_rows
from interpreter.inference.placing.outlines import steps_of_column
from interpreter.quantities.approximate import settled
from interpreter.quantities.calendars import Calendar
from interpreter.quantities.kinds import CIRCLE, LONGITUDE
from interpreter.witnesses.intervals import Interval
from interpreter.witnesses.lines import Line, Transcript, pieces
from interpreter.witnesses.readings import Reading
from interpreter.witnesses.residues import residues

_ROWS_FOLLOWED = 24
_ONE_BY_ONE = "its days must be computed one by one. 'interpret date' does that, for the years that you give"
_LONGEST_MONTH = 31
_DATES_CONSULTED = 2  # so that one slip cannot hide the right day

StepRanges = Mapping[str, tuple[int, int]]


class FirstRows(NamedTuple):
    likeliest: list[int]
    allowed: int  # how many the keys allow


@define
class RowFinder:
    """`days` are the Julian day numbers among which a date is sought."""

    days: range
    most_rows: int = limits.ROWS_SCREENED  # that are computed one by one
    sure_body: str | None = None  # if a scheme has been found that leaves no doubt of it
    _sifted: dict[object, list[int]] = Factory(dict)
    _unsuited: set[object] = Factory(set)

    def all_rows(self, run: Run, calendar: Calendar | None) -> range:
        """A calendar that began late, as the Alexandrian did, has no dates before that."""
        table, key = run.table, run.table.key.kind
        if table.length or not key.is_date or key.calendar.floating:
            return range(table.length or limits.TEMPLATE_ROWS)
        begins = self.days.start
        if calendar and calendar.rules.unsure_before:
            begins = max(begins, calendar.new_year(1))
        first, end = (key.calendar.from_day_number(Q(day)) for day in (begins, self.days.stop))
        return range(run.lookup.at_or_after(first), run.lookup.at_or_after(end))

    def suited_steps(self, run: Run, transcript: Transcript, clues: Clues, calendar: Calendar | None) -> StepRanges:
        """The least and the greatest step of each column, if they could be the witness's and can be searched."""
        days = self.all_rows(run, calendar) if run.is_daily else range(0)
        columns = sorted(map(run.table.column, transcript.columns), key=lambda column: column is not run.table.key)
        return {column.name: _steps_of(run, column, transcript, clues, days) for column in columns}

    def among(self, rows: range, run: Run, transcript: Transcript, clues: Clues, steps: StepRanges) -> FirstRows:
        """It may find the table `Unsuited`, or `OutOfReach`."""
        table, lines = run.table, pieces(transcript.lines)[0]
        columns = sorted(map(table.column, transcript.columns), key=lambda column: column is not table.key)
        by_column = {name: screening.placed_clues(lines, clues[: len(lines)], name) for name in transcript.columns}
        values = [c for c in columns if by_column[c.name] and (c is not table.key or run.lookup.step is None)]
        is_dated = table.key.kind.is_date and not run.is_daily and by_column.get(table.key.name)
        allowed = _allowed(run, transcript.lines, rows)
        if not (values or is_dated or len(allowed) <= _ROWS_FOLLOWED):
            raise Unsuited
        column = max(values or columns, key=lambda each: sum(len(c.options) == 1 for _, c in by_column[each.name]))
        own = by_column[column.name]
        # Rounding changes too little to sift again. And with no date preserved, both calendars ask the same.
        asked = tuple((clue.line, clue.period) for _, clue in own)
        sifted = (run.scheme.name, table.name, column.name) if is_bundled(run.scheme) and run.is_daily else column
        key = sifted, transcript.own_name(column.name), asked, allowed if isinstance(allowed, range) else tuple(allowed)
        if key in self._unsuited:
            raise Unsuited
        try:
            if key not in self._sifted:
                Prospect(run, column, own, steps[column.name], rows).require_worth(allowed, self.sure_body)
        except Unsuited:
            self._unsuited.add(key)
            raise
        if table.length:
            last = lines[-1].offset
            allowed = [n for n in allowed if table.has(n) and table.has(n + last)]
        if not allowed:
            raise Unsuited
        if len(allowed) <= _ROWS_FOLLOWED:
            return FirstRows(list(allowed), len(allowed))
        if key not in self._sifted:
            estimate = _estimator(run, column, len(allowed), self.most_rows)
            arcs = _in_degrees(steps[column.name]) if column.kind == LONGITUDE else None
            self._sifted[key] = likeliest(allowed, own, estimate, _ROWS_FOLLOWED, arcs)
        return FirstRows(self._sifted[key], len(allowed))


def model_of(run: Run, columns: Sequence[str]) -> Run | None:
    """A bundled scheme that works its days out from tables is sifted by the smooth model that those come from."""
    if not (run.is_daily and is_bundled(run.scheme)):
        return None
    for used in run.scheme.all_of("scheme").values():
        table = used.tables.get(run.table.name)
        is_alike = table and used.body == run.scheme.body and table.key.start == run.table.key.start
        if table and is_alike and {column.name for column in table.printed}.issuperset(columns):
            return plan(used, Request(table.name, rows=1))
    return None


def _allowed(run: Run, all_lines: list[Line], rows: range) -> Sequence[int]:
    """Those that the legible keys allow."""
    key, lines = run.table.key, pieces(all_lines)[0]
    if keyed := [n for n in first_rows(run, lines) if not key.kind.is_date or n in rows]:
        # The first line's key may be a slip, and the gap after it none.
        voters = [all_lines, *([line] for line in lines[:_DATES_CONSULTED])]
        nearby = (first_rows(run, some) for some in voters)
        return list(dict.fromkeys([*keyed, *(n for each in nearby for n in each)]))
    dates = [(line.offset, e.reading) for line in lines for e in line.evidence if e.column == key.name]
    dates = [(offset, reading) for offset, reading in dates if _narrows_the_day(reading)]
    if not (dates and run.is_daily and rows):
        return rows
    origin, found = run.lookup.key_of(0) // 1, set[int]()
    for offset, reading in sorted(dates, key=lambda date: -date[1].figures)[:_DATES_CONSULTED]:
        reading = reading.in_any_year() if reading.is_relative else reading
        reading = Reading(reading.units) if reading.places else reading  # fractions would only cut the days up
        days = _days_allowed(reading, origin + rows.start + offset, origin + rows.stop + offset)
        found.update([day - origin - offset for day in days])
    return sorted(found)


@lru_cache(maxsize=8)
def _days_allowed(reading: Reading, first: int, end: int) -> list[int]:
    """Every daily table asks the same."""
    stretches = reading.intervals(Interval(Q(first), Q(end), high_open=True))
    return [day for each in stretches for day in range(each.low // 1, -(-each.high // 1))]


def _in_degrees(steps: tuple[int, int]) -> tuple[float, float]:
    """The short way round, and with room for what the sample missed."""
    least, most = (step / TICKS for step in screening.widened(steps))
    return remainder(least, CIRCLE), remainder(least, CIRCLE) + most - least


def _narrows_the_day(reading: Reading) -> bool:
    """A day of the month, or part of one, leaves too many days to be worth listing."""
    return any(residue.period is None or residue.period > _LONGEST_MONTH for residue in residues(reading))


def _estimator(run: Run, column: Column, rows: int, most: int) -> Estimator:
    if quick := quick_estimator(run.scheme, run.table, column) if run.is_daily else None:
        return quick
    if rows > most:
        raise OutOfReach(f"{rows:,} of its rows could be the first line, and each must be computed by itself")
    return slow_estimator(run.table, column)


def _steps_of(run: Run, column: Column, transcript: Transcript, clues: Clues, days: range) -> tuple[int, int]:
    needs_short_cut = column is not run.table.key and run.is_daily and is_bundled(run.scheme)
    if needs_short_cut and is_modern_theory(run.scheme):
        raise OutOfReach(_ONE_BY_ONE)
    steps = screening.sampled_steps(run, column, days) if run.is_daily else steps_of_column(run, column)
    if steps is None:
        raise Unsuited
    least, most = screening.widened(steps)
    if column.kind.is_date and steps[0] > 0:  # however uneven its steps are, a date does not stand still
        least = max(least, steps[0] // 2)
    if not screening.could_step(transcript.lines, clues, {column.name: (least, most)}):
        raise Unsuited
    if run.is_daily and column is run.table.key:
        dates, day = screening.placed_clues(transcript.lines, clues, column.name), ticks(settled(column.start))
        if screening.has_other_fractions(dates, day, sum(map(bool, clues))):
            raise Unsuited
    if needs_short_cut and not quick_estimator(run.scheme, run.table, column):
        raise OutOfReach(_ONE_BY_ONE)
    return steps
