"""What a witness is, and how sure that is."""

from collections.abc import Iterator

from attrs import evolve

from dsl.diagnostics import counted, listed
from interpreter.analyses.identification.identify import Identification
from interpreter.analyses.identification.phenomenon import Phenomenon
from interpreter.evaluation.bundled import is_bundled
from interpreter.inference.engines.exact.solutions import start_texts
from interpreter.inference.evidence.doubts import Reason
from interpreter.inference.evidence.verdict import ESTABLISHED, NONE, PROBABLE, UNDECIDED
from interpreter.inference.judging.deciding import decider
from interpreter.inference.judging.judge import is_beyond_doubt
from interpreter.inference.judging.ranking import Contender
from interpreter.inference.judging.reconstruction import Reconstruction
from interpreter.inference.judging.restoration import Restorer, basis_of
from interpreter.inference.judging.restored_table import unrestored
from interpreter.inference.placing.conventions import original_of
from interpreter.output.report import Block, Grid, Json, Mark, Report
from interpreter.output.views.assumptions import assumption_notes
from interpreter.output.views.candidates import candidate_data, date_data, reason
from interpreter.output.views.changes import change_grid, change_text
from interpreter.output.views.doubts import certainty_data, doubt_texts, odds_sentence
from interpreter.output.views.edition import apparatus_data, edition_blocks, edition_marks, lines_data
from interpreter.output.views.heading import scheme_facts, with_asides, witness_facts
from interpreter.output.views.placing import convention_facts, row_text
from interpreter.output.views.ranges import extent_text, span_text
from interpreter.output.views.slips import carried_apparatus, carried_marks, slip_blocks, slips_summary
from interpreter.quantities.calendars import calendar_named
from interpreter.quantities.kinds import LONGITUDE, date_in
from interpreter.quantities.style import Style
from interpreter.sky.visibilities import years_of_papyri
from interpreter.witnesses.lines import Transcript

_RIVALS_SHOWN = 4
_NEAR_BITS = 20
_BLANKS_TOLD = 3
_CAPTIONS = {
    ESTABLISHED: "Restored. What is in brackets is computed, and x is left open.",
    PROBABLE: "Restored, if the scheme is right. What is in brackets is computed, and x is left open.",
    UNDECIDED: "A tentative restoration, from weak evidence. Do not print what is in brackets.",
}


def identification_report(result: Identification, style: Style, edition_only: bool = False) -> Report:
    verdict, judgement, solved = result.verdict, result.judgement, result.judgement.answer
    basis = basis_of(judgement) if solved else None
    edition = Restorer(basis, style).table() if basis else unrestored(result.transcript)
    assumptions = list(assumption_notes(basis.best, style)) if basis else []
    facts, remarks = witness_facts(result.used.witness), [*assumptions, *_remarks(result, style)]
    blocks: list[Block] = []
    marks: list[Mark] = []
    if solved:
        facts += _answer_facts(solved, style)
        facts += [("phenomenon", _phenomenon_text(result.phenomenon))] if result.phenomenon else []
        marks += [*edition_marks(edition, verdict != ESTABLISHED), *carried_marks(solved, style)]
        blocks += [change_grid(solved.variant, style)] if solved.variant else []
        table, *apparatus = edition_blocks(edition, _CAPTIONS[verdict])
        blocks += (
            [table, *apparatus, *carried_apparatus(solved, style)]
            if edition_only
            else [*slip_blocks(solved, style), table]
        )
    if edition_only:
        blocks += assumptions
        blocks += doubt_texts(judgement.certainty, result.used) if solved else ["Nothing can be restored."]
    else:
        blocks += [*remarks, *_other_schemes(result, style)]

    def data() -> Json:
        return {
            "verdict": verdict,
            "candidates": [candidate_data(candidate, style) for candidate in result.candidates],
            "planet": result.body,
            "phenomenon": result.phenomenon and result.phenomenon.name,
            "weak": result.is_weak,
            **certainty_data(judgement.certainty),
            "edition": lines_data(edition),
            "apparatus": apparatus_data(edition),
            "notes": remarks,
        }

    status = int(not any(candidate.fits for candidate in result.candidates))
    subject = f"Schemes for {result.transcript.witness.title}"
    report = Report(_headline(result, style), facts, blocks, data, status, subject=subject, marks=lambda: marks)
    return with_asides(evolve(report, found=_to_take_up(solved) if solved else None), result.used.asides)


