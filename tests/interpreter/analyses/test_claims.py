"""An answer claims no more than the witness bears out. The witnesses are computed by tests/oracle.py."""

from fractions import Fraction

import pytest

from interpreter.analyses.witnesses.charts import arcs
from interpreter.analyses.witnesses.compare import compare
from interpreter.evaluation.runs import Request
from interpreter.evaluation.scheme import load
from interpreter.witnesses.files.opening import open_witness
from interpreter.witnesses.restoration import with_doubt
from tests.benchmark import rules
from tests.benchmark.rules import JUPITER_C, zones
from tests.oracle import AUGUSTUS_1, MARS_ZONES, SIGNS, exact, value, zigzag_values, zone_arc

# F* of Jones I, section 1, with each limit 0;2 further out.
WIDER = value("11;4,35"), value("15;16,35"), value("0;18")
WIDER_SCHEME = 'scheme "Wider" extends moon_babylonian\nspeed.min = 11;4,35\nspeed.max = 15;16,35\n'


def figure(number, places=2):
    whole, rest = divmod(number * 60**places // 1, 60**places)
    return f"{whole};" + ",".join(str(rest // 60**place % 60) for place in reversed(range(places)))


def longitude(number):
    return f"{SIGNS[number // 30 % 12]} {figure(number % 30)}"


def motions(left_out=(), lost=()):
    rows = zip(range(40, 70), zigzag_values(*WIDER, value("14;40,35"), True, 30), strict=True)
    cells = (f"{day}\t{'x' if day in lost else figure(motion)}\n" for day, motion in rows if day not in left_out)
    return "day\tmotion\n" + "".join(cells)


def changes(found):
    return {each["name"]: exact(each["value"]) for each in found["candidates"][0]["changes"]}


def test_both_limits_may_move_apart(ask, write):
    found = ask("identify " + write("w.tsv", motions())).json
    assert changes(found) == {"speed.min": WIDER[0], "speed.max": WIDER[1]}
    assert found["verdict"] in ("established", "probable") and found["candidates"][0]["slips"] == []


def test_a_change_that_shows_only_late_in_a_long_witness_is_found(ask, write):
    """Saturn takes 28 rows to go round, and the first round is here too worn to show anything."""
    system = zones("Leo 14 by 11;43,7,30 | Psc 0 by 14;3,45")  # Jones III, Table 2, has Leo 10
    rows = rules.epochs(None, system, JUPITER_C, 70, AUGUSTUS_1, value("Vir 3"), {}, None)
    lines = [longitude(place) if n > 44 else f"{SIGNS[place // 30 % 12]} x" for n, (_, place, _) in enumerate(rows)]
    found = ask("identify " + write("w.tsv", "\n".join(["longitude", *lines, ""]))).json
    assert value("Leo 14") in changes(found).values() and found["candidates"][0]["slips"] == []


def test_a_start_that_is_given_loses_no_column(ask, write):
    write("wider.scheme", WIDER_SCHEME)
    witness = write("w.tsv", motions(left_out=(47, 48)))
    found = ask(f'compare wider.scheme {witness} --from elapsed=40 --from "motion=14;40,35 rising"')
    assert found.json["misses"] == [] and "'day' as elapsed" in found.out


def test_what_is_restored_through_many_slips_has_a_query(ask, write):
    slipped = motions((47, 48, *range(61, 70)), lost=(59,)).replace("12;34,35", "12;37,35").replace("11;4,35", "11;x,x")
    made = ask(f"compare moon_babylonian {write('w.tsv', slipped)} --edition").json
    restored = [row[-1] for row in made["edition"]["rows"] if "[" in row[-1]]
    assert len(made["slips"]) > 3 and restored and all("?]" in each for each in restored)


def test_lines_that_are_said_to_be_lost_are_restored_and_wholly_in_brackets(ask, write):
    """Jones III, Table 14."""
    typed = "line|year|month|day\n1|Augustus 301|V|10\n[1 line lost]\n3|305|VII|16\n"
    rows = ask(f"compare mars_A {write('w.txt', typed)} --edition").json["edition"]["rows"]
    assert rows[1:] == [["2", "[Augustus 303]", "[VI]", "[15]"], ["3", "305", "VII", "16"]]


def test_an_editors_restoration_that_is_kept_but_not_computed_has_a_query(ask, write):
    typed = "arc|sixtieths\nμα|ο ο νη μη\nμα ∠|ο ο νη μβ\nμβ|ο ο [νη λζ]\n"
    rows = ask(f"compare almagest_chords {write('w.txt', typed)} --edition").json["edition"]["rows"]
    assert rows[-1][-1] == "ο ο [νη λζ?]"


@pytest.mark.parametrize("read", ["6;2̣3̣", "6̣;23̣", "6;23?", "6̣;23?"])
def test_every_mark_of_doubt_is_kept(read):
    assert with_doubt("VI 6;23", f"VI {read}") == f"VI {read}"


def test_no_arc_is_drawn_at_a_longitude_from_another_start():
    places, lines = [value("Tau 11;15")], ["date\tlongitude"]
    for _ in range(5):
        places.append(places[-1] + zone_arc(MARS_ZONES, places[-1]))
    for n, place in enumerate(places):
        month, day = divmod(place - places[0] + n * value("1;14,4") + 70, 30)
        lines.append(f"x {month % 12 + 1} {figure(day + 1)}\t{'x' if n == 1 else longitude(place)}")
    chart = arcs([compare(load("mars_A"), open_witness("\n".join([*lines, ""])), Request(starts=("Aqr 6",)))])
    points = [point for series in chart.series[1:] for point in series.points]
    assert len(points) > 4
    assert all(abs(zone_arc(MARS_ZONES, Fraction(x.middle)) - Fraction(y.middle)) < 1 for x, y in points)


def test_a_legend_says_what_is_set():
    compared = compare(load("mars_A", ["c=731;14"]), open_witness("longitude\nGem 20;30\nCnc 23;40\n"), Request())
    assert arcs([compared]).series[0].label == "Mars, System A with c = 731;14"


def test_a_table_with_no_dates_is_refused_for_that(interpret, write):
    witness = write("w.txt", "arc|chord\n40|41;2,33\n")
    assert "have no fixed dates" in interpret(f"date {witness} --scheme almagest_chords").refusal


def test_an_answer_says_that_the_search_for_rivals_was_cut_short(interpret):
    assert "not every other scheme was tried" in " ".join(interpret("identify oxy4160").out.split())
