"""previous, adding, directions, turns and slips, against the same tables worked out in plain Python."""

from fractions import Fraction
from itertools import accumulate

import pytest
from hypothesis import given
from hypothesis import strategies as st

from interpreter.evaluation.scheme import load
from tests.oracle import MARS_C, MARS_ZONES, exact, value, zone_arc

MONTHS = """
zigzag swing { min 0  max 21  step 6;47,30 }
zigzag bounds { min -30  max 30 }
table months {
  n from 1 by 1
  H from 14;52,30 falling along swing
  J from 7;19 rising along bounds adding H
  C = n * n
  C' = (previous(C) - C) / 2
  G = if H is rising then H else 21 - H
  L from 10 adding G
  name = if n mod 2 == 1 then "full" else "hollow"
}
"""


def reflected(number, rising, step, least, most):
    number += step if rising else -step
    while not least <= number <= most:
        number, rising = 2 * (most if number > most else least) - number, not rising
    return number, (rising or number == least) and number != most


def months(count):
    h, h_rising, j, j_rising, total = value("14;52,30"), False, value("7;19"), True, Fraction(10)
    for n in range(1, count + 1):
        if n > 1:
            h, h_rising = reflected(h, h_rising, value("6;47,30"), 0, 21)
            j, j_rising = reflected(j, j_rising, h, -30, 30)
            total += h if h_rising else 21 - h
        yield {"H": h, "J": j, "C'": Fraction((n - 1) ** 2 - n**2, 2), "L": total}


def numbers(outcome, *names):
    return [{name: exact(row[name]) for name in names} for row in outcome.json["rows"]]


@pytest.fixture
def scheme(write):
    return lambda text: write("s.scheme", text)


def test_a_table_of_months_by_steps_and_by_a_jump(ask, scheme):
    scheme(MONTHS)
    assert numbers(ask("s.scheme --rows 40"), "H", "J", "C'", "L") == list(months(40))
    assert numbers(ask("s.scheme --from 5000 --rows 1"), "H", "J", "C'", "L") == list(months(5000))[-1:]
    assert ask("s.scheme --from 1000000000000 --rows 1").column("name") == ["hollow"]
    assert ask("s.scheme --rows 1").json["rows"][0]["name"] == {"text": "full", "value": "full"}


LINES = [
    "a from 3 adding n * H",
    "a from 3 by previous(H) + previous(previous(n))",
    "a from 3 adding previous(arc(x)) - 2 * H",
    "a from 3 adding if H is falling then previous(n mod 3) else 1",
    "a from 2 rising along z by H - 3",
    "a from 2 falling along z adding n",
    "a from Leo 1 adding arc(previous(a))",
    "a from Leo 1 by if n mod 2 == 0 then arc(a) else back(a)",
    "a = x - previous(x)",
    "in turn a | let b\n| 1 | arc(y)\n| cycle | 5\n| previous(H) | back(y)\ny from Ari 0 by b",
]
SLIPS = ["", "a[4] = a", "x[3] = Leo 25", "H[2] = 1 falling\nH[9] = 2", "n[5] = n + 1\nx[1] = x + 1"]


@pytest.mark.parametrize("line", LINES)
@given(st.sampled_from(SLIPS), st.integers(-40, 40), st.booleans())
def test_a_jump_and_a_backward_run_agree_with_steps(scheme, line, slips, first, with_total):
    total = "t from 0 adding previous(H) + arc(x)\nd = t - previous(t)" if with_total else ""
    text = f"""
        zones arc {{ from Tau 0 by 45 from Cnc 0 by 30 from Sco 0 by 60 }}
        zones back {{ from Leo 10 by -7 from Psc 0 by -9 }}
        zigzag z {{ min 0 max 5 step 1;10 }}
        table t {{
          n from 1 by 1
          x from Gem 20 by arc(x)
          H from 2 rising along z
          {line}
          {total}
          {slips}
        }}"""
    table = load(scheme(text)).table()
    slots = [column.slot for column in table.written]
    stepped = [[row[slot] for slot in slots] for row in table.rows(first, 30)]
    assert stepped == [[row[slot] for slot in slots] for row in map(table.row, range(first, first + 30))]


