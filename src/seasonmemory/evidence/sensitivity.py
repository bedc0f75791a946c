"""Whether a result survives another start week, the loss of one season, and the other choices of an analysis."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from seasonmemory.config.analysis import FEWEST_PERMUTATIONS
from seasonmemory.core.arrays import Floats, nanmean
from seasonmemory.core.kinds import LEVEL, Change, Statement
from seasonmemory.core.progress import track
from seasonmemory.core.sizes import xi
from seasonmemory.core.statements import Robustness
from seasonmemory.evidence.batched import adjusted_r2_by_memory, feasible_rows
from seasonmemory.evidence.damping import damping_tests, joint_damping_test
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.jackknife import Estimate
from seasonmemory.io.analysis_results import effective_changes
from seasonmemory.io.result_tables import SENSITIVITY
from seasonmemory.memory.panel import Panel, lagged

ALL_REGIONS = ""


class _Variant(NamedTuple):
    change: Change
    value: int | None
    panel: Panel


def _papers_fits(z: Floats, memory: Sequence[int]) -> dict[str, Floats]:
    """For each row of z: the best m, its adjusted R², and a₁ at m = 1."""
    best_m, score = np.full((2, len(z)), np.nan)
    patterns, pattern_of = np.unique(np.isnan(z), axis=0, return_inverse=True)
    for pattern in range(len(patterns)):  # series with the same gaps share their regression rows
        members = np.flatnonzero(pattern_of == pattern)
        if rows := feasible_rows(z[members[0]], memory):
            scores = adjusted_r2_by_memory(z[members].T, xi(z[members].T), rows)
            has_fit = np.isfinite(scores.max(axis=0))
            best_m[members] = np.where(has_fit, np.array(list(rows))[scores.argmax(axis=0)], np.nan)
            score[members] = np.where(has_fit, scores.max(axis=0), np.nan)
    before = np.where(np.isnan(z), np.nan, lagged(z, 1)[..., 0])
    spread = before - nanmean(before)[:, None]
    variance = np.nansum(spread**2, axis=1)
    a1 = np.nansum(spread * xi(z), axis=1) / np.where((variance > 0) & ~np.isnan(score), variance, np.nan)
    return {"best_m": best_m, "adj_r2": score, "a1": a1}


def _variants(panel: Panel, other_seasons: pd.DataFrame) -> Iterator[_Variant]:
    yield _Variant(Change.NONE, None, panel)
    for (change, value), seasons in other_seasons.groupby(["change", "value"], sort=False):
        other = Panel.of(seasons)
        yield _Variant(Change(change), int(value), replace(panel, z=other.z, counts=other.counts))
    if panel.disrupted.any():
        kept = replace(panel, disrupted=np.zeros_like(panel.disrupted), drops_collapse=False)
        yield _Variant(Change.DISRUPTED_KEPT, None, kept)
    for season in panel.seasons[~np.isnan(panel.z).all(axis=0)]:
        yield _Variant(
            Change.LEAVE_OUT,
            int(season),
            replace(panel, z=np.where(panel.seasons == season, np.nan, panel.z)),
        )


def _columns(estimate: Estimate, p: Sequence[float]) -> dict[str, Floats]:
    numbers = {"estimate": estimate.value, "ci_low": estimate.low, "ci_high": estimate.high}
    return {name: one.ravel() for name, one in numbers.items()} | {"p_damping": np.array(p)}


def _rows_of(panel: Panel, memory: Sequence[int], permutations: int, seed: int) -> pd.DataFrame:
    """One for each region, and one for all together if they are several."""
    estimator = Estimator(panel)
    p = [one for one, _ in damping_tests(panel, panel.z, max(permutations, FEWEST_PERMUTATIONS), seed)]
    own = pd.DataFrame({"region": panel.regions} | _papers_fits(panel.z, memory) | _columns(estimator.own, p))
    if len(panel.regions) == 1:
        return own
    joint = joint_damping_test(panel, permutations, seed)[0]
    return pd.concat([own, pd.DataFrame({"region": ALL_REGIONS} | _columns(estimator.pooled, [joint]))])


def sensitivity_table(
    panel: Panel, other_seasons: pd.DataFrame, memory: Sequence[int], permutations: int, seed: int
) -> pd.DataFrame:
    """`other_seasons` has the same regions and seasons as summed in other ways, under `change` and `value`."""
    parts = []
    for change, value, changed in track(list(_variants(panel, other_seasons)), "changing the analysis"):
        rows = _rows_of(changed, memory, permutations, seed).assign(change=str(change), value=value)
        if change == Change.LEAVE_OUT:
            lacked_it = np.isnan(panel.z[:, panel.seasons == value]).ravel()
            rows = rows[~rows["region"].isin(np.array(panel.regions)[lacked_it])]
        parts.append(rows.astype({"value": "Int64", "best_m": "Int64"}))
    table = pd.concat(parts)[SENSITIVITY.names]
    return table.sort_values("region", kind="stable", ignore_index=True)


def robustness(sensitivity: pd.DataFrame, disrupted: Sequence[int] = ()) -> Iterator[Robustness]:
    """For each region, and for all together: which changes put the memory test on the other side of the level."""
    by_region: dict[str, list[tuple[str, float, float]]] = {}
    for row in effective_changes(sensitivity, disrupted).astype({"value": float}).itertuples():
        by_region.setdefault(row.region, []).append((row.change, row.value, row.p_damping))
    for region, ((_, _, p), *changes) in by_region.items():
        tested = [change for change in changes if not np.isnan(change[2])]
        if np.isnan(p) or not tested:
            continue
        reversing = [(change, value) for change, value, other in tested if (other <= LEVEL) != (p <= LEVEL)]
        yield Robustness(
            kind=Statement.VERDICT_FRAGILE if reversing else Statement.VERDICT_SURVIVES,
            region=region,
            p=p,
            changes=len(tested),
            reversals=len(reversing),
            reversed_by=reversing,
        )
