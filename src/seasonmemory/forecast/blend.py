"""`auto`: a blend of forecasters, weighted by their recent errors, with quantiles from its own.

Errors are measured on the square root of a size over the region's past mean. Only those known at the origin count.
"""

from dataclasses import dataclass, replace

import numpy as np

from seasonmemory.core.arrays import Floats, Ints, nanmean, weighted_mean
from seasonmemory.forecast.combination import (
    T_QUANTILES,
    exponents,
    inverse_error_weights,
    residual_scale,
    small_sample_allowance,
)
from seasonmemory.forecast.count_limits import LARGEST_Z, with_counting_noise
from seasonmemory.forecast.forecasters import MEMBERS, Past

MOST_SEASONS_BEHIND = 2
_FIRST_ORIGIN = 2
_ENSEMBLE_SHARE = 0.5  # of the members' spread, which past errors partly reflect already


@dataclass(frozen=True)
class Blend:
    """What was forecast at one origin, as regions by horizons."""

    past: Past
    members: Floats
    weights: Floats
    """Members by horizons."""
    median: Floats
    spread: Floats
    """On the scale of √z."""

    @property
    def origin(self) -> int:
        """The position of the first season forecast."""
        return self.past.z.shape[1]

    @property
    def seasons_behind(self) -> Ints:
        """How many of the latest seasons each region lacks."""
        return (~np.isnan(self.past.z))[:, ::-1].argmax(axis=1)

    def quantiles(self) -> Floats:
        """Regions by horizons by LEVELS, from 0 to below 1. They hold counting noise where the population is known."""
        z = (np.sqrt(self.median)[..., None] + self.spread[..., None] * T_QUANTILES).clip(0) ** 2
        people = self.past.people[:, -1, None, None]
        z = np.where(np.isnan(people), z, with_counting_noise(z * people) / people)
        return np.minimum(z, LARGEST_Z)


def _errors(blends: list[Blend], past: Past, step: int) -> tuple[Floats, Floats]:
    """Errors so far at one horizon: members by seasons (mean of regions), and auto's by region and season."""
    by_member = np.full((len(MEMBERS), past.z.shape[1]), np.nan)
    own = np.full(past.z.shape, np.nan)
    for blend in blends:
        if (target := blend.origin + step) < past.z.shape[1]:
            is_usable = (blend.past.scale > 0) & (blend.seasons_behind == 0)
            unit = np.sqrt(np.where(is_usable, blend.past.scale, np.nan))
            observed = np.sqrt(past.ordinary[:, target])
            by_member[:, target] = nanmean(np.abs(np.sqrt(blend.members[..., step]) - observed) / unit)
            own[:, target] = (np.sqrt(blend.median[:, step]) - observed) / unit
    return by_member, own


def blend_at(past: Past, blends: list[Blend], horizon: int, observed: Past | None = None) -> Blend:
    """`observed` is where the errors come from, if the last season of `past` is itself only a projection."""
    forecasts = np.array([forecaster(past, horizon) for forecaster in MEMBERS.values()])
    member_errors, residuals = zip(
        *(_errors(blends, observed or past, step) for step in range(horizon)), strict=True
    )
    weights = np.column_stack([inverse_error_weights(one, exponents(one)) for one in member_errors])
    median = weighted_mean(np.sqrt(forecasts), weights[:, None, :])
    ensemble_spread = weighted_mean(np.abs(np.sqrt(forecasts) - median), weights[:, None, :])
    from_errors = np.column_stack([residual_scale(one) for one in residuals])
    from_errors = np.hypot(from_errors, small_sample_allowance(residuals[0])) * np.sqrt(past.scale)[:, None]
    # A later season is never surer than the one before it.
    spread = np.fmax.accumulate(np.hypot(from_errors, _ENSEMBLE_SHARE * ensemble_spread), axis=1)
    return Blend(past, forecasts, weights, median**2, spread)


def rolling_blends(past: Past, horizon: int) -> list[Blend]:
    """The forecast from every origin in turn, up to the one after the last season."""
    blends: list[Blend] = []
    for origin in range(_FIRST_ORIGIN, past.z.shape[1] + 1):
        then = replace(
            past,
            z=past.z[:, :origin].copy(),
            disrupted=past.disrupted[:origin],
            people=past.people[:, :origin],
        )
        blends.append(blend_at(then, blends, horizon + MOST_SEASONS_BEHIND))
    return blends


def as_issued(blends: list[Blend], horizon: int) -> Blend:
    """The last of the blends. A region that lacks its latest seasons keeps the longer forecast made before them."""
    latest = blends[-1]
    median, spread = np.full((2, len(latest.median), horizon), np.nan)
    for behind, earlier in zip(range(MOST_SEASONS_BEHIND + 1), reversed(blends), strict=False):
        rows = latest.seasons_behind == behind
        steps = slice(behind, behind + horizon)
        median[rows] = earlier.median[rows, steps]
        spread[rows] = earlier.spread[rows, steps]
    return replace(latest, median=median, spread=spread)
