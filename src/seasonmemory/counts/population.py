"""A population for each region and year. Its groups by sex or age are summed as those of counts are."""

from collections.abc import Collection
from pathlib import Path

import pandas as pd

from seasonmemory.config.source import Reading
from seasonmemory.core.errors import Doubt, InputError
from seasonmemory.core.places import standard_names
from seasonmemory.core.progress import LOG
from seasonmemory.counts.groups import sum_groups
from seasonmemory.readers.grid.ages import is_whole_group
from seasonmemory.readers.population import People, read_people
from seasonmemory.readers.records import Grouping, Records, to_frame
from seasonmemory.readers.spellings import one_spelling

_KEYS = ["region", "year"]


def _sum_parts(parts: pd.DataFrame) -> pd.DataFrame:
    """Of the regions and years that have no row for all people."""
    for _, labels in pd.DataFrame(list(parts["groups"]), parts.index).items():
        is_alone = labels.groupby([parts["region"], parts["year"]]).transform("nunique") == 1
        alone = labels[is_alone]
        lone = alone[~alone.map(is_whole_group).astype(bool)]
        if len(lone):
            first = parts.loc[lone.index[0]]
            raise InputError(
                f"{first['file']}, row {first['row']}: the group '{lone.iloc[0]}' is only a part of the people. Add a total."
            )
    fields = {name: parts[name].to_numpy() for name in (*_KEYS, "file", "row")}
    fields |= {"count": parts["population"].to_numpy(), "stratum": parts["groups"].map("\t".join).to_numpy()}
    groupings = dict.fromkeys(parts["file"], Grouping([], Reading(blank="missing")))
    try:
        summed = sum_groups(to_frame([Records(fields)]), groupings, [])
    except Doubt as doubt:
        raise InputError(f"{doubt.problem} Keep one total for each region and year.") from None
    return summed[[*_KEYS, "row"]].astype({"region": str}).assign(population=summed["count"])


def _refuse_clashes(path: Path, found: pd.DataFrame) -> None:
    clashes = found[found.duplicated(_KEYS, keep=False)].sort_values([*_KEYS, "row"])
    if len(clashes):
        first = clashes.iloc[0]
        second = clashes.iloc[1]
        subject = f"{first['region']} {first['year'] or ''}".strip() or "everyone"
        advice = "" if first["region"] else " If a column names the regions, call it 'region'."
        raise InputError(
            f"{path}, rows {first['row']} and {second['row']}: two populations for {subject}. "
            f"Keep one total for each region and year.{advice}"
        )


def read_population(
    path: Path, regions: Collection[str] = (), may_be_empty: Collection[str] = ()
) -> pd.DataFrame:
    """Columns region ('' if the file names none), year (0 likewise) and population, in persons.

    `regions` are those of the counts. They show which column names the regions, where no heading does.
    """
    found = pd.DataFrame(read_people(path, regions, may_be_empty), columns=People._fields)
    if found.empty:
        raise InputError(f"{path} holds no population. Add rows of region, year, population.")
    found = found[~found["is_monthly"] | found.groupby(_KEYS)["is_monthly"].transform("all")]
    found["region"] = found["region"].map(standard_names(set(found["region"])))
    found["region"] = found["region"].map(one_spelling(found["region"].unique()))
    found = found.drop_duplicates([*_KEYS, "population", "groups"])
    is_total = found["groups"].map(lambda groups: all(map(is_whole_group, groups)))
    parts = found[~is_total.groupby([found["region"], found["year"]]).transform("any")]
    found = pd.concat([found[is_total], _sum_parts(parts)]) if len(parts) else found[is_total]
    found = found.dropna(subset="population").drop_duplicates([*_KEYS, "population"])
    _refuse_clashes(path, found)
    if (found["population"] % 1 > 0).mean() > 0.5:
        LOG.warning(
            "Note: %s has fractions of people. If they are thousands, head the column 'population (thousands)'.",
            path,
        )
    return found[[*_KEYS, "population"]].sort_values(_KEYS, ignore_index=True)