def _to_take_up(solved: Reconstruction) -> Json:
    scheme, settings = solved.placing.scheme, solved.variant.settings if solved.variant else {}
    found: Json = {"scheme": scheme.name if is_bundled(scheme) else scheme.document.files[0].as_posix()}
    if settings:
        found["constants"] = [f"{name}={text}" for name, text in settings.items()]
    if solved.example and solved.is_of_first_line and solved.placing.table.name == next(iter(scheme.tables)):
        found["start"] = list(start_texts(solved.example))
    return found


def _other_schemes(result: Identification, style: Style) -> Iterator[Grid]:
    leader, solved = result.candidates[0] if result.verdict != NONE else None, result.judgement.answer
    has_epochs = solved is None or solved.row is None  # a conflict is that of a table of epochs
    others = [c for c in result.candidates if c is not leader and (c.fits or (has_epochs and c.fit and c.fit.conflict))]
    if rows := [[c.scheme.name, "fits" if c.fits else "fails", reason(c, style)] for c in others[:_RIVALS_SHOWN]]:
        caption = "Other schemes, with no slip allowed" if leader else ""
        yield Grid(["scheme", "verdict", "why"], ["text"] * 3, rows, caption)


def _headline(result: Identification, style: Style) -> str:
    unused = result.used.lost_evidence
    return _claim(result, style) + (f" (not used: {unused})" if unused else "")


def _claim(result: Identification, style: Style) -> str:
    name, judgement = result.transcript.witness.title, result.judgement
    if result.verdict == NONE:
        return f"Not identified: no scheme that was tried explains {name}"
    if judgement.best is None or judgement.certainty.verdict == NONE:
        return f"Undecided: {name} fits {result.candidates[0].scheme.title}, but that could not be weighed"
    what, solved = _named(judgement.best, judgement.solved, style, result.verdict == UNDECIDED), judgement.solved
    if result.verdict == UNDECIDED:
        rivals = judgement.close_rivals
        first_step = (each.lines[0] for each in judgement.certainty.doubts if each.reason == Reason.FIRST_STEP)
        if not rivals and (line := next(first_step, None)) is not None:
            label = result.used.label(line)
            return f"Undecided: {name} may be {what}, but a slip may be in line {label}, or be carried on from the next"
        if not rivals:
            return f"Undecided: {name} may be {what}, but the evidence is too little"
        other = _named(rivals[0], result.runner_up, style).removeprefix(f"{judgement.best.hypothesis.scheme.title}, ")
        return f"Undecided: {name} may be {what}; or {other}"
    slips = f", with {slips_summary(solved)}" if solved and solved.slips else ""
    return f"{'Established' if result.verdict == ESTABLISHED else 'Probable'}: {name} is {what}{slips}"


def _named(contender: Contender, solved: Reconstruction | None, style: Style, is_rival: bool = True) -> str:
    """With the date of its first line, or of the first that has one."""
    title, main = contender.hypothesis.scheme.title, contender.hypothesis.main.proposal
    if variant := solved.variant if solved else contender.hypothesis.variant:
        title += f" with {change_text(variant, style)}"
    elif contender.hypothesis.slips and is_rival:
        title += f" with {counted(len(contender.hypothesis.slips), 'slip')}"
    if solved and solved.date:
        date, line = style.julian().text(*solved.date), solved.first_line
    elif contender.day is not None:
        date, line = (
            style.julian().text(date_in(calendar_named("julian")), contender.day),
            main.transcript.lines[0].number,
        )
    else:
        return title
    return f"{title}, from {date}" + (
        f" at line {main.whole.label(line)}" if line != main.whole.lines[0].number else ""
    )


