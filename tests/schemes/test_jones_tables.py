"""The articles' recomputed tables, to the last digit."""

import csv
from pathlib import Path

import pytest

from dsl.loading import bundled_names
from tests.benchmark import plain_moon
from tests.oracle import exact, value

TABLES = {
    "oxy4158": 'schemes/mars_A.scheme --from "AD 271" --to "AD 325"',
    "oxy4158_fragment3": 'mars_A --from "Aqr 6" --rows 6',
    "oxy4152_front": "mercury_A1_first_evening --rows 11",
    "oxy4152_back": "mercury_A2_last_morning --rows 11",
    "oxy4153": "mercury_A1_first_morning --rows 7",
    "oxy4155_last_evening": "mercury_A2_last_evening --rows 24",
    "oxy4155_first_morning": 'mercury_A1_first_morning --from "Gem 12" --rows 24',
    "oxy4155_last_morning": 'mercury_A2_last_morning --from "Sco 29;40" --rows 5',
    "oxy4160": "jupiter_A_star --rows 20",
    "oxy4161": "saturn_B --rows 13",
    "oxy4164": "moon_standard --table template --rows 19",
    "carlsberg638": 'moon_standard --from "AD 13 August 29" --rows 12',
    "ryl27_rule_A": "moon_ryl27_rule_A --from 274 --to 284",
    "ryl27_rule_B": "moon_ryl27_rule_B --from 274 --to 284",
    "oxy4148": 'sun_oxy4148 --from "Marcus 1" --rows 8',
}


@pytest.mark.parametrize("name", TABLES)
def test_table(ask, name):
    lines = (Path(__file__).parent / "tables" / f"{name}.tsv").read_text().splitlines()
    printed = list(csv.DictReader((line for line in lines if not line.startswith("#")), delimiter="\t"))
    rows = ask(TABLES[name]).json["rows"]
    for row, wanted in zip(rows, printed, strict=True):
        for column, text in wanted.items():
            since = exact(rows[0][column]) if text.startswith("+") else 0
            assert exact(row[column]) - since == value(text), (column, text)


@pytest.mark.parametrize("name", bundled_names())
def test_expect_lines_hold_and_a_source_is_given(interpret, ask, name):
    outcome = interpret(["check", name])
    assert (outcome.status, outcome.err) == (0, ""), outcome.out
    assert ask(f"describe {name}").json["about"]["source"]


def test_the_ephemeris_is_the_zigzag_summed_day_by_day(interpret):
    out = interpret("moon_standard --rows 6200 --era Augustus --format csv").out
    assert out.endswith("".join(plain_moon.lines(6200)))


def test_rules_a_and_b_and_the_epoch_table_agree_for_augustus_222_to_338(ask):
    """Jones I, section 4 and note 22: Rule A gives a year's first epoch, Rule B sometimes its second."""
    epochs = {
        exact(row["date"]): row
        for row in ask('moon_standard --table epochs --from "Augustus 221" --to "Augustus 338"').json["rows"]
    }
    rules = (ask(f"moon_ryl27_rule_{rule} --from 222 --to 338").json["rows"] for rule in "AB")
    for year, a, b in zip(range(222, 339), *rules, strict=True):
        new_year = value(f"Augustus {year} I 1")
        in_year = [day for day in epochs if new_year <= day < new_year + 365]
        # In these two years the 303-day gap ends in the first 55 days, and Rule A passes on to the second epoch.
        assert exact(a["date"]) == in_year[year in (297, 322)]
        # Rule B counts back from Payni 23, and so can land in the year before.
        assert exact(b["date"]) == max(day for day in epochs if day <= new_year + 292)
        for rule, more in ((a, 0), (b, value("0;2"))):
            epoch = epochs[exact(rule["date"])]
            assert rule["longitude"] == epoch["longitude"]
            assert exact(rule["latitude_argument"]) == (exact(epoch["latitude_argument"]) + more) % 24


def test_neugebauers_rule_a_is_55_days_early_in_augustus_280(ask):
    rows = ask("diff moon_ryl27_rule_A moon_ryl27_rule_A_original --from 279 --to 281").json["rows"]
    assert [row["date"]["difference"]["text"] for row in rows] == ["0", "-55", "0"]


def test_the_two_ends_of_the_template(ask):
    for scheme, total in (("moon_standard", "32;33,44,51"), ("moon_standard_oxy4136", "32;32,27,51")):
        (row,) = ask(f"{scheme} --table template --from 303").json["rows"]
        assert exact(row["progress"]) % 360 == value(total)


def test_another_hour_is_interpolated_between_sunsets(ask):
    # The sunsets of these two days are Sco 3;47,40,37 and Sco 17;58,15,14.
    midnight = ask('moon_standard --from "AD 13 August 29" --rows 1 --set hour=12').json["rows"][0]
    noon = ask('moon_standard --from "AD 13 August 30" --rows 1 --set hour=0').json["rows"][0]
    for row, part in ((midnight, "0;15"), (noon, "0;45")):
        assert exact(row["longitude"]) == value("Sco 3;47,40,37") + value(part) * value("14;10,34,37")


@pytest.mark.parametrize("day", [301, 366])
def test_a_day_that_p_oxy_4163_has_lost(interpret, day):
    assert "does not preserve" in interpret(f"sun_oxy4163 --from {day}").refusal