def test_a_slip_is_carried_on_however_far(ask, scheme):
    scheme('scheme "A slip" extends mars_A\ntable epochs {\n  longitude[3] = Leo 25\n}\n')
    rows = numbers(ask("s.scheme --rows 5"), "longitude", "date")
    longitudes = list(accumulate(range(2), lambda at, _: at + zone_arc(MARS_ZONES, at), initial=value("Leo 25")))
    assert [row["longitude"] for row in rows] == [value("Gem 20;30"), value("Cnc 23;40"), *longitudes]
    assert rows[4]["date"] - rows[2]["date"] == longitudes[2] - longitudes[0] + 2 * MARS_C
    # The longitudes repeat after 133 rows.
    assert ask('calc "epochs[3 + 133 * 10^9].longitude" --scheme s.scheme').json["result"]["text"] == "Leo 25"


@pytest.mark.parametrize(
    ("setting", "column", "texts"),
    [
        ("arc[2].step=31", "longitude", ["Gem 20;30", "Cnc 24;27,20"]),  # 35;30 past Cnc 0, times 31/45
        ("arc[Cnc 0].start=Cnc 10", "longitude", ["Gem 20;30", "Cnc 27"]),  # 25;30 past Cnc 10, times 2/3
        ("longitude[2]=Cnc 1", "longitude", ["Gem 20;30", "Cnc 1"]),
        ("epochs[1].synodic_arc=30", "longitude", ["Gem 20;30", "Cnc 20;30"]),
        ("date[2]=Augustus 303 I 1", "date", ["Augustus 301 V 10;55,20", "Augustus 303 I 1"]),
    ],
)
def test_one_thing_is_changed_alike_by_a_setting_and_by_a_variant(ask, scheme, setting, column, texts):
    assert ask(f'mars_A --rows 2 --set "{setting}"').column(column) == texts
    scheme('scheme "Mine" extends mars_A\n' + setting.replace("Augustus 303 I 1", 'egyptian "Augustus 303 I 1"'))
    assert ask("s.scheme --rows 2").column(column) == texts


def test_a_used_scheme_is_changed_with_values_of_the_one_that_uses_it(ask, scheme):
    scheme("c = 700\nuse mars_A as mars with c = c + 1, arc[1].step = 30\nuse mars_A as plain\n")
    result = ask('calc "mars.epochs[1].synodic_time - plain.c" --scheme s.scheme').json["result"]
    assert exact(result) == 731 - MARS_C
    assert ask('calc mars.c --scheme s.scheme --set "mars.c=5"').json["result"]["text"] == "5"


TURNS = """
zones retrograde { from Leo 10 by -7  from Psc 0 by -9 }
table t {
  in turn phenomenon | days | let push
  | "first station"  | 100  | retrograde(longitude)
  | "second station" | 280  | 20
  date from egyptian "Nero 5 I 1" by days
  longitude from Leo 12 by push
}
"""


def test_phenomena_in_turn(ask, scheme):
    scheme(TURNS)
    # Of the push of 7, 2 reach Leo 10, and the other 5 become 5 * 9/7.
    second = value("Leo 10") - Fraction(45, 7)
    assert [row["longitude"] for row in numbers(ask("s.scheme --rows 3"), "longitude")] == [132, second, second + 20]
    assert ask("s.scheme --back 1 --rows 2").column("phenomenon") == ["second station", "first station"]
    started = ask('s.scheme --rows 2 --from "phenomenon=Second Station" --from "Vir 1"')
    assert started.column("longitude") == ["Vir 1", "Vir 21"]


def test_fit_finds_which_turn_the_first_line_is(ask, scheme, write):
    scheme(TURNS)
    write("w.tsv", "phenomenon\tlongitude\nx\tVir 1\n[fir]st station\tVir 21\n\tVir 14\n")
    (solution,) = ask("fit s.scheme w.tsv").json["solutions"]
    assert solution["start"]["turn"]["min"]["text"] == solution["start"]["turn"]["max"]["text"] == "2"


