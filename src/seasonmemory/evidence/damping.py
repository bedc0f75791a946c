"""The test for damping: a one-sided permutation test for negative autocorrelation, at lags of one to three seasons.

Damping means that a large season lowers a later one. Drifts and level shifts in reporting cause positive
autocorrelation, just as positive memory does, so only the negative side can be evidence. The steps are:

1. Leave out disrupted seasons (`pairs.py`), take square roots, detrend and rank (`Design.detrended_ranks`).
2. Correlate the ranks at each lag (`Design.correlations`).
3. Compare with permutations of the ranks (`damping_null`), allowing for the number of lags (`MinP`).

docs/evidence.md has the error rates.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np

from seasonmemory.core.arrays import Floats, stream
from seasonmemory.evidence.pairs import ordinary, undisrupted, varies
from seasonmemory.evidence.permutation import BATCH, MinP
from seasonmemory.evidence.rank_correlation import Design
from seasonmemory.memory.panel import Panel

_LONGER_LAG_WEIGHT = 1.5  # on their p-values, since the last season is the likeliest to matter


def design_of(panel: Panel, z: Floats) -> Design:
    return Design.of(ordinary(panel, z), panel.segments)


def _is_testable(z: Floats, design: Design) -> bool:
    return bool(design.pairs) and varies(z[design.seasons])


def _min_p_over_lags(scores: Floats, lags: Iterable[int]) -> MinP:
    return MinP(scores, [1 if lag == 1 else _LONGER_LAG_WEIGHT for lag in lags])


def _noise(permutations: int, seasons: int, rng: np.random.Generator) -> Iterator[Floats]:
    sizes = (min(BATCH, permutations - done) for done in range(0, permutations, BATCH))
    return (rng.standard_normal((size, seasons)) for size in sizes)


def _cache_key(ranks: Floats) -> tuple[float, ...]:
    """The same for all series that have the same null distribution, so that it is made once."""
    return tuple(np.sort(ranks))


def _noise_for(design: Design, permutations: int, seed: int) -> Iterator[Floats]:
    return _noise(permutations, len(design.seasons), stream(seed, "damping"))


@lru_cache(maxsize=64)
def _cached_damping_null(design: Design, ranks: tuple[float, ...], permutations: int, seed: int) -> MinP:
    batches = (
        design.permuted(np.array([ranks]), design.detrended(one))
        for one in _noise_for(design, permutations, seed)
    )
    return _min_p_over_lags(np.hstack([-design.correlations(one) for one in batches]), design.pairs)


def damping_null(design: Design, ranks: Floats, permutations: int, seed: int) -> MinP:
    """Each permutation takes the order of white noise that was detrended like the data.

    Detrending makes neighbours slightly unlike, so uniform permutations would give 6% false findings at 12 seasons.
    """
    return _cached_damping_null(design, _cache_key(ranks), permutations, seed)


def _damping_tests(z: Floats, design: Design, permutations: int, seed: int) -> list[tuple[float, float]]:
    ranks = design.detrended_ranks(z)
    scores = -design.correlations(ranks[:, None]).T
    lags = list(design.pairs)
    tests = (
        damping_null(design, own, permutations, seed).test(observed)
        for own, observed in zip(ranks, scores, strict=True)
    )
    return [(p, lags[best]) for p, best in tests]


def damping_tests(panel: Panel, z: Floats, permutations: int, seed: int) -> list[tuple[float, float]]:
    """For each row of z, which are series of the panel: the p-value and the lag, or NaN if it cannot be tested.

    The lag is the shortest that is significant, or else the one that comes nearest.
    Damping must show both with an undeclared collapse and without it.
    """
    members: dict[Design, list[int]] = {}
    for at, series in enumerate(z):
        designs = {Design.of(undisrupted(panel, series), panel.segments), design_of(panel, series)}
        if all(_is_testable(series, design) for design in designs):
            for design in designs:
                members.setdefault(design, []).append(at)
    results: list[list[tuple[float, float]]] = [[] for _ in z]
    for design, rows in members.items():
        for at, result in zip(rows, _damping_tests(z[rows], design, permutations, seed), strict=True):
            results[at].append(result)
    return [max(own, default=(np.nan, np.nan)) for own in results]


def damping_test(panel: Panel, z: Floats, permutations: int, seed: int) -> tuple[float, float]:
    """For one series."""
    return damping_tests(panel, z[None], permutations, seed)[0]


def _within_segments(noise: Floats, design: Design) -> Floats:
    """Noise whose order moves no season across a break. Each segment has its own level, so its ranks stay together."""
    return noise[:, design.seasons] + design.segments * (np.ptp(noise) + 1)


def joint_damping_test(panel: Panel, permutations: int, seed: int) -> tuple[float, float, int]:
    """The p-value, lag and number of regions for all regions together.

    Every region's seasons are put in the same new order, which keeps the good and bad years that they share.
    """
    groups: dict[Design, list[Floats]] = {}
    for z in panel.z:
        design = design_of(panel, z)
        if _is_testable(z, design):
            groups.setdefault(design, []).append(z)
    if not groups:
        return np.nan, np.nan, 0
    lags = sorted({lag for design in groups for lag in design.pairs})
    seasons = len(panel.seasons)
    as_observed = np.arange(seasons, dtype=np.float64)[None]
    batches = [as_observed, *_noise(permutations, seasons, stream(seed, "all regions"))]
    scores = np.zeros((len(lags), 1 + permutations))
    for design, members in groups.items():
        # The triangular factor has the same sums of products, in no more rows than seasons.
        factors = np.asarray(np.linalg.qr(design.detrended_ranks(np.array(members)), "r"))
        orders = (design.permuted(factors, _within_segments(one, design)) for one in batches)
        pooled = np.hstack([design.correlations(one) for one in orders])
        scores[np.searchsorted(lags, list(design.pairs))] -= len(members) * pooled
    p, best = _min_p_over_lags(scores[:, 1:], lags).test(scores[:, 0])
    return p, lags[best], sum(map(len, groups.values()))


def _autocorrelation_scores(ranks: Floats, design: Design) -> Floats:
    """Two scores by samples: Bartels' (1982) rank version of von Neumann's ratio, and Spearman's trend."""
    later, earlier, _ = design.pairs[min(design.pairs)]
    steps = ((ranks[:, later] - ranks[:, earlier]) ** 2).sum(axis=1)
    trend = ranks @ (design.seasons - design.seasons.mean())
    return np.array([-steps, np.abs(trend)])


@lru_cache(maxsize=64)
def _autocorrelation_null(design: Design, ranks: tuple[float, ...], permutations: int, seed: int) -> MinP:
    noise = (one - design.levels(one) for one in _noise_for(design, permutations, seed))
    batches = (design.permuted(np.array([ranks]), one) for one in noise)
    return MinP(np.hstack([_autocorrelation_scores(one[:, 0], design) for one in batches]))


def positive_autocorrelation_test(panel: Panel, z: Floats, permutations: int, seed: int) -> float:
    """`p_alike`: the min-P of Bartels' test and a two-sided Spearman trend test. A drift or positive memory passes it."""
    design = Design.of(undisrupted(panel, z), panel.segments)
    if not _is_testable(z, design):
        return np.nan
    ranks = design.ranks(design.roots(z))
    null = _autocorrelation_null(design, _cache_key(ranks), max(permutations, BATCH), seed)
    return null.test(_autocorrelation_scores(ranks[None], design)[:, 0])[0]
