"""The figures that show a witness's readings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from attrs import evolve

from dsl.diagnostics import InputError
from dsl.numerals import Q
from interpreter.analyses.figures.charts import Axis, Chart, Coordinate, Series
from interpreter.analyses.schemes import charts
from interpreter.analyses.schemes.charts import as_stepped, legends, step_between, stepped_longitude
from interpreter.analyses.schemes.parameters import relation
from interpreter.analyses.witnesses.comparison import Comparison
from interpreter.analyses.witnesses.readings import ReadingCheck
from interpreter.evaluation.columns import Column
from interpreter.quantities.approximate import settled
from interpreter.quantities.kinds import CIRCLE, NUMBER, TEXT
from interpreter.witnesses.intervals import Interval

_WIDEST = 3  # degrees or days, or times the usual range; a vaguer reading would only clutter the figure


def arcs(comparisons: Sequence[Comparison]) -> Chart:
    """The schemes' curves, with the witness's arcs as the first scheme places them."""
    chart, first = charts.arcs([compared.run for compared in comparisons]), comparisons[0]
    return evolve(
        chart,
        series=[*chart.series, *_witness_arcs(first)],
        credit=first.transcript.witness.credit,
        asides=first.transcript.asides,
    )


def _ranges(verdicts: list[ReadingCheck], offsets: dict[int, int]) -> dict[int, Interval]:
    """By offset. Each is counted on from the line before, so that whole years and circles come out right."""
    found: dict[int, Interval] = {}
    shift = Q(0)
    for verdict in verdicts:
        value, reading = settled(verdict.computed), verdict.entry.reading.in_any_year()
        if not reading.units.digits.lost and (near := reading.nearest(value + shift)) and near[1].width <= _WIDEST:
            found[offsets[verdict.line]], shift = near[1], near[1].middle - value
    return found


def _witness_arcs(compared: Comparison) -> Iterator[Series]:
    """From dates, as Jones does it: the arc is the time less c, and the first longitude is the scheme's."""
    table, title = compared.run.table, compared.transcript.witness.title
    longitude, date, known = stepped_longitude(table), table.column_of("date"), relation(table)
    assert longitude
    offsets = {line.number: line.offset for line in compared.transcript.lines}
    read = {name: _ranges(compared.verdicts_on(name), offsets) for name in _drawable(compared)}
    places, dates = read.get(longitude.name, {}), read.get(date.name, {}) if date else {}

    def computed(line: int) -> Q:
        return settled(table.row(compared.run.first + line)[longitude.slot])

    def from_line(name: str, moved: Column | None) -> dict[int, Interval]:
        """With `adding`, the step from one line is written in the next."""
        back = bool(moved and moved.adding)
        return {line - back: size for line, size in read.get(name, {}).items() if line >= back}

    def as_arc(line: int, size: Interval) -> Interval:
        n = compared.run.first + line
        step = step_between(longitude, table.row(n), table.row(n + longitude.adding))
        return size.shifted(settled(as_stepped(size.middle, step)) - size.middle)

    def steps(ranges: dict[int, Interval], less: Q) -> dict[int, Interval]:
        pairs = ((line, a, ranges[line + 1]) for line, a in ranges.items() if line + 1 in ranges)
        return {line: Interval(b.low - a.high - less, b.high - a.low - less) for line, a, b in pairs}

    found = {"from its longitudes": steps(places, Q(0)), "as given": from_line("synodic_arc", longitude)}
    if known:
        c = known.mean_time - known.mean_arc
        found["from its dates"] = steps(dates, c)
        found["from its synodic times"] = {
            line: time.shifted(-c) for line, time in from_line("synodic_time", date).items()
        }
        if dates and not places:
            line, first = next(iter(dates.items()))
            origin = computed(line) - first.middle + c * line
            places = {n: each.shifted(origin - c * n) for n, each in dates.items()}
    if not any(found.values()):
        raise InputError(
            f"{compared.transcript.witness.origin}: No two lines in a row are legible enough to give an arc."
        )
    # The scheme can supply a longitude that is lost only if it gives those that are not.
    if not any(verdict.status == "miss" for verdict in compared.verdicts_on(longitude.name)):
        lines = {n for sizes in found.values() for n in sizes}
        places = {n: Interval(computed(n), computed(n)) for n in lines} | places
    for how, sizes in found.items():
        points = [(_in_circle(places[n]), as_arc(n, size)) for n, size in sizes.items() if n in places]
        if points:
            yield Series(f"{title}, {how}", "points", points)


