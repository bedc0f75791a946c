"""Years and dates as people write them, Japanese eras included."""

import datetime as dt
import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from typing import Literal

from seasonmemory.core.errors import Doubt, Option
from seasonmemory.core.text import clean

DateOrder = Literal["dmy", "mdy", "ymd"]

_ERAS = {"令和": 2018, "平成": 1988, "昭和": 1925, "r": 2018, "h": 1988, "s": 1925}
_ERA_YEAR = r"(令和|平成|昭和|(?<![a-z])[rhs])\.? ?(元|\d\d?)(?!\d)"
YEAR = r"(?:1[6-9]\d\d|2[01]\d\d)"
_TIME_OF_DAY = re.compile(r"(?:t| )\d\d?:\d\d.*$")
_WEEKDAY = re.compile(r"\([月火水木金土日]\)|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_FULL_DATE = r"(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4})"
_RANGE = re.compile(rf" ?[~〜] ?| [-–/] | (?:to|bis|au|al?) (?=\d)|(?<=\d)[-–—/_]{{1,2}}(?={_FULL_DATE}$)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})")
_SHORT_YEAR = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d\d)")
_ORDERS: dict[DateOrder, str] = {"dmy": "the day first", "mdy": "the month first", "ymd": "the year first"}
_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
)
_MONTHS = [(name, n) for names in _MONTH_NAMES for n, name in enumerate(names.split(), 1)]
_ENGLISH_MONTHS = _MONTHS[:12]
_FRENCH_SHORT_MONTHS = ("janv", "févr", "juil")
_EXCEL_EPOCH = dt.date(1899, 12, 30)


@lru_cache(maxsize=65536)
def western(text: str) -> str:
    """Lower-case text with era years replaced: 平成20年 becomes 2008年."""

    def replace(era: re.Match[str]) -> str:
        return str(_ERAS[era[1]] + (1 if era[2] == "元" else int(era[2])))

    converted = re.sub(_ERA_YEAR, replace, clean(text).casefold())
    converted = re.sub(rf"\b(?:fiscal year|fy) ?({YEAR})\b(?![-/])", r"\1年度", converted)
    return re.sub(rf"({YEAR})(年?) ?\(\1年?\)", r"\1\2", converted)  # 2008(平成20)年


def full_year(short: int) -> int:
    """Two digits mean 1940 to 2039."""
    return short + (1900 if short >= 40 else 2000)


@lru_cache(maxsize=65536)
def month_number(word: str) -> int | None:
    """From a month's name or its usual short form. Only English names may be cut anywhere: fever is no fevereiro."""
    word = word.rstrip(".")
    numbers = set()
    if len(word) == 3 or word in _FRENCH_SHORT_MONTHS:
        numbers = {n for name, n in _MONTHS if name.startswith(word)}
    elif len(word) > 3:
        numbers = {n for name, n in _ENGLISH_MONTHS if name.startswith(word)}
    if not numbers:
        numbers = {n for name, n in _MONTHS if name == word}
    return numbers.pop() if len(numbers) == 1 else None


def is_date_range(cell: str) -> bool:
    return bool(_RANGE.search(western(cell)))


def _bare(cell: str) -> str:
    return _TIME_OF_DAY.sub("", _WEEKDAY.sub("", _RANGE.split(western(cell))[0])).strip()


def _order_of_short_dates(cells: list[str]) -> DateOrder | None:
    """Any part of 07/01/08 may be the year. Only the right order gives real dates, evenly spaced."""
    fitting = []
    for order in _ORDERS:
        try:
            days = sorted({day for cell in cells if (day := parse_date(cell, order))})
        except ValueError:
            continue
        steps = [(later - earlier).days for earlier, later in pairwise(days)]
        if len(steps) > 1 and sum(step in (1, 7, 28, 29, 30, 31) for step in steps) > 0.9 * len(steps):
            fitting.append(order)
    return fitting[0] if len(fitting) == 1 else None


def date_order(cells: Iterable[str]) -> DateOrder | None:
    """Day or month first, if the dates tell."""
    short = []
    for cell in cells:
        if found := _YEAR_LAST.fullmatch(_bare(cell)):
            if int(found[1]) > 12 or found[2] == ".":
                return "dmy"
            if int(found[3]) > 12:
                return "mdy"
        elif _SHORT_YEAR.fullmatch(_bare(cell)):
            short.append(cell)
    return _order_of_short_dates(short) if short else None


def _unknown_order(cell: str, orders: Iterable[DateOrder]) -> Doubt:
    options = [Option(_ORDERS[order], {"date_order": order}) for order in orders]
    problem = f"'{cell}' may have {' or '.join(option.meaning for option in options)}."
    return Doubt(problem, *options)


def _parts(text: str, order: DateOrder | None, cell: str) -> tuple[int, int | None, int] | None:
    if found := re.fullmatch(rf"({YEAR}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)日?", text):
        return int(found[1]), int(found[2]), int(found[3])
    if found := _YEAR_LAST.fullmatch(text):
        first = int(found[1])
        second = int(found[3])
        year = int(found[4])
        if order in (None, "ymd") and first != second:
            raise _unknown_order(cell, ("dmy", "mdy"))
        return (year, first, second) if order == "mdy" else (year, second, first)
    if found := _SHORT_YEAR.fullmatch(text):
        if order is None:
            raise _unknown_order(cell, _ORDERS)
        parts = dict(zip(order, (int(found[1]), int(found[3]), int(found[4])), strict=True))
        return full_year(parts["y"]), parts["m"], parts["d"]
    if found := re.fullmatch(r"(\d\d?)(?:st|nd|rd|th)?[- ]?([a-z.]+),?[- ]?(\d{4}|\d\d)", text):
        year = int(found[3]) if len(found[3]) == 4 else full_year(int(found[3]))
        return year, month_number(found[2]), int(found[1])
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
