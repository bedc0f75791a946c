"""What each column of a table is: a key that labels the rows, or values with labels of their own."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from seasonmemory.core.text import clean, match_key
from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.grid.blocks import Block
from seasonmemory.readers.grid.dates import YEAR, DateOrder, date_order, month_number
from seasonmemory.readers.grid.headings import (
    MEASURES,
    TIME_ROLES,
    Headings,
    age_range,
    is_other_rate,
    is_total,
    split_measure,
)
from seasonmemory.readers.grid.numbers import is_number, is_value
from seasonmemory.readers.grid.periods import axis_role, is_period, parse_period

SEASON_DETAILS = ("weeks_observed", "weeks_expected", "start_week")
_SEXES = ("男", "女", "男性", "女性", "male", "female")


@dataclass
class Column:
    place: int
    headings: list[str]
    cells: Sequence[str]
    role: str | None = None
    """A key's role; `label`, `time` or `measure` for a key without a known heading; None for values."""
    measure: str = ""
    period: dict[str, int] = field(default_factory=dict)
    labels: list[str] = field(default_factory=list)
    stratum: str = ""
    is_total: bool = False

    @property
    def heading(self) -> str:
        return " ".join(filter(None, self.headings))

    def distinct(self) -> list[str]:
        return [text for text in map(clean, dict.fromkeys(self.cells)) if text and not is_total(text)]


def _split(sheet: Sheet, block: Block) -> list[Column]:
    rows = [sheet.rows[index] for index in block.body]
    header = [[clean(cell) for cell in sheet.rows[index]] for index in block.header]
    width = max(max(map(len, rows)), *map(len, header))
    header = [row + [""] * (width - len(row)) for row in header]
    for upper in header[:-1]:  # a merged cell leaves its text in the first column only
        for place in range(2, width):
            if not upper[place] and header[-1][place]:
                upper[place] = upper[place - 1]
    if min(map(len, rows)) < width:
        rows = [row + [""] * (width - len(row)) for row in rows]
    return [
        Column(place, [row[place] for row in header], [row[place] for row in rows]) for place in range(width)
    ]


def _unnamed_role(column: Column, is_first: bool, headings: Headings) -> str | None:
    cells = column.distinct()
    if column.heading and any(map(headings.recognises, column.headings)) and not is_first:
        return None
    if not cells:
        return None if column.heading else "ignored"
    if not all(map(is_value, cells)) and 2 * sum(map(is_period, cells)) > len(cells):
        return "time"
    if 2 * sum(map(is_value, cells)) < len(cells):
        return "label"
    return "time" if is_first and not column.heading else None


def _assign_roles(columns: list[Column], headings: Headings) -> dict[int, str]:
    """Set each column's role. Returns the roles that a corner cell gives to whole header rows."""
    across: dict[int, str] = {}
    is_first = True
    for column in columns:
        roles = [headings.role(cell) for cell in column.headings]
        key = next((role for role in reversed(roles) if role and role not in MEASURES), None)
        if key == "ignored" and any(role in MEASURES for role in roles):
            key = None
        cells = column.distinct() if key in TIME_ROLES else []
        if cells and is_first and not any(is_number(cell) or is_period(cell) for cell in cells):
            across = {level: role for level, role in enumerate(roles) if role in TIME_ROLES and role}
            key = "label" if _runs_across(columns[column.place + 1 :], across) else key
        elif cells and is_first and key in ("week", "month") and all(re.fullmatch(YEAR, c) for c in cells):
            across, key = {len(roles) - 1: key}, "year"  # the corner names the axis across
        if key is None and not any(roles):
            key = _unnamed_role(column, is_first, headings)
        column.role = key
        is_first = is_first and key == "ignored"
    cells = [cell for column in columns for cell in column.headings]
    is_dated = any(column.role in ("week", "date") for column in columns)
    if not any(
        headings.role(c) in MEASURES or (is_period(c) and not (is_dated and month_number(c.casefold())))
        for c in cells
    ):
        for column in columns[1:]:  # in a wide table, numbers under City or County are counts
            is_named = column.role in headings.named.values()
            if column.role == "region" and not is_named and all(map(is_value, column.distinct())):
                column.role = None
    return across


def _runs_across(columns: list[Column], levels: dict[int, str]) -> bool:
    return any(is_number(c.headings[at]) or is_period(c.headings[at]) for c in columns for at in levels)


