"""Find a witness's header, and part its lines into cells.

The csv module would lose what the messages need: where each cell stands, and whether it was quoted.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice, pairwise

from attrs import evolve, frozen

from dsl import limits
from dsl.diagnostics import InputError, Source, Span
from dsl.vocabulary import prelude
from interpreter.witnesses.asides import Aside
from interpreter.witnesses.files.heading import is_heading
from interpreter.witnesses.files.sheet import Sheet
from interpreter.witnesses.layout.interlines import interline
from interpreter.witnesses.layout.markdown import from_markdown, under_its_rule

_LINES_BEFORE_HEADER = 200
_SPACES, ONE_SPACE = "  ", " "
_ONLY_FIGURES = re.compile(r"[-\d\s;,.:|\[\]?]*")
_DELIMITERS = ("\t", ",", ";", "|", _SPACES, ONE_SPACE)
_LINE = re.compile(r"[^\n]+")
_OF_A_PROGRAM = re.compile(r"```|^#(?:lem|tr|atf|link|key|eid|var)\b")  # Markdown's fences, and what ATF adds to a line
_EXCEL_FAULT = re.compile(r"#(?:NAME\?|VALUE!|REF!|NUM!|N/A|DIV/0!)")


@frozen
class Cell:
    text: str
    span: Span
    quoted: bool = False


@frozen
class Grid:
    header: list[Cell]
    rows: list[list[Cell]]  # as long as the header, unless the line has too many cells
    delimiter: str
    ragged: bool  # whether the lines as written differ in their number of cells
    above: list[list[Cell]]  # the lines before the header
    asides: list[Aside]


def find_grid(sheet: Sheet, is_known: Callable[[str], bool], first: bool = False) -> Grid | None:
    """The header is the line with the most known names, under the delimiter that shows them; or the `first` such."""
    source, best, found = sheet.source, (0, 0.0), None
    for start, end in islice(lines_of(source, 0), _LINES_BEFORE_HEADER):
        line = source.text[start:end]
        if len(line) > 20 * limits.VALUE_CHARACTERS or is_heading(line) or _ONLY_FIGURES.fullmatch(line):
            continue
        for delimiter in _DELIMITERS[: 1 if sheet.in_workbook else None]:
            cells = list(_as_header(source, start, end, delimiter, sheet.in_workbook))
            names = [cell.text for cell in cells if cell.text]
            known = sum(map(is_known, names))
            is_all_known = known == len(names)
            # A line that begins with # is a comment, unless that is the name of the column of line numbers.
            names_its_labels = names[:1] == ["#"] and is_all_known and known > 1 and delimiter != ONE_SPACE
            if not known or (is_comment(line) and not names_its_labels):
                continue
            must_be_all = delimiter == ONE_SPACE or first
            if (known, known / len(names)) > best and (is_all_known or not must_be_all):
                best, found = (known, known / len(names)), (cells, start, end, delimiter)
            if is_all_known and delimiter == "\t" and known > 1:  # spaces would make two names of 'time (days)'
                break
        if found and first:
            break
    return found and _grid_under(sheet, *found)


@lru_cache(maxsize=512)
def _as_header(source: Source, start: int, end: int, delimiter: str, in_workbook: bool) -> tuple[Cell, ...]:
    """`identify` seeks the header again for each kind of table."""
    return tuple(_split(source, start, end, delimiter, quoting=not in_workbook, one_line=True)[0])


def _grid_under(sheet: Sheet, header: list[Cell], start: int, end: int, delimiter: str) -> Grid:
    source, asides = sheet.source, list[Aside]()
    if len(header) > limits.WITNESS_COLUMNS:
        raise InputError(f"This table is too wide. The limit is {limits.WITNESS_COLUMNS} columns.", header[0].span)
    if len(header) == 1:
        delimiter = "\t"
    above = []
    for begin, stop in lines_of(source, 0, start):
        line = source.text[begin:stop]
        if is_comment(line) and not is_heading(line):
            asides.append(Aside("comment", "This is a comment.", Span(source, begin, stop)))
        elif not is_heading(line) and re.search(r"[^-=_+|:─\s]", line):
            above.append(_split(source, begin, stop, delimiter, not sheet.in_workbook, one_line=True)[0])
    rows, names = [], [cell.text for cell in header if cell.text]
    under = under_its_rule(source.text, start, end) if delimiter == "|" else None
    for row in rows_of(sheet, under or end + 1, delimiter, len(header), asides):
        row = [evolve(cell, text=from_markdown(cell.span.text)) for cell in row] if under else row
        if [cell.text for cell in row if cell.text] == names:
            asides.append(Aside("repeated header", "This line repeats the header.", row[0].span))
        else:
            rows.append(row)
    if delimiter == "\t" and not sheet.in_workbook:
        rows = _lined_up_by_tabs(header, rows, asides)
    if delimiter in (_SPACES, ONE_SPACE):
        rows = _by_position(source, header, rows)
        above = [_placed(source, row, _cuts(source, header)[0]) or row for row in above]
    ragged = any(len(row) != len(header) and len(row) > 1 for row in rows) or _has_short_rows(rows, header)
    padding = [[Cell("", row[-1].span)] * (len(header) - len(row)) for row in rows]
    padded = [row + more for row, more in zip(rows, padding, strict=True)]
    return Grid(header, padded, delimiter, ragged, above, asides)


def _lined_up_by_tabs(header: list[Cell], rows: list[list[Cell]], asides: list[Aside]) -> list[list[Cell]]:
    """In Word one presses Tab until the columns line up, and so more often after a short word.

    Only a line with a cell for every name shows that, and only if no line has more.
    """
    named = [at for at, cell in enumerate(header) if cell.text]
    filled = [[at for at, cell in enumerate(row) if cell.text] for row in rows]
    if len(named) < 2 or any(len(own) > len(named) for own in filled):
        return rows
    if not any(len(own) == len(named) and own != named and own[0] == named[0] for own in filled):
        return rows
    lined_up = []
    for row, own in zip(rows, filled, strict=True):
        if len(own) == len(named):
            cells = dict(zip(named, own, strict=True))
            lined_up.append([row[cells[at]] if at in cells else Cell("", row[0].span) for at in range(len(header))])
        elif len(own) == 1 and _is_one_piece([row[own[0]]]):
            lined_up.append(row)
        else:
            raise InputError(
                "Other lines have several tabs between two cells, so the tabs do not show which cell of this one is "
                "empty. Write x in it.",
                Span(row[0].span.source, row[0].span.start, row[-1].span.end),
            )
    asides.append(Aside("the tabs", "Several tabs in a row are taken for one.", header[0].span))
    return lined_up


def _has_short_rows(rows: list[list[Cell]], header: list[Cell]) -> bool:
    return any(len(row) == 1 < len(header) and not _is_one_piece(row) for row in rows)


def _is_one_piece(row: list[Cell]) -> bool:
    """Whether the line is a heading or the like, which has no columns."""
    texts = [cell.text for cell in row]
    return interline(texts, len(row) + 1) is not None or prelude().is_ruler(" ".join(texts).strip("[]"))


def lines_of(source: Source, start: int, end: int | None = None) -> Iterator[tuple[int, int]]:
    """The lines that are not empty."""
    for line in _LINE.finditer(source.text, start, len(source.text) if end is None else end):
        if line[0].strip(' \t,;"\u00a0') or line[0].strip() == '"':
            yield line.span()


def is_comment(line: str) -> bool:
    text = line.lstrip(' \t,;"\u00a0')
    return text.startswith(("#", "```")) and not _EXCEL_FAULT.match(text)


def rows_of(sheet: Sheet, start: int, delimiter: str, width: int, asides: list[Aside]) -> Iterator[list[Cell]]:
    """`width` is that of the header; 0 if there is none."""
    source, read_to = sheet.source, 0
    for count, (begin, end) in enumerate(lines_of(source, start)):
        if count >= limits.WITNESS_LINES:
            message = f"This witness is too long. The limit is {limits.WITNESS_LINES:,} lines."
            raise InputError(message, Span(source, begin, end))
        line = source.text[begin:end]
        if begin < read_to or is_heading(line):
            continue
        if is_comment(line):
            # A row that is commented out moves those after it, unless they are numbered.
            looks_like_row = width == 1 or line.count(delimiter) >= width - 1 > 0
            is_short = len(line.split()) <= 4 * width
            weighty = (looks_like_row and is_short) or (not width and re.match(r"#\s*[0-9]", line) is not None)
            weighty &= not _OF_A_PROGRAM.search(line)
            asides.append(
                Aside("comment", "This line begins with #, and is not read.", Span(source, begin, end), weighty)
            )
            continue
        cells, read_to = _split(source, begin, end, delimiter, quoting=not sheet.in_workbook)
        for position, cell in enumerate(cells):
            if "\n" in cell.text and _swallows_a_row(cell.text, delimiter, width, position):
                raise InputError("This quotation mark is not closed on its line. Close it or remove it.", cell.span)
        if any(cell.text for cell in cells):
            yield cells


def _swallows_a_row(text: str, delimiter: str, width: int, position: int) -> bool:
    """Whether a quoted cell goes on with what is surely the next row. A note may well have commas of its own."""
    rest = [line.split(delimiter) for line in text.split("\n")[1:] if line.count(delimiter) >= width - 1]
    if delimiter not in ",;":
        return bool(rest)
    return any(all(len(field.split()) < 3 and field[:1] != " " for field in fields[: position + 1]) for fields in rest)


def _split(
    source: Source, start: int, end: int, delimiter: str, quoting: bool, one_line: bool = False
) -> tuple[list[Cell], int]:
    """The cells of the line from `start` to `end`, and where they stop: a quoted cell may run on."""
    text = source.text
    if delimiter in (_SPACES, ONE_SPACE):
        words = re.compile(r"\S+" if delimiter == ONE_SPACE else r"\S+(?:[^\S\t]\S+)*").finditer(text, start, end)
        return [Cell(word[0], Span(source, *word.span())) for word in words], end
    mark = re.escape(delimiter)
    in_quotes = re.compile(
        rf'[ \u00a0]*(?:=?"(?!\t)((?:[^"]|""){{0,5000}}+)"|[“„]([^“”\n]{{0,5000}})[”“])[ \u00a0]*(?={mark}|\n|$)'
    )
    cells: list[Cell] = []
    while len(cells) <= 2 * limits.WITNESS_COLUMNS:
        if quoting and (match := in_quotes.match(text, start, end if one_line else len(text))):
            inner = 1 if match[1] is not None else 2
            cells.append(Cell(match[inner].replace('""', '"').strip(), Span(source, *match.span(inner)), True))
            stop = match.end()
            end = _next(text, "\n", stop, len(text))
        else:
            stop = _next(text, delimiter, start, end)
            while delimiter == "|" and stop < end and _ends_in_an_escape(text[max(start, stop - 99) : stop]):
                stop = _next(text, delimiter, stop + 1, end)
            raw = text[start:stop]
            begin = start + len(raw) - len(raw.lstrip())
            unescaped = re.sub(r"\\(\W|_)", r"\1", raw) if delimiter == "|" else raw  # as Markdown has it
            cells.append(Cell(unescaped.strip(), Span(source, begin, begin + len(raw.strip()))))
        if stop >= end:
            break
        start = stop + 1
    return cells, end


def _ends_in_an_escape(text: str) -> bool:
    return (len(text) - len(text.rstrip("\\"))) % 2 == 1


def _next(text: str, character: str, start: int, end: int) -> int:
    found = text.find(character, start, end)
    return end if found < 0 else found


def _by_position(source: Source, header: list[Cell], rows: list[list[Cell]]) -> list[list[Cell]]:
    """With spaces between columns, only its position shows which cell of a line is empty."""
    whole = {at: _as_one_cell(row) for at, row in enumerate(rows) if len(row) != len(header) and _is_one_piece(row)}
    parted = [row for at, row in enumerate(rows) if at not in whole]
    if any(len(row) != len(header) for row in parted):
        tries = ([_placed(source, row, cuts) for row in parted] for cuts in _cuts(source, header))
        placed = next((each for each in tries if None not in each), None)
        if placed is None:
            odd = next(row for row in parted if len(row) != len(header))
            raise InputError(
                f"The header has {len(header)} columns and this line has {len(odd)}, and the spaces do not show which "
                "is which. Line the columns up, write x for a lost cell, or part them with tabs.",
                Span(source, odd[0].span.start, odd[-1].span.end),
            )
        parted = list(filter(None, placed))
    remaining = iter(parted)
    return [whole.get(at) or next(remaining) for at in range(len(rows))]


def _as_one_cell(row: list[Cell]) -> list[Cell]:
    return [Cell(" ".join(cell.text for cell in row), Span(row[0].span.source, row[0].span.start, row[-1].span.end))]


def _cuts(source: Source, header: list[Cell]) -> list[list[int]]:
    """Columns may be flush left with their names, or flush right."""
    columns = [(cell.span.column, cell.span.column + len(cell.text)) for cell in header]
    inner = ([start for start, _ in columns[1:]], [end + 1 for _, end in columns[:-1]])
    return [[0, *cuts, len(source.text) + 2] for cuts in inner]


def _placed(source: Source, row: list[Cell], cuts: list[int]) -> list[Cell] | None:
    starts = [cell.span.column for cell in row]
    placed, taken = [], 0
    for low, high in pairwise(cuts):
        own = [cell for cell, at in zip(row, starts, strict=True) if low <= at and at + len(cell.text) < high]
        # Only a line with cells to spare can have wide gaps within a date or longitude, as our own tables do.
        if len(own) > 1 and len(row) < len(cuts):
            return None
        span = Span(source, own[0].span.start, own[-1].span.end) if own else row[0].span
        placed.append(Cell(" ".join(cell.text for cell in own), span))
        taken += len(own)
    return placed if taken == len(row) else None
