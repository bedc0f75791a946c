"""Do regions share their memory? The F test of own against shared a_j, calibrated by flipping signs.

The residuals of all regions flip together, season by season, which keeps their shared shocks and their unequal
variances. With signs v, each explained sum of squares is a quadratic form v'Av, so no flip needs a new fit.
"""

import numpy as np

from seasonmemory.core.arrays import Floats
from seasonmemory.memory.shared_slopes import Rows, shared_slopes


def _form_of_intercepts(residuals: Floats, rows: Rows) -> Floats:
    weighted = residuals / np.sqrt(np.maximum(rows.used.sum(axis=1, keepdims=True), 1))
    return weighted.T @ weighted


def _form_of_own_slopes(residuals: Floats, x: Floats) -> Floats:
    scores = residuals[..., None] * x
    inverse = np.linalg.pinv(x.transpose(0, 2, 1) @ x, hermitian=True)
    return np.einsum("rtj,rsj->ts", scores @ inverse, scores)


def _form_of_shared_slopes(residuals: Floats, x: Floats) -> Floats:
    scores = (residuals[..., None] * x).sum(axis=0)
    return scores @ np.linalg.pinv(np.einsum("rtj,rtk->jk", x, x)) @ scores.T


def _explained(form: Floats, signs: Floats) -> Floats:
    return ((signs @ form) * signs).sum(axis=1)


def p_regions_differ(rows: Rows, resamples: int, rng: np.random.Generator) -> float:
    has_own_fit = rows.used.sum(axis=1) > rows.x.shape[2] + 1
    rows = rows.only(has_own_fit[:, None])
    a = shared_slopes(rows)
    if has_own_fit.sum() < 2 or np.isnan(a).any():
        return np.nan
    y, x = rows.centred()
    residuals = y - x @ a
    total = (residuals**2).sum()
    if total <= 1e-20 * (y**2).sum():
        return 1.0  # the shared a_j fit exactly
    unflipped = np.ones(y.shape[1])
    signs = np.vstack([unflipped, rng.choice([-1.0, 1.0], (resamples, y.shape[1]))])
    by_shared = _form_of_shared_slopes(residuals, x)
    gained_by_own = _explained(_form_of_own_slopes(residuals, x) - by_shared, signs)
    left_by_shared = total - _explained(_form_of_intercepts(residuals, rows) + by_shared, signs)
    gain = gained_by_own / left_by_shared
    return float(np.mean(gain >= gain[0] - 1e-10))
