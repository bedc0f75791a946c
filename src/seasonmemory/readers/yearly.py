"""Yearly tables beside the counts: populations (tidy, wide or from e-Stat) and covariates."""

import re
from collections.abc import Iterator, Mapping
from itertools import pairwise
from pathlib import Path

import pandas as pd

from seasonmemory.core.errors import InputError, listing
from seasonmemory.core.places import standard_names
from seasonmemory.core.text import clean, match_key, unguard_formula
from seasonmemory.readers.formats.files import open_sheets
from seasonmemory.readers.formats.sheet import Row, Sheet
from seasonmemory.readers.grid.ages import age_range, bands_among, is_band, is_sex, is_whole_group
from seasonmemory.readers.grid.blocks import filled
from seasonmemory.readers.grid.headings import heading_role, is_note, is_total
from seasonmemory.readers.grid.numbers import NumberStyle, is_number, is_value
from seasonmemory.readers.grid.periods import parse_period
from seasonmemory.readers.plan import Role

_POPULATION = re.compile(r"population|^pop\b|人口|^value$", re.IGNORECASE)
_UNITS = {
    1e3: r"千人(?![当あ])|(?<!per )thousand|(?<!per )1,?000 ?persons?|\((?:1,?|')?000s?\)",
    1e4: r"(?<![\d百])万人(?![当あ])",
    1e6: r"百万人|(?<!per )million",
}
_NATIONALS = frozenset(("日本人人口", "japanesepopulation"))
ANY_YEAR = 0


class YearlyTable:
    def __init__(self, sheet: Sheet, start: int) -> None:
        self.sheet, self.start = sheet, start
        self.header = [clean(cell) for cell in sheet.rows[start]]
        self.roles = [_role(cell) for cell in self.header]
        self.years = {at: year for at, cell in enumerate(self.header) if (year := _heading_year(cell))}
        self._find_year_column()

    def cells(self, place: int) -> list[str]:
        """The first filled cells of a column."""
        rows = self.sheet.rows[self.start + 1 : self.start + 200]
        return [clean(row[place]) for row in rows if len(row) > place and clean(row[place])]

    def _find_year_column(self) -> None:
        """By content, where the heading is unknown, or years of an era stand beside those of the calendar."""
        dated = [
            at
            for at in range(len(self.header))
            if (cells := self.cells(at)) and 2 * sum(bool(_period(cell)) for cell in cells) > len(cells)
        ]
        headed = [at for at, role in enumerate(self.roles) if role == Role.YEAR]
        unheaded = [
            at
            for at in dated
            if not (
                self.roles[at]
                or self.years
                or _POPULATION.search(self.header[at])
                or _is_code(self.header[at])
            )
        ]
        chosen = next(
            iter([at for at in headed if at in dated] or headed or unheaded[: len(unheaded) == 1]), None
        )
        self.roles = [
            Role.YEAR if at == chosen else None if at in headed else role
            for at, role in enumerate(self.roles)
        ]

    def column(self, role: Role) -> int | None:
        return self.roles.index(role) if role in self.roles else None

    def body(self) -> Iterator[tuple[int, Row]]:
        for index in range(self.start + 1, len(self.sheet.rows)):
            row = [clean(cell) for cell in self.sheet.rows[index]]
            if any(map(is_number, row[len(self.header) :])):
                raise self.sheet.error(index, "more cells than headings. Quote numbers that hold a comma.")
            if len(filled(row)) > 1 and not is_note(filled(row)[0]) and row != self.header:
                yield index, row + [""] * (len(self.header) - len(row))

    def region(self, row: Row) -> str:
        place = self.column(Role.REGION)
        if place is None and self.years and 0 not in self.years:
            place = 0
        return "" if place is None else unguard_formula(row[place])

    def october(self, row: Row) -> int | None:
        """The year of a row for October, the month of Japan's census and yearly estimate."""
        place = self.column(Role.YEAR)
        period = (_period(row[place]) or {}) if place is not None else {}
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
        style = NumberStyle(whole=False, signed=True, decimal_comma=self.sheet.decimal_comma, dash="missing")
        return self.number(index, cell.removesuffix("%"), style)

    def number(self, index: int, cell: str, style: NumberStyle) -> float:
        try:
            return style.parse(cell)
        except ValueError as error:
            raise self.sheet.error(index, str(error).partition("; for rates")[0]) from None


