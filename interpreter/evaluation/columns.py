"""The columns of a table, ready to run."""

from __future__ import annotations

from typing import Any

from attrs import frozen

from dsl import nodes
from interpreter.evaluation.code import Code
from interpreter.evaluation.zigzag import Zigzag
from interpreter.quantities.kinds import Kind


@frozen(eq=False)
class Column:
    """A column has a `formula`, or a `start` with a `step` or a `zigzag`, or `given` values."""

    node: nodes.Column
    slot: int
    kind: Kind
    formula: Code | None = None
    start: Any = None  # for a zigzag, its phase
    step: Code | None = None
    zigzag: Zigzag | None = None
    given: tuple[Any, ...] = ()

    @property
    def name(self) -> str:
        return self.node.name

    @property
    def has_start(self) -> bool:
        return self.start is not None


@frozen
class Start:
    """Another value for the first row of a column."""

    kind: Kind
    value: Any
    rising: bool | None = None
