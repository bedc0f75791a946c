"""Scoring forecasts. Each error is divided by the region's mean z before the season forecast."""

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.io.result_tables import SCORES

LEVELS = np.array([0.01, 0.025, *np.arange(1, 20) / 20, 0.975, 0.99])
"""The 23 quantile levels of the forecast hubs."""
_NEGLIGIBLE_ERROR = 1e-9  # of a mean season: far below one case, and absurd as the divisor of a ratio


def at_level(quantiles: Floats, level: float) -> Floats:
    """One of the LEVELS, which run along the last axis."""
    return quantiles[..., np.isclose(LEVELS, level).argmax()]


def exceedance_probability(quantiles: Floats, limits: Floats) -> Floats:
    """For each row of quantiles. Beyond them it is only known to be 1% or less, or 99% or more."""
    below = [np.interp(limit, row, LEVELS) for limit, row in zip(limits, quantiles, strict=True)]
    return 1 - np.array(below)


def weighted_interval_score(quantiles: Floats, observed: Floats) -> Floats:
    """Bracher and others (2021). Over symmetric levels it is twice the mean pinball loss."""
    miss = observed[..., None] - quantiles
    return 2 * np.maximum(LEVELS * miss, (LEVELS - 1) * miss).mean(axis=-1)


def with_errors(backtest: pd.DataFrame) -> pd.DataFrame:
    scored = backtest[backtest["scale"] > 0]
    error = (scored["predicted"] - scored["observed"]).abs() / scored["scale"]
    return scored.assign(error=error.mask(error < _NEGLIGIBLE_ERROR, 0))


def paired_errors(backtest: pd.DataFrame, model: str, rival: str) -> pd.DataFrame:
    """Of the forecasts that both made."""
    errors = with_errors(backtest[backtest["model"].isin([model, rival])])
    keys = [name for name in ("region", "season", "weeks_seen") if name in errors]
    return errors.pivot(index=keys, columns="model", values="error").reindex(columns=[model, rival]).dropna()


def error_ratio(backtest: pd.DataFrame, model: str, rival: str) -> float | None:
    """The model's mean error over the rival's, on the forecasts that both made."""
    paired = paired_errors(backtest, model, rival)
    return float(paired[model].sum() / paired[rival].sum()) if paired[rival].any() else None


def p_no_better(backtest: pd.DataFrame, model: str, rival: str) -> float:
    """A one-sided paired t test over seasons, since regions share their good and bad years."""
    from scipy import special  # slow to import, and the history needs none

    paired = paired_errors(backtest, model, rival)
    gain = (paired[rival] - paired[model]).groupby("season").mean()
    if len(gain) < 3 or not gain.any():
        return 1.0
    return float(special.stdtr(len(gain) - 1, -gain.mean() / max(gain.sem(), 1e-12)))


def score_table(backtest: pd.DataFrame) -> pd.DataFrame:
    """`auto_ratio` is auto's error over the model's, in the seasons that the model forecast."""
    scored = with_errors(backtest)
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
