"""How sure the date of a witness is, in a table that is given, for `date`."""

from __future__ import annotations

from attrs import evolve

from dsl import limits
from dsl.diagnostics import InputError
from interpreter.analyses.identification.own_rows import OwnRows
from interpreter.analyses.identification.setting_up import TrialSetter
from interpreter.analyses.identification.weighing import Weighing, race, weigh
from interpreter.analyses.sky.weighing import BETTER_BITS, usual_days
from interpreter.analyses.verdicts import CLOSE, NONE
from interpreter.evaluation.runs import Run
from interpreter.quantities.approximate import settled
from interpreter.witnesses.files.witness import Witness

_ELSEWHERE = "A day outside these years fits better."


def weigh_days(run: Run, witness: Witness) -> tuple[Weighing, int | None]:
    """Among the rows of the run. With it comes a Julian day number outside them that fits better, if there is one."""
    key = run.table.key
    ends = (settled(run.table.value(key, n)) for n in (run.first, run.first + run.length - 1))
    first, last = (key.kind.calendar.to_day_number(end) // 1 for end in ends)
    asked, usual = range(first, last + 1), usual_days()
    own = _weighed(run, witness, OwnRows(asked, limits.DATES_TRIED))
    if asked.start <= usual.start and asked.stop >= usual.stop:
        return own, None
    if own.told and not own.told.offsets and not own.told.slips and own.certainty.verdict != NONE:
        return own, None
    # An offset or a slip may only be the price of the wrong century.
    wide = _weighed(run, witness, OwnRows(usual))
    if not (wide.best and wide.told and wide.told.date) or wide.certainty.verdict == NONE:
        return own, None
    kind, date = wide.told.date
    day = kind.calendar.to_day_number(date) // 1
    lead = wide.best.bits - (own.best.bits if own.best else 0.0)
    if day in asked or lead < BETTER_BITS:
        return own, None
    over_unknown = min(own.certainty.over_unknown, CLOSE - lead)
    doubts = (*own.certainty.doubts, _ELSEWHERE)
    return evolve(own, certainty=evolve(own.certainty, over_unknown=over_unknown, doubts=doubts)), day


def _weighed(run: Run, witness: Witness, own_rows: OwnRows) -> Weighing:
    setter = TrialSetter(witness, own_rows)
    try:
        suits = [suit for suit in setter.tailor.suits_of(run) if suit.is_by_name]
        trials = [trial for suit in suits for trial in setter.of_own_rows(suit)]
    except InputError:
        return Weighing()
    race(trials)
    return weigh(trials)
