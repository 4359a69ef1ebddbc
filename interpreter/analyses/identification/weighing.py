"""Run the trials side by side, and hold the best story against its rivals."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from attrs import Factory, frozen

from dsl.numerals import Q
from interpreter.analyses.identification.doubts import doubts_about, is_riddled
from interpreter.analyses.identification.telling import Telling, tell
from interpreter.analyses.identification.trials import Trial
from interpreter.analyses.verdicts import CLOSE, LEAST_OVER_CHANCE, NO_RIVAL, NOT_OUTDONE, NOTHING, Certainty, together
from interpreter.solving.stories.clues import TICKS
from interpreter.solving.stories.courses import Steps
from interpreter.solving.stories.knowledge import projected
from interpreter.solving.stories.search import Story
from interpreter.solving.unknowns import OutOfReach

_STORIES_SOLVED = 8
_RIVALS_NAMED = 6
_EXACT_START_BITS = 30.0  # more than the search charges for one
_OUTDONE = -1000.0


@frozen(eq=False)
class Finding:
    """One answer: a story, with all the others that name the same scheme and date."""

    trial: Trial
    story: Story
    bits: float
    alike: list[Trial] = Factory(list)  # other tables that compute the same

    @property
    def day(self) -> int | None:
        """The Julian day number of the first line, if it is one of a table's own rows."""
        days = None if self.trial.is_free else _date(self.trial, self.story)
        return days[0] // TICKS if days else None


@frozen
class Weighing:
    best: Finding | None = None
    told: Telling | None = None  # None if the best could not be solved exactly
    rivals: list[Finding] = Factory(list)  # the likeliest first
    certainty: Certainty = NOTHING

    @property
    def close_rivals(self) -> list[Finding]:
        return [rival for rival in self.rivals if self.best and self.best.bits - rival.bits < CLOSE]


def race(trials: Sequence[Trial], earlier: Sequence[float] = ()) -> list[float]:
    """Line by line, so that a table that is far behind is followed no further. It gives the lead after each line.

    `earlier` are the leads of a race that has been run before.
    """
    running, leads = {trial.search: trial.search.run() for trial in trials}, list[float]()
    while running:
        bits = {search: next(lines, None) for search, lines in running.items()}
        running = {search: lines for search, lines in running.items() if bits[search] is not None}
        others = [0.0, *earlier[len(leads) : len(leads) + 1]]  # chance is in the race too
        leads.append(max([*others, *(own for own in bits.values() if own is not None)]))
        for search in running:
            search.lead = leads[-1]
    return leads


def weigh(trials: Sequence[Trial], more_doubts: Sequence[str] = ()) -> Weighing:
    stories = sorted(((story, trial) for trial in trials for story in trial.stories), key=lambda each: -each[0].bits)
    stories, told = _with_plain_first(stories), None
    for _ in range(_STORIES_SOLVED):
        if stories and _is_idle(stories):
            break
        try:
            if not stories or (told := tell(stories[0][1], stories[0][0])):
                break
        except OutOfReach:
            break
        del stories[0]
    if not stories:
        return Weighing()
    best, *rivals = _findings(stories)
    rivals.sort(key=lambda rival: -rival.bits)
    doubts = [*more_doubts, *doubts_about(best.trial, best.story, told)]
    gain = best.bits - best.story.bits
    lead = best.bits - together([rival.bits for rival in rivals]) if rivals else NO_RIVAL
    over_unknown = best.story.fine_bits + gain
    if is_riddled(best.trial, best.story):
        over_unknown = _OUTDONE
    elif told and not told.slips and not told.offsets:  # a scheme that fits as it stands is at worst undecided
        over_unknown = max(over_unknown, NOT_OUTDONE)
    certainty = Certainty(best.bits, over_unknown, max(lead, 0.0), tuple(doubts))
    return Weighing(best, told, rivals[:_RIVALS_NAMED], certainty)


