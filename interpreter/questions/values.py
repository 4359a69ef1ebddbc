"""Between plain Python values and ours."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from numbers import Rational
from typing import TYPE_CHECKING, Any

from dsl.diagnostics import InputError
from interpreter.output.report import Json
from interpreter.quantities.approximate import Approx
from interpreter.quantities.kinds import TEXT, Kind
from interpreter.quantities.number import Number
from interpreter.quantities.texts import as_text

if TYPE_CHECKING:
    from interpreter.inference.judging.restored_table import RestoredTable

Value = Fraction | float | bool | None
Record = dict[str, Any]  # a row of a result, as pandas takes it


def written(value: object) -> str:
    """A value as it would be typed. numpy's whole numbers count as rational."""
    if not isinstance(value, str | Rational):
        raise InputError(f"{value!r} is not exact. Give a text like '20;30', a whole number, or a Fraction.")
    return str(value)


def texts(given: object) -> tuple[str, ...]:
    """One value or several, each as it would be typed."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        return (written(given),)
    return tuple(map(written, given))


def settings(constants: Mapping[str, object] | Iterable[str] | None) -> tuple[str, ...]:
    if isinstance(constants, Mapping):
        return tuple(f"{name}={written(value)}" for name, value in constants.items())
    return () if constants is None else texts(constants)


def column_names(columns: str | Iterable[str] | None) -> list[str] | None:
    names = re.findall(r"[^,;\s]+", ",".join(texts(() if columns is None else columns)))
    return list(dict.fromkeys(names)) or None


def plain_cell(kind: Kind, value: Number) -> Value | str:
    return as_text(value) if kind == TEXT else plain(value)


def plain(value: object) -> Value:
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, Approx):
        return float(value)
    assert isinstance(value, Rational)
    return Fraction(int(value.numerator), int(value.denominator))


def values_in(data: Any) -> Any:
    """A report's JSON with each cell as its value."""
    if _is_cell(data):
        return float(data["value"]) if data.get("approximate") else Fraction(data["value"])
    if isinstance(data, dict):
        return {key: values_in(item) for key, item in data.items()}
    return [values_in(item) for item in data] if isinstance(data, list) else data


def texts_in(row: Json) -> dict[str, str]:
    """The cells of a row of JSON, as they are printed."""
    return {key: item["text"] for key, item in row.items() if _is_cell(item)}


def _is_cell(data: object) -> bool:
    return isinstance(data, dict) and isinstance(data.get("text"), str) and isinstance(data.get("value"), str)


def edition(table: RestoredTable) -> list[Record]:
    return [{"line": line.number, "label": line.label, "cells": line.cells} for line in table.lines]
