"""Name the planet from how far and how long one line is from the next (Jones III, Table 1)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, pairwise

from attrs import frozen

from dsl.numerals import Q
from dsl.vocabulary import Planet, prelude
from interpreter.quantities.calendars import calendar_named
from interpreter.quantities.kinds import CIRCLE
from interpreter.witnesses.intervals import ALL_TIME, ZODIAC, Interval, round_circle
from interpreter.witnesses.lines import Transcript
from interpreter.witnesses.readings import Reading
from interpreter.witnesses.units import Days, Degrees

_LEEWAY = Q(3, 2)  # the table is in round numbers
_FURTHEST_APART = 3
_DAYS_CONSULTED = 12
_SHARE_NEEDED = Q(2, 3)


@frozen
class Recognition:
    """The means are rough: they are taken from the middles of the readings."""

    planet: Planet
    agreeing: int
    steps: int
    mean_arc: Q | None
    mean_time: Q | None


def recognise(transcript: Transcript) -> list[Recognition]:
    """The planets that most steps of the witness suit, the likeliest first."""
    if any(_counts_days(transcript, name) for name in transcript.columns):
        return []
    found = []
    for planet in prelude().planets:
        steps = list(_steps(transcript, planet))
        arcs, times = (
            [size for is_time, size in steps if is_time == kind and size is not None] for kind in (False, True)
        )
        if steps and len(arcs) + len(times) >= _SHARE_NEEDED * len(steps):
            means = (sum(sizes, Q(0)) / len(sizes) if sizes else None for sizes in (arcs, times))
            found.append(Recognition(planet, len(arcs) + len(times), len(steps), *means))
    # Jupiter's arcs lie within Mars's range, so of two that suit alike the narrower is meant.
    return sorted(found, key=lambda r: (-Q(r.agreeing, r.steps), r.planet.greatest_arc - r.planet.least_arc))


def _counts_days(transcript: Transcript, name: str) -> bool:
    """Whether the lines are successive days. The moon then goes as far in each as Saturn does in a year."""
    read = [(line.offset, e.reading) for line in transcript.lines for e in line.evidence if e.column == name]
    days = [(n, r.in_any_year(), r.units) for n, r in read if isinstance(r.units, Days) and not r.units.digits.lost]
    days = days[:_DAYS_CONSULTED]
    # One half may have a slip in it, or rows that the file leaves out.
    parts = (days, days[: len(days) // 2], days[len(days) // 2 :])
    return any(_are_successive(part) for part in parts if len(part) > _FURTHEST_APART)


def _are_successive(days: list[tuple[int, Reading, Days]]) -> bool:
    offset, reading, units = days[0]
    year = Interval(Q(units.calendar.new_year(1)), Q(units.calendar.new_year(2)), high_open=True)
    firsts = (day for each in reading.intervals(year) for day in range(each.low // 1, each.high // 1 + 1))
    return any(all(each.allows(Q(first + n - offset)) for n, each, _ in days) for first in firsts)


def _steps(transcript: Transcript, planet: Planet) -> Iterator[tuple[bool, Q | None]]:
    """For each step that can be measured: whether it is a time, and its size if the planet could have made it."""
    arc = Interval(planet.least_arc - _LEEWAY, planet.greatest_arc + _LEEWAY)
    year = calendar_named("julian").mean_year
    # The sun goes the same arc, and some whole circles, in the synodic time.
    time = arc.shifted(planet.synodic_time - planet.synodic_time % year * CIRCLE / year)
    for name in transcript.columns:
        # No step is measured across a gap.
        apart = transcript.closed([_FURTHEST_APART] * len(transcript.breaks))
        read = [(line.offset, e.reading) for line in apart.lines for e in line.evidence if e.column == name]
        if name in ("synodic_arc", "synodic_time"):
            for _, reading in read:
                size = next(reading.intervals(time if name == "synodic_time" else arc), None)
                yield name == "synodic_time", size.middle if size else None
        placed = [(n, reading, place) for n, reading in read if (place := _place(reading)) is not None]
        for (first, earlier, place), (second, later, _) in pairwise(placed):
            rows, is_time = second - first, isinstance(later.units, Days)
            if rows <= _FURTHEST_APART and (earlier.is_relative == later.is_relative or not later.is_dated):
                step = time if is_time else arc
                if isinstance(later.units, Days) and (tithi := later.units.calendar.rules.tithi):
                    step = Interval(step.low / tithi, step.high / tithi)
                yield is_time, _size(place, later if earlier.is_dated else later.in_any_year(), rows, step)


def _place(reading: Reading) -> Interval | None:
    """Where a longitude or date lies in the zodiac or the year. With its sign lost, 1 degree would pass for 31."""
    units = reading.units
    if not isinstance(units, Days | Degrees):
        return None
    if isinstance(units, Degrees):
        places = list(islice(reading.intervals(ZODIAC), 3))
        places = round_circle(places, CIRCLE) if places else []
    else:
        year = Interval(Q(units.calendar.new_year(1)), Q(units.calendar.new_year(2)), high_open=True)
        places = list(islice(reading.intervals(ALL_TIME if reading.is_dated else year), 3))
    return places[0] if len(places) == 1 else None


def _size(place: Interval, later: Reading, rows: int, step: Interval) -> Q | None:
    reached = next(later.intervals(Interval(place.low + rows * step.low, place.high + rows * step.high)), None)
    return min(max((reached.middle - place.middle) / rows, step.low), step.high) if reached else None
