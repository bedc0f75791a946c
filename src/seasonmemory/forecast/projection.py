"""The total of the season under way: the cases so far, and a blend of forecasts of the rest."""

from dataclasses import dataclass

import numpy as np

from seasonmemory.core.arrays import Floats
from seasonmemory.forecast.completions import COMPLETIONS, Moment
from seasonmemory.forecast.earned import SHARPNESS, T_QUANTILES, earned_spread, earned_weights, weighted_mean
from seasonmemory.forecast.weeks import Weeks
from seasonmemory.memory.panel import past_mean

_FIRST_SEASON = 3
_GAP_SPREAD = 0.2  # of the root of the cases in unreported weeks


@dataclass(frozen=True)
class Projection:
    """Season totals in cases, by region."""

    so_far: Floats
    members: dict[str, Floats]
    quantiles: Floats
    """Regions by LEVELS."""


def _in_cases(now: Moment, members: Floats, median: Floats, spread: Floats) -> Projection:
    weeks, seen = now.weeks, np.s_[:, now.season, : now.seen]
    so_far = np.nansum(weeks.reported[seen], axis=1)
    unreported = (
        (weeks.rates[seen] * weeks.sentinels[seen] * np.isnan(weeks.reported[seen])).sum(axis=1).clip(0)
    )
    cases = now.scale * weeks.sentinels[weeks.week_before(now.season, now.seen)]
    rest = cases[:, None] * (median[:, None] + spread[:, None] * T_QUANTILES).clip(0) ** 2
    gaps = unreported[:, None] * (1 + _GAP_SPREAD * T_QUANTILES).clip(0) ** 2
    totals = dict(zip(COMPLETIONS, so_far + unreported + cases * members**2, strict=True))
    return Projection(so_far, totals, so_far[:, None] + gaps + rest)


def rolling_projections(weeks: Weeks, seen: int, with_past_seasons: bool = True) -> dict[int, Projection]:
    """Of every season in turn, after so many weeks. Each learns from the errors of those before it."""
    by_member = np.full((len(COMPLETIONS), len(weeks.seasons)), np.nan)
    own = np.full(weeks.is_complete.shape, np.nan)
    made = {}
    for season in range(_FIRST_SEASON, len(weeks.seasons)):
        if seen >= weeks.lengths[season]:
            continue
        now = Moment(weeks, season, seen, with_past_seasons)
        members = np.sqrt([completion(now) for completion in COMPLETIONS.values()])
        weights = earned_weights(by_member[:, :season])
        if not with_past_seasons:
            weights *= np.isin(list(COMPLETIONS), ("mean", "roots", "logs"))
        median = weighted_mean(members, weights[:, None])
        # Past errors cannot know of a season unlike any before, but the members then disagree.
        # They count here by the inverse square of their errors, so that one member never silences the rest.
        discord = weighted_mean(np.abs(members - median), weights[:, None] ** (2 / SHARPNESS))
        made[season] = _in_cases(now, members, median, np.hypot(earned_spread(own[:, :season]), discord))
        rest = weeks.rates[:, season, seen:].sum(axis=1).clip(0) / now.scale
        observed = np.where(weeks.ordinary[:, season], np.sqrt(rest), np.nan)
        by_member[:, season], own[:, season] = past_mean(np.abs(members - observed)), median - observed
    return made
