"""From an expression's tree to its code, checking the kinds of quantity on the way."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from itertools import islice
from typing import Protocol, cast, runtime_checkable

from attrs import Factory, define, evolve

from dsl import limits, nodes
from dsl.diagnostics import InputError, Problem, located, suggestion
from dsl.nodes import Expr
from dsl.numerals import Q
from dsl.vocabulary import Vocabulary
from interpreter.evaluation import built_in, date_parts, operators
from interpreter.evaluation.allowance import Allowance
from interpreter.evaluation.code import (
    Code,
    Form,
    Reported,
    Row,
    Run,
    as_cell,
    as_run,
    combined,
    constant,
    reader,
    sole_slot,
    substituted,
    thing,
)
from interpreter.evaluation.lookup import Lookup
from interpreter.evaluation.operators import failure, require, whole
from interpreter.evaluation.table import Table
from interpreter.evaluation.zigzag import Zigzag
from interpreter.evaluation.zones import Pushes, Zones
from interpreter.quantities.calendars import calendar_named
from interpreter.quantities.entry import longitude_in, read_period
from interpreter.quantities.kinds import CIRCLE, LONGITUDE, NUMBER, TEXT, Kind, date_in
from interpreter.quantities.number import Number
from interpreter.quantities.texts import as_number

BUILT_IN_NAMES = (*built_in.BUILT_IN, *date_parts.NAMES, "interpolate", "previous")
OWN_TABLE = "(own table)"  # among a row's names, for the table itself; nobody can write it
_CALLABLE = ("function", "zones", "pushes", "table")
_COMPILING_COST = 40
_CALL_DEPTH = 2  # a call takes more of Python's stack than an operator does

# A name that stands for None has a fault that is already reported.
Names = Mapping[str, Code | None]


@runtime_checkable
class _UsedScheme(Protocol):
    """A `Scheme`, which is built on this module and so cannot be named in it."""

    names: dict[str, Code | None]


@runtime_checkable
class _OwnTable(Protocol):
    """The table that is being built. What looks beyond a row needs a hidden column of it."""

    def previous(self, node: Expr, code: Code) -> Code: ...
    def direction(self, node: Expr, code: Code) -> Code: ...


@define(eq=False)
class Function:
    node: nodes.Function
    compiler: Compiler
    bodies: dict[tuple[Kind, ...], Code] = Factory(dict)  # compiled once for each set of kinds that it is given


@define(eq=False)
class Compiler:
    """Holds the definitions of one scheme."""

    vocabulary: Vocabulary
    work: Allowance
    names: dict[str, Code | None] = Factory(dict)
    folding: bool = True  # whether constant parts are computed at once
    warnings: dict[Expr, Problem] = Factory(dict)  # that are found only as rows are computed

    def value(self, node: Expr, *kinds: str, role: str = "") -> Code:
        """Compute an expression that stands outside any row."""
        code = self.compile(node, {})
        if kinds:
            require(code, *kinds, role=role)
        return code if node.form == "number" else self.computed(code)

    def computed(self, code: Code) -> Code:
        """A code that reads no row, as its value."""
        with located(code.node.span):
            self.work.spend(code.cost)
            return constant(code.node, code.kind, code.value, code.parts)

    def compile(self, node: Expr, local: Names, depth: int = 0) -> Code:
        try:
            self.work.spend(_COMPILING_COST)
            if depth > limits.EXPRESSION_DEPTH:
                raise _too_deep()
            code = self._compiled(node, local, depth + 1)
            if code.depth > limits.EXPRESSION_DEPTH:
                raise _too_deep()
            if code.cost > limits.WORK_PER_ROW:
                raise InputError(f"This needs too much work. The limit is {limits.WORK_PER_ROW:,} operations a row.")
        except InputError as error:  # as `located` does, which is too slow for every node of a library
            raise error.at(node.span) from None
        if self.folding and code.parts and not code.slots:
            # A failure may lie in a branch that is never taken. If it is taken, it fails again then.
            with suppress(InputError):
                self.work.spend(code.cost)
                return evolve(constant(node, code.kind, code.value, code.parts), body=code.body)
        return code

    def _compiled(self, node: Expr, local: Names, depth: int) -> Code:
        match node.form:
            case "faulty":
                raise Reported
            case "number":
                return constant(node, NUMBER, as_cell(node.head))
            case "text":
                return constant(node, TEXT, as_number(node.word))
            case "name":
                return self._named(node, local)
            case "position" | "date":
                return self._literal(node)
        if node.form in ("call", "index") and (head := node.parts[0]).form == "name":
            first = self._callee(head, local)
        else:
            first = self.compile(node.parts[0], local, depth)
        rest = [self.compile(part, local, depth) for part in node.parts[1:]]
        match node.form:
            case "group":
                return combined(node, first.kind, first.run, first, form=first.form, cost=0)
            case "operation":
                return operators.binary(node, first, rest[0], self.work) if rest else operators.unary(node, first)
            case "among":
                return operators.among(node, first, *rest)
            case "choice":
                return operators.choice(node, first, *rest)
            case "directed":
                require(first, "number", role="The start of a zigzag")
                directed = as_run(lambda row: (first.run(row), node.head == "rising"))
                return combined(node, Kind("directed"), directed, first)
            case "turn":
                return operators.in_turn(node, first, rest)
            case "direction":
                return _own_table(local, f"'is {node.word}'").direction(node, first)
            case "named":
                return combined(node, Kind("named"), first.run, first)
            case "member":
                return _member(node, first)
            case "index":
                return _index(node, first, rest[0])
        if first.kind == Kind("function", "previous"):
            built_in.check_count(node, 1, "previous(column)")
            return _own_table(local, "previous(...)").previous(node, rest[0])
        return self._call(node, first, rest, depth)

    def _named(self, node: Expr, local: Names) -> Code:
        names = local if node.word in local else self.names
        if node.word not in names and node.word in BUILT_IN_NAMES:
            raise InputError(f"'{node.word}' is a function, and needs its values in brackets: {node.word}(...)")
        if (code := names.get(node.word)) is None:
            raise Reported
        return code.named(node)

    def _callee(self, node: Expr, local: Names) -> Code:
        """A column or constant named `arc` or `sum` does not hide the zones or the function of that name."""
        for names in (local, self.names):
            if (code := names.get(node.word)) and code.kind.name in _CALLABLE:
                return evolve(code, node=node, parts=())
        if self.names.get(node.word, True) is None:
            raise Reported
        return thing(node, "function", node.word) if node.word in BUILT_IN_NAMES else self._named(node, local)

    def _literal(self, node: Expr) -> Code:
        (part,) = node.parts
        if part.form == "faulty":
            raise Reported
        if node.form == "position":
            if (sign := self.vocabulary.sign_named(node.word)) is not None:
                return constant(node, LONGITUDE, longitude_in(sign, Q(part.head)))
            if node.word in self.names:
                raise InputError(f"Something is missing after '{node.word}', perhaps + - * or /.")
            raise self.vocabulary.no_sign(node.word)
        calendar = calendar_named(node.word)
        period = read_period(part.word, self.vocabulary, calendar)
        if period.calendar.in_tithis != calendar.in_tithis and not period.calendar.floating:
            raise InputError("Tithis and days convert only approximately. Write the date in the calendar named here.")
        if period.calendar.floating:
            calendar = calendar.floated()
        return constant(node, date_in(calendar), period.first)

    def _call(self, node: Expr, callee: Code, arguments: list[Code], depth: int) -> Code:
        called, name = callee.kind.of, callee.node.span.text
        if isinstance(called, Zones | Pushes):
            built_in.check_count(node, 1, f"{name}(longitude)")
            require(arguments[0], "longitude", role=f"What '{name}' is given")
            slot, longitude, checked = sole_slot(arguments[0].form), arguments[0].run, self.work.checked
            form: Form | None = {(called, slot): Q(1)} if slot is not None and isinstance(called, Zones) else None
            return combined(
                node, NUMBER, lambda row: checked(called.arc(longitude(row))), callee, *arguments, form=form, cost=15
            )
        if isinstance(called, Lookup):
            built_in.check_count(node, 1, f"{name}({called.table.key.name})")
            return self._looked_up(node, callee, arguments[0], between=False)
        if isinstance(called, Function):
            return self._applied(node, called, callee, arguments, depth)
        if callee.kind.name != "function":
            mend = "To multiply, write * before the bracket."
            if callee.kind.name == "zigzag":
                mend = f"A column runs along it like this: name from ... rising along {name}"
            raise InputError(f"'{name}' is {callee.kind}, and takes nothing in brackets. {mend}")
        if called == "interpolate":
            built_in.check_count(node, 2, "interpolate(table, key)")
            require(arguments[0], "table", role="In interpolate(table, key), this")
            return self._looked_up(node, arguments[0], arguments[1], between=True)
        if called in date_parts.NAMES:
            return date_parts.call(node, str(called), arguments, self.vocabulary)
        return built_in.call(node, built_in.BUILT_IN[str(called)], arguments, self.work)

    def _looked_up(self, node: Expr, table: Code, key: Code, between: bool) -> Code:
        lookup, is_named = table.kind.meant(Lookup), key.node.form == "named"
        if is_named:
            lookup = lookup.by(key.node.word)
            table, key = evolve(table, kind=Kind("table", lookup)), key.parts[0]
        wanted = lookup.key
        if not wanted.kind.matches(key.kind):
            column = f"'{wanted.name}'" if is_named else f"its first column, '{wanted.name}'"
            mend = "" if is_named else f" For another column, write {lookup.table.name}(column = ...)."
            message = f"The table '{lookup.table.name}' is looked up by {column}, which is {wanted.kind}."
            raise InputError(f"{message} This is {key.kind}.{mend}", key.node.span)
        if between:
            return _through_table(node, lookup.interpolated, table, key)
        is_daily = (wanted.kind.is_date or wanted.name == "day") and lookup.step == 1
        return _through_table(node, self._minding_hours(node, lookup) if is_daily else lookup.find, table, key)

    def _minding_hours(self, node: Expr, lookup: Lookup) -> Callable[[Number], Row]:
        slot, name = lookup.key.slot, node.parts[0].span.text

        def find(key: Number) -> Row:
            row = lookup.find(key)
            if type(key) is Q and row[slot] != key and node not in self.warnings:
                self.warnings[node] = Problem(
                    f"Warning: '{name}' has a row for each day, so the fraction of the day is dropped here. For a "
                    f"value between two rows, write interpolate({name}, ...). If the day is meant, use truncate(...).",
                    node.span,
                )
            return row

        return find

    def _applied(self, node: Expr, function: Function, callee: Code, arguments: list[Code], depth: int) -> Code:
        parameters, kinds = function.node.parameters, tuple(argument.kind for argument in arguments)
        built_in.check_count(node, len(parameters), f"{function.node.name}({', '.join(parameters)})")
        if kinds not in function.bodies:
            local = {name: reader(node, kinds[slot], slot) for slot, name in enumerate(parameters)}
            function.bodies[kinds] = function.compiler.compile(function.node.value, local, depth + _CALL_DEPTH)
        body, runs = function.bodies[kinds], [argument.run for argument in arguments]
        run = body.run
        form = substituted(body.form, arguments)
        code = combined(node, body.kind, lambda row: run([r(row) for r in runs]), callee, *arguments, form=form)
        return evolve(code, cost=code.cost + body.cost, depth=max(code.depth, body.depth) + _CALL_DEPTH, body=body)


def _own_table(local: Names, what: str) -> _OwnTable:
    own = local.get(OWN_TABLE)
    if own is None or not isinstance(own.kind.of, _OwnTable):
        raise InputError(f"{what} needs a row, so it can stand only in a table's formulas and steps.")
    return own.kind.of


def _too_deep() -> InputError:
    return InputError(
        f"Functions and lookups are nested too deeply here. The limit is {limits.EXPRESSION_DEPTH} levels."
    )


def _member(node: Expr, owner: Code) -> Code:
    held, name = owner.kind.of, node.word
    if isinstance(held, Table):  # the owner is one of its rows
        column = held.column(name)
        return combined(node, column.kind, _cell_reader(owner, column.slot), owner)
    if isinstance(held, Lookup):
        raise InputError(f"Say which row is meant, like this: {held.table.name}[1].{name}")
    if isinstance(held, Zigzag):
        if name not in ("min", "max", "step"):
            raise InputError(f"A zigzag has min, max and step, but no '{name}'.")
        return constant(node, NUMBER, held.step if name == "step" else held.minimum if name == "min" else held.maximum)
    if owner.kind.name == "zone" and isinstance(held, tuple):
        if name not in ("start", "step"):
            raise InputError(f"A zone has start and step, but no '{name}'.")
        return constant(node, LONGITUDE, held[0] % CIRCLE) if name == "start" else constant(node, NUMBER, held[1])
    if owner.kind.name != "scheme":
        raise InputError(f"'{owner.node.span.text}' is {owner.kind}, which has no part named '{name}'.")
    assert isinstance(held, _UsedScheme)
    if name not in held.names:
        raise InputError(f"'{owner.node.span.text}' defines no '{name}'.{suggestion(name, islice(held.names, 500))}")
    code = held.names[name]
    if code is None:
        raise Reported
    return code.named(node)


def _cell_reader(owner: Code, slot: int) -> Run:
    """Reads a cell of the row that `owner` gives. If a column holds that row, one call is spared."""
    held_at = sole_slot(owner.form)
    if held_at is None:
        found = cast(Callable[[Row], Row], owner.run)
        return lambda row: found(row)[slot]
    return lambda row: row[held_at][slot]  # type: ignore[index]  # this cell is a row


def _index(node: Expr, table: Code, number: Code) -> Code:
    if isinstance(zones := table.kind.of, Zones | Pushes) and not number.slots:
        return thing(node, "zone", _zone(zones, number))
    require(table, "table", role="What stands before square brackets")
    require(number, "number", role="The number of a row")
    lookup = table.kind.meant(Lookup)
    return _through_table(node, lambda n: lookup.row(whole(n, "The number of a row") - 1), table, number)


def _zone(zones: Zones | Pushes, which: Code) -> tuple[Q, Q]:
    """Its start and step."""
    names = [start % CIRCLE for start in zones.starts] if which.kind == LONGITUDE else [n + 1 for n in zones.written]
    for name, start, step in zip(names, zones.starts, zones.steps, strict=True):
        if which.kind.is_quantity and name == which.value:
            return start, step
    raise InputError(f"There is no such zone. Give its number, from 1 to {len(zones.starts)}, or where it starts.")


def _through_table(node: Expr, find: Callable[[Number], Row], table: Code, key: Code) -> Code:
    sought, looked_up = key.run, table.kind.meant(Lookup).table

    def run(row: Row) -> Row:
        try:
            return find(sought(row))
        except (ArithmeticError, InputError) as error:
            raise failure(error, node) from None

    code = combined(node, Kind("row", looked_up), as_run(run), table, key, cost=8)
    return evolve(code, depth=max(code.depth, looked_up.depth) + _CALL_DEPTH)
