"""What the names across a table's columns are."""

from seasonmemory.core.diseases import sounds_like_disease
from seasonmemory.core.errors import Option, listing
from seasonmemory.readers.grid.ages import is_whole_group
from seasonmemory.readers.grid.headings import counts_no_cases, is_total, names_a_quantity
from seasonmemory.readers.grid.labels import MEANINGS, kind_by_content, kind_of, taken_roles
from seasonmemory.readers.grid.numbers import is_number
from seasonmemory.readers.grid.offers import count_options, has_fractions, speaks_of_cases
from seasonmemory.readers.grid.table import TablePlan, words_of
from seasonmemory.readers.plan import NAME_ROLES, Column, Grounds, Role


def _outlying_columns(plan: TablePlan, named: list[Column]) -> list[Column]:
    """Columns that look like another quantity than the rest."""
    odd = [one for one in named if names_a_quantity(one.names[-1]) and not sounds_like_disease(one.names[-1])]
    beside = [one for one in named if counts_no_cases(one.names[-1])]  # flu_tested beside flu_positive
    if len(beside) < len(named):
        odd += [one for one in beside if one not in odd]
    if odd or plan.reading.values or plan.reading.per:
        return odd
    counts = [column for column in named if column.role == Role.COUNT]
    fractional = list(filter(has_fractions, counts))
    return fractional if len(fractional) < len(counts) else []


def _may_be_quantities(plan: TablePlan, columns: list[Column]) -> bool:
    """Numbers under unfamiliar headings may be many regions, or one count among other quantities."""
    if len(plan.block.header) != 1:
        return False
    if _dropped_names(plan, columns):
        return True
    named = [column for column in columns if not column.is_total]
    return len(named) > 1 and bool(_outlying_columns(plan, named))


def _is_flag(column: Column) -> bool:
    """One name beside "Total" or a blank. As the region, it would lose the cases of the other rows."""
    return len(words_of(column)) == 1 and len(column.texts) > 1


def _options_without(strays: list[Column], named: list[Column], role: Role | None) -> list[Option]:
    """The readings that leave out a few columns which look like another quantity."""
    options = []
    if role:
        ignored = [column.heading for column in strays]
        options.append(Option(f"the others are {MEANINGS[role]}", {"ignore": ignored}))
    others = [column.heading for column in named if column not in strays]
    if sum(map(is_whole_group, others)) == 1:  # a total would be added to its parts
        return options
    summed = Option("the others are groups to sum", {"columns": {"count": others}})
    if all(map(str.islower, others)):  # headings written like the names of variables are seldom places
        return [summed, *options]
    return [*options, summed]


def _doubt_about_columns(plan: TablePlan, columns: list[Column], role: Role | None) -> Exception:
    named = [column for column in columns if not column.is_total]
    dropped = [one for one in _dropped_names(plan, columns) if not _is_flag(one)]
    region = {"region": dropped[-1].heading} if dropped and not plan.reading.region else {}
    # `labels` would apply to groups down the rows first, unless they are named.
    groups = plan.having(Role.STRATUM)
    is_unnamed = any(one.grounds == Grounds.CONTENT for one in groups) and all(one.heading for one in groups)
    kept = {"columns": {"stratum": [one.heading for one in groups]}} if is_unnamed else {}
    kinds = [role] if role else list(reversed(NAME_ROLES))
    wide = [
        Option(f"the columns are {MEANINGS[kind]}", {"labels": str(kind), **kept})
        for kind in kinds
        if kind not in taken_roles(plan)
    ]
    strays = _outlying_columns(plan, named)
    if strays and len(strays) < len(named) / 2 and not dropped:
        wide = [*_options_without(strays, named, role), *wide]
    tidy = count_options(named, **region)
    filled = [column for column in named if any(map(is_number, column.texts))]
    has_count = 0 < sum(speaks_of_cases(one.heading) for one in named) < len(named) / 2
    is_tidy_likelier = (
        has_count or len(strays) >= len(filled) / 2 or (dropped and (strays or len(named) == 1))
    )
    problem = f"the columns {listing((repr(one.heading) for one in named), 4)} may be regions, diseases or groups, or one may be the count"
    beside = f", with the names in '{dropped[-1].heading}'" if dropped else ""
    options = [*tidy, *wide] if is_tidy_likelier else [*wide, *tidy]
    return plan.doubt(f"{problem}{beside}.", *options)


def _dropped_names(plan: TablePlan, columns: list[Column]) -> list[Column]:
    if plan.has(Role.REGION) or any(kind_by_content(column.names) for column in columns):
        return []
    full = [column for column in plan.having(Role.LABEL) if column.heading and "" not in column.texts]
    return sorted(full, key=lambda column: sum(map(len, column.texts)) / len(column.texts))


def _drop_grouping_levels(plan: TablePlan, columns: list[Column]) -> None:
    """A header row that only groups the names below it, as a city does its wards."""
    while max(len(column.names) for column in columns) > 1:
        full = [column.names for column in columns if len(column.names) > 1 and not column.is_total]
        upper = [names[0] for names in full]
        lower = [names[1] for names in full]
        pairs = set(zip(upper, lower, strict=True))
        is_nested = len(set(lower)) == len(pairs) and len(pairs) > len(set(upper))
        upper_kind = kind_by_content(upper)
        lower_kind = kind_by_content(lower)
        are_of_one_kind = upper_kind == lower_kind or (upper_kind == Role.REGION and lower_kind is None)
        if not (is_nested and are_of_one_kind):
            return
        for column in columns:
            column.names = column.names[1:] or column.names


def plan_column_labels(plan: TablePlan) -> None:
    columns = [column for column in plan.values if column.names]
    if not columns:
        return
    _drop_grouping_levels(plan, columns)
    for level in range(max(len(column.names) for column in columns)):
        here = [column for column in columns if len(column.names) > level]
        names = list(dict.fromkeys(column.names[level] for column in here))
        words = [name for name in names if not is_total(name)]
        if not words:
            continue
        if len(names) == 1 and (len(taken_roles(plan)) == 2 or names_a_quantity(names[0])):
            continue  # it only says "count" in other words
        kind = kind_of(plan, words)
        if kind is None:
            raise _doubt_about_columns(plan, here, None)
        role, grounds = kind
        if grounds != Grounds.SETTING and role != Role.STRATUM and _may_be_quantities(plan, here):
            raise _doubt_about_columns(plan, here, role)
        for column in here:
            name = column.names[level]
            column.labels[role] = f"{column.labels[role]}\t{name}" if role in column.labels else name
            if column.grounds == Grounds.GUESS:
                column.grounds = grounds
