"""The reader's two laws: no mark narrows a reading or moves a row in silence, and a true table never misses."""

from fractions import Fraction
from functools import cache

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from dsl.diagnostics import InputError
from dsl.numerals import Q
from tests.oracle import MARS_C, MARS_ZONES, MONTHS, SIGNS, value, zone_arc

GREEK_SIGNS = "Κριῷ Ταύρῳ Διδύμοις Καρκίνῳ Λέοντι Παρθένῳ Ζυγῷ Σκορπίῳ Τοξότῃ Αἰγόκερῳ Ὑδροχόῳ Ἰχθύσι"
BABYLONIAN_SIGNS = "HUN MUL₂ MAŠ ALLA A ABSIN RIN₂ GIR₂.TAB PA MAŠ₂ GU ZIB"
MARKS = [*"[]()⟦⟧{}<>⟨⟩⌈⌉⸢⸣?!#*.,;:'´`\\/-–—_+~=|²°§†…\u0323\u0305\u00a0", " \u0323", "[.]", "[- -]", "(?)", " vac. "]


@cache
def mars_rows(start, count):
    """Of day in the Egyptian year, and longitude."""
    day, longitude, rows = value("130;55,20"), start, []
    for _ in range(count):
        rows.append((day % 365, longitude % 360))
        arc = zone_arc(MARS_ZONES, longitude)
        day, longitude = day + arc + MARS_C, longitude + arc
    return rows


def figures(number):
    """Its whole part and two places, truncated."""
    seconds = number * 3600 // 1
    return [seconds // 3600, seconds // 60 % 60, seconds % 60]


def greek(number):
    return ["", *"ικλμν"][number // 10] + ["", *"αβγδεϛζηθ"][number % 10] or "𐆊"


def in_arabic(number, pick):
    digits = str(number)
    return pick(
        [digits, digits, "x", f"[{digits}]", f"{digits}?", f"{digits[:-1]}x", f"⌈{digits}⌉", f"[x]{digits[-1]}"]
    )


def in_leiden(number, pick):
    letters = greek(number)
    torn = [f"{letters[0]}[{letters[1]}]", f"[.]{letters[1]}", f"{letters[0]} \u0323"] if len(letters) > 1 else []
    others = [f"[{letters}]", f"{letters}\u0323", "[- ca.? -]", f"⟦νθ⟧ {letters}", "[ \u0323 \u0323]", f"\\{letters}/"]
    return pick([letters, letters, letters, *torn, *others])


def in_leiden_plus(number, pick):
    letters = greek(number)
    tagged = f"<#{letters}={number}#>"
    torn = [f"{letters[0]}.1", f"[.1]{letters[1]}"] if len(letters) > 1 else []
    others = [f"[{tagged}]", "[.?]", f"[.{len(letters)}]", f"〚νθ〛 {tagged}", f"<:{letters}|alt|θ:>"]
    return pick([tagged, tagged, letters, *torn, *others])


def in_atf(number, pick):
    torn = [f"{number // 10 * 10}+[x]", "10+[x]"] if number > 10 else []
    torn += [f"[x]+{number % 10}"] if number % 10 else []
    others = [f"[{number}]", f"⸢{number}⸣", f"{number}#", f"{number}#?", "[x]", "x", f"59!({number})"]
    return pick([str(number), f"{number:02}", *torn, *others])


def printed(notation, number, pick):
    whole, *places = figures(number)
    if notation == "arabic":
        return f"{in_arabic(whole, pick)};" + ",".join(in_arabic(place, pick) for place in places)
    write = {"leiden": in_leiden, "leiden+": in_leiden_plus, "cuneiform": in_atf}[notation]
    return ("." if notation == "cuneiform" else " ").join(write(figure, pick) for figure in (whole, *places))


def edition(notation, start, pick):
    signs = {"arabic": SIGNS, "cuneiform": BABYLONIAN_SIGNS.split()}.get(notation, GREEK_SIGNS.split())
    lines = [f"# notation: {notation}"] * (notation in ("leiden+", "cuneiform")) + ["line\tmonth\tday\tsign\tdegrees"]
    for number, (day, longitude) in enumerate(mars_rows(start, 6), 1):
        month, sign = MONTHS[day // 30], signs[longitude // 30]
        cells = [str(number), pick([month, f"[{month}]"]), printed(notation, day % 30 + 1, pick)]
        cells += [pick([sign, sign, f"[{sign}]", "[...]"]), printed(notation, longitude % 30, pick)]
        lines.append("\t".join(cells))
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("notation", ["arabic", "leiden", "leiden+", "cuneiform"])
@given(st.integers(0, 360 * 6 - 1), st.randoms())
def test_a_true_table_never_misses_however_it_is_damaged(ask, write, notation, sixths, random):
    start = Fraction(sixths, 6)
    write("w.tsv", edition(notation, start, random.choice))
    result = ask(f'compare mars_A w.tsv --from "longitude={start}" --from "date=Augustus 301 V 11;55,20"').json
    assert result["misses"] == []


def makes_another_number(before, mark, after):
    """Some marks are not stray where they fall: they cut a figure in two, or say that one is lost before the first."""
    cuts_a_figure = mark in [*".,;:°/-–—+\u00a0", " vac. ", "[.]"] and before[-1].isalnum() and after[0].isalnum()
    return cuts_a_figure or (mark in [*",;:°"] and before.endswith(("\t", "\t<#")))


@pytest.mark.parametrize("notation", ["arabic", "leiden", "leiden+", "cuneiform"])
@settings(max_examples=150)
@given(st.sampled_from(MARKS), st.randoms())
def test_a_stray_mark_never_narrows_a_reading_or_moves_a_row_in_silence(transcript, notation, mark, random):
    text = edition(notation, value("Gem 20;30"), lambda forms: forms[0])
    at = random.randrange(text.index("degrees\n") + len("degrees\n"), len(text))
    assume(not makes_another_number(text[:at], mark, text[at:]))
    try:
        marked = transcript(text[:at] + mark + text[at:])
    except InputError as refusal:
        assert "w.tsv:" in str(refusal)
        return
    if marked.lost_evidence:
        return
    assert [line.offset for line in marked.lines] == list(range(6))  # with every gap empty, as it always may be
    for line, (day, longitude) in zip(marked.lines, mars_rows(value("Gem 20;30"), 6), strict=True):
        assert line.entry("longitude").reading.allows(Q(longitude))
        assert line.entry("date").reading.allows(Q(value("Augustus 1 I 1") + day))
