"""From a table's plan to its records.

The plan has settled what each column is. What depends on the values is settled here: the time that the title supplies,
which rows are totals, and the padding that is dropped.
"""

import numpy as np
from numpy.typing import NDArray

from seasonmemory.core import places
from seasonmemory.core.arrays import Bools
from seasonmemory.core.errors import Doubt, Option
from seasonmemory.core.text import unguard_formula
from seasonmemory.core.weeks import Calendar, lacks_week_53
from seasonmemory.readers.grid.date_columns import days_to_midweek
from seasonmemory.readers.grid.dates import is_date_range
from seasonmemory.readers.grid.headings import is_total
from seasonmemory.readers.grid.line_lists import case_fields, has_named_counts
from seasonmemory.readers.grid.long_readings import long_readings, with_long_readings
from seasonmemory.readers.grid.measures import Series, ValueReader
from seasonmemory.readers.grid.numbers import NumberStyle
from seasonmemory.readers.grid.offers import options_for_repeats
from seasonmemory.readers.grid.table import TablePlan, combinations_of, words_of
from seasonmemory.readers.grid.time_cells import merged_times
from seasonmemory.readers.grid.timeline import complete_times
from seasonmemory.readers.plan import KEY_ROLES, NAME_ROLES, SEASON_DETAILS, TIME_ROLES, Column, Grounds, Role
from seasonmemory.readers.records import TIME_FIELDS, Fields, Grouping, Records

_JOINTS = {Role.REGION: " / ", Role.STRATUM: "\t"}


def _names(columns: list[Column], joint: str) -> NDArray[np.object_]:
    names = [np.array(list(map(unguard_formula, column.texts)), object)[column.codes] for column in columns]
    joined = names[0]
    for more in names[1:]:
        joined = joined + joint + more
    return joined


def _row_fields(plan: TablePlan) -> Fields:
    fields = merged_times(plan.having(*TIME_ROLES, Role.TIME))
    for role in (*NAME_ROLES, Role.CAVEAT, Role.CAVEAT_KIND):
        if columns := [column for column in plan.having(role) if column.filled]:
            fields[str(role)] = _names(columns, _JOINTS.get(role, " "))
    for column in plan.having(*SEASON_DETAILS):
        values = plan.parse(column, NumberStyle(blank="zero").parse)
        fields[str(column.role)] = np.nan_to_num(values).astype(np.int32)[column.codes]
    for column in plan.having(Role.END_DATE):
        fields["span"] = np.maximum(column.times["day"] - fields["day"] + 1, 0)
    for column in plan.having(Role.AS_OF):
        if "day" not in column.times and not {"year", "week"} <= column.times.keys():
            raise plan.error(f"'{column.heading}' should hold the date or week of each revision.")
        times = column.times
        fields["issued"] = times["day"] if "day" in times else times["year"] * 100 + times["week"]
    return fields


def _cross(down: Fields, series: list[Series], rows: int) -> Fields:
    """One record for each row and series, row by row."""
    fields = {name: np.repeat(values, len(series)) for name, values in down.items()}
    for name in {name for one in series for name in one.labels}:
        empty, dtype = (0, np.int32) if name in TIME_FIELDS else ("", object)
        across = np.tile(np.array([one.labels.get(name, empty) for one in series], dtype), rows)
        if name not in fields:
            fields[name] = across
        elif name == "stratum":
            fields[name] = fields[name] + "\t" + across
    for name in ("count", "per_sentinel"):
        fields[name] = np.column_stack([getattr(one, name) for one in series]).ravel()
    return fields


def _is_padded_week(fields: Fields, calendar: Calendar, is_tidy: bool) -> Bools:
    """The empty week 53 that a grid has even for a year without one."""
    years = np.broadcast_to(fields["year"], len(fields["count"]))
    is_published = calendar == "published"
    short = [year for year in np.unique(years) if year and (is_published or lacks_week_53(year, calendar))]
    is_empty = np.isnan(fields["count"]) if is_tidy or is_published else ~(fields["count"] > 0)
    has_rate = fields.get("per_sentinel", np.zeros(1)) > 0
    return (fields["week"] == 53) & np.isin(years, short) & is_empty & ~has_rate


def _national_names(names: set[str]) -> list[str]:
    """What the row for all Japan is called, where it stands among prefectures."""
    if not any(map(places.prefecture, names)):
        return []
    is_national = places.are_prefectures([name for name in names if not is_total(name)])
    return [name for name in names if places.block(name) == places.JAPAN or (is_national and is_total(name))]


