"""Each region's tests against chance, and the finding that follows from them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats, stream
from seasonmemory.core.kinds import LEVEL, Finding, FitStatus, Sign
from seasonmemory.core.progress import track
from seasonmemory.evidence.best_fit_test import MEASURES, best_fit_test
from seasonmemory.evidence.damping import (
    FEWEST_PERMUTATIONS,
    damping_test,
    joint_damping_test,
    positive_autocorrelation_test,
)
from seasonmemory.evidence.permutation import q_values, with_more_permutations
from seasonmemory.evidence.power import detectable_a1
from seasonmemory.io.result_tables import CHANCE, JOINT_DAMPING
from seasonmemory.memory.estimates import best_fits
from seasonmemory.memory.panel import Panel


def _direction(coefficients: pd.DataFrame) -> pd.Series:
    """The sign of a₁ at the shortest memory fitted, where its interval leaves out 0."""
    a1 = (
        coefficients[coefficients["term"] == "a1"]
        .sort_values("m")
        .drop_duplicates("region")
        .set_index("region")
    )
    signs = np.select([a1["ci_high"] < 0, a1["ci_low"] > 0], [Sign.NEGATIVE, Sign.POSITIVE], Sign.UNCLEAR)
    return pd.Series(signs, a1.index)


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


def damping_table(panel: Panel, permutations: int, seed: int) -> pd.DataFrame:
    """The columns that the finding rests on, indexed by region."""

    def test(at: int, count: int) -> tuple[float, float]:
        return damping_test(panel, panel.z[at], count, seed)

    many = max(permutations, FEWEST_PERMUTATIONS)
    table = pd.DataFrame(
        [test(at, many) for at in range(len(panel.z))], panel.regions, ["p_damping", "damping_lag"], float
    )
    p = with_more_permutations(table["p_damping"].to_numpy(), many, lambda *a: test(*a)[0])
    table = table.assign(
        p_damping=p,
        q_damping=q_values(p),
        damping_lag=table["damping_lag"].astype("Int64"),
        p_alike=[positive_autocorrelation_test(panel, z, permutations, seed) for z in panel.z],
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


def chance_table(
    panel: Panel, fits: pd.DataFrame, coefficients: pd.DataFrame, permutations: int, seed: int
) -> pd.DataFrame:
    """A row per region. q-values are Benjamini and Hochberg's, over the regions that have a fit."""
    best = best_fits(fits)
    fitted = panel.only(best.index)
    table = _of_best_fits(
        fitted, best["adj_r2"][fitted.regions], sorted(fits["m"].unique()), permutations, seed
    )
    damping = damping_table(fitted, permutations, seed)
    table = table.join(damping).assign(
        detectable_a1=_detectable(fitted, damping["q_damping"].to_numpy(), seed)
    )
    table = table.assign(adj_r2=best["adj_r2"], best_m=best["m"].astype("Int64"))
    table = table.reindex(panel.regions).rename_axis("region")
    table["a1_sign"] = _direction(coefficients)
    table["status"] = fits.groupby("region")["status"].first().mask(table["best_m"].notna(), FitStatus.OK)
    table["finding"] = table["finding"].astype(object).where(table["best_m"].notna(), Finding.NO_FIT)
    return table.reset_index()[[name for name in CHANCE.names if name != "verdict"]]


def joint_damping_table(panel: Panel, permutations: int, seed: int) -> pd.DataFrame:
    """One row, or none if fewer than two regions can be tested."""
    p, lag, regions = joint_damping_test(panel, permutations, seed)
    return pd.DataFrame([(regions, p, lag)] * (regions > 1), columns=JOINT_DAMPING.names)
