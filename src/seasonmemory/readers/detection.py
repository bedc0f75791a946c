"""Telling publishers' layouts apart, and reading a sheet by its own."""

import re
from dataclasses import replace
from functools import cache
from importlib import import_module
from typing import get_args

from seasonmemory.config.source import LayoutName, Reading
from seasonmemory.core.errors import InputError
from seasonmemory.readers.chosen_ages import keep_ages, no_ages, split_off_ages
from seasonmemory.readers.formats.sheet import Row, Sheet
from seasonmemory.readers.grid.ages import is_whole_group
from seasonmemory.readers.grid.apply_plan import apply_plan
from seasonmemory.readers.grid.blocks import filled
from seasonmemory.readers.grid.planning import account_of, plan_tables
from seasonmemory.readers.layouts.layout import Layout
from seasonmemory.readers.records import Records

_ANY_TABLE = Layout(signature="")
# With none of these set, a publisher's own reader does all that the reader of any table would.
_CHANGE_CELLS = (
    "blank",
    "dash",
    "values",
    "columns",
    "labels",
    "where",
    "ignore",
    "missing",
    "header_row",
    "per",
    "year",
    "region",
)


@cache
def _layouts() -> dict[str, Layout]:
    names = [name for name in get_args(LayoutName) if name not in ("auto", "table")]
    return {
        name: import_module(f"seasonmemory.readers.layouts.{name.replace('-', '_')}").LAYOUT for name in names
    }


def detect_layout(sheet: Sheet) -> str:
    def search(rows: list[Row]) -> str | None:
        top = "\n".join(",".join(filled(row)) for row in rows).casefold()
        return next((name for name, layout in _layouts().items() if re.search(layout.signature, top)), None)

    first_cell = [row[:1] for row in sheet.rows[:1]]
    for rows in (first_cell, sheet.rows[:12]):
        if name := search(rows):
            return name
    return "table"


def _with_layouts_settings(reading: Reading, layout: Layout, sheet: Sheet) -> Reading:
    usual = layout.settings(sheet)
    own = {name for role in reading.columns for name in map(str.casefold, reading.named(role))}
    merged = {key: value for key, value in usual.items() if not getattr(reading, key)}
    merged["columns"] = usual.get("columns", {}) | reading.columns
    merged["ignore"] = [name for name in usual.get("ignore", []) if name not in own] + reading.ignore
    return reading.model_copy(update=merged) if usual else reading


def _wanted_groups(parts: list[Records], sheet: Sheet) -> list[Records]:
    """Where titles name the groups, the blocks for all people are read if there are any."""
    strata = [part.fields["stratum"] for part in parts]
    if not all(isinstance(stratum, str) for stratum in strata):
        return parts
    wholes = [part for part, name in zip(parts, strata, strict=True) if not name or is_whole_group(name)]
    if not wholes and len(set(strata)) == 1:
        raise InputError(f"{sheet.name} counts only '{strata[0]}'. Export the table for both sexes.")
    for part in wholes:
        part.grouping = None
    return wholes or parts


def _read_any_table(
    sheet: Sheet, reading: Reading, name: str, own: Reading, ages: list[str]
) -> list[Records] | None:
    if not (plans := plan_tables(sheet, reading)):
        return None
    parts = [
        replace(apply_plan(plan), account=account_of(plan, name, own)) for plan in plans if len(plan.rows)
    ]
    if ages and parts:
        parts = keep_ages(parts, ages, sheet, reading)
    return _wanted_groups(parts, sheet)


def _read_published_shape(
    sheet: Sheet, layout: Layout, reading: Reading, ages: list[str]
) -> list[Records] | None:
    if layout.is_only_reader and ages:
        raise no_ages(sheet)
    if any(getattr(reading, key) for key in _CHANGE_CELLS) and not layout.is_only_reader:
        return None
    return layout.read_ages(sheet, ages) if ages else layout.read(sheet)


def read_sheet(sheet: Sheet, reading: Reading) -> list[Records] | None:
    """None if the sheet holds no table, and empty if it holds no row that is wanted."""
    name = detect_layout(sheet) if reading.layout == "auto" else reading.layout
    layout = _layouts().get(name, _ANY_TABLE)
    remarks = layout.check(sheet)
    reading, ages = split_off_ages(reading, sheet)
    settled = _with_layouts_settings(reading, layout, sheet)
    sheet = layout.prepare(sheet)
    parts = _read_published_shape(sheet, layout, reading, ages)
    if parts is None:
        parts = _read_any_table(sheet, settled, name, reading, ages)
    if not parts:
        return parts
    parts[0].remarks += remarks
    for part in parts:
        layout.finish(part, sheet, reading)
        if reading.cumulative is not None:
            part.fields["cumulative"] = reading.cumulative
        for key in ("region", "disease"):
            if isinstance(part.fields[key], str) and not part.fields[key]:
                part.fields[key] = getattr(settled, key) or ""
    return parts
