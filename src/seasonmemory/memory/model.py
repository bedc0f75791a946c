"""Seno's generalized social-memory model, equation (4) of the paper:

    ξ(z[k+1]) = max(ln R̄₀ + a₁ z[k] + a₂ z[k−1] + … + a_m z[k−m+1], 0)

z[k] is the size of season k, and a_j is the change in ln R for each unit of size j seasons earlier. So a negative a₁
means that a large season lowers the next.

Leading axes of all arguments run over models, so that many advance at once.
"""

from collections.abc import Callable

import numpy as np

from seasonmemory.core.arrays import Floats
from seasonmemory.core.errors import InputError
from seasonmemory.core.sizes import final_size, size_from_xi, xi


def next_size(ln_r0: Floats | float, a: Floats, recent: Floats) -> Floats:
    """Equation (4). `recent` holds z[k], z[k−1], …, the newest first."""
    return size_from_xi(ln_r0 + (a * recent).sum(axis=-1))


def free_run(ln_r0: Floats | float, a: Floats, start: Floats, steps: int) -> Floats:
    """The next `steps` sizes after `start` (oldest first), each fed back into the model."""
    m = a.shape[-1]
    z = np.concatenate([start[..., -m:], np.empty((*start.shape[:-1], steps))], axis=-1)
    for k in range(steps):
        z[..., k + m] = next_size(ln_r0, a, z[..., k : k + m][..., ::-1])
    return z[..., m:]


def run_with_response(r0: float, phi: Callable[[Floats], float], start: Floats, steps: int) -> Floats:
    """Equation (2) for any response function φ of the whole history, newest season first."""
    z = np.concatenate([start, np.empty(steps)])
    for k in range(len(start), len(z)):
        response = phi(z[:k][::-1].copy())
        if not response >= 0:
            raise InputError(f"phi returned {response}, but a response must be a number of at least 0.")
        z[k] = final_size(r0 * response)
    return z[len(start) :]


def yearly_response(ln_r0: float, z: Floats) -> Floats:
    """Equation (6): the a₁ that takes each season exactly to the next. Undefined after a season of 0."""
    return (xi(z[1:]) - ln_r0) / np.where(z[:-1] > 0, z[:-1], np.nan)
