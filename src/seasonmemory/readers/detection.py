"""Telling publishers' layouts apart, and what each adds to the tolerant reader."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from seasonmemory.config.source import LayoutName, Reading
from seasonmemory.core.diseases import known_disease
from seasonmemory.core.places import JAPAN
from seasonmemory.core.text import clean
from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.grid.blocks import filled
from seasonmemory.readers.grid.numbers import is_number
from seasonmemory.readers.grid.reader import read_blocks
from seasonmemory.readers.grid.strata import combine_strata
from seasonmemory.readers.layouts.teiten import read_teiten
from seasonmemory.readers.records import Records

_JP_IDWR_DB_COLUMNS = ("prefecture", "disease", "year", "week", "date", "count", "source")
# Matched against the top of the sheet, in this order.
_SIGNATURES: dict[LayoutName, str] = {
    "tougai": r"疾病・週・都道府県",
    "teiten": r"報告数、疾病・都道府県別",
    "trend": r"疾病毎定点当たり報告数",
    "fukui": r"(?s)定点把握・週報.*報告実数|報告実数.*定点把握・週報",
    "flunet": r"\b(?:all_inf|inf_all)\b",
    "jp-idwr-db": "^" + "".join(rf"(?=.*\b{name}\b)" for name in _JP_IDWR_DB_COLUMNS),
    "iasr": r"(?:ウイルス|病原体)検出|検出報告数|\biasr\b",
}
_CONVENTIONS: dict[LayoutName, dict[str, Any]] = {
    "trend": {"region": JAPAN},
    "fukui": {"blank": "zero"},
    "flunet": {"disease": "influenza"},
    "iasr": {"labels": "disease", "dash": "zero"},
}
_COVID_FIRST_WEEK = (2023, 19)


def detect_layout(sheet: Sheet) -> LayoutName:
    def search(rows: list[list[str]]) -> LayoutName | None:
        top = "\n".join(",".join(filled(row)) for row in rows).casefold()
        return next((name for name, pattern in _SIGNATURES.items() if re.search(pattern, top)), None)

    return search([row[:1] for row in sheet.rows[:1]]) or search(sheet.rows[:12]) or "table"


def _flunet_columns(sheet: Sheet) -> dict[str, str]:
    cells = {clean(cell).casefold() for row in sheet.rows[:12] for cell in row}
    wanted = {"count": ("all_inf", "inf_all"), "year": ("iso_year",), "week": ("iso_week",)}
    return {role: name for role, names in wanted.items() for name in names if name in cells}


def _without_future_weeks(sheet: Sheet) -> Sheet:
    """A year's form lists all its weeks. Blank means zero only up to the last week filled in."""
    used = [at for at, row in enumerate(sheet.rows) if sum(map(is_number, row)) > 1]
    return replace(sheet, rows=sheet.rows[: used[-1] + 1]) if used else sheet


def _unreport_early_covid(records: Records) -> None:
    """The 2023 table shows zeros for the weeks before sentinels began to report COVID-19."""
    fields = records.fields
    if isinstance(fields["disease"], str) and known_disease(fields["disease"]) == "covid-19":
        early = (fields["year"] == _COVID_FIRST_WEEK[0]) & (fields["week"] < _COVID_FIRST_WEEK[1])
        for name in ("count", "per_sentinel"):
            fields[name] = np.where(early, np.nan, fields[name])


def read_sheet(sheet: Sheet, reading: Reading) -> list[Records]:
    layout = detect_layout(sheet) if reading.layout == "auto" else reading.layout
    is_plain = not (reading.blank or reading.dash or reading.values or reading.columns)
    if layout == "teiten" and is_plain and (published := read_teiten(sheet)) is not None:
        parts = [published]
    else:
        usual = {k: v for k, v in _CONVENTIONS.get(layout, {}).items() if getattr(reading, k) is None}
        if layout == "flunet":
            usual["columns"] = _flunet_columns(sheet) | dict(reading.columns.items())
        if layout == "jp-idwr-db" and "category" in sheet.rows[0]:  # total, male, female
            usual["columns"] = {"stratum": "category"} | dict(reading.columns.items())
        if layout == "fukui":
            sheet = _without_future_weeks(sheet)
        reading = reading.model_copy(update=usual)
        parts = combine_strata(read_blocks(sheet, reading), sheet)
    for part in parts:
        fields = part.fields
        if layout == "tougai":
            fields["cumulative"] = False  # its title speaks of the total column
            _unreport_early_covid(part)
        if reading.cumulative is not None:
            fields["cumulative"] = reading.cumulative
        fields["unstated"] = layout == "jp-idwr-db" and reading.cumulative is None
        for name in ("region", "disease"):
            if isinstance(fields[name], str) and not fields[name]:
                fields[name] = getattr(reading, name) or ""
    return parts
