"""The check that weeks or months do not run past the end of the year that is given for them."""

import numpy as np

from seasonmemory.core.arrays import Bools, Ints
from seasonmemory.core.errors import Option
from seasonmemory.readers.grid.table import TablePlan, combined_codes
from seasonmemory.readers.plan import NAME_ROLES, Grounds, Role


def _turn(steps: Ints, groups: Ints, half_year: int, is_carried: Bools, fewest: int) -> int | None:
    """The first place where a series, within one year, falls back from late in the year to early.

    A series that merely starts over shares weeks with its earlier part. That is no turn, unless its year is only
    carried down from a cell above. Each side must have `fewest` different weeks.
    """
    order = np.argsort(groups, kind="stable")
    steps, groups = steps[order], groups[order]
    falls = (np.diff(groups) == 0) & (np.diff(steps) < -half_year) & (steps[1:] > 0)
    for at in np.flatnonzero(falls)[:20] + 1:
        before, after = steps[:at][groups[:at] == groups[at]], steps[at:][groups[at:] == groups[at]]
        if is_carried[order[at]] or (
            min(len(set(before)), len(set(after))) >= fewest and before.min() > after.max()
        ):
            return int(order[at])
    return None


def check_turn_of_year(plan: TablePlan) -> None:
    years, unit = (
        plan.having(Role.YEAR),
        "week" if any("week" in {*one.times, *one.period} for one in plan.columns) else "month",
    )
    fields = {name for one in plan.columns if one.role != Role.IGNORED for name in (*one.times, *one.period)}
    is_by_season = "year" not in fields and plan.title.season and not plan.reading.year
    if is_by_season or fields & {"day", "season"} or any(one.grounds == Grounds.SETTING for one in years):
        return
    half_year = 26 if unit == "week" else 6
    down = [one for one in plan.columns if unit in one.times and one.role != Role.IGNORED]
    across = [one for one in plan.values if unit in one.period]
    if len(down) == 1 and "year" not in down[0].times:
        carried = next(
            (one.filled_down for one in years if one.filled_down is not None), np.zeros(len(plan.rows), bool)
        )
        groups = combined_codes([*years, *plan.having(*NAME_ROLES)], len(plan.rows))
        # Beside an ISO week, a calendar year has a single week at either end that belongs to another year.
        at = _turn(down[0].times[unit], groups, half_year, carried, 2 if years else 1)
        row = None if at is None else int(plan.rows[at])
    elif across and not down:
        series = np.unique(
            [repr([one.labels, one.period.get("year"), one.role]) for one in across], return_inverse=True
        )[1]
        at = _turn(
            np.array([one.period[unit] for one in across]), series, half_year, np.zeros(len(across), bool), 1
        )
        row = None if at is None else plan.block.header[-1]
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
