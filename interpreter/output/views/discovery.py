"""The scheme that was found in a witness."""

from __future__ import annotations

from collections.abc import Iterator

from attrs import evolve

from dsl.diagnostics import counted, listed
from dsl.numerals import Q
from dsl.quoting import quoted
from interpreter.analyses.discovery.discover import Discovery
from interpreter.inference.engines.families.following import Finding
from interpreter.inference.engines.families.linear_families import PERIOD, Polynomial, ZigzagFamily
from interpreter.inference.engines.families.parameters import FIXED, GUESS, Estimate, estimates_of, placed_zones
from interpreter.inference.engines.families.polytope import is_endless
from interpreter.inference.engines.families.zone_family import ZoneFamily
from interpreter.inference.evidence.verdict import CLOSE, NONE, UNDECIDED
from interpreter.output.report import Block, Grid, Json, Report, cell
from interpreter.output.views.doubts import certainty_data, doubt_texts, odds_sentence
from interpreter.output.views.heading import with_asides, witness_facts
from interpreter.output.views.line_numbers import line_list
from interpreter.output.views.slips import slip_blocks, slips_data, slips_summary
from interpreter.quantities.kinds import CIRCLE, LONGITUDE
from interpreter.quantities.style import CUT_SHORT, Style

_POLYNOMIALS = ("a constant", "a constant step", "constant second differences")
_RANGE_PLACES = 2  # more than the witness has


def discovery_report(result: Discovery, style: Style) -> Report:
    verdict, transcript = result.certainty.verdict, result.columns.transcript
    estimates = [each for finding in result.findings for each in estimates_of(finding)]
    places = max((len(r.places) for series in result.columns.series for r in series.readings.values()), default=0)
    rows = [
        [each.column, each.name, _value(each, style), _range(each, style, places + _RANGE_PLACES), each.status]
        for each in estimates
    ]
    blocks: list[Block] = []
    if rows:
        blocks.append(Grid(["column", "parameter", "simplest value", "range", "status"], ["text"] * 5, rows))
        blocks += slip_blocks(result.told, style) if result.told else ()
    remarks = list(_remarks(result, estimates, style))

    def data() -> Json:
        near = result.nearest
        return {
            "verdict": verdict,
            **certainty_data(result.certainty),
            "families": [{"family": family_of(each), "columns": each.columns} for each in result.findings],
            "parameters": [_estimate_data(each, style) for each in estimates],
            "misses": result.misses,
            "slips": slips_data(result.told, style) if result.told else [],
            "unexplained": result.unexplained,
            "complete": not result.at_limit,
            "planet": result.planet.planet.name if result.planet else None,
            "nearest": {"scheme": near.scheme.name, "same": not near.differences} if near else None,
            "text": scheme_text(result, "tersitu discover") if result.findings else None,
            "notes": remarks,
        }

    facts, subject = witness_facts(transcript.witness), f"A scheme for {transcript.witness.title}"
    report = Report(_headline(result), facts, [*blocks, *remarks], data, int(verdict == NONE), subject=subject)
    return with_asides(report, transcript.asides)


def scheme_text(result: Discovery, command: str) -> str:
    witness = result.columns.transcript.witness
    notes = [f"{_headline(result)}.", *doubt_texts(result.certainty, result.columns.transcript), *_unknown(result)]
    notes += ["The scribe's slips are not reproduced."] * bool(result.misses)
    lines = [f"scheme {quoted(f'Found in {witness.title}')}", f"source {quoted(witness.credit or witness.title)}"]
    lines += [f"note {quoted(note)}" for note in (f"Made by: {command}", *notes)]
    return "\n".join([*lines, *result.lines, ""])


def family_of(finding: Finding) -> str:
    family = finding.lead.family
    if isinstance(family, Polynomial):
        return _POLYNOMIALS[len(family.unknowns) - 1]
    if isinstance(family, ZigzagFamily):
        return "a zigzag of its differences" if family.total else "a zigzag"
    return f"System A with {len(family.guess.steps)} zones"


def _headline(result: Discovery) -> str:
    title, verdict = result.columns.transcript.witness.title, result.certainty.verdict
    if verdict == NONE:
        return f"No scheme was found in {title}" + " before the limit on work was reached" * result.at_limit
    what = listed(family_of(finding) for finding in result.findings if not finding.only_counts)
    if result.unexplained:
        own = listed(f"'{name}'" for each in result.findings if not each.only_counts for name in each.columns)
        title = f"in {own}, {title}"
    said = f"{verdict.title()}: {title} {'may follow' if verdict == UNDECIDED else 'follows'} {what}"
    if result.misses:
        said += (
            f", with {slips_summary(result.told) if result.told else counted(len(result.misses), 'line') + ' missed'}"
        )
    unused = [*(f"the column '{name}'" for name in result.unexplained), result.columns.transcript.lost_evidence]
    return said + (f" (not used: {listed(filter(None, unused))})" if any(unused) else "")


def _reduced(estimate: Estimate, value: Q) -> Q:
    return value % CIRCLE if estimate.kind == LONGITUDE else value


