"""What differs between two schemes: in their definitions, and in their rows."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from attrs import evolve, frozen

from dsl.diagnostics import InputError, listed
from dsl.numerals import Q
from interpreter.analyses.schemes.definitions import Change, changes
from interpreter.analyses.schemes.labels import are_one
from interpreter.evaluation.columns import Column
from interpreter.evaluation.runs import Request, Run, plan
from interpreter.evaluation.scheme import Scheme
from interpreter.quantities.approximate import settled
from interpreter.quantities.kinds import TEXT, TRUTH, Kind, difference
from interpreter.quantities.number import Number
from interpreter.quantities.style import Style

_TABLES_TRIED = 10

Sides = tuple[Number, Number, Number]  # left, right, and right less left; for texts, whether they differ


@frozen
class Gap:
    row: int  # counted from 1, among the rows compared
    column: str
    kind: Kind
    size: Number


@frozen
class Diff:
    left: Run
    right: Run
    names: tuple[str, str]
    changes: list[Change]
    columns: list[tuple[Column, Column]]
    notes: list[str]
    warnings: list[str]
    first: Gap | None = None
    greatest: tuple[Gap, ...] = ()  # one for each column that differs
    elsewhere: tuple[str, ...] = ()  # if no row differs, where the changes may show

    def rows(self) -> Iterator[list[Sides]]:
        for left, right in zip(self.left.rows(), self.right.rows(), strict=True):
            yield [(left[a.slot], right[b.slot], _gap(a.kind, left[a.slot], right[b.slot])) for a, b in self.columns]


def _gap(kind: Kind, left: Number, right: Number) -> Number:
    if kind == TEXT:
        return Q(left != right)
    return settled(right) - settled(left) if kind == TRUTH else difference(kind, left, right)


def diff(
    left: Scheme,
    right: Scheme,
    request: Request,
    columns: list[str] | None,
    names: tuple[str, str],
) -> Diff:
    """`names` are what to call the two."""
    result = _compared(left, right, request, columns, names, changes(left.document, right.document))
    return result if result.first or not result.changes else evolve(result, elsewhere=tuple(_elsewhere(result)))


def _elsewhere(result: Diff) -> Iterator[str]:
    """The other tables that are changed, in their own lines or through what they use."""
    left, right = result.left.scheme, result.right.scheme
    changed = {change.table for change in result.changes}
    compared = {result.left.table.name, result.right.table.name}
    others = [name for name in left.tables | right.tables if name not in compared]
    said = []
    for name in sorted(others, key=lambda name: name not in changed)[:_TABLES_TRIED]:
        if name not in left.tables or name not in right.tables:
            said.append(f"Only {result.names[name in right.tables]} has the table '{name}'.")
            continue
        first = None
        with suppress(InputError):
            first = _compared(left, right, Request(name), None, result.names, []).first
        if first or name in changed:
            how = f"differs from its row {first.row}" if first else "is changed"
            said.append(f"The table '{name}' {how}. To compare it, add --table {name}")
    yield from said or ["The definitions that differ may show in other rows or columns. Try more, with --rows or --to."]


def _compared(
    left: Scheme,
    right: Scheme,
    request: Request,
    wanted: list[str] | None,
    names: tuple[str, str],
    changed: list[Change],
) -> Diff:
    notes: list[str] = []
    left_run, right_run = _lined_up(left, right, request, names, notes)
    if left.body and right.body and left.body != right.body:
        notes.append(f"One scheme is for {left.body} and the other for {right.body}.")
    columns = _paired_columns(left_run, right_run, wanted, names, notes)
    warnings = [*left_run.notes, *_hour_warnings(left_run, right_run, names)]
    result = Diff(left_run, right_run, names, changed, columns, notes, warnings)
    first, greatest = None, dict[str, Gap]()
    for number, row in enumerate(result.rows(), 1):
        for (column, _), (_, _, size) in zip(columns, row, strict=True):
            if size != 0 and (column.name not in greatest or abs(size) > abs(greatest[column.name].size)):
                greatest[column.name] = Gap(number, column.name, column.kind, size)
                first = first or greatest[column.name]
    return evolve(result, first=first, greatest=tuple(greatest[c.name] for c, _ in columns if c.name in greatest))


def _lined_up(
    left: Scheme, right: Scheme, request: Request, names: tuple[str, str], notes: list[str]
) -> tuple[Run, Run]:
    name = request.table or left.table().name
    right_name = name if request.table or name in right.tables else None
    run = plan(left, request)
    other = plan(right, Request(right_name, request.starts if run.anew else (), calendar=request.calendar))
    key, other_key = run.table.key, other.table.key
    if key.kind.name != other_key.kind.name:
        raise InputError(
            f"These tables cannot be lined up: {names[0]} goes by '{key.name}', {key.kind}, and {names[1]} "
            f"by '{other_key.name}', {other_key.kind}. Choose like tables with --table."
        )
    if key.kind.name not in ("date", "number") or (
        key.kind.is_date and key.kind.calendar.floating != other_key.kind.calendar.floating
    ):
        notes.append("The keys cannot be matched, so the rows are paired by their numbers.")
        return _overlap(run, other, run.first, request)
    steps = run.lookup.step, other.lookup.step
    if steps[0] != steps[1] and (1 in steps if key.kind.is_date else None not in steps):
        if are_one([left, right]):
            notes.append(f"The step of '{key.name}' is changed, so the rows are paired by their numbers.")
            return _overlap(run, other, run.first, request)
        raise InputError(
            f"These tables cannot be lined up: '{key.name}' has a different step in each. "
            "Choose like tables with --table."
        )
    start = run.table.value(key, run.first)
    if not key.kind.matches(other_key.kind):
        start = other_key.kind.calendar.from_day_number(key.kind.calendar.to_day_number(start))
    partner = run.first if other.table.opening()[other_key.slot] == start and run.first == 0 else None
    run, other = _overlap(run, other, other.lookup.nearest(start) if partner is None else partner, request)
    if run.first != other.first:
        notes.append(
            f"The tables start apart. Row {run.first + 1} of {names[0]} is paired with the nearest "
            f"in {key.name}, row {other.first + 1} of {names[1]}."
        )
    return run, other


def _overlap(run: Run, other: Run, partner: int, request: Request) -> tuple[Run, Run]:
    """The rows that both have, given the row of `other` that stands beside the first of `run`."""
    skipped, length = 0, run.length
    if other.table.length is not None:
        skipped = max(0, -partner)
        if request.to is not None or request.starts or run.table.length is not None:
            length -= skipped
        length = min(length, other.table.length - partner - skipped)
    if length <= 0:
        raise InputError(f"These tables have no rows in common here. {other.lookup.extent()}")
    return evolve(run, first=run.first + skipped, length=length), evolve(other, first=partner + skipped, length=length)


def _paired_columns(
    left: Run, right: Run, wanted: list[str] | None, names: tuple[str, str], notes: list[str]
) -> list[tuple[Column, Column]]:
    if wanted is None:
        sides = [[column.name for column in run.table.printed] for run in (left, right)]
        wanted = [name for name in sides[0] if name in sides[1]]
        for scheme, side in zip(names, sides, strict=True):
            if only := [name for name in side if name not in wanted]:
                notes.append(f"Only {scheme} has {listed(only)}.")
    pairs = []
    for name in wanted:
        a, b = left.table.printed_column(name), right.table.printed_column(name)
        if a.kind.matches(b.kind):
            pairs.append((a, b))
        else:
            notes.append(f"'{name}' is not compared: it is {a.kind} on the left and {b.kind} on the right.")
    if not pairs:
        raise InputError(" ".join(["These tables have no column in common to compare.", *notes]))
    return pairs


def _hour_warnings(left: Run, right: Run, names: tuple[str, str]) -> list[str]:
    if not (left.is_daily and right.is_daily):
        return []
    hours = [run.scheme.hour for run in (left, right)]
    if hours[0] == hours[1] or are_one([left.scheme, right.scheme]):  # then the hour is what is being tried
        return []
    said = [
        f"{name} {'names no hour' if hour is None else f'stands for hour {Style().number(hour)} after noon'}"
        for name, hour in zip(names, hours, strict=True)
    ]
    mend = " --set hour=... gives both the same." if None not in hours else ""
    return [f"Warning: the hours differ: {said[0]}, and {said[1]}.{mend}"]