def _phenomenon_text(found: Phenomenon) -> str:
    years = years_of_papyri()
    how = {
        "scheme": "for which this scheme is made",
        "elongation": "by how far the longitudes stand from the sun",
        "sky": "by where the planet stood on these dates",
        "reign": "by the sun, in the reign that the witness names",
        "papyri": f"by the sun, if the table is of {_year(years.start)} to {_year(years.stop)}",
    }
    return f"{found.name.replace('_', ' ')}, {how[found.how]}"


def _answer_facts(solved: Reconstruction, style: Style) -> Iterator[tuple[str, str]]:
    scheme, first = solved.placing.scheme, solved.transcript.label(solved.first_line)
    placings = list(dict.fromkeys(part.proposal.placing for part in solved.hypothesis.parts))
    tables = f", table{'s' * (len(placings) > 1)} {listed(each.table.name for each in placings)}"
    others = ((own, original_of(name)) for each in placings for own, name in each.names.items())
    names = "".join(f", with '{own}' as its {name}" for own, name in others if own != name)
    yield "scheme", scheme.name + tables * (len(scheme.tables) > 1) + names
    yield from scheme_facts(scheme, with_notes=False)
    yield from convention_facts(list(dict.fromkeys(each for placing in placings for each in placing.conventions)))
    if solved.row is not None and not solved.date:
        yield "start", f"line {first} is {row_text(solved.placing.run, solved.row, style)}"
    if solved.start:
        shown = (f"{name} {extent_text(style, extent)}" for name, extent in solved.start.items())
        yield "start", f"at line {first}, " + "; ".join(shown)
    if (date := date_data(solved, style)) and solved.date:
        about = "about " * any(extent.kind.is_date and extent.whole.width > 0 for extent in solved.start.values())
        julian = style.julian().text(*solved.date)
        yield "date", f"{about}{date['text']}, {solved.date[0].calendar.title}, which is {julian}"


def _remarks(result: Identification, style: Style) -> Iterator[str]:
    judgement = result.judgement
    if result.verdict == NONE:
        yield from _why_none(result)
    elif judgement.certainty.verdict != NONE:
        yield odds_sentence(judgement.certainty)
        yield from doubt_texts(judgement.certainty, result.used)
        yield from _rivals(result, style)
        if judgement.best and is_beyond_doubt(judgement.best.hypothesis):
            yield "Since this was far ahead, not every other scheme was tried with changes, or at every date."
        yield from _limits(result, judgement.solved) if judgement.solved else ()
    yield from _planet(result, style)
    for candidate in result.candidates:
        if candidate.at_limit or (candidate.untried and not is_bundled(candidate.scheme)):
            yield f"{candidate.scheme.name} is not decided: {candidate.untried}."
    if given_up := sorted(each.scheme.name for each in result.candidates if each.is_given_up):
        yield (
            f"Not tried to the end, since too many rows would have to be computed: {listed(given_up)}. "
            "'date --scheme' tries every day of a daily table, in the years that you give."
        )


def _why_none(result: Identification) -> Iterator[str]:
    figures = f"The witness preserves {counted(result.transcript.figures, 'figure')} (signs, months and numbers)"
    if fitting := [candidate.scheme.name for candidate in result.candidates if candidate.fits]:
        yield f"{figures}. That is weak evidence: {listed(fitting[:_RIVALS_SHOWN])} could fit it by chance."
        return
    best = result.judgement.best
    if best and best.hypothesis.is_riddled and best.bits > _NEAR_BITS:
        name, slips = best.hypothesis.scheme.name, counted(len(best.hypothesis.slips), "slip")
        yield f"It is much like {name}, but that would take {slips}. A scheme with other numbers is likelier."
    yield f"{figures}. Even with slips allowed, none of the schemes explains them better than one that we do not have."
    if result.cut_short:
        yield (
            f"The search for variants of {listed(result.cut_short)} reached its limit of work, so some were not tried. "
            "'interpret fit --vary' goes further with one."
        )
    yield "'interpret discover' seeks a new scheme in its numbers. To try one of your own, add it with --scheme."


