"""What comes bundled."""

from __future__ import annotations

from collections.abc import Iterable

from dsl.loading import BUNDLED, bundled_names
from interpreter.evaluation.scheme import Scheme, load


def bundled_schemes(names: Iterable[str] | None = None) -> list[Scheme]:
    """By path, so that a user's file of the same name does not stand in for one."""
    return [load(BUNDLED / f"{name}.scheme") for name in names or bundled_names()]
