"""Record what a release answers, so that later code can be held to it.

Usage, with the Python in which that release is installed: python tests/released/record.py
The records guard compatibility. They are no evidence that an answer is right. A question that an earlier release
answered is recorded again only if it shows a key that no record has.
"""

import contextlib
import inspect
import json
import re
import tempfile
from importlib.metadata import version
from pathlib import Path

import asking

import tersitu
from interpreter.cli.main import interpret

COMMANDS = """
mars_A --from "AD 271" --to "AD 280" --julian
mars_A --from "Aqr 6" --rows 3 --columns longitude,synodic_arc
mars_A --from "Aqr 26;30" --from "date=Severus 19 IX 6;38,40" --rows 2
mars_A --set "c=731;14" --rows 2 --explain
table saturn_B --from "synodic_arc=12 falling" --rows 3 --explain
saturn_B --rows 2 --places 1 --round --signs "from Virgo" --months numbers
saturn_B --rows 2 --numbers greek --signs symbols --months names
saturn_B --rows 2 --numbers degrees --signs names --calendar alexandrian --era ruler,Titus
saturn_B --from "320 BC" --to "AD 330" --columns date --places 0
moon_standard --from "AD 13 August 29" --rows 2 --calendar julian --set hour=12
jupiter_A_tithis --from "SE 113" --rows 2 --julian
mars_AA
mars_A --rows 0
mars_A --table nothing
list
check mars_A "jupiter_*"
check nothing
describe mars_A --set "c=731;14"
diff jupiter_A_prime jupiter_A_star --rows 5
diff saturn_A saturn_B --rows 4 --columns longitude
diff mars_A mars_A --rows 2
diff moon_ryl27_rule_A moon_ryl27_rule_A_original --from 279 --to 281
diff moon_standard moon_standard_oxy4136 --table template --from 302
diff ptolemy_moon moon_standard --from "AD 100" --rows 2 --set hour=6
diff mars_A moon_standard
calc "28 * 13;10,34,52 - 7 * 0;5,43"
calc "1 / 7" --places 4 --round
calc "arc(Gem 20;30)" --scheme mars_A
calc "asin(1 / 24)"
calc "1 < 2"
calc "1 / 0"
convert "Nero 14 Payni 23"
convert "alexandrian Nero 14 Pachon 30"
convert "AD 272 March 4"
convert -746-02-26
convert "SE 113 VI2 28;41,40"
convert "year 0 I 28;42"
convert "0 BC January 1"
almanac ptolemy_mars --from "AD 271" --to "AD 271"
almanac ptolemy_venus modern_mercury --from "Augustus 308" --rows 60 --layout sign-entry --signs "from Virgo"
almanac mars_A
connect mars_A "Gem 20;30" "Aqr 6"
connect mars_A "Gem 20;30" "Aqr 7"
connect saturn_B "13;50 rising" "12;7,25"
compare mercury_A1_first_evening oxy4152_front
compare mercury_A2_last_morning oxy4152_back
compare mercury_A1_first_morning oxy4153
compare mercury_A2_last_evening oxy4154 --from "Vir 9" --from "date=year 0 I 28;42"
compare mercury_A2_last_evening oxy4155_signs --blank ditto
compare mercury_oxy4155 oxy4155_intervals
compare mars_A oxy4158
compare mars_A oxy4159 --from "Aqr 6"
compare jupiter_A_star oxy4160
compare saturn_B oxy4161
compare saturn_B oxy4161 --columns longitude --back 1
compare moon_standard carlsberg638 --calendar alexandrian --from "AD 13 August 29" --readings rounded
compare moon_standard oxy4164_totals --table template --from 1
compare moon_standard oxy4164_motion --table template --from 47
compare sun_oxy4148 oxy4148
compare sun_oxy4163 oxy4163 --from 303
compare sun_oxy4162_corrected oxy4162 --from 150
compare "ptolemy_*" laur144 --from "AD 276"
compare mars_A nothing
fit mercury_A2_last_evening oxy4154
fit mercury_A2_last_evening oxy4154 --misses 1 --readings exact
fit mercury_A1_first_morning oxy4153
fit mercury_A1_first_evening oxy4152_front
fit mercury_A2_last_morning oxy4152_back
fit mars_A oxy4158 --vary c
fit mars_A oxy4159
fit jupiter_A_star oxy4160 --from "longitude=Leo 29;55"
fit jupiter_A_prime oxy4160
fit saturn_B oxy4161 --misses 1
fit ptolemy_mars oxy4158
identify oxy4155_signs
identify oxy4159
identify oxy4160 --scheme starter
identify oxy4161 --misses 1
date carlsberg638 --scheme moon_standard --from "50 BC" --to "AD 70" --top 3
date laur144 --scheme "ptolemy_*" --from "AD 270" --to "AD 280" --top 2
date oxy4158 --scheme ptolemy_mars --phenomenon first_station --via mars_A --from "AD 260" --to "AD 280" --top 2
plot jupiter_A jupiter_A_star -o arcs.svg
plot jupiter_A_prime --witness oxy4160 --figure residuals -o residuals.png
plot mars_A -o arcs.jpg
list mercury
show jupiter_A_star
show oxy4160
read oxy4161
read laur144
read oxy4164_totals --scheme moon_standard
mars_A --rows 2 --numbers babylonian
mars_A --set "arc[2].step=31" --set "longitude[2]=Leo 0" --rows 3
diff mars_A --set "c=731;14 to 731;15 by 0;0,30" --rows 2
diff jupiter_A jupiter_A_prime jupiter_A_star --witness oxy4160 --rows 2
compare jupiter_A_star oxy4160 --edition
fit saturn_B oxy4161 --misses 1 --edition
fit jupiter_A_prime oxy4160 --vary arc
fit jupiter_A_prime oxy4160 --vary arc.period
identify oxy4154
identify carlsberg638 --from "50 BC" --to "AD 70"
identify laur144 --from "AD 250" --to "AD 300"
discover oxy4164_motion
date laur144 --from "AD 270" --to "AD 280" --top 2
plot jupiter_A --set "c=365;44 to 365;45 by 0;0,30" -o sweep.svg
identify oxy4160 --without jupiter_A_star
diff mars_A ptolemy_mars --rows 2 --pair event --phenomenon first_station
diff saturn_A saturn_B --rows 3 --pair date --only-differences --definitions
diff jupiter_A_prime jupiter_A_star --witness oxy4160 --best-start --rows 2
diff moon_standard:template moon_babylonian --rows 2
compare sun_oxy4162 oxy4162 --within "0;1"
connect moon_system_A "Φ=2,13;20 falling" "1,59;36,4x falling"
"""
CALLS = """
load("moon_standard")
load("nothing")
load("mars_A", constants={"c": 731.2})
run("mars_A", start="AD 271", to="AD 276", calendar="alexandrian", era="Titus")
run(load("mars_A", constants={"c": Fraction(1463, 2)}), start=["Aqr 6", "date=Nero 5 V 14"], rows=2)
run("moon_standard", table="template", start=248, rows=2, back=1)
run("moon_ryl27_rule_A", rows=1)
run("ptolemy_mars", rows=1)
run("mars_A", rows=0)
diff("jupiter_A_prime", "jupiter_A_star", rows=4)
diff("mars_A", load("mars_A", constants={"c": "731;14"}), start="AD 300", to="AD 304", back=1, table="epochs")
compare("jupiter_A_star", "oxy4160")
compare("moon_standard", "carlsberg638", start="AD 13 August 29", calendar="alexandrian", readings="rounded")
fit("mercury_A2_last_evening", "oxy4154", misses=1, readings="exact")
fit("saturn_B", "oxy4161", misses=1)
fit("mars_A", "oxy4158", vary="c")
fit("jupiter_A_prime", "oxy4160")
fit("mars_A", "oxy4158", misses=-1)
fit("jupiter_A_prime", "oxy4160", vary="arc")
diff("jupiter_A", "jupiter_A_prime", "jupiter_A_star", witness="oxy4160", rows=2)
library("oxy4160")
show("jupiter_A_star")
describe("saturn_B")
check("mars_A")
calc("1 / 7", places=4, rounded=True)
convert("Nero 14 Payni 23")
almanac("moon_standard", rows=6)
read("oxy4159")
identify("oxy4160")
discover("oxy4164_motion")
connect("mars_A", "Gem 20;30", "Aqr 6")
date("carlsberg638", scheme="moon_standard", start="AD 1", to="AD 30", top=2)
plot("jupiter_A")
compare("sun_oxy4162", "oxy4162", within="0;1")
diff("saturn_A", "saturn_B", rows=2, pair="date")
"""


