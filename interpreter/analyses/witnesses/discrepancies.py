"""Why readings may disagree: one wrong letter or wedge, the other way of shortening, an offset, a drift."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from attrs import frozen

from dsl.numerals import Q, greek_numeral
from interpreter.quantities.style import Style
from interpreter.witnesses.digits import Digits
from interpreter.witnesses.hand import Hand
from interpreter.witnesses.intervals import Interval
from interpreter.witnesses.readings import Reading
from interpreter.witnesses.restoration import spellings
from interpreter.witnesses.units import Numbers

_FEWEST_READINGS = 3


@frozen
class Pattern:
    """Reading less computed is within `offset` throughout; or else it runs steadily between the two `ends`."""

    column: str
    explained: int
    readings: int
    offset: Interval | None = None
    ends: tuple[tuple[int, Q], tuple[int, Q]] | None = None  # each a line's offset and its difference


class Cause(NamedTuple):
    """Like 'one letter would explain it', and 'zeta (ζ) for eta (η)'."""

    what: str
    detail: str = ""

    @property
    def in_full(self) -> str:
        return f"{self.what}: {self.detail}" if self.detail else self.what

    @property
    def in_short(self) -> str:
        return self.detail or self.what


def explanations(reading: Reading, value: Q, in_wedges: bool) -> tuple[Cause, ...]:
    found = []
    for shortening, verb in (("truncated", "truncating"), ("rounded", "rounding")):
        if shortening != reading.shortening and reading.shortened_as(shortening).allows(value):
            found.append(Cause(f"{verb} would explain it"))
    if reading.is_about or (reading.alternatives and not in_wedges):
        return tuple(found)
    what, slip_in = ("wedge", _wedge_slip) if in_wedges else ("letter", _letter_slip)
    slips = (slip_in(*figure) for each in reading.each for figure in _lone_wrong_figures(each, value))
    if slip := next(filter(None, slips), None):
        found.append(Cause(f"one {what} would explain it", slip))
    return tuple(found)


def _lone_wrong_figures(reading: Reading, value: Q) -> Iterator[tuple[Digits, int]]:
    """A figure and what it should be, wherever all the rest of the reading is right."""
    units = reading.units
    if isinstance(units, Numbers) and not units.digits.lost and value and units.negative != (value < 0):
        return
    last = reading.places[-1] if reading.places else units.digits
    if reading.shortening == "exact" and last.whole and value * reading.scale % 1:
        return
    for words, numbers in spellings(reading, reading.shortened(value), Hand(Style())):
        wrong = [(digits, number) for digits, number in numbers if digits.filled(number) is None]
        if len(wrong) == 1 and None not in words.values():
            yield wrong[0]


def _wedge_slip(read: Digits, computed: int) -> str | None:
    """Each place has its tens and its units, so 19 for 20 is not one wedge."""
    places = read.places or (read,)
    if not 0 <= computed < 60 ** len(places):
        return None
    right = (computed // 60**power % 60 for power in reversed(range(len(places))))
    wrong = [(place, figure) for place, figure in zip(places, right, strict=True) if place.filled(figure) is None]
    if len(wrong) != 1:
        return None
    ((place, figure),) = wrong
    for written in place.below(60):
        tens, ones = written // 10 - figure // 10, written % 10 - figure % 10
        if abs(tens) + abs(ones) == 1:
            return f"a {'ten' if tens else 'unit'} too {'many' if written > figure else 'few'}, {written} for {figure}"
    return None


def _letter_slip(read: Digits, computed: int) -> str | None:
    if not 0 < computed < 1000:
        return None
    right = greek_numeral(computed)
    for number in sorted(read.below(1000), key=lambda n: (len(greek_numeral(n)) != len(right), abs(n - computed))):
        written = greek_numeral(number)
        extra, lacking = set(written) - set(right), set(right) - set(written)
        if number and len(extra) == len(lacking) == 1:
            return f"{_letter(extra)} for {_letter(lacking)}"
        if number and len(extra) + len(lacking) == 1:
            return f"{_letter(extra)} added" if extra else f"{_letter(lacking)} left out"
    return None


def _letter(one: set[str]) -> str:
    (letter,) = one
    return f"{unicodedata.name(letter).split()[-1].lower().replace('lamda', 'lambda')} ({letter})"


def find_pattern(column: str, compared: list[tuple[int, Reading, Q]]) -> Pattern | None:
    """`compared` has each line's offset, reading and computed value."""
    legible = [(line, reading, value) for line, reading, value in compared if not reading.units.digits.lost]
    misses = sum(not reading.allows(value) for _, reading, value in legible)
    if len(legible) < _FEWEST_READINGS or misses < 2:
        return None
    gaps = [(line, near[1].shifted(-value)) for line, reading, value in legible if (near := reading.nearest(value))]
    needed = len(legible) - min(len(legible) // 5, misses // 3)
    count, offset = _most_shared([gap for _, gap in gaps])
    if count >= needed:
        return Pattern(column, count, len(legible), offset=offset)
    if len(gaps) <= _FEWEST_READINGS:
        return None
    # The median slope between far-apart lines is not thrown by a blunder.
    half = len(gaps) // 2
    slope = _median([(b.middle - a.middle) / (j - i) for (i, a), (j, b) in zip(gaps, gaps[half:], strict=False)])
    level = _median([gap.middle - slope * line for line, gap in gaps])
    typical = _median([gap.width for _, gap in gaps])
    (first, _), (last, _) = gaps[0], gaps[-1]
    change = abs(slope) * (last - first)
    count = sum(abs(gap.middle - level - slope * line) <= max(gap.width, change / 20) for line, gap in gaps)
    if count < needed or change <= typical:
        return None
    return Pattern(column, count, len(legible), ends=((first, level + slope * first), (last, level + slope * last)))


def _median(values: list[Q]) -> Q:
    return sorted(values)[len(values) // 2]


def _most_shared(intervals: list[Interval]) -> tuple[int, Interval | None]:
    """The stretch that lies in the most of them, and in how many."""
    # At one point, an open end closes before a closed start, which comes before a closed end, then an open start.
    events = [(i.low, 3 if i.low_open else 1, 1) for i in intervals]
    events += [(i.high, 0 if i.high_open else 2, -1) for i in intervals]
    depth, best, found = 0, 0, None
    for (low, start, change), (high, end, _) in pairwise(sorted(events)):
        depth += change
        if depth > best:
            best, found = depth, Interval(low, high, start == 3, end == 0)
    return best, found
