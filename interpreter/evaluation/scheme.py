"""A scheme that has passed every check and is ready to run."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from functools import cached_property
from typing import Literal, overload

from attrs import evolve, frozen

from dsl import checking, nodes
from dsl.diagnostics import InputError, Problem, listed, suggestion
from dsl.loading import Document, Loader, find, parted_from_table
from dsl.nodes import Expr
from dsl.numerals import Q
from dsl.parsing import parse_value
from dsl.vocabulary import prelude
from interpreter.evaluation import defining, tabulating
from interpreter.evaluation.allowance import Allowance
from interpreter.evaluation.code import Code, Reported, thing
from interpreter.evaluation.columns import Start
from interpreter.evaluation.compiling import BUILT_IN_NAMES, Compiler, Function
from interpreter.evaluation.lookup import Lookup
from interpreter.evaluation.operators import require
from interpreter.evaluation.settings import with_settings
from interpreter.evaluation.table import Table
from interpreter.evaluation.zigzag import Zigzag
from interpreter.evaluation.zones import Pushes, Zones
from interpreter.quantities.kinds import QUANTITIES
from interpreter.quantities.number import Number
from interpreter.quantities.texts import as_text

_COPYING_COST = 10


@frozen
class Expectation:
    node: nodes.Expect
    claim: Code
    within: Code | None


class Scheme:
    def __init__(
        self,
        document: Document,
        problems: list[Problem],
        work: Allowance,
        used: dict[Document, Scheme] | None = None,
        replaced: Mapping[str, Code] | None = None,
    ) -> None:
        """Faults go to `problems`. `replaced` gives definitions ready made."""
        self.document = document
        self.name, self.title = document.name, document.title
        self.vocabulary = prelude().with_eras(document.eras, problems)
        self.body = self.vocabulary.body_named(document.body)
        self.work = work
        self._used = {} if used is None else used
        self._checked = checking.check(document, BUILT_IN_NAMES, problems)
        self.warnings = self._checked.warnings
        self._compiler = Compiler(self.vocabulary, work, dict.fromkeys([*document.definitions, *document.damaged]))
        self.names = self._compiler.names
        self._warned: set[Problem] = set()
        self.expectations: list[Expectation] = []
        self.untried: list[tuple[nodes.Expect, str]] = []  # each with the reason
        faults = defining.Faults()
        for name in self._checked.order:
            node = document.definitions[name]
            if work.left >= 0 and (name not in document.damaged or _has_more_to_check(node)):
                with faults.part(node.span):
                    self.names[name] = (replaced or {}).get(name) or self._defined(node, problems)
        for expectation in document.expectations:
            if work.left >= 0:
                with faults.part(expectation.span):
                    self._expect(expectation)
        problems += faults.problems

    def _defined(self, node: nodes.Named, problems: list[Problem]) -> Code:
        name, compiler = Expr(node.span, "name", node.name), self._compiler
        match node:
            case nodes.Constant():
                return compiler.value(node.value)
            case nodes.Function():
                return thing(name, "function", Function(node, compiler))
            case nodes.Zones():
                zones = defining.zones(compiler, node)
                return thing(name, "zones" if isinstance(zones, Zones) else "pushes", zones)
            case nodes.Zigzag():
                return thing(name, "zigzag", defining.zigzag(compiler, node))
            case nodes.Table():
                return thing(name, "table", Lookup(self.restarted(node.name, {})))
            case nodes.Use() if node.changes:
                return thing(name, "scheme", self._used_with_changes(node, problems))
            case nodes.Use():
                document = self.document.used[node.name]
                if document not in self._used:
                    self._used[document] = Scheme(document, problems, self.work, self._used)
                return thing(name, "scheme", self._used[document])
        raise Reported

    def _used_with_changes(self, node: nodes.Use, problems: list[Problem]) -> Scheme:
        """The values are computed here, and handed to the other scheme under names that nobody can write."""
        document = evolve(self.document.used[node.name], expectations=[], added=[])
        values: dict[str, Code] = {}
        self.work.spend(_COPYING_COST * len(document.definitions) * (1 + len(node.changes)))
        for change in node.changes:
            is_directed = change.value.form == "directed"
            written, name = change.value.parts[0] if is_directed else change.value, f"({len(values)})"
            values[name] = self._compiler.value(written)
            handed = Expr(written.span, "name", name)
            value = evolve(change.value, parts=(handed,)) if is_directed else handed
            document = document.with_change(evolve(change, value=value))
            document.definitions[name] = nodes.Constant(written.span, name, Expr(written.span, "number", Q(0)))
        scheme = Scheme(document, problems, self.work, self._used, values)
        self._used[document] = scheme
        return scheme

    def later_warnings(self) -> list[Problem]:
        """Those that were found as rows were computed, since this was last asked."""
        found = [each for scheme in (self, *self._used.values()) for each in scheme._compiler.warnings.values()]
        new = [warning for warning in dict.fromkeys(found) if warning not in self._warned]
        self._warned.update(new)
        return new

    def _expect(self, node: nodes.Expect) -> None:
        try:
            self.expectations.append(self._expectation(node))
        except InputError as error:
            if not self.document.settings:
                raise
            # It was written of the scheme as it stands, and a setting may leave it without a meaning.
            self.untried.append((node, error.problems[0].message))

    def _expectation(self, node: nodes.Expect) -> Expectation:
        # Only `check` computes these, so that a table does not wait for them.
        compiler = evolve(self._compiler, folding=False)
        claim = compiler.compile(node.claim, {})
        require(claim, "truth", role="What follows 'expect'")
        if node.within is None:
            return Expectation(node, claim, None)
        if (node.claim.form, node.claim.head) != ("operation", "==") or not claim.parts[0].kind.is_quantity:
            raise InputError("'within' follows two values with '==' between them.")
        return Expectation(node, claim, self._compiler.value(node.within, "number", role="What follows 'within'"))

    @overload
    def all_of(self, kind: Literal["zones"]) -> dict[str, Zones]: ...
    @overload
    def all_of(self, kind: Literal["pushes"]) -> dict[str, Pushes]: ...
    @overload
    def all_of(self, kind: Literal["zigzag"]) -> dict[str, Zigzag]: ...
    @overload
    def all_of(self, kind: Literal["table"]) -> dict[str, Lookup]: ...
    @overload
    def all_of(self, kind: Literal["scheme"]) -> dict[str, Scheme]: ...
    def all_of(self, kind: str) -> Mapping[str, object]:
        """Its zones, zigzags, tables or used schemes, in the order written."""
        return {name: code.kind.of for name, code in self.names.items() if code and code.kind.name == kind}

    @cached_property
    def tables(self) -> dict[str, Table]:
        written = self.document.definitions
        return {n: lookup.table for n, lookup in self.all_of("table").items() if isinstance(written[n], nodes.Table)}

    @property
    def tables_meant(self) -> dict[str, Table]:
        """All, unless it was named with one."""
        return {self.document.table: self.table()} if self.document.table else self.tables

    @property
    def label(self) -> str:
        """Its name, with its table if it was named with one."""
        return f"{self.name}:{self.document.table}" if self.document.table else self.name

    @property
    def has_slips(self) -> bool:
        """Whether a table has its own value for some row, here or in a scheme that is used."""
        return any(table.node.slips for each in (self, *self._used.values()) for table in each.tables.values())

    @property
    def hour(self) -> Number | None:
        """Equinoctial hours after noon for which a daily scheme's rows stand, if it says."""
        code, since = self.names.get("hour"), self.names.get("since")
        if since and since.kind.name == "text" and as_text(since.value) != "noon":
            return None
        return code.value if code and code.kind.name == "number" else None

    def table(self, name: str | None = None) -> Table:
        """By default the one that it was named with, or else its first."""
        tables, chosen = self.tables, self.document.table
        if chosen and name and name != chosen:
            raise InputError(f"{self.label} names one table, and --table {name} another. Keep one of the two.")
        name = name or chosen
        if not tables:
            raise InputError(f"The scheme '{self.name}' has no table. 'interpret describe' shows what it defines.")
        if name is not None and name not in tables:
            mend = suggestion(name, tables, f"It has {listed(tables)}.")
            raise InputError(f"The scheme '{self.name}' has no table '{name}'.{mend}")
        return tables[name or next(iter(tables))]

    def restarted(
        self, name: str, starts: Mapping[str, Start], node: nodes.Table | None = None, first: int = 0
    ) -> Table:
        """A copy of a table with other starts for its row `first`, or cut down to `node`. Lookups see the original."""
        written = node or self.document.definitions[name]
        assert isinstance(written, nodes.Table)
        kept = {column.name for column in written.columns}
        order = [column for column in self._checked.column_orders[name] if column in kept]
        return tabulating.table(self._compiler, written, order, starts, first)

    def with_replaced(self, replaced: Mapping[str, Code], restarting: str = "") -> Scheme:
        """Only what depends on those is compiled again. The solver does this at every fork of its first row, and
        names the table that it is `restarting`: then only what that table needs is left in.
        """
        scheme, needs, problems = self._copy(replaced), self._checked.needs, list[Problem]()
        scheme.expectations = []
        stale, faults = set(replaced), defining.Faults()
        wanted = set(needs[restarting] if restarting else needs)
        for name in reversed(self._checked.order):
            wanted.update(needs[name] if name in wanted else ())
        self.work.renew()
        for name in self._checked.order:
            if name in replaced or stale.isdisjoint(needs[name]):
                continue
            stale.add(name)
            scheme.names[name], node = None, self.document.definitions[name]
            if name in wanted:
                with faults.part(node.span):
                    scheme.names[name] = scheme._defined(node, problems)
        if problems or faults.problems:
            raise InputError([*problems, *faults.problems])
        return scheme

    def with_formulas(self, table: str, formulas: Sequence[nodes.Formula]) -> Scheme:
        """With more columns in that table, which use only the columns that it has. Nothing else is compiled again."""
        written = self.document.definitions[table]
        assert isinstance(written, nodes.Table)
        node = evolve(written, columns=(*written.columns, *formulas))
        orders = self._checked.column_orders
        scheme = self._copy({})
        scheme.document = evolve(self.document, definitions=self.document.definitions | {table: node})
        order = [*orders[table], *(formula.name for formula in formulas)]
        scheme._checked = evolve(self._checked, column_orders=orders | {table: order})
        self.work.renew()
        scheme.names[table] = scheme._defined(node, [])
        return scheme

    def _copy(self, replaced: Mapping[str, Code]) -> Scheme:
        """With names of its own, so that some can be compiled again."""
        scheme = copy(self)
        vars(scheme).pop("tables", None)
        scheme._compiler = Compiler(self.vocabulary, self.work, {**self.names, **replaced})
        scheme.names = scheme._compiler.names
        return scheme

    def with_settings(self, settings: Iterable[str]) -> Scheme:
        """As `load` would give it, without reading its files again."""
        return checked(with_settings(self.document, settings), [])

    def calculate(self, text: str) -> Code:
        node, problems = parse_value(text, "expression"), list[Problem]()
        checking.outer_names(node, (), {*self.names, *BUILT_IN_NAMES}, problems)
        if problems:
            raise InputError(problems)
        self.work.renew()
        code = self._compiler.value(node)
        if not code.kind.is_printable:
            require(code, *QUANTITIES, role="The result")
        return code


def _has_more_to_check(damaged: nodes.Named) -> bool:
    return isinstance(damaged, nodes.Table) and any(column.printed for column in damaged.columns)


def load(reference: str | os.PathLike[str], settings: Iterable[str] = ()) -> Scheme:
    """Read a scheme by name or path, which may end in `:table`. Each of the `settings` is like `c=731;14`."""
    loader = Loader()
    file, table = parted_from_table(os.fspath(reference))
    document = evolve(loader.load(find(file)), table=table)
    scheme = checked(with_settings(document, settings), loader.problems)
    if table:
        scheme.table()  # refuses one that it lacks
    return scheme


def scheme_of(text: str, name: str) -> Scheme:
    """One that is in no file."""
    loader = Loader()
    return checked(loader.load_text(text, name), loader.problems)


def checked(document: Document, problems: list[Problem]) -> Scheme:
    scheme = Scheme(document, problems, Allowance())
    if problems:
        raise InputError(problems)
    return scheme


def empty_scheme() -> Scheme:
    return Scheme(Document("", ""), [], Allowance())
