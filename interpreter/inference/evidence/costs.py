"""Every price and prior, in bits: a thing that costs 3 is taken to happen once in 8 times.

They are judgements, and no measurements of ancient scribes. The errors of ancient astronomy, in degrees, are in
schemes/sky_errors.scheme.
"""

from functools import lru_cache
from math import log2

from dsl.numerals import Q
from interpreter.inference.evidence.slips import CARRIED, COPIED, GARBLED, REPEATED, ROW_LEFT_OUT
from interpreter.witnesses.intervals import Interval

# --- The choice of a table, and of how the witness lies on it

VARIANT_FILE = 1.0  # a bundled variant is half as likely as its parent
OTHER_SCRIPT = 1.1  # so is a table in days on a tablet, or one in tithis on papyrus
USES_ANOTHER = 0.1  # of two schemes that compute the same, the one that defines it is named
OTHER_NAME = 1.0  # a column under another heading than ours, besides the choice among its like
OTHER_LAYOUT = 2.0  # with no header, for each column or point that is taken for the less likely of two
KEY_PASSED_OVER = 6.0  # a column that counts as the table's key does, and is taken for something else
LEADS_UP = 1.5
LEFT_OUT = 1.5  # whole years, months or circles
ROUNDED = 3.0
PIECE_ELSEWHERE = 3.0  # a piece that is not within reach of the others
EXACT_START = 3.0  # a start that only a single value allows, as when the scribe's numbers are exact
# How far a constant offset may reach, in degrees, and what it costs besides finding its size. The widest is more than
# any two zodiacs differ by. A small one comes out a little cheaper, but never by enough to decide between two dates.
WIDEST_OFFSET = 15
OFFSETS = ((Q(1, 2), 7.0), (Q(WIDEST_OFFSET), 3.5))
FAR_MORE = 10.0  # by which another place must lead the one that `compare` or `fit` tries first

# --- What readings are worth

ROUND_ZERO, ROUND_TEN = log2(60 / 5), log2(60 / 25)  # a scribe's numbers end so far more often than by chance
DAYS_BY_CHANCE, NUMBERS_BY_CHANCE = 3000, 100  # how widely a date, and a number, would range that are written whole

# --- Slips

# Given that something is wrong in a line, how unlikely each kind is.
_KINDS = {COPIED: 0.7, CARRIED: 2.3, GARBLED: 3.7, ROW_LEFT_OUT: 4.5, REPEATED: 5.0}
CARRIED_FOR_COPIED = _KINDS[CARRIED] - _KINDS[COPIED]
_DOUBTED = 3.0  # is saved by blaming a reading that its editor doubts
_USUAL_SLIPS, _USUAL_CLUES = 0.6, 14  # before any is seen, a scribe is taken to have made so many in so many clues
CHEAPEST_SLIP = 7.0
IN_THE_DATES_TOO = 1.0
IN_A_LOST_FIGURE = 0.5
LAST_PLACE = 2.0  # one unit of it, as by another way of rounding
_WHICH_PLACE = 1.5
# A one or a ten; another single digit; both digits of a place. On papyrus a slip is one letter for another, whatever
# the two are worth. On a tablet it is a wedge more or less.
_IN_LETTERS, _IN_WEDGES = (3.7, 5.5, 9.5), (2.6, 6.8, 9.5)
_ANY_FIGURE = 6.5
_SLIPS_OF_ANY_SCRIBE = 2
_LINES_A_SLIP, _LINES_A_SLIP_AT_WORST = 7, 3

# --- Variants

CHANGE = 4.5  # that the scribe's scheme had another number, besides the choice of which
KEEPS_PERIOD = -0.5
ONE_MORE_NUMBER = 1.0  # for moving several boundaries, and not one
SHORTENINGS = {"truncate": 0.5, "round": 1.5}  # of every arc, to the places that the witness shows
# How often a changed number is a whole one, a half, so many tens of minutes, and so on. The rest may be anything.
_ROUNDNESS = {
    Q(1): 0.45,
    Q(1, 2): 0.1,
    Q(1, 6): 0.08,
    Q(1, 60): 0.2,
    Q(1, 360): 0.04,
    Q(1, 3600): 0.08,
    Q(1, 60**3): 0.04,
}
_ANY_VALUE = 0.01

# --- Dates by the planets, and new schemes

NAMED_YEAR = 16.0  # in favour of the year that an almanac names
OUTSIDE_THE_YEARS = 6.0  # against a date that was not asked for
NEW_SCHEME = 10.0  # the choice among all families and shapes
# In a new scheme, a slip's size is paid for as one more parameter, or by the reading that it leaves unexplained.
COPIED_IN_A_NEW_SCHEME, CARRIED_IN_A_NEW_SCHEME = 7.0, 10.0
WAY_OF_FOLLOWING = 2.0  # how one column follows from another


@lru_cache(maxsize=1024)
def of_slip(kind: str, earlier: int, clues: int, is_doubtful: bool = False) -> float:
    """After so many slips in so many clues. A scribe who has slipped often is expected to slip again."""
    rate = (_USUAL_SLIPS + earlier) / (_USUAL_CLUES + clues + earlier)
    saved = _DOUBTED if is_doubtful and kind in (COPIED, GARBLED) else 0.0
    return max(_KINDS[kind] - log2(rate) - saved, 1.0)


def of_one_figure(change: int, in_wedges: bool) -> float:
    """For the size of a slip that changes one place by so much."""
    one, digit, both = _IN_WEDGES if in_wedges else _IN_LETTERS
    if change in (1, 10):
        return _WHICH_PLACE + one
    return _WHICH_PLACE + (digit if change < 10 or change % 10 == 0 else both)


def of_figures(count: int) -> float:
    """For the size of a slip that takes so many places to write."""
    return _ANY_FIGURE * (count + 0.7)


def of_value(within: Interval, was: Q, reach: Q) -> float:
    """For a number that might have moved by `reach` either way. It is cheap if it is round, or if its change is."""
    share = (_share_of_values(within, was, reach) + _share_of_values(within.shifted(-was), Q(0), reach)) / 2
    return -log2(max(share, 2.0**-40))


def _share_of_values(within: Interval, was: Q, reach: Q) -> float:
    weights = {unit: weight for unit, weight in _ROUNDNESS.items() if unit <= reach}
    share = _ANY_VALUE * float(within.width / (2 * reach))
    for unit, weight in weights.items():
        first, last = -(-within.low // unit), within.high // unit
        left_out = {n for n in (first, last) if n * unit not in within}
        left_out |= {was // unit} if was in within and not was % unit else set()
        share += weight * max(last - first + 1 - len(left_out), 0) * float(unit / (2 * reach))
    return share / (sum(weights.values()) + _ANY_VALUE)


def has_many_slips(slips: int, lines: int) -> bool:
    return slips > max(_SLIPS_OF_ANY_SCRIBE, lines // _LINES_A_SLIP)


def has_too_many_slips(slipped_lines: int, lines: int) -> bool:
    """Whether another scheme is the better explanation, whatever their sizes."""
    return slipped_lines > max(_SLIPS_OF_ANY_SCRIBE + 1, lines // _LINES_A_SLIP_AT_WORST)


def of_the_sky(evidence: float) -> float:
    """The lead over chance that so many bits from the planets give, with the search already paid for.

    The planets can say only some 30 bits, of which nine centuries of days take 18. But a text that names them is seldom
    noise, which is worth 5 bits more; and 12 if chance would do as well less than once in 256 times.
    """
    if evidence < 0:
        return evidence + 7  # one slip in a true text must not be enough to say that no date fits
    return evidence + (12 if evidence >= 8 else 5)
