"""Tables split by sex or age."""

import numpy as np
import pandas as pd

from seasonmemory.errors import InputError
from seasonmemory.readers.headings import is_total
from seasonmemory.readers.records import TIME_FIELDS, Records, to_frame
from seasonmemory.readers.sheet import Sheet


def combine_strata(parts: list[Records], sheet: Sheet) -> list[Records]:
    """Keep the total over sex and age where the sheet gives one; otherwise sum the groups."""
    strata = [part.fields.pop("stratum") for part in parts]
    if all(isinstance(stratum, str) and (not stratum or is_total(stratum)) for stratum in strata):
        return parts
    if all(isinstance(stratum, str) for stratum in strata) and any(map(is_total, strata)):
        return [part for part, stratum in zip(parts, strata, strict=True) if is_total(stratum)]
    if all(isinstance(stratum, str) for stratum in strata) and len(set(strata)) == 1:
        raise InputError(f"{sheet.name} counts only '{strata[0]}'. Export the table for both sexes.")
    table = to_frame(parts)
    labels = np.concatenate(
        [np.broadcast_to(np.array(s, object), len(p)) for s, p in zip(strata, parts, strict=True)]
    )
    keys = ["region", "disease", *TIME_FIELDS]
    # A record that is a total in more of its columns covers the others of its week.
    table["breadth"] = pd.Series(labels).map(lambda label: sum(map(is_total, label.split("\t"))))
    table["stratum"] = labels
    table = table[table["breadth"] == table.groupby(keys, observed=True)["breadth"].transform("max")]
    repeated = table[table.duplicated([*keys, "stratum"])]
    if len(repeated):
        raise sheet.error(repeated["row"].iloc[0] - 1, "this row repeats an earlier one. Remove one of them.")
    groups = table.drop(columns=["breadth", "stratum"]).groupby(keys, observed=True, sort=False)
    summed = groups.first()
    summed[["count", "per_sentinel"]] = groups[["count", "per_sentinel"]].sum(skipna=False)
    return [Records({name: column.to_numpy() for name, column in summed.reset_index().items()})]
