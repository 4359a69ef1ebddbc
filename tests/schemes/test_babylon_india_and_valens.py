"""Schemes from outside Jones's articles, against their sources' examples and against the rules done the slow way."""

from fractions import Fraction
from itertools import accumulate

import pytest

import tersitu
from tests.oracle import MARS_ZONES, SIGNS, exact, value, zigzag_values, zone_arc

VALENS = 'horoscope --from "Hadrian 4 VI 13" --rows 1'


def values(outcome, name):
    return [exact(row[name]) for row in outcome.json["rows"]]


def test_mars_time_differences_lead_from_the_line_before(ask):
    table = ask("mars_A_tithis --rows 134")
    dates, places, differences = (values(table, name) for name in ("date", "longitude", "time_difference"))
    for n in range(1, 134):
        assert differences[n] == zone_arc(MARS_ZONES, places[n - 1]) + value("23;37,52")
        assert dates[n] - dates[n - 1] == 720 + differences[n]


def test_psi_1673_totals_include_their_own_day(ask):
    motions = [(119 - day) * value("0;0,4,37") for day in range(1, 119)]
    assert values(ask("saturn_psi1673"), "total") == list(accumulate(motions))


@pytest.mark.parametrize(("phase", "low", "high"), [("morning", 10, 50), ("evening", 180, 215)])
def test_mercurys_phases_are_left_out_in_one_stretch(ask, phase, low, high):
    table = ask(f"mercury_A1_first_{phase}_tithis --rows 150")
    wanted = ["left out" if low <= place < high else "seen" for place in values(table, "longitude")]
    assert table.column("phase") == wanted and "left out" in wanted


def test_saturns_times_keep_step_with_its_arcs_unless_the_tablets_maximum_is_set(ask):
    def excesses(table):
        return {t - a for t, a in zip(values(table, "tithis"), values(table, "synodic_arc"), strict=True)}

    assert excesses(ask("saturn_B_tithis --rows 60")) == {value("11;27,22,30")}
    assert len(excesses(ask('saturn_B_tithis --rows 60 --set "time.max=25;24,5"'))) > 1


# TCL 6, 30: days, and degrees a day in the slow and the fast zone.
STAGES = [
    ("30", "0;5", "0;6"),
    ("90", "0;3,20", "0;4"),
    ("52;30", "-0;4,13,40", "-0;5,4,24"),
    ("60", "-0;3,20", "-0;4"),
    ("90", "0;3,35,30", "0;4,18,40"),
    ("30", "0;5", "0;6"),
]


@pytest.mark.parametrize("start", [20, 121, 123, 128, 200, 322, 324, 329])
def test_saturn_goes_at_the_speed_of_its_stage_and_zone(ask, start):
    settings = f'--set "first_longitude=Ari 0 + {start}" --set \'first_date=egyptian "Nero 1 I 1"\''
    days = values(ask(f"saturn_tcl6_30 --rows 353 {settings}"), "longitude")
    place, walked = float(start), []
    for length, slow, fast in (map(float, map(value, stage)) for stage in STAGES):
        for _ in range(round(length * 100)):
            walked.append(place)
            place += (slow if 130 <= place < 330 else fast) / 100
    assert days == pytest.approx(walked[::100], abs=0.001)


def test_saturns_phenomena_begin_with_system_a_and_its_almanac_finds_the_stations(ask):
    years = '--from "AD 100" --to "AD 130"'
    rows = ask(f"saturn_tcl6_30 --table phenomena {years}").json["rows"]
    firsts = [(row["date"], row["longitude"]) for row in rows if row["phenomenon"]["text"] == "first visibility"]
    assert firsts == [(row["date"], row["longitude"]) for row in ask(f"saturn_A {years}").json["rows"]]
    stations = [exact(row["date"]) for row in rows if row["phenomenon"]["text"].endswith("station")]
    found = [exact(e["date"]) for e in ask(f"almanac saturn_tcl6_30 {years}").json["events"] if e["kind"] != "entry"]
    assert found == pytest.approx(stations, abs=1)


