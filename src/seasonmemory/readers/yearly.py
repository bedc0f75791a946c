"""Tables with a row or a column for each year, as populations, covariates and traits come."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from seasonmemory.core.errors import InputError
from seasonmemory.core.places import prefecture
from seasonmemory.core.text import clean, fold, unguard_formula
from seasonmemory.readers.formats.files import open_sheets
from seasonmemory.readers.formats.sheet import Row, Sheet
from seasonmemory.readers.grid import vocabulary
from seasonmemory.readers.grid.blocks import filled
from seasonmemory.readers.grid.headings import heading_role, is_code_heading, is_note, is_total
from seasonmemory.readers.grid.numbers import NumberStyle, is_number, is_value
from seasonmemory.readers.grid.periods import parse_period
from seasonmemory.readers.plan import Role
from seasonmemory.readers.spellings import one_spelling, without_marks

_NAMED_YEAR = re.compile(r"(?<!\d)(?:1[6-9]|20)\d\d(?!\d)")
_ITEM_CODE = re.compile(r"[A-Za-z]\w*\d{3}\w*", re.ASCII)
# Its mark cannot be a thousands separator, as the number starts with 0 or lacks groups of three digits.
_PLAIN_FRACTION = re.compile(r"[-−]?(?![1-9]\d{0,2}[.,]\d{3}%?$)\d+([.,])\d+%?")
ANY_YEAR = 0


class YearlyTable:
    def __init__(self, sheet: Sheet, start: int) -> None:
        self.sheet = sheet
        self.start = start
        self.header = [clean(cell) for cell in sheet.rows[start]]
        self.roles = [_role(cell) for cell in self.header]
        self._join_names_below_codes()
        self.years = {at: year for at, cell in enumerate(self.header) if (year := _heading_year(cell))}
        if not self.years and Role.YEAR not in self.roles:
            self.years = _years_of_one_quantity(self.header)
        self._keep_one_year_column()
        self.decimal_comma = self._has_decimal_commas()

    def cells(self, place: int) -> list[str]:
        """The first filled cells of a column."""
        rows = self.sheet.rows[self.start + 1 : self.start + 200]
        return [clean(row[place]) for row in rows if len(row) > place and clean(row[place])]

    def _join_names_below_codes(self) -> None:
        """Statistical offices head a column with an item's code, and put its name in the next row."""
        rows = self.sheet.rows[self.start + 1 : self.start + 2]
        names = [clean(cell) for row in rows for cell in row]
        has_codes = sum(bool(_ITEM_CODE.fullmatch(cell)) for cell in self.header) > 1
        if has_codes and len(names) == len(self.header) and not any(map(is_value, names)):
            self.start += 1
            self.header = [name or code for code, name in zip(self.header, names, strict=True)]
            self.roles = [_role(name) or role for role, name in zip(self.roles, self.header, strict=True)]

    def _holds_periods(self, place: int) -> bool:
        cells = self.cells(place)
        return 2 * sum(bool(_period(cell)) for cell in cells) > len(cells)

    def _is_unclaimed(self, place: int) -> bool:
        heading = self.header[place]
        return not (self.roles[place] or names_a_population(heading) or is_code_heading(heading))

    def _year_column(self) -> int | None:
        """By content, where the heading is unknown, or years of an era stand beside those of the calendar."""
        headed = [at for at, role in enumerate(self.roles) if role == Role.YEAR]
        if headed:
            return next(filter(self._holds_periods, headed), headed[0])
        if self.years:
            return None
        dated = [at for at in range(len(self.header)) if self._holds_periods(at) and self._is_unclaimed(at)]
        return dated[0] if len(dated) == 1 else None

    def _keep_one_year_column(self) -> None:
        chosen = self._year_column()
        self.roles = [None if role == Role.YEAR else role for role in self.roles]
        if chosen is not None:
            self.roles[chosen] = Role.YEAR

    def _has_decimal_commas(self) -> bool:
        """Whether 1,375 is a fraction. Other fractions in the table tell better than its delimiter does."""
        cells = (cell for at in range(len(self.header)) for cell in self.cells(at))
        marks = {found[1] for found in map(_PLAIN_FRACTION.fullmatch, cells) if found}
        return marks == {","} if len(marks) == 1 else self.sheet.decimal_comma

    def column(self, role: Role) -> int | None:
        return self.roles.index(role) if role in self.roles else None

    def body(self) -> Iterator[tuple[int, Row]]:
        for index in range(self.start + 1, len(self.sheet.rows)):
            row = [clean(cell) for cell in self.sheet.rows[index]]
            if any(map(is_number, row[len(self.header) :])):
                raise self.sheet.error(index, "more cells than headings. Quote numbers that hold a comma.")
            if len(filled(row)) > 1 and not _is_note(filled(row)) and row != self.header:
                yield index, row + [""] * (len(self.header) - len(row))

    def region(self, row: Row) -> str:
        place = self.column(Role.REGION)
        if place is None and self.years and 0 not in self.years:
            place = 0
        return "" if place is None else unguard_formula(row[place])

    def october(self, row: Row) -> int | None:
        """The year of a row for October, the month of Japan's census and yearly estimate."""
        place = self.column(Role.YEAR)
        if place is None:
            return None
        period = _period(row[place]) or {}
        return period.get("year") if period.get("month") == 10 else None

    def year(self, index: int, row: Row) -> int | None:
        """The row's year; None for a monthly or total row."""
        place = self.column(Role.YEAR)
        if place is None:
            return ANY_YEAR
        if is_total(row[place]):
            return None
        year = _heading_year(row[place])
        if year is None and "month" not in (_period(row[place]) or {}):
            raise self.sheet.error(index, f"'{row[place]}' is no year. Write it like 2024.")
        return year

    def is_text(self, place: int) -> bool:
        """As a column of sources or remarks is. One faulty cell among numbers does not make it so."""
        return 2 * sum(map(is_value, self.cells(place))) < len(self.cells(place))

    def quantity(self, index: int, cell: str) -> float:
        style = NumberStyle(whole=False, signed=True, decimal_comma=self.decimal_comma, dash="missing")
        return self.number(index, cell.removesuffix("%"), style)

    def number(self, index: int, cell: str, style: NumberStyle) -> float:
        try:
            return style.parse(cell)
        except ValueError as error:
            raise self.sheet.error(index, str(error)) from None


