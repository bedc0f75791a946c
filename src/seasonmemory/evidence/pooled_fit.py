"""One set of a_j for all regions, with jackknife intervals whose upper limit allows for Nickell's bias."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import stream
from seasonmemory.core.kinds import FitStatus
from seasonmemory.evidence.heterogeneity import may_drift, p_regions_differ
from seasonmemory.evidence.jackknife import jackknife_interval
from seasonmemory.io.result_tables import POOLED
from seasonmemory.memory.panel import Panel
from seasonmemory.memory.regression import regress, term_names
from seasonmemory.memory.shared_slopes import Rows, nickell_bias, shared_slopes


def pooled_table(panel: Panel, memory: Sequence[int], resamples: int, seed: int) -> pd.DataFrame:
    table, drifts = [], may_drift(panel)
    for m in memory:
        rows = Rows.of_panel(panel, m)
        fit = regress(*(values[rows.used] for values in rows.centred()))
        if fit.status != FitStatus.OK or rows.seasons <= m + 1 or np.isnan(shared_slopes(rows)).any():
            continue
        positions = np.arange(len(panel.seasons))
        left_out = [shared_slopes(rows.only(positions != at)) for at in positions[rows.used.any(axis=0)]]
        a = fit.estimates[1:]
        shared = (
            rows.used.any(axis=1).sum(),
            rows.seasons,
            np.nan if drifts else p_regions_differ(rows, resamples, stream(seed, "pooled", m)),
        )
        error, low, high = jackknife_interval(a, np.array(left_out))
        for term in zip(term_names(m)[1:], a, error, low, high + nickell_bias(rows, a), strict=True):
            table.append((m, *term, *shared))
    return pd.DataFrame(table, columns=POOLED.names)
