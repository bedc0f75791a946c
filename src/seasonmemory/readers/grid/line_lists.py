"""Line lists, in which each row is one case."""

import numpy as np
import pandas as pd

from seasonmemory.config.source import Reading
from seasonmemory.core.errors import Option
from seasonmemory.core.text import fold
from seasonmemory.readers.formats.sheet import Row, Sheet
from seasonmemory.readers.grid import vocabulary
from seasonmemory.readers.grid.blocks import Block, filled
from seasonmemory.readers.grid.headings import heading_role, is_code_heading, is_note, split_measure
from seasonmemory.readers.grid.labels import kind_by_content
from seasonmemory.readers.grid.numbers import is_number
from seasonmemory.readers.grid.offers import names_a_place
from seasonmemory.readers.grid.periods import is_period
from seasonmemory.readers.grid.table import TablePlan, combinations_of, words_of
from seasonmemory.readers.plan import MEASURES, NAME_ROLES, Column, Grounds, Role
from seasonmemory.readers.records import Assumption, Fields

ROWS = "rows"
EACH_ROW_IS_A_CASE = Option("each row is a case", {"columns": {"count": ROWS}})
_FEWEST_FOR_AGES = 15


def is_line_list(sheet: Sheet, reading: Reading) -> bool:
    """A real column of that name wins."""
    return reading.named("count") == [ROWS] and not any(ROWS in map(fold, row) for row in sheet.rows[:20])


def _is_entry(cell: str) -> bool:
    """A number or a date. A bare word may be a heading, though it could be a month too, as `out` and `set` could."""
    return is_number(cell) or (is_period(cell) and not cell.isalpha())


def _is_case(row: Row, header: Row) -> bool:
    """An ID may start like a note, as #17 and *A3 do. A note has no number or date, and does not fill the columns."""
    if row == header or not "".join(row).strip():
        return False
    if not is_note(row[0]):
        return True
    cells = filled(row)
    return len(cells) >= len(filled(header)) > 1 or any(_is_entry(cell.lstrip("#*※")) for cell in cells)


def find_line_list(sheet: Sheet, header_row: int | None) -> list[Block]:
    """It need hold no number at all, so its header is the first full row that has none."""
    top = [filled(row) for row in sheet.rows[:50]]
    full = (at for at, cells in enumerate(top) if cells and len(cells) >= 0.7 * max(map(len, top)))
    header = header_row - 1 if header_row else next(full, None)
    if header is None or (not header_row and any(map(_is_entry, top[header]))):
        return []
    rows = enumerate(sheet.rows[header + 1 :], header + 1)
    body = [at for at, row in rows if _is_case(row, sheet.rows[header])]
    if not body:
        return []
    title = [at for at in range(header) if filled(sheet.rows[at])]
    return [Block(title, [header], body)]


def count_rows(plan: TablePlan) -> None:
    """All that describes a case is left aside, apart from its time, place and disease."""
    for column in plan.having(None, *MEASURES, Role.STRATUM, Role.MEASURE, Role.EFFORT, Role.NEGATIVES):
        column.assign(Role.IGNORED, Grounds.SETTING)
    ones = np.zeros(len(plan.rows), np.intp)
    plan.columns.append(Column(len(plan.columns), [ROWS], ones, ["1"], Role.COUNT, Grounds.SETTING))


def _id_column(plan: TablePlan) -> Column | None:
    unique = (one for one in plan.having(Role.IGNORED) if len(one.filled) == len(plan.rows))
    return next(
        (one for one in unique if one.heading == "#" or vocabulary.CASE_ID.occur_in(one.heading)), None
    )


def case_fields(plan: TablePlan) -> Fields:
    """What shows whether another file lists the same case: its ID, or else all its cells."""
    ids = _id_column(plan)
    marks = np.zeros(len(plan.rows), np.uint64)
    telling = [ids] if ids else plan.columns
    for column in telling:
        marks += pd.util.hash_array(np.array(column.texts, object))[column.codes]
    return {"case": marks, "has_id": np.full(len(marks), ids is not None)}


def note_unused_places(plan: TablePlan) -> None:
    """Without a column of regions, all cases make one series."""
    if plan.has(Role.REGION) or plan.reading.region:
        return
    unused = [
        one
        for one in plan.having(Role.IGNORED)
        if one.heading
        and one.grounds != Grounds.SETTING
        and 1 < len(one.texts) <= len(plan.rows) / 2
        and not (one.is_numeric or one.times or kind_by_content(one.texts))
    ]
    unused.sort(key=lambda one: not names_a_place(one.heading))
    if unused:
        plan.remarks.append(
            Assumption(
                "{file}: all cases are counted as one region. If {names:or} names the regions, put it in "
                "`columns: {{region: …}}`. Otherwise name the one region with `region`.",
                file=plan.sheet.name,
                names=[repr(one.heading) for one in unused[:3]],
            )
        )


def _look_like_ages(column: Column) -> bool:
    """They vary far more than Poisson counts, and yet one day's says nothing of the next."""
    values = column.numbers()
    values = values[~np.isnan(values)]
    if len(values) < _FEWEST_FOR_AGES or values.max() > 110 or values.var() <= 5 * values.mean():
        return False
    return bool(values.mean() > 15 and np.corrcoef(values[1:], values[:-1])[0, 1] < 0.3)


def has_named_counts(plan: TablePlan) -> bool:
    """Whether a setting or a heading speaks of counts."""
    return bool(plan.reading.labels) or any(
        column.grounds == Grounds.SETTING
        or column.period
        or (heading_role(column.heading) in MEASURES and any(map(is_number, column.texts)))
        or split_measure(column.heading)[1]
        or kind_by_content([column.heading]) in (Role.DISEASE, Role.REGION)
        or (vocabulary.COUNT.occur_in(column.heading) and not is_code_heading(column.heading))
        for column in plan.values
    )


def may_be_line_list(plan: TablePlan) -> bool:
    """Rows of single days, with no heading that speaks of counts, that do not fill a grid of days and names."""
    dates = [column for column in plan.having(Role.DATE, Role.TIME) if "day" in column.times]
    if not dates or plan.adds_rows or has_named_counts(plan):
        return False
    rows = len(plan.rows)
    days = dates[0].times["day"]
    days = np.unique(days[days > 0])
    if len(days) < 3 or len(np.unique(days % 7)) < 3 or np.diff(days).min() >= 7:
        return False
    labels = [one for one in plan.having(*NAME_ROLES, Role.LABEL) if len(words_of(one)) <= rows / 2]
    if rows == len(days):
        return 0 < len(plan.values) < 3 and any(map(_look_like_ages, plan.values))
    has_repeats = combinations_of([dates[0], *labels], rows) < rows
    is_sparse = 2 * rows < len(days) * combinations_of(labels, rows)
    return has_repeats or is_sparse
