"""The test for damping: are seasons a few years apart less alike than shuffled ones?

A drift, a step or a collapse in reporting makes neighbouring seasons alike, as positive memory does. None makes
them unlike, so only that side is tested. docs/evidence.md has the method and its error rates.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from seasonmemory.core.arrays import Bools, Floats, Ints, stream
from seasonmemory.core.kinds import LEVEL
from seasonmemory.evidence.shuffles import BATCH, Null
from seasonmemory.memory.panel import past_mean

POWER = 0.8
_FEWEST_PAIRS = 5
_SEASONS_FOR_LAG_3 = 16
_STRENGTHS = np.arange(0, 10) * -0.05  # of a₁; at −0.5 the cycle never fades
_SIMULATED = 1000
_HANDICAP = 1.5  # of the longer lags, since the last season is the likeliest to matter
_COLLAPSE = 0.1  # of the median
_OUTLYING = 3  # median absolute deviations
FEWEST_SHUFFLES = 20_000  # regions share their shuffles, and so would share the error of too few


def _line_basis(times: Ints) -> Floats:
    centred = times - times.mean()
    return np.column_stack([np.full(len(times), len(times) ** -0.5), centred / np.linalg.norm(centred)])


def _lone_collapse(z: Floats) -> Bools:
    """Two or three seasons in a row far below all others."""
    is_low = z < _COLLAPSE * np.median(z[~np.isnan(z)] if (z >= 0).any() else 0)
    low = np.flatnonzero(is_low)
    return is_low & (len(low) in (2, 3) and np.ptp(low) == len(low) - 1)


@dataclass(frozen=True)
class Pattern:
    """Which of a region's seasons are observed, and which of those are to be explained and may be shuffled."""

    observed: tuple[int, ...]
    ordinary: tuple[int, ...]

    @classmethod
    def of(cls, z: Floats, disrupted: Bools) -> "Pattern":
        is_observed = ~np.isnan(z)
        is_ordinary = is_observed & ~disrupted
        return cls(*(tuple(np.flatnonzero(one).tolist()) for one in (is_observed, is_ordinary)))

    @cached_property
    def movable(self) -> Ints:
        """Like all positions below, these count among the observed seasons."""
        return np.searchsorted(self.observed, self.ordinary)

    @cached_property
    def pairs(self) -> dict[int, tuple[Ints, Ints, Floats]]:
        """For each lag with enough of them: the later seasons, the earlier ones, and a line over them."""
        found = {}
        for lag in range(1, 3 + (len(self.observed) >= _SEASONS_FOR_LAG_3)):
            later = np.array([at for at in self.ordinary if at - lag in self.observed])
            if len(later) >= _FEWEST_PAIRS:
                at_later, at_earlier = np.searchsorted(self.observed, [later, later - lag])
                found[lag] = at_later, at_earlier, _line_basis(later)
        return found

    def ranks(self, values: Floats) -> Floats:
        """Each season's place among the ordinary ones, along the last axis. Ties share their mean place."""
        rounded = values.round(9)
        return np.sign(rounded[..., None] - rounded[..., None, self.movable]).sum(axis=-1) / 2

    def off_the_line(self, values: Floats) -> Floats:
        times = np.array(self.observed) - np.mean(self.ordinary)
        ordinary, own = values[..., self.movable], times[self.movable]
        # A stray season near one end would tilt the line, and so give the other seasons an order.
        centre = np.median(ordinary, axis=-1, keepdims=True)
        reach = _OUTLYING * np.median(np.abs(ordinary - centre), axis=-1, keepdims=True)
        ordinary = np.clip(ordinary, centre - reach, centre + reach)
        slope = ordinary @ own / (own @ own)
        return values - ordinary.mean(axis=-1, keepdims=True) - slope[..., None] * times

    def ranks_off_the_line(self, values: Floats) -> Floats:
        return self.ranks(self.off_the_line(values))

    def correlations(self, ranks: Floats) -> Floats:
        """Lags by samples, each net of a line. `ranks` is samples by series by seasons; the series are pooled."""
        rows = []
        for later, earlier, line in self.pairs.values():
            a, b = (part - part @ line @ line.T for part in (ranks[..., later], ranks[..., earlier]))
            both, first, second = (np.einsum("bkn,bkn->b", *two) for two in ((a, b), (a, a), (b, b)))
            rows.append(both / np.sqrt(np.maximum(first * second, 1e-12)))
        return np.array(rows)

    def shuffled(self, ranks: Floats, noise: Floats) -> Floats:
        """Samples by series by seasons: the ordinary seasons, in the order of each sample of noise."""
        order = np.tile(np.arange(len(self.observed)), (len(noise), 1))
        places = noise[:, self.movable].argsort(axis=1).argsort(axis=1)
        order[:, self.movable] = self.movable[places]
        return ranks[:, order].transpose(1, 0, 2)


def _null_by_lag(scores: Floats, lags: Iterable[int]) -> Null:
    return Null(scores, [1 if lag == 1 else _HANDICAP for lag in lags])


def _noise(shuffles: int, seasons: int, rng: np.random.Generator) -> Iterator[Floats]:
    return (rng.standard_normal((min(BATCH, shuffles - done), seasons)) for done in range(0, shuffles, BATCH))


def _roots(z: Floats, pattern: Pattern) -> Floats:
    sizes = z[list(pattern.observed)]
    return np.sqrt(sizes / (past_mean(sizes[pattern.movable]) or 1))


def _canonical(ranks: Floats, pattern: Pattern) -> tuple[float, ...]:
    """The same for all series whose shuffles are the same, so that they are made once."""
    ranks = ranks.copy()
    ranks[pattern.movable] = np.sort(ranks[pattern.movable])
    return tuple(ranks)


