"""Date an almanac or an ephemeris of several planets by how near its lines come to a theory, and say how surely."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from attrs import evolve

from dsl.diagnostics import InputError
from dsl.numerals import Q
from interpreter.analyses.dating.ranking import DateSearch, Dating, Decider, Residual, early_note, set_aside_doubts
from interpreter.evaluation.progress import Progress
from interpreter.inference.engines.sky.ages import outside, over_outside
from interpreter.inference.engines.sky.almanac_claims import read_claims
from interpreter.inference.engines.sky.almanac_fit import YearFit, is_miss
from interpreter.inference.engines.sky.almanac_search import YearSearch
from interpreter.inference.evidence import costs
from interpreter.inference.evidence.doubts import Doubt, Reason
from interpreter.inference.evidence.verdict import BETTER, Certainty, bits, lead_over, together
from interpreter.inference.placing.reading import calendars_for
from interpreter.quantities.approximate import Approx
from interpreter.quantities.kinds import SIGN, short_way
from interpreter.sky.theories import SIDEREAL, TROPICAL, Theory, in_frame, quick_theory, quick_track, quickest
from interpreter.witnesses.files.witness import Witness

_WORTH_NAMING = 5.0  # bits over chance, for a year that was not asked for
_MISSES_DOUBTED, _MISSES_FATAL = 0.15, 0.3  # shares of the lines


def date_almanac(
    theories: Sequence[Theory], witness: Witness, days: range, top: int, as_given: bool, progress: Progress = iter
) -> DateSearch:
    """`as_given` takes the user's schemes in their own zodiac alone, and ranks the years whatever the witness names."""
    tracks = list(theories[0].tracks.values())
    calendars = calendars_for(witness, tracks[0].calendar)
    if any(calendar.in_tithis for calendar in calendars):
        raise InputError(f"{witness.origin}: An almanac in tithis cannot be dated: the theories need days.")
    frames = [SIDEREAL] if as_given else [SIDEREAL, TROPICAL]
    readings = [read_claims(witness, tracks, calendar) for calendar in calendars]
    searches = {read.calendar: YearSearch(read, theories, frames) for read in readings}
    named = readings[0].first_year
    by_name = named is not None and not as_given

    fits, tried = list[YearFit](), 0
    for search in progress(list(searches.values())):
        years = search.years([days])
        if named is not None and by_name:
            years = [year for year in years if year != named]
            fits += search.fits([named], top)
        fits += search.fits(years, top)
        tried += len(years) + by_name
    ranked = sorted(_one_for_each_year(fits), key=lambda fit: (by_name and fit.year != named, fit.score))
    datings = [_dating(searches[fit.calendar].in_full(fit)) for fit in ranked[:top]]

    notes = early_note(calendars, Q(days.start), Q(days.stop))
    if by_name:
        notes = early_note([ranked[0].calendar], Q(ranked[0].day), Q(ranked[0].day + 1))
        notes.append("The witness names its years. They are put first, and the planets are held against them.")
    elif named is not None:
        notes.append("The witness's own years were used only to tell how far apart its lines are.")
    used = [theory.tracks[body].run.scheme for theory in theories for body in searches[calendars[0]].marks]
    schemes = list({scheme.name: scheme for scheme in used}.values())
    scores = [(Q(fit.day), fit.score) for fit in ranked]
    result = DateSearch("almanac", readings[0].transcript, schemes, datings, scores, tried, notes)
    if not ranked:
        return result
    # Other years and the other zodiac are tried even when they were not asked for, lest the truth lie there.
    others = []
    for read in readings:
        wider = YearSearch(read, [_with_quick_theory(theories[0])], [SIDEREAL, TROPICAL])
        others += wider.fits(wider.years(outside(days)), 0)
        if as_given:
            fits += YearSearch(read, [_with_quick_theory(theories[0])], [TROPICAL]).fits(wider.years([days]), 0)
    result = _weighed(result, searches[ranked[0].calendar], ranked[0], fits, others, by_name)
    return evolve(result, decider=_decider(ranked[:2]))


def _with_quick_theory(theory: Theory) -> Theory:
    return Theory(theory.name, {body: quick_track(track) for body, track in theory.tracks.items()})


