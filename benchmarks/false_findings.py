"""How often each kind of finding appears when it is untrue. `calibration.py findings` prints the table."""

from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
from in_memory import PEOPLE, analysed

from seasonmemory.config.analysis import FEWEST_PERMUTATIONS
from seasonmemory.core.arrays import stream
from seasonmemory.core.sizes import size_from_xi
from seasonmemory.evidence.comparison import comparison_tables
from seasonmemory.evidence.damping import damping_null, design_of
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.pooled_fit import pooled_table
from seasonmemory.evidence.power import detectable_a1
from seasonmemory.evidence.traits import trait_results
from seasonmemory.memory.panel import Panel

REGIONS, SEASONS, PANELS = 10, 20, 300
TIME = np.linspace(0, 1, SEASONS)
REPORTING: dict[str, Callable[[np.random.Generator], np.ndarray]] = {
    "Noise": lambda rng: np.ones((1, SEASONS)),
    "A 40% step": lambda rng: np.where(TIME < 0.5, 1, 0.6)[None],
    "A decline": lambda rng: 1 - 0.8 * TIME[None] ** 2,
    "A shared random walk": lambda rng: np.exp(rng.normal(0, 0.1, (1, SEASONS)).cumsum(axis=1)),
    "Each region's own random walk": lambda rng: np.exp(
        rng.normal(0, 0.1, (REGIONS, SEASONS)).cumsum(axis=1)
    ),
}
NEVER_TRUE = (
    "memory_found",
    "memory_only_jointly",
    "joint_damping",
    "pooled_a1_negative",
    "regions_differ",
    "memory_forecasts_better",
    "effect_size",
    "likely_disrupted",
)
TRUE_UNDER_ANY_DRIFT = ("trend", "pooled_a1_positive")


def sizes(a1: float, regions: int, rng: np.random.Generator, shared: float = 0.3) -> np.ndarray:
    """The model around z = 0.02, with 10% noise, of which the share `shared` is common to all regions."""
    z = np.full((regions, SEASONS + 10), 0.02)
    for k in range(1, z.shape[1]):
        noise = np.sqrt(shared) * rng.normal() + np.sqrt(1 - shared) * rng.normal(size=regions)
        z[:, k] = size_from_xi(0.01 + a1 * (z[:, k - 1] - 0.02) + 0.001 * noise)
    return z[:, 10:]


def panel_of(z: np.ndarray, breaks: tuple[int, ...] = ()) -> Panel:
    return Panel(list(map(str, range(len(z)))), np.arange(z.shape[1]), z, np.zeros(z.shape[1], bool), breaks)


def counts_of(z: np.ndarray) -> pd.DataFrame:
    table = pd.DataFrame((z * PEOPLE).round(), columns=1990 + np.arange(z.shape[1])).rename(
        index="R{}".format
    )
    return table.rename_axis(index="region", columns="season").stack().rename("count").reset_index()


def share_found(z: np.ndarray, level: float = 0.05, breaks: tuple[int, ...] = ()) -> float:
    """Of series without gaps or ties, those whose test for damping gives p ≤ `level`."""
    design = design_of(panel_of(z, breaks), z[0])
    ranks = design.detrended_ranks(z)
    null = damping_null(design, ranks[0], FEWEST_PERMUTATIONS, 1)
    return np.mean(null.adjusted_p(-design.correlations(ranks[:, None])).min(axis=0) <= level)


def overstates_power(z: np.ndarray, reporting: np.ndarray, rng: np.random.Generator) -> bool:
    """Whether the a₁ that "would usually show" would show less than half the time, with this very reporting."""
    a1 = detectable_a1(panel_of(z[None]), z, 0.05, 1)
    return not np.isnan(a1) and share_found(sizes(a1, 100, rng, shared=0) * reporting) < 0.5


def _births(rng: np.random.Generator) -> pd.DataFrame:
    """A covariate that has nothing to do with the cases."""
    years = 1990 + np.arange(SEASONS)
    return pd.DataFrame({"region": "", "year": years, "name": "births", "value": rng.normal(10, 1, SEASONS)})


def untrue_findings(scenario: str, seed: int) -> dict[str, float]:
    rng = stream(seed, scenario)
    reporting = REPORTING[scenario](rng)
    z = sizes(0, REGIONS, rng) * reporting
    tables = analysed(counts_of(z), adjust_for=["births"], covariates=_births(rng))
    rows, finding = tables["findings"].set_index("kind"), tables["chance"]["finding"]
    untrue = {f"`{kind}`": kind in rows.index for kind in NEVER_TRUE}
    untrue |= {
        f"`{kind}`": kind in rows.index if scenario == "Noise" else np.nan for kind in TRUE_UNDER_ANY_DRIFT
    }
    damped = panel_of(sizes(-0.3, REGIONS, rng) * reporting)
    halves = {"first": damped.only(damped.regions[::2]), "second": damped.only(damped.regions[1::2])}
    pair = comparison_tables(halves, 1)[1].iloc[0]
    trait = trait_results(
        damped, pd.DataFrame({"place": np.arange(REGIONS, dtype=float)}, damped.regions)
    ).table.iloc[0]
    return untrue | {
        "`likely_break`": np.nan if "step" in scenario else "likely_break" in rows.index,
        "`verdict`: `memory` or `weak`": finding.isin(["memory", "weak"]).mean(),
        "`verdict`: `trend`": (finding == "trend").mean() if scenario == "Noise" else np.nan,
        "`adjusted`: any region negative": rows.at["adjusted", "n"] > 0,
        "`adjusted_a1`: interval below 0": (rows.loc["adjusted_a1", "high"] < 0).mean(),
        "`no_memory_found`: power overstated": overstates_power(z[0], reporting[0], rng),
        "`regions_differ`, all at a₁ = −0.3": pooled_table([Estimator(damped)], 199, seed)[
            "p_regions_differ"
        ][0]
        <= 0.05,
        "A trait that follows the map goes with a₁": trait["sign"] != "unclear" and not trait["may_drift"],
        "A comparison: memory differs, both at −0.3": pair["sign"] != "unclear" and not pair["may_drift"],
    }


def print_false_findings() -> None:
    with ProcessPoolExecutor() as pool:
        rates = {
            scenario: pd.DataFrame(pool.map(untrue_findings, [scenario] * PANELS, range(PANELS)))
            .astype(float)
            .mean()
            for scenario in REPORTING
        }
    print("| Finding |", " | ".join(rates), "|")
    for kind, row in pd.DataFrame(rates).iterrows():
        print(f"| {kind} |", " | ".join("true" if np.isnan(share) else f"{share:.1%}" for share in row), "|")
    for name, a1 in {"a₁ = −0.35": -0.35, "No memory": 0}.items():
        z = sizes(a1, 2000, stream(1, name), shared=0) * REPORTING["A 40% step"](stream(1))
        print(
            f"{name}, with a step: found in {share_found(z):.1%}, or {share_found(z, breaks=(10,)):.1%} with `breaks`"
        )
