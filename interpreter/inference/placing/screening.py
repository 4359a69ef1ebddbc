"""Quick tests of whether a witness could be a table's at all: by its steps, and by how much is preserved."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import combinations, islice, pairwise
from math import gcd, inf, log2
from statistics import median_low
from typing import NamedTuple

from dsl.numerals import Q
from interpreter.evaluation.columns import Column
from interpreter.evaluation.estimates import Estimator, quick_estimator, slow_estimator
from interpreter.evaluation.runs import Run
from interpreter.inference.evidence.clues import Clue
from interpreter.inference.evidence.costs import has_too_many_slips
from interpreter.inference.evidence.ticks import TICKS, step_range, ticks
from interpreter.quantities.kinds import CIRCLE, LONGITUDE, NUMBER, Kind
from interpreter.witnesses.lines import Line, Transcript

_ROWS_SAMPLED = 30
_STEPS_SPOILED = 4  # by two slips

_SAMPLES, _SAMPLE_DAYS = 10, 800
_STEPS_FOLLOWED = 60
_ROWS_SLIPPED = 1
_LEEWAY = 0.025  # of the range of steps, for the days that are not in the sample

Placed = tuple[int, Clue]  # with its line's distance in rows from the first line


def placed_clues(lines: Sequence[Line], clues: Sequence[Sequence[Clue]], column: str) -> list[Placed]:
    return [
        (line.offset, clue) for line, own in zip(lines, clues, strict=True) for clue in own if clue.column == column
    ]


def sampled_steps(run: Run, column: Column, rows: range) -> tuple[int, int] | None:
    """The least and the greatest step of a column, from pairs of rows spread over these."""
    closed = run.table.closed_forms.get(column.slot)
    if closed and isinstance(closed.step, Q):
        return ticks(closed.step), ticks(closed.step)
    firsts = rows[: -1 : max(len(rows) // _ROWS_SAMPLED, 1) | 1][: 2 * _ROWS_SAMPLED]
    quick = quick_estimator(run.scheme, run.table, column) if run.is_daily else None
    values = (quick or slow_estimator(run.table, column))([n + more for n in firsts for more in (0, 1)])
    steps = [Q(later - value) for value, later in zip(values[::2], values[1::2], strict=True)]
    return step_range(column.kind, steps) if steps else None


def widened(steps: tuple[int, int]) -> tuple[int, int]:
    """A sample may have missed the extremes."""
    margin = (steps[1] - steps[0]) // 4 + TICKS // 60**4
    return steps[0] - margin, steps[1] + margin


def could_step(lines: Sequence[Line], clues: Sequence[Sequence[Clue]], steps: Mapping[str, tuple[int, int]]) -> bool:
    """False if more of the steps that the clues show are out of these ranges than slips could explain."""
    suited = [is_suited for _, _, is_suited in _steps_shown(lines, clues, steps)]
    failed = len(suited) - sum(suited)
    return failed <= _most_spoiled(len(suited)) and (failed < len(suited) or failed < _STEPS_SPOILED - 1)


def _most_spoiled(steps: int) -> int:
    return _STEPS_SPOILED + steps // 5


def usual_step(dates: Sequence[Placed]) -> int | None:
    """From row to row, if enough of the dates have their years for a few slips not to matter."""
    whole = ((offset, clue) for offset, clue in dates if not clue.period and len(clue.options) == 1)
    pairs = pairwise((offset, clue.options[0][0]) for offset, clue in whole if clue.width <= 2 * TICKS)
    steps = [(later - day) // (after - before) for (before, day), (after, later) in pairs if after > before]
    return median_low(steps) if len(steps) > _STEPS_SPOILED + 1 else None


def has_other_fractions(clues: Sequence[Placed], day: int, lines: int) -> bool:
    """Whether too many of the `lines` have another fraction of a day than a daily table's first `day`."""
    others = (c for _, c in clues if not any(_meet((day, day), each, gcd(c.period, TICKS)) for each in c.options))
    return has_too_many_slips(len({clue.line for clue in others}), lines)


