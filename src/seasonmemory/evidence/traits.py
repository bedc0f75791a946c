"""Does memory, or the size of seasons, go with a trait of the regions?

Each region's measure is regressed on the standardised trait. Neighbours share their good and bad years, so the ordinary
standard error is far too small for a trait that follows the map. The larger of it and a jackknife over seasons is used.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from seasonmemory.core.arrays import Floats, nanmean
from seasonmemory.core.errors import InputError, listing
from seasonmemory.core.kinds import LEVEL, Measure, Sign
from seasonmemory.core.places import find_region
from seasonmemory.core.progress import LOG
from seasonmemory.evidence.heterogeneity import may_drift
from seasonmemory.evidence.jackknife import FEWEST_SEASONS
from seasonmemory.io.result_tables import TRAITS
from seasonmemory.memory.panel import Panel
from seasonmemory.memory.shared_slopes import Rows, own_slopes

POPULATION = "population"
_FEWEST_REGIONS = 4
_GRID = 30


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
        rows = [find_region(region, given.index, short=False) for region in regions]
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


def _measures(panel: Panel, m: int) -> dict[Measure, Floats]:
    """Samples by regions: from all seasons, and then without each in turn."""
    rows, positions = Rows.of_panel(panel, m), np.arange(len(panel.seasons))
    rows = rows.only((rows.used.sum(axis=1) > m + 1 + len(panel.breaks))[:, None])
    z = np.where(panel.disrupted, np.nan, panel.z)
    in_fits, observed = positions[rows.used.any(axis=0)], positions[~np.isnan(z).all(axis=0)]
    return {
        Measure.A1: np.array([own_slopes(rows.only(positions != at))[:, 0] for at in (-1, *in_fits)]),
        Measure.MEAN_Z: np.array([nanmean(z[:, positions != at]) for at in (-1, *observed)]),
    }


def _regression(samples: Floats, standardised: Floats, at: Floats) -> tuple[Floats, Floats, int]:
    """The slope, and then the line's value at each point: estimates, standard errors, and degrees of freedom."""
    n, seasons = len(standardised), len(samples) - 1
    contrasts = np.vstack([[0, 1], np.column_stack([np.ones(len(at)), at])])
    design = np.column_stack([np.ones(n), standardised])
    solver = np.linalg.pinv(design)
    terms = samples @ solver.T
    variance = ((samples[0] - design @ terms[0]) ** 2).sum() / (n - 2)
    ols = variance * ((contrasts @ solver) ** 2).sum(axis=1)
    estimates = terms @ contrasts.T
    jackknife = (seasons - 1) * estimates[1:].var(axis=0)
    return estimates[0], np.sqrt(np.maximum(ols, jackknife)), min(n - 2, seasons - 1)


def _holm(p: pd.Series) -> pd.Series:
    """Holm's (1979) adjusted p-values."""
    ordered = p.dropna().sort_values()
    return (ordered * np.arange(len(ordered), 0, -1)).cummax().clip(upper=1).reindex(p.index)


def trait_results(panel: Panel, values: pd.DataFrame, m: int = 1) -> TraitResults:
    """`values` is as `trait_values` gives it."""
    rows, points, lines, drifts = [], [], [], may_drift(panel)
    for measure, samples in _measures(panel, m).items():
        for trait, column in values.items():
            x = column.to_numpy()
            is_used = ~np.isnan(x + samples.sum(axis=0))
            keys, x = {"trait": str(trait), "measure": measure}, x[is_used]
            row = keys | {
                "regions": len(x),
                "lacking": ", ".join(column.index[column.isna()]),
                "may_drift": drifts,
            }
            if (
                len(x) >= _FEWEST_REGIONS
                and np.ptp(x) > 1e-12 * np.abs(x).max()
                and len(samples) > FEWEST_SEASONS
            ):
                grid, (mean, sd) = np.linspace(x.min(), x.max(), _GRID), (x.mean(), x.std(ddof=1))
                estimates, errors, df = _regression(samples[:, is_used], (x - mean) / sd, (grid - mean) / sd)
                low, high = (estimates + sign * special.stdtrit(df, 0.975) * errors for sign in (-1, 1))
                p = 2 * special.stdtr(df, -abs(estimates[0]) / max(errors[0], 1e-300))
                row |= {
                    "estimate": estimates[0],
                    "ci_low": low[0],
                    "ci_high": high[0],
                    "trait_sd": sd,
                    "p_value": p,
                }
                points.append(pd.DataFrame(keys | {"x": x, "y": samples[0, is_used]}))
                lines.append(
                    pd.DataFrame(keys | {"x": grid, "y": estimates[1:], "low": low[1:], "high": high[1:]})
                )
            rows.append(row)
    table = pd.DataFrame(rows).reindex(columns=TRAITS.names)
    table["p_adjusted"] = table.groupby("measure")["p_value"].transform(_holm)
    signs = np.select(
        [table["p_adjusted"] > LEVEL, table["estimate"] < 0], [Sign.UNCLEAR, Sign.NEGATIVE], Sign.POSITIVE
    )
    table["sign"] = pd.Series(signs).where(table["estimate"].notna())
    return TraitResults(table, *(pd.concat(parts) if parts else pd.DataFrame() for parts in (points, lines)))
