"""Read a witness for each table that could hold it, and set up its trials. What cannot be tried is noted, with why."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import inf, log2

from attrs import evolve

from dsl.diagnostics import InputError
from interpreter.analyses.identification.own_rows import OwnRows
from interpreter.analyses.identification.prospects import Unsuited
from interpreter.analyses.identification.screening import could_step, fewest_misses
from interpreter.analyses.identification.suiting import Suit, Tailor
from interpreter.analyses.identification.trials import Clues, Trial, from_free_start
from interpreter.analyses.library import is_modern_theory
from interpreter.analyses.witnesses.placing import with_key_gaps
from interpreter.analyses.witnesses.posing import calendars_for, read_for_solving, read_in
from interpreter.evaluation.scheme import Scheme
from interpreter.evaluation.table import Table
from interpreter.quantities.approximate import Approx
from interpreter.quantities.calendars import Calendar
from interpreter.quantities.kinds import LONGITUDE
from interpreter.solving.stories.clues import FINEST_FOR_PROOF, clues_of
from interpreter.solving.stories.courses import Steps
from interpreter.solving.stories.search import BEHIND_THE_LEAD, Search, most_bits
from interpreter.solving.stories.stepping import steps_of
from interpreter.solving.unknowns import OutOfReach
from interpreter.witnesses.files.witness import Witness
from interpreter.witnesses.lines import Transcript

# Before the witness is read, a variant is thought half as likely as its parent, and a table in days on a tablet too.
_VARIANT_BITS, _OTHER_SCRIPT_BITS, _USE_BITS = 1.0, 1.1, 0.1
# Another body's model is at best a scheme with roughly these steps. This is twice the lead over such that establishes.
_BEYOND_DOUBT = 28.0


class TrialSetter:
    def __init__(self, witness: Witness, own_rows: OwnRows) -> None:
        self.witness, self._own_rows, self.tailor = witness, own_rows, Tailor(witness)
        self.readings: dict[Suit, tuple[Transcript, Calendar | None]] = {}  # for a free start
        self.unfinished: dict[Scheme, str] = {}  # the schemes whose steps suit, and why they were not tried to the end
        self.unsuited: set[Scheme] = set()  # those with a table whose steps are not the witness's
        self.outrun: set[Scheme] = set()  # those with a table that reads too few columns to come near the best
        self._clues_made: dict[object, tuple[Transcript, Clues]] = {}
        self._courses: dict[Suit, list[Steps]] = {}
        self._refuting_lines: dict[Suit, int | None] = {}
        self._searches: dict[object, Search] = {}
        self._errors: list[InputError] = []
        self._postponed: list[Suit] = []

    def trials(self, suit: Suit) -> list[Trial]:
        """A daily table is slow to search. It waits if it is approximate, or leaves some of the columns unread."""
        alone = self.tailor.alone
        is_partial = alone is not None and len(suit.names) < len(alone.columns)
        if suit.run.is_daily and (is_partial or _is_approximate(suit)):
            self._postponed.append(suit)
            return []
        return self._trials(suit, -inf)

    def postponed_trials(self, earlier: Sequence[Trial]) -> list[Trial]:
        """Of those that could still come near the best of the `earlier` ones, which have been run."""
        leader = max((trial for trial in earlier if trial.stories), key=lambda each: each.stories[0].bits, default=None)
        lead = max(leader.stories[0].bits, 0.0) if leader else 0.0
        if leader and leader.stories[0].fine_bits >= _BEYOND_DOUBT:
            self._own_rows.sure_body = leader.suit.scheme.body or None
        return [trial for suit in self._postponed for trial in self._trials(suit, lead - BEHIND_THE_LEAD)]

    def _trials(self, suit: Suit, least: float) -> list[Trial]:
        found: list[Trial] = []
        try:
            found += self._free(suit)
            # Where a longitude or a zigzag decides the steps, any of a table's own rows is one of its free starts.
            if not _is_of_phenomena(suit.table):
                found += self.of_own_rows(suit, least)
        except InputError as error:
            self._errors.append(error)
        for trial in found:
            trial.bits += suit.bits + self._prior(suit)
        return found

    def _prior(self, suit: Suit) -> float:
        document, date = suit.scheme.document, suit.table.column_of("date")
        is_other_script = date is not None and date.kind.calendar.in_tithis != self.witness.cuneiform
        return (
            _VARIANT_BITS * bool(document.ancestors)
            + _OTHER_SCRIPT_BITS * is_other_script
            + _USE_BITS * bool(document.used)
        )

    def _free(self, suit: Suit) -> Iterator[Trial]:
        if suit.run.is_daily:
            return
        transcript, calendar = self.readings[suit] = read_for_solving(
            suit.run, self.witness, suit.kinds, set(), suit.renamed
        )
        shown = list(dict.fromkeys(entry.column for line in transcript.lines for entry in line.evidence))
        names = [name for name in transcript.columns if name in shown and suit.table.column(name).kind.is_quantity]
        is_only_key = names == [suit.table.key.name] and not suit.table.key.kind.is_date
        if not names or is_only_key or not suit.table.has(transcript.lines[-1].offset):
            return
        clues = self._clues(transcript)
        for course in _courses(suit.table, names):
            self._courses.setdefault(suit, []).append(course)
            if could_step(transcript.lines, clues, course.steps):
                trial = from_free_start(suit, only_columns(transcript, list(course.kinds)), clues, calendar, course)
                # A scheme in days and its twin in tithis are one search for a witness with only longitudes.
                key = id(clues), course.driver, tuple(course.kinds.items()), repr((course.accounts, course.pieces))
                trial.search = self._searches.setdefault(key, trial.search)
                yield trial
            else:
                self.unsuited.add(suit.scheme)

    def is_refuted(self, suit: Suit, misses: int) -> bool:
        """Whether the residues alone prove that no start has so few misses."""
        lines, clues = self.readings[suit][0].lines, self._clues(self.readings[suit][0])
        if any(fewest_misses(lines, clues, course.steps) > misses for course in self._courses_for_proof(suit)):
            return True
        return not misses and self.refuting_line(suit) is not None

    def refuting_line(self, suit: Suit) -> int | None:
        """One that the residues prove that no start can reach without a miss."""
        if suit not in self._refuting_lines:
            transcript, calendar = self.readings[suit]
            clues = self._clues(transcript)
            trials = (
                from_free_start(suit, transcript, clues, calendar, each) for each in self._courses_for_proof(suit)
            )
            lines = (trial.search.refuting_line() for trial in trials)
            self._refuting_lines[suit] = next((line for line in lines if line is not None), None)
        return self._refuting_lines[suit]

    def _courses_for_proof(self, suit: Suit) -> list[Steps]:
        """Ticks are too coarse for readings with many places."""
        clues = self._clues(self.readings[suit][0])
        is_too_fine = any(clue.last_place < FINEST_FOR_PROOF for own in clues for clue in own)
        return [] if is_too_fine else self._courses.get(suit, [])

    def _clues(self, transcript: Transcript) -> Clues:
        """Most tables read the witness alike."""
        key = tuple((id(line.entries), line.offset, bool(line.gap)) for line in transcript.lines)
        if key not in self._clues_made:
            self._clues_made[key] = transcript, clues_of(transcript.lines)  # which keeps the entries, and so their ids
        return self._clues_made[key][1]

    def of_own_rows(self, suit: Suit, least: float = -inf) -> Iterator[Trial]:
        """`least` are the bits that a trial must be able to reach."""
        date = next((kind for kind in suit.kinds.values() if kind.is_date), None)
        if date and date.calendar.floating:
            return
        calendars: list[Calendar | None] = [*calendars_for(self.witness, date.calendar)] if date else [None]
        for calendar in calendars:
            transcript = suit.renamed(read_in(self.witness, suit.kinds, calendar, suit.scheme.vocabulary))
            names = [name for name in transcript.columns if suit.table.column(name).kind.is_quantity]
            transcript = only_columns(with_key_gaps(suit.run, transcript), names).without_relative_years()
            if most_bits(self._clues(transcript), names) < least:
                self.outrun.add(suit.scheme)
                continue
            try:
                trial = self._own_rows.trial(suit, transcript, self._clues(transcript), calendar)
            except Unsuited:
                self.unsuited.add(suit.scheme)
            except OutOfReach as why:
                self.unfinished[suit.scheme] = str(why)
            else:
                trial.bits += log2(len(calendars))
                yield trial

    def fullest(self) -> Transcript:
        """The reading with the most columns. If there is none, the fault furthest into the file is the real one."""
        read = [transcript for suit, (transcript, _) in self.readings.items() if suit.is_by_name]
        read += filter(None, [self.tailor.alone])
        # A table that lacks the column with the fault can read the rest, but would hide the fault.
        if not read or (self.tailor.error and self._errors and all(each.unmatched for each in read)):
            errors = filter(None, [self.tailor.error, *self._errors])
            raise max(errors, key=lambda error: span.line if (span := error.problems[0].span) else 0)
        fullest = max(read, key=lambda transcript: len(transcript.columns))
        if not any(line.evidence for line in fullest.lines):
            raise InputError(f"{self.witness.origin}: Nothing is preserved here, so any scheme would fit.")
        return fullest


def only_columns(transcript: Transcript, names: Sequence[str]) -> Transcript:
    """The other columns give no clues, but are still shown."""
    return transcript if len(names) == len(transcript.columns) else evolve(transcript, columns=list(names))


def _is_approximate(suit: Suit) -> bool:
    """Modern theory is not computed to find out, or the answer would seem to rest on it."""
    return is_modern_theory(suit.scheme) or any(type(cell) is Approx for cell in suit.table.opening())


def _is_of_phenomena(table: Table) -> bool:
    """Whether its rows are dated events, each of which leads to the next by one longitude or one zigzag."""
    deciding = (table.columns[slot] for c in table.columns if c.step for slot in table.sources(c.step.slots))
    drivers = {c for c in deciding if c.has_start and (c.zigzag or c.kind == LONGITUDE)}
    return table.key.kind.is_date and len(drivers) == 1 and not table.node.slips


def _courses(table: Table, names: list[str]) -> Iterator[Steps]:
    """One for all the columns if it can be; or else one for each set of them that a single value decides."""
    with suppress(OutOfReach):
        yield steps_of(table, names)
        return
    by_driver: dict[str | None, list[str]] = {}
    for name in names if len(names) > 1 else ():
        with suppress(OutOfReach):
            by_driver.setdefault(steps_of(table, [name]).driver, []).append(name)
    undriven = by_driver.pop(None, [])
    for own in by_driver.values():
        with suppress(OutOfReach):
            yield steps_of(table, own + undriven)
