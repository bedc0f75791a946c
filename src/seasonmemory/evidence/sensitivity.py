"""How much a region's result hangs on one season, or on the start week."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats, nanmean
from seasonmemory.core.sizes import xi
from seasonmemory.evidence.batched import adjusted_r2_by_memory, feasible_rows
from seasonmemory.io.result_tables import SENSITIVITY
from seasonmemory.memory.panel import Panel, lagged


def _summaries(z: Floats, memory: Sequence[int]) -> pd.DataFrame:
    """For each row of z: the best m, its adjusted R², and a₁ at m = 1."""
    best_m, score = np.full((2, len(z)), np.nan)
    patterns, pattern_of = np.unique(np.isnan(z), axis=0, return_inverse=True)
    for pattern in range(len(patterns)):  # series with the same gaps share their regression rows
        members = np.flatnonzero(pattern_of == pattern)
        if rows := feasible_rows(z[members[0]], memory):
            scores = adjusted_r2_by_memory(z[members].T, xi(z[members].T), rows)
            has_fit = np.isfinite(scores.max(axis=0))
            best_m[members] = np.where(has_fit, np.array(list(rows))[scores.argmax(axis=0)], np.nan)
            score[members] = np.where(has_fit, scores.max(axis=0), np.nan)
    before = lagged(z, 1)[..., 0] + 0 * z
    spread = before - nanmean(before)[:, None]
    variance = np.nansum(spread**2, axis=1)
    a1 = np.nansum(spread * xi(z), axis=1) / np.where((variance > 0) & ~np.isnan(score), variance, np.nan)
    return pd.DataFrame({"best_m": pd.array(best_m, "Int64"), "adj_r2": score, "a1": a1})


def sensitivity_table(panel: Panel, shifted: pd.DataFrame, memory: Sequence[int]) -> pd.DataFrame:
    """`change` is `none`, `leave_out` (value: the season) or `start_week` (value: the week)."""
    parts = [_summaries(panel.z, memory).assign(region=panel.regions, change="none", value=pd.NA)]
    for at, season in enumerate(panel.seasons):
        z = panel.z.copy()
        z[:, at] = np.nan
        part = _summaries(z, memory).assign(region=panel.regions, change="leave_out", value=season)
        parts.append(part[~np.isnan(panel.z[:, at])])
    for week, seasons in shifted.groupby("start_week"):
        other = Panel.of(seasons)
        parts.append(
            _summaries(other.z, memory).assign(region=other.regions, change="start_week", value=week)
        )
    table = pd.concat(parts).astype({"value": "Int64"})[SENSITIVITY.names]
    return table.sort_values("region", kind="stable", ignore_index=True)
