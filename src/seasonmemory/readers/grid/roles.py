"""A first role for each column: from the settings, else its heading, else its content."""

import re
from itertools import pairwise

import numpy as np

from seasonmemory.core.arrays import Bools
from seasonmemory.core.errors import Option
from seasonmemory.core.text import fold
from seasonmemory.readers.grid.ages import age_range
from seasonmemory.readers.grid.dates import YEAR, month_number
from seasonmemory.readers.grid.headings import Headings, heading_role
from seasonmemory.readers.grid.numbers import is_number
from seasonmemory.readers.grid.periods import is_period
from seasonmemory.readers.grid.table import TablePlan, combined_codes, words_of
from seasonmemory.readers.grid.unnamed_times import assign_mentioned_times
from seasonmemory.readers.plan import MEASURES, TIME_ROLES, Column, Grounds, Role, Skip
from seasonmemory.readers.wanted_values import as_written, under_any_name

_SAMPLE = 400  # distinct cells that show what a column holds
_YEAR_AND_WEEK = re.compile(r"(19|20)\d\d(0[1-9]|[1-4]\d|5[0-3])")


def _wanted_cells(plan: TablePlan, column: Column, values: list[str]) -> set[str]:
    """Another name of a disease is wanted too, unless the table lists both side by side, and so tells them apart."""
    written = as_written(column.texts, values)
    other_names = under_any_name(column.texts, values) - written
    times = [one for one in plan.columns if heading_role(one.heading) in TIME_ROLES]
    if not (written and other_names and times):
        return written | other_names
    periods = combined_codes(times, len(plan.rows))
    wanted = set(written)
    for name in other_names:
        namesakes = under_any_name(written, [name])
        is_taken = np.isin(periods, periods[column.rows_where(namesakes.__contains__)])
        if not is_taken[column.cells() == name].all():
            wanted.add(name)
    return wanted


def filter_rows(plan: TablePlan) -> list[Column]:
    """Apply `where`, and return the columns that it names."""
    named = []
    if plan.reading.where:
        for column in plan.columns:
            column.unfiltered_texts = column.texts
    for heading, wanted in plan.reading.where.items():
        for column in (one for one in plan.columns if fold(heading) in one.known_as):
            plan.skip(~column.rows_where(_wanted_cells(plan, column, wanted).__contains__), Skip.FILTERED)
            named.append(column)
    return named


def _by_setting(column: Column, headings: Headings) -> None:
    for name in column.known_as & headings.named.keys():
        column.assign(headings.named[name], Grounds.SETTING)


def _by_heading(column: Column, headings: Headings) -> None:
    """A heading of values is left for `values.py`, as other header rows may say more of it."""
    roles = [heading_role(cell) for cell in column.headings]
    role = next((one for one in reversed(roles) if one and one not in MEASURES), None)
    if role is None or (role == Role.IGNORED and any(one in MEASURES for one in roles)):
        return
    if role not in headings.named.values() or role in (Role.STRATUM, Role.IGNORED):
        column.assign(role, Grounds.HEADING)
    elif role != Role.DATE:  # another date may still be the end of the period
        column.assign(Role.IGNORED, Grounds.SETTING)


def _by_content(plan: TablePlan, column: Column, is_first: bool, headings: Headings) -> None:
    words = words_of(column)[:_SAMPLE]
    if plan.adds_rows and any(map(is_period, words)):  # some rows may say in words that they have no date
        words = [word for word in words if any(map(str.isdecimal, word)) or is_period(word)]
    values = sum(map(plan.is_value, words))
    is_known = any(map(headings.recognises, filter(None, column.headings)))
    are_ages = values < len(words) and all(word.isdecimal() or age_range(word) for word in words)
    are_ages = are_ages and 4 * values <= 3 * len(words)
    if not words:
        role = None if column.heading and not column.filled else Role.IGNORED
    elif is_known and not is_first and heading_role(column.heading) != Role.DATE:
        role = None
    elif values < len(words) and 2 * sum(map(is_period, words)) > len(words):
        role = Role.TIME
    elif 2 * values < len(words) or are_ages or (not any(map(is_number, words)) and values < len(words)):
        role = Role.LABEL
    elif len(words) > 1 and not is_known and all(map(_YEAR_AND_WEEK.fullmatch, words)) and _are_near(words):
        role = Role.TIME
    else:
        role = Role.TIME if is_first and not column.heading else None
    if role:
        column.assign(role, Grounds.CONTENT)


def _are_near(words: list[str]) -> bool:
    return sum(later - earlier == 1 for earlier, later in pairwise(sorted(map(int, words)))) >= len(words) / 2


def _axis_across(plan: TablePlan, corner: Column) -> dict[int, Role]:
    """The first column's heading may name the header row instead of the column. Returns such rows' roles."""
    words = words_of(corner)
    roles = [heading_role(cell) for cell in corner.headings]
    if corner.role not in TIME_ROLES or not words:
        return {}
    if not any(is_number(word) or is_period(word) for word in words):
        across = {level: role for level, role in enumerate(roles) if role and role in TIME_ROLES}
        cells = [column.headings[level] for column in plan.columns[corner.place + 1 :] for level in across]
        if any(is_number(cell) or is_period(cell) for cell in cells):
            corner.assign(Role.LABEL, Grounds.CONTENT)
        return across
    if corner.role in (Role.WEEK, Role.MONTH) and all(re.fullmatch(YEAR, word) for word in words):
        across = {len(roles) - 1: corner.role}
        corner.assign(Role.YEAR, Grounds.CONTENT)
        return across
    return {}