def _noise_for(pattern: Pattern, shuffles: int, seed: int) -> Iterator[Floats]:
    return _noise(shuffles, len(pattern.observed), stream(seed, "damping"))


@lru_cache(maxsize=64)
def _null_of_damping(pattern: Pattern, ranks: tuple[float, ...], shuffles: int, seed: int) -> Null:
    """The noise loses its line as the data did. Plain shuffles would give 6% false findings at 12 seasons."""
    batches = (
        pattern.shuffled(np.array([ranks]), pattern.off_the_line(one))
        for one in _noise_for(pattern, shuffles, seed)
    )
    return _null_by_lag(np.hstack([-pattern.correlations(one) for one in batches]), pattern.pairs)


@lru_cache(maxsize=64)
def _null_of_likeness(pattern: Pattern, ranks: tuple[float, ...], shuffles: int, seed: int) -> Null:
    batches = (pattern.shuffled(np.array([ranks]), one) for one in _noise_for(pattern, shuffles, seed))
    return Null(np.hstack([_likeness(one[:, 0], pattern) for one in batches]))


def _likeness(ranks: Floats, pattern: Pattern) -> Floats:
    """Two scores by samples: how close neighbours lie, and how steadily the seasons rise or fall."""
    later, earlier, _ = pattern.pairs[min(pattern.pairs)]
    steps = ((ranks[:, later] - ranks[:, earlier]) ** 2).sum(axis=1)
    return np.array(
        [-steps, np.abs(ranks[:, pattern.movable] @ _line_basis(np.array(pattern.ordinary))[:, 1])]
    )


def _damping_test(z: Floats, pattern: Pattern, shuffles: int, seed: int) -> tuple[float, float]:
    ranks = pattern.ranks_off_the_line(_roots(z, pattern))
    null = _null_of_damping(pattern, _canonical(ranks, pattern), shuffles, seed)
    p, best = null.judge(-pattern.correlations(ranks[None, None])[:, 0])
    return p, list(pattern.pairs)[best]


def damping_test(z: Floats, disrupted: Bools, shuffles: int, seed: int) -> tuple[float, float]:
    """The p-value, and the shortest lag that shows damping. NaN if there are too few pairs of seasons.

    Damping must also show with a lone collapse held in place, whether or not the user has declared it.
    """
    patterns = {Pattern.of(z, held) for held in (disrupted, disrupted | _lone_collapse(z))}
    if not all(pattern.pairs for pattern in patterns):
        return np.nan, np.nan
    return max(_damping_test(z, pattern, shuffles, seed) for pattern in patterns)


def likeness_test(z: Floats, disrupted: Bools, shuffles: int, seed: int) -> float:
    """The p-value of neighbouring seasons being alike, whether from a drift or from positive memory."""
    pattern = Pattern.of(z, disrupted)
    if not pattern.pairs:
        return np.nan
    ranks = pattern.ranks(_roots(z, pattern))
    null = _null_of_likeness(pattern, _canonical(ranks, pattern), max(shuffles, BATCH), seed)
    return null.judge(_likeness(ranks[None], pattern)[:, 0])[0]


def joint_damping_test(z: Floats, disrupted: Bools, shuffles: int, seed: int) -> tuple[float, float, int]:
    """The p-value, lag and number of regions for all regions together.

    Every region's seasons are put in the same new order, which keeps the good and bad years that they share.
    """
    groups: dict[Pattern, list[Floats]] = {}
    for sizes in z:
        pattern = Pattern.of(sizes, disrupted | _lone_collapse(sizes))
        if pattern.pairs and np.ptp(ranks := pattern.ranks_off_the_line(_roots(sizes, pattern))):
            groups.setdefault(pattern, []).append(ranks - ranks.mean())
    if not groups:
        return np.nan, np.nan, 0
    lags = sorted({lag for pattern in groups for lag in pattern.pairs})
    batches = [
        np.arange(z.shape[1], dtype=np.float64)[None],
        *_noise(shuffles, z.shape[1], stream(seed, "all regions")),
    ]
    scores = np.zeros((len(lags), 1 + shuffles))
    for pattern, members in groups.items():
        factors = np.asarray(
            np.linalg.qr(members, "r")
        )  # the same sums of products, in no more rows than seasons
        pooled = np.hstack(
            [pattern.correlations(pattern.shuffled(factors, one[:, pattern.observed])) for one in batches]
        )
        scores[np.searchsorted(lags, list(pattern.pairs))] -= len(members) * pooled
    p, best = _null_by_lag(scores[:, 1:], lags).judge(scores[:, 0])
    return p, lags[best], sum(map(len, groups.values()))


@lru_cache(maxsize=256)
def detectable_a1(pattern: Pattern) -> float:
    """The weakest a₁ that one region with these seasons shows four times in five; NaN if none does.

    For small z the model is an autoregression with the coefficient 2a₁, which is simulated here.
    """
    if not pattern.pairs:
        return np.nan
    noise = stream(0, "power").normal(size=(pattern.observed[-1] + 1, _SIMULATED))

    def scores(a1: float) -> Floats:
        values = noise.copy()
        values[0] /= np.sqrt(1 - 4 * a1**2)
        for k in range(1, len(values)):
            values[k] += 2 * a1 * values[k - 1]
        return pattern.correlations(pattern.ranks_off_the_line(values[list(pattern.observed)].T)[:, None])

    null = _null_by_lag(-scores(0), pattern.pairs)
    limit = np.quantile(null.best, LEVEL)
    return next(
        (round(a1, 2) for a1 in _STRENGTHS[1:] if np.mean(null.best_rank(-scores(a1)) <= limit) >= POWER),
        np.nan,
    )
