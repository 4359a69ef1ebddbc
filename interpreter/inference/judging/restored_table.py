"""A restored witness as data, in the layout of its own file."""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from attrs import frozen

from interpreter.witnesses.causes import Cause
from interpreter.witnesses.files.sheet import MERGED_ACROSS
from interpreter.witnesses.lines import Entry, Line, Spot, Transcript

LOST_LINES_RESTORED = 10  # in a row


@frozen
class Note:
    """`kind` is 'error', 'suspect' (only some solutions blame it) or 'restoration' (the editor's is wrong)."""

    line: Line
    entry: Entry
    kind: str
    right: str  # empty if no digit of it is certain
    causes: tuple[Cause, ...] = ()


class RestoredLine(NamedTuple):
    number: int
    label: str
    cells: dict[str, str]  # by the witness's own headings


@frozen
class RestoredTable:
    header: list[str]
    rows: list[list[str]]  # as the file has them, with its headings and lost lines
    lines: list[RestoredLine]
    notes: list[Note]
    transcript: Transcript
    restored: list[tuple[Spot, str]]  # the cells that are not as they were typed


def unrestored(transcript: Transcript) -> RestoredTable:
    """For a witness that nothing explains."""
    return assembled(transcript, *typed_rows(transcript), {}, [], [])


def typed_rows(transcript: Transcript) -> tuple[list[str], list[list[str]]]:
    grid = transcript.layout.grid
    header = [cell.text for cell in grid.header]
    return header, [[cell.text.replace(MERGED_ACROSS, "") for cell in row[: len(header)]] for row in grid.rows]


def assembled(
    transcript: Transcript,
    header: list[str],
    rows: list[list[str]],
    lost: Mapping[int, Mapping[int, Mapping[int, str]]],
    notes: list[Note],
    restored: list[tuple[Spot, str]],
) -> RestoredTable:
    """`lost` has the rows to put in after a line, if the table has line numbers and stands alone."""
    blocks, lines, after = transcript.layout.blocks, list[RestoredLine](), dict[int, list[list[str]]]()
    label, replaced = blocks[0].own.get("line"), set[int]()
    for line, following in pairwise([*transcript.lines, transcript.lines[-1]]):
        used = {cell.position for entry in line.entries for cell in entry.cells.values()}
        positions = next((block.positions for block in blocks if used & set(block.positions)), blocks[0].positions)
        lines.append(RestoredLine(line.number, line.label, _by_heading(header, rows[line.row], positions)))
        skipped = lost.get(line.number, {}) if label is not None and len(blocks) == 1 else {}
        replaced.update(range(line.row + 1, following.row) if skipped else ())  # they only say that lines are lost
        if len(skipped) > LOST_LINES_RESTORED:
            after[line.row] = [[f"{min(skipped)}-{max(skipped)}" if at == label else "…" for at in range(len(header))]]
            continue
        for number, cells in skipped.items():
            row = [str(number) if at == label else cells.get(at, "") for at in range(len(header))]
            after.setdefault(line.row, []).append(row)
            lines.append(RestoredLine(number, str(number), _by_heading(header, row, positions)))
    if label is None:  # the apparatus needs numbers to refer to
        labels = {line.row: line.label for line in reversed(transcript.lines)}
        header, rows = ["line", *header], [[labels.get(at, ""), *row] for at, row in enumerate(rows)]
    rows = [each for at, row in enumerate(rows) if at not in replaced for each in (row, *after.get(at, ()))]
    return RestoredTable(header, rows, lines, notes, transcript, restored)


def _by_heading(header: list[str], row: list[str], positions: range) -> dict[str, str]:
    """A heading may stand over several cells."""
    cells, heading = dict[str, str](), ""
    for at in positions:
        heading = header[at].replace(MERGED_ACROSS, "") or heading
        cells[heading] = " ".join(filter(None, [cells.get(heading), row[at]]))
    return cells
