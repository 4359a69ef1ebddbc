"""The notation of dates. This takes a written date apart; the calendars say which day it is."""

from __future__ import annotations

import re

from attrs import evolve, frozen

from dsl import limits
from dsl.decoding import folded, plain, tidy
from dsl.diagnostics import InputError
from dsl.numerals import Q, greek_letters, greek_value, read_number, refuse_decimal
from dsl.vocabulary import Era, Vocabulary

_WHOLE = r"-?[0-9]{1,12}"
_BEFORE_CHRIST = {"ad": False, "ce": False, "bc": True, "bce": True}
_MARK = re.compile(r"(?i)(?<![a-z])(A\.? ?D|B\.? ?C\.? ?E|B\.? ?C|C\.? ?E)(?![a-z])\.?")
_REGNAL = re.compile(rf"([^0-9=(]*?)(?: year)? ?({_WHOLE})(?= |$)")
_SECOND_YEAR = re.compile(rf" ?[(=] ?([^0-9=(]*?) ({_WHOLE})\)?")
_JULIAN_DATE = re.compile(r"(?i)J\.? ?D\.? ?(-?[0-9].*)")
_HYPHENATED = re.compile(r"(?<![0-9])([0-9]+)-([A-Za-z]{3,9})\.?-(?=[0-9])")
_IN_FIGURES = re.compile(rf"({_WHOLE})-([0-9]{{1,2}})-([0-9]{{1,2}}(?:;.*)?)")
_EXAMPLES = "Write a date like 'Nero 14 Payni 23', 'AD 68 May 25' or 'year 0 I 1'."


@frozen
class WrittenDate:
    """A year, a month or a day. `count` is 'era', 'julian', 'day number', 'floating' or 'floating month'."""

    count: str
    year: int = 0
    month: str | None = None
    day: Q | None = None
    era: Era | None = None
    calendar: str | None = None
    remark: str = ""  # which count was taken, if the ruler had two


def read_date(written: str, vocabulary: Vocabulary) -> WrittenDate:
    if len(written) > limits.VALUE_CHARACTERS:
        raise InputError(f"This is too long for a date. {_EXAMPLES}")
    text = " ".join(plain(tidy(written)).strip("\"' \t\n").split())
    if (julian_date := _JULIAN_DATE.fullmatch(text)) and "jd" not in vocabulary.eras:
        return WrittenDate("day number", day=_civil_day(julian_date[1]))
    if re.fullmatch(r"(?i)JDN ?[0-9]+\.[0-9]+", text):
        raise InputError(f"A day number has no decimals. If days from noon are meant, write JD {text[3:].strip()}.")
    refuse_decimal(text)
    text = re.sub(r" ?; ?", ";", text)
    text = re.sub(r";[0-9]+(?:, ?[0-9]+)*$", lambda places: places[0].replace(" ", ""), text).replace(", ", " ")
    calendar = None
    for pattern in (r"^(\w+) ", r" \(?(\w+)\)?$"):
        if (match := re.search(pattern, text)) and folded(match[1]) in vocabulary.calendars and not calendar:
            calendar = vocabulary.calendar_named(match[1]).name
            text = text[: match.start()] + text[match.end() :]
    return evolve(_read(_with_year_in_figures(text.strip('" ')), vocabulary), calendar=calendar)


def _with_year_in_figures(text: str) -> str:
    """Where a ruler's date is all in Greek, its first numeral is the year."""
    if re.search("[0-9]", text):
        return text
    words = text.split(" ")
    for at, word in enumerate(words[1:], 1):
        if year := greek_value(greek_letters(word)):
            return " ".join([*words[:at], str(year), *words[at + 1 :]])
    return text


def _civil_day(julian_date: str) -> Q:
    """A whole number names a day. With a fraction it counts from noon, so that day n begins at JD n - 1/2."""
    if re.fullmatch(_WHOLE, julian_date):
        return Q(int(julian_date))
    if re.fullmatch(rf"{_WHOLE}\.[0-9]{{1,30}}|[0-9]{{4,12}},[0-9]{{1,30}}", julian_date):
        return Q(julian_date.replace(",", ".")) + Q(1, 2)
    if re.fullmatch(rf"{_WHOLE} ?;[0-9, ]+", julian_date):
        return read_number(julian_date) + Q(1, 2)
    raise InputError(f"'{julian_date}' is not a Julian date. Write it like 'JD 1684898.5'.")


def _day(text: str) -> Q:
    if "°" not in text and re.search("[0-9] ?['\"‴]", text):
        raise InputError(f"'{text}' is not a day. Write it like 23, or 23;30 with a fraction.")
    return read_number(text)


