"""Reading a table's columns of values as counts and rates."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seasonmemory.core.arrays import Bools, Floats
from seasonmemory.core.diseases import sentinel_kind, standard_disease
from seasonmemory.core.text import JAPANESE, clean, fold, unguard_formula
from seasonmemory.readers.grid.numbers import NumberStyle, has_fixed_decimals
from seasonmemory.readers.grid.table import TablePlan
from seasonmemory.readers.plan import Column, Role


@dataclass
class Series:
    """A count column and its rate column, with what their headings say."""

    labels: dict[str, Any]
    count: Floats
    per_sentinel: Floats


class ValueReader:
    def __init__(self, plan: TablePlan, total_rows: Bools, are_seasons: bool) -> None:
        """A faulty cell in a total is unreported and no error, since few ever ask for the total."""
        self.plan = plan
        self.total_rows = total_rows
        self.are_seasons = are_seasons  # season totals are often estimates
        reading = plan.reading
        self.style = NumberStyle(
            whole=reading.values != "estimates" and not reading.per,
            decimal_comma=plan.sheet.decimal_comma,
            signed=reading.negative == "keep",
            blank=reading.blank or "missing",
            dash=reading.dash or self._usual_dash(),
            missing=frozenset(map(fold, reading.missing)),
        )

    def _usual_dash(self) -> Any:
        """Japanese statistics write zero as a dash, and no report as an ellipsis."""
        plan = self.plan
        above = (plan.sheet.rows[index] for index in (*plan.block.title, *plan.block.header, plan.rows[0]))
        is_japanese = any(JAPANESE.search(clean(cell)) for row in above for cell in row)
        return "zero" if is_japanese or any("..." in column.texts for column in plan.values) else None

    def _numbers(self, column: Column, *, are_counts: bool) -> Floats:
        if all(text.isdecimal() and len(text) < 15 for text in column.texts) and not self.style.missing:
            return np.array(list(map(int, column.texts)), float)[column.codes]  # plain digits need no care
        style = replace(self.style, fixed_decimals=has_fixed_decimals(column.texts))
        is_estimate = self.are_seasons and any(
            len(text.partition(".")[2]) not in (0, 3) for text in column.texts
        )
        if not are_counts or is_estimate:
            style = replace(style, whole=False)
        is_check = column.role in (Role.EFFORT, Role.NEGATIVES)
        if is_check:
            style = replace(style, blank="missing")
        is_spare = is_check or (column.is_total and Role.STRATUM not in column.labels and bool(column.labels))
        values = self.plan.parse(column, style.parse, self.total_rows | is_spare)
        return np.array(values, float)[column.codes]

    def series(self) -> list[Series]:
        series: list[Series] = []
        places: dict[tuple[Any, ...], Series] = {}
        for column in self.plan.values:
            labels: dict[str, Any] = {
                str(role): unguard_formula(name) for role, name in column.labels.items()
            }
            labels |= column.period
            name = "per_sentinel" if column.role == Role.PER_SENTINEL else "count"
            key = tuple(sorted(labels.items()))
            if key not in places or not np.isnan(getattr(places[key], name)).all():
                rows = len(self.plan.rows)
                places[key] = Series(labels, count=np.full(rows, np.nan), per_sentinel=np.full(rows, np.nan))
                series.append(places[key])
            setattr(places[key], name, self._numbers(column, are_counts=name == "count"))
        self._apply_sentinels(series)
        return series

    def _apply_sentinels(self, series: list[Series]) -> None:
        numbers = [
            (column, self._numbers(column, are_counts=False)) for column in self.plan.having(Role.SENTINELS)
        ]
        for one in series:
            kind = sentinel_kind(standard_disease(one.labels.get("disease", "")))
            for column, values in numbers:
                if not column.names or (kind and kind in column.heading):
                    sentinels = np.where(values > 0, values, np.nan)
                    rate = np.where(np.isnan(one.per_sentinel), one.count / sentinels, one.per_sentinel)
                    count = np.where(np.isnan(one.count), rate * sentinels, one.count)
                    is_idle = (values == 0) & ~(count > 0) & column.rows_where(str.isdecimal)
                    one.count = np.where(is_idle, np.nan, count)
                    one.per_sentinel = np.where(is_idle, np.nan, rate)

    def apply_effort(self, series: list[Series]) -> Bools:
        """A row without specimens, providers or patients is unreported; one with only negative specimens is zero.

        Returns the former.
        """
        efforts = np.array(
            [self._numbers(column, are_counts=False) for column in self.plan.having(Role.EFFORT)]
        )
        if not len(efforts):
            return np.zeros(len(self.plan.rows), bool)
        found = np.nansum([one.count for one in series], axis=0)
        is_idle = (efforts == 0).any(axis=0) & ~(efforts > 0).any(axis=0) & (found == 0)
        all_negative = np.zeros(len(found), bool)
        for column in self.plan.having(Role.NEGATIVES):
            all_negative |= ((efforts > 0) & (efforts == self._numbers(column, are_counts=False))).any(axis=0)
        for one in series:
            count = np.where(all_negative & np.isnan(one.count), 0, one.count)
            one.count = np.where(is_idle, np.nan, count)
        return is_idle