def _with_plain_first(stories: list[tuple[Story, Trial]]) -> list[tuple[Story, Trial]]:
    """A table that fits as it stands from another start is not to be told as one of its own rows with slips.

    The bits can hide that: if the scribe's values are exact, a turn of a zigzag leaves only a single start.
    """
    if not stories or stories[0][1].is_free or not stories[0][0].slips:
        return stories
    best, table = stories[0][0], stories[0][1].suit.table
    near = (each for each in stories if each[1].suit.table is table and each[0].bits > best.bits - _EXACT_START_BITS)
    plain = next(((story, trial) for story, trial in near if trial.is_free and not story.slips), None)
    return [plain, *(each for each in stories if each[0] is not plain[0])] if plain else stories


def _is_idle(stories: list[tuple[Story, Trial]]) -> bool:
    """Whether solving the first could show nothing: it has slips, and all together are hardly likelier than chance."""
    first, trial = stories[0]
    return trial.is_free and bool(first.slips) and together([story.bits for story, _ in stories]) < LEAST_OVER_CHANCE


def _findings(stories: list[tuple[Story, Trial]]) -> Iterator[Finding]:
    """The best first. Within a table the stories add up; of tables that are alike, the best stands for all."""
    groups: list[tuple[set[object], object, dict[Trial, list[Story]]]] = []
    marks = {trial: _marks(trial) for _, trial in stories}
    for story, trial in stories:
        own, date = marks[trial] | _marks_of_rows(trial, story), _date(trial, story)
        group = next((g for g in groups if g[0] & own and _may_be_one(g[1], date)), None)
        if group is None:
            groups.append(group := (own, date, {}))
        group[2].setdefault(trial, []).append(story)
    for _, _, by_trial in groups:
        (trial, own_stories), *others = by_trial.items()
        bits = together([story.bits for story in own_stories])
        alike = [other for other, theirs in others if theirs[0].bits > own_stories[0].bits - CLOSE]
        yield Finding(trial, own_stories[0], bits, alike)


def _marks(trial: Trial) -> set[object]:
    """Two trials that share a mark name the same scheme."""
    scheme, course = trial.suit.scheme, trial.search.course
    if not isinstance(course, Steps):
        # A variant of a table with fixed rows is told from its parent by its slips, or else the witness cannot tell.
        return {scheme.name, ("family", (scheme.document.ancestors or [scheme.name])[-1], scheme.body)}
    own = [trial.suit.own_name(name) for name in course.kinds]
    pieces = (
        [(p.low, p.high, *p.values.values(), p.following, *p.gains.values()) for p in each] for each in course.pieces
    )
    return {scheme.name, repr((own, [sorted(each) for each in pieces]))}


def _marks_of_rows(trial: Trial, story: Story) -> set[object]:
    if trial.is_free:
        return set()
    values, node = [], story.node
    while node.earlier:
        values.append(tuple(node.forms.values()))
        node = node.earlier
    return {tuple(values)} if values else set()


def _date(trial: Trial, story: Story) -> tuple[int, int] | None:
    """The range of days, in ticks, of the first line. None if the story does not date it."""
    key = trial.suit.table.key
    if not trial.is_free:
        assert story.opening
        if not key.kind.is_date or key.kind.calendar.floating:
            return None
        day = key.kind.calendar.to_day_number(trial.suit.table.value(key, story.opening[0])) * TICKS // 1
        return day, day
    course = trial.search.course
    account = next((course.accounts[name] for name, kind in course.kinds.items() if kind.is_date), None)
    if account is None or trial.calendar is None or trial.calendar.floating:
        return None
    fact = next((fact for fact in story.known[account] if not fact.period and len(fact.shapes) == 1), None)
    if fact is None:
        return None
    carried = sum(s.ticks for s in story.slips if s.is_carried and (s.column == account or s.with_dates))
    low, high = (
        trial.calendar.to_day_number(Q(end - carried, TICKS)) * TICKS // 1
        for end in projected(fact.shapes[0], 0, story.low, story.high)
    )
    return low, high


def _may_be_one(first: object, second: tuple[int, int] | None) -> bool:
    if not isinstance(first, tuple) or second is None:
        return True
    return bool(first[0] - TICKS < second[1] and second[0] < first[1] + TICKS)
