"""Read the cells of a table row by row, and note all in them that is not evidence."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from attrs import evolve

from dsl import limits
from dsl.diagnostics import InputError, Problem, Span, collected
from dsl.vocabulary import Vocabulary, sign_value
from interpreter.quantities.kinds import TEXT, Kind
from interpreter.witnesses.asides import Aside
from interpreter.witnesses.cells.columns import ColumnReader
from interpreter.witnesses.cells.dates import respelled, with_month_as_one_word
from interpreter.witnesses.cells.marks import read_marks
from interpreter.witnesses.cells.spoiled import may_be_lost_greek, refuse_spoiled
from interpreter.witnesses.cells.texts import read_text
from interpreter.witnesses.cells.words import GAP, CellWords, Dropped, Word, read_words, word_of
from interpreter.witnesses.files.sheet import MERGED_ACROSS, UNREADABLE
from interpreter.witnesses.files.witness import Witness
from interpreter.witnesses.layout.blocks import Block, Layout
from interpreter.witnesses.layout.grid import Cell
from interpreter.witnesses.layout.header import PLACES
from interpreter.witnesses.layout.interlines import NAME_ALONE
from interpreter.witnesses.layout.numbering import Item
from interpreter.witnesses.lines import Entry, TypedCell
from interpreter.witnesses.names_as_typed import DITTO

# For each kind of thing that is dropped from a cell: what is said of it, and whether it might have been evidence.
_DROPPED = {
    "deletion": ("{} is deleted, and is not read.", False),
    "surplus": ("{} is marked as superfluous, and is not read.", False),
    "variant": ("{} is not what stands in the text, and is not read.", False),
    "emendation": ("{} is the editor's correction, and so no evidence. Write 15!(14) if the tablet has 14.", True),
    "determinative": ("{} is a determinative.", False),
    "remark": ("{} is the editor's remark.", False),
    "second count of years": ("{} is the same year in another count. Only the first is read.", False),
    "stroke": ("{} is a stroke or symbol, and is not read.", True),
    "apostrophe": ("The {} in front of this cell is Excel's.", False),
    "ignored word": ("{} is passed over, as the heading asks.", False),
    "asterisk": ("{} may point to a note, or stand for lost digits. Both are allowed.", False),
    "word with no value": ("{} only says what the number or name beside it is.", False),
    "raised number": ("The raised {} is taken for the number of a note. If it is minutes, write 20;30.", True),
    "dot with a number": (
        "{} may be a count of illegible letters, or a lost digit and a legible one, so it is not used. "
        "Put '# notation: leiden+' above the table, or write x for a lost digit.",
        True,
    ),
}
_PRINTED = ("deletion", "surplus", "ignored word", "remark", "raised number")  # an edition keeps these


class RowReader:
    """`take` every row, then `survey`, then ask for the `entries` of each row in order."""

    def __init__(self, witness: Witness, layout: Layout, kinds: Mapping[str, Kind], vocabulary: Vocabulary) -> None:
        self._witness, self._grid, self._vocabulary, self._kinds = witness, layout.grid, vocabulary, kinds
        parts: dict[str, set[str]] = {}
        for block in layout.blocks:
            for name, positions in block.groups.items():
                parts.setdefault(name, set()).update(positions)
        self._columns = {name: ColumnReader(name, kinds[name], own, witness, vocabulary) for name, own in parts.items()}
        self._rows: dict[tuple[int, int], tuple[list[Cell], dict[int, CellWords]]] = {}  # by block and row
        self._surveyed: dict[str, list[dict[str, list[Word]]]] = {name: [] for name in parts}
        self._asides_of_the_file = layout.asides
        self.problems: list[Problem] = []
        self.asides: list[Aside] = list(_unknown_in_heading(witness, layout))

    def take(self, block: Block, items: list[Item]) -> None:
        above: dict[int, str] = {}
        for item in items:
            if len(self.problems) > limits.PROBLEMS_SHOWN:
                return
            cells = self._grid.rows[item.row]
            if item.between:
                if item.between.what == NAME_ALONE:  # heading or row, a ditto under it repeats it
                    above |= {at: cells[at].text for at in block.read if cells[at].text and item.between.may_be_row}
                continue
            row = _filled_down(cells, block.read, above, self._witness.ditto)
            with collected(self.problems, item.span):
                words = self._words(block, row)
                self._rows[block.positions.start, item.row] = row, words
                for name, positions in block.groups.items():
                    self._surveyed[name].append({part: words[at].words for part, at in positions.items()})
        self.asides += self._doubts(block, [self._grid.rows[item.row] for item in items if not item.between])

    def _words(self, block: Block, row: list[Cell]) -> dict[int, CellWords]:
        texts, notation = {}, self._witness.notation
        for name, positions in block.groups.items():
            for part, at in positions.items():
                text = " ".join(row[at].text.split("\n")).replace(MERGED_ACROSS, "")
                if self._kinds[name] == TEXT:  # which has a reader of its own
                    texts[at] = ""
                    self.asides += [Aside("deletion", "What is deleted is not read.", row[at].span)] * ("⟦" in text)
                    continue
                try:
                    self._refuse_unreadable(row[at])
                    is_date = part == "whole" and self._kinds[name].is_date
                    if not (is_date and re.fullmatch(r"-?[0-9]{1,3}-[0-9]+-[0-9]+", text)):
                        refuse_spoiled(text, part, notation)
                    text = with_month_as_one_word(text, self._vocabulary) if "II" in text else text
                    texts[at] = respelled(text, self._vocabulary) if is_date else text
                    read_marks(texts[at].removeprefix("n/a"), notation)  # so that a fault points at its own cell
                except InputError as error:
                    raise error.at(row[at].span) from None
        found = read_words([texts[at] for at in block.read], notation, self._vocabulary.is_sign_or_month)
        words = dict(zip(block.read, found, strict=True))
        for name, positions in block.groups.items():
            for part, at in positions.items():
                _drop_ignored(words[at], self._witness.ignored_in(name, part, self._grid.header[at].text))
                _drop_fillers(words[at], self._vocabulary.fillers)
                self._note_dropped(words[at], row[at].span, part)
        return words

    def _refuse_unreadable(self, cell: Cell) -> None:
        """The file's reader has said what the piece was, and how to mend it."""
        for aside in self._asides_of_the_file if UNREADABLE in cell.text else ():
            if aside.weighty and aside.span and aside.span.start <= cell.span.start < aside.span.end:
                raise InputError(aside.why)

    def _note_dropped(self, cell: CellWords, span: Span, part: str) -> None:
        for dropped in cell.dropped:
            why, weighty = _DROPPED[dropped.what]
            self.asides.append(Aside(dropped.what, why.format(dropped.text), span, weighty))
            is_last = dropped.position == len(cell.words) and part not in ("year", "month", "sign")
            if dropped.what == "raised number" and is_last and cell.words and cell.words[-1].full[-1].isdigit():
                cell.words.append(word_of(GAP))  # if it is minutes after all, the number goes on

    def survey(self) -> None:
        for name, column in self._columns.items():
            column.survey(self._surveyed.pop(name))
            self._note_remarks(column, self._grid.header[0].span)

    def _note_remarks(self, column: ColumnReader, span: Span) -> None:
        self.asides += [Aside(what, why, span, weighty) for what, why, weighty in dict.fromkeys(column.remarks)]
        column.remarks.clear()

    def pass_a_break(self) -> None:
        for column in self._columns.values():
            if column.dates:
                column.dates.past_a_break = True

    def pass_lost_rows(self) -> None:
        for column in self._columns.values():
            if column.dates:
                column.dates.may_have_new_ruler = True

    def name_ruler(self, block: Block, item: Item) -> None:
        """From a line of its own."""
        row = self._grid.rows[item.row]
        text = next(row[at].text for at in reversed(block.positions) if row[at].text not in ("", MERGED_ACROSS))
        readers = [column.dates for column in self._columns.values() if column.dates and column.dates.has_years]
        with collected(self.problems, item.span):
            for reader in readers:
                reader.name_ruler(read_words([text.rstrip(":")], "leiden", lambda _: False)[0].words)
        if not readers:
            self.asides.append(Aside("ruler with no years", "There are no years for this ruler.", item.span))

    def entries(self, block: Block, item: Item) -> tuple[Entry, ...]:
        row, words = self._rows.pop((block.positions.start, item.row), ([], {}))
        found = []
        for name, positions in block.groups.items() if row else ():
            spans = [row[at].span for at in positions.values() if row[at].text] or [item.span]
            span = Span(item.span.source, min(each.start for each in spans), max(each.end for each in spans))
            cells = {part: words[at] for part, at in positions.items()}
            with collected(self.problems, span):
                parts = {part: cell.words for part, cell in cells.items()}
                reading, restoration = self._columns[name].read(parts, any(cell.about for cell in cells.values()))
                is_doubtful = any(cell.doubtful for cell in cells.values())
                if self._kinds[name] == TEXT:
                    reading, is_doubtful = read_text(row[positions["whole"]].text)
                typed = {
                    part: _typed(at, self._grid.rows[item.row][at].text, words[at]) for part, at in positions.items()
                }
                in_wedges = self._witness.cuneiform or self._witness.babylonian
                found.append(Entry(name, _written(row, positions), reading, restoration, is_doubtful, typed, in_wedges))
            self._note_remarks(self._columns[name], span)
        return tuple(found)

    def _doubts(self, block: Block, rows: list[list[Cell]]) -> Iterator[Aside]:
        cells = [row[at] for row in rows for at in block.read]
        queried = [cell for cell in cells if may_be_lost_greek(cell.text)]
        if queried and all(cell.text.isascii() for cell in cells) and (len(queried) > 1 or "??" in queried[0].text):
            why = (
                "Question marks stand here in the place of readings, and are read as lost. If they were Greek letters, "
                "the file was saved in an encoding that has none: save the original again as UTF-8, or as .xlsx."
            )
            yield Aside("the readings that are only question marks", why, queried[0].span, weighty=True)
        for positions in block.groups.values():
            months = [row[positions["month"]] for row in rows] if "month" in positions else []
            lone = next((cell for cell in months if cell.text == "x"), None)
            if lone and any(re.fullmatch("[ivx]*[iv][ivx]*", cell.text) for cell in months):
                why = "A small x is read as a lost month. If the tenth month is meant, write X or 10."
                yield Aside("the month x", why, lone.span, weighty=True)


