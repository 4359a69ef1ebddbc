"""One word of a number, as the whole numbers that it could have been."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from math import prod

from attrs import evolve, frozen

from dsl import limits
from dsl.diagnostics import InputError
from dsl.numerals import GREEK_ZERO, check_place, greek_letters, greek_value
from interpreter.witnesses.cells.words import BREAK, GAP, LOST_LETTERS, ONE, ONE_APART, Word
from interpreter.witnesses.digits import LOST, Digits, any_of

_ZEROS = ("ο\u0304", "ο\u0305", "o\u0304", "o\u0305", "o", "ο", GREEK_ZERO)
_MOST_LISTED = 4000
_LOST_RUN = re.compile(f"[{ONE}{ONE_APART}{GAP}][{LOST_LETTERS}.]*|[.]{{2,}}")


@frozen
class Room:
    """Where further figures may have stood: up to `most`, or with None any number."""

    most: int | None


Run = tuple[Digits | Room, ...]


@lru_cache(maxsize=4096)
def read_figure(word: Word, omicron_is_zero: bool = True) -> Digits | None:
    """One whole number, or None if the word is not one."""
    seen = word.seen
    if len(seen) > limits.DIGITS:
        raise InputError(f"This number is too long. The limit is {limits.DIGITS} digits.")
    if word.abbreviated or word.kind != "word":
        return None
    if "/" in seen:
        options = [read_figure(part, omicron_is_zero) if part.letters else None for part in word.split("/")]
        found = None if None in options else _either(_with_shortened([each for each in options if each]))
    elif "+" in seen:
        found = _wedges([part.seen for part in word.split("+")])
    else:
        found = _digits(seen, omicron_is_zero)
    if found and word.stated.isdigit() and word.full == seen and found.whole and int(found.pattern) != int(word.stated):
        raise InputError(f"'{word.typed}' is {found.pattern}, but its tag says {word.stated}. Mend one of the two.")
    return found and (found if found.lost else evolve(found, typed=word.typed))


def _with_shortened(options: list[Digits]) -> list[Digits]:
    """In `14/5` the second may be 5, or short for 15."""
    first = options[0].pattern
    short = [each.pattern for each in options[1:] if each.whole and len(each.pattern) < len(first)]
    return options + [Digits(first[: -len(ending)] + ending) for ending in short]


def _either(options: list[Digits]) -> Digits:
    if any(option.lost for option in options):
        return LOST
    each = ([int(option.pattern)] if option.whole else option.below(1000) for option in options)
    numbers = [number for some in each for number in some]
    is_endless = not all(option.whole for option in options) and any(
        option.open_ended or len(option.pattern) > 3 or BREAK in option.pattern for option in options
    )
    return any_of(numbers, is_endless) if numbers else LOST


def _wedges(parts: list[str]) -> Digits | None:
    """`20+[x]` has at least two tens, and `[x]+5` at least five units."""
    if not all(re.fullmatch(rf"[0-9]{{1,2}}|[xXnN{LOST_LETTERS}]+|[0-9][x*]", part) for part in parts):
        return None
    seen = sum(int(re.sub("[x*]", "0", part)) for part in parts if part[0].isdigit())
    if all(part.isdigit() for part in parts):
        return Digits(str(seen))
    if not 0 < seen < 60:
        return None if seen else LOST
    return any_of(number for number in range(seen, 60) if number % 10 >= seen % 10)


def _digits(seen: str, omicron_is_zero: bool) -> Digits | None:
    if seen.lower() in _ZEROS and (omicron_is_zero or seen.lower() != "ο"):
        if not omicron_is_zero and seen.lower().startswith("ο"):
            raise InputError("An omicron with a line over it could be 70 or the zero sign here. Write 70 or 0.")
        return Digits("0")
    # Subscript digits and the like are not digits of a number, but those of other scripts are.
    pattern = "".join(str(unicodedata.decimal(c, c)) for c in seen).replace("X", "x")
    pattern = re.sub(f"[{LOST_LETTERS}.]+", BREAK, pattern)
    if not re.fullmatch(r"[0-9x*]+", pattern):
        return _greek(pattern)
    if len(re.findall(r"[x*]+", pattern)) > 3:
        raise InputError("Too many digits of this number are lost for it to be used. Write x alone for it.")
    return Digits(pattern) if pattern.strip("x*") else LOST


def _greek(pattern: str) -> Digits | None:
    """Each letter tells its own rank, so a gap beside it stands for the ranks that it leaves open."""
    stretches = [greek_letters(stretch) for stretch in re.split(r"[x*]+", pattern)]
    value = greek_value("".join(stretches))
    if value is None:
        return None
    if "".join(stretches) in ("ο", GREEK_ZERO):  # beside a gap it may still be the zero sign
        return any_of([0, *(range(70, 80) if value else ())]) if stretches[0] else LOST
    written = list(str(value))
    for gap in range(1, len(stretches)):
        above, below = (greek_value("".join(side)) or 0 for side in (stretches[:gap], stretches[gap:]))
        if above:
            for position in range(len(str(above).rstrip("0")), len(written) - (len(str(below)) if below else 0)):
                written[position] = "x"
    return Digits("x" * (not stretches[0]) + "".join(written))


def runs_of(word: Word, spaced: bool, omicron_is_zero: bool) -> Iterator[Run]:
    """Each way to read a word as figures. A hole in it may hide the end of one figure and the start of another.

    With `spaced`, nothing but a space parts the figures, so two illegible letters may be two figures.
    """
    if word.kind == "vacat":
        yield (Room(1),)
        return
    seen = word.seen
    holes = [hole for hole in _LOST_RUN.finditer(seen) if spaced or GAP in hole[0]]
    if word.is_lost and holes:
        room = _room("".join(hole[0] for hole in holes), is_figure=True)
        yield (room,) if spaced and room.most is None else (LOST, room)
        return
    before = (_room(holes.pop(0)[0], is_figure=True),) if holes and holes[0].start() == 0 else ()
    after = (_room(holes.pop()[0]),) if holes and holes[-1].end() == len(seen) else ()
    if whole := read_figure(word, omicron_is_zero):
        yield (*before, whole, *after)
    if inner := [hole for hole in holes if _room(hole[0]).most != 0]:
        left, right = seen[: inner[0].start()] + BREAK, BREAK + seen[inner[0].end() :]
        first, last = _digits(left, omicron_is_zero), _digits(right, True)
        if first and len(inner) > 1:
            yield (*before, first, Room(None))
        elif first and last:
            most = _room(inner[0][0]).most
            yield (*before, first, Room(most and most - 1), last, *after)


def _room(hole: str, is_figure: bool = False) -> Room:
    """How many further figures a run of lost letters can hold, besides the one that it touches or is."""
    if GAP in hole:
        return Room(None)
    letters = sum(hole.count(mark) for mark in (ONE, ONE_APART, "."))
    return Room(letters if hole[0] == ONE_APART and not is_figure else letters - 1)


def checked_place(place: Digits) -> Digits:
    if not place.below(60):
        check_place(max(60, int(place.shown.partition("/")[0].replace("x", "0") or 0)), "Check the digits.")
    return place


def in_base_60(places: list[Digits]) -> Digits:
    """A whole number of several places, like 2,3 for 123. It is `LOST` if too much of it is."""
    if len(places) == 1:
        return places[0]
    choices = [checked_place(place).below(60) for place in places]
    if all(place.lost for place in places) or prod(map(len, choices)) > _MOST_LISTED:
        return LOST
    numbers = [sum(digit * 60**power for power, digit in enumerate(reversed(each))) for each in product(*choices)]
    return evolve(any_of(numbers), places=tuple(places))
