"""The cheapest story of a witness in a scheme that is given, for `compare` and `fit`."""

from __future__ import annotations

from contextlib import suppress

from attrs import evolve

from dsl.diagnostics import InputError, counted
from interpreter.analyses.identification.screening import sampled_steps
from interpreter.analyses.identification.suiting import Suit
from interpreter.analyses.identification.trials import Trial, from_free_start, from_known_start, from_own_rows
from interpreter.analyses.identification.weighing import Weighing, race, weigh
from interpreter.analyses.verdicts import FEW_FIGURES, NONE, UNDECIDED
from interpreter.evaluation.runs import Run
from interpreter.solving.solutions import Fit
from interpreter.solving.stories.clues import clues_of
from interpreter.solving.stories.slips import has_many_slips
from interpreter.solving.stories.stepping import steps_of
from interpreter.solving.unknowns import OutOfReach
from interpreter.witnesses.lines import Transcript

_MOST_LINES = 500  # of a longer witness, only its misses are told
_AMPLE_FIGURES = 60


def _suit(run: Run, transcript: Transcript) -> tuple[Suit, Transcript]:
    kinds = {name: kind for name in transcript.columns if (kind := run.table.column(name).kind).is_quantity}
    return Suit(run, kinds, {name: name for name in transcript.columns}), evolve(transcript, columns=list(kinds))


def _weighed(trial: Trial) -> Weighing:
    race([trial])
    return weigh([trial])


def story_from_start(run: Run, transcript: Transcript) -> Weighing:
    """The first line meets the first row of the run."""
    suit, transcript = _suit(run, transcript.without_relative_years())
    if len(transcript.lines) > _MOST_LINES or not transcript.columns:
        return Weighing()
    with suppress(OutOfReach, InputError):
        if (course := steps_of(run.table, transcript.columns)).driver:
            return _weighed(from_known_start(suit, transcript, course))
    with suppress(InputError):
        rows = range(run.first, run.first + run.length)
        steps = {name: sampled_steps(run, run.table.column(name), rows) or (0, 0) for name in transcript.columns}
        trial = from_own_rows(suit, transcript, clues_of(transcript.lines), None, steps, {run.first: 0.0})
        return _weighed(trial)
    return Weighing()


def story_from_any_start(result: Fit) -> Weighing:
    """Nothing if a start is held or a parameter is freed, since the search for stories does neither."""
    problem = result.problem
    suit, transcript = _suit(problem.run, result.transcript)
    shown = {entry.column for line in transcript.lines for entry in line.evidence}
    names = [name for name in transcript.columns if name in shown]
    is_varied = problem.variations or problem.free_zones or result.zones
    if is_varied or problem.run.anew or not names or len(transcript.lines) > _MOST_LINES:
        return Weighing()
    if result.solutions and not result.solutions[0].misses and result.transcript.figures > _AMPLE_FIGURES:
        return Weighing()
    with suppress(OutOfReach, InputError):
        course = steps_of(problem.run.table, names)
        transcript = evolve(transcript, columns=names)
        return _weighed(from_free_start(suit, transcript, clues_of(transcript.lines), problem.calendar, course))
    return Weighing()


def is_worth_telling(story: Weighing, result: Fit) -> bool:
    """Whether the witness has slips, and a story of them that is more than chance."""
    has_misses = not result.solutions or bool(result.solutions[0].misses)
    if not (has_misses and story.told and story.told.slips) or story.certainty.verdict == NONE:
        return False
    return not has_many_slips(len(story.told.slips), len(result.transcript.lines))


def weakness(result: Fit, story: Weighing) -> list[str]:
    """A warning, if a scheme that did not make the witness could well fit it too."""
    figures = result.transcript.figures
    is_weak = story.certainty.verdict in (NONE, UNDECIDED) if story.best else figures < FEW_FIGURES
    if not (result.solutions and is_weak):
        return []
    return [
        f"The evidence is weak: with {counted(figures, 'figure')} like these, another scheme could well fit "
        "too. What is restored holds only if this one is right."
    ]
