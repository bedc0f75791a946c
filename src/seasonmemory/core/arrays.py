"""Array types and seeded random streams."""

import hashlib

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def stream(seed: int, *labels: object) -> np.random.Generator:
    """A generator that depends on the seed and labels alone, so not on cores, order or other regions."""
    digest = hashlib.sha256("\0".join(map(str, labels)).encode()).digest()
    return np.random.default_rng([seed, int.from_bytes(digest[:8], "big")])
