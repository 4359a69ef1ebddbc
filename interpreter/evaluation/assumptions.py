"""Which values of a table rest on something that its source does not give.

A scheme says so in a text column named `assumed`, which names them row by row: "G K". What is computed from one of
those in the same row is assumed too.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from dsl import nodes
from interpreter.evaluation.columns import Column
from interpreter.evaluation.table import Table
from interpreter.quantities.kinds import TEXT
from interpreter.quantities.texts import as_text


def marker_of(table: Table) -> Column | None:
    return next((column for column in table.written if column.name == "assumed" and column.kind == TEXT), None)


def assumed_cells(table: Table, rows: Iterable[tuple[int, int]]) -> frozenset[tuple[int, str]]:
    """The lines and columns, if each line may meet the row beside it."""
    marker = marker_of(table)
    said = [(line, as_text(table.row(n)[marker.slot])) for line, n in rows] if marker else []
    return frozenset((line, name) for line, text in said for name in named_by(table, text))


def ever_assumed(table: Table) -> frozenset[str]:
    """In one row or another. All the columns, if the marker's own line does not show which."""
    marker = marker_of(table)
    if marker is None:
        return frozenset()
    texts = (text for expression in nodes.expressions(marker.node) for text in _texts(expression))
    return named_by(table, " ".join(texts)) or frozenset(column.name for column in table.written)


@lru_cache(maxsize=256)
def named_by(table: Table, text: str) -> frozenset[str]:
    words = re.findall(r"\w+'*", text.replace("′", "'"))
    slots = {column.slot for column in table.written if column.name in words}
    return frozenset(column.name for column in table.written if slots & table.sources([column.slot]))


def _texts(expression: nodes.Expr) -> Iterator[str]:
    if expression.form == "text":
        yield expression.word
    for part in expression.parts:
        yield from _texts(part)
