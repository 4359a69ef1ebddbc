"""Whole theories of the sky, each a daily scheme for every body, and their longitudes on many days at once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from math import remainder

from attrs import frozen

from dsl.diagnostics import InputError, listed
from dsl.vocabulary import prelude
from interpreter.evaluation.bundled import bundled_schemes, is_bundled
from interpreter.evaluation.estimates import quick_estimator, slow_estimator
from interpreter.evaluation.runs import Request
from interpreter.evaluation.scheme import Scheme
from interpreter.quantities.kinds import CIRCLE
from interpreter.sky import errors
from interpreter.sky.tracks import Track, body_columns, tracks_of

Longitudes = Callable[[Sequence[int]], list[float]]  # from Julian day numbers

SIDEREAL, TROPICAL = "sidereal", "tropical"
_CENTURY = 100
_YEAR = 365


@frozen
class Theory:
    name: str
    tracks: dict[str, Track]  # by body

    def name_for(self, bodies: Sequence[str]) -> str:
        """With one body, the name of its scheme."""
        return self.tracks[bodies[0]].run.scheme.name if len(bodies) == 1 else self.name


def theory_of(tracks: Sequence[Track]) -> Theory:
    names = list(dict.fromkeys(track.run.scheme.name for track in tracks))
    families = {name.rpartition("_")[0] for name in names}
    is_family = len(names) > 1 and len(families) == 1 and "" not in families
    return Theory(f"{families.pop()}_*" if is_family else ", ".join(names), {track.body: track for track in tracks})


@cache
def _bundled(name: str) -> Theory:
    family = errors.theory_named(name)
    bodies = dict.fromkeys(prelude().bodies.values())
    return theory_of(tracks_of(bundled_schemes(f"{family}_{body.lower()}" for body in bodies), Request()))


def quick_theory() -> Theory:
    """The one that is quick enough to rule dates out for all the others."""
    return _bundled("ancient_theory")


@cache
def ancient_track(body: str) -> Track:
    """One body of that theory, without loading the others."""
    return tracks_of(bundled_schemes([f"{errors.theory_named('ancient_theory')}_{body.lower()}"]), Request())[0]


def quick_track(track: Track) -> Track:
    """The quick theory's for the same body, if it has one. One that is of that theory is not loaded again."""
    scheme = track.run.scheme
    if is_bundled(scheme) and scheme.name == f"{errors.theory_named('ancient_theory')}_{track.body.lower()}":
        return track
    return quick_theory().tracks.get(track.body, track)


def bundled_theories() -> list[Theory]:
    return [quick_theory(), _bundled("modern_theory")]


def own_theories(own: Sequence[Scheme]) -> tuple[list[Theory], list[str]]:
    """A user's schemes, with Ptolemy's for the other bodies; and a note on those that cannot serve."""
    groups, unfit = [], []
    for scheme in own:
        try:
            found = tracks_of([scheme], Request())
        except InputError:
            found = []
        if found and found[0].body in quick_theory().tracks and not found[0].calendar.floating and not found[0].known:
            groups.append(found)
        else:
            unfit.append(scheme.name)
    tracks = [track for group in groups for track in group]
    if tracks and len({track.body for track in tracks}) == len(tracks):
        groups = [tracks]
    theories = [Theory(each.name, quick_theory().tracks | each.tracks) for each in map(theory_of, groups)]
    note = f"Not tried, for want of a body's longitude on every day of these years: {listed(unfit)}."
    return theories, [note] if unfit else []


def row_by_row(track: Track) -> Longitudes:
    def longitudes(days: Sequence[int]) -> list[float]:
        track.run.table.work.renew()
        return [float(track.longitude(day)) for day in days]

    return longitudes


def in_bulk(track: Track) -> Longitudes | None:
    """None if the scheme has no short cut."""
    table, origin = track.run.table, int(track.run.lookup.key_of(0) // 1)
    named = (each for each in body_columns(track.run.scheme, table) if each.name == track.body)
    column = next(named, None) or table.column_of("longitude")
    estimate = quick_estimator(track.run.scheme, table, column) if column and not track.known else None
    if estimate is None:
        return None
    return lambda days: [value % CIRCLE for value in estimate([day - origin for day in days])]


def quickest(track: Track) -> Longitudes:
    return in_bulk(track) or row_by_row(track)


def sidereal_shift(day: int) -> float:
    """Sidereal less tropical longitude, by Theon's formula, to within a minute."""
    century, year = divmod(day // _YEAR, _CENTURY)
    return _shifts_in(century)[year]


@cache
def _shifts_in(century: int) -> list[float]:
    """In the middle of each of its years."""
    run = ancient_track("Sun").run
    origin, years = int(run.lookup.key_of(0) // 1), range(century * _CENTURY, (century + 1) * _CENTURY)
    rows = [year * _YEAR + _YEAR // 2 - origin for year in years]
    columns = (run.table.column(name) for name in ("longitude", "tropical"))
    estimators = (quick_estimator(run.scheme, run.table, each) or slow_estimator(run.table, each) for each in columns)
    sidereal, tropical = (estimate(rows) for estimate in estimators)
    return [remainder(one - other, CIRCLE) for one, other in zip(sidereal, tropical, strict=True)]


def in_frame(longitudes: list[float], days: Sequence[int], frame: str) -> list[float]:
    if frame == SIDEREAL:
        return longitudes
    return [(value - sidereal_shift(day)) % CIRCLE for value, day in zip(longitudes, days, strict=True)]
