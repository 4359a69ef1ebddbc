"""A reading is the set of values that it allows. Comparing, fitting and dating all ask it the same question."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice

from attrs import evolve, frozen

from dsl.numerals import Q
from interpreter.quantities.kinds import CIRCLE
from interpreter.witnesses.digits import LOST, Digits
from interpreter.witnesses.intervals import Interval, joined
from interpreter.witnesses.units import Days, Degrees, Name, Numbers, Run, Units, Year, runs_of

SHORTENINGS = ("truncated", "rounded", "either", "exact")
_NONE = Q(0)
_HALF = Q(1, 2)
_AT_ONCE = 16


@frozen(cache_hash=True)
class Reading:
    """With `alternatives` it allows what any of them does, and its own figures are those on which they all agree."""

    units: Units
    places: tuple[Digits, ...] = ()
    shortening: str = "truncated"
    alternatives: tuple[Reading, ...] = ()
    is_about: bool = False  # whether the alternatives are the days round an approximate date
    is_open: bool = False  # whether it ends in a break, in which further places may be restored
    is_cut: bool = False  # whether figures that are preserved were set aside, so that a restoration would erase them
    leeway: Q = _NONE  # by how much a value may lie outside what the figures say

    @property
    def each(self) -> tuple[Reading, ...]:
        return self.alternatives or (self,)

    def _changed(self, change: Callable[[Reading], Reading]) -> Reading:
        changed = change(self)
        return evolve(changed, alternatives=tuple(map(change, self.alternatives))) if self.alternatives else changed

    def within(self, leeway: Q) -> Reading:
        return evolve(self, leeway=leeway)

    def shortened_as(self, shortening: str) -> Reading:
        return self._changed(lambda each: evolve(each, shortening=shortening))

    @property
    def lost(self) -> bool:
        return not self.alternatives and self.units.lost and all(place.lost for place in self.places)

    @property
    def scale(self) -> int:
        return int(60 ** len(self.places))

    @property
    def is_dated(self) -> bool:
        """Whether it names a year, and so allows only a few days of all time."""
        return isinstance(self.units, Days) and self.units.years is not None

    @property
    def is_relative(self) -> bool:
        return isinstance(self.units, Days) and self.units.year is not None and self.units.year.relative

    @property
    def has_ruler(self) -> bool:
        """Whether its year is one of a ruler or an era, and so can be placed in history."""
        return self.is_dated and not self.is_relative

    @property
    def _sign(self) -> int:
        return -1 if isinstance(self.units, Numbers) and self.units.negative else 1

    def anchored(self, offset: int | None) -> Reading:
        """The same reading, with `offset` added to its year if that is relative."""
        if not (isinstance(self.units, Days) and self.units.year and self.units.year.relative):
            return self
        return self._with_year(evolve(self.units.year, anchor=offset))

    def counted_from(self, offsets: Sequence[int]) -> Reading:
        """The same reading, with its relative year as one of a ruler. `offsets` are those of all who could be meant."""
        if not (isinstance(self.units, Days) and self.units.year and self.units.year.relative):
            return self
        return self._with_year(
            evolve(self.units.year, relative=False, offset=offsets[0], other_offsets=tuple(offsets[1:]))
        )

    def in_any_year(self) -> Reading:
        return self._with_year(None)

    def _with_year(self, year: Year | None) -> Reading:
        def dated(each: Reading) -> Reading:
            return evolve(each, units=evolve(each.units, year=year)) if isinstance(each.units, Days) else each

        return self._changed(dated)

    def erased(self) -> Reading:
        """A reading of the same column with nothing preserved."""
        units = evolve(self.units, digits=LOST)
        if isinstance(units, Days):
            units = evolve(units, month=Name(), year=None)
        elif isinstance(units, Degrees) and units.sign:
            units = evolve(units, sign=Name())
        return Reading(units, (), self.shortening)

    @property
    def figures(self) -> int:
        """How many of its year, month, sign and numbers are preserved, at least in part."""
        if self.alternatives:
            return min(each.figures for each in self.alternatives)
        name = self.units.month if isinstance(self.units, Days) else getattr(self.units, "sign", None)
        named = name is not None and name.allowed is not None
        return self.is_dated + named + sum(not digits.lost for digits in (self.units.digits, *self.places))

    def allows(self, value: Q) -> bool:
        return next(self.intervals(Interval(value, value)), None) is not None

    def intervals(self, within: Interval) -> Iterator[Interval]:
        """The part of `within` that it allows, in order."""
        if self.leeway:
            strict = self.within(Q(0)).intervals(within.widened(self.leeway))
            return joined(found for each in strict if (found := each.widened(self.leeway) & within))
        if self.alternatives:
            each = (alternative.intervals(within) for alternative in self.alternatives)
            return joined(heapq.merge(*each, key=lambda interval: (interval.low, interval.low_open)))
        if self.lost:
            return iter([within])
        if not isinstance(self.units, Numbers) or not (self.units.negative or (self.units.lost and within.low < 0)):
            return self._forward(within)
        # Negative numbers are shortened towards zero. With the whole number lost, so is its sign.
        return joined(chain(self._mirrored(within), () if self.units.negative else self._forward(within)))

    def _mirrored(self, within: Interval) -> Iterator[Interval]:
        """They come in the wrong order, so a few at a time are turned round, from a window that grows or shrinks."""
        width = Q(1)
        while within:
            window = within & Interval(within.low, within.low + width, high_open=True)
            some = list(islice(self._forward(-window), _AT_ONCE))
            if len(some) == _AT_ONCE:
                width /= _AT_ONCE
                continue
            yield from (-interval for interval in reversed(some))
            within = Interval(within.low + width, within.high, high_open=within.high_open)
            width *= 2 if some else _AT_ONCE

    def _forward(self, within: Interval) -> Iterator[Interval]:
        scale, last = self.scale, self.places[-1] if self.places else self.units.digits
        shortening = self.shortening
        if shortening == "exact" and not last.whole:
            shortening = "truncated"  # nothing shows where the number ended
        if shortening == "rounded" and self.units.digits.lost and not self.places:
            shortening = "either"
        before = _HALF if shortening in ("rounded", "either") else Q(0)
        after = {"rounded": _HALF, "exact": Q(0)}.get(shortening, Q(1))
        runs = self._written(within.low * scale // 1, (within.high * scale + before) // 1)
        if shortening == "exact":
            runs = ((n, n) for first, last in runs for n in range(first, last + 1))
        found = (Interval((a - before) / scale, (b + after) / scale, False, bool(after)) & within for a, b in runs)
        return joined(interval for interval in found if interval)

    def _written(self, low: int, high: int) -> Iterator[Run]:
        """The numbers that could have been written, in units of the last place."""
        scale = self.scale
        wholes = self.units.runs(low // scale, high // scale)
        return self._refined(wholes, 0, scale, low, high)

    def _refined(self, runs: Iterator[Run], place: int, scale: int, low: int, high: int) -> Iterator[Run]:
        if all(digits.lost for digits in self.places[place:]):
            return ((max(a * scale, low), min((b + 1) * scale - 1, high)) for a, b in runs if a <= b)
        scale //= 60
        least, most, allowed = low // scale, high // scale, _runs_in_a_place(self.places[place])
        finer = (
            (max(60 * n + first, least), min(60 * n + last, most))
            for a, b in runs
            for n in range(a, b + 1)
            for first, last in allowed
        )
        return self._refined(finer, place + 1, scale, low, high)

    def shortened(self, value: Q, rounded: bool | None = None) -> int:
        """`value` as the scribe would have written it, in units of the last place and without its minus sign."""
        size = value * self._sign * self.scale
        if rounded is None and self.shortening == "either":
            nearest = (size + _HALF) // 1
            rounded = next(self._written(nearest, nearest), None) is not None
        return (size + _HALF * (self.shortening == "rounded" if rounded is None else rounded)) // 1

    def nearest(self, value: Q) -> tuple[Q, Interval] | None:
        """By how much the nearest number that it allows exceeds `value` as shortened; and the values near that."""
        if self.leeway:
            return self.within(Q(0)).nearest(value)
        if self.alternatives:
            near = filter(None, (alternative.nearest(value) for alternative in self.alternatives))
            return min(near, key=lambda each: (value not in each[1], abs(each[0])), default=None)
        written, reach = self.shortened(value), 1
        furthest = self.scale * (CIRCLE if isinstance(self.units, Degrees) else 10**9 if self._bounded else 10**4)
        while reach < 8 * furthest:
            above = next(self._written(written, written + reach), (None,))[0]
            sides = (n for n in (self._last_written(written - reach, written), above) if n is not None)
            found = min(sides, key=lambda n: abs(n - written), default=None)
            if found is not None:
                centre = Q(self._sign * found, self.scale)
                around = self.intervals(Interval(centre - 60, centre + 60) if self._coarse else self._near(centre))
                return Q(self._sign * (found - written), self.scale), next(i for i in around if centre in i)
            reach *= 8
        return None

    def _last_written(self, low: int, high: int) -> int | None:
        """By halving, since a reading with many places lost allows too many numbers to pass through."""
        last = None
        while low <= high:
            middle = low if last is None else (low + high) // 2
            if run := next(self._written(middle, high), None):
                last, low = run[1], run[1] + 1
                if next(self._written(low, high), None) is None:
                    break
            else:
                high = middle - 1
        return last

    @property
    def _coarse(self) -> bool:
        return all(place.lost for place in self.places)

    def _near(self, centre: Q) -> Interval:
        last = max(i for i, place in enumerate(self.places) if not place.lost)
        return Interval(centre - Q(1, 60**last), centre + Q(1, 60**last))

    @property
    def _bounded(self) -> bool:
        return self.is_dated or (isinstance(self.units, Numbers) and not self.units.digits.open_ended)


def either(readings: Sequence[Reading]) -> Reading:
    """One reading that allows what any of these does."""
    first, *others = readings = list(dict.fromkeys(readings))
    if not others or any(reading.lost for reading in readings):
        widest = next((reading for reading in readings if reading.lost), first)
        return evolve(widest, is_cut=True) if any(reading.is_cut for reading in readings) else widest

    def shared(figures: Sequence[Digits]) -> Digits:
        return figures[0] if len(set(figures)) == 1 else LOST

    units = evolve(first.units, digits=shared([reading.units.digits for reading in readings]))
    if isinstance(units, Days) and any(isinstance(r.units, Days) and r.units.month != units.month for r in others):
        units = evolve(units, month=Name())
    places = tuple(map(shared, zip(*(reading.places for reading in readings), strict=False)))
    return Reading(units, places, first.shortening, tuple(readings))


@lru_cache(maxsize=1024)
def _runs_in_a_place(digits: Digits) -> list[Run]:
    return list(runs_of(digits.below(60)))
