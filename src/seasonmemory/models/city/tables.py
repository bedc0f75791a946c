"""Means over replicates, and whether the paper's three findings hold."""

import numpy as np
import pandas as pd
from scipy import special

from seasonmemory.io.table_files import Tables
from seasonmemory.models.city.schemas import SCHEMAS, Claim, Support
from seasonmemory.models.city.settings import City

SCENARIO = ["train_transmission", "policy"]
PEAK = ["peak_day", "peak_height"]
TOTALS = ["attack_rate", "days_closed", "days_trains_stopped"]


def _with_intervals(values: pd.DataFrame, keys: list[str], column: str) -> pd.DataFrame:
    table = values.groupby(keys, sort=False)[column].agg(["mean", "sem", "count"])
    margin = special.stdtrit(table["count"] - 1, 0.975) * table["sem"]
    return (
        table[["mean"]]
        .assign(ci_low=(table["mean"] - margin).clip(lower=0), ci_high=table["mean"] + margin)
        .reset_index()
    )


def _curves(daily: pd.DataFrame) -> pd.DataFrame:
    """An epidemic that has ended puts nobody to bed."""
    parts = [daily[[*SCENARIO, "day", "newly_in_bed"]].head(0)]
    for _, rows in daily.groupby(SCENARIO, sort=False):
        wide = rows.pivot(index=[*SCENARIO, "day"], columns="replicate", values="newly_in_bed").fillna(0)
        parts.append(wide.stack().rename("newly_in_bed").reset_index())
    return _with_intervals(pd.concat(parts), [*SCENARIO, "day"], "newly_in_bed")


def _contrast(peaks: pd.DataFrame, weights: dict[tuple[str, str], int]) -> list[float]:
    """A signed sum of mean peak days, with Welch's 95% interval."""
    rows = peaks.reindex(list(weights))
    if rows["sem"].isna().any():
        return [np.nan] * 3
    estimate = rows["mean"] @ np.array(list(weights.values()))
    variances = rows["sem"] ** 2
    if not variances.any():
        return [estimate] * 3
    freedom = variances.sum() ** 2 / (variances**2 / (rows["count"] - 1)).sum()
    margin = special.stdtrit(freedom, 0.975) * np.sqrt(variances.sum())
    return [estimate, estimate - margin, estimate + margin]


def _support(claim: Claim, low: float, high: float) -> Support:
    """An interval that holds 0 shows no delay, and does not show that there is none."""
    if np.isnan(low):
        return Support.TOO_FEW
    if low <= 0 <= high:
        return Support.NOT_DETECTED
    return Support.AGREES if (low > 0) == (claim == Claim.CLOSURE_DELAYS) else Support.DISAGREES


def _findings(replicates: pd.DataFrame, settings: City) -> pd.DataFrame:
    """Each row is a delay of the peak in days; for the third finding, the change in that delay."""
    peaks = replicates.groupby(SCENARIO)["peak_day"].agg(["mean", "sem", "count"])
    kinds = {
        name: (one.closure is not None, one.trains is not None) for name, one in settings.policies.items()
    }
    idle = next((name for name, kind in kinds.items() if not any(kind)), None)
    levels = sorted(settings.train_transmission, key=settings.train_transmission.__getitem__)
    contrasts = []
    for policy, (closes, stops) in kinds.items():
        if not idle or closes == stops:
            continue
        for level in levels:
            delay = {(level, policy): 1, (level, idle): -1}
            if closes:
                contrasts.append((Claim.CLOSURE_DELAYS, level, policy, delay))
            elif settings.train_transmission[level]:
                contrasts.append((Claim.TRAINS_DO_NOT_DELAY, level, policy, delay))
            if closes and level != levels[0]:
                change = delay | {(levels[0], policy): -1, (levels[0], idle): 1}
                contrasts.append((Claim.TRAINS_WEAKEN_CLOSURE, level, policy, change))
    rows = []
    for claim, level, policy, weights in sorted(contrasts, key=lambda one: list(Claim).index(one[0])):
        days, low, high = _contrast(peaks, weights)
        support = _support(claim, low, high)
        rows.append((claim, level, policy, days, low, high, support == Support.AGREES, support))
    return pd.DataFrame(rows, columns=SCHEMAS["findings"].names)


def _fizzled_shares(replicates: pd.DataFrame) -> pd.DataFrame:
    """With Clopper and Pearson's interval, which stays honest at shares of 0 and 1."""
    counts = replicates.groupby(SCENARIO, sort=False)["fizzled"].agg(["sum", "count"])
    n = counts["sum"]
    others = counts["count"] - counts["sum"]
    low = special.betaincinv(n, others + 1, 0.025)
    high = special.betaincinv(n + 1, others, 0.975)
    shares = {
        "measure": "fizzled",
        "mean": n / counts["count"],
        "ci_low": low.where(n > 0, 0),
        "ci_high": high.where(others > 0, 1),
    }
    return pd.DataFrame(shares).reset_index()


def city_tables(replicates: pd.DataFrame, daily: pd.DataFrame, settings: City) -> Tables:
    """An epidemic that fizzles has no peak worth the name, so the peaks and curves are those of the others."""
    took_off = replicates[~replicates["fizzled"]]
    peaks = replicates.assign(**{name: replicates[name].mask(replicates["fizzled"]) for name in PEAK})
    means = _with_intervals(
        peaks.melt(SCENARIO, [*PEAK, *TOTALS], "measure"), [*SCENARIO, "measure"], "value"
    )
    return {
        "replicates": replicates,
        "daily": daily,
        "summary": pd.concat([means, _fizzled_shares(replicates)], ignore_index=True),
        "curves": _curves(daily.merge(took_off[[*SCENARIO, "replicate"]])),
        "findings": _findings(took_off, settings),
    }
