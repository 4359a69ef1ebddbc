"""Set up the trial of a table's own rows: a template at an unknown day, or a daily table at an unknown date."""

from __future__ import annotations

from collections.abc import Sequence
from math import log2, remainder

from attrs import Factory, define

from dsl import limits
from dsl.numerals import Q
from interpreter.analyses.identification import screening
from interpreter.analyses.identification.prospects import Prospect, Unsuited
from interpreter.analyses.identification.sifting import likeliest
from interpreter.analyses.identification.suiting import Suit
from interpreter.analyses.identification.trials import Clues, Trial, from_own_rows
from interpreter.analyses.library import is_bundled, is_modern_theory
from interpreter.analyses.witnesses.placing import first_rows
from interpreter.evaluation.columns import Column
from interpreter.evaluation.estimates import Estimator, quick_estimator, slow_estimator
from interpreter.quantities.approximate import settled
from interpreter.quantities.calendars import Calendar
from interpreter.quantities.kinds import CIRCLE, LONGITUDE
from interpreter.solving.stories.clues import TICKS, ticks
from interpreter.solving.unknowns import OutOfReach
from interpreter.witnesses.intervals import Interval
from interpreter.witnesses.lines import Line, Transcript, pieces
from interpreter.witnesses.readings import Reading
from interpreter.witnesses.residues import residues

_ROWS_FOLLOWED = 24
_ONE_BY_ONE = "its days must be computed one by one. 'date' does that, for the years that you give"
_LONGEST_MONTH = 31
_DATES_CONSULTED = 2  # so that one slip cannot hide the right day


