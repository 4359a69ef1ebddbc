"""What can be said of each scheme by itself: whether some start reproduces the witness, and if not, why not.

A scheme is said to fail only on a proof: by the exact solver, or by the search for stories when it is run with no slip
and drops nothing.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from attrs import evolve, frozen

from dsl import limits
from dsl.diagnostics import InputError, listed
from dsl.numerals import Q
from interpreter.analyses.identification.setting_up import TrialSetter
from interpreter.analyses.identification.suiting import Suit
from interpreter.analyses.identification.telling import Telling, told_briefly
from interpreter.analyses.identification.trials import Trial
from interpreter.analyses.identification.weighing import Weighing
from interpreter.analyses.library import is_bundled, is_modern_theory
from interpreter.analyses.verdicts import NONE
from interpreter.analyses.witnesses.planets import Recognition
from interpreter.analyses.witnesses.posing import posed
from interpreter.evaluation.scheme import Scheme
from interpreter.quantities.kinds import CIRCLE, LONGITUDE
from interpreter.solving.conflicts import conflict
from interpreter.solving.solutions import Fit, solve
from interpreter.solving.stories.search import Story
from interpreter.solving.unknowns import OutOfReach, TooManyCases
from interpreter.witnesses.intervals import round_circle

_STEPS_EACH = limits.SOLVER_STEPS // 40
_STEPS_TO_EXPLAIN = 1500
_REGIONS_ENOUGH = 500
_FEW_LINES = 4
_NOT_RANKED = -1e6


@frozen
class Candidate:
    scheme: Scheme
    trial: Trial | None = None  # with its cheapest story, if that was followed to the end
    story: Story | None = None
    told: Telling | None = None  # for the leaders only
    fit: Fit | None = None  # of its first table, from a free start
    misses: tuple[int, ...] = ()
    fits: bool = False  # with no more misses than are allowed
    untried: str = ""  # why it is not decided
    at_limit: bool = False
    is_given_up: bool = False  # whether a table of it might suit, but has too many days to search
    is_searched: bool = False  # for stories
    refuted: Suit | None = None  # if the residues have proved that it fails, so that it was not solved

    @property
    def is_unweighed(self) -> bool:
        return self.fits and not self.is_searched

    @property
    def share(self) -> Q | None:
        """Of all starting longitudes, the part that fits with the fewest misses."""
        best = self.fit.solutions if self.fit and self.fit.complete else []
        extents = [next((e for e in solution.start.values() if e.kind == LONGITUDE), None) for solution in best]
        stretches = [stretch for extent in extents if extent for stretch in extent.stretches]
        return sum((each.width for each in round_circle(stretches, CIRCLE)), Q(0)) / CIRCLE if stretches else None


def candidates_of(
    schemes: Sequence[Scheme],
    setter: TrialSetter,
    trials: Sequence[Trial],
    weighing: Weighing,
    planets: Sequence[Recognition],
    misses: int,
) -> list[Candidate]:
    columns = len(setter.fullest().columns)
    best = {trial.suit.scheme: (trial, trial.stories[0]) for trial in _worst_first(trials)}
    best |= {
        each.trial.suit.scheme: (each.trial, each.story) for each in (*weighing.rivals[::-1], weighing.best) if each
    }
    searched = {trial.suit.scheme for trial in trials if trial.is_free or trial.stories}
    found = []
    for scheme in schemes:
        trial, story = best.get(scheme, (None, None))
        candidate = Candidate(scheme, trial, story, is_searched=scheme in searched)
        candidate = _solved(candidate, setter, weighing.told, columns, misses)
        found.append(_with_own_rows(candidate, setter, trials, weighing, columns, misses))
    bodies = [*(each.planet.name for each in planets[:1]), *(each.scheme.body for each in found if each.fits)]
    if weighing.best and weighing.certainty.verdict != NONE:
        bodies.append(weighing.best.trial.suit.scheme.body)
    found = [_with_conflict(each, setter) if each.scheme.body in bodies else each for each in found]
    is_none = weighing.certainty.verdict == NONE
    leader = None if is_none or not weighing.best else weighing.best.trial.suit.scheme

    def rank(each: Candidate) -> tuple[object, ...]:
        bits = each.story.bits if each.story else _NOT_RANKED
        return (
            each.scheme is not leader,
            not (is_none and each.is_unweighed),
            not (is_none and each.fits),
            -bits,
            not each.fits,
            bool(each.untried),
            each.scheme.body not in bodies,
        )

    return sorted(found, key=rank)


def _worst_first(trials: Sequence[Trial]) -> list[Trial]:
    return sorted((trial for trial in trials if trial.stories), key=lambda trial: trial.stories[0].bits)


def _solved(candidate: Candidate, setter: TrialSetter, told: Telling | None, columns: int, misses: int) -> Candidate:
    """By the first of its tables that has all the witness's columns by name."""
    own = [
        (suit, read) for suit, read in setter.readings.items() if suit.scheme is candidate.scheme and suit.is_by_name
    ]
    untried = "it has no table with the witness's columns and calendar"
    for suit, (transcript, calendar) in own:
        try:
            if len(transcript.columns) < columns:
                raise OutOfReach(f"it has no column for {listed(transcript.unmatched or ['all of them'])}")
            if told and told.fit and told.trial.suit is suit and told.transcript.columns == transcript.columns:
                return evolve(candidate, fit=told.fit, fits=True)
            problem = posed(suit.run, transcript, calendar, set(), is_placed=False)
            is_held = (problem.counters and not problem.cycle) or problem.node.slips
            if setter.is_refuted(suit, misses):
                return evolve(
                    candidate, fit=Fit(problem, transcript, misses, [], transcript.lines[-1].number), refuted=suit
                )
            for allowed in range(min(misses, len(transcript.lines)) + 1):
                fit = solve(problem, transcript, allowed, _STEPS_EACH * (1 + allowed), _REGIONS_ENOUGH, restoring=False)
                if fit.solutions:
                    return evolve(candidate, fit=fit, fits=True, misses=fit.solutions[0].misses)
            if not is_held:
                return evolve(candidate, fit=fit)
        except TooManyCases:
            return evolve(
                candidate, untried="the readings leave so much open that the limit was reached", at_limit=True
            )
        except (OutOfReach, InputError) as why:
            untried = str(why)
    return evolve(candidate, untried=untried)


