"""Reading a table's value columns as counts and rates."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seasonmemory.config.source import Reading
from seasonmemory.core.arrays import Floats, Ints
from seasonmemory.core.diseases import sentinel_kind, standard_disease
from seasonmemory.core.text import JAPANESE, clean, unguard_formula
from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.grid.blocks import Block
from seasonmemory.readers.grid.columns import Column
from seasonmemory.readers.grid.keys import parse_cells
from seasonmemory.readers.grid.numbers import NumberStyle, has_fixed_decimals
from seasonmemory.readers.grid.titles import Title


@dataclass
class Series:
    """A count column and its rate column, with what their headings say."""

    labels: dict[str, Any]
    count: Floats
    per_sentinel: Floats


class ValueReader:
    def __init__(
        self, sheet: Sheet, block: Block, rows: Ints, title: Title, reading: Reading, fractions: bool
    ) -> None:
        self.sheet, self.block, self.title, self.reading = sheet, block, title, reading
        self.rows = rows.tolist()
        self.cumulative = False
        self.style = NumberStyle(
            whole=reading.values != "estimates",
            decimal_comma=sheet.decimal_comma,
            blank=reading.blank or "missing",
            dash=reading.dash,
        )
        self.fractions = fractions  # season totals are often estimates

    def read(self, columns: list[Column], label_roles: list[str]) -> list[Series]:
        self.style = replace(self.style, dash=self.style.dash or self._usual_dash(columns))
        measures = [self._measure(column) for column in columns]
        self.cumulative = "cumulative" in measures and "count" not in measures
        series: list[Series] = []
        places: dict[tuple[Any, ...], Series] = {}
        for column, measure in zip(columns, measures, strict=True):
            if measure == "sentinels" or (measure == "cumulative" and not self.cumulative):
                continue
            labels: dict[str, Any] = dict(zip(label_roles, map(unguard_formula, column.labels), strict=False))
            labels |= column.period | ({"stratum": column.stratum} if column.stratum else {})
            name = "per_sentinel" if measure == "per_sentinel" else "count"
            key = tuple(sorted(labels.items()))
            if key not in places or not np.isnan(getattr(places[key], name)).all():
                places[key] = Series(labels, *np.full((2, len(self.rows)), np.nan))
                series.append(places[key])
            setattr(places[key], name, self._numbers(column, name))
        if not series:
            raise self.sheet.error(self.block.header[-1], "the table holds sentinels but no counts.")
        self._rates_from_sentinels(series, [column for column in columns if column.measure == "sentinels"])
        return series

    def _measure(self, column: Column) -> str:
        if self.reading.values == "per_sentinel" and column.measure != "sentinels":
            return "per_sentinel"
        stated = "" if self.reading.values and self.title.measure != "cumulative" else self.title.measure
        if column.measure == "count" and stated == "cumulative" and not column.period:
            return stated
        measure = column.measure or stated or "count"
        if measure == "other_rate" or stated == "thousands":
            raise self.sheet.error(
                self.block.header[-1],
                "the title says that these are thousands, rates or percentages. Give counts, or set `values: counts`.",
            )
        return measure

    def _usual_dash(self, columns: list[Column]) -> Any:
        """Japanese statistics write zero as a dash, and no report as an ellipsis."""
        above = (self.sheet.rows[index] for index in (*self.block.title, *self.block.header, self.rows[0]))
        if any(JAPANESE.search(clean(cell)) for row in above for cell in row):
            return "zero"
        return "zero" if any("…" in column.cells for column in columns) else None

    def _numbers(self, column: Column, name: str) -> Floats:
        if all(column.cells) and "".join(column.cells).isdecimal() and max(map(len, column.cells)) < 15:
            return np.fromiter(map(int, column.cells), float)  # plain digits need none of the care below
        distinct = set(column.cells)
        style = replace(self.style, fixed_decimals=has_fixed_decimals(distinct))
        is_estimate = self.fractions and any(len(cell.partition(".")[2]) not in (0, 3) for cell in distinct)
        if name != "count" or is_estimate:
            style = replace(style, whole=False)
        codes, values = parse_cells(column.cells, style.parse, self.sheet, self.rows, column.heading)
        return np.array(values)[codes]

    def _rates_from_sentinels(self, series: list[Series], columns: list[Column]) -> None:
        numbers = [(column, self._numbers(column, "sentinels")) for column in columns]
        for one in series:
            kind = sentinel_kind(standard_disease(one.labels.get("disease", "")))
            for column, values in numbers:
                if not column.labels or (kind and kind in column.heading):
                    sentinels = np.where(values > 0, values, np.nan)
                    rate = np.where(np.isnan(one.per_sentinel), one.count / sentinels, one.per_sentinel)
                    one.count = np.where(np.isnan(one.count), rate * sentinels, one.count)
                    one.per_sentinel = rate
