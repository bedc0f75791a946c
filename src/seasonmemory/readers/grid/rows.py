"""Which rows hold counts, and the labels that are written once for several rows."""

import re

import numpy as np

from seasonmemory.core.arrays import Bools
from seasonmemory.core.places import UNKNOWN_REGION
from seasonmemory.readers.grid.dates import YEAR
from seasonmemory.readers.grid.headings import heading_role, is_subtotal, is_total
from seasonmemory.readers.grid.numbers import DASHES, UNREPORTED
from seasonmemory.readers.grid.table import TablePlan, words_of
from seasonmemory.readers.plan import MEASURES, TIME_ROLES, Column, Role, Skip

_NO_PLACE = re.compile(
    r"unknown|unspecified|missing|not (?:known|stated|reported)|不明|不詳|調査中|非公表", re.IGNORECASE
)
_YEAR_WITH_WORD = re.compile(rf"(?P<before>[^\W\d]*) ?(?P<year>{YEAR}) ?(?P<after>[^\W\d]*)")
_AS_ABOVE = ("", "〃", "同上", "同", '"', "ditto")


def skip_other_measures(plan: TablePlan) -> None:
    """Where rows are labelled as counts or rates, counts go first."""
    for column in plan.having(Role.MEASURE):
        measure = next(role for role in MEASURES if role in map(heading_role, column.texts))
        plan.skip(
            column.rows_where(lambda text, measure=measure: heading_role(text) != measure), Skip.OTHER_MEASURE
        )
        plan.title.measure = measure
    for column in plan.having(Role.LABEL, Role.REGION, Role.DISEASE, Role.STRATUM):
        plan.skip(column.rows_where(lambda text: heading_role(text) == Role.SENTINELS), Skip.OTHER_MEASURE)


def _whole_years(column: Column) -> set[str]:
    """Labels such as Year 2015 or 2015 total, where the column also has the parts of that year."""
    years = {}
    for text in column.texts:
        if found := _YEAR_WITH_WORD.fullmatch(text):
            word = found["before"] or found["after"]
            if is_total(word) or heading_role(word) == Role.YEAR:
                years[text] = found["year"]
    parts = [text for text in column.texts if text not in years] if years else []
    return {text for text, year in years.items() if any(year in part and part != year for part in parts)}


def skip_totals_over_time(plan: TablePlan) -> None:
    times = plan.having(*TIME_ROLES, Role.TIME)
    for column in times:
        if words_of(column):
            plan.skip(column.rows_where(is_total), Skip.TOTAL)
        if not plan.adds_rows:  # there, such a row holds cases whose month is unknown
            plan.skip(column.rows_where(_whole_years(column).__contains__), Skip.TOTAL)
    # "Total" may also stand in the first cell of a row that has no time.
    if times:
        is_timeless = np.logical_and.reduce([column.rows_where(lambda text: not text) for column in times])
        if is_timeless.any() and not is_timeless.all():
            says_total = np.logical_or.reduce([column.rows_where(is_total) for column in plan.columns])
            plan.skip(is_timeless & says_total, Skip.TOTAL)


def skip_spreadsheet_sum(plan: TablePlan) -> None:
    """A last row that sums every column, the weeks and perhaps the years too."""
    for column in plan.having(Role.YEAR):
        has_no_year = ~column.rows_where(lambda text: len(text) == 4)
        if len(has_no_year) > 1 and has_no_year.sum() == 1 and has_no_year[-1]:
            plan.skip(has_no_year & plan.columns[0].rows_where(is_total), Skip.TOTAL)


def skip_subtotals(plan: TablePlan) -> None:
    """A full total is kept, to be asked for by name. Subtotals often share a name, so they are not."""
    for column in plan.having(Role.REGION, Role.DISEASE):
        if words_of(column):
            plan.skip(column.rows_where(is_subtotal), Skip.TOTAL)


def _call_unknown(column: Column, is_unknown: Bools) -> None:
    cells = np.where(is_unknown, UNKNOWN_REGION, column.cells()).tolist()
    named = Column.of(column.place, column.headings, cells)
    column.codes = named.codes
    column.texts = named.texts


def fill_down(plan: TablePlan, column: Column) -> None:
    """Repeat a label written once for a group of rows. Any other gap is an unknown region, or else an error."""
    if plan.adds_rows and column.role == Role.REGION:
        marks = {"", *DASHES, *map(str.casefold, plan.reading.missing)}
        are_codes = all(len(text) <= 2 for text in column.texts)
        if not are_codes:  # among codes, NA is Namibia
            marks |= UNREPORTED
        _call_unknown(
            column,
            column.rows_where(lambda text: text.casefold() in marks or bool(_NO_PLACE.fullmatch(text))),
        )
    is_time = column.role in TIME_ROLES
    if not set(column.texts) & set(_AS_ABOVE) or not words_of(column) or (plan.is_line_list and is_time):
        return
    is_blank = column.rows_where(lambda text: not text)
    is_repeat = column.rows_where(_AS_ABOVE.__contains__)
    written = int((~is_blank).sum())
    # Where most rows have a label, and labels repeat, a blank is no way to say "as above".
    has_stray_blanks = is_blank.any() and written > len(column.filled) and written > len(is_blank) / 2
    if is_repeat[0] or plan.is_line_list or has_stray_blanks:
        if column.role == Role.REGION or (plan.is_line_list and not is_time):
            _call_unknown(column, is_blank)
        elif not (plan.adds_rows and is_time):
            raise plan.sheet.error(plan.rows[is_blank.argmax()], f"the {column.role} is empty. Fill it in.")
        return
    column.filled_down = is_blank
    source_rows = np.maximum.accumulate(np.where(is_repeat, 0, np.arange(len(is_repeat))))
    column.codes = column.codes[source_rows]
    column.keep(np.ones(len(is_repeat), bool))
