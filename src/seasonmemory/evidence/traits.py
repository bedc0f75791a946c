"""Does memory, or the size of seasons, go with a trait of the regions?

a₁ is fitted to all regions at once, as a line in the standardised trait, since the own a₁ of a small region is mostly
noise. Mean z is regressed on the trait. Neighbours share their good and bad years, so a jackknife over regions is far too
hopeful for a trait that follows the map. The larger of it and a jackknife over seasons is used.
"""

from dataclasses import replace
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Bools, Floats
from seasonmemory.core.errors import InputError, listing
from seasonmemory.core.kinds import LEVEL, Measure, Sign
from seasonmemory.core.places import find_regions
from seasonmemory.core.progress import LOG
from seasonmemory.evidence.comparison import mean_z_samples, observed_seasons
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.heterogeneity import may_drift
from seasonmemory.evidence.jackknife import FEWEST_SEASONS, Estimate
from seasonmemory.evidence.permutation import holm
from seasonmemory.io.result_tables import TRAITS
from seasonmemory.memory.panel import Panel

POPULATION = "population"
_FEWEST_REGIONS = 4
_GRID = 30
_MOST_GROUPS = 50  # of regions, which the jackknife leaves out in turn
Row = dict[str, Any]


class TraitResults(NamedTuple):
    table: pd.DataFrame
    points: pd.DataFrame
    """trait, measure, x and y, for each region."""
    lines: pd.DataFrame
    """trait, measure, x, y, low and high, along each fitted line and its 95% band."""


def trait_values(panel: Panel, seasons: pd.DataFrame, traits: pd.DataFrame | None) -> pd.DataFrame:
    """The panel's regions by traits. `population` is a log, and comes from `seasons` unless `traits` has it."""
    regions = list(map(str, panel.regions))
    values = pd.DataFrame(index=regions)
    if POPULATION in seasons:
        values[POPULATION] = seasons.groupby(seasons["region"].astype(str))[POPULATION].mean().astype(float)
    if traits is not None:
        if (
            "region" not in traits
            or traits.select_dtypes(["number", "bool"]).drop(columns="region", errors="ignore").empty
        ):
            raise InputError("A table of traits needs the column region, and columns of numbers.")
        given = (
            traits.set_index(traits["region"].astype(str))
            .drop(columns="region")
            .select_dtypes(["number", "bool"])
            .astype(float)
        )
        if given.index.has_duplicates:
            raise InputError(
                f"`traits` has several rows for {given.index[given.index.duplicated()][0]}. Keep one."
            )
        rows = find_regions(regions, given.index)
        if not any(rows):
            raise InputError(
                f"`traits` has none of these regions: {listing(regions, 4)}. It has {listing(given.index, 4)}."
            )
        for name, column in given.reindex(rows).set_axis(regions).items():
            values[POPULATION if str(name).casefold() == POPULATION else name] = column
    if POPULATION in values:
        values[POPULATION] = np.log10(values[POPULATION].where(values[POPULATION] > 0))
    return values.where(np.isfinite(values))


def note_lacking(values: pd.DataFrame) -> None:
    for trait, column in values.loc[:, values.isna().any()].items():
        LOG.warning("Note: `traits` lacks %s for %s.", trait, listing(column.index[column.isna()], 20))


class _Line(NamedTuple):
    """A measure against a trait. Each row of the samples is an intercept and a slope; the first is from all the data."""

    own: Floats
    """Each region's own value."""
    by_season: Floats
    is_season_used: Bools
    season_df: float
    by_region: Floats

    def at(self, contrasts: Floats) -> Estimate:
        """For each row of `contrasts`, that combination of the intercept and the slope."""
        df = min(self.season_df, len(self.own) - 2)
        over_seasons = Estimate.jackknifed(self.by_season @ contrasts.T, self.is_season_used[:, None], df)
        over_regions = Estimate.jackknifed(self.by_region @ contrasts.T, np.array(True), df)
        return replace(over_seasons, std_error=np.fmax(over_seasons.std_error, over_regions.std_error))


def _without_each_group(trait: Floats) -> Bools:
    """Samples by regions: all, and then all but one group. Each group spans the trait; few regions stand alone."""
    groups = trait.argsort(kind="stable").argsort() % _MOST_GROUPS
    return groups != np.arange(-1, groups.max() + 1)[:, None]


