"""The power of the test for damping, for the series in hand, by a residual bootstrap."""

from bisect import bisect_left

import numpy as np

from seasonmemory.config.analysis import FEWEST_PERMUTATIONS
from seasonmemory.core.arrays import Floats, stream
from seasonmemory.core.sizes import size_slope
from seasonmemory.evidence.change_points import slow_component
from seasonmemory.evidence.damping import damping_null, design_of
from seasonmemory.evidence.rank_correlation import Design
from seasonmemory.memory.panel import Panel

POWER = 0.8
PAIRS_FOR_POWER = 29
"""With so many pairs of seasons, the test finds an a₁ of −0.3 four times in five. A test holds it to that."""
_LEAST_SIGNAL = 0.5
_AUTOCORRELATIONS = np.arange(1, 10) * -0.1  # at −1 the cycle never fades
_SAMPLES = 400
_BURN_IN = 10
_DRIFTING = 0.25  # an autocorrelation above this means a drift of unknown shape, which may hide any damping
_FEWEST_DISTINCT = 0.75  # of the seasons; counts that often tie are too small for this model of noise


def _with_damping(design: Design, slow: Floats, noise: Floats, coefficient: float) -> Floats:
    """Samples by the ordinary seasons: the slow component plus an autoregression."""
    deviations = noise.copy()
    for k in range(1, len(noise)):
        deviations[k] += coefficient * deviations[k - 1]
    return (slow + deviations[design.seasons + _BURN_IN].T).clip(0)


def seasons_needed(seasons: int, pairs: int, noise_share: float) -> float:
    """About how many seasons in all would show an a₁ of −0.3 four times in five, if the coming ones are ordinary.

    Counting noise weakens the correlation that the test looks for. NaN if it is most of the variation, or if the
    pairs are enough already.
    """
    signal_share = 1 - np.nan_to_num(noise_share)
    if signal_share < _LEAST_SIGNAL:
        return np.nan
    lacking = PAIRS_FOR_POWER / signal_share**2 - pairs
    return max(5 * round((seasons + lacking) / 5), seasons + 1) if lacking >= 1 else np.nan


def detectable_a1(panel: Panel, z: Floats, level: float, seed: int) -> float:
    """The weakest a₁ that would give p ≤ `level` four times in five; NaN if none would.

    The simulated series keep this one's gaps, its drift or step, and its noise.
    """
    design = design_of(panel, z)
    sizes = z[design.seasons]
    if not design.pairs or len(np.unique(sizes)) < _FEWEST_DISTINCT * len(sizes):
        return np.nan
    roots = design.roots(z)
    slow = slow_component(roots, design.seasons, design.segments)
    residuals = roots - slow
    centred = roots - design.levels(roots)
    if residuals.std() < 1e-9 or centred[1:] @ centred[:-1] > _DRIFTING * centred @ centred:
        return np.nan
    noise = stream(seed, "power").choice(residuals, (_BURN_IN + len(z), _SAMPLES))
    null = damping_null(design, design.ranks(design.detrended(roots)), FEWEST_PERMUTATIONS, seed)

    def is_found(coefficient: float) -> bool:
        ranks = design.ranks(design.detrended(_with_damping(design, slow, noise, coefficient)))
        return bool(
            np.mean(null.adjusted_p(-design.correlations(ranks[:, None])).min(axis=0) <= level) >= POWER
        )

    if not is_found(_AUTOCORRELATIONS[-1]):
        return np.nan
    weakest = _AUTOCORRELATIONS[bisect_left(_AUTOCORRELATIONS[:-1].tolist(), True, key=is_found)]
    return round(float(weakest / size_slope(sizes.mean())), 2)
