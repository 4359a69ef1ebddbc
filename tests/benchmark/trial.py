"""The blind trial of `identify`. docs/identifying.md has the figures.

Usage: python -m tests.benchmark.trial [COUNT [SEED [epochs|moons]]]
With `show NUMBER SEED epochs` it prints one fragment.
"""

import sys
import time
from collections import Counter
from random import Random

from dsl.diagnostics import InputError
from interpreter.analyses.identification.identify import identify
from interpreter.analyses.library import with_bundled
from interpreter.questions.identify import days_between
from interpreter.witnesses.files.opening import open_witness
from tests.benchmark.fragments import epoch_fragment, moon_fragment

WELL_PRESERVED = 0.55  # the most that may be lost
YEARS = {"epochs": (None, None), "moons": ("AD 130", "AD 329")}
KINDS = {"epochs": ["bundled"] * 7 + ["unbundled"] * 2 + ["noise"], "moons": ["moon"] * 4 + ["moon noise"]}


def fragment_of(number, seed, family):
    random, kind = Random(f"{seed} {family} {number}"), KINDS[family][number % len(KINDS[family])]
    return (epoch_fragment if family == "epochs" else moon_fragment)(random, kind)


def is_right(fragment, result):
    """The scheme, and the date if one is given. An ephemeris must have one."""
    told = result.weighing.told
    if result.candidates[0].scheme.name != fragment.scheme:
        return False
    return abs(told.date[1] - fragment.day) <= 1.5 if told and told.date else fragment.kind == "bundled"


def run(count, seed, family, report=lambda *_: None):
    schemes, tally = with_bundled([]), Counter()
    for number in range(count):
        fragment, began = fragment_of(number, seed, family), time.process_time()
        try:
            result = identify(schemes, open_witness(fragment.text), days_between(*YEARS[family]))
        except InputError:
            tally["unanswered"] += fragment.lost < 1
            continue
        right, established = is_right(fragment, result), result.verdict == "established"
        tally["fragments"] += 1
        tally["falsely established"] += established and not right
        if fragment.scheme and fragment.lost < WELL_PRESERVED:
            tally.update({"well preserved": 1, "true first": right, "established": right and established})
        report(number, fragment, result, right, time.process_time() - began)
    return tally


def main(count="500", seed="1", family="epochs"):
    times = []

    def report(number, fragment, result, right, seconds):
        times.append((seconds, number))
        if not right and (result.verdict == "established" or (fragment.scheme and fragment.lost < WELL_PRESERVED)):
            taken = result.candidates[0].scheme.name
            print(f"{number}: {fragment.scheme or fragment.kind} was taken for {taken}, {result.verdict}")

    print(dict(run(int(count), seed, family, report)))
    times.sort()
    slowest = ", ".join(f"{seconds:.2f} (number {number})" for seconds, number in times[-3:])
    print(f"Seconds of CPU: median {times[len(times) // 2][0]:.2f}; slowest {slowest}")


if __name__ == "__main__":
    if sys.argv[1:2] == ["show"]:
        print(fragment_of(int(sys.argv[2]), *sys.argv[3:]).text, end="")
    else:
        main(*sys.argv[1:])
