"""A convex set of starts, exact down to which of its faces belong to it.

It is held by its corners, each with a mask that has a bit for every bound that passes through it. That makes the
range of a linear function one pass over the corners, and drops a bound as soon as it stops mattering.

To cut it, take the function at each corner. Keep the corners on the right side, and add one on each edge that runs
from the right side to the wrong one. Here the box 0 <= x <= 4, 0 <= y <= 2 is cut by 3 - x - y > 0:

    corner    (0, 0)   (0, 2)   (4, 0)    (4, 2)
    value     3        1        -1        -3
    becomes   (0, 0)   (0, 2)   (3, 0)    (1, 2)

The masks tell an edge from a diagonal: (0, 0) and (4, 2) share no bound, so nothing is added between them. Since the
cut is > and not >=, its bound is marked as excluded, and x now runs from 0 to under 3.

Whole numbers are several times as quick as fractions. So a corner is a denominator and then the numerators of its
coordinates, and a function is given at each corner as a numerator over that corner's denominator.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import product
from math import gcd, lcm
from operator import and_

from dsl.numerals import Q
from interpreter.witnesses.intervals import Interval

Point = tuple[int, ...]


class Region:
    __slots__ = ("_excluded", "_masks", "_next_bit", "corners")

    def __init__(self, corners: list[Point], masks: list[int], excluded: int, next_bit: int) -> None:
        self.corners = corners
        self._masks = masks
        self._excluded = excluded  # the bounds whose own points are left out
        self._next_bit = next_bit

    @classmethod
    def box(cls, sides: Sequence[Interval]) -> Region:
        ends, excluded, next_bit = [], 0, 1
        for side in sides:
            low_bit, high_bit = next_bit, next_bit << 1
            next_bit <<= 2
            ends.append(((side.low, low_bit), (side.high, high_bit)))
            if side.low_open:
                excluded |= low_bit
            if side.high_open:
                excluded |= high_bit
        corners = list(product(*ends))
        points = [_point([value for value, _ in corner]) for corner in corners]
        masks = [sum(bit for _, bit in corner) for corner in corners]
        return cls(points, masks, excluded, next_bit)

    def numerators(self, multiples: Sequence[int]) -> list[int]:
        """A linear function at each corner. It is given as a constant, and then a multiple of each unknown."""
        corners, constant = self.corners, multiples[0]
        found = [constant * corner[0] for corner in corners]
        for at in range(1, len(multiples)):
            if multiple := multiples[at]:
                found = [sum_so_far + multiple * corner[at] for sum_so_far, corner in zip(found, corners, strict=True)]
        return found

    def values(self, numerators: list[int], divisor: int) -> list[Q]:
        return [Q(each, divisor * corner[0]) for each, corner in zip(numerators, self.corners, strict=True)]

    def range(self, values: list[Q]) -> Interval:
        low, high = min(values), max(values)
        return Interval(low, high, self._is_excluded(values, low), self._is_excluded(values, high))

    def _is_excluded(self, values: list[Q], level: Q) -> bool:
        """A face is left out only if it lies wholly in one excluded bound."""
        shared = self._excluded & self._masks[values.index(level)]
        if not shared:
            return False
        face = [mask for mask, value in zip(self._masks, values, strict=True) if value == level]
        return bool(reduce(and_, face, shared))

    def where_positive(self, values: list[int], or_zero: bool) -> Region | None:
        """The part where the function with these numerators at the corners is above zero, or None if there is none."""
        if (least := min(values)) > 0 or (or_zero and least == 0):
            return self
        if max(values) < 0:
            return None
        above, _, cut = self._cut(values)
        return self._side(above, cut, or_zero)

    def parted(self, values: list[int], or_zero: bool) -> tuple[Region | None, Region | None]:
        """That part, and the rest."""
        if (least := min(values)) > 0 or (or_zero and least == 0):
            return self, None
        if (most := max(values)) < 0 or (most == 0 and not or_zero):
            return None, self
        above, below, cut = self._cut(values)
        return self._side(above, cut, or_zero), self._side(below, cut, not or_zero)

    def _cut(self, values: list[int]) -> tuple[list[int], list[int], list[tuple[Point, int]]]:
        """The corners above zero and those below, by their numbers; and those of the cut itself, with their masks."""
        corners, masks = self.corners, self._masks
        above, below, cut = [], [], []
        for i, value in enumerate(values):
            if value > 0:
                above.append(i)
            elif value:
                below.append(i)
            else:
                cut.append((corners[i], masks[i]))
        bounds_of_an_edge = len(corners[0]) - 2
        for i, j in product(above, below):
            shared = masks[i] & masks[j]
            # Two corners share an edge if no third lies on all the bounds that they share.
            if shared.bit_count() >= bounds_of_an_edge and [mask & shared for mask in masks].count(shared) == 2:
                cut.append((_between(corners[i], corners[j], values[i], -values[j]), shared))
        return above, below, cut

    def _side(self, kept: list[int], cut: list[tuple[Point, int]], has_the_cut: bool) -> Region | None:
        bit = self._next_bit
        corners = [self.corners[i] for i in kept] + [corner for corner, _ in cut]
        masks = [self._masks[i] for i in kept] + [mask | bit for _, mask in cut]
        excluded = self._excluded if has_the_cut else self._excluded | bit
        if not corners or reduce(and_, masks, excluded):  # nothing is left, or only what is excluded
            return None
        return Region(corners, masks, excluded, bit << 1)


def _point(coordinates: Sequence[Q]) -> Point:
    denominator = lcm(*(each.denominator for each in coordinates))
    return denominator, *(each.numerator * (denominator // each.denominator) for each in coordinates)


def _between(one: Point, other: Point, above: int, below: int) -> Point:
    """Where a function is zero that is so far above it at `one` and below it at the `other`."""
    point = [a * below + b * above for a, b in zip(one, other, strict=True)]
    common = gcd(*point)
    return tuple([each // common for each in point])