def _filled_down(row: list[Cell], read: list[int], above: dict[int, str], blank_is_ditto: bool) -> list[Cell]:
    row = list(row)
    for position in read:
        text = row[position].text
        if text.lower() in DITTO or (blank_is_ditto and not text):
            row[position] = evolve(row[position], text=above.get(position, ""))
        above[position] = row[position].text
    return row


def _drop_ignored(cell: CellWords, ignored: frozenset[str]) -> None:
    for position in reversed(range(len(cell.words) if ignored else 0)):
        if sign_value(cell.words[position].full) in ignored:
            word = cell.words.pop(position)
            cell.dropped = [Dropped("ignored word", word.typed, position), *cell.dropped]
    if ignored and any(dropped.what == "ignored word" for dropped in cell.dropped):
        cell.doubtful = any(re.search("[?#⸢⸣⌈⌉\u0323]", word.typed) for word in cell.words)


def _drop_fillers(cell: CellWords, fillers: set[str]) -> None:
    """`ITI.AB U₄ 15.KAM` is `AB 15`."""

    def is_filler(word: Word) -> bool:
        return sign_value(word.full) in fillers and not (word.has_restoration and len(word.full) < 3)

    for position in reversed(range(len(cell.words))):
        word = cell.words[position]
        cuts = [at for at, letter in enumerate(word.letters) if letter.text in (".", "-")]
        start = cuts[0] + 1 if cuts and is_filler(word.part(0, cuts[0])) else 0
        end = cuts[-1] if cuts and is_filler(word.part(cuts[-1] + 1)) else len(word.letters)
        if is_filler(word) or start >= end:
            dropped = [cell.words.pop(position)]
        elif cuts:
            cell.words[position], dropped = word.part(start, end), [word.part(0, start), word.part(end)]
        else:
            continue
        cell.dropped += [Dropped("word with no value", each.typed, position) for each in dropped if each.letters]


