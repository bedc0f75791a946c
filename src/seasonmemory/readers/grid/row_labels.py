"""What the names down a table's rows are."""

from seasonmemory.core import places
from seasonmemory.core.diseases import known_disease
from seasonmemory.core.errors import Option, listing
from seasonmemory.readers.grid import vocabulary
from seasonmemory.readers.grid.ages import is_life_stage
from seasonmemory.readers.grid.headings import (
    counts_no_cases,
    heading_role,
    is_code_heading,
    is_total,
    names_a_quantity,
)
from seasonmemory.readers.grid.labels import MEANINGS, are_quantities, kind_by_content, kind_of, taken_roles
from seasonmemory.readers.grid.numbers import is_number, is_value
from seasonmemory.readers.grid.periods import is_period
from seasonmemory.readers.grid.rows import fill_down
from seasonmemory.readers.grid.table import TablePlan, combinations_of, determines, words_of
from seasonmemory.readers.grid.unnamed_times import may_divide_a_year, period_options
from seasonmemory.readers.plan import KEY_ROLES, MEASURES, NAME_ROLES, TIME_ROLES, Column, Grounds, Role, Skip

_MOST_GROUPS = 12
_FEWEST_FOR_CODES = 6  # rows


def _names_places(plan: TablePlan, numbers: Column) -> bool:
    """Content cannot tell the numbers of districts from ages, so the heading must speak of a place or a code."""
    is_code = is_code_heading(numbers.heading) and not vocabulary.AGE_OR_SEX.occur_in(numbers.heading)
    return not plan.has(Role.REGION) and (is_code or heading_role(numbers.heading) == Role.REGION)


def find_codes(plan: TablePlan) -> None:
    """Numbers that tell the rows of each period apart, and recur in most periods, are labels and no counts."""
    rows = len(plan.rows)
    numeric = [one for one in plan.having(None) if one.heading]
    keys = plan.having(*KEY_ROLES, Role.LABEL)
    if len(plan.values) < 2 or rows < _FEWEST_FOR_CODES or not plan.having(*TIME_ROLES, Role.TIME):
        return
    periods = combinations_of(keys, rows)
    if not 1 < periods < rows:
        return
    for column in numeric[:10]:
        is_grid = rows >= 0.7 * periods * len(column.texts) and combinations_of([*keys, column], rows) == rows
        if is_grid and not (heading_role(column.heading) in MEASURES or is_period(column.heading)):
            if _names_places(plan, column):
                column.assign(Role.REGION, Grounds.GUESS)
            else:
                column.assign(Role.LABEL, Grounds.CONTENT)
            return


def _options_for_names(columns: list[Column], role: Role) -> list[Option]:
    headings = [one.heading for one in columns]
    options = [Option(f"'{one}' alone is the {role}", {"columns": {str(role): one}}) for one in headings]
    if role == Role.REGION:
        options.insert(0, Option("they name a region together", {"columns": {"region": headings}}))
    return options


def _keep_one_name_column(plan: TablePlan, role: Role) -> None:
    """Of two, such as prefecture and health centre, the finer one counts, if it is unique by itself."""
    columns = plan.having(role)
    for column in columns:
        is_unknown = all(is_value(text) and not is_number(text) for text in column.filled)
        if is_unknown and (column.filled != ["NA"] or len(columns) > 1) and column.grounds != Grounds.SETTING:
            column.assign(Role.IGNORED, Grounds.CONTENT)
    columns = plan.having(role)
    for column in columns:
        fill_down(plan, column)
    if len(columns) < 2 or columns[0].grounds == Grounds.SETTING:
        return
    finest = max(reversed(columns), key=lambda one: (len(words_of(one)), not all(map(is_number, one.filled))))
    coarser = [one for one in columns if one is not finest]
    for column in coarser:
        if words_of(column):
            plan.skip(column.rows_where(is_total), Skip.TOTAL)
    is_whole = finest.rows_where(is_total)
    if is_whole.any() and any(len(set(one.codes[is_whole])) > 1 for one in columns):
        plan.skip(is_whole, Skip.TOTAL)  # each is a subtotal
    for column in coarser:
        if not determines(finest, column):
            problem = f"one name in '{finest.heading}' stands beside several in '{column.heading}'."
            raise plan.doubt(problem, *_options_for_names(columns, role))
        column.assign(Role.IGNORED, Grounds.CONTENT)


