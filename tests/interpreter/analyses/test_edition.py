"""The witness's own table, restored, with its apparatus. The right values are those of Jones III, Tables 14 and 17."""

from pathlib import Path

import pytest


def edition(ask, command):
    return ask(f"{command} --edition").json["edition"]


@pytest.mark.parametrize(
    ("typed", "restored"),
    [
        ("month|day\nΤῦβι|ι ν[\nx|[ι]ε x x", ["Τῦβι|ι ν[ε κ]", "[Μεχείρ]|[ι]ε [ιθ κδ]"]),
        ("sign|degrees\nΔιδύμοις|κ λ\n|κγ μ\nΛέ[|x", ["Διδύμοις|κ λ", "[Καρκίνῳ]|κγ μ", "Λέ[οντι]|[κγ μ]"]),
        ("longitude\nGemini 20° 30′\nx 2x° x′", ["Gemini 20° 30′", "[Cancer] 2[3° 40]′"]),
        ("sign|degrees|minutes|notes\n3|20|30|faint\nx|23|x|", ["3|20|30|faint", "[4]|23|[40]|"]),
        ("longitude\n♊ 20:30\nx", ["♊ 20:30", "[♋ 23:40]"]),
        ("date\nAugustus 301 V 10\nx x 15", ["Augustus 301 V 10", "[303 VI] 15"]),
    ],
)
@pytest.mark.parametrize(
    "command", ["compare mars_A {}", 'fit mars_A {} --from "Gem 20;30" --from "Augustus 301 V 10;55,20"']
)
def test_the_layout_and_notation_are_the_witnesss_own(ask, write, command, typed, restored):
    made = edition(ask, command.format(write("w.txt", typed)))
    assert made["header"] == ["line", *typed.partition("\n")[0].split("|")]
    assert ["|".join(row[1:]) for row in made["rows"]] == restored and made["apparatus"] == []


def test_the_apparatus_gives_the_right_readings(ask):
    made = edition(ask, "compare jupiter_A_star oxy4160")
    assert [(note["line"], note["right"]) for note in made["apparatus"]] == [
        (7, "10 XI 0;40"),
        (9, "13 I 9;8"),
        (17, "7 X 2;0"),
    ]
    assert made["rows"][5] == ["7", "10", "XI", "0;3x"]  # what is wrong stays as it is read


def test_an_error_is_put_right_in_the_scribes_notation(ask, write):
    write("w.txt", "line|sign|degrees\n1|Gem|κ λ\n3|Leo|κα μ\n4|Lib|[β] λγ")
    made = edition(ask, "compare mars_A w.txt")
    assert [(note["kind"], note["right"]) for note in made["apparatus"]] == [
        ("error", "Leo κγ μ"),
        ("restoration", "Lib [α] λγ"),
    ]
    assert made["rows"][1] == ["2", "[Cnc]", "[κγ μ]"]


def test_fit_restores_only_what_every_start_agrees_on(ask, write):
    made = edition(ask, "fit mars_A " + write("w.txt", "sign|degrees\nCnc|23\nx|x;x"))
    assert made["rows"][1] == ["2", "[Leo]", "[23];xx"]


def test_a_line_that_only_some_solutions_blame_is_not_called_an_error(ask, write):
    made = edition(ask, "fit mars_A --misses 1 " + write("w.txt", "longitude\nCnc 23\nLeo 25"))
    assert [note["kind"] for note in made["apparatus"]] == ["suspect"] * 2


@pytest.mark.parametrize("ending", ["html", "tex"])
def test_a_report_for_print_opens_with_the_edition(interpret, ending):
    interpret(f"compare saturn_B oxy4161 -o out.{ending}")
    text = Path(f"out.{ending}").read_text(encoding="utf-8")
    assert text.index("Edition") < text.index("Apparatus") < text.index("verdict")


def test_a_greek_cell_among_others_is_restored_in_greek(ask, write):
    write("w.tsv", "sign|degrees\nGem|20;30\nCnc|23;40\nLeo|23;40\nLib|α λ[.]\n")
    assert ask("compare mars_A w.tsv --edition").json["edition"]["rows"][3][-1] == "α λ[γ]"