def _bare_number_role(labels: list[str], hint: str) -> str | None:
    numbers = [int(text) for text in labels if text.isdecimal() and len(text) < 3]
    if not numbers:
        return None
    if max(numbers) > 12 or hint:
        return "week" if max(numbers) > 12 else hint
    raise ValueError(
        "the numbered columns may be weeks or months. Write them as W01 or Jan, "
        "or say 'weekly' or 'monthly' in a title line."
    )


def _describe(
    columns: list[Column],
    level: int,
    role: str | None,
    headings: Headings,
    order: DateOrder | None,
    has_time: bool,
) -> None:
    labels = [column.headings[level] for column in columns]
    role, order = axis_role(labels, role), order or date_order(labels)
    for column, text in zip(columns, labels, strict=True):
        if not text:
            continue
        if headings.role(text) in MEASURES and not (is_total(text) and len(columns) > 2):
            column.measure = headings.role(text) or ""
        elif is_total(text):
            column.is_total = True
        elif match_key(text) in _SEXES or (has_time and age_range(text)):
            column.stratum = text
        # Beside a column of dates or weeks, March is a town.
        elif (period := parse_period(text, role, order)) and not (has_time and month_number(text.casefold())):
            column.period |= period
        elif is_other_rate(text):
            column.role = "ignored"
        else:
            label, measure = split_measure(text)
            if measure and (period := parse_period(label, role, order)):  # such as 2019年累計
                column.period |= period
            else:
                column.labels.append(label)
            column.measure = measure or column.measure


def _drop_extras(values: list[Column]) -> list[Column]:
    """In a tidy table only the named measures are values; in a wide one, all but the totals."""
    plain = [column for column in values if not (column.period or column.labels or column.is_total)]
    if any(column.measure in ("count", "cumulative", "per_sentinel") for column in plain):
        counts = [column for column in plain if column.measure == "count" and not column.stratum]
        exact = [column for column in counts if match_key(column.heading) == "count"]
        if len(counts) > 1 and not exact:
            raise ValueError(
                f"both '{counts[0].heading}' and '{counts[1].heading}' may be the count. "
                "Give them different headings, and name one in the source: `columns: {count: ...}`."
            )
        spare = [column for column in counts if exact and column is not exact[0]]
        return [column for column in plain if column.measure and not any(column is c for c in spare)]
    kept = [column for column in values if not column.is_total] or values
    if any(column.period for column in kept):  # other columns beside a time axis are codes or summaries
        first, *_, last = [column.place for column in kept if column.period] * 2
        others = [column for column in kept if not column.period]
        stray = [c for c in others if first < c.place < last or any(map(str.isdigit, c.heading))]
        if stray:
            raise ValueError(f"'{stray[0].heading}' is no week, month, year or date. Correct the heading.")
        kept = [column for column in kept if column.period]
    return kept


def read_columns(
    sheet: Sheet, block: Block, headings: Headings, period_word: str, order: DateOrder | None
) -> tuple[list[Column], list[Column]]:
    """The key columns and the value columns."""
    columns = _split(sheet, block)
    across = _assign_roles(columns, headings)
    for column in columns:
        roles = {headings.role(cell) for cell in column.distinct()[:9]} if column.role == "label" else set()
        if roles & set(MEASURES) and None not in roles:
            column.role = "measure"
    last_named = max(column.place for column in columns if column.heading)
    for column in columns:
        if not column.heading and (
            column.role is None or (column.place > last_named and column.role != "label")
        ):
            numbers = (at for at, cell in enumerate(column.cells) if is_number(cell))
            if (at := next(numbers, None)) is not None:
                raise sheet.error(
                    block.body[at],
                    f"'{column.cells[at]}' stands in a column without a heading. Add the heading, "
                    "or put quotes around a number that holds a comma.",
                )
            column.role = "ignored"
    values = [column for column in columns if column.role is None]
    keys = [column for column in columns if column.role not in (None, "ignored", "population")]
    has_time = any(column.role in ("week", "month", "date", "time") for column in keys)
    try:
        for level in range(len(block.header)):
            labels = [column.headings[level] for column in values]
            role = across.get(level) or (None if has_time else _bare_number_role(labels, period_word))
            _describe(values, level, role, headings, order, has_time)
        return keys, _drop_extras([column for column in values if column.role is None])
    except ValueError as error:
        raise sheet.error(block.header[-1], str(error)) from None
