"""The zipped XML of which .xlsx, .docx and .ods files are made, unpacked within the limits."""

from __future__ import annotations

import io
import posixpath
import zipfile
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from dsl import limits
from dsl.diagnostics import InputError
from interpreter.witnesses.files import refusals

NOTHING = Element("")  # stands for a part or an element that is not there
_ENCRYPTED = 1  # among a member's flags


class Package:
    """Names lose their namespaces, so the strict and the usual form of a file look the same."""

    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        members = self._archive.infolist()
        self.parts = {member.filename.replace("\\", "/").lower(): member for member in members}
        self._bytes = self._elements = self._depth = 0
        if any(member.flag_bits & _ENCRYPTED for member in members):
            raise refusals.protected(name)
        if sum(member.file_size for member in members) > limits.WORKBOOK_UNPACKED_BYTES:
            raise self._too_large()

    def has(self, part: str) -> bool:
        return part.lower() in self.parts

    def read(self, part: str) -> bytes:
        """A part counts each time that it is read, since many sheets could name the same one."""
        member = self.parts[part.lower()]
        # zipfile unpacks the other methods without bound, whatever size is asked for.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise refusals.damaged(self.name)
        self._bytes += member.file_size
        if self._bytes > limits.WORKBOOK_UNPACKED_BYTES:
            raise self._too_large()
        with self._archive.open(member) as file:
            return file.read(member.file_size + 1)

    def xml(self, part: str) -> Element:
        if not self.has(part):
            return NOTHING
        builder, parser = TreeBuilder(), expat.ParserCreate()

        def start(tag: str, attributes: dict[str, str]) -> None:
            self._count_element()
            builder.start(_local(tag), {_local(key): v for key, v in attributes.items() if not key.startswith("xmlns")})

        def end(tag: str) -> None:
            self._depth -= 1
            builder.end(_local(tag))

        def refuse_entities(*_: object) -> None:
            raise refusals.not_read(self.name, "a file with XML declarations of its own", "Save it afresh.")

        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = builder.data, refuse_entities
        parser.Parse(self.read(part), True)
        return builder.close()

    def related(self, part: str, *kinds: str) -> dict[str, str]:
        """The parts of those kinds that `part` refers to, by their ids. The package itself is the part ''."""
        folder, file = posixpath.split(part)
        return {
            link.get("Id", ""): posixpath.normpath(posixpath.join(folder, unquote(link.get("Target", "")))).lstrip("/")
            for link in self.xml(posixpath.join(folder, "_rels", f"{file}.rels"))
            if link.get("Type", "").rpartition("/")[2] in kinds
        }

    def related_xml(self, part: str, kind: str) -> Element:
        return self.xml(next(iter(self.related(part, kind).values()), ""))

    def _count_element(self) -> None:
        self._elements += 1
        self._depth += 1
        if self._elements > limits.WORKBOOK_ELEMENTS:
            raise refusals.too_much(self.name, f"{limits.WORKBOOK_ELEMENTS:,} elements of XML")
        if self._depth > limits.WORKBOOK_DEPTH:
            raise refusals.too_much(self.name, f"{limits.WORKBOOK_DEPTH} levels of XML")

    def _too_large(self) -> InputError:
        return refusals.too_much(self.name, f"{limits.WORKBOOK_UNPACKED_BYTES // 1_000_000} MB when unpacked")


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def child(element: Element, path: str) -> Element:
    found = element.find(path)
    return NOTHING if found is None else found


def is_true(value: str | None) -> bool:
    return value in ("1", "true", "on")


def switch(properties: Element, name: str) -> bool:
    """Office writes <strike/> for on, and <strike val="0"/> for off."""
    found = properties.find(name)
    return found is not None and found.get("val") not in ("0", "false", "off", "none")


def words_in(element: Element) -> str:
    """The text of a note, a comment or a text box of Office."""
    return " ".join("".join(text.text or "" for text in element.iter("t")).split())
