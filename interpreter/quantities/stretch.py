"""The exact values of one column in many rows, so that one run of a formula serves for them all.

They are whole numbers over one denominator: 20;30, 21 and 21;30 are 41, 42 and 43 over 2. Whatever cannot be done to
all of them alike raises `NotInBatches`, and those rows are then computed one by one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import repeat
from math import lcm
from operator import add, floordiv, mod, mul, neg, sub

from dsl.numerals import Q
from interpreter.quantities.batch import NotInBatches, refuse
from interpreter.quantities.number import Number

_LONGEST = 2**160  # of a number here; longer ones are charged for, row by row


class Stretch:
    __slots__ = ("denominator", "numerators")

    def __init__(self, numerators: list[int], denominator: int) -> None:
        self.numerators, self.denominator = numerators, denominator

    def __iter__(self) -> Iterator[Q]:
        return map(Q, self.numerators, repeat(self.denominator))

    def over(self, denominator: int) -> Iterable[int]:
        """The numerators over a multiple of its own denominator."""
        factor = denominator // self.denominator
        return self.numerators if factor == 1 else map(mul, self.numerators, repeat(factor))

    def _with(self, other: Number | int, operate: Callable[[int, int], int]) -> Stretch:
        """For what works on the numerators once the denominators are the same."""
        common = lcm(self.denominator, _exact(other).denominator)
        if common > _LONGEST:
            raise NotInBatches
        others = other.over(common) if type(other) is Stretch else repeat(_exact(other) * common // 1)
        return Stretch(list(map(operate, self.over(common), others)), common)

    def __add__(self, other: Number | int) -> Stretch:
        return self._with(other, add)

    def __sub__(self, other: Number | int) -> Stretch:
        return self._with(other, sub)

    def __rsub__(self, other: Number | int) -> Stretch:
        return -self + other

    def __mod__(self, other: Number | int) -> Stretch:
        return self._with(other, mod)

    def floor_quotient(self, divisor: Number) -> Stretch:
        return Stretch(self._with(divisor, floordiv).numerators, 1)

    def __mul__(self, other: Number | int) -> Stretch:
        factor = _exact(other)
        factors = factor.numerators if isinstance(factor, Stretch) else repeat(factor.numerator)
        product = Stretch(list(map(mul, self.numerators, factors)), self.denominator * factor.denominator)
        if max(product.denominator, max(product.numerators), -min(product.numerators)) > _LONGEST:
            raise NotInBatches
        return product

    def __truediv__(self, other: Number | int) -> Stretch:
        return self * (Q(1) / _exact(other))

    def __neg__(self) -> Stretch:
        return Stretch(list(map(neg, self.numerators)), self.denominator)

    def __abs__(self) -> Stretch:
        return Stretch(list(map(abs, self.numerators)), self.denominator)

    __radd__, __rmul__ = __add__, __mul__
    __floordiv__ = __rfloordiv__ = __rmod__ = __rtruediv__ = __float__ = __bool__ = as_integer_ratio = refuse
    __lt__ = __le__ = __gt__ = __ge__ = __eq__ = refuse


def _exact(number: Number | int) -> Q | int | Stretch:
    if type(number) is Stretch or (isinstance(number, Q | int) and -_LONGEST < number < _LONGEST):
        return number
    raise NotInBatches


def stretch_of(values: Sequence[Number]) -> Stretch:
    ratios = [value.as_integer_ratio() if type(value) is Q else refuse() for value in values]
    common = 1
    for denominator in {denominator for _, denominator in ratios}:
        if (common := lcm(common, denominator)) > _LONGEST:
            raise NotInBatches
    numerators = [numerator * (common // denominator) for numerator, denominator in ratios]
    return Stretch(numerators, common) if max(map(abs, numerators)) < _LONGEST else refuse()


class Gathered:
    """What a lookup gives for a stretch of keys. It passes for a row, whose cells are stretches."""

    def __init__(self, rows: list[list[Number]], places: list[int]) -> None:
        """`places` says which of the `rows` each key has."""
        self._rows, self._places = rows, places

    def __getitem__(self, slot: int) -> Stretch:
        cells = stretch_of([row[slot] for row in self._rows])
        return Stretch(list(map(cells.numerators.__getitem__, self._places)), cells.denominator)
