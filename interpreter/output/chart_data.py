"""A chart as plain numbers and texts, for a face that draws it itself."""

from __future__ import annotations

import math

from dsl.diagnostics import InputError, printable
from interpreter.analyses.charts import Chart, Coordinate, Series
from interpreter.output.axes import TOO_LARGE, axis_title, broken, credit_of, point_label, ticks_between
from interpreter.output.report import Json
from interpreter.quantities.kinds import CIRCLE, LONGITUDE, Kind
from interpreter.quantities.style import Style
from interpreter.witnesses.intervals import Interval

_MARGIN = 0.05  # of an axis, beyond the values at each end


def chart_data(chart: Chart, style: Style) -> Json:
    try:
        xs, ys = (
            [end for series in chart.series for point in series.points for end in _ends(point[axis])] for axis in (0, 1)
        )
        across, up = _with_margin(xs), _with_margin(ys + [0.0] * chart.zero_line)
        if chart.x[1] == LONGITUDE:
            across = 0, CIRCLE
        if chart.y[1] == LONGITUDE and up[1] - up[0] > 0.9 * CIRCLE:
            up = 0, CIRCLE
        return {
            "title": printable(chart.title),
            "credit": printable(credit_of(chart)),
            "x": _axis(*chart.x, across, style),
            "y": _axis(*chart.y, up, style),
            "series": [_series(series, chart.y[1]) for series in chart.series],
            "zeroLine": chart.zero_line,
            "marked": [{"x": float(x), "y": float(y), "label": point_label(chart, x, style)} for x, y in chart.marked],
        }
    except OverflowError:
        raise InputError(TOO_LARGE) from None


def _ends(coordinate: Coordinate) -> tuple[float, float]:
    if isinstance(coordinate, Interval):
        return float(coordinate.low), float(coordinate.high)
    return float(coordinate), float(coordinate)


def _with_margin(values: list[float]) -> tuple[float, float]:
    least, most = min(values, default=0.0), max(values, default=1.0)
    margin = max(_MARGIN * (most - least) or 1.0, abs(most) * 1e-12)
    return least - margin, most + margin


def _axis(name: str, kind: Kind, domain: tuple[float, float], style: Style) -> Json:
    marks, between = ticks_between(*domain, kind, style) if kind.is_quantity else ([], [])
    return {"title": printable(axis_title(name, kind, style)), "domain": domain, "ticks": marks, "between": between}


def _series(series: Series, kind: Kind) -> Json:
    """A point is its least and greatest x, then y. A line is broken where y is None."""
    points = [[*_ends(x), *_ends(y)] for x, y in series.points] if series.drawn != "line" else []
    line = [[x, None if math.isnan(y) else y] for x, y in broken(series, kind)] if series.drawn != "points" else []
    return {"label": printable(series.label), "points": points, "line": line}
