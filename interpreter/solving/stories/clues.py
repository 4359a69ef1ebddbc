"""The residues of a witness's readings, in ticks, each with what it is worth."""

from __future__ import annotations

from collections.abc import Sequence
from math import log2

from attrs import frozen

from dsl.numerals import Q
from interpreter.witnesses.lines import Entry, Line
from interpreter.witnesses.residues import Residue, residues
from interpreter.witnesses.units import Days

TICKS = 60**8  # in a degree or a day
SLOPE_BITS = 60  # a slope is a whole number, with so many binary places
# A closed end is moved out by more than all rounding, and an open end in by far more than that.
SLACK = 1000
_OPEN = 100 * SLACK
FINEST_FOR_PROOF = TICKS // 60**3  # of a last place; with finer ones, a stretch could be narrower than that

# A scribe's numbers end in 0, or in a round ten, far more often than chance would have it.
_ZERO_BITS, _TEN_BITS = log2(60 / 5), log2(60 / 25)


def ticks(value: Q) -> int:
    return value * TICKS // 1


def slope(value: Q) -> int:
    return value * (1 << SLOPE_BITS) // 1


def ends(low: Q, high: Q, low_open: bool, high_open: bool) -> tuple[int, int]:
    return ticks(low) + (_OPEN if low_open else -SLACK), ticks(high) + (-_OPEN if high_open else SLACK)


@frozen(eq=False)
class Clue:
    line: int
    column: str
    period: int  # 0 if it does not repeat
    options: tuple[tuple[int, int], ...]
    width: int  # of the widest option
    last_place: int
    is_doubtful: bool
    roundness: float  # bits that are no surprise, whatever the scheme
    rows_since: int | None  # since a line last showed these places of this column

    def shows(self, size: int) -> bool:
        """Whether it would have been another, were the value greater by so much."""
        middle = sum(self.options[len(self.options) // 2]) // 2 + size
        within = (
            (low + (middle - low) % self.period if self.period else middle, low, high) for low, high in self.options
        )
        return not any(low <= moved <= high for moved, low, high in within)


def clues_of(lines: Sequence[Line]) -> list[list[Clue]]:
    """For each line."""
    found = []
    seen: dict[tuple[str, int], int] = {}  # by column and period, the offset at which it was last shown
    has_ruler = any(e.reading.has_ruler for line in lines for e in line.entries)
    for line in lines:
        seen = {} if line.gap and line.gap.is_open else seen
        each = [(entry, residue) for entry in line.evidence for residue in _residues(entry, has_ruler)]
        found.append([_clue(line, entry, residue, seen) for entry, residue in each])
        seen |= {(clue.column, clue.period): line.offset for clue in found[-1]}
    return found


def _residues(entry: Entry, has_ruler: bool) -> tuple[Residue, ...]:
    """Years with no ruler are of use only where all years are alike, and no others have one."""
    reading = entry.reading
    if (
        reading.is_relative
        and isinstance(reading.units, Days)
        and (has_ruler or reading.units.calendar.rules.cycle > 1)
    ):
        reading = reading.in_any_year()
    return residues(reading)


def _clue(line: Line, entry: Entry, residue: Residue, seen: dict[tuple[str, int], int]) -> Clue:
    period = ticks(residue.period or Q(0))
    options = tuple(ends(each.low, each.high, each.low_open, each.high_open) for each in residue.stretches)
    shown = [
        at for (column, other), at in seen.items() if column == entry.column and (not other or 0 < period <= other)
    ]
    return Clue(
        line.number,
        entry.column,
        period,
        options,
        max(high - low for low, high in options),
        TICKS // entry.reading.scale,
        entry.doubtful,
        sum(_roundness(digits.pattern) for digits in residue.figures),
        line.offset - max(shown) if shown else None,
    )


def _roundness(pattern: str) -> float:
    return _ZERO_BITS if not pattern.strip("0") else _TEN_BITS if pattern.endswith("0") else 0.0
