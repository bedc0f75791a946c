"""How cases are spread over the year, and the start of a season that suits this best."""

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats

_SMOOTHING = 5
_FEWEST_CASES = 100


def average_years(series: pd.DataFrame, unit: str, average: str = "mean") -> pd.DataFrame:
    """Regions by weeks or months: the average share of a year's cases. Only regions that report all year."""
    steps = 52 if unit == "week" else 12
    series = series[series[unit] <= steps]
    years = series.groupby(["region", "year"])["count"]
    share = (series["count"] / years.transform("sum")).where(years.transform("count") >= steps * 45 / 52)
    profiles = share.groupby([series["region"], series[unit]]).agg(average).unstack()
    return profiles.reindex(columns=range(1, steps + 1)).dropna()


def _levels(profiles: pd.DataFrame) -> pd.DataFrame:
    """The mean of the five weeks around each week. Months stay as they are."""
    values = profiles.to_numpy()
    narrow, wide = (_SMOOTHING, 41) if values.shape[1] > 12 else (1, 9)

    def smoothed(width: int) -> Floats:
        return np.mean([np.roll(values, shift - width // 2, axis=1) for shift in range(width)], axis=0)

    # The wide window breaks ties in the middle of a long run of zeros.
    return pd.DataFrame(smoothed(narrow) + 1e-9 * smoothed(wide), profiles.index, profiles.columns)


def troughs(profiles: pd.DataFrame) -> pd.Series:
    """For each row, the middle of the five weeks, or the month, with the least cases."""
    return _levels(profiles).idxmin(axis=1)


def starts_in_peak(series: pd.DataFrame, unit: str) -> pd.DataFrame:
    """Regions by starts: whether cases there are over 1.2 times their yearly mean, and twice those of the trough."""
    cases = series.groupby("region")["count"].transform("sum")
    profiles = average_years(series[cases >= _FEWEST_CASES], unit)
    shares = profiles.to_numpy()
    reach = 2 if unit == "week" else 1
    around = np.mean([np.roll(shares, shift, axis=1) for shift in range(1 - reach, 1 + reach)], axis=0)
    is_above_mean = around > 1.2 * shares.mean(axis=1, keepdims=True)
    is_above_trough = around > 2 * around.min(axis=1, keepdims=True)
    return pd.DataFrame(is_above_mean & is_above_trough, profiles.index, profiles.columns)


def best_start(series: pd.DataFrame, unit: str) -> int | None:
    """Of the starts that lie in the peak of the fewest regions, the quietest. None if no region reports all year."""
    profiles = average_years(series, unit, "median")  # a pandemic year would move the mean
    if profiles.empty:
        return None
    cases = series.groupby("region")["count"].sum()[profiles.index]
    levels = _levels(profiles.mul(cases, axis=0).sum().to_frame().T).iloc[0]
    regions_cut = starts_in_peak(series, unit).sum()
    return int(levels[regions_cut == regions_cut.min()].idxmin())