def without_padding(fields: Fields, calendar: Calendar, is_tidy: bool) -> Fields:
    """Drop the week 53 that a grid has for every year, and the national row above prefectures."""
    drop = np.zeros(len(fields["count"]), bool)
    if np.any(fields.get("week", 0) == 53):
        drop |= _is_padded_week(fields, calendar, is_tidy)
    if isinstance(fields["region"], np.ndarray):
        for name in _national_names(set(fields["region"])):
            drop |= fields["region"] == name
    if not drop.any():
        return fields
    return {
        name: values[~drop] if isinstance(values, np.ndarray) else values for name, values in fields.items()
    }


def _add_stated(plan: TablePlan, fields: Fields, is_tidy: bool) -> None:
    """What the title, the file's name and the settings say."""
    title = plan.title
    reading = plan.reading
    fields["cumulative"] = bool(plan.having(Role.CUMULATIVE))
    is_running = fields["cumulative"] if reading.cumulative is None else reading.cumulative
    if is_running and ("season" in fields or title.season) and not is_tidy:
        raise plan.error("running totals by season are not read. Give weekly or year-to-date counts.")
    try:
        complete_times(fields, title, plan.sheet.file, reading.year, tidy=is_tidy)
    except Doubt as doubt:
        placed = plan.doubt(doubt.problem, *doubt.options, otherwise=doubt.otherwise)
        raise with_long_readings(placed, plan) from None
    except ValueError as error:
        raise plan.error(str(error)) from None
    for name in ("region", "disease", "stratum", "issued"):
        fields.setdefault(name, getattr(title, name))
    for name in ("region", "disease"):  # the block's own name fills the first that is missing
        if isinstance(fields[name], str) and not fields[name]:
            fields[name] = getattr(reading, name) or title.name
            break


def _options_for_repeats(plan: TablePlan) -> list[Option]:
    """If rows share their region, disease and time. A guessed count may then be the ages of a line list."""
    if plan.adds_rows or combinations_of(plan.having(*KEY_ROLES), len(plan.rows)) == len(plan.rows):
        return []
    guessed = sum(one.grounds == Grounds.GUESS for one in plan.values)
    if has_named_counts(plan) and guessed < 2:
        return options_for_repeats(plan)
    return [*long_readings(plan), *options_for_repeats(plan)]


def _total_rows(plan: TablePlan) -> Bools:
    is_total_row = np.zeros(len(plan.rows), bool)
    for column in filter(words_of, plan.having(Role.REGION, Role.DISEASE)):
        is_total_row |= column.rows_where(is_total)
    return is_total_row


def _add_days_covered(plan: TablePlan, fields: Fields) -> None:
    """How a date lies in the period that it stands for."""
    for column in plan.having(*TIME_ROLES, Role.TIME):
        if "day" in column.times:
            fields["to_midweek"] = days_to_midweek(column, has_end="span" in fields)
    if any("day" in column.period and is_date_range(column.heading) for column in plan.values[:3]):
        fields["to_midweek"] = 3
    if plan.is_line_list:
        fields["span"] = 1


def apply_plan(plan: TablePlan) -> Records:
    down = _row_fields(plan)
    total_rows = _total_rows(plan)
    are_seasons = "season" in down and not {"week", "month", "day"} & down.keys()
    reader = ValueReader(plan, total_rows, are_seasons)
    series = reader.series()
    down |= {"row": plan.rows + 1, "is_total": total_rows, "is_idle": reader.apply_effort(series)}
    if plan.is_line_list:
        down |= case_fields(plan)
    fields = _cross(down, series, len(plan.rows))
    totals = [any(is_total(one.labels.get(name, "")) for name in ("region", "disease")) for one in series]
    fields["is_total"] = fields["is_total"] | np.tile(totals, len(plan.rows))
    is_tidy = "year" in down and bool({"week", "month"} & down.keys())
    _add_stated(plan, fields, is_tidy)
    fields |= {"file": plan.sheet.name, "unchecked": not (plan.reading.per or plan.is_line_list)}
    _add_days_covered(plan, fields)
    fields = without_padding(fields, plan.calendar or "iso", is_tidy)
    groups = [column.heading for column in plan.having(Role.STRATUM) if column.filled and column.heading]
    return Records(
        fields,
        plan.remarks,
        calendar=plan.calendar,
        repeat_options=_options_for_repeats(plan),
        is_line_list=plan.is_line_list,
        grouping=Grouping(groups, plan.reading),
        headings=frozenset(name for column in plan.columns for name in column.known_as),
    )
