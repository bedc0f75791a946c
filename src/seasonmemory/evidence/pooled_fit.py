"""Do regions share their memory? The pooled fit, a test of it, and shrunken estimates."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats, stream
from seasonmemory.evidence.jackknife import jackknife_interval
from seasonmemory.memory.panel import Panel
from seasonmemory.memory.regression import OK, regress, term_names
from seasonmemory.memory.shared_slopes import Rows, downward_bias, shared_slopes

POOLED_COLUMNS = [
    "m",
    "term",
    "estimate",
    "std_error",
    "ci_low",
    "ci_high",
    "regions",
    "seasons",
    "p_regions_differ",
]


def p_regions_differ(rows: Rows, resamples: int, rng: np.random.Generator) -> float:
    """The F test of own against shared a_j, calibrated by flipping the residuals' signs season by season.

    All regions flip together, which keeps their shared shocks and their unequal variances.
    """
    rows = rows.only((rows.used.sum(axis=1) > rows.x.shape[2] + 1)[:, None])
    a = shared_slopes(rows)
    if rows.used.any(axis=1).sum() < 2 or np.isnan(a).any():
        return np.nan
    y, x = rows.centred()
    residuals = y - x @ a
    # With signs v, each explained sum of squares is a quadratic form v'Av over the seasons.
    weighted = residuals / np.sqrt(np.maximum(rows.used.sum(axis=1, keepdims=True), 1))
    by_intercepts = weighted.T @ weighted
    scores = residuals[..., None] * x
    own_inverse = np.linalg.pinv(x.transpose(0, 2, 1) @ x, hermitian=True)
    by_own = np.einsum("rtj,rsj->ts", scores @ own_inverse, scores)
    shared_scores = scores.sum(axis=0)
    by_shared = shared_scores @ np.linalg.pinv(np.einsum("rtj,rtk->jk", x, x)) @ shared_scores.T
    signs = np.vstack([np.ones(y.shape[1]), rng.choice([-1.0, 1.0], (resamples, y.shape[1]))])

    def explained(form: Floats) -> Floats:
        return ((signs @ form) * signs).sum(axis=1)

    total = (residuals**2).sum()
    if total <= 1e-20 * (y**2).sum():
        return 1.0  # the shared a_j fit exactly
    gain = explained(by_own - by_shared) / (total - explained(by_intercepts + by_shared))
    return float(np.mean(gain >= gain[0] - 1e-10))


def pooled_table(panel: Panel, memory: Sequence[int], resamples: int, seed: int) -> pd.DataFrame:
    table = []
    for m in memory:
        rows = Rows.of(panel.z, m)
        fit = regress(*(values[rows.used] for values in rows.centred()))
        if fit.status != OK or rows.seasons <= m + 1 or np.isnan(shared_slopes(rows)).any():
            continue
        positions = np.arange(len(panel.seasons))
        left_out = [shared_slopes(rows.only(positions != at)) for at in positions[rows.used.any(axis=0)]]
        a = fit.estimates[1:]
        shared = (
            rows.used.any(axis=1).sum(),
            rows.seasons,
            p_regions_differ(rows, resamples, stream(seed, "pooled", m)),
        )
        error, low, high = jackknife_interval(a, np.array(left_out))
        for term in zip(term_names(m)[1:], a, error, low, high + downward_bias(rows, a), strict=True):
            table.append((m, *term, *shared))
    return pd.DataFrame(table, columns=POOLED_COLUMNS)


def _between_variance(estimates: Floats, variances: Floats) -> float:
    """DerSimonian and Laird's estimate of how much the true values vary between regions."""
    if len(estimates) < 2:
        return 0.0
    weights = 1 / variances
    spread = (weights * (estimates - np.average(estimates, weights=weights)) ** 2).sum()
    return float(max(0, (spread - len(estimates) + 1) / (weights.sum() - (weights**2).sum() / weights.sum())))


def shrunk_table(coefficients: pd.DataFrame, pooled: pd.DataFrame) -> pd.DataFrame:
    """Each a_j drawn toward the pooled one, the more so the less sure its own estimate is."""
    shared = pooled[["m", "term", "estimate"]].rename(columns={"estimate": "pooled"})
    table = coefficients.merge(shared.astype({"m": int, "term": str}))
    table["own_weight"] = np.nan
    for _, rows in table.groupby(["m", "term"]):
        variances = np.maximum(rows["std_error"].to_numpy() ** 2, 1e-14)
        between = _between_variance(rows["estimate"].to_numpy(), variances)
        table.loc[rows.index, "own_weight"] = between / (between + variances)
    table["shrunk"] = table["pooled"] + table["own_weight"] * (table["estimate"] - table["pooled"])
    return table[["region", "m", "term", "estimate", "pooled", "own_weight", "shrunk"]]