def _with_own_rows(
    candidate: Candidate, setter: TrialSetter, trials: Sequence[Trial], weighing: Weighing, columns: int, misses: int
) -> Candidate:
    """A story that is solved exactly shows that the scheme fits, whatever the solver could say."""
    trial, story, best = candidate.trial, candidate.story, weighing.best
    told = weighing.told if best and story is best.story else None
    is_open = not candidate.fits and not candidate.at_limit
    is_close_rival = any(story is rival.story for rival in weighing.close_rivals)
    if trial and story and not told and is_open and (is_close_rival or (best and trial in best.alike)):
        told = (
            None if weighing.certainty.verdict == NONE and story.slips and trial.is_free else told_briefly(trial, story)
        )
    candidate = evolve(candidate, told=told)
    if told and not candidate.fits and not told.offsets and len(told.transcript.columns) >= columns:
        lines = tuple(dict.fromkeys(slip.line for slip in told.slips))
        if len(lines) <= misses and not any(slip.is_carried for slip in told.slips):
            return evolve(candidate, fits=True, misses=lines, untried="", at_limit=False)
    return _with_reason(candidate, setter, trials) if candidate.untried and not candidate.at_limit else candidate


def _with_reason(candidate: Candidate, setter: TrialSetter, trials: Sequence[Trial]) -> Candidate:
    """For one that the solver could not try: why its own rows were not searched either, or no reason if they were."""
    scheme = candidate.scheme
    if scheme in setter.unfinished:
        is_given_up = is_bundled(scheme) and not is_modern_theory(scheme)
        return evolve(
            candidate, untried=setter.unfinished[scheme], at_limit=not is_bundled(scheme), is_given_up=is_given_up
        )
    if scheme in setter.outrun:
        return evolve(candidate, untried="it lacks a column, and the others could not bring it near the best")
    was_searched = scheme in setter.unsuited or any(each.suit.scheme is scheme and not each.is_free for each in trials)
    return evolve(candidate, untried="") if was_searched else candidate


def _with_conflict(candidate: Candidate, setter: TrialSetter) -> Candidate:
    """With a few lines that cannot all be right. The residues mostly show where to look, and sooner."""
    fit, lines = candidate.fit, list[int]()
    if fit is None or fit.solutions:
        return candidate
    with suppress(OutOfReach):
        if candidate.refuted and not fit.allowed_misses and (last := setter.refuting_line(candidate.refuted)):
            lines = conflict(fit.problem, fit.transcript.lines, last, _STEPS_TO_EXPLAIN)
        if not 0 < len(lines) <= _FEW_LINES:
            solved = (
                solve(fit.problem, fit.transcript, fit.allowed_misses, _STEPS_TO_EXPLAIN) if candidate.refuted else fit
            )
            other = conflict(fit.problem, fit.transcript.lines, solved.furthest, _STEPS_TO_EXPLAIN)
            lines = min(lines or other, other, key=len)
    return evolve(candidate, fit=evolve(fit, conflict=lines))
