"""What the verdicts on horoscopes, almanacs and phenomena share. docs/dating.md explains them."""

from __future__ import annotations

from interpreter.quantities.calendars import calendar_named
from interpreter.witnesses.lines import Transcript

_JULIAN_YEARS, _MARGIN = (-399, 500), 100
FIRST_YEAR, LAST_YEAR = f"{1 - _JULIAN_YEARS[0]} BC", f"AD {_JULIAN_YEARS[1]}"
BETTER_BITS = 3.0  # by which another date must lead to be called better
_OUTSIDE_BITS = 6.0  # against a date outside the years that were asked for


def usual_days(margin: int = 0) -> range:
    julian, (first, last) = calendar_named("julian"), _JULIAN_YEARS
    return range(julian.new_year(first - margin), julian.new_year(last + margin + 1))


def outside(days: range) -> list[range]:
    """Where the true date may lie if it is not among `days`."""
    wide = usual_days(_MARGIN)
    parts = range(wide.start, min(days.start, wide.stop)), range(max(days.stop, wide.start), wide.stop)
    return [part for part in parts if part]


def over_outside(lead: float, is_outdone: bool) -> float:
    """The lead over all the days that were not asked for. Only a single better day there can make it negative.

    Weak readings fit in every age. That leaves the date open, and is no reason to say that none fits.
    """
    return lead + _OUTSIDE_BITS if is_outdone else max(lead + _OUTSIDE_BITS, 0.0)


def credited(evidence: float) -> float:
    """The lead over chance that so many bits of evidence give, with the search already paid for.

    The planets can say only some 30 bits, of which nine centuries of days take 18. But a text that names them is seldom
    noise, which is worth 5 bits more; and 12 if chance would do as well less than once in 256 times.
    """
    if evidence < 0:
        return evidence + 7  # one slip in a true text must not be enough to say that no date fits
    return evidence + (12 if evidence >= 8 else 5)


def doubts_of(transcript: Transcript) -> list[str]:
    lost = transcript.lost_evidence
    return [f"What was set aside might tell against this date: {lost}."] if lost else []
