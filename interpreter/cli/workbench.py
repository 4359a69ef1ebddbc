"""The command that builds the page."""

from __future__ import annotations

from pathlib import Path

import click

from interpreter.cli.completion import completer
from interpreter.cli.terminal import say
from interpreter.questions import WORKBENCH
from interpreter.questions.parameters import Option


@click.command(WORKBENCH)
@click.argument(
    "files", nargs=-1, metavar="[FILE]...", shell_complete=completer(Option(names="scheme"), Option(names="witness"))
)
@click.option(
    "-o",
    "--output",
    "path",
    type=click.Path(readable=False, path_type=Path),
    metavar="PAGE.html",
    help="Save the page.",
)
def workbench(files: tuple[str, ...], path: Path | None) -> None:
    """Build the page: all of tersitu in one HTML file, with nothing to install.

    The schemes and witnesses that you name are put in it, and it opens on the first. Without -o it opens in your
    browser. The first build downloads the page's libraries, and needs: pip install ".[workbench]"

    \b
    interpret workbench -o tersitu.html
    interpret workbench star.scheme papyrus.xlsx -o article.html
    """
    import webbrowser

    from interpreter.workbench.writing import write_page

    written = write_page(files, path and path.expanduser(), say)
    if path is None and not webbrowser.open(written.as_uri()):
        say(f"No browser could be started. Open this file in one: {written}")
    else:
        say(f"The page is {written}, {written.stat().st_size / 1e6:.1f} MB.")
