"""Solve first the columns that others depend on.

A table may have several drivers: columns whose values decide their own steps. In the lunar System A they are Φ, B and
the latitude. Each forks the search, and the forks multiply. But most columns depend on only some of them:

    stage    drivers           columns that are read    what it leaves
    1        Φ                 Φ, G                     a narrow range for Φ
    2        B                 B, C, J                  a narrow range for B
    3        B and latitude    B, C, J, E               a narrow range for the latitude

A stage is the same search on a part of the table, so every start that fits the whole witness is in the ranges that it
leaves. The whole search then sets out from those alone. A stage that takes too much work leaves them as they were.
"""

from __future__ import annotations

from collections.abc import Iterator

from attrs import evolve

from dsl import limits
from interpreter.evaluation.columns import Column
from interpreter.evaluation.table import Table
from interpreter.inference.engines.exact.problem import Problem, Room
from interpreter.inference.engines.exact.search import Branch, Search
from interpreter.inference.engines.exact.unknowns import TooManyCases, range_in
from interpreter.witnesses.intervals import hull, union
from interpreter.witnesses.lines import Line

_MOST_STRETCHES = 12  # in one direction; more are taken as one
_SHARE = 3  # a stage may take one part in so many of the steps


def staged_search(
    problem: Problem, lines: list[Line], misses: int, skipped: int = 0, steps: int = limits.SOLVER_STEPS
) -> Search:
    """The search of the whole, with what the stages have taken from its steps."""
    spent, furthest = 0, lines[0].number
    for needed in _stages(problem, lines):
        part = _cut_down(problem, needed)
        search = Search(part, _reading_only(lines, part), misses, skipped, (steps - spent) // _SHARE)
        try:
            branches = [branch for branch, _ in search.solutions()]
        except TooManyCases:
            continue
        finally:
            spent += search.steps_taken
        if misses and search.passed_over:  # then not every way to blame a line was followed
            continue
        # Once later lines have narrowed the starts, the line at which a search dies says nothing.
        furthest = search.furthest if not (branches or problem.rooms) else lines[-1].number
        drivers = (column for column in part.free if _is_driver(problem.run.table, column))
        problem = evolve(problem, rooms=problem.rooms | {c.name: _rooms(search, part, c, branches) for c in drivers})
        if not branches:
            break
    whole = Search(problem, lines, misses, skipped, steps)
    whole.cases.steps -= spent
    whole.furthest = furthest
    return whole


def _is_driver(table: Table, column: Column) -> bool:
    return bool(column.zigzag or (column.step and column.slot in table.sources(column.step.slots)))


def _stages(problem: Problem, lines: list[Line]) -> Iterator[set[int]]:
    """The slots that each needs, the fewest drivers first. Dates are left to the whole search."""
    table = problem.run.table
    drivers = frozenset(column.slot for column in problem.free if _is_driver(table, column))
    if len(drivers) < 2:
        return
    read = dict.fromkeys(entry.column for line in lines for entry in line.evidence)
    needs = [table.sources([table.column(name).slot], through_steps=True) for name in read]
    needs = [slots for slots in needs if not any(table.columns[slot].kind.is_date for slot in slots)]
    for own in sorted(dict.fromkeys(drivers & slots for slots in needs), key=len):
        if own and own != drivers:
            yield set().union(*(slots for slots in needs if drivers & slots <= own))


def _cut_down(problem: Problem, needed: set[int]) -> Problem:
    def kept(columns: list[Column]) -> list[Column]:
        return [column for column in columns if column.slot in needed]

    names = {column.name for column in kept(problem.run.table.written)}
    node = evolve(
        problem.node,
        columns=tuple(column for column in problem.node.columns if column.name in names),
        slips=tuple(slip for slip in problem.node.slips if slip.name in names),
    )
    free, held, counters = kept(problem.free), kept(problem.held), kept(problem.counters)
    return evolve(problem, node=node, free=free, held=held, counters=counters, lead=None)


def _reading_only(lines: list[Line], part: Problem) -> list[Line]:
    names = {column.name for column in part.node.columns}
    return [line.only(names) for line in lines]


def _rooms(search: Search, part: Problem, column: Column, branches: list[Branch]) -> list[Room]:
    unknown, rooms = search.cases.unknown(part.free.index(column)), list[Room]()
    for rising in (True, False, None):
        own = (branch for branch in branches if branch.opening.rising.get(column.name) is rising)
        stretches = union(range_in(branch.region, unknown) for branch in own)
        if len(stretches) > _MOST_STRETCHES:
            stretches = [hull(stretches)]
        rooms += [Room(stretch, rising) for stretch in stretches]
    return rooms
