"""A question as a command that can be pasted."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from dsl.diagnostics import nearest
from interpreter.questions import NAMES, WORKBENCH, question_named
from interpreter.questions.parameters import parameters_of


def command_line(words: Iterable[str]) -> str:
    """With the double quotes that Windows and Unix shells both understand."""

    def quoted(word: str) -> str:
        if re.fullmatch(r"[\w./:=-]+", word):
            return word
        return f"'{word}'" if re.search(r'["$`]', word) else f'"{word}"'

    return " ".join(["interpret", *(quoted(word.strip()) for word in words)])


def words_for(name: str, given: Mapping[str, object]) -> list[str]:
    """The command that asks the question with these values."""
    words, options = [name] * (name != "table"), list[str]()
    for parameter in parameters_of(question_named(name)):
        flag, value = parameter.option.flag, given.get(parameter.name)
        for each in value if isinstance(value, list | tuple) else () if value in (None, "") else [value]:
            if not flag:
                words.append(str(each))
            elif parameter.option.is_switch:
                options += [flag] * bool(each)
            else:
                options += [flag, str(each)]
    return words + options


def nearest_command(word: str) -> str | None:
    return nearest(word, (*NAMES, WORKBENCH), 0.75)
