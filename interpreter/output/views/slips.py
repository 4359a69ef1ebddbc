"""A story's slips, in words and in JSON."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain

from attrs import evolve

from dsl.diagnostics import counted
from interpreter.inference.evidence.slips import CARRIED, COPIED, GARBLED, Slip
from interpreter.inference.judging.reconstruction import Reconstruction
from interpreter.output.report import Apparatus, Block, Grid, Json, Mark, Report, cell
from interpreter.output.views.ranges import span_text
from interpreter.quantities.kinds import NUMBER
from interpreter.quantities.style import Style
from interpreter.witnesses.causes import explanations
from interpreter.witnesses.intervals import Repeating

_SLIPS_SHOWN = 12
_OFFSET_PLACES = 3
_OF_A_READING = (COPIED, GARBLED, CARRIED)


def slips_data(told: Reconstruction, style: Style) -> list[Json]:
    return [slip_data(slip, told.transcript.own_name(slip.column), style) for slip in told.slips]


def slip_data(slip: Slip, column: str, style: Style) -> Json:
    size = cell(style, NUMBER, slip.size) if slip.ticks else None
    kind = COPIED if slip.kind == GARBLED else slip.kind
    return {"line": slip.line, "column": column, "carried": slip.is_carried, "kind": kind, "size": size}


def slips_summary(told: Reconstruction) -> str:
    carried = sum(slip.is_carried for slip in told.slips)
    if not told.slips:
        return "no slip"
    return counted(len(told.slips), "slip") + (f" ({carried} carried on)" if carried else "")


def slip_blocks(told: Reconstruction, style: Style) -> Iterator[Block]:
    style = evolve(style, places=None)
    for name, offset in told.offsets.items():
        is_long = offset.width and any(60**_OFFSET_PLACES % end.denominator for end in (offset.low, offset.high))
        size = span_text(style, NUMBER, offset.outward(_OFFSET_PLACES) if is_long else offset)
        yield f"Every {told.transcript.own_name(name)} is off by one amount, {size} (reading less computed)."
    lines = {line.number: line for line in told.transcript.lines}
    rows = []
    for slip in told.slips[:_SLIPS_SHOWN]:
        entry = lines[slip.line].entry(slip.column)
        read = [told.transcript.own_name(slip.column), entry.text] if entry and slip.kind in _OF_A_READING else ["", ""]
        rows.append([lines[slip.line].label, *read, _what(told, slip, style)])
    if rows:
        yield Grid(["line", "column", "read", "what happened"], ["number", *["text"] * 3], rows, "The scribe's slips")
    if len(told.slips) > _SLIPS_SHOWN:
        yield f"There are {len(told.slips) - _SLIPS_SHOWN} more. --format json has all."


def carried_apparatus(told: Reconstruction, style: Style) -> Iterator[Apparatus]:
    carried = [slip for slip in told.slips if slip.is_carried]
    notes = [
        (told.transcript.label(slip.line), f"{_what(told, slip, evolve(style, places=None))}.") for slip in carried
    ]
    if notes:
        yield Apparatus(notes, "Slips that the restoration follows")


def carried_marks(told: Reconstruction, style: Style) -> Iterator[Mark]:
    """The edition goes along with a slip that was carried on, and so has no note of it."""
    for slip in told.slips:
        line = next(line for line in told.transcript.lines if line.number == slip.line)
        if slip.is_carried and (entry := line.entry(slip.column) or next(iter(line.entries), None)):
            *_, last = told.transcript.spots(line, entry).values()
            yield Mark(last, "miss", _what(told, slip, evolve(style, places=None)))


def with_story(
    report: Report, told: Reconstruction | None, style: Style, plain: Sequence[Json] = (), saves: bool = True
) -> Report:
    """For `compare` and `fit`. With no story, the slips in JSON are the `plain` ones."""
    if told is None:
        return evolve(report, data=lambda: report.data() | {"slips": list(plain)})
    is_held = told.hypothesis.main.proposal.fixed or not told.hypothesis.main.proposal.is_free
    granted = "and this start are" if is_held else "is"
    scheme = "that variant" if told.variant else "this scheme"
    said = f"If {scheme} {granted} right, the likeliest story has {slips_summary(told)}."
    said += " -o NAME.scheme saves a variant that reproduces the witness." * saves
    more = [said, *slip_blocks(told, style)]
    return evolve(
        report,
        blocks=[*report.blocks, *more],
        for_print=None if report.for_print is None else chain(report.for_print, more),
        data=lambda: report.data() | {"slips": slips_data(told, style)},
    )


def _what(told: Reconstruction, slip: Slip, style: Style) -> str:
    if slip.kind == CARRIED:
        where = f", made {counted(slip.rows_back, 'row')} earlier" if slip.rows_back else ""
        return f"off by {style.signed(slip.size)}{where}, and carried on" + " in the dates too" * slip.with_dates
    if slip.is_carried:
        return slip.in_words
    line = next(line for line in told.transcript.lines if line.number == slip.line)
    entry, right = line.entry(slip.column), told.values(slip.line, slip.column)
    said = [f"off by {style.signed(slip.size)}, in this line only" if slip.ticks else "wrong, in this line only"]
    if entry and right and not isinstance(right, Repeating):
        reading = entry.reading if told.has_years else entry.reading.in_any_year()
        if reading.shortened(right.low) == reading.shortened(right.middle):
            said += (cause.in_short for cause in explanations(reading, right.middle, entry.in_wedges))
    return "; ".join(said)
