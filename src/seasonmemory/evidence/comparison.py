"""Differences between groups of regions, or between analyses."""

from itertools import combinations

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats, nanmean
from seasonmemory.core.errors import InputError, listing
from seasonmemory.core.kinds import Measure
from seasonmemory.core.places import resolve_regions
from seasonmemory.evidence.heterogeneity import may_drift
from seasonmemory.evidence.jackknife import FEWEST_SEASONS, jackknife_interval, sign_of
from seasonmemory.io.result_tables import DIFFERENCES, ESTIMATES
from seasonmemory.memory.panel import Panel
from seasonmemory.memory.shared_slopes import Rows, nickell_bias, shared_slopes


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


def _measure(panel: Panel, rows: Rows, without: int | None) -> Floats:
    kept = panel.seasons != without
    rows = rows.only(kept)
    a = shared_slopes(rows)
    y, x = rows.centred()
    r2 = 1 - ((y - x @ a) ** 2).sum() / (y**2).sum() if y.any() else np.nan
    return np.array([a[0], r2, nanmean(nanmean(panel.z[:, kept & ~panel.disrupted]))])


def comparison_tables(panels: dict[str, Panel], m: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each side's pooled a₁, pooled R² and mean z, and the difference of each pair, with 95% intervals."""
    observed = {
        name: panel.seasons[~np.isnan(panel.z).all(axis=0) & ~panel.disrupted]
        for name, panel in panels.items()
    }
    if empty := [name for name, seasons in observed.items() if not len(seasons)]:
        raise InputError(
            f"{listing(empty)} has no complete season to compare. Remove it from the comparison."
        )
    seasons = np.unique(np.concatenate(list(observed.values())))
    estimates, left_out, biases, sides = {}, {}, {}, []
    for name, panel in panels.items():
        rows = Rows.of_panel(panel, m)
        estimates[name] = _measure(panel, rows, None)
        left_out[name] = np.array([_measure(panel, rows, season) for season in seasons])
        # The fit has no row for the first m seasons, so its interval rests on fewer seasons than that of mean z.
        of_fit, of_sizes = (
            np.array(jackknife_interval(estimates[name], left_out[name][np.isin(seasons, own)])[1:])
            for own in (panel.seasons[rows.used.any(axis=0)], observed[name])
        )
        limits = tuple(np.column_stack([of_fit[:, :2], of_sizes[:, 2]]))
        biases[name] = nickell_bias(rows, shared_slopes(rows))
        limits[1][0] += biases[name]
        for limit in limits:
            limit[1:] = np.clip(limit[1:], 0, 1)  # R² and z are shares
        sizes = (len(panel.regions), len(observed[name]))
        sides += [(name, *row, *sizes) for row in zip(Measure, estimates[name], *limits, strict=True)]
    pairs, drifts = [], {name: may_drift(panel) for name, panel in panels.items()}
    for first, second in combinations(panels, 2):
        either = np.isin(seasons, [*observed[first], *observed[second]])
        difference = estimates[first] - estimates[second]
        limits = jackknife_interval(difference, (left_out[first] - left_out[second])[either])[1:]
        # The bias is larger on the side with fewer seasons, so only part of it cancels.
        uncancelled = np.nan_to_num(biases[first] - biases[second])
        limits[int(uncancelled > 0)][0] += uncancelled
        if min(len(observed[first]), len(observed[second])) < FEWEST_SEASONS:
            # They would show the other side's spread alone.
            limits = (difference * np.nan, difference * np.nan)
        values = zip(Measure, estimates[first], estimates[second], difference, *limits, strict=True)
        pairs += [
            (first, second, *row, sign_of(*row[-2:]), drifts[first] or drifts[second]) for row in values
        ]
    return (
        pd.DataFrame(sides, columns=ESTIMATES.names),
        pd.DataFrame(pairs, columns=DIFFERENCES.names),
    )
