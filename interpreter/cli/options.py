"""The options that commands share. Each means the same wherever it appears."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click
from click.shell_completion import CompletionItem

from dsl.loading import bundled_names
from interpreter.output import formats

Command = TypeVar("Command", bound=Callable[..., Any])

PHENOMENA = ("first_station", "opposition", "second_station")


def complete_scheme(_context: click.Context, _parameter: click.Parameter, begun: str) -> list[str]:
    folder = Path(begun).parent if not begun.endswith("/") else Path(begun)
    near = [str(path) for path in sorted(folder.glob("*.scheme"))]
    return [name for name in bundled_names() + near if name.startswith(begun)]


def together(*decorators: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def scheme_argument(name: str = "scheme", **more: Any) -> Callable[[Command], Command]:
    return click.argument(name, shell_complete=complete_scheme, **more)


def complete_witness(_context: click.Context, _parameter: click.Parameter, begun: str) -> list[CompletionItem]:
    from interpreter.witnesses.files import bundled_witnesses

    names = [CompletionItem(path.stem) for path in bundled_witnesses() if begun and path.stem.startswith(begun)]
    return names or [CompletionItem(begun, type="file")]


def schemes(help: str, required: bool = False) -> Callable[[Command], Command]:
    """Further schemes may simply follow, as they do when a shell expands a pattern."""
    return together(
        click.option(
            "--scheme",
            "schemes",
            multiple=True,
            required=required,
            metavar="SCHEME",
            shell_complete=complete_scheme,
            help=help,
        ),
        scheme_argument("more", nargs=-1, metavar="[SCHEME]..."),
    )


misses = click.option("--misses", type=click.IntRange(0), default=0, metavar="N", help="Let up to N lines be wrong.")
top = click.option("--top", type=click.IntRange(1), default=10, metavar="N", help="How many dates to show.")
phenomenon = together(
    click.option("--phenomenon", type=click.Choice(PHENOMENA), help="What the lines of an epoch table are."),
    click.option(
        "--via", metavar="SCHEME", shell_complete=complete_scheme, help="The scheme that restores its longitudes."
    ),
)
witness_argument = click.argument("witness", shell_complete=complete_witness)
reading = together(
    click.option("--readings", metavar="HOW", help="How the scribe shortened: truncated, rounded, either or exact."),
    click.option("--blank", metavar="WHAT", help="What an empty cell means: lost or ditto."),
)
start = click.option(
    "--from",
    "starts",
    multiple=True,
    metavar="START",
    help='Begin at a key ("AD 271", 303), or start anew with a value ("Gem 20;30", "date=Nero 5 V 14").',
)
to = click.option("--to", metavar="KEY", help="The last key, inclusive. A year means its last day.")
rows = click.option("--rows", type=click.IntRange(1), metavar="N", help="How many rows.")
back = click.option("--back", type=click.IntRange(0), default=0, metavar="N", help="Begin N rows earlier.")
table = click.option("--table", metavar="NAME", help="Another table of the scheme than its first.")
columns = click.option("--columns", metavar="A,B", help="Only these columns.")
settings = click.option("--set", "settings", multiple=True, metavar="NAME=VALUE", help="Another value for a constant.")
stretch = together(start, to, rows, back, table, columns, settings)
calendar = click.option("--calendar", metavar="NAME", help="Read and show dates as egyptian, alexandrian or julian.")
era = click.option("--era", metavar="NAME", help='Count years from this ruler or era. "ruler,Titus" gives both.')
display = together(
    calendar,
    era,
    click.option("--places", type=click.IntRange(0, 100), metavar="N", help="Exactly N places, truncated."),
    click.option("--round", "rounded", is_flag=True, help="Round rather than truncate."),
    click.option("--signs", metavar="HOW", help='Signs as names, symbols or numbers, or numbered "from Virgo".'),
    click.option("--months", type=click.Choice(["numerals", "names", "numbers"]), help="How months are shown."),
    click.option("--numbers", type=click.Choice(["sexagesimal", "degrees", "greek"]), help="How numbers are shown."),
)
output = together(
    click.option(
        "--format", "form", type=click.Choice(formats.FORMATS, case_sensitive=False), help="The output's form."
    ),
    click.option(
        "-o", "--output", "path", type=Path, metavar="FILE", help="Write a file; its ending picks the format."
    ),
)
