"""Scoring forecasts. Each error is divided by the region's mean z before the season forecast."""

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.io.result_tables import SCORES

LEVELS = np.array([0.01, 0.025, *np.arange(1, 20) / 20, 0.975, 0.99])
"""The 23 quantile levels of the forecast hubs."""


def weighted_interval_score(quantiles: Floats, observed: Floats) -> Floats:
    """Bracher and others (2021). Over symmetric levels it is twice the mean pinball loss."""
    miss = observed[..., None] - quantiles
    return 2 * np.maximum(LEVELS * miss, (LEVELS - 1) * miss).mean(axis=-1)


def _with_errors(backtest: pd.DataFrame) -> pd.DataFrame:
    scored = backtest[backtest["scale"] > 0]
    return scored.assign(error=(scored["predicted"] - scored["observed"]).abs() / scored["scale"])


def error_ratio(backtest: pd.DataFrame, model: str, rival: str) -> float | None:
    """The model's mean error over the rival's, on the seasons that both forecast."""
    errors = _with_errors(backtest[backtest["model"].isin([model, rival])])
    paired = errors.pivot(index=["region", "season"], columns="model", values="error").dropna()
    return (
        float(paired[model].sum() / paired[rival].sum())
        if paired.shape[1] == 2 and paired[rival].any()
        else None
    )


def score_table(backtest: pd.DataFrame) -> pd.DataFrame:
    """`auto_ratio` is auto's error over the model's, in the seasons that the model forecast."""
    scored = _with_errors(backtest)
    auto = scored[scored["model"] == "auto"]
    scored = scored.merge(
        auto[["region", "season", "error"]], on=["region", "season"], suffixes=("", "_auto")
    )
    rows = []
    for model, part in scored.groupby("model"):
        error = part["error"].mean()
        row = [model, len(part), error, part["error_auto"].mean() / error if error else np.nan]
        ranged = part.dropna(subset="wis")
        row.append((ranged["wis"] / ranged["scale"]).mean())
        row += [
            ranged["observed"].between(ranged[a], ranged[b]).mean()
            for a, b in (("q25", "q75"), ("q05", "q95"))
        ]
        rows.append(row)
    return pd.DataFrame(rows, columns=SCORES.names)
