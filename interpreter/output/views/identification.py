"""What a witness is, and how sure that is."""

from __future__ import annotations

from collections.abc import Iterator

from attrs import evolve

from dsl.diagnostics import counted, listed
from interpreter.analyses.identification.candidates import Candidate
from interpreter.analyses.identification.deciding import decider
from interpreter.analyses.identification.doubts import is_riddled, untested_lines
from interpreter.analyses.identification.identify import Identification
from interpreter.analyses.identification.telling import Telling
from interpreter.analyses.identification.weighing import Finding
from interpreter.analyses.library import is_bundled
from interpreter.analyses.verdicts import ESTABLISHED, NONE, PROBABLE, UNDECIDED
from interpreter.analyses.witnesses.edition import Edition, of_values
from interpreter.output.report import Block, Grid, Json, Mark, Report, cell
from interpreter.output.views.edition import edition_marks
from interpreter.output.views.heading import scheme_facts, with_asides, witness_facts
from interpreter.output.views.line_numbers import conflicting, line_list
from interpreter.output.views.ranges import extent_text, span_text
from interpreter.output.views.slips import carried_marks, slip_blocks, slip_data, slips_data, slips_summary
from interpreter.quantities.calendars import calendar_named
from interpreter.quantities.kinds import CIRCLE, NUMBER, date_in
from interpreter.quantities.style import Style
from interpreter.solving.simplest import simplest
from interpreter.witnesses.lines import Transcript

_RIVALS_SHOWN = 4
_NEAR_BITS = 20
_BLANKS_TOLD = 3


def identification_report(result: Identification, style: Style) -> Report:
    verdict, told = result.verdict, result.weighing.told
    facts = witness_facts(result.transcript.witness)
    blocks: list[Block] = []
    marks: list[Mark] = []
    if told and result.weighing.certainty.verdict != NONE:
        facts += _story_facts(told, style)
        blocks += slip_blocks(told, style)
        edition = of_values(told.transcript, told.values, style, told.has_years)
        blocks.append(_restored(edition, verdict, _untested(told)))
        marks += [*edition_marks(edition, verdict != ESTABLISHED), *carried_marks(told, style)]
    remarks = list(_remarks(result, style))
    blocks += remarks
    leader = result.candidates[0] if verdict != NONE else None
    has_epochs = not (leader and told) or told.trial.is_free  # a conflict is that of a table of epochs
    others = [c for c in result.candidates if c is not leader and (c.fits or (has_epochs and c.fit and c.fit.conflict))]
    if rows := [[c.scheme.name, "fits" if c.fits else "fails", _reason(c, style)] for c in others[:_RIVALS_SHOWN]]:
        blocks.append(
            Grid(
                ["scheme", "verdict", "why"],
                ["text"] * 3,
                rows,
                "Other schemes, with no slip allowed" if leader else "",
            )
        )

    def data() -> Json:
        certainty = result.weighing.certainty
        bits = {
            "chance": certainty.over_chance,
            "unknown": certainty.over_unknown,
            "runner_up": certainty.over_runner_up,
        }
        return {
            "verdict": verdict,
            "candidates": [_candidate_data(candidate, style) for candidate in result.candidates],
            "planet": result.body,
            "weak": result.is_weak,
            "lead": {rival: round(lead, 1) for rival, lead in bits.items()},
            "notes": remarks,
        }

    status = int(not any(candidate.fits for candidate in result.candidates))
    subject = f"Schemes for {result.transcript.witness.title}"
    report = Report(_headline(result, style), facts, blocks, data, status, subject=subject, marks=lambda: marks)
    return with_asides(report, result.used.asides)


def _headline(result: Identification, style: Style) -> str:
    unused = result.used.lost_evidence
    return _claim(result, style) + (f" (not used: {unused})" if unused else "")


def _claim(result: Identification, style: Style) -> str:
    name, weighing = result.transcript.witness.title, result.weighing
    if result.verdict == NONE:
        return f"Not identified: no scheme that was tried explains {name}"
    if weighing.best is None or weighing.certainty.verdict == NONE:
        return f"Undecided: {name} fits {result.candidates[0].scheme.title}, but that could not be weighed"
    what, told = _named(weighing.best, weighing.told, style), weighing.told
    if result.verdict == UNDECIDED:
        rivals = weighing.close_rivals
        if not rivals:
            return f"Undecided: {name} may be {what}, but the evidence is too little"
        other = _named(rivals[0], result.runner_up, style).removeprefix(f"{weighing.best.trial.suit.scheme.title}, ")
        return f"Undecided: {name} may be {what}; or {other}"
    slips = f", with {slips_summary(told)}" if told and told.slips else ""
    return f"{'Established' if result.verdict == ESTABLISHED else 'Probable'}: {name} is {what}{slips}"