def _line_of_a1(panel: Panel, m: int, trait: Floats) -> _Line:
    estimator = Estimator(panel, m)
    terms = np.column_stack([np.ones(len(trait)), trait])
    is_kept = _without_each_group(trait)
    whole = estimator.moments.samples(np.zeros(len(is_kept), np.int64))
    return _Line(
        own=estimator.own_samples(whole.samples(slice(1)))[0, :, 0],
        by_season=estimator.pooled_samples(estimator.moments, terms, estimator.weights)[..., 0],
        is_season_used=estimator.is_season_used,
        season_df=estimator.pooled_df,
        by_region=estimator.pooled_samples(whole, terms, estimator.weights * is_kept)[..., 0],
    )


def _line_of_mean_z(panel: Panel, trait: Floats) -> _Line:
    samples = mean_z_samples(panel)
    terms = np.column_stack([np.ones(len(trait)), trait])
    is_observed = observed_seasons(panel)
    return _Line(
        own=samples[0],
        by_season=samples @ np.linalg.pinv(terms).T,
        is_season_used=is_observed,
        season_df=is_observed.sum() - 1,
        by_region=np.linalg.pinv(_without_each_group(trait)[..., None] * terms) @ samples[0],
    )


def _can_be_fitted(panel: Panel, trait: Floats) -> bool:
    return bool(
        len(trait) >= _FEWEST_REGIONS
        and np.ptp(trait) > 1e-12 * np.abs(trait).max()
        and observed_seasons(panel).sum() >= FEWEST_SEASONS
    )


def _results_of(panel: Panel, m: int, measure: Measure, x: Floats) -> tuple[Row, pd.DataFrame, pd.DataFrame]:
    """The numbers of a row of the table, the points, and the line."""
    mean = x.mean()
    sd = x.std(ddof=1)
    standardised = (x - mean) / sd
    line = (
        _line_of_a1(panel, m, standardised) if measure == Measure.A1 else _line_of_mean_z(panel, standardised)
    )
    slope = line.at(np.array([[0.0, 1.0]]))
    numbers = {
        "estimate": slope.value[0],
        "ci_low": slope.low[0],
        "ci_high": slope.high[0],
        "trait_sd": sd,
        "p_value": slope.p_value[0],
    }
    grid = np.linspace(x.min(), x.max(), _GRID)
    band = line.at(np.column_stack([np.ones(_GRID), (grid - mean) / sd]))
    return (
        numbers,
        pd.DataFrame({"x": x, "y": line.own}),
        pd.DataFrame({"x": grid, "y": band.value, "low": band.low, "high": band.high}),
    )


def trait_results(panel: Panel, values: pd.DataFrame, m: int = 1) -> TraitResults:
    """`values` is as `trait_values` gives it."""
    has_measure = {
        Measure.A1: Estimator(panel, m).is_fitted,
        Measure.MEAN_Z: ~np.isnan(mean_z_samples(panel)).any(axis=0),
    }
    drifts = may_drift(panel)
    rows = []
    points = []
    lines = []
    for measure, is_measured in has_measure.items():
        for trait, column in values.items():
            is_used = is_measured & column.notna().to_numpy()
            used = panel.only(compress(panel.regions, is_used))
            x = column.to_numpy()[is_used]
            keys = {"trait": str(trait), "measure": str(measure)}
            lacking = ", ".join(column.index[column.isna()])
            row: Row = keys | {"regions": len(x), "lacking": lacking, "may_drift": drifts}
            if _can_be_fitted(used, x):
                numbers, own, line = _results_of(used, m, measure, x)
                row |= numbers
                points.append(own.assign(**keys))
                lines.append(line.assign(**keys))
            rows.append(row)
    table = pd.DataFrame(rows).reindex(columns=TRAITS.names)
    table["p_adjusted"] = table.groupby("measure")["p_value"].transform(holm)
    signs = np.select(
        [table["p_adjusted"] > LEVEL, table["estimate"] < 0], [Sign.UNCLEAR, Sign.NEGATIVE], Sign.POSITIVE
    )
    table["sign"] = pd.Series(signs).where(table["p_value"].notna())
    return TraitResults(table, *(pd.concat(parts) if parts else pd.DataFrame() for parts in (points, lines)))
