"""A lookup, a jump and an end see a row's own value, as a walk from row to row does."""

import random
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise

import pytest

import tersitu
from interpreter.evaluation.estimates import quick_estimator
from interpreter.evaluation.scheme import load
from tests.oracle import MARS_ZONES, exact, value, zone_arc

ROWS = 260
TABLE = """
zones arc {{
{zones}
}}
table t {{
  day from {start}{end} {moves}
  n from 1 by 1
  let pace = {pace}
  a = {scale} * n
  b = a + 1
  total from 0 by b
  gain = total - previous(total)
  longitude from Gem 20;30 by arc(longitude)
  {overrides}
}}
"""
PACES = {"2": lambda n: 2, "n": lambda n: n, "1 + n mod 3": lambda n: 1 + n % 3, "n * n": lambda n: n * n}
mars_arc = cache(partial(zone_arc, MARS_ZONES))  # most tables pass through the same longitudes


def random_table(seed):
    """Its text, and its rows by a walk. Most overrides leave every column rising, and so fit for a lookup."""
    draw = random.Random(seed)
    start, scale, pace, adding = draw.randint(-5, 5), draw.randint(2, 9), draw.choice(list(PACES)), draw.random() < 0.3
    changes = {
        (draw.choice(["day", "n", "pace", "a", "b", "total", "longitude"]), draw.choice([*range(1, 12), 130, 200])): (
            draw.choice([Fraction(1, 2), Fraction(1, 3), Fraction(-1, 4), 1, 7])
        )
        for _ in range(draw.randint(1, 4))
    }
    rows, before = [], None
    for number in range(1, ROWS + 1):
        row = {}

        def put(name, usual, row=row, number=number):
            row[name] = usual + changes.get((name, number), 0)

        put("n", before["n"] + 1 if before else 1)
        put("pace", PACES[pace](row["n"]))
        put("day", before["day"] + (row if adding else before)["pace"] if before else start)
        put("a", scale * row["n"])
        put("b", row["a"] + 1)
        put("total", before["total"] + before["b"] if before else 0)
        put("longitude", before["longitude"] + mars_arc(before["longitude"]) if before else value("80;30"))
        row["longitude"] %= 360
        if before:
            row["gain"] = row["total"] - before["total"]
        rows.append(before := row)

    def text(end=""):
        return TABLE.format(
            zones="\n".join(f"from {first} by {step}" for first, step in MARS_ZONES.items()),
            start=start,
            end=end,
            moves="adding pace" if adding else "by pace",
            pace=pace,
            scale=scale,
            overrides="\n".join(f"{name}[{row}] = {name} + ({by})" for (name, row), by in changes.items()),
        )

    return draw, text, rows


@pytest.mark.parametrize("seed", range(60))
def test_a_jump_a_lookup_and_an_end_equal_the_walk(write, seed):
    draw, text, rows = random_table(seed)
    scheme = load(write("v.scheme", text()))
    table = scheme.table()
    for n in draw.sample(range(ROWS), 12):
        row = table.row(n)
        assert {name: row[table.column(name).slot] for name in rows[n]} == rows[n]
    for name in ("day", "a", "b", "total"):
        keys = [row[name] for row in rows]
        is_rising = all(earlier < later for earlier, later in pairwise(keys))
        for n in draw.sample(range(ROWS - 1), 4) + draw.sample(range(12), 4):
            sought = draw.choice([keys[n], Fraction(keys[n] + keys[n + 1], 2)])
            if is_rising:
                assert scheme.calculate(f"t({name} = {sought}).longitude").value == rows[n]["longitude"]
            else:
                with pytest.raises(tersitu.InputError, match="does not increase"):
                    scheme.calculate(f"t({name} = {sought}).n")
    last = rows[draw.randrange(201, ROWS - 30)]["day"] + draw.choice([0, Fraction(1, 5)])
    ended = load(write("e.scheme", text(f" to {last}"))).table()
    assert ended.length == next(n for n, row in enumerate(rows) if row["day"] > last)


@pytest.mark.parametrize(
    ("lines", "days"),
    [
        ("day from 0 to 5 by 1\nday[3] = day + 2", [0, 1, 4, 5]),
        ("day from 0 to 3 by 1\nday[2] = 0;30", [0, "0;30", "1;30", "2;30"]),
        ("day from 0 to 2 by 1\nday[2] = -1", [0, -1, 0, 1, 2]),
        ("day from 5 to 0 by -1\nday[2] = 2", [5, 2, 1, 0]),
        ("day from 0 to 6 by pace\nlet pace = 1\npace[2] = 4", [0, 1, 5, 6]),
        ("day from 0 to 5 by 1\nlet x = 1 / (6 - day)\nday[3] = 4", [0, 1, 4, 5]),
    ],
)
def test_a_table_ends_where_its_key_passes_the_end(ask, write, lines, days):
    assert ask(write("v.scheme", f"table t {{\n{lines}\n}}")).column("day") == list(map(str, days))


@pytest.mark.parametrize(
    ("lines", "says"),
    [("day[1] = 9", "end before it starts"), ("day[9] = 1", "only 6 rows"), ("s[2] = 0", "does not increase")],
)
def test_an_end_that_cannot_be_is_refused(interpret, write, lines, says):
    write("v.scheme", f"table t {{\nday from 0 to 5 by s\nlet s from 1 by 0\n{lines}\n}}")
    assert says in interpret("v").refusal


def test_a_search_takes_no_short_cut_past_an_override():
    for name, setting in (("moon_standard", "longitude[5]=Ari 1"), ("ptolemy_sun", "longitude[5]=Ari 1")):
        for settings, has_one in (([], True), ([setting], False)):
            scheme = load(name, settings)
            assert bool(quick_estimator(scheme, scheme.table(), scheme.table().column("longitude"))) == has_one


ROUND = "table t {{\n day from 0 to {} by 1\n longitude from Sgr 10 by {}\n}}"


@pytest.mark.parametrize(("last", "step", "day"), [(35, 10, "20;48"), (36, 10, "20;48"), (35, -10, "15;12")])
def test_a_template_that_goes_once_round_is_looked_up_by_longitude(ask, write, last, step, day):
    write("v.scheme", ROUND.format(last, step))
    assert exact(ask('calc "interpolate(t, longitude = Cnc 8).day" --scheme v').json["result"]) == value(day)
    assert exact(ask('calc "t(longitude = Sgr 10).day" --scheme v').json["result"]) == 0


@pytest.mark.parametrize(
    ("last", "sought", "says"),
    [(35, "Sgr 5", "no such row"), (38, "Sgr 15", "twice"), (80, "Cnc 8", "once round")],
)
def test_a_longitude_that_a_template_lacks_or_repeats_is_refused(interpret, write, last, sought, says):
    write("v.scheme", ROUND.format(last, 10))
    assert says in interpret(f'calc "interpolate(t, longitude = {sought}).day" --scheme v').refusal
