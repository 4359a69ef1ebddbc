"""Each short cut of `identify` and `date`, against the search that it spares."""

from fractions import Fraction
from heapq import nlargest
from math import inf
from random import Random

import pytest

from interpreter.analyses.identification.identify import identify
from interpreter.evaluation.estimates import quick_estimator
from interpreter.evaluation.runs import Request, plan
from interpreter.evaluation.scheme import load
from interpreter.inference.engines.rows import first_rows as own_rows
from interpreter.inference.engines.rows.likeliest import _within_reach, likeliest, scores
from interpreter.inference.engines.rows.nearness import sieve_of
from interpreter.inference.engines.rows.prospects import Prospect
from interpreter.inference.evidence import costs
from interpreter.inference.evidence.clues import clues_of
from interpreter.inference.judging import proposer as setting_up
from interpreter.inference.placing import screening
from interpreter.inference.placing.columns import ColumnMatcher
from interpreter.questions.identify import days_between
from interpreter.witnesses.files.opening import open_witness
from tests.benchmark.tearing import Sheet, figure_slip, longitude_cells, tear, text_of
from tests.benchmark.trial import fragment_of

MODELS = [f"ptolemy_{body}" for body in ("sun", "moon", "mercury", "venus", "mars", "jupiter", "saturn")]
CENTURIES = range(150_000, 330_000)


class Daily:
    def __init__(self, name):
        self.run = plan(load(name), Request(None, rows=1))
        self.column = self.run.table.column("longitude")
        self.estimate = quick_estimator(self.run.scheme, self.run.table, self.column)
        self.steps = screening.sampled_steps(self.run, self.column, CENTURIES)

    def clues(self, random, first, lines, offset=0):
        """Of a torn copy of its rows from the `first`, with up to two slips."""
        slipped = random.sample(range(lines), random.randint(0, 2))
        places = [Fraction(float(self.run.table.value(self.column, first + n))) + offset for n in range(lines)]
        count = random.choice([1, 2])
        rows = [longitude_cells(at + figure_slip(random, 1) * (n in slipped), count) for n, at in enumerate(places)]
        sheet = Sheet(["sign", "degrees"], rows, rows)
        transcript = ColumnMatcher(open_witness(text_of(sheet, tear(random, sheet)[0]))).alone
        return screening.placed_clues(transcript.lines, clues_of(transcript.lines), "longitude")


@pytest.mark.parametrize("name", ["moon_standard", *MODELS])
def test_the_steps_never_rule_out_the_true_table(name):
    daily, random = Daily(name), Random(name)
    for _ in range(25):
        clues = daily.clues(random, random.choice(CENTURIES), random.randint(8, 40))
        assert Prospect(daily.run, daily.column, clues, daily.steps, CENTURIES).could_be_daily()


@pytest.mark.parametrize(("name", "other"), [("ptolemy_mars", "ptolemy_moon"), ("ptolemy_venus", "ptolemy_moon")])
def test_they_do_rule_out_another(name, other):
    daily, clues = Daily(name), Daily(other).clues(Random(3), 200_000, 20)
    assert not Prospect(daily.run, daily.column, clues, daily.steps, CENTURIES).could_be_daily()


def every_score(daily, clues, rows):
    sieves = [sieve_of(*each) for each in clues]
    values = daily.estimate(range(rows.start, rows.stop + sieves[-1].offset))
    own = [values[sieve.offset : sieve.offset + len(rows)] for sieve in sieves]
    return dict(zip(rows, scores(sieves, own), strict=True))


@pytest.mark.parametrize("name", ["moon_standard", "ptolemy_sun", "ptolemy_mercury", "ptolemy_mars"])
@pytest.mark.parametrize("offset", [0, Fraction(73, 60), -9])
def test_sifting_keeps_the_true_day_whenever_scoring_every_day_does(name, offset):
    daily, random, rows = Daily(name), Random(f"{name} {offset}"), range(200_000, 212_000)
    kept = 0
    for _ in range(6):
        first = random.choice(rows)
        clues = [each for each in daily.clues(random, first, 10, offset) if len(each[1].options) == 1][:8]
        full = every_score(daily, clues, rows) if clues else None
        if full and full[first] > nlargest(24, full.values())[-1] + 1e-6:
            kept += 1
            assert first in likeliest(rows, clues, daily.estimate, 24, own_rows._in_degrees(daily.steps))
    assert kept or offset


