"""Try a witness against every table of every scheme, and say which it is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from attrs import frozen

from dsl.diagnostics import listed
from interpreter.analyses.identification.candidates import Candidate, candidates_of
from interpreter.analyses.identification.own_rows import OwnRows
from interpreter.analyses.identification.setting_up import TrialSetter
from interpreter.analyses.identification.telling import Telling, told_briefly
from interpreter.analyses.identification.trials import Trial
from interpreter.analyses.identification.weighing import Weighing, race, weigh
from interpreter.analyses.library import is_bundled
from interpreter.analyses.progress import Progress
from interpreter.analyses.verdicts import FEW_FIGURES, NONE, UNDECIDED
from interpreter.analyses.witnesses.planets import Recognition, recognise
from interpreter.evaluation.scheme import Scheme
from interpreter.witnesses.files.witness import Witness
from interpreter.witnesses.lines import Transcript


@frozen
class Identification:
    transcript: Transcript
    weighing: Weighing
    candidates: list[Candidate]  # one for each scheme, the best first
    planets: list[Recognition]
    days: range
    runner_up: Telling | None  # if it is close

    @property
    def verdict(self) -> str:
        """A scheme that fits, but whose shape the search for stories cannot follow, leaves the answer open."""
        verdict = self.weighing.certainty.verdict
        return UNDECIDED if verdict == NONE and self.candidates[0].is_unweighed else verdict

    @property
    def body(self) -> str | None:
        """That of the scheme, if there is any reason to name one; or else the one that the steps suggest."""
        leader = self.candidates[0]
        if self.verdict != NONE or leader.fits:
            return leader.scheme.body
        return self.planets[0].planet.name if self.planets else None

    @property
    def used(self) -> Transcript:
        """The witness as the answer read it, with what that set aside."""
        best = self.weighing.best
        return best.trial.transcript if best and self.weighing.certainty.verdict != NONE else self.transcript

    @property
    def is_weak(self) -> bool:
        bodies = {candidate.scheme.body for candidate in self.candidates if candidate.fits}
        return self.transcript.figures < FEW_FIGURES or len(bodies) > 1


def identify(
    schemes: Sequence[Scheme], witness: Witness, days: range, misses: int = 0, progress: Progress = iter
) -> Identification:
    """`days` are the Julian day numbers among which a date is sought."""
    setter = TrialSetter(witness, OwnRows(days))
    suits = (suit for scheme in progress(schemes) for suit in setter.tailor.suits(scheme))
    trials = [trial for suit in suits for trial in setter.trials(suit)]
    fullest = setter.fullest()
    leads = race(trials)
    later = setter.postponed_trials(trials)
    race(later, leads)
    trials += later
    weighing = weigh(trials, list(_untried(setter, trials)))
    planets = recognise(fullest)
    candidates = candidates_of(schemes, setter, trials, weighing, planets, misses)
    # Without years, Mars's steps can pass for Jupiter's. A scheme that fits then tells which is meant.
    fitting = [candidate.scheme.body for candidate in candidates if candidate.fits]
    planets.sort(key=lambda found: (-found.agreeing, found.planet.name not in fitting))
    shown = weighing.best.trial.transcript if weighing.best else fullest
    return Identification(
        shown if len(shown.columns) >= len(fullest.columns) else fullest,
        weighing,
        candidates,
        planets,
        days,
        _runner_up(weighing, candidates),
    )


def _runner_up(weighing: Weighing, candidates: Sequence[Candidate]) -> Telling | None:
    if not weighing.close_rivals or weighing.certainty.verdict == NONE:
        return None
    rival = weighing.close_rivals[0]
    told = (each.told for each in candidates if each.story is rival.story and each.told)
    return next(told, None) or told_briefly(rival.trial, rival.story)


def _untried(setter: TrialSetter, trials: Sequence[Trial]) -> Iterator[str]:
    """A doubt, if a rival may have been missed. Modern theory is no ancient scheme, and so no rival."""
    names = [trial.suit.scheme.name for trial in trials if not trial.search.is_complete]
    names += [scheme.name for scheme in setter.unfinished if not is_bundled(scheme)]
    if names:
        yield f"The search reached its limit for {listed(dict.fromkeys(names))}."
