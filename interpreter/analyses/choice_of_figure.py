"""Draw the figure that is asked for, or the one that suits the schemes and the witness."""

from __future__ import annotations

from attrs import evolve

from dsl.diagnostics import InputError
from interpreter.analyses.charts import Chart
from interpreter.analyses.schemes import charts
from interpreter.analyses.schemes.labels import are_one
from interpreter.analyses.schemes.variants import side_by_side
from interpreter.analyses.sky.almanac_claims import reads_as_almanac
from interpreter.analyses.sky.almanac_comparison import compare_almanac
from interpreter.analyses.sky.charts import path
from interpreter.analyses.witnesses.charts import arcs, residuals
from interpreter.analyses.witnesses.compare import compare
from interpreter.evaluation.runs import Request, Run, plan
from interpreter.evaluation.scheme import Scheme
from interpreter.quantities.style import Style
from interpreter.witnesses.files.witness import Witness

FIGURES = ("arcs", "column", "differences", "residuals", "diff", "path", "scores")
_DAYS_DRAWN = 730
_ROWS_DRAWN = 60


def of_schemes(
    figure: str | None, schemes: list[Scheme], request: Request, columns: list[str] | None, style: Style
) -> Chart:
    request = _long_enough(schemes[0], request)
    if figure == "diff":
        if len(schemes) == 1:
            raise InputError('--figure diff takes two schemes or more, or one with a change like --set "c=731;14".')
        return charts.divergence(side_by_side(schemes, request, columns), columns is not None)
    runs = [plan(scheme, request) for scheme in schemes]
    is_synodic = figure is None and all(map(charts.is_synodic, runs)) and not columns
    if is_synodic and _share_their_arcs(runs):
        return charts.divergence(side_by_side(schemes, request, None), False)
    if figure == "arcs" or is_synodic:
        return charts.arcs(runs)
    shortening = None if style.places is None else (style.places, style.rounded)
    return charts.columns(runs, columns, figure == "differences", shortening)


def _are_settings_of_one(schemes: list[Scheme]) -> bool:
    return are_one(schemes) and any(scheme.document.settings != schemes[0].document.settings for scheme in schemes)


def _share_their_arcs(runs: list[Run]) -> bool:
    """Whether what is varied leaves the arcs alone, as `c` does, so that their figure would show one curve."""
    if not _are_settings_of_one([run.scheme for run in runs]):
        return False
    first, *others = charts.arcs(runs).series
    return all(other.points == first.points for other in others)


def _long_enough(scheme: Scheme, request: Request) -> Request:
    """A figure has room for more of an endless table than a screen has."""
    run = plan(scheme, request)
    if request.rows or request.to or run.table.length:
        return request
    is_planet = run.is_daily and scheme.body != "Moon"
    return evolve(request, rows=_DAYS_DRAWN if is_planet else _ROWS_DRAWN)


def with_witness(
    figure: str | None, schemes: list[Scheme], witness: Witness, request: Request, columns: list[str] | None
) -> Chart:
    request = evolve(request, to=None)
    almanac = reads_as_almanac(witness, schemes[0], request.table)
    if almanac != (figure == "path") and figure is not None:
        raise InputError("--figure path is for an almanac, a witness with a 'body' column; arcs and residuals are not.")
    if almanac and _are_settings_of_one(schemes):
        return _paths(schemes, witness, request)
    if almanac:
        return path(compare_almanac(schemes, witness, request))
    comparisons = [compare(scheme, witness, request, columns) for scheme in schemes]
    runs = [each.run for each in comparisons]
    if figure == "arcs" or (figure is None and all(map(charts.is_synodic, runs)) and not _share_their_arcs(runs)):
        return arcs(comparisons)
    return residuals(comparisons)


def _paths(schemes: list[Scheme], witness: Witness, request: Request) -> Chart:
    """One planet by each of its variants, and the witness's entries once."""
    each = [path(compare_almanac([scheme], witness, request)) for scheme in schemes]
    lines = [evolve(chart.series[0], label=label) for chart, label in zip(each, charts.legends(schemes), strict=True)]
    return evolve(each[0], series=[*lines, *each[0].series[1:]])
