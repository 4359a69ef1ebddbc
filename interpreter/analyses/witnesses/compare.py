"""A witness against a scheme: where the scheme puts it, or else where the judge finds it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from attrs import evolve

from dsl.diagnostics import InputError, listed
from interpreter.analyses.witnesses.comparison import Comparison, laid
from interpreter.analyses.witnesses.elsewhere import judge_for, open_placings
from interpreter.evaluation.runs import Request
from interpreter.evaluation.scheme import Scheme
from interpreter.inference.evidence import costs
from interpreter.inference.evidence.verdict import UNDECIDED
from interpreter.inference.judging.judge import Judge
from interpreter.inference.judging.proposals import Proposal
from interpreter.inference.judging.proposer import is_epoch_table
from interpreter.inference.judging.ranking import Judgement
from interpreter.inference.judging.reconstruction import Reconstruction
from interpreter.inference.placing.columns import ColumnMatcher
from interpreter.inference.placing.placing import Placing, first_placing
from interpreter.witnesses.files.witness import Witness

_MOSTLY_RIGHT = 1 / 8  # with fewer readings missed, no other row is sought


def compare(scheme: Scheme, witness: Witness, request: Request, columns: list[str] | None = None) -> Comparison:
    """The judge is asked only if the first place leaves something to explain."""
    placing = first_placing(scheme, witness, request, columns)
    try:
        first: Comparison | InputError = laid(placing, request)
    except InputError as error:
        first = error
    if isinstance(first, Comparison) and not first.misses:
        return first
    return _best(placing, first, request)


def compare_like(
    earlier: Sequence[Comparison], scheme: Scheme, witness: Witness, request: Request, columns: list[str] | None
) -> Comparison:
    """The variants of a sweep all lie where the first one does, which is fair to them and quick."""
    file = scheme.document.files[:1]
    like = next((each for each in earlier if each.placing.scheme.document.files[:1] == file), None)
    if like is None or like.placing.scheme.document.table != scheme.document.table:
        return compare(scheme, witness, request, columns)
    placing = first_placing(scheme, witness, evolve(request, table=like.run.table.name), columns)
    if not like.placing.is_plain:
        others = ColumnMatcher(witness, columns).placings_on(placing.run, evolve(request, table=placing.table.name))
        ways = (way for each in (placing, *others) for way in (each, each.rounded()))
        same = (way for way in ways if (way.names, way.conventions) == (like.placing.names, like.placing.conventions))
        placing = next(same, placing)
    if not like.is_moved:
        return laid(placing, request)
    calendar = next((each.kind.calendar for each in like.verdicts if each.kind.is_date), None)
    return evolve(laid(placing, request, like.run.first, calendar), is_moved=True)


def compare_all(
    schemes: Sequence[Scheme], witness: Witness, request: Request, columns: list[str] | None
) -> list[Comparison]:
    found: list[Comparison] = []
    for scheme in schemes:
        found.append(compare_like(found, scheme, witness, request, columns))
    return found


def _best(placing: Placing, first: Comparison | InputError, request: Request) -> Comparison:
    judge = judge_for(placing)
    placings = open_placings(judge, placing, request)
    is_held = request.starts or request.back or placing.witness.row != 1
    if is_held:
        first = _with_best_names(placings, first, request)
    best = None
    if isinstance(first, Comparison):
        best = _with_best_conventions(judge, placings, first, request) if first.misses else first
    if not is_held and (best is None or best.share_missed > _MOSTLY_RIGHT):
        best = _at_another_row(judge, placings, best, request) or best
    if best is None:
        assert isinstance(first, InputError)
        raise first
    if not is_held and best.misses and not best.is_moved and not placing.run.is_daily:
        best = evolve(best, seek_any_start=partial(_from_any_start, judge, placings, best))
    return best


def _with_best_names(
    placings: list[Placing], first: Comparison | InputError, request: Request
) -> Comparison | InputError:
    """At a row that is held, a column under another heading is read too, if nearly all agrees and no more is missed."""
    found = [first] if isinstance(first, Comparison) else []
    for placing in placings:
        if not placing.is_plain and not placing.conventions:
            with suppress(InputError):
                other = laid(placing, request)
                misses_more = isinstance(first, Comparison) and len(other.misses) > len(first.misses)
                if other.share_missed <= _MOSTLY_RIGHT and not misses_more:
                    taken = listed(f"'{own}' as {name}" for own, name in placing.names.items() if own != name)
                    found.append(evolve(other, notes=[*other.notes, f"It is read with {taken}, since that agrees."]))
    return max(found, key=lambda each: each.agreeing) if found else first


def _at_its_row(judge: Judge, placings: list[Placing], compared: Comparison) -> Judgement:
    def propose(placing: Placing, _least: float) -> Iterator[Proposal]:
        return judge.proposer.from_first_row(placing, compared.run.first, compared.transcript.lines)

    return judge.judgement(placings, propose)


def _with_best_conventions(judge: Judge, placings: list[Placing], first: Comparison, request: Request) -> Comparison:
    own = first.placing.as_read()
    plain = _at_its_row(judge, [own], first)
    others = [each for each in placings if each.table.name == own.table.name and each.conventions]
    found = (
        _at_its_row(judge, [first.placing, *others], first)
        if others or not first.placing.witness.says_readings
        else plain
    )
    if found.answer and found.answer.placing.conventions and found.bits > max(plain.bits, 0.0) + costs.FAR_MORE:
        return evolve(laid(found.answer.placing, request, first.run.first), judgement=found)
    return evolve(first, judgement=plain)


def _at_another_row(
    judge: Judge, placings: list[Placing], first: Comparison | None, request: Request
) -> Comparison | None:
    found = judge.judgement(placings, judge.proposer.from_own_rows)
    solved, own = found.answer, first.judgement.bits if first and first.judgement else 0.0
    if (
        solved is None
        or solved.row is None
        or not solved.is_of_first_line
        or found.bits < max(own, 0.0) + costs.FAR_MORE
    ):
        return None
    if is_epoch_table(solved.placing.table):
        free = judge.judgement(placings, lambda placing, _: judge.proposer.from_any_start(placing))
        if free.bits > found.bits + costs.FAR_MORE:  # that row is only the nearest to the scribe's start
            return None
    moved = laid(solved.placing, request, solved.row, solved.hypothesis.main.proposal.calendar)
    return evolve(moved, is_moved=True, judgement=found)


def _from_any_start(judge: Judge, placings: list[Placing], compared: Comparison) -> Judgement | None:
    """If the witness then needs fewer slips."""
    own = compared.judgement.answer if compared.judgement else None
    found = judge.judgement(placings, lambda placing, _: judge.proposer.from_any_start(placing))
    is_claimed = found.answer is not None and found.certainty.verdict != UNDECIDED
    slips = len(own.slips) + len(own.offsets) if own else len(compared.misses)
    return found if is_claimed and found.answer and len(found.answer.slips) < slips else None


def account_of(compared: Comparison) -> Reconstruction | None:
    """The slips that would reproduce the witness, even if there are none."""
    if judgement := compared.account:
        return judgement.solved
    return _at_its_row(judge_for(compared.placing), [compared.placing.as_read()], compared).solved
