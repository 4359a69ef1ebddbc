"""What the restorations of `compare` and `fit` rest on."""

from attrs import evolve

from interpreter.analyses.witnesses.comparison import Comparison
from interpreter.evaluation.assumptions import assumed_cells
from interpreter.inference.engines.exact.in_pieces import solve_in_pieces
from interpreter.inference.engines.exact.solutions import Fit
from interpreter.inference.engines.exact.unknowns import OutOfReach
from interpreter.inference.evidence import costs
from interpreter.inference.judging.restoration import Basis, Computed, basis_of, leeways_in
from interpreter.inference.judging.restored_table import LOST_LINES_RESTORED
from interpreter.inference.judging.untested import has_lost_figures, reads_any
from interpreter.quantities.approximate import settled
from interpreter.witnesses.intervals import Interval
from interpreter.witnesses.lines import Entry, with_lost_lines, without_cells


def basis_of_comparison(result: Comparison) -> Basis:
    """The table's own values, unless the judge has found that the scribe's differ from them by more than slips."""
    judgement = result.account
    solved = judgement.answer if judgement else None
    if judgement is None or solved is None or len(solved.transcript.lines) != len(result.transcript.lines):
        return Basis(_computed(result), is_tentative=result.share_missed > 1 / 2)
    if result.any_start and not result.has_wrong_start:  # neither start is ruled out
        return Basis(_computed(result), [basis_of(judgement).best])
    if result.is_moved or result.has_wrong_start or solved.offsets or any(slip.is_carried for slip in solved.slips):
        basis = basis_of(judgement)
        # The scheme is the user's choice, and so many slips speak for another.
        is_strained = costs.has_many_slips(len(solved.slips), solved.hypothesis.lines_read)
        return evolve(basis, is_tentative=basis.is_tentative or is_strained)
    return Basis(_computed(result))


def _computed(result: Comparison) -> Computed:
    run, entries = result.run, dict[int, list[Entry]]()
    for verdict in result.verdicts:
        entries.setdefault(verdict.line, []).append(verdict.entry)
    lines = [evolve(line, entries=tuple(entries.get(line.number, ()))) for line in result.transcript.lines]
    known = {(verdict.line, verdict.entry.column): verdict.computed for verdict in result.verdicts}
    by_number = {number: (line, further) for number, line, further in with_lost_lines(lines, LOST_LINES_RESTORED)}

    def rows_of(number: int) -> list[int]:
        """Where a gap can have several sizes, only what they agree on can be restored."""
        line, further = by_number[number]
        return [row + further for row in result.joining.other_rows.get(line.number) or [run.first + line.offset]]

    def values(number: int, column: str) -> Interval:
        if (number, column) in known and not result.joining.other_rows.get(number):
            return Interval(settled(known[number, column]), settled(known[number, column]))
        found = [settled(run.table.row(row)[run.table.column(column).slot]) for row in rows_of(number)]
        return Interval(min(found), max(found))

    assumed = assumed_cells(run.table, [(number, row) for number in by_number for row in rows_of(number)])
    transcript = evolve(result.transcript, lines=lines)
    return Computed(transcript, values, True, assumed, leeways_in(run.table, transcript))


def basis_of_fit(result: Fit) -> Basis:
    """It must have solutions."""
    blamed = {line for solution in result.best for line in solution.misses}
    suspect = {line for line in blamed if not all(line in solution.misses for solution in result.best)}
    transcript, basis = result.transcript, Basis(_fitted(result), suspect=suspect)
    if not (reads_any(transcript, result.assumed) and has_lost_figures(transcript)):
        return basis
    # What would be open without the readings for which the scheme only assumes its rule gets a query.
    firm = evolve(transcript, lines=without_cells(transcript.lines, result.assumed))
    try:
        wider = solve_in_pieces(result.problem, firm, result.allowed_misses)
    except OutOfReach:
        return evolve(basis, is_tentative=True)
    return evolve(basis, untested=[_fitted(evolve(wider, transcript=transcript))])


def _fitted(result: Fit) -> Computed:
    lines = [line.anchored(result.anchor) for line in result.transcript.lines]

    def values(number: int, column: str) -> Interval | None:
        extent = result.restored.get(number, {}).get(column)
        return extent.whole if extent else None

    has_years = not any(solution.any_year for solution in result.best)
    leeways = leeways_in(result.problem.run.table, result.transcript)
    return Computed(evolve(result.transcript, lines=lines), values, has_years, result.assumed, leeways)
