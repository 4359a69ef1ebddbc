"""A witness as it was understood: its lines, each with its readings and its place in the scribe's table."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from attrs import evolve, field, frozen

from dsl.diagnostics import Span
from dsl.numerals import Q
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

    sizes: tuple[int, ...]  # in order; below 0 where two fragments may overlap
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

    def only(self, columns: Collection[str]) -> Line:
        return evolve(self, entries=tuple(entry for entry in self.entries if entry.column in columns))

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
    own_names: Mapping[str, str] = field(factory=dict)  # what the witness calls a column, if not what the table does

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

    def with_leeways(self, leeways: Mapping[str, Q], finest: Mapping[str, int]) -> Transcript:
        """With the readings of these columns allowed to be so far out, unless they have more places than `finest`."""
        if not any(leeways.values()):
            return self

        def widened(entry: Entry) -> Entry:
            places = max(len(each.places) for each in entry.reading.each)
            leeway = leeways.get(entry.column, Q(0)) if places <= finest.get(entry.column, places) else Q(0)
            restoration = entry.restoration and entry.restoration.within(leeway)
            return evolve(entry, reading=entry.reading.within(leeway), restoration=restoration)

        return evolve(self, lines=[evolve(line, entries=tuple(map(widened, line.entries))) for line in self.lines])

    def own_name(self, column: str) -> str:
        return self.own_names.get(column, column)

    def renamed(self, names: Mapping[str, str]) -> Transcript:
        """`names` has a table's name for each column."""
        changed = {own: name for own, name in names.items() if own != name and own in self.columns}
        if not changed:
            return self

        def entries(line: Line) -> tuple[Entry, ...]:
            return tuple(evolve(entry, column=changed.get(entry.column, entry.column)) for entry in line.entries)

        return evolve(
            self,
            columns=[changed.get(own, own) for own in self.columns],
            lines=[evolve(line, entries=entries(line)) for line in self.lines],
            own_names={name: own for own, name in changed.items()},
        )

    def only(self, columns: Collection[str], why: str, weighty: bool = True) -> Transcript:
        """With the other columns set aside."""
        dropped = [name for name in self.columns if name not in columns]
        if not dropped:
            return self
        lines = [line.only(columns) for line in self.lines]
        kept = evolve(self, columns=[name for name in self.columns if name in columns], lines=lines)
        for name in dropped:
            is_weighty = weighty and name in self.shown
            kept = kept.with_aside(Aside(f"the column '{self._heading(name)}'", why, weighty=is_weighty))
        return kept

    def _heading(self, column: str) -> str:
        own = self.own_name(column)
        parts = next((block.groups[own] for block in self.layout.blocks if own in block.groups), {})
        return self.layout.grid.header[parts["whole"]].text or own if "whole" in parts else own

    @cached_property
    def shown(self) -> list[str]:
        """The columns of which something is preserved."""
        found = {entry.column for line in self.lines for entry in line.evidence}
        return [name for name in self.columns if name in found]

    @cached_property
    def positions(self) -> dict[str, int]:
        """Where each column begins in the file, since two tables may call it differently."""
        found: dict[str, int] = {}
        for entry in (entry for line in self.lines for entry in line.entries):
            if entry.column not in found and entry.cells:
                found[entry.column] = min(cell.position for cell in entry.cells.values())
        return found

    def of_lines(self, lines: Sequence[Line]) -> Transcript:
        """As if it began with the first of them."""
        moved = [evolve(line, offset=line.offset - lines[0].offset) for line in lines]
        return evolve(self, lines=[evolve(moved[0], gap=None), *moved[1:]])

    def with_aside(self, aside: Aside) -> Transcript:
        """One that an analysis makes, and that `read` therefore does not show."""
        return evolve(self, asides=[*self.asides, evolve(aside, is_of_reading=False)])


def figures_in(lines: Iterable[Line]) -> int:
    return sum(entry.reading.figures for line in lines for entry in line.entries)


def pieces(lines: Iterable[Line], only_open: bool = False) -> list[list[Line]]:
    """The stretches with no gap in them, or with none of any size."""
    found: list[list[Line]] = []
    for line in lines:
        if not found or (line.gap and (line.gap.is_open or not only_open)):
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


def without_cells(lines: Sequence[Line], dropped: Collection[tuple[int, str]]) -> list[Line]:
    """`dropped` has the numbers of lines, each with a column."""
    return [
        evolve(line, entries=tuple(e for e in line.entries if (line.number, e.column) not in dropped)) for line in lines
    ]


def same_columns(one: Transcript, other: Transcript) -> dict[str, str]:
    """For two readings of one witness: what the other calls each column that both have."""
    theirs = {position: name for name, position in other.positions.items()}
    return {name: theirs[position] for name, position in one.positions.items() if position in theirs}
