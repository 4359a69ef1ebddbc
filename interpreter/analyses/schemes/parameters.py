"""What follows from a scheme's parameters, as Jones derives it."""

from __future__ import annotations

from itertools import pairwise

from attrs import frozen

from dsl.numerals import Q
from interpreter.evaluation.columns import Column
from interpreter.evaluation.scheme import Scheme
from interpreter.evaluation.table import Table
from interpreter.evaluation.zigzag import Zigzag
from interpreter.evaluation.zones import Zones
from interpreter.quantities.kinds import CIRCLE, LONGITUDE
from interpreter.quantities.number import as_exact

_BRANCHES_LISTED = 24


@frozen
class Plateau:
    """Every start from `begins` to `ends` gives the same `arc`."""

    begins: Q
    ends: Q
    arc: Q


@frozen
class ZigzagCourse:
    """A zigzag from the start that a column gives it, or from its minimum."""

    start: Q
    rising: bool
    branches: list[int]  # how many values lie in each of the first branches, after the start
    total: Q  # over the whole number period


@frozen
class Relation:
    """`events` rows take `circles` revolutions and `years` years (Jones III, equations 1 and 2)."""

    mean_arc: Q
    mean_time: Q
    events: int
    circles: int
    years: int
    in_tithis: bool

    @property
    def year(self) -> Q:
        return self.mean_time * self.events / self.years


def plateaus(zones: Zones) -> list[Plateau]:
    corners = zones.corners()
    found: list[Plateau] = []
    for (begins, arc), (ends, next_arc) in pairwise([*corners, corners[0]]):
        if arc == next_arc:
            joins = bool(found) and found[-1].ends == begins
            found.append(Plateau(found.pop().begins if joins else begins, ends, arc))
    if len(found) > 1 and found[-1].ends == found[0].begins:
        found[0] = Plateau(found.pop().begins, found[0].ends, found[0].arc)
    return found


def zigzag_course(scheme: Scheme, zigzag: Zigzag) -> ZigzagCourse:
    columns = (column for table in scheme.tables.values() for column in table.written)
    starts = (column.start for column in columns if column.zigzag is zigzag)
    phase = as_exact(next(starts, Q(0)))  # an approximate start of a zigzag is refused
    first_turn = phase // zigzag.amplitude + 1
    # A value that falls on a limit ends its branch.
    ends = [((first_turn + k) * zigzag.amplitude - phase) // zigzag.step for k in range(_BRANCHES_LISTED)]
    branches = [later - earlier for earlier, later in pairwise([0, *ends])]
    total = zigzag.total(phase, zigzag.period.numerator)
    return ZigzagCourse(zigzag.value(phase), zigzag.is_rising(phase), branches, total)


def anomaly_period(table: Table, longitude: Column) -> Q | None:
    """The period of the zigzag that moves a longitude, if it takes one revolution. Its mean may be rounded."""
    assert longitude.step
    zigzags = (zigzag for slot in table.sources(longitude.step.slots) if (zigzag := table.columns[slot].zigzag))
    return next((z.period for z in zigzags if z.own_step and abs(z.period * z.mean - CIRCLE) < Q(1, 10)), None)


def relation(table: Table) -> Relation | None:
    """The period relation of a table of synodic phenomena, each of which keeps its distance from the sun."""
    dates = [column for column in table.printed if column.kind.is_date and column.step and column.step.slots]
    longitudes = [column for column in table.printed if column.kind == LONGITUDE and column.has_start]
    if not (dates and longitudes):
        return None
    arc, time = table.mean_step(longitudes[0]), table.mean_step(dates[0])
    if arc is None or time is None or arc <= 0:
        return None
    calendar = dates[0].kind.calendar
    year = calendar.mean_year if not (calendar.floating and calendar.in_tithis) else 12 * calendar.mean_year
    events, circles = (anomaly_period(table, longitudes[0]) or CIRCLE / arc).as_integer_ratio()
    # In one row the sun goes the synodic arc and some whole circles.
    laps = round(time / year - arc / CIRCLE)
    years = circles + laps * events
    if years <= 0 or abs(time * events / years - year) > year / 20:
        return None
    return Relation(arc, time, events, circles, years, calendar.in_tithis)
