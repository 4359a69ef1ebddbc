"""A witness laid on one table: which column is which, and how each is written."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache

from attrs import Factory, evolve, frozen

from dsl.diagnostics import InputError
from dsl.numerals import Q
from interpreter.evaluation.runs import Request, Run, plan
from interpreter.evaluation.scheme import Scheme
from interpreter.evaluation.table import Table
from interpreter.inference.evidence import costs
from interpreter.inference.placing.changes import Variant
from interpreter.inference.placing.conventions import ROUNDED, Convention, original_of
from interpreter.inference.placing.keys import with_key_gaps
from interpreter.inference.placing.reading import must_float, read_in
from interpreter.quantities.approximate import settled
from interpreter.quantities.calendars import Calendar, calendar_named
from interpreter.quantities.kinds import Kind
from interpreter.witnesses.files.witness import Witness
from interpreter.witnesses.intervals import Interval
from interpreter.witnesses.layout.blocks import lay_out
from interpreter.witnesses.lines import Line, Transcript
from interpreter.witnesses.transcription import kinds_of
from interpreter.witnesses.units import Days

_ROWS_SHOWING_PLACES, _MOST_PLACES = 4, 20
_LEFT_OUT_BY_OPTION = "--columns leaves it out."


@frozen(eq=False)
class Placing:
    """`kinds` are the columns to read, by the witness's names. `names` gives the table's name for each."""

    witness: Witness
    scheme: Scheme
    run: Run  # of that scheme, with a further column wherever a convention needs one
    kinds: Mapping[str, Kind]
    names: Mapping[str, str]
    conventions: tuple[Convention, ...] = ()
    choice_bits: float = 0.0  # what it costs to choose these columns
    wanted: Collection[str] | None = None  # the only columns to use, if the user says
    variant: Variant | None = None  # if a parameter is changed; `scheme` is then its parent
    bounds: Mapping[str, Interval] = Factory(dict)  # of the starts that are sought only there

    @property
    def table(self) -> Table:
        return self.run.table

    @property
    def is_plain(self) -> bool:
        """Whether every column is the table's own of that name, as the table writes it."""
        return not (self.conventions or self.variant) and all(own == name for own, name in self.names.items())

    @property
    def is_rounded(self) -> bool:
        return any(each.way == ROUNDED for each in self.conventions)

    @property
    def bits(self) -> float:
        """What it costs before a figure is read."""
        document, date = self.scheme.document, self.table.column_of("date")
        bits = self.choice_bits + sum({each.way: each.bits for each in self.conventions}.values())
        if self.witness.guess:
            bits += costs.OTHER_LAYOUT * self.witness.guess.second_choices
        if document.ancestors:
            bits += costs.VARIANT_FILE
        if document.used:
            bits += costs.USES_ANOTHER
        if date and date.kind.calendar.in_tithis != self.witness.cuneiform:
            bits += costs.OTHER_SCRIPT
        return bits

    def rounded(self) -> Placing:
        witness = evolve(self.witness, readings="rounded")
        return evolve(self, witness=witness, conventions=(*self.conventions, Convention(ROUNDED)))

    def on(self, run: Run) -> Placing:
        """The same table with other starts, which may be in another calendar."""
        own = kinds_of(run.table)
        kinds = {name: own[self.names[name]] if kind.is_date else kind for name, kind in self.kinds.items()}
        return evolve(self, run=run, kinds=kinds)

    def varied(self, variant: Variant, bits: float) -> Placing:
        return evolve(self, run=variant.run, variant=variant, choice_bits=self.choice_bits + bits)

    def as_read(self) -> Placing:
        """So that it is not tried rounded."""
        return evolve(self, witness=evolve(self.witness, says_readings=True))

    def read(self, calendar: Calendar | None = None) -> Transcript:
        """With the table's names, and its dates in that calendar."""
        transcript = read_in(self.witness, self.kinds, calendar, self.scheme.vocabulary)
        if self.wanted is not None:
            for name in self.wanted:
                if name not in transcript.columns:
                    raise InputError(f"The witness has no column '{name}'. It has {', '.join(transcript.columns)}.")
            transcript = transcript.only(self.wanted, _LEFT_OUT_BY_OPTION, weighty=False)
        transcript = transcript.renamed(self.names)
        leeways = {name: self._leeway(name) for name in transcript.columns}
        own = (name for name, leeway in leeways.items() if leeway and self.witness.within is None)
        return transcript.with_leeways(leeways, {name: _places(self.table, name) for name in own})

    def _leeway(self, name: str) -> Q:
        """What the user allows holds for every computed quantity, but not for a key that only places its line."""
        table, column = self.table, self.table.column(name)
        if self.witness.within is None:
            return table.column(original_of(name)).leeway
        is_placing = column is table.argument or (column is table.key and self.run.is_daily)
        return self.witness.within if column.kind.is_quantity and not is_placing else Q(0)

    def read_for_any_start(self, fixed: Collection[str] = ()) -> tuple[Transcript, Calendar | None]:
        """In the calendar that its dates will be solved in, which is None if they are among the `fixed` columns."""
        own = next((kind.calendar for kind in kinds_of(self.table).values() if kind.is_date), None)
        calendar = None
        if own and not any(self.table.column(name).kind.is_date for name in fixed):
            calendar = calendar_named("seleucid" if own.in_tithis else "egyptian") if own.floating else own
        transcript = self.read(calendar)
        placed = with_key_gaps(self.run, transcript).lines
        readings = [entry.reading for line in transcript.lines for entry in line.entries]
        calendar = calendar and next((r.units.calendar for r in readings if isinstance(r.units, Days)), calendar)
        if calendar and must_float(calendar, readings):
            calendar = calendar.floated()
            transcript = self.read(calendar)
        if not transcript.shown:
            raise InputError(f"{self.witness.origin}: Nothing is preserved here, so any start would fit.")
        return in_rows_of(transcript, placed), calendar


