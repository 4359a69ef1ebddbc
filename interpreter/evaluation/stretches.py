"""Many rows of a table at once, by running its own formulas on a `Stretch`.

That needs every carried column to have a constant step, as the date of a daily table has. It gives the same values as
`Table.rows`, several times as fast.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from dsl.diagnostics import InputError
from interpreter.evaluation.code import Row
from interpreter.evaluation.table import Table
from interpreter.quantities.batch import NotInBatches
from interpreter.quantities.number import Number
from interpreter.quantities.stretch import Stretch

_MOST_ROWS, _FEWEST_ROWS, _MOST_CELLS = 4096, 200, 200_000
_ROWS_AT_ONCE = 100  # that are computed one by one before any is handed on


def columns_of(table: Table, slots: Sequence[int], first: int, count: int) -> Iterator[list[Iterable[Number]]]:
    """For each next group of rows, the values in these slots."""
    end = first + count if table.length is None else min(first + count, table.length)
    most = min(_MOST_ROWS, _MOST_CELLS // len(table.columns))
    while (size := min(most, end - first)) >= _FEWEST_ROWS and (row := _at_once(table, range(first, first + size))):
        yield [cell if isinstance(cell := row[slot], Stretch) else [cell] * size for slot in slots]
        first += size
    rows = table.rows(first, end - first)
    while group := list(islice(rows, _ROWS_AT_ONCE)):
        yield [[row[slot] for row in group] for slot in slots]


def _at_once(table: Table, rows: range) -> Row | None:
    """None if it cannot be done. A fault is then met again, in its own row, by going on from row to row."""
    if table.node.slips or any(column.recalled or column.adding for column in table.columns):
        return None
    row, numbers = [column.start for column in table.columns], Stretch(list(rows), 1)
    table.work.renew()
    with suppress(NotInBatches, InputError):
        for column in (column for column in table.columns if not column.formula):
            if column.step is None or column.step.slots:
                raise NotInBatches
            row[column.slot] = column.reduced(numbers * column.step.value + column.start)
        for column in table.formulas:
            assert column.formula
            row[column.slot] = column.formula.run(row)
        return row
    table.work.renew()
    return None
