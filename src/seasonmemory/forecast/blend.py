"""`auto`: a blend of forecasters, weighted by their recent errors, with quantiles from its own.

Sizes are divided by the region's past mean and square-rooted, which puts regions on one scale and
keeps one large season from ruling. The state holds only errors that were known at the origin.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from seasonmemory.core.arrays import Floats
from seasonmemory.forecast.forecasters import MEMBERS, members
from seasonmemory.forecast.scores import LEVELS
from seasonmemory.memory.panel import past_mean

_DISCOUNT = 0.5  # a season's errors count half as much as the next one's
_SHARPNESS = 4  # a member's weight is its error to the power −4
_TAILS = 4  # degrees of freedom of the t distribution of errors
_FIRST_ORIGIN = 2


@dataclass(frozen=True)
class Blend:
    """What was forecast at one origin, as regions by horizons."""

    origin: int
    """The position of the first season forecast."""
    scale: Floats
    """Each region's past mean z."""
    members: Floats
    weights: Floats
    """Members by horizons."""
    median: Floats
    spread: Floats

    def roots(self, z: Floats) -> Floats:
        """On the scale on which errors are measured; `z` has regions as its last axis."""
        return np.sqrt(z / np.where(self.scale > 0, self.scale, np.nan))

    def quantiles(self) -> Floats:
        """Regions by horizons by LEVELS, between 0 and 1."""
        steps = self.spread[..., None] * np.sqrt(self.scale)[:, None, None] * special.stdtrit(_TAILS, LEVELS)
        return np.clip(np.sqrt(self.median)[..., None] + steps, 0, 1) ** 2


def _errors(made: list[Blend], past: Floats, step: int) -> tuple[Floats, Floats]:
    """Errors so far at one horizon: members by seasons (mean of regions), and auto's by region and season."""
    by_member = np.full((len(MEMBERS), past.shape[1]), np.nan)
    own = np.full(past.shape, np.nan)
    for blend in made:
        if (target := blend.origin + step) < past.shape[1]:
            observed = blend.roots(past[:, target])
            by_member[:, target] = past_mean(np.abs(blend.roots(blend.members[..., step]) - observed))
            own[:, target] = blend.roots(blend.median[:, step]) - observed
    return by_member, own


def _recency(errors: Floats) -> Floats:
    return _DISCOUNT ** np.arange(errors.shape[1])[::-1] * ~np.isnan(errors)


def _weights(errors: Floats) -> Floats:
    """Each member is held against the baselines in the seasons in which it took part."""
    recency = _recency(errors)
    baseline = np.nansum(recency * errors[:2].mean(axis=0), axis=1)
    relative = (np.nansum(recency * errors, axis=1) + 1e-12) / (baseline + 1e-12)
    weights = relative**-_SHARPNESS
    return weights / weights.sum()


def _spread(errors: Floats) -> Floats:
    """The scale of a t distribution with the recent mean absolute error: half the region's, half everyone's."""
    recency = _recency(errors)
    by_region = np.nansum(recency * np.abs(errors), axis=1) / np.where(
        recency.any(axis=1), recency.sum(axis=1), np.nan
    )
    overall = past_mean(by_region)
    return (np.where(np.isnan(by_region), overall, by_region) + overall) / 2  # E|t| is 1 at 4 degrees


def _blend(past: Floats, made: list[Blend], longest: int, horizon: int) -> Blend:
    forecasts = members(past, longest, horizon)
    weights, spread = np.empty((len(MEMBERS), horizon)), np.empty((len(past), horizon))
    for step in range(horizon):
        by_member, own = _errors(made, past, step)
        weights[:, step] = _weights(by_member)
        # A later season is never surer than the one before it.
        spread[:, step] = np.fmax(_spread(own), spread[:, step - 1] if step else np.nan)
    present = weights[:, None, :] * ~np.isnan(forecasts)
    total = present.sum(axis=0)
    median = (np.nansum(present * np.sqrt(forecasts), axis=0) / np.where(total > 0, total, np.nan)) ** 2
    return Blend(past.shape[1], past_mean(past), forecasts, weights, median, spread)


def rolling_blends(z: Floats, longest: int, horizon: int) -> Iterator[Blend]:
    """The forecast from every origin in turn, up to the one after the last season."""
    made: list[Blend] = []
    for origin in range(_FIRST_ORIGIN, z.shape[1] + 1):
        made.append(_blend(z[:, :origin].copy(), made, longest, horizon))
        yield made[-1]
