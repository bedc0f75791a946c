"""The Parquet tables of the jp-idwr-db project."""

from typing import Any

import numpy as np
import pandas as pd

from seasonmemory.config.source import Reading
from seasonmemory.core.arrays import Ints
from seasonmemory.core.text import fold
from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.layouts.layout import Layout, find_header
from seasonmemory.readers.records import Records, Reporting

_COLUMNS = ("prefecture", "disease", "year", "week", "date", "count", "source")
_SOURCES = {
    "sentinel surveillance": Reporting.SENTINELS,
    "confirmed cases": Reporting.ALL_CASES,  # from the final annual tables
    "all-case reporting": Reporting.ALL_CASES,  # from the weekly reports since
}


def _settings(sheet: Sheet) -> dict[str, Any]:
    has_sexes = "category" in sheet.rows[0]  # total, male, female
    return {"columns": {"stratum": "category"} if has_sexes else {}, "ignore": ["date"]}


def _reporting(sheet: Sheet, rows: Ints) -> Ints:
    """From the column `source`. `rows` are numbered from 1."""
    _, header = find_header(sheet, "source")
    if not header:
        return np.full(len(rows), Reporting.UNSTATED)
    place = header.index("source")
    sources = np.array([row[place] if len(row) > place else "" for row in sheet.rows], object)
    codes, names = pd.factorize(sources)
    kinds = np.array([_SOURCES.get(fold(name), Reporting.UNSTATED) for name in names], np.int8)
    return kinds[codes[rows - 1]]


def _finish(records: Records, sheet: Sheet, reading: Reading) -> None:
    records.fields |= {
        "unstated": reading.cumulative is None,  # some releases are year-to-date
        "unchecked": False,
        "reporting": _reporting(sheet, records.fields["row"]),
    }


LAYOUT = Layout("^" + "".join(rf"(?=.*\b{name}\b)" for name in _COLUMNS), settings=_settings, finish=_finish)
