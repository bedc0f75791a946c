"""How often each kind of series gets the finding `memory` or `weak`, as in docs/evidence.md.

python benchmarks/damping.py [SERIES_PER_CELL]
"""

import sys
from collections.abc import Callable

import numpy as np

from seasonmemory.core.arrays import stream
from seasonmemory.core.sizes import size_from_xi
from seasonmemory.evidence.chance import damping_table, joint_damping_table
from seasonmemory.memory.panel import Panel

Maker = Callable[[np.random.Generator, int, int], np.ndarray]


def independent(rng: np.random.Generator, count: int, seasons: int) -> np.ndarray:
    return 0.02 * rng.lognormal(0, 0.15, (count, seasons))


def times(shape: Callable[[np.ndarray], np.ndarray], base: Maker = independent) -> Maker:
    """`shape` takes the time from 0 to 1."""
    return lambda rng, count, seasons: base(rng, count, seasons) * shape(np.linspace(0, 1, seasons))


def random_walk(rng: np.random.Generator, count: int, seasons: int) -> np.ndarray:
    return independent(rng, count, seasons) * np.exp(rng.normal(0, 0.1, (count, seasons)).cumsum(axis=1))


def collapse(rng: np.random.Generator, count: int, seasons: int) -> np.ndarray:
    """Two seasons in a row at 1%, anywhere, but the same in all series of a call of fewer than 100."""
    first = rng.integers(seasons - 1, size=(count if count >= 100 else 1, 1))
    return independent(rng, count, seasons) * np.where(np.isin(np.arange(seasons) - first, (0, 1)), 0.01, 1)


def memory(a: float, lag: int) -> Maker:
    """The model itself around z = 0.02, with normal noise in ξ."""

    def make(rng: np.random.Generator, count: int, seasons: int) -> np.ndarray:
        z = np.full((count, seasons + 20), 0.02)
        for k in range(lag, z.shape[1]):
            z[:, k] = size_from_xi(0.01 + a * (z[:, k - lag] - 0.02) + 0.0015 * rng.normal(size=count))
        return z[:, 20:]

    return make


WITHOUT: dict[str, Maker] = {
    "Independent": independent,
    "A 40% step": times(lambda t: np.where(t < 0.5, 1, 0.6)),
    "An S-curve": times(lambda t: 1 - 0.7 / (1 + np.exp(-12 * (t - 0.5)))),
    "An accelerating decline": times(lambda t: 1 - 0.8 * t**2),
    "Reporting follows a random walk": random_walk,
    "Two seasons in a row at 1%": collapse,
}
WITH: dict[str, Maker] = {
    "a₁ = −0.3": memory(-0.3, 1),
    "a₁ = −0.3 on a falling trend": times(lambda t: 1 - 0.5 * t, memory(-0.3, 1)),
    "a₂ = −0.3 alone": memory(-0.3, 2),
}


def panel(z: np.ndarray) -> Panel:
    return Panel(list(map(str, range(len(z)))), np.arange(z.shape[1]), z, np.zeros(z.shape[1], bool))


def share_found(name: str, count: int, seasons: int) -> float:
    z = (WITHOUT | WITH)[name](stream(1, name, seasons), count, seasons)
    return damping_table(panel(z), 2000, 1)["finding"].isin(["memory", "weak"]).mean()


def share_found_jointly(name: str, count: int, seasons: int) -> float:
    """In panels of 20 regions that share good and bad years."""
    rng, found = stream(2, name, seasons), 0
    for seed in range(count):
        z = (WITHOUT | WITH)[name](rng, 20, seasons) * rng.lognormal(0, 0.1, seasons)
        found += joint_damping_table(panel(z), 199, seed)["p_damping"].item() <= 0.05
    return found / count


if __name__ == "__main__":
    size = int(sys.argv[1]) if sys.argv[1:] else 1000
    for kind in WITHOUT | WITH:
        shares = [
            *(share_found(kind, size, seasons) for seasons in (12, 20, 25)),
            share_found_jointly(kind, size, 12),
        ]
        print(f"| {kind} |", " | ".join(f"{share:.1%}" for share in shares), "|", flush=True)
