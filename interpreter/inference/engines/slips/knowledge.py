"""What the clues so far say of a column's start, and what two such pieces of knowledge say together.

A table has at most one unknown x that decides its steps, such as a longitude. Each other column only adds up, from an
unknown start t. So a value is t + ax + b, and a clue says that t + ax lies in some stretch, give or take its period.
That is a strip in the plane of x and t. A `Fact` is the part that several strips share.

Two facts are joined only when they meet in few places. A day that ends in ;30 and another that ends in ;14 are
compared at once, by their remainders, though neither whole day is known. But a fact about seconds waits beside one
about months, until a clue with minutes links them. So nothing is ever listed stretch by stretch.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from math import gcd
from typing import NamedTuple

from interpreter.inference.evidence import costs
from interpreter.inference.evidence.clues import Clue
from interpreter.inference.evidence.ticks import SLACK, SLOPE_BITS

Strip = tuple[int, int, int]  # a, and the least and the most of t + ax
Shape = tuple[Strip, ...]


_ENDLESS = 1 << 4096
_POINT = 100 * SLACK
RECALLED = 2048  # results; the stories of one line, and those of kindred tables, mostly ask the same


class Fact(NamedTuple):
    period: int  # 0 if it does not repeat
    shapes: tuple[Shape, ...]  # one of which holds
    clue: Clue | None = None  # if it rests on one alone

    def shifted(self, by: int) -> Fact:
        return Fact(self.period, tuple([_moved(shape, by) for shape in self.shapes]), self.clue)


class Joined(NamedTuple):
    fact: Fact
    low: int  # the range of x that is left
    high: int
    share: float  # how much of the second fact's width the first leads one to expect, for each tick of their period
    reach: int  # over how wide a range the first fact left the second open
    width: int  # of the wider of the two shapes that meet


@lru_cache(maxsize=RECALLED)
def of_clue(clue: Clue, a: int, b: int) -> Fact:
    """The value is t + ax + b."""
    return Fact(clue.period, tuple([((a, low - b, high - b),) for low, high in clue.options]), clue)


def meetings(first: Fact, second: Fact, span: int) -> tuple[float, bool]:
    """About how often they meet while x ranges over `span`, and whether each meeting would say much of x."""
    period = gcd(first.period, second.period)
    if not period:
        return 0.0, True
    slope, low, high = second.shapes[0][-1]
    blur = width = -1
    for a, least, most in first.shapes[0]:
        own_blur = abs(a - slope) * span >> SLOPE_BITS
        if width < 0 or own_blur + most - least < blur + width:
            blur, width = own_blur, most - least
    count = len(first.shapes) * len(second.shapes)
    return count * (blur + width + high - low) / period, blur > width + high - low or count > 1


def projected(shape: Shape, slope: int, low: int, high: int) -> tuple[int, int]:
    """The range of t + slope · x. The search spends much of its time here, so there is no `min` or `max`."""
    least, most = -_ENDLESS, _ENDLESS
    for a, first, last in shape:
        if a != slope:
            one, other = (slope - a) * low >> SLOPE_BITS, (slope - a) * high >> SLOPE_BITS
            first, last = (first + one, last + other) if slope > a else (first + other, last + one)
        if first > least:
            least = first
        if last < most:
            most = last
    return least, most


@lru_cache(maxsize=RECALLED)
def joined(first: Fact, second: Fact, low: int, high: int) -> tuple[Joined, ...]:
    """Each place where the two meet, with x from `low` to `high`."""
    return tuple(_places_met(first, second, low, high))


def _places_met(first: Fact, second: Fact, low: int, high: int) -> Iterator[Joined]:
    period = gcd(first.period, second.period)
    # The one with the shorter period is moved, so that the result has the longer.
    moves_first = bool(first.period) and (not second.period or first.period < second.period)
    slope, count = second.shapes[0][-1][0], len(first.shapes) * len(second.shapes)
    others = [(other, *projected(other, slope, low, high)) for other in second.shapes]
    for shape in first.shapes:
        least, most = projected(shape, slope, low, high)
        for other, begin, end in others:
            nearest = -((end - least) // period) * period if period else 0
            if nearest > most - begin:
                continue
            for shift in range(nearest, most - begin + 1, period) if period else (0,):
                both = (_moved(shape, -shift), other) if moves_first else (shape, _moved(other, shift))
                if shared := _shared(*both, low, high):
                    kept, new_low, new_high = shared
                    # Their own widths, since 2.58 on a tablet may be 0;2,58 or 178.
                    one, two = _width(shape, low, high), _width(other, low, high)
                    area = _share_left(high - low, new_high - new_low) * _width(kept, new_low, new_high)
                    fact = Fact(second.period if moves_first else first.period, (kept,))
                    yield Joined(fact, new_low, new_high, area / (one * two * count), most - least, max(one, two))


def _share_left(before: int, after: int) -> float:
    """Of the starts. A single one is no accident: the scribe's numbers may be exact."""
    share = (after + 1) / (before + 1)
    return max(share, 2**-costs.EXACT_START) if after < _POINT else share


def _moved(shape: Shape, by: int) -> Shape:
    return tuple([(a, low + by, high + by) for a, low, high in shape]) if by else shape


def _shared(first: Shape, second: Shape, low: int, high: int) -> tuple[Shape, int, int] | None:
    """Stretches of a line have a point in common if every two of them do. Each such pair bounds x."""
    strips = {a: (least, most) for a, least, most in first}
    for slope, begin, end in second:
        for a, least, most in first:
            if a == slope:
                continue
            one, other = (begin - most << SLOPE_BITS) // (slope - a), (end - least << SLOPE_BITS) // (slope - a)
            if one > other:
                one, other = other, one
            low, high = one if one > low else low, other + 1 if other < high else high
        least, most = strips.pop(slope, (begin, end))
        strips[slope] = max(least, begin), min(most, end)
        if low > high or strips[slope][0] > strips[slope][1]:
            return None
    shape = tuple([(a, least, most) for a, (least, most) in strips.items()])
    return (_binding(shape, low, high) if len(shape) > 1 else shape), low, high


def _binding(shape: Shape, low: int, high: int) -> Shape:
    """Without the strips that bound t neither at the ends of the range of x nor in its middle."""
    kept = set()
    for x in (low, (low + high) // 2, high):
        bottoms = [least - (a * x >> SLOPE_BITS) for a, least, _ in shape]
        tops = [most - (a * x >> SLOPE_BITS) for a, _, most in shape]
        kept |= {bottoms.index(max(bottoms)), tops.index(min(tops))}
    return shape if len(kept) == len(shape) else tuple([shape[at] for at in sorted(kept)])


def _width(shape: Shape, low: int, high: int) -> int:
    """The mean range of t, from three values of x."""
    if len(shape) == 1:
        return shape[0][2] - shape[0][1] + 1
    total = 0
    for x in ((5 * low + high) // 6, (low + high) // 2, (low + 5 * high) // 6):
        least, most = projected(shape, 0, x, x)
        total += max(most - least, 0)
    return total // 3 + 1
