"""The ways in which a scribe's scheme may differ from one of ours, as they follow from its own definitions."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations
from math import log2
from typing import NamedTuple

from attrs import evolve, frozen

from dsl import nodes
from dsl.numerals import Q
from interpreter.evaluation.code import Code
from interpreter.evaluation.columns import Column
from interpreter.evaluation.lookup import Lookup
from interpreter.evaluation.runs import Request, Run, plan
from interpreter.evaluation.scheme import Scheme, checked
from interpreter.evaluation.settings import with_settings
from interpreter.evaluation.table import Table
from interpreter.evaluation.zigzag import Zigzag
from interpreter.evaluation.zones import Zones
from interpreter.inference.evidence import costs
from interpreter.quantities.approximate import settled
from interpreter.quantities.kinds import CIRCLE, LONGITUDE, NUMBER, TEXT, Kind
from interpreter.quantities.style import expression
from interpreter.quantities.texts import as_number, as_text
from interpreter.witnesses.intervals import Interval

# How the parameters of a change move.
TOGETHER = "together"  # all at once, each at its rate
PAIRED = "paired"  # two boundaries, so that the period is kept
APART = "apart"  # each boundary by itself, with the period kept
BY_TRIAL = "by trial"  # all by one amount, through whole degrees
SHORTENED = "shortened"  # no number moves, but the arc is cut short at each step
_BOUNDARY_REACH, _NORM_REACH = Q(15), Q(10)  # degrees
_MOST_ZONES_APART = 4  # more exhaust the solver
_MOST_ZONES = 12


class Parameter(NamedTuple):
    name: str  # as --set takes it
    kind: Kind
    was: Q  # a formula is held as its text
    rate: Q = Q(1)  # how far it moves, for each degree of the first parameter of its change

    def written(self, value: Q) -> str:
        if self.kind == TEXT:
            return as_text(value)
        return expression(self.kind, value % CIRCLE if self.kind == LONGITUDE else value)


@frozen(eq=False)
class Change:
    parameters: tuple[Parameter, ...]
    reach: Q  # how far each may move, either way
    bits: float = 0.0  # for the choice of this one among its like
    way: str = TOGETHER
    zones: str = ""  # whose boundaries move apart

    @property
    def is_solved_for(self) -> bool:
        return self.way in (TOGETHER, PAIRED, APART)

    def moved_to(self, first: Q) -> tuple[Q, ...]:
        """The values of all, when the first has that one."""
        return tuple(each.was + each.rate * (first - self.parameters[0].was) for each in self.parameters)

    def moved_over(self, first: Interval) -> tuple[Interval, ...]:
        ends = zip(self.parameters, self.moved_to(first.low), self.moved_to(first.high), strict=True)
        return tuple(
            Interval(low, high, first.low_open, first.high_open)
            if each.rate > 0
            else Interval(high, low, first.high_open, first.low_open)
            for each, low, high in ends
        )


@frozen(eq=False, slots=False)
class Variant:
    """A scheme with one change made. `ranges` are all that the witness allows of each parameter."""

    parent: Run
    change: Change
    values: tuple[Q, ...]
    ranges: tuple[Interval, ...]

    @property
    def settings(self) -> dict[str, str]:
        each = zip(self.change.parameters, self.values, strict=True)
        return {parameter.name: parameter.written(value) for parameter, value in each if value != parameter.was}

    @cached_property
    def run(self) -> Run:
        return with_values(self.parent, self.settings)


def with_values(run: Run, settings: Mapping[str, str], more: Iterable[nodes.Constant] = ()) -> Run:
    document = run.scheme.document
    document = evolve(document, definitions=document.definitions | {each.name: each for each in more}, expectations=[])
    scheme = checked(with_settings(document, [f"{name} = {text}" for name, text in settings.items()]), [])
    return plan(scheme, Request(run.table.name, rows=1))


def changes_of(run: Run, columns: Sequence[str]) -> list[Change]:
    """Those that could alter these columns."""
    table = run.table
    slots = table.sources((table.column(name).slot for name in columns), through_steps=True)
    texts = [text for slot in slots for text in _rule_texts(table.columns[slot])]
    found: list[Change] = []
    named = list(_definitions_in(run.scheme, " ".join(texts)))
    # If only one set of zones gives longitudes a meaning, and none is read, nothing shows where the zones lie.
    is_anchored = any(table.column(name).kind == LONGITUDE for name in columns)
    is_anchored |= sum(code.kind.name not in ("number", "zigzag", "function") for _, code in named) > 1
    for name, code in named:
        if code.kind == NUMBER and type(code.value) is Q:
            found.append(Change((Parameter(name, NUMBER, code.value),), min(abs(code.value) / 2, Q(1)) or Q(1)))
        elif code.kind.name == "zones":
            found += _of_zones(name, code.kind.meant(Zones), is_anchored)
        elif code.kind.name == "zigzag":
            found += _of_zigzag(name, code.kind.meant(Zigzag))
        elif code.kind.name == "table":
            found += _of_norm(name, code.kind.meant(Lookup).table)
    return [*found, *_of_arcs(table, slots)]


def _of_arcs(table: Table, slots: Collection[int]) -> Iterator[Change]:
    """The formula by which the longitude moves, if that depends on the longitude itself."""
    longitude = table.column_of("longitude")
    if longitude and longitude.step and longitude.slot in slots:
        for arc in (table.columns[slot] for slot in longitude.step.slots):
            if isinstance(arc.node, nodes.Formula) and arc.formula and longitude.slot in arc.formula.slots:
                formula = Parameter(f"{table.name}.{arc.name}", TEXT, as_number(arc.node.value.span.text))
                yield Change((formula,), Q(0), way=SHORTENED)


def shortened(parent: Run, change: Change, shortening: str, places: int) -> Variant:
    formula = as_number(f"{shortening}({as_text(change.parameters[0].was)}, {places})")
    return Variant(parent, change, (formula,), (Interval(formula, formula),))


def _rule_texts(column: Column) -> list[str]:
    """What is written of how it moves, without its start."""
    node = column.node
    parts = [node.value] if isinstance(node, nodes.Formula) else []
    parts += [node.step] if isinstance(node, nodes.Stepped | nodes.Along) and node.step else []
    parts += [node.zigzag] if isinstance(node, nodes.Along) else []
    return [part.span.text for part in parts]


def _definitions_in(scheme: Scheme, text: str) -> Iterator[tuple[str, Code]]:
    """Those that the text names, itself or through the functions that it calls; of a scheme that is used, too."""
    definitions, functions = scheme.document.definitions, set[str]()
    while (
        called := {n for n, node in definitions.items() if isinstance(node, nodes.Function) and _names(text, n)}
        - functions
    ):
        text = " ".join([text, *(definitions[name].span.text for name in called)])
        functions |= called
    every = dict(scheme.names)
    for alias, used in scheme.all_of("scheme").items():
        every |= {f"{alias}.{name}": code for name, code in used.names.items()}
    return ((name, code) for name, code in every.items() if code and _names(text, name))


def _names(text: str, name: str) -> bool:
    return re.search(rf"(?<![\w.]){re.escape(name)}(?![\w'′])", text) is not None


def _of_zones(name: str, zones: Zones, is_anchored: bool) -> Iterator[Change]:
    boundaries = tuple(
        Parameter(f"{name}[{written + 1}].start", LONGITUDE, start)
        for written, start in zip(zones.written, zones.starts, strict=True)
    )
    if not 1 < len(boundaries) <= _MOST_ZONES:
        return
    one_of_them = log2(len(boundaries))
    for at, boundary in enumerate(boundaries):
        room = min(zones.lengths[at - 1], zones.lengths[at]) / 2
        yield Change((boundary,), min(_BOUNDARY_REACH, room), one_of_them)
    several = one_of_them + costs.ONE_MORE_NUMBER + costs.KEEPS_PERIOD
    if is_anchored:
        yield Change(boundaries, _BOUNDARY_REACH, several)
    # By so many steps a revolution grows, for each degree that a boundary moves on.
    gains = [1 / zones.steps[at - 1] - 1 / step for at, step in enumerate(zones.steps)]
    pairs = [sorted(pair, key=lambda at: abs(gains[at])) for pair in combinations(range(len(gains)), 2)]
    for one, other in pairs if len(boundaries) > 2 and all(gains) else ():
        following = boundaries[other]._replace(rate=-gains[one] / gains[other])
        bits = log2(len(pairs)) + costs.ONE_MORE_NUMBER + costs.KEEPS_PERIOD
        yield Change((boundaries[one], following), min(_BOUNDARY_REACH, min(zones.lengths) / 2), bits, PAIRED)
    if 3 < len(boundaries) <= _MOST_ZONES_APART and "." not in name:
        yield Change(boundaries, 2 * _BOUNDARY_REACH, several, APART, name)


def _of_zigzag(name: str, zigzag: Zigzag) -> Iterator[Change]:
    least, most = (
        Parameter(f"{name}.{end}", NUMBER, value) for end, value in (("min", zigzag.minimum), ("max", zigzag.maximum))
    )
    reach = (zigzag.maximum - zigzag.minimum) / 4
    yield from (Change((limit,), reach, 1.0) for limit in (least, most))
    yield Change((least, most), reach, 1.0 + costs.ONE_MORE_NUMBER + costs.KEEPS_PERIOD)
    yield Change((least, most._replace(rate=Q(-1))), reach, 1.0 + costs.ONE_MORE_NUMBER)  # the mean is kept
    if zigzag.step:
        yield Change((Parameter(f"{name}.step", NUMBER, zigzag.step),), zigzag.step / 3)


def _of_norm(name: str, table: Table) -> Iterator[Change]:
    """A table of given longitudes may have them all some degrees on, as with the equinox at Aries 8 and not 10."""
    key = table.key
    if key.kind == LONGITUDE and key.given:
        places = (
            Parameter(f"{name}[{n + 1}].{key.name}", LONGITUDE, settled(table.value(key, n)))
            for n in range(len(key.given))
        )
        yield Change(tuple(places), _NORM_REACH, way=BY_TRIAL)