@define
class OwnRows:
    """`days` are the Julian day numbers among which a date is sought."""

    days: range
    most_rows: int = limits.ROWS_SCREENED  # that are computed one by one
    sure_body: str | None = None  # if a scheme has been found that leaves no doubt of it
    _sifted: dict[object, list[int]] = Factory(dict)

    def trial(self, suit: Suit, transcript: Transcript, clues: Clues, calendar: Calendar | None) -> Trial:
        table, lines = suit.table, pieces(transcript.lines)[0]
        columns = sorted(map(table.column, transcript.columns), key=lambda column: column is not table.key)
        everywhere = self._all_rows(suit, calendar)
        steps = {column.name: _suited_steps(suit, column, transcript, clues, everywhere) for column in columns}
        by_column = {name: screening.placed_clues(lines, clues[: len(lines)], name) for name in transcript.columns}
        values = [c for c in columns if by_column[c.name] and (c is not table.key or suit.run.lookup.step is None)]
        is_dated = table.key.kind.is_date and not suit.run.is_daily and by_column.get(table.key.name)
        if not (values or is_dated):
            raise Unsuited
        column = max(values or columns, key=lambda each: sum(len(c.options) == 1 for _, c in by_column[each.name]))
        own, its_steps = by_column[column.name], steps[column.name]
        allowed = self._allowed(suit, transcript.lines, everywhere)
        Prospect(suit.run, column, own, its_steps, everywhere).require_worth(allowed, self.sure_body)
        rows = self._likeliest(suit, column, own, allowed, _in_degrees(its_steps) if column.kind == LONGITUDE else None)
        if not rows:
            raise Unsuited
        return from_own_rows(suit, transcript, clues, calendar, steps, dict.fromkeys(rows, log2(len(everywhere) or 1)))

    def _all_rows(self, suit: Suit, calendar: Calendar | None) -> range:
        """A calendar that began late, as the Alexandrian did, has no dates before that."""
        table, key = suit.table, suit.table.key.kind
        if table.length or not key.is_date or key.calendar.floating:
            return range(table.length or limits.TEMPLATE_ROWS)
        begins = (
            max(self.days.start, calendar.new_year(1)) if calendar and calendar.rules.unsure_before else self.days.start
        )
        first, end = (key.calendar.from_day_number(Q(day)) for day in (begins, self.days.stop))
        return range(suit.run.lookup.at_or_after(first), suit.run.lookup.at_or_after(end))

    def _allowed(self, suit: Suit, all_lines: list[Line], rows: range) -> Sequence[int]:
        """Those that the legible keys allow."""
        key, lookup, lines = suit.table.key, suit.run.lookup, pieces(all_lines)[0]
        if keyed := [n for n in first_rows(suit.run, lines) if not key.kind.is_date or n in rows]:
            # The first line's key may be a slip, and the gap after it none.
            voters = [all_lines, *([line] for line in lines[:_DATES_CONSULTED])]
            nearby = (first_rows(suit.run, some) for some in voters)
            return list(dict.fromkeys([*keyed, *(n for each in nearby for n in each)]))
        dates = [(line.offset, e.reading) for line in lines for e in line.evidence if e.column == key.name]
        dates = [(offset, reading) for offset, reading in dates if _narrows_the_day(reading)]
        if not (dates and suit.run.is_daily and rows):
            return rows
        origin, found = lookup.key_of(0) // 1, set[int]()
        for offset, reading in sorted(dates, key=lambda date: -date[1].figures)[:_DATES_CONSULTED]:
            reading = reading.in_any_year() if reading.is_relative else reading
            reading = Reading(reading.units) if reading.places else reading  # fractions would only cut the days up
            within = Interval(Q(origin + rows.start + offset), Q(origin + rows.stop + offset), high_open=True)
            for days in reading.intervals(within):
                found.update(range(days.low // 1 - origin - offset, -(-days.high // 1) - origin - offset))
        return sorted(found)

    def _likeliest(
        self,
        suit: Suit,
        column: Column,
        clues: list[screening.Placed],
        rows: Sequence[int],
        steps: tuple[float, float] | None,
    ) -> list[int]:
        table = suit.table
        last = max((offset for offset, _ in clues), default=0)
        rows = [n for n in rows if table.has(n) and table.has(n + last)] if table.length else rows
        if len(rows) <= _ROWS_FOLLOWED:
            return list(rows)
        # With no date preserved, both calendars ask the same.
        key = table, column, tuple(clue.options for _, clue in clues), rows if isinstance(rows, range) else tuple(rows)
        if key not in self._sifted:
            estimate = _estimator(suit, column, len(rows), self.most_rows)
            self._sifted[key] = likeliest(rows, clues, estimate, _ROWS_FOLLOWED, steps)
        return self._sifted[key]


def _in_degrees(steps: tuple[int, int]) -> tuple[float, float]:
    """The short way round, and with room for what the sample missed."""
    least, most = (step / TICKS for step in screening.widened(steps))
    return remainder(least, CIRCLE), remainder(least, CIRCLE) + most - least


def _narrows_the_day(reading: Reading) -> bool:
    """A day of the month, or part of one, leaves too many days to be worth listing."""
    return any(residue.period is None or residue.period > _LONGEST_MONTH for residue in residues(reading))


def _estimator(suit: Suit, column: Column, rows: int, most: int) -> Estimator:
    if quick := quick_estimator(suit.scheme, suit.table, column) if suit.run.is_daily else None:
        return quick
    if rows > most:
        raise OutOfReach(f"{rows:,} of its rows could be the first line, and each must be computed by itself")
    return slow_estimator(suit.table, column)


def _suited_steps(suit: Suit, column: Column, transcript: Transcript, clues: Clues, rows: range) -> tuple[int, int]:
    """The least and the greatest step of a column, if they could be the witness's and its days can be searched."""
    needs_short_cut = column is not suit.table.key and suit.run.is_daily and is_bundled(suit.scheme)
    if needs_short_cut and is_modern_theory(suit.scheme):
        raise OutOfReach(_ONE_BY_ONE)
    steps = screening.sampled_steps(suit.run, column, rows)
    if steps is None or not screening.could_step(transcript.lines, clues, {column.name: screening.widened(steps)}):
        raise Unsuited
    if suit.run.is_daily and column is suit.table.key:
        dates, day = screening.placed_clues(transcript.lines, clues, column.name), ticks(settled(column.start))
        if screening.has_other_fractions(dates, day, sum(map(bool, clues))):
            raise Unsuited
    if needs_short_cut and not quick_estimator(suit.scheme, suit.table, column):
        raise OutOfReach(_ONE_BY_ONE)
    return steps
