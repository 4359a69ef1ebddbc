"""Many tests look at different parts or formats of one long search, so each search is made once.

All else is done every time: the options are read, the files are opened, and the answer is worded and written.
A test that takes `monkeypatch` may change how a search goes, so it makes all of its own.
"""

from importlib import import_module

import pytest

from dsl.bundled import BUNDLED
from interpreter.evaluation.bundled import is_bundled
from interpreter.evaluation.scheme import Scheme
from interpreter.witnesses.files.witness import Witness

# Each search, with the modules of `interpreter` in which its callers find it.
SEARCHES = {
    "compare": ["questions.compare", "analyses.witnesses.compare", "analyses.witnesses.best_start"],
    "discover": ["analyses.discovery.discover"],
    "fit": ["questions.fit"],
    "identify": ["questions.identify"],
    "search_dates": ["questions.date", "questions.plot"],
}
PLACES = [(import_module(f"interpreter.{module}"), name) for name, modules in SEARCHES.items() for module in modules]
# These files share the most. Each worker remembers for itself, and the first tests all go to one worker.
FIRST = {
    "test_examples.py",
    "test_formats.py",
    "test_one_judge.py",
    "test_phenomena.py",
    "test_released_answers.py",
    "test_typing.py",
}
of_bundled_witnesses = {}


class UsersScheme(Exception):
    """It may change between two commands, and its warnings are found as its rows are computed."""


def described(argument):
    """All that a search can learn from it."""
    match argument:
        case Scheme() if is_bundled(argument):
            return argument.label
        case Scheme():
            raise UsersScheme
        case Witness():
            return repr(argument), *(sheet.source.text for sheet in argument.sheets)
        case list() | tuple():
            return tuple(map(described, argument))
    return None if callable(argument) else argument  # a function only shows the progress


def remembering(search, of_other_witnesses):
    def remembered(*arguments):
        try:
            key = search.__name__, described(arguments)
        except UsersScheme:
            return search(*arguments)
        (witness,) = (each for each in arguments if isinstance(each, Witness))
        found = of_bundled_witnesses if witness.path and BUNDLED in witness.path.parents else of_other_witnesses
        if key not in found:
            found[key] = search(*arguments)
        return found[key]

    return remembered


@pytest.fixture(autouse=True)
def shared_searches(request):
    """What is found of a bundled witness is kept for the whole run, and of any other for one test."""
    of_other_witnesses = {}
    with pytest.MonkeyPatch.context() as patch:
        for module, name in [] if "monkeypatch" in request.fixturenames else PLACES:
            patch.setattr(module, name, remembering(getattr(module, name), of_other_witnesses))
        yield
