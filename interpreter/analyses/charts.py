"""The data of the articles' figures, in exact values. Drawing them is the output's job."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from attrs import frozen

from dsl.diagnostics import InputError
from dsl.numerals import Q
from interpreter.analyses.almanac_witness import AlmanacComparison
from interpreter.analyses.compare import Comparison, Verdict
from interpreter.analyses.dating import DateSearch
from interpreter.analyses.describe import anomaly_period, relation
from interpreter.analyses.diff import Diff
from interpreter.evaluation.built_in import shortened
from interpreter.evaluation.columns import Column
from interpreter.evaluation.runs import Run
from interpreter.evaluation.scheme import Scheme
from interpreter.evaluation.table import Table
from interpreter.quantities.approximate import settled
from interpreter.quantities.calendars import calendar_named
from interpreter.quantities.kinds import CIRCLE, LONGITUDE, NUMBER, SIGN, Kind, date_in, difference
from interpreter.witnesses.intervals import Interval

_ROWS_OF_A_PERIOD = 400
_MOST_MARKED = 130  # rows; with more, the marks would hide the line
_WIDEST = 3  # degrees or days, or times the usual range; a vaguer reading would only clutter the figure
MOST_POINTS = 200_000


@frozen
class Series:
    """`drawn` is 'line', 'line and points' or 'points'. A point's coordinate may be a range."""

    label: str
    drawn: str
    points: list[tuple[Any, Any]]


@frozen
class Chart:
    title: str
    x: tuple[str, Kind]
    y: tuple[str, Kind]
    series: list[Series]
    schemes: list[Scheme]
    credit: str = ""  # for the witness
    zero_line: bool = False
    marked: tuple[tuple[Any, Any], ...] = ()  # points to be labelled with their x


def stepped_longitude(table: Table) -> Column | None:
    """The longitude, if its step varies, as a synodic arc does."""
    column = table.column_of("longitude")
    return column if column and column.step and column.step.slots else None


def arcs(runs: Sequence[Run], compared: Comparison | None = None) -> Chart:
    series = [_arc_curve(run) for run in runs] + (list(_witness_arcs(compared)) if compared else [])
    name = "synodic arc" if all(relation(run.table) for run in runs) else "step"
    title = f"{name.capitalize()} against longitude"
    return Chart(title, ("longitude", LONGITUDE), (name, NUMBER), series, [r.scheme for r in runs], _credit(compared))


def _arc_curve(run: Run) -> Series:
    table, column = run.table, stepped_longitude(run.table)
    if column is None or column.step is None:
        raise InputError(f"'{run.scheme.name}' has no longitude that moves by a varying arc. Try --figure column.")
    course = table.courses.get(column.slot)
    if course and course.zones and table.length is None:
        ends = [(Q(place), course.zones.arc(Q(place))) for place in (0, CIRCLE)]
        return Series(run.scheme.title, "line", sorted({*ends, *course.zones.corners()}))
    # A zigzag's arc is a function of longitude only if the two come round together.
    period = anomaly_period(table, column)
    count = min(period.numerator, _ROWS_OF_A_PERIOD) if period else _ROWS_OF_A_PERIOD
    points = sorted((settled(row[column.slot]), settled(column.step.run(row))) for row in table.rows(0, count))
    return Series(run.scheme.title, "line" if period else "points", points)


def is_synodic(run: Run) -> bool:
    """Whether the table steps a longitude on without end, so that its arcs are the figure to draw."""
    return stepped_longitude(run.table) is not None and run.table.length is None


def _credit(compared: Comparison | None) -> str:
    return compared.transcript.witness.credit if compared else ""


def _ranges(verdicts: list[Verdict]) -> dict[int, Interval]:
    """Each line's range, counted on from the line before, so that whole years and circles come out right."""
    found: dict[int, Interval] = {}
    shift = Q(0)
    for verdict in verdicts:
        value, reading = settled(verdict.computed), verdict.entry.reading.in_any_year()
        if not reading.units.digits.lost and (near := reading.nearest(value + shift)) and near[1].width <= _WIDEST:
            found[verdict.line], shift = near[1], near[1].middle - value
    return found


