import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dsl.numerals import Q
from interpreter.quantities import approximate
from interpreter.quantities.style import Style
from tests.oracle import value


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ('"28 * 13;10,34,52 - 7 * 0;5,43"', "368;16,15,16"),  # Jones I, equation 15
        ('"3031 / 110"', "27;33,16,21,49,5,27..."),
        ('"1 / 7 * 7"', "1"),
        ('"-0;30 mod 360"', "359;30"),
        ('"-7 div 2"', "-4"),
        ('"2 ^ -2"', "0;15"),
        ('"-1 / 7" --places 1', "-0;8"),
        ('"0;59,59,59" --places 2 --round', "1;0,0"),
        ('"Psc 29;59,45" --places 1 --round', "Ari 0;0"),
        ('"Ari 5 - Psc 25"', "10"),
        ('"signed(Psc 25 - Ari 5)"', "-10"),
        ('"round(-0;0,30, 1)"', "-0;1"),
        ("'egyptian \"Nero 5 XIII 5;59\"' --places 0 --round", "Nero 6 I 1 (Egyptian)"),
        ('"Cnc 23;40" --signs symbols --numbers degrees', "♋ 23° 40′"),
        ('"Cnc 23;0,40" --signs "from Virgo" --numbers greek', "ια κγ \U0001018a μ"),
        ('"sin(30)"', "~0;30,0"),
        ('"-sin(30)" --places 1', "~-0;30"),
        ('"sin(30) * 2 div 1"', "~1;0,0"),
        ('"atan2(1, 1)" --places 40', "~45;0,0,0,0,0,0"),
        ('"sqrt(2) * 10 ^ 13" --places 5', "~14142135623730;57"),
    ],
)
def test_calculations(interpret, command, text):
    assert interpret(f"calc {command}").out == text + "\n"


@given(st.integers(-(10**12), 10**12), st.integers(0, 9))
def test_a_terminating_number_is_written_whole(scaled, places):
    number = Fraction(scaled, 60**places)
    text = Style().number(Q(number))
    assert value(text) == number and not text.endswith((",0", ";0"))


@given(st.fractions(0, 1000, max_denominator=10**6), st.integers(0, 5))
def test_shortening(number, places):
    unit = Fraction(1, 60**places)
    assert 0 <= number - value(Style(places=places).number(Q(number))) < unit
    assert -unit / 2 <= number - value(Style(places=places, rounded=True).number(Q(number))) < unit / 2


@given(st.fractions(-720, 720, max_denominator=3600))
def test_the_error_bound_holds(angle):
    sine, cosine = approximate.sin(Q(angle)), approximate.cos(Q(angle))
    one = sine * sine + cosine * cosine
    assert abs(one.value - 1) <= one.error < 1e-13
    assert sine.value == pytest.approx(math.sin(math.radians(angle)), abs=1e-12)
