"""Years and dates as people write them, Japanese eras included."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import Literal

from seasonmemory.core.text import clean

DateOrder = Literal["dmy", "mdy"]

_ERAS = {"令和": 2018, "平成": 1988, "昭和": 1925, "r": 2018, "h": 1988, "s": 1925}
_ERA_YEAR = r"(令和|平成|昭和|(?<![a-z])[rhs])\.? ?(元|\d\d?)(?!\d)"
YEAR = r"(?:1[6-9]\d\d|2[01]\d\d)"
MONTH_NAMES = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
_TIME_OF_DAY = re.compile(r"(?:t| )\d\d?:\d\d.*$")
_WEEKDAY = re.compile(r"\([月火水木金土日]\)|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_RANGE = re.compile(r" ?[~〜] ?| [-–] | to ")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})")
_EXCEL_EPOCH = dt.date(1899, 12, 30)


def western(text: str) -> str:
    """Lower-case text with era years replaced: 平成20年 becomes 2008年."""

    def replace(era: re.Match[str]) -> str:
        return str(_ERAS[era[1]] + (1 if era[2] == "元" else int(era[2])))

    converted = re.sub(_ERA_YEAR, replace, clean(text).casefold())
    converted = re.sub(rf"\b(?:fiscal year|fy) ?({YEAR})\b(?![-/])", r"\1年度", converted)
    return re.sub(rf"({YEAR})(年?) ?\(\1年?\)", r"\1\2", converted)  # 2008(平成20)年


def month_number(word: str) -> int | None:
    word = word.rstrip(".")
    return next((n for n, name in enumerate(MONTH_NAMES, 1) if len(word) > 2 and name.startswith(word)), None)


def _bare(cell: str) -> str:
    return _TIME_OF_DAY.sub("", _WEEKDAY.sub("", _RANGE.split(western(cell))[0])).strip()


def date_order(cells: Iterable[str]) -> DateOrder | None:
    """Day or month first, if any of the dates tells."""
    for cell in cells:
        if found := _YEAR_LAST.fullmatch(_bare(cell)):
            if int(found[1]) > 12 or found[2] == ".":
                return "dmy"
            if int(found[3]) > 12:
                return "mdy"
    return None


def _parts(text: str, order: DateOrder | None, cell: str) -> tuple[int, int | None, int] | None:
    if found := re.fullmatch(rf"({YEAR}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)日?", text):
        return int(found[1]), int(found[2]), int(found[3])
    if found := _YEAR_LAST.fullmatch(text):
        first, second, year = int(found[1]), int(found[3]), int(found[4])
        if order is None and first != second:
            raise ValueError(
                f"'{cell}' may have the day or the month first. Set `date_order: dmy` or `date_order: mdy`."
            )
        return (year, first, second) if order == "mdy" else (year, second, first)
    if found := re.fullmatch(r"(\d\d?)(?:st|nd|rd|th)?[- ]([a-z.]+),?[- ](\d{4})", text):
        return int(found[3]), month_number(found[2]), int(found[1])
    if found := re.fullmatch(r"([a-z.]+) (\d\d?)(?:st|nd|rd|th)?,? (\d{4})", text):
        return int(found[3]), month_number(found[1]), int(found[2])
    return None


def parse_date(cell: str, order: DateOrder | None = None, *, numeric: bool = False) -> dt.date | None:
    """The date, or the first day of a range. None if the cell is no date.

    With `numeric`, 20240105 and Excel's day numbers count too. An impossible or ambiguous date
    raises ValueError.
    """
    text = _bare(cell)
    if numeric and re.fullmatch(r"[1-6]\d{4}(\.\d+)?", text):
        return _EXCEL_EPOCH + dt.timedelta(int(float(text)))
    if numeric and re.fullmatch(rf"{YEAR}\d{{4}}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = _parts(text, order, cell)
    if parts is None or parts[1] is None:
        return None
    try:
        return dt.date(parts[0], parts[1], parts[2])
    except ValueError:
        raise ValueError(f"'{cell}' is not a day of the calendar. Correct it.") from None
