"""A witness beside its recomputation."""

from __future__ import annotations

from collections.abc import Iterator

from attrs import evolve

from dsl.diagnostics import counted
from dsl.numerals import Q
from interpreter.analyses.witnesses.compare import Comparison, Verdict
from interpreter.analyses.witnesses.discrepancies import Pattern
from interpreter.analyses.witnesses.edition import of_comparison
from interpreter.output.report import Block, Grid, Json, Report, cell
from interpreter.output.views.edition import with_edition
from interpreter.output.views.heading import scheme_facts, start_fact, style_facts, with_asides, witness_facts
from interpreter.output.views.joins import join_data, join_notes
from interpreter.output.views.line_numbers import line_list
from interpreter.quantities.approximate import settled
from interpreter.quantities.kinds import NUMBER
from interpreter.quantities.style import Style
from interpreter.witnesses.hand import Hand
from interpreter.witnesses.intervals import Interval
from interpreter.witnesses.lines import Transcript
from interpreter.witnesses.restoration import restored_text, to_usual_places


def comparison_report(result: Comparison, style: Style, edition_only: bool = False) -> Report:
    run, witness = result.run, result.transcript.witness
    facts = [*witness_facts(witness), *scheme_facts(run.scheme)]
    facts += style_facts(style, (verdict.kind for verdict in result.verdicts)) + start_fact(run, style)
    editions = dict(_editions(result, style))
    blocks: list[Block] = []
    for name in result.transcript.columns:
        verdicts = result.verdicts_on(name)
        rows = [
            [
                result.transcript.label(v.line),
                v.entry.text,
                style.text(v.kind, v.computed),
                editions[id(v)],
                "MISS" if v.status == "miss" else v.status,
                _remark(v, style),
            ]
            for v in verdicts
        ]
        kinds = ["number", "text", verdicts[0].kind.name if verdicts[0].kind.is_quantity else "text", *["text"] * 3]
        blocks.append(Grid(["line", f"{name} read", "computed", "edition", "verdict", "remark"], kinds, rows))
    remarks = list(join_notes(result.joining.joins, shows_first=True))
    remarks += ["Not every way of sizing the gaps was followed, since so many do as well."] * (
        not result.joining.complete
    )
    remarks += [*(_pattern(pattern, result.transcript, style) for pattern in result.patterns), *result.notes]
    blocks += [_summary(result), *remarks]

    def data() -> Json:
        readings = [
            {
                "line": v.line,
                "label": result.transcript.label(v.line),
                "column": v.entry.column,
                "read": v.entry.text,
                "computed": cell(style, v.kind, v.computed),
                "edition": editions[id(v)],
                "verdict": v.status,
                "doubtful": v.entry.doubtful,
                "size": None if v.size is None else cell(style, NUMBER, v.size),
                "remark": _remark(v, style),
            }
            for v in result.verdicts
        ]
        made = {"misses": result.misses, "summary": _summary(result), "notes": remarks}
        return made | {"gaps": [join_data(join) for join in result.joining.joins], "readings": readings}

    title = f"{witness.title} against {run.scheme.title}"
    report = Report(title, facts, blocks, data, int(bool(result.misses)), list(run.notes))
    report = with_asides(report, result.transcript.asides)
    return with_edition(report, lambda: of_comparison(result, style), [_summary(result), *remarks], edition_only)


def _editions(result: Comparison, style: Style) -> Iterator[tuple[int, str]]:
    for name in result.transcript.columns:
        verdicts = result.verdicts_on(name)
        usual = [verdict.entry.reading for verdict in verdicts[:200]]
        for verdict in verdicts:
            entry, value, text = verdict.entry, settled(verdict.computed), ""
            # With a gap of several sizes, the computed value is only one of several.
            if verdict.status != "miss" and verdict.line not in result.joining.other_rows:
                reading = to_usual_places(entry.reading, usual)
                text = restored_text(reading, Interval(value, value), Hand(style), entry.text * entry.doubtful)
            yield id(verdict), text or entry.text


def _remark(verdict: Verdict, style: Style) -> str:
    remarks = [] if verdict.size is None else [f"off by {evolve(style, places=None).signed(verdict.size)}"]
    if verdict.size == 0:
        remarks = ["the computed value has more places"]
    remarks += ["doubtful"] * verdict.entry.doubtful + [cause.in_full for cause in verdict.explanations]
    return "; ".join(remarks + ["the editor's restoration is contradicted"] * verdict.contradicts_editor)


def _summary(result: Comparison) -> str:
    preserved = [verdict for verdict in result.verdicts if verdict.status in ("agrees", "miss")]
    if not preserved:
        return "Nothing is preserved, so nothing is tested."
    agree = sum(verdict.status == "agrees" for verdict in preserved)
    lines = len({verdict.line for verdict in preserved})
    text = f"Of {counted(len(preserved), 'preserved reading')} on {counted(lines, 'line')}, "
    text += f"{counted(agree, 'agrees', 'agree')}."
    transcript = result.transcript
    text += f" Misses: {line_list(transcript, result.misses)}." if result.misses else " No misses"
    if transcript.lost_evidence:
        text += f"{'' if result.misses else ' in what was read.'} Not compared: {transcript.lost_evidence}."
    elif not result.misses:
        text += ", with the gaps as below." if any(join.lost != (0,) for join in result.joining.joins) else "."
    if contradicted := list(dict.fromkeys(v.line for v in result.verdicts if v.contradicts_editor)):
        text += (
            f" The computation contradicts a restoration in {line_list(transcript, contradicted)}; that is not a miss."
        )
    return text


def _pattern(pattern: Pattern, transcript: Transcript, style: Style) -> str:
    style = evolve(style, places=None)
    share = f"{pattern.explained} of {pattern.readings} readings"
    if pattern.offset is not None:
        low, high = style.signed(pattern.offset.low), style.signed(pattern.offset.high)
        size = f"of {low}" if low == high else f"between {low} and {high}"
        return f"A constant offset in {pattern.column}, {size}, would explain {share} (reading less computed)."
    assert pattern.ends
    (first, begins), (last, ends) = pattern.ends
    labels = {line.offset: line.label for line in transcript.lines}
    places = next((p for p in range(8) if abs(ends - begins) >= Q(3, 60**p)), 8)
    about = evolve(style, places=places, rounded=True)
    rate = evolve(about, places=places + 1).signed((ends - begins) / (last - first))
    return (
        f"A steady drift in {pattern.column}, from about {about.signed(begins)} in line {labels[first]} to "
        f"{about.signed(ends)} in line {labels[last]}, or {rate} a line, would explain {share} (reading less computed)."
    )
