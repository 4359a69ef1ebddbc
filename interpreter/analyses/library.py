"""What comes bundled."""

from __future__ import annotations

from dsl.loading import BUNDLED, bundled_names
from interpreter.evaluation.scheme import Scheme, load
from interpreter.witnesses.files import bundled_witnesses, open_witness


def bundled_schemes() -> list[Scheme]:
    """By path, so that a user's file of the same name does not stand in for one."""
    return [load(BUNDLED / f"{name}.scheme") for name in bundled_names()]


def with_bundled(own: list[Scheme]) -> list[Scheme]:
    """A user's schemes, then the bundled ones of a real body that are not among them."""
    files = {scheme.document.files[0].resolve() for scheme in own}
    return own + [s for s in bundled_schemes() if s.body and s.tables and s.document.files[0].resolve() not in files]


def bundled_witness_titles() -> dict[str, str]:
    return {path.stem: open_witness(path).title for path in bundled_witnesses()}