def questions():
    yield from (("command", line) for line in COMMANDS.strip().splitlines())
    yield from (("call", line) for line in CALLS.strip().splitlines())
    yield from (("flags", name) for name in interpret.list_commands(None))
    yield from (("arguments", name) for name in tersitu.__all__ if inspect.isfunction(getattr(tersitu, name)))
    for scheme in asking.command("list")["json"]["schemes"]:
        name = scheme["name"]
        yield "names", name
        yield "command", f"describe {name}"
        yield "command", f"check {name}"
        for table in scheme["tables"]:
            yield "command", f"{name} --table {table} --rows 3"
            yield "command", f"{name} --table {table} --rows 1 --back 1000"


def keys_in(answer, where):
    """Each as its path."""
    if isinstance(answer, dict):
        for name, item in answer.items():
            yield from [(*where, name), *keys_in(item, (*where, name))]
    elif isinstance(answer, list):
        for item in answer:
            yield from keys_in(item, where)


def keys_of(record):
    """With what was asked: a command, function or scheme."""
    return set(keys_in(record["answer"], (record["way"], re.match(r"\S*?\w+", record["question"])[0])))


def new_records(earlier):
    asked = {(record["way"], record["question"]) for record in earlier}
    known = set().union(*map(keys_of, earlier))
    for way, question in questions():
        record = {"way": way, "question": question, "answer": asking.WAYS[way](question)}
        if (way, question) not in asked or not keys_of(record) <= known:
            known |= keys_of(record)
            yield record


if __name__ == "__main__":
    path = Path(__file__).resolve().with_name(f"{version('tersitu')}.jsonl")
    lines = [line for each in path.parent.glob("*.jsonl") for line in each.read_text(encoding="utf-8").splitlines()]
    with tempfile.TemporaryDirectory() as empty, contextlib.chdir(empty), path.open("x", encoding="utf-8") as file:
        for record in new_records(list(map(json.loads, lines))):
            print(json.dumps(record, ensure_ascii=False, separators=(",", ":")), file=file)
