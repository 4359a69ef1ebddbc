"""Fill in what a reading has lost, as far as the computed values agree on it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from attrs import evolve, frozen

from dsl.numerals import Q
from interpreter.quantities.kinds import CIRCLE, SIGN
from interpreter.quantities.texts import as_text
from interpreter.witnesses.cells.texts import TextReading
from interpreter.witnesses.digits import LOST, Digits
from interpreter.witnesses.hand import Hand
from interpreter.witnesses.intervals import Interval, Repeating
from interpreter.witnesses.readings import Reading
from interpreter.witnesses.units import Days, Degrees, Name, Numbers, Units

_FURTHEST_ALIKE = 300  # days or degrees; two values further apart may have the same month and day by chance

_FRACTION = re.compile(r"[´/∠¼-¾⅐-⅞\U00010175-\U00010178\U0001018b]")
_DOUBTED = re.compile(r"[\w\u0323]+\s*\(?\?|\d+\u0323[\d\u0323]*")  # a figure with a query, or with dots under it

Words = dict[str, str | None]  # by part: year, month or sign. None where the reading does not allow it


@frozen
class Restored:
    """`figures` are the whole number and its places; none if it has fractions or alternatives, which stay as typed."""

    words: dict[str, str]
    figures: list[str]
    hand: Hand
    read: tuple[Digits, ...] = ()  # each figure as it was before

    @property
    def text(self) -> str:
        if not self.figures:
            return ""
        parts = [*self.words.values(), self.hand.joined(self.figures)]
        return merged(" ".join(filter(None, reversed(parts) if self.hand.name_last else parts)))


def merged(text: str) -> str:
    """With neighbouring brackets made one pair."""
    return re.sub(r"\]([ ;,:.]?|[°′″] )\[", r"\1", text)


def agreed(best: Restored, other: Restored | None) -> Restored:
    """With whatever the other does not restore alike left open."""
    words = {
        part: text if "[" not in text or (other and other.words.get(part) == text) else "xx"
        for part, text in best.words.items()
    }
    longer = other if other and best.figures and len(other.figures) > len(best.figures) else best
    figures = []
    for place, figure in enumerate(longer.figures):
        alike = (each is not None and each.figures[place : place + 1] == [figure] for each in (best, other))
        if "[" not in figure or all(alike):
            figures.append(figure)
        else:
            read = longer.read[place] if longer.read else LOST
            figures.append(best.hand.figure(read, _unsure(read, "", "", False), place))
    return Restored(words, figures, best.hand, longer.read)


def queried(text: str) -> str:
    """`[15]` as `[15?]`."""
    return re.sub(r"(?<!\?)\]", "?]", text)


def blanked(reading: Reading) -> Reading:
    """A reading of the same form, in the same count of years, with nothing preserved."""
    if isinstance(reading, TextReading):
        return reading.erased()
    units = evolve(reading.units, digits=LOST)
    if isinstance(units, Days):
        units = evolve(units, month=Name(), year=units.year and evolve(units.year, digits=LOST))
    elif isinstance(units, Degrees):
        units = evolve(units, sign=units.sign and Name())
    else:
        units = Numbers(LOST)
    return Reading(units, (LOST,) * len(reading.places), reading.shortening)


def restore(reading: Reading, values: Interval, hand: Hand) -> Restored | None:
    """None if the reading allows neither end of `values`."""
    if reading.is_cut and reading.units.digits.lost:
        return None
    if isinstance(values, Repeating):
        return _places_only(reading, values, hand)
    if isinstance(reading, TextReading):
        is_known = not values.width and reading.allows(values.low)
        return Restored({}, [reading.restored(as_text(values.low))], hand) if is_known else None
    if reading.alternatives:
        fitting = [each for each in reading.alternatives if next(each.intervals(values), None) is not None]
        return restore(fitting[0], values, hand) if len(fitting) == 1 and not reading.is_about else None
    if isinstance(reading.units, Numbers) and reading.units.lost and not reading.units.negative and values.low < 0:
        return _below_zero(reading, values, hand)
    inward = min(values.width / 2, Q(1, 10**30 * reading.scale))
    limits = (values.low + inward * values.low_open, values.high - inward * values.high_open)
    # A scribe who shortened either way leaves the last digit open, unless what is preserved settles it.
    ways = (False, True) if reading.shortening == "either" else (None,)
    written = (reading.shortened(end, way) for end in limits for way in ways)
    spelled = {number: found for number in written if (found := _spelled(reading, number, hand))}
    if not spelled:
        return None
    (low_words, lows), (high_words, highs) = spelled[min(spelled)], spelled[max(spelled)]
    # Once the ends part, nothing after that point is certain, though they may chance to agree again.
    alike = max(spelled) - min(spelled) < _FURTHEST_ALIKE * reading.scale or isinstance(reading.units, Numbers)
    words, figures = {}, list[str]()
    for part, low in low_words.items():
        words[part] = low if low == high_words.get(part) and (alike or "[" not in low) else "xx"
        alike = alike and low == high_words.get(part)
    for digits, low, high in zip((reading.units.digits, *reading.places), lows, highs, strict=True):
        is_certain = low == high and (alike or "[" not in low)
        filled = low if is_certain else _unsure(digits, low, high, alike)
        is_whole_number = isinstance(reading.units, Numbers) and not figures
        figures.append(
            hand.whole_number(digits, filled) if is_whole_number else hand.figure(digits, filled, len(figures))
        )
        alike = alike and low == high
    if isinstance(reading.units, Numbers) and reading.units.negative:
        figures[0] = f"-{figures[0]}"
    is_choice = any(digits.is_choice for digits in (reading.units.digits, *reading.places))
    has_fraction = any(_FRACTION.search(digits.typed) for digits in reading.places)
    return Restored(words, [] if is_choice or has_fraction else figures, hand, (reading.units.digits, *reading.places))


def _places_only(reading: Reading, values: Repeating, hand: Hand) -> Restored | None:
    """Where only a remainder is known, the month, the sign and the whole number stay as they are read."""
    if values.period < 1 or reading.alternatives or not (reading.places and reading.units.lost):
        return None
    fraction = Interval(values.low, values.high, values.low_open, values.high_open).shifted(-(values.low // 1))
    found = restore(Reading(Numbers(LOST), reading.places, reading.shortening), fraction, hand)
    return evolve(found, figures=["xx", *found.figures[1:]]) if found and found.figures else None


def _below_zero(reading: Reading, values: Interval, hand: Hand) -> Restored | None:
    """The minus sign is lost with the whole number, so it is restored with it, or left open."""
    if values.high > 0 or (values.high == 0 and not values.high_open):
        return None
    found = restore(evolve(reading, units=Numbers(LOST, negative=True)), values, hand)
    return found and evolve(found, figures=[found.figures[0].replace("-[", "[-"), *found.figures[1:]])


def _spelled(reading: Reading, written: int, hand: Hand) -> tuple[dict[str, str], list[str]] | None:
    for words, numbers in spellings(reading, written, hand):
        figures = [digits.filled(number) for digits, number in numbers]
        if None not in (*words.values(), *figures):
            return {part: text or "" for part, text in words.items()}, [text or "" for text in figures]
    return None


def _unsure(digits: Digits, low: str, high: str, begins_alike: bool) -> str:
    """A figure on which the values differ. The tens may still be certain."""
    if digits.lost and begins_alike and len(low) == len(high) == len("[00]") and low[1] == high[1]:
        return f"[{low[1]}]x"
    return "xx" if digits.lost else digits.typed if digits.among else digits.shown


def spellings(reading: Reading, written: int, hand: Hand) -> Iterator[tuple[Words, list[tuple[Digits, int]]]]:
    """Each way to write a number, given in units of the last place: its words, and its figures beside those read."""
    whole, rest = divmod(written, reading.scale)
    count = len(reading.places)
    places = [(digits, rest // 60 ** (count - at) % 60) for at, digits in enumerate(reading.places, 1)]
    for words, number in _whole_spellings(reading.units, whole, hand, is_whole=not rest):
        yield words, [(reading.units.digits, number), *places]


def _whole_spellings(units: Units, whole: int, hand: Hand, is_whole: bool) -> Iterator[tuple[Words, int]]:
    if isinstance(units, Numbers):
        yield {}, whole
    elif isinstance(units, Days):
        year, month, day = units.calendar.split(whole)
        yield _date_words(units, year, month, hand), day
        year, month, day = units.calendar.split(whole + 1)
        if day == 1:  # X 30 is also XI 0
            yield _date_words(units, year, month, hand), 0
    elif units.sign is None:
        yield {}, whole % CIRCLE
    else:
        sign, degrees = divmod(whole % CIRCLE, SIGN)
        ways = [(sign, degrees)]
        if degrees == 0:  # Aqr 0 is also Cap 30
            ways.insert(0 if hand.ends_signs and is_whole else 1, ((sign - 1) % (CIRCLE // SIGN), SIGN))
        yield from (({"sign": hand.sign(units.sign, index)}, number) for index, number in ways)


def _date_words(days: Days, year: int, month: int, hand: Hand) -> Words:
    words: Words = {"month": hand.month(days.month, days.calendar, month)}
    read = days.year
    if read is None:
        return words
    if read.digits.lost and read.relative and read.anchor is None:
        return words if days.calendar.floating else {"year": f"[{hand.style.year(days.calendar, year)}]", **words}
    counted = (year - offset - (read.anchor or 0) for offset in (read.offset, *read.other_offsets))
    filled = next(filter(None, (read.digits.filled(-n if read.backward else n) for n in counted)), None)
    if filled is None:
        return {"year": None, **words}
    number = hand.year(read.digits, filled)
    if read.backward:
        return {"year": f"{number} BC" if read.label == "BC" else f"{read.label} -{number}".strip(), **words}
    return {"year": f"{read.label} {number}".strip(), **words}


def with_doubt(edition: str, read: str) -> str:
    """`edition` with the doubt that is marked in the cell `read`, beside the same digits if they can be found."""
    read = unicodedata.normalize("NFD", read)
    seen = re.sub(r"\[[^\]]*\]", lambda restoration: "_" * len(restoration[0]), edition)
    doubted = list(_DOUBTED.finditer(read))
    marked: list[tuple[re.Match[str], str]] = []
    for each in doubted:
        bare = re.sub(r"[\u0323\s(?]", "", each[0])
        same = list(re.finditer(rf"(?<!\w){bare}(?!\w)", seen))
        marked += [(same[0], re.sub(r"[\s(]", "", each[0]))] if len(same) == 1 else []
    if not doubted or len({place.start() for place, _ in marked}) < len(doubted):
        return edition + ("?" if read.endswith("?") else " (?)")
    for place, figure in sorted(marked, key=lambda each: -each[0].start()):
        edition = edition[: place.start()] + figure + edition[place.end() :]
    return edition
