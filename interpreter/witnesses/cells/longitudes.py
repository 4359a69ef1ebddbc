"""Read a longitude from its words."""

from __future__ import annotations

import re

from dsl.diagnostics import InputError
from dsl.vocabulary import Vocabulary
from interpreter.quantities.kinds import CIRCLE, SIGN
from interpreter.witnesses.cells.figures import read_figure
from interpreter.witnesses.cells.fractions import is_surely_fraction
from interpreter.witnesses.cells.names import Names
from interpreter.witnesses.cells.numbers import Numeral, read_figure_safely
from interpreter.witnesses.cells.words import GAP, ONE, ONE_APART, Word, word_of
from interpreter.witnesses.units import Degrees, Name

_COUNT_OF_SIGNS = re.compile(r"[0-9x*]{1,2}s")


def split_longitude(
    words: list[Word], signs: Names, vocabulary: Vocabulary, numbered: bool
) -> tuple[Word | None, list[Word]]:
    """A cell like `Gem 20;30` as its sign, if it has one, and its degrees. The signs may be `numbered`."""
    words = _with_sign_apart(words, signs)
    named = [at for at, word in enumerate(words) if is_name(word, vocabulary)]
    if named:
        at = named[0]
        parts_the_number = 0 < at < len(words) - 1 and not all(is_unit_or_lost(w, vocabulary) for w in words[:at])
        if len(named) > 1 or parts_the_number:
            raise InputError(f"'{words[named[-1]].typed}' is out of place. Write a longitude like Gem 20;30.")
        return words[at], words[at + 1 :] or words[:at]
    if len(words) < 2 or any(word.kind != "word" for word in words[:2]):
        return None, words
    if signs.cuneiform and not words[0].is_lost:  # tablets do not number the signs
        return None, words
    if words[0].is_lost or numbered or any(word.full in ";°:" for word in words[2:]):
        return words[0], [*what_it_may_hide(words[0]), *words[1:]]
    if re.fullmatch(r"(?:[1-9]|1[0-2]) [0-3]?[0-9]", text := " ".join(word.full for word in words)):
        raise InputError(
            f"'{text}' could be a sign's number with degrees, or degrees with minutes. Write a semicolon before "
            "minutes, or put '# signs: from Aries' above the table."
        )
    return None, words


def is_name(word: Word, vocabulary: Vocabulary) -> bool:
    """Whether it is something else than a figure, a separator, or a word like 'degrees'."""
    is_figure = read_figure_safely(word) is not None or is_surely_fraction(word)
    if word.kind != "word" or (vocabulary.word_meaning(word.full.rstrip(".")) and not is_figure):
        return False
    begins_as_a_name = word.full[0].isupper() and word.full[0] != "X" and GAP in word.full
    if _COUNT_OF_SIGNS.fullmatch(word.seen) or begins_as_a_name:
        return True
    if is_figure or word.full[0].isdigit() or word.full in ("n", "N"):
        return False
    return not _begins_with_a_lost_place(word) and not _begins_with_a_figure(word)


def _begins_with_a_lost_place(word: Word) -> bool:
    """As `[x].30.15` does."""
    first = word.split(".")[0] if word.letters[0].text != "." else word
    has_letters = re.search(r"[^\W\dxXn]", word.full)
    return first.is_lost and not first.has_restoration and not has_letters


def _begins_with_a_figure(word: Word) -> bool:
    """As `ιε ̣θ` does, which is two figures with a letter lost between them."""
    holes = [at for at, letter in enumerate(word.letters) if letter.text in (ONE, ONE_APART, GAP)]
    sides = (word.part(0, holes[0]), word.part(holes[-1] + 1)) if holes else ()
    return bool(sides) and all(read_figure_safely(side) for side in sides if side.letters)


def is_unit_or_lost(word: Word, vocabulary: Vocabulary) -> bool:
    return word.is_lost or vocabulary.word_meaning(word.full) is not None


def what_it_may_hide(name: Word) -> list[Word]:
    """A hole where a name stood may have taken the first figures too."""
    several = sum(name.seen.count(mark) for mark in (ONE, ONE_APART)) > 1
    return [word_of(GAP)] if name.seen.endswith(GAP) or (name.is_lost and several) else []


def _with_sign_apart(words: list[Word], signs: Names) -> list[Word]:
    """`Gem20`, `♊20` and `2s20` are two words."""
    if not words or signs.knows(words[0].full) or signs.cuneiform:
        return words
    letters = "".join(letter.text[0] for letter in words[0].letters)
    joined = re.match(r"(?:[♈-♓]|[A-Za-wyz.]*[A-Za-wyz.]{2}|[0-9]{1,2}s)(?=[0-9α-ω](?<![a-z]))", letters)
    return [words[0].part(0, joined.end()), words[0].part(joined.end()), *words[1:]] if joined else words


def read_sign(word: Word | None, signs: Names) -> Name:
    """In `2s 20;30` two whole signs have passed, so the third is meant."""
    if word is None or not _COUNT_OF_SIGNS.fullmatch(word.seen):
        return signs.read(word)
    count = read_figure(word.part(0, -1))
    passed = count.below(len(signs.numbered) + 1) if count else ()
    if not count or not passed:
        raise InputError(f"'{word.typed}' is more signs than the zodiac has. Check the reading.")
    allowed = frozenset(number % len(signs.numbered) for number in passed)
    return Name() if count.lost else Name(allowed, count.whole, typed=word.typed)


def in_degrees(sign: Name | None, numeral: Numeral, restored_as: int | None) -> Degrees:
    most = CIRCLE if sign is None else SIGN
    if not numeral.whole.below(most + 1):
        where = "The zodiac" if sign is None else "A sign"
        raise InputError(f"{where} has {most} degrees, so there is no degree {numeral.whole.shown}. Check the reading.")
    return Degrees(sign, numeral.whole, may_spill(numeral, restored_as == SIGN))


def may_spill(numeral: Numeral, is_restored_so: bool) -> bool:
    """A sign or month alone means just that. With places after the lost number, or so restored, it may be Cap 30."""
    return is_restored_so or numeral.is_cut or any(not place.lost for place in numeral.places)
