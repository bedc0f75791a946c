"""The cases near the start of a season. An early or a late epidemic moves them from one season into the next."""

import numpy as np
import pandas as pd

from seasonmemory.seasons.bounds import Bounds

_REACH = {"week": 8, "month": 2}
_STEPS = {"week": 52, "month": 12}


def share_near_start(series: pd.DataFrame, seasons: pd.DataFrame, bounds: Bounds) -> pd.Series:
    """For each row of `seasons`: the share of its cases within eight weeks of its start, or of the next season's."""
    if bounds.unit not in _REACH:
        return pd.Series(np.nan, seasons.index)
    reach = _REACH[bounds.unit]
    steps = _STEPS[bounds.unit]
    series = series[bounds.holds(series[bounds.unit])]
    since_start = (series[bounds.unit].clip(upper=steps) - bounds.start) % steps
    is_near = (since_start < reach) | (since_start >= steps - reach)
    cases = series["count"].clip(lower=0)  # a correction can make a week negative
    keys = [series["region"], bounds.season_of(series)]
    shares = cases.where(is_near, 0).groupby(keys).sum() / cases.groupby(keys).sum()
    rows = pd.MultiIndex.from_frame(seasons[["region", "season"]])
    return shares.reindex(rows).set_axis(seasons.index).fillna(0).where(seasons["z"].notna())
