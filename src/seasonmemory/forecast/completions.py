"""Forecasters of the rest of a season. Sizes are in units of the region's mean past season."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from seasonmemory.core.arrays import Floats
from seasonmemory.forecast.weeks import Weeks
from seasonmemory.memory.panel import past_mean

_WINDOWS = {52: (2, 5, 13, 26, 52), 12: (1, 2, 3, 6, 12)}
_NEARBY = {52: (-2, 0, 2), 12: (0,)}
_FLOOR = 0.01  # of a mean season, added before taking logs and ratios
_RIDGE = 0.01
_ROUNDS = 6


@dataclass(frozen=True)
class Moment:
    """So many weeks into a season. Nothing here reads a later week."""

    weeks: Weeks
    season: int
    seen: int
    with_past_seasons: bool = True

    @cached_property
    def scale(self) -> Floats:
        totals = np.diff(self.weeks.running_sum[:, self.weeks.starts[: self.season + 1]], axis=1)
        scale = past_mean(np.where(self.weeks.ordinary[:, : self.season], totals, np.nan))
        return np.where(scale > 0, scale, np.nan)

    def rests(self, seen: int) -> Floats:
        """Regions by earlier seasons: what each still had after so many weeks; NaN unless it is complete."""
        starts, sums = self.weeks.starts[: self.season + 1], self.weeks.running_sum
        rests = sums[:, starts[1:]] - sums[:, np.minimum(starts[:-1] + seen, starts[1:])]
        return np.where(self.weeks.is_complete[:, : self.season], rests.clip(0), np.nan) / self.scale[:, None]

    def recent(self, seen: int, width: int) -> Floats:
        """Regions by seasons up to this one: the sum of the weeks before that point; NaN before the data."""
        ends = self.weeks.starts[: self.season + 1] + seen
        ends[-1] = self.weeks.starts[self.season] + self.seen
        sums = self.weeks.running_sum[:, ends] - self.weeks.running_sum[:, np.maximum(ends - width, 0)]
        return np.where(ends >= width, sums.clip(0), np.nan) / self.scale[:, None]

    @cached_property
    def lessons(self) -> tuple[Floats, Floats, Floats]:
        """The rests and what preceded them, over all regions, earlier seasons and nearby weeks; and what precedes now."""
        weeks = self.weeks
        nearby = [self.seen + shift for shift in _NEARBY[weeks.per_year]]
        nearby = [seen for seen in nearby if 0 <= seen < weeks.lengths[: self.season + 1].min()] or [
            self.seen
        ]
        signs = {seen: self._signs(seen) for seen in {*nearby, self.seen}}
        used = weeks.ordinary[:, : self.season]
        rests = np.concatenate([self.rests(seen)[used] for seen in nearby])
        before = np.concatenate([signs[seen][:, :-1][used] for seen in nearby])
        is_known = ~np.isnan(rests + before.sum(axis=1))
        return rests[is_known], before[is_known], signs[self.seen][:, -1]

    def _everywhere(self, recent: Floats) -> Floats:
        """The mean of all regions, without those whose latest week is still to come."""
        latest = self.weeks.reported[self.weeks.week_before(self.season, self.seen)]
        is_known = np.column_stack([self.weeks.is_complete[:, : self.season], ~np.isnan(latest)])
        return np.broadcast_to(past_mean(np.where(is_known, recent, np.nan).T), recent.shape)

    def _signs(self, seen: int) -> Floats:
        widths = _WINDOWS[self.weeks.per_year][: None if self.with_past_seasons else 3]
        signs = [self.recent(seen, width) for width in widths]
        signs.append(self._everywhere(signs[1]))
        if self.with_past_seasons:
            signs.append(np.pad(carried_forward(self.rests(seen)), ((0, 0), (1, 0)), constant_values=np.nan))
        return np.stack(signs, axis=-1)


Completion = Callable[[Moment], Floats]


def carried_forward(values: Floats) -> Floats:
    """Along seasons, with each gap taking the value before it."""
    latest = np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(values.shape[1])), axis=1)
    return np.take_along_axis(values, latest, axis=1)


def last(now: Moment) -> Floats:
    return carried_forward(now.rests(now.seen))[:, -1]


def mean(now: Moment) -> Floats:
    return past_mean(now.rests(now.seen)[:, ~now.weeks.disrupted[: now.season]])


def scaled_last(now: Moment) -> Floats:
    """Last season's rest, scaled halfway by how the recent weeks compare with the same weeks then."""
    then, latest = now.recent(now.seen, _WINDOWS[now.weeks.per_year][1])[:, -2:].T
    return now.rests(now.seen)[:, -1] * np.sqrt((latest + _FLOOR) / (then + _FLOOR))


def _robust_ridge(y: Floats, x: Floats, new: Floats) -> Floats:
    """Nearly least absolute deviations, by reweighting, as the forecast is a median."""
    centre, spread = x.mean(axis=0), x.std(axis=0) + 1e-9
    design, new = (np.column_stack([np.ones(len(one)), (one - centre) / spread]) for one in (x, new))
    penalty, weights = _RIDGE * np.diag(np.arange(design.shape[1]) > 0), np.ones(len(y))
    for _ in range(_ROUNDS):
        weighted = design.T * (weights / weights.sum())
        terms = np.linalg.solve(weighted @ design + penalty, weighted @ y)
        misses = np.abs(y - design @ terms)
        weights = 1 / np.maximum(misses, np.median(misses) + 1e-9)
    return new @ terms


def regression(now: Moment, logs: bool) -> Floats:
    """The rest on the recent weeks here and everywhere, and on last season's rest, with one fit for all regions."""
    rests, before, latest = now.lessons
    if len(rests) <= 2 * before.shape[1]:
        return np.full(len(latest), np.nan)
    if logs:
        forecast = _robust_ridge(*(np.log(one + _FLOOR) for one in (rests, before, latest)))
        return (np.exp(np.minimum(forecast, np.log(2 * rests.max() + _FLOOR))) - _FLOOR).clip(0)
    return _robust_ridge(np.sqrt(rests), np.sqrt(before), np.sqrt(latest)).clip(0) ** 2


COMPLETIONS: dict[str, Completion] = {
    "last": last,
    "mean": mean,
    "scaled": scaled_last,
    "roots": partial(regression, logs=False),
    "logs": partial(regression, logs=True),
}
"""What the projection blends. The first two are the baselines."""
