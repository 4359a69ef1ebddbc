"""What each line under the header is: a row of the table, a ruler's name, or something between the rows."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from attrs import evolve

from dsl import limits
from dsl.decoding import folded, plain
from dsl.diagnostics import InputError, Span
from dsl.numerals import greek_value
from dsl.vocabulary import Vocabulary
from interpreter.witnesses.asides import Aside
from interpreter.witnesses.files.sheet import MERGED_ACROSS
from interpreter.witnesses.layout.blocks import Block, Layout
from interpreter.witnesses.layout.grid import Cell
from interpreter.witnesses.layout.interlines import LOST_LINES, NAME_ALONE, Interline, interline
from interpreter.witnesses.layout.labels import read_label
from interpreter.witnesses.layout.lone_lines import mark_lone_lines
from interpreter.witnesses.layout.numbering import Item
from interpreter.witnesses.names_as_typed import DITTO, bodies_in, without_marks

_DELETED = re.compile(r"(?:\s*(?:⟦[^⟦⟧]*⟧|〚[^〚〛]*〛|\[\[[^\[\]]*\]\]))+\s*")
_EDITORS_WORDS = ("sic", "vac", "vacat", "about", "vestig", "traces", "lost")
_LEGIBLE = re.compile(r"(?i)\b(?!(?:lost|missing|broken|illegible|traces|vestig|x+)\b)[^\W_]")
_WHY = {
    "rule": "This is a rule, and no row.",
    "edge mark": "This marks a break, in which any number of rows may be lost.",
    "row of dots": "These dots may stand for any number of rows.",
    "dash": "This dash may be a paragraphos or a lost row. Both are allowed.",
    "deleted row": "This row is deleted. It may or may not count as a row.",
    "line of text": "This is taken for a heading or a remark, and is not read.",
    "blank line": "This line is blank. It may or may not count as a row.",
    "change of hand": "This marks a change of hand, and is no row.",
    NAME_ALONE: (
        "This name may be a heading, or all that is left of a row. It is not compared. If it is a heading, "
        "write it in each row; if a row, write x in another cell."
    ),
    "line of notes": "This line has nothing but a note. It may or may not be a lost row.",
}


def items_of(layout: Layout, block: Block, vocabulary: Vocabulary) -> list[Item]:
    """What is set aside is added to the layout."""
    items: list[Item] = []
    fragment = ""
    for index, row in enumerate(layout.grid.rows):
        item = _item(index, row, block, len(layout.blocks) > 1, vocabulary)
        if item is None:
            continue
        named = row[block.own["fragment"]].text if "fragment" in block.own and not item.between else ""
        if named not in ("", fragment, *DITTO):
            fragment = named
            is_bare = not re.search("[a-z]{2}[. ]|[a-z]{3}", named)  # 'ii', and not 'col. ii'
            title = f"{layout.grid.header[block.own['fragment']].text} {named}" if is_bare else named
            items.append(Item(item.span, index, between=Interline("heading", None, title)))
        items.append(item)
    if len(layout.blocks) > 1:  # a shorter column leaves empty cells beside a longer one
        while items and _is_empty(items[-1], layout, block):
            items.pop()
    _take_ends_as_rows(items)
    _take_counted_dots_as_rows(items)
    mark_lone_lines(items, layout.grid, block, vocabulary)
    layout.asides += _asides(items, "line" in block.own or "body" in block.own, len(layout.blocks) == 1)
    return items


def _is_empty(item: Item, layout: Layout, block: Block) -> bool:
    return not item.between and not any(layout.grid.rows[item.row][at].text for at in block.read)


def _take_ends_as_rows(items: list[Item]) -> None:
    """At either end of the table a dash or dots make no gap, so they may as well be the row that they could be."""
    rows = [at for at, item in enumerate(items) if not item.between] or [len(items)]
    for item in [*items[: rows[0]], *items[rows[-1] + 1 :]]:
        if item.between and item.between.may_be_row and item.between.what != "line of notes":
            item.between = None


def _take_counted_dots_as_rows(items: list[Item]) -> None:
    """Where the numbers of the lines leave room for just one row each, dots and dashes are those rows."""
    labelled = [(at, item.label) for at, item in enumerate(items) if item.label]
    for (first, before), (last, after) in pairwise(labelled):
        inner = items[first + 1 : last]
        are_rows = all(not item.between or item.between.what in ("row of dots", "dash") for item in inner)
        has_rows = any(not item.between for item in inner)
        if are_rows and has_rows and after.number - before.number == last - first:
            for item in inner:
                item.between = None


def _item(index: int, row: list[Cell], block: Block, is_shared: bool, vocabulary: Vocabulary) -> Item | None:
    at_label = block.own.get("line")
    positions = block.positions if is_shared else range(len(row))
    cells = {at: row[at] for at in positions if row[at].text not in ("", MERGED_ACROSS)}
    label_cell = (
        row[at_label] if at_label is not None and row[at_label].text not in ("", MERGED_ACROSS, *DITTO) else None
    )
    if not cells and not label_cell:
        return None
    spans = [cell.span for cell in cells.values()] or [row[0].span]
    span = Span(spans[0].source, min(each.start for each in spans), max(each.end for each in spans))
    for at in block.read:
        if len(row[at].text) > limits.VALUE_CHARACTERS:
            raise InputError(
                f"This reading is too long. The limit is {limits.VALUE_CHARACTERS} characters.", row[at].span
            )
    whole_line = interline([cell.text for cell in cells.values()], len(block.read))
    if whole_line:
        return Item(span, index, between=whole_line)
    label = read_label(label_cell.text) if label_cell else None
    if label and _ruler_in(label_cell.text if label_cell else "", vocabulary):
        label = None
    if label and at_label is not None:
        cells.pop(at_label, None)
    item = Item(span, index, label, " ".join(label_cell.text.split()).rstrip(".") if label_cell and label else "")
    item.between = _between(cells, block, label is not None, vocabulary)
    if label and label.last is not None:
        has_readings = not item.between and any(_LEGIBLE.search(row[at].text) for at in block.read)
        if has_readings or label.last < label.number:
            raise InputError("A range of lines can only stand for lost ones. Give each line its own number.", span)
        count = label.last - label.number + 1
        item.between = Interline(LOST_LINES, range(count, count + 1))
    if label_cell and not label and not item.between:
        raise InputError(
            f"'{label_cell.text}' is not the label of a line. Write it like 5, 2a or o 14.", label_cell.span
        )
    return item


def _between(cells: dict[int, Cell], block: Block, has_label: bool, vocabulary: Vocabulary) -> Interline | None:
    """`cells` are those with something in them, but for the line's label."""
    texts = [cell.text for cell in cells.values()]
    read = [cell.text for at, cell in cells.items() if at in block.read]
    if not texts:
        return None
    if (found := interline(texts, len(block.read))) and not (has_label and (found.may_be_row or found.what == "rule")):
        return found
    if len(texts) == 1 and _ruler_in(texts[0], vocabulary):
        return Interline("ruler")
    if read and _DELETED.fullmatch(" ".join(read)):
        return Interline("deleted row", range(2))
    (first, *_) = cells
    among_labels = first == block.own.get("line")
    may_be_heading = among_labels or first in block.read or first == min(block.positions)
    if may_be_heading and _is_prose(texts, among_labels, vocabulary):
        is_its_planet = first == block.own.get("body") and bodies_in(texts[0], vocabulary)
        return None if is_its_planet else Interline("line of text", range(2))
    if not read and not has_label and not cells.keys() & block.own.values():
        return Interline("line of notes", range(2), may_be_row=True)
    return None


