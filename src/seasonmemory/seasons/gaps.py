"""How many cases the unreported weeks of a season are likely to have held."""

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats, Ints
from seasonmemory.io.result_tables import GAPS
from seasonmemory.seasons.timeline import Timeline

_SHORT = 3  # weeks; a longer gap may hide a whole peak between two quiet neighbours


def _usual_shares(counts: Floats, timeline: Timeline) -> Floats:
    """For each period, the share of its season's cases that this week or month usually has."""
    seasons, steps = timeline.periods["season"], timeline.periods["step"]
    by_season = pd.Series(counts).groupby(seasons)
    is_whole = (by_season.transform("count") >= 0.9 * by_season.transform("size")) & (seasons > 0)
    shares = (counts / by_season.transform("sum")).where(is_whole)
    return np.nan_to_num(shares.groupby(steps).transform("mean").to_numpy())


def _gaps_in(counts: Floats, season: int, timeline: Timeline) -> Ints:
    """Unreported periods between reported ones. A week that no year reports makes no season smaller than another."""
    columns, known = timeline.columns_of(season), np.flatnonzero(~np.isnan(counts))
    steps = timeline.periods["step"].to_numpy()
    is_due = (columns > known[0]) & (columns < known[-1])
    is_due &= np.isin(steps[columns], steps[known]) | (known[-1] - known[0] < 2 * steps.max())
    return columns[is_due & np.isnan(counts[columns])]


def _likely_missing(counts: Floats, season: int, timeline: Timeline) -> tuple[int, float]:
    """A short gap lies on the line between its neighbours. A long one also holds at least its usual share."""
    columns, known = timeline.columns_of(season), np.flatnonzero(~np.isnan(counts))
    missing = _gaps_in(counts, season, timeline)
    between = np.interp(missing, known, np.maximum(counts[known], 0))
    runs = np.split(np.arange(len(missing)), np.flatnonzero(np.diff(missing) > 1) + 1)
    longest = _SHORT if timeline.periods["step"].max() > 12 else 0
    if long := [at for run in runs if len(run) > longest for at in run]:
        others = np.where(timeline.periods["season"] == season, np.nan, counts)
        share = min(_usual_shares(others, timeline)[missing[long]].sum(), 0.99)
        usual = np.nansum(counts[columns]) * share / (1 - share)
        return len(missing), float(between.sum() + max(usual - between[long].sum(), 0))
    return len(missing), float(between.sum())


def gap_table(short: pd.DataFrame, timeline: Timeline) -> pd.DataFrame:
    """`short` has the region, season, count and coverage of the seasons to estimate."""
    counts = dict(zip(timeline.regions, timeline.counts, strict=True))
    estimates = [_likely_missing(counts[row.region], row.season, timeline) for row in short.itertuples()]
    table = short.join(pd.DataFrame(estimates, short.index, ["weeks_missing", "likely_missing"]))
    table = table[table["weeks_missing"] > 0].rename(columns={"count": "reported"})
    whole = table["reported"] + table["likely_missing"]
    return table.assign(missing_share=(table["likely_missing"] / whole).fillna(0))[GAPS.names]
