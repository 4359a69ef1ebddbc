"""What keeps a story from being established, however many figures it explains.

Mostly it is that a scheme which we do not have, close to this one, would explain them as well.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from dsl.diagnostics import counted
from interpreter.analyses.identification.telling import Telling
from interpreter.analyses.identification.trials import Trial
from interpreter.solving.stories.clues import TICKS, Clue
from interpreter.solving.stories.courses import Node, Steps
from interpreter.solving.stories.search import Story
from interpreter.solving.stories.slips import CARRIED, LEFT_OUT, REPEATED, Slip, has_many_slips, has_too_many_slips

_AMPLE_BITS = 36
_DRIFT = 2  # units of the last place
_MINUTE = TICKS // 60  # schemes that drift apart by less than this in a whole witness count as one


def doubts_about(trial: Trial, story: Story, told: Telling | None) -> Iterator[str]:
    if told is None:
        yield "The story could not be solved exactly within the limits."
    lines = trial.search.lines_read
    slips = told.slips if told else list(story.slips)
    if has_many_slips(len(slips), lines):
        yield f"It needs {len(slips)} slips in {counted(lines, 'line')}, as a slightly different scheme would."
    last_places = {(clue.line, clue.column): clue.last_place for clues in trial.search.clues for clue in clues}
    for slip in slips:
        label = trial.transcript.label(slip.line)
        last_place = last_places[slip.line, slip.column]
        if slip.kind == CARRIED and trial.is_free and _MINUTE <= abs(slip.ticks) <= _DRIFT * last_place:
            yield f"The slip in line {label} is so small that a slightly different step would explain it too."
        elif told and told.date and trial.is_free and _is_in_first_date(trial, slip):
            yield f"The date in line {label} may be right, and the slip have been carried on from the next."
        elif _may_be_a_boundary(trial, story, slip):
            yield f"The slip in line {label} is in a step that no other confirms, so the scheme may differ there."
    if told and told.date and _is_first_line_adrift(trial, slips):
        yield "The first line has a slip and a gap follows it, so its day may be the reading that is wrong."
    ending = [clues[0].line for clues in trial.search.clues if clues][-2:]
    if trial.is_free and set(ending) <= {slip.line for slip in slips}:
        yield "Its last two lines both need a slip, as they would if the scheme differed from there on."
    if trial.is_free and told and told.date and not trial.search.clues[0]:
        yield "The first line is wholly lost, so its date holds only if no slip was carried on from the next."
    if trial.is_free and story.bits < _AMPLE_BITS:
        yield "So few figures would fit a scheme with slightly different numbers too."
    if isinstance(course := trial.search.course, Steps) and not story.gaps:
        rules = {piece.rule for pieces in course.pieces for piece in pieces}
        steps, tested = _steps(trial, story)
        if len(rules) > 1 and len({steps[at] for at in tested}) < 2:
            yield "The witness reaches no boundary of the zones or limit of the zigzag, so it does not test them."


def untested_lines(trial: Trial, story: Story) -> list[int]:
    """Those beyond the preserved ones that are reached by a rule which no preserved step follows."""
    if not trial.is_free or story.gaps or any(slip.kind in (LEFT_OUT, REPEATED) for slip in story.slips):
        return []
    steps, tested = _steps(trial, story)
    known = {steps[at] for at in tested}

    def on_the_way(offset: int) -> list[object]:
        return steps[offset : tested.start] + steps[tested.stop : offset]

    return [line.number for line in trial.transcript.lines if not known.issuperset(on_the_way(line.offset))]


def is_riddled(trial: Trial, story: Story) -> bool:
    """Whether it has so many slips that a neighbouring scheme is the better explanation, whatever their sizes."""
    return has_too_many_slips(len({slip.line for slip in story.slips}), trial.search.lines_read)


def _is_first_line_adrift(trial: Trial, slips: list[Slip]) -> bool:
    first, *others = trial.transcript.lines
    return any(slip.line == first.number for slip in slips) and any(line.gap for line in others[:1])


def _is_in_first_date(trial: Trial, slip: Slip) -> bool:
    """No earlier line can show whether it is this date that is wrong, or all the later ones."""
    shown = (clue.line for clues in trial.search.clues for clue in clues if clue.column == slip.column)
    return trial.search.course.kinds[slip.column].is_date and slip.line == next(shown)


def _path(story: Story) -> list[Node]:
    nodes = [story.node]
    while nodes[-1].earlier:
        nodes.append(nodes[-1].earlier)
    return nodes[::-1]


def _steps(trial: Trial, story: Story) -> tuple[list[object], range]:
    """The rule that leads from each row to the next; and which lie between lines with a clue that is not blamed."""
    course, blamed = trial.search.course, {(slip.line, slip.column) for slip in story.slips}
    sound = ([clue for clue in clues if (clue.line, clue.column) not in blamed] for clues in trial.search.clues)
    offsets = [line.offset for line, clues in zip(trial.transcript.lines, sound, strict=True) if clues] or [0]
    rules = [node.piece and node.piece.rule for node in _path(story)]
    steps: list[object] = rules[:-1]
    if isinstance(course, Steps) and isinstance(rules[0], bool):
        # A zigzag's rule is its branch, and a limit is a change of branch. A total shows that only a row later.
        is_shown = any(account not in course.totals for account in course.accounts.values())
        steps = list(pairwise(rules if is_shown else [rules[0], *rules[:-1]]))
    return steps, range(offsets[0], min(offsets[-1], len(steps)))


def _may_be_a_boundary(trial: Trial, story: Story, slip: Slip) -> bool:
    """Whether it moves all the later rows alike, at a step whose rule no step without a slip confirms."""
    course = trial.search.course
    if not isinstance(course, Steps) or not course.driver or story.gaps or not (own := _moved_by(trial, story, slip)):
        return False
    steps, shown = _steps(trial, story)
    slipped = {at for each in story.slips for at in _moved_by(trial, story, each)}
    confirmed = {steps[at] for at in shown if at not in slipped}
    return not confirmed.issuperset(steps[own.start : own.stop])


def _moved_by(trial: Trial, story: Story, slip: Slip) -> range:
    """The steps of which one might be another in the scribe's scheme, and so make the slip. Often there are none."""
    if slip.kind in (LEFT_OUT, REPEATED):
        return range(0)
    lines, size = trial.transcript.lines, abs(slip.ticks)
    blamed = {(each.line, each.column) for each in story.slips if not each.is_carried}

    def would_show(clue: Clue) -> bool:
        is_sound = trial.search.course.carries(clue.column) and (clue.line, clue.column) not in blamed
        is_fine = any(high - low <= 2 * size for low, high in clue.options) and (not clue.period or size % clue.period)
        return is_sound and bool(not size or is_fine)

    def offsets(is_own: bool) -> list[int]:
        """Of the lines that would show a change of that size, in this column or in another."""
        each = zip(lines, trial.search.clues, strict=True)
        return [
            line.offset
            for line, clues in each
            if any((clue.column == slip.column) == is_own and would_show(clue) for clue in clues)
        ]

    here = next(line.offset for line in lines if line.number == slip.line)
    own = offsets(True)
    before, after = [at for at in own if at < here], [at for at in own if at > here]
    if slip.kind != CARRIED and before and after:
        return range(0)
    if before or slip.kind == CARRIED:
        steps = range(before[-1] if before else 0, here)
    else:
        steps = range(here, after[0] if after else here)
    others = offsets(False)
    if not slip.with_dates and others and others[0] <= steps.start and others[-1] >= steps.stop:
        return range(0)  # the other column would have moved too
    return steps
