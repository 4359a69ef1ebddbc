"""From Lark's parse tree to nodes, with the faults that one line shows by itself."""

from __future__ import annotations

import re
from typing import Any

from lark import Token
from lark.tree import Meta
from lark.visitors import Transformer_NonRecursive, v_args

from dsl import limits, nodes
from dsl.diagnostics import Problem, Source, Span, collected, counted, listed
from dsl.nodes import Expr
from dsl.numerals import COMMA_RULE, Q, read_number

_OPERATORS = {"×": "*", "≤": "<=", "≥": ">=", "≠": "!="}


@v_args(meta=True)
class Builder(Transformer_NonRecursive[Token, Any]):
    """Each method is a rule of the grammar."""

    def __init__(self, source: Source, problems: list[Problem]) -> None:
        super().__init__(visit_tokens=False)
        self._source = source
        self._problems = problems

    def _span(self, where: Meta | Token) -> Span:
        return Span(self._source, where.start_pos or 0, where.end_pos or 0)

    def _fault(self, message: str, span: Span) -> Expr:
        self._problems.append(Problem(message, span))
        return Expr(span, "faulty")

    def _words(self, token: Token) -> str:
        return self._span(token).text[1:-1] if token.type == "TEXT" else str(token)

    def _value(self, token: Token) -> Q | None:
        with collected(self._problems, self._span(token)):
            return read_number(token)
        return None

    def _expr(self, where: Meta | Token, form: str, head: str | Q = "", *parts: Expr) -> Expr:
        depth = 1 + max((part.depth for part in parts), default=0)
        if depth > limits.EXPRESSION_DEPTH:
            return self._fault(
                f"This is nested too deeply. The limit is {limits.EXPRESSION_DEPTH} levels; give its parts names.",
                self._span(where),
            )
        return Expr(self._span(where), form, head, parts, depth)

    def number(self, _: Meta, items: list[Token]) -> Expr:
        value = self._value(items[0])
        return self._expr(items[0], "faulty") if value is None else self._expr(items[0], "number", value)

    def text(self, _: Meta, items: list[Token]) -> Expr:
        return self._expr(items[0], "text", self._words(items[0]))

    def name(self, meta: Meta, items: list[Token]) -> Expr:
        return self._expr(meta, "name", str(items[0]))

    def position(self, meta: Meta, items: list[Token]) -> Expr:
        return self._expr(meta, "position", str(items[0]), self.number(meta, items[1:]))

    def date(self, meta: Meta, items: list[Token]) -> Expr:
        return self._expr(meta, "date", str(items[0]), self.text(meta, items[1:]))

    def binary(self, meta: Meta, items: list[Any]) -> Expr:
        left, operator, right = items
        return self._expr(meta, "operation", _OPERATORS.get(operator, operator.lower()), left, right)

    def unary(self, meta: Meta, items: list[Any]) -> Expr:
        return self._expr(meta, "operation", items[0].lower(), items[1])

    def among(self, meta: Meta, items: list[Expr]) -> Expr:
        for item in items[1:]:
            if item.form == "number" and "," in item.span.text.partition(";")[0]:
                return self._fault(f"This would be one number, {item.head}. {COMMA_RULE}", item.span)
        return self._expr(meta, "among", "", *items)

    def member(self, meta: Meta, items: list[Any]) -> Expr:
        return self._expr(meta, "member", str(items[1]), items[0])

    def directed(self, meta: Meta, items: list[Any]) -> Expr:
        return self._expr(meta, "directed", items[1].lower(), items[0])

    def __default__(self, data: str, children: list[Any], meta: Meta) -> Any:
        if data in ("call", "index", "choice", "group"):
            return self._expr(meta, str(data), "", *children)
        return data, children, meta

    def scheme(self, _: Meta, items: list[Any]) -> list[nodes.Node]:
        return [node for item in items for node in (item if isinstance(item, list) else [item])]

    def value(self, _: Meta, items: list[Expr]) -> Expr:
        return items[0]

    def header(self, meta: Meta, items: list[Token]) -> list[nodes.Remark]:
        title, parent = items
        found = [nodes.Remark(self._span(meta), "scheme", self._words(title))]
        return [*found, nodes.Remark(self._span(parent), "extends", self._words(parent))] if parent else found

    def remark(self, meta: Meta, items: list[Token]) -> nodes.Remark:
        return nodes.Remark(self._span(meta), items[0].lower(), self._words(items[1]))

    def body(self, meta: Meta, items: list[Token]) -> nodes.Remark:
        return nodes.Remark(self._span(meta), "body", self._words(items[0]))

    def use(self, meta: Meta, items: list[Token]) -> nodes.Use:
        return nodes.Use(self._span(meta), str(items[1] or self._words(items[0])), self._words(items[0]))

    def era(self, meta: Meta, items: list[Any]) -> list[nodes.Era]:
        keyword, name, base, minus, year, length, aliases = items
        if not all(token.isdigit() and len(token) < 10 for token in (year, length) if token):
            self._fault("A count of years is a plain whole number.", self._span(meta))
            return []
        labels = [self._words(token) for token in (name, *(aliases[1] if aliases else ()))]
        if not all(re.fullmatch(r"[^\W\d_](?:[^\W\d]|[ .'’-])*", label) for label in labels):
            self._fault(
                "The name of an era has only letters and spaces, or a date could not be read.", self._span(meta)
            )
            return []
        era = nodes.Era(
            self._span(meta),
            labels[0],
            base=self._words(base),
            year=-int(year) if minus else int(year),
            is_reign=keyword.lower() == "reign",
            length=int(length) if length else None,
            aliases=tuple(labels[1:]),
        )
        return [era]

    def record(self, meta: Meta, items: list[Token]) -> nodes.Record:
        fields: dict[str, list[str | Q]] = {}
        values = fields["names"] = []
        for token in items[2:]:
            if token.type == "NAME":
                values = fields.setdefault(str(token), [])
            else:
                values.append(self._words(token) if token.type == "TEXT" else self._value(token) or Q(0))
        return nodes.Record(self._span(meta), str(items[1]), str(items[0]), fields)

    def constant(self, meta: Meta, items: list[Any]) -> nodes.Constant:
        return nodes.Constant(self._span(meta), str(items[0]), items[1])

    def function(self, meta: Meta, items: list[Any]) -> nodes.Function:
        name, *parameters, value = items
        if len(set(parameters)) < len(parameters):
            value = self._fault("Each argument of a function needs a name of its own.", self._span(meta))
        return nodes.Function(self._span(meta), str(name), tuple(map(str, parameters)), value)

    def expect(self, meta: Meta, items: list[Expr]) -> nodes.Expect:
        return nodes.Expect(self._span(meta), items[0], items[1])

    def zones(self, meta: Meta, items: list[Any]) -> nodes.Zones:
        return nodes.Zones(self._span(meta), str(items[0]), tuple(tuple(zone[1]) for zone in items[1:]))

    def zigzag(self, meta: Meta, items: list[Any]) -> nodes.Named:
        name, found = str(items[0]), dict[str, Expr]()
        for _, (word, value), where in items[1:]:
            if word.lower() in found:
                self._fault(f"This zigzag has '{word}' twice. Keep one.", self._span(where))
            found[word.lower()] = value
        if missing := [f"'{word}'" for word in ("min", "max", "step") if word not in found]:
            self._fault(f"The zigzag '{name}' lacks {listed(missing)}. It needs all three lines.", self._span(meta))
            return nodes.Faulty(self._span(meta), name)
        return nodes.Zigzag(self._span(meta), name, found["min"], found["max"], found["step"])

    def formula(self, meta: Meta, items: list[Any]) -> nodes.Column:
        return nodes.Formula(self._span(meta), str(items[1]), not items[0], items[2])

    def stepped(self, meta: Meta, items: list[Any]) -> nodes.Column:
        return nodes.Stepped(self._span(meta), str(items[1]), not items[0], items[2], items[3], items[4])

    def along(self, meta: Meta, items: list[Any]) -> nodes.Column:
        let, name, start, direction, zigzag = items
        return nodes.Along(self._span(meta), str(name), not let, start, direction.lower() == "rising", zigzag)

    def table(self, meta: Meta, items: list[Any]) -> nodes.Table:
        columns: list[nodes.Column] = []
        rows = [item for item in items[1:] if isinstance(item, tuple) and item[0] == "row"]
        outside, has_given = "", False
        for item in items[1:]:
            if isinstance(item, nodes.Column):
                columns.append(item)
            elif item[0] == "outside":
                outside = self._words(item[1][0])
            elif item[0] == "given":
                if has_given:
                    self._fault("A table has one 'given' line. Name all its given columns there.", self._span(item[2]))
                has_given = True
                columns += self._given(item[1], rows, self._span(item[2]))
        if rows and not has_given:
            self._fault("Name these columns above, like this: given day | amount", self._span(rows[0][2]))
        return nodes.Table(self._span(meta), str(items[0]), tuple(columns), outside)

    def _given(self, names: list[Token], rows: list[Any], span: Span) -> list[nodes.Column]:
        whole = [cells for _, cells, _ in rows if len(cells) == len(names)]
        for _, cells, where in rows:
            if len(cells) != len(names):
                message = f"This row has {counted(len(cells), 'value')}, and 'given' names {len(names)}."
                self._fault(message, self._span(where))
        if not rows:
            self._fault("The values belong under this line, one row a line, like this: | 0 | 1;30", span)
        whole = whole or [[Expr(span, "faulty")] * len(names)]
        return [nodes.Given(span, str(n), True, tuple(row[i] for row in whole)) for i, n in enumerate(names)]
