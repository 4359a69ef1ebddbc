"""Follow the likelier stories of a witness through one table, line by line.

A `Story` is a range of starts, what it knows of each column, and the slips so far. Its `bits` say how much likelier it
makes the clues than chance does: each clue that it predicts adds to them, and each narrowing of the start and each slip
takes away. A clue that fails gives a story for each slip that would explain it. A clue that tells something new gives
one more, in which it is wrong, since only later lines can show that. Stories far behind the best are dropped.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations
from math import gcd, log2, sqrt
from operator import attrgetter

from dsl import limits
from interpreter.inference.engines.slips.courses import Course, large_units
from interpreter.inference.engines.slips.knowledge import Fact, Joined, joined, meetings, of_clue, projected
from interpreter.inference.engines.slips.sizes import Gaps, Sizes, any_size, one_figure_sizes
from interpreter.inference.engines.slips.story import Garbled, Story, merged
from interpreter.inference.evidence import costs
from interpreter.inference.evidence.clues import Clue
from interpreter.inference.evidence.slips import CARRIED, COPIED, GARBLED, REPEATED, ROW_LEFT_OUT, Slip
from interpreter.inference.evidence.ticks import SLOPE_BITS, TICKS
from interpreter.witnesses.lines import Line

_BEHIND, BEHIND_THE_LEAD = 23.0, 42.0  # bits, after which a story is dropped: in its own table, and among all
_NEAR = 7.0  # bits, within which stories are kept in their hundreds
_MOST_NEAR, _MOST_FAR, _MOST_FAR_IF_BEHIND = 1500, 40, 16
_LEADERS = 6  # stories for which rows left out, and wide gaps, are tried
_FEW, _VERY_FEW, _AT_LAST = 15, 2.5, 100  # meetings, for two facts to be joined
_SIZES_TRIED = 2
_ROWS_BACK = 3
_CLUES_RECALLED = 40
_EARLY_CLUES = 10  # among which most garbled readings are, since little is yet known
_CHANCE_RANGE = {True: costs.DAYS_BY_CHANCE * TICKS, False: costs.NUMBERS_BY_CHANCE * TICKS}  # by whether it is a date
_bits_of = attrgetter("bits")


class Search:
    def __init__(
        self,
        course: Course,
        lines: Sequence[Line],
        clues: Sequence[Sequence[Clue]],
        openings: list[Story],
        in_wedges: bool,
        counting: Collection[str],
        afresh: bool = False,
    ) -> None:
        """The `counting` columns only count the rows, and so earn nothing.

        With `afresh`, the table starts anew after a gap of unknown size, and otherwise each size is tried.
        """
        self._openings = openings if afresh else []
        self.course, self.stories, self._lines = course, openings, lines
        self._in_wedges, self.counting = in_wedges, counting
        # Those of the driver come first, since a slip in it moves the others.
        read = ([clue for clue in own if clue.column in course.kinds] for own in clues)
        self.clues = [sorted(own, key=lambda clue: clue.column != course.driver) for own in read]
        self.lines_read = sum(map(bool, self.clues))  # that have a clue
        self.has_run = False
        self.most_to_reach = math.inf  # if it is not complete: the bits that a story that it dropped could have had
        self.peak = -math.inf  # the most bits that it had after any line
        self.lines_to_peak = 0
        self.is_complete = True  # whether no story was dropped that was among the likelier
        self._accounts = course.accounts
        self._spreads = {name: _spread(*steps) for name, steps in course.steps.items()}
        self.lead = -math.inf  # the bits of the best story in any table, as the caller last set them
        self.is_anchored = False  # whether the start is known beforehand
        self._earlier: dict[str, list[Clue]] = {name: [] for name in course.kinds}
        self._is_strict = False
        self._seen = 0
        self._moves = limits.STORY_MOVES + limits.STORY_MOVES_A_LINE * len(lines)

    def run(self) -> Iterator[float]:
        """Gives the bits of the best story after each line, so that the caller can stop a search that is far behind."""
        self.has_run = True
        for position, (line, clues) in enumerate(zip(self._lines, self.clues, strict=True)):
            before = max(story.bits for story in self.stories) if self.stories else 0.0
            self._read(line, self._lines[position - 1] if position else None, clues)
            if self._moves < 0:
                self.stories, self.is_complete = [], False
            if not self.is_complete and self.most_to_reach == math.inf and not self._is_strict:
                self.most_to_reach = before + most_bits(self.clues[position:], self.course.kinds)
            if not self.stories:
                return
            if self.stories[0].bits > self.peak:
                self.peak, self.lines_to_peak = self.stories[0].bits, position + 1
            yield self.stories[0].bits
        ended = [each for story in self.stories for each in self._at_last(story)]
        self.stories = self._pruned(map(self._with_sizes, ended))

    def refuting_line(self) -> int | None:
        """The line by which no start reproduces the clues without a slip. Nothing is dropped, so that is a proof."""
        self._is_strict = True
        passed = sum(1 for _ in self.run())
        return None if self.stories or not self.is_complete else self._lines[min(passed, len(self._lines) - 1)].number

    def _read(self, line: Line, before: Line | None, clues: list[Clue]) -> None:
        earlier, rows = self.stories, line.offset - before.offset if before else 0
        stories = self._across_gap(earlier, line, rows) if line.gap else self._advanced(earlier, rows)
        stories = self._met(stories, clues)
        has_slipped = not stories or any(slip.line == line.number for slip in stories[0].slips)
        if before and clues and has_slipped and not (line.gap or self._is_strict):
            for kind, count in ((ROW_LEFT_OUT, rows + 1), (REPEATED, rows - 1)) if rows > 0 else ():
                slip = Slip(line.number, clues[0].column, kind)
                paid = [story.paying(self._bits(story, kind), slip) for story in earlier[:_LEADERS]]
                stories += self._met(self._advanced(paid, count), clues)
        if before and self._seen < _EARLY_CLUES:
            stories = [self._with_sizes(story) for story in self._pruned(stories)]
        self.stories = self._pruned(stories)
        self._seen += len(clues)
        for clue in clues:
            self._earlier[clue.column] = [*self._earlier[clue.column][-_CLUES_RECALLED:], clue]

    def _advanced(self, stories: list[Story], rows: int) -> list[Story]:
        """Backward, where two pieces overlap."""
        for _ in range(-rows):
            stories = [story._replace(node=story.node.earlier) for story in stories if story.node.earlier]
        for _ in range(rows):
            self._moves -= len(stories)
            stories = [each for story in stories for each in story.at(self.course.following(story.node))]
            if self._moves < 0:
                return []
        return stories

    def _across_gap(self, stories: list[Story], line: Line, rows: int) -> list[Story]:
        assert line.gap
        sizes = line.gap.sizes
        self.is_complete &= not self._is_strict or (len(sizes) <= 3 and not line.gap.is_open)
        if line.gap.is_open and self._openings:
            leaders = merged(self._pruned(map(self._with_sizes, stories)))[:_LEADERS]
            return [_afresh(story, opening) for story in leaders for opening in self._openings]
        stories, found, passed = self._advanced(stories[: _LEADERS if len(sizes) > 3 else None], rows), [], 0
        for size in sizes:
            stories, passed = self._advanced(stories, size - passed), size
            found += [_with_gap(story, size).paying(log2(len(sizes))) for story in stories]
        return found

    def _met(self, stories: list[Story], clues: list[Clue]) -> list[Story]:
        for clue in clues:
            found: list[Story] = []
            least = self._floor(max((story.bits for story in stories), default=0)) + costs.CHEAPEST_SLIP
            for story in stories:
                may_slip = story.bits > least and not self._is_strict and not self._is_spent(story, clue)
                found += self._meeting(story, clue, may_slip)
                if self._moves < 0:
                    return []
            stories = self._pruned(found)
        return stories

    def _is_spent(self, story: Story, clue: Clue) -> bool:
        """Whether it is behind, and with one more slip would have more than any answer may."""
        if story.bits >= self.lead - _NEAR:
            return False
        slipped = {clue.line, *(slip.line for slip in story.slips)}
        return costs.has_too_many_slips(len(slipped), self.lines_read)

    def _pruned(self, stories: Iterable[Story]) -> list[Story]:
        ranked = sorted(stories, key=_bits_of, reverse=True)
        if not ranked or self._is_strict:
            return ranked
        level = max(ranked[0].bits, self.lead - _BEHIND / 2) - _NEAR
        near = sum(story.bits > level for story in ranked)
        self.is_complete &= near <= _MOST_NEAR
        far = _MOST_FAR if ranked[0].bits > self.lead - _BEHIND / 2 else _MOST_FAR_IF_BEHIND
        kept, floor = ranked[: min(near, _MOST_NEAR) + far], self._floor(ranked[0].bits)
        return [story for story in kept if story.bits > floor]

    def _floor(self, best: float) -> float:
        return max(best - _BEHIND, self.lead - BEHIND_THE_LEAD)

    def _bits(self, story: Story, kind: str, clue: Clue | None = None) -> float:
        return costs.of_slip(kind, len(story.past.slips), self._seen, clue is not None and clue.is_doubtful)

    def _meeting(self, story: Story, clue: Clue, may_slip: bool) -> Iterator[Story]:
        account = self._accounts[clue.column]
        new, facts = of_clue(clue, *story.node.forms[clue.column]), story.known[account]
        old = _partner(facts, new, story.high - story.low)
        self._moves -= 1
        if old is None:
            yield story.knowing(account, (*facts, new))
            return
        met = joined(old, new, story.low, story.high)
        for each in met:
            yield from self._settled(self._with(story, account, (old,), each, clue), account, story.high - story.low)
        if not may_slip:
            return
        if not met or len(old.shapes) > 1 or any(each.reach > 2 * clue.width for each in met):  # it fails, or is news
            yield from self._garbled(story.knowing(account, (*facts, new)), account, old, new)
        if not met and len(old.shapes) == 1:
            yield from self._slipped(story, account, old, new)

    def _with(self, story: Story, account: str, replaced: tuple[Fact, ...], met: Joined, clue: Clue) -> Story:
        """With the facts `replaced` joined into one. `clue` is the newest that is in it."""
        self._moves -= 1
        period = gcd(replaced[0].period, replaced[1].period if replaced[1:] else clue.period)
        period = period or _CHANCE_RANGE[self.course.kinds[clue.column].is_date]
        # Any scheme of about these steps would have placed the value so closely.
        expected = period if clue.rows_since is None else self._spreads[clue.column] * sqrt(clue.rows_since)
        bits = log2(met.share * period) - clue.roundness
        foreseen = min(period, max(expected, min(clue.width, met.width), met.reach) * len(clue.options))
        one, other = replaced[0], replaced[-1]
        facts = (met.fact, *[fact for fact in story.known[account] if fact is not one and fact is not other])
        known = {**story.known, account: facts}
        fine_bits = bits + log2(foreseen / period)
        if clue.column in self.counting:
            bits = fine_bits = 0.0
        return Story(story.bits + bits, story.fine_bits + fine_bits, story.node, met.low, met.high, known, story.past)

    def _settled(self, story: Story, changed: str, span: int) -> Iterator[Story]:
        """Join the facts that were waiting, where they now can be. `span` is how far x ranged before."""
        has_narrowed = 2 * (story.high - story.low) < span
        for account, facts in story.known.items():
            if len(facts) > 1 and (account == changed or has_narrowed):
                self._moves -= len(facts) // 4
                if other := _partner(facts[1:], facts[0], story.high - story.low):
                    for each in self._joining(story, account, facts[0], other):
                        yield from self._settled(each, account, span)
                    return
        yield story

    def _joining(self, story: Story, account: str, first: Fact, second: Fact) -> Iterator[Story]:
        clue = second.clue or first.clue or self._like(account, second)
        met = joined(first, second, story.low, story.high)
        yield from (self._with(story, account, (first, second), each, clue) for each in met)
        if not met and not self._is_strict and self.stories and story.bits > self.stories[0].bits - _BEHIND:
            yield from self._garbled(story, account, first, second)

    def _like(self, account: str, fact: Fact) -> Clue:
        """Stands for the clues that a fact was joined from."""
        column = next(name for name, own in self._accounts.items() if own == account)
        _, low, high = fact.shapes[0][-1]
        return Clue(0, column, fact.period, ((low, high),), high - low, 0, False, 0.0, 1)

    def _at_last(self, story: Story) -> Iterator[Story]:
        """Facts that meet in too many places even now tell nothing, and stay apart."""
        for account, facts in story.known.items():
            self._moves -= len(facts) ** 2 // 8
            counts = [(meetings(*pair, story.high - story.low), pair) for pair in combinations(facts, 2)]
            counts = [
                ((count, tells), pair) for (count, tells), pair in counts if count < (_AT_LAST if tells else _VERY_FEW)
            ]
            if counts and self._moves > 0:
                for each in self._joining(story, account, *min(counts, key=lambda each: each[0])[1]):
                    yield from self._at_last(each)
                return
        yield story

    def _garbled(self, story: Story, account: str, *suspects: Fact) -> Iterator[Story]:
        """Without a fact that rests on one clue."""
        for suspect in suspects:
            if clue := suspect.clue:
                rest = tuple(fact for fact in story.known[account] if fact is not suspect)
                garbled = Garbled(Slip(clue.line, clue.column, GARBLED), suspect)
                yield story.knowing(account, rest).paying(self._bits(story, GARBLED, clue), garbled.slip, (garbled,))

    def _with_sizes(self, story: Story) -> Story:
        """Later lines may have shown that a garbled reading has only one figure wrong, which is far likelier."""
        if not story.past.garbled or any(slip.is_carried for slip in story.slips):
            return story
        for garbled in story.past.garbled:
            clue, account = garbled.fact.clue, self._accounts[garbled.slip.column]
            old = _partner(story.known[account], garbled.fact, story.high - story.low)
            if clue is None or old is None or len(old.shapes) > 1 or joined(old, garbled.fact, story.low, story.high):
                continue
            for bits, size in self._sizes(story, old, garbled.fact)[1][:1]:
                named = garbled.slip._replace(kind=COPIED, ticks=size)
                slips = tuple(named if slip == garbled.slip else slip for slip in story.slips)
                saved = self._bits(story, GARBLED) - self._bits(story, COPIED)
                others = tuple(each for each in story.past.garbled if each is not garbled)
                paid = story.with_past(story.past._replace(slips=slips, garbled=others)).paying(bits - saved)
                story = max([story, *self._agreeing(paid, account, old, garbled.fact.shifted(-size))], key=_bits_of)
        return story

    def _sizes(self, story: Story, old: Fact, new: Fact) -> tuple[Gaps, Sizes]:
        """By how much a clue may differ from what was expected; and the slips of one figure that would do that."""
        assert new.clue
        least, most = projected(old.shapes[0], new.shapes[0][0][0], story.low, story.high)
        gaps = tuple([(low - most, high - least) for ((_, low, high),) in new.shapes])
        units = large_units(self.course.kinds[new.clue.column])
        return gaps, one_figure_sizes(gaps, gcd(old.period, new.period), new.clue, units, self._in_wedges)

    def _slipped(self, story: Story, account: str, old: Fact, new: Fact) -> Iterator[Story]:
        """The stories in which the difference between what was expected and the new clue is a slip."""
        clue = new.clue
        assert clue
        gaps, sizes = self._sizes(story, old, new)
        period = gcd(old.period, new.period)
        self._moves -= 3 + len(gaps)
        for bits, size in sizes[:1]:
            paid = story.paying(bits + self._bits(story, COPIED, clue), Slip(clue.line, clue.column, COPIED, size))
            if abs(size) >= self._spreads[clue.column]:  # any scheme of about these steps would need a slip here
                paid = paid._replace(fine_bits=paid.fine_bits + self._bits(story, COPIED, clue))
            yield from self._agreeing(paid, account, old, new.shifted(-size))
            if earlier := old.clue:
                slip = Slip(earlier.line, earlier.column, COPIED, -size)
                paid = story.paying(bits + self._bits(story, COPIED, earlier), slip)
                moved = old.shifted(size)
                facts = tuple(moved if fact is old else fact for fact in story.known[account])
                yield from self._agreeing(paid.knowing(account, facts), account, moved, new)
        if not self.course.carries(clue.column) or old.clue:
            return
        low, high = min(gaps, key=lambda gap: abs(_nearest(gap[0], period)))
        low, high = _nearest(low, period), _nearest(low, period) + high - low
        for bits, size in sizes[:_SIZES_TRIED] or tuple(filter(None, [any_size(low, high)])):
            yield from self._carried(story, Slip(clue.line, clue.column, CARRIED, size), bits, clue)
        if clue.column == self.course.driver:
            yield from self._carried_unseen(story, clue, low, high)

    def _agreeing(self, story: Story, account: str, old: Fact, new: Fact) -> Iterator[Story]:
        assert new.clue
        for each in joined(old, new, story.low, story.high):
            yield from self._settled(
                self._with(story, account, (old,), each, new.clue), account, story.high - story.low
            )

    def _carried(self, story: Story, slip: Slip, bits: float, clue: Clue) -> Iterator[Story]:
        if not (self.is_anchored or any(each.shows(slip.ticks) for each in self._earlier[slip.column])):
            return  # it would be no more than another start
        story = story.paying(bits + self._bits(story, CARRIED), slip)
        if slip.column != self.course.driver:
            yield from self._meeting(_moved(story, [slip.column], slip.ticks), clue, may_slip=False)
            return
        made_in = story.node
        for _ in range(slip.rows_back):
            assert made_in.earlier
            made_in = made_in.earlier
        stories = self._advanced(list(story.at(self.course.slipped(made_in, slip.ticks))), slip.rows_back)
        dates = [self._accounts[name] for name, kind in self.course.kinds.items() if kind.is_date]
        if dates:  # a slip in the arc is added to the date too
            past = story.past._replace(slips=(*story.slips[:-1], slip._replace(with_dates=True)))
            both = [_moved(each.with_past(past), dates, slip.ticks) for each in stories]
            stories += [each.paying(costs.IN_THE_DATES_TOO) for each in both]
        for each in stories:
            yield from self._meeting(each, clue, may_slip=False)

    def _carried_unseen(self, story: Story, clue: Clue, low: int, high: int) -> Iterator[Story]:
        """A slip in an earlier row, whose figure is lost there, has since been rescaled by the zones."""
        node, now = story.node, story.node.driver[0]
        for back in range(1, min(clue.rows_since or _ROWS_BACK, _ROWS_BACK) + 1):
            if node.earlier is None or not now:
                return
            node = node.earlier
            ratio = (node.driver[0] << SLOPE_BITS) // now
            gap = sorted(edge * ratio >> SLOPE_BITS for edge in (low, high))
            units = large_units(self.course.kinds[clue.column])
            for bits, size in one_figure_sizes(((gap[0], gap[1]),), 0, clue, units, self._in_wedges)[:1]:
                if self._is_unseen(clue, back, size):
                    slip = Slip(clue.line, clue.column, CARRIED, size, back)
                    yield from self._carried(story, slip, bits + costs.IN_A_LOST_FIGURE, clue)

    def _is_unseen(self, clue: Clue, back: int, size: int) -> bool:
        """Whether no clue of the rows in between would have shown a change of that size."""
        position = next(at for at, line in enumerate(self._lines) if line.number == clue.line)
        since = self._lines[position].offset - back
        between = [at for at in range(max(position - back, 0), position) if self._lines[at].offset >= since]
        others = [other for at in between for other in self.clues[at] if other.column == clue.column]
        return not any(other.shows(size) for other in others)


def _spread(least: int, most: int) -> int:
    """How widely the step of another scheme for the same thing may range, even if this one's hardly varies."""
    return max(most - least, min(abs(most) // 20, TICKS // 4), 1)


def _partner(facts: Sequence[Fact], new: Fact, span: int) -> Fact | None:
    """The one that meets `new` in the fewest places, if those are few."""
    best, fewest = None, float(_FEW)
    for fact in facts:
        count, tells = meetings(fact, new, span)
        if count < fewest and (tells or count < _VERY_FEW):
            best, fewest = fact, count
    return best


def _moved(story: Story, accounts: Iterable[str], by: int) -> Story:
    moved = {account: tuple(fact.shifted(by) for fact in story.known[account]) for account in accounts}
    return story._replace(known={**story.known, **moved})


def _nearest(size: int, period: int) -> int:
    """Of those that differ by whole periods, the one nearest to 0."""
    return (size + period // 2) % period - period // 2 if period else size


def most_bits(clues: Sequence[Sequence[Clue]], columns: Collection[str]) -> float:
    """No story can gain more from these columns than if it foretold every clue exactly."""
    return sum(
        log2((clue.period or max(_CHANCE_RANGE.values())) / min(high - low for low, high in clue.options))
        for own in clues
        for clue in own
        if clue.column in columns
    )


def _with_gap(story: Story, size: int | None) -> Story:
    return story.with_past(story.past._replace(gaps=(*story.past.gaps, size)))


def _afresh(story: Story, opening: Story) -> Story:
    """What was garbled before the gap says nothing of the new start."""
    past = _with_gap(story, None).past._replace(garbled=())
    return opening._replace(bits=story.bits + opening.bits, fine_bits=story.fine_bits + opening.fine_bits, past=past)