def _witness_arcs(compared: Comparison) -> Iterator[Series]:
    """From dates, as Jones does it: the arc is the time less c, and the first longitude is the scheme's."""
    table, title = compared.run.table, compared.transcript.witness.title
    longitude, date, known = stepped_longitude(table), table.column_of("date"), relation(table)
    assert longitude
    read = {name: _ranges(compared.verdicts_on(name)) for name in compared.transcript.columns}
    places, dates = read.get(longitude.name, {}), read.get(date.name, {}) if date else {}
    first_line = compared.transcript.lines[0].number

    def computed(line: int) -> Q:
        return settled(table.row(compared.run.first + line - first_line)[longitude.slot])

    def steps(ranges: dict[int, Interval], less: Q) -> dict[int, Interval]:
        pairs = ((line, a, ranges[line + 1]) for line, a in ranges.items() if line + 1 in ranges)
        return {line: Interval(b.low - a.high - less, b.high - a.low - less) for line, a, b in pairs}

    found = {"from its longitudes": steps(places, Q(0)), "as given": read.get("synodic_arc", {})}
    if known:
        c = known.mean_time - known.mean_arc
        found["from its dates"] = steps(dates, c)
        found["from its synodic times"] = {
            line: time.shifted(-c) for line, time in read.get("synodic_time", {}).items()
        }
        if dates and not places:
            line, first = next(iter(dates.items()))
            origin = computed(line) - first.middle + c * line
            places = {n: each.shifted(origin - c * n) for n, each in dates.items()}
    if not any(found.values()):
        raise InputError(
            f"{compared.transcript.witness.path}: No two lines in a row are legible enough to give an arc."
        )
    for how, sizes in found.items():
        spots = {n: places.get(n) or Interval(computed(n), computed(n)) for n in sizes}
        points = [(_in_circle(spots[n]), _in_circle(size)) for n, size in sizes.items()]
        if points:
            yield Series(f"{title}, {how}", "points", points)


