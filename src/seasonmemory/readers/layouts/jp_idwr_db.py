"""The Parquet tables of the jp-idwr-db project."""

from typing import Any

from seasonmemory.config.source import Reading
from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.layouts.layout import Layout
from seasonmemory.readers.records import Records

_COLUMNS = ("prefecture", "disease", "year", "week", "date", "count", "source")


def _settings(sheet: Sheet) -> dict[str, Any]:
    has_sexes = "category" in sheet.rows[0]  # total, male, female
    return {"columns": {"stratum": "category"} if has_sexes else {}, "ignore": ["date"]}


def _finish(records: Records, sheet: Sheet, reading: Reading) -> None:
    records.fields |= {
        "unstated": reading.cumulative is None,
        "unchecked": False,
    }  # some releases are year-to-date


LAYOUT = Layout("^" + "".join(rf"(?=.*\b{name}\b)" for name in _COLUMNS), settings=_settings, finish=_finish)
