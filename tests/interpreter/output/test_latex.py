import re
import shutil
import subprocess
from pathlib import Path

import pytest

from interpreter.output import latex
from interpreter.output.latex_text import escaped
from interpreter.output.report import Grid, Report
from tests.interpreter.output.samples import COMMANDS, EDITORIAL_MARKS, HOSTILE, SCHOLARS_SIGNS, everywhere


@pytest.fixture(params=["pdflatex", "xelatex", "lualatex"])
def faults_in(request):
    """Set fragments in an article, with only the packages that they name, and give TeX's complaints."""
    engine = request.param
    if not shutil.which(engine):
        pytest.skip(f"{engine} is not installed")

    def faults(fragments, options=""):
        (packages,) = {re.fullmatch(r"% (\\usepackage\{.*\})", text.splitlines()[0])[1] for text in fragments}
        body = "\n".join(fragments)
        article = f"\\documentclass[{options}]{{article}}{packages}\\begin{{document}}\n{body}\n\\end{{document}}"
        Path("a.tex").write_text(article, encoding="ascii")
        for _ in range(2):  # a long table knows its widths on the second run
            done = subprocess.run([engine, "-halt-on-error", "a.tex"], capture_output=True, stdin=subprocess.DEVNULL)
            assert done.returncode == 0, done.stdout[-800:]
        return re.findall(r"(?m)^(?:Overfull|Missing character).*", Path("a.log").read_text(errors="replace"))

    return faults


def fragment(report):
    return "\n".join(latex.lines(report))


def test_the_samples_have_every_command(interpret):
    listed = re.findall(r"(?m)^  (\w+)  ", interpret("--help").out.partition("Commands:")[2])
    assert set(listed) - {command.split()[0] for command in COMMANDS} == {"plot", "workbench"}


def test_every_command_fits_an_article(interpret, write, faults_in):
    marks = f"compare mars_A {write('marks.txt', EDITORIAL_MARKS)}"
    fragments = [interpret(f"{command} --format latex").out for command in [*COMMANDS, marks]]
    assert faults_in(fragments) == []
    assert faults_in(fragments, "12pt") == []


def test_any_text_is_set(faults_in):
    blocks = [(0x20, 0x2FF), (0x370, 0x3FF), (0x1D00, 0x2335), (0x2600, 0x2660), (0x27E6, 0x27EB), (0x10170, 0x1018F)]
    characters = [chr(code) for first, last in blocks for code in range(first, last + 1)]
    characters += [letter + chr(mark) for letter in "aiKα7[♈ " for mark in range(0x300, 0x370)]
    rows = [["".join(characters[n : n + 12])] * 3 for n in range(0, len(characters), 12)]
    reports = [Report("T", [], [Grid(["a", "b", "c"], ["text"] * 3, rows)], dict)]
    reports += map(everywhere, [*SCHOLARS_SIGNS, HOSTILE, "", "[1]", "*", "\u0323", "a" + "\u0323" * 300, "ⲁ𒀭\ud800"])
    assert faults_in([fragment(report) for report in reports]) == []


def test_any_size_fits(faults_in):
    many_columns = Grid([f"column_{n}" for n in range(40)], ["number"] * 40, [["12;34,56"] * 40] * 3)
    reports = [Report("T", [], [many_columns], dict)]
    reports += map(everywhere, ["1;" + "59," * 800, "W" * 700, "a long remark " * 35])
    assert faults_in([fragment(report) for report in reports]) == []


def test_only_what_cannot_be_set_is_shown_by_its_code_point():
    assert "tsCode" not in escaped(" ".join(SCHOLARS_SIGNS))
    assert escaped("ⲁa\u20d7") == r"\tsCode{2C81}a\tsCode{20D7}"


def test_an_option_keeps_both_its_hyphens():
    assert escaped("--rows -5") == r"-\kern0pt-rows $-$5"
