"""Making the plan of each table in a sheet."""

from collections import Counter
from dataclasses import replace
from itertools import groupby

from seasonmemory.config.source import Reading
from seasonmemory.core.errors import Doubt
from seasonmemory.core.wording import Phrase
from seasonmemory.readers.account import Account, Use
from seasonmemory.readers.formats.limits import MAX_REGIONS, check_limit
from seasonmemory.readers.formats.sheet import Row, Sheet
from seasonmemory.readers.grid.blocks import Block, filled, find_blocks
from seasonmemory.readers.grid.checks import check_plan
from seasonmemory.readers.grid.column_labels import plan_column_labels
from seasonmemory.readers.grid.headings import Headings, heading_role, is_note, is_total
from seasonmemory.readers.grid.labels import kind_by_content
from seasonmemory.readers.grid.line_lists import count_rows, find_line_list, is_line_list, note_unused_places
from seasonmemory.readers.grid.long_readings import with_long_readings
from seasonmemory.readers.grid.numbers import is_number
from seasonmemory.readers.grid.periods import is_period
from seasonmemory.readers.grid.roles import assign_roles, filter_rows
from seasonmemory.readers.grid.row_labels import find_codes, plan_row_labels
from seasonmemory.readers.grid.rows import (
    skip_other_measures,
    skip_spreadsheet_sum,
    skip_subtotals,
    skip_totals_over_time,
)
from seasonmemory.readers.grid.table import TablePlan
from seasonmemory.readers.grid.times import plan_times
from seasonmemory.readers.grid.titles import block_titles, read_title
from seasonmemory.readers.grid.turn_of_year import check_turn_of_year
from seasonmemory.readers.grid.unnamed_times import refuse_unnamed_years
from seasonmemory.readers.grid.values import plan_values
from seasonmemory.readers.plan import COUNT_ROLES, TIME_ROLES, Column, Grounds, Role, Skip


def _plan_labels(plan: TablePlan) -> None:
    across = kind_by_content([name for column in plan.values for name in column.names])
    steps = [plan_row_labels, plan_column_labels]
    if across == Role.DISEASE and not (plan.has(Role.DISEASE) or plan.reading.labels):
        steps.reverse()  # so that the rows are known not to be diseases
    for step in steps:
        step(plan)
    for column in plan.having(Role.LABEL):
        column.assign(Role.IGNORED, Grounds.CONTENT)


def _take_time_from_corner(plan: TablePlan) -> None:
    """The title may stand in the corner of a header of several rows."""
    corner = read_title([cell] for cell in plan.columns[0].headings[:-1] if not heading_role(cell))
    if not plan.title.years:
        plan.title = replace(plan.title, years=corner.years, weeks=corner.weeks, months=corner.months)


def _complete(plan: TablePlan) -> None:
    filters = filter_rows(plan)
    if not len(plan.rows):
        return
    _take_time_from_corner(plan)
    across = assign_roles(plan, filters)
    for column in plan.having(Role.REGION):
        check_limit(plan.sheet.name, len(column.texts), MAX_REGIONS, "regions")
    skip_totals_over_time(plan)
    if plan.is_line_list:
        count_rows(plan)
    else:
        skip_other_measures(plan)
        skip_spreadsheet_sum(plan)
        find_codes(plan)
        plan_values(plan, across)
    refuse_unnamed_years(plan)
    plan_times(plan)
    _plan_labels(plan)
    skip_subtotals(plan)
    check_turn_of_year(plan)
    check_plan(plan)
    if plan.is_line_list:
        note_unused_places(plan)


def _looks_like_data(row: Row, least_numbers: int) -> bool:
    """A row whose ID starts with # or * has been taken for a note."""
    is_marked = is_note(row[0]) and any(map(is_number, row[1:])) and any(map(is_period, row[1:]))
    return is_marked or sum(map(is_number, row)) >= least_numbers


