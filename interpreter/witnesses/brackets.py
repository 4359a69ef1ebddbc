"""The editor's marks: brackets for what is restored, dots and queries for what is doubtful."""

from __future__ import annotations

import re
import unicodedata

from attrs import frozen

from dsl.decoding import plain

_BRACKETS = str.maketrans("⟨〈<［⟩〉>］", "[[[[]]]]")
_DOUBT = re.compile(r"\(\s*\?\s*\)|[?\u0323⌈⌉⌜⌝⸢⸣˹˺]")
_NOTHING = re.compile(r"(?i)[-\s.…]*|vac(?:at|\.)?|lost|n/?a")


@frozen
class Marked:
    """A cell with its marks read. Each word or number in `text` has its own pairs of brackets."""

    text: str
    doubtful: bool = False

    @property
    def has_restoration(self) -> bool:
        return re.search(r"\[[^\]]*[^\]xX\s.,;:…-]", self.text) is not None


def read_marks(cells: list[str]) -> list[Marked]:
    """The cells of one line. As in an edition, a bracket may open in one cell and close in another, or never."""
    decomposed = [unicodedata.normalize("NFD", plain(cell)).translate(_BRACKETS) for cell in cells]
    texts = [_DOUBT.sub("", cell).replace("…", "...").strip() for cell in decomposed]
    marks = [re.findall(r"[\[\]]", text) for text in texts]
    marked = []
    for position, text in enumerate(texts):
        before = next((found[-1] for found in reversed(marks[:position]) if found), None)
        after = next((found[0] for found in marks[position:] if found), None)
        # A lone ']' restores all back to the last mark; a lone '[' all up to the next.
        inside = after == "]" or (before == "[" and after is None)
        text = "" if _NOTHING.fullmatch(text) else _paired(text, inside)
        marked.append(Marked(text, _DOUBT.search(decomposed[position]) is not None))
    return marked


def _paired(text: str, inside: bool) -> str:
    pieces = re.split(r"([\[\]])", text)
    out = []
    for position in range(0, len(pieces), 2):
        before = pieces[position - 1] if position else None
        after = pieces[position + 1] if position + 1 < len(pieces) else None
        piece = pieces[position]
        if before == "[" or after == "]" or (before is None and after is None and inside):
            piece = re.sub(r"[^\s;,:°'\"]+", r"[\g<0>]", piece) if piece.strip() else "[]"
        out.append(piece)
    return "".join(out)


def preserved(word: str) -> str:
    """A name with * for what is in brackets."""
    return re.sub(r"(?:\[[^\]]*\])+", "*", word)


def restored(text: str) -> str:
    """The text as the editor restores it. Brackets that hold only dots, or nothing, stay."""
    return re.sub(r"\[([^\]]*[^\].-][^\]]*)\]", r"\1", text)
