"""The commands that study a witness."""

from __future__ import annotations

from typing import Any

import click

from interpreter.cli import options
from interpreter.cli.options import Options


@click.command("compare")
@options.scheme_argument()
@options.witness_argument
@options.start
@options.back
@options.table
@options.columns
@options.settings
@options.reading
@options.display
@options.output
def compare(scheme: str, witness: str, **shared: Any) -> int:
    """Hold a papyrus against a scheme, reading by reading.

    The exit status is 1 if a line is missed.

    \b
    interpret compare jupiter_A_star oxy4160
    interpret compare mercury_A2_last_evening oxy4154 --from "Vir 9" --from "date=year 0 I 28;42"
    """
    from interpreter.analyses.compare import compare
    from interpreter.output.views.comparison import comparison_report

    given = Options(**shared)
    read = given.witness(witness)
    loaded = given.scheme(scheme)
    result = compare(loaded, read, given.request(read), given.column_names)
    return given.deliver(comparison_report(result, given.style(loaded, read)))


COMMANDS = (compare,)
