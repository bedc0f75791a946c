"""Do regions share their memory? A score test of own against shared a_j, calibrated by a wild bootstrap.

A region's score is its side of the estimator's equation at the pooled a_j. The jackknife gives each season's part of
it. Those parts change sign in all regions together, which keeps their correlation and their unequal variances. With
signs v, the statistic is a quadratic form v'Av, so no sample needs a new fit.
"""

from dataclasses import replace

import numpy as np
from scipy import special

from seasonmemory.core.arrays import nanmean
from seasonmemory.evidence.change_points import level_shift
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.jackknife import Estimate
from seasonmemory.evidence.moments import discrepancies
from seasonmemory.evidence.permutation import p_value
from seasonmemory.memory.panel import Panel

_DRIFTING = 0.03  # a smaller positive autocorrelation is trivial, however large the panel
_DRIFT_LEVEL = 0.15  # one-sided, and lenient: a missed drift costs more than a needless caution


def p_regions_differ(estimator: Estimator, resamples: int, rng: np.random.Generator) -> float:
    if estimator.is_fitted.sum() < 2 or np.isnan(estimator.pooled_jackknife).any():
        return np.nan
    rho = estimator.rho_per_a[:, None] * estimator.pooled_jackknife[:, None]
    scores = discrepancies(estimator.moments, rho)
    parts = (scores[0] - scores[1:])[estimator.is_season_used]
    precision = np.linalg.pinv(estimator.moments.products[0, :, 1:, 1:], hermitian=True)
    observed = np.einsum("ri,rij,rj->", scores[0], precision, scores[0])
    form = np.einsum("tri,rij,srj->ts", parts, precision, parts, optimize=True)
    signs = rng.choice([-1.0, 1.0], (resamples, len(form)))
    return p_value(((signs @ form) * signs).sum(axis=1), observed)


def _without_season_effects(panel: Panel) -> Panel:
    """Each region's sizes over those of the mean region, which takes out the good and bad years that they share."""
    means = nanmean(np.where(panel.disrupted, np.nan, panel.z))[:, None]
    effects = nanmean((panel.z / np.where(means > 0, means, np.nan)).T)
    return replace(panel, z=panel.z / np.where(effects > 0, effects, np.nan))


def _is_positive(estimator: Estimator, lags: slice) -> bool:
    """The sum of those a_j, on average over the regions' own fits. A pooled fit would take differences for longer memory."""
    rho = (estimator.rho_per_a * estimator.own_jackknife[..., lags].sum(axis=-1)).clip(-1, 1)
    mean = Estimate.jackknifed(nanmean(rho), estimator.is_season_used, estimator.pooled_df)
    margin = special.stdtrit(mean.df, 1 - _DRIFT_LEVEL) * mean.std_error
    return bool(mean.value > _DRIFTING and mean.value > margin)


def may_drift(panel: Panel) -> bool:
    """Whether the counts seem to drift in a way that no straight trend follows. That would pass for differences in memory.

    Such a drift shows as a step, or makes a₁ positive, or else a₂ + a₃, in which a cycle of two years cancels. A drift
    of each region's own shows best once the shared years are taken out.
    """
    if level_shift(panel) or _is_positive(Estimator(panel, 1), slice(1)):
        return True
    return any(
        _is_positive(Estimator(one, 3), slice(1, 3)) for one in (panel, _without_season_effects(panel))
    )
