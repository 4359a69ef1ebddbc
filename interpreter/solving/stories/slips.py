"""The slips that a scribe makes, and what each costs in bits.

Most change one figure. On papyrus that is one letter for another, whatever the two are worth; on a tablet it is a
wedge more or less, and so a one or a ten.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from functools import cache
from math import log2
from typing import NamedTuple

from dsl.numerals import Q
from interpreter.solving.stories.clues import TICKS, Clue

COPIED, CARRIED, GARBLED, LEFT_OUT, REPEATED = "copying", "carried", "garbled", "row left out", "row written twice"

_WORDS = {
    COPIED: "a slip in copying",
    GARBLED: "a slip in copying",
    CARRIED: "a slip that is carried on",
    LEFT_OUT: "a row is left out before it",
    REPEATED: "it is the row before, written twice",
}
# Given that something is wrong in a line, how unlikely each kind is.
_KIND_BITS = {COPIED: 0.7, CARRIED: 2.3, GARBLED: 3.7, LEFT_OUT: 4.5, REPEATED: 5.0}
_DOUBT_BITS = 3.0  # are saved by blaming a reading that its editor doubts
# Before any is seen, a scribe is taken to have made so many slips in so many clues.
_USUAL_SLIPS, _USUAL_CLUES = 0.6, 14

_SLIPS_OF_ANY_SCRIBE = 2
_LINES_A_SLIP, _LINES_A_SLIP_AT_WORST = 7, 3

_PLACE_BITS = 1.5
_LAST_PLACE_BITS = 2.0  # for one unit of the last place, as by another way of rounding
_SIZE_BITS = {  # a one or a ten; another single digit; both digits of a place
    "greek": (3.7, 5.5, 9.5),
    "cuneiform": (2.6, 6.8, 9.5),
}
_FIGURE_BITS = 6.5
_PLACES = [TICKS // 60**place for place in range(7)]


class Slip(NamedTuple):
    line: int  # the first that shows it
    column: str
    kind: str
    ticks: int = 0  # as written, less as it should be
    rows_back: int = 0  # a carried slip may have been made in a row where it cannot be seen
    with_dates: bool = False  # whether it was made in the arc, so that the dates carry it too

    @property
    def is_carried(self) -> bool:
        """Whether it bears on later rows."""
        return self.kind not in (COPIED, GARBLED)

    @property
    def in_words(self) -> str:
        return _WORDS[self.kind]

    @property
    def size(self) -> Q:
        return Q(self.ticks, TICKS)


def kind_bits(kind: str, earlier: int, clues: int, is_doubtful: bool = False) -> float:
    """A scribe who has slipped often is expected to slip again."""
    rate = (_USUAL_SLIPS + earlier) / (_USUAL_CLUES + clues + earlier)
    saved = _DOUBT_BITS * (is_doubtful and kind in (COPIED, GARBLED))
    return max(_KIND_BITS[kind] - log2(rate) - saved, 1.0)


def sizes(
    gaps: Iterable[tuple[int, int]], period: int, clue: Clue, units: tuple[int, ...], script: str
) -> list[tuple[float, int]]:
    """The changes of one figure that lie in one of the `gaps`, give or take `period`, with their bits; cheapest first.

    `units` are those of the column above the sexagesimal places, such as a sign or a month.
    """
    found: dict[int, float] = {}
    steps = _steps(units)
    for low, high in gaps:
        turn = -(low // period) * period if period else 0
        for least, most in ((low + turn, high + turn), (low + turn - period, high + turn - period))[: 1 + bool(period)]:
            middle, furthest = (least + most) // 2, max(-least, most)
            # A change that is far smaller than the gap is wide would be no more than a guess.
            smallest = max((most - least + 3) // 4, least // 60, -most // 60)
            for step, unit in steps[bisect_left(steps, (smallest, 0)) :]:
                if step > furthest:
                    break
                size = (middle + step // 2) // step * step
                if least <= size <= most and 0 < abs(size) < 60 * unit:
                    bits = _LAST_PLACE_BITS if abs(size) == clue.last_place else _size_bits(abs(size) // unit, script)
                    found[size] = min(bits, found.get(size, bits))
    return sorted([(bits, size) for size, bits in found.items()])


@cache
def _steps(units: tuple[int, ...]) -> list[tuple[int, int]]:
    """A one and a ten of each place, each with its place's unit; the smallest first."""
    return sorted((step, unit) for unit in (*units, *_PLACES) for step in (unit, 10 * unit))


def _size_bits(count: int, script: str) -> float:
    one, digit, both = _SIZE_BITS[script]
    return _PLACE_BITS + (one if count in (1, 10) else digit if count < 10 or count % 10 == 0 else both)


def any_size(low: int, high: int) -> tuple[float, int] | None:
    """The roundest number in a gap that no change of one figure closes, with its bits."""
    for place, unit in enumerate(_PLACES):
        size = ((low + high) // 2 + unit // 2) // unit * unit
        if size and low <= size <= high:
            figures = 1 + sum(abs(size) >= larger for larger in _PLACES[:place])
            return _FIGURE_BITS * (figures + 0.7), size
    return None


def has_many_slips(slips: int, lines: int) -> bool:
    return slips > max(_SLIPS_OF_ANY_SCRIBE, lines // _LINES_A_SLIP)


def has_too_many_slips(slipped_lines: int, lines: int) -> bool:
    return slipped_lines > max(_SLIPS_OF_ANY_SCRIBE + 1, lines // _LINES_A_SLIP_AT_WORST)
