"""What to tell a scholar about a line that the grammar does not accept."""

from __future__ import annotations

import re
from collections.abc import Collection

from dsl.diagnostics import nearest

_LONGEST_STUDIED = 2000
_OPENERS = ("scheme", "source", "note", "body", "use", "era", "reign", "zones", "zigzag", "table", "expect")
_SHAPES = {
    "scheme": 'scheme "My title" extends mars_A',
    "source": 'source "Author, title, page"',
    "note": 'note "What a reader should know"',
    "body": "body Mars",
    "numbers": "numbers babylonian",
    "use": "use mars_A as mars, or: use ptolemy_moon as moon with hour = 6",
    "era": "era Probus = Augustus 305",
    "reign": "reign Nero = Augustus 84 for 14 years",
    "zones": "zones arc {",
    "zigzag": "zigzag arc {",
    "table": "table epochs {",
    "expect": "expect period(arc) == 133 / 18",
}
_DATE = 'A date is written like this: egyptian "Nero 5 V 14".'
_INSIDE = {
    "zones": "A zone is written like this: from Tau 0 by 45",
    "zigzag": "A zigzag has three lines, like these: min 11;14, max 14;4 and step 0;12",
    "table": "A column is written 'name = ...', 'name from ... by ...' (or 'adding ...'), "
    "or 'name from ... rising along ...'.",
}


def explain(line: str, column: int, found: str, wanted: Collection[str], block: str | None) -> str:
    """`line` stopped making sense at `column`, where `found` stands and one of the terminals `wanted` should."""
    if len(line) > _LONGEST_STUDIED:
        return _stop(found, line[column:].strip())
    before, rest = line[:column].rstrip(), line[column:].strip()
    first = next(iter(re.findall(r"\w+", line)), "")
    if line.count('"') % 2:
        return "A quotation mark is not closed on this line."
    if found == "=" and "COMPARE" in wanted and (first.lower() == "expect" or "_THEN" in wanted or " if " in line):
        return "To compare two values, write '==' in place of '='."
    if found == "," and before[-1:].isdigit():
        return "A comma belongs to a number only with a digit right after it, as in 1;20,30. Remove the space."
    if found == ";":
        return "A number has one semicolon, with digits on both sides, and commas between later places: 0;20,30."
    if found in ("'", "°"):
        return "Write a number like 20;30,15 or 20° 30' 15\", and put text between double quotation marks."
    if found == "." and re.search(r"(?i)\b(extends|use)\b", before):
        return "Leave off '.scheme', or put the file's name between double quotation marks."
    if found == "%":
        return "Write 'mod' for a remainder, and '#' before a comment."
    if found == "}" and not block:
        return "This '}' closes nothing. Remove it, or add the line with '{' above."
    for opening, closing in ("()", "[]"):
        if line.count(opening) != line.count(closing):
            lacking = closing if line.count(opening) > line.count(closing) else opening
            return f"The brackets do not pair up: a '{lacking}' is missing."
    if not rest and re.search(r"(?:[-+*/^=<>]|\b(?:from|by|adding|with|to|then|else|and|or|div|mod|within))$", before):
        return f"A value is missing after '{before.split()[-1]}'."
    if re.search(r"\bif\b", before) and not re.search(r"\bthen\b.*\belse\b", before):
        return "A choice needs all three words: if ... then ... else ..."
    if first.lower() in _SHAPES and not re.match(r"\s*\w+\s*=", line) and not (block and "{" in before):
        return f"{_stop(found, rest)} This line is written like this: {_SHAPES[first.lower()]}"
    if not block and before.strip() == first and (word := nearest(first, _OPENERS, 0.7)):
        return f"A line cannot begin with '{first}'. Did you mean '{word}'?"
    if not block and first.lower() in ("from", "min", "max", "step", "let"):
        return f"A '{first}' line belongs between the braces of zones, a zigzag or a table."
    if block == "table" and re.search(r"\balong\b", line) and not re.search(r"\b(rising|falling)\b", line):
        return "Say which way the zigzag starts: 'rising along' or 'falling along'."
    if "PLUS" in wanted and re.match(r"[\w(]", rest) and ("=" in before or not first):
        quoted = f" {_DATE}" if re.search(r"[A-Z]\w+ -?\d+$", before) else ""
        return f"Something is missing before '{found}', perhaps + - * or /.{quoted}"
    if block == "table" and re.search(r"\bfrom [A-Z]\w+ -?\d+$", before) and rest[:1].isupper():
        return f"{_stop(found, rest)} {_DATE}"
    shape = _INSIDE[block] if block else "A constant is written like this: c = 365;15"
    return f"{_stop(found, rest)} {shape}"


def _stop(found: str, rest: str) -> str:
    return f"'{found[:30]}' was not expected here." if rest else "The line ends too soon."
