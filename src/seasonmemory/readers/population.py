"""Tables of populations, tidy or wide, as records whose count is the number of people."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from seasonmemory.core.errors import InputError, listing
from seasonmemory.core.places import prefecture
from seasonmemory.core.progress import LOG
from seasonmemory.core.text import clean, fold, match_key, without_accents
from seasonmemory.readers.grid import vocabulary
from seasonmemory.readers.grid.ages import bands_among, is_band, is_remainder, is_sex, is_whole_group
from seasonmemory.readers.grid.headings import is_code_heading, is_total
from seasonmemory.readers.grid.numbers import NumberStyle, is_number
from seasonmemory.readers.grid.periods import is_period
from seasonmemory.readers.plan import Role
from seasonmemory.readers.spellings import without_marks
from seasonmemory.readers.yearly import YearlyTable, names_a_population, yearly_tables

_UNITS = {
    1e3: r"千人(?![当あ])|(?<!per )thousand|(?<!per )1,?000 ?persons?|\((?:1,?|')?000s?\)",
    1e4: r"(?<![\d百])万人(?![当あ])",
    1e6: r"百万人|(?<!per )million",
}
_NATIONALS = frozenset(("日本人人口", "japanesepopulation"))
_PLAIN_HEADING = re.compile(
    r"(?=.*(?:pop|人口|value))(?:population|pop|value|total|bothsexes|allages|resident|census|midyear|est|estimate[ds]?|size|count"
    r"|numberof|in|persons?|people|thousands?|millions?|1?000s?|(?:19|20)\d\d年?|人口|総数?|男女計|合?計|推計|単位|[千百]?万?人)+"
)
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
    return without_accents(fold(prefecture(name) or without_marks(name)))


def _find_region_column(table: YearlyTable, regions: Collection[str]) -> None:
    """The column that holds the names of the counts' regions, whatever its heading."""
    wanted = set(map(_name_key, filter(None, regions)))
    rows = table.sheet.rows[table.start + 1 :]
    matches = {
        at: len(wanted & set(map(_name_key, {row[at] for row in rows if len(row) > at})))
        for at, role in enumerate(table.roles)
        if role not in (Role.YEAR, Role.STRATUM) and at not in table.years
    }
    headed = table.column(Role.REGION)
    best = max(matches, key=matches.__getitem__, default=None)
    if best is not None and matches[best] and (headed is None or not matches.get(headed)):
        table.roles = [None if role == Role.REGION else role for role in table.roles]
        table.roles[best] = Role.REGION


def _is_part(heading: str) -> bool:
    return is_band(heading) or bool(
        re.search(r"[男女](?!女|計)(?<!男女)|\b(?:fe)?males?(?![a-z])", heading, re.IGNORECASE)
    )


def _is_plain(heading: str) -> bool:
    """Whether it speaks of all people, and adds nothing but a unit or a time."""
    return bool(_PLAIN_HEADING.fullmatch(match_key(heading)))


def _may_hold_people(table: YearlyTable, at: int) -> bool:
    return (
        table.roles[at] not in (Role.REGION, Role.YEAR, Role.STRATUM)
        and not table.is_text(at)
        and any(float(re.sub(r"\D", "", cell)[:15] or 0) >= _FEWEST_PEOPLE for cell in table.cells(at))
    )


def _unclear(table: YearlyTable, rivals: list[int]) -> InputError:
    among = f", of {listing(repr(table.header[at]) for at in rivals)}" if rivals else ""
    return table.sheet.error(
        table.start,
        f"no single column is called 'population'. Rename the right one{among}, with any unit as in 'population (thousands)'.",
    )


def _note_guess(table: YearlyTable, at: int) -> None:
    LOG.warning("Note: %s: '%s' was taken for the population.", table.sheet.name, table.header[at])


def _only_column(table: YearlyTable, rivals: list[int]) -> int:
    """Under an unfamiliar heading, it must be the only one that can hold the people."""
    if len(rivals) != 1:
        raise _unclear(table, rivals)
    _note_guess(table, rivals[0])
    return rivals[0]


def _numeric_columns(table: YearlyTable) -> list[int]:
    return [
        at
        for at, heading in enumerate(table.header)
        if not (at in table.years or is_code_heading(heading) or vocabulary.NO_PEOPLE.occur_in(heading))
        and any(map(is_number, table.cells(at)))
    ]


def _column_of_all_people(table: YearlyTable, numeric: list[int]) -> int | None:
    """The one that is plainly called so. `Urban population` may stand before it."""
    plain = [at for at in numeric if _is_plain(table.header[at]) or is_total(table.header[at])]
    values = [at for at in plain if match_key(table.header[at]) == "value"]  # e-Stat's long form
    named = [at for at in plain if names_a_population(table.header[at])]
    for rivals in (values, named, plain):
        if not rivals:
            continue
        if any(table.cells(at) != table.cells(rivals[0]) for at in rivals):
            raise _unclear(table, rivals)
        return rivals[0]
    return None