def _is_row_number(column: Column) -> bool:
    if not all(text.isdecimal() for text in column.texts) or len(column.texts) < len(column.codes):
        return False
    return bool((np.diff([int(text) for text in column.texts]) == 1).all())


def _free_places_with_other_meanings(plan: TablePlan) -> None:
    """In a wide table, the numbers under City, ID or NO are counts."""
    cells = [cell for column in plan.columns for cell in column.headings]
    is_dated = bool(plan.having(Role.WEEK, Role.DATE))
    is_wide = not plan.having(*MEASURES) and not any(
        heading_role(cell) in MEASURES
        or (is_period(cell) and not (is_dated and month_number(cell.casefold())))
        for cell in cells
    )
    first_time = min((column.place for column in plan.having(*TIME_ROLES, Role.TIME)), default=0)
    has_codes = any(re.fullmatch("[A-Z]{2}", column.heading) for column in plan.having(None))
    if not is_wide:
        return
    for column in plan.columns[1:]:
        if column.grounds != Grounds.HEADING or not all(map(plan.is_value, words_of(column))):
            continue
        is_code = fold(column.heading) in ("id", "no") and column.place > first_time
        is_place = (has_codes and column.heading.isupper()) or not _is_row_number(column)
        if column.role == Role.REGION or (is_code and is_place):
            column.role = None


def _may_be_spilled(plan: TablePlan, column: Column, has_number: Bools) -> bool:
    """Whether its numbers may be there because an unquoted 1,234 has pushed the rest of their row to the right."""
    if column.place >= max(len(plan.sheet.rows[index]) for index in plan.block.header):
        return True
    return any(
        all(re.fullmatch(r"\d{3}", cell) for cell in other.cells()[has_number])
        for other in plan.columns[1 : column.place + 1]
        if other.role not in TIME_ROLES and other.grounds != Grounds.SETTING
    )


def _refuse_unheaded_numbers(plan: TablePlan) -> None:
    last_named = max(column.place for column in plan.columns if column.heading)
    for column in plan.columns:
        is_unplaced = column.role is None or (column.place > last_named and column.role != Role.LABEL)
        if column.heading or column.grounds == Grounds.SETTING or not is_unplaced:
            continue
        has_number = column.rows_where(is_number)
        if has_number.any():
            row = plan.rows[has_number.argmax()]
            problem = f"'{column.cells()[has_number.argmax()]}' stands in a column without a heading."
            advice = "Add the heading, or put quotes around a number that holds a comma."
            if _may_be_spilled(plan, column, has_number):
                raise plan.sheet.error(row, f"{problem} {advice}")
            if not plan.reading.named("count"):
                left_out = Option("that column is not wanted", {"ignore": [column.name]})
                raise plan.sheet.doubt(row, problem, left_out, otherwise=advice)
        column.assign(Role.IGNORED, Grounds.CONTENT)


def _drop_row_numbers(plan: TablePlan) -> None:
    """Rows counted off in front of the time, under whatever heading."""
    first_time = min((column.place for column in plan.having(*TIME_ROLES, Role.TIME)), default=0)
    for column in plan.having(None):
        if (
            column.place < first_time
            and len(plan.rows) > 2
            and _is_row_number(column)
            and int(column.texts[0]) <= 1
        ):
            column.assign(Role.IGNORED, Grounds.CONTENT)


def assign_roles(plan: TablePlan, filters: list[Column]) -> dict[int, Role]:
    """Columns of numbers keep the role None. Returns the roles that a corner cell gives to header rows."""
    headings = Headings(plan.reading)
    across: dict[int, Role] = {}
    is_first = True
    for column in plan.columns:
        _by_setting(column, headings)
        if column.role is None:
            _by_heading(column, headings)
        if is_first:
            across = _axis_across(plan, column)
        is_measure = any(heading_role(cell) in MEASURES for cell in column.headings)
        if column.role is None and not is_measure:
            _by_content(plan, column, is_first, headings)
        if column in filters and column.role in (None, Role.LABEL, Role.TIME) and not is_measure:
            column.assign(Role.FILTER if len(column.texts) < 2 else Role.LABEL, Grounds.SETTING)
        is_first = is_first and column.role in (Role.IGNORED, Role.FILTER)
    for column in plan.having(Role.LABEL):
        roles = set(map(heading_role, words_of(column)[:9]))
        if roles & set(MEASURES) and None not in roles:
            column.assign(Role.MEASURE, Grounds.CONTENT)
    assign_mentioned_times(plan)
    if not plan.is_line_list:
        _free_places_with_other_meanings(plan)
        _refuse_unheaded_numbers(plan)
    _drop_row_numbers(plan)
    return across
