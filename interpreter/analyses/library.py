"""What comes bundled."""

from __future__ import annotations

from attrs import frozen

from dsl.bundled import BUNDLED
from dsl.decoding import folded
from dsl.diagnostics import InputError
from dsl.loading import Document, Loader, bundled_names
from dsl.vocabulary import prelude
from interpreter.evaluation.scheme import Scheme, checked
from interpreter.witnesses.files.opening import bundled_witnesses, open_witness
from interpreter.witnesses.files.witness import Witness

_MODERN_MODEL = "pyephem_model"
_KINDS = ("epoch tables", "templates", "daily positions", "horoscopes and their rules", "to build on")


@frozen
class Catalogue:
    words: str
    schemes: list[Scheme]  # by body, then by kind
    witnesses: list[Witness]


def _bundled_documents() -> list[Document]:
    """By path, so that a user's file of the same name does not stand in for one. Only `check` needs `expect` lines."""
    loader = Loader()
    documents = [loader.load(BUNDLED / f"{name}.scheme") for name in bundled_names()]
    if loader.problems:
        raise InputError(loader.problems)
    for document in documents:
        document.expectations = []
    return documents


def bundled_schemes() -> list[Scheme]:
    return [checked(document, []) for document in _bundled_documents()]


def with_bundled(own: list[Scheme]) -> list[Scheme]:
    """A user's schemes, then the bundled ones of a real body that are not among them."""
    files = {scheme.document.files[0].resolve() for scheme in own}
    documents = (each for each in _bundled_documents() if each.body and not (own and each.files[0].resolve() in files))
    return own + [scheme for scheme in (checked(document, []) for document in documents) if scheme.tables]


def kind_of(scheme: Scheme) -> str:
    """By its first table: with dates for every day, with other dates, or with none.

    A scheme of no body is a model to build on if it has a `longitude` all the same; otherwise it reckons other things.
    """
    if not scheme.tables:
        return "to build on"
    table = scheme.table()
    if not scheme.body:
        is_model = any(column.name == "longitude" for column in table.printed)
        return "to build on" if is_model else "horoscopes and their rules"
    # An endless count of days, such as the Kali day, is as good as a date.
    counts_days = table.key.name.endswith("day") and not table.length
    if (table.key.kind.is_date or counts_days) and table.mean_step(table.key) == 1:
        return "daily positions"
    return "epoch tables" if table.column_of("date") else "templates"


def catalogue(words: str = "") -> Catalogue:
    """Those that have all of `words`."""

    def matches(*texts: str) -> bool:
        return all(word in folded(" ".join(texts)) for word in folded(words).split())

    bodies = [*dict.fromkeys(prelude().bodies.values()), ""]
    schemes = [s for s in bundled_schemes() if matches(s.name, s.title, s.body, kind_of(s), *s.document.sources)]
    schemes.sort(key=lambda scheme: (bodies.index(scheme.body), _KINDS.index(kind_of(scheme))))
    witnesses = [
        each for each in map(open_witness, bundled_witnesses()) if matches(each.name, each.credit, "witnesses")
    ]
    return Catalogue(words, schemes, witnesses)


def is_modern_theory(scheme: Scheme) -> bool:
    return is_bundled(scheme) and any(file.stem == _MODERN_MODEL for file in scheme.document.files)


def is_bundled(scheme: Scheme) -> bool:
    return scheme.document.files[0].parent == BUNDLED and not scheme.document.settings
