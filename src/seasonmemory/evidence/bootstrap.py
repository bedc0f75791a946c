"""Bootstrap intervals for R̄₀, the a_j and the yearly a₁."""

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats, stream
from seasonmemory.core.kinds import FitStatus
from seasonmemory.core.progress import track
from seasonmemory.core.sizes import xi
from seasonmemory.io.result_tables import BOOTSTRAP
from seasonmemory.memory.estimates import best_fits
from seasonmemory.memory.panel import Panel, lagged, usable_seasons
from seasonmemory.memory.regression import term_names


def bootstrap_intervals(z: Floats, m: int, resamples: int, rng: np.random.Generator) -> Floats:
    """Estimate, low and high (95%) of ln R̄₀ and each a_j: a studentised residual bootstrap (bootstrap-t).

    Plain percentile intervals are far too short with the few degrees of freedom that seasons give.
    """
    rows = usable_seasons(z, m)
    design = np.column_stack([np.ones(len(rows)), lagged(z, m)[rows]])
    scale = np.abs(design).max(axis=0)
    design = design / scale
    y = xi(z[rows])
    solver = np.linalg.pinv(design)
    estimate = solver @ y
    residuals = y - design @ estimate
    drawn = residuals[rng.integers(len(rows), size=(len(rows), resamples))]
    shifts = solver @ drawn
    noise = np.linalg.norm(drawn - design @ shifts, axis=0)
    size = np.linalg.norm(residuals)
    usable = noise > 1e-9 * size  # a draw that the model fits exactly has no t value
    # A coefficient's own factor cancels between its t value and its standard error.
    t_025, t_975 = (
        np.quantile(shifts[:, usable] / noise[usable], [0.025, 0.975], axis=1) if usable.any() else (0, 0)
    )
    return np.array([estimate, estimate - t_975 * size, estimate - t_025 * size]) / scale


def bootstrap_table(panel: Panel, fits: pd.DataFrame, resamples: int, seed: int) -> pd.DataFrame:
    sizes = dict(iter(panel))
    rows = []
    for fit in track(list(fits[fits["status"] == FitStatus.OK].itertuples()), "bootstrapping fits"):
        terms = bootstrap_intervals(
            sizes[fit.region], fit.m, resamples, stream(seed, "bootstrap", fit.region, fit.m)
        )
        rows.append((fit.region, fit.m, "r0", *np.exp(np.minimum(terms[:, 0], 700))))
        rows += [
            (fit.region, fit.m, name, *values)
            for name, values in zip(term_names(fit.m), terms.T, strict=True)
        ]
    return pd.DataFrame(rows, columns=BOOTSTRAP.names)


def yearly_interval_table(
    yearly: pd.DataFrame, seasons: pd.DataFrame, fits: pd.DataFrame, bootstrap: pd.DataFrame
) -> pd.DataFrame:
    """The yearly a₁ over the interval of the fitted R̄₀, and the R̄₀ between which it keeps its sign."""
    best = best_fits(fits)["m"].reset_index()
    intercepts = bootstrap[bootstrap["term"] == "ln_r0"].merge(best)[["region", "ci_low", "ci_high"]]
    before = seasons.assign(season=seasons["season"] + 1)[["region", "season", "z"]]
    table = yearly.dropna(subset="a1").merge(before).merge(intercepts, how="left")
    response = np.log(table["r_eff"].astype(float))
    is_positive = table["a1"] > 0
    low = (response - table["ci_high"]) / table["z"]
    high = (response - table["ci_low"]) / table["z"]
    return table[["region", "season", "a1"]].assign(
        ci_low=low,
        ci_high=high,
        same_sign_r0_from=table["r_eff"].mask(is_positive, 0.0),
        same_sign_r0_to=table["r_eff"].where(is_positive, np.inf),
        sign_is_firm=(low > 0).where(is_positive, (high < 0) & (table["a1"] < 0)),
    )
