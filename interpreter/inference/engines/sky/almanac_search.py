"""Find the years that suit an almanac, ruling most of them out on estimates."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence

from dsl.diagnostics import InputError
from interpreter.inference.engines.sky.almanac_claims import Claims
from interpreter.inference.engines.sky.almanac_fit import Mark, YearFit, fit_years
from interpreter.sky.theories import Longitudes, Theory, in_bulk, quick_track, quickest, row_by_row

_FIRST_LINES = 6  # of each body, for the first look at every year
_YEARS_KEPT = 60  # and three for each date that is to be shown
_YEARS_OF_SLOW_THEORIES = 8  # and one for each


class YearSearch:
    """For one almanac, read in one calendar. The first theory rules the years out for all."""

    def __init__(self, read: Claims, theories: Sequence[Theory], frames: Sequence[str]) -> None:
        self.read, self.calendar, self._theories, self._frames = read, read.calendar, theories, frames
        marks = [Mark(claim, read.calendar) for claim in read.claims]
        by_body = {body: [mark for mark in marks if mark.body == body] for body in theories[0].tracks}
        self.marks = {body: own for body, own in by_body.items() if own}

    def years(self, stretches: Iterable[range]) -> list[int]:
        """Those that begin on these days."""
        year_of = self.calendar.year_of
        return [year for days in stretches for year in range(year_of(days.start - 1) + 1, year_of(days.stop - 1) + 1)]

    def worths(self) -> dict[str, float]:
        """The errors of one planet's lines go together, so that n months of them count for the root of n."""
        months = {
            body: len({day // 30 for mark in own for _, day in mark.steps(0)[:1]}) for body, own in self.marks.items()
        }
        return {body: math.sqrt(max(count, 1)) for body, count in months.items()}

    def fits(self, years: Sequence[int], top: int) -> list[YearFit]:
        """Of the years that are not ruled out."""
        first, *others = self._theories
        if len(years) > (kept := _YEARS_KEPT + 3 * top):
            few = {body: own[:: math.ceil(len(own) / _FIRST_LINES)] for body, own in self.marks.items()}
            rough = fit_years(few, self.calendar, years, "", self._estimates(first), self._frames)
            years = _best_years(rough, kept)
        found = self._by(first, years)
        for theory in others:
            is_quick = all(in_bulk(theory.tracks[body]) for body in self.marks)
            chosen = years if is_quick else _best_years(found, _YEARS_OF_SLOW_THEORIES + top)
            found += self._by(theory, chosen, may_fail=True)
        return found

    def in_full(self, fit: YearFit) -> YearFit:
        """Row by row, since an estimate is never shown."""
        theory = next(each for each in self._theories if each.name_for(list(self.marks)) == fit.theory)
        sources = {body: row_by_row(theory.tracks[body]) for body in self.marks}
        return fit_years(self.marks, self.calendar, [fit.year], fit.theory, sources, [fit.frame])[0]

    def _estimates(self, theory: Theory) -> Mapping[str, Longitudes]:
        """Ptolemy's model stands in for a scheme that has no short cut."""
        tracks = {body: theory.tracks[body] for body in self.marks}
        return {body: in_bulk(own) or quickest(quick_track(own)) for body, own in tracks.items()}

    def _by(self, theory: Theory, years: Sequence[int], may_fail: bool = False) -> list[YearFit]:
        """A theory may have a first and a last year, and lines beyond them cannot be tried."""
        name, sources = theory.name_for(list(self.marks)), {body: quickest(theory.tracks[body]) for body in self.marks}
        try:
            return fit_years(self.marks, self.calendar, years, name, sources, self._frames)
        except InputError:
            found = [fit for year in years for fit in self._by(theory, [year], True)] if len(years) > 1 else []
            if found or may_fail:
                return found
            raise


def _best_years(fits: list[YearFit], count: int) -> list[int]:
    ranked = dict.fromkeys(fit.year for fit in sorted(fits, key=lambda fit: fit.score))
    return sorted(list(ranked)[:count])
