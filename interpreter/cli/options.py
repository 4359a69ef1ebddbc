"""The options that commands share. Each means the same wherever it appears."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click
from attrs import Factory, define
from click.shell_completion import CompletionItem

from dsl.decoding import folded, plain
from dsl.diagnostics import InputError
from dsl.loading import bundled_names
from dsl.vocabulary import prelude
from interpreter.evaluation.runs import Request
from interpreter.evaluation.scheme import Scheme, load
from interpreter.output import formats
from interpreter.output.report import Report
from interpreter.quantities.calendars import Calendar, calendar_named
from interpreter.quantities.style import Style

if TYPE_CHECKING:
    from interpreter.witnesses.files import Witness

Command = TypeVar("Command", bound=Callable[..., Any])

PHENOMENA = ("first_station", "opposition", "second_station")
_SIGN_STYLES = ("abbreviations", "names", "symbols", "numbers")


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
    return click.option(
        "--scheme",
        "schemes",
        multiple=True,
        required=required,
        metavar="SCHEME",
        shell_complete=complete_scheme,
        help=help,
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


@define
class Options:
    """The shared options as given. A command that lacks one gets its default."""

    starts: tuple[str, ...] = ()
    to: str | None = None
    rows: int | None = None
    back: int = 0
    table: str | None = None
    columns: str | None = None
    settings: tuple[str, ...] = ()
    calendar: str | None = None
    era: str | None = None
    places: int | None = None
    rounded: bool = False
    signs: str | None = None
    months: str | None = None
    numbers: str | None = None
    readings: str | None = None
    blank: str | None = None
    top: int = 10
    phenomenon: str | None = None
    via: str | None = None
    form: str | None = None
    path: Path | None = None
    inputs: list[Path] = Factory(list)  # every file read so far

    def scheme(self, reference: str) -> Scheme:
        return self.schemes([reference])[0]

    def schemes(self, references: Iterable[str]) -> list[Scheme]:
        """Each --set goes to those of the schemes that have its constant."""
        references = list(references)
        each = [self.settings] * len(references)
        if self.settings and len(references) > 1:
            defined = [load(reference).document.definitions for reference in references]
            names = {setting: plain(setting).strip('"').partition("=")[0].strip() for setting in self.settings}
            nowhere = {name for name in names.values() if not any(name in definitions for definitions in defined)}
            each = [tuple(s for s, name in names.items() if name in has or name in nowhere) for has in defined]
        loaded = [load(reference, own) for reference, own in zip(references, each, strict=True)]
        for scheme in loaded:
            self.inputs += scheme.document.files
            for warning in scheme.warnings:
                say(str(warning))
        return loaded

    @property
    def column_names(self) -> list[str] | None:
        return list(dict.fromkeys(re.findall(r"[^,;\s]+", self.columns or ""))) or None

    @property
    def first_sign(self) -> int | None:
        """The sign numbered 1, if --signs says."""
        if self.signs is None or folded(self.signs) in _SIGN_STYLES:
            return None
        if not folded(self.signs).startswith("from "):
            raise InputError('--signs takes names, symbols, numbers, abbreviations, or a first sign like "from Virgo".')
        return prelude().sign_abbreviated(self.signs.split(maxsplit=1)[1])

    def witness(self, reference: str) -> Witness:
        from interpreter.witnesses.files import open_witness

        signs = None if self.first_sign is None else self.signs
        read = open_witness(reference, calendar=self.calendar, readings=self.readings, signs=signs, blank=self.blank)
        self.inputs.append(read.path)
        return read

    def reading_words(self) -> list[str]:
        """The options that say how the witness is read, for a command that must read it alike."""
        given = {"--calendar": self.calendar, "--readings": self.readings, "--signs": self.signs, "--blank": self.blank}
        return [
            word for flag, value in (given | {"--columns": self.columns}).items() if value for word in (flag, value)
        ]

    def _calendar(self, witness: Witness | None) -> Calendar | None:
        name = witness.calendar if witness else self.calendar
        return calendar_named(name) if name else None

    def request(self, witness: Witness | None = None) -> Request:
        return Request(self.table, self.starts, self.to, self.rows, self.back, self._calendar(witness))

    def style(self, scheme: Scheme | None = None, witness: Witness | None = None) -> Style:
        vocabulary = scheme.vocabulary if scheme else prelude()
        for name in (self.era or "ruler").split(","):
            if folded(name) != "ruler":
                vocabulary.era_named(name.strip())
        first_sign = self.first_sign
        return Style(
            vocabulary,
            self._calendar(witness),
            self.era,
            self.places,
            self.rounded,
            "numbers" if first_sign is not None else folded(self.signs or _SIGN_STYLES[0]),
            first_sign or (witness and witness.first_sign) or 0,
            self.months or "numerals",
            self.numbers or "sexagesimal",
        )

    @property
    def format(self) -> str:
        return formats.chosen_format(self.form, self.path)

    def deliver(self, report: Report) -> int:
        report.facts.append(("command", command_given()))
        if self.path:
            beyond_ascii = self.signs == "symbols" or self.numbers in ("degrees", "greek")
            formats.save(report, self.format, self.path, self.inputs, beyond_ascii)
        elif self.format == "text" and sys.stdout.isatty():
            from interpreter.cli.terminal import show

            show(report)
        else:
            formats.write(report, self.format, sys.stdout)
        sys.stdout.flush()
        for note in report.notes:
            say(note)
        return report.status


def say(message: str) -> None:
    print(message, file=sys.stderr)


def command_given() -> str:
    return str(click.get_current_context().meta["command"])


def command_line(words: Iterable[str]) -> str:
    """A command as it can be pasted, with the double quotes that Windows and Unix shells both understand."""

    def quoted(word: str) -> str:
        if re.fullmatch(r"[\w./:=-]+", word):
            return word
        return f"'{word}'" if re.search(r'["$`]', word) else f'"{word}"'

    return " ".join(["interpret", *(quoted(word.strip()) for word in words)])
