"""Why a command line may have a word too many."""

from __future__ import annotations

import re

from interpreter.questions import NAMES, WORKBENCH
from interpreter.questions.bundled import is_scheme, is_witness
from interpreter.questions.commands import command_line


def _advice_on(word: str, arguments: list[str]) -> str:
    """For a word that the command has no use for."""
    at = arguments.index(word) if word in arguments else 0
    follows_option = any(each.startswith("-") for each in arguments[:at])
    if follows_option and not (is_scheme(word) or is_witness(word)):
        return 'Put double quotes around a value with a space in it, like this: --from "AD 271"'
    if at == 0 or arguments[0].lower() in (*NAMES, WORKBENCH):
        return ""
    if word.lower() in NAMES:
        return f"The command comes first, like this: interpret {word.lower()} {arguments[0]} ..."
    command = "compare" if is_witness(word) else "diff" if is_scheme(word) else ""
    return command and f"To hold one against the other: {command_line([command, arguments[0], word])}"


def advice(message: str, arguments: list[str]) -> str:
    """Where any number of schemes may follow, the rest of a value without its quotes is taken for one."""
    extra = re.match(r"Got unexpected extra arguments? \((.*)\)", message)
    unknown = re.match(r"There is no scheme '(.*?)'\.", message)
    if extra:
        word = next((each for each in arguments[1:] if f"{extra[1]} ".startswith(f"{each} ")), "")
    elif unknown and unknown[1] in arguments[3:] and "Did you mean" not in message:
        word = unknown[1] if arguments[arguments.index(unknown[1]) - 2].startswith("--") else ""
    else:
        return ""
    return _advice_on(word, arguments)
