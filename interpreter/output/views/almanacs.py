"""An almanac in the layouts of the papyri, and a papyrus almanac beside its recomputation."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from attrs import evolve

from dsl.diagnostics import counted
from dsl.numerals import Q
from interpreter.analyses.sky.almanac import Almanac, Event, Track
from interpreter.analyses.sky.almanac_comparison import AlmanacComparison, Match
from interpreter.output.report import Grid, Json, Report, cell
from interpreter.output.views.edition import missed_line_marks
from interpreter.output.views.heading import Facts, scheme_facts, style_facts, with_asides, witness_facts
from interpreter.quantities.calendars import Calendar
from interpreter.quantities.kinds import LONGITUDE, date_in
from interpreter.quantities.style import Style


def _facts(tracks: list[Track], style: Style) -> Facts:
    schemes = list(dict.fromkeys(track.run.scheme for track in tracks))
    facts = [("scheme", ", ".join(scheme.name for scheme in schemes))]
    facts += dict.fromkeys(fact for scheme in schemes for fact in scheme_facts(scheme))
    hours = dict.fromkeys(style.number(scheme.hour) for scheme in schemes if scheme.hour is not None)
    facts += [("hour", f"{' and '.join(hours)} after noon")] * bool(hours)
    return facts + style_facts(style, [date_in(tracks[0].calendar), LONGITUDE])


def _happens(event: Event, style: Style) -> str:
    if event.kind != "entry":
        return event.kind.replace("_", " ")
    return f"enters {style.sign(event.sign)}{', retrograde' * event.retrograde}"


def almanac_report(result: Almanac, style: Style, layout: str) -> Report:
    own = result.tracks[0].calendar
    calendar, kind = style.shown_calendar(own), date_in(own)

    def event_data(event: Event) -> Json:
        return {
            "body": event.body,
            "kind": event.kind,
            "date": cell(style, kind, Q(event.day)),
            "longitude": cell(style, LONGITUDE, event.longitude),
            "sign": style.sign(event.sign),
            "retrograde": event.retrograde,
        }

    days = (evolve(style, places=None).text(kind, Q(day)) for day in (result.days[0], result.days[-1]))
    title = f"Almanac from {' to '.join(days)}"
    blocks = [LAYOUTS[layout](result, style, calendar)]
    return Report(title, _facts(result.tracks, style), blocks, lambda: {"events": map(event_data, result.events)})


def _day_text(style: Style, calendar: Calendar, day: int) -> str:
    return evolve(style, places=None).text(date_in(calendar), Q(day))


def _events(result: Almanac, style: Style, calendar: Calendar) -> Grid:
    rows = (
        [_day_text(style, calendar, e.day), e.body, _happens(e, style), style.text(LONGITUDE, e.longitude)]
        for e in result.events
    )
    return Grid(["date", "body", "event", "longitude"], ["date", "text", "text", "longitude"], rows)


def _sign_entries(result: Almanac, style: Style, calendar: Calendar) -> Grid:
    """Each planet's year opens with where it stood on New Year's Day."""

    def rows() -> Iterator[list[str]]:
        entries = [event for event in result.events if event.kind == "entry"]
        by_year = {year: list(events) for year, events in groupby(entries, lambda event: calendar.year_of(event.day))}
        for year in range(calendar.year_of(result.days[0]), calendar.year_of(result.days[-1]) + 1):
            new_year = calendar.new_year(year)
            for track in result.tracks:
                signs = {new_year: track.sign(new_year)} if new_year in result.days else {}
                signs |= {event.day: event.sign for event in by_year.get(year, ()) if event.body == track.body}
                for day, sign in signs.items():
                    _, month, number = calendar.split(day)
                    yield [
                        style.year(calendar, year),
                        track.body,
                        style.month(calendar, month),
                        style.numeral(number),
                        style.sign(sign),
                    ]

    return Grid(["year", "body", "month", "day", "sign"], ["text", "text", "text", "number", "text"], rows())


def _monthly(result: Almanac, style: Style, calendar: Calendar) -> Grid:
    """A month in which a planet does nothing shows where it stood on the first day."""
    degrees = evolve(style, places=style.places or 0)

    def said(event: Event) -> str:
        place = style.sign(event.sign) + " (retrograde)" * event.retrograde
        if event.kind != "entry":
            place = degrees.text(LONGITUDE, event.longitude) + " (station)" * event.kind.endswith("station")
        return f"{style.numeral(calendar.split(event.day)[2])}: {place}"

    def rows() -> Iterator[list[str]]:
        by_month = {key: list(events) for key, events in groupby(result.events, lambda e: calendar.split(e.day)[:2])}
        for (year, month), days in groupby(result.days, lambda day: calendar.split(day)[:2]):
            first, cells = next(days), []
            for track in result.tracks:
                events = [event for event in by_month.get((year, month), ()) if event.body == track.body]
                cells.append(
                    ", ".join(map(said, events or [Event(track.body, "position", first, track.longitude(first))]))
                )
            yield [style.year(calendar, year), style.month(calendar, month), *cells]

    header = ["year", "month", *(track.body for track in result.tracks)]
    return Grid(header, ["text"] * len(header), rows(), "Each cell gives the day, then the sign entered or the place")


def _daily(result: Almanac, style: Style, calendar: Calendar) -> Grid:
    write = style.writer(LONGITUDE)
    rows = ([_day_text(style, calendar, day), *(write(t.longitude(day)) for t in result.tracks)] for day in result.days)
    return Grid(["date", *(track.body for track in result.tracks)], ["date", *["longitude"] * len(result.tracks)], rows)


LAYOUTS = {"events": _events, "sign-entry": _sign_entries, "monthly": _monthly, "daily": _daily}


def almanac_comparison_report(result: AlmanacComparison, style: Style) -> Report:
    if result.transcript.witness.first_sign is not None and style.signs == "abbreviations":
        style = evolve(style, signs="numbers", months="numbers")
    style = evolve(style, calendar=result.calendar)

    def recomputed(match: Match) -> list[str]:
        if match.event is None:
            return ["", "", ""]
        _, month, day = result.calendar.split(match.event.day)
        return [style.month(result.calendar, month), style.numeral(day), style.sign(match.event.sign)]

    def remark(match: Match) -> str:
        if match.event is None:
            return "no such entry"
        if match.event.kind == "position":
            return f"stood at {evolve(style, signs='abbreviations', places=0).text(LONGITUDE, match.event.longitude)}"
        return "retrograde" * match.event.retrograde

    rows = [
        [
            match.claim.line.label,
            style.year(result.calendar, result.first_year + match.claim.year),
            match.claim.line.body,
            "  ".join(entry.text for entry in match.claim.line.entries),
            *recomputed(match),
            "" if match.days_late is None else style.signed(Q(match.days_late)),
            "agrees" if match.agrees else "MISS",
            remark(match),
        ]
        for match in result.matches
    ]
    header = ["line", "year", "body", "read", "month", "day", "sign", "days late", "verdict", "remark"]
    kinds = ["number", "text", "text", "text", "text", "number", "text", "number", "text", "text"]
    late = sorted(abs(match.days_late) for match in result.matches if match.days_late is not None)
    summary = f"Of {counted(len(rows), 'line')}, {len(rows) - len(result.misses)} agree to the day."
    if late:
        summary += f" Half of the entries are within {counted(late[len(late) // 2], 'day')}, and all within {late[-1]}."

    def data() -> Json:
        lines = [
            {
                "line": match.claim.line.number,
                "body": match.claim.line.body,
                "date": match.event and cell(style, date_in(result.calendar), Q(match.event.day)),
                "longitude": match.event and cell(style, LONGITUDE, match.event.longitude),
                "days_late": match.days_late,
                "verdict": "agrees" if match.agrees else "miss",
            }
            for match in result.matches
        ]
        return {"misses": result.misses, "summary": summary, "readings": lines}

    facts = witness_facts(result.transcript.witness)[:1] + _facts(result.tracks, style)
    grid = Grid(header, kinds, rows, "The witness, and the recomputed month, day and sign")
    report = Report(
        f"{result.transcript.witness.title} recomputed", facts, [grid, summary], data, int(bool(result.misses))
    )
    report.marks = lambda: missed_line_marks(result.transcript, result.misses, "far from the theory")
    return with_asides(report, result.transcript.asides)
