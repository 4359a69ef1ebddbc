"""Let legible keys place their rows: the first row, and any that the file leaves out without saying so."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from contextlib import suppress
from itertools import pairwise

from attrs import evolve

from dsl import limits
from dsl.diagnostics import InputError
from dsl.numerals import Q
from interpreter.evaluation.runs import Run
from interpreter.quantities.kinds import Kind
from interpreter.witnesses.intervals import ALL_TIME
from interpreter.witnesses.lines import Gap, Line, Transcript, pieces
from interpreter.witnesses.readings import Reading
from interpreter.witnesses.units import Days

_LINES_CONSULTED = 9
_MOST_NAMESAKES = 3
LONGEST_STRIDE, _STRIDES_ENOUGH = 10, 3


def first_rows(run: Run, lines: list[Line]) -> list[int]:
    """The rows that the first line could be, as most of the legible keys have it, so that one slip shifts nothing."""
    if run.table.key.zigzag or run.lookup.step == 0:  # such a key tells no row from another
        return []
    found = _voted(run, lines) + _voted(run, pieces(lines)[0])
    return list(dict.fromkeys(found))


def _voted(run: Run, lines: list[Line]) -> list[int]:
    """A ruler's name that several bore gives a row for each of them."""
    votes: dict[int, Counter[int]] = {}
    for line in lines:
        for namesake, value in enumerate(_keys(run, line)):
            votes.setdefault(namesake, Counter())[run.lookup.nearest(value) - line.offset] += 1
        if votes and votes[0].total() >= _LINES_CONSULTED:
            break
    return [each.most_common(1)[0][0] for each in votes.values()]


def _keys(run: Run, line: Line) -> list[Q]:
    entry = line.entry(run.table.key.name)
    return _legible(entry.reading, run.table.key.kind) if entry else []


def _legible(reading: Reading, kind: Kind) -> list[Q]:
    units = reading.units
    if reading.alternatives and reading.is_about:
        return _legible(reading.alternatives[len(reading.alternatives) // 2], kind)
    if not units.digits.whole or kind.name not in ("date", "number"):
        return []
    most = 1
    if isinstance(units, Days):
        has_year = units.year is not None and units.year.digits.whole and not reading.is_relative
        has_month = len(units.month.allowed or ()) == 1 or units.month.intact
        if not (has_year and has_month and units.calendar.same_scale(kind.calendar)):
            return []
        most = min(len(units.years or ()), _MOST_NAMESAKES)
    whole_days = (
        Reading(units).intervals(ALL_TIME) if most > 1 else reading.shortened_as("truncated").intervals(ALL_TIME)
    )
    return [found.low if found.low >= 0 else found.high for _, found in zip(range(most), whole_days, strict=False)]


def has_line_numbers(transcript: Transcript) -> bool:
    """They show any rows that are left out, so that the keys need not."""
    return any("line" in block.own and block.labels_are_headed for block in transcript.layout.blocks)


def with_key_gaps(run: Run, transcript: Transcript) -> Transcript:
    """Where the keys jump, as from day 60 to day 84, rows may be left out. Or the key is a slip, so none may be."""
    transcript = _with_stride(run, transcript)
    lines = list(transcript.lines)
    is_numbered = has_line_numbers(transcript)
    if is_numbered and not transcript.breaks:
        return transcript
    with suppress(InputError):  # a table whose rows cannot be found by their keys places none
        chain = _longest_not_falling(_shifts(run, lines))
        for (earlier, shift), (later, later_shift) in pairwise(chain):
            jump, between = later_shift - shift, range(earlier + 1, later + 1)
            opened = [at for at in between if (gap := lines[at].gap) and gap.is_open]
            if 0 < jump <= limits.MOST_GAP_ROWS:
                for at in opened or (() if is_numbered else between):
                    lines[at] = _widened(lines[at], jump, len(between) > 1 or bool(opened))
    return evolve(transcript, lines=lines)


def _with_stride(run: Run, transcript: Transcript) -> Transcript:
    """A table of every day may be copied for every fifth. Nearly all its whole days are then so far apart."""
    key = run.table.key
    if not run.is_daily:
        return transcript
    read = ((line, entry.reading) for line in transcript.lines if (entry := line.entry(key.name)))
    days = [(line, int(day.units.digits.pattern)) for line, day in read if day.units.digits.whole and not day.places]
    pairs = (pair for pair in pairwise(days) if pair[1][0].offset == pair[0][0].offset + 1 and not pair[1][0].gap)
    steps = Counter((later - day) % key.kind.calendar.rules.months[0].days for (_, day), (_, later) in pairs)
    stride, count = next(iter(steps.most_common(1)), (1, 0))
    if not 1 < stride <= LONGEST_STRIDE or count < max(_STRIDES_ENOUGH, 2 * (steps.total() - count)):
        return transcript

    def spread(line: Line) -> Line:
        gap = line.gap and evolve(line.gap, sizes=tuple(size * stride for size in line.gap.sizes))
        return evolve(line, offset=line.offset * stride, gap=gap)

    return evolve(transcript, lines=list(map(spread, transcript.lines)))


def _widened(line: Line, jump: int, in_part: bool) -> Line:
    gap = line.gap or Gap((0,), is_open=False)
    sizes = {*gap.sizes, jump, *(range(jump) if in_part and jump <= limits.GAP_ROWS else ())}
    return evolve(line, gap=evolve(gap, sizes=tuple(sorted(sizes))))


def _shifts(run: Run, lines: list[Line]) -> list[tuple[int, int]]:
    """For each line with a legible key: its position, and by how many rows its key is ahead of its offset."""
    keyed = [(at, keys[0]) for at, line in enumerate(lines) if len(keys := _keys(run, line)) == 1]
    step = run.lookup.step or run.table.mean_step(run.table.key)
    if not keyed or (isinstance(step, Q) and step <= 0):
        return []
    if isinstance(step, Q):
        return [(at, round((key - keyed[0][1]) / step) - lines[at].offset) for at, key in keyed]
    return [(at, run.lookup.nearest(key) - lines[at].offset) for at, key in keyed]


def _longest_not_falling(shifts: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Rows can be left out but not put back, so the keys outside this chain are slips. By patience sorting."""
    ends: list[int] = []  # for each length, the position of the lowest shift that ends a chain so long
    before: list[int | None] = []
    for position, (_, shift) in enumerate(shifts):
        length = bisect_right(ends, shift, key=lambda end: shifts[end][1])
        before.append(ends[length - 1] if length else None)
        ends[length : length + 1] = [position]
    chain, link = [], ends[-1] if ends else None
    while link is not None:
        chain.append(shifts[link])
        link = before[link]
    return chain[::-1]
