"""Array types, arithmetic that allows for gaps, and seeded random streams."""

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


def median(values: Floats) -> Floats:
    """Along the last axis, which is kept. On rows as short as ours, this is several times as fast as NumPy's."""
    ordered = np.sort(values, axis=-1)
    n = values.shape[-1]
    return (ordered[..., (n - 1) // 2, None] + ordered[..., n // 2, None]) / 2


def nanmean(values: Floats) -> Floats:
    """Along the last axis. NumPy's own warns of each empty slice, which is an ordinary case here."""
    observed = (~np.isnan(values)).sum(axis=-1)
    return np.nansum(values, axis=-1) / np.where(observed > 0, observed, np.nan)


def where_known(values: Floats, other: Floats) -> Floats:
    """`values`, missing wherever `other` is missing too."""
    return np.where(np.isnan(other), np.nan, values)


def weighted_mean(values: Floats, weights: Floats) -> Floats:
    """Along the first axis, of the values that are not NaN."""
    present = np.where(np.isnan(values), 0, weights)
    total = present.sum(axis=0)
    return np.nansum(present * values, axis=0) / np.where(total > 0, total, np.nan)
