"""Do regions share their memory? A score test of own against shared a_j, calibrated by a wild bootstrap.

Each season has a fixed effect, which takes up any step or drift that the regions share. The residuals of all regions
change sign together, season by season, which keeps their correlation and their unequal variances. With signs v, each
explained sum of squares is a quadratic form v'Av, so no sample needs a new fit.
"""

import numpy as np

from seasonmemory.core.arrays import Floats
from seasonmemory.memory.panel import Panel
from seasonmemory.memory.shared_slopes import Rows

_SWEEPS = 20
_DRIFTING_A1 = 0.05
_SHARE_POSITIVE = 0.7


def _without_season_effects(values: Floats, rows: Rows) -> Floats:
    """The two-way within transformation of regions by seasons. With gaps, it takes alternating projections."""
    regions = np.maximum(rows.used.sum(axis=0), 1)
    for _ in range(_SWEEPS):
        values = values - values.sum(axis=-2, keepdims=True) / regions
        values = (values - rows.means(values)) * rows.used
    return values


def _quadratic_form_of_intercepts(residuals: Floats, rows: Rows) -> Floats:
    counts = np.maximum(rows.used @ rows.segments @ rows.segments.T, 1)
    weighted = residuals / np.sqrt(counts)
    return weighted.T @ weighted * (rows.segments @ rows.segments.T)


def _quadratic_form_of_own_slopes(residuals: Floats, x: Floats) -> Floats:
    scores = residuals[..., None] * x
    inverse = np.linalg.pinv(x.transpose(0, 2, 1) @ x, hermitian=True)
    return np.einsum("rtj,rsj->ts", scores @ inverse, scores)


def _quadratic_form_of_shared_slopes(residuals: Floats, x: Floats) -> Floats:
    scores = (residuals[..., None] * x).sum(axis=0)
    return scores @ np.linalg.pinv(np.einsum("rtj,rtk->jk", x, x)) @ scores.T


def _explained(form: Floats, signs: Floats) -> Floats:
    return ((signs @ form) * signs).sum(axis=1)


def _with_own_fits(rows: Rows) -> Rows:
    intercepts = np.count_nonzero(rows.used @ rows.segments, axis=1)
    return rows.only((rows.used.sum(axis=1) > rows.x.shape[2] + intercepts)[:, None])


def p_regions_differ(rows: Rows, resamples: int, rng: np.random.Generator) -> float:
    rows = _with_own_fits(rows)
    if rows.used.any(axis=1).sum() < 2:
        return np.nan
    y, x = rows.centred()
    y_within = _without_season_effects(y, rows)
    x_within = _without_season_effects(x.transpose(2, 0, 1), rows).transpose(1, 2, 0)
    residuals = y_within - x_within @ np.linalg.lstsq(x_within[rows.used], y_within[rows.used])[0]
    total = (residuals**2).sum()
    if total <= 1e-20 * (y**2).sum():
        return 1.0  # the shared a_j fit exactly
    signs = np.vstack([np.ones(y.shape[1]), rng.choice([-1.0, 1.0], (resamples, y.shape[1]))])
    by_shared = _quadratic_form_of_shared_slopes(residuals, x_within)
    gained_by_own = _explained(_quadratic_form_of_own_slopes(residuals, x) - by_shared, signs)
    left_by_shared = total - _explained(_quadratic_form_of_intercepts(residuals, rows) + by_shared, signs)
    gain = gained_by_own / left_by_shared
    return float(np.mean(gain >= gain[0] - 1e-10))


def may_drift(panel: Panel) -> bool:
    """Whether the regions seem to drift. That would pass for differences in memory.

    A drift makes a₁ positive nearly everywhere, or else leaves a positive partial autocorrelation at lag 2.
    """
    rows = _with_own_fits(Rows.of_panel(panel, 1))
    y, lag_1 = rows.centred()[0], rows.centred()[1][..., 0]
    squares = (lag_1**2).sum(axis=1)
    if not (regions := np.count_nonzero(squares)):
        return False

    def slopes(values: Floats) -> Floats:
        return (values * lag_1).sum(axis=1) / np.where(squares > 0, squares, np.inf)

    if (y * lag_1).sum() / squares.sum() > _DRIFTING_A1 and (slopes(y) > 0).sum() > _SHARE_POSITIVE * regions:
        return True
    lag_2 = np.pad(lag_1[:, :-1], ((0, 0), (1, 0))) * rows.used
    residuals = np.array([one - slopes(one)[:, None] * lag_1 for one in (y, lag_2)])
    first, second = _without_season_effects(residuals, rows) if regions > 1 else residuals
    norms = np.sqrt((first**2).sum(axis=1) * (second**2).sum(axis=1))
    partial = ((first * second).sum(axis=1) / np.where(norms > 1e-12, norms, np.inf)).sum() / regions
    # Its small-sample bias, and a one-sided 5% limit with a margin that spares a trivial value in a large panel.
    bias, critical = -2 * regions / rows.used.sum(), 0.03 + 1.64 / np.sqrt(rows.used.sum())
    return bool(partial - bias > critical)
