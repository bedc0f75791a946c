"""AIC, AICc and BIC, with every memory length fitted to the same seasons."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from seasonmemory.core.kinds import FitStatus
from seasonmemory.core.progress import track
from seasonmemory.core.sizes import xi
from seasonmemory.evidence.pairs import ordinary, run_lengths
from seasonmemory.io.result_tables import CRITERIA
from seasonmemory.memory.panel import Panel, lagged
from seasonmemory.memory.regression import regress


def criteria_table(panel: Panel, memory: Sequence[int]) -> pd.DataFrame:
    """m = 0 is no memory. The residual variance counts as a parameter; AICc needs n > m + 3."""
    table = []
    for region, z in track(list(panel), "comparing memory lengths"):
        lengths = run_lengths(ordinary(panel, z), panel.segments)
        feasible = [m for m in memory if (lengths > m).sum() > m + 1]
        if not feasible:
            continue
        rows = np.flatnonzero(lengths > max(feasible))
        segments = panel.segments[rows]
        levels = [segments == one for one in np.unique(segments)[1:]]
        y = xi(z[rows])
        past = lagged(z, max(feasible))[rows]
        n = len(rows)
        for m in (0, *feasible):
            fit = regress(y, np.column_stack([past[:, :m], *levels]))
            if fit.status == FitStatus.OK:
                with np.errstate(divide="ignore"):  # a perfect fit has an infinite likelihood
                    deviance = n * (np.log(2 * np.pi * fit.rss / n) + 1)
                    k = m + len(levels) + 2
                correction = 2 * k * (k + 1) / (n - k - 1) if n > k + 1 else np.nan
                table.append(
                    (region, m, n, deviance + 2 * k, deviance + 2 * k + correction, deviance + k * np.log(n))
                )
    return pd.DataFrame(table, columns=CRITERIA.names)