def _value(estimate: Estimate, style: Style) -> str:
    text = evolve(style, places=None).text(estimate.kind, _reduced(estimate, estimate.value))
    if estimate.is_derived and estimate.status != FIXED:
        return evolve(style, places=_RANGE_PLACES, rounded=True).number(estimate.value)
    return str(estimate.value) if estimate.is_derived and text.endswith(CUT_SHORT) else text


def _range(estimate: Estimate, style: Style, places: int) -> str:
    """Its ends are rounded outward."""
    within = estimate.within
    if not within.width:
        return "only that" + " *" * (not estimate.is_alone)
    rounded = within.outward(places)
    ends = rounded.low, rounded.high
    low, high = (None if is_endless(end) else _value(evolve(estimate, value=end), style) for end in ends)
    said = f"{low} to {high}" if low and high else f"{low} or more" if low else f"{high} or less" if high else "any"
    return said + " *" * (not estimate.is_alone)


def _estimate_data(estimate: Estimate, style: Style) -> Json:
    def own(value: Q) -> Json | None:
        return None if is_endless(value) else cell(style, estimate.kind, _reduced(estimate, value))

    return {
        "column": estimate.column,
        "name": estimate.name,
        "value": own(estimate.value),
        "min": own(estimate.within.low),
        "max": own(estimate.within.high),
        "status": estimate.status,
        "alone": estimate.is_alone,
    }


def _remarks(result: Discovery, estimates: list[Estimate], style: Style) -> Iterator[str]:
    if not result.findings:
        yield _nothing(result)
    else:
        if not all(each.is_alone for each in estimates):
            yield "A range with * takes the values of other parameters for granted."
        if not all(finding.lead.solution.is_whole for finding in result.findings):
            yield "So many readings lie near a boundary or a turn that not every way was tried. A range may be wider."
        if result.misses and not result.told:
            yield f"Run from its start, it misses {line_list(result.columns.transcript, result.misses)}."
        yield from doubt_texts(result.certainty, result.columns.transcript)
        if result.rival and result.certainty.over_runner_up < CLOSE:
            yield f"Not ruled out: {family_of(result.rival)}."
        yield from _unknown(result)
        yield from _periods(result, estimates)
    if result.planet:
        yield f"If the lines are epochs, the steps suggest {result.planet.planet.name} (Jones III, Table 1)."
    if result.findings:
        yield _nearest(result, style)
        yield odds_sentence(result.certainty)


def _nothing(result: Discovery) -> str:
    placed = sum(len(series.placed) for series in result.columns.series)
    if not placed:
        lost = result.columns.transcript.lost_evidence
        return "No reading here has one clear value, so nothing could be tried." + f" Not used: {lost}." * bool(lost)
    tried = "Not all" if result.at_limit else "Constant differences, zigzags and zones"
    return (
        f"{tried} were tried on {counted(placed, 'reading')} that can be placed, and none explains more than its own "
        "parameters and slips would cost. This is a search, and no proof that there is no such scheme. If the "
        "file leaves rows out, mark them: by the numbers of its lines, or by a line like [2 lines lost]."
    )


def _unknown(result: Discovery) -> Iterator[str]:
    """What the witness does not determine."""
    for finding in result.findings:
        if guesses := [each.name for each in estimates_of(finding) if each.status == GUESS and not each.is_derived]:
            yield f"The witness does not determine {listed(guesses)}. The value given is a guess."
        if isinstance(finding.lead.family, ZoneFamily) and not finding.lead.is_direct:
            place = "" if placed_zones(finding)[2] else ", and their place in the zodiac is unknown"
            yield f"The zones are found from '{finding.lead.series.name}'{place}. Places count from the first boundary."
    if any(series.kind.is_date and not series.has_years for series in result.columns.series):
        yield "No years are preserved. So the first line's year is arbitrary, and each step may lack whole years."
    if result.columns.is_cut:
        yield f"It was found from the first {result.columns.rows} rows, and then held against all."


def _periods(result: Discovery, estimates: list[Estimate]) -> Iterator[str]:
    for finding in result.findings:
        own = (each for each in estimates if each.name == PERIOD and each.column == finding.lead.series.name)
        if (period := next(own, None)) and period.status == FIXED:
            rows, turns = period.value.as_integer_ratio()
            what = "revolution" if isinstance(finding.lead.family, ZoneFamily) else "wave"
            yield f"The period relation of these values is {counted(rows, 'row')} in {counted(turns, what)}."


def _nearest(result: Discovery, style: Style) -> str:
    near, exact = result.nearest, evolve(style, places=None)
    if near is None:
        return "No bundled scheme has anything like it."
    if not near.differences:
        return f"It is the same as '{near.definition}' in the bundled {near.scheme.name}. The starts are not compared."
    said = (f"{d.what} {exact.text(d.kind, d.bundled)} for {exact.text(d.kind, d.found)}" for d in near.differences)
    return f"The nearest bundled scheme is {near.scheme.name}, whose '{near.definition}' has {'; '.join(said)}."
