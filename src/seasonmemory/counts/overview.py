"""How a source was read and what it holds, as plain data. `inspect` and the report put it into words."""

from typing import Any

import numpy as np
import pandas as pd

from seasonmemory.core.wording import Phrase, verbatim
from seasonmemory.counts.issues import REMARKS, period_name
from seasonmemory.counts.load import Counts
from seasonmemory.counts.sums import PERIOD


def _gaps(table: pd.DataFrame) -> dict[str, Any]:
    """Periods that the source has, and that a series lacks between its own first and last."""
    order = table.groupby(PERIOD).ngroup()
    is_reported = table["count"].notna() | table["per_sentinel"].notna()
    series = (
        order[is_reported]
        .groupby([table["region"], table["disease"]], observed=True)
        .agg(["min", "max", "size"])
    )
    periods = table[PERIOD].drop_duplicates().sort_values(PERIOD)
    step = periods["week"] + periods["month"]
    length = pd.Series(np.select([periods["week"] > 0, periods["month"] > 0], [52, 12], 0), periods.index)
    distance = periods["year"].diff() * length + step.diff()
    is_comparable = (length > 0) & (length == length.shift())
    skipped = (distance - 1).clip(lower=0)[is_comparable]
    return {
        "unreported": int((series["max"] - series["min"] + 1 - series["size"]).sum()),
        "absent_periods": int(skipped.sum()),
    }


def _period(record: pd.Series) -> Phrase:
    if record["year"]:
        return verbatim(period_name(record))
    return Phrase("season {season}", season=record["season"])


def overview_of(counts: Counts) -> dict[str, Any]:
    table = counts.table[~counts.table["is_total"]]
    periods = table[PERIOD].drop_duplicates().sort_values(PERIOD)
    sizes = {
        name: table.groupby(name, observed=True)["count"].sum().sort_values(ascending=False, kind="stable")
        for name in ("region", "disease")
    }
    remarks = counts.issues[counts.issues["kind"].isin(REMARKS)]
    return {
        "calendar": counts.calendar,
        "accounts": [vars(one) | {"uses": [use._asdict() for use in one.uses]} for one in counts.accounts],
        "first": _period(periods.iloc[0]).to_json(),
        "last": _period(periods.iloc[-1]).to_json(),
        "regions": [name for name in sizes["region"].index if name],
        "diseases": {name: float(cases) for name, cases in sizes["disease"].items() if name},
        "counts": int(table["count"].count()),
        "cases": float(table["count"].sum()),
        "remarks": list(remarks["phrase"][:20]),
    } | _gaps(table)
