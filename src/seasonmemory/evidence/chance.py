"""The permutation test: how often does the best of all memory lengths fit shuffled seasons as well?"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from seasonmemory.core.arrays import Floats, Ints, stream
from seasonmemory.core.kinds import LEVEL, Finding, FitStatus, Sign
from seasonmemory.core.progress import track
from seasonmemory.core.sizes import xi
from seasonmemory.evidence.batched import adjusted_r2_by_memory, feasible_rows
from seasonmemory.memory.estimates import best_fits
from seasonmemory.memory.panel import Panel
from seasonmemory.memory.regression import regress

_BATCH = 2000
_TIE = 1e-10
_MEASURES = ["p_permutation", "noise_adj_r2", "p_trend", "p_beyond_trend", "p_balanced"]


def null_scores(
    z: Floats, rows: dict[int, Ints], permutations: int, rng: np.random.Generator, trend: Floats | None = None
) -> Floats:
    """Adjusted R² by memory length and shuffle. Gaps stay in place; a `trend` too, with the rest shuffled."""
    observed = np.flatnonzero(~np.isnan(z))
    response, scores = xi(z), []
    for done in range(0, permutations, _BATCH):
        order = np.tile(np.arange(len(z))[:, None], min(_BATCH, permutations - done))
        order[observed] = rng.permuted(order[observed], axis=0)
        if trend is None:
            shuffled, shuffled_response = z[order], response[order]
        else:
            shuffled = np.clip(trend[:, None] + (z - trend)[order], 0, 1 - 1e-9)
            shuffled_response = xi(shuffled)
        scores.append(adjusted_r2_by_memory(shuffled, shuffled_response, rows))
    return np.concatenate(scores, axis=1)


def _p_value(null: Floats, score: float) -> float:
    return float((1 + (null >= score - _TIE).sum()) / (1 + len(null)))


def _balanced_p_value(null: Floats, observed: Floats) -> float:
    """Westfall and Young's smallest p: each m is judged against its own shuffles, and then the best is taken.

    The highest adjusted R² of a shuffle nearly always comes from the longest memory, which hides a short one.
    """
    scores = np.column_stack([observed, null])
    as_good = [len(row) - np.searchsorted(np.sort(row), row - _TIE) for row in scores]
    best = np.min(as_good, axis=0)
    return float(np.mean(best <= best[0]))


def _test(
    z: Floats, memory: Sequence[int], score: float, permutations: int, rng: np.random.Generator
) -> list[float]:
    rows = feasible_rows(z, memory)
    by_memory = null_scores(z, rows, permutations, rng)
    null = by_memory.max(axis=0)
    p_balanced = _balanced_p_value(by_memory, adjusted_r2_by_memory(z[:, None], xi(z[:, None]), rows))
    observed = np.flatnonzero(~np.isnan(z))
    line = regress(z[observed], observed.astype(float))
    p_trend = line.result.pvalues[1] if line.status == FitStatus.OK else np.nan
    p_beyond = np.nan
    if p_trend < LEVEL:
        trend = line.estimates[0] + line.estimates[1] * np.arange(len(z))
        p_beyond = _p_value(null_scores(z, rows, permutations, rng, trend).max(axis=0), score)
    return [
        _p_value(null, score),
        float(np.quantile(null, 1 - LEVEL, method="higher")),
        p_trend,
        p_beyond,
        p_balanced,
    ]


def _direction(coefficients: pd.DataFrame) -> pd.Series:
    """The sign of a₁ at the shortest memory fitted, where its interval leaves out 0."""
    a1 = (
        coefficients[coefficients["term"] == "a1"]
        .sort_values("m")
        .drop_duplicates("region")
        .set_index("region")
    )
    return pd.Series(
        np.select([a1["ci_high"] < 0, a1["ci_low"] > 0], [Sign.NEGATIVE, Sign.POSITIVE], Sign.UNCLEAR),
        a1.index,
    )


def _finding(row: Any) -> Finding:
    if row.status != FitStatus.OK:
        return Finding.NO_FIT
    if row.p_permutation > LEVEL:
        return Finding.CHANCE
    if row.p_beyond_trend > LEVEL:
        return Finding.TREND
    return Finding.MEMORY if row.q_value <= LEVEL else Finding.WEAK


def chance_table(
    panel: Panel, fits: pd.DataFrame, coefficients: pd.DataFrame, permutations: int, seed: int
) -> pd.DataFrame:
    """A row per region. q-values are Benjamini and Hochberg's, over the regions that have a fit."""
    best, memory = best_fits(fits), sorted(fits["m"].unique())
    scores = best["adj_r2"].to_dict()
    tests = {
        region: _test(z, memory, scores[region], permutations, stream(seed, "chance", region))
        for region, z in track(list(panel), "shuffling regions")
        if region in scores
    }
    table = pd.DataFrame(list(tests.values()), list(tests), _MEASURES, float)
    table.insert(1, "q_value", stats.false_discovery_control(table["p_permutation"]) if tests else np.nan)
    table["q_balanced"] = stats.false_discovery_control(table["p_balanced"]) if tests else np.nan
    table.insert(0, "adj_r2", best["adj_r2"])
    table.insert(0, "best_m", best["m"].astype("Int64"))
    table = table.reindex(panel.regions).rename_axis("region")
    table["a1_sign"] = _direction(coefficients)
    table["status"] = fits.groupby("region")["status"].first().mask(table["best_m"].notna(), FitStatus.OK)
    table = table.reset_index()
    table["finding"] = [_finding(row) for row in table.itertuples()]
    return table
