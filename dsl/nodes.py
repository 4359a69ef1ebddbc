"""The tree of a scheme. Every node knows where it was written; two nodes are equal if they say the same."""

from __future__ import annotations

from collections.abc import Iterator

from attrs import field, frozen

from dsl.diagnostics import Span
from dsl.numerals import Q


@frozen
class Node:
    span: Span = field(eq=False, repr=False)


@frozen
class Expr(Node):
    """An expression: `head` applied to `parts`.

    | form | head | parts |
    |---|---|---|
    | number, text, name | the value or word | none |
    | position, date | the sign or calendar | the degrees or text |
    | operation | the operator | its operands |
    | member | the name after the dot | what is before it |
    | directed | `rising` or `falling` | the value |
    | call, index, among, choice, group | nothing | as written, in order |
    | faulty | nothing: its fault is already reported | none |
    """

    form: str
    head: str | Q = ""
    parts: tuple[Expr, ...] = ()
    depth: int = field(eq=False, default=1)

    @property
    def word(self) -> str:
        return str(self.head)

    def walk(self) -> Iterator[Expr]:
        yield self
        for part in self.parts:
            yield from part.walk()


@frozen
class Named(Node):
    name: str


@frozen
class Constant(Named):
    value: Expr


@frozen
class Function(Named):
    parameters: tuple[str, ...]
    value: Expr


@frozen
class Zones(Named):
    zones: tuple[tuple[Expr, Expr], ...]  # each zone's beginning and step


@frozen
class Zigzag(Named):
    minimum: Expr
    maximum: Expr
    step: Expr


@frozen
class Column(Named):
    printed: bool


@frozen
class Formula(Column):
    value: Expr


@frozen
class Stepped(Column):
    start: Expr
    end: Expr | None
    step: Expr


@frozen
class Along(Column):
    start: Expr
    rising: bool
    zigzag: Expr


@frozen
class Given(Column):
    values: tuple[Expr, ...]


@frozen
class Table(Named):
    columns: tuple[Column, ...]
    outside: str  # what to say when asked for a row beyond its ends


@frozen
class Use(Named):
    reference: str


@frozen
class Faulty(Named):
    """A definition that could not be read. Its name is known, so that its users raise no second complaint."""


@frozen
class Expect(Node):
    claim: Expr
    within: Expr | None


@frozen
class Era(Named):
    """A count of years whose year 1 is year `year` of the count `base`."""

    base: str
    year: int
    is_reign: bool
    length: int | None
    aliases: tuple[str, ...]


@frozen
class Record(Named):
    """A line of the prelude: `topic name field value… field value…`."""

    topic: str
    fields: dict[str, list[str | Q]]


@frozen
class Remark(Node):
    """The title, a source, a note, the body, or the scheme that this one extends."""

    topic: str
    text: str


def expressions(node: Node) -> tuple[Expr, ...]:
    """The expressions that stand directly in a definition, a column or an `expect`."""
    match node:
        case Constant() | Function() | Formula():
            return (node.value,)
        case Zones():
            return tuple(part for zone in node.zones for part in zone)
        case Zigzag():
            return node.minimum, node.maximum, node.step
        case Stepped():
            return tuple(filter(None, (node.start, node.end, node.step)))
        case Along():
            return node.start, node.zigzag
        case Given():
            return node.values
        case Expect():
            return tuple(filter(None, (node.claim, node.within)))
    return ()