def _read(text: str, vocabulary: Vocabulary) -> WrittenDate:
    if match := re.fullmatch(r"(?i)JDN ?(-?[0-9].*)", text):
        return WrittenDate("day number", day=read_number(match[1]))
    if match := _IN_FIGURES.fullmatch(text):
        return WrittenDate("julian", int(match[1]), match[2], read_number(match[3]))
    if match := re.fullmatch(rf"(?i)month ({_WHOLE}) (?:day )?(\S+)", text):
        return WrittenDate("floating month", int(match[1]), "1", _day(match[2]))
    if "/" in text.rpartition(" ")[0] or re.match(r"[0-9]+/", text) or re.fullmatch(r"\S+ \S+/\S+", text):
        raise InputError(f"'{text}' could be read in more than one way. {_EXAMPLES}")
    regnal = _REGNAL.match(text)
    julian_months = vocabulary.calendar_named("julian").month_indices
    if not (regnal and folded(regnal[1]) in vocabulary.eras and not _MARK.fullmatch(regnal[1])):
        words = _MARK.sub(lambda mark: f" {re.sub('[. ]', '', mark[1]).lower()} ", text).split()
        words = [part for word in words for part in _HYPHENATED.sub(r"\1 \2 ", word).split()]
        if re.fullmatch(r"-[0-9]+", text) or any(w in _BEFORE_CHRIST or folded(w) in julian_months for w in words):
            return _julian(words, text)
    if not regnal or not regnal[1].strip():
        raise InputError(f"'{text}' is not a date: it needs a year with its ruler or era. {_EXAMPLES}")
    year, rest = int(regnal[2]), text[regnal.end() :]
    ruler = regnal[1].strip()
    era = None if folded(ruler) == "year" else vocabulary.eras_for(ruler, year)[0]
    if era and (second := _SECOND_YEAR.match(rest)):
        other = vocabulary.eras_for(second[1], int(second[2]))[0]
        if (other.base, other.first + int(second[2])) != (era.base, era.first + year):
            raise InputError(f"{era.name} {year} is not the same year as {other.name} {second[2]}.")
        rest = rest[second.end() :]
    month, _, day = rest.strip().partition(" ")
    date = WrittenDate("era" if era else "floating", year, month or None, _day(day) if day else None, era)
    return evolve(date, remark=vocabulary.remark_on(ruler, year)) if era else date


def _in_figures_with_era(words: list[str], text: str) -> WrittenDate | None:
    """`BC 747-02-26` or `747-02-26 BC`."""
    era, figures = words if words[0] in _BEFORE_CHRIST else reversed(words)
    match = _IN_FIGURES.fullmatch(figures)
    if era not in _BEFORE_CHRIST or not match:
        return None
    if era == words[1] and len(match[1]) < 3:
        raise InputError(f"In '{text}', either end could be the year. {_EXAMPLES}")
    return evolve(_julian([era, match[1]], text), month=match[2], day=read_number(match[3]))


def _julian(words: list[str], text: str) -> WrittenDate:
    if len(words) == 2 and (in_figures := _in_figures_with_era(words, text)):
        return in_figures
    shape = "".join("E" if w in _BEFORE_CHRIST else "N" if re.match(r"-?[0-9]", w) else "M" for w in words)
    numbers = [word for word, role in zip(words, shape, strict=True) if role == "N"]
    month = words[shape.index("M")] if "M" in shape else None
    if shape in ("NMNE", "NMEN", "MNNE", "MNEN", "MNN"):
        numbers.reverse()
    elif shape == "NMN":
        may_be_day = [0 < read_number(number) < 32 for number in numbers]
        if all(may_be_day):
            raise InputError(f"In '{text}', either number could be the year. Put AD or BC beside the year.")
        numbers = numbers[::-1] if may_be_day[0] else numbers
    elif shape not in ("N", "EN", "NE", "ENM", "NEM", "MNE", "MEN", "ENMN", "NEMN", "ENNM", "NENM"):
        raise InputError(f"'{text}' is not a whole Julian date. {_EXAMPLES}")
    # The year stands beside AD or BC, unless the other number is far too large for a day: 747-Feb-26 BC.
    if shape in ("NMNE", "ENMN") and re.fullmatch("[0-9]{1,2} [0-9]{3,}", " ".join(numbers)):
        numbers.reverse()
    if not re.fullmatch(_WHOLE, numbers[0]):
        raise InputError(f"'{numbers[0]}' is not a year. {_EXAMPLES}")
    year = int(numbers[0])
    if "E" in shape:
        if year == 0:
            raise InputError("There is no year 0 in the count of AD and BC. The year before AD 1 is 1 BC.")
        if year < 0:
            raise InputError(f"A negative year is astronomical, and takes no AD or BC: {year} is {1 - year} BC.")
        year = 1 - year if _BEFORE_CHRIST[words[shape.index("E")]] else year
    return WrittenDate("julian", year, month, _day(numbers[1]) if numbers[1:] else None)
