"""A search for the cheapest story of a witness in one table: from a free start, or from one of the table's own rows."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from math import log2

from attrs import Factory, define

from dsl.diagnostics import InputError, TooMuch
from dsl.numerals import Q
from interpreter.analyses.identification.screening import WIDEST_OFFSET
from interpreter.analyses.identification.suiting import Suit
from interpreter.evaluation.table import Table
from interpreter.quantities.approximate import settled
from interpreter.quantities.calendars import Calendar
from interpreter.quantities.kinds import LONGITUDE, NUMBER
from interpreter.solving.stories.clues import SLACK, Clue, clues_of, ends, ticks
from interpreter.solving.stories.courses import Rows, Steps
from interpreter.solving.stories.knowledge import Fact
from interpreter.solving.stories.search import Search, Story, merged
from interpreter.solving.stories.stepping import domain_of
from interpreter.witnesses.lines import Transcript

Clues = Sequence[Sequence[Clue]]  # for each line

_ZERO = Fact(0, (((0, -SLACK, SLACK),),))
# How far an offset may reach, and the bits that it costs besides finding its size. A small one comes out a little
# cheaper, but never by enough to decide between two dates.
_OFFSETS = ((Q(1, 2), 7.0), (Q(WIDEST_OFFSET), 3.5))


@define(eq=False, slots=False)
class Trial:
    suit: Suit
    transcript: Transcript  # with the table's names
    calendar: Calendar | None
    search: Search
    bits: float = 0.0  # what the choice of this table costs
    fixed: set[str] = Factory(set)  # the columns whose starts are given

    @property
    def is_free(self) -> bool:
        return isinstance(self.search.course, Steps)

    @cached_property
    def stories(self) -> list[Story]:
        return [story.paying(self.bits) for story in merged(self.search.stories)]


def _script(transcript: Transcript) -> str:
    return "cuneiform" if transcript.witness.cuneiform else "greek"


def from_free_start(
    suit: Suit, transcript: Transcript, clues: Clues, calendar: Calendar | None, course: Steps
) -> Trial:
    domain = domain_of(suit.table.column(course.driver) if course.driver else None)
    low, high = ends(domain.low, domain.high, domain.low_open, domain.high_open)
    known = {account: () if account in course.totals else (_ZERO,) for account in course.accounts.values()}
    openings: list[Story] = []
    for n in range(len(course.pieces)):
        nodes = course.openings(low, high, n)
        openings += (
            Story(0.0, 0.0, nodes[0], low, high, known).paying(log2(len(course.pieces))).at(nodes) if nodes else ()
        )
    return Trial(
        suit, transcript, calendar, Search(course, transcript.lines, clues, openings, _script(transcript), afresh=True)
    )


def from_known_start(suit: Suit, transcript: Transcript, course: Steps) -> Trial:
    """The first line meets the first row of the suit's run."""
    table, first = suit.table, suit.run.first
    row, x = table.row(first), 0
    if course.driver and (driver := table.column(course.driver)):
        value = settled(row[driver.slot])
        x = ticks(driver.zigzag.phase(value, bool(table.is_rising(driver, row, first))) if driver.zigzag else value)
    starts = {name: ticks(settled(row[table.column(name).slot])) for name in course.totals}
    known = {account: (_ZERO.shifted(starts.get(account, 0)),) for account in course.accounts.values()}
    nodes = course.openings(x, x, first % len(course.pieces))
    openings = [Story(0.0, 0.0, node, x, x, known) for node in nodes[:1]]
    search = Search(course, transcript.lines, clues_of(transcript.lines), openings, _script(transcript))
    search.is_anchored = True
    return Trial(suit, transcript, None, search, fixed={c.name for c in table.written if c.has_start})


def from_own_rows(
    suit: Suit,
    transcript: Transcript,
    clues: Clues,
    calendar: Calendar | None,
    steps: Mapping[str, tuple[int, int]],
    rows: Mapping[int, float],
) -> Trial:
    """`rows` are the likeliest that the first line could be, each with the bits that its choice costs."""
    table = suit.table
    columns = [table.column(name) for name in transcript.columns]
    carried = [column.name for column in columns if column.has_start and column is not table.key]
    course = Rows({column.name: column.kind for column in columns}, steps, carried, _values(table, transcript.columns))
    exact = dict.fromkeys(transcript.columns, (_ZERO,))
    shifting = [c.name for c in columns if c.kind == LONGITUDE or (c.kind == NUMBER and c.name in carried)]
    openings = []
    for n, cost in rows.items():
        for node in course.at(n):
            story = Story(0.0, 0.0, node, 0, 0, exact, opening=(n, None)).paying(cost)
            openings.append(story)
            for name in shifting:
                for reach, bits in _OFFSETS:
                    anywhere = Fact(0, (((0, -ticks(reach), ticks(reach)),),))
                    openings.append(story.knowing(name, (anywhere,)).paying(bits)._replace(opening=(n, name)))
    return Trial(suit, transcript, calendar, Search(course, transcript.lines, clues, openings, _script(transcript)))


def _values(table: Table, names: Sequence[str]) -> Callable[[int], Mapping[str, Q] | None]:
    slots = {name: table.column(name).slot for name in names}

    def values(n: int) -> Mapping[str, Q] | None:
        try:
            row = table.row(n) if table.has(n) else None
        except TooMuch:
            raise
        except InputError:  # the table has no value so far out
            return None
        return (row and {name: settled(row[slot]) for name, slot in slots.items()}) or None

    return values