def test_fit_claims_no_proof_where_a_counter_was_held(interpret, scheme, write):
    scheme("table t {\n  total from 0 by k\n  let k from 1 by 1\n}\n")
    outcome = interpret(["fit", "s.scheme", write("w.tsv", "total\n15\n25\n36\n")])
    assert outcome.status == 1 and "proof" not in outcome.out and "not solved for: k" in outcome.out


def test_a_column_of_names_is_compared(ask, scheme, write):
    scheme(MONTHS)
    write("w.tsv", "n\tname\tC'\n1\tFull\t-0;30\n2\tho[…]\t-1;30\n3\thollow\t-2;30\n4\t\t-3;30\n")
    readings = ask("compare s.scheme w.tsv").json["readings"]
    assert [r["verdict"] for r in readings if r["column"] == "name"] == ["agrees", "agrees", "miss", "lost"]
    assert {r["verdict"] for r in readings if r["column"] == "C'"} == {"agrees"}


@pytest.mark.parametrize("ending", ["tsv", "csv", "xlsx", "docx", "txt", "md"])
def test_a_table_with_names_and_primes_reads_back(interpret, ask, scheme, ending):
    scheme(MONTHS)
    interpret(f"s.scheme --rows 4 -o own.{ending}")
    assert [r["verdict"] for r in ask(f"compare s.scheme own.{ending}").json["readings"]] == ["agrees"] * 32


def test_the_working_names_the_row_of_each_step(interpret, scheme):
    scheme(MONTHS)
    said = interpret("s.scheme --from 2 --explain").out
    assert "C' = (previous(C) - C) / 2 = (1 - 4) / 2 = -1;30" in said
    assert "the step of this row: H = 8;5" in said and "rising: 7;19 + 8;5 = 15;24" in said


def test_previous_of_a_given_value_needs_a_guard(ask, scheme):
    text = "table t {\n  given n | v\n  | 1 | 5\n  | 2 | 7\n  d = %s\n}\n"
    assert "row before, which has none" in ask(scheme(text % "v - previous(v)")).refusal
    assert ask(scheme(text % "if n == 1 then 0 else v - previous(v)")).column("d") == ["0", "2"]


def test_a_step_may_recall_its_own_column(ask, scheme):
    scheme("table t {\n  n from 1 by 1\n  doubled from 1 adding previous(doubled)\n}\n")
    assert ask("s.scheme --rows 4").column("doubled") == ["1", "2", "4", "8"]
    assert "cannot run backward" in ask("s.scheme --back 1").refusal


LOOKUPS = """
table steps {
  given height | weight | name
  | 30 | 1 | "high"
  | 20 | 4 | "middle"
  | 10 | 9 | "low"
}
table squares {
  n from 0 to 100 by 1
  square = n * n
  left = 100 - n
}
zones push { from Ari 0 by 20  from Cnc 0 by 0  from Lib 0 by -10 }
"""


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("steps(25).name", "high"),
        ("steps(20).name", "middle"),
        ("interpolate(steps, 15).weight", "6;30"),
        ("interpolate(steps, weight = 2).height", "26;40"),
        ("squares(square = 50).n", "7"),
        ("interpolate(squares, square = 56;30).n", "7;30"),
        ("squares(left = 9;30).n", "90"),
        ("push(Gem 20)", "10"),
        ("push(Leo 0)", "0"),
        ("push(Lib 4)", "-4"),
        ("push(Sco 0)", "-10"),
        ("push[Lib 0].step", "-10"),
        # Nero 14 Payni 23 is Augustus 97 X 23, and AD 68 May 25, which was a Wednesday.
        ("egyptian(97, 10, 23)", "Galba 1 X 23"),
        ("julian(egyptian('Nero', 14, 10, 23;30))", "AD 68 May 25;30"),
        ("year(julian(68, 5, 25)) + month(julian(68, 5, 25)) + day(julian(68, 5, 25;30))", "98;30"),
        ("year(egyptian(97, 10, 23), 'Nero')", "14"),
        ("weekday(julian(68, 5, 25))", "4"),
        ("seleucid(113, 7, 1)", "SE 113 VI2 1"),
        ("month(seleucid 'SE 113 XII 1')", "13"),
    ],
)
def test_lookups_pushes_and_dates(interpret, scheme, expression, text):
    outcome = interpret(["calc", expression.replace("'", '"'), "--scheme", scheme(LOOKUPS), "--format", "json"])
    assert outcome.json["result"]["text"] == text