def _is_code(heading: str) -> bool:
    return "コード" in heading or "code" in heading.casefold()


def _period(cell: str) -> dict[str, int] | None:
    try:
        return parse_period(cell)
    except ValueError:
        return None


def _heading_year(cell: str) -> int | None:
    period = _period(re.sub(r"10月1日(現在)?$", "", cell)) or {}
    return period.get("year", period.get("season")) if len(period) == 1 else None


def _role(cell: str) -> Role | None:
    role = heading_role(cell)
    if role in (Role.SEASON, Role.DATE) or (cell.startswith("時間軸(") and not _is_code(cell)):
        return Role.YEAR
    return Role.REGION if cell == "全国" else role


def _tables(path: Path, needs: str) -> list[YearlyTable]:
    tables = []
    for sheet in open_sheets(path):
        for index, row in enumerate(sheet.rows[:60]):
            cells = filled(row)
            roles = {_role(cell) for cell in cells}
            has_years = sum(bool(_heading_year(cell)) for cell in cells) > (0 if Role.REGION in roles else 1)
            names = not any(map(is_number, cells)) and roles & {Role.REGION, Role.YEAR}
            if len(cells) > 1 and (has_years or names):
                tables.append(YearlyTable(sheet, index))
                break
    if not tables:
        raise InputError(f"{path}: no header was found. The file needs the columns {needs}.")
    return tables


def _is_part(heading: str) -> bool:
    return is_band(heading) or bool(
        re.search(r"[男女](?!女|計)(?<!男女)|\b(?:fe)?males?(?![a-z])", heading, re.IGNORECASE)
    )


def _population_columns(table: YearlyTable) -> list[int]:
    """The one that holds the number of all people, or else those of its parts by sex or age."""
    header = table.header
    numeric = [
        at for at, cell in enumerate(header) if not _is_code(cell) and any(map(is_number, table.cells(at)))
    ]
    numeric = [at for at in numeric if not re.search(r"density|密度|性比|ratio", header[at], re.IGNORECASE)]
    wholes = [
        at
        for at in numeric
        if (_POPULATION.search(header[at]) or is_total(header[at])) and not _is_part(header[at])
    ]
    if wholes or table.years:
        return sorted(wholes, key=lambda at: match_key(header[at]) != "value")[:1]
    bands = bands_among([header[at] for at in numeric])
    ages = [at for at in numeric if header[at] in bands and not is_sex(header[at])]
    parts = ages if len(ages) > 1 else [at for at in numeric if _is_part(header[at])]
    if len(parts) < 2:
        raise table.sheet.error(table.start, "no column is called 'population'. Rename it.")
    return parts


def _population_rows(table: YearlyTable) -> Iterator[tuple[str, int, float, int, bool, tuple[str, ...]]]:
    """Region, year, people, row, whether the row is a month's, and its groups by sex or age."""
    places = _population_columns(table)
    facets = [
        at
        for at in range(len(table.header))
        if at not in (*places, *table.years)
        and table.roles[at] not in (Role.REGION, Role.YEAR)
        and (cells := table.cells(at))
        and (any(map(is_band, cells)) or (table.roles[at] == Role.STRATUM and not _is_code(table.header[at])))
    ]
    above = " ".join(clean(cell) for row in table.sheet.rows[: table.start + 1] for cell in row)
    for index, row in table.body():
        if any(match_key(cell) in _NATIONALS for cell in row) or is_total(table.region(row)):
            continue
        text = f"{above} {' '.join(row)}".casefold()
        scale = next((unit for unit, pattern in _UNITS.items() if re.search(pattern, text)), 1)
        columns: Mapping[int, int | None] = table.years or dict.fromkeys(
            places,
            table.year(index, row)
            or table.october(row)
            or (ANY_YEAR if table.column(Role.YEAR) is None else None),
        )
        for place, year in columns.items():
            # Without a stated unit, 140.000 may well be 140,000.
            whole = scale == 1 and bool(re.fullmatch(r"\d{1,3}[.,]\d{3}", row[place]))
            style = NumberStyle(whole=whole, decimal_comma=table.sheet.decimal_comma, dash="missing")
            groups = (*(row[at] for at in facets), *[table.header[place]] * (len(places) > 1))
            value = round(table.number(index, row[place], style) * scale, 6)
            if value == 0 and all(map(is_whole_group, groups)):
                raise table.sheet.error(index, "the population is 0. Correct it, or leave the cell empty.")
            if year is not None and (value == value or groups):
                yield table.region(row), year, value, index + 1, bool(table.october(row)), groups


