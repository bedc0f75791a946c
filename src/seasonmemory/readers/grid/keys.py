"""Reading the columns that label a table's rows."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from seasonmemory.core.arrays import Bools
from seasonmemory.core.errors import InputError
from seasonmemory.core.text import clean, unguard_formula
from seasonmemory.readers.formats.sheet import FaultyCell, Sheet
from seasonmemory.readers.grid.columns import Column
from seasonmemory.readers.grid.dates import DateOrder, date_order
from seasonmemory.readers.grid.headings import MEASURES, TIME_ROLES, Headings, is_total
from seasonmemory.readers.grid.periods import Period, axis_role, parse_period
from seasonmemory.readers.records import TIME_FIELDS, Fields

_AS_ABOVE = ("", "〃", "同上", "同", '"', "ditto")
_EXAMPLES = {"year": "2024", "week": "5 or 2024-W05", "month": "1 or 2024-01", "season": "2024 or 2024/25"}


def parse_cells(
    cells: Sequence[str], parse: Callable[[str], Any], sheet: Sheet, rows: Sequence[int], heading: str
) -> tuple[NDArray[np.intp], list[Any]]:
    """Parse each distinct cell once. Returns each cell's index into the parsed values."""
    codes, distinct = pd.factorize(np.asarray(cells, dtype=object))
    values = []
    for code, cell in enumerate(distinct):
        try:
            values.append(parse(cell))
        except ValueError as error:
            place = f"column '{heading}': " if heading else ""
            kind = FaultyCell if isinstance(error, FaultyCell) else InputError
            raise sheet.error(rows[int(np.argmax(codes == code))], f"{place}{error}", kind) from None
    return codes, values


def total_rows(keys: list[Column], size: int) -> Bools:
    """Rows that sum others. A column of nothing but 'all' sums nothing."""
    totals = np.zeros(size, bool)
    for column in keys:
        marked = {cell for cell in set(column.cells) if is_total(cell)}
        if marked and column.role != "stratum" and column.distinct():
            totals |= np.array([cell in marked for cell in column.cells])
    return totals


def fill_down(column: Column, sheet: Sheet, rows: Sequence[int]) -> None:
    """Repeat a label written once for a group of rows. Any other gap is an error."""
    if all(clean(cell) not in _AS_ABOVE for cell in set(column.cells)) or not column.distinct():
        return
    cells = [clean(cell) for cell in column.cells]
    written = [cell for cell in cells if cell]
    if cells[0] in _AS_ABOVE or ("" in cells and len(set(written)) < len(written) > len(cells) / 2):
        raise sheet.error(
            rows[cells.index("") if "" in cells else 0], f"the {column.role} is empty. Fill it in."
        )
    for at in range(1, len(cells)):
        cells[at] = cells[at - 1] if cells[at] in _AS_ABOVE else cells[at]
    column.cells = cells


def measure_rows(column: Column) -> tuple[Bools, str]:
    """Where rows are labelled as counts or rates: those to read, and their measure. Counts go first."""
    roles = np.array([Headings().role(cell) for cell in column.cells])
    measure = next(name for name in MEASURES if name in roles)
    return roles == measure, measure


def refuse_unturned_year(fields: Fields, is_blank: Bools, sheet: Sheet, rows: Sequence[int]) -> None:
    """A year written once must not be carried past its last week or month."""
    steps = fields.get("week", fields.get("month"))
    if steps is None or not is_blank.any():
        return
    turns = is_blank[1:] & (steps[1:] == 1) & (steps[:-1] >= 12)
    for name in {"region", "disease", "stratum"} & set(fields):
        turns &= fields[name][1:] == fields[name][:-1]
    if turns.any():
        raise sheet.error(rows[int(turns.argmax()) + 1], "a new year seems to start here. Write its year.")


def read_labels(column: Column) -> NDArray[np.object_]:
    codes, distinct = pd.factorize(np.asarray(column.cells, dtype=object))
    return np.array([unguard_formula(clean(cell)) for cell in distinct], object)[codes]


def _read_time_column(column: Column, sheet: Sheet, rows: Sequence[int], order: DateOrder | None) -> Fields:
    distinct = column.distinct()
    role = axis_role(distinct, column.role if column.role in TIME_ROLES else None)
    order = order or date_order(distinct)

    def parse(cell: str) -> Period:
        period = parse_period(cell, role, order) if clean(cell) else {}
        if period is None:
            example = _EXAMPLES.get(role or "", "2024-01-31")
            kind = FaultyCell if column.role in TIME_ROLES else ValueError
            raise kind(f"'{cell}' is no {role or 'date'}. Write it like {example}.")
        for name, last in (("week", 53), ("month", 12)):
            if not 1 <= period.get(name, 1) <= last:
                raise ValueError(f"there is no {name} {period[name]}. Correct it: they run from 1 to {last}.")
        return period

    codes, periods = parse_cells(column.cells, parse, sheet, rows, column.heading)
    return {
        name: np.array([period.get(name, 0) for period in periods], np.int32)[codes]
        for name in TIME_FIELDS
        if any(name in period for period in periods)
    }


def read_times(keys: list[Column], sheet: Sheet, rows: Sequence[int], order: DateOrder | None) -> Fields:
    """Year, week, month, season and day of each row, as far as the columns give them."""
    times: Fields = {}
    rank = (*TIME_ROLES, "time")
    for column in sorted(
        (key for key in keys if key.role in rank), key=lambda key: rank.index(key.role or "")
    ):
        spare = column.role in ("date", "time") and ("day" in times or {"year", "week"} <= set(times))
        if spare:
            continue
        if (
            column.role == "date"
            and {"year", "month"} <= set(times)
            and all(len(c) < 3 for c in column.distinct())
        ):
            parts = zip(times["year"], times["month"], column.cells, strict=True)
            column.cells = [f"{year}-{month}-{clean(day)}" for year, month, day in parts]
        try:
            found = _read_time_column(column, sheet, rows, order)
        except ValueError:
            if column.role == "date" and "week" in times:
                continue  # such as 1/6~1/12, beside the week's number
            raise
        times = times | found if column.role == "week" else found | times
    return times
