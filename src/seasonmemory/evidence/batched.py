"""Thousands of small regressions at once, for resampling. Reported fits come from `regress`."""

from collections.abc import Sequence

import numpy as np

from seasonmemory.core.arrays import Floats, Ints
from seasonmemory.memory.panel import usable_seasons
from seasonmemory.memory.regression import TOLERANCE


def _dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("nb,nb->b", first, second)


def adjusted_r2(y: Floats, regressors: Sequence[Floats]) -> Floats:
    """OLS with an intercept, by modified Gram-Schmidt. Arrays are rows by samples; NaN means no fit."""
    n = len(y)
    basis = list[Floats]()
    for column in regressors:
        direction = column - column.mean(axis=0)
        for unit in basis:
            direction -= unit * _dot(unit, direction)
        length = np.sqrt(_dot(direction, direction))
        basis.append(direction / np.where(length > TOLERANCE * np.abs(column).max(axis=0), length, np.nan))
    residual = y - y.mean(axis=0)
    total = _dot(residual, residual)
    for unit in basis:
        residual -= unit * _dot(unit, residual)
    total[np.sqrt(total) <= TOLERANCE * np.abs(y).max(axis=0)] = np.nan
    return 1 - _dot(residual, residual) / total * (n - 1) / (n - len(basis) - 1)


def feasible_rows(z: Floats, memory: Sequence[int]) -> dict[int, Ints]:
    """The regression rows of each memory length that leaves a degree of freedom."""
    rows = {m: usable_seasons(z, m) for m in memory}
    return {m: at for m, at in rows.items() if len(at) > m + 1}


def adjusted_r2_by_memory(z: Floats, response: Floats, rows: dict[int, Ints]) -> Floats:
    """Memory lengths by samples, from sizes and their ξ as seasons by samples. −∞ means no fit."""
    scores = [adjusted_r2(response[at], [z[at - j] for j in range(1, m + 1)]) for m, at in rows.items()]
    return np.where(np.isnan(scores), -np.inf, scores)
