"""What a slip could have been, given by how much a reading is out."""

from bisect import bisect_left
from functools import cache, lru_cache

from interpreter.inference.engines.slips.knowledge import RECALLED
from interpreter.inference.evidence import costs
from interpreter.inference.evidence.clues import Clue
from interpreter.inference.evidence.ticks import FINEST_PLACE, TICKS

_PLACES = [TICKS // 60**place for place in range(FINEST_PLACE + 1)]

Gaps = tuple[tuple[int, int], ...]  # each the least and the most by which a reading may be out
Sizes = tuple[tuple[float, int], ...]  # each after its bits


@lru_cache(maxsize=RECALLED)
def one_figure_sizes(gaps: Gaps, period: int, clue: Clue, units: tuple[int, ...], in_wedges: bool) -> Sizes:
    """The changes of one figure that lie in one of the `gaps`, give or take `period`, with their bits; cheapest first.

    `units` are those of the column above the sexagesimal places, such as a sign or a month.
    """
    found: dict[int, float] = {}
    steps = _steps(units)
    for low, high in gaps:
        turn = -(low // period) * period if period else 0
        for least, most in ((low + turn, high + turn), (low + turn - period, high + turn - period))[: 1 + bool(period)]:
            middle, furthest = (least + most) // 2, max(-least, most)
            # A change that is far smaller than the gap is wide would be no more than a guess.
            smallest = max((most - least + 3) // 4, least // 60, -most // 60)
            for step, unit in steps[bisect_left(steps, (smallest, 0)) :]:
                if step > furthest:
                    break
                size = (middle + step // 2) // step * step
                if least <= size <= most and 0 < abs(size) < 60 * unit:
                    is_last = abs(size) == clue.last_place
                    bits = costs.LAST_PLACE if is_last else costs.of_one_figure(abs(size) // unit, in_wedges)
                    found[size] = min(bits, found.get(size, bits))
    return tuple(sorted([(bits, size) for size, bits in found.items()]))


@cache
def _steps(units: tuple[int, ...]) -> list[tuple[int, int]]:
    """A one and a ten of each place, each with its place's unit; the smallest first."""
    return sorted((step, unit) for unit in (*units, *_PLACES) for step in (unit, 10 * unit))


def any_size(low: int, high: int) -> tuple[float, int] | None:
    """The roundest number in a gap that no change of one figure closes, with its bits."""
    for place, unit in enumerate(_PLACES):
        size = ((low + high) // 2 + unit // 2) // unit * unit
        if size and low <= size <= high:
            figures = 1 + sum(abs(size) >= larger for larger in _PLACES[:place])
            return costs.of_figures(figures), size
    return None