def _named(finding: Finding, told: Telling | None, style: Style) -> str:
    title = finding.trial.suit.scheme.title
    if finding.day is not None:
        return f"{title}, from {style.julian().text(date_in(calendar_named('julian')), finding.day)}"
    return f"{title}, from {style.julian().text(*told.date)}" if told and told.date else title


def _date_cell(told: Telling, style: Style) -> Json | None:
    return cell(evolve(style, calendar=told.date[0].calendar), *told.date) if told.date else None


def _story_facts(told: Telling, style: Style) -> Iterator[tuple[str, str]]:
    suit, first = told.trial.suit, told.transcript.lines[0].label
    table = f", table {suit.table.name}" * (len(suit.scheme.tables) > 1)
    names = "".join(f", with '{own}' as its {name}" for own, name in suit.names.items() if own != name)
    yield "scheme", suit.scheme.name + table + names
    yield from scheme_facts(suit.scheme, with_notes=False)
    if told.row is not None and not told.date:
        key = suit.table.key
        yield (
            "start",
            f"line {first} is the row with {key.name} {style.text(key.kind, suit.table.value(key, told.row))}",
        )
    if told.start:
        shown = (f"{name} {extent_text(style, extent)}" for name, extent in told.start.items())
        yield "start", f"at line {first}, " + "; ".join(shown)
    if (date := _date_cell(told, style)) and told.date:
        about = "about " * any(extent.kind.is_date and extent.whole.width > 0 for extent in told.start.values())
        julian = style.julian().text(*told.date)
        yield "date", f"{about}{date['text']}, {told.date[0].calendar.title}, which is {julian}"


def _untested(told: Telling) -> str:
    lines = untested_lines(told.trial, told.story)
    return line_list(told.trial.transcript, lines) if lines else ""


def _restored(edition: Edition, verdict: str, untested: str) -> Grid:
    caption = {
        ESTABLISHED: "Restored. What is in brackets is computed, and x is left open.",
        PROBABLE: "Restored, if the scheme is right. What is in brackets is computed, and x is left open.",
    }.get(verdict, "A tentative restoration, from weak evidence. Do not print what is in brackets.")
    caption += f" It is less sure in {untested}: see below." * (bool(untested) and verdict != UNDECIDED)
    return Grid(edition.header, ["text"] * len(edition.header), edition.rows, caption)


def _remarks(result: Identification, style: Style) -> Iterator[str]:
    weighing, verdict = result.weighing, result.verdict
    if verdict == NONE:
        yield from _why_none(result)
    elif weighing.best and weighing.certainty.verdict != NONE:
        yield _weight(result)
        yield from weighing.certainty.doubts
        yield from _rivals(result, style)
        yield from _limits(result, weighing.best)
    yield from _planet(result, style)
    for candidate in result.candidates:
        if candidate.at_limit or (candidate.untried and not is_bundled(candidate.scheme)):
            yield f"{candidate.scheme.name} is not decided: {candidate.untried}."
    if given_up := sorted(each.scheme.name for each in result.candidates if each.is_given_up):
        yield (
            f"Not tried to the end, since too many rows would have to be computed: {listed(given_up)}. "
            "'date --scheme' tries every day of a daily table, in the years that you give."
        )


def _weight(result: Identification) -> str:
    certainty = result.weighing.certainty
    leads = [
        f"chance by {certainty.over_chance:.0f}",
        f"a scheme of only roughly these steps by {certainty.over_unknown:.0f}",
    ]
    leads += [f"the runner-up by {certainty.over_runner_up:.0f}"] * bool(result.weighing.rivals)
    return (
        f"The witness preserves {counted(result.transcript.figures, 'figure')}. In bits, with its start and slips paid "
        f"for, this story leads {listed(leads)}. Ten bits are odds of a thousand to one."
    )


def _why_none(result: Identification) -> Iterator[str]:
    figures = f"The witness preserves {counted(result.transcript.figures, 'figure')} (signs, months and numbers)"
    if fitting := [candidate.scheme.name for candidate in result.candidates if candidate.fits]:
        yield f"{figures}. That is weak evidence: {listed(fitting[:_RIVALS_SHOWN])} could fit it by chance."
        return
    best = result.weighing.best
    if best and is_riddled(best.trial, best.story) and result.weighing.certainty.over_chance > _NEAR_BITS:
        name, slips = best.trial.suit.scheme.name, counted(len(best.story.slips), "slip")
        yield f"It is much like {name}, but that would take {slips}. A scheme with other numbers is likelier."
    yield f"{figures}. Even with slips allowed, none of the schemes explains them better than one that we do not have."
    yield "'interpret discover' seeks a new scheme in its numbers. To try one of your own, add it with --scheme."


