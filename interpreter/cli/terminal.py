"""Colour and progress. Only a terminal gets them, so a pipe never pays for loading rich."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from typing import TypeVar

from interpreter.output import text
from interpreter.output.report import Report

Item = TypeVar("Item")


def show(report: Report) -> None:
    """Colour only repeats what the words and marks already say."""
    from rich.console import Console
    from rich.text import Text

    console = Console(soft_wrap=True, highlight=False)
    for number, line in enumerate(text.lines(report)):
        if number == 0 and report.bare is None:
            console.print(Text(line, style="bold"))
        elif " MISS" in line:
            console.print(Text(line, style="red"))
        else:
            print(line)


def progress(items: Sequence[Item]) -> Iterable[Item]:
    if not sys.stderr.isatty():
        return items
    from rich.console import Console
    from rich.progress import track

    return track(items, "Searching", console=Console(stderr=True), transient=True)
