"""How many cases the unreported weeks of a season are likely to have held."""

import numpy as np
import pandas as pd

from seasonmemory.io.result_tables import GAPS
from seasonmemory.seasons.reporting import Reporting


def _likely_missing(reporting: Reporting, row: int, season: int) -> tuple[int, float]:
    """Of the periods between the region's first and last report. One that it never reports is no gap."""
    timeline = reporting.timeline
    reported = reporting.reported[row]
    columns = timeline.columns_of(season)
    known = np.flatnonzero(~np.isnan(reported))
    steps = timeline.periods["step"].to_numpy()
    is_due = (columns > known[0]) & (columns < known[-1]) & reporting.is_due[columns]
    is_due &= np.isin(steps[columns], steps[known]) | (known[-1] - known[0] < 2 * steps.max())
    missing = columns[is_due & np.isnan(reported[columns])]
    return len(missing), float(np.nansum(reporting.imputed[row, missing]))


def gap_table(short: pd.DataFrame, reporting: Reporting) -> pd.DataFrame:
    """`short` has the region, season, count and coverage of the seasons to estimate."""
    rows = pd.Index(reporting.timeline.regions).get_indexer(short["region"])
    estimates = [_likely_missing(reporting, *one) for one in zip(rows, short["season"], strict=True)]
    table = short.join(pd.DataFrame(estimates, short.index, ["weeks_missing", "likely_missing"]))
    table = table[table["weeks_missing"] > 0].rename(columns={"count": "reported"})
    whole = table["reported"] + table["likely_missing"]
    return table.assign(missing_share=(table["likely_missing"] / whole).fillna(0))[GAPS.names]
