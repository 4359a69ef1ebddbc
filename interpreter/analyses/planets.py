"""Name the planet from how far and how long one line is from the next (Jones III, Table 1)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, pairwise

from attrs import frozen

from dsl.numerals import Q
from dsl.vocabulary import Planet, prelude
from interpreter.analyses.compare import ALL_TIME
from interpreter.analyses.solving.problem import ZODIAC
from interpreter.quantities.calendars import calendar_named
from interpreter.quantities.kinds import CIRCLE
from interpreter.witnesses.intervals import Interval
from interpreter.witnesses.lines import Transcript
from interpreter.witnesses.readings import Reading
from interpreter.witnesses.units import Days, Degrees

_LEEWAY = Q(3, 2)  # the table is in round numbers
_FURTHEST_APART = 3
_MOST_PLACINGS = 14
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


def _steps(transcript: Transcript, planet: Planet) -> Iterator[tuple[bool, Q | None]]:
    """For each step that can be measured: whether it is a time, and its size if the planet could have made it."""
    arc = Interval(planet.least_arc - _LEEWAY, planet.greatest_arc + _LEEWAY)
    year = calendar_named("julian").mean_year
    # The sun goes the same arc, and some whole circles, in the synodic time.
    time = arc.shifted(planet.synodic_time - planet.synodic_time % year * CIRCLE / year)
    for name in transcript.columns:
        read = [(line.number, e.reading) for line in transcript.lines for e in line.evidence if e.column == name]
        if name in ("synodic_arc", "synodic_time"):
            for _, reading in read:
                size = next(reading.intervals(time if name == "synodic_time" else arc), None)
                yield name == "synodic_time", size.middle if size else None
        placed = [(n, reading, places) for n, reading in read if (places := _placings(reading))]
        for (first, earlier, places), (second, later, _) in pairwise(placed):
            rows, is_time = second - first, isinstance(later.units, Days)
            if rows <= _FURTHEST_APART and (earlier.is_relative == later.is_relative or not later.is_dated):
                step = time if is_time else arc
                if isinstance(later.units, Days) and (tithi := later.units.calendar.rules.tithi):
                    step = Interval(step.low / tithi, step.high / tithi)
                yield is_time, _size(places, later if earlier.is_dated else later.in_any_year(), rows, step)


def _placings(reading: Reading) -> list[Interval]:
    """Where a longitude or date may lie within one turn or one year; nothing if that is too scattered."""
    units = reading.units
    if not isinstance(units, Days | Degrees):
        return []
    within = ZODIAC
    if isinstance(units, Days):
        within = (
            ALL_TIME if reading.is_dated else Interval(Q(units.calendar.new_year(1)), Q(units.calendar.new_year(2)))
        )
    places = list(islice(reading.intervals(within), _MOST_PLACINGS + 1))
    return places if len(places) <= _MOST_PLACINGS else []


def _size(places: list[Interval], later: Reading, rows: int, step: Interval) -> Q | None:
    for place in places:
        reach = Interval(place.low + rows * step.low, place.high + rows * step.high)
        if reached := next(later.intervals(reach), None):
            return min(max((reached.middle - place.middle) / rows, step.low), step.high)
    return None
