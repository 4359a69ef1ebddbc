import pytest

from tests.oracle import SIGNS, exact, value


@pytest.mark.parametrize(
    ("command", "misses"),
    [
        ("mercury_A1_first_evening oxy4152_front", []),
        ("mercury_A2_last_morning oxy4152_back", []),
        ("mercury_A1_first_morning oxy4153", []),
        ("mercury_A2_last_evening oxy4155_signs", []),
        ("mercury_oxy4155 oxy4155_intervals", [2, 3, 6, 9, 10, 17]),
        ("mars_A oxy4158", []),
        ("jupiter_A_star oxy4160", [7, 9, 17]),
        ("saturn_B oxy4161", [14]),
        ('moon_standard carlsberg638 --calendar alexandrian --from "AD 13 August 29"', []),
        ("moon_standard oxy4164_totals --table template --from 1", []),
        ("moon_standard oxy4164_motion --table template --from 47", []),
        ("sun_oxy4148 oxy4148", []),
        ("sun_oxy4163 oxy4163 --from 303", [358]),
    ],
)
def test_the_papyri_as_their_editors_find_them(ask, command, misses):
    outcome = ask(f"compare {command}")
    assert (outcome.json["misses"], outcome.status) == (misses, int(bool(misses)))


def by_line(outcome, column):
    return {reading["line"]: reading for reading in outcome.json["readings"] if reading["column"] == column}


def test_alpha_for_delta_in_p_oxy_4154(ask):
    outcome = ask('compare mercury_A2_last_evening oxy4154 --from "Vir 9" --from "date=year 0 I 28;42"')
    line = by_line(outcome, "date")[12]
    assert (outcome.json["misses"], exact(line["size"])) == ([12], -3)
    assert "alpha (α) for delta (δ)" in line["remark"]


def test_two_days_of_p_carlsberg_638_are_truncated(ask):
    outcome = ask(
        'compare moon_standard carlsberg638 --calendar alexandrian --from "AD 13 August 29" --readings rounded'
    )
    assert outcome.json["misses"] == [4, 6]
    assert "truncating would explain it" in by_line(outcome, "longitude")[4]["remark"]


def test_lost_digits_are_restored_as_jones_restores_them(ask):
    lines = by_line(ask("compare mercury_A1_first_evening oxy4152_front"), "longitude")
    assert [lines[n]["edition"] for n in (7, 10, 11)] == ["Aqr 10;26,[40]", "Cap 24;[13,20]", "Tau 4;4[8]"]
    assert by_line(ask("compare mars_A oxy4158"), "date")[3]["edition"] == "[VII 1]6;33,28"


def test_a_restoration_is_no_evidence(ask, write):
    outcome = ask("compare mars_A " + write("w.tsv", "longitude\nGem 20;30\nCnc 2[9];40\n[Leo 23;40]\nx\n"))
    assert [r["verdict"] for r in outcome.json["readings"]] == ["agrees", "agrees", "restored", "lost"]
    assert "Of 2 preserved readings" in outcome.json["summary"] and "restoration in line 2" in outcome.json["summary"]


def test_one_wrong_year_does_not_shift_the_table(ask, write):
    assert ask("compare jupiter_A_star " + write("w.tsv", "date\nNero 9 V 14\n6 VI 15\n7 VII 15\n")).json["misses"] == [
        1
    ]


def test_years_with_no_ruler_are_relative(ask, write):
    write("w.tsv", "year\tmonth\n3\tV\n5\tVI\n8\tVII\n9\tVIII\n")
    assert ask("compare mars_A w.tsv").json["misses"] == [3]


def shifted_epochs(ask, write, shift):
    rows = ask('moon_standard --table epochs --from "AD 187" --rows 16').json["rows"]
    minutes = [(exact(row["longitude"]) + shift(n)) * 60 // 1 for n, row in enumerate(rows)]
    write("w.tsv", "longitude\n" + "".join(f"{SIGNS[m // 1800]} {m // 60 % 30};{m % 60}\n" for m in minutes))
    (note,) = ask('compare moon_standard w.tsv --table epochs --from "AD 187"').json["notes"]
    return note


def test_a_constant_offset_as_in_p_oxy_4150(ask, write):
    note = shifted_epochs(ask, write, lambda _: -value("0;3,32"))
    low, high = (value(word) for word in note.split("between ")[1].split(", would")[0].split(" and "))
    assert "constant offset" in note and low <= -value("0;3,32") < high < low + value("0;0,20")


def test_a_steady_drift_as_in_p_oxy_4151(ask, write):
    assert "steady drift" in shifted_epochs(ask, write, lambda n: -value("0;30") - n * value("0;0,28"))
