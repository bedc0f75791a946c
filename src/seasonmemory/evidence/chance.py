"""Each region's tests against chance, and the finding that follows from them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from seasonmemory.config.analysis import FEWEST_PERMUTATIONS
from seasonmemory.core.arrays import Floats, stream
from seasonmemory.core.kinds import LEVEL, Finding, FitStatus
from seasonmemory.core.progress import track
from seasonmemory.evidence.best_fit_test import MEASURES, best_fit_test
from seasonmemory.evidence.damping import (
    damping_test,
    damping_tests,
    joint_damping_test,
    positive_autocorrelation_test,
)
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.jackknife import sign_of
from seasonmemory.evidence.pairs import FEWEST_PAIRS
from seasonmemory.evidence.permutation import q_values, with_more_permutations
from seasonmemory.evidence.power import detectable_a1, seasons_needed
from seasonmemory.io.result_tables import CHANCE, JOINT_DAMPING
from seasonmemory.memory.estimates import best_fits
from seasonmemory.memory.panel import Panel


def finding_of(row: Any) -> Finding:
    if row.p_damping <= LEVEL:
        return Finding.MEMORY if row.q_damping <= LEVEL else Finding.WEAK
    if row.p_alike <= LEVEL:
        return Finding.TREND
    return Finding.NOT_TESTED if np.isnan(row.p_damping) else Finding.CHANCE


def _of_best_fits(
    panel: Panel, scores: pd.Series, memory: Sequence[int], permutations: int, seed: int
) -> pd.DataFrame:
    def test(at: int, count: int) -> list[float]:
        rng = stream(seed, "chance", panel.regions[at])
        return best_fit_test(panel.z[at], panel.disrupted, memory, scores.iloc[at], count, rng)

    rows = [test(at, permutations) for at in track(range(len(scores)), "permuting seasons")]
    table = pd.DataFrame(rows, panel.regions, MEASURES, float)
    table["p_permutation"] = with_more_permutations(
        table["p_permutation"].to_numpy(), permutations, lambda *a: test(*a)[0]
    )
    return table.assign(
        q_value=q_values(table["p_permutation"].to_numpy()),
        q_balanced=q_values(table["p_balanced"].to_numpy()),
    )


def _away_from_start(panel: Panel) -> Panel | None:
    """Without the cases near the start of a season, if they are known.

    An epidemic that comes early or late moves cases from one season into the next, which makes the two unlike.
    """
    if panel.near_start is None or np.isnan(panel.near_start).all():
        return None
    return replace(panel, z=panel.z * (1 - panel.near_start))


def _p_away_from_start(panel: Panel, p: Floats, permutations: int, seed: int) -> Floats:
    """For the regions that pass the test. Where too little is left to test, the finding does not hold."""
    again = np.full(len(p), np.nan)
    if away := _away_from_start(panel):
        passes = p <= LEVEL
        tests = damping_tests(away, away.z[passes], permutations, seed)
        again[passes] = [np.nan_to_num(p_again, nan=1) for p_again, _ in tests]
    return again


def damping_table(panel: Panel, permutations: int, seed: int) -> pd.DataFrame:
    """The columns that the finding rests on, indexed by region."""

    def p_of(at: int, count: int) -> float:
        return damping_test(panel, panel.z[at], count, seed)[0]

    many = max(permutations, FEWEST_PERMUTATIONS)
    tests = damping_tests(panel, panel.z, many, seed)
    table = pd.DataFrame(tests, panel.regions, ["p_damping", "damping_lag"], float)
    p = with_more_permutations(table["p_damping"].to_numpy(), many, p_of)
    table = table.assign(
        p_damping=p,
        q_damping=q_values(p),
        damping_lag=table["damping_lag"].astype("Int64"),
        p_alike=[positive_autocorrelation_test(panel, z, permutations, seed) for z in panel.z],
        p_away_from_start=_p_away_from_start(panel, p, many, seed),
    )
    return table.assign(finding=[finding_of(row) for row in table.itertuples()])


def _detectable(panel: Panel, q: Floats, seed: int) -> list[float]:
    """Each region is held to the p-value that Benjamini and Hochberg's rule would ask of it, given the others."""
    found_elsewhere = (q <= LEVEL).sum() - (q <= LEVEL)
    levels = LEVEL * (found_elsewhere + 1) / max(np.count_nonzero(~np.isnan(q)), 1)
    return [
        np.nan if np.isnan(q[at]) else detectable_a1(panel, panel.z[at], levels[at], seed)
        for at in track(range(len(q)), "simulating power")
    ]


def _seasons_needed(estimator: Estimator, finding: pd.Series) -> pd.Series:
    seasons = (~np.isnan(estimator.panel.z)).sum(axis=1)
    needed = map(seasons_needed, seasons, estimator.pairs, estimator.noise_share)
    # More seasons do not help a series that has enough to be tested, but hardly varies.
    is_flat = (finding == Finding.NOT_TESTED) & (
        estimator.pairs >= FEWEST_PAIRS + len(estimator.panel.breaks)
    )
    return (
        pd.Series(list(needed), finding.index, float)
        .mask(is_flat | (finding == Finding.MEMORY))
        .astype("Int64")
    )


def chance_table(estimator: Estimator, fits: pd.DataFrame, permutations: int, seed: int) -> pd.DataFrame:
    """A row per region, from the estimator for m = 1. q-values are Benjamini and Hochberg's, over the regions tested."""
    panel = estimator.panel
    best = best_fits(fits)
    fitted = panel.only(best.index)
    memory = sorted(fits["m"].unique())
    table = damping_table(panel, permutations, seed).rename_axis("region")
    table = table.join(_of_best_fits(fitted, best["adj_r2"][fitted.regions], memory, permutations, seed))
    table = table.assign(
        detectable_a1=_detectable(panel, table["q_damping"].to_numpy(), seed),
        seasons_needed=_seasons_needed(estimator, table["finding"]),
        a1_sign=list(map(sign_of, estimator.own.low[:, 0], estimator.own.high[:, 0])),
        adj_r2=best["adj_r2"],
        best_m=best["m"].astype("Int64"),
    )
    has_fit = table["best_m"].notna()
    table["status"] = fits.groupby("region")["status"].first().mask(has_fit, FitStatus.OK)
    table["finding"] = (
        table["finding"].astype(object).where(has_fit | table["p_damping"].notna(), Finding.NO_FIT)
    )
    return table.reset_index()[[name for name in CHANCE.names if name != "verdict"]]


def joint_damping_table(panel: Panel, permutations: int, seed: int) -> pd.DataFrame:
    """One row, or none if fewer than two regions can be tested."""
    p, lag, regions = joint_damping_test(panel, permutations, seed)
    if regions < 2:
        return pd.DataFrame(columns=JOINT_DAMPING.names)
    p_away = np.nan
    if p <= LEVEL and (away := _away_from_start(panel)):
        p_away = np.nan_to_num(joint_damping_test(away, permutations, seed)[0], nan=1)
    return pd.DataFrame([(regions, p, lag, p_away)], columns=JOINT_DAMPING.names)


def pooled_test(own: pd.DataFrame, joint: pd.DataFrame) -> pd.DataFrame:
    """The test that goes with the pooled a₁: the joint one, or that of the only region tested. One row, or none."""
    return (joint if len(joint) else own.dropna(subset="p_damping")).reset_index(drop=True)
