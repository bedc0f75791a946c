"""The pairs of seasons that count as evidence, and the trend that is allowed for. The test and the estimate share them.

A pair counts if its two seasons, and any between them, are ordinary and no break lies among them. That is valid
whether or not the shock of a disrupted season carried over.
"""

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Bools, Floats, Ints, median
from seasonmemory.memory.panel import Panel

SPARE_PAIRS = 2
"""The pairs that a region must have beyond its terms."""
FEWEST_PAIRS = 3 + SPARE_PAIRS
"""For one lag, a level and a slope."""
_COLLAPSE = 0.1  # of the median
_FEWEST_VARYING = 3
_RANK_TOLERANCE = 1e-9


def _isolated_collapse(z: Floats) -> Bools:
    """Two or three seasons in a row far below all others."""
    observed = z[~np.isnan(z)]
    is_low = z < _COLLAPSE * (median(observed) if len(observed) else 0)
    low = np.flatnonzero(is_low)
    return is_low & (len(low) in (2, 3) and np.ptp(low) == len(low) - 1)


def undisrupted(panel: Panel, z: Floats) -> Bools:
    """For one of the panel's series: the seasons that are observed, and not declared as disrupted."""
    return ~np.isnan(z) & ~panel.disrupted


def ordinary(panel: Panel, z: Floats) -> Bools:
    """The same without an isolated collapse, whether or not the user has declared it."""
    return undisrupted(panel, z) & ~(_isolated_collapse(z) & panel.drops_collapse)


def varies(sizes: Floats) -> bool:
    """Whether a few seasons differ from the commonest size."""
    ties = (sizes[:, None] == sizes).sum(axis=1)
    return bool(len(sizes) - ties.max(initial=0) >= _FEWEST_VARYING)


def run_lengths(is_ordinary: Bools, segments: Ints) -> Ints:
    """For each season, along the last axis: the ordinary seasons in a row that end with it, back to the last break."""
    lengths = is_ordinary.astype(np.int64)
    for at in range(1, len(segments)):
        if segments[at] == segments[at - 1]:
            lengths[..., at] *= 1 + lengths[..., at - 1]
    return lengths


def trend_terms(segments: Ints) -> Floats:
    """Seasons by terms: a slope in time, and a level for each stretch between breaks."""
    time = np.linspace(-1, 1, len(segments))
    return np.column_stack([time, segments[:, None] == np.unique(segments)])


def orthonormal_basis(terms: Floats) -> Floats:
    """For each matrix of rows by terms. A column is 0 where a term adds nothing to the others."""
    basis, sizes, _ = np.linalg.svd(terms, full_matrices=False)
    return basis * (sizes > _RANK_TOLERANCE)[..., None, :]


def collapse_table(seasons: pd.DataFrame) -> pd.DataFrame:
    """The regions and seasons that count as disrupted though they are not declared."""
    panel = Panel.of(seasons)
    rows = [
        (region, season)
        for region, z in panel
        for season in panel.seasons[undisrupted(panel, z) & ~ordinary(panel, z)]
    ]
    return pd.DataFrame(rows, columns=["region", "season"])
