"""The sorts of words in a scheme's text, by the grammar's own terminals. The text need not be sound."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from dsl.layout import comments, laid_out
from dsl.parsing import scheme_parser

_VALUES = {"NUMBER": "number", "TEXT": "text", "NAME": "name"}


@cache
def _terminals() -> dict[str, str]:
    return {terminal.name: terminal.pattern.to_regexp() for terminal in scheme_parser().terminals}


@cache
def _any_word() -> re.Pattern[str]:
    words = "|".join(pattern for name, pattern in _terminals().items() if name not in _VALUES and _words_in(pattern))
    values = (f"(?P<{sort}>{_terminals()[name]})" for name, sort in _VALUES.items())
    return re.compile("|".join([rf"(?P<keyword>(?<!\.)(?=[A-Za-z])(?:{words}))", *values]))


def _words_in(pattern: str) -> list[str]:
    """Those that it matches, and not those that it looks ahead to."""
    return re.findall(r"(?<![\\?a-z])[a-z]{2,}", pattern.partition("(?=")[0].partition("(?!")[0])


def keywords() -> list[str]:
    """Those that only the prelude has are left out."""
    return sorted({word for name, pattern in _terminals().items() if name != "RECORD" for word in _words_in(pattern)})


def sorts_of_words(text: str) -> Iterator[tuple[int, int, str]]:
    """Where each begins and ends, and whether it is a comment, keyword, number, text or name."""
    yield from ((start, end, "comment") for start, end in comments(text))
    yield from ((*word.span(), word.lastgroup or "") for word in _any_word().finditer(laid_out(text)))
