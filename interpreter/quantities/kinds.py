"""The kinds of thing that an expression can be."""

from __future__ import annotations

from typing import Any

from attrs import frozen

from interpreter.quantities.calendars import Calendar

CIRCLE = 360
SIGN = 30
QUANTITIES = ("number", "longitude", "date")

_DESCRIPTIONS = {
    "truth": "a comparison",
    "text": "a text",
    "zones": "a set of zones",
    "row": "a row of a table",
    "directed": "a value with a direction",
}


@frozen
class Kind:
    """Numbers, longitudes and dates are quantities. For the other kinds, `of` is the thing meant."""

    name: str
    of: Any = None

    @property
    def calendar(self) -> Calendar:
        assert isinstance(self.of, Calendar)
        return self.of

    @property
    def is_date(self) -> bool:
        return self.name == "date"

    @property
    def is_quantity(self) -> bool:
        return self.name in QUANTITIES

    def matches(self, other: Kind) -> bool:
        return self.calendar.same_scale(other.calendar) if self.is_date and other.is_date else self == other

    def __str__(self) -> str:
        if self.is_date:
            return f"a {'floating ' * self.calendar.floating}date{' in tithis' * self.calendar.in_tithis}"
        return _DESCRIPTIONS.get(self.name, f"a {self.name}")


NUMBER = Kind("number")
LONGITUDE = Kind("longitude")
TRUTH = Kind("truth")
TEXT = Kind("text")


def date_in(calendar: Calendar) -> Kind:
    return Kind("date", calendar)


def short_way(arc: Any) -> Any:
    """The same arc, above -180 and at most 180."""
    return CIRCLE // 2 - (CIRCLE // 2 - arc) % CIRCLE


def difference(kind: Kind, left: Any, right: Any) -> Any:
    """Right less left; longitudes the short way round."""
    return short_way(right - left) if kind == LONGITUDE else right - left