def _whole_population(path: Path, rows: pd.DataFrame) -> pd.DataFrame:
    """Of one region and year: for each way of grouping, the total if it is given, and else the sum of the groups."""
    for at in range(min(map(len, rows["groups"]))):
        labels = rows["groups"].str[at]
        if (is_whole := labels.map(is_whole_group)).any():
            rows = rows[is_whole]
            continue
        ages = sorted(span for label in labels.unique() if (span := age_range(label)))
        overlap = any(
            later[0] < earlier[1] - 1 or later[1] <= earlier[1] for earlier, later in pairwise(ages)
        )
        if overlap or labels.nunique() == 1:
            problem = "overlap" if overlap else "are only a part of the people"
            raise InputError(
                f"{path}, row {rows['row'].iloc[0]}: the groups ({listing(labels.unique(), 4)}) {problem}. Add a total."
            )
    if rows["groups"].duplicated().any() or len(rows) == 1:
        return rows
    return rows.head(1).assign(population=rows["population"].sum(skipna=False))


def read_population(path: Path) -> pd.DataFrame:
    """Columns region ('' if the file names none), year (ANY_YEAR likewise) and population, in persons."""
    rows = [row for table in _tables(path, "region, year, population") for row in _population_rows(table)]
    if not rows:
        raise InputError(f"{path} holds no population. Add rows of region, year, population.")
    found = pd.DataFrame(rows, columns=["region", "year", "population", "row", "is_monthly", "groups"])
    found = found[~found["is_monthly"] | found.groupby(["region", "year"])["is_monthly"].transform("all")]
    found["region"] = found["region"].map(standard_names(set(found["region"])))
    found = found.drop_duplicates(["region", "year", "population", "groups"])
    is_total_row = found["groups"].map(lambda groups: all(map(is_whole_group, groups)))
    lacks_total = ~is_total_row.groupby([found["region"], found["year"]]).transform("any")
    summed = [_whole_population(path, rows) for _, rows in found[lacks_total].groupby(["region", "year"])]
    found = (
        pd.concat([found[is_total_row], *summed])
        .dropna(subset="population")
        .drop_duplicates(["region", "year", "population"])
    )
    clashes = found[found.duplicated(["region", "year"], keep=False)].sort_values(["region", "year", "row"])
    if len(clashes):
        first, second = clashes.iloc[0], clashes.iloc[1]
        subject = f"{first['region']} {first['year'] or ''}".strip() or "everyone"
        advice = "" if first["region"] else " If a column names the regions, call it 'region'."
        raise InputError(
            f"{path}, rows {first['row']} and {second['row']}: two populations for {subject}. "
            f"Keep one total for each region and year.{advice}"
        )
    return found.drop(columns=["row", "is_monthly", "groups"]).sort_values(
        ["region", "year"], ignore_index=True
    )


def read_covariates(path: Path) -> pd.DataFrame:
    """Columns region ('' for all), year, name and value."""
    rows = []
    for table in _tables(path, "year and one for each quantity"):
        if table.column(Role.YEAR) is None:
            raise table.sheet.error(table.start, "no column is called 'year'. Add or rename it.")
        is_text = list(map(table.is_text, range(len(table.header))))
        for index, row in table.body():
            year = table.year(index, row)
            rows += [
                (table.region(row), year, name, table.quantity(index, cell))
                for name, role, cell, skipped in zip(table.header, table.roles, row, is_text, strict=False)
                if year
                and name
                and not skipped
                and role not in (Role.REGION, Role.YEAR)
                and not is_note(name + ":")
            ]
    if not rows:
        raise InputError(f"{path} holds no covariate. Add a column of numbers beside the year.")
    return pd.DataFrame(rows, columns=["region", "year", "name", "value"])
