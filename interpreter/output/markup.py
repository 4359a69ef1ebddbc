"""Markdown, LaTeX and HTML. Every piece of text is escaped, whoever wrote it."""

from __future__ import annotations

import html
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence

from dsl.diagnostics import printable
from dsl.numerals import GREEK_ZERO
from interpreter.output.report import Grid, Listing, Report
from interpreter.output.text import pieces

_ROWS_ON_A_PAGE = 40
_UNBROKEN = 40  # characters; a longer cell is a remark, and may wrap


def _one_line(text: str) -> str:
    return " ".join(printable(text).split())


def _markdown_text(text: str) -> str:
    escaped = re.sub(r"[\\`*\[\]<>|&~$#!]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", _one_line(text))
    return re.sub(
        r"^(?:[-+=]|[0-9]+(?=[.)] ))(?=[-= .)])", lambda m: f"{m[0]}\\" if m[0].isdigit() else f"\\{m[0]}", escaped
    )


def markdown(report: Report) -> Iterator[str]:
    yield f"**{_markdown_text(report.title)}**\n"
    yield from (f"{key}: {_markdown_text(value)}  " for key, value in report.facts)
    for block in report.blocks:
        yield ""
        if isinstance(block, str):
            yield _markdown_text(block)
            continue
        if block.caption:
            yield f"*{_markdown_text(block.caption)}*\n"
        if isinstance(block, Listing):
            yield from (f"    {printable(part)}" for line in block.lines for part in line.split("\n"))
            continue
        yield f"| {' | '.join(map(_markdown_text, block.header))} |"
        yield f"|{'---|' * len(block.header)}"
        yield from (f"| {' | '.join(map(_markdown_text, row))} |" for row in block.rows)


def _padded_rows(grid: Grid) -> list[list[tuple[int, str]]]:
    """Each cell with the number of digits by which to indent it, so that semicolons stand one above another."""
    rows = list(grid.rows)
    units = [
        [len(pieces(text, kind)[0]) if kind == "number" else 0 for text, kind in zip(row, grid.kinds, strict=True)]
        for row in rows
    ]
    widest = [max(column) for column in zip(*units, strict=True)]
    return [
        [(most - own, text) for most, own, text in zip(widest, lengths, row, strict=True)]
        for lengths, row in zip(units, rows, strict=True)
    ]


_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"{{{character}}}" for character in "[]*"},  # or \\ would take them for its option
    "\\": r"\textbackslash{}",
    "~": r"${\sim}$",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    "°": r"$^{\circ}$",
    "′": "$'$",
    "″": "$''$",
    "‴": "$'''$",
    "±": r"$\pm$",
    "ο": "$o$",
    "ϛ": r"$\varsigma$",
    "ς": r"$\varsigma$",
    "͵": "$_\\prime$",
    GREEK_ZERO: r"$\bar{o}$",
}


def _latex_character(character: str) -> str:
    """The symbols and plain Greek letters are spelled out, so that pdfLaTeX can set them."""
    if character in _LATEX or character.isascii():
        return _LATEX.get(character, character)
    name = unicodedata.name(character, "?").split()[-1].lower().replace("lamda", "lambda")
    if "♈" <= character <= "♓":
        return f"\\{name.replace('scorpius', 'scorpio').replace('capricorn', 'capricornus')}{{}}"
    if "α" <= character <= "ω" or character in "ΓΔΘΛΞΠΣΦΨΩ":
        return f"$\\{name.title() if character.isupper() else name}{{}}$"
    return character


def _latex_text(text: str) -> str:
    escaped = "".join(map(_latex_character, _one_line(text)))
    return re.sub(r"(?<!\S)-(?=[0-9])", "$-$", escaped).replace("--", "-{}-")


