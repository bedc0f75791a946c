"""`where: {age: …}` for tables whose ages stand across the columns, or under another heading or none."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from seasonmemory.config.source import Reading
from seasonmemory.core.errors import InputError, listing
from seasonmemory.core.text import fold
from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.grid.ages import age_range, is_whole_group
from seasonmemory.readers.records import Records

AGE = "age"


def split_off_ages(reading: Reading, sheet: Sheet) -> tuple[Reading, list[str]]:
    """The other settings, and the ages that are wanted. A column that is headed `age` is left to `where`."""
    ages = [age for key, values in reading.where.items() if fold(key) == AGE for age in values]
    if not ages or any(AGE in map(fold, row) for row in sheet.rows[: max(100, reading.header_row or 0)]):
        return reading, []
    where = {key: values for key, values in reading.where.items() if fold(key) != AGE}
    return reading.model_copy(update={"where": where}), ages


def no_ages(sheet: Sheet) -> InputError:
    return InputError(f"{sheet.name} has no age groups, and no column 'age'. Correct `where`.")


def _is_same_age(label: str, age: str) -> bool:
    if is_whole_group(label) and is_whole_group(age):
        return True
    return fold(label) == fold(age) or (age_range(age) is not None and age_range(age) == age_range(label))


def _is_covered(age: str, labels: list[str]) -> bool:
    """Whether some of the labels make up this age, as when the groups have changed over the years."""
    if (span := age_range(age)) is None:
        return False
    reached, end = span
    for start, stop in sorted(filter(None, map(age_range, labels))):
        if start <= reached < stop:
            reached = stop
    return reached > span[0] and reached >= end


def chosen_ages(
    labels: Collection[str], ages: list[str], sheet: Sheet, *, may_lack: bool = False
) -> list[str]:
    """The labels of the wanted ages. One that is lacking would leave the sum short, and is an error."""
    chosen = [label for label in labels if any(_is_same_age(label, age) for age in ages)]
    if may_lack:
        return chosen
    for age in ages:
        if not any(_is_same_age(label, age) for label in chosen) and not _is_covered(age, chosen):
            known = listing(filter(age_range, labels), 30)
            raise InputError(f"{sheet.name} has no age group '{age}'. Correct `where`. Choose from: {known}.")
    return chosen


def _with_groups(part: Records, strata: list[str]) -> Records:
    is_kept = np.isin(np.broadcast_to(np.asarray(part.fields["stratum"], object), len(part)), strata)
    fields = {
        name: values[is_kept] if isinstance(values, np.ndarray) else values
        for name, values in part.fields.items()
    }
    return replace(part, fields=fields)


def keep_ages(parts: list[Records], ages: list[str], sheet: Sheet, reading: Reading) -> list[Records]:
    """Of a sheet's records, those of the wanted ages."""
    strata = dict.fromkeys(str(one) for part in parts for one in np.atleast_1d(part.fields["stratum"]))
    groups = {stratum: stratum.split("\t") for stratum in strata}
    facets = {at for labels in groups.values() for at, label in enumerate(labels) if age_range(label)}
    if len(facets) != 1:
        raise no_ages(sheet)
    facet = facets.pop()
    age_of = {stratum: labels[facet] for stratum, labels in groups.items() if len(labels) > facet}
    chosen = chosen_ages(dict.fromkeys(age_of.values()), ages, sheet, may_lack=reading.absent == "zero")
    wanted = [stratum for stratum, age in age_of.items() if age in chosen]
    return list(filter(len, (_with_groups(part, wanted) for part in parts)))