def _drawable(compared: Comparison) -> list[str]:
    return [name for name in compared.transcript.columns if compared.run.table.column(name).kind != TEXT]


def _in_circle(interval: Interval) -> Interval:
    return interval.shifted(-CIRCLE * (interval.middle // CIRCLE))


def _most_legible(verdicts: list[ReadingCheck]) -> list[ReadingCheck]:
    """Those with degrees or days. Failing any, those with a sign or a month."""
    numbered = [each for each in verdicts if not each.entry.reading.units.digits.lost]
    return numbered or [each for each in verdicts if not each.entry.reading.units.lost]


def residuals(comparisons: Sequence[Comparison]) -> Chart:
    series = []
    for compared, legend in zip(comparisons, legends([each.run.scheme for each in comparisons]), strict=True):
        for name in _drawable(compared):
            verdicts = _most_legible(compared.verdicts_on(name))
            nearest = ((v, v.entry.reading.nearest(v.held_against)) for v in verdicts)
            points = [(Q(v.line), near[1].shifted(-v.held_against)) for v, near in nearest if near]
            usual = sorted(gap.width for _, gap in points)[len(points) // 2] if points else 0
            points = [(line, gap) for line, gap in points if gap.width <= _WIDEST * usual]
            # Where the date only counts the rows, it has no residual worth drawing.
            if points and not (name == compared.run.table.key.name and compared.run.lookup.step == 1):
                series.append(Series(f"{name}{f', {legend}' * (len(comparisons) > 1)}", "points", points))
    first, schemes = comparisons[0], [compared.run.scheme for compared in comparisons]
    if not series:
        raise InputError(f"{first.transcript.witness.origin}: No number is legible enough to give a residual.")
    title = first.transcript.witness.title + f" against {schemes[0].title}" * (len(schemes) == 1)
    return Chart(
        title,
        Axis("line", NUMBER),
        Axis("reading less computed", NUMBER),
        series,
        schemes,
        first.transcript.witness.credit,
        True,
        asides=first.transcript.asides,
    )


def with_readings(chart: Chart, compared: Comparison) -> Chart:
    """A figure of one column against another, with the witness's lines. What a line lacks is taken from the scheme."""
    transcript, table = compared.transcript, compared.run.table
    axes, verdicts = (chart.x, chart.y), {(each.line, each.entry.column): each for each in compared.verdicts}
    wanted = chart.y if chart.y.name in transcript.columns else chart.x
    found: dict[str, list[tuple[Coordinate, Coordinate]]] = {}
    for line in transcript.lines:
        read = {axis.name: _stretch_read(verdicts.get((line.number, axis.name)), axis) for axis in axes}
        if read[wanted.name]:
            row = table.row(compared.run.first + line.offset)
            x, y = (read[axis.name] or row[table.column(axis.name).slot] for axis in axes)
            computed = "".join(f", with the computed {name}" for name, stretch in read.items() if not stretch)
            found.setdefault(transcript.witness.title + computed, []).append((x, y))
    if not found:
        raise InputError(f"{transcript.witness.origin}: No reading of '{wanted.name}' is legible enough to be drawn.")
    series = [Series(label, "points", points) for label, points in found.items()]
    return evolve(chart, series=[*chart.series, *series], credit=transcript.witness.credit, asides=transcript.asides)


def _stretch_read(verdict: ReadingCheck | None, axis: Axis) -> Interval | None:
    """A reading that has lost a digit of its whole units would only be drawn where the scheme expects it."""
    if verdict is None or not verdict.entry.reading.units.digits.whole:
        return None
    near = verdict.entry.reading.nearest(verdict.held_against)
    if near is None or near[1].width > _WIDEST:
        return None
    return near[1].shifted(-axis.circle * (near[1].middle // axis.circle)) if axis.circle else near[1]
