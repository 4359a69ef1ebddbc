"""Find a table's step as a few linear pieces, by running one row of it on an unknown.

For zones with a step of 20 from Ari 0 and of 40 from Lib 0, and a date that moves by the arc and 365:

    from x in      the next longitude    the date gains
    0 to 160       x + 20                385
    160 to 180     2x - 140              x + 225
    ...

That works if at most one carried column, the driver, decides the steps. The others must be totals, which nothing reads
except to add to them.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import groupby
from operator import itemgetter

from attrs import evolve

from dsl import limits
from dsl.numerals import Q
from interpreter.evaluation.code import Row
from interpreter.evaluation.columns import Column
from interpreter.evaluation.table import Table
from interpreter.inference.engines.exact.problem import counter_cycle, counters_of
from interpreter.inference.engines.exact.regions import Region
from interpreter.inference.engines.exact.unknowns import Cases, Linear, OutOfReach, range_in, values
from interpreter.inference.engines.slips.courses import Form, Piece, Steps
from interpreter.inference.evidence.ticks import ends, slope, step_range, ticks
from interpreter.quantities.approximate import settled
from interpreter.quantities.kinds import CIRCLE, NUMBER
from interpreter.quantities.number import Number
from interpreter.witnesses.intervals import Interval

_ANY_NUMBER = Interval(Q(-1000), Q(1000))
_MOST_STEPS, _MOST_PIECES = 400, 200
_TOUCHING = 10**6  # ticks
_UNITS_AT_ONCE = 10


def steps_of(table: Table, names: Sequence[str]) -> Steps:
    """`names` are the columns that are read. A table of another shape is `OutOfReach`."""
    found = _tried(table, tuple(names))
    if isinstance(found, str):
        raise OutOfReach(found)
    return found


@lru_cache(maxsize=256)
def _tried(table: Table, names: tuple[str, ...]) -> Steps | str:
    """The same is asked for each way to read a witness."""
    try:
        return _steps_of(table, names)
    except OutOfReach as why:
        return str(why)


def _steps_of(table: Table, names: Sequence[str]) -> Steps:
    if table.node.slips or any(column.given for column in table.columns):
        raise OutOfReach("its rows are not all computed from a start")
    read = [table.column(name) for name in names]
    needed = table.sources((column.slot for column in read), through_steps=True)
    carried = [column for column in table.written if column.has_start and column.slot in needed]
    deciding = _deciding(table, carried, read)
    counters = [column for column in counters_of(table) if column.slot in deciding]
    cycle = counter_cycle(table, counters, [column.slot for column in read], needed)
    drivers = [c for c in carried if (c.zigzag or c.slot in deciding) and c not in counters]
    if len(drivers) > 1 or cycle is None or any(driver.kind.is_date for driver in drivers) or not carried:
        raise OutOfReach("more than one value decides its steps")
    totals = [column for column in carried if column not in drivers and column not in counters]
    driver = drivers[0] if drivers else None
    stepper = _Stepper(table.cut_to(read), read, driver, totals)
    pieces: list[list[Piece]] = []
    for n in range(cycle):
        pieces.append(stepper.pieces({c.slot: table.value(c, n) for c in counters}, domain_of(driver)))
        if not pieces[-1]:
            raise OutOfReach("its step cannot be computed from a start alone")
        if len(pieces[-1]) * cycle > max(_MOST_PIECES, cycle):
            raise OutOfReach("its step has too many cases")
    accounts = {c.name: next((t.name for t in totals if t.slot in table.sources([c.slot])), c.name) for c in read}
    return Steps(
        {column.name: column.kind for column in read},
        accounts,
        driver.name if driver else None,
        {column.name: step_range(column.kind, stepper.steps[column.name]) for column in read},
        [column.name for column in totals],
        pieces,
        ticks(domain.width) if (domain := domain_of(driver)) != _ANY_NUMBER else 0,
    )


def shortened_steps(whole: Steps, table: Table, unit: Q) -> Steps:
    """Of a `table` that differs from that of `whole` only in shortening its arcs to so small a unit.

    Every unit of arc is then a piece, so they are found a few at a time, where the search goes.
    """
    assert whole.driver
    read, totals = ([table.column(name) for name in names] for names in (whole.kinds, whole.totals))
    stepper, width = _Stepper(table, read, table.column(whole.driver), totals), _UNITS_AT_ONCE * unit

    @cache
    def in_stretch(number: int) -> list[Piece]:
        return stepper.pieces({}, Interval(number * width, (number + 1) * width, high_open=True))

    def between(low: int, high: int) -> list[Piece]:
        first, last = max(low, 0) // ticks(width), min(high, whole.circle - 1) // ticks(width)
        return [piece for number in range(first, last + 1) for piece in in_stretch(number)]

    steps = {name: (least - ticks(unit), most + ticks(unit)) for name, (least, most) in whole.steps.items()}
    return evolve(whole, steps=steps, pieces_between=between)


def _deciding(table: Table, carried: list[Column], read: list[Column]) -> set[int]:
    """The slots that a step reads, or that a column reads otherwise than to add to one of them."""
    deciding = table.sources(slot for column in carried if (step := table.step_of(column)) for slot in step.slots)
    for column in read:
        if column.formula and not column.zigzag:
            form = column.formula.form
            added = [t for t, multiple in (form or {}).items() if isinstance(t, int) and multiple == 1]
            own = next((slot for slot in added if table.columns[slot].has_start and slot not in deciding), None)
            rest = [term[1] if isinstance(term, tuple) else term for term in form or () if term != own]
            deciding |= table.sources(column.formula.slots if form is None else (s for s in rest if s is not None))
    return deciding


def domain_of(driver: Column | None) -> Interval:
    """What x ranges over. For a zigzag it is the phase."""
    if driver is None:
        return Interval(Q(0), Q(0))
    if driver.kind == NUMBER and not driver.zigzag:
        return _ANY_NUMBER
    return Interval(Q(0), driver.zigzag.round_trip if driver.zigzag else Q(CIRCLE), high_open=True)


class _Stepper:
    def __init__(self, table: Table, read: list[Column], driver: Column | None, totals: list[Column]) -> None:
        self._table, self._read, self._driver, self._totals = table, read, driver, totals
        self.steps: dict[str, list[Q]] = {column.name: [] for column in read}  # at the ends of each piece

    def pieces(self, counters: Mapping[int, Number], within: Interval) -> list[Piece]:
        cases, driver = Cases(min(_MOST_STEPS, limits.SOLVER_STEPS)), self._driver
        unknown = cases.unknown(0)
        starts = {**counters, **{column.slot: Q(0) for column in self._totals}}
        if driver:
            starts |= {slot: unknown for slot in (driver.slot, driver.phase) if slot is not None}
        table = self._table.started_at(starts)

        def two_rows() -> tuple[Row, Row]:
            table.work.renew()
            return (row := table.opening()), table.following(row, 1)

        found = cases.each(Region.box([within]), two_rows)
        return list(_joined(sorted((self._piece(region, unknown, *rows) for region, rows in found), key=itemgetter(0))))

    def _piece(self, region: Region, unknown: Linear, row: Row, following: Row) -> Piece:
        driver, span = self._driver, range_in(region, unknown)
        later: Number = Q(0)
        if driver and driver.zigzag:
            later = unknown + driver.zigzag.step if driver.phase is None else following[driver.phase]
        elif driver:
            later = following[driver.slot]
        for column in self._read:
            self.steps[column.name] += values(region, following[column.slot] - row[column.slot])
        gains = {column.name: _form(following[column.slot], column.modulus) for column in self._totals}
        own = {column.name: _form(row[column.slot], column.modulus) for column in self._read}
        moved = _form(later, None if driver is None else driver.zigzag.round_trip if driver.zigzag else driver.modulus)
        # One rule of a zigzag is one of its branches.
        rule = _form(row[driver.slot], None)[0] > 0 if driver and driver.zigzag else moved
        return Piece(*ends(span.low, span.high, span.low_open, span.high_open), own, moved, gains, rule)


def _joined(pieces: list[Piece]) -> Iterator[Piece]:
    """The evaluator also cuts where a value passes 360, or where the next row changes. That makes no other step."""
    for _, alike in groupby(pieces, key=lambda piece: piece[2:]):
        first, *others = alike
        for piece in others:
            if piece.low - first.high > _TOUCHING:
                yield first
                first = piece
            first = first._replace(high=piece.high)
        yield first


def _form(number: Number, modulus: Number | None) -> Form:
    if isinstance(number, Linear):
        b, a = (Q(each, number.divisor) for each in number.multiples)
    else:
        b, a = settled(number), Q(0)
    return slope(a), ticks(b if modulus is None else b % settled(modulus))
