"""A papyrus almanac against daily schemes: which year it is for, and how it compares in that year.

docs/dating.md explains the score.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from attrs import evolve, frozen

from dsl.diagnostics import InputError, listed
from dsl.numerals import Q
from interpreter.analyses.almanac import Event, Track, tracks_of
from interpreter.analyses.dating import (
    DateSearch,
    Dating,
    Progress,
    Residual,
    calendars_for,
    distance,
    early_note,
    require_years,
)
from interpreter.evaluation.runs import Request
from interpreter.evaluation.scheme import Scheme
from interpreter.quantities.approximate import Approx, settled
from interpreter.quantities.calendars import Calendar
from interpreter.quantities.kinds import LONGITUDE, SIGN, date_in, short_way
from interpreter.witnesses.files import Witness
from interpreter.witnesses.header import lay_out
from interpreter.witnesses.intervals import Interval
from interpreter.witnesses.lines import Line, transcribe
from interpreter.witnesses.readings import Reading
from interpreter.witnesses.units import Days, Degrees

# An ancient almanac is expected to be out by about so many degrees, and so many days of the planet's motion.
_DEGREES_ALLOWED = 2.0
_DAYS_ALLOWED = 3.0
_MISS = 2.0  # times the allowance
_SAMPLE_DAYS = 6
_FURTHEST_MATCH = 120  # days


@frozen
class Claim:
    """What one line says. `year` is counted from the first year of the witness."""

    line: Line
    year: int
    date: Reading
    place: Reading
    sign: int
    is_entry: bool
    retrograde: bool | None  # None if the line before does not show

    def days(self, calendar: Calendar, first_year: int) -> list[range]:
        begins, ends = (Q(calendar.new_year(first_year + self.year + more)) for more in (0, 1))
        found = self.date.intervals(Interval(begins, ends, high_open=True))
        return [range(days.low // 1, -(-days.high // 1)) for days in found]


@frozen
class Claims:
    claims: list[Claim]
    calendar: Calendar
    first_year: int | None  # if the witness names it
    notes: list[str]


@frozen
class Match:
    """A line beside the computed entry that answers to it, or beside where the planet stood."""

    claim: Claim
    event: Event | None
    days_late: int | None  # the witness less the computation
    agrees: bool


@frozen
class AlmanacComparison:
    witness: Witness
    tracks: list[Track]
    calendar: Calendar
    first_year: int
    matches: list[Match]
    notes: list[str]

    @property
    def misses(self) -> list[int]:
        return [match.claim.line.number for match in self.matches if not match.agrees]


def is_almanac(witness: Witness) -> bool:
    try:
        return "body" in lay_out(witness, ("date", "longitude")).positions
    except InputError:
        return False


def read_claims(witness: Witness, tracks: list[Track], calendar: Calendar) -> Claims:
    # An almanac gives whole days and signs, so there is nothing to round.
    plain = evolve(witness, calendar=calendar.name, readings="truncated")
    transcript = transcribe(plain, {"date": date_in(calendar), "longitude": LONGITUDE}, tracks[0].run.scheme.vocabulary)
    if len(transcript.columns) < 2:
        raise InputError(f"{witness.path}: An almanac needs the columns body, month and sign; year and day help.")
    claims, year, named, last = list[Claim](), None, False, dict[str, Claim]()
    for line in transcript.lines:
        date, place = (entry.reading for name in ("date", "longitude") if (entry := line.entry(name)))
        days, degrees = date.units, place.units
        assert isinstance(days, Days) and isinstance(degrees, Degrees)
        if days.years and len(days.years) == 1:
            if year is not None and named == date.is_relative:
                raise InputError("Name the ruler in the first year too, or in none.", line.span)
            year, named = days.years[0], not date.is_relative
        elif (entry := line.entry("date")) and entry.restoration and isinstance(entry.restoration.units, Days):
            # A restored year is no evidence of the date, but it does say which lines belong together.
            year = next(iter(entry.restoration.units.years or ()), year)
        signs = degrees.sign.allowed if degrees.sign else None
        if signs is None or len(signs) != 1 or days.month.allowed is None:
            last.pop(line.body, None)
            continue
        (sign,) = signs
        on_new_year = days.month.allowed == {0} and days.digits.pattern.lstrip("0") == "1"
        is_entry = not on_new_year and (degrees.digits.lost or degrees.digits.pattern in ("0", str(SIGN)))
        before = last.get(line.body)
        turn = (sign - before.sign + 1) % 12 - 1 if before and before.year == (year or 0) else 0
        claim = Claim(line, year or 0, date.in_any_year(), place, sign, is_entry, {1: False, -1: True}.get(turn))
        claims.append(claim)
        last[line.body] = claim
    bodies = [track.body for track in tracks]
    notes = list(transcript.notes)
    if lacking := list(dict.fromkeys(claim.line.body for claim in claims if claim.line.body not in bodies)):
        notes.append(f"No scheme was given for {listed(lacking)}, so those lines are passed over.")
    if unused := sorted({line.number for line in transcript.lines} - {claim.line.number for claim in claims}):
        notes.append(f"Lines with no legible month and sign are passed over: {listed(unused)}.")
    first = min((claim.year for claim in claims), default=0)
    claims = [evolve(claim, year=claim.year - first) for claim in claims if claim.line.body in bodies]
    if not claims:
        raise InputError(f"{witness.path}: No line has a legible month and sign for {listed(bodies, 'or')}.")
    return Claims(claims, calendar, first if named else None, notes)


def _error(claim: Claim, track: Track, calendar: Calendar, first_year: int) -> tuple[float, float]:
    """How far, in degrees, the witness puts the planet ahead of the theory; and how far is to be expected."""
    best = (180.0, _DEGREES_ALLOWED)
    for days in claim.days(calendar, first_year):
        for before, day in pairwise([*range(days.start - 1, days.stop - 1, _SAMPLE_DAYS), days.stop - 1]):
            start, end = float(track.longitude(before)), float(track.longitude(day))
            moved = short_way(end - start)
            if claim.is_entry:
                backward = moved < 0 if claim.retrograde is None else claim.retrograde
                gaps = [
                    short_way(SIGN * (claim.sign + backward) - start),
                    short_way(SIGN * (claim.sign + backward) - end),
                ]
                error = 0.0 if gaps[0] * gaps[1] <= 0 and abs(gaps[0]) < 90 else min(gaps, key=abs)
            else:
                error = float(distance(claim.place, settled(track.longitude(day))))
            if abs(error) < abs(best[0]):
                best = error, _DEGREES_ALLOWED + _DAYS_ALLOWED * abs(moved) / (day - before)
    return best


def _scored(read: Claims, tracks: dict[str, Track], year: int) -> Dating:
    penalties: dict[str, list[float]] = {}
    residuals = []
    for claim in read.claims:
        error, allowance = _error(claim, tracks[claim.line.body], read.calendar, year)
        square = (error / allowance) ** 2
        penalties.setdefault(claim.line.body, []).append(square / (1 + square))
        residuals.append(Residual(claim.line.number, claim.line.body, Approx(error, 1 / 60), square > _MISS**2))
    by_body = tuple((body, sum(penalties[body]) / len(penalties[body])) for body in tracks if body in penalties)
    score = sum(part for _, part in by_body)
    return Dating(Q(read.calendar.new_year(year)), read.calendar, score, tuple(residuals), by_body)


def date_almanac(
    schemes: Sequence[Scheme], witness: Witness, request: Request, top: int, progress: Progress = iter
) -> DateSearch:
    require_years(request)
    tracks = tracks_of(schemes, request)
    days, calendars = tracks[0].days, calendars_for(witness, tracks[0].calendar)
    readings = [read_claims(witness, tracks, calendar) for calendar in calendars]
    years = [
        (read, year)
        for read in readings
        for year in range(read.calendar.year_of(days.start - 1) + 1, read.calendar.year_of(days.stop - 1) + 1)
    ]
    by_body = {track.body: track for track in tracks}
    ranked = sorted((_scored(read, by_body, year) for read, year in progress(years)), key=lambda dating: dating.score)
    notes = [*readings[0].notes, *early_note(calendars, Q(days.start), Q(days.stop))]
    if readings[0].first_year is not None:
        notes.append("The witness's own years were used only to tell how far apart its lines are.")
    used = [track.run.scheme for track in tracks if any(claim.line.body == track.body for claim in readings[0].claims)]
    return DateSearch("almanac", witness, used, ranked[:top], [(d.date, d.score) for d in ranked], len(ranked), notes)


def compare_almanac(schemes: Sequence[Scheme], witness: Witness, request: Request) -> AlmanacComparison:
    """The witness's first year is the first that begins at or after --from."""
    tracks = tracks_of(schemes, request)
    read = read_claims(witness, tracks, calendars_for(witness, tracks[0].calendar)[0])
    calendar = read.calendar
    year = calendar.year_of(tracks[0].days.start - 1) + 1 if request.starts else read.first_year
    if year is None:
        raise InputError("Say which is the almanac's first year, like this: --from \"AD 276\". 'date' can find it.")
    tracks = [track for track in tracks if any(claim.line.body == track.body for claim in read.claims)]
    matches: dict[int, Match] = {}
    for track in tracks:
        matches |= _matched([claim for claim in read.claims if claim.line.body == track.body], track, calendar, year)
    return AlmanacComparison(witness, tracks, calendar, year, [matches[n] for n in sorted(matches)], read.notes)


