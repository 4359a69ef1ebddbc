"""Follow every start through the lines of a witness, keeping those that reproduce it.

The start is an unknown, s, and the table is run on it. A `Branch` is a region of starts for which every cell so far
is one linear function of s. A step of the table may fork a branch, and each reading narrows it or ends it. Take
zones with a step of 20 from Ari 0 and of 40 from Lib 0, and a witness of two lines:

    line 1 reads Vir [..]     the longitude is s, so 150 <= s < 180
    the step forks            below 160 it stays in its zone, and gives s + 20
                              from 160 on it crosses Lib 0, and gives 2s - 140
    line 2 reads Lib 10       s + 20 is never from 190 to under 191, so the first branch ends
                              2s - 140 is, for 165 <= s < 165;30

So the answer is Vir 15 to under Vir 15;30. No start was sampled, and if no branch is left, that is a proof that
none fits. Four things are added to this:

- A reading that allows many separate stretches, as one with its leading digits lost does, would shatter a wide
  region. Its `Demand` waits, and is met after later lines have narrowed the region. If they have not, it says next to
  nothing, and is passed over; the answer says so. See also periods.py.
- Where misses are allowed, a reading also leaves a branch in which its line is blamed. That branch takes only the
  starts that disagree with the reading, so no start is in two branches.
- A date with no year fits once in every cycle of the calendar. One cycle is then searched, and stands for all.
- At a gap of unknown size, each row gives two branches: one in which the next line is that row, and one that goes on.
  Where two fragments may overlap, a branch also goes back.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, islice
from typing import NamedTuple

from attrs import evolve, frozen

from dsl import limits
from dsl.numerals import Q
from interpreter.evaluation.code import Row
from interpreter.inference.engines.exact.problem import Opening, Problem
from interpreter.inference.engines.exact.regions import Region
from interpreter.inference.engines.exact.unknowns import Cases, range_in, where
from interpreter.quantities.number import Number
from interpreter.witnesses.intervals import Interval, gaps
from interpreter.witnesses.lines import Line
from interpreter.witnesses.readings import Reading
from interpreter.witnesses.residues import period_of
from interpreter.witnesses.units import Days

_STEPS_A_LINE = 20
_FEW = 14  # a day with its month lost splits a region into about so many; more than that waits
_MOST_WAITING = 40
_COUNTED = 400  # stretches; a demand that would still make more is passed over
_ANY_YEAR = 10**6  # days; a date that is left so much room is fixed by nothing
_MOST_FINE_STRETCHES = 60  # of a reading that has lost its minutes too


@frozen
class Demand:
    """That a value is one that a reading allows; or, for a line that is blamed, that it is not."""

    line: int
    value: Number
    reading: Reading
    agrees: bool = True

    def stretches(self, within: Interval) -> Iterator[Interval]:
        allowed = self.reading.intervals(within)
        return allowed if self.agrees else gaps(allowed, within)


class Trail(NamedTuple):
    """The last row, and so on back to the first. Branches share the rows from before they parted."""

    row: Row
    earlier: Trail | None = None


class Branch(NamedTuple):
    """Starts that have reproduced the witness as far as row `n`, but for the lines `missed`."""

    opening: Opening
    region: Region
    n: int
    trail: Trail
    reached: int = 0  # how many lines
    gaps: tuple[int, ...] = ()  # the size that it gives each gap so far
    fresh: tuple[Demand, ...] = ()  # of row `n`, and not looked at yet
    waiting: tuple[Demand, ...] = ()  # put off, because they would shatter the region
    missed: tuple[int, ...] = ()
    any_year: bool = False  # whether the date stands for the same day of every cycle of years
    has_year: bool = False  # whether it is known not to, or there is no date

    def table_rows(self) -> list[Row]:
        rows = []
        link: Trail | None = self.trail
        while link:
            rows.append(link.row)
            link = link.earlier
        return rows[::-1]


class Search:
    def __init__(
        self, problem: Problem, lines: list[Line], misses: int, skipped: int = 0, steps: int = limits.SOLVER_STEPS
    ) -> None:
        self.cases = Cases(steps + _STEPS_A_LINE * len(lines))
        self._steps = self.cases.steps
        self.furthest = lines[0].number  # no start gets beyond this line
        self._problem = problem
        self._all_lines = lines
        self._misses = misses  # how many lines may be blamed
        self._skipped = skipped
        self._lines = lines  # with their years as the anchor being tried has them
        self._dated = max((count for count, line in enumerate(lines, 1) if _dated(line)), default=0)
        self._sizes = [frozenset(line.gap.sizes) if line.gap else None for line in lines]
        self.passed_over: set[int] = set()  # the lines with a reading that was too scattered to use

    @property
    def steps_taken(self) -> int:
        return self._steps - self.cases.steps

    def solutions(self) -> Iterator[tuple[Branch, int]]:
        """Regions that do not overlap, each with what it adds to the witness's relative years."""
        for anchor in self._anchors():
            self._lines = [line.anchored(anchor) for line in self._all_lines]
            for opening in self._problem.openings(self.cases, self._skipped):
                root = self._arrived(Branch(opening, opening.region, 0, Trail(opening.row)))
                # Depth first, with a stack of its own, since a long witness would overflow Python's.
                stack = [iter([root])]
                while stack:
                    branch = next(stack[-1], None)
                    if branch is None:
                        stack.pop()
                    elif branch.reached == len(self._lines) and not (branch.fresh or branch.waiting):
                        yield branch, anchor
                    else:
                        stack.append(self._continued(branch))

    def _anchors(self) -> range:
        """Relative years may fall anywhere in the cycle of leap years, or must fit the dated lines."""
        dated = [(line.offset, e.reading) for line in self._all_lines for e in line.entries if e.reading.is_dated]
        relative = [(n, r.units) for n, r in dated if r.is_relative and isinstance(r.units, Days)]
        absolute = [(n, r.units) for n, r in dated if not r.is_relative and isinstance(r.units, Days)]
        if not relative or not self._problem.lead:
            return range(1)
        line, days = relative[0]
        whole_cycle = range(days.calendar.rules.cycle)
        days_a_row = self._problem.run.table.mean_step(self._problem.lead)
        if not absolute or days_a_row is None:
            return whole_cycle
        dated_line, dated_days = absolute[0]
        if not days.years or not dated_days.years:
            return whole_cycle
        years_between = round((line - dated_line) * days_a_row / days.calendar.mean_year)
        guess = dated_days.years[0] + years_between - days.years[0]
        return range(guess - 2, guess + 3)

    def _arrived(self, branch: Branch) -> Branch:
        """The branch with the demands that the next line makes of its newest row."""
        line = self._lines[branch.reached]
        self.furthest = max(self.furthest, line.number)
        table, row = branch.opening.table, branch.trail.row
        demands = (Demand(line.number, row[table.column(e.column).slot], e.reading) for e in line.evidence)
        return branch._replace(reached=branch.reached + 1, fresh=tuple(demands))

    def _continued(self, branch: Branch) -> Iterator[Branch]:
        """The branches that one move leaves: a demand is met or put off, or else the next row is computed."""
        self.cases.step(branch.region)
        branch = self._in_one_cycle(branch)
        if branch.fresh:
            return self._with_fresh_demand(branch)
        years_to_come = branch.reached < self._dated and self._is_undated(branch)
        too_many_wait = len(branch.waiting) > _MOST_WAITING and not years_to_come
        if branch.waiting and (branch.reached == len(self._lines) or too_many_wait):
            return self._with_waiting_demand(branch)
        return chain(self._advanced(branch), self._overlapping(branch))

    def _overlapping(self, branch: Branch) -> Iterator[Branch]:
        """At the end of a fragment, a branch for each of its last rows that the next one may begin with."""
        line, before = self._lines[branch.reached], self._lines[branch.reached - 1]
        is_at_end = branch.n == before.offset - self._lines[0].offset + sum(branch.gaps)
        for size in (size for size in line.gap.sizes if size < 0) if line.gap and is_at_end else ():
            back = -size - (line.offset - before.offset)
            trail: Trail | None = branch.trail
            for _ in range(back):
                trail = trail and trail.earlier
            if trail and back >= 0:
                yield self._arrived(branch._replace(n=branch.n - back, trail=trail, gaps=(*branch.gaps, size)))

    def _with_fresh_demand(self, branch: Branch) -> Iterator[Branch]:
        demand = branch.fresh[0]
        branch = branch._replace(fresh=branch.fresh[1:])
        within = range_in(branch.region, demand.value)
        most = _FEW if demand.agrees else 1
        is_scattered = _is_far_too_scattered(demand, within)
        stretches = [] if is_scattered else list(islice(demand.stretches(within), _FEW + 1))
        if is_scattered or len(stretches) > most:
            return iter([branch._replace(waiting=(*branch.waiting, demand))])
        return self._met(branch, demand, stretches, within)

    def _with_waiting_demand(self, branch: Branch) -> Iterator[Branch]:
        """Meet the one that now breaks the region into the fewest parts."""
        demand = _least_scattered(branch.waiting, branch.region)
        branch = branch._replace(waiting=tuple(other for other in branch.waiting if other is not demand))
        within = range_in(branch.region, demand.value)
        most = _MOST_FINE_STRETCHES if (period_of(demand.reading) or 1) < 1 else _COUNTED
        is_scattered = _count(demand, within) > 2 * most
        stretches = [] if is_scattered else list(islice(demand.stretches(within), most + 1))
        if is_scattered or len(stretches) > most:
            self.passed_over.add(demand.line)
            return iter([branch] if demand.agrees else [])
        return self._met(branch, demand, stretches, within)

    def _advanced(self, branch: Branch) -> Iterator[Branch]:
        """A branch for each way in which the next row can go."""
        table, n = branch.opening.table, branch.n + 1

        def following() -> Row:
            table.work.renew()
            return table.following(branch.trail.row, n)

        line, sizes = self._lines[branch.reached], self._sizes[branch.reached]
        beyond = n - (line.offset - self._lines[0].offset) - sum(branch.gaps)  # rows past where it is first due
        for region, row in self.cases.each(branch.region, following):
            moved = branch._replace(region=region, n=n, trail=Trail(row, branch.trail))
            if beyond in (sizes or (0,)):
                yield self._arrived(moved._replace(gaps=(*branch.gaps, beyond)) if sizes else moved)
            if beyond < (line.gap.sizes[-1] if line.gap else 0):
                yield moved

    def _met(self, branch: Branch, demand: Demand, stretches: list[Interval], within: Interval) -> Iterator[Branch]:
        """A branch for each of the `stretches` that the demand allows `within` the range of its value."""
        if demand.agrees and demand.line in branch.missed:  # a line that is blamed already asks nothing more
            yield branch
            return
        for stretch in stretches:
            if stretch == within:  # every start meets it
                yield branch
                return
            if region := where(branch.region, demand.value, stretch):
                yield branch._replace(region=region)
        if demand.agrees and len(branch.missed) < self._misses:
            # The line is blamed only for the starts that disagree with it.
            blame = (evolve(demand, agrees=False),) if stretches else ()
            yield branch._replace(missed=(*branch.missed, demand.line), fresh=(*blame, *branch.fresh))

    def _is_undated(self, branch: Branch) -> bool:
        """Whether the first date could still be in any year."""
        lead, calendar = self._problem.lead, self._problem.calendar
        if lead is None or calendar is None or branch.any_year:
            return False
        return range_in(branch.region, self._start_date(branch)).width > _ANY_YEAR

    def _start_date(self, branch: Branch) -> Number:
        assert self._problem.lead
        return branch.opening.row[branch.opening.table.column(self._problem.lead.name).slot]

    def _in_one_cycle(self, branch: Branch) -> Branch:
        """Once no year is left to be read, one cycle of the calendar stands for all."""
        if branch.any_year or branch.has_year or branch.reached < self._dated:
            return branch
        if any(d.agrees and d.reading.is_dated for d in (*branch.fresh, *branch.waiting)):
            return branch
        if not self._is_undated(branch):
            return branch._replace(has_year=True)
        calendar = self._problem.calendar
        assert calendar
        first = Q(calendar.origin)
        cycle = Interval(first, first + calendar.cycle_days, high_open=True)
        region = where(branch.region, self._start_date(branch), cycle)
        assert region  # a demand that cuts time in two has waited, so all of it is still there
        fresh = tuple(demand for demand in branch.fresh if not demand.reading.is_dated)
        waiting = tuple(demand for demand in branch.waiting if not demand.reading.is_dated)
        return branch._replace(region=region, any_year=True, fresh=fresh, waiting=waiting)


