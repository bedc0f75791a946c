"""False findings and power for a trait that follows the map. `calibration.py traits` prints the table."""

import numpy as np
import pandas as pd
from false_findings import panel_of
from scipy import stats

from seasonmemory.core.arrays import stream
from seasonmemory.core.sizes import size_from_xi
from seasonmemory.evidence.traits import trait_results

PLACES = np.arange(40.0)
DISTANCES = np.abs(PLACES[:, None] - PLACES)
CORRELATION = np.where(DISTANCES == 0, 1, 0.3 + 0.5 * np.exp(-DISTANCES / 10))


def along_a_line(effect: float, seasons: int, rng: np.random.Generator) -> np.ndarray:
    """Forty regions whose a₁ is −0.175, plus `effect` for each standard deviation of their place; 18% noise."""
    a1 = -0.175 + effect * stats.zscore(PLACES, ddof=1)
    noise = np.linalg.cholesky(CORRELATION) @ rng.normal(size=(len(PLACES), seasons + 20))
    z = np.full(noise.shape, 0.02)
    for k in range(1, z.shape[1]):
        z[:, k] = size_from_xi(0.01 + a1 * (z[:, k - 1] - 0.02) + 0.0018 * noise[:, k])
    return z[:, 20:]


def shares_found(effect: float, seasons: int, panels: int) -> tuple[float, float]:
    """By an ordinary regression over regions, and by `compare_traits`."""
    found = []
    for seed in range(panels):
        panel = panel_of(along_a_line(effect, seasons, stream(seed, "traits")))
        table, points, _ = trait_results(panel, pd.DataFrame({"place": PLACES}, panel.regions))
        a1 = points[points["measure"] == "a1"]
        found.append((stats.linregress(a1["x"], a1["y"]).pvalue <= 0.05, table["sign"][0] != "unclear"))
    return tuple(np.mean(found, axis=0))


def print_traits() -> None:
    for effect in (0, 0.1):
        for seasons in (12, 20):
            ordinary, ours = shares_found(effect, seasons, 1000)
            print(f"| {effect} | {seasons} | {ordinary:.1%} | {ours:.1%} |", flush=True)
