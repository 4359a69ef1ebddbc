"""What the page asks of Python, without a browser."""

import base64
import random
import shlex
from fractions import Fraction

import pytest

from dsl.loading import bundled_names
from interpreter.evaluation import sky

MINE = {"mine.scheme": 'scheme "Mine" extends mars_A\nc = 731\n'}


def answer(desk, question, files=None, **given):
    return desk("answer", files, question=question, given=given)


def test_a_form_gives_the_command_that_asks_the_same(desk, interpret):
    given = {
        "scheme": "mine.scheme",
        "start": ["AD 280", " "],
        "rows": " 2",
        "to": "",
        "julian": True,
        "explain": False,
    }
    found = answer(desk, "table", MINE, **given)
    assert found["command"] == 'interpret mine.scheme --from "AD 280" --rows 2 --julian'
    assert found["inputs"] == ["mine.scheme"]
    saved = desk("save", MINE, question="table", given=given, name="t.txt")
    assert base64.b64decode(saved["bytes"]).decode() == interpret(shlex.split(found["command"])[1:]).out


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({}, "Fill in 'scheme'."),
        ({"scheme": "mars_A", "rows": "two"}, "'rows' must be a whole number"),
        ({"scheme": "mars_A", "rows": "-1"}, "'rows' must be at least 1."),
        ({"scheme": "mars_a1"}, "Did you mean 'mars_A'?"),
    ],
)
def test_a_faulty_form(desk, given, said):
    assert said in answer(desk, "table", **given)


@pytest.mark.parametrize("name", ["../x.scheme", "/x.scheme", ""])
def test_files_stay_in_their_folder(desk, name):
    assert "cannot be the name of a file" in answer(desk, "calc", {name: "c = 1"}, expression="1")


def test_a_changed_or_deleted_file_is_not_answered_from_memory(desk):
    for text, value in (("c = 1", "1"), ("c = 2", "2")):
        assert answer(desk, "calc", {"a.scheme": text}, expression="c", scheme="a")["bare"] == value
    assert "There is no scheme 'a'" in answer(desk, "calc", expression="c", scheme="a")


def test_a_long_table_says_that_it_is_cut_and_is_saved_whole(desk):
    given = {"scheme": "mars_A", "rows": "1001"}
    found = answer(desk, "table", **given)
    assert (len(found["blocks"][0]["rows"]), found["cutAt"], found["html"]) == (1000, 1000, None)
    saved = base64.b64decode(desk("save", question="table", given=given, name="t.tsv")["bytes"])
    assert sum(not line.startswith(b"#") for line in saved.splitlines()) == 1002
    assert answer(desk, "table", scheme="mars_A", rows="1000")["cutAt"] is None


def test_the_working_of_a_row_counts_from_the_first_that_is_shown(desk):
    """Jones, Studies III, Table 14."""
    found = desk("working", given={"scheme": "mars_A", "start": ["AD 275"], "to": "AD 300"}, row=1)
    assert "longitude = Leo 23;40 + 37;53,20 = Lib 1;33,20" in [line["equation"] for line in found["lines"]]


def test_a_chart_has_its_points_and_ticks(desk):
    """Jones, Studies III, Table 2: Jupiter's arcs are 30 and 36."""
    chart = answer(desk, "plot", schemes=["jupiter_A"])["chart"]
    heights = [y for _, y in chart["series"][0]["line"]]
    assert (min(heights), max(heights), chart["x"]["domain"]) == (30, 36, [0, 360])
    assert chart["x"]["between"][2] == [75, "Gem"]


@pytest.mark.parametrize("name", bundled_names())
def test_a_new_variant_computes_what_its_parent_does(desk, name):
    files = {"v.scheme": desk("variant", scheme=name)["text"]}
    review = desk("review", files, scheme="v.scheme")
    assert (review["faults"], review["parent"]) == ([], name)
    found = answer(desk, "diff", files, left=name, right="v.scheme", rows="3")
    assert "has no table" in found if isinstance(found, str) else "No difference" in str(found["blocks"])


def test_a_fault_is_placed_in_the_text_as_typed(desk):
    """Each 𐆊 is two units in JavaScript, and the invisible character and the loose accent are tidied away."""
    text = "# 𐆊𐆊 \u200bε\u0301\nc = 1 + nothing\n"
    (fault,) = desk("review", {"a.scheme": text}, scheme="a.scheme")["faults"]
    assert text.encode("utf-16-le")[2 * fault["from"] : 2 * fault["to"]].decode("utf-16-le") == "nothing"


def test_words_are_sorted_even_in_a_faulty_text(desk):
    text = 'source "a # b" # note\nfromage = arc.step ? Gem 20;30 mod 7\nzones z { from'
    found = [(text[start:end], sort) for start, end, sort in sorted(desk("review", {"a": text}, scheme="a")["sorts"])]
    assert found == [
        ("source", "keyword"),
        ('"a # b"', "text"),
        ("# note", "comment"),
        ("Gem", "number"),
        ("20;30", "number"),
        ("mod", "keyword"),
        ("7", "number"),
        ("zones", "keyword"),
        ("from", "keyword"),
    ]


def test_the_words_to_complete(desk):
    words = desk("review", MINE, scheme="mine.scheme")["words"]
    assert [words[word] for word in ("arc", "synodic_time", "adding", "Gem")] == [
        "zones",
        "column",
        "keyword",
        "Gemini",
    ]
    assert {word for word, what in words.items() if what == "keyword"} >= {"if", "years", "turn", "extends", "mod"}


@pytest.mark.parametrize("body", ["Sun", "Moon", "Mercury", "Venus", "Mars", "Jupiter", "Saturn"])
def test_astronomy_engine_is_within_its_stated_error_of_pyephem(body):
    chance = random.Random(body)
    for day in (Fraction(chance.uniform(1_539_200, 1_904_000)) for _ in range(200)):
        stand_in, pyephem = sky.STAND_IN.longitude(body, day), sky.modern_longitude(body, day)
        assert abs((float(stand_in) - float(pyephem) + 180) % 360 - 180) + pyephem.error <= stand_in.error


def test_only_what_rests_on_astronomy_engine_says_so(ask, monkeypatch):
    monkeypatch.setattr(sky, "_has_pyephem", lambda: False)
    assert "Astronomy Engine" in ask("modern_moon --rows 1").json["about"]["note"]
    assert "Astronomy Engine" not in ask("identify oxy4152_back").out