def _account_for_other_rows(sheet: Sheet, blocks: list[Block], plan: TablePlan) -> None:
    """Titles and notes. One that looks like a row of the table is worth a remark."""
    inside = {index for block in blocks for index in (*block.header, *block.body)}
    outside = [index for index in range(len(sheet.rows)) if index not in inside and filled(sheet.rows[index])]
    plan.skipped += Counter({Skip.TEXT: len(outside)})
    least = max(2, sum(map(is_number, sheet.rows[blocks[0].body[0]])))
    if lost := [index + 1 for index in outside if _looks_like_data(sheet.rows[index], least)]:
        plan.remarks.append(
            Phrase(
                "{file}: row {rows:4} holds numbers, but lies outside the table and was skipped.",
                file=sheet.name,
                rows=lost,
            )
        )


def _blocks(sheet: Sheet, reading: Reading, lists_cases: bool) -> list[Block]:
    if lists_cases:
        return find_line_list(sheet, reading.header_row)
    return find_blocks(sheet, Headings(reading), reading.header_row)


def plan_tables(sheet: Sheet, reading: Reading) -> list[TablePlan]:
    """Empty if the sheet holds no table."""
    lists_cases = is_line_list(sheet, reading)
    blocks = _blocks(sheet, reading, lists_cases)
    titles = block_titles(sheet, blocks)
    if reading.region and len({title.region for title in titles}) == 1:
        titles = [replace(title, region=reading.region) for title in titles]
    pairs = list(zip(blocks, titles, strict=True))
    if both_sexes := [(block, title) for block, title in pairs if is_total(title.stratum)]:
        pairs = both_sexes
    plans = [TablePlan(sheet, block, title, reading, lists_cases) for block, title in pairs]
    for plan in plans:
        try:
            _complete(plan)
        except Doubt as doubt:
            raise with_long_readings(doubt, plan) from None
    if plans:
        _account_for_other_rows(sheet, blocks, plans[0])
        all_rows = sum(len(block.body) for block in blocks)
        planned_rows = sum(len(block.body) for block, _ in pairs)
        plans[0].skipped += Counter({Skip.PART: all_rows - planned_rows})
    return plans


def _grounds_of_stated(plan: TablePlan, own: Reading, name: str) -> Grounds:
    """Of a region or disease that no column gives."""
    if getattr(own, name):
        return Grounds.SETTING
    if getattr(plan.title, name):
        return Grounds.HEADING
    return Grounds.LAYOUT


def account_of(plan: TablePlan, layout: str, own: Reading) -> Account:
    """`own` is what the user set: any other setting is the layout's."""
    named = [name for role in own.columns for name in own.named(role)]
    by_user = {name.casefold() for name in (*named, *own.ignore, *own.where)}

    def use(column: Column) -> tuple[Role, Grounds, tuple[str, ...]]:
        is_layouts = (
            column.grounds == Grounds.SETTING
            and layout != "table"
            and column.heading.casefold() not in by_user
        )
        across = (*map(str, column.labels), *column.period) if column.role in COUNT_ROLES else ()
        return column.role or Role.IGNORED, Grounds.LAYOUT if is_layouts else column.grounds, across

    shown = [column for column in plan.columns if column.heading or column.filled]
    first_place = {use(column): column.place for column in reversed(shown)}
    uses = [
        Use(tuple(column.name for column in columns), *key)
        for key, columns in groupby(sorted(shown, key=lambda column: first_place[use(column)]), use)
    ]
    in_columns = {str(one.role) for one in uses} | {name for one in uses for name in one.across}
    stated = {
        name: _grounds_of_stated(plan, own, name)
        for name in ("region", "disease")
        if name not in in_columns and (getattr(plan.reading, name) or getattr(plan.title, name))
    }
    if not in_columns & {*TIME_ROLES, Role.TIME, "day"}:
        stated["time"] = Grounds.HEADING
    return Account(
        layout, plan.sheet.name, plan.block.header[-1] + 1, tuple(uses), len(plan.rows), plan.skipped, stated
    )