def _dated(line: Line) -> bool:
    return any(entry.reading.is_dated for entry in line.entries)


def _least_scattered(demands: tuple[Demand, ...], region: Region) -> Demand:
    """The one that would break a region up least. Blame that would break it at all comes last."""
    best, least = demands[0], (True, math.inf)
    for demand in demands if len(demands) > 1 else ():
        count = _count(demand, range_in(region, demand.value), _COUNTED if least[0] else min(int(least[1]), _COUNTED))
        if (scatter := (not demand.agrees and count > 1, count)) < least:
            best, least = demand, scatter
        if count <= 1:
            break
    return best


def _is_far_too_scattered(demand: Demand, within: Interval) -> bool:
    """Whether it surely makes more than a few stretches, which can be told without listing them."""
    period = period_of(demand.reading)
    if not period or demand.reading.leeway or within.width <= (_FEW + 2) * period:
        return False
    return _leaves_a_gap(demand.reading, period)


@lru_cache(maxsize=4096)
def _leaves_a_gap(reading: Reading, period: Q) -> bool:
    """Whether it allows some of each period, and not all."""
    whole = Interval(period, 2 * period, high_open=True)
    return next(reading.intervals(whole), whole) != whole


def _count(demand: Demand, within: Interval, most: int = _COUNTED) -> int:
    """About how many stretches it allows, or more than `most`. A reading that repeats is counted in one period."""
    period = period_of(demand.reading)
    if period and within.width > 2 * period:
        return _count_in_a_period(demand.reading, period) * (within.width // period)
    return sum(1 for _ in islice(demand.stretches(within), most + 1))


@lru_cache(maxsize=4096)
def _count_in_a_period(reading: Reading, period: Q) -> int:
    return sum(1 for _ in islice(reading.intervals(Interval(period, 2 * period, high_open=True)), _COUNTED + 1))
