"""Make a command of a question: its parameters become arguments and options, and its docstring the help."""

from __future__ import annotations

import inspect
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import click

from interpreter.cli import terminal
from interpreter.cli.completion import completer
from interpreter.questions import options, question_named
from interpreter.questions.enquiry import Enquiry
from interpreter.questions.parameters import Option, Parameter, parameters_of

if TYPE_CHECKING:
    from interpreter.questions import Question

_TRAILING = "trailing_"  # before a parameter's name, for its values that follow the arguments


@cache
def command_for(name: str) -> click.Command:
    question = question_named(name)
    declared = list(parameters_of(question))
    positional = [parameter for parameter in declared if not parameter.option.flag]
    parameters: list[click.Parameter] = [_argument(each, positional[at + 1 :]) for at, each in enumerate(positional)]
    for parameter in declared:
        if parameter.option.may_trail:
            name_shown, complete = f"[{parameter.option.metavar}]...", completer(parameter.option)
            parameters.append(
                click.Argument([_TRAILING + parameter.name], nargs=-1, metavar=name_shown, shell_complete=complete)
            )
        if parameter.option.flag:
            parameters.append(_option(parameter))
    parameters += _output_options(draws=name == "plot")
    # \b keeps click from running the examples together.
    text = inspect.getdoc(question) or ""
    text = text.replace("\n\ninterpret ", "\n\n\b\ninterpret ")
    return click.Command(name, params=parameters, help=text, callback=lambda **given: _run(question, **given))


def _argument(parameter: Parameter, later: list[Parameter]) -> click.Argument:
    option = parameter.option
    # Until the line ends, any further word of a list may turn out to be the next argument.
    offered = [option, *(each.option for each in later if option.many)]
    return click.Argument(
        [parameter.name],
        nargs=-1 if option.many else 1,
        required=parameter.is_required,
        metavar=option.metavar or None,
        shell_complete=completer(*offered),
    )


def _option(parameter: Parameter) -> click.Option:
    option, names = parameter.option, [parameter.option.flag, parameter.name]
    if option.is_switch:
        return click.Option(names, is_flag=True, help=option.help)
    return click.Option(
        names,
        type=_type(option),
        multiple=option.many,
        required=parameter.is_required,
        metavar=option.metavar or None,
        help=option.help,
        shell_complete=completer(option),
    )


def _type(option: Option) -> click.Choice[str] | click.IntRange | None:
    if option.choices:
        return click.Choice(option.choices, case_sensitive=False)
    return None if option.least is None else click.IntRange(option.least, option.most)


def _output_options(draws: bool) -> list[click.Option]:
    form, output = options.FORMAT, options.OUTPUT
    path = click.Path(readable=False, path_type=Path)
    to_file = click.Option(["-o", output.flag, "path"], type=path, metavar=output.metavar, help=output.help)
    return [to_file] if draws else [click.Option([form.flag, "form"], type=_type(form), help=form.help), to_file]


def _run(question: Question, path: Path | None, form: str | None = None, **given: object) -> int:
    values: dict[str, object] = {}
    for name, value in given.items():
        earlier = values.get(name := name.removeprefix(_TRAILING), ())
        if isinstance(value, tuple) and isinstance(earlier, tuple):
            values[name] = (*earlier, *value)
        elif value is not None:  # so that the question's own default holds
            values[name] = value
    enquiry = Enquiry(terminal.say, terminal.progress, click.get_current_context().meta["command"])
    answer = question(enquiry, **values)
    report = answer.deliver(path and path.expanduser(), form, terminal.show)
    for note in filter(None, [*report.notes, report.hint]):
        terminal.say(note)
    if answer.faults:
        raise answer.faults
    if path and not report.hint and terminal.is_watched():  # a program that runs us expects silence
        terminal.say(f"Saved as {path}.")
    return report.status
