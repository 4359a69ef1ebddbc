"""From bytes as people save them to plain text. Every file that we read comes through here."""

from __future__ import annotations

import codecs
import re
import unicodedata
from functools import lru_cache
from pathlib import Path

from dsl.diagnostics import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a Word document or another packed file",
    b"\xd0\xcf\x11\xe0": "an old Word or Excel file",
    b"{\\rtf": "rich text",
    b"%PDF": "a PDF",
}
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u202a-\u202e\u2060\u00ad\ufe0e\ufe0f\x1a]")
_LINE_END = re.compile("\r*\n|[\r\x0b\x0c\x85\u2028\u2029]")

# One character for one, so that positions in the text stay true.
_PLAIN = str.maketrans(
    dict.fromkeys("\u00a0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000", " ")
    | dict.fromkeys("‐‑‒–—―−", "-")
    | dict.fromkeys("‘’‚′´ʹ\u0374΄", "'")
    | dict.fromkeys("“”„″«»", '"')
    | dict.fromkeys("º˚", "°")
    | {chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)}  # the full-width forms
    | {"\u037e": ";", "÷": "/", "\u00b5": "\u03bc"}
)

_NUMERAL = "[ρστυφχψω]?[ικλμνξοπ]?[αβγδεςζηθ]?"
_LIKELY = re.compile(
    r"(?<=[0-9x\]?])[°º’”´]|[\u00a0–—“”‘’…§±×]"
    r"|(?<=[A-Za-z])[à-öø-ÿß]|[À-ÖØ-Ýà-öø-ÿ](?=[a-z])"
    rf"|\b{_NUMERAL}\b|\b[Ά-Ωά-ώ][ά-ώ]{{2,}}\b"
)
_GREEK_WORD = re.compile(r"\b[α-ω]{1,3}\b")


def plain(text: str) -> str:
    """`text` with Word's quotes, dashes and spaces as their keyboard forms."""
    return text.translate(_PLAIN)


def tidy(text: str) -> str:
    """`text` without invisible characters, with one kind of line end and one spelling of each accent."""
    return unicodedata.normalize("NFC", _LINE_END.sub("\n", _INVISIBLE.sub("", text)))


@lru_cache(maxsize=4096)
def folded(word: str) -> str:
    """A name without case, accents or full stops, for looking it up."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", word) if not unicodedata.combining(c))
    return " ".join(bare.casefold().replace(".", " ").replace("_", " ").split())


def read_bytes(path: Path, most: int, what: str) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise InputError(f"{path}: This cannot be read: {error.strerror}.") from None
    if len(data) > most:
        raise InputError(f"{path}: This file is too large. The limit for {what} is {most // 1_000_000} MB.")
    return data


def decode(data: bytes, name: str) -> str:
    for magic, what in _NOT_TEXT.items():
        if data.startswith(magic):
            raise InputError(f"{name}:1: This is {what}. Save it as plain text (UTF-8).")
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    try:
        text = data.decode(encoding or _unmarked_encoding(data, name))
    except UnicodeError:
        text = "\0"
    if "\0" in text.rstrip("\0") or text == "\0":
        raise InputError(f"{name}:1: This is damaged, or is not text. Save it as plain text (UTF-8).")
    return tidy(text.rstrip("\0"))


def _unmarked_encoding(data: bytes, name: str) -> str:
    if data.count(0) * 5 > len(data):
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeError:
        return _code_page(data, name)
    return "utf-8"


def _code_page(data: bytes, name: str) -> str:
    """The code page under which the file looks most like a table of this field.

    A general detector has too little to go on in a page of digits, so it is only the fallback.
    """
    texts = {page: data.decode(page, "replace") for page in ("cp1252", "mac_roman", "cp1253", "mac_greek", "cp850")}
    scores = {page: _likelihood(text) for page, text in texts.items() if "\ufffd" not in text}
    best = max(scores, key=scores.__getitem__)
    if scores[best] <= 0:
        from charset_normalizer import from_bytes

        guess = from_bytes(data).best()
        return guess.encoding if guess else best
    # The two Greek code pages put different numerals on the same bytes. Only the line ends can settle a tie.
    rivals = [_GREEK_WORD.findall(texts[page]) for page in ("cp1253", "mac_greek")]
    if best == "cp1253" and scores.get("mac_greek") == scores[best] and rivals[0] != rivals[1]:
        if b"\r" not in data:
            raise InputError(
                f"{name}:1: The Greek letters are in an old code page, and Windows and the Mac would read "
                "different numerals from them. Save the file as UTF-8."
            )
        return "cp1253" if b"\r\n" in data else "mac_greek"
    return best


def _likelihood(text: str) -> int:
    likely = sum(len(match) for match in _LIKELY.findall(text))
    return 2 * likely - sum(not character.isascii() for character in text)
