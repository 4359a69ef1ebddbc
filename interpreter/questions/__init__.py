"""One function for each command. Every face asks its questions here, and only translates.

A question takes an `Enquiry` and plain values, and returns an `Answer`. Each has a module of its own name, which is
imported when it is asked, so that a short table does not wait for the solver.
"""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from interpreter.questions.answer import Answer, Result

    Question = Callable[..., Answer[Result]]

# In the order of the help.
NAMES = (
    "table",
    "diff",
    "list",
    "show",
    "describe",
    "check",
    "calc",
    "convert",
    "almanac",
    "read",
    "compare",
    "fit",
    "identify",
    "discover",
    "connect",
    "date",
    "plot",
)
WORKBENCH = "workbench"  # the one command that asks nothing: it builds a face
LATER_NAMES = ("read", "show", "discover", WORKBENCH)  # than the first release


def question_named(name: str) -> Question:
    question: Question = import_module(f"{__name__}.{name}").ask
    return question
