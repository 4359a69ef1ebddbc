"""Every way in which a table could hold a witness's columns.

A scholar who does not know what a column is cannot give it our name for it. So a column that a table lacks by name is
tried as each of its other columns of that kind. And any column of numbers is tried with the usual conventions.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice, product
from math import log2
from typing import NamedTuple

from attrs import evolve

from dsl.diagnostics import InputError
from dsl.numerals import Q
from interpreter.evaluation.bundled import is_bundled, is_modern_theory
from interpreter.evaluation.columns import Column
from interpreter.evaluation.runs import Request, Run, plan
from interpreter.evaluation.scheme import Scheme
from interpreter.evaluation.table import Table
from interpreter.inference.evidence import costs
from interpreter.inference.evidence.clues import Clue, clues_of
from interpreter.inference.evidence.ticks import TICKS
from interpreter.inference.placing.conventions import (
    CIRCLES,
    LEADS_UP,
    LEFT_OUT,
    Convention,
    amounts_left_out,
    as_written,
    formula_of,
    is_difference,
    with_columns,
)
from interpreter.inference.placing.keys import LONGEST_STRIDE, has_line_numbers
from interpreter.inference.placing.outlines import (
    ColumnOutline,
    Outline,
    TableOutline,
    sizes_of_column,
    steps_of_column,
)
from interpreter.inference.placing.placing import Placing
from interpreter.inference.placing.screening import could_step, has_other_fractions, placed_clues, usual_step, widened
from interpreter.quantities.kinds import CIRCLE, LONGITUDE, NUMBER, Kind
from interpreter.witnesses.files.witness import Witness
from interpreter.witnesses.intervals import Interval
from interpreter.witnesses.layout.header import DATE_PARTS, LONGITUDE_PARTS, meanings
from interpreter.witnesses.lines import Transcript
from interpreter.witnesses.own_columns import read_alone
from interpreter.witnesses.readings import Reading
from interpreter.witnesses.transcription import kinds_of

_PACE_PARTS = 10  # one of which is ample for another calendar, a variant, and steps that were not sampled
_MOST_WAYS = 24


class _Match(NamedTuple):
    """One column of the witness as one of the table, or as none."""

    own: str
    name: str | None
    kind: Kind  # that it is read as
    conventions: tuple[Convention, ...] = ()
    bits: float = 0.0


class ColumnMatcher:
    def __init__(self, witness: Witness, wanted: Collection[str] | None = None) -> None:
        self.witness, self._wanted = witness, wanted
        self.alone: Transcript | None = None  # as it reads with no table
        self.error: InputError | None = None
        self._kinds: dict[str, Kind] = {}
        self._within: dict[tuple[str, Interval], bool] = {}
        self._rivals = [rival for each in witness.rivals if (rival := ColumnMatcher(each, wanted)).alone]
        try:
            self.alone, kinds = read_alone(witness)
            self._kinds = {name: kinds[name] for name in self.alone.columns}
        except InputError as error:
            self.error = error

    def could_be_of(self, outline: Outline) -> bool:
        """False only if no table would get a search. One with a free start gets its proof, if the years allow it."""
        return any(layout._could_be_in(table) for layout in (self, *self._rivals) for table in outline.tables.values())

    def _could_be_in(self, table: TableOutline) -> bool:
        if self.alone is None:
            return True
        if not self._has_its_pace(table):
            return False
        if table.has_free_start:
            return True
        lines, shown = self.alone.lines, self.alone.shown
        dates = placed_clues(lines, self._clues, "date")
        if table.is_daily and dates and has_other_fractions(dates, 0, sum(map(bool, self._clues))):
            return False
        headings = (cell.text for cell in self.alone.layout.grid.header)
        named = (meanings(headings, dict.fromkeys(table.names, NUMBER)) | set(shown)) & set(table.names)
        # Keys may show that rows are left out, and the steps then tell nothing. A daily table's keys are dates.
        if named and (dates or not table.is_daily or named != {"longitude"}):
            return True
        columns = [column for column in table.columns.values() if not (table.is_daily and column.kind == "number")]
        return any(
            self._could_be_as(own, column, bool(dates) and table.is_daily) for own in shown for column in columns
        )

    def _has_its_pace(self, table: TableOutline) -> bool:
        """False if the witness's years and line numbers show that its rows are another time apart."""
        assert self.alone
        if self._pace is None:
            return True
        if table.is_daily:
            return self._pace <= LONGEST_STRIDE * TICKS
        dated = [column.steps for column in table.columns.values() if column.kind == "date"]
        if not dated:
            return self.alone.shown != ["date"]
        room = abs(self._pace) // _PACE_PARTS
        return any(steps is None or steps[0] - room <= self._pace <= steps[1] + room for steps in dated)

    @cached_property
    def _pace(self) -> int | None:
        if self.alone is None or self.alone.breaks or not has_line_numbers(self.alone):
            return None
        return usual_step(placed_clues(self.alone.lines, self._clues, "date"))

    def _could_be_as(self, own: str, column: ColumnOutline, may_jump: bool) -> bool:
        assert self.alone
        kind = self._kinds[own]
        if column.kind != kind.name and not (kind == LONGITUDE and column.is_total):
            return False
        if kind == NUMBER and column.sizes and not column.is_total and not self._could_have_sizes(own, column.sizes):
            return False
        if may_jump or kind.is_date or not column.steps:  # the table's dates may be in another calendar
            return True
        return could_step(self.alone.lines, self._clues, {own: widened(column.steps)})

    def _could_have_sizes(self, own: str, sizes: tuple[int, int]) -> bool:
        """As it stands, or with something left out."""
        least, most = (Q(size, TICKS) for size in sizes)
        room = (most - least) / 2 + 1
        return self._mostly_within(own, Interval(min(least - room, Q(0)), most + room))

    def placings(self, scheme: Scheme, request: Request) -> Iterator[Placing]:
        """On the table that the request names, or on each."""
        for name in [request.table] if request.table else scheme.tables_meant:
            with suppress(InputError):
                asked = evolve(request, table=name, rows=1)
                yield from self.placings_on(plan(scheme, asked), asked)

    def placings_on(self, run: Run, request: Request) -> Iterator[Placing]:
        """In each layout that the witness may have. `request` is what the run was planned by."""
        for layout in (self, *self._rivals):
            yield from layout._in_this_layout(run, request)

    def _in_this_layout(self, run: Run, request: Request) -> Iterator[Placing]:
        scheme, all_kinds = run.scheme, kinds_of(run.table)
        if self.alone is None:  # only the table's own names can make sense of it
            yield Placing(self.witness, scheme, run, all_kinds, {name: name for name in all_kinds}, wanted=self._wanted)
            return
        meant = meanings((cell.text for cell in self.alone.layout.grid.header), all_kinds)
        named = {name: kind for name, kind in all_kinds.items() if name in meant}
        for kind, parts in (("date", DATE_PARTS), ("longitude", LONGITUDE_PARTS)):
            main = run.table.column_of(kind)
            if main and any(part in meant and part not in named for part in parts):
                named[main.name] = main.kind
        choices = [self._by_name(run, name, kind) for name, kind in named.items()]
        choices += [self._as_others(run, own, kind, named) for own, kind in self._strange(named, meant).items()]
        for chosen in islice(product(*choices), _MOST_WAYS):
            names = [match.name for match in chosen if match.name]
            if names and len(set(names)) == len(names):
                for matches in _with_either_difference(run.table, chosen):
                    with suppress(InputError):
                        yield self._placing(run, request, matches)

    def _placing(self, run: Run, request: Request, matches: Sequence[_Match]) -> Placing:
        scheme, names, added = run.scheme, dict[str, str](), dict[str, str]()
        for match in matches:
            if match.name:
                formula = formula_of(match.name, match.conventions)
                names[match.own] = match.name if formula == match.name else as_written(match.name)
                added |= {} if formula == match.name else {as_written(match.name): formula}
        if added:
            run = plan(with_columns(scheme, run.table, added), request)
        kinds = {match.own: match.kind for match in matches if match.name}
        conventions = tuple(each for match in matches for each in match.conventions)
        bits = sum(match.bits for match in matches)
        return Placing(self.witness, scheme, run, kinds, names, conventions, bits, self._wanted)

    def _by_name(self, run: Run, name: str, kind: Kind) -> list[_Match]:
        plain = _Match(name, name, kind)
        if kind != NUMBER or self._kinds.get(name) != NUMBER or _is_passed_over(run):
            return [plain]
        return [plain, *self._less_something(run, plain)]

    def _as_others(self, run: Run, own: str, kind: Kind, named: Mapping[str, Kind]) -> list[_Match]:
        """The last is to leave it unread."""
        assert self.alone
        is_lost = own in self.alone.columns and own not in self.alone.shown
        alike, found = [] if is_lost else _columns_like(run.table, kind, named), []
        for column in alike:
            if self._could_step(own, run, column):
                bits = costs.OTHER_NAME + log2(len(alike))
                plain = _Match(own, column.name, column.kind if kind.is_date else kind, bits=bits)
                found += [plain] if self._has_its_size(own, run, column) else []
                if kind == NUMBER and column.kind == NUMBER and self._with_whole_number(own):
                    found += self._less_something(run, plain)
        is_key = any(match.name == run.table.key.name and not kind.is_date for match in found)
        return [*found, _Match(own, None, kind, bits=costs.KEY_PASSED_OVER if is_key else 0.0)]

    def _could_step(self, own: str, run: Run, column: Column) -> bool:
        assert self.alone
        if own == "day" and own not in self._kinds:
            return column is run.table.key and run.lookup.step is not None
        if column.kind.is_date:
            return True
        if _is_passed_over(run):
            return column.kind != NUMBER
        steps = steps_of_column(run, column)
        return steps is not None and could_step(self.alone.lines, self._clues, {own: widened(steps)})

    def _has_its_size(self, own: str, run: Run, column: Column) -> bool:
        may_be_anything = column.kind.is_date or own not in self._kinds or (column.has_start and not column.zigzag)
        if may_be_anything or is_modern_theory(run.scheme):
            return True
        least, most = sizes_of_column(run, column)
        room = (most - least) / 2 + 1
        return self._mostly_within(own, Interval(least - room, most + room))

    def _less_something(self, run: Run, plain: _Match) -> list[_Match]:
        """A total may lack its whole circles, and a column that stays within limits its whole years or months."""
        assert plain.name
        table, column = run.table, run.table.column(plain.name)
        if column is table.key or table.steady_step(column):
            return []
        least, most = sizes_of_column(run, column)
        if most - least > CIRCLE:
            circles = plain._replace(kind=LONGITUDE, conventions=(Convention(CIRCLES, plain.own),))
            return [circles] if self._mostly_within(plain.own, Interval(Q(0), Q(CIRCLE))) else []
        room = (most - least) / 4 + 1
        sizes = Interval(least - room, most + room)
        amounts = (n for n in amounts_left_out(table, least) if self._mostly_within(plain.own, sizes.shifted(Q(-n))))
        return [plain._replace(conventions=(Convention(LEFT_OUT, plain.own, amount),)) for amount in amounts]

    def _mostly_within(self, own: str, sizes: Interval) -> bool:
        if (own, sizes) not in self._within:
            readings = self._with_whole_number(own)
            within = sum(next(reading.intervals(sizes), None) is not None for reading in readings)
            self._within[own, sizes] = 2 * within >= len(readings)
        return self._within[own, sizes]

    def _with_whole_number(self, own: str) -> list[Reading]:
        assert self.alone
        entries = (entry for line in self.alone.lines for entry in line.evidence if entry.column == own)
        return [entry.reading for entry in entries if not entry.reading.units.lost]

    @cached_property
    def _clues(self) -> list[list[Clue]]:
        return clues_of(self.alone.lines if self.alone else [])

    def _strange(self, named: Mapping[str, Kind], meant: set[str | None]) -> dict[str, Kind]:
        """The witness's columns that the table has no name for."""
        kinds_named = {kind.name for name, kind in named.items() if name not in self._kinds}
        strange = {n: kind for n, kind in self._kinds.items() if n not in named and n not in kinds_named}
        if "date" in strange and "date" not in meant and not meant & {"year", "month"}:
            del strange["date"]  # days alone may be those of a template
            strange |= {} if "day" in named else {"day": NUMBER}
        return strange


def _is_passed_over(run: Run) -> bool:
    """The plain numbers of a bundled daily table are slow to sample, and no papyrus has them."""
    return run.is_daily and is_bundled(run.scheme)


def _columns_like(table: Table, kind: Kind, named: Mapping[str, Kind]) -> list[Column]:
    """A progress may be written with signs, like a longitude."""
    free = [column for column in table.printed if column.name not in named]
    if kind == LONGITUDE and not table.column_of("longitude"):
        return [column for column in free if column.kind == NUMBER and column.step and column.step.slots]
    return [column for column in free if column.kind.name == kind.name]


def _with_either_difference(table: Table, matches: Sequence[_Match]) -> Iterator[Sequence[_Match]]:
    """As they are; and with every difference leading up to its line, if another column could show that."""
    yield matches
    used = [match for match in matches if match.name]
    leading = [match for match in used if match.name and is_difference(table, table.column(match.name))]
    if 0 < len(leading) < len(used):
        yield [
            match._replace(conventions=(*match.conventions, Convention(LEADS_UP, match.own)))
            if match in leading
            else match
            for match in matches
        ]
