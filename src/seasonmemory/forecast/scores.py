"""Scoring forecasts. Each error is divided by the region's mean z before the season forecast."""

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.forecast.blend import LEVELS

SCORE_COLUMNS = ["model", "n", "mae", "auto_ratio", "wis", "coverage_50", "coverage_90"]


def weighted_interval_score(quantiles: Floats, observed: Floats) -> Floats:
    """Bracher and others (2021). Over symmetric levels it is twice the mean pinball loss."""
    miss = observed[..., None] - quantiles
    return 2 * np.maximum(LEVELS * miss, (LEVELS - 1) * miss).mean(axis=-1)


def score_table(backtest: pd.DataFrame) -> pd.DataFrame:
    """`auto_ratio` is auto's error over the model's, in the seasons that the model forecast."""
    scored = backtest[backtest["scale"] > 0]
    scored = scored.assign(error=(scored["predicted"] - scored["observed"]).abs() / scored["scale"])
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
    return pd.DataFrame(rows, columns=SCORE_COLUMNS)
