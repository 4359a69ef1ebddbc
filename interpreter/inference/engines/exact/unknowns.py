"""Numbers that are not known yet, for the evaluator to compute with as it does with any other.

A comparison whose answer depends on the start cuts the region in two. The computation goes on in one
part, and is run again for the other. In each part, every value is then a linear function of the start.

Let x be an unknown from 0 to 10, and compute `if x < 4 then 2 * x else x + 4`. The comparison cuts off the part from
4 on, leaves it waiting, and answers yes. So the first run gives 2x for 0 <= x < 4. In the second run the comparison
has only one answer, and the result is x + 4 for 4 <= x <= 10. The evaluator never learns that anything was cut.

A floor is found by comparisons too, so `x mod 4` has three parts: x below 4, x - 4 below 8, and x - 8 for the rest.
What cannot be made linear by cutting, such as x * x or sin(x), is `OutOfReach`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import zip_longest
from math import gcd
from typing import Any, NoReturn, TypeVar

from dsl.diagnostics import InputError, TooMuch
from dsl.numerals import Q
from interpreter.evaluation.allowance import LARGE, Allowance
from interpreter.inference.engines.exact.regions import Region
from interpreter.quantities.approximate import Approx, settled
from interpreter.quantities.number import Number, as_exact
from interpreter.witnesses.intervals import Interval

Result = TypeVar("Result")


class OutOfReach(Exception):
    """The solver cannot answer. The text is a clause that says why."""


class TooManyCases(OutOfReach):
    def __str__(self) -> str:
        return (
            "there are more cases than the limit allows. Either the readings leave too much open, or the scheme "
            "rounds at every row. Holding a start with --from, or allowing fewer misses, helps"
        )


class Cases:
    """The region in which a computation is running, and those still to be run."""

    def __init__(self, steps: int) -> None:
        self.region = Region.box([])
        self.steps = steps
        self.work = Allowance()
        self.refusal: InputError | None = None  # why the last part with no result had none
        self._waiting: list[Region] = []

    def unknown(self, number: int) -> Linear:
        return Linear(self, [0] * (number + 1) + [1], 1)

    def step(self, region: Region) -> None:
        """Charge for one move. Cutting a region costs about the square of its corners."""
        self.steps -= 1 + len(region.corners) ** 2 // 400
        if self.steps < 0:
            raise TooManyCases

    def each(self, region: Region, compute: Callable[[], Result]) -> Iterator[tuple[Region, Result]]:
        """Parts that together make up `region`, each with the result there. One that has no result is left out."""
        waiting = [region]
        while waiting:
            self.region, self._waiting = waiting.pop(), waiting
            self.step(self.region)
            self.work.renew()
            try:
                result = compute()
            except TooMuch:
                raise
            except InputError as error:
                self.refusal = error  # these starts are outside a zigzag's limits, or the like
                continue
            yield self.region, result

    def is_positive(self, values: list[int], or_zero: bool) -> bool:
        """Yes, if it is so anywhere in the region. The part where it is not is then left for another run."""
        region = self.region
        holds, fails = region.parted(values, or_zero)
        if holds is None:
            return False
        if fails:
            self.step(region)
            self._waiting.append(fails)
            self.region = holds
        return True


class Linear:
    """A constant and a multiple of each unknown, in whole numbers, all over one divisor."""

    __slots__ = ("_cases", "_numerators", "_region", "divisor", "multiples")

    def __init__(self, cases: Cases, multiples: list[int], divisor: int) -> None:
        if (common := gcd(divisor, *multiples)) > 1:
            multiples, divisor = [each // common for each in multiples], divisor // common
        self._cases, self.multiples, self.divisor = cases, multiples, divisor
        self._region: Region | None = None  # in which it was last asked for
        self._numerators: list[int] = []  # at the corners of that

    def _plus(self, other: Number | int, sign: int) -> Number:
        own = self.divisor
        if type(other) is not Linear:
            numerator, divisor = _ratio(other)
            multiples = [each * divisor for each in self.multiples]
            multiples[0] += sign * numerator * own
            return Linear(self._cases, multiples, own * divisor)
        divisor, factor = other.divisor, sign * own
        multiples = [a * divisor + b * factor for a, b in zip_longest(self.multiples, other.multiples, fillvalue=0)]
        return Linear(self._cases, multiples, own * divisor) if any(multiples[1:]) else Q(multiples[0], own * divisor)

    def __add__(self, other: Number | int) -> Number:
        return self._plus(other, 1)

    __radd__ = __add__

    def __neg__(self) -> Number:
        return Linear(self._cases, [-each for each in self.multiples], self.divisor)

    def __sub__(self, other: Number | int) -> Number:
        return self._plus(other, -1)

    def __rsub__(self, other: Number | int) -> Number:
        return -self + other

    def __mul__(self, other: Number | int) -> Number:
        numerator, divisor = _ratio(other)
        if not numerator:
            return Q(0)
        product = Linear(self._cases, [each * numerator for each in self.multiples], self.divisor * divisor)
        multiple = next(filter(None, product.multiples[1:]))
        if product.divisor > LARGE or abs(multiple) > LARGE:
            self._cases.work.checked(Q(multiple, product.divisor))
        return product

    __rmul__ = __mul__

    def __truediv__(self, other: Number | int) -> Number:
        numerator, divisor = _ratio(other)
        return self * Q(divisor, numerator)

    def __rtruediv__(self, other: Number | int) -> NoReturn:
        raise OutOfReach("it divides by a value that depends on the start, which is not linear")

    def __floordiv__(self, other: Number | int) -> int:
        if type(other) is Q or type(other) is int:
            region, (numerator, divisor) = self._cases.region, other.as_integer_ratio()
            at_corners = zip(self.numerators(region), region.corners, strict=True)
            floors = {each * divisor // (numerator * self.divisor * corner[0]) for each, corner in at_corners}
            if len(floors) == 1:  # the usual case: no cut is needed
                return floors.pop()
        return self._floor(self, other)

    def __rfloordiv__(self, other: Number | int) -> int:
        return self._floor(other, self)

    def _floor(self, dividend: Number | int, divisor: Number | int) -> int:
        if divisor < 0:
            dividend, divisor = -dividend, -divisor
        if not divisor > 0:
            raise ZeroDivisionError
        region = self._cases.region
        # Guess the floor at the centre of the region. The comparisons then cut off the parts that have another.
        floor = sum(values(region, dividend)) // sum(values(region, divisor))
        while dividend < floor * divisor:
            floor -= 1
        while not dividend < (floor + 1) * divisor:
            floor += 1
        return floor

    def __mod__(self, other: Number | int) -> Number:
        times = self // other
        return self - other * times if times else self

    def __rmod__(self, other: Number | int) -> Number:
        return other - self * (other // self)

    def __abs__(self) -> Number:
        return self if self >= 0 else -self

    def numerators(self, region: Region) -> list[int]:
        if self._region is not region:
            self._region, self._numerators = region, region.numerators(self.multiples)
        return self._numerators

    def excess(self, region: Region, other: Number | int, sign: int) -> list[int]:
        """At each corner, a number with the sign of this less `other`; or the opposite, if `sign` is -1."""
        own = self.numerators(region)
        if type(other) is Linear:
            factor, others_factor = sign * other.divisor, sign * self.divisor
            return [a * factor - b * others_factor for a, b in zip(own, other.numerators(region), strict=True)]
        numerator, divisor = _ratio(other)
        factor, level = sign * divisor, sign * numerator * self.divisor
        return [each * factor - level * corner[0] for each, corner in zip(own, region.corners, strict=True)]

    def _exceeds(self, other: Number | int, sign: int, or_equal: bool) -> bool:
        return self._cases.is_positive(self.excess(self._cases.region, other, sign), or_equal)

    def __gt__(self, other: Number | int) -> bool:
        return self._exceeds(other, 1, False)

    def __ge__(self, other: Number | int) -> bool:
        return self._exceeds(other, 1, True)

    def __lt__(self, other: Number | int) -> bool:
        return self._exceeds(other, -1, False)

    def __le__(self, other: Number | int) -> bool:
        return self._exceeds(other, -1, True)

    def __eq__(self, other: Any) -> bool:
        return self._exceeds(other, 1, True) and self._exceeds(other, -1, True)

    def __float__(self) -> NoReturn:
        raise OutOfReach("it applies trigonometry or modern theory to a value that depends on the start")

    def as_integer_ratio(self) -> NoReturn:
        raise OutOfReach("it uses 'sum' on a value that depends on the start. Write the total as a column")


def _ratio(number: Number | int) -> tuple[int, int]:
    if type(number) is Q or type(number) is int:
        return number.as_integer_ratio()
    if type(number) is Linear:
        raise OutOfReach("it multiplies or divides two values that both depend on the start, which is not linear")
    if type(number) is Approx:
        raise OutOfReach("it mixes an approximate value with one that depends on the start")
    return as_exact(number).as_integer_ratio()


def values(region: Region, number: Number | int) -> list[Q]:
    """At its corners."""
    if type(number) is Linear:
        return region.values(number.numerators(region), number.divisor)
    return [settled(number)] * len(region.corners)


def range_in(region: Region, number: Number) -> Interval:
    return region.range(values(region, number))


def where(region: Region, number: Number, interval: Interval) -> Region | None:
    if type(number) is not Linear:
        return region if settled(number) in interval else None
    above = region.where_positive(number.excess(region, interval.low, 1), not interval.low_open)
    return above and above.where_positive(number.excess(above, interval.high, -1), not interval.high_open)
