"""Lines that are not rows: rules, the edges of the papyrus, headings of columns, and statements of lost lines."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from attrs import frozen

from dsl.decoding import plain

LOST_LINES, NAME_ALONE = "statement of lost lines", "name on a line of its own"

_NUMBER = r"(?:[0-9]{1,3}[a-z]?|[ivxl]{1,6}|[a-z])'?"
_NUMBERED_PART = rf"(?:col(?:umn)?|fr(?:ag(?:ment)?|gm?)?|part|fol(?:io)?|face)(?:\. ?| ){_NUMBER}(?: ?\+ ?{_NUMBER})*"
_SIDE = r"obv(?:erse)?|rev(?:erse)?|recto|verso|front|back|[→↓]|(?:(?:upper|lower|left|right|top|bottom) )?edge"
_PART = re.compile(
    rf"(?i)[\[(@]? ?(?:(?:{_NUMBERED_PART}|{_SIDE})[.,:]? ?)+[\])]?"
    r"|@(?:top|bottom|left|right|tablet)"
    r"|(?:<D=\.[\w.]+ ?)+(?:<=)?"  # Leiden+
)
_CLOSING_TAGS = re.compile(r"(?:=>|=D>|<=| )+")

_COUNT = (
    r"(?P<about>ca?\.? ?|about |at least |at most |up to )?"
    r"(?:(?P<least>[0-9]{1,6})(?: ?- ?(?P<most>[0-9]{1,6}))?|(?P<one>one|a)\b|\?|several|some|[a-z]{3,6})"
)
_LOST = r"(?:lost|missing|broken(?: away| off)?|illegible|effaced|destroyed|(?:un|non )transcribed|omitted|traces)"
_BEFORE_COUNT = r"traces(?: of)?|vac(?:at|\.)?|gap of|lacuna of|lines:|lang: \w+"
_STATEMENTS = [
    re.compile(rf"(?i)(?P<word>lost|vestig|vac)?\.?(?![a-z]{{3}}){_COUNT}lin(?:\(\?\))?"),  # Leiden+
    re.compile(rf"(?i)(?P<word>{_BEFORE_COUNT}) {_COUNT} (?:lines?|non transcribed)\.?"),
    re.compile(rf"(?i){_COUNT} (?:lines?|rows?) (?:are |is )?(?P<word>{_LOST}|blank)\.?"),
]
_UNCOUNTED = re.compile(
    rf"(?i)(?:(?:the )?(?:rest|start|beginning|middle|end|remainder)(?: of [\w ]{{1,20}})?|lines|rows) {_LOST}\.?"
    r"|break|gap|lacuna|broken|⋮"
)
_RULING = re.compile(r"(?i)(?:single |double |triple )?ruling|paragraphos|[⸏⸐⸑]|>-+")
_BLANK = re.compile(r"(?i)vac(?:at|\.)?|blank|uninscribed")
_HAND = re.compile(r"\((?:hand|m\.?) ?[0-9]+\??\)|\$m[0-9]+")
_LINES_NAMED = re.compile(rf"(?i)(?:lines|ll\.) (?P<first>[0-9]{{1,6}}) ?- ?(?P<last>[0-9]{{1,6}}) (?:are )?{_LOST}\.?")


@frozen
class Interline:
    """`lost` is how many rows it may stand for; None if any number."""

    what: str
    lost: range | None = range(1)
    title: str = ""  # of the column or fragment that begins here
    may_be_row: bool = False  # whether it may also be a row of the table with nothing legible in it


def part_named(text: str) -> bool:
    """Whether it is like `col. ii`, `fr. 2` or `@reverse`."""
    return len(text) < 80 and _PART.fullmatch(plain(text).strip()) is not None


def counts_lost_lines(row: Sequence[str]) -> bool:
    """Whether it is like `[2 lines lost]`."""
    found = interline(list(filter(None, row)), len(row))
    return found is not None and found.what == LOST_LINES


def interline(texts: list[str], width: int) -> Interline | None:
    """`texts` are the cells that are not empty, of a table with `width` columns of readings."""
    if not texts or len(texts[0]) > 200:
        return None
    return _interline(tuple(texts), width)


@lru_cache(maxsize=1024)
def _interline(texts: tuple[str, ...], width: int) -> Interline | None:
    """`identify` reads the same lines for several kinds of table."""
    text = " ".join(plain(" ".join(texts)).split())
    if part_named(text):
        return Interline("heading", None, re.sub(r"<D=\.|<=|[\[\]()@]", "", text).strip(" :"))
    if _CLOSING_TAGS.fullmatch(text):
        return Interline("rule")
    if _HAND.fullmatch(text):
        return Interline("change of hand")
    is_atf = text.startswith("$") and not _HAND.match(text)
    return _drawn(texts, width) or _stated(text.removeprefix("$").strip(" []()"), is_atf)


def _drawn(texts: Sequence[str], width: int) -> Interline | None:
    marks = [plain(text).strip() for text in texts]
    if len(marks) == 1 and re.fullmatch(r"\[(?:[-\s]*(?:ca\. ?\?|\.\?|\.{3}|…)[-\s]*|(?: ?-){3,} ?)\]", marks[0]):
        return Interline("row of dots", None, may_be_row=True)
    if any(mark.strip("-=_+|:─.… ") for mark in marks):
        return None
    if all(re.fullmatch(r"[-=_+|:─ ]*[-=_─]{3}[-=_+|:─ ]*", mark) for mark in marks) and len(marks[0].split()) < 3:
        return Interline("rule")
    if any(len(mark.split()) > 2 for mark in marks):
        return Interline("edge mark", None, may_be_row=len(marks) == width and len(marks[0]) < 6)
    if all(mark in ("...", "…") or (set(mark) == {"."} and len(mark) > 3) for mark in marks):
        return Interline("row of dots", None, may_be_row=True)
    # A dash in every column is a row with nothing legible. One dash alone may be that, or a paragraphos.
    if len(marks) == 1 and marks[0].strip("-") == "" and (width > 1 or len(marks[0]) > 1):
        is_paragraphos = len(marks[0]) > 1 and not texts[0].isascii()
        return Interline("rule") if is_paragraphos else Interline("dash", range(2), may_be_row=True)
    return None


def _stated(text: str, is_atf: bool) -> Interline | None:
    if _RULING.fullmatch(text):
        return Interline("rule")
    if _BLANK.fullmatch(text):
        return Interline("blank line", range(2))
    if (named := _LINES_NAMED.fullmatch(text)) and (count := int(named["last"]) - int(named["first"]) + 1) > 0:
        return Interline(LOST_LINES, range(count, count + 1))
    for statement in _STATEMENTS:
        if match := statement.fullmatch(text):
            return Interline(LOST_LINES, _how_many(match, "(?)" in text))
    return Interline(LOST_LINES, None) if is_atf or _UNCOUNTED.fullmatch(text) else None


def _how_many(match: re.Match[str], doubted: bool) -> range | None:
    least = int(match["least"] or 0) + bool(match["one"])
    most, about = int(match["most"] or least), (match["about"] or "").lower().strip()
    if not most or most < least or about == "at least":
        return None
    if about and about not in ("at most", "up to"):  # an estimate may be out by half
        least, most = least // 2, most + most // 2 + 1
    is_blank = (match["word"] or "").lower().startswith(("vac", "blank"))
    return range(0 if is_blank or doubted or about in ("at most", "up to") else least, most + 1)