def _typed(position: int, text: str, cell: CellWords) -> TypedCell:
    kept = [each for each in cell.dropped if each.what in _PRINTED]
    before = " ".join(each.text for each in kept if each.position < len(cell.words))
    after = " ".join(each.text for each in kept if each.position >= len(cell.words))
    return TypedCell(position, f"{cell.opens}{text}{cell.closes}" if text else "", before, after)


def _written(row: list[Cell], positions: Mapping[str, int]) -> str:
    # An empty cell before the minutes is shown, or they would pass for degrees.
    filler = "x" * any(row[at].text for part, at in positions.items() if part in PLACES)
    texts = (row[at].text or filler * (part in ("day", "degrees")) for part, at in positions.items())
    return " ".join(" ".join(texts).replace(MERGED_ACROSS, "").split())


def _unknown_in_heading(witness: Witness, layout: Layout) -> Iterator[Aside]:
    """A misspelt column in `# whole:` or `# ignore:` would do nothing."""
    names = [cell.text for cell in layout.grid.header]
    names += [name for block in layout.blocks for column, parts in block.groups.items() for name in (column, *parts)]
    for key, name in witness.columns_named_but_not_in(names):
        why = f"'# {key}:' names '{name}', and the table has no such column. Check the spelling."
        yield Aside(f"the line '# {key}:'", why, layout.grid.header[0].span, weighty=True)
