"""Gather the split columns of a witness, such as year, month and day, under the columns of the scheme."""

from __future__ import annotations

import re
from collections.abc import Mapping

from dsl.diagnostics import InputError
from interpreter.quantities.kinds import Kind
from interpreter.witnesses.header import DATE_PARTS, LONGITUDE_PARTS, PLACES, Layout


def grouped(layout: Layout, kinds: Mapping[str, Kind]) -> tuple[dict[str, dict[str, int]], list[str]]:
    """For each of the scheme's columns, where its parts stand. A column that is not split is the part 'whole'."""
    positions, rows = dict(layout.positions), layout.grid.rows
    main = {
        kind: next((n for n in [kind, *kinds] if n in kinds and kinds[n].name == kind), None)
        for kind in ("date", "longitude")
    }
    groups: dict[str, dict[str, int]] = {}
    unmatched = list(layout.ignored)
    last = None
    for name, position in positions.items():
        part, column = "whole", name if name in kinds else None
        has_ruler = name == "year" and any(re.search("[a-wyz]{3}", row[position].text) for row in rows)
        if name in DATE_PARTS and (column is None or has_ruler):
            part, column = name, main["date"]
        elif name in LONGITUDE_PARTS and column is None:
            part, column = name, main["longitude"]
        elif name.split()[0] in PLACES and column is None:
            part, column = name.split()[0], last
        elif name in ("line", "body"):
            continue
        if column is None:
            unmatched.append(name)
            continue
        last = column
        if groups.setdefault(column, {}).setdefault(part, position) != position:
            raise InputError(f"There are two columns for '{part}'. Keep one.", layout.grid.header[position].span)
    for name, parts in groups.items():
        if "whole" in parts and "sign" in parts and "degrees" not in parts:
            parts["degrees"] = parts.pop("whole")
        if "whole" in parts and set(parts) == {"whole", "year"}:
            continue
        if "whole" in parts and set(parts) - {"whole", *PLACES}:
            span = layout.grid.header[parts["whole"]].span
            raise InputError(f"'{name}' is given both whole and in parts. Keep one of the two.", span)
    order = ("year", "whole", *DATE_PARTS[1:], *LONGITUDE_PARTS, *PLACES)
    return {name: {p: parts[p] for p in order if p in parts} for name, parts in groups.items()}, unmatched
