"""Error rates of the tests and findings, and coverage of the intervals, in simulation, as in docs/evidence.md.

python benchmarks/calibration.py [estimates|hard_cases|findings|traits|fits|panels]
"""

import sys

import numpy as np
import pandas as pd
from estimates import print_estimates, print_hard_cases
from false_findings import print_false_findings
from traits_on_a_map import print_traits

from seasonmemory import chance_test, fit_memory
from seasonmemory.core.sizes import size_from_xi
from seasonmemory.evidence.bootstrap import bootstrap_intervals
from seasonmemory.evidence.comparison import comparison_tables
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.pooled_fit import pooled_table
from seasonmemory.memory.panel import Panel

RNG = np.random.default_rng(1)


def series(a1: float, regions: int, seasons: int, shared: float = 0.0) -> np.ndarray:
    """Around z = 0.02, with normal noise in ξ, of which the share `shared` is common to all regions."""
    z = np.full((regions, seasons + 20), 0.02)
    for k in range(1, z.shape[1]):
        noise = np.sqrt(shared) * RNG.normal() + np.sqrt(1 - shared) * RNG.normal(size=regions)
        z[:, k] = size_from_xi(0.01 + a1 * (z[:, k - 1] - 0.02) + 0.0015 * noise)
    return z[:, 20:]


def table(z: np.ndarray) -> pd.DataFrame:
    return (
        pd.DataFrame(z)
        .rename(index="{:05}".format)
        .rename_axis(index="region", columns="season")
        .stack()
        .rename("z")
        .reset_index()
    )


def print_fits() -> None:
    nulls = {"uniform": RNG.uniform(0.005, 0.04, (4000, 12)), "lognormal": RNG.lognormal(-6, 1, (4000, 12))}
    for name, z in (nulls | {f"a1 = -0.3, {n} seasons": series(-0.3, 1000, n) for n in (12, 20, 30)}).items():
        chance = chance_test(table(z), permutations=999)
        rejected, flattered = (chance["p_permutation"] <= 0.05).mean(), (chance["adj_r2"] > 0.8).mean()
        print(f"| {name} | {rejected:.1%} | {(chance['p_balanced'] <= 0.05).mean():.1%} | {flattered:.0%} |")
    for seasons, m in ((12, 1), (12, 5), (20, 1), (20, 5)):
        cells = []
        for a1 in (-0.3, 0, 0.35):
            z, truth = series(a1, 2000, seasons), np.array([0.01 - 0.02 * a1, a1])
            limits = np.array([bootstrap_intervals(one, m, 1000, RNG)[1:, :2] for one in z])
            plain = fit_memory(table(z), m).coefficients.query("term == 'a1'")
            covered = [
                *((limits[:, 0] < truth) & (truth < limits[:, 1])).mean(axis=0),
                ((plain["ci_low"] < a1) & (a1 < plain["ci_high"])).mean(),
            ]
            cells.append(" / ".join(f"{100 * share:.0f}" for share in covered))
        print(f"| {seasons} | {m} |", " | ".join(cells), "|")


def print_panels() -> None:
    for shared in (0, 0.8):
        for a1 in (-0.3, 0, 0.35):
            outcomes = []
            for _ in range(400):
                z = series(a1, 46, 12, shared)
                fit = pooled_table([Estimator(Panel.of(table(z)))], 499, 1).iloc[0]
                pair = comparison_tables({"a": Panel.of(table(z[:23])), "b": Panel.of(table(z[23:]))}, 1)[
                    1
                ].iloc[0]
                outcomes.append(
                    (
                        fit["ci_low"] < a1 < fit["ci_high"],
                        pair["ci_low"] < 0 < pair["ci_high"],
                        fit["p_regions_differ"] <= 0.05,
                    )
                )
            print(
                f"| {shared:.0%} | {a1} |",
                " | ".join(f"{share:.0%}" for share in np.mean(outcomes, axis=0)),
                "|",
            )


if __name__ == "__main__":
    parts = {
        "estimates": print_estimates,
        "hard_cases": print_hard_cases,
        "findings": print_false_findings,
        "traits": print_traits,
        "fits": print_fits,
        "panels": print_panels,
    }
    for part in sys.argv[1:] or parts:
        parts[part]()
