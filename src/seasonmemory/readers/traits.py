"""A table of what the regions are like, such as their density."""

from pathlib import Path

import pandas as pd

from seasonmemory.core.errors import InputError, listing
from seasonmemory.core.places import standard_names
from seasonmemory.core.progress import LOG
from seasonmemory.core.text import unguard_formula
from seasonmemory.readers.formats.files import open_sheets
from seasonmemory.readers.grid.headings import is_code_heading, is_total
from seasonmemory.readers.plan import Role
from seasonmemory.readers.yearly import YearlyTable, first_row_of_names


def _table(path: Path) -> YearlyTable:
    for sheet in open_sheets(path):
        if (header := first_row_of_names(sheet)) is not None:
            return YearlyTable(sheet, header)
    raise InputError(
        f"{path}: no header was found. The file needs the column region, and one for each trait."
    )


def read_traits(path: Path) -> pd.DataFrame:
    """`region` and a column for each trait. Rows for several years are averaged."""
    table = _table(path)
    names = (at for at in range(len(table.header)) if table.is_text(at))
    place = table.roles.index(Role.REGION) if Role.REGION in table.roles else next(names, None)
    year = table.column(Role.YEAR)
    columns = [
        at
        for at, name in enumerate(table.header)
        if name
        and at not in (place, year)
        and table.cells(at)
        and not (table.is_text(at) or is_code_heading(name))
    ]
    if place is None or not columns:
        raise InputError(f"{path} needs a column of regions, and at least one column of numbers.")
    if texts := [name for at, name in enumerate(table.header) if name and at != place and table.is_text(at)]:
        LOG.warning(
            "Note: %s: left aside as text: %s. To compare kinds of region, use `groups`.",
            path,
            listing(texts),
        )
    rows = [
        [unguard_formula(row[place]), *(table.quantity(index, row[at]) for at in columns)]
        for index, row in table.body()
        if not is_total(row[place])
    ]
    traits = pd.DataFrame(rows, columns=["region", *(table.header[at] for at in columns)])
    repeated = traits.columns[traits.columns.duplicated()]
    if len(repeated):
        raise InputError(f"{path}: the heading '{repeated[0]}' stands twice. Rename one.")
    traits["region"] = traits["region"].map(standard_names(set(traits["region"])))
    if year is None:
        return traits.drop_duplicates()
    return traits.groupby("region", as_index=False).mean()
