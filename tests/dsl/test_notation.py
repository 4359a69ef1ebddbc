from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from dsl.dates import read_date
from dsl.diagnostics import InputError
from dsl.numerals import greek_numeral, greek_value, read_number
from dsl.vocabulary import prelude
from interpreter.quantities.entry import read_period


@pytest.mark.parametrize(
    "text",
    ["20;30,15", "20; 30, 15", "20:30:15", "20° 30′ 15″", "20°30’15”", "20\u037e30,15", "κ λ ιε", "Κ̅ Λ̅ Ι̅Ε̅", "4921/240"],
)
def test_spellings_of_a_number(text):
    assert read_number(text) == 20 + Fraction(30, 60) + Fraction(15, 3600)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("6,0", 360),
        ("1,46;40", Fraction(320, 3)),
        ("–0;30", Fraction(-1, 2)),
        ("ϙς", 96),
        ("λ′", 30),
        ("90′", Fraction(3, 2)),
        ("-15″", Fraction(-1, 240)),
        ("30′ 15″", Fraction(121, 240)),
        ("στ", 6),
        ("ε ο λ", 5 + Fraction(1, 120)),
    ],
)
def test_numbers(text, number):
    assert read_number(text) == number


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("1;60", "less than 60"),
        ("20.5", "decimal point"),
        ("365,250", "comma"),
        ("1;2;3", "not a number"),
        ("γκ", "not a number"),
        ("30′ 75″", "less than 60"),
        ("15″ 30′", "not a number"),
    ],
)
def test_bad_numbers(text, says):
    with pytest.raises(InputError, match=says):
        read_number(text)


def test_greek_numerals_as_in_p_laur_144():
    assert [greek_numeral(n) for n in (6, 11, 28, 132)] == ["ϛ", "ια", "κη", "ρλβ"]
    assert all(greek_value(greek_numeral(n)) == n for n in range(10_000))


@pytest.mark.parametrize(
    "text", ["AD 13 August 29", "29 Aug 13 CE", "August 29, A.D. 13", "13-08-29", "29 August AD 13", "13 AD aug 29"]
)
def test_orders_of_a_julian_date(text):
    date = read_date(text, prelude())
    assert (date.count, date.year, date.day) == ("julian", 13, 29)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("13 August 29", "either number"),
        ("0 BC January 1", "no year 0"),
        ("-5 BC", "astronomical"),
        ("3/4/68", "more than one way"),
        ("Nerro 5 I 1", "'Nero'"),
        ("Alexander 5", "Severus Alexander"),
        ("Trajan 5 (Titus 25) I 1", "not the same year"),
        ("271", "ruler or era"),
        ("13-Aug-29", "either number"),
        ("05-02-26 BC", "either end"),
        ("JDN 1684898.5", "write JD 1684898.5"),
        ("JD 1,684,899", "not a Julian date"),
        ("Nero 5 I 30′ egyptian", "not a day"),
    ],
)
def test_bad_dates(text, says):
    with pytest.raises(InputError, match=says):
        read_date(text, prelude())


@pytest.mark.parametrize(
    "text",
    [
        "B.C. 747-Feb-26",
        "B.C. 0747-Feb-26",
        "747 B.C. Feb. 26",
        "26-Feb-747 BC",
        "747-Feb-26 BCE",
        "-746-Feb-26",
        "BC 747-02-26",
        "JD 1448638",
        "J.D. 1448637.5",
        "JD 1448637,5",
        "JD 1448637;30",
    ],
)
def test_spellings_of_the_era_of_nabonassar(text):
    assert read_period(text, prelude()).first == 1448638


@pytest.mark.parametrize(("text", "fraction"), [("JD 1684899.0", Fraction(1, 2)), ("JD 1684898.6", Fraction(1, 10))])
def test_a_julian_date_counts_from_noon(text, fraction):
    assert read_date(text, prelude()).day == 1684899 + fraction


WORDS = [
    "Nero",
    "AD",
    "BC",
    "Aug",
    "year",
    "JDN",
    "SE",
    "egyptian",
    "V",
    "5",
    "-2",
    "0",
    ";",
    ",",
    "(",
    ")",
    "/",
    " ",
    "κ",
    "°",
]


# The usual alphabet, which hypothesis would otherwise find by encoding every character.
@given(st.one_of(st.text(st.characters(exclude_categories=["Cs"])), st.lists(st.sampled_from(WORDS)).map(" ".join)))
@example("")
@example(":0")
def test_any_text_is_read_or_refused(text):
    for read, field in ((read_number, "numerator"), (lambda t: read_date(t, prelude()), "year")):
        try:
            assert isinstance(getattr(read(text), field), int)
        except InputError as error:
            assert str(error).endswith((".", "?"))
