import pytest
from convertdate import coptic, julian
from hypothesis import given
from hypothesis import strategies as st

from dsl.numerals import Q
from dsl.vocabulary import prelude
from interpreter.quantities.calendars import calendar_named
from interpreter.quantities.entry import read_period
from interpreter.quantities.kinds import date_in
from interpreter.quantities.style import Style, exactly
from tests.oracle import exact, value

DAYS = st.integers(1_000_000, 2_500_000)


@given(DAYS)
def test_julian_against_convertdate(day):
    year, month, number = calendar_named("julian").split(day)
    assert (year, month + 1, number) == julian.from_jd(day - 0.5)


@given(st.integers(1_825_030, 2_500_000))
def test_alexandrian_against_convertdate(day):
    year, month, number = calendar_named("alexandrian").split(day)
    assert (year - 313, month + 1, number) == coptic.from_jd(day - 0.5)  # Diocletian 1 is Augustus 314


@given(st.integers(-400, 400))
def test_alexandrian_new_year_is_29_august_or_30_before_a_leap_year(year):
    begins = julian.from_jd(calendar_named("alexandrian").new_year(year) - 0.5)
    assert begins == (year - 30, 8, 30 if (year - 29) % 4 == 0 else 29)


@given(
    st.sampled_from(["egyptian", "alexandrian", "julian", "seleucid"]),
    st.booleans(),
    DAYS,
    st.fractions(0, 1, max_denominator=5000),
)
def test_a_written_date_reads_back(name, floats, day, fraction):
    calendar = calendar_named(name).floated() if floats else calendar_named(name)
    date = Q(day + fraction)
    assert read_period(exactly(date_in(calendar), date), prelude()).first == date


def test_nineteen_babylonian_years_have_235_months():
    calendar = calendar_named("seleucid")
    assert {calendar.new_year(year + 19) - calendar.new_year(year) for year in range(40)} == {235 * 30}
    assert Style().text(date_in(calendar), Q(calendar.new_year(18) + 180)) == "SE 18 VI2 1"


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("egyptian Nabonassar 1 Thoth 1", "1448638"),
        ("747 BC Feb 26", "1448638"),
        ("-746-02-26", "1448638"),
        ("JDN 1448638", "1448638"),
        ("AD 68 May 25", "Augustus 97 X 23"),
        ("alexandrian Nero 14 Pachon 30", "Augustus 97 X 23"),
        ("-32 October 25", "Augustus -2 II 26"),
        ("AD 211 March 4", "Augustus 240 IX 6"),
        ("alexandrian Marcus 1 Epeiph 4", "Augustus 190 XII 20"),
        ("Nero 10 XI 0;30", "Augustus 93 X 30;30"),
        ("Trajan 15 (Titus 34) I 1", "Augustus 141 I 1"),
        ("SE 2 I 1", "390"),
        ("year 1 I 2;30", "366;30"),
    ],
)
def test_dates_of_the_articles(ask, text, day):
    assert exact(ask(f'convert "{text}"').json["result"]) == value(day)


def test_tithis_convert_only_approximately_and_say_so(interpret):
    out = interpret("convert SE 1 I 1").out
    assert "about 311 BC Apr 3" in out and "only approximately" in out
    assert "VI2" in interpret('convert "SE 114 VI2 1"').refusal


def test_the_year_of_an_accession_is_shown_under_both_rulers(interpret):
    out = interpret('convert "AD 68 May 25"').out
    assert "Nero 14 X 23" in out and "Galba 1 X 23" in out


def test_a_date_that_is_all_in_greek(ask):
    assert ask('convert "Ἁδριανοῦ ε Θωθ ιβ"').json["result"] == ask('convert "Hadrian 5 Thoth 12"').json["result"]
