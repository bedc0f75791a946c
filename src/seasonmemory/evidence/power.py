"""The power of the test for damping, for the series in hand, by a residual bootstrap."""

from bisect import bisect_left

import numpy as np

from seasonmemory.core.arrays import Floats, stream
from seasonmemory.core.sizes import slope_of_xi
from seasonmemory.evidence.change_points import slow_component
from seasonmemory.evidence.damping import FEWEST_PERMUTATIONS, damping_null, design_of
from seasonmemory.evidence.rank_correlation import Design
from seasonmemory.memory.panel import Panel

POWER = 0.8
_AUTOCORRELATIONS = np.arange(1, 10) * -0.1  # at −1 the cycle never fades
_SAMPLES = 400
_BURN_IN = 10
_DRIFTING = 0.25  # an autocorrelation above this means a drift of unknown shape, which may hide any damping
_FEWEST_DISTINCT = 0.75  # of the seasons; counts that often tie are too small for this model of noise


def _with_damping(roots: Floats, design: Design, slow: Floats, noise: Floats, coefficient: float) -> Floats:
    """Samples by seasons: the slow component plus an autoregression. Disrupted seasons keep their sizes."""
    observed, deviations = np.array(design.observed) + _BURN_IN, noise.copy()
    fixed = {observed[at]: roots[at] - slow[at] for at in set(range(len(roots))) - set(design.permutable)}
    for k in range(1, len(noise)):
        deviations[k] = fixed.get(k, noise[k] + coefficient * deviations[k - 1])
    return (slow + deviations[observed].T).clip(0)


def detectable_a1(panel: Panel, z: Floats, level: float, seed: int) -> float:
    """The weakest a₁ that would give p ≤ `level` four times in five; NaN if none would.

    The simulated series keep this one's gaps, its drift or step, and its noise.
    """
    design = design_of(panel, z)
    sizes = z[list(design.ordinary)]
    if not design.pairs or len(np.unique(sizes)) < _FEWEST_DISTINCT * len(sizes):
        return np.nan
    roots, ordinary = design.roots(z), np.array(design.ordinary)
    fitted = slow_component(roots[design.permutable], ordinary, panel.segments[ordinary])
    residuals, slow = roots[design.permutable] - fitted, np.interp(design.observed, ordinary, fitted)
    centred = (roots - design.levels(roots))[design.permutable]
    if residuals.std() < 1e-9 or centred[1:] @ centred[:-1] > _DRIFTING * centred @ centred:
        return np.nan
    noise = stream(seed, "power").choice(residuals, (_BURN_IN + len(z), _SAMPLES))
    null = damping_null(design, design.ranks(design.detrended(roots)), FEWEST_PERMUTATIONS, seed)

    def is_found(coefficient: float) -> bool:
        ranks = design.ranks(design.detrended(_with_damping(roots, design, slow, noise, coefficient)))
        return bool(
            np.mean(null.adjusted_p(-design.correlations(ranks[:, None])).min(axis=0) <= level) >= POWER
        )

    if not is_found(_AUTOCORRELATIONS[-1]):
        return np.nan
    weakest = _AUTOCORRELATIONS[bisect_left(_AUTOCORRELATIONS[:-1].tolist(), True, key=is_found)]
    return round(weakest * slope_of_xi(float(sizes.mean())), 2)
