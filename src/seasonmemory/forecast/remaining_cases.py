"""Forecasters of the remaining cases of a season. Sizes are in units of the region's mean past season."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from seasonmemory.core.arrays import Floats, nanmean
from seasonmemory.forecast.baselines import last_value, mean_value
from seasonmemory.forecast.weeks import Weeks

_WINDOWS = {52: (2, 5, 13, 26, 52), 12: (1, 2, 3, 6, 12)}
_NEARBY = {52: (-2, 0, 2), 12: (0,)}
OFFSET = 0.01  # of a mean season, added before taking logs and ratios
_RIDGE = 0.01
_ITERATIONS = 6


@dataclass(frozen=True)
class Origin:
    """A forecast origin, `seen` weeks into a season. It reads no later week, though imputed gaps may reflect some."""

    weeks: Weeks
    season: int
    seen: int
    with_past_seasons: bool = True
    """False leaves out the predictors that look back over 13 weeks, for the benchmark of what those add."""

    @cached_property
    def scale(self) -> Floats:
        totals = np.diff(self.weeks.cumulative_rates[:, self.weeks.starts[: self.season + 1]], axis=1)
        scale = mean_value(totals, self.weeks.ordinary[:, : self.season])
        return np.where(scale > 0, scale, np.nan)

    def remaining(self, seen: int) -> Floats:
        """Regions by earlier seasons: the cases after so many weeks; NaN unless the season is complete.

        Each is brought to the length of this season, by repeating its last week or leaving it out.
        """
        weeks = self.weeks
        length = self.weeks.lengths[self.season]
        starts = weeks.starts[: self.season]
        lengths = weeks.lengths[: self.season]
        sums = weeks.cumulative_rates
        ends = starts + np.minimum(lengths, length)
        cases = sums[:, ends] - sums[:, np.minimum(starts + seen, ends)]
        cases += (sums[:, ends] - sums[:, ends - 1]) * (length - np.maximum(lengths, seen)).clip(0)
        return np.where(weeks.is_complete[:, : self.season], cases.clip(0), np.nan) / self.scale[:, None]

    def recent(self, seen: int, width: int) -> Floats:
        """Regions by seasons up to this one: the sum of the weeks before that point; NaN before the data."""
        ends = self.weeks.starts[: self.season + 1] + seen
        ends[-1] = self.weeks.starts[self.season] + self.seen
        sums = (
            self.weeks.cumulative_rates[:, ends] - self.weeks.cumulative_rates[:, np.maximum(ends - width, 0)]
        )
        return np.where(ends >= width, sums.clip(0), np.nan) / self.scale[:, None]

    @cached_property
    def latest_weeks(self) -> Floats:
        """Regions by seasons up to this one: the five weeks, or two months, before this point of each."""
        return self.recent(self.seen, _WINDOWS[self.weeks.per_year][1])

    @cached_property
    def training_set(self) -> tuple[Floats, Floats]:
        """Remaining cases and their predictors, over all regions, earlier ordinary seasons and nearby weeks."""
        weeks = self.weeks
        used = self.weeks.ordinary[:, : self.season]
        nearby = [self.seen + shift for shift in _NEARBY[weeks.per_year]]
        nearby = [seen for seen in nearby if 0 <= seen < weeks.lengths[: self.season + 1].min()]
        outcomes = np.concatenate([self.remaining(seen)[used] for seen in nearby or [self.seen]])
        predictors = np.concatenate([self.predictors(seen)[:, :-1][used] for seen in nearby or [self.seen]])
        is_known = ~np.isnan(outcomes + predictors.sum(axis=1))
        return outcomes[is_known], predictors[is_known]

    @cached_property
    def latest_predictors(self) -> Floats:
        return self.predictors(self.seen)[:, -1]

    def _mean_of_regions(self, recent: Floats) -> Floats:
        """Without those whose latest week is still to come."""
        has_reported = self.weeks.has_report[self.weeks.week_before(self.season, self.seen)]
        is_known = np.column_stack([self.weeks.is_complete[:, : self.season], has_reported])
        return np.broadcast_to(nanmean(np.where(is_known, recent, np.nan).T), recent.shape)

    def predictors(self, seen: int) -> Floats:
        """Regions by seasons up to this one by predictors."""
        widths = _WINDOWS[self.weeks.per_year][: None if self.with_past_seasons else 3]
        columns = [self.recent(seen, width) for width in widths]
        columns.append(self._mean_of_regions(columns[1]))
        if self.with_past_seasons:
            columns.append(np.pad(_ffill(self.remaining(seen)), ((0, 0), (1, 0)), constant_values=np.nan))
        return np.stack(columns, axis=-1)


def _ffill(values: Floats) -> Floats:
    """Along seasons. It runs thousands of times, and the DataFrame for pandas' own would take ten times as long."""
    latest = np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(values.shape[1])), axis=1)
    return np.take_along_axis(values, latest, axis=1)


def last(origin: Origin) -> Floats:
    return last_value(origin.remaining(origin.seen))


def mean(origin: Origin) -> Floats:
    return mean_value(origin.remaining(origin.seen), ~origin.weeks.disrupted[: origin.season])


def scaled_last(origin: Origin) -> Floats:
    """Last season's remaining cases × √(the latest five weeks ÷ the same weeks last season)."""
    then, latest = origin.latest_weeks[:, -2:].T
    return origin.remaining(origin.seen)[:, -1] * np.sqrt((latest + OFFSET) / (then + OFFSET))


def _robust_ridge(y: Floats, x: Floats, new: Floats) -> Floats:
    """Ridge regression close to least absolute deviations, by iterative reweighting, as the forecast is a median."""
    centre = x.mean(axis=0)
    spread = x.std(axis=0) + 1e-9
    design, new = (np.column_stack([np.ones(len(one)), (one - centre) / spread]) for one in (x, new))
    penalty = _RIDGE * np.diag(np.arange(design.shape[1]) > 0)
    weights = np.ones(len(y))
    for _ in range(_ITERATIONS):
        weighted = design.T * (weights / weights.sum())
        terms = np.linalg.solve(weighted @ design + penalty, weighted @ y)
        residuals = np.abs(y - design @ terms)
        weights = 1 / np.maximum(residuals, np.median(residuals) + 1e-9)
    return new @ terms


def regression(origin: Origin, logs: bool) -> Floats:
    """One fit for all regions, of the remaining cases on recent weeks and on last season's remaining cases."""
    outcomes, predictors = origin.training_set
    latest = origin.latest_predictors
    if len(outcomes) <= 2 * predictors.shape[1]:
        return np.full(len(latest), np.nan)
    if logs:
        forecast = _robust_ridge(*(np.log(one + OFFSET) for one in (outcomes, predictors, latest)))
        return (np.exp(np.minimum(forecast, np.log(2 * outcomes.max() + OFFSET))) - OFFSET).clip(0)
    return _robust_ridge(np.sqrt(outcomes), np.sqrt(predictors), np.sqrt(latest)).clip(0) ** 2


MEMBERS: dict[str, Callable[[Origin], Floats]] = {
    "last": last,
    "mean": mean,
    "scaled": scaled_last,
    "roots": partial(regression, logs=False),
    "logs": partial(regression, logs=True),
}
"""What the projection combines. The errors of the first two set the unit for the weights."""
