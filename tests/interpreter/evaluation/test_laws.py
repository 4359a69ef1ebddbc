"""The laws of the arithmetic, against the articles' rules done step by step."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dsl.numerals import Q
from interpreter.evaluation.scheme import load
from interpreter.evaluation.zigzag import Zigzag
from interpreter.evaluation.zones import Zones
from tests.oracle import zigzag_values, zone_arc

PLACES = st.fractions(0, 359, max_denominator=60)
STEPS = st.fractions(Fraction(1, 2), 800, max_denominator=60)
ZONES = st.dictionaries(PLACES, STEPS, min_size=1, max_size=6)


def built(zones):
    return Zones("arc", [Q(start) for start in sorted(zones)], [Q(zones[start]) for start in sorted(zones)])


@given(ZONES, PLACES, st.integers(1, 12))
def test_zones_step_as_jones_says_and_back_again(zones, start, count):
    place = start
    for _ in range(count):
        place += zone_arc(zones, place)
    assert built(zones).arc(Q(start), count) == place - start
    assert built(zones).arc(Q(place), -count) == start - place


@given(ZONES, PLACES)
def test_zones_repeat_after_their_period(zones, start):
    period = built(zones).period
    assert built(zones).arc(Q(start), period.numerator) == 360 * period.denominator


@given(PLACES, STEPS, STEPS, st.fractions(0, 1, max_denominator=30), st.booleans(), st.integers(1, 60))
def test_zigzags_reflect_and_sum_in_closed_form(least, amplitude, step, part, rising, count):
    zigzag, start = Zigzag("z", Q(least), Q(least + amplitude), Q(step)), least + part * amplitude
    values, phase = zigzag_values(least, least + amplitude, step, start, rising, count), zigzag.phase(Q(start), rising)
    assert [zigzag.value(phase + n * zigzag.step) for n in range(count)] == values
    assert zigzag.total(phase, count) == sum(values)
    assert zigzag.total(phase + count * zigzag.step, -count) == -sum(values)


SHAPES = """
zones arc {
  from Ari 10 by 50
  from Lib 0 by 75
}
zigzag z { min 1 max 4 step 0;42 }
time(place) = arc(place) / 2 + 7
table t {
  n from 3 by 1
  longitude from Gem 1 by arc(longitude)
  v from 2 falling along z
  x from 0 by %s
}
"""
JUMPS = [
    "5",
    "n",
    "2 * v - n / 3 + 1",
    "time(longitude)",
    "if n mod 5 < 2 then 1 else v",
    "round(arc(longitude) * v, 0)",
]
WALKS = ["n * n", "truncate(n / 7, 1)"]


@pytest.mark.parametrize("step", JUMPS + WALKS)
def test_any_row_is_the_one_that_stepping_reaches(write, step):
    table = load(write("v.scheme", SHAPES % step)).table()
    rows = dict(enumerate(table.rows(-70, 140), -70))
    assert rows[0][3] == 0
    for n in (69, 3, -70, 0, 40, -1, 7, 41, -33):
        assert table.row(n) == rows[n]


@pytest.mark.parametrize("step", JUMPS)
def test_a_far_row_needs_no_walk(write, step):
    table = load(write("v.scheme", SHAPES % step)).table()
    for far in (10**15, -(10**15)):
        assert table.following(table.row(far), far + 1) == table.row(far + 1)


def test_a_table_that_cannot_run_backward_says_why(interpret, ask, write):
    write("v.scheme", SHAPES % "x + 1")
    assert "depends on 'x' itself" in interpret("v --back 1").refusal
    assert ask("v --from 13 --rows 1").column("x") == ["1023"]
