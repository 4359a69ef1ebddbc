"""Read the cells of one column of the scheme, whether the witness gives it whole or in parts."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

from attrs import evolve

from dsl.diagnostics import InputError
from dsl.numerals import Q
from dsl.vocabulary import Vocabulary
from interpreter.quantities.calendars import Calendar, calendar_named
from interpreter.quantities.kinds import LONGITUDE, SIGN, Kind
from interpreter.witnesses.cells import names
from interpreter.witnesses.cells.dates import DateReader, DateWords, Remark
from interpreter.witnesses.cells.figures import Room
from interpreter.witnesses.cells.longitudes import in_degrees, read_sign, split_longitude
from interpreter.witnesses.cells.numbers import Numeral, Rules, read_number
from interpreter.witnesses.cells.words import BREAK, GAP, Word, word_of
from interpreter.witnesses.digits import LOST, Digits
from interpreter.witnesses.files.witness import Witness
from interpreter.witnesses.intervals import ALL_TIME
from interpreter.witnesses.layout.header import PLACES
from interpreter.witnesses.readings import Reading, either
from interpreter.witnesses.units import Days, Name, Numbers, Units, Year

_TRUTHS = {"yes": "1", "no": "0"}
_FEWEST_FIGURES = 4  # a column's numbers are taken to have at most one figure more than its longest, or so many
_DAYS_ABOUT = 2

# The words of each part: 'whole', 'year', 'month', 'day', 'sign', 'degrees', 'minutes' and so on.
Parts = Mapping[str, list[Word]]


class ColumnReader:
    """`survey` must see the whole column first, since how one cell is meant may show only in another."""

    def __init__(self, name: str, kind: Kind, parts: Iterable[str], witness: Witness, vocabulary: Vocabulary) -> None:
        self.name, self.kind, self._vocabulary = name, kind, vocabulary
        self._is_numbered = witness.first_sign is not None
        self._signs = names.signs(vocabulary, witness.first_sign or 0, witness.cuneiform)
        self._has_signs = "sign" in parts
        self.remarks: list[Remark] = []
        rules = Rules(vocabulary, witness.readings, witness.cuneiform, witness.unit_fractions)
        own = "day" if kind.is_date else "degrees"
        stated = witness.whole_places(name) or witness.whole_places(own)
        unknown = witness.cuneiform and kind.name == "number"
        self._rules = evolve(
            rules,
            whole=stated or (None if unknown else 1),
            whole_is_stated=bool(stated),
            babylonian=witness.babylonian and kind.name == "number" and not (stated or witness.cuneiform),
            omicron_is_zero=kind.name != "number",
        )
        self.dates: DateReader | None = None
        if kind.is_date:
            in_year = witness.whole_places("year")
            year_rules = evolve(rules, whole=in_year or 1, whole_is_stated=bool(in_year), omicron_is_zero=False)
            calendar = _calendar_read(witness, kind.calendar, "month" in parts)
            self.dates = DateReader(vocabulary, calendar, year_rules, "year" in parts, remarks=self.remarks)

    def survey(self, rows: Sequence[Parts]) -> None:
        self._see_whether_signs_are_counted(rows)
        longest, wholes = 0, []
        for parts in rows:
            with suppress(InputError):
                name, words = self._name_and_number(parts, surveying=True)
                self._has_signs |= name is not None and self.kind == LONGITUDE
                numeral, *others = read_number(words, self._rules)
                wholes.append(numeral.whole)
                if not others and not any(GAP in word.seen for word in words) and not numeral.whole.lost:
                    longest = max(longest, len(numeral.places) + (self._rules.whole or 1))
        if self.kind == LONGITUDE and rows and ("degrees" in rows[0] or self._rules.cuneiform):
            self._has_signs |= all(whole.below(SIGN + 1) for whole in wholes)
        is_zero = self._has_signs if self.kind == LONGITUDE else self._rules.omicron_is_zero
        self._rules = evolve(
            self._rules, longest=(longest and max(longest + 1, _FEWEST_FIGURES)) or None, omicron_is_zero=is_zero
        )
        if self._rules.whole is None and any(whole != LOST for whole in wholes):
            self.remarks.append(
                (
                    f"the size of '{self.name}'",
                    f"Nothing shows how many places of '{self.name}' are whole, so any number up to three is allowed. "
                    f"If two are, put '# whole: {self.name} 2' above the table; and likewise for one or three.",
                    True,
                )
            )

    def _see_whether_signs_are_counted(self, rows: Sequence[Parts]) -> None:
        """A column of signs with a 0 in it, and no 12, counts the whole signs that have passed."""
        signs = {word.full for parts in rows for word in parts.get("sign", [])}
        if "0" in signs and str(len(self._signs.numbered)) not in signs and not self._is_numbered:
            self._signs = evolve(self._signs, first_number=0)
            why = "The signs are numbered from 0, so each number is taken for the whole signs that have passed."
            self.remarks.append(("the numbers of the signs", why, False))

    def _name_and_number(self, parts: Parts, surveying: bool = False) -> tuple[DateWords | Word | None, list[Word]]:
        whole = parts.get("whole")
        name: DateWords | Word | None = None
        if self.dates:
            dates = evolve(self.dates, remarks=[]) if surveying else self.dates
            month = _one_word(parts.get("month", []), "month")
            name = DateWords([], month, parts.get("day", [])) if whole is None else dates.split(whole)
            self.dates.has_years |= bool(name.year)
            name.year, words = parts.get("year") or name.year, name.day
        elif self.kind == LONGITUDE and whole is not None:
            name, words = split_longitude(whole, self._signs, self._vocabulary, self._is_numbered)
        else:
            name, words = _one_word(parts.get("sign", []), "sign"), parts.get("degrees", whole or [])
        return name, _with_places(words, [parts[place] for place in PLACES if place in parts])

    def read(self, parts: Parts, is_about: bool) -> tuple[Reading, Reading | None]:
        """What is preserved; and the editor's restoration, if there is one."""
        restoration = None
        if any(word.has_restoration for words in parts.values() for word in words):
            said = len(self.remarks)
            restoration = self._reading({part: [w.as_restored() for w in words] for part, words in parts.items()}, None)
            del self.remarks[said:]
        digits = restoration.units.digits if restoration else LOST
        reading = self._reading(parts, int(digits.pattern) if digits.whole else None)
        if self.dates and (is_about or self.dates.calendar.in_tithis != self.kind.calendar.in_tithis):
            return self._approximate(reading, is_about), None
        return reading, restoration

    def _reading(self, parts: Parts, restored_as: int | None) -> Reading:
        name, words = self._name_and_number(parts)
        negative = False
        if not (self.dates or self.kind == LONGITUDE):
            words, negative = _without_plus_or_minus(words)
        numerals = read_number(words or [word_of("x")], self._rules)
        if any(numeral.is_cut for numeral in numerals):
            why = "Nothing shows how many figures are lost in this gap, so those after it are not used."
            mend = "Write an x for each lost figure."
            if self._rules.babylonian:
                why = "This gap may hide whole places, so the size of the number is unknown and it is not used."
                mend += f" Or say how many places are whole, like this: # whole: {self.name} 2"
            self.remarks.append(("number with figures of unknown place", f"{why} {mend}", True))
        readings, faults = [], []
        for numeral in numerals:
            try:
                units = self._units(name, numeral, negative, restored_as)
            except InputError as fault:
                faults.append(fault)
            else:
                is_open = numeral.room == Room(None) and not numeral.is_cut
                reading = Reading(units, numeral.places, numeral.shortening, is_open=is_open, is_cut=numeral.is_cut)
                readings.append(reading)
        if not readings:
            raise faults[0]
        return either(readings)

    def _units(self, name: DateWords | Word | None, numeral: Numeral, negative: bool, restored_as: int | None) -> Units:
        if isinstance(name, DateWords):
            assert self.dates
            return self.dates.days(name, numeral, restored_as)
        if self.kind == LONGITUDE:
            return in_degrees(read_sign(name, self._signs) if self._has_signs else None, numeral, restored_as)
        if not numeral.whole.lost:
            next(numeral.whole.between(0, 1), None)  # refuses, here and now, a number with too little left of it
        return Numbers(numeral.whole, negative)

    def _approximate(self, reading: Reading, is_about: bool) -> Reading:
        """A date marked 'about' allows two days either way, and may be in days where the scheme has tithis."""
        assert isinstance(reading.units, Days)
        read, own = reading.units.calendar, self.kind.calendar
        if reading.lost:
            return Reading(Days(own, None, Name(), LOST))
        if not is_about:
            raise InputError(
                f"This date is in the {read.name.title()} calendar, but the scheme has {self.kind}. Tithis and days "
                "cannot be compared exactly. Write 'about' in front of it to allow two days either way."
            )
        days = list(reading.intervals(ALL_TIME)) if reading.has_ruler else []
        if len(days) != 1 or days[0].width > 1:
            raise InputError("A date that is marked 'about' needs its ruler, year, month and day.")
        middle = days[0].low if read.same_scale(own) else own.from_day_number(read.to_day_number(days[0].low))
        return evolve(either(list(_days_round(middle, own))), is_about=True)


