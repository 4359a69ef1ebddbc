"""Explain as many of a witness's columns as can be, write the scheme, and hold it against the witness."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from attrs import Factory, evolve, frozen

from dsl.diagnostics import InputError, listed
from interpreter.analyses.discovery.columns import Columns, columns_of
from interpreter.analyses.discovery.nearest import Nearest, nearest
from interpreter.analyses.discovery.writing import SchemeWriter
from interpreter.analyses.identification.planets import Recognition, recognise
from interpreter.analyses.witnesses.readings import checked_readings
from interpreter.evaluation.progress import Progress
from interpreter.evaluation.runs import Request, Run, plan
from interpreter.evaluation.scheme import scheme_of
from interpreter.inference.engines.families.following import Finding, explained, finding_of
from interpreter.inference.engines.families.leads import Lead, polynomials, zigzags, zone_systems
from interpreter.inference.engines.families.linear_families import CHANGE, Polynomial, ZigzagFamily
from interpreter.inference.engines.families.models import Spent, Work
from interpreter.inference.engines.families.parameters import FIXED, estimates_of
from interpreter.inference.engines.families.series import Series
from interpreter.inference.engines.families.zone_family import ZoneFamily
from interpreter.inference.evidence import costs
from interpreter.inference.evidence.costs import has_many_slips, has_too_many_slips
from interpreter.inference.evidence.doubts import Doubt, Reason
from interpreter.inference.evidence.verdict import NONE, NOTHING, Certainty, lead_over
from interpreter.inference.judging.judge import Judge
from interpreter.inference.judging.proposer import at_first_row
from interpreter.inference.judging.reconstruction import Reconstruction
from interpreter.inference.placing.placing import Placing
from interpreter.quantities.kinds import CIRCLE, LONGITUDE, SIGN
from interpreter.witnesses.files.witness import Witness
from interpreter.witnesses.lines import Transcript

_FAMILIES = ("polynomial", "zigzag", "zones")  # the quickest first
_AMPLE = 0.55  # of all the bits that could be gained; with so many, no other family is tried
_MANY_BITS = 100


@frozen
class Discovery:
    columns: Columns
    planet: Recognition | None
    at_limit: bool
    findings: list[Finding] = Factory(list)
    certainty: Certainty = NOTHING
    rival: Finding | None = None
    lines: list[str] = Factory(list)  # of the scheme, without its heading
    misses: list[int] = Factory(list)
    told: Reconstruction | None = None
    nearest: Nearest | None = None

    @property
    def unexplained(self) -> list[str]:
        found = {name for finding in self.findings for name in finding.columns}
        return [series.name for series in self.columns.series if series.name not in found]


def discover(witness: Witness, progress: Progress = iter) -> Discovery:
    columns, work = columns_of(witness), Work()
    left = sorted(columns.series, key=lambda series: (series.kind != LONGITUDE, series.kind.is_date))
    groups: list[list[Finding]] = []
    with suppress(Spent):
        while left:
            groups.append([])
            groups[-1].extend(_findings(left, columns.rows, work, progress))
            best = max(groups[-1], key=lambda finding: finding.bits, default=None)
            left = [series for series in left if best and series.name not in best.columns]
    ranked = [sorted(group, key=lambda finding: -finding.bits) for group in groups if group]
    ranked = [group for group in ranked if _certainty(group).verdict != NONE]
    found = Discovery(columns, next(iter(recognise(columns.transcript)), None), work.left < 0)
    telling = [group for group in ranked if not group[0].only_counts]
    if not telling:
        return found
    findings = [group[0] for group in (*telling, *(group for group in ranked if group not in telling))]
    weakest = min(telling, key=lambda group: _certainty(group).over_runner_up)
    least = min(_certainty(group).over_chance for group in telling)
    certainty = Certainty(least, least, _certainty(weakest).over_runner_up)
    checked = _checked(evolve(found, findings=findings, rival=_rival(weakest), nearest=nearest(findings[0])))
    if _is_refuted(checked):
        return found
    certainty = evolve(certainty, doubts=tuple(_doubts(checked)))
    if any(doubt.reason == Reason.MANY_SLIPS for doubt in certainty.doubts):
        # Its numbers were chosen to fit, and still do not. Some scheme that was not found is then as likely.
        certainty = evolve(certainty, over_unknown=min(certainty.over_unknown, 0.0))
    return evolve(checked, certainty=certainty)


def _is_refuted(found: Discovery) -> bool:
    """By the readings that could not be placed. With no story, the misses after a carried slip cannot be counted."""
    solutions = [each.lead.solution for each in found.findings]
    solutions += (follower.solution for each in found.findings for follower in each.followers)
    if found.told is None and any(solution.slips.carried for solution in solutions):
        return False
    slipped = {slip.line for slip in found.told.slips} if found.told else found.misses
    return has_too_many_slips(len(slipped), len(found.columns.transcript.lines))


def _findings(columns: Sequence[Series], rows: int, work: Work, progress: Progress) -> Iterator[Finding]:
    """Until one leaves too little for another to explain."""
    ample, best = _AMPLE * sum(explained(series, None) for series in columns), 0.0
    is_flawless = False
    for series, family in progress([(series, family) for series in columns for family in _FAMILIES]):
        others = [other for other in columns if other is not series]
        leads: Iterator[Lead] = {
            "polynomial": polynomials(series, rows, work),
            "zigzag": zigzags(series, rows, work),
            "zones": zone_systems(series, others, rows, work),
        }[family]
        for lead in leads:
            finding = finding_of(lead, columns, work)
            if series.name in finding.columns:
                if len(finding.columns) == len(columns):  # only one that explains every column can end the search
                    best = max(best, finding.bits)
                yield finding
                is_flawless |= not lead.solution.slips.number and best > _MANY_BITS
        if best > ample and (is_flawless or family == _FAMILIES[-1]):
            return


def _sort_of(finding: Finding) -> tuple[type, int]:
    family = finding.lead.family
    return type(family), 0 if isinstance(family, ZigzagFamily) else len(family.unknowns)


def _rival(ranked: list[Finding]) -> Finding | None:
    """The best of another family, or with another number of zones."""
    best = ranked[0]
    others = (each for each in ranked if _sort_of(each) != _sort_of(best) and set(each.columns) & set(best.columns))
    return next((each for each in others if not _is_restatement(each, best)), None)


def _is_restatement(one: Finding, other: Finding) -> bool:
    """A constant step and its total are also a total with constant second differences."""
    return type(one.lead.family) is type(other.lead.family) and one.lead.series.name != other.lead.series.name


def _certainty(ranked: list[Finding]) -> Certainty:
    bits, rival = ranked[0].bits - costs.NEW_SCHEME, _rival(ranked)
    return Certainty(bits, bits, lead_over(ranked[0].bits, [rival.bits] if rival else []))


def _checked(found: Discovery) -> Discovery:
    """The text is read back and run, so that what is said of misses holds for the file itself and for every reading."""
    lines = SchemeWriter(found.findings, found.columns.transcript.columns, found.columns.key).lines()
    try:
        scheme = scheme_of("\n".join(['scheme "The scheme that was found"', *lines, ""]), "found")
    except InputError as error:
        headings = listed(found.columns.transcript.columns)
        raise InputError(f"No scheme can have columns named {headings}. Give them plainer headings.\n{error}") from None
    names = {column.name for column in scheme.table().printed}
    transcript = found.columns.transcript.only(names, "No scheme was found for it.")
    run = plan(scheme, Request(rows=transcript.lines[-1].offset + 1))
    misses = list(dict.fromkeys(each.line for each in checked_readings(run, transcript.lines) if each.status == "miss"))
    told = _slips_from_start(run, transcript) if misses else None
    return evolve(found, lines=lines, misses=misses, told=told)


def _slips_from_start(run: Run, transcript: Transcript) -> Reconstruction | None:
    kinds = {name: run.table.column(name).kind for name in transcript.columns}
    placing = Placing(transcript.witness, run.scheme, run, kinds, {name: name for name in kinds}).as_read()
    read = transcript.without_relative_years()
    return Judge(transcript.witness, range(0)).judgement([placing], lambda *_: [at_first_row(placing, read)]).solved


def _doubts(found: Discovery) -> Iterator[Doubt]:
    estimates = [each for finding in found.findings for each in estimates_of(finding)]
    if loose := [each.name for each in estimates if each.status != FIXED and not (each.is_start or each.is_derived)]:
        yield Doubt(Reason.LOOSE_PARAMETERS, names=tuple(dict.fromkeys(loose)))
    if untested := [each.name for each in estimates if not each.is_tested]:
        yield Doubt(Reason.UNTESTED, names=tuple(dict.fromkeys(untested)))
    if any(map(_may_turn, found.findings)):
        yield Doubt(Reason.MAY_TURN)
    slips, lines = len(found.told.slips if found.told else found.misses), len(found.columns.transcript.lines)
    if has_many_slips(slips, lines):
        yield Doubt(Reason.MANY_SLIPS, count=slips)
    if any(isinstance(each.lead.family, ZoneFamily) and not each.lead.family.goes_round for each in found.findings):
        yield Doubt(Reason.PART_OF_ZODIAC)
    if found.at_limit:
        yield Doubt(Reason.AT_LIMIT, names=("some families",))


def _may_turn(finding: Finding) -> bool:
    """Only a step that has stayed the same right round the zodiac is known to stay so."""
    lead = finding.lead
    if not isinstance(lead.family, Polynomial) or finding.only_counts:
        return False
    values = lead.solution.values
    places = {value % CIRCLE // SIGN for row, value in enumerate(lead.values) if row in lead.series.placed}
    goes_round = all({sign, (sign + 1) % 12, (sign + 2) % 12} & places for sign in range(12))
    return not (lead.series.kind == LONGITUDE and CHANGE not in values and goes_round)
