"""A witness as it would be printed: its own table with the lost parts restored, and notes on what is wrong in it."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import pairwise
from typing import TYPE_CHECKING

from attrs import evolve, frozen

from interpreter.analyses.witnesses.discrepancies import Cause, explanations
from interpreter.quantities.approximate import settled
from interpreter.quantities.style import Style
from interpreter.solving.solutions import Fit
from interpreter.witnesses.digits import LOST
from interpreter.witnesses.files.sheet import MERGED_ACROSS
from interpreter.witnesses.hand import Hand, hand_of
from interpreter.witnesses.intervals import Interval
from interpreter.witnesses.layout.header import PLACES
from interpreter.witnesses.lines import Entry, Line, Spot, Transcript, TypedCell, lost_lines, with_lost_lines
from interpreter.witnesses.names_as_typed import DITTO
from interpreter.witnesses.readings import Reading
from interpreter.witnesses.restoration import Restored, blanked, merged, restore, to_usual_places, with_doubt
from interpreter.witnesses.units import Days

if TYPE_CHECKING:
    from interpreter.analyses.witnesses.compare import Comparison

_LOST_LINES_RESTORED = 10
_DOUBT = re.compile("[?#⸢⌈\u0323]")


@frozen
class Note:
    """`kind` is 'error', 'suspect' (only some solutions blame it) or 'restoration' (the editor's is wrong)."""

    line: Line
    entry: Entry
    kind: str
    right: str  # empty if no digit of it is certain
    causes: tuple[Cause, ...] = ()


@frozen
class Edition:
    header: list[str]
    rows: list[list[str]]
    notes: list[Note]
    transcript: Transcript
    restored: list[tuple[Spot, str]]  # the cells that are not as they were typed


def of_comparison(result: Comparison, style: Style) -> Edition:
    run, entries = result.run, dict[int, list[Entry]]()
    for verdict in result.verdicts:
        entries.setdefault(verdict.line, []).append(verdict.entry)
    lines = [evolve(line, entries=tuple(entries[line.number])) for line in result.transcript.lines]
    known = {(verdict.line, verdict.entry.column): verdict.computed for verdict in result.verdicts}
    by_number = {number: (line, further) for number, line, further in with_lost_lines(lines, _LOST_LINES_RESTORED)}

    def computed(number: int, column: str) -> Interval:
        """Where a gap can have several sizes, only what they agree on can be restored."""
        line, further = by_number[number]
        rows, slot = result.joining.other_rows.get(line.number), run.table.column(column).slot
        if not rows and not further:
            return Interval(settled(known[number, column]), settled(known[number, column]))
        values = [settled(run.table.row(row + further)[slot]) for row in rows or [run.first + line.offset]]
        return Interval(min(values), max(values))

    return _Editor(evolve(result.transcript, lines=lines), computed, style).edition()


def of_fit(result: Fit, style: Style) -> Edition:
    """It must have solutions."""
    blamed = {line for solution in result.best for line in solution.misses}
    suspect = {line for line in blamed if not all(line in solution.misses for solution in result.best)}
    lines = [line.anchored(result.anchor) for line in result.transcript.lines]

    def computed(number: int, column: str) -> Interval | None:
        extent = result.restored[number].get(column)
        return extent.whole if extent else None

    has_years = not any(solution.any_year for solution in result.best)
    return _Editor(evolve(result.transcript, lines=lines), computed, style, suspect, has_years).edition()


def of_values(
    transcript: Transcript, computed: Callable[[int, str], Interval | None], style: Style, has_years: bool
) -> Edition:
    return _Editor(transcript, computed, style, has_years=has_years).edition()


class _Editor:
    def __init__(
        self,
        transcript: Transcript,
        computed: Callable[[int, str], Interval | None],
        style: Style,
        suspect: Collection[int] = (),
        has_years: bool = True,
    ) -> None:
        """`computed` gives the values that a column can have in the line with that number."""
        self._transcript, self._computed, self._suspect, self._has_years = transcript, computed, suspect, has_years
        names = dict.fromkeys(entry.column for line in transcript.lines for entry in line.entries)
        columns = {name: [e for line in transcript.lines if (e := line.entry(name))] for name in names}
        style = evolve(style, first_sign=transcript.witness.first_sign or 0)
        self._hands = {name: hand_of(entries, style) for name, entries in columns.items()}
        self._usual = {name: [entry.reading for entry in entries] for name, entries in columns.items()}

    def edition(self) -> Edition:
        layout, lines = self._transcript.layout, self._transcript.lines
        header = [cell.text for cell in layout.grid.header]
        rows = [[cell.text.replace(MERGED_ACROSS, "") for cell in row[: len(header)]] for row in layout.grid.rows]
        notes, restored = list[Note](), list[tuple[Spot, str]]()
        for line in lines:
            for entry in line.entries:
                cells, note = self._edited(line, entry)
                notes += [note] if note else []
                for part, spot in self._transcript.spots(line, entry).items():
                    at = entry.cells[part].position
                    if at in cells and cells[at] != layout.grid.rows[line.row][at].text:
                        restored.append((spot, cells[at]))
                for cell in entry.cells.values():
                    rows[line.row][cell.position] = cells.get(cell.position, cell.text)
        label = layout.blocks[0].own.get("line")
        if label is None:  # the apparatus needs numbers to refer to
            labels = {line.row: line.label for line in reversed(lines)}
            rows = [[labels.get(at, ""), *row] for at, row in enumerate(rows)]
            return Edition(["line", *header], rows, notes, self._transcript, restored)
        for before, after in reversed(list(pairwise(lines))) if len(layout.blocks) == 1 else ():
            if after.row == before.row + 1:
                rows[after.row : after.row] = self._lost_rows(before, after, label, len(header))
        return Edition(header, rows, notes, self._transcript, restored)

    def _reading(self, reading: Reading, column: str) -> Reading:
        units = reading.units
        is_adrift = (
            reading.is_dated
            and reading.is_relative
            and isinstance(units, Days)
            and units.year
            and units.year.anchor is None
        )
        return to_usual_places(
            reading if self._has_years and not is_adrift else reading.in_any_year(), self._usual[column]
        )

    def _edited(self, line: Line, entry: Entry) -> tuple[dict[int, str], Note | None]:
        """The cells that change, and what the apparatus says."""
        values, hand = self._computed(line.number, entry.column), self._hands[entry.column].as_in(entry)
        if values is None:
            return {}, None
        reading = self._reading(entry.reading, entry.column)
        # A reading that disagrees is not filled in from a computation that it contradicts.
        if next(reading.intervals(values), None) is None:
            causes = explanations(reading, values.low, entry.in_wedges) if not values.width else ()
            return {}, Note(line, entry, "error", _right(reading, values, hand), causes)
        if line.number in self._suspect:
            return {}, None if reading.lost else Note(line, entry, "suspect", "")
        restored, note = restore(reading, values, hand), None
        if entry.restoration and next(self._reading(entry.restoration, entry.column).intervals(values), None) is None:
            note = Note(line, entry, "restoration", restored.text if restored else "")
        if restored is None:
            return {}, note
        cells = {}
        for cell, text in _by_cell(restored, entry.cells):
            is_repeated = cell.text.lower() in DITTO or (self._transcript.witness.ditto and not cell.text)
            if re.search(r"[\[x]", text) and not is_repeated:
                doubted = _with_doubt(text, cell.text) if _DOUBT.search(cell.text) else text
                cells[cell.position] = " ".join(filter(None, [cell.before, doubted, cell.after]))
        return cells, note

    def _lost_rows(self, before: Line, after: Line, label: int, width: int) -> Iterator[list[str]]:
        numbers = lost_lines(before, after)
        if len(numbers) > _LOST_LINES_RESTORED:
            yield [f"{numbers[0]}-{numbers[-1]}" if position == label else "…" for position in range(width)]
            return
        for number in numbers:
            cells = {label: str(number)}
            for entry in before.entries:
                values, blank = self._computed(number, entry.column), evolve(blanked(entry.reading), places=())
                restored = values and restore(self._reading(blank, entry.column), values, self._hands[entry.column])
                cells |= {cell.position: text for cell, text in _by_cell(restored, entry.cells)} if restored else {}
            yield [cells.get(position, "") for position in range(width)]


def _right(reading: Reading, values: Interval, hand: Hand) -> str:
    """What the scribe should have written, to as many places as he wrote."""
    blank = blanked(reading)
    if reading.shortening == "exact" and not values.width:
        needed = len(re.findall("[;,]", Style().number(values.low)))
        blank = evolve(blank, places=(LOST,) * max(len(blank.places), needed))
    # Where only the places are wrong, the scribe's own spelling is kept: XI 0 and not X 30.
    own = evolve(blank, units=reading.units)
    restored = restore(own if list(own.intervals(values)) == [values] else blank, values, hand)
    text = re.sub(r"[\[\]]", "", restored.text) if restored else ""
    return text if text.strip("x ;,") else ""


def _by_cell(restored: Restored, cells: Mapping[str, TypedCell]) -> Iterator[tuple[TypedCell, str]]:
    """Share a restored reading out among the cells in which the witness has its parts."""
    yield from ((cells[part], merged(text)) for part, text in restored.words.items() if part in cells)
    if not restored.figures:
        return
    apart = {PLACES.index(part) + 1: cell for part, cell in cells.items() if part in PLACES}
    yield from ((cell, restored.figures[place]) for place, cell in apart.items() if place < len(restored.figures))
    words = {part: text for part, text in restored.words.items() if part not in cells}
    for part in ("day", "degrees", "whole"):
        if part in cells and apart:
            yield (
                cells[part],
                merged(" ".join([*words.values(), restored.figures[0]] if part == "whole" else restored.figures[:1])),
            )
        elif part in cells:
            yield cells[part], evolve(restored, words=words if part == "whole" else {}).text


def _with_doubt(restored: str, typed: str) -> str:
    """A figure that is intact keeps its own marks. One that was filled in has lost them."""
    return restored if _DOUBT.search(restored) else with_doubt(restored, typed)
