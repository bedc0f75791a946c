"""Means over replicates, and whether the paper's three findings hold."""

import numpy as np
import pandas as pd
from scipy import special

from seasonmemory.io.table_files import Tables
from seasonmemory.models.city.settings import City

SCENARIO = ["train_transmission", "policy"]
MEASURES = ["peak_day", "peak_height", "attack_rate", "days_closed", "days_trains_stopped"]
TRAINS_DO_NOT_DELAY, CLOSURE_DELAYS, TRAINS_WEAKEN_CLOSURE = FINDINGS = (
    "stopping trains does not delay the peak",
    "closure delays the peak",
    "transmission on trains weakens that delay",
)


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
    parts = []
    for _, rows in daily.groupby(SCENARIO, sort=False):
        wide = rows.pivot(index=[*SCENARIO, "day"], columns="replicate", values="newly_in_bed").fillna(0)
        parts.append(wide.stack().rename("newly_in_bed").reset_index())
    return _with_intervals(pd.concat(parts), [*SCENARIO, "day"], "newly_in_bed")


def _contrast(peaks: pd.DataFrame, weights: dict[tuple[str, str], int]) -> list[float]:
    """A signed sum of mean peak days, with Welch's 95% interval."""
    rows = peaks.loc[list(weights)]
    estimate, variances = rows["mean"] @ np.array(list(weights.values())), rows["sem"] ** 2
    if not variances.any():
        return [estimate] * 3
    freedom = variances.sum() ** 2 / (variances**2 / (rows["count"] - 1)).sum()
    margin = special.stdtrit(freedom, 0.975) * np.sqrt(variances.sum())
    return [estimate, estimate - margin, estimate + margin]


def _findings(replicates: pd.DataFrame, settings: City) -> pd.DataFrame:
    """Each row is a delay of the peak in days; for the third finding, the change in that delay."""
    peaks = replicates.groupby(SCENARIO)["peak_day"].agg(["mean", "sem", "count"])
    kinds = {
        name: (one.closure is not None, one.trains is not None) for name, one in settings.policies.items()
    }
    idle = next((name for name, kind in kinds.items() if not any(kind)), None)
    levels = sorted(settings.train_transmission, key=settings.train_transmission.__getitem__)
    rows = []
    for policy, (closes, stops) in kinds.items():
        for level in levels if idle and closes != stops else ():
            delay = {(level, policy): 1, (level, idle or ""): -1}
            estimate, low, high = _contrast(peaks, delay)
            if closes:
                rows.append((CLOSURE_DELAYS, level, policy, estimate, low, high, low > 0))
            elif settings.train_transmission[level]:
                rows.append((TRAINS_DO_NOT_DELAY, level, policy, estimate, low, high, low <= 0))
            if closes and level != levels[0]:
                estimate, low, high = _contrast(
                    peaks, delay | {(levels[0], policy): -1, (levels[0], idle or ""): 1}
                )
                rows.append((TRAINS_WEAKEN_CLOSURE, level, policy, estimate, low, high, high < 0))
    rows.sort(key=lambda row: FINDINGS.index(row[0]))
    return pd.DataFrame(rows, columns=["finding", *SCENARIO, "days", "ci_low", "ci_high", "holds"])


def city_tables(replicates: pd.DataFrame, daily: pd.DataFrame, settings: City) -> Tables:
    long = replicates.melt(SCENARIO, MEASURES, "measure")
    return {
        "replicates": replicates,
        "daily": daily,
        "summary": _with_intervals(long, [*SCENARIO, "measure"], "value"),
        "curves": _curves(daily),
        "findings": _findings(replicates, settings),
    }
