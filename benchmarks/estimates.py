"""Bias and coverage of the estimate of a₁, and false findings where they are likeliest.

`calibration.py estimates` and `calibration.py hard_cases` print the tables.
"""

import numpy as np
import pandas as pd
from scenarios import SCENARIOS, Scenario, by_size, with_two_peaks

from seasonmemory.config.analysis import FEWEST_PERMUTATIONS, Selection
from seasonmemory.core.arrays import stream
from seasonmemory.core.kinds import LEVEL
from seasonmemory.counts.load import from_tidy
from seasonmemory.evidence.atlas import AtlasRow, p_among_analyses
from seasonmemory.evidence.chance import damping_table, joint_damping_table
from seasonmemory.evidence.damping import damping_test
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.traits import trait_results, trait_values
from seasonmemory.memory.panel import Panel
from seasonmemory.seasons.from_counts import SourceSettings, seasons_from_counts

MANY_REGIONS = 30
_PERMUTATIONS = 199


def _finds_memory(panel: Panel, seed: int) -> bool:
    if len(panel.regions) == 1:
        return damping_test(panel, panel.z[0], FEWEST_PERMUTATIONS, 1)[0] <= LEVEL
    return joint_damping_table(panel, _PERMUTATIONS, seed)["p_damping"].item() <= LEVEL


def performance(name: str, a1: float, regions: int, panels: int) -> pd.Series:
    """The median estimate, and the shares of panels whose interval covers a₁ and whose test finds memory."""
    rows = []
    for seed in range(panels):
        panel = Panel.of(SCENARIOS[name].table(a1, regions, stream(seed, name, regions)))
        pooled = Estimator(panel).pooled
        covers = pooled.low[0] <= a1 <= pooled.high[0]
        rows.append({"median": pooled.value[0], "covers": covers, "found": _finds_memory(panel, seed)})
    return pd.DataFrame(rows).agg({"median": "median", "covers": "mean", "found": "mean"})


def print_estimates() -> None:
    for name in SCENARIOS:
        for regions, panels in ((1, 1000), (MANY_REGIONS, 400)):
            cells = [
                "{median:.2f} | {covers:.0%} | {found:.1%}".format(**performance(name, a1, regions, panels))
                for a1 in (0, -0.3)
            ]
            print(f"| {name} | {regions} |", " | ".join(cells), "|", flush=True)


def size_effect_found(effect: float, panels: int) -> float:
    found = []
    for seed in range(panels):
        seasons = by_size(effect, stream(seed, "size"))
        panel = Panel.of(seasons)
        traits = trait_results(panel, trait_values(panel, seasons, None)).table
        found.append(traits.set_index("measure").at["a1", "sign"] != "unclear")
    return np.mean(found)


def _atlas_row(regions: int, rng: np.random.Generator) -> AtlasRow:
    panel = Panel.of(Scenario(12).table(0, regions, rng))
    tests = damping_table(panel, _PERMUTATIONS, 1).rename_axis("region").reset_index()
    return AtlasRow(panel, tests, pd.DataFrame())


def atlases_that_name_a_disease(atlases: int, diseases: int = 17, regions: int = 47) -> pd.Series:
    """With no memory at all: the share where some disease has a finding of its own, and where the headline names one."""
    outcomes = []
    for seed in range(atlases):
        rows = {str(at): _atlas_row(regions, stream(seed, "atlas", at)) for at in range(diseases)}
        outcomes.append(
            {
                "on its own": any((row.chance["finding"] == "memory").any() for row in rows.values()),
                "in the headline": (p_among_analyses(rows, 1) <= LEVEL).any(),
            }
        )
    return pd.DataFrame(outcomes).mean()


def found_with_two_peaks(a1: float, panels: int) -> pd.Series:
    """The share of panels that pass the joint test, and that do so with no warning about the start."""
    selection = Selection(population=1e6, season={"start_week": 1})
    outcomes = []
    for seed in range(panels):
        counts = from_tidy(with_two_peaks(a1, stream(seed, "two peaks")), "iso")
        panel = Panel.of(seasons_from_counts(counts, selection, SourceSettings("own")).seasons)
        test = joint_damping_table(panel, _PERMUTATIONS, seed).iloc[0]
        outcomes.append(
            {"passes": test["p_damping"] <= LEVEL, "unwarned": test["p_away_from_start"] <= LEVEL}
        )
    return pd.DataFrame(outcomes).mean()


def _shares(shares: pd.Series) -> str:
    return ", ".join(f"{name} {share:.1%}" for name, share in shares.items())


def print_hard_cases() -> None:
    for effect in (0, -0.05, -0.1):
        print(f"An effect of size of {effect}: found in {size_effect_found(effect, 400):.1%}", flush=True)
    for a1 in (0, -0.3):
        print(f"Two peaks, a₁ = {a1}:", _shares(found_with_two_peaks(a1, 400)), flush=True)
    print("Atlases without memory:", _shares(atlases_that_name_a_disease(200)))
