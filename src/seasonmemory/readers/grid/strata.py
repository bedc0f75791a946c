"""Tables split by sex or age."""

import re
from itertools import combinations

import numpy as np
import pandas as pd

from seasonmemory.core.errors import InputError
from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.grid.headings import age_range, is_subtotal, is_total
from seasonmemory.readers.records import TIME_FIELDS, Records, to_frame

_KEYS = ["region", "disease", *TIME_FIELDS]
_WHOLE = re.compile(r"$|(total|all|overall|both|persons)\b", re.IGNORECASE)


def _is_whole(label: str) -> bool:
    return bool(is_total(label) or _WHOLE.match(label)) and not is_subtotal(label)


def _refuse_overlaps(table: pd.DataFrame, sheet: Sheet) -> None:
    """Groups that are summed must not hold each other."""
    repeated = table[table.duplicated([*_KEYS, "stratum"])]
    if len(repeated):
        raise sheet.error(repeated["row"].iloc[0] - 1, "this row repeats an earlier one. Remove one of them.")
    remedy = "so the groups cannot be summed. Remove those rows, or add a row called Total."
    labels = {label for stratum in table["stratum"].unique() for label in stratum.split("\t")}
    ages = sorted((span, label) for label in labels if (span := age_range(label)))
    for (younger, first), (older, second) in combinations(ages, 2):
        if older[0] < younger[1]:
            raise InputError(f"{sheet.name}: the ages '{first}' and '{second}' overlap, {remedy}")
    wide = table.pivot(index=_KEYS, columns="stratum", values="count").dropna()
    for label in wide.columns if (wide.to_numpy() > 0).any(axis=0).sum() > 2 else ():
        if not age_range(label) and (2 * wide[label] == wide.sum(axis=1)).all():
            raise InputError(f"{sheet.name}: '{label}' equals the sum of the other groups, {remedy}")


def combine_strata(parts: list[Records], sheet: Sheet) -> list[Records]:
    """Keep the total over sex and age where the sheet gives one; otherwise sum the groups."""
    strata = [part.fields.pop("stratum") for part in parts]
    if all(isinstance(stratum, str) for stratum in strata):
        if any(map(_is_whole, strata)) or not strata:
            return [part for part, stratum in zip(parts, strata, strict=True) if _is_whole(stratum)]
        if len(set(strata)) == 1:
            raise InputError(f"{sheet.name} counts only '{strata[0]}'. Export the table for both sexes.")
    table = to_frame(parts)
    labels = [
        np.broadcast_to(np.array(one, object), len(part)) for one, part in zip(strata, parts, strict=True)
    ]
    table["stratum"] = np.concatenate(labels)
    facets = {stratum: stratum.split("\t") for stratum in table["stratum"].unique()}
    table = table[~table["stratum"].isin([s for s, each in facets.items() if any(map(is_subtotal, each))])]
    # A record that is a total in more of its columns covers the others of its week.
    breadth = table["stratum"].map({stratum: sum(map(_is_whole, each)) for stratum, each in facets.items()})
    table = table.assign(breadth=breadth)
    table = table[breadth == table.groupby(_KEYS, observed=True)["breadth"].transform("max")]
    for _, alike in table.groupby("breadth"):
        _refuse_overlaps(alike, sheet)
    # Groups may change between years, but within one, a week that lacks a group has no sum.
    year = ["region", "disease", "year", "season", "breadth"]
    expected = table.groupby(year, observed=True)["stratum"].transform("nunique")
    is_short = table.groupby(_KEYS, observed=True)["stratum"].transform("size") < expected
    table.loc[is_short, ["count", "per_sentinel"]] = np.nan
    groups = table.drop(columns=["breadth", "stratum"]).groupby(_KEYS, observed=True, sort=False)
    summed = groups.first()
    summed[["count", "per_sentinel"]] = groups[["count", "per_sentinel"]].sum(skipna=False)
    return [Records({name: column.to_numpy() for name, column in summed.reset_index().items()})]
