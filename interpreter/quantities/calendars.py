"""Calendars as arithmetic on day numbers. Their months and leap years come from the prelude."""

from __future__ import annotations

from bisect import bisect_right
from functools import cache
from itertools import accumulate

from dsl.diagnostics import InputError
from dsl.numerals import Q
from dsl.vocabulary import CalendarRules, Month, prelude
from interpreter.quantities.number import Alike


class Calendar:
    """Days are Julian day numbers, tithis since SE 1 I 1, or, if the calendar floats, days since its year 0."""

    def __init__(self, rules: CalendarRules, floating: bool = False) -> None:
        self.rules = rules
        self.name = rules.name
        self.floating = floating
        self.in_tithis = rules.tithi is not None
        self._first_day = 0 if self.in_tithis and not floating else rules.begins
        self._month_starts = [
            list(accumulate((rules.leaps.get((year, i), m.days) for i, m in enumerate(rules.months)), initial=0))
            for year in (number % rules.cycle for number in range(1, rules.cycle + 1))
        ]
        self._year_starts = list(accumulate((starts[-1] for starts in self._month_starts), initial=0))
        self.cycle_days = self._year_starts[-1]
        self.mean_year = Q(self.cycle_days, rules.cycle)

    def __repr__(self) -> str:
        return f"<{self.title}>"

    @property
    def title(self) -> str:
        if self.floating:
            return "floating, in tithis and months counted on" if self.in_tithis else "floating, in Egyptian years"
        return f"{self.name.title()}, in tithis" if self.in_tithis else self.name.title()

    @property
    def origin(self) -> int:
        """The first day of the cycle that stands for all, where no year is known."""
        return self.new_year(0 if self.floating else 1)

    def same_scale(self, other: Calendar) -> bool:
        """Whether the days of the two can be compared and subtracted."""
        return (self.floating, self.in_tithis) == (other.floating, other.in_tithis)

    def floated(self) -> Calendar:
        return floating_calendar(self.in_tithis)

    def new_year(self, year: int) -> int:
        cycles, within = divmod(year - 1, self.rules.cycle)
        return self._first_day + cycles * self.cycle_days + self._year_starts[within]

    def year_of(self, day: int) -> int:
        cycles, within = divmod(day - self._first_day, self.cycle_days)
        return cycles * self.rules.cycle + bisect_right(self._year_starts, within)

    def month_starts(self, year: int) -> list[int]:
        """Days from New Year to each month, and to the next New Year. A month that the year lacks is empty."""
        return self._month_starts[(year - 1) % self.rules.cycle]

    def month_days(self, year: int, month: int) -> range:
        starts, new_year = self.month_starts(year), self.new_year(year)
        return range(new_year + starts[month], new_year + starts[month + 1])

    def split(self, day: int) -> tuple[int, int, int]:
        """The year, the month's index and the day of the month."""
        year = self.year_of(day)
        starts, within = self.month_starts(year), day - self.new_year(year)
        month = bisect_right(starts, within) - 1
        return year, month, within - starts[month] + 1

    def to_day_number(self, value: Alike) -> Alike:
        """For tithis this is an estimate from the mean month."""
        if self.floating:
            raise InputError('These dates float, so they have no Julian date. Give one with --from "date=...".')
        return self.rules.begins + value * self.rules.tithi if self.rules.tithi else value

    def from_day_number(self, day_number: Alike) -> Alike:
        return (day_number - self.rules.begins) / self.rules.tithi if self.rules.tithi else day_number


def calendar_named(name: str) -> Calendar:
    return _calendar(prelude().calendar_named(name))


_calendar = cache(Calendar)


@cache
def floating_calendar(in_tithis: bool) -> Calendar:
    if in_tithis:
        # With no year, the intercalations are unknown. Each month is then counted as a 'year' of its own.
        model = prelude().calendar_named("seleucid")
        month = Month("", "", model.months[0].days)
        return Calendar(CalendarRules("floating", "month", 0, 1, [month], {"1": 0}, tithi=model.tithi), floating=True)
    model = prelude().calendar_named("egyptian")
    year = sum(month.days for month in model.months)
    return Calendar(CalendarRules("floating", "year", year, 1, model.months, model.month_indices), floating=True)
