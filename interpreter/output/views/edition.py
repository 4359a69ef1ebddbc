"""An edition, with its apparatus under it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator

from attrs import evolve

from interpreter.analyses.witnesses.edition import Edition, Note
from interpreter.output.report import Apparatus, Block, Grid, Json, Mark, Report
from interpreter.witnesses.lines import Transcript


def with_edition(report: Report, edition: Callable[[], Edition], caveats: list[str], alone: bool) -> Report:
    """In print the edition stands above the rest. An edition `alone` keeps the caveats that it rests on."""

    def in_print() -> Iterator[Block]:
        yield from _blocks(edition())
        yield from report.blocks

    report = evolve(report, marks=lambda: edition_marks(edition()))
    if not alone:
        return evolve(report, for_print=in_print())
    made = edition()
    return evolve(report, blocks=[*_blocks(made), *caveats], data=lambda: report.data() | {"edition": _data(made)})


def _blocks(edition: Edition) -> Iterator[Block]:
    caption = "Edition. What is in brackets is restored from the scheme; x is a digit that it leaves open."
    yield Grid(edition.header, ["text"] * len(edition.header), edition.rows, caption)
    if edition.notes:
        yield Apparatus([(note.line.label, _said(note)) for note in edition.notes], "Apparatus")


def _data(edition: Edition) -> Json:
    notes = [
        {"line": note.line.number, "column": note.entry.column, "kind": note.kind, "read": note.entry.text}
        | {"right": note.right}
        for note in edition.notes
    ]
    return {"header": edition.header, "rows": edition.rows, "apparatus": notes}


def _said(note: Note, lemma: str = "read") -> str:
    """An apparatus says 'read' of the correction. Beside a cell that would pass for what the papyrus has."""
    if note.kind == "suspect":
        return f"{note.entry.text}: perhaps an error, if another line marked so is not."
    if note.kind == "restoration":
        return f"{note.entry.text} was the editor's restoration, which the scheme contradicts."
    causes = "".join(f"; {cause.in_short}" for cause in note.causes)
    return f"{note.entry.text}: {lemma} {note.right}{causes}." if note.right else f"{note.entry.text}: an error."


def edition_marks(edition: Edition, is_tentative: bool = False) -> Iterator[Mark]:
    """A note stands in the last cell of its reading."""
    for spot, text in edition.restored:
        if "[" in text:
            yield Mark(spot, "tentative" if is_tentative else "restored", text)
    for note in edition.notes:
        *others, last = edition.transcript.spots(note.line, note.entry).values()
        if note.kind == "error":
            yield from (Mark(spot, "miss", "") for spot in others)
        said = _said(note, "computed").removeprefix(f"{note.entry.text}: ")
        yield Mark(last, "miss" if note.kind == "error" else "suspect", said)


def missed_line_marks(transcript: Transcript, misses: Collection[int], why: str) -> Iterator[Mark]:
    for line in transcript.lines:
        for entry in line.evidence[-1:] if line.number in misses else ():
            *_, last = transcript.spots(line, entry).values()
            yield Mark(last, "miss", why)
