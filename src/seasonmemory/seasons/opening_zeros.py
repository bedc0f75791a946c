"""Years of zeros with which a table opens, because the disease was not yet reported."""

from statistics import median_low

import pandas as pd

from seasonmemory.seasons.bounds import Bounds

_MOST_OF_A_YEAR = 0.85
_ORDINARY_ZEROS = 0.2  # of the later seasons; a rare disease has real zeros
_LARGEST_LOSS = 0.1  # of a season's cases


def _first_real_season(reports: pd.DataFrame, bounds: Bounds) -> int:
    """Of one region, whose reports are in the order of time. 0 if it has no opening zeros."""
    has_begun = (reports["known_cases"] > 0).cummax()
    zeros = reports[~has_begun]
    periods_a_year = reports.groupby("season").size().max()
    if len(zeros) < _MOST_OF_A_YEAR * periods_a_year:
        return 0
    first = int(reports.loc[has_begun, "season"].min())
    later = reports[reports["season"] > first]
    if (later.groupby("season")["known_cases"].sum() == 0).mean() > _ORDINARY_ZEROS:
        return 0
    # Reporting may have begun halfway through the season of the first case.
    unreported = zeros.loc[zeros["season"] == first, bounds.unit]
    usual_cases = later.loc[later[bounds.unit].isin(unreported), "known_cases"].sum()
    return first + 1 if usual_cases > _LARGEST_LOSS * later["known_cases"].sum() else first


def season_after_opening_zeros(series: pd.DataFrame, bounds: Bounds) -> int:
    """The first whole season after the zeros, where most regions open with a year of them or more. Otherwise 0."""
    reports = series.assign(season=bounds.season_of(series)).dropna(subset="known_cases")
    regions = reports.sort_values(["season", "year", "week", "month"]).groupby("region")
    firsts = [_first_real_season(rows, bounds) for _, rows in regions if (rows["known_cases"] > 0).any()]
    return median_low(firsts) if firsts else 0
