"""Labels on a time axis: weeks, months, years, seasons and days."""

import re
from collections.abc import Iterable
from functools import lru_cache

from seasonmemory.readers.grid.dates import YEAR, DateOrder, full_year, month_number, parse_date, western

Period = dict[str, int]
"""Some of year, week, month, season, and day (an ordinal)."""

_WEEK = r"(?:第? ?(?P<week>\d\d?) ?週目?|(?:epi ?week|week|wk|cw|kw|w)[-_. ]*(?P<week2>\d\d?))"
_SELF_DESCRIBING = [
    re.compile(pattern)
    for pattern in (
        rf"(?:(?P<year>{YEAR})年?[-_/,. ]*)?{_WEEK}(?: ?\(.*\))?",
        rf"{_WEEK}[-_/, ]+(?P<year>{YEAR})",
        rf"(?P<year>{YEAR})[-_ ]?(?:kw|se|ew|s)(?P<week>\d\d)",
        rf"(?:(?P<year>{YEAR})[年./-] ?)?(?P<month>\d\d?)月",
        rf"(?P<year>{YEAR})(?:年|\.0)?",
        r"(?P<short_year>\d\d)年",
        rf"(?P<season>{YEAR})(?:年度|年?シーズン)",
    )
]
_SEASON = re.compile(rf"(?:[a-z]{{1,12}}[ _]?)?({YEAR})年? ?[-/~–_] ?(\d\d|\d{{4}})年? ?(?:シーズン|season)?")
_YEAR_AND_NUMBER = re.compile(rf"({YEAR})(?:[-/_m ](\d\d?)|(\d\d))")
_NAMED_MONTH = re.compile(rf"([^\W\d]+\.?)(?:[- ]?({YEAR})|[-'](\d\d))?")
_YEAR_AND_NAME = re.compile(rf"({YEAR})[- ]?([^\W\d]+\.?)")
_MONTH_AND_YEAR = re.compile(rf"(0?[1-9]|1[0-2])[-/]({YEAR})")
_WEEK_AND_YEAR = re.compile(rf"(\d\d?)[-/]({YEAR})")
WORDED_WEEK = re.compile(rf"(?:[^\W\d]+ )?({YEAR}),? ([^\W\d]{{3,}})\.? ?(\d\d?)")
_SHORT_SEASON = re.compile(r"(\d\d)/(\d\d)")


def _season(text: str) -> int | None:
    if (found := _SHORT_SEASON.fullmatch(text)) and (int(found[1]) + 1) % 100 == int(found[2]):
        return full_year(int(found[1]))
    found = _SEASON.fullmatch(text)
    return int(found[1]) if found and (int(found[1]) + 1) % 100 == int(found[2]) % 100 else None


def _self_describing(text: str) -> Period | None:
    for pattern in _SELF_DESCRIBING:
        if found := pattern.fullmatch(text):
            period = {key.rstrip("2"): int(value) for key, value in found.groupdict().items() if value}
            if "short_year" in period:
                short = period.pop("short_year")
                period["year"] = short + (1900 if short >= 70 else 2000)
            return period
    if (found := _NAMED_MONTH.fullmatch(text)) and (month := month_number(found[1])):
        if found[2]:
            return {"month": month, "year": int(found[2])}
        if found[3]:
            return {"month": month, "year": full_year(int(found[3]))}
        return {"month": month}
    if (found := _YEAR_AND_NAME.fullmatch(text)) and (month := month_number(found[2])):
        return {"year": int(found[1]), "month": month}
    return None


def axis_role(cells: Iterable[str], role: str | None) -> str | None:
    """Settle what labels such as 2011/12 are by looking at the whole axis."""
    paired = [text for text in map(western, cells) if _YEAR_AND_NUMBER.fullmatch(text) or _season(text)]
    if role in ("week", "month", "season") or not paired:
        return role
    if all(map(_season, paired)):
        return "season"
    numbers = [found[2] or found[3] for text in paired if (found := _YEAR_AND_NUMBER.fullmatch(text))]
    if max(map(int, numbers)) > 12:
        return "week"
    return "month" if any(map(_season, paired)) else role  # 2005-06, among 2005-05 and 2005-07


@lru_cache(maxsize=65536)
def parse_period(cell: str, role: str | None = None, order: DateOrder | None = None) -> Period | None:
    """What the label says. `role`, from the heading of its axis, gives bare numbers their meaning.

    The result is cached: do not change it.
    """
    text = western(cell)
    if re.fullmatch(r"\d(\.\d+)?e\+0*\d", text):
        text = f"{float(text):g}"
    if role in ("week", "month") and re.fullmatch(r"\d{1,3}(\.0)?", text):
        return {role: int(float(text))}
    if role not in ("week", "month") and (season := _season(text)):
        return {"season": season}
    unit = "week" if role == "week" else "month"
    if (found := _YEAR_AND_NUMBER.fullmatch(text)) and (found[2] or role):
        return {"year": int(found[1]), unit: int(found[2] or found[3])}
    year_last = _WEEK_AND_YEAR if unit == "week" else _MONTH_AND_YEAR
    if found := year_last.fullmatch(text):
        return {"year": int(found[2]), unit: int(found[1])}
    if period := _self_describing(text):
        return {"season": period["year"]} if role == "season" and set(period) == {"year"} else period
    if role == "week" and (found := WORDED_WEEK.fullmatch(text)) and not month_number(found[2]):
        return {"year": int(found[1]), "week": int(found[3])}  # in any language, as in 2022 semana 5
    day = parse_date(cell, order, numeric=role == "date")
    return {"day": day.toordinal()} if day else None


@lru_cache(maxsize=65536)
def is_period(cell: str) -> bool:
    try:
        return parse_period(cell) is not None
    except ValueError:
        return True  # a date, though a faulty one
