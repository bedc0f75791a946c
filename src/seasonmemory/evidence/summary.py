"""All that one would publish of a region, in one row, and why the paper's fit differs from it."""

from typing import Any

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Bools, Floats, nanmean
from seasonmemory.core.kinds import Discrepancy, FitStatus
from seasonmemory.core.sizes import xi
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.jackknife import Estimate
from seasonmemory.io.result_tables import SUMMARY
from seasonmemory.memory.panel import lagged
from seasonmemory.memory.regression import regress_on_past

_NOTABLE = 0.05  # a difference in a₁ that changes the effect of a 10% larger season by one point


def estimate_columns(estimate: Estimate) -> dict[str, Floats]:
    """a₁ with its interval, and the same for any longer lag. The last axis of `estimate` runs over the lags."""
    columns: dict[str, Any] = {}
    for lag in range(estimate.value.shape[-1]):
        prefix = f"a{lag + 1}_" if lag else ""
        columns[f"a{lag + 1}"] = estimate.value.take(lag, axis=-1)
        columns[f"{prefix}ci_low"] = estimate.low.take(lag, axis=-1)
        columns[f"{prefix}ci_high"] = estimate.high.take(lag, axis=-1)
    return columns


def region_estimates(estimator: Estimator) -> pd.DataFrame:
    """Indexed by region."""
    panel = estimator.panel
    extent = {"seasons": (~np.isnan(panel.z)).sum(axis=1), "pairs": estimator.pairs}
    return pd.DataFrame(extent | estimate_columns(estimator.own), pd.Index(panel.regions, name="region"))


def _paper_fits(z: Floats) -> pd.DataFrame:
    fits = (regress_on_past(one, 1) for one in z)
    rows = [fit.estimates if fit.status == FitStatus.OK else (np.nan, np.nan) for fit in fits]
    ln_r0, a1 = np.array(rows).T
    with np.errstate(over="ignore"):
        return pd.DataFrame({"paper_a1": a1, "paper_r0": np.exp(ln_r0)})


def _least_squares_slope(z: Floats, is_row: Bools) -> Floats:
    before = np.where(is_row, lagged(z, 1)[..., 0], np.nan)
    spread = before - nanmean(before)[:, None]
    squares = np.nansum(spread**2, axis=1)
    return np.nansum(spread * xi(z), axis=1) / np.where(squares > 0, squares, np.nan)


def _discrepancies(estimator: Estimator, paper_a1: Floats) -> list[Discrepancy | None]:
    """Going from the paper's fit to the estimate, one correction at a time: the one that moves a₁ the furthest."""
    whole = estimator.moments.samples(slice(1))
    noiseless = whole._replace(noise=np.zeros(whole.noise.shape))
    a1 = estimator.own.value[:, 0]
    after = {
        Discrepancy.DISRUPTED: _least_squares_slope(estimator.panel.z, estimator.is_row),
        Discrepancy.TREND: estimator.own_samples(noiseless, correct_bias=False)[0, :, 0],
        Discrepancy.FEW_SEASONS: estimator.own_samples(noiseless)[0, :, 0],
        Discrepancy.COUNTING_NOISE: a1,
    }
    moves = np.diff([paper_a1, *after.values()], axis=0) * np.sign(a1 - paper_a1)
    largest = np.nan_to_num(moves).argmax(axis=0)
    has_other_sign = a1.round(2) * paper_a1.round(2) < 0
    differs = (np.abs(a1 - paper_a1) > _NOTABLE) | has_other_sign
    causes = list(after)
    return [causes[at] if is_notable else None for at, is_notable in zip(largest, differs, strict=True)]


def summary_table(estimator: Estimator, chance: pd.DataFrame) -> pd.DataFrame:
    """`estimator` is that for m = 1."""
    panel = estimator.panel
    complete = pd.DataFrame(np.where(np.isnan(panel.z), np.nan, panel.seasons))
    table = region_estimates(estimator).reset_index().join(_paper_fits(panel.z))
    table["first_season"] = complete.min(axis=1).astype("Int64")
    table["last_season"] = complete.max(axis=1).astype("Int64")
    table["mean_z"] = estimator.mean_z
    table["paper_differs_by"] = _discrepancies(estimator, table["paper_a1"].to_numpy())
    return table.merge(chance, on="region")[SUMMARY.names]
