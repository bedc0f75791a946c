"""The one estimate of the a_j. Every conclusion rests on it: a region's, the pooled one, groups, traits and the atlas.

1. Keep the pairs of seasons that the test keeps (`pairs.py`).
2. Divide each region by its trend (`trend.py`).
3. Regress each season on those before it, with a slope in time and a level for each region and break.
4. Take out the bias of those fixed terms, and the counting noise (`moments.py`).
5. Leave out one season at a time for the interval (`jackknife.py`).

docs/evidence.md has its error rates. The paper's own least squares is in `memory/regression.py`.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seasonmemory.core.arrays import Bools, Floats, Ints, nanmean
from seasonmemory.core.sizes import size_slope
from seasonmemory.evidence.jackknife import Estimate
from seasonmemory.evidence.moments import Moments, solve
from seasonmemory.evidence.pairs import (
    SPARE_PAIRS,
    ordinary,
    orthonormal_basis,
    run_lengths,
    trend_terms,
    varies,
)
from seasonmemory.evidence.trend import relative_to_trend
from seasonmemory.memory.panel import Panel, lagged

_NO_LEVERAGE_LEFT = 1e-9


def _with_lags(values: Floats, m: int) -> Floats:
    """Regions by seasons by the lags 0 to m."""
    return np.nan_to_num(np.concatenate([values[..., None], lagged(values, m)], axis=-1))


def _standardised(covariates: Floats, is_row: Bools) -> Floats:
    """So that their units do not decide whether they count as collinear with the trend."""
    values = np.where(is_row[..., None], covariates, np.nan)
    centred = np.nan_to_num(values - nanmean(values.transpose(0, 2, 1))[:, None])
    spread = np.abs(centred).max(axis=1, keepdims=True, initial=0)
    largest = np.abs(np.nan_to_num(values)).max(axis=1, keepdims=True, initial=0)
    return centred / np.where(spread > 1e-12 * largest, spread, np.inf)


@dataclass(frozen=True)
class Estimator:
    """A panel made ready for the estimate at one memory length. A row is a season with its m predecessors."""

    panel: Panel
    m: int = 1
    covariates: Floats | None = None
    """Regions by seasons by further fixed terms. A season that lacks one is no row."""

    @cached_property
    def is_ordinary(self) -> Bools:
        """Regions by seasons."""
        flags = [ordinary(self.panel, z) for z in self.panel.z]
        return np.array(flags, bool).reshape(self.panel.z.shape)

    @cached_property
    def _run_lengths(self) -> Ints:
        return run_lengths(self.is_ordinary, self.panel.segments)

    @cached_property
    def _is_candidate(self) -> Bools:
        """Regions by seasons: the rows, before the regions with too few are dropped."""
        has_lags = self._run_lengths > self.m
        if self.covariates is None:
            return has_lags
        return has_lags & ~np.isnan(self.covariates).any(axis=2)

    @property
    def pairs(self) -> Ints:
        """By region: how many rows it has, even if they are too few."""
        return self._is_candidate.sum(axis=1)

    @cached_property
    def _basis(self) -> Floats:
        """Regions by seasons by fixed terms, orthonormal over each region's rows."""
        terms = trend_terms(self.panel.segments) * self._is_candidate[..., None]
        if self.covariates is not None:
            terms = np.concatenate([terms, _standardised(self.covariates, self._is_candidate)], axis=2)
        return orthonormal_basis(terms)

    @cached_property
    def _fixed_terms(self) -> Ints:
        return self._basis.any(axis=1).sum(axis=1)

    @cached_property
    def is_row(self) -> Bools:
        """Regions by seasons. A region with too few rows, or with seasons that hardly differ, has none."""
        has_enough = self.pairs >= self._fixed_terms + self.m + SPARE_PAIRS
        do_vary = [varies(z[kept]) for z, kept in zip(self.panel.z, self.is_ordinary, strict=True)]
        return self._is_candidate & (has_enough & np.array(do_vary, bool))[:, None]

    @cached_property
    def is_fitted(self) -> Bools:
        """By region."""
        return np.asarray(self.is_row.any(axis=1))

    @cached_property
    def is_season_used(self) -> Bools:
        return np.asarray(self.is_row.any(axis=0))

    @cached_property
    def mean_z(self) -> Floats:
        """By region, over its ordinary seasons."""
        return nanmean(np.where(self.is_ordinary, self.panel.z, np.nan))

    @cached_property
    def rho_per_a(self) -> Floats:
        """By region: 1 ÷ ξ′(mean z), which is 2 for small z."""
        return size_slope(np.nan_to_num(self.mean_z))

    @cached_property
    def _relative(self) -> Floats:
        return relative_to_trend(self.panel.z, self.is_ordinary, self.panel.segments)

    @cached_property
    def _poisson_variance(self) -> Floats:
        """Of the relative sizes; 0 where the counts are unknown."""
        counts = self.panel.counts
        if counts is None:
            return np.zeros(self.panel.z.shape)
        return self._relative**2 / np.where(counts > 0, counts, np.inf)

    @cached_property
    def _residual_maker(self) -> Floats:
        """Regions by seasons by seasons: M, which is 0 outside the rows."""
        projection = self._basis @ self._basis.transpose(0, 2, 1)
        both_are_rows = self.is_row[:, :, None] & self.is_row[:, None, :]
        return (np.eye(len(self.panel.seasons)) - projection) * both_are_rows

    @cached_property
    def _series(self) -> Floats:
        return _with_lags(self._relative - 1, self.m)

    @cached_property
    def _lagged_variances(self) -> Floats:
        return _with_lags(self._poisson_variance, self.m)

    def _moments_with(self, maker: Floats) -> Moments:
        seasons = len(self.panel.seasons)
        products = self._series.transpose(0, 2, 1) @ maker @ self._series
        overlaps = np.zeros((len(maker), seasons))
        noise = np.zeros(products.shape)
        for distance in range(seasons):
            band = np.diagonal(maker, -distance, axis1=1, axis2=2)
            is_same_run = self._run_lengths[:, distance:] > distance
            overlaps[:, distance] = (band * is_same_run).sum(axis=1)
            # A row's lag j and the lag j − distance of an earlier row are one season, and so share its noise.
            for lag in range(distance, self.m + 1):
                shared = (band * self._lagged_variances[:, distance:, lag]).sum(axis=1)
                noise[:, lag, lag - distance] = noise[:, lag - distance, lag] = shared
        return Moments(products, noise, overlaps, np.trace(maker, axis1=1, axis2=2).round())

    def _without_row(self, season: int) -> Floats:
        """M with that season left out, which is the same as giving it a fixed term of its own."""
        column = self._residual_maker[:, :, season]
        own = column[:, season]
        scaled = column / np.where(own > _NO_LEVERAGE_LEFT, own, np.inf)[:, None]
        return self._residual_maker - scaled[:, :, None] * column[:, None, :]

    @cached_property
    def moments(self) -> Moments:
        """The first sample has all seasons, and each further one lacks one of them."""
        whole = self._moments_with(self._residual_maker)
        left_out = [
            self._moments_with(self._without_row(season)) if is_used else whole
            for season, is_used in enumerate(self.is_season_used)
        ]
        return Moments(*map(np.array, zip(whole, *left_out, strict=True)))

    @cached_property
    def _mean_squares(self) -> tuple[Floats, Floats]:
        """By region: the variance of its relative sizes, and the part that is counting noise."""
        whole = self.moments.samples(slice(1))
        df = np.where(self.is_fitted, whole.df[0], np.nan)
        return whole.products[0, :, 1, 1] / df, whole.noise[0, :, 1, 1] / df

    @property
    def noise_share(self) -> Floats:
        """By region: the share of its variation from season to season that counting noise explains."""
        total, noise = self._mean_squares
        return (noise / np.where(total > 0, total, np.nan)).clip(max=1)

    @cached_property
    def weights(self) -> Floats:
        """By region, in a pooled fit: 1, or less where counting noise is large beside a typical region's variation."""
        if not self.is_fitted.any():
            return np.zeros(len(self.panel.z))
        total, noise = self._mean_squares
        typical = np.nanmedian(total) + np.finfo(float).tiny
        return np.nan_to_num(typical / (typical + noise))

    def own_samples(self, moments: Moments, *, correct_bias: bool = True) -> Floats:
        """Samples by regions by lags: each region's own a_j."""
        shape = moments.df.shape
        loadings = np.broadcast_to(self.rho_per_a, shape).reshape(-1, 1, 1)
        a = solve(moments.separately(), loadings, np.ones(loadings.shape[:2]), correct_bias=correct_bias)
        return a.reshape(*shape, self.m)

    @cached_property
    def own_df(self) -> Floats:
        return np.where(self.is_fitted, self.pairs - self._fixed_terms - self.m, np.nan)

    @cached_property
    def own_jackknife(self) -> Floats:
        return self.own_samples(self.moments)

    @cached_property
    def own(self) -> Estimate:
        """Regions by lags; NaN where a region has no estimate."""
        return Estimate.jackknifed(self.own_jackknife, self.is_row.T[..., None], self.own_df[:, None])

    def pooled_samples(self, moments: Moments, terms: Floats, weights: Floats) -> Floats:
        """Samples by terms by lags, where each region's a_j are linear in its `terms`."""
        loadings = self.rho_per_a[:, None] * terms
        shape = moments.df.shape
        return solve(
            moments, np.broadcast_to(loadings, (*shape, terms.shape[1])), np.broadcast_to(weights, shape)
        )

    @cached_property
    def pooled_df(self) -> float:
        """Regions rise and fall together, so the seasons are the real size of the sample."""
        if not self.is_fitted.any():
            return np.nan
        return float(self.is_season_used.sum() - self._fixed_terms[self.is_fitted].max() - self.m)

    @cached_property
    def pooled_jackknife(self) -> Floats:
        """Samples by lags."""
        return self.pooled_samples(self.moments, np.ones((len(self.panel.z), 1)), self.weights)[:, 0]

    @cached_property
    def pooled(self) -> Estimate:
        """By lag: one set of a_j for all regions."""
        return Estimate.jackknifed(self.pooled_jackknife, self.is_season_used[:, None], self.pooled_df)