def _rivals(result: Identification, style: Style) -> Iterator[str]:
    judgement = result.judgement
    assert judgement.best
    if alike := [each.scheme.name for each in judgement.best.alike]:
        yield f"Counted as the same answer, since this witness cannot tell them from it: {listed(alike)}."
    if others := judgement.other_changes:
        yield f"The change may instead be {'; or '.join(change_text(each, style) for each in others)}."
    if not (rivals := judgement.close_rivals):
        return
    names = [_named(rivals[0], result.runner_up, style), *(_named(rival, None, style) for rival in rivals[1:])]
    yield f"Not ruled out: {'; '.join(dict.fromkeys(names))}."
    if not (judgement.solved and result.runner_up):
        return
    if found := decider(judgement.solved, result.runner_up):
        one, other = (span_text(evolve(style, places=None), found.kind, each) for each in (found.first, found.second))
        line = result.transcript.label(found.line)
        yield f"The {found.column} in line {line} would decide, if legible: the first has {one}, the second {other}."
    else:
        yield "No lost reading within these lines and columns would decide. A year, or further lines, might."


def _limits(result: Identification, solved: Reconstruction) -> Iterator[str]:
    if None in solved.hypothesis.main.story.past.gaps:
        name = solved.placing.scheme.name
        yield f"Each piece has a start of its own here. 'interpret fit {name}' finds the rows between them."
    moves_zones = solved.variant and solved.variant.change.parameters[0].kind == LONGITUDE
    if moves_zones and LONGITUDE not in solved.kinds.values():
        yield "With no longitude preserved, only the lengths of the zones are found. They may all lie further on."
    if _has_blank_names(result.transcript):
        yield "Empty cells are taken for lost. If they repeat the one above, put '# blank: ditto' above the table."
    if not solved.is_whole:
        yield "So many starts fit that they were not all found, and so nothing is restored from them."
    has_ruler = any(entry.reading.has_ruler for line in solved.transcript.lines for entry in line.evidence)
    if not (solved.date or has_ruler) and any(kind.is_date for kind in solved.kinds.values()):
        yield "No year is fixed. 'interpret date --phenomenon' may find one."
    if solved.date and solved.row is not None:
        yield f"Dates were sought from {_year(result.days[0])} to {_year(result.days[-1])}."


def _has_blank_names(transcript: Transcript) -> bool:
    """Whether signs or months are empty beside numbers that are preserved."""
    entries = (entry for line in transcript.lines for entry in line.evidence)
    blanks = sum(not cell.text for entry in entries for part, cell in entry.cells.items() if part in ("sign", "month"))
    return not transcript.witness.ditto and blanks >= _BLANKS_TOLD


def _year(day: int) -> str:
    julian = calendar_named("julian")
    return Style().year(julian, julian.year_of(day))


def _planet(result: Identification, style: Style) -> Iterator[str]:
    """The steps alone are a rough guide, and yield to a scheme that explains them."""
    found = next((each for each in result.planets if each.planet.name == result.body), None)
    if found is None:
        return
    rough, means = (
        evolve(style, places=0, rounded=True),
        [("arc", found.mean_arc, "degrees"), ("time", found.mean_time, "days")],
    )
    said = [f"synodic {name} is about {rough.number(mean)} {unit}" for name, mean, unit in means if mean is not None]
    rivals = [other.planet.name for other in result.planets if other is not found and other.agreeing >= found.agreeing]
    yield (
        f"The mean {' and the '.join(said)}, which points to {found.planet.name}: it suits {found.agreeing} of "
        f"{counted(found.steps, 'step')} (Jones III, Table 1)."
        + (f" {listed(rivals)} cannot be ruled out by that alone." if rivals else "")
    )
