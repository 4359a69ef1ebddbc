"""The bundled schemes, parsed once and then kept in the user's cache. `identify` needs them all."""

from __future__ import annotations

import io
import os
import pickle
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import attrs

from dsl import nodes
from dsl.bundled import BUNDLED
from dsl.cache import cache_folder
from dsl.diagnostics import Problem, Source, Span
from dsl.parsing import parse_scheme

_parsed: dict[str, tuple[str, list[nodes.Node]]] = {}  # by the file's name, its text and its statements


def statements_of(source: Source, problems: list[Problem]) -> tuple[list[nodes.Node], set[str]]:
    """As `parse_scheme`."""
    folder, name = os.path.split(source.name)
    if folder != str(BUNDLED):
        return parse_scheme(source, problems)
    text, statements = _parsed.get(name) or _from_cache(name) or (None, [])
    if text != source.text:
        faults = len(problems)
        statements, damaged = parse_scheme(source, problems)
        if len(problems) > faults:
            return statements, damaged
        _to_cache(name, source.text, statements)
    _parsed[name] = source.text, statements
    return statements, set()


@cache
def _folder() -> Path:
    """Each installation has its own."""
    folder = cache_folder() / f"trees-{zlib.crc32(os.fsencode(BUNDLED)):08x}"
    folder.mkdir(exist_ok=True)
    return folder


@cache
def _parser_version() -> bytes:
    """It changes with any file of this package, and so with whatever shapes a tree."""
    files = sorted(path for path in Path(__file__).parent.iterdir() if path.is_file())
    return b"%08x" % zlib.crc32(b"".join(path.read_bytes() for path in files))


def _from_cache(name: str) -> tuple[str, list[nodes.Node]] | None:
    with suppress(Exception):  # a pickle that is missing or damaged fails in many ways
        version, checksum, pickled = (_folder() / f"{name}.pickle").read_bytes().split(b" ", 2)
        if version == _parser_version() and int(checksum) == zlib.crc32(pickled):
            kept: tuple[str, list[nodes.Node]] = pickle.loads(pickled)
            return kept
    return None


class _Pickler(pickle.Pickler):
    def reducer_override(self, obj: object) -> Any:
        """Calling a node's class is twice as quick as setting its state."""
        if isinstance(obj, nodes.Node | Span):
            return type(obj), attrs.astuple(obj, recurse=False)
        return NotImplemented


def _to_cache(name: str, text: str, statements: list[nodes.Node]) -> None:
    _Pickler(written := io.BytesIO()).dump((text, statements))
    pickled = written.getvalue()
    with suppress(OSError, RuntimeError):
        (_folder() / f"{name}.pickle").write_bytes(b"%b %d %b" % (_parser_version(), zlib.crc32(pickled), pickled))