def is_far_from_mean_step(clues: Sequence[Placed], steps: tuple[int, int]) -> bool:
    """Whether lines that are far apart show that more of them are wrong than any answer may have.

    Signs alone suit Mars from each day to the next, but not five signs in ten days. Rows may be left out or doubled.
    """
    coarsest = {clue.line: (offset, clue) for offset, clue in sorted(clues, key=lambda each: each[1].period or inf)}
    placed = sorted(coarsest.values(), key=lambda each: each[0])[:_STEPS_FOLLOWED]
    clashes = [(one[1].line, other[1].line) for one, other in combinations(placed, 2) if _clash(one, other, steps)]
    # Of each two lines that clash, one is wrong.
    paired: set[int] = set()
    for pair in clashes:
        paired |= set(pair) if paired.isdisjoint(pair) else set()
    # And whichever line is the first that is right, all before it are wrong, and all that clash with it.
    later = Counter(first for first, _ in clashes)
    fewest = min((before + later[clue.line] for before, (_, clue) in enumerate(placed)), default=0)
    return has_too_many_slips(max(len(paired) // 2, fewest), len(coarsest))


def _clash(earlier: Placed, later: Placed, steps: tuple[int, int], slipped: int = _ROWS_SLIPPED) -> bool:
    (first, one), (second, other) = earlier, later
    reached = [(second - first + rows) * step for rows in (-slipped, slipped) for step in steps]
    ends = ((low + min(reached), high + max(reached)) for low, high in one.options)
    return not any(_meet(each, option, gcd(one.period, other.period)) for each in ends for option in other.options)


def could_follow(clues: Sequence[Placed], estimate: Estimator, rows: range, steps: tuple[int, int]) -> bool:
    """Whether the steps, taken together, are near those of any of a sample of a smooth table's days.

    Venus may well go 57 minutes in a day, but not on every day for two months. With a sample of this size, each of
    Ptolemy's models comes within about 2% of its range of steps, wherever the true day is.
    """
    leeway = (steps[1] - steps[0]) * _LEEWAY
    shown = list(islice(_telling_steps(clues, leeway), _STEPS_FOLLOWED))
    most = _most_spoiled(len(shown))
    if len(shown) <= most:
        return True
    span = max(step.after for step in shown)
    for first in rows[:: len(rows) // _SAMPLES + 1]:
        values = estimate(range(first, first + _SAMPLE_DAYS + span))
        days = [(day, 0) for day in range(_SAMPLE_DAYS)]  # that are still in question, each with its failed steps
        for before, after, least, width, period in shown:
            fails = ((values[day + after] - values[day + before] - least) % period > width for day, _ in days)
            days = [(day, count + more) for (day, count), more in zip(days, fails, strict=True) if count + more <= most]
        if days:
            return True
    return False


class _Step(NamedTuple):
    """From one row to a later one, in degrees."""

    before: int
    after: int
    least: float
    width: float
    period: float


def _telling_steps(clues: Sequence[Placed], leeway: float) -> Iterator[_Step]:
    """`leeway` is for each row. A step that half of all values would suit is left out."""
    last: dict[int, Placed] = {}
    for after, clue in clues:
        if len(clue.options) > 1 or not clue.period or after >= _SAMPLE_DAYS:
            continue
        if clue.period in last:
            before, earlier = last[clue.period]
            least = clue.options[0][0] - earlier.options[0][1] - (after - before) * leeway
            width = clue.width + earlier.width + 2 * (after - before) * leeway
            if 2 * width < clue.period:
                yield _Step(before, after, least / TICKS, width / TICKS, clue.period / TICKS)
        last[clue.period] = after, clue


def steps_in_favour(clues: Sequence[Placed], steps: tuple[int, int]) -> int:
    """By how many the steps that are in this range outnumber those that are not.

    Each clue is held against the last of each period before it. It counts against if it clashes with any of those.
    """
    balance, last = 0, dict[int, Placed]()
    for placed in clues:
        offset, clue = placed
        if telling := [each for each in last.values() if each[0] < offset and _tells(each, placed, steps)]:
            balance += -1 if any(_clash(each, placed, steps, 0) for each in telling) else 1
        last[clue.period] = placed
    return balance


def _tells(earlier: Placed, later: Placed, steps: tuple[int, int]) -> bool:
    """Whether the two could show a step to be out of range."""
    (first, one), (second, other) = earlier, later
    period = gcd(one.period, other.period)
    return not period or (second - first) * (steps[1] - steps[0]) + one.width + other.width < period


def fewest_misses(lines: Sequence[Line], clues: Sequence[Sequence[Clue]], steps: Mapping[str, tuple[int, int]]) -> int:
    """At least so many lines are wrong, if no step can be out of these ranges."""
    count, blamed = 0, set[int]()
    for before, line, is_suited in _steps_shown(lines, clues, steps):
        if not is_suited and not blamed & {before, line}:
            count, blamed = count + 1, blamed | {before, line}
    return count


def _steps_shown(
    lines: Sequence[Line], clues: Sequence[Sequence[Clue]], steps: Mapping[str, tuple[int, int]]
) -> Iterator[tuple[int, int, bool]]:
    """For each step that says something: the two lines, and whether it is in range."""
    last: dict[tuple[str, int], Placed] = {}
    for line, own in zip(lines, clues, strict=True):
        last = {} if line.gap else last
        for clue in own:
            if (before := last.get((clue.column, clue.period))) and clue.column in steps:
                low, high = ((line.offset - before[0]) * step for step in steps[clue.column])
                if not clue.period or high - low + 2 * clue.width < clue.period:
                    yield before[1].line, line.number, _leads_to(before[1], clue, low, high)
            last[clue.column, clue.period] = line.offset, clue


@lru_cache(maxsize=4096)
def _leads_to(earlier: Clue, clue: Clue, least: int, most: int) -> bool:
    """Whether it could, by a change in that range. Kindred tables ask the same."""
    reached = ((begin + least, end + most) for begin, end in earlier.options)
    return any(_meet(each, option, clue.period) for each in reached for option in clue.options)


def _meet(one: tuple[int, int], other: tuple[int, int], period: int) -> bool:
    low, high = other[0] - one[1], other[1] - one[0]
    return high // period * period >= low if period else low <= 0 <= high


def worth(clue: Clue, finest: int = 0) -> float:
    """The most bits that predicting it could gain, if no closer than `finest`."""
    return max(log2((clue.period or CIRCLE * TICKS) / max(clue.width, finest) / len(clue.options)), 0.0)


def counting_columns(
    transcript: Transcript, kinds: Mapping[str, Kind], steps: Mapping[str, tuple[int, int]]
) -> set[str]:
    """Those that only count the rows: by the table's steps, or by the readings themselves."""
    found = set()
    for name, (least, most) in steps.items():
        is_steady = least == most != 0 and least % TICKS == 0 and kinds[name] != LONGITUDE
        if is_steady or (kinds[name] == NUMBER and _goes_up_by_one(transcript.lines, name)):
            found.add(name)
    return found


def _goes_up_by_one(lines: Sequence[Line], column: str) -> bool:
    """Whether most of its readings allow the same count of the rows, in whole numbers."""
    entries = ((line.offset, entry) for line in lines[:_STEPS_FOLLOWED] for entry in line.evidence)
    readings = [(offset, entry.reading) for offset, entry in entries if entry.column == column]
    wholes = ((offset, each) for offset, reading in readings for each in reading.each if not each.places)
    origins = Counter(int(each.units.digits.pattern) - offset for offset, each in wholes if each.units.digits.whole)
    for origin, count in origins.most_common(2):
        agreeing = sum(reading.allows(Q(origin + offset)) for offset, reading in readings)
        if count > 1 and agreeing > 2 and 3 * agreeing >= 2 * len(readings):
            return True
    return False
