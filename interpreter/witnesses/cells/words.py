"""From the marks of a row's cells to words, each of which knows what is preserved of it.

The cells are taken together, since a bracket may open in one and close in another. `ι[ε | Διδ]ύμοις` gives the word
ιε with its ε restored, and the word Διδύμοις with its first three letters restored.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple

from attrs import Factory, define, evolve, frozen

from dsl.diagnostics import InputError
from dsl.numerals import greek_letters, greek_value
from interpreter.witnesses.cells.marks import UNDERDOT, Mark, read_marks, written

# What stands in a word for letters that are not there.
ONE = "•"  # one illegible letter
ONE_APART = "◦"  # the same, where it is not clear whether a space comes before it
BREAK = "*"  # some letters of this word, or none
GAP = "∞"  # anything at all: letters, spaces and whole words
LOST_LETTERS = ONE + ONE_APART + BREAK + GAP

_NOTHING = re.compile(r"(?i)[-\s]*|lost|n/?a")
_FIGURE = re.compile(f"[0-9α-ωϛϟϡ{ONE}{ONE_APART}\u0300-\u036f]+")
_GREEK = re.compile(r"[\u0370-\u03ff\u0300-\u036f?]+")


class Letter(NamedTuple):
    text: str
    restored: bool = False
    typed: str = ""  # with the marks that go with it


@frozen(slots=False, cache_hash=True)
class Word:
    """`kind` is 'word', 'separator', 'fraction', 'year sign' or 'vacat'."""

    letters: tuple[Letter, ...]
    kind: str = "word"
    ticks: int = 0
    inserted: bool = False  # above the line
    abbreviated: bool = False
    stated: str = ""  # the value that a Leiden+ tag gives it

    @cached_property
    def seen(self) -> str:
        """What is preserved. A restored digit is an x, since the editor has judged the room for it."""
        lost = ("x" if letter.text in "0123456789xX" else BREAK for letter in self.letters)
        each = zip(self.letters, lost, strict=True)
        kept = "".join(blank if c.restored and c.text not in f"{LOST_LETTERS}.+/" else c.text for c, blank in each)
        return re.sub(r"\*+", BREAK, kept)

    @cached_property
    def full(self) -> str:
        """With the restored letters."""
        return "".join(letter.text for letter in self.letters)

    @cached_property
    def typed(self) -> str:
        runs = groupby(self.letters, lambda letter: letter.restored)
        texts = ((restored, "".join(letter.typed for letter in run)) for restored, run in runs)
        return unicodedata.normalize("NFC", "".join(f"[{text}]" if restored else text for restored, text in texts))

    @property
    def is_lost(self) -> bool:
        return not self.seen.strip(f"{LOST_LETTERS}xX.")

    @cached_property
    def has_restoration(self) -> bool:
        return any(letter.restored and letter.text not in f"{LOST_LETTERS}xX.+/" for letter in self.letters)

    def as_restored(self) -> Word:
        if not any(letter.restored for letter in self.letters):
            return self
        return evolve(self, letters=tuple(letter._replace(restored=False) for letter in self.letters))

    def part(self, start: int, end: int | None = None) -> Word:
        letters = self.letters[start:end]
        return self if len(letters) == len(self.letters) else evolve(self, letters=letters)

    def split(self, at: str) -> list[Word]:
        cuts = [-1, *(position for position, letter in enumerate(self.letters) if letter.text == at), len(self.letters)]
        return [self.part(cuts[i] + 1, cuts[i + 1]) for i in range(len(cuts) - 1)]


def word_of(text: str, kind: str = "word") -> Word:
    return Word(tuple(Letter(character, typed=character) for character in text), kind)


@frozen
class Dropped:
    """A part of a cell that is no evidence."""

    what: str
    text: str
    position: int  # how many words stand before it


@define
class CellWords:
    words: list[Word] = Factory(list)
    dropped: list[Dropped] = Factory(list)
    doubtful: bool = False
    about: bool = False  # marked with ~ or 'about'
    opens: str = ""  # the brackets that are open as the cell begins
    closes: str = ""  # and those that close them, if they are still open as it ends


def read_words(cells: Sequence[str], notation: str, is_name: Callable[[str], bool]) -> list[CellWords]:
    """`is_name` tells a whole sign or month, after which an illegible letter begins a new word."""
    kept = _read_words(tuple(cells), notation, is_name)
    return [CellWords([*c.words], [*c.dropped], c.doubtful, c.about, c.opens, c.closes) for c in kept]


@lru_cache(maxsize=1024)
def _read_words(cells: tuple[str, ...], notation: str, is_name: Callable[[str], bool]) -> list[CellWords]:
    """`identify` reads the same lines for several kinds of table. Each gets copies, to change as it likes."""
    rows = [[] if _NOTHING.fullmatch(cell) else list(read_marks(cell, notation)) for cell in cells]
    _pair_brackets(rows)
    builder = _Builder(notation, is_name)
    found = [builder.cell(marks) for marks in rows]
    if builder.deleted is not None:
        raise InputError("A deletion on this line is never closed. Add ⟧ where it ends.")
    return found


def _is_edge(mark: Mark | None) -> bool:
    return mark is None or mark.kind in ("space", "separator", "tag", "tag end") or mark.text == "."


def _pair_brackets(rows: list[list[Mark]]) -> None:
    """Give every square bracket a partner. One with none is a break, or reaches to the edge of its cell."""
    brackets = [(c, i) for c, row in enumerate(rows) for i, mark in enumerate(row) if mark.kind.startswith("lacuna")]
    opening = [rows[c][i].kind == "lacuna" for c, i in brackets]
    for position in reversed(range(len(brackets))):  # from the end, so that the others keep their places
        (c, i), opens = brackets[position], opening[position]
        neighbour = position + (1 if opens else -1)
        has_neighbour = 0 <= neighbour < len(brackets)
        if has_neighbour and opening[neighbour] != opens:
            continue
        row, inside = rows[c], i + 1 if opens else i - 1
        if _is_edge(row[inside] if 0 <= inside < len(row) else None):
            row[i] = Mark("gap", row[i].text)
            continue
        beyond = (mark for other in (rows[c + 1 :] if opens else rows[:c]) for mark in other)
        if not has_neighbour and any(not _is_edge(mark) and mark.text not in "xX" for mark in beyond):
            raise InputError(
                f"A '{row[i].text}' on this line has no partner, so it is not clear how much is restored. Add one."
            )
        others = [at for at, mark in enumerate(row) if mark.kind.startswith("lacuna")]
        if opens:
            row.insert(min((at for at in others if at > i), default=len(row)), Mark("lacuna end", ""))
        else:
            row.insert(max((at + 1 for at in others if at < i), default=0), Mark("lacuna", ""))


@define
class _Builder:
    """Each method named `_on_KIND` takes a mark of that kind."""

    notation: str
    is_name: Callable[[str], bool]
    restored: bool = False
    deleted: list[Mark] | None = None
    _inserted: bool = False
    _cell: CellWords = Factory(CellWords)
    _letters: list[Letter] = Factory(list)
    _word: Word = Word(())  # what is known of the word being built, but for its letters
    _before: str = ""  # marks that wait for their letter
    _in_lacuna: int = 0  # how many letters the open lacuna has in this cell
    _joins_lacuna: bool = False  # whether that lacuna opened in the middle of a word
    _is_apart: bool = False  # whether a space or a tag stands between the word and its next lost letter
    _has_degree_marks: bool = False

    def cell(self, marks: list[Mark]) -> CellWords:
        self._cell = CellWords(opens="⟦" * (self.deleted is not None) + "[" * self.restored)
        self._in_lacuna = 0
        self._has_degree_marks = any(mark.text in ("°", '"') for mark in marks)
        self._take(_without_final_strokes(marks))
        if self.restored and marks and not self._in_lacuna:
            self._add(GAP)
        self._end_word()
        if self._inserted:
            raise InputError("An insertion in this cell is never closed. Write it like \\ιε/.")
        if self.deleted:
            self._drop("deletion", f"⟦{written(self.deleted)}⟧")
            self.deleted = []
        self._cell.closes = "]" * self.restored + "⟧" * (self.deleted is not None)
        return self._cell

    def _take(self, marks: Sequence[Mark]) -> None:
        for position, mark in enumerate(marks):
            following = marks[position + 1] if position + 1 < len(marks) else None
            if self.deleted is not None and mark.kind != "deletion end":
                self.deleted.append(mark)
            elif mark.kind == "parenthesis" and position and marks[position - 1].kind == "corrected":
                self._as_on_the_tablet(mark)
            else:
                getattr(self, f"_on_{mark.kind.replace(' ', '_')}")(mark, following)

    def _add(self, text: str, typed: str = "") -> None:
        if self._is_apart and text == ONE:
            text = ONE_APART
        self._letters.append(Letter(text, self.restored, self._before + typed))
        self._is_apart = False
        is_inserted = self._inserted and (self._word.inserted or len(self._letters) == 1)
        if is_inserted != self._word.inserted:
            self._word = evolve(self._word, inserted=is_inserted)
        self._before = ""
        self._in_lacuna += self.restored

    def _flag(self, typed: str) -> None:
        if self._letters:
            self._letters[-1] = self._letters[-1]._replace(typed=self._letters[-1].typed + typed)
        else:
            self._before += typed

    def _end_word(self) -> None:
        if self._letters:
            self._cell.words.append(evolve(self._word, letters=tuple(self._letters)))
        self._letters, self._word, self._joins_lacuna, self._is_apart = [], Word(()), False, False

    def _alone(self, mark: Mark) -> None:
        self._end_word()
        text = mark.text.replace(UNDERDOT, "")
        self._cell.doubtful |= text != mark.text
        self._cell.words.append(Word((Letter(text, self.restored, mark.text),), mark.kind))

    def _drop(self, what: str, text: str) -> None:
        self._cell.dropped.append(Dropped(what, text, len(self._cell.words) + bool(self._letters)))

    def _on_letter(self, mark: Mark, following: Mark | None) -> None:
        if mark.text == "/" and self._inserted:
            self._inserted = False
        elif mark.text == "-" and (self.restored or not self._letters) and _is_dash_alone(following):
            self._add(GAP if self.restored else ONE, mark.text)
        elif _is_dot(mark) and self.notation != "cuneiform" and (self.restored or self._is_apart or not self._letters):
            self._add(ONE, " " * self._is_apart + mark.text)
        elif mark.text == "o" and self.notation == "cuneiform" and self.restored:  # room for a sign, perhaps blank
            self._add(GAP, mark.text)
        else:
            is_dotted = UNDERDOT in mark.text and mark.text[0] not in "sStT"  # ṣ and ṭ are letters
            self._cell.doubtful |= is_dotted
            self._add(mark.text.replace(UNDERDOT, "").replace("·", "."), mark.text)

    def _on_space(self, mark: Mark, following: Mark | None) -> None:
        """A dot after a space may be a lost letter of the word before, as in `κ .` and `. .`."""
        word = "".join(letter.text for letter in self._letters)
        may_go_on = mark.kind == "space" and self.notation != "cuneiform" and _FIGURE.fullmatch(word)
        if may_go_on and following and _is_dot(following) and not self.is_name(word):
            self._is_apart = True
            return
        if self.restored and self._joins_lacuna and not self._in_lacuna:
            self._add(GAP)
        self._end_word()

    def _on_tag(self, mark: Mark, following: Mark | None) -> None:
        """Lost letters that touch a tagged number may be a part of it, or figures of their own."""
        if self._letters and all(letter.text in LOST_LETTERS for letter in self._letters):
            self._add(GAP)
        else:
            self._on_space(mark, following)

    def _on_tag_end(self, mark: Mark, following: Mark | None) -> None:
        is_hole = following is not None and (following.kind in ("illegible", "gap", "lacuna") or following.text == ".")
        if is_hole and self._letters and not self._word.ticks:
            self._is_apart = True
        else:
            self._on_space(mark, following)

    def _on_separator(self, mark: Mark, following: Mark | None) -> None:
        self._on_space(mark, following)
        self._alone(mark)

    def _on_fraction(self, mark: Mark, _: Mark | None) -> None:
        self._alone(mark)
        self._in_lacuna += self.restored

    _on_year_sign = _on_vacat = _on_fraction

    def _on_star(self, mark: Mark, _: Mark | None) -> None:
        """It may point to a note, or stand for lost digits."""
        self._add(BREAK, mark.text)
        self._drop("asterisk", mark.text)

    def _on_tick(self, mark: Mark, following: Mark | None) -> None:
        words = self._cell.words
        if self._inserted:  # in print an insertion stands between ` and ´
            self._inserted = False
        elif self._letters:
            self._word = evolve(self._word, ticks=self._word.ticks + 1)
            if following and following.kind in ("letter", "lacuna") and self._has_degree_marks:  # 20°30'15"
                self._end_word()
            elif following and following.text.isdigit():
                raise InputError("A prime stands within this number. Write it like 20° 30′ 15″, or 20;30,15.")
        elif words:
            words[-1] = evolve(words[-1], ticks=words[-1].ticks + 1)
        else:
            self._drop("apostrophe", mark.text)  # which keeps Excel from taking a cell for a number

    def _on_about(self, _: Mark, __: Mark | None) -> None:
        if self._letters or any(word.full[:1].isdigit() and word.full[-1:].isdigit() for word in self._cell.words[-1:]):
            raise InputError("A mark for 'about' belongs in front of the whole reading.")
        self._cell.about = True

    def _on_doubt(self, mark: Mark, _: Mark | None) -> None:
        self._cell.doubtful = True
        self._flag(mark.text)

    def _on_query(self, mark: Mark, following: Mark | None) -> None:
        """After a letter it is a doubt. In the place of one, it may be a letter that was lost in saving."""
        words = self._cell.words
        before_letter = following is not None and following.kind == "letter" and following.text not in "./+"
        if before_letter or (not self._letters and (not words or words[-1].kind == "separator")):
            self._cell.doubtful = True
            self._add(ONE, mark.text)
        elif not self._letters:  # after a space: a doubt of the word before, or a word that is lost
            self._cell.doubtful = True
            self._add(GAP, mark.text)
        else:
            self._on_doubt(mark, following)

    def _on_corrected(self, mark: Mark, following: Mark | None) -> None:
        """In ATF `15!` is the editor's correction of what the tablet has, and so no evidence."""
        start = self._sign_start()
        if not (following and following.kind == "parenthesis"):
            self._drop("emendation", Word(tuple(self._letters[start:])).typed + mark.text)
            self._letters[start:] = [letter._replace(restored=True) for letter in self._letters[start:]]

    def _as_on_the_tablet(self, mark: Mark) -> None:
        """`15!(14)`: the tablet has 14."""
        start = self._sign_start()
        self._drop("variant", Word(tuple(self._letters[start:])).typed + "!")
        del self._letters[start:]
        self._take(mark.inner)

    def _sign_start(self) -> int:
        return max((at + 1 for at, letter in enumerate(self._letters) if letter.text in ".-+/"), default=0)

    def _on_ornament(self, mark: Mark, _: Mark | None) -> None:
        self._flag(mark.text)

    def _on_lacuna(self, _: Mark, __: Mark | None) -> None:
        self.restored, self._in_lacuna, self._joins_lacuna = True, 0, bool(self._letters)

    def _on_lacuna_end(self, _: Mark, following: Mark | None) -> None:
        joins_next = not self._letters and not _is_edge(following)
        if not self._in_lacuna or joins_next:
            self._add(BREAK if self._in_lacuna else GAP)
        self.restored = False

    def _on_deletion(self, _: Mark, __: Mark | None) -> None:
        self.deleted = []

    def _on_deletion_end(self, mark: Mark, _: Mark | None) -> None:
        if self.deleted is None:
            raise InputError(f"This '{mark.text}' closes no deletion. Add ⟦ where it begins, or remove it.")
        self._drop("deletion", f"⟦{written(self.deleted)}⟧")
        self.deleted = None

    def _on_insertion(self, _: Mark, __: Mark | None) -> None:
        self._inserted = True

    def _on_insertion_end(self, mark: Mark, _: Mark | None) -> None:
        if not self._inserted:
            raise InputError(f"This '{mark.text}' closes no insertion. Write one like \\ιε/.")
        self._inserted = False

    def _on_illegible(self, mark: Mark, _: Mark | None) -> None:
        if self.is_name("".join(letter.text for letter in self._letters)) and mark.text[0].isspace():
            self._end_word()
        self._add(ONE_APART if mark.text[0].isspace() and self._letters else ONE, f" {UNDERDOT}")

    def _on_gap(self, mark: Mark, _: Mark | None) -> None:
        self._add(GAP, mark.text)

    def _on_raised(self, mark: Mark, _: Mark | None) -> None:
        if mark.text.strip("^{}|") in ("s", "ˢ"):  # 2ˢ is two signs
            self._add("s", mark.text)
        else:
            self._drop("raised number", mark.text)

    def _on_aside(self, mark: Mark, _: Mark | None) -> None:
        self._drop(mark.what, mark.text)

    def _on_value(self, mark: Mark, _: Mark | None) -> None:
        words = self._cell.words
        if self._letters:
            self._word = evolve(self._word, stated=mark.text)
        elif words and (words[-1].ticks or words[-1].kind == "fraction"):
            words[-1] = evolve(words[-1], stated=mark.text)
        elif mark.text:
            raise InputError("This number has a value and no letters. Write the value alone, in digits.")

    def _on_abbreviation(self, _: Mark, __: Mark | None) -> None:
        if self._letters:
            self._word = evolve(self._word, abbreviated=True)
        else:
            self._add(GAP)

    def _on_parenthesis(self, mark: Mark, _: Mark | None) -> None:
        """A Greek word in round brackets expands a symbol, which is evidence. Anything else is the editor's own."""
        text = "".join(inner.text for inner in mark.inner).strip()
        is_word = _GREEK.fullmatch(text) and greek_value(greek_letters(text.strip("?"))) is None
        is_ending = text.isalpha() and text.strip("xX") and greek_value(greek_letters(text)) is None
        if is_word or (self._letters and is_ending):
            self._word = evolve(self._word, abbreviated=True)
            if not self._letters:
                self._take(mark.inner)
                return
        was_restored, self.restored = self.restored, True
        self._take(list(_perhaps_absent(mark.inner)))
        self.restored = was_restored


def _is_dot(mark: Mark) -> bool:
    return mark.kind == "letter" and mark.text in (".", "·")


def _without_final_strokes(marks: list[Mark]) -> list[Mark]:
    """`ιε/` and `ιε//` have the strokes that mark a numeral, as an overline does."""
    if any(mark.kind == "insertion" for mark in marks):
        return marks
    kept = list(marks)
    for at in reversed(range(1, len(kept))):
        is_last = at + 1 == len(kept) or kept[at + 1].kind in ("space", "ornament")
        if kept[at].text == "/" and is_last and (kept[at - 1].text == "/" or _GREEK.fullmatch(kept[at - 1].text)):
            kept[at] = Mark("ornament", "/")
    return kept


def _is_dash_alone(following: Mark | None) -> bool:
    return following is None or following.kind in ("separator", "lacuna end")


def _perhaps_absent(marks: tuple[Mark, ...]) -> Iterator[Mark]:
    """`(x)` is a sign that may or may not have been there."""
    for mark in marks:
        if mark.kind.startswith(("lacuna", "deletion")):
            raise InputError("Square brackets cannot stand inside round ones here. Put them outside.")
        yield Mark("gap", mark.text) if mark.text in ("x", "X") else mark