def _rivals(result: Identification, style: Style) -> Iterator[str]:
    weighing = result.weighing
    assert weighing.best
    best = weighing.best.trial.suit.scheme
    if alike := [name for name in dict.fromkeys(t.suit.scheme.name for t in weighing.best.alike) if name != best.name]:
        yield f"Counted as the same answer, since this witness cannot tell them from it: {listed(alike)}."
    if not (rivals := weighing.close_rivals):
        return
    names = [_named(rivals[0], result.runner_up, style), *(_named(rival, None, style) for rival in rivals[1:])]
    yield f"Not ruled out: {'; '.join(dict.fromkeys(names))}."
    if not (weighing.told and result.runner_up):
        return
    if found := decider(weighing.told, result.runner_up):
        one, other = (span_text(evolve(style, places=None), found.kind, each) for each in (found.first, found.second))
        line = result.transcript.label(found.line)
        yield f"The {found.column} in line {line} would decide, if legible: the first has {one}, the second {other}."
    else:
        yield "No lost reading within these lines and columns would decide. A year, or further lines, might."


def _limits(result: Identification, best: Finding) -> Iterator[str]:
    told, suit = result.weighing.told, best.trial.suit
    used = {suit.own_name(name) for name in best.trial.transcript.columns}
    if len(used) < len(result.transcript.columns):
        yield f"Only {listed(sorted(used))} of the witness's columns could be tried with this scheme."
    if told and None in told.story.gaps:
        yield f"Each piece has a start of its own here. 'interpret fit {suit.scheme.name}' finds the rows between them."
    if told and (untested := _untested(told)):
        yield f"What is restored in {untested} rests on a zone, boundary or limit that no preserved step tests."
    if _has_blank_names(result.transcript):
        yield "Empty cells are taken for lost. If they repeat the one above, put '# blank: ditto' above the table."
    if told and not told.is_whole:
        yield "So many starts fit that they were not all found, and so nothing is restored from them."
    has_ruler = any(entry.reading.has_ruler for line in best.trial.transcript.lines for entry in line.evidence)
    if told and not (told.date or has_ruler) and any(kind.is_date for kind in suit.kinds.values()):
        yield "No year is fixed. For a planet's stations or oppositions, 'interpret date --phenomenon' may find one."
    if told and told.date and told.row is not None:
        first, last = _year(result.days[0]), _year(result.days[-1])
        yield f"Dates were sought from {first} to {last}."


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


def _candidate_data(candidate: Candidate, style: Style) -> Json:
    told, trial, story = candidate.told, candidate.trial, candidate.story
    slips = [slip_data(s, trial.suit.own_name(s.column), style) for s in story.slips] if trial and story else []
    return {
        "scheme": candidate.scheme.name,
        "fits": candidate.fits,
        "tried": not candidate.untried,
        "body": candidate.scheme.body,
        "misses": list(candidate.misses),
        "conflict": candidate.fit.conflict if candidate.fit else [],
        "share": None if candidate.share is None else cell(style, NUMBER, candidate.share),
        "why": _reason(candidate, style),
        "table": trial.suit.table.name if trial else None,
        "bits": round(story.bits, 1) if story else None,
        "slips": slips_data(told, style) if told else slips,
        "date": _date_cell(told, style) if told else None,
        "offsets": {n: cell(style, NUMBER, simplest(each)) for n, each in told.offsets.items()} if told else {},
    }


def _reason(candidate: Candidate, style: Style) -> str:
    fit, share = candidate.fit, candidate.share
    if candidate.untried:
        return candidate.untried
    if not candidate.fits:
        if fit is None:
            return "none of its own rows was found to fit"
        return conflicting(fit.transcript, fit.conflict) if fit.conflict else "no start fits"
    said = [f"misses {line_list(fit.transcript, candidate.misses)}" if fit and candidate.misses else "misses nothing"]
    if fit is None or not fit.solutions:
        return f"misses {counted(len(candidate.misses), 'line')}" if candidate.misses else said[0]
    if not fit.complete:
        said.append("from very many starts")
    elif share == 1:
        said.append("from any longitude")
    elif share:
        degrees = evolve(style, places=None if share * CIRCLE * 60 < 1 else 1, rounded=True).number(share * CIRCLE)
        odds = f"{float(1 / share):,.{int(share * 10 > 1)}f}"
        said.append(f"its start must lie within {degrees} degrees, 1 part in {odds} of the zodiac")
    elif share is not None:
        said.append("from single longitudes only")
    return "; ".join(said)
