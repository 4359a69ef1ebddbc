"""Lines that could be rows, but that their neighbours show may be headings."""

from __future__ import annotations

import re
from itertools import pairwise

from dsl.decoding import plain
from dsl.vocabulary import Vocabulary
from interpreter.witnesses.files.sheet import MERGED_ACROSS
from interpreter.witnesses.layout.blocks import Block
from interpreter.witnesses.layout.grid import Grid
from interpreter.witnesses.layout.interlines import NAME_ALONE, Interline
from interpreter.witnesses.layout.numbering import Item

_COLUMN_NUMBERS = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")


def mark_lone_lines(items: list[Item], grid: Grid, block: Block, vocabulary: Vocabulary) -> None:
    rows = [(item, _filled(item, grid, block)) for item in items if not item.between]
    parts = {at: part for positions in block.groups.values() for part, at in positions.items()}
    has_small_months = any(len(cells) > 1 and set(cells.values()) & set(_COLUMN_NUMBERS) for _, cells in rows)
    # Where the scribe writes the names beside figures, one that has a line's number to itself has lost its figures.
    in_rows = {at for _, cells in rows if len(cells) > 1 for at in cells}
    for (item, cells), (_, below) in pairwise(rows):
        if len(cells) != 1:
            continue
        ((at, text),) = cells.items()
        if text in _COLUMN_NUMBERS and not has_small_months and not item.label and len(block.read) > 1:
            item.between = Interline("heading", None, text)
        elif vocabulary.is_sign_or_month(re.sub(r"[\[\]()]", "", text)):
            if parts[at] in ("day", "degrees"):
                item.between = Interline(NAME_ALONE)
            elif parts[at] in ("month", "sign") and below and at not in below and not (item.label and at in in_rows):
                item.between = Interline(NAME_ALONE, range(2), may_be_row=True)


def _filled(item: Item, grid: Grid, block: Block) -> dict[int, str]:
    row = grid.rows[item.row]
    return {at: plain(row[at].text) for at in block.read if row[at].text not in ("", MERGED_ACROSS)}
