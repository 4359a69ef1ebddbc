"""Free a constant, or the boundaries of zones, so that the search can solve for them too."""

from __future__ import annotations

import re
from typing import NamedTuple

from dsl import nodes
from dsl.diagnostics import InputError, listed, suggestion
from dsl.numerals import Q, read_number
from interpreter.evaluation.code import Code, constant
from interpreter.evaluation.scheme import Scheme
from interpreter.evaluation.table import Table
from interpreter.inference.engines.exact.free_zones import FreeZones
from interpreter.inference.engines.exact.problem import Problem, Variation
from interpreter.inference.engines.exact.unknowns import OutOfReach
from interpreter.quantities.approximate import settled
from interpreter.quantities.kinds import LONGITUDE, NUMBER
from interpreter.witnesses.intervals import ZODIAC, Interval

_PARTS = ("period", "steps")  # of zones, that can be freed with their boundaries


class Asked(NamedTuple):
    name: str
    code: Code
    bounds: Interval | None
    part: str


def named(scheme: Scheme, text: str) -> Asked:
    """What `c`, `c=731 to 732` or `arc.period` asks to vary."""
    whole, equals, bounds = (part.strip() for part in text.partition("="))
    name, dot, part = whole.partition(".")
    choices = {n: c for n, c in scheme.names.items() if c and (c.kind in (NUMBER, LONGITUDE) or c.kind.name == "zones")}
    if name not in choices:
        mend = suggestion(name, choices, f"It can free {listed(choices, 'or') or 'nothing here'}.")
        if name in scheme.all_of("zigzag"):
            mend = " 'identify' frees a zigzag's limits and step. Here, give one a name as a constant, and vary that."
        raise InputError(f"--vary takes a constant or zones, and '{name}' is neither.{mend}")
    if dot and choices[name].kind.name != "zones":
        raise InputError(f"'{name}' is a constant, and has no parts. Write --vary {name}.")
    if dot and part not in _PARTS:
        ways = listed([name, *(f"{name}.{each}" for each in _PARTS)], "or")
        raise InputError(f"--vary cannot free '{whole}'. For these zones it takes {ways}.")
    ends = [read_number(end) for end in re.split(r"\s+to\s+", bounds)] if equals else None
    if ends and (len(ends) != 2 or ends[0] >= ends[1] or choices[name].kind.name == "zones"):
        raise InputError('Only a constant takes a range, from less to more, like this: --vary "c=731 to 732"')
    return Asked(name, choices[name], Interval(ends[0], ends[1]) if ends else None, part)


def refuse_lookups(scheme: Scheme, table: Table, name: str) -> None:
    """A table that is looked up keeps its rows, so they cannot depend on what is varied."""
    definitions = scheme.document.definitions
    mentions = {other: _mentioned(node) & definitions.keys() for other, node in definitions.items()}
    for other in _reached(mentions, table.name):
        is_looked_up = isinstance(definitions[other], nodes.Table | nodes.Use)
        if other != table.name and is_looked_up and name in _reached(mentions, other):
            raise OutOfReach(f"'{name}' changes '{other}', which it looks values up in")
    if name not in _reached(mentions, table.name):
        raise InputError(f"The table '{table.name}' does not use '{name}', so there is nothing to vary.")


def _mentioned(node: nodes.Named) -> set[str]:
    holders = (*node.columns, *node.slips) if isinstance(node, nodes.Table) else (node,)
    return {e.word for holder in holders for top in nodes.expressions(holder) for e in top.walk() if e.form == "name"}


def _reached(mentions: dict[str, set[str]], start: str) -> set[str]:
    found, seen = [start], {start}
    for name in found:
        found += mentions[name] - seen
        seen |= mentions[name]
    return seen


def of_constant(name: str, code: Code, bounds: Interval | None) -> Variation:
    if bounds is None and code.kind == LONGITUDE:
        bounds = ZODIAC
    elif bounds is None:
        value = settled(code.value)
        reach = max(abs(value) / 20, min(Q(5), abs(value))) or Q(1)
        bounds = Interval(value - reach, value + reach)
    return Variation(name, [bounds], lambda unknowns: constant(code.node, code.kind, unknowns[0]))


def of_zones(problem: Problem, read: set[str], asked: list[Asked]) -> FreeZones:
    """`read` are the columns that the witness shows."""
    name, code, _, _ = asked[0]
    if any(each.name != name for each in asked):
        raise InputError("--vary can move the boundaries of one set of zones at a time.")
    parts = {each.part for each in asked}
    return FreeZones(name, code, "period" in parts, "steps" in parts, _is_placed(problem, read, name))


def _is_placed(problem: Problem, read: set[str], name: str) -> bool:
    """False only if it is sure that turning the zones and the longitudes together changes nothing that is read."""
    table, definitions = problem.run.table, problem.run.scheme.document.definitions
    slots = {table.column(column).slot for column in read}
    needed = [table.columns[slot] for slot in table.sources(slots, through_steps=True)]
    longitudes = {column.slot for column in needed if column.kind == LONGITUDE}
    if slots & longitudes or not longitudes <= {column.slot for column in problem.free} or problem.node.slips:
        return True
    if any(name in _mentioned(node) for node in definitions.values() if not isinstance(node, nodes.Table)):
        return True
    for column in needed:
        for code in filter(None, (column.formula, column.step)):
            uses_zones = any(part.form == "name" and part.word == name for part in code.node.walk())
            if (uses_zones or longitudes & set(code.slots)) and not _is_sum_of_arcs(code, name, longitudes):
                return True
    return False


def _is_sum_of_arcs(code: Code, name: str, longitudes: set[int]) -> bool:
    """Whether it takes longitudes only into these zones, and these zones only at those longitudes."""
    terms = list(code.form or ())
    arcs = [term for term in terms if isinstance(term, tuple)]
    mentions = sum(part.form == "name" and part.word == name for part in code.node.walk())
    are_own = all(zones.name == name and slot in longitudes for zones, slot in arcs)
    return 0 < len(arcs) == mentions and are_own and not any(term in longitudes for term in terms)
