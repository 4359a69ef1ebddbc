"""Whether a table's own rows are worth sifting for a witness.

A table is `Unsuited` if it cannot be the answer. It is `OutOfReach` if it might be, and the report then names it.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import log2

from attrs import frozen

from dsl import limits
from interpreter.evaluation.bundled import is_bundled
from interpreter.evaluation.columns import Column
from interpreter.evaluation.estimates import Rounds, quick_estimator
from interpreter.evaluation.runs import Run
from interpreter.inference.engines.exact.unknowns import OutOfReach
from interpreter.inference.evidence.ticks import TICKS, ticks
from interpreter.inference.evidence.verdict import LEAST_OVER_CHANCE
from interpreter.inference.placing import screening
from interpreter.quantities.approximate import Approx, settled

_MANY_ROWS = 20_000
_DATES_ENOUGH = 4  # to be more than the slips of one scribe


class Unsuited(Exception):
    """The witness's steps or years are not this table's."""


@frozen
class Prospect:
    run: Run
    column: Column  # that the rows would be sifted by
    clues: list[screening.Placed]
    steps: tuple[int, int]
    rows: range  # all that are in question

    def require_worth(self, allowed: Sequence[int], sure_body: str | None) -> None:
        """`allowed` are the rows that the keys leave. `sure_body` is that of a scheme found beyond doubt."""
        is_approximate = type(self.run.table.opening()[self.column.slot]) is Approx
        if is_approximate and all(0 < clue.period <= TICKS for _, clue in self.clues):
            raise OutOfReach("it is approximate, and only fractions are preserved")
        if allowed == self.rows and self._is_of_other_years():
            raise Unsuited
        is_other_body = is_bundled(self.run.scheme) and sure_body not in (None, self.run.scheme.body)
        if is_other_body and len(allowed) > limits.TEMPLATE_ROWS:
            raise OutOfReach("a scheme for another body leaves no doubt, so its rows were not searched")
        if len(allowed) <= _MANY_ROWS:
            return
        is_model = is_approximate and is_bundled(self.run.scheme)
        if self._worth() < log2(len(allowed)) + LEAST_OVER_CHANCE:
            raise OutOfReach("too little is preserved to tell one of its days from another")
        if is_approximate and screening.steps_in_favour(self.clues, screening.widened(self.steps)) < 1:
            raise OutOfReach("too few steps suit it to justify computing all its days")
        # An ancient table differs from such a model by minutes, so whole degrees must find the day.
        if is_model and self._worth(TICKS) < log2(len(allowed)):
            raise OutOfReach("too few whole degrees are preserved to justify computing all its days")
        if self.run.is_daily and not self.could_be_daily():
            raise Unsuited

    def _worth(self, finest: int = 0) -> float:
        return sum(screening.worth(clue, finest) for _, clue in self.clues)

    def could_be_daily(self) -> bool:
        if screening.is_far_from_mean_step(self.clues, screening.widened(self.steps)):
            return False
        quick = quick_estimator(self.run.scheme, self.run.table, self.column)
        if quick is None or isinstance(quick, Rounds) or not is_bundled(self.run.scheme):
            return True  # only the bundled models are known to be smooth
        return screening.could_follow(self.clues, quick, self.rows, self.steps)

    def _is_of_other_years(self) -> bool:
        """Whether several lines have years, and all lie before the first of these rising dates or after the last."""
        dated = [clue for _, clue in self.clues if self.column.kind.is_date and not clue.period]
        if len(dated) < _DATES_ENOUGH or not self.rows or screening.widened(self.steps)[0] <= 0:
            return False
        first, last = (ticks(settled(self.run.table.value(self.column, n))) for n in (self.rows[0], self.rows[-1]))
        last += self.steps[1] * self.clues[-1][0]  # the witness may begin at the last of them
        return not any(first <= high and low <= last for clue in dated for low, high in clue.options)
