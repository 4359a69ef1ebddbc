"""Choose a format, and send a report to the screen or a file."""

from __future__ import annotations

import io
from collections.abc import Iterable
from pathlib import Path
from typing import TextIO

from dsl.diagnostics import InputError, listed
from interpreter.output import data, text
from interpreter.output.report import Report

_BY_ENDING = {
    ".txt": "text",
    ".csv": "csv",
    ".tsv": "tsv",
    ".json": "json",
    ".md": "markdown",
    ".markdown": "markdown",
    ".tex": "latex",
    ".html": "html",
    ".htm": "html",
    ".xlsx": "xlsx",
}
FORMATS = list(dict.fromkeys(_BY_ENDING.values()))


def chosen_format(asked: str | None, path: Path | None) -> str:
    if path is None:
        if asked == "xlsx":
            raise InputError("A workbook needs a file. Add -o NAME.xlsx.")
        return asked or "text"
    by_ending = _BY_ENDING.get(path.suffix.lower())
    if asked and by_ending and asked != by_ending and "xlsx" in (asked, by_ending):
        raise InputError(f"{path}: This ending does not suit --format {asked}. Change one of them.")
    if not (asked or by_ending) and path.suffix:
        raise InputError(
            f"{path}: No format has this ending. Use {listed(_BY_ENDING, 'or')}, "
            "or give --format. For Word, write .html and copy it from a browser."
        )
    return asked or by_ending or "text"


def write(report: Report, form: str, out: TextIO) -> None:
    if form == "json":
        data.write_json(report, out)
    elif form in ("csv", "tsv"):
        data.write_delimited(report, out, "," if form == "csv" else "\t")
    elif form == "text":
        out.writelines(f"{line}\n" for line in text.lines(report))
    else:
        from interpreter.output.markup import WRITERS

        out.writelines(f"{line}\n" for line in WRITERS[form](report))


def save(report: Report, form: str, path: Path, inputs: Iterable[Path], beyond_ascii: bool = False) -> None:
    from interpreter.output.files import replacing

    with replacing(path, inputs) as file:
        if form == "xlsx":
            from interpreter.output.workbook import write_workbook

            write_workbook(report, file)
            return
        # Excel takes a file for UTF-8 only if it begins with the mark.
        heading = report.title + "".join(value for _, value in report.facts)
        marked = form in ("csv", "tsv") and (beyond_ascii or not heading.isascii())
        out = io.TextIOWrapper(file, encoding="utf-8-sig" if marked else "utf-8", errors="replace", newline="")
        write(report, form, out)
        out.detach()
