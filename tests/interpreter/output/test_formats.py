import csv
import re
import shutil
import subprocess
from html.parser import HTMLParser
from pathlib import Path

import pytest
from openpyxl import load_workbook

HOSTILE = r"=cmd|' /C calc'!A0, +1 <script>x</script> \input{x} 50% & $_ [a](b)"
COMMANDS = [
    "mars_A --rows 3 --explain",
    "list",
    "describe saturn_B",
    "check mars_A",
    "calc 1/7",
    'convert "AD 68 May 25"',
    "diff saturn_A saturn_B --rows 3",
    "compare saturn_B oxy4161",
    'compare ptolemy_mars laur144 --from "AD 276"',
    "fit mercury_A2_last_morning oxy4152_back",
    'connect mars_A "Gem 20;30" "Aqr 6"',
    'date carlsberg638 --scheme moon_standard --from "AD 10" --to "AD 15"',
    *(
        f"almanac ptolemy_mercury --rows 40 --layout {layout}"
        for layout in ("events", "sign-entry", "monthly", "daily")
    ),
]
MARKS = {"csv": "# title:", "tsv": "# title:", "json": '"about"', "md": "**", "tex": "textbf", "html": "</html>"}


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_writes_every_format(interpret, command):
    for ending, mark in MARKS.items() if command != "list" else [("html", "</html>")]:
        assert interpret(f"{command} -o out.{ending}").status < 2
        text = Path(f"out.{ending}").read_text(encoding="utf-8")
        assert mark in text and "interpret" in text
    interpret(f"{command} -o out.xlsx")
    cells = [cell for row in load_workbook("out.xlsx").active.iter_rows() for cell in row if cell.value]
    assert {(cell.data_type, cell.number_format) for cell in cells} == {("s", "@")}


def test_text_is_headed_and_aligned_on_the_semicolon(interpret):
    lines = interpret("mars_A --rows 5").out.splitlines()
    assert (lines[0], lines[2]) == ("Mars, System A", "calendar: Egyptian") and "Gem 20;30" in lines[3]
    assert len({tuple(m.start() for m in re.finditer(";", line)) for line in lines[6:] if line.count(";") == 4}) == 1


def test_days_are_not_shown_as_degrees(ask):
    (row,) = ask("mars_A --rows 1 --numbers degrees").json["rows"]
    assert [cell["text"] for cell in row.values()][1:] == ["Gem 20° 30′", "33° 10′", "764;24,4"]


@pytest.fixture
def hostile(write):
    write("v.scheme", f'scheme "{HOSTILE}" extends mars_A\nsource "{HOSTILE}"')
    write("w.tsv", f"# title: {HOSTILE}\nsynodic_arc\n-[3]3\n+30?\n")
    return "compare v w.tsv"


def test_no_cell_is_a_formula(interpret, hostile):
    for delimiter in ",;":
        rows = csv.reader(interpret(f"{hostile} --format csv").out.splitlines(), delimiter=delimiter)
        assert [c for row in rows for c in row if re.match(r"\s*([=@]|[-+].*[^0-9;,])", c)] == []
    interpret(f"{hostile} -o out.xlsx")
    assert all(cell.data_type != "f" for row in load_workbook("out.xlsx").active.iter_rows() for cell in row)


def test_html_keeps_text_as_text_and_needs_no_other_file(interpret, hostile):
    tags, words = set(), []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.update([tag, *dict(attributes)])
    parser.handle_data = words.append
    parser.feed(interpret(f"{hostile} --format html").out)
    assert not tags & {"script", "link", "src", "href"} and HOSTILE in "".join(words)


def test_markdown_and_latex_are_escaped(interpret, hostile):
    assert r"\<script\>x\</script\> \\input{x} 50% \& \$\_ \[a\](b)" in interpret(f"{hostile} --format markdown").out
    assert r"\textbackslash{}input\{x\} 50\% \& \$\_ {[}a{]}" in interpret(f"{hostile} --format latex").out


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_latex_compiles(interpret, hostile, write):
    commands = [
        hostile,
        "compare jupiter_A_star oxy4160",
        "describe jupiter_A_prime",
        "mars_A --rows 60 --columns date,longitude --numbers greek",
    ]
    body = "".join(interpret(f"{command} --format latex").out for command in [*commands, "saturn_B --numbers degrees"])
    write(
        "a.tex", rf"\documentclass{{article}}\usepackage{{booktabs,longtable}}\begin{{document}}{body}\end{{document}}"
    )
    done = subprocess.run(["pdflatex", "-halt-on-error", "a.tex"], capture_output=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 0, done.stdout[-800:]


def test_an_input_is_never_overwritten(interpret, write):
    text = "sign\nGem\n"
    write("w.tsv", text)
    write("parent.scheme", 'scheme "p" extends mars_A')
    write("v.scheme", 'scheme "v" extends parent')
    for command in ("compare v w.tsv -o ./w.tsv", "v --format text -o parent.scheme", "fit v w.tsv -o v.scheme"):
        assert "is an input" in interpret(command).refusal
    assert Path("w.tsv").read_text() == text


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_failure_leaves_the_old_file_and_no_other(interpret, write, tmp_path, name):
    write("v.scheme", "table t {\n n from 0 by 1\n x = 1 / (n - 900)\n}")
    write(name, "old")
    assert "zero" in interpret(f"v --rows 1000 -o {name}").refusal
    assert Path(name).read_text() == "old" and len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize(
    ("options", "says"), [("-o a.doc", "ending"), ("--format xlsx", "needs a file"), ("-o no/a.csv", "folder")]
)
def test_bad_outputs(interpret, options, says):
    assert says in interpret(f"mars_A {options}").refusal
