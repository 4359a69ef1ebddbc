"""Which of a table's own rows a witness could begin at.

The search for stories is too slow for every day of nine centuries. So the rows are first ranked by a few of the best
readings, on estimates. A slip in one reading, or an offset in all, does not rule a row out.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nlargest
from itertools import repeat
from math import remainder
from operator import add, sub

from interpreter.evaluation.estimates import Estimator, Rounds
from interpreter.inference.engines.rows.nearness import Sieve, anchors_of, sieve_of
from interpreter.inference.engines.rows.repeating import promising_rows
from interpreter.inference.evidence import costs
from interpreter.inference.placing.screening import Placed, worth
from interpreter.quantities.kinds import CIRCLE

_READINGS_USED = 8
_LEAST_SHARE = 0.25  # of their bits; a row that gains less would need more slips than any answer may have
_LONGEST_STRIDE = 12
_ROWS_AT_ONCE = 12_000
_FEW_ROUNDS = 2  # with no more rows than that, each is looked at


def likeliest(
    allowed: Sequence[int], clues: Sequence[Placed], estimate: Estimator, count: int, steps: tuple[float, float] | None
) -> list[int]:
    """Up to `count` of the best rows, with or without an offset. `steps` are a longitude's least and greatest."""
    single = [(offset, clue) for offset, clue in clues if len(clue.options) == 1]
    best = sorted(single, key=lambda each: -worth(each[1]))[: 2 * _READINGS_USED]
    chosen = sorted(best, key=lambda each: each[0])[:: 1 + len(best) // (_READINGS_USED + 1)]
    if len(allowed) <= count or not chosen:
        return list(allowed[:count])
    sieves = [sieve_of(*each) for each in chosen]
    if isinstance(estimate, Rounds) and len(allowed) > _FEW_ROUNDS * estimate.length and all(s.repeats for s in sieves):
        allowed = promising_rows(allowed, sieves, estimate, count)
    signed = [each for each in (sieve_of(*each) for each in single) if each.period == CIRCLE]
    signed = sorted(signed, key=lambda each: each.width)[:2] if len(allowed) > 100 * count else []
    leaders: list[tuple[float, int]] = []
    for first in range(0, len(allowed), _ROWS_AT_ONCE):
        rows, estimates = allowed[first : first + _ROWS_AT_ONCE], _Estimates(estimate)
        if steps is not None and len(signed) == 2:
            rows = _within_reach(rows, signed, estimates, steps)
        own = scores(sieves, [estimates.at(rows, sieve.offset) for sieve in sieves])
        least = leaders[-1][0] if len(leaders) == count else min(own, default=0.0)
        leaders = nlargest(
            count, [*leaders, *((bits, -row) for bits, row in zip(own, rows, strict=True) if bits >= least)]
        )
    most = sum(gain for sieve in sieves for _, gain in sieve.bands())
    return [-row for bits, row in leaders if bits >= _LEAST_SHARE * most]


class _Estimates:
    """Each row is estimated once, and only if it is asked for."""

    def __init__(self, estimate: Estimator) -> None:
        self._estimate, self._known = estimate, dict[int, float]()
        self._run: list[float] = []  # from the first row on, if all are asked for

    def at(self, rows: Sequence[int], further: int) -> list[float]:
        if isinstance(rows, range) and rows.step == 1 and 0 <= further < len(rows):
            return self._in_a_run(rows, further)
        later = list(map(add, rows, repeat(further)))
        new = [row for row in later if row not in self._known]
        self._known.update(zip(new, self._estimate(new), strict=True))
        return list(map(self._known.__getitem__, later))

    def _in_a_run(self, rows: range, further: int) -> list[float]:
        self._run += self._estimate(range(rows.start + len(self._run), rows.stop + further))
        return self._run[further : further + len(rows)]


def scores(sieves: Sequence[Sieve], estimates: Sequence[list[float]]) -> list[float]:
    """For each row, the bits that it gains: as it stands, or with the offset that one of the coarsest readings has."""
    best = [0.0] * len(estimates[0])
    for sieve, own in zip(sieves, estimates, strict=True):
        sieve.add_gains(best, own)
    for at in anchors_of(sieves):
        anchor = sieves[at]
        offsets = list(map(sub, repeat(anchor.value), estimates[at]))
        offsets = list(map(remainder, offsets, repeat(anchor.period))) if anchor.repeats else offsets
        places: Sequence[int] = range(len(best))
        if not anchor.repeats or anchor.period > 2 * costs.WIDEST_OFFSET:
            places = [place for place, offset in enumerate(offsets) if abs(offset) <= costs.WIDEST_OFFSET]
            offsets = [offsets[place] for place in places]
        # The anchor itself is right in every row.
        shifted = [sum(gain for _, gain in anchor.bands()) - anchor.offset_bits] * len(places)
        for sieve, own in zip(sieves, estimates, strict=True):
            if sieve is not anchor:
                values = own if len(places) == len(own) else map(own.__getitem__, places)
                sieve.add_gains(shifted, map(add, values, offsets), anchor.width / 2)
        for place, bits in zip(places, shifted, strict=True):
            if bits > best[place]:
                best[place] = bits
    return best


def _within_reach(
    rows: Sequence[int], signed: Sequence[Sieve], estimates: _Estimates, steps: tuple[float, float]
) -> list[int]:
    """Those near the best reading that has its sign, or near the next best.

    Only some days are looked at. The others are placed from the nearest of those by the mean step, give or take what
    the steps can differ from it.
    """
    mean, spread = (steps[0] + steps[1]) / 2, (steps[1] - steps[0]) / 2
    stride = (
        max(min(int(costs.WIDEST_OFFSET / max(spread, 0.01)), _LONGEST_STRIDE), 1) if isinstance(rows, range) else 1
    )
    near: set[int] = set()
    for sieve in signed:
        days = [row + sieve.offset for row in rows]
        if stride > 1:  # both readings look at the same days
            days = list(range(days[0] // stride * stride, days[-1] + stride, stride))
        values = estimates.at(days, 0)
        for further in range(-(stride // 2), stride - stride // 2):
            reach = costs.WIDEST_OFFSET + sieve.width / 2 + spread * abs(further)
            begins, back = sieve.value - mean * further - reach, sieve.offset - further
            near.update(
                [day - back for day, at in zip(days, values, strict=True) if (at - begins) % CIRCLE <= 2 * reach]
            )
    return [row for row in sorted(near) if rows[0] <= row <= rows[-1]]