def _days_round(middle: Q, calendar: Calendar) -> Iterator[Reading]:
    for day in range(middle // 1 - _DAYS_ABOUT, middle // 1 + _DAYS_ABOUT + 1):
        year, month, number = calendar.split(day)
        counted = Year(Digits(str(abs(year))), backward=year < 0)
        yield Reading(Days(calendar, counted, Name(frozenset([month]), intact=True), Digits(str(number))))


def _calendar_read(witness: Witness, own: Calendar, has_months: bool) -> Calendar:
    named = calendar_named(witness.calendar) if witness.calendar else own
    if own.floating and ((named.rules.cycle > 1 and not own.in_tithis) or (own.in_tithis and has_months)):
        raise InputError(
            f"{witness.origin}: The scheme's dates float, so it is not known which years are intercalary. "
            'Give the first line\'s date with --from "date=...".'
        )
    return own if own.floating and named.in_tithis == own.in_tithis else named


def _one_word(words: list[Word], what: str) -> Word | None:
    """The name in a cell of its own. Holes beside it are no part of it, unless nothing else is there."""
    words = [word for word in words if word.kind != "vacat"]
    legible = [word for word in words if not word.is_lost or word.has_restoration or word.full == "X"]
    if len(legible) > 1:
        raise InputError(
            f"'{' '.join(word.typed for word in words)}' is more than one {what}. Keep one, or write V/VI."
        )
    if not legible or len(words) == 1:
        return words[0] if words else None
    # `X [- -]` may have been XI.
    at, (word,) = words.index(legible[0]), legible
    hole = word_of(GAP).letters
    return evolve(word, letters=hole * (at > 0) + word.letters + hole * (at < len(words) - 1))


def _with_places(words: list[Word], places: list[list[Word]]) -> list[Word]:
    """Minutes and seconds from columns of their own."""
    while places and _is_blank(places[-1]) and (len(places) > 1 or not places[0]):
        places = places[:-1]
    if not places:
        return words
    joined = [word for word in words if word.full != "°"] or [word_of("x")]
    for position, place in enumerate(places):
        figure = [word for word in place if word.full not in ('"', "‴")]
        if len(figure) > 1 and not all(word.is_lost for word in figure) and position < len(places) - 1:
            raise InputError("A column of minutes or seconds holds one figure. Give the others columns of their own.")
        joined.append(word_of("," if position else ";", "separator"))
        joined += [word_of("x")] if _is_blank(figure) else map(_as_one_figure, figure)
    return joined


def _is_blank(words: list[Word]) -> bool:
    return all(word.is_lost and not word.has_restoration for word in words)


def _as_one_figure(word: Word) -> Word:
    """In a column of its own, even a hole of unknown length hides no second figure."""
    letters = (letter._replace(text=BREAK) if letter.text == GAP else letter for letter in word.letters)
    return evolve(word, letters=tuple(letters))


def _without_plus_or_minus(words: list[Word]) -> tuple[list[Word], bool]:
    if len(words) == 1 and words[0].full.lower() in _TRUTHS:
        return [word_of(_TRUTHS[words[0].full.lower()])], False
    if not words or not re.match(r"[-+]", words[0].full):
        return words, False
    rest = words[0].part(1)
    return [rest] * bool(rest.letters) + words[1:], words[0].full[0] == "-"