def _matched(claims: list[Claim], track: Track, calendar: Calendar, year: int) -> dict[int, Match]:
    """Each computed entry answers to one line at most, the nearest pairs being taken first."""
    matches, pairs = {}, []
    for claim in claims:
        number, spans = claim.line.number, claim.days(calendar, year)
        matches[number] = Match(claim, None, None, False)
        if spans and not claim.is_entry:
            days = [day for span in spans for day in span]
            day = next((d for d in days if claim.place.allows(settled(track.longitude(d)))), None)
            stood = Event(track.body, "position", day or days[0], track.longitude(day or days[0]))
            matches[number] = Match(claim, stood, None, day is not None)
        elif spans:
            for event in track.entries(range(spans[0].start - _FURTHEST_MATCH, spans[-1].stop + _FURTHEST_MATCH)):
                if event.sign == claim.sign and claim.retrograde in (None, event.retrograde):
                    late = min((min(max(event.day, s.start), s.stop - 1) - event.day for s in spans), key=abs)
                    pairs.append((abs(late), number, Match(claim, event, late, late == 0)))
    taken = set()
    for _, number, match in sorted(pairs, key=lambda pair: pair[:2]):
        assert match.event
        if matches[number].event is None and match.event.day not in taken:
            matches[number] = match
            taken.add(match.event.day)
    return matches
