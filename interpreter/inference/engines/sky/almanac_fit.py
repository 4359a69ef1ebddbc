"""How near an almanac comes to a theory, in many years at once. docs/dating.md explains the score and the bits."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from attrs import frozen

from interpreter.inference.engines.sky.almanac_claims import Claim
from interpreter.inference.evidence.verdict import together
from interpreter.quantities.calendars import Calendar
from interpreter.quantities.kinds import CIRCLE, SIGN
from interpreter.sky.errors import constant, numbers
from interpreter.sky.theories import Longitudes, in_frame
from interpreter.witnesses.intervals import ZODIAC

_MISS = 2.0  # times the allowance
_SAMPLE_DAYS = 6
_HALF = CIRCLE // 2

# In degrees: how far the witness puts the planet ahead of the theory, how far is to be expected, and how wide the
# stretch is that the reading leaves open.
Error = tuple[float, float, float]


class Mark:
    """A claim, made ready to be tried in many years."""

    def __init__(self, claim: Claim, calendar: Calendar) -> None:
        self.claim, self.body, self._calendar = claim, claim.line.body, calendar
        stretches = [] if claim.is_entry else list(claim.place.intervals(ZODIAC))
        self._width = float(sum(stretch.width for stretch in stretches))
        turns = (-CIRCLE, 0, CIRCLE)
        self._edges = [float(edge) + turn for turn in turns for each in stretches for edge in (each.low, each.high)]
        self._degrees, self._days = constant("almanac_degrees"), constant("almanac_days")
        self._steps: dict[int, list[tuple[int, int]]] = {}

    def steps(self, year: int) -> list[tuple[int, int]]:
        """The pairs of days to look at, counted from the New Year of the witness's first year."""
        place = year % self._calendar.rules.cycle
        if place not in self._steps:
            start = self._calendar.new_year(year)
            self._steps[place] = [
                (before - start, day - start)
                for days in self.claim.days(self._calendar, year)
                for before, day in pairwise([*range(days.start - 1, days.stop - 1, _SAMPLE_DAYS), days.stop - 1])
            ]
        return self._steps[place]

    def errors(self, years: Mapping[int, int], source: Longitudes, frames: Sequence[str]) -> list[list[Error]]:
        """For each frame, in each year. `years` has their first days."""
        steps = [self.steps(year) for year in years]
        days = [start + day for start, own in zip(years.values(), steps, strict=True) for pair in own for day in pair]
        sidereal, found = source(days), []
        for frame in frames:
            longitudes = iter(in_frame(sidereal, days, frame))
            found.append([self._error(own, longitudes) for own in steps])
        return found

    def _error(self, steps: list[tuple[int, int]], longitudes: Iterator[float]) -> Error:
        """It takes the `longitudes` of both days of each step."""
        claim, best, allowance, covered = self.claim, float(_HALF), self._degrees, self._width
        for first, last in steps:
            start, end = next(longitudes), next(longitudes)
            moved = _HALF - (_HALF - end + start) % CIRCLE
            covered += abs(moved)
            if claim.is_entry:
                edge = SIGN * (claim.sign + (moved < 0 if claim.retrograde is None else claim.retrograde))
                before, after = _HALF - (_HALF - edge + start) % CIRCLE, _HALF - (_HALF - edge + end) % CIRCLE
                nearer = before if abs(before) <= abs(after) else after
                error = 0.0 if before * after <= 0 and abs(before) < 90 else nearer
            else:
                error = self._distance(end % CIRCLE)
            if abs(error) < abs(best):
                best, allowance = error, self._degrees + self._days * abs(moved) / (last - first)
        return best, allowance, covered

    def _distance(self, longitude: float) -> float:
        if not self._edges:
            return _HALF
        at = bisect_right(self._edges, longitude)
        if at % 2:
            return 0.0
        ahead, behind = self._edges[at] - longitude, self._edges[at - 1] - longitude
        return ahead if abs(ahead) <= abs(behind) else behind


def is_miss(error: Error) -> bool:
    return abs(error[0]) > _MISS * error[1]


@frozen
class YearFit:
    """One year as the first of the witness, by one theory in one frame."""

    calendar: Calendar
    year: int
    theory: str
    frame: str
    marks: Mapping[str, list[Mark]]  # by body
    errors: Mapping[str, Sequence[Error]]
    by_body: Mapping[str, float]
    score: float

    @property
    def day(self) -> int:
        return self.calendar.new_year(self.year)

    @property
    def misses(self) -> int:
        return sum(is_miss(error) for own in self.errors.values() for error in own)

    def mean_bits(self, care: float) -> dict[str, float]:
        """For each body, what one of its lines says against chance."""
        return {body: sum(_bits(error, care) for error in own) / len(own) for body, own in self.errors.items()}

    def bits(self, worths: Mapping[str, float]) -> float:
        """`worths` says for how many independent lines each body counts."""
        cares = numbers("computers", "almanac")
        each = (sum(worths[body] * mean for body, mean in self.mean_bits(care).items()) for care in cares)
        return together(each) - math.log2(len(cares))

    def phase_bits(self) -> float:
        """Against the sky of some other year. The date gives the sun away, and each other body has only its phase."""
        means = (self.mean_bits(care) for care in numbers("computers", "almanac"))
        return max(sum(mean for body, mean in each.items() if body != "Sun") for each in means)


def _bits(error: Error, care: float) -> float:
    size, allowance, covered = error
    allowance *= care
    sound = CIRCLE / (covered + allowance * math.pi / 2) / (1 + (size / allowance) ** 2) ** 2
    wrong = constant("almanac_wrong")
    return math.log2((1 - wrong) * sound + wrong)


def fit_years(
    marks: Mapping[str, list[Mark]],
    calendar: Calendar,
    years: Sequence[int],
    theory: str,
    sources: Mapping[str, Longitudes],
    frames: Sequence[str],
) -> list[YearFit]:
    starts = {year: calendar.new_year(year) for year in years}
    found = {body: [mark.errors(starts, sources[body], frames) for mark in own] for body, own in marks.items()}
    fits = []
    for at, frame in enumerate(frames):
        by_year = {body: list(zip(*(each[at] for each in own), strict=True)) for body, own in found.items()}
        for index, year in enumerate(starts):
            errors = {body: own[index] for body, own in by_year.items()}
            by_body = {body: _penalty(own) for body, own in errors.items()}
            fits.append(YearFit(calendar, year, theory, frame, marks, errors, by_body, sum(by_body.values())))
    return fits


def _penalty(errors: Sequence[Error]) -> float:
    squares = [(size / allowance) ** 2 for size, allowance, _ in errors]
    return sum([square / (1 + square) for square in squares]) / len(squares)
