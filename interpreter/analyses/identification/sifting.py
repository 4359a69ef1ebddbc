"""Which of a table's own rows a witness could begin at.

The search for stories is too slow for every day of nine centuries. So the rows are first ranked by a few of the best
readings, on estimates. A slip in one reading, or an offset in all, does not rule a row out.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nlargest
from itertools import compress
from math import log2, remainder

from interpreter.analyses.identification.screening import WIDEST_OFFSET, Placed, worth
from interpreter.evaluation.estimates import Estimator
from interpreter.quantities.kinds import CIRCLE
from interpreter.solving.stories.clues import TICKS, Clue

_READINGS_USED = 8
_MISS_BITS, _NEAR_BITS, _OFFSET_BITS = 6.0, 4.0, 3.0
_NUMBER_RANGE = 60.0
_LONGEST_STRIDE = 12


class _Estimates:
    """Each row is estimated once, and only if it is asked for."""

    def __init__(self, estimate: Estimator) -> None:
        self._estimate, self._known = estimate, dict[int, float]()

    def residuals(self, rows: Sequence[int], further: int, clue: Clue) -> list[float]:
        """Reading less estimate, the short way round, so many rows `further` on."""
        known, value, period = self._known, sum(clue.options[0]) / 2 / TICKS, clue.period / TICKS
        new = [row + further for row in rows if row + further not in known]
        known.update(zip(new, self._estimate(new), strict=True))
        if not period:
            return [value - known[row + further] for row in rows]
        return [remainder(value - known[row + further], period) for row in rows]


def likeliest(
    allowed: Sequence[int], clues: Sequence[Placed], estimate: Estimator, count: int, fastest: float | None
) -> list[int]:
    """The `count` best rows, with or without an offset. `fastest` is a longitude's greatest step."""
    single = [(offset, clue) for offset, clue in clues if len(clue.options) == 1]
    best = sorted(single, key=lambda each: -worth(each[1]))[: 2 * _READINGS_USED]
    chosen = sorted(best, key=lambda each: each[0])[:: 1 + len(best) // (_READINGS_USED + 1)]
    if len(allowed) <= count or not chosen:
        return list(allowed[:count])
    rows, estimates = allowed, _Estimates(estimate)
    if fastest is not None and len(rows) > 100 * count:
        stride = max(min(int(WIDEST_OFFSET / fastest), _LONGEST_STRIDE), 1) if isinstance(rows, range) else 1
        rows = _within_reach(rows, single, estimates, fastest, stride)
    scores = _scores([(clue, estimates.residuals(rows, offset, clue)) for offset, clue in chosen])
    return [rows[at] for at in nlargest(count, range(len(rows)), key=scores.__getitem__)]


def _bits(readings: list[tuple[Clue, list[float]]], offsets: list[float], slack: float) -> list[float]:
    total = [0.0] * len(offsets)
    for clue, residuals in readings:
        width, period = clue.width / TICKS, clue.period / TICKS or _NUMBER_RANGE
        gain, right, near = log2(period / width), 0.51 * width + slack, 2 * width + slack
        gaps = (abs(remainder(own - offset, period)) for own, offset in zip(residuals, offsets, strict=True))
        total = [
            so_far + (-_MISS_BITS if gap > near else gain - _NEAR_BITS if gap > right else gain)
            for so_far, gap in zip(total, gaps, strict=True)
        ]
    return total


def _scores(readings: list[tuple[Clue, list[float]]]) -> list[float]:
    """For each row, the bits that it gains: as it stands, or with the offset that one of the coarsest readings has."""
    scores = _bits(readings, [0.0] * len(readings[0][1]), 0.0)
    coarsest = sorted(readings, key=lambda each: (-(each[0].period or _NUMBER_RANGE * TICKS), each[0].width))
    for clue, offsets in coarsest[:2]:
        width = clue.width / TICKS
        cost = log2(1 + 2 * WIDEST_OFFSET / width) + _OFFSET_BITS
        scores = [
            max(score, shifted - cost) if abs(offset) <= WIDEST_OFFSET else score
            for score, shifted, offset in zip(scores, _bits(readings, offsets, width / 2), offsets, strict=True)
        ]
    return scores


def _within_reach(
    rows: Sequence[int], clues: Sequence[Placed], estimates: _Estimates, fastest: float, stride: int
) -> Sequence[int]:
    """Those near the best reading that has its sign, or near the next best. Only one in `stride` is looked at."""
    signed = sorted((each for each in clues if each[1].period == CIRCLE * TICKS), key=lambda each: each[1].width)
    if len(signed) < 2:
        return rows
    looked_at = rows[stride // 2 :: stride]
    near = [False] * len(looked_at)
    for offset, clue in signed[:2]:
        shared = offset % stride  # so that both readings look at the same days
        reach = WIDEST_OFFSET + clue.width / TICKS / 2 + fastest * (stride // 2 + shared)
        residuals = estimates.residuals(looked_at, offset - shared, clue)
        near = [so_far or abs(residual) <= reach for so_far, residual in zip(near, residuals, strict=True)]
    # The last few may have no day of their own.
    return list(compress(rows, (is_near for is_near in [*near, True] for _ in range(stride))))