def latex(report: Report) -> Iterator[str]:
    yield r"% Needs \usepackage{booktabs}. A long table also needs longtable, the signs' symbols wasysym,"
    yield "% and koppa, sampi or accented Greek textalpha."
    yield f"\\noindent\\textbf{{{_latex_text(report.title)}}}\\par"
    yield from (f"{{\\noindent\\footnotesize {key}: {_latex_text(value)}\\par}}" for key, value in report.facts)
    for block in report.blocks:
        yield "\n\\medskip"
        if isinstance(block, str):
            yield f"\\noindent {_latex_text(block)}\\par"
            continue
        if block.caption:
            yield f"\\noindent\\emph{{{_latex_text(block.caption)}}}\\par\\nopagebreak"
        if isinstance(block, Listing):
            for line in block.lines:
                indent = (len(line) - len(line.lstrip())) / 2
                yield f"{{\\noindent\\ttfamily\\small\\hspace*{{{indent}em}}{_latex_text(line)}\\par}}"
        else:
            yield from _latex_table(block)


def _latex_table(grid: Grid) -> Iterator[str]:
    rows = _padded_rows(grid)
    is_long = len(rows) > _ROWS_ON_A_PAGE
    environment = "longtable" if is_long else "tabular"
    yield f"\\noindent\\begin{{{environment}}}{{{'l' * len(grid.header)}}}"
    yield f"\\toprule\n{' & '.join(map(_latex_text, grid.header))} \\\\\n\\midrule" + "\n\\endhead" * is_long
    for row in rows:
        yield " & ".join(f"\\phantom{{{'0' * pad}}}" * bool(pad) + _latex_text(text) for pad, text in row) + " \\\\"
    yield f"\\bottomrule\n\\end{{{environment}}}\\par"


def _html_text(text: str) -> str:
    return html.escape(printable(text))


def html_fragment(report: Report) -> Iterator[str]:
    """Styles are inline, because Word and notebooks keep only those."""
    yield f"<h3>{_html_text(report.title)}</h3>"
    facts = "<br>\n".join(f"{key}: {_html_text(value)}" for key, value in report.facts)
    yield f'<p style="font-size:smaller">{facts}</p>'
    for block in report.blocks:
        if isinstance(block, str):
            yield f"<p>{_html_text(block)}</p>"
            continue
        if block.caption:
            yield f"<p><em>{_html_text(block.caption)}</em></p>"
        if isinstance(block, Listing):
            yield "<pre>" + "\n".join(map(_html_text, block.lines)) + "</pre>"
            continue
        yield '<table style="border-collapse:collapse;border-top:1.5pt solid;border-bottom:1.5pt solid;margin:1em 0">'
        header = _html_row("th", [(0, name) for name in block.header], ";border-bottom:0.75pt solid")
        yield f"<thead>{header}</thead><tbody>"
        yield from (_html_row("td", row) for row in _padded_rows(block))
        yield "</tbody></table>"


def _html_row(tag: str, cells: Sequence[tuple[int, str]], more: str = "") -> str:
    # The number format keeps Excel from turning a pasted cell into a time or a formula.
    style = "text-align:left;padding:1pt 10pt 1pt {:g}em;vertical-align:top;mso-number-format:'\\@'" + more
    return f"<tr>{''.join(_html_cell(tag, style.format(0.3 + pad / 2), text) for pad, text in cells)}</tr>"


def _html_cell(tag: str, style: str, text: str) -> str:
    style += ";white-space:nowrap" * (len(text) <= _UNBROKEN)
    # The selector asks for the plain form of a sign, not a coloured picture.
    return f'<{tag} style="{style}">{re.sub("[♈-♓]", lambda sign: sign[0] + "&#xFE0E;", _html_text(text))}</{tag}>'


def html_page(report: Report) -> Iterator[str]:
    yield '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">'
    yield f"<title>{_html_text(report.title)}</title>\n</head>"
    yield "<body style=\"font-family:'Times New Roman',serif\">"
    yield from html_fragment(report)
    yield "</body>\n</html>"


WRITERS: dict[str, Callable[[Report], Iterator[str]]] = {"markdown": markdown, "latex": latex, "html": html_page}
