"""The one restored table: the witness's own, with what is lost filled in, and notes on what is wrong in it.

A lost figure is `[15]` if every hypothesis that is not ruled out agrees on it, `[15?]` if it rests on something that
the witness does not test, and `x` if it is open.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise, product

from attrs import Factory, evolve, frozen

from dsl.numerals import Q
from interpreter.evaluation.table import Table
from interpreter.inference.evidence.verdict import ESTABLISHED, PROBABLE
from interpreter.inference.judging.doubting import unsure_cells
from interpreter.inference.judging.ranking import Judgement
from interpreter.inference.judging.reconstruction import Cells, Reconstruction, Values
from interpreter.inference.judging.restored_table import LOST_LINES_RESTORED, Note, RestoredTable, assembled, typed_rows
from interpreter.inference.judging.untested import with_untested_freed
from interpreter.inference.placing.conventions import original_of
from interpreter.quantities.style import Style
from interpreter.witnesses.causes import explanations
from interpreter.witnesses.digits import LOST
from interpreter.witnesses.hand import Hand, hand_of
from interpreter.witnesses.intervals import Interval
from interpreter.witnesses.layout.header import PLACES
from interpreter.witnesses.layout.interlines import counts_lost_lines
from interpreter.witnesses.lines import Entry, Line, Spot, Transcript, TypedCell, lost_lines, same_columns
from interpreter.witnesses.names_as_typed import DITTO
from interpreter.witnesses.places import Places, places_of
from interpreter.witnesses.readings import Reading
from interpreter.witnesses.restoration import Restored, agreed, blanked, merged, queried, restore, with_doubt
from interpreter.witnesses.units import Days, Degrees

_READINGS_CONSULTED = 200
_SUPPLIED = re.compile(r"\[[^]]*[^]x.…;, -][^]]*\]")
_DOUBT = re.compile("[?#⸢⌈\u0323]")


@frozen
class Computed:
    """What one hypothesis gives for each line and column."""

    transcript: Transcript
    values: Values
    has_years: bool = True
    assumed: Cells = ()  # whose values the scheme only assumes
    leeways: Mapping[str, Q] = Factory(dict)  # of the columns that it only recomputes


def leeways_in(table: Table, transcript: Transcript) -> dict[str, Q]:
    own = {column.name: column.leeway for column in table.written}
    return {name: leeway for name in transcript.columns if (leeway := own.get(original_of(name)))}


def _computed(solved: Reconstruction) -> Computed:
    leeways = leeways_in(solved.placing.table, solved.transcript)
    return Computed(solved.transcript, solved.values, solved.has_years, solved.assumed, leeways)


@frozen
class Basis:
    """What a restoration rests on."""

    best: Computed
    others: Sequence[Computed] = ()  # that are not ruled out
    suspect: Collection[int] = ()  # the lines that only some solutions blame
    unsure: Cells = ()  # that get a query
    is_tentative: bool = False  # whether all do
    untested: Sequence[Computed] = ()  # with a parameter freed; what one of them leaves open gets a query too


def basis_of(judgement: Judgement) -> Basis:
    """It must have been solved."""
    solved, (others, are_all) = judgement.solved, judgement.not_ruled_out
    assert solved and judgement.best
    best, *rest = map(_computed, (solved, *others))
    is_tentative = judgement.certainty.verdict not in (ESTABLISHED, PROBABLE) or not are_all
    freed = None if is_tentative else with_untested_freed(solved)
    untested = list(map(_computed, freed or ()))
    return Basis(best, rest, unsure=unsure_cells(solved), is_tentative=freed is None, untested=untested)


class _Filler:
    """Restores readings by one hypothesis."""

    def __init__(self, computed: Computed) -> None:
        self.computed, transcript = computed, computed.transcript
        self.lines = {line.number: line for line in transcript.lines}
        self._places: dict[str, Places] = {}
        for name in transcript.columns:
            entries = ((line.number, line.entry(name)) for line in transcript.lines[:_READINGS_CONSULTED])
            pairs = [(self.usable(entry.reading), computed.values(number, name)) for number, entry in entries if entry]
            self._places[name] = places_of(pairs, transcript.witness.cuneiform)

    def usable(self, reading: Reading) -> Reading:
        """Without a year that says nothing of the computed dates."""
        units = reading.units
        is_adrift = (
            reading.is_dated
            and reading.is_relative
            and isinstance(units, Days)
            and units.year
            and units.year.anchor is None
        )
        return reading if self.computed.has_years and not is_adrift else reading.in_any_year()

    def reading(self, number: int, column: str) -> Reading | None:
        """A line that the file skips is like the one before it, with nothing preserved."""
        line = self.lines.get(number) or self.lines[max(n for n in self.lines if n < number)]
        entry = line.entry(column)
        if entry is None:
            return None
        return self.usable(entry.reading if line.number == number else evolve(blanked(entry.reading), places=()))

    def restored(self, number: int, column: str, hand: Hand) -> Restored | None:
        reading, values = self.reading(number, column), self.computed.values(number, column)
        if reading is None or values is None or next(reading.intervals(values), None) is None:
            return None
        values = self._places[column].meant(values)
        return restore(self._places[column].in_full(reading, values), values, hand)

    def spills(self, number: int, column: str) -> bool:
        """Whether it would have to be written like Aqr 30;5 or XI 0, when its sign or month may as well be a slip."""
        reading, values = self.reading(number, column), self.computed.values(number, column)
        if (
            reading is None
            or values is None
            or not isinstance(reading.units, Degrees | Days)
            or not reading.units.may_spill
        ):
            return False
        usual = evolve(reading, units=evolve(reading.units, may_spill=False))
        return bool(values.low % 1) and next(usual.intervals(values), None) is None

    def right(self, reading: Reading, column: str, values: Interval, hand: Hand) -> str:
        return _right(self._places[column].in_full(reading, values), values, hand)


class Restorer:
    def __init__(self, basis: Basis, style: Style) -> None:
        self._basis, self._style, self.transcript = basis, style, basis.best.transcript
        self._best = _Filler(basis.best)
        self._others = [(_Filler(each), same_columns(self.transcript, each.transcript)) for each in basis.others]
        self._untested = [_Filler(each) for each in basis.untested]

    def in_our_hand(self, number: int, column: str) -> str:
        """In one piece, as our own tables would write it; or as it was typed, if nothing can be restored."""
        line = self._best.lines.get(number)
        entry = line.entry(column) if line else None
        restored = self._agreed(number, column, Hand(self._style))
        if not (restored and restored.text):
            return entry.text if entry else ""
        text = self._with_query(restored.text, number, column)
        return with_doubt(text, entry.text) if entry and entry.doubtful else text

    def _agreed(self, number: int, column: str, hand: Hand) -> Restored | None:
        found = None if number in self._basis.suspect else self._best.restored(number, column, hand)
        for other, names in self._others:
            if found and column in names:
                found = agreed(found, other.restored(number, names[column], hand))
        return found

    def _with_query(self, text: str, number: int, column: str) -> str:
        return queried(text) if "]" in text and self._is_unsure(number, column) else text

    def _is_unsure(self, number: int, column: str) -> bool:
        best = self._basis.best
        is_unsure = (number, column) in self._basis.unsure or self._best.spills(number, column)
        is_unsure = is_unsure or (number, column) in best.assumed or column in best.leeways
        return is_unsure or self._basis.is_tentative or self._is_untested(number, column)

    def _is_untested(self, number: int, column: str) -> bool:
        hand = Hand(self._style)
        own = self._agreed(number, column, hand) if self._untested else None
        others = (each for each in self._untested if column in each.computed.transcript.columns)
        return own is not None and any(
            agreed(own, each.restored(number, column, hand)).text != own.text for each in others
        )

    @cached_property
    def _hands(self) -> dict[str, Hand]:
        lines, witness = self.transcript.lines, self.transcript.witness
        style = evolve(self._style, first_sign=witness.first_sign or 0)
        columns = {name: filter(None, [line.entry(name) for line in lines]) for name in self.transcript.columns}
        return {name: hand_of(entries, style, witness.cuneiform) for name, entries in columns.items()}

    def table(self) -> RestoredTable:
        transcript = self.transcript
        header, rows = typed_rows(transcript)
        notes, restored = list[Note](), list[tuple[Spot, str]]()
        for line in transcript.lines:
            for entry in line.entries:
                notes += filter(None, [self._note(line, entry)])
                cells = self._cells(line, entry)
                for part, spot in transcript.spots(line, entry).items():
                    at = entry.cells[part].position
                    if at in cells and cells[at] != transcript.layout.grid.rows[line.row][at].text:
                        restored.append((spot, cells[at]))
                for cell in entry.cells.values():
                    rows[line.row][cell.position] = cells.get(cell.position, cell.text)
        lost = {before.number: self._lost_rows(before, after) for before, after in pairwise(transcript.lines)}
        return assembled(transcript, header, rows, lost, notes, restored)

    def _note(self, line: Line, entry: Entry) -> Note | None:
        values, hand = self._basis.best.values(line.number, entry.column), self._hands[entry.column].as_in(entry)
        if values is None:
            return None
        reading = self._best.usable(entry.reading)
        if next(reading.intervals(values), None) is None:
            causes = explanations(reading, values.low, entry.in_wedges) if not values.width else ()
            return Note(line, entry, "error", self._best.right(reading, entry.column, values, hand), causes)
        if line.number in self._basis.suspect:
            return None if reading.lost else Note(line, entry, "suspect", "")
        if entry.restoration and next(self._best.usable(entry.restoration).intervals(values), None) is None:
            restored = self._agreed(line.number, entry.column, hand)
            return Note(line, entry, "restoration", restored.text if restored else "")
        return None

    def _cells(self, line: Line, entry: Entry) -> dict[int, str]:
        """Those that change. A reading that disagrees is not filled in from a computation that it contradicts."""
        restored = self._agreed(line.number, entry.column, self._hands[entry.column].as_in(entry))
        cells = {}
        for cell, text in _by_cell(restored, entry.cells) if restored else ():
            is_repeated = cell.text.lower() in DITTO or (self.transcript.witness.ditto and not cell.text)
            if re.search(r"[\[x]", text) and not is_repeated:
                text = _with_doubt(text, cell.text) if _DOUBT.search(cell.text) else text
                text = self._with_query(text, line.number, entry.column)
                cells[cell.position] = " ".join(filter(None, [cell.before, text, cell.after]))
        if entry.restoration and not self._bears_out(line.number, entry.column, entry.restoration):
            kept = (cell for cell in entry.cells.values() if cell.position not in cells and _SUPPLIED.search(cell.text))
            cells |= {cell.position: queried(cell.text) for cell in kept}
        return cells

    def _bears_out(self, number: int, column: str, restoration: Reading) -> bool:
        """Whether the editor's restoration can stand with no query, where we write none of our own."""
        values = self._basis.best.values(number, column)
        if values is None or number in self._basis.suspect:
            return False
        allowed = list(self._best.usable(restoration).intervals(values))
        return allowed == [values] and not self._is_unsure(number, column)

    def _lost_rows(self, before: Line, after: Line) -> dict[int, dict[int, str]]:
        """By number, the cells of the lines that the file skips. Too many are left empty."""
        between = ([cell.text for cell in row] for row in self.transcript.layout.grid.rows[before.row + 1 : after.row])
        numbers = lost_lines(before, after) if after.row > before.row and all(map(counts_lost_lines, between)) else ()
        found: dict[int, dict[int, str]] = {number: {} for number in numbers}
        for number, entry in product(numbers if len(numbers) <= LOST_LINES_RESTORED else (), before.entries):
            if restored := self._agreed(number, entry.column, self._hands[entry.column]):
                for cell, text in _by_cell(restored, entry.cells):
                    found[number][cell.position] = self._with_query(_all_supplied(text), number, entry.column)
        return found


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


def _all_supplied(text: str) -> str:
    """A ruler's name is kept from the line above, but in a lost line it is not preserved."""
    return merged(re.sub(r"^([^\W\dx][^][]*?) (?=\[)", r"[\1] ", text))


def _with_doubt(restored: str, typed: str) -> str:
    """A figure that is intact keeps its own marks. One that was filled in has lost them."""
    return restored if _DOUBT.search(restored) else with_doubt(restored, typed)
