"""Whole readings of a long table, to offer when it is in doubt: its count, its region and its time at once.

Settling one doubt after another leads a table with many unfamiliar columns to nonsense, such as the sum of its codes.
The words of a heading decide which columns are offered as the count, the region and the disease, and in which order.
Each offer is tried before it is shown, and none is taken unasked.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from seasonmemory.core.diseases import sounds_like_disease
from seasonmemory.core.errors import Doubt, InputError, Option
from seasonmemory.readers.grid import vocabulary
from seasonmemory.readers.grid.ages import is_band, is_life_stage
from seasonmemory.readers.grid.headings import heading_role, is_code_heading, names_a_quantity
from seasonmemory.readers.grid.labels import are_quantities
from seasonmemory.readers.grid.line_lists import ROWS
from seasonmemory.readers.grid.offers import (
    has_fractions,
    likeliest_counts,
    likeliest_dates,
    names_a_place,
    numbers_the_rows,
    speaks_of_cases,
)
from seasonmemory.readers.grid.periods import is_period
from seasonmemory.readers.grid.roles import assign_roles, filter_rows
from seasonmemory.readers.grid.table import TablePlan, combinations_of, combined_codes, determines, words_of
from seasonmemory.readers.grid.unnamed_times import unnamed_times
from seasonmemory.readers.plan import COUNT_ROLES, NAME_ROLES, TIME_ROLES, Column, Grounds, Role

_MOST_COLUMNS = 200


class _LongTable:
    """The columns of a table, sorted by what they hold."""

    def __init__(self, plan: TablePlan) -> None:
        self.plan = plan
        self.rows = len(plan.rows)
        self.unnamed_times = unnamed_times(plan)
        dates = likeliest_dates([one for one in plan.having(Role.DATE, Role.TIME) if len(one.texts) > 1])
        periods = plan.having(Role.YEAR, Role.WEEK, Role.MONTH, Role.SEASON)
        self.times = [*periods, *self.unnamed_times.values(), *dates[:1]]
        self.has_time_across = sum(is_period(one.heading) for one in plan.columns) > 2
        untimed = (
            one for one in plan.columns if one.role not in (*TIME_ROLES, Role.TIME) and one not in self.times
        )
        free = [one for one in untimed if one.heading and one.filled and not is_period(one.heading)]
        free = free[:_MOST_COLUMNS]
        self.texts = [one for one in free if one.role in (Role.LABEL, *NAME_ROLES) and not one.is_numeric]
        numbers = [one for one in free if one.is_numeric]
        self.codes = list(filter(self._is_code, numbers))
        whole = [one for one in numbers if one.role is None and not (one in self.codes or has_fractions(one))]
        self.counts = likeliest_counts(whole)
        self.keys = self._keys()
        self.is_grid = combinations_of([*self.times, *self.keys], self.rows) >= 0.95 * self.rows
        self._drop_counts(lambda one: one in self.keys)
        self._drop_counts(self._is_derived)
        self.has_other_quantities = len(self.counts) < len(numbers)

    def _drop_counts(self, is_unlikely: Callable[[Column], bool]) -> None:
        """Unless that would leave none."""
        if kept := [one for one in self.counts if not is_unlikely(one)]:
            self.counts = kept

    def _is_code(self, column: Column) -> bool:
        if (
            column.role in (Role.LABEL, *NAME_ROLES)
            or is_code_heading(column.heading)
            or numbers_the_rows(column.numbers())
        ):
            return True
        if any(re.fullmatch(r"0\d+", text) for text in column.texts[:200]):
            return True
        series = (one for one in self.texts if 4 * len(one.texts) <= self.rows)
        is_fixed = len(column.texts) == 1 or any(determines(one, column) for one in series)
        return is_fixed and column.texts != ["1"]

    def _is_derived(self, column: Column) -> bool:
        """The same in all rows of a period, or a running total that stands beside its counts."""
        if not (self.is_grid and self.keys):
            return False
        if combinations_of([*self.times, column], self.rows) == combinations_of(self.times, self.rows):
            return not self.has_time_across
        series = combined_codes(self.keys, self.rows)
        steps = pd.Series(column.numbers()).groupby(series).diff().dropna()
        has_rival = any(
            speaks_of_cases(one.heading) >= speaks_of_cases(column.heading)
            for one in self.counts
            if one is not column
        )
        is_monotonic = bool(min((steps < 0).mean(), (steps > 0).mean()) < 0.02)
        return has_rival and is_monotonic and steps.any()

    def _keys(self) -> list[Column]:
        """The columns that tell the rows of a period apart, as long as most periods have most of their combinations."""
        keys: list[Column] = []
        periods = told_apart = combinations_of(self.times, self.rows)
        numbers = self.counts[::-1] if len(self.counts) > 1 else []
        for column in [*sorted(self.texts, key=self._unlikeliness_as_place), *self.codes, *numbers]:
            more = combinations_of([*self.times, *keys, column], self.rows)
            if more > told_apart and 2 * more >= periods * combinations_of([*keys, column], self.rows):
                keys.append(column)
                told_apart = more
        return keys

    def _unlikeliness_as_place(self, column: Column) -> tuple[bool, bool, bool, int]:
        return (
            not names_a_place(column.heading),
            bool(column.rows_where(lambda text: not text).mean() > 0.2),
            column.is_numeric or is_code_heading(column.heading) or any(map(str.isdigit, column.filled[0])),
            len(column.texts),
        )

    def places(self) -> list[Column]:
        """The likeliest first, and among those the coarsest."""

        def may_be_places(column: Column) -> bool:
            words = words_of(column)[:200]
            others = sum(
                is_band(word) or names_a_quantity(word) or sounds_like_disease(word) for word in words
            )
            return (
                len(words) > 1 and 2 * others < len(words) and column.role in (None, Role.LABEL, Role.REGION)
            )

        numbers = self.codes + (self.keys if self.is_grid else self.counts)
        numbered = [one for one in dict.fromkeys(numbers) if one.is_numeric and names_a_place(one.heading)]
        return sorted(filter(may_be_places, [*self.texts, *numbered]), key=self._unlikeliness_as_place)

    def regions(self, *, adds_rows: bool) -> list[Column]:
        """Where rows are added up, the coarsest place. In a grid, the finest, with the one that holds it if it must."""
        places = [one for one in self.places() if names_a_place(one.heading)]
        if adds_rows or not places:
            return places[:1]
        needed = [one for one in places if one in self.keys]
        if not needed:
            return places[:1]
        finest = needed[-1]
        return [finest] if all(determines(finest, one) for one in needed) else needed

    def disease(self) -> Column | None:
        if self.plan.has(Role.DISEASE):
            return None
        named = [
            one for one in self.texts if one.role == Role.LABEL and vocabulary.DISEASE.occur_in(one.heading)
        ]
        return max(named, key=lambda one: len(one.filled[0]), default=None)

    def _stands_out_as_count(self, column: Column) -> bool:
        """Many columns that could each be the count are likelier regions, diseases or groups."""
        rivals = [one for one in self.counts if not names_a_quantity(one.heading)]
        has_regions = bool(self.plan.has(Role.REGION) or self.regions(adds_rows=False))
        is_group = is_band(column.heading) or is_life_stage(column.heading)
        most_rivals = 2 if has_regions else 1
        return self.has_other_quantities and column in rivals and len(rivals) <= most_rivals and not is_group

    def _is_likely_count(self, column: Column) -> bool:
        """A line list has numbers too: ages and codes. A count of its cases is mostly 1, or takes many values."""
        if self.is_grid:
            return speaks_of_cases(column.heading) or self._stands_out_as_count(column)
        if names_a_place(column.heading):
            return False
        values = column.numbers()
        is_mostly_one = np.mean(values == 1) > 0.6 and (values > 0).all()
        return speaks_of_cases(column.heading) and bool(len(column.texts) > 6 or is_mostly_one)

    def _is_sparse(self) -> bool:
        """Whether rows lack where there were no cases, and may repeat."""
        if self.is_grid:
            return False
        return not any(are_quantities(words_of(one)[:20]) for one in self.plan.having(Role.LABEL))

    def _roles(self, count: Column | None, regions: list[Column], is_sparse: bool) -> dict[str, list[Column]]:
        """Those that the reader does not come to by itself, and that no setting gives."""
        roles = {str(role): [one] for role, one in self.unnamed_times.items()}
        if regions != self.plan.having(Role.REGION):
            roles["region"] = regions
        if disease := self.disease():
            roles["disease"] = [disease]
        if count:
            roles["count"] = [count]
        if count and not is_sparse:
            roles["stratum"] = [one for one in self.keys if one.role is None and one not in (count, *regions)]
        return {
            role: columns for role, columns in roles.items() if columns and not self.plan.reading.named(role)
        }

    def option(self, count: Column | str | None, regions: list[Column] | None = None) -> Option:
        """`count` is a column, or `ROWS`, or None to leave the count as it is."""
        column = count if isinstance(count, Column) else None
        is_sparse = column is not None and self._is_sparse()
        if regions is None:
            regions = self.regions(adds_rows=is_sparse or count == ROWS or self.plan.adds_rows)
        settings: dict[str, Any] = {"columns": {}}
        meanings = []
        if count == ROWS:
            settings["columns"]["count"] = ROWS
            meanings.append("each row is a case")
        roles = self._roles(column, regions, is_sparse)
        for role, columns in roles.items():
            headings = [one.heading for one in columns]
            settings["columns"][role] = headings if len(headings) > 1 else headings[0]
            meanings.append(f"{' with '.join(map(repr, headings))} is the {role}")
        if column and is_sparse:
            settings["repeats"] = "sum"
            if column.numbers().all():
                settings["absent"] = "zero"
            meanings.append("the rows are to be added up")
        return Option(", ".join(meanings), settings)

    def readings(self) -> list[Option]:
        is_named = any(one.grounds == Grounds.SETTING for one in self.plan.values) or self.plan.reading.labels
        if self.has_time_across or is_named or self.plan.is_line_list:
            return [self.option(None)]
        headed = [one for one in self.plan.values if heading_role(one.heading) in COUNT_ROLES]
        if len(headed) == 1 and (self.is_grid or not self.option(None).settings["columns"]):
            return [self.option(None)]
        if likely := list(filter(self._is_likely_count, self.counts[:2])):
            return list(map(self.option, likely))
        if headed:
            return list(map(self.option, headed))
        if self.is_grid and self.counts:
            return [self.option(None)]
        return [self.option(ROWS), *(self.option(ROWS, [place]) for place in self.places()[:2])]


def long_readings(failed: TablePlan) -> list[Option]:
    """The likeliest first. A table with one row for each period is not long, and is offered only a time that it lacks."""
    plan = replace(failed, remarks=[], skipped=failed.skipped.copy())
    try:
        assign_roles(plan, filter_rows(plan))
    except InputError:
        return []
    table = _LongTable(plan)
    if not (table.times or table.has_time_across):
        return []
    is_long = combinations_of(table.times, table.rows) < 0.9 * table.rows
    options = table.readings() if is_long else [table.option(None, [])]
    distinct = {repr(option.settings): option for option in options if option.settings["columns"]}
    return list(distinct.values())


def with_long_readings(doubt: Doubt, failed: TablePlan) -> Doubt:
    """They are offered before the doubt's own options."""
    return Doubt(doubt.problem, *long_readings(failed), *doubt.options, otherwise=doubt.otherwise)
