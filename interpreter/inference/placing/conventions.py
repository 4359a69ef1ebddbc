"""The usual ways in which a scribe's column differs from the table's.

Where it is another number, the table gets one more column, like `previous(synodic_time) - 730`, so that every engine
meets the reading with a plain cell.
"""

from collections.abc import Iterable, Mapping

from attrs import frozen

from dsl import nodes
from dsl.numerals import Q
from dsl.parsing import parse_value
from interpreter.evaluation.columns import Column
from interpreter.evaluation.scheme import Scheme
from interpreter.evaluation.table import Table
from interpreter.inference.evidence import costs
from interpreter.quantities.kinds import CIRCLE, NUMBER

LEADS_UP, LEFT_OUT, CIRCLES, ROUNDED = "leads up", "left out", "circles left out", "rounded"
_AS_WRITTEN = " as written"


@frozen
class Convention:
    way: str
    column: str = ""  # as the witness calls it; none for rounding, which is of all
    amount: int = 0  # that is left out

    @property
    def bits(self) -> float:
        return {LEADS_UP: costs.LEADS_UP, ROUNDED: costs.ROUNDED}.get(self.way, costs.LEFT_OUT)


def formula_of(name: str, conventions: Iterable[Convention]) -> str:
    """For the table's column `name`, with those that are of it."""
    ways = {each.way: each.amount for each in conventions}
    formula = f"previous({name})" if LEADS_UP in ways else name
    return f"{formula} - {ways[LEFT_OUT]}" if LEFT_OUT in ways else formula


def as_written(name: str) -> str:
    """The added column's name, which nobody can have used."""
    return name + _AS_WRITTEN


def is_as_written(name: str) -> bool:
    return name.endswith(_AS_WRITTEN)


def original_of(name: str) -> str:
    return name.removesuffix(_AS_WRITTEN)


def with_columns(scheme: Scheme, table: Table, formulas: Mapping[str, str]) -> Scheme:
    values = {name: parse_value(text, name) for name, text in formulas.items()}
    added = [nodes.Formula(value.span, name, False, value) for name, value in values.items()]
    return scheme.with_formulas(table.name, added)


def is_difference(table: Table, column: Column) -> bool:
    """Whether it is what another column grows by, from its own row to the next."""
    if column.kind != NUMBER or column is table.key or table.steady_step(column) is not None:
        return False
    steps = (other.step for other in table.written if other.step and not other.adding and other is not column)
    return any(column.slot in table.sources(step.slots) for step in steps)


def amounts_left_out(table: Table, least: Q) -> list[int]:
    """The whole circles, years or months that a column could lack whose values are at least that."""
    date = table.column_of("date")
    amounts = {least // CIRCLE * CIRCLE}
    if date and date.kind.calendar.in_tithis:
        month = date.kind.calendar.rules.months[0].days
        amounts |= {least // month * month - month * fewer for fewer in range(2)}
    elif date:
        year = date.kind.calendar.mean_year // 1
        amounts.add(least // year * year)
    return sorted(amount for amount in amounts if amount > 0)
