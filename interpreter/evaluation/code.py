"""An expression made ready to run: a closure over one row, with what is known about it beforehand.

The closures use only + - * / // % and comparisons. So they run alike on every kind of `Number`: exact ones,
approximate ones, and the unknowns of the solver.

A closure can only be run, not looked into. So where an expression is a sum of multiples, its code also carries that
sum as a `Form`, from which closed_forms.py finds a way to jump. If the column `x` has slot 0:

    2 * (x + 3)     {0: 2, None: 6}             twice column 0, and 6 times 1
    arc(x) + 731    {(arc, 0): 1, None: 731}    the arc that the zones `arc` give for column 0, and 731
    x * x           None                        not such a sum

A form is only a short cut. An expression that has none runs all the same.
"""

from __future__ import annotations

from collections.abc import Callable
from operator import itemgetter
from typing import cast

from attrs import define

from dsl.diagnostics import InputError
from dsl.nodes import Expr
from dsl.numerals import Q
from interpreter.evaluation.allowance import Allowance
from interpreter.evaluation.zones import Zones
from interpreter.quantities.kinds import TRUTH, Kind
from interpreter.quantities.number import Number

# A row has a cell for each column, at the column's slot. Nearly every cell is a number; see `as_cell` for the rest.
Row = list[Number]
Run = Callable[[Row], Number]

# A sum of multiples of terms. A term is 1 (None), a column (its slot), or the arc that zones give for a column.
Term = int | tuple[Zones, int] | None
Form = dict[Term, Number]
_MOST_TERMS = 20


class Reported(Exception):
    """This depends on something whose fault has been reported already."""


@define(eq=False)
class Code:
    node: Expr
    kind: Kind
    run: Run
    parts: tuple[Code, ...] = ()
    slots: frozenset[int] = frozenset()  # the places in the row that it reads; none for a constant
    form: Form | None = None
    cost: int = 1  # operations, as an `Allowance` counts them
    depth: int = 1
    body: Code | None = None  # of the function that it calls

    @property
    def value(self) -> Number:
        """Of a constant."""
        return self.run([])

    def named(self, node: Expr) -> Code:
        """The same where its name stands for it, and so with no parts to look into."""
        return Code(node, self.kind, self.run, (), self.slots, self.form, self.cost, self.depth)


def as_cell(value: object) -> Number:
    """A truth, a row that was looked up, or a thing such as zones, put where a number usually is.

    Kinds are checked before anything runs, so such a value is only handed on, and never meets arithmetic.
    """
    return cast(Number, value)


def as_run(closure: Callable[[Row], object]) -> Run:
    """As `as_cell`, for what a closure gives. Wrapping its result instead would cost a call in every row."""
    return cast(Run, closure)


def constant(node: Expr, kind: Kind, value: Number, parts: tuple[Code, ...] = ()) -> Code:
    return Code(node, kind, lambda _: value, parts, form={None: value} if kind.is_quantity else None)


def thing(node: Expr, kind: str, of: object) -> Code:
    """Zones, a table or the like. Which one is meant is known beforehand, so it is part of the kind."""
    return constant(node, Kind(kind, of), as_cell(of))


def reader(node: Expr, kind: Kind, slot: int) -> Code:
    return Code(node, kind, itemgetter(slot), slots=frozenset([slot]), form={slot: Q(1)})


def combined(node: Expr, kind: Kind, run: Run, *parts: Code, form: Form | None = None, cost: int = 1) -> Code:
    slots = frozenset().union(*[part.slots for part in parts])
    depth = 1 + max([part.depth for part in parts])
    return Code(node, kind, run, parts, slots, form, cost + sum([part.cost for part in parts]), depth)


def truth(node: Expr, test: Callable[[Row], object], *parts: Code) -> Code:
    return combined(node, TRUTH, as_run(test), *parts)


def form_sum(*scaled: tuple[Number | int, Form | None]) -> Form | None:
    """The sum of forms, each times its factor. None if any is missing, or if the sum grows too long."""
    total: Form = {}
    for factor, form in scaled:
        if form is None:
            return None
        for term, multiple in form.items():
            try:
                total[term] = Allowance().checked(total.get(term, Q(0)) + factor * multiple)
            except (OverflowError, InputError):
                return None  # running the expression will report it
    return total if len(total) <= _MOST_TERMS else None


def sole_slot(form: Form | None) -> int | None:
    """The column that a form is, if it is no more than that."""
    if form and len(form) == 1:
        ((term, multiple),) = form.items()
        if isinstance(term, int) and multiple == 1:
            return term
    return None


def substituted(form: Form | None, arguments: list[Code]) -> Form | None:
    """The form of a function's body, with its arguments put in. The body's slots are those of its parameters."""
    if form is None:
        return None
    terms: list[tuple[Number, Form | None]] = []
    for term, multiple in form.items():
        if term is None:
            terms.append((multiple, {None: Q(1)}))
        elif isinstance(term, int):
            terms.append((multiple, arguments[term].form))
        else:
            zones, parameter = term
            slot = sole_slot(arguments[parameter].form)
            terms.append((multiple, None if slot is None else {(zones, slot): Q(1)}))
    return form_sum(*terms)