def names_a_population(heading: str) -> bool:
    return vocabulary.POPULATION.occur_in(heading) or fold(heading) == "value"


def _is_note(cells: list[str]) -> bool:
    """A star before a name or a year, with numbers beside it, only points to a footnote."""
    is_starred_row = cells[0].startswith("*") and is_number(cells[-1])
    return is_note(cells[0]) and not is_starred_row


def _period(cell: str) -> dict[str, int] | None:
    try:
        return parse_period(cell)
    except ValueError:
        return None


def _heading_year(cell: str) -> int | None:
    period = _period(re.sub(r"10月1日(現在)?$", "", cell)) or {}
    return period.get("year", period.get("season")) if len(period) == 1 else None


def _years_of_one_quantity(header: list[str]) -> dict[int, int]:
    """Headings that differ only in their year, such as pop_2019 and pop_2020, or 31.12.2019 and 31.12.2020."""
    quantities: dict[str, dict[int, int]] = {}
    for at, cell in enumerate(header):
        if len(years := set(_NAMED_YEAR.findall(cell))) == 1:
            quantities.setdefault(_NAMED_YEAR.sub("", cell), {})[at] = int(years.pop())
    series = {name: years for name, years in quantities.items() if len(set(years.values())) == len(years) > 1}
    if len(series) > 1:
        series = {name: years for name, years in series.items() if name.casefold().startswith("pop")}
    return next(iter(series.values())) if len(series) == 1 else {}


def _role(cell: str) -> Role | None:
    role = heading_role(cell)
    if role in (Role.SEASON, Role.DATE) or (cell.startswith("時間軸(") and not is_code_heading(cell)):
        return Role.YEAR
    return Role.REGION if cell == "全国" else role


