"""The starts that fit a witness, and its restored text."""

from __future__ import annotations

from collections.abc import Iterator

from dsl.diagnostics import counted, listed
from interpreter.analyses.witnesses.bases import basis_of_fit
from interpreter.analyses.witnesses.fit import Fitting, joins_of, lost_rows
from interpreter.inference.engines.exact.solutions import Fit, Solution
from interpreter.inference.engines.exact.zone_ranges import ZoneRanges
from interpreter.inference.judging.restoration import Restorer
from interpreter.output.report import Block, Grid, Json, Listing, Report, cell
from interpreter.output.views.assumptions import assumption_notes
from interpreter.output.views.changes import variant_note
from interpreter.output.views.edition import with_edition
from interpreter.output.views.free_zones import zone_caveats
from interpreter.output.views.heading import scheme_facts, style_facts, with_asides, witness_facts
from interpreter.output.views.joins import GAPS_TRIED, join_data, join_notes, numbers_text
from interpreter.output.views.line_numbers import conflicting, line_list
from interpreter.output.views.placing import convention_facts, moved_note, placing_data
from interpreter.output.views.ranges import extent_data, extent_text, span_text
from interpreter.quantities.kinds import CIRCLE, LONGITUDE, NUMBER
from interpreter.quantities.style import Style
from interpreter.witnesses.intervals import ZODIAC

_SOLUTIONS_SHOWN = 30


def fit_report(fitting: Fitting, style: Style, commands: list[str], edition_only: bool = False) -> Report:
    """`commands` run the example."""
    result = fitting.fit
    witness, scheme = result.transcript.witness, result.problem.run.scheme
    kinds = [extent.kind for solution in result.solutions[:1] for extent in solution.start.values()]
    facts = [*witness_facts(witness), *scheme_facts(scheme), *style_facts(style, kinds)]
    facts += convention_facts(fitting.placing.conventions)
    basis = basis_of_fit(result)
    caveats = [*_of_the_place(fitting, style), *_caveats(result, style), *assumption_notes(basis.best, style)]
    notes = [*caveats, *_notes(result), *_of_the_proof(fitting)]
    restorer = Restorer(basis, style)
    blocks: list[Block] = []
    restored = list(_restored(result, restorer, style))
    if result.zone_ranges:
        blocks += _zone_blocks(result, result.zone_ranges, style)
    if result.zones and result.example:
        zones = zip(result.zones.starts, result.zones.lengths, result.zones.steps, strict=True)
        rows = [
            [style.text(LONGITUDE, start % CIRCLE), style.number(size), style.number(step)]
            for start, size, step in zones
        ]
        caption = "One simple set of zones, checked by running it"
        blocks.append(Grid(["from", "length", "step"], ["longitude", "number", "number"], rows, caption))
    if result.solutions:
        blocks += [_starts(result, style), *notes, *_restored_grids(restored, result)]
        blocks += [Listing([f"  {command}" for command in commands], "One simple start, checked by running it")] * bool(
            commands
        )
    else:
        blocks += [*([_no_fit(result)] if result.conflict else ["No fit was found."]), *notes]

    def data() -> Json:
        made: Json = {"solutions": [_solution_data(result, solution, style) for solution in result.solutions]}
        made |= {"conflict": result.conflict, "notes": notes, "command": commands[0] if commands else None}
        made["complete"] = result.complete
        made["placing"] = placing_data(fitting.placing, result.problem.run.first)
        if result.zone_ranges and result.problem.free_zones:
            made["zone_ranges"] = _zone_data(result.zone_ranges, style) | {
                "placed": result.problem.free_zones.is_placed
            }
        if result.zones and result.example:
            each = zip(result.zones.starts, result.zones.steps, strict=True)
            made["zones"] = [
                {"from": cell(style, LONGITUDE, a % CIRCLE), "step": cell(style, NUMBER, w)} for a, w in each
            ]
        return made | {"gaps": [join_data(join) for join in joins_of(result)], "restored": restored}

    title = f"{witness.title} fitted to {scheme.title}"
    report = with_asides(Report(title, facts, blocks, data, int(not result.solutions)), result.transcript.asides)
    if not result.solutions:
        return report
    return with_edition(report, restorer.table, caveats, edition_only)


