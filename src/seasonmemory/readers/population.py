"""Tables of populations, tidy or wide, as records whose count is the number of people."""

import re
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from seasonmemory.core.errors import listing
from seasonmemory.core.places import prefecture
from seasonmemory.core.progress import LOG
from seasonmemory.core.text import clean, fold, match_key, without_accents
from seasonmemory.readers.grid.ages import bands_among, is_band, is_sex, is_whole_group
from seasonmemory.readers.grid.headings import is_code_heading, is_total
from seasonmemory.readers.grid.numbers import NumberStyle, is_number
from seasonmemory.readers.plan import Role
from seasonmemory.readers.yearly import POPULATION, YearlyTable, is_code, yearly_tables

_UNITS = {
    1e3: r"千人(?![当あ])|(?<!per )thousand|(?<!per )1,?000 ?persons?|\((?:1,?|')?000s?\)",
    1e4: r"(?<![\d百])万人(?![当あ])",
    1e6: r"百万人|(?<!per )million",
}
_NATIONALS = frozenset(("日本人人口", "japanesepopulation"))
_MAY_BE_GROUPED = re.compile(r"\d{1,3}[.,]\d{3}")
_FRACTION = re.compile(r"\d{4,}[.,]\d*[1-9]\d*")
_FEWEST_PEOPLE = 500  # in the largest row; below that, numbers are likelier ages or codes


class People(NamedTuple):
    region: str
    year: int
    population: float
    file: str
    row: int
    is_monthly: bool
    groups: tuple[str, ...]


def _name_key(name: str) -> str:
    return without_accents(fold(prefecture(name) or name))


def _find_region_column(table: YearlyTable, regions: Collection[str]) -> None:
    """The column that holds the names of the counts' regions, whatever its heading."""
    wanted, rows = set(map(_name_key, filter(None, regions))), table.sheet.rows[table.start + 1 :]
    matches = {
        at: len(wanted & set(map(_name_key, {row[at] for row in rows if len(row) > at})))
        for at, role in enumerate(table.roles)
        if role not in (Role.YEAR, Role.STRATUM) and at not in table.years
    }
    headed, best = table.column(Role.REGION), max(matches, key=matches.__getitem__, default=None)
    if best is not None and matches[best] and (headed is None or not matches.get(headed)):
        table.roles = [None if role == Role.REGION else role for role in table.roles]
        table.roles[best] = Role.REGION


def _is_part(heading: str) -> bool:
    return is_band(heading) or bool(
        re.search(r"[男女](?!女|計)(?<!男女)|\b(?:fe)?males?(?![a-z])", heading, re.IGNORECASE)
    )


def _only_column_of_people(table: YearlyTable, numeric: list[int]) -> int:
    """Under an unfamiliar heading, it must be the only one that can be."""
    rivals = [
        at
        for at in numeric
        if table.roles[at] not in (Role.REGION, Role.YEAR, Role.STRATUM)
        and not (table.is_text(at) or is_code_heading(table.header[at]))
        and any(float(re.sub(r"\D", "", cell)[:15] or 0) >= _FEWEST_PEOPLE for cell in table.cells(at))
    ]
    if len(rivals) != 1:
        among = f", of {listing(repr(table.header[at]) for at in rivals)}" if rivals else ""
        raise table.sheet.error(
            table.start,
            f"no column is called 'population'. Rename the right one{among}, with any unit as in 'population (thousands)'.",
        )
    LOG.warning("Note: %s: '%s' was taken for the population.", table.sheet.name, table.header[rivals[0]])
    return rivals[0]


def _population_columns(table: YearlyTable) -> list[int]:
    """The one that holds the number of all people, or else those of its parts by sex or age."""
    header = table.header
    numeric = [
        at for at, cell in enumerate(header) if not is_code(cell) and any(map(is_number, table.cells(at)))
    ]
    numeric = [at for at in numeric if not re.search(r"density|密度|性比|ratio", header[at], re.IGNORECASE)]
    wholes = [
        at
        for at in numeric
        if (POPULATION.search(header[at]) or is_total(header[at])) and not _is_part(header[at])
    ]
    if wholes or table.years:
        return sorted(wholes, key=lambda at: match_key(header[at]) != "value")[:1]
    bands = bands_among([header[at] for at in numeric])
    ages = [at for at in numeric if header[at] in bands and not is_sex(header[at])]
    parts = ages if len(ages) > 1 else [at for at in numeric if _is_part(header[at])]
    return parts if len(parts) > 1 else [_only_column_of_people(table, numeric)]


def _group_columns(table: YearlyTable, values: list[int]) -> list[int]:
    return [
        at
        for at, (heading, role) in enumerate(zip(table.header, table.roles, strict=True))
        if at not in (*values, *table.years)
        and role not in (Role.REGION, Role.YEAR)
        and (cells := table.cells(at))
        and (any(map(is_band, cells)) or (role == Role.STRATUM and not is_code(heading)))
    ]


def _people(table: YearlyTable) -> Iterator[People]:
    values = _population_columns(table)
    facets = _group_columns(table, values)
    above = " ".join(clean(cell) for row in table.sheet.rows[: table.start + 1] for cell in row)
    # Without a stated unit, 140.000 may well be 140,000, unless 1400.25 stands in the same table.
    has_fractions = any(_FRACTION.fullmatch(cell) for at in table.years or values for cell in table.cells(at))
    for index, row in table.body():
        if any(match_key(cell) in _NATIONALS for cell in row) or is_total(table.region(row)):
            continue
        text = f"{above} {' '.join(row)}".casefold()
        scale = next((unit for unit, pattern in _UNITS.items() if re.search(pattern, text)), 1)
        october = table.october(row)
        columns: Mapping[int, int | None] = table.years or dict.fromkeys(
            values, october or table.year(index, row)
        )
        for place, year in columns.items():
            is_grouped = scale == 1 and not has_fractions and bool(_MAY_BE_GROUPED.fullmatch(row[place]))
            style = NumberStyle(whole=is_grouped, decimal_comma=table.sheet.decimal_comma, dash="missing")
            groups = (*(row[at] for at in facets), *[table.header[place]] * (len(values) > 1))
            people = round(table.number(index, row[place], style) * scale, 6)
            if people == 0 and all(map(is_whole_group, groups)):
                raise table.sheet.error(index, "the population is 0. Correct it, or leave the cell empty.")
            if year is not None and (people == people or groups):
                yield People(
                    table.region(row), year, people, table.sheet.name, index + 1, bool(october), groups
                )


def read_people(path: Path, regions: Collection[str]) -> Iterator[People]:
    for table in yearly_tables(path, "region, year, population"):
        _find_region_column(table, regions)
        yield from _people(table)
