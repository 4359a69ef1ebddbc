"""A figure."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Unpack

from attrs import evolve, frozen

from dsl import limits
from dsl.diagnostics import InputError
from interpreter.analyses.charts import MOST_POINTS, Chart
from interpreter.analyses.choice_of_figure import FIGURES, of_schemes, with_witness
from interpreter.analyses.discovery.charts import differences
from interpreter.analyses.sky.charts import scores
from interpreter.analyses.sky.choice_of_method import STRAY_VIA, search_dates
from interpreter.evaluation.runs import Request
from interpreter.output.chart_data import chart_data
from interpreter.output.figures import check_ending, figure_svg, save_figure
from interpreter.output.report import Report
from interpreter.output.views.heading import with_asides
from interpreter.quantities.style import Style
from interpreter.questions import options, values
from interpreter.questions.answer import Answer, Result, Show
from interpreter.questions.display import request_for, style_for
from interpreter.questions.enquiry import Enquiry, expanded
from interpreter.questions.parameters import Option
from interpreter.questions.variants import variants

FigureName = Annotated[str | None, Option("--figure", "Which figure, if not the natural one.", choices=FIGURES)]
Original = Annotated[bool, Option("--original", "Draw the scheme without --set too.", is_switch=True)]


@frozen(eq=False)
class _PlotAnswer(Answer["Figure"]):
    chart: Chart
    style: Style

    def deliver(self, path: Path | None, form: str | None, show: Show) -> Report:
        save_figure(self.chart, self.style, check_ending(path), self.enquiry.inputs, self.enquiry.command)
        return self.report()


@frozen(repr=False)
class Figure(Result):
    """It shows itself in a notebook, and is saved as .svg, .pdf or .png."""

    title: str

    def _repr_html_(self) -> None:
        """A notebook would prefer this to the picture."""

    def _repr_svg_(self) -> str:
        assert isinstance(self._answer, _PlotAnswer)
        return figure_svg(self._answer.chart, self._answer.style, "")


def ask(
    enquiry: Enquiry,
    schemes: options.Schemes = (),
    *,
    figure: FigureName = None,
    witness: options.AlsoWitness = None,
    original: Original = False,
    start: options.Start = (),
    to: options.To = None,
    rows: options.Rows = None,
    back: options.Back = 0,
    table: options.TableName = None,
    columns: options.Columns = None,
    constants: options.Constants = None,
    phenomenon: options.Phenomenon = None,
    via: options.Via = None,
    **reading: Unpack[options.Reading],
) -> Answer[Figure]:
    """Draw a figure, as .svg, .pdf or .png.

    A sweep draws a scheme with a variant for each value. A plain --set changes what is drawn; --original adds the
    scheme as it stands.

    interpret plot jupiter_A jupiter_A_prime jupiter_A_star -o arcs.svg
    interpret plot jupiter_A_prime --witness oxy4160 -o witness.png
    interpret plot --witness oxy4160 -o differences.svg
    interpret plot sun_oxy4163 --figure differences --places 1 -o daily.pdf
    interpret plot saturn_A saturn_B --figure diff -o diff.svg
    interpret plot jupiter_A --set "arc[1].step=34 to 38 by 2" -o sweep.svg
    """
    if witness is None and (figure in ("residuals", "scores") or phenomenon):
        raise InputError(f"--figure {figure or 'scores'} needs a papyrus. Add --witness FILE.")
    if witness is not None and figure in ("column", "diff"):
        raise InputError(f"--figure {figure} shows no witness. Use arcs, differences, residuals, path or scores.")
    if via and not phenomenon:
        raise InputError(STRAY_VIA)
    read = None if witness is None else enquiry.witness(witness, reading)
    given = expanded(schemes)
    if not given:
        if read is None or constants or phenomenon or figure not in (None, "differences"):
            raise InputError("Name a scheme to draw. With none, --witness FILE draws the witness's differences.")
        chart = differences([], read, Request(), values.column_names(columns))
        return _answer(enquiry, chart, style_for(reading, None, read))
    if original and (len(given) != 1 or not constants):
        raise InputError("--original is for one scheme that is changed with --set.")
    made = variants(enquiry, given, constants, with_original=original or figure == "diff")
    loaded, names = made.schemes, values.column_names(columns)
    if (made.is_swept or original) and (figure == "scores" or phenomenon):
        raise InputError("--figure scores shows one search, and so takes no sweep and no --original. Give one value.")
    if made.is_swept and len(loaded) - 1 > limits.VARIANTS_DRAWN:
        raise InputError(
            f"A figure cannot tell {len(loaded) - 1} variants apart. The limit is {limits.VARIANTS_DRAWN}. "
            "Take a longer step, or use 'diff'."
        )
    style = style_for(reading, loaded[0], read)
    request = request_for(style, table, start, to, rows, back)
    if read is None:
        chart = of_schemes(figure, loaded, request, names, style)
    elif figure == "differences":
        chart = differences(loaded, read, evolve(request, to=None), names)
    elif figure == "scores" or phenomenon:
        restorer = enquiry.scheme(via) if via else None
        # Asking for so many candidates has every date scored in full.
        chart = scores(search_dates(loaded, read, request, MOST_POINTS, phenomenon, restorer, enquiry.progress))
        style = evolve(style, calendar=None)
    else:
        chart = with_witness(figure, loaded, read, request, names)
    return _answer(enquiry, chart, style)


def _answer(enquiry: Enquiry, chart: Chart, style: Style) -> Answer[Figure]:
    report = Report(chart.title, [], [], dict, chart=lambda: chart_data(chart, style))
    return _PlotAnswer(
        enquiry,
        lambda: with_asides(report, chart.asides, aloud=True),
        lambda answer: Figure(answer, chart.title),
        chart,
        style,
    )