def _one_for_each_year(fits: Iterable[YearFit]) -> list[YearFit]:
    """By the theory that misses the fewest lines. Two calendars that begin the year on the same day give one answer."""
    by_year: dict[int, list[YearFit]] = {}
    for fit in fits:
        by_year.setdefault(fit.day, []).append(fit)
    return [min(each, key=lambda fit: (fit.misses, fit.score)) for each in by_year.values()]


def _dating(fit: YearFit) -> Dating:
    residuals = [
        Residual(mark.claim.line.number, body, Approx(error[0], 1 / 60), is_miss(error))
        for body, marks in fit.marks.items()
        for mark, error in zip(marks, fit.errors[body], strict=True)
    ]
    residuals.sort(key=lambda residual: residual.line)
    by_body = tuple(fit.by_body.items())
    return Dating(Q(fit.day), fit.calendar, fit.score, tuple(residuals), by_body, fit.theory, fit.frame)


def _weighed(
    result: DateSearch, search: YearSearch, best: YearFit, fits: list[YearFit], others: list[YearFit], by_name: bool
) -> DateSearch:
    """`inside` and `beyond` are the bits of each New Year within the years that were asked for, and outside them."""
    worths, named = search.worths(), search.read.first_year

    def by_day(some: list[YearFit]) -> dict[int, float]:
        found: dict[int, float] = {}
        for fit in some:
            weight = fit.bits(worths)
            found[fit.day] = max(weight, found.get(fit.day, weight))
        return found

    inside, beyond = by_day(fits), by_day([fit for fit in others if fit.day != best.day])
    own = inside.pop(best.day)
    of_same_year = {fit.day for fit in fits if fit.year == best.year}
    favour = costs.NAMED_YEAR if by_name else 0.0
    rivals = [weight - favour * (day not in of_same_year) for day, weight in inside.items()]
    cost = 1.0 if by_name else bits(result.tried)
    lead_outside = own + favour - together(beyond.values())
    others_by_day = beyond | inside if by_name else beyond
    better = {day: weight for day, weight in others_by_day.items() if weight > own + BETTER}
    over_any_sky = max(costs.of_the_sky(best.phase_bits() + favour - bits(result.tried)), 0.0)
    over_unknown = min(over_outside(lead_outside, bool(better)), over_any_sky)

    doubts = set_aside_doubts(result.transcript)
    misses, lines = len(result.candidates[0].misses), len(search.read.claims)
    if misses > _MISSES_DOUBTED * lines:
        doubts.append(Doubt(Reason.MANY_MISSES, count=misses))
    if missed := search.read.assumed.intersection(result.candidates[0].misses):
        doubts.append(Doubt(Reason.YEAR_ASSUMED, tuple(sorted(missed))))
        if min(search.read.assumed) in missed or 3 * len(missed) > len(search.read.assumed):
            over_unknown = min(over_unknown, 0.0)  # the date is that of the first line's year
    if misses > _MISSES_FATAL * lines:
        over_unknown = min(over_unknown, 0.0)
    if named is not None and named != best.year:
        doubts.append(Doubt(Reason.OTHER_YEAR_NAMED))
        over_unknown = min(over_unknown, 0.0)
    if by_name and better:
        doubts.append(Doubt(Reason.ELSEWHERE))
    certainty = Certainty(costs.of_the_sky(own - cost), over_unknown, lead_over(own, rivals), tuple(doubts))
    elsewhere = max(better, key=better.__getitem__, default=None)
    if elsewhere is not None and better[elsewhere] < bits(len(others) + result.tried) + _WORTH_NAMING:
        elsewhere = None
    return evolve(result, certainty=certainty, elsewhere=elsewhere)


def _decider(rivals: list[YearFit]) -> Decider | None:
    """Of the planets that the witness lacks, the one that the two best years put furthest apart."""
    if len(rivals) < 2:
        return None
    found = [
        Decider(
            f"The place of {body} at New Year",
            *(in_frame(quickest(track)([fit.day]), [fit.day], fit.frame)[0] for fit in rivals),
        )
        for body, track in quick_theory().tracks.items()
        if body not in rivals[0].marks and body != "Moon"
    ]
    clear = [each for each in found if abs(short_way(each.first - each.second)) > SIGN / 2]
    return max(clear, key=lambda each: abs(short_way(each.first - each.second)), default=None)