def _zone_blocks(result: Fit, ranges: ZoneRanges, style: Style) -> Iterator[Block]:
    rows = [
        [str(number), *(extent_text(style, extent) for extent in (zone.step, zone.start, zone.length))]
        for number, zone in enumerate(ranges.zones, 1)
    ]
    allowing = f", with up to {counted(result.allowed_misses, 'miss', 'misses')}" if result.allowed_misses else ""
    yield Grid(["zone", "step", "from", "length"], ["text"] * 4, rows, f"All zones that fit{allowing}")
    if result.problem.free_zones and result.problem.free_zones.frees_period:
        own = style.number(result.problem.free_zones.zones.period)
        yield f"The period, in steps to the circle, is {extent_text(style, ranges.period)}. The scheme has {own}."


def _zone_data(ranges: ZoneRanges, style: Style) -> Json:
    each = [{"from": zone.start, "length": zone.length, "step": zone.step} for zone in ranges.zones]
    zones = [{key: extent_data(style, extent) for key, extent in zone.items()} for zone in each]
    return {"zones": zones, "period": extent_data(style, ranges.period)}


def _no_fit(result: Fit) -> str:
    allowing = f", even with {counted(result.allowed_misses, 'miss', 'misses')}" if result.allowed_misses else ""
    nothing, under = (
        ("No zones fit", "wherever the boundaries are,")
        if result.problem.free_zones
        else ("No start fits", "under this scheme")
    )
    why = f"{under} {conflicting(result.transcript, result.conflict)}"
    return f"{nothing}{allowing}. For one thing, {why}." if allowing else f"{nothing}: {why}."


def _of_the_place(fitting: Fitting, style: Style) -> Iterator[str]:
    result = fitting.fit
    if fitting.is_moved:
        run = result.problem.run
        yield moved_note(fitting.placing, result.transcript, run.first or None, style)
    if fitting.variant:
        yield variant_note(fitting.variant, style)
    elif result.solutions and fitting.is_weak:
        yield (
            f"The evidence is weak: with {counted(result.transcript.figures, 'figure')} like these, another scheme "
            "could well fit too. What is restored holds only if this one is right."
        )


def _caveats(result: Fit, style: Style) -> Iterator[str]:
    """What was left out or held, and so limits all that is restored."""
    yield from result.notes
    yield from zone_caveats(result, style)
    problem = result.problem
    if result.transcript.lost_evidence:
        yield f"Not used: {result.transcript.lost_evidence}."
    yield from join_notes(joins_of(result), shows_first=False)
    if not result.solutions and _has_open_gap(result):
        yield GAPS_TRIED
    if held := _held(result):
        yield f"Held at the given start, not solved for: {listed(held)}. To try another, give it with --from."
    if problem.node.slips:
        yield f"The table has its own values for some rows. The first line is taken for row {problem.run.first + 1}."
    for variation in problem.variations:
        (tried,) = variation.ranges
        found = [solution.varied[variation.name].whole for solution in result.solutions]
        if tried != ZODIAC and (not found or any(f.low == tried.low or f.high == tried.high for f in found)):
            yield (
                f"'{variation.name}' was tried only from {span_text(style, NUMBER, tried)}. "
                f'For another range, write --vary "{variation.name}=LOW to HIGH".'
            )


def _held(result: Fit) -> list[str]:
    """The columns whose starts matter and were not sought. A key that the witness places is not among them."""
    problem = result.problem
    solved, unplaced = (problem.counters, []) if problem.cycle else ([], problem.counters)
    others = (c for c in problem.held if not c.kind.is_date and c is not problem.run.table.key and c not in solved)
    return list(dict.fromkeys(column.name for column in (*others, *unplaced)))


def _notes(result: Fit) -> Iterator[str]:
    if any(solution.any_year for solution in result.solutions):
        yield "No year is preserved, so the dates hold for any year; those shown are only a count."
    if len(result.solutions) > _SOLUTIONS_SHOWN:
        yield f"Only {_SOLUTIONS_SHOWN} of {len(result.solutions)} solutions are shown. --format json has all."
    if (
        result.solutions
        and len(result.solutions[0].start) + len(result.solutions[0].varied) + bool(result.zone_ranges) > 1
    ):
        yield "The ranges depend on each other: each value in one goes with some values in the others, not with all."


