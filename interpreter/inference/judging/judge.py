"""The one judge. Every command gives it placings, and says where their starts may lie; the rest is the same for all."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import pairwise
from math import inf

from dsl import limits
from dsl.diagnostics import InputError
from interpreter.evaluation.bundled import is_bundled, is_modern_theory
from interpreter.evaluation.progress import Progress
from interpreter.inference.engines.rows.first_rows import RowFinder, model_of
from interpreter.inference.engines.slips.search import BEHIND_THE_LEAD, Search
from interpreter.inference.evidence import costs
from interpreter.inference.evidence.doubts import Doubt, Reason
from interpreter.inference.evidence.verdict import CLOSE, LEAST_OVER_CHANCE
from interpreter.inference.judging.hypothesis import Hypothesis, companions, hypotheses_of, joinable
from interpreter.inference.judging.pieces import with_all_pieces
from interpreter.inference.judging.proposals import Proposal
from interpreter.inference.judging.proposer import Proposer
from interpreter.inference.judging.ranking import Judgement, judged
from interpreter.inference.judging.reconstruction import Reconstruction
from interpreter.inference.judging.variants import VariantFinder
from interpreter.inference.placing.changes import APART, PAIRED, TOGETHER
from interpreter.inference.placing.columns import ColumnMatcher
from interpreter.inference.placing.conventions import original_of
from interpreter.inference.placing.placing import Placing
from interpreter.quantities.approximate import Approx
from interpreter.witnesses.files.witness import Witness
from interpreter.witnesses.lines import same_columns

# Another body's model is at best a scheme with roughly these steps. This is twice the lead over such that establishes.
_BEYOND_DOUBT = 28.0
_MARGIN = 14.0  # by which a later round is cut shorter, once a leader is beyond doubt
_LAST_PLACES = 2  # units of the last place, within which rounding might be behind a slip

Propose = Callable[[Placing, float], Iterable[Proposal]]  # with the bits that a proposal must be able to reach


class Judge:
    """For one witness. `days` are the Julian day numbers among which a date is sought."""

    def __init__(
        self,
        witness: Witness,
        days: range,
        wanted: Collection[str] | None = None,
        most_rows: int = limits.ROWS_SCREENED,
        most_lines: int | None = None,
        progress: Progress = iter,
    ) -> None:
        self.matcher = ColumnMatcher(witness, wanted)
        self.proposer = Proposer(RowFinder(days, most_rows), most_lines)
        self.proposals: list[Proposal] = []  # of the last judgement
        self.variants: VariantFinder | None = None  # likewise
        self._progress = progress

    def judgement(self, placings: Iterable[Placing], propose: Propose) -> Judgement:
        """In rounds, each of which need only follow what can still come near the best.

        First come the tables that have the columns by name and are quick; then the others; then rounding; and last,
        unless some scheme fits as it stands, variants.
        """
        later, self.proposals = list[Placing](), []
        for placing in placings:
            if self._can_wait(placing):
                later.append(placing)
            else:
                self.proposals += self._proposed(propose, placing, -inf)
        leads = race(self.proposals)
        leads = self._run_more(propose, later, leads)
        self._run_more(propose, [placing.rounded() for placing in self._worth_rounding(self._leader())], leads)
        self._run_variants(leads)
        return judged(with_all_pieces(hypotheses_of(self.proposals), self.proposer), self._doubts)

    def _run_variants(self, leads: list[float]) -> None:
        """One change before several, and the whole witness before its parts."""
        self.variants = finder = VariantFinder(self.proposer, self.proposals, self._progress)

        def run(more: Iterable[Proposal]) -> Hypothesis | None:
            self.proposals += more
            race(self.proposals, leads)
            return self._leader()

        if not finder.parents or any(map(self._fits_as_it_stands, hypotheses_of(self.proposals))):
            return
        leader = self._leader()
        if leader and is_beyond_doubt(leader):
            finder.parents = [each for each in finder.parents if _is_akin(each.placing, leader)]
        if leader and self._is_settled(leader):
            run(finder.on_all_lines([each for each in finder.parents if each.placing.scheme is leader.scheme]))
            return
        leader = run(finder.on_all_lines(finder.parents))
        later = (
            finder.on_some_lines(TOGETHER),
            finder.with_other_lengths(PAIRED),
            finder.with_other_lengths(APART),
            finder.on_some_lines(PAIRED),
        )
        for stage, more in enumerate(later):
            has_one_plain_slip = leader is not None and len(leader.slips) == 1 and leader.slips[0].is_one_digit
            if (leader and self._is_settled(leader)) or (stage and has_one_plain_slip):
                return
            leader = run(more)
            if leader and leader.variant and leader.slips:
                leader = run(finder.with_misses(leader.variant))

    def _reads_all(self, hypothesis: Hypothesis) -> bool:
        """Of the columns that a table with a free start has."""
        most = max((len(each.columns) for each in self.variants.parents), default=0) if self.variants else 0
        return len({name for part in hypothesis.parts for name in part.proposal.transcript.shown}) >= most

    def _fits_as_it_stands(self, hypothesis: Hypothesis) -> bool:
        return hypothesis.is_flawless and hypothesis.bits > LEAST_OVER_CHANCE and self._reads_all(hypothesis)

    def _is_settled(self, leader: Hypothesis) -> bool:
        """Whether its slips, if any, are a few miscopied digits between sound ones, as no change would make."""
        lines = [clues[0].line for clues in leader.main.proposal.search.clues if clues]
        blamed = {slip.line for slip in leader.slips}
        are_apart = not any(one in blamed and other in blamed for one, other in pairwise(lines))
        are_plain = all(slip.is_one_digit and not slip.is_carried for slip in leader.slips)
        are_lone = are_apart and are_plain and not blamed & {*lines[:1], *lines[-1:]}
        is_clear = is_beyond_doubt(leader) or leader.is_flawless
        return is_clear and self._reads_all(leader) and are_lone and not costs.has_many_slips(len(blamed), len(lines))

    def _leader(self) -> Hypothesis | None:
        return next(iter(hypotheses_of(self.proposals)), None)

    def _run_more(self, propose: Propose, placings: list[Placing], leads: list[float]) -> list[float]:
        leader, margin = self._leader() if placings else None, 0.0
        if leader and is_beyond_doubt(leader):
            self.proposer.rows.sure_body, margin = leader.scheme.body or None, _MARGIN
        least = max(leader.bits if leader else 0.0, 0.0) + margin - BEHIND_THE_LEAD
        more = [proposal for placing in placings for proposal in self._proposed(propose, placing, least)]
        self.proposals += more
        later = race(self.proposals, [lead + margin for lead in leads])
        return leads if margin else [*later, *leads[len(later) :]]

    def _proposed(self, propose: Propose, placing: Placing, least: float) -> Iterator[Proposal]:
        try:
            yield from propose(placing, least)
        except InputError as error:
            self.proposer.errors.append(error)

    def _can_wait(self, placing: Placing) -> bool:
        """Whether it takes a column under another name; or works its dates out, and so has no start to free; or
        is a daily table that is approximate or leaves a column unread.

        Modern theory is not computed to find out, or the answer would seem to rest on it.
        """
        alone = self.matcher.alone
        if any(own != original_of(name) for own, name in placing.names.items()):
            return True
        if not placing.run.is_daily:
            return placing.table.key.kind.is_date and not placing.table.key.has_start
        if is_modern_theory(placing.scheme) or (alone is not None and len(placing.names) < len(alone.columns)):
            return True
        return any(type(cell) is Approx for cell in (model_of(placing.run, ()) or placing.run).table.opening())

    def _worth_rounding(self, leader: Hypothesis | None) -> list[Placing]:
        """All that are still in question, if rounding could change the answer.

        A free start takes up most of the difference. Fixed rows would be restored otherwise, so they are always tried.
        """
        proposals = [proposal for proposal in self.proposals if not proposal.placing.witness.says_readings]
        if leader and leader.is_flawless and leader.main.proposal.is_free:
            return []
        if leader and is_beyond_doubt(leader):
            proposals = [each for each in proposals if each.scheme.body in (leader.scheme.body, "")]
        if leader and is_beyond_doubt(leader) and not _might_be_rounded(leader):
            near = (each for each in hypotheses_of(self.proposals) if each.bits > leader.bits - BEHIND_THE_LEAD)
            chosen = [leader.main.proposal, *(each.main.proposal for each in near if _might_be_rounded(each))]
            proposals = [each for each in proposals if each in chosen and not each.is_free]
        hopeful = (each for each in proposals if not each.is_free or (each.stories and each.stories[0].bits > 0))
        return list(dict.fromkeys(proposal.placing for proposal in hopeful))

    def _doubts(self, solved: Reconstruction) -> Iterator[Doubt]:
        """Whether a rival may have been missed. Modern theory is no ancient scheme, and so no rival."""
        least = solved.hypothesis.bits - CLOSE
        cut_short = (each for each in self.proposals if not each.search.is_complete)
        names = [each.scheme.name for each in cut_short if each.search.most_to_reach > least]
        names += [scheme.name for scheme in self.proposer.unfinished if not is_bundled(scheme)]
        scheme = solved.hypothesis.scheme
        if self.variants and scheme in self.variants.cut_short and not self._is_settled(solved.hypothesis):
            names.append(f"some variants of {scheme.name}")
        if names:
            yield Doubt(Reason.AT_LIMIT, names=tuple(dict.fromkeys(names)))
        for placing, (transcript, _, courses) in self.proposer.any_start.items():
            used = same_columns(solved.transcript, transcript)
            unused = tuple(name for name in transcript.shown if name not in used.values())
            if placing.is_plain and courses and unused and used.keys() >= set(solved.transcript.shown):
                yield Doubt(Reason.CONTRADICTED, names=unused)
                return


def is_beyond_doubt(leader: Hypothesis) -> bool:
    """The search for rivals to such a one is cut short."""
    return leader.fine_bits >= _BEYOND_DOUBT


def _is_akin(placing: Placing, leader: Hypothesis) -> bool:
    """Whether a variant of it could compute what the leader does: the same body's epochs, if those are the leader's."""
    is_same_body = placing.scheme.body in (leader.scheme.body, "")
    return placing.scheme is leader.scheme or (is_same_body and leader.main.proposal.is_free)


def _might_be_rounded(leader: Hypothesis) -> bool:
    for part in leader.parts:
        last = {(clue.line, clue.column): clue.last_place for clues in part.proposal.search.clues for clue in clues}
        small = (abs(slip.ticks) <= _LAST_PLACES * last[slip.line, slip.column] for slip in part.story.slips)
        if part.story.past.shifted or any(small):
            return True
    return False


def race(proposals: Sequence[Proposal], earlier: Sequence[float] = ()) -> list[float]:
    """Line by line, so that a table that is far behind is followed no further. It gives the lead after each line.

    `earlier` are the leads of a race that has been run before. A search for some of the columns is credited with what
    the searches for the others have earned.
    """
    others = {proposal: own for proposal, own in joinable(proposals).items() if own}
    running = {proposal.search: proposal.search.run() for proposal in proposals if not proposal.search.has_run}
    finished = {each.search: each.stories[0].bits for each in proposals if each.search.has_run and each.stories}
    leads: list[float] = []
    while running:
        bits = {search: own for search, lines in running.items() if (own := _next_line(search, lines)) is not None}
        running = {search: running[search] for search in bits}
        known = finished | bits
        credit = dict.fromkeys(bits, 0.0)
        for proposal in (each for each in others if each.search in bits):
            earned = sum(max(known[each.search], 0.0) for each in companions(others[proposal], known))
            credit[proposal.search] = max(credit[proposal.search], earned)
        chance_and_earlier = [0.0, *earlier[len(leads) : len(leads) + 1]]
        leads.append(max([*chance_and_earlier, *(own + credit[search] for search, own in bits.items())]))
        for search in running:
            search.lead = leads[-1] - credit[search]
    return leads


def _next_line(search: Search, lines: Iterator[float]) -> float | None:
    """A table that takes too much work is given up, and the others go on."""
    try:
        return next(lines, None)
    except InputError:
        search.stories, search.is_complete = [], False
        return None
