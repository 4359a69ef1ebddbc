"""A witness beside the rows of one table, reading by reading."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from attrs import evolve, frozen

from dsl.diagnostics import InputError
from interpreter.analyses.witnesses.discrepancies import Pattern, find_pattern
from interpreter.analyses.witnesses.readings import ReadingCheck, checked_readings
from interpreter.evaluation.runs import Request, Run
from interpreter.inference.evidence import costs
from interpreter.inference.judging.ranking import Judgement
from interpreter.inference.placing.gaps import Joining, join, under_another_ruler, years_past_a_break
from interpreter.inference.placing.keys import first_rows, with_key_gaps
from interpreter.inference.placing.placing import Placing
from interpreter.quantities.calendars import Calendar
from interpreter.quantities.kinds import date_in
from interpreter.witnesses.lines import Transcript


@frozen(slots=False)
class Comparison:
    placing: Placing
    run: Run
    transcript: Transcript  # with its gaps closed as `joining` has them
    verdicts: list[ReadingCheck]
    patterns: list[Pattern]
    joining: Joining
    notes: list[str]
    is_moved: bool = False  # whether the table or the row is another than was tried first
    judgement: Judgement | None = None  # on the slips at this place, if a reading is missed
    seek_any_start: Callable[[], Judgement | None] | None = None  # a long search, which a ranking does not need

    @cached_property
    def any_start(self) -> Judgement | None:
        """If a start that none of the table's rows has needs fewer slips."""
        return self.seek_any_start() if self.seek_any_start else None

    @property
    def misses(self) -> list[int]:
        return list(dict.fromkeys(verdict.line for verdict in self.verdicts if verdict.status == "miss"))

    @property
    def agreeing(self) -> int:
        return sum(verdict.status == "agrees" for verdict in self.verdicts)

    @property
    def only_within(self) -> int:
        """How many readings agree only because they may be a little out."""
        return sum(verdict.status == "agrees" and verdict.size is not None for verdict in self.verdicts)

    @property
    def share_missed(self) -> float:
        """Of the readings that are preserved."""
        missed = sum(verdict.status == "miss" for verdict in self.verdicts)
        return missed / max(missed + self.agreeing, 1)

    @property
    def account(self) -> Judgement | None:
        """What the judge makes of the misses."""
        return self.any_start or self.judgement

    @property
    def has_wrong_start(self) -> bool:
        """Whether the misses are the start's, and not the scribe's."""
        own = max(self.judgement.bits if self.judgement else 0.0, 0.0)
        return self.any_start is not None and self.any_start.bits > own + costs.FAR_MORE

    def verdicts_on(self, column: str) -> list[ReadingCheck]:
        return [verdict for verdict in self.verdicts if verdict.entry.column == column]


def laid(placing: Placing, request: Request, row: int | None = None, calendar: Calendar | None = None) -> Comparison:
    """With its first line at that `row`; or else at the one that the user, its keys or its heading give."""
    run, witness, scheme = placing.run, placing.witness, placing.scheme
    transcript = with_key_gaps(run, placing.read(calendar))
    if row is not None:
        keyed = [row]
    else:
        keyed = [run.first] if request.starts or request.back else first_rows(run, transcript.lines)
    transcript, joining = _joined(run, transcript, keyed or [witness.row - 1 + n for n in transcript.lost_above])
    transcript = transcript.closed(joining.sizes)
    lines, notes = transcript.lines, list[str]()
    if not keyed and joining.first != witness.row - 1:
        notes.append(f"Rows are lost above the first line, which does best as row {joining.first + 1}.")
    run = evolve(run, first=joining.first, length=lines[-1].offset + 1)
    for line in (lines[0], lines[-1]):
        if not run.table.has(run.first + line.offset):
            raise InputError(f"The table has no row for this line. {run.lookup.extent()} Check --from.", line.span)
    verdicts, offsets = checked_readings(run, lines), {line.number: line.offset for line in lines}
    if calendar:
        verdicts = [evolve(each, kind=date_in(calendar)) if each.kind.is_date else each for each in verdicts]
    patterns: list[Pattern] = []
    for name in transcript.columns:
        compared = [(offsets[v.line], v.entry.reading, v.held_against) for v in verdicts if v.entry.column == name]
        patterns += filter(None, [find_pattern(transcript.own_name(name), compared)])
    is_chosen = request.table or scheme.document.table
    if witness.table and witness.table not in scheme.tables and len(scheme.tables) > 1 and not is_chosen:
        notes.append(f"This scheme has no table '{witness.table}', which the witness names. {run.table.name} is used.")
    return Comparison(placing, run, transcript, verdicts, patterns, joining, notes)


def _joined(run: Run, transcript: Transcript, firsts: list[int]) -> tuple[Transcript, Joining]:
    """If most of the years after a break are missed, a new ruler may have been named in it."""
    joining, years = join(run, transcript, firsts), years_past_a_break(transcript)
    if years and 2 * joining.misses > years:
        undated = under_another_ruler(transcript)
        if 2 * (joining.misses - (other := join(run, undated, firsts)).misses) > years:
            return undated, other
    return transcript, joining