@lru_cache(maxsize=64)
def _places(table: Table, name: str) -> int:
    """That a recomputed column has. A reading with more is no copy of its original."""
    column = table.column(name)
    values = [settled(row[column.slot]) for row in table.cut_to([column]).rows(0, _ROWS_SHOWING_PLACES)]
    return next((n for n in range(_MOST_PLACES) if not any(value * 60**n % 1 for value in values)), _MOST_PLACES)


def in_rows_of(transcript: Transcript, placed: Sequence[Line]) -> Transcript:
    """With the rows and gaps that another reading of the same lines has."""
    lines = [
        line if (line.offset, line.gap) == (own.offset, own.gap) else evolve(line, offset=own.offset, gap=own.gap)
        for line, own in zip(transcript.lines, placed, strict=True)
    ]
    return evolve(transcript, lines=lines)


def table_held(scheme: Scheme, witness: Witness, request: Request) -> str | None:
    """The one that the user names. A table that we wrote names its own."""
    return request.table or scheme.document.table or (witness.table if witness.table in scheme.tables else None)


def tables_by_name(scheme: Scheme, witness: Witness) -> Iterator[str]:
    """Those with a column of the witness."""
    for name, table in scheme.tables.items():
        with suppress(InputError):
            if any(block.groups for block in lay_out(witness, kinds_of(table)).blocks):
                yield name


def first_table(scheme: Scheme, witness: Witness, request: Request) -> str | None:
    held = table_held(scheme, witness, request)
    return held if held or len(scheme.tables) < 2 else next(tables_by_name(scheme, witness), None)


def first_placing(scheme: Scheme, witness: Witness, request: Request, wanted: Collection[str] | None) -> Placing:
    """The one that is tried before any other: by the columns' names, and with no convention."""
    run = plan(scheme, evolve(request, table=first_table(scheme, witness, request), rows=1))
    kinds = kinds_of(run.table)
    return Placing(witness, scheme, run, kinds, {name: name for name in kinds}, wanted=wanted)