def rising_time(first, last, aries, step):
    """From one whole degree to another, a degree at a time."""
    signs = [aries + step * k for k in (0, 1, 2, 3, 4, 5, 5, 4, 3, 2, 1, 0)]
    return sum(Fraction(signs[degree % 360 // 30]) / 30 for degree in range(first, last))


@pytest.mark.parametrize("degree", range(0, 360, 25))
def test_column_c_is_the_rising_time_of_half_the_zodiac(ask, degree):
    sign = SIGNS[degree // 30]
    table = ask(f'moon_babylonian_A --from "B={sign} {degree % 30}" --rows 1')
    assert values(table, "C") == [rising_time(degree - 10, degree + 170, 20, 4)]


# Only F and G have a source. The other limits, and all the starts but G's, are made up.
SYSTEM_B = """
scheme "A whole lunar table" extends moon_babylonian_B
zigzag sun_motion { min 28  max 30  step 0;18 }
zigzag swing { min 0  max 21  step 6;47,30 }
zigzag bounds { min -30  max 30 }

table months {
  A from 29 rising along sun_motion
  B from Cap 5 adding A
  F from 14 falling along speed
  H from 14;52,30 falling along swing
  J from 7;19 rising along bounds adding H
  K = G + J
  L from 100 adding 29 * 6,0 + K
}
"""


def test_a_whole_system_b_table_needs_no_counter_and_no_function(ask, write):
    assert "let" not in SYSTEM_B and "(" not in SYSTEM_B
    count, name = 300, write("whole.scheme", SYSTEM_B)
    a = zigzag_values(28, 30, value("0;18"), 29, True, count)
    f = zigzag_values(value("11;5,5"), value("15;16,5"), value("0;36"), 14, False, count)
    g = zigzag_values(value("112;34,35"), value("269;27,5"), value("22;30"), value("129;52,30"), True, count)
    h = zigzag_values(0, 21, value("6;47,30"), value("14;52,30"), False, count)
    j, way = [value("7;19")], 1
    for step in h[1:]:
        j.append(j[-1] + way * step)
        if abs(j[-1]) > 30:
            j[-1], way = 60 * way - j[-1], -way
    k = [x + y for x, y in zip(g, j, strict=True)]
    wanted = {"A": a, "F": f, "G": g, "H": h, "J": j, "K": k}
    wanted["B"] = [place % 360 for place in accumulate(a[1:], initial=275)]
    wanted["L"] = list(accumulate((29 * 360 + each for each in k[1:]), initial=100))
    table = ask(f"{name} --rows {count}")
    assert {column: values(table, column) for column in wanted} == wanted
    # 19 years are 235 months.
    assert ask(f'{name} --from "SE 228 X 1" --rows 1').json["rows"] == table.json["rows"][235:236]


def test_the_vakyas_are_symmetrical_and_smooth(ask):
    table = ask("moon_vakya --table vakyas")
    places = [0, *(30 * s + d for s, d in zip(values(table, "signs"), values(table, "degrees"), strict=True))]
    assert len(places) == 249
    for n in range(1, 249):
        assert abs((places[n] + places[248 - n] - places[248] + 180) % 360 - 180) <= value("0;1"), n
        assert 12 < (places[n] - places[n - 1]) % 360 < value("14;20"), n


@pytest.mark.parametrize(
    ("days", "progress"), [(12372, "297;48,10"), (3031, "337;31,1"), (248, "27;44,6"), (2 * 248 + 1, "67;31,12")]
)
def test_the_vakya_moon_after_whole_periods(ask, days, progress):
    table = ask(f"moon_vakya --from {1600984 + days} --rows 1")
    assert values(table, "uncorrected") == [(value("212;0,7") + value(progress)) % 360]


def test_valens_weekday_is_the_true_one_over_many_leap_years(ask):
    table = ask('valens_weekday --from "Nero 1" --rows 3000')
    # Julian day 0 was a Monday.
    assert values(table, "remainder") == [(day + 1) % 7 + 1 for day in values(table, "date")]


def test_valens_sun_on_the_first_of_each_month(ask):
    firsts = ask('sun_valens --from "Hadrian 4" --rows 365').column("longitude")[::30]
    wanted = "Vir 9, Lib 9, Sco 9, Sgr 9, Cap 9, Aqr 9, Psc 9, Ari 8, Tau 7, Gem 6, Cnc 5, Leo 4, Vir 4"
    assert firsts == wanted.split(", ")


@pytest.mark.parametrize("clime", range(1, 8))
def test_rising_times_in_each_clime(ask, clime):
    leo = Fraction(206 + 4 * clime, 6)
    step = (2 * leo - 60) / 3
    table = ask(f"valens_rising_times --table zodiac --set clime={clime}")
    for degree in range(2, 360, 17):
        assert values(table, "ascension")[degree] == rising_time(0, degree, leo - 4 * step, step)
        assert values(table, "daylight")[degree] * 15 == rising_time(degree, degree + 180, leo - 4 * step, step)


def test_valens_own_horoscope(ask):
    (row,) = ask(f"{VALENS} --set hour=1 --set since=sunset").json["rows"]
    assert [exact(row[name]) for name in ("Sun", "Moon")] == pytest.approx([value("Aqr 22"), value("Sco 7")], abs=0.5)
    assert row["ascendant"]["text"].startswith("~Vir")


@pytest.mark.parametrize(
    ("hour", "since", "column", "beyond_sun"),
    [
        (0, "sunrise", "ascendant", 0),
        (6, "sunrise", "midheaven", None),
        (12, "sunrise", "ascendant", 180),
        (0, "sunset", "ascendant", 180),
        (12, "sunset", "ascendant", 0),
    ],
)
def test_the_sun_rises_culminates_and_sets_all_the_year(ask, hour, since, column, beyond_sun):
    table = ask(f"horoscope --rows 366 --set hour={hour} --set since={since} --set clime=4 --columns Sun,{column}")
    for sun, point in zip(values(table, "Sun"), values(table, column), strict=True):
        # Valens's midheaven is only approximate.
        assert abs((point - sun - (beyond_sun or 0) + 180) % 360 - 180) < (6 if beyond_sun is None else 1e-6)


MIDNIGHTS = {"start": "AD 120 January 1", "rows": 400, "constants": {"hour": 12}}


@pytest.fixture(scope="module")
def horoscopes():
    return tersitu.run("horoscope", **MIDNIGHTS).rows


@pytest.mark.parametrize("body", ["Sun", "Saturn", "Jupiter", "Mars", "Venus", "Mercury", "Moon"])
def test_a_horoscope_is_within_its_stated_bound_of_each_bodys_own_scheme(horoscopes, body):
    own = "moon_standard" if body == "Moon" else f"ptolemy_{body.lower()}"
    rows = zip(horoscopes, tersitu.run(own, **MIDNIGHTS).rows, strict=True)
    pairs = [(horoscope[body], row["longitude"]) for horoscope, row in rows]
    assert max(abs((a - b + 180) % 360 - 180) for a, b in pairs) <= (0 if body == "Moon" else value("0;2"))


@pytest.mark.parametrize(
    ("settings", "said"),
    [("since=night", "noon, sunrise or sunset"), ("hour=13 --set since=sunset", "12 seasonal"), ("clime=8", "seven")],
)
def test_an_hour_or_clime_that_there_is_not(interpret, settings, said):
    assert said in interpret(f"{VALENS} --set {settings}").refusal


def test_the_almanac_of_a_horoscope_is_that_of_its_bodies(ask, interpret):
    def events(schemes):
        found = ask(f'almanac {schemes} --from "AD 120" --to "AD 122"').json["events"]
        return [(e["body"], e["kind"], exact(e["date"])) for e in found if e["body"] != "Moon"]

    bodies = " ".join(f"ptolemy_{body}" for body in ("saturn", "jupiter", "mars", "venus", "mercury", "sun"))
    assert events("horoscope") == events(bodies)
    assert "after noon" not in interpret("almanac horoscope --rows 1 --set hour=1 --set since=sunset").out


def test_a_horoscope_is_compared_with_an_almanac_or_by_rows(ask, write):
    misses = [ask(f'compare {name} laur144 --from "AD 276"').json["misses"] for name in ("horoscope", "ptolemy_*")]
    assert misses[0] == misses[1]
    name = write(
        "valens.tsv", "# readings: rounded\ndate\tSun\tMoon\tascendant\nHadrian 4 VI 13\tAqr 22\tSco 7\tVir 8\n"
    )
    readings = ask(f"compare horoscope {name} --set hour=1 --set since=sunset").json["readings"]
    assert [each["column"] for each in readings if each["verdict"] != "agrees"] == ["ascendant"]


def test_the_list_groups_what_has_no_body_or_no_date(ask):
    kinds = {scheme["name"]: scheme["kind"] for scheme in ask("list").json["schemes"]}
    assert kinds["moon_vakya"] == "daily positions" and kinds["saturn_psi1673"] == "templates"
    assert kinds["horoscope"] == kinds["valens_node"] == "horoscopes and their rules"
    assert kinds["starter"] == kinds["equant_model"] == "to build on"