def test_a_dropped_hour_is_warned_of(interpret, scheme):
    days = 'table days {\n  date from julian "AD 100 May 1" by 1\n}\n'
    scheme('table t {\n  date from julian "AD 100 May 1;30" by 1\n  x = days(date).date\n}\n' + days)
    assert "interpolate(days" in interpret("s.scheme --rows 2").err


def test_connect_follows_a_step_that_is_looked_up_by_sign(ask, scheme):
    steps = "table steps {\n  given place | arc\n  | Ari 0 | 100\n  | Lib 0 | 80\n}\n"
    scheme("table t {\n  n from 1 by 1\n  longitude from Ari 0 by steps(longitude).arc\n}\n" + steps)
    # 0, 100, 200, 280, and 0 again.
    assert (ask('connect s.scheme "Ari 0" "Cap 10"').json["steps"], ask('connect s.scheme "Ari 0" "Ari 1"').status) == (
        3,
        1,
    )


def test_a_new_start_shows_the_working_values_that_keep_theirs(interpret, scheme):
    scheme("table t {\n  total from 0 by k\n  let k from 4 by 1\n}\n")
    assert "start: total 7, k 4" in interpret('s.scheme --from "total=7"').out


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("table t {\n a from 1 adding a\n}", "previous(a)"),
        ("table t {\n a = previous(a) + 1\n}", "circular"),
        ("f(x) = previous(x)\ntable t {\n a from 1 by 1\n b = f(a)\n}", "needs a row"),
        ("table t {\n a from 1 by 1\n b = a is rising\n}", "runs along a zigzag"),
        ("zigzag z { min 0 max 1 }\ntable t {\n a from 0 rising along z\n}", "has no step"),
        ("table t {\n a from 1 by 1\n a[0] = 5\n}", "from 1 on"),
        ("table t {\n a from 1 by 1\n a[2] = Leo 5\n}", "is a number, and this is a longitude"),
        ("table t {\n a from 1 to 3 by 1\n a[7] = 5\n}", "only 3 rows"),
        ("table t {\n n from 1 by 1\n let k from 0 to 12 by 1\n}", "working value cannot have 'to'"),
        ('table t {\n in turn a\n | 1\n | "two"\n}', "must be alike"),
        ('scheme "V" extends mars_A\narc[7].step = 1', "no such zone"),
        ('scheme "V" extends mars_A\nark.step = 1', "Did you mean 'arc'"),
        ('scheme "V" extends saturn_B\narc.mean = 1', "min, max or step"),
        ("use mars_A as m with k = 1\ntable t {\n a from 1 by 1\n}", "no constant 'k'"),
    ],
)
def test_faults_name_their_cause(interpret, scheme, text, cause):
    said = interpret(scheme(text)).refusal
    assert cause in said and "s.scheme:" in said


def test_one_given_row_in_a_variant_is_warned_of(interpret, scheme, write):
    write("base.scheme", "table t {\n  given n | v\n  | 1 | 5\n  | 2 | 7\n}\n")
    assert "replaces all" in interpret(scheme('scheme "V" extends base\ntable t {\n given n | v\n | 2 | 8\n}')).err


def test_a_setting_given_twice_is_refused(interpret):
    assert "twice" in interpret("mars_A --set c=1 --set c=2").refusal
