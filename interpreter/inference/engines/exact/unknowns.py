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
from typing import Any, NamedTuple, NoReturn, TypeVar

from dsl.diagnostics import InputError, TooMuch
from dsl.numerals import Q
from interpreter.evaluation.allowance import Allowance
from interpreter.inference.engines.exact.regions import Region, Terms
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
        return Linear(self, Q(0), ((number, Q(1)),))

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

    def is_positive(self, values: list[Q], or_zero: bool) -> bool:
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


class _Known(NamedTuple):
    """A value at the corners of the region in which it was last asked for."""

    region: Region
    values: list[Q]
    extremes: tuple[Q, Q]


class Linear:
    """A constant and multiples of the unknowns."""

    __slots__ = ("_cases", "_known", "constant", "terms")

    def __init__(self, cases: Cases, constant: Q, terms: Terms) -> None:
        self._cases = cases
        self.constant = constant
        self.terms = terms
        self._known: _Known | None = None

    def __add__(self, other: Number | int) -> Number:
        if type(other) is not Linear:
            return Linear(self._cases, self.constant + _exact(other), self.terms)
        multiples = dict(self.terms)
        for unknown, multiple in other.terms:
            multiples[unknown] = multiples.get(unknown, 0) + multiple
        terms = tuple((unknown, multiple) for unknown, multiple in multiples.items() if multiple)
        constant = self.constant + other.constant
        return Linear(self._cases, constant, terms) if terms else constant

    __radd__ = __add__

    def __neg__(self) -> Number:
        return Linear(self._cases, -self.constant, tuple((unknown, -multiple) for unknown, multiple in self.terms))

    def __sub__(self, other: Number | int) -> Number:
        if type(other) is not Linear:
            return Linear(self._cases, self.constant - _exact(other), self.terms)
        return self + -other

    def __rsub__(self, other: Number | int) -> Number:
        return -self + other

    def __mul__(self, other: Number | int) -> Number:
        factor = _exact(other)
        if not factor:
            return Q(0)
        terms = tuple((unknown, multiple * factor) for unknown, multiple in self.terms)
        self._cases.work.checked(terms[0][1])
        return Linear(self._cases, self.constant * factor, terms)

    __rmul__ = __mul__

    def __truediv__(self, other: Number | int) -> Number:
        return self * (Q(1) / _exact(other))

    def __rtruediv__(self, other: Number | int) -> NoReturn:
        raise OutOfReach("it divides by a value that depends on the start, which is not linear")

    def __floordiv__(self, other: Number | int) -> int:
        if type(other) is Q or type(other) is int:
            least, most = self._extremes(self._cases.region)
            if (floor := least // other) == most // other:  # the usual case: no cut is needed
                return floor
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

    def _in(self, region: Region) -> _Known:
        if self._known is None or self._known.region is not region:
            values = region.values(self.constant, self.terms)
            self._known = _Known(region, values, (min(values), max(values)))
        return self._known

    def at_corners(self, region: Region) -> list[Q]:
        return self._in(region).values

    def _extremes(self, region: Region) -> tuple[Q, Q]:
        return self._in(region).extremes

    def _exceeds(self, other: Number | int, sign: int, or_equal: bool) -> bool:
        """Whether this is above `other`; or below it, if `sign` is -1."""
        region = self._cases.region
        if type(other) is Linear:
            gaps = [a - b for a, b in zip(self.at_corners(region), other.at_corners(region), strict=True)]
        else:
            (_, own, (least, most)), level = self._in(region), _exact(other)
            if least > level or most < level:  # the usual case: the whole region is on one side
                return (least > level) == (sign > 0)
            gaps = [value - level for value in own]
        return self._cases.is_positive(gaps if sign > 0 else [-gap for gap in gaps], or_equal)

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


def _exact(number: Number | int) -> Q:
    if type(number) is Q:
        return number
    if type(number) is Linear:
        raise OutOfReach("it multiplies or divides two values that both depend on the start, which is not linear")
    if type(number) is Approx:
        raise OutOfReach("it mixes an approximate value with one that depends on the start")
    return as_exact(number)


def values(region: Region, number: Number | int) -> list[Q]:
    return number.at_corners(region) if type(number) is Linear else [settled(number)] * len(region.corners)


def range_in(region: Region, number: Number) -> Interval:
    return region.range(values(region, number))


def where(region: Region, number: Number, interval: Interval) -> Region | None:
    if type(number) is Linear:
        return region.where_within(number.constant, number.terms, interval)
    return region if settled(number) in interval else None
