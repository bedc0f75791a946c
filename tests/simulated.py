"""Season sizes with a known memory."""

import numpy as np
import pandas as pd

from seasonmemory.core.sizes import size_from_xi


def table_of(z):
    names = np.repeat([f"R{at:04}" for at in range(len(z))], z.shape[1])
    return pd.DataFrame({"region": names, "season": np.tile(np.arange(z.shape[1]), len(z)), "z": z.ravel()})


def with_memory(a1, seasons, rng, shared=0.0):
    """One series for each a₁, around z = 0.02. `shared` is the part of the noise common to all."""
    a1 = np.asarray(a1, float)
    z = np.full((len(a1), seasons + 10), 0.02)
    for k in range(1, z.shape[1]):
        noise = np.sqrt(shared) * rng.normal() + np.sqrt(1 - shared) * rng.normal(size=len(a1))
        z[:, k] = size_from_xi(0.01 + a1 * (z[:, k - 1] - 0.02) + 0.0015 * noise)
    return z[:, 10:]
