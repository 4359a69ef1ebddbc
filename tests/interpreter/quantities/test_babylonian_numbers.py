"""Whole parts in base 60: how they are written, typed, read back and restored."""

import csv
from pathlib import Path

import pytest

SCHEME = """numbers babylonian
c = 1,0
zigzag wave { min 2,40  max 4,0  step 20;30 }
table t {
  n from 58 by 1
  total from -2,0 by c
  G from 3,0 rising along wave
  seventh = n * 1,0,0 / 7
  date from seleucid "SE 123 I 1" by 12,44;24,4
  longitude from Ari 0 by total
}
expect c == 61
"""


@pytest.fixture(autouse=True)
def _scheme(write):
    write("b.scheme", SCHEME)


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("764;24,4", "12,44;24,4"),
        ("59;59", "59;59"),
        ("180", "3,0"),
        ("3600", "1,0,0"),
        ("0 - 61;1", "-1,1;1"),
        ("421 / 7", "1,0;8,34,17,8,34,17..."),
        ("sqrt(3600 * 2)", "~1,24;51,10"),  # YBC 7289
        ("Gem 20;30", "Gem 20;30"),
    ],
)
def test_how_they_are_written(interpret, typed, written):
    assert interpret(["calc", typed, "--numbers", "babylonian"]).out.strip() == written


def test_rounding_carries_into_a_new_place(interpret):
    assert interpret("calc 59;59,40 --places 1 --round --numbers babylonian").out.strip() == "1,0;0"


def test_a_scheme_and_its_variants_have_a_default_that_the_option_overrides(ask, write):
    write("v.scheme", 'scheme "v" extends b')
    for name in "bv":
        assert ask(f"{name} --rows 3").column("n") == ["58", "59", "1,0"]
    assert ask("b --rows 3 --numbers sexagesimal").column("n") == ["58", "59", "60"]
    assert ask("b --rows 1").column("date") == ["SE 123 I 1"]
    write("g.scheme", 'scheme "g" extends b\nnumbers greek')
    assert ask("g --rows 1").column("n") == ["νη"]


@pytest.mark.parametrize(
    ("command", "says"),
    [
        ("b --from 59 --explain", "rising: 3,0 + 20;30 = 3,20;30"),
        ("describe b", "3,20"),
        ("calc 2*c --scheme b", "2,0"),
        ("check b", "Expected 1,1, but computed 1,0"),
        ("b --from 3,20 --rows 1 --columns n", "\n3,20\n"),
        ("b --from 3,20; --rows 1 --columns n", "\n3,20\n"),
        ("b --from total=1,0,1 --set c=2,0 --rows 2 --columns total", "\n1,2,1\n"),
        ("diff b v --rows 2", "+2,0"),
    ],
)
def test_every_command_heeds_it(interpret, write, command, says):
    write("v.scheme", 'scheme "v" extends b\nc = 3,0')
    assert says in interpret(command).out


@pytest.mark.parametrize("ending", ["txt", "md", "csv", "tsv", "xlsx", "docx"])
@pytest.mark.parametrize("options", ["", "--places 0 --round", "--places 0", "--places 1", "--columns total"])
def test_a_table_reads_back(interpret, ask, ending, options):
    assert interpret(f"b --rows 8 {options} -o t.{ending}").status == 0
    found = ask(f"compare b t.{ending}").json
    assert {reading["verdict"] for reading in found["readings"]} == {"agrees"}
    assert not any(aside["weighty"] for aside in found["set_aside"])
    assert ask(f"compare b t.{ending} --set c=1,2 --columns total").json["misses"] == [2, 3, 4, 5, 6, 7, 8]


def test_a_spreadsheet_is_given_no_decimal_comma(interpret):
    interpret("b --rows 2 --columns total,G -o t.csv")
    rows = list(csv.reader(Path("t.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert rows[-2:] == [["-2,0;", "3,0;"], ["-1,0;", "3,20;30"]]
    assert "\nc\t'1,0\t" in interpret("describe b --format tsv").out


def test_without_the_heading_a_comma_is_still_refused(interpret, write):
    write("w.tsv", "G\n3,0\n")
    assert "# numbers: babylonian" in interpret("compare b w.tsv").refusal


def test_a_comment_on_a_papyrus_number_is_left_alone(interpret, write):
    write("w.tsv", "# number: 4160\nG\n180\n")
    assert interpret("compare b w.tsv").err == ""


@pytest.mark.parametrize("row", ["1,3,0", "1,3,0;0"])
def test_a_number_that_a_csv_file_splits_is_refused(interpret, write, row):
    write("w.csv", f"# numbers: babylonian\nline,G,other\n{row}\n")
    assert "split" in interpret("compare b w.csv").refusal


@pytest.mark.parametrize(
    ("typed", "edition"),
    [
        ("3,20;30", "3,20;30"),
        ("200;30", "3,20;30"),
        ("3,20", "3,20"),
        ("[3],20;30", "[3],20;30"),
        ("3,2x;3x", "3,2[0];3[0]"),
        ("x;30", "[3,20];30"),
        ("]20;30", "[3,2]0;30"),
        ("[...] 20;30", "[3,2]0;30"),
        # A figure whose place is unknown stays as it was typed.
        ("3[", "3["),
        ("3,[...]", "3,[...]"),
        ("[...] 30", "[...] 30"),
    ],
)
def test_damage_never_excludes_the_true_value(ask, write, typed, edition):
    write("w.tsv", f"# numbers: babylonian\nline\tG\n1\t3,0\n2\t{typed}\n")
    reading = ask("compare b w.tsv").json["readings"][1]
    assert reading["verdict"] != "miss" and reading["edition"] == edition


def test_an_edition_keeps_the_witness_own_base(ask, write):
    write("sixty.tsv", "# numbers: babylonian\nline\ttotal\n1\t-2,0\n2\t-1,0\n3\tx\n4\tx\n")
    write("ten.tsv", "line\ttotal\n1\t-120\n2\t-60\n3\tx\n4\tx\n")
    assert ask("compare b sixty.tsv --edition").json["edition"]["rows"][2:] == [["3", "[0]"], ["4", "[1,0]"]]
    assert ask("compare b ten.tsv --edition").json["edition"]["rows"][2:] == [["3", "[0]"], ["4", "[60]"]]


def test_fit_restores_no_decimal_tens_and_keeps_what_is_legible(ask, write):
    write("s.scheme", "numbers babylonian\nzigzag z { min 0 max 9,0 step 1,0 }\ntable t { a from 0 rising along z }")
    write("w.tsv", "# numbers: babylonian\nline\ta\n1\t1x\n2\tx\n3\t2,1x\n")
    assert ask("fit s w.tsv --edition").json["edition"]["rows"] == [["1", "1x"], ["2", "xx"], ["3", "2,1x"]]
