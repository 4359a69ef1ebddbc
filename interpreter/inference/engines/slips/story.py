"""A story: a range of starts in one table, what is known of each column from there, and the slips on the way."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from math import log2
from typing import NamedTuple

from interpreter.inference.engines.slips.courses import Node
from interpreter.inference.engines.slips.knowledge import Fact
from interpreter.inference.evidence.slips import Slip
from interpreter.inference.evidence.verdict import together


class Garbled(NamedTuple):
    """A clue that was dropped when too little was known to say what was wrong with it."""

    slip: Slip
    fact: Fact


class Past(NamedTuple):
    slips: tuple[Slip, ...] = ()
    gaps: tuple[int | None, ...] = ()  # their sizes; None where the table starts anew
    row: int | None = None  # of the first line, if it is one of the table's own
    shifted: str | None = None  # the column that has a constant offset
    garbled: tuple[Garbled, ...] = ()


class Story(NamedTuple):
    """The search makes so many that each method builds its result whole, which is far quicker than `_replace`."""

    bits: float  # how much likelier it makes the clues than chance does
    fine_bits: float  # those of them that a scheme with only roughly these steps would not earn
    node: Node
    low: int
    high: int
    known: Mapping[str, tuple[Fact, ...]]  # by account; the fact that was joined last comes first
    past: Past = Past()

    @property
    def slips(self) -> tuple[Slip, ...]:
        return self.past.slips

    def paying(self, bits: float, slip: Slip | None = None, garbled: tuple[Garbled, ...] = ()) -> Story:
        past = self.past
        if slip:
            past = Past((*past.slips, slip), past.gaps, past.row, past.shifted, past.garbled + garbled)
        return Story(self.bits - bits, self.fine_bits - bits, self.node, self.low, self.high, self.known, past)

    def knowing(self, account: str, facts: tuple[Fact, ...]) -> Story:
        known = {**self.known, account: facts}
        return Story(self.bits, self.fine_bits, self.node, self.low, self.high, known, self.past)

    def with_past(self, past: Past) -> Story:
        return Story(self.bits, self.fine_bits, self.node, self.low, self.high, self.known, past)

    def at(self, nodes: Iterable[Node]) -> Iterator[Story]:
        """Shared out among those of the nodes that its starts reach."""
        for node in nodes:
            low, high = max(self.low, node.low), min(self.high, node.high)
            if low <= high:
                lost = log2((self.high - self.low + 1) / (high - low + 1))
                yield Story(self.bits - lost, self.fine_bits - lost, node, low, high, self.known, self.past)

    def path(self) -> list[Node]:
        """Its rows, from the first, or from where the table last started anew."""
        nodes = [self.node]
        while nodes[-1].earlier:
            nodes.append(nodes[-1].earlier)
        return nodes[::-1]


def merged(stories: list[Story]) -> list[Story]:
    """Those that differ only in their starts as one, with the bits of them all. The likeliest come first."""
    alike: dict[Past, list[Story]] = {}
    for story in stories:
        alike.setdefault(story.past._replace(garbled=()), []).append(story)
    found = [own[0].paying(own[0].bits - together(each.bits for each in own)) for own in alike.values()]
    return sorted(found, key=lambda story: -story.bits)