def _check_years_across(table: YearlyTable) -> None:
    """Headings such as births_2019 and births_2020 have years too."""
    first = next(iter(table.years))
    heading = table.header[first]
    is_bare_time = is_period(heading) or not re.search(r"[^\W\d]", heading.lstrip("XYxy"))  # R writes X2019
    if is_bare_time or _is_plain(heading):
        return
    others = [at for at in _numeric_columns(table) if _may_hold_people(table, at)]
    if _column_of_all_people(table, others) is not None:
        table.years = {}
    elif vocabulary.NO_PEOPLE.occur_in(heading) or (others and not names_a_population(heading)):
        raise _unclear(table, sorted([*others, *table.years]))
    else:
        _note_guess(table, first)


def _population_columns(table: YearlyTable) -> list[int]:
    """The one that holds the number of all people, or else those of its parts by sex or age."""
    header = table.header
    numeric = _numeric_columns(table)
    if (whole := _column_of_all_people(table, numeric)) is not None:
        return [whole]
    bands = bands_among([header[at] for at in numeric])
    ages = [at for at in numeric if header[at] in bands and not is_sex(header[at])]
    parts = ages if len(ages) > 1 else [at for at in numeric if _is_part(header[at])]
    if named := [at for at in numeric if names_a_population(header[at]) and at not in parts]:
        return [_only_column(table, named)]
    if len(parts) > 1:
        return parts
    return [_only_column(table, [at for at in numeric if _may_hold_people(table, at)])]


def _group_columns(table: YearlyTable, values: list[int]) -> list[int]:
    return [
        at
        for at, (heading, role) in enumerate(zip(table.header, table.roles, strict=True))
        if at not in (*values, *table.years)
        and role not in (Role.REGION, Role.YEAR)
        and (cells := table.cells(at))
        and (any(map(is_band, cells)) or (role == Role.STRATUM and not is_code_heading(heading)))
    ]


def _unit(text: str) -> float:
    """The people that one stands for, as the title or the row states it."""
    return next((unit for unit, pattern in _UNITS.items() if re.search(pattern, text.casefold())), 1)


def _people(table: YearlyTable) -> Iterator[People]:
    if table.years:
        _check_years_across(table)
    values = [] if table.years else _population_columns(table)
    facets = _group_columns(table, values)
    above = " ".join(clean(cell) for row in table.sheet.rows[: table.start + 1] for cell in row)
    # Without a stated unit, 140.000 may well be 140,000, unless 1400.25 stands in the same table.
    has_fractions = any(_FRACTION.fullmatch(cell) for at in table.years or values for cell in table.cells(at))
    for index, row in table.body():
        if any(match_key(cell) in _NATIONALS for cell in row) or is_total(table.region(row)):
            continue
        scale = _unit(f"{above} {' '.join(row)}")
        october = table.october(row)
        years: Mapping[int, int | None] = table.years
        if not years:
            years = dict.fromkeys(values, october or table.year(index, row))
        for place, year in years.items():
            is_grouped = scale == 1 and not has_fractions and bool(_MAY_BE_GROUPED.fullmatch(row[place]))
            style = NumberStyle(whole=is_grouped, decimal_comma=table.decimal_comma, dash="missing")
            groups = tuple(row[at] for at in facets)
            if len(values) > 1:
                groups += (table.header[place],)
            people = round(table.number(index, row[place], style) * scale, 6)
            if math.isnan(people) and any(map(is_remainder, groups)):
                continue  # nobody is of unknown age
            if year is None or (math.isnan(people) and not groups):
                continue
            yield People(table.region(row), year, people, table.sheet.name, index + 1, bool(october), groups)


def read_people(path: Path, regions: Collection[str], may_be_empty: Collection[str] = ()) -> Iterator[People]:
    """A place without people, such as an evacuated town, is left out. It is an error if the counts have it,
    unless it `may_be_empty`, as a town is after a merger.
    """
    written = set(regions)
    counted = set(map(_name_key, regions)) - set(map(_name_key, may_be_empty))
    for table in yearly_tables(path, "region, year, population"):
        _find_region_column(table, regions)
        for people in _people(table):
            if people.population == 0 and all(map(is_whole_group, people.groups)):
                if regions and people.region and _name_key(people.region) not in counted:
                    continue
                raise table.sheet.error(
                    people.row - 1, "the population is 0. Correct it, or leave the cell empty."
                )
            if people.region in written:
                yield people
            else:
                yield people._replace(region=without_marks(people.region))
