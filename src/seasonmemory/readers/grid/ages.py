"""Age groups and sexes, as people write them."""

import math
import re
from collections.abc import Collection
from functools import lru_cache

from seasonmemory.core.text import clean, match_key
from seasonmemory.readers.grid import vocabulary
from seasonmemory.readers.grid.headings import is_subtotal, is_total

_SEXES = frozenset(
    [
        "男",
        "女",
        "男性",
        "女性",
        "male",
        "female",
        "males",
        "females",
        "men",
        "women",
        "männlich",
        "weiblich",
        "hommes",
        "femmes",
        "hombres",
        "mujeres",
    ]
)
_UNITS = re.compile(
    r"^(?:age[sd]?(?: ?group)?|[ay](?=[\d_]))[ _]*|歳|才|歲|岁|years?(?: old)?|yrs?|y$|jahre|ans|años|anni|old| "
)
_MONTHS = re.compile(r"[ヶかカヵケ]月|months?|mos?$")
_RANGE = re.compile(r"(\d{1,3})(?:[-~〜–_]|\.\.|to)(\d{1,3})")
_FROM = re.compile(
    r"(\d{1,3})(?:[-~〜+]|以上|_?(?:and|or|&)?_?(?:over|older|above|more|up|plus))|(?:>=|≥|≧|=>|ge|\+)(\d{1,3})"
)
_ABOVE = re.compile(r"(?:>|over)(\d{1,3})")
_BELOW = re.compile(r"(?:under|<|lt)(\d{1,3})|(\d{1,3})未満")
_UP_TO = re.compile(r"(?:<=|≤)(\d{1,3})|(\d{1,3})以下")
_NOT_STATED = re.compile(r"not.?(?:stated|known|reported)|^n/?[ak]$", re.IGNORECASE)
_WHOLE = re.compile(r"(total|all|overall|both|persons)\b", re.IGNORECASE)
_NEXT_BAND = re.compile(r"[~〜](\d{1,3})")


def _span(text: str, has_unit: bool) -> tuple[float, float] | None:
    if found := _RANGE.fullmatch(text):
        return (int(found[1]), int(found[2]) + 1) if int(found[1]) <= int(found[2]) else None
    for pattern, after in ((_FROM, 0), (_ABOVE, 1)):
        if found := pattern.fullmatch(text):
            return int(found[found.lastindex or 1]) + after, math.inf
    for pattern, after in ((_BELOW, 0), (_UP_TO, 1)):
        if found := pattern.fullmatch(text):
            return 0, int(found[found.lastindex or 1]) + after
    if found := re.fullmatch(r"(\d0)代(以上)?", text):
        return int(found[1]), math.inf if found[2] else int(found[1]) + 10
    if has_unit and (found := _NEXT_BAND.fullmatch(text)):
        return int(found[1]), int(found[1])  # ~1歳 starts where the band before it ends
    if has_unit and text.isdecimal() and len(text) < 4:
        return int(text), int(text) + 1
    return None


@lru_cache(maxsize=65536)
def age_range(cell: str) -> tuple[float, float] | None:
    """The years from and up to which an age group runs: 5-14, 65+, Under 5, A00..04, 80歳以上, 6-11 months."""
    text = clean(cell).casefold()
    in_years = _UNITS.sub("", text)
    bare = _MONTHS.sub("", in_years)
    # A1 and Y2 may be codes of places, so only a word makes a single number an age.
    unit_letters = len(text.replace(" ", "")) - len(bare)
    fewest_letters = 2 if text.startswith(("a", "y")) else 1
    span = _span(bare, has_unit=unit_letters >= fewest_letters)
    is_in_months = bare != in_years
    if span and is_in_months:
        return span[0] / 12, span[1] / 12
    return span


def is_sex(cell: str) -> bool:
    return match_key(cell) in _SEXES


def is_band(cell: str) -> bool:
    """An age group or a sex: a part of the people that every week must have."""
    return bool(age_range(cell)) or is_sex(cell) or match_key(cell) in ("m", "f")


def is_whole_group(label: str) -> bool:
    is_whole = is_total(label) or _WHOLE.match(label) or age_range(label) == (0, math.inf)
    return bool(is_whole) and not is_subtotal(label)


def bands_among(labels: Collection[str]) -> set[str]:
    """The age groups and sexes. In any language, a label whose one number is where the other ages end is the open group."""
    spans = [span for label in labels if (span := age_range(label))]
    ends: tuple[float, ...] = ()
    if spans:
        youngest = min(start for start, _ in spans)
        oldest = max(stop for _, stop in spans)
        ends = (youngest, oldest, oldest - 1)
    numbers = {label: re.findall(r"\d+", clean(label)) for label in labels}
    return {
        label
        for label, own in numbers.items()
        if is_band(label) or (len(own) == 1 and int(own[0]) > 0 and int(own[0]) in ends)
    }


def is_life_stage(label: str) -> bool:
    """A word for an age without its limits, which cannot be checked for overlap."""
    return bool(
        re.fullmatch(r"(?i)infants?|child(ren)?|adults?|seniors?|elderly|乳幼児|小児|成人|高齢者", label)
    )


def is_remainder(label: str) -> bool:
    """The people whose age or sex is not known, or is none of those listed."""
    return vocabulary.REMAINDER.occur_in(label) or bool(_NOT_STATED.search(clean(label)))