def _worth_as_names(column: Column) -> tuple[bool, int, int]:
    """A name goes before its code. `where` has no say in this, so that it does not rename the regions."""
    texts = column.unfiltered_texts or column.texts
    return bool(kind_by_content(column.texts)), len(texts), sum(map(len, texts))


def _needed_labels(plan: TablePlan) -> list[Column]:
    """The fewest unfamiliar columns that tell the rows apart, where the others fail to."""
    rows = len(plan.rows)
    keys = plan.having(*KEY_ROLES)
    known = combinations_of(keys, rows)
    texts = [
        one
        for one in plan.having(Role.LABEL)
        if len(one.texts) < rows or known == 1 or kind_by_content(one.texts)
    ]
    most = combinations_of([*keys, *texts], rows)
    for column in sorted(texts, key=_worth_as_names):
        if combinations_of([*keys, *(one for one in texts if one is not column)], rows) == most:
            texts.remove(column)
    if most < rows and not plan.adds_rows:  # a district or an age may be a number
        codes = [
            one
            for one in plan.having(Role.IGNORED)
            if one.heading
            and one.grounds != Grounds.SETTING
            and 1 < len(one.texts) <= rows / 2
            and not one.times
        ]
        texts += [one for one in codes if combinations_of([*keys, *texts, one], rows) == rows][:1]
    return texts


def _doubt_about_rows(plan: TablePlan, columns: list[Column]) -> Exception:
    first = columns[0]
    taken = taken_roles(plan)
    if not first.heading:
        options = [
            Option(MEANINGS[role], {"labels": str(role)})
            for role in reversed(NAME_ROLES)
            if role not in taken
        ]
        return plan.doubt(f"it is not clear what {listing(words_of(first), 3)} are.", *options)
    headings = [column.heading for column in columns]
    strata = [column.heading for column in plan.having(Role.STRATUM) if column.grounds == Grounds.SETTING]
    # One name for the whole table, such as a continent's, yields to a long list of names.
    regions = [
        column.heading
        for column in plan.having(Role.REGION)
        if len(column.texts) > 1 or len(first.texts) <= _MOST_GROUPS
    ]
    summed = Option(
        f"{listing(map(repr, headings))} holds groups to sum", {"columns": {"stratum": [*strata, *headings]}}
    )
    wanted = max(
        first.texts[:20], key=lambda text: vocabulary.COUNT.occur_in(text) and not counts_no_cases(text)
    )
    one_only = Option(f"only {wanted} is wanted", {"where": {first.heading: [wanted]}})
    as_regions = Option(
        f"'{first.heading}' holds regions", {"columns": {"region": [*regions, first.heading]}}
    )
    if any(names_a_quantity(text) for column in columns for text in column.texts[:20]):
        options = [one_only, summed, as_regions]
    elif regions or plan.reading.region or any(map(is_life_stage, first.texts[:20])):
        options = [summed, as_regions]
    else:
        options = [as_regions, summed]
    if Role.DISEASE not in taken:
        options.append(Option(f"'{first.heading}' holds diseases", {"columns": {"disease": first.heading}}))
    problem = (
        f"rows of the same time differ in {listing(map(repr, headings))} ({listing(words_of(first), 3)})."
    )
    return plan.doubt(problem, *period_options(plan, first), *options)


