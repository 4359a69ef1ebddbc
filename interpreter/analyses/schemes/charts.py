"""The figures of schemes alone."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from dsl.diagnostics import InputError
from dsl.numerals import Q
from interpreter.analyses.figures.charts import MOST_POINTS, Axis, Chart, Series, axis_of
from interpreter.analyses.schemes import labels
from interpreter.analyses.schemes.parameters import anomaly_period, relation
from interpreter.evaluation.built_in import shortened
from interpreter.evaluation.code import Row, sole_slot
from interpreter.evaluation.columns import Column
from interpreter.evaluation.runs import Run
from interpreter.evaluation.scheme import Scheme
from interpreter.evaluation.table import Table
from interpreter.evaluation.zones import Pushes
from interpreter.quantities.approximate import settled
from interpreter.quantities.kinds import CIRCLE, LONGITUDE, NUMBER, TEXT, short_way, shorter_way
from interpreter.quantities.number import Number

_ROWS_OF_A_PERIOD = 400
_POINTS_A_DEGREE = 4
_STEPS_IN_A_TURN = 20
_MOST_MARKED = 130  # rows; with more, the marks would hide the line


def stepped_longitude(table: Table) -> Column | None:
    """The longitude, if its step varies, as a synodic arc does."""
    column = table.column_of("longitude")
    return column if column and column.step and column.step.slots else None


def legends(schemes: Sequence[Scheme]) -> list[str]:
    if len(schemes) == 1 and (settings := schemes[0].document.settings):
        return [f"{labels.titles_of(schemes)[0]} with {', '.join(map(str, settings))}"]
    return labels.shortened(schemes, labels.titles_of(schemes))


def step_between(column: Column, row: Row, following: Row) -> Q:
    """With `adding` it is computed in the later of the two rows."""
    assert column.step
    return settled(column.step.run(following if column.adding else row))


def as_stepped(arc: Number, step: Q) -> Number:
    """A step of more than half a circle is still forward if the scheme says so, and a retrogradation is backward."""
    return arc % CIRCLE if step > 0 else -(-arc % CIRCLE) if step < -CIRCLE // 2 else short_way(arc)


def arcs(runs: Sequence[Run]) -> Chart:
    series = [_arc_curve(run, label) for run, label in zip(runs, legends([r.scheme for r in runs]), strict=True)]
    name = "synodic arc" if all(relation(run.table) for run in runs) else "step"
    title = f"{name.capitalize()} against longitude"
    return Chart(title, Axis("longitude", LONGITUDE), Axis(name, NUMBER), series, [r.scheme for r in runs])


def _arc_curve(run: Run, label: str) -> Series:
    table, column = run.table, stepped_longitude(run.table)
    if column is None or column.step is None:
        raise InputError(f"'{run.scheme.name}' has no longitude that moves by a varying arc. Try --figure column.")
    closed = table.closed_forms.get(column.slot)
    if closed and closed.zones and table.length is None:
        ends = [(Q(place), closed.zones.arc(Q(place))) for place in (0, CIRCLE)]
        return Series(label, "line", sorted({*ends, *closed.zones.corners()}))
    if pushes := _pushes_of(table, column):
        places = (Q(n, _POINTS_A_DEGREE) for n in range(CIRCLE * _POINTS_A_DEGREE + 1))
        return Series(label, "line", [(place, pushes.arc(place)) for place in places])
    # A zigzag's arc is a function of longitude only if the two come round together.
    period = anomaly_period(table, column)
    count = min(period.numerator, _ROWS_OF_A_PERIOD) if period else _ROWS_OF_A_PERIOD
    rows = list(table.rows(0, count + column.adding))
    pairs = pairwise(rows) if column.adding else zip(rows, rows, strict=True)
    points = sorted((settled(row[column.slot]), step_between(column, row, following)) for row, following in pairs)
    return Series(label, "line" if period else "points", points)


def _pushes_of(table: Table, longitude: Column) -> Pushes | None:
    """The zones whose push from this longitude is all of its step."""
    code = None if longitude.adding else longitude.step
    while code and code.node.form == "name" and len(code.slots) == 1:
        code = table.columns[min(code.slots)].formula
    if code is None or code.node.form != "call" or len(code.parts) != 2:
        return None
    called, place = code.parts
    return (
        called.kind.meant(Pushes) if called.kind.name == "pushes" and sole_slot(place.form) == longitude.slot else None
    )


def is_synodic(run: Run) -> bool:
    """Whether the table steps a longitude on without end, so that its arcs are the figure to draw."""
    return stepped_longitude(run.table) is not None and run.table.length is None


def check_length(run: Run) -> None:
    if run.length > MOST_POINTS:
        raise InputError(f"This is too many rows to draw. The limit is {MOST_POINTS:,}.")


def refuse_texts(columns: Sequence[Column]) -> None:
    if texts := [column.name for column in columns if column.kind == TEXT]:
        raise InputError(f"'{texts[0]}' is a text, and cannot be drawn. A figure needs numbers, longitudes or dates.")


def columns(
    runs: Sequence[Run], names: list[str] | None, differences: bool, shortening: tuple[int, bool] | None = None
) -> Chart:
    """`shortening` is to how many places, and whether rounded: Jones draws the differences of truncated values."""
    key, series, axes = runs[0].table.key, [], []
    for run, legend in zip(runs, legends([run.scheme for run in runs]), strict=True):
        check_length(run)
        table = run.table
        if not table.key.kind.matches(key.kind):
            raise InputError(f"These tables cannot share an axis: their keys are {key.kind} and {table.key.kind}.")
        for column in [table.printed_column(name) for name in names] if names else [_usual_column(table)]:
            refuse_texts([table.key, column])
            points = [(row[table.key.slot], row[column.slot]) for row in run.rows()]
            if shortening:
                points = [(x, shortened(column.kind, y, Q(shortening[0]), shortening[1])) for x, y in points]
            if differences:
                points = [(x, shorter_way(b - a, column.goes_round)) for (x, a), (_, b) in pairwise(points)]
            if differences and column is stepped_longitude(table):
                steps = (step_between(column, *pair) for pair in pairwise(run.rows()))
                points = [(x, as_stepped(y, step)) for (x, y), step in zip(points, steps, strict=True)]
            label = ", ".join([legend] * (len(runs) > 1) + [column.name] * (len(names or ()) > 1))
            series.append(Series(label, joined(run.length), points))
            axes.append(axis_of(column) if column.kind.is_quantity and not differences else Axis(column.name, NUMBER))
    if not all(axis.kind.matches(axes[0].kind) for axis in axes):
        raise InputError("These columns are of different kinds, and cannot share an axis. Plot them one at a time.")
    name = ", ".join(dict.fromkeys(axis.name for axis in axes)) + ", line-to-line difference" * differences
    circle = axes[0].circle if len({axis.circle for axis in axes}) == 1 else None
    title = runs[0].scheme.title if len(runs) == 1 else against(name, key.name)
    return Chart(title, axis_of(key), Axis(name, axes[0].kind, circle), series, [run.scheme for run in runs])


def joined(rows: int) -> str:
    """How so many rows are drawn, one after another."""
    return "line and points" if rows <= _MOST_MARKED else "line"


def against(up: str, across: str) -> str:
    # A short name is a symbol, whose case matters.
    opening = up[0].upper() + up[1:] if up[:3].isalpha() and len(up) > 2 else up
    return f"{opening} against {across}"


def one_against_another(runs: Sequence[Run], across: str | None, up: str | None) -> Chart:
    """By default the key goes across, and the usual column up."""
    series, axes = [], []
    for run, legend in zip(runs, legends([run.scheme for run in runs]), strict=True):
        check_length(run)
        x = run.table.printed_column(across) if across else run.table.key
        y = run.table.printed_column(up) if up else _usual_column(run.table, besides=x)
        refuse_texts([x, y])
        points = [(row[x.slot], row[y.slot]) for row in run.rows()]
        is_path = run.is_daily or _goes_steadily([value for value, _ in points], x.goes_round)
        series.append(Series(legend, joined(run.length) if is_path else "points", points))
        axes.append((axis_of(x), axis_of(y)))
    for own in axes:
        for axis, first in zip(own, axes[0], strict=True):
            if not axis.kind.matches(first.kind):
                raise InputError(f"These tables cannot share an axis: '{first.name}' is {first.kind} and {axis.kind}.")
    across_axis, up_axis = axes[0]
    return Chart(against(up_axis.name, across_axis.name), across_axis, up_axis, series, [run.scheme for run in runs])


def _goes_steadily(values: list[Number], circle: Q | None) -> bool:
    """If not, a line from each row to the next would cross and recross the figure, and would mean nothing."""
    steps = [shorter_way(later - earlier, circle) for earlier, later in pairwise(values)]
    if circle:
        return all(abs(step) * _STEPS_IN_A_TURN < circle for step in steps)
    return all(step > 0 for step in steps) or all(step < 0 for step in steps)


def _usual_column(table: Table, besides: Column | None = None) -> Column:
    """The longitude, or else the first that can be drawn after the key."""
    drawable = [column for column in table.printed if column.kind != TEXT and column not in (table.key, besides)]
    longitude = table.column_of("longitude")
    return longitude if longitude and longitude is not besides else next(iter(drawable), table.key)