def _of_the_proof(fitting: Fitting) -> Iterator[str]:
    """It is one only if it covers every place that the user has not held."""
    result, problem = fitting.fit, fitting.fit.problem
    if not result.solutions and not result.allowed_misses and result.conflict:
        bounds = ["for the lines as they were read"] * bool(result.transcript.lost_evidence)
        bounds += ["for the gaps that were tried"] * _has_open_gap(result)
        bounds += ["for the starts that were held"] * bool(_held(result) or problem.node.slips)
        bounds += [f"for the table '{problem.run.table.name}'"] * bool(fitting.other_tables or fitting.is_moved)
        bounds += ["for this place and way of writing"] * bool(fitting.is_moved or fitting.placing.conventions)
        if bounds:
            yield f"This holds only {listed(bounds)}. --misses 1 lets one line be wrong."
        else:
            yield "This is a proof, not a search. If a scribe may have slipped, try --misses 1."


def _has_open_gap(result: Fit) -> bool:
    return any(line.gap and line.gap.is_open for line in result.transcript.lines)


def _solution_data(result: Fit, solution: Solution, style: Style) -> Json:
    return {
        "start": {name: extent_data(style, extent) for name, extent in solution.start.items()},
        "varied": {name: extent_data(style, extent) for name, extent in solution.varied.items()},
        "misses": list(solution.misses),
        "any_year": solution.any_year,
        "gaps": [list(way) for way in lost_rows(result, solution)],
    } | ({"zone_ranges": _zone_data(solution.zone_ranges, style)} if solution.zone_ranges else {})


def _starts(result: Fit, style: Style) -> Grid:
    rows = []
    for number, solution in enumerate(result.solutions[:_SOLUTIONS_SHOWN], 1):
        heading = [str(number), line_list(result.transcript, solution.misses) if solution.misses else "none"]
        for name, extent in (solution.start | solution.varied).items():
            rows.append([*heading, name, extent_text(style, extent)])
            heading = ["", ""]
        for (_, after), lost in zip(
            result.transcript.breaks, zip(*lost_rows(result, solution), strict=True), strict=False
        ):
            rows.append([*heading, f"rows lost before {after.label}", numbers_text(sorted(set(lost)))])
            heading = ["", ""]
        rows += [[*heading, "", "as given"]] * any(heading)
    caption = f"Every start that fits, at line {result.transcript.lines[0].label}"
    return Grid(["solution", "misses", "column", "range"], ["text"] * 4, rows, caption)


def _restored(result: Fit, restorer: Restorer, style: Style) -> Iterator[Json]:
    lines, read = {line.number: line for line in result.transcript.lines}, result.transcript.columns
    blamed = {line for solution in result.best for line in solution.misses}
    shown = {column.name for column in result.problem.run.table.printed} | set(read)
    for number, extents in result.restored.items():
        made: Json = {}
        for name, extent in extents.items():
            if name in shown:
                made[name] = extent_data(style, extent) | {"range": extent_text(style, extent)}
            if name in read:
                entry = lines[number].entry(name) if number in lines else None
                made[name] |= {"read": entry.text if entry else "", "edition": restorer.in_our_hand(number, name)}
        verdict = ""
        if number in blamed:
            verdict = "MISS" if all(number in solution.misses for solution in result.best) else "suspect"
        yield {"line": number, "label": result.transcript.label(number), "verdict": verdict, "columns": made}


def _restored_grids(restored: list[Json], result: Fit) -> Iterator[Block]:
    names = list(restored[0]["columns"])
    for name in (name for name in names if name in result.transcript.columns):
        rows = [
            [
                row["label"],
                *(row["columns"][name][key] for key in ("read", "edition", "range")),
                row["verdict"],
            ]
            for row in restored
        ]
        header = [
            "line",
            f"{result.transcript.own_name(name)} read",
            "restored",
            "range",
            "verdict" * any(row["verdict"] for row in restored),
        ]
        yield Grid(header, ["number", *["text"] * 4], rows, "Restored as far as all the best solutions agree")
    if others := [name for name in names if name not in result.transcript.columns]:
        rows = [[row["label"], *(row["columns"][name]["range"] for name in others)] for row in restored]
        yield Grid(["line", *others], ["number", *["text"] * len(others)], rows, "What the witness does not show")
