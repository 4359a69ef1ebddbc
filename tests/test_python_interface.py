import inspect
from fractions import Fraction
from pathlib import Path

import pandas
import pytest

import tersitu
from tests.oracle import value

# A released name or argument must stay. Add to this list; never take from it.
PROMISED = {
    "load": "scheme constants",
    "run": "scheme start to rows back table calendar era",
    "diff": "left right start to rows back table calendar",
    "compare": "scheme witness start table calendar readings",
    "fit": "scheme witness misses vary start table calendar readings",
    "Scheme": "name title tables",
    "Table": "columns rows texts",
    "Diff": "differs definitions rows",
    "Comparison": "misses rows",
    "Fit": "solutions conflict rows",
    "Solution": "misses start varied",
    "Range": "min max min_open max_open direction",
}


def test_the_public_names():
    assert set(tersitu.__all__) == {*PROMISED, "InputError"}
    for name, arguments in PROMISED.items():
        assert set(arguments.split()) <= set(inspect.signature(getattr(tersitu, name)).parameters)


def test_rows_are_exact_and_pandas_takes_them():
    table = tersitu.run(tersitu.load("mars_A", constants={"c": value("731;14")}), rows=2)
    assert type(table.rows[0]["longitude"]) is Fraction
    assert list(pandas.DataFrame(table.rows)["synodic_time"]) == [value("764;24"), value("761;14")]
    assert table.texts[1]["date"] == "Augustus 303 VI 15;19,20"


def test_results_display_twice_and_save():
    for result in (
        tersitu.run("saturn_B"),
        tersitu.diff("saturn_A", "saturn_B"),
        tersitu.compare("saturn_B", "oxy4161"),
        tersitu.fit("mars_A", "oxy4159"),
    ):
        assert result._repr_html_() == result._repr_html_() and "<td" in result._repr_html_()
        result.save("out.md")
        assert "|---|" in Path("out.md").read_text(encoding="utf-8") and "source:" in repr(result)


def test_diff_compare_and_fit():
    assert tersitu.diff("jupiter_A_prime", "jupiter_A_star", rows=4).rows[3]["longitude_difference"] == value("0;18,45")
    assert tersitu.compare("jupiter_A_star", "oxy4160").misses == (7, 9, 17)
    (solution,) = tersitu.fit("mercury_A2_last_evening", "oxy4154", misses=1, readings="exact").solutions
    assert solution.start["longitude"] == (tersitu.Range(value("Vir 6;30"), value("Vir 11;30"), False, False, None),)


def test_a_float_is_refused():
    with pytest.raises(tersitu.InputError, match="not exact"):
        tersitu.load("mars_A", constants={"c": 731.2})