def _refuse_rival_region(plan: TablePlan, guessed: Column, words: list[str]) -> None:
    """Unfamiliar names may be groups within the one place that another column names."""
    rivals = [
        one
        for one in plan.having(Role.LABEL)
        if one.heading and len(one.texts) == 1 and one.texts[0].istitle() and not known_disease(one.texts[0])
    ]
    are_common_nouns = 2 * sum(word.islower() for word in words) > len(words)
    if rivals and are_common_nouns and guessed.heading and not plan.reading.region:
        raise plan.doubt(
            f"'{guessed.heading}' ({listing(words, 3)}) may hold regions, or groups within "
            f"the {rivals[0].texts[0]} of '{rivals[0].heading}'.",
            Option("they are regions", {"columns": {"region": guessed.heading}}),
            Option(
                "they are groups to sum",
                {"columns": {"region": rivals[0].heading, "stratum": guessed.heading}},
            ),
        )


def _refuse_unnamed_periods(plan: TablePlan, labels: list[Column]) -> None:
    rows = len(plan.rows)
    keys = [*plan.having(*KEY_ROLES), *labels]
    if not plan.having(Role.YEAR, Role.SEASON) or combinations_of(keys, rows) == rows:
        return
    unused = [one for one in plan.having(Role.IGNORED) if one.grounds == Grounds.CONTENT]
    guessed = [one for one in plan.values[:-1] if one.grounds == Grounds.GUESS]
    for column in [*unused, *guessed[:3]]:
        if may_divide_a_year(plan, column) and combinations_of([*keys, column], rows) == rows:
            raise _doubt_about_rows(plan, [column])


def _assign_plain_labels(plan: TablePlan) -> None:
    """The columns whose content leaves no doubt: ages and sexes, known diseases, and prefectures."""
    for column in plan.having(Role.LABEL):
        words = words_of(column)
        kind = kind_by_content(words)
        if kind is None or kind in taken_roles(plan):
            continue
        if kind == Role.STRATUM and plan.reading.labels:
            continue
        is_plain_name = all(map(known_disease, words)) or all(map(places.prefecture, words))
        if is_plain_name or (kind == Role.STRATUM and not plan.is_line_list):
            column.assign(kind, Grounds.CONTENT)


def _fill_down_first_label(plan: TablePlan) -> None:
    """In a wide table, the first column may name a group of rows only once."""
    for column in plan.having(Role.LABEL)[:1]:
        if "" in column.texts and column.cells()[0] != "":
            fill_down(plan, column)


def _kind_of_label(plan: TablePlan, column: Column, is_last: bool) -> tuple[Role, Grounds] | None:
    """Of a column that is needed to tell the rows apart. None if that is in doubt."""
    if column.role == Role.IGNORED and _names_places(plan, column):
        return Role.REGION, Grounds.GUESS
    words = words_of(column)
    is_alone = is_last or kind_by_content(words) or plan.reading.labels
    if is_alone and column.role == Role.LABEL and (kind := kind_of(plan, words)):
        _, grounds = kind
        if grounds != Grounds.GUESS or not are_quantities(words):
            return kind
    # Those that `where` lists are wanted together, and so are all where rows are to be added.
    if column.grounds == Grounds.SETTING or plan.adds_rows:
        return Role.STRATUM, Grounds.SETTING
    return None


def plan_row_labels(plan: TablePlan) -> None:
    has_time_across = any(column.period for column in plan.values) or not plan.having(*TIME_ROLES, Role.TIME)
    _assign_plain_labels(plan)
    for role in (Role.REGION, Role.DISEASE):
        _keep_one_name_column(plan, role)
    if plan.is_line_list:
        return
    if has_time_across:
        _fill_down_first_label(plan)
    needed = _needed_labels(plan)
    _refuse_unnamed_periods(plan, needed)
    if has_time_across and not (needed or plan.has(*NAME_ROLES)):
        needed = plan.having(Role.LABEL)[:1]
    needed.sort(key=lambda column: kind_by_content(column.texts) is None)
    for at, column in enumerate(needed):
        words = words_of(column)
        kind = _kind_of_label(plan, column, is_last=at == len(needed) - 1)
        if kind is None:
            raise _doubt_about_rows(plan, needed[at:])
        column.assign(*kind)
        if column.role != Role.STRATUM:
            fill_down(plan, column)
        if column.grounds == Grounds.GUESS and column.role == Role.REGION and len(words) > 1:
            _refuse_rival_region(plan, column, words)
