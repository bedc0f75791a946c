"""The check that weeks or months do not run past the end of the year that is given for them."""

import numpy as np

from seasonmemory.core.arrays import Bools, Ints
from seasonmemory.core.errors import Option
from seasonmemory.readers.grid.table import TablePlan, combined_codes
from seasonmemory.readers.plan import NAME_ROLES, Column, Grounds, Role

_HALF_YEAR = {"week": 26, "month": 6}


def _turn(steps: Ints, groups: Ints, half_year: int, is_carried: Bools, fewest: int) -> int | None:
    """The first place where a series, within one year, falls back from late in the year to early.

    A series that merely starts over shares weeks with its earlier part. That is no turn, unless its year is only
    carried down from a cell above. Each side must have `fewest` different weeks.
    """
    order = np.argsort(groups, kind="stable")
    steps = steps[order]
    groups = groups[order]
    falls = (np.diff(groups) == 0) & (np.diff(steps) < -half_year) & (steps[1:] > 0)
    for at in np.flatnonzero(falls)[:20] + 1:
        before = steps[:at][groups[:at] == groups[at]]
        after = steps[at:][groups[at:] == groups[at]]
        is_long_enough = min(len(set(before)), len(set(after))) >= fewest
        if is_carried[order[at]] or (is_long_enough and before.min() > after.max()):
            return int(order[at])
    return None


def _turn_down(plan: TablePlan, column: Column, unit: str) -> int | None:
    """The row of the sheet in which the year turns."""
    years = plan.having(Role.YEAR)
    carried = [one.filled_down for one in years if one.filled_down is not None]
    is_carried = carried[0] if carried else np.zeros(len(plan.rows), bool)
    groups = combined_codes([*years, *plan.having(*NAME_ROLES)], len(plan.rows))
    # Beside an ISO week, a calendar year has a single week at either end that belongs to another year.
    fewest = 2 if years else 1
    at = _turn(column.times[unit], groups, _HALF_YEAR[unit], is_carried, fewest)
    return None if at is None else int(plan.rows[at])


def _turn_across(plan: TablePlan, columns: list[Column], unit: str) -> int | None:
    """The row of the header, if the year turns within it."""
    names = [repr([one.labels, one.period.get("year"), one.role]) for one in columns]
    _, series = np.unique(names, return_inverse=True)
    steps = np.array([one.period[unit] for one in columns])
    at = _turn(steps, series, _HALF_YEAR[unit], is_carried=np.zeros(len(columns), bool), fewest=1)
    return None if at is None else plan.block.header[-1]


def check_turn_of_year(plan: TablePlan) -> None:
    years = plan.having(Role.YEAR)
    has_weeks = any("week" in {*one.times, *one.period} for one in plan.columns)
    unit = "week" if has_weeks else "month"
    fields = {name for one in plan.columns if one.role != Role.IGNORED for name in (*one.times, *one.period)}
    is_by_season = "year" not in fields and plan.title.season and not plan.reading.year
    if is_by_season or fields & {"day", "season"} or any(one.grounds == Grounds.SETTING for one in years):
        return
    down = [one for one in plan.columns if unit in one.times and one.role != Role.IGNORED]
    across = [one for one in plan.values if unit in one.period]
    if len(down) == 1 and "year" not in down[0].times:
        row = _turn_down(plan, down[0], unit)
    elif across and not down:
        row = _turn_across(plan, across, unit)
    else:
        return
    if row is not None:
        meanings = {"season": "it is the year in which the season starts", "year": "it is the calendar year"}
        written = [one.heading for one in years if one.filled_down is None]
        raise plan.sheet.doubt(
            row,
            f"a new year seems to start here, as the {unit}s run past the end of the year that is given.",
            *(
                Option(meaning, {"columns": {role: name}})
                for name in written
                for role, meaning in meanings.items()
            ),
            otherwise="Give each its calendar year, or label the season like 2019/20.",
        )
