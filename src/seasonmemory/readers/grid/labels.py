"""What the names in a table are: regions, diseases, or groups to be summed."""

import re
from collections.abc import Sequence

from seasonmemory.core import places
from seasonmemory.core.diseases import sounds_like_disease
from seasonmemory.readers.grid.ages import age_range, is_band, is_life_stage, is_sex
from seasonmemory.readers.grid.headings import is_total, names_a_quantity
from seasonmemory.readers.grid.table import TablePlan
from seasonmemory.readers.plan import Grounds, Role

_QUARTER = re.compile(r"Q[1-4]|[1-4]Q|第[1-4]四半期")
MEANINGS = {Role.REGION: "regions", Role.DISEASE: "diseases", Role.STRATUM: "groups to sum"}


def kind_by_content(names: Sequence[str]) -> Role | None:
    names = [name for name in names if not is_total(name)]
    if not names:
        return None
    if 2 * sum(bool(age_range(name)) or is_sex(name) for name in names) >= len(names):
        return Role.STRATUM
    if len(names) > 1 and all(map(is_band, names)):
        return Role.STRATUM
    if any(map(sounds_like_disease, names)):
        return Role.DISEASE
    return Role.REGION if any(map(places.prefecture, names)) else None


def are_quantities(names: Sequence[str]) -> bool:
    """Such as tests and cases, which are no regions and must not be added up."""
    return len(names) > 1 and 2 * sum(map(names_a_quantity, names)) >= len(names)


def taken_roles(plan: TablePlan) -> set[Role]:
    in_columns = {role for role in (Role.REGION, Role.DISEASE) if plan.has(role)}
    return in_columns | {role for column in plan.values for role in column.labels if role != Role.STRATUM}


def kind_of(plan: TablePlan, names: Sequence[str]) -> tuple[Role, Grounds] | None:
    """None where the names may as well be one thing as another."""
    reading = plan.reading
    taken = taken_roles(plan)
    if reading.labels and Role(reading.labels) not in taken:
        return Role(reading.labels), Grounds.SETTING
    found = kind_by_content(names)
    if found and found not in taken:
        return found, Grounds.CONTENT
    has_disease = Role.DISEASE in taken or reading.disease or plan.title.disease
    if Role.REGION in taken or (reading.region and not has_disease):
        if len(names) == 1 and Role.DISEASE not in taken:
            return Role.DISEASE, Grounds.GUESS
        return None
    if len(names) > 1 and all(name.isdecimal() and len(name) < 3 for name in names):
        return None  # ages, or the numbers of districts
    if all(map(_QUARTER.fullmatch, names)):
        return None
    if 2 * sum(map(is_life_stage, names)) > len(names):
        return None
    return Role.REGION, Grounds.GUESS
