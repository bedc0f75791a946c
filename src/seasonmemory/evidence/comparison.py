"""Differences between groups of regions, or between analyses."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Bools, Floats, nanmean
from seasonmemory.core.errors import InputError, listing
from seasonmemory.core.kinds import Measure
from seasonmemory.core.places import resolve_regions
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.heterogeneity import may_drift
from seasonmemory.evidence.jackknife import FEWEST_SEASONS, Estimate, sign_of
from seasonmemory.evidence.moments import residual_squares
from seasonmemory.io.result_tables import DIFFERENCES, ESTIMATES
from seasonmemory.memory.panel import Panel


def group_members(groups: dict[str, list[str]], regions: list[str]) -> dict[str, list[str]]:
    """Resolve names and blocks. A group given as `rest` takes the regions of no other group."""
    named = {
        n: resolve_regions(members, regions, f"groups.{n}")
        for n, members in groups.items()
        if members != ["rest"]
    }
    rest = sorted(set(regions).difference(*named.values()))
    if len(named) < len(groups) and not rest:
        raise InputError("`groups`: no region is left for `rest`. Remove that group.")
    return {name: named.get(name, rest) for name in groups}


def split_by_group(panel: Panel, groups: dict[str, list[str]]) -> dict[str, Panel]:
    members = group_members(groups, panel.regions)
    return {name: panel.only(regions) for name, regions in members.items()}


def on_shared_regions(analyses: dict[str, Panel], wanted: list[str]) -> dict[str, Panel]:
    """The wanted regions; else those that all analyses have; else, if they share none, each one's own."""
    shared = set.intersection(*(set(panel.regions) for panel in analyses.values()))
    return {
        name: panel.only(resolve_regions(wanted, panel.regions, "regions") or shared or panel.regions)
        for name, panel in analyses.items()
    }


def mean_z_samples(panel: Panel) -> Floats:
    """Samples by regions: the mean z of all undisrupted seasons, and then without each season in turn."""
    z = np.where(panel.disrupted, np.nan, panel.z)
    positions = np.arange(len(panel.seasons))
    return np.array([nanmean(z), *(nanmean(z[:, positions != at]) for at in positions)])


def _explained_share(estimator: Estimator) -> Floats:
    """By sample: the R² of the pooled a_j, for the sizes net of their trends."""
    products = estimator.moments.products
    rho = estimator.rho_per_a[:, None] * estimator.pooled_jackknife[:, None]
    total = products[..., 0, 0] @ estimator.weights
    return 1 - residual_squares(products, rho) @ estimator.weights / np.where(total > 0, total, np.nan)


class _Measured(NamedTuple):
    value: float
    left_out: pd.Series
    """By season, for those that the value rests on: the value without it."""
    df: float

    @classmethod
    def of(cls, samples: Floats, panel: Panel, is_used: Bools, df: float) -> "_Measured":
        return cls(samples[0], pd.Series(samples[1:], panel.seasons)[is_used], df)

    def minus(self, other: "_Measured") -> "_Measured":
        """Each season is left out on both sides at once."""
        seasons = self.left_out.index.union(other.left_out.index)
        first, second = (one.left_out.reindex(seasons, fill_value=one.value) for one in (self, other))
        # With too few seasons on one side, the interval would show the other side's spread alone.
        has_enough = min(len(self.left_out), len(other.left_out)) >= FEWEST_SEASONS
        df = np.minimum(self.df, other.df) if has_enough else np.nan
        return _Measured(self.value - other.value, first - second, df)

    def with_limits(self) -> Floats:
        estimate = Estimate.jackknifed(np.array([self.value, *self.left_out]), np.array(True), self.df)
        return np.array([self.value, estimate.low, estimate.high])


def _measures(panel: Panel, m: int) -> dict[Measure, _Measured]:
    estimator = Estimator(panel, m)
    of_fit = (panel, estimator.is_season_used, estimator.pooled_df)
    is_observed = observed_seasons(panel)
    return {
        Measure.A1: _Measured.of(estimator.pooled_jackknife[:, 0], *of_fit),
        Measure.R2: _Measured.of(_explained_share(estimator).clip(0), *of_fit),
        Measure.MEAN_Z: _Measured.of(
            nanmean(mean_z_samples(panel)), panel, is_observed, is_observed.sum() - 1
        ),
    }


def observed_seasons(panel: Panel) -> Bools:
    return ~np.isnan(panel.z).all(axis=0) & ~panel.disrupted


def comparison_tables(panels: dict[str, Panel], m: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each side's pooled a₁, pooled R² and mean z, and the difference of each pair, with 95% intervals."""
    if empty := [name for name, panel in panels.items() if not observed_seasons(panel).any()]:
        raise InputError(
            f"{listing(empty)} has no complete season to compare. Remove it from the comparison."
        )
    measured = {name: _measures(panel, m) for name, panel in panels.items()}
    sides = []
    for name, panel in panels.items():
        for measure, one in measured[name].items():
            numbers = one.with_limits() if measure == Measure.A1 else one.with_limits().clip(0, 1)
            sides.append((name, measure, *numbers, len(panel.regions), observed_seasons(panel).sum()))
    drifts = {name: may_drift(panel) for name, panel in panels.items()} if len(panels) > 1 else {}
    pairs = []
    for names in combinations(panels, 2):
        for measure in Measure:
            first, second = (measured[name][measure] for name in names)
            difference, low, high = first.minus(second).with_limits()
            values = (first.value, second.value, difference, low, high)
            pairs.append((*names, measure, *values, sign_of(low, high), any(map(drifts.get, names))))
    return pd.DataFrame(sides, columns=ESTIMATES.names), pd.DataFrame(pairs, columns=DIFFERENCES.names)