def _ruler_in(text: str, vocabulary: Vocabulary) -> bool:
    return vocabulary.is_ruler(without_marks(plain(text)).replace(":", ""))


def _is_prose(texts: list[str], among_labels: bool, vocabulary: Vocabulary) -> bool:
    unknown = [_unknown_words(text, vocabulary) for text in texts]
    if unknown[0] and re.match(r"[^\W\d]{3,}:", texts[0]):  # Source: …
        return True
    if len(texts) > 1:  # such as the ancient headings of the columns
        has_names = any(vocabulary.is_sign_or_month(text) for text in texts)
        are_words = all(re.search(r"[^\W\dxX]{4}", text) and not _has_numerals(text) for text in texts)
        return are_words and any(unknown) and not has_names
    if among_labels:
        return re.search(r"[^\W\d]{3}", texts[0]) is not None
    begins_with_a_numeral = _has_numerals(texts[0].split()[0])
    return (len(unknown[0]) > 1 and not begins_with_a_numeral) or folded(texts[0]) in vocabulary.bodies


@lru_cache(maxsize=4096)
def _unknown_words(text: str, vocabulary: Vocabulary) -> list[str]:
    words = re.findall(r"[^\W\d]{3,}", re.sub(r"[\[\]()\u0300-\u036f]", "", plain(text)))
    words = [word for word in words if word.strip("xX") and word.lower() not in _EDITORS_WORDS]
    return [word for word in words if not vocabulary.begins_a_name(word) and not _has_numerals(word)]


def _has_numerals(text: str) -> bool:
    """A Greek word has an accent or a breathing, and a numeral has none."""
    bare = unicodedata.normalize("NFC", re.sub("[\u0323\u0304\u0305]", "", unicodedata.normalize("NFD", plain(text))))
    words = re.findall(r"\w+", re.sub(r"[\[\]]", "", bare))
    return any(word[0].isdigit() or (re.fullmatch("[α-ωϛϟϡ]+", word) and greek_value(word)) for word in words)


def _has_figures(item: Item) -> bool:
    return _has_numerals(item.span.text.strip().removeprefix(item.typed))


def _asides(items: list[Item], is_numbered: bool, stands_alone: bool) -> Iterator[Aside]:
    last_row = max((at for at, item in enumerate(items) if not item.between), default=0)
    for at, item in enumerate(items):
        if item.between and item.between.what in _WHY and (at or item.between.what != "rule"):
            what = item.between.what
            has_figures = what == "line of text" and (at < last_row or item.label) and _has_figures(item)
            yield Aside(what, _WHY[what], item.span, bool(has_figures) or what == NAME_ALONE)
        if at and at <= last_row and stands_alone and not is_numbered:
            passed = evolve(item.span, start=items[at - 1].span.end, end=item.span.start)
            if re.search(r"\n[ \t,;|]*\n", passed.text):
                why = "The empty row before this line is passed over. If it stands for a lost line, write x in it."
                yield Aside("empty row", why, item.span, weighty=True)
