"""What is known of each bundled table without compiling it: its columns, their steps and their sizes.

`identify` tries every scheme, and most are far from any one witness. schemes/outlines.json lets it pass over those
unread, and spares it sampling the others. The file is made from the schemes, and is ignored if they have changed since.
"""

from __future__ import annotations

import json
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from dsl import limits
from dsl.bundled import BUNDLED
from dsl.numerals import Q
from interpreter.evaluation.bundled import ancient_schemes, is_bundled, is_modern_theory, unread
from interpreter.evaluation.columns import Column
from interpreter.evaluation.runs import Request, Run, plan
from interpreter.evaluation.scheme import Scheme
from interpreter.inference.evidence.ticks import TICKS, ticks
from interpreter.inference.placing.screening import sampled_steps
from interpreter.quantities.approximate import settled
from interpreter.quantities.kinds import LONGITUDE, NUMBER
from interpreter.witnesses.transcription import kinds_of

FILE = BUNDLED / "outlines.json"
_ROWS_SAMPLED = 20
_DAYS_SAMPLED = 300_000


class ColumnOutline(NamedTuple):
    kind: str
    is_total: bool  # a number that adds up, which may be written with signs
    steps: tuple[int, int] | None  # None if they were not sampled
    sizes: tuple[int, int] | None  # these too are in ticks


class TableOutline(NamedTuple):
    has_free_start: bool
    is_daily: bool
    names: list[str]  # that a witness can give, but for a key that only counts
    columns: dict[str, ColumnOutline]  # those of them that are printed


class Outline(NamedTuple):
    title: str
    body: str
    tables: dict[str, TableOutline]


@cache
def outlines() -> dict[str, Outline]:
    """By the scheme's name. None at all, if the file is not of these schemes."""
    with suppress(OSError, ValueError):
        checksum, schemes = json.loads(FILE.read_bytes())
        if checksum == _checksum():
            return {name: _read(*fields) for name, fields in schemes.items()}
    return {}


def _read(title: str, body: str, tables: dict[str, TableOutline]) -> Outline:
    """JSON has lists for all of these."""
    read = {}
    for name, (has_free_start, is_daily, names, columns) in tables.items():
        own = {column: ColumnOutline(*fields) for column, fields in columns.items()}
        read[name] = TableOutline(has_free_start, is_daily, names, own)
    return Outline(title, body, read)


def _checksum() -> int:
    texts = (path.read_bytes().replace(b"\r", b"") for path in sorted(BUNDLED.glob("*.scheme"), key=str))
    return zlib.crc32(b"".join(texts))


def schemes_where(matters: Callable[[Outline], bool]) -> list[Scheme]:
    """All that a witness could be a copy of. Only those that matter are read, and the others have no tables."""
    known = outlines()
    read = ancient_schemes([name for name, outline in known.items() if matters(outline)] if known else None)
    by_name = {scheme.name: scheme for scheme in read}
    return [by_name.get(name) or unread(name, each.title, each.body) for name, each in known.items()] or read


def steps_of_column(run: Run, column: Column) -> tuple[int, int] | None:
    """The least and the greatest, in a table that is not daily."""
    known = _known(run, column)
    return known.steps if known and known.steps else _steps(run, column)


def sizes_of_column(run: Run, column: Column) -> tuple[Q, Q]:
    known = _known(run, column)
    return (Q(known.sizes[0], TICKS), Q(known.sizes[1], TICKS)) if known and known.sizes else _sizes(run, column)


def _known(run: Run, column: Column) -> ColumnOutline | None:
    outline = outlines().get(run.scheme.name) if is_bundled(run.scheme) and not run.anew else None
    return outline.tables[run.table.name].columns.get(column.name) if outline else None


def _steps(run: Run, column: Column) -> tuple[int, int] | None:
    rows = _DAYS_SAMPLED if run.is_daily and is_bundled(run.scheme) else limits.TEMPLATE_ROWS
    return sampled_steps(run, column, range(run.table.length or rows))


def _sizes(run: Run, column: Column) -> tuple[Q, Q]:
    rows = range(run.table.length or limits.TEMPLATE_ROWS)
    sample = [settled(run.table.value(column, n)) for n in rows[:: 1 + len(rows) // _ROWS_SAMPLED]]
    return min(sample), max(sample)


def written() -> str:
    """The file as it should be, with a line for each scheme."""
    lines = [f"{json.dumps(scheme.name)}: {json.dumps(_outline(scheme))}" for scheme in ancient_schemes()]
    return f"[{_checksum()}, {{\n" + ",\n".join(lines) + "\n}]\n"


def _outline(scheme: Scheme) -> Outline:
    runs = (plan(scheme, Request(name, rows=1)) for name in scheme.tables)
    return Outline(scheme.title, scheme.body, {run.table.name: _table(run) for run in runs})


def _table(run: Run) -> TableOutline:
    table = run.table
    counting = table.key if run.is_daily else table.argument
    carried = [column for column in table.written if column.has_start and column is not counting]
    printed = [column for column in table.printed if column is not counting and column.kind.is_quantity]
    return TableOutline(
        bool(carried) and not run.is_daily and not any(column.given for column in table.columns),
        run.is_daily,
        [name for name in kinds_of(table) if table.column(name) is not counting],
        {column.name: _column(run, column) for column in printed},
    )


def _column(run: Run, column: Column) -> ColumnOutline:
    is_total = column.kind == NUMBER and column.step is not None
    if is_modern_theory(run.scheme) or (run.is_daily and column.kind != LONGITUDE):
        return ColumnOutline(column.kind.name, is_total, None, None)
    if column.kind.is_date:
        return ColumnOutline(column.kind.name, is_total, _steps(run, column), None)
    least, most = _sizes(run, column)
    return ColumnOutline(column.kind.name, is_total, _steps(run, column), (ticks(least), ticks(most)))