@pytest.mark.parametrize("name", MODELS)
def test_striding_passes_over_no_day_that_is_within_reach(name):
    daily, rows = Daily(name), range(200_000, 204_000)
    values = dict(zip(range(199_900, 204_100), daily.estimate(range(199_900, 204_100)), strict=True))

    class Known:
        def at(self, days, further):
            return [values[day + further] for day in days]

    for degrees in range(7, 360, 30):
        transcript = ColumnMatcher(open_witness(f"longitude\nx\nx\n{degrees};10\n")).alone
        (placed,) = screening.placed_clues(transcript.lines, clues_of(transcript.lines), "longitude")
        near = {n for n in rows if abs((values[n + 2] - degrees - 1 / 6 + 180) % 360 - 180) <= costs.WIDEST_OFFSET}
        assert near <= set(_within_reach(rows, [sieve_of(*placed)], Known(), own_rows._in_degrees(daily.steps)))


def answer(text, days):
    found = identify([], open_witness(text), days)
    told = found.judgement.answer
    return found.verdict, told and (told.placing.scheme.name, told.date and told.date[1], told.slips)


@pytest.mark.parametrize(("family", "number"), [("epochs", 2), ("moons", 1), ("others", 4)])
def test_the_answer_is_that_of_the_search_without_them(family, number, monkeypatch):
    text, days = fragment_of(family, number, "short cuts").text, days_between("AD 130", "AD 329")
    quick = answer(text, days)
    monkeypatch.setattr(ColumnMatcher, "could_be_of", lambda *_: True)
    monkeypatch.setattr("interpreter.inference.judging.judge._is_akin", lambda *_: True)
    monkeypatch.setattr(Prospect, "require_worth", lambda *_: None)
    monkeypatch.setattr(screening, "has_other_fractions", lambda *_: False)
    monkeypatch.setattr("interpreter.inference.engines.slips.search.Search._is_spent", lambda *_: False)
    monkeypatch.setattr(setting_up, "most_bits", lambda *_: inf)
    monkeypatch.setattr("interpreter.inference.engines.rows.likeliest._FEW_ROUNDS", inf)
    monkeypatch.setattr("interpreter.inference.engines.rows.likeliest._LEAST_SHARE", -1)
    monkeypatch.setattr("interpreter.inference.judging.ranking.LEAST_OVER_CHANCE", -inf)
    monkeypatch.setattr("interpreter.inference.engines.slips.search._MOST_FAR_IF_BEHIND", 40)
    assert quick == answer(text, days)


def test_a_table_that_is_given_up_is_named(interpret, write):
    said = " ".join(interpret("identify " + write("w.tsv", "degrees\nx;12\nx;25\nx;38\nx;50\n")).out.split())
    assert "Not tried to the end" in said and "ptolemy_moon" in said


@pytest.mark.parametrize("witness", ["oxy4161", "oxy4164_totals"])
def test_what_cannot_be_a_rival_is_not_named(interpret, witness):
    assert "Not tried" not in interpret(f"identify {witness}").out


@pytest.mark.parametrize("year", [222, 300, 615])
def test_a_rule_is_not_ruled_out_by_its_own_years(interpret, ask, year):
    interpret(f"moon_ryl27_rule_A --from {year} --rows 8 --columns date,longitude -o w.tsv")
    fitting = [each["scheme"] for each in ask("identify w.tsv").json["candidates"] if each["fits"]]
    assert "moon_ryl27_rule_A" in fitting


def test_a_model_is_found_though_it_is_tried_last(interpret, ask):
    interpret('ptolemy_moon --from "AD 200 March 3" --rows 12 --columns longitude --places 1 -o w.tsv')
    found = ask("identify w.tsv").json
    assert (found["verdict"], found["candidates"][0]["scheme"]) == ("established", "ptolemy_moon")


@pytest.mark.parametrize(("places", "is_ruled_out"), [("", False), (";0", False), (";x,x", False), (";x,14", True)])
def test_only_fractions_that_are_preserved_rule_out_whole_days(places, is_ruled_out):
    transcript = ColumnMatcher(
        open_witness("month\tday\n" + "".join(f"V\t{day}{places}\n" for day in range(1, 9)))
    ).alone
    clues = screening.placed_clues(transcript.lines, clues_of(transcript.lines), "date")
    assert screening.has_other_fractions(clues, 0, 8) == is_ruled_out
