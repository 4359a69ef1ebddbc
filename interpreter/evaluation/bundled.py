"""The schemes that come with tersitu."""

from collections.abc import Iterable
from pathlib import Path

from dsl.bundled import BUNDLED
from dsl.diagnostics import InputError
from dsl.loading import Document, Loader, bundled_names
from interpreter.evaluation.scheme import Scheme, checked

_MODERN_MODEL = "pyephem_model"
_compiled: dict[str, Scheme] = {}


def _bundled_documents(names: Iterable[str]) -> list[Document]:
    """By path, so that a user's file of the same name does not stand in for one. Only `check` needs `expect` lines."""
    loader = Loader()
    documents = [loader.load(file_of(name)) for name in names]
    if loader.problems:
        raise InputError(loader.problems)
    for document in documents:
        _drop_expectations(document)
    return documents


def _drop_expectations(document: Document) -> None:
    document.expectations = []
    for used in document.used.values():
        _drop_expectations(used)


def file_of(name: str) -> Path:
    return BUNDLED / f"{name}.scheme"


def bundled_schemes(names: Iterable[str] | None = None) -> list[Scheme]:
    """Each is compiled once, so that a program which asks many questions keeps what the searches learn of it."""
    wanted = list(bundled_names() if names is None else names)
    for document in _bundled_documents(name for name in wanted if name not in _compiled):
        _compiled[document.name] = checked(document, [])
    return [_compiled[name] for name in wanted]


def ancient_schemes(names: Iterable[str] | None = None) -> list[Scheme]:
    """Those that a witness could be a copy of: of a real body, or a table of functions such as the chords."""
    return [scheme for scheme in bundled_schemes(names) if scheme.tables and (scheme.body or is_of_functions(scheme))]


def is_of_functions(scheme: Scheme) -> bool:
    """Only a recomputation of an ancient table has a leeway."""
    return any(column.leeway for column in scheme.table().printed)


def unread(name: str, title: str, body: str) -> Scheme:
    """Stands for a bundled scheme that is passed over. It has no definitions."""
    return checked(Document(name, title, [file_of(name)], body=body), [])


def is_modern_theory(scheme: Scheme) -> bool:
    return is_bundled(scheme) and any(file.stem == _MODERN_MODEL for file in scheme.document.files)


def is_bundled(scheme: Scheme) -> bool:
    return scheme.document.files[0].parent == BUNDLED and not scheme.document.settings
