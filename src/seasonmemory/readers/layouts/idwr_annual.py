"""IDWR's annual workbooks, from 1999: a sheet for the year, then one for each week.

Each disease has a total and its parts, by sex or by place of infection. Labels are in two languages.
"""

import re

import numpy as np

from seasonmemory.core.diseases import standard_disease
from seasonmemory.core.errors import InputError
from seasonmemory.core.places import prefecture
from seasonmemory.core.text import clean
from seasonmemory.readers.account import fixed_account
from seasonmemory.readers.formats.sheet import Row, Sheet
from seasonmemory.readers.grid.apply_plan import without_padding
from seasonmemory.readers.grid.headings import is_total, mentions_rate
from seasonmemory.readers.grid.numbers import JAPANESE_COUNTS, JAPANESE_RATES, is_number
from seasonmemory.readers.grid.titles import years_in, years_in_name
from seasonmemory.readers.layouts.layout import Layout
from seasonmemory.readers.plan import Role
from seasonmemory.readers.records import Records


def _japanese(cell: str) -> str:
    """The first language of 結核(Tuberculosis), without the spaces that pad it."""
    text = clean(cell.partition("\n(")[0])
    text = re.sub(r" ?\([ -~]*[a-z][ -~]*\)$", "", text)
    return re.sub(r"(?<=[^\x00-\x7f]) (?=[^\x00-\x7f])", "", text)


def _year(sheet: Sheet) -> int | None:
    in_title = {year for row in sheet.rows[:4] for cell in row for year in years_in(cell)}
    years = in_title or years_in_name(sheet.file)
    return years.pop() if len(years) == 1 else None


def _block(sheet: Sheet, header: int, year: int, week: int) -> Records:
    rows = sheet.rows
    measures = list(map(_japanese, sheet.rows[header]))
    places = [at for at, measure in enumerate(measures) if is_total(measure)]
    diseases = [standard_disease(_japanese(rows[header - 1][at])) for at in places]
    regions: dict[int, str] = {}
    for index in range(header + 1, len(rows)):
        if not (name := _japanese(next(filter(None, rows[index][: places[0]]), ""))):
            break
        if place := prefecture(name):
            regions[index] = place
        elif not is_total(name):
            break
    are_rates = mentions_rate("".join(cell for row in rows[:3] for cell in row).replace("報告数・定点", ""))
    numbers = JAPANESE_RATES if are_rates else JAPANESE_COUNTS
    values = np.array([numbers[rows[index][at]] for index in regions for at in places])
    fields = {
        "region": np.repeat(np.array(list(regions.values()), object), len(places)),
        "disease": np.tile(np.array(diseases, object), len(regions)),
        "year": year,
        "week": week,
        "count": np.full(len(values), np.nan) if are_rates else values,
        "per_sentinel": values if are_rates else np.nan,
        "row": np.repeat(np.array(list(regions), np.int32) + 1, len(places)),
        "file": sheet.name,
    }
    parts = list(dict.fromkeys(measure for measure in measures if measure and not is_total(measure)))
    uses = {
        Role.REGION: [f"#{places[0]}"],
        Role.PER_SENTINEL if are_rates else Role.COUNT: [measures[places[0]]],
        Role.IGNORED: parts,
    }
    account = fixed_account("idwr-annual", sheet.name, header + 1, dict(uses), len(regions), total=1)
    return Records(without_padding(fields, "iso", is_tidy=False), [], account)


def _is_header(rows: list[Row], index: int) -> bool:
    """A row of measures, between the names of the diseases and the first numbers."""
    if not 0 < index < len(rows) - 1:
        return False
    above, row, below = rows[index - 1 : index + 2]
    has_total = any(is_total(_japanese(cell)) for cell in row[2:7])
    return has_total and not any(map(is_number, row)) and any(above) and any(map(is_number, below))


def _read(sheet: Sheet) -> list[Records] | None:
    if is_total(sheet.tab):
        return []  # the year's total
    week = re.fullmatch(r"第?(\d\d?)週", clean(sheet.tab))
    year = _year(sheet)
    headers = [index for index in range(len(sheet.rows)) if _is_header(sheet.rows, index)]
    if not (week and year and headers):
        return None
    try:
        return [_block(sheet, header, year, int(week[1])) for header in headers]
    except ValueError as error:
        raise InputError(f"{sheet.name}: {error}") from None


LAYOUT = Layout(r"都道府県・週別", read=_read, is_only_reader=True)
