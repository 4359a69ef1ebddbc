"""A witness as it was understood: its lines, each with its readings and its place in the scribe's table."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from attrs import evolve, field, frozen

from dsl.diagnostics import Span
from interpreter.witnesses import asides
from interpreter.witnesses.asides import Aside
from interpreter.witnesses.readings import Reading

if TYPE_CHECKING:
    from interpreter.witnesses.files.witness import Witness
    from interpreter.witnesses.layout.blocks import Layout


class Spot(NamedTuple):
    """A cell of the file. An empty one may have no span of its own, and is then known by its line and its column."""

    span: Span
    column: int | None = None


@frozen
class TypedCell:
    """A cell as it was typed, with its brackets closed at its edges; and what in it is no evidence."""

    position: int
    text: str
    before: str = ""
    after: str = ""


@frozen
class Entry:
    """What one line has for one column. Only `reading` is evidence."""

    column: str
    text: str
    reading: Reading
    restoration: Reading | None
    doubtful: bool
    cells: Mapping[str, TypedCell] = field(factory=dict, eq=False)  # by part
    in_wedges: bool = False  # whether the scribe's numerals were wedges, and not letters

    def anchored(self, offset: int | None, of_restoration: int | None = None) -> Entry:
        """Restored years may have an offset where no preserved ones give one."""
        restoration = self.restoration and self.restoration.anchored(of_restoration if offset is None else offset)
        return evolve(self, reading=self.reading.anchored(offset), restoration=restoration)


@frozen
class Gap:
    """How many rows may be lost before a line, besides those that surely are."""

    sizes: tuple[int, ...]  # in order, from 0
    is_open: bool  # whether any number may be, so that `sizes` are only those that are tried


@frozen
class Line:
    number: int  # the file's own, where those are plain and increasing; otherwise counted from 1
    label: str
    offset: int  # rows after the first line, if no gap before it has any
    gap: Gap | None
    entries: tuple[Entry, ...]
    span: Span
    row: int = 0  # in the grid of the layout
    body: str = ""
    event: str = ""

    @property
    def evidence(self) -> list[Entry]:
        return [entry for entry in self.entries if not entry.reading.lost]

    def entry(self, column: str) -> Entry | None:
        return next((entry for entry in self.entries if entry.column == column), None)

    def anchored(self, offset: int | None) -> Line:
        return evolve(self, entries=tuple(entry.anchored(offset) for entry in self.entries))


@frozen(slots=False)
class Transcript:
    witness: Witness
    columns: list[str]
    lines: list[Line]
    layout: Layout
    asides: list[Aside]
    lost_above: tuple[int, ...] = (0,)  # how many rows may be lost above the first line, where the file says so

    @property
    def unmatched(self) -> list[str]:
        """The columns of the witness that the scheme lacks."""
        return self.layout.unmatched

    @property
    def figures(self) -> int:
        """The signs, months and numbers that are preserved, at least in part."""
        return figures_in(self.lines)

    @property
    def lost_evidence(self) -> str:
        """What was set aside and might have told, in a few words. Empty if nothing was."""
        return asides.summary(aside for aside in self.asides if aside.weighty)

    @cached_property
    def _labels(self) -> dict[int, str]:
        return {line.number: line.label for line in self.lines}

    def label(self, number: int) -> str:
        return self._labels.get(number, str(number))

    def spots(self, line: Line, entry: Entry) -> dict[str, Spot]:
        """Where each part of a reading stands in the file."""
        row = self.layout.grid.rows[line.row]
        cells = {part: (row[cell.position], cell.position) for part, cell in entry.cells.items()}
        return {part: Spot(cell.span, None if cell.text else position) for part, (cell, position) in cells.items()}

    def labels(self, numbers: Iterable[int]) -> list[str]:
        return [self.label(number) for number in numbers]

    @property
    def breaks(self) -> list[tuple[Line, Line]]:
        """The lines on either side of each gap."""
        return [(before, after) for before, after in pairwise(self.lines) if after.gap]

    def closed(self, sizes: Sequence[int]) -> Transcript:
        """With so many further rows in each gap, and no gap left."""
        lines, shift, remaining = [], 0, iter(sizes)
        for line in self.lines:
            shift += next(remaining) if line.gap else 0
            lines.append(evolve(line, offset=line.offset + shift, gap=None) if shift or line.gap else line)
        return evolve(self, lines=lines)

    def without_relative_years(self) -> Transcript:
        """Where a table's dates are known, years with no ruler have nothing to be counted from."""
        if not any(entry.reading.is_relative for line in self.lines for entry in line.entries):
            return self

        def undated(entry: Entry) -> Entry:
            return (
                evolve(entry, reading=entry.reading.in_any_year(), restoration=None)
                if entry.reading.is_relative
                else entry
            )

        return evolve(self, lines=[evolve(line, entries=tuple(map(undated, line.entries))) for line in self.lines])

    def with_aside(self, aside: Aside) -> Transcript:
        return evolve(self, asides=[*self.asides, aside])


def figures_in(lines: Iterable[Line]) -> int:
    return sum(entry.reading.figures for line in lines for entry in line.entries)


def pieces(lines: Iterable[Line]) -> list[list[Line]]:
    """The stretches with no gap in them."""
    found: list[list[Line]] = []
    for line in lines:
        if line.gap or not found:
            found.append([])
        found[-1].append(line)
    return found


def lost_lines(before: Line, after: Line) -> range:
    """The numbers that the file skips between two lines, if those are just the rows that are lost there."""
    is_known = not after.gap and after.number - before.number == after.offset - before.offset
    return range(before.number + 1, after.number if is_known else 0)


def with_lost_lines(lines: Sequence[Line], most: int | None = None) -> Iterator[tuple[int, Line, int]]:
    """Each line's number, and up to `most` lost ones after it; each with that line, and how far after it it is."""
    for before, after in pairwise([*lines, lines[-1]]):
        for number in (before.number, *lost_lines(before, after)[:most]):
            yield number, before, number - before.number
