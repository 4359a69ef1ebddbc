"""From bytes as people save them to plain text. Every file that we read comes through here."""

from __future__ import annotations

import codecs
import re
import unicodedata
from functools import lru_cache
from pathlib import Path

from attrs import frozen

from dsl.diagnostics import InputError, Problem, Source, Span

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
_LINE_END = re.compile("(?<!\r)\r*+\n|[\r\x0b\x0c\x85\u2028\u2029]")
# Normalizing takes time by the square of a pile of accents, so a long text is done in stretches.
_STRETCH = re.compile(r"(?s).{1,500}[^\x00-\x7f]{0,200}")

# One character for one, so that positions in the text stay true.
_PLAIN = str.maketrans(
    dict.fromkeys("\u00a0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000", " ")
    | dict.fromkeys("‐‑‒–—―−", "-")
    | dict.fromkeys("‘’‚′´ʹ\u0374΄", "'")
    | dict.fromkeys("“”„″«»", '"')
    | dict.fromkeys("º˚◦∘", "°")
    | {chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)}  # the full-width forms
    | {"\u037e": ";", "÷": "/", "\u00b5": "\u03bc"}
)


@frozen
class Decoded:
    source: Source
    guess: Problem | None = None  # says which code page was taken, at the first character that depends on it
    doubtful: bool = False  # whether another page might change a reading


def plain(text: str) -> str:
    """`text` with Word's quotes, dashes and spaces as their keyboard forms."""
    return text.translate(_PLAIN)


def tidy(text: str) -> str:
    """`text` without invisible characters, with one kind of line end and one spelling of each accent."""
    text = _LINE_END.sub("\n", _INVISIBLE.sub("", text))
    return text if text.isascii() else _STRETCH.sub(lambda stretch: unicodedata.normalize("NFC", stretch[0]), text)


@lru_cache(maxsize=4096)
def folded(word: str) -> str:
    """A name without case, accents or full stops, for looking it up."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", word) if not unicodedata.combining(c))
    return " ".join(bare.casefold().replace(".", " ").replace("_", " ").split())


def spelled_out(name: str) -> str:
    """Folded, and with each Greek letter by its name, so that Φ and Phi are the same."""

    def spelled(letter: re.Match[str]) -> str:
        return unicodedata.name(letter[0]).split()[-1].lower().replace("lamda", "lambda")

    return re.sub("[α-ω]", spelled, folded(name))


def read_bytes(path: Path, most: int, what: str) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise InputError(f"{path}: This cannot be read: {error.strerror}.") from None
    if len(data) > most:
        raise InputError(f"{path}: This file is too large. The limit for {what} is {most // 1_000_000} MB.")
    return data


def decode(data: bytes, name: str, *, greek_numerals: bool = False) -> Decoded:
    """`greek_numerals` says that a Greek letter in this file may be a number, as it may in a witness."""
    for magic, what in _NOT_TEXT.items():
        if data.startswith(magic):
            raise InputError(f"{name}:1: This is {what}. Save it as plain text (UTF-8).")
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and data.count(0) * 5 > len(data):
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        return Decoded(_source(data.decode(encoding or "utf-8"), name))
    except UnicodeError:
        if encoding or b"\0" in data.rstrip(b"\0"):
            raise _not_text(name) from None
    from dsl.code_pages import guess_page  # its patterns are slow to compile

    guess = guess_page(data, name, greek_numerals)
    source = _source(guess.text, name)
    at = len(tidy(guess.text[: guess.position]))
    return Decoded(source, Problem(guess.message, Span(source, at, at + 1)), guess.doubtful)


def _source(text: str, name: str) -> Source:
    text = text.rstrip("\0")
    if "\0" in text:
        raise _not_text(name)
    return Source(name, tidy(text))


def _not_text(name: str) -> InputError:
    return InputError(f"{name}:1: This is damaged, or is not text. Save it as plain text (UTF-8).")