def _years_among(cells: list[str]) -> int:
    return sum(bool(_heading_year(cell)) for cell in cells)


def _header_row(sheet: Sheet) -> int | None:
    """The first row that has years or known headings."""
    top = [filled(row) for row in sheet.rows[:60]]
    for index, (cells, below) in enumerate(pairwise([*top, []])):
        roles = {_role(cell) for cell in cells}
        years = _years_among(cells)
        years_below = _years_among(below)
        fewest_years = 1 if Role.REGION in roles else 2
        has_years = years >= fewest_years or _years_of_one_quantity(cells)
        has_names = roles & {Role.REGION, Role.YEAR} and not any(map(is_number, cells))
        is_above_years = years_below > max(len(cells), len(below) - 2)
        if len(cells) > 1 and (has_years or (has_names and not is_above_years)):
            return index
    return None


def first_row_of_names(sheet: Sheet) -> int | None:
    """The first full row without numbers: the header, in whatever language."""
    top = [filled(row) for row in sheet.rows[:60]]
    fewest = max(2, max(map(len, top), default=0) - 1)
    for at, cells in enumerate(top):
        if len(cells) >= fewest and not any(map(is_number, cells)):
            return at
    return None


def yearly_tables(path: Path, needs: str) -> list[YearlyTable]:
    sheets = list(open_sheets(path))
    tables = [YearlyTable(sheet, at) for sheet in sheets if (at := _header_row(sheet)) is not None]
    if not tables and len(sheets) == 1 and (at := first_row_of_names(sheets[0])) is not None:
        tables = [YearlyTable(sheets[0], at)]
    if not tables:
        raise InputError(f"{path}: no header was found. The file needs the columns {needs}.")
    return tables


class _Covariate(NamedTuple):
    region: str
    year: int
    name: str
    value: float
    file: str
    row: int


def _covariates(table: YearlyTable) -> Iterator[_Covariate]:
    if table.column(Role.YEAR) is None:
        raise table.sheet.error(table.start, "no column is called 'year'. Add or rename it.")
    quantities = {
        at: name
        for at, name in enumerate(table.header)
        if name
        and table.roles[at] not in (Role.REGION, Role.YEAR)
        and not table.is_text(at)
        and not is_note(name + ":")
    }
    for index, row in table.body():
        if year := table.year(index, row):
            for at, name in quantities.items():
                yield _Covariate(
                    table.region(row), year, name, table.quantity(index, row[at]), table.sheet.name, index + 1
                )


def _two_values(first: _Covariate, second: _Covariate) -> InputError:
    if (first.file, first.row) == (second.file, second.row):
        return InputError(f"{first.file}: the heading '{first.name}' stands twice. Rename one.")
    subject = f"{first.region} {first.year}".strip()
    advice = "" if first.region else " If a column names the regions, call it 'region'."
    return InputError(
        f"{second.file}, row {second.row}: there are several rows for {subject}, and they differ in '{first.name}'. "
        f"Give one row for each region and year, such as the sum or the mean of its months or stations.{advice}"
    )


def read_covariates(path: Path) -> pd.DataFrame:
    """Columns region ('' for all), year, name and value, with one row for each region, year and name."""
    tables = yearly_tables(path, "year and one for each quantity")
    listed = [one for table in tables for one in _covariates(table)]
    regions = {one.region: prefecture(one.region, short=False) or without_marks(one.region) for one in listed}
    spelling = one_spelling(regions.values())
    found: dict[tuple[str, int, str], _Covariate] = {}
    for one in listed:
        key = (spelling[regions[one.region]], one.year, one.name)
        if key not in found or math.isnan(found[key].value):
            found[key] = one
        elif one.value != found[key].value and not math.isnan(one.value):
            raise _two_values(found[key], one)
    if not found:
        raise InputError(
            f"{path} holds no covariate. It needs a row for each year, not each month, and a column of numbers."
        )
    rows = [(*key, one.value) for key, one in found.items()]
    return pd.DataFrame(rows, columns=["region", "year", "name", "value"])
