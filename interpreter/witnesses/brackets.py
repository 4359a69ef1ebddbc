"""The editor's marks: brackets for what is restored, dots and queries for what is doubtful."""

from __future__ import annotations

import re
import unicodedata

from attrs import frozen

from dsl.decoding import plain
from dsl.diagnostics import InputError

_BRACKETS = str.maketrans("⟨〈<⟩〉>", "[[[]]]")
_DOUBT = re.compile(r"\(\s*\?\s*\)|[?\u0323⌈⌉⌜⌝⸢⸣˹˺]")
_NOT_MEANT = re.compile(r"\{[^{}]*\}|⟦[^⟦⟧]*⟧|\(sic!?\)|\bsic\b")
_NOTHING = re.compile(r"(?i)[-\s.…]*|vac(?:at|\.)?|lost|n/?a")
_BREAK = "\0"  # stands for [] while the other brackets are paired


@frozen
class Marked:
    """A cell with its marks read. Each word or number in `text` has its own pairs of brackets."""

    text: str
    doubtful: bool = False

    @property
    def has_restoration(self) -> bool:
        return re.search(r"\[[^\]]*[^\]xX\s.,;:…-]", self.text) is not None


def read_marks(cells: list[str]) -> list[Marked]:
    """The cells of one line. As in an edition, a bracket may open in one cell and close in another."""
    decomposed = [unicodedata.normalize("NFD", plain(cell.replace("\n", " "))).translate(_BRACKETS) for cell in cells]
    texts = [_DOUBT.sub("", _NOT_MEANT.sub("", cell)).replace("…", "...").strip() for cell in decomposed]
    texts = [re.sub(r"\(([0-9;,]+)\)", r"[\1]", "" if _NOTHING.fullmatch(text) else text) for text in texts]
    line = _with_partners("\n".join(texts))
    line = re.sub(r"\[([^\]]*)\]", lambda pair: _word_by_word(pair[1]), line).replace(_BREAK, "[]")
    return [Marked(text, bool(_DOUBT.search(cell))) for text, cell in zip(line.split("\n"), decomposed, strict=True)]


def _word_by_word(inside: str) -> str:
    if inside.strip():
        return re.sub(r"[^\s;,:°'\"]+", r"[\g<0>]", inside)
    return re.sub(r"[^\n]*", _BREAK, inside).replace(2 * _BREAK, _BREAK)


def _with_partners(line: str) -> str:
    """`line` has a cell on each line. A bracket with no partner is a break, or reaches to the end of its cell."""
    marks = list(re.finditer(r"[\[\]]", line))
    for position, mark in reversed(list(enumerate(marks))):  # from the end, so that the others keep their places
        neighbour = position + (1 if mark[0] == "[" else -1)
        other = marks[neighbour] if 0 <= neighbour < len(marks) else None
        if other and other[0] != mark[0]:
            continue
        at = mark.start()
        if mark[0] == "[":
            inside, _, beyond = re.split(r"[\[\]]", line[at + 1 :])[0].partition("\n")
            is_break = not inside or inside[0] in " ;,"
            mended = line[:at] + (_BREAK + inside if is_break else f"[{inside}]") + line[at + 1 + len(inside) :]
        else:
            beyond, _, inside = line[other.end() if other else 0 : at].rpartition("\n")
            is_break = not inside or inside[-1] in " ;,"
            mended = line[: at - len(inside)] + (inside + _BREAK if is_break else f"[{inside}]") + line[at + 1 :]
        if not is_break and not other and beyond.strip("\nxX;, "):
            raise InputError(
                f"A '{mark[0]}' on this line has no partner, so it is not clear how much is restored. Add one."
            )
        line = mended
    return line


def preserved(word: str) -> str:
    """A name with * for what is in brackets."""
    return re.sub(r"(?:\[[^\]]*\])+", "*", word)


def restored(text: str) -> str:
    """The text as the editor restores it. Brackets that hold only dots, or nothing, stay."""
    return re.sub(r"\[([^\]]*[^\].-][^\]]*)\]", r"\1", text)


def with_doubt(edition: str, read: str) -> str:
    """`edition` with the doubt that is marked in the cell `read`, beside the same digits if they can be found."""
    doubted = re.search(r"(\w+)\s*\(?\?|(\d+)\u0323", unicodedata.normalize("NFD", read))
    if doubted is None:
        return f"{edition} (?)"
    seen = re.sub(r"\[[^\]]*\]", lambda restoration: "_" * len(restoration[0]), edition)
    same = list(re.finditer(rf"(?<!\w){doubted[1] or doubted[2]}" + r"(?!\w)" * bool(doubted[1]), seen))
    if len(same) == 1:
        return edition[: same[0].end()] + ("?" if doubted[1] else "\u0323") + edition[same[0].end() :]
    return edition + ("?" if read.endswith("?") else " (?)")