def _in_circle(interval: Interval) -> Interval:
    return interval.shifted(-CIRCLE * (interval.middle // CIRCLE))


def _check_length(run: Run) -> None:
    if run.length > MOST_POINTS:
        raise InputError(f"This is too many rows to draw. The limit is {MOST_POINTS:,}.")


def columns(
    runs: Sequence[Run], names: list[str] | None, differences: bool, shortening: tuple[int, bool] | None = None
) -> Chart:
    """`shortening` is to how many places, and whether rounded: Jones draws the differences of truncated values."""
    key, series, kinds = runs[0].table.key, [], []
    for run in runs:
        _check_length(run)
        table = run.table
        if not table.key.kind.matches(key.kind):
            raise InputError(f"These tables cannot share an axis: their keys are {key.kind} and {table.key.kind}.")
        usual = table.column_of("longitude") or table.printed[:2][-1]
        for column in [table.printed_column(name) for name in names] if names else [usual]:
            points = [(row[table.key.slot], row[column.slot]) for row in run.rows()]
            if shortening:
                points = [(x, shortened(y, Q(shortening[0]), Q(shortening[1], 2))) for x, y in points]
            if differences:
                points = [(x, difference(column.kind, a, b)) for (x, a), (_, b) in pairwise(points)]
                # A step of more than half a circle is still forward if the scheme says so.
                points = [(x, y % CIRCLE) for x, y in points] if column is stepped_longitude(table) else points
            label = ", ".join([run.scheme.title] * (len(runs) > 1) + [column.name] * (len(names or ()) > 1))
            series.append(Series(label, "line and points" if run.length <= _MOST_MARKED else "line", points))
            kinds.append((column.name, column.kind if column.kind.is_quantity and not differences else NUMBER))
    if not all(kind.matches(kinds[0][1]) for _, kind in kinds):
        raise InputError("These columns are of different kinds, and cannot share an axis. Plot them one at a time.")
    name = ", ".join(dict.fromkeys(name for name, _ in kinds)) + ", line-to-line difference" * differences
    title = runs[0].scheme.title if len(runs) == 1 else f"{name} against {key.name}".capitalize()
    return Chart(title, (key.name, key.kind), (name, kinds[0][1]), series, [run.scheme for run in runs])


def residuals(comparisons: Sequence[Comparison]) -> Chart:
    series = []
    for compared in comparisons:
        for name in compared.transcript.columns:
            verdicts = [v for v in compared.verdicts_on(name) if not v.entry.reading.units.digits.lost]
            nearest = ((v, v.entry.reading.nearest(settled(v.computed))) for v in verdicts)
            points = [(Q(v.line), near[1].shifted(-settled(v.computed))) for v, near in nearest if near]
            usual = sorted(gap.width for _, gap in points)[len(points) // 2] if points else 0
            points = [(line, gap) for line, gap in points if gap.width <= _WIDEST * usual]
            # Where the date only counts the rows, it has no residual worth drawing.
            if points and not (name == compared.run.table.key.name and compared.run.lookup.step == 1):
                series.append(
                    Series(f"{name}{f', {compared.run.scheme.title}' * (len(comparisons) > 1)}", "points", points)
                )
    first, schemes = comparisons[0], [compared.run.scheme for compared in comparisons]
    if not series:
        raise InputError(f"{first.transcript.witness.path}: No number is legible enough to give a residual.")
    title = first.transcript.witness.title + f" against {schemes[0].title}" * (len(schemes) == 1)
    return Chart(title, ("line", NUMBER), ("reading less computed", NUMBER), series, schemes, _credit(first), True)


def divergence(result: Diff, chosen: bool) -> Chart:
    """Of the columns `chosen` by the user, or else of the longitude."""
    _check_length(result.left)
    key, names = result.left.table.key, [left.name for left, _ in result.columns]
    wanted = names if chosen else ["longitude"] if "longitude" in names else names[-1:]
    rows = list(zip((row[key.slot] for row in result.left.rows()), result.rows(), strict=True))
    drawn = "line and points" if len(rows) <= _MOST_MARKED else "line"
    series = [Series(name, drawn, [(x, row[names.index(name)][2]) for x, row in rows]) for name in wanted]
    left, right = result.left.scheme, result.right.scheme
    return Chart(
        f"{right.title}, less {left.title}",
        (key.name, key.kind),
        ("difference", NUMBER),
        series,
        [left, right],
        "",
        True,
    )


def path(result: AlmanacComparison) -> Chart:
    calendar, series = result.calendar, []
    for track in result.tracks:
        claims = [match.claim for match in result.matches if match.claim.line.body == track.body]
        years = [result.first_year + claim.year for claim in claims]
        days = range(calendar.new_year(min(years)), calendar.new_year(max(years) + 1))
        if len(days) > MOST_POINTS:
            raise InputError(f"This is too many days to draw. The limit is {MOST_POINTS:,}.")
        series.append(Series(track.run.scheme.title, "line", [(Q(day), track.longitude(day)) for day in days]))
        points = []
        for claim in claims:
            if spans := claim.days(calendar, result.first_year):
                edge = Q(SIGN * (claim.sign + bool(claim.retrograde)))
                place = edge if claim.is_entry else next(claim.place.intervals(Interval(Q(0), Q(CIRCLE))))
                points.append((Interval(Q(spans[0].start), Q(spans[-1].stop - 1)), place))
        series.append(Series(f"{track.body} in the witness", "points", points))
    credit = result.witness.credit
    schemes = [track.run.scheme for track in result.tracks]
    return Chart(result.witness.title, ("date", date_in(calendar)), ("longitude", LONGITUDE), series, schemes, credit)


def scores(result: DateSearch) -> Chart:
    best = tuple((dating.date, dating.score) for dating in result.candidates[:3])
    series = [Series("", "points", sorted(result.scores))]
    credit = result.witness.credit
    x, y = ("date", date_in(calendar_named("julian"))), ("score, lower is better", Kind("score"))
    return Chart(f"Dates for {result.witness.title}", x, y, series, result.schemes, credit, marked=best)
