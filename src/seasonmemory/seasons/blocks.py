"""Several regions of an analysis as one, such as Japan. A sum is missing whenever one of its parts is."""

import pandas as pd

from seasonmemory.core.kinds import SeasonStatus
from seasonmemory.core.sizes import xi


def summed_seasons(seasons: pd.DataFrame, members: list[str], name: str) -> pd.DataFrame:
    rows = seasons[seasons["region"].isin(members)]
    by_season = rows.assign(infected=rows["z"] * rows["population"]).groupby("season")
    table = (
        by_season[["count", "population", "infected"]]
        .sum(skipna=False)
        .join(by_season[["unit", "start", "disrupted", "is_break", "is_rate"]].first())
    )
    z = table.pop("infected") / table["population"]
    faults = rows[rows["status"] != SeasonStatus.OK].groupby("season")["status"].first()
    status = faults.reindex(table.index).fillna(SeasonStatus.OK)
    return table.assign(region=name, z=z, xi=xi(z), status=status).reset_index()


def summed_series(series: pd.DataFrame, members: list[str], name: str) -> pd.DataFrame:
    periods = series[series["region"].isin(members)].groupby(["year", "week", "month"])["count"]
    return periods.sum(min_count=len(members)).reset_index().assign(region=name)
