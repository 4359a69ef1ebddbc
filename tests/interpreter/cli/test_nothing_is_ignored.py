"""What the user has said is used, or else refused or remarked on."""

import pytest

HOROSCOPES = "date\tSun\tMoon\nAugustus 160 I 1\tCnc\tAri\nAugustus 160 I 2\tCnc\tTau\n"
NATIVITY = "body,sign,degrees\n" + "\n".join(
    ["Sun,Sgr,15", "Moon,Aqr,8", "Saturn,Aqr,0", "Jupiter,Ari,13", "Mars,Leo,5", "Venus,Sgr,15", "Mercury,Sco,23"]
)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ('compare "ptolemy_*" laur144 --from "AD 276" --columns date', "--columns is not for an almanac"),
        ("plot jupiter_A --witness oxy4160 --via mars_A -o p.svg", "--via goes with --phenomenon"),
        ("read oxy4160 --table epochs", "Add --scheme"),
        ('date lost.tsv --scheme mars_A --from "AD 271" --to "AD 300"', "Nothing is preserved"),
        ("readings.docx", "put 'identify' or 'read' before it"),
    ],
)
def test_refusals(interpret, write, line, said):
    write("lost.tsv", "longitude\nx\nx\n")
    write("readings.docx", b"PK\x03\x04")
    assert said in interpret(line).refusal


def test_a_table_that_the_scheme_lacks_is_named(interpret, write):
    write("w.tsv", "# table: tempalte\nlongitude\nAri 1\n")
    assert "no table 'tempalte'" in interpret("compare moon_standard w.tsv").out


def test_a_user_s_variant_replaces_its_bundled_parent(ask, write):
    write("mine.scheme", 'scheme "Mine" extends ptolemy_mars\nhour = 240\n')
    both, alone, parent = (
        ask(f'almanac {names} --from "AD 271" --rows 90').json["events"]
        for names in ("ptolemy_mars mine.scheme", "mine.scheme", "ptolemy_mars")
    )
    assert both == alone != parent


def test_a_table_of_horoscopes_is_read_by_rows_in_every_command(ask, write):
    write("h.tsv", HOROSCOPES)
    ranking = ask("diff horoscope horoscope_modern --witness h.tsv").json["ranking"]
    (own,) = (each for each in ranking if each["name"] == "horoscope")
    assert (own["readings"], own["misses"]) == (6, ask("compare horoscope h.tsv").json["misses"])
    assert len(ask("read h.tsv --scheme horoscope").json["lines"]) == 2


def test_misses_are_allowed_in_a_horoscope_too(interpret, write):
    line = f'identify {write("h.csv", NATIVITY)} --from "AD 130" --to "AD 140"'
    assert (interpret(line).status, interpret(f"{line} --misses 1").status) == (1, 0)


def test_a_decimal_comma_after_a_zero_is_remarked_on(interpret, write):
    write("v.scheme", "table t {\n  n from 0 by 0,15\n}\nzigzag z { min 11 max 14 step 0,12 }\n")
    said = interpret("check v.scheme").err
    assert "write 0;15" in said and "write 0;12" in said


@pytest.mark.parametrize("ruler", ["⸢Nero⸣", "Nero#", "[Nero]?"])
def test_a_marked_ruler_in_a_column_of_his_own(ask, write, ruler):
    write("w.tsv", f"ruler\tyear\tmonth\tday\n{ruler}\t5\tV\t14\nid.\t6\tVI\t15\n")
    assert not [each for each in ask("read w.tsv").json["set_aside"] if "ruler" in each["what"]]


def test_an_egyptian_month_has_no_day_31(ask, write):
    (reading,) = ask("read " + write("w.tsv", "month\tday\nV\t3x\n")).json["lines"][0]["readings"]
    assert reading["allows"].endswith("day 30")


@pytest.mark.parametrize("is_repeated", [False, True])
def test_the_lines_above_an_almanac_s_first_year(interpret, ask, write, is_repeated):
    """Of the year before; but of the same, if every later line has its year."""
    asked = '--calendar alexandrian --from "Augustus 308" --rows 730 --layout sign-entry --months numbers --format tsv'
    lines = interpret(f"almanac ptolemy_venus {asked}").out.splitlines()
    header, *rows = (line.split("\t") for line in lines if not line.startswith("#"))
    lost = 3 if is_repeated else sum(row[0] == "Augustus 308" for row in rows)
    for at, row in enumerate(rows):
        row[0] = row[0].split()[1] if at == lost or (is_repeated and at > lost) else ""
    write("w.tsv", "# calendar: alexandrian\n" + "".join("\t".join(row) + "\n" for row in [header, *rows]))
    assert ask('compare ptolemy_venus w.tsv --from "Augustus 308"').json["misses"] == []
