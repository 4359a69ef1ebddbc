"""A small file that unfolds to a great deal is read or refused within the caps on memory and time."""

import struct
import zipfile

import pytest

from tests.interpreter.witnesses.test_files_samples import docx, links, ods, packed, xlsx
from tests.interpreter.witnesses.test_files_workbooks import old_workbook

ONE = "<row><c><v>1</v></c></row>"
FAR = '<row r="{1}"><c r="{0}{1}"><v>1</v></c></row>'.format
SHARED = '<row><c t="s"><v>0</v></c></row>'
MERGED = '<mergeCell ref="A1:XFD1048576"/>'
ENTITIES = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))


def repeated(rows, columns, content="<text:p>1</text:p>"):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}">{content}</table:table-cell>'
    return ods(f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>')


def main_part(content, method=zipfile.ZIP_DEFLATED):
    return packed({"main.xml": content, "_rels/.rels": links(officeDocument="main.xml")}, method)


def with_false_size():
    data = bytearray(main_part(b" " * 100_000_000))
    struct.pack_into("<I", data, data.index(b"PK\x01\x02") + 24, 100)
    return bytes(data)


def with_endless_texts():
    """The first shared text says that its phonetic part has a negative length, and so is followed by itself."""
    data = bytearray(old_workbook())
    struct.pack_into("<iHBi", data, data.index(b"\x04\x00\x00sign") - 4, 2**31 - 1, 4, 4, -11)
    return bytes(data)


def with_header_field(at):
    data = bytearray(old_workbook())
    struct.pack_into("<I", data, at, 2**31)
    return bytes(data)


FILES = {
    "far cell": (lambda: xlsx(ONE + FAR("XFD", 1048576)), "200 columns"),
    "far row": (lambda: xlsx(ONE + FAR("A", 10**12)), "5 MB of text"),
    "merged range": (lambda: xlsx(ONE + FAR("GR", 1048576), f"<mergeCells>{MERGED}</mergeCells>"), "5 MB of text"),
    "merged ranges": (lambda: xlsx(ONE * 1000, f"<mergeCells>{MERGED * 99_000}</mergeCells>"), "5 MB of text"),
    "shared text": (lambda: xlsx(SHARED * 99_000, strings=f"<si><t>{'a' * 10**6}</t></si>"), "5 MB of text"),
    "shared runs": (lambda: xlsx(SHARED * 99_000, strings=f"<si>{'<r><t>ab</t></r>' * 30_000}</si>"), "5 MB of text"),
    "shared sheet": (lambda: xlsx(" " * 10**6, sheets=900), "when unpacked"),
    "sheets": (lambda: xlsx("", sheets=1001), "1000 sheets"),
    "elements": (lambda: xlsx('<a b=""/>' * 2_100_000), "elements of XML"),
    "depth": (lambda: docx("<w:sdt>" * 9000 + "</w:sdt>" * 9000), "levels of XML"),
    "entities": (lambda: main_part(f'<!DOCTYPE a [<!ENTITY e0 "a">{ENTITIES}]><a>&e12;</a>'), "XML declarations"),
    "false size": (with_false_size, "damaged"),
    "other compression": (lambda: main_part("<workbook/>", zipfile.ZIP_BZIP2), "damaged"),
    "repeated rows": (lambda: repeated(10**12, 1), "5 MB of text"),
    "repeated columns": (lambda: repeated(1, 10**12), "200 columns"),
    "repeated blanks": (lambda: repeated(10**12, 10**12, "<text:p/>"), "names the columns"),
    "repeated comments": (lambda: repeated(10**12, 1, "<office:annotation/>"), "5 MB of text"),
    "repeated spaces": (lambda: repeated(1, 1, f'<text:p><text:s text:c="{10**12}"/></text:p>'), "names the columns"),
    "wide cell": (
        lambda: docx(f'<w:tbl><w:tr><w:tc><w:tcPr><w:gridSpan w:val="{10**8}"/></w:tcPr></w:tc></w:tr><w:tr/></w:tbl>'),
        "names the columns",
    ),
    "endless texts": (with_endless_texts, "damaged"),
    "small sectors": (lambda: with_header_field(64), "damaged"),
    "tables of sectors": (lambda: with_header_field(72), "damaged"),
    "returns": (lambda: b"\r" * 2_000_000, "names the columns"),
    "accents": (lambda: ("a" + "\u0301\u0323" * 500_000).encode(), "names the columns"),
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_that_unfolds(refusal, write, name):
    make, says = FILES[name]
    assert says in refusal("compare", "mars_A", write("w.xlsx", make()))
