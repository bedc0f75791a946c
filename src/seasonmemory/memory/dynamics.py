"""Where a model goes in the long run: its equilibrium, stability, Lyapunov exponent and class."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats, Ints
from seasonmemory.core.kinds import Behaviour
from seasonmemory.core.progress import track
from seasonmemory.core.sizes import size_from_xi, size_slope, xi

LONGEST_PERIOD = 200
_WINDOW = 2 * LONGEST_PERIOD
_ZERO_EXPONENT = 0.005
_REPEAT = 1e-7  # sizes this close, relative to the peak, are the same


@dataclass(frozen=True)
class Systems:
    """A batch of models: z' = F(ln R̄₀ + a·x), after which x shifts and z' + σ x₁ enters it.

    σ = 0 is equation (4), with x the recent sizes. One lag with a = −α is geometric memory.
    """

    ln_r0: Floats
    a: Floats
    sigma: Floats
    state: Floats
    """x at the start, the newest season first."""

    @classmethod
    def join(cls, batches: list["Systems"]) -> "Systems":
        width = max(batch.a.shape[1] for batch in batches)

        def stacked(name: str) -> Floats:
            parts = [getattr(batch, name) for batch in batches]
            return np.concatenate(
                [np.pad(p, ((0, 0), (0, width - p.shape[1]))) if p.ndim > 1 else p for p in parts]
            )

        return cls(*map(stacked, ("ln_r0", "a", "sigma", "state")))


@dataclass(frozen=True)
class LongRun:
    early: Floats
    late: Floats
    """The first and the last seasons after the transient: seasons by models."""
    lyapunov: Floats
    peak: Floats
    zero_share: Floats


def long_run(systems: Systems, transient: int, seasons: int) -> LongRun:
    """Iterate the models, and with them a small disturbance whose growth is the Lyapunov exponent."""
    a = np.ascontiguousarray(systems.a.T)
    x = systems.state.T.copy()
    nudge = np.ones_like(x)
    growth, peak, zeros = np.zeros((3, x.shape[1]))
    early, late = np.empty((2, _WINDOW, x.shape[1]))
    for step in track(range(-transient, seasons), "iterating seasons"):
        z = size_from_xi(systems.ln_r0 + (a * x).sum(axis=0))
        moved = np.where(z > 0, size_slope(z), 0) * (a * nudge).sum(axis=0)
        for vector, newest in ((x, z), (nudge, moved)):
            entering = newest + systems.sigma * vector[0]
            vector[1:] = vector[:-1]
            vector[0] = entering
        length = np.abs(nudge).max(axis=0)
        nudge = np.where(length > 0, nudge / np.where(length > 0, length, 1), 1)
        if step >= 0:
            with np.errstate(divide="ignore"):  # seasons of 0 can wipe out a disturbance altogether
                growth += np.log(length)
            peak = np.maximum(peak, z)
            zeros[z == 0] += 1
            if step < _WINDOW:
                early[step] = z
            if step >= seasons - _WINDOW:
                late[step - seasons] = z
    return LongRun(early, late, growth / seasons, peak, zeros / seasons)


def positive_equilibrium(systems: Systems) -> Floats:
    """The largest z with ξ(z) = ln R̄₀ + z Σa_j, or 0."""
    total = systems.a.sum(axis=1) / (1 - systems.sigma)
    # ξ is convex, so Newton's method from near 1 falls straight to the largest root, or passes 0.
    z = np.full(len(total), 1 - 1e-12)
    for _ in range(200):
        slope = 1 / size_slope(z) - total
        step = (xi(z) - systems.ln_r0 - total * z) / np.where(slope > 0, slope, np.nan)
        z = np.clip(np.nan_to_num(z - step), 0, 1 - 1e-12)
    return z


def spectral_radius(systems: Systems, equilibrium: Floats) -> Floats:
    count, m = systems.a.shape
    responds = (equilibrium > 0) | (systems.ln_r0 == 0)
    jacobian = np.tile(np.eye(m, k=-1), (count, 1, 1))
    jacobian[:, 0] = (responds * size_slope(equilibrium))[:, None] * systems.a
    jacobian[:, 0, 0] += systems.sigma
    return np.abs(np.linalg.eigvals(jacobian)).max(axis=1)


def _periods(run: LongRun) -> Ints:
    """The shortest period that the run repeats, or is still closing in on; 0 if none."""
    periods = np.zeros(len(run.peak), np.int64)
    for period in range(1, LONGEST_PERIOD + 1):
        left = np.flatnonzero(periods == 0)
        early, late = (
            np.abs(z[period:, left] - z[:-period, left]).max(axis=0) for z in (run.early, run.late)
        )
        closing_in = (late < 1e-3 * run.peak[left]) & (late < 0.7 * early) & (run.lyapunov[left] < 0)
        periods[left[(late <= _REPEAT * run.peak[left]) | closing_in]] = period
    return periods


def classify_systems(systems: Systems, transient: int = 2000, seasons: int = 4000) -> pd.DataFrame:
    run = long_run(systems, transient, seasons)
    dies = (run.late.max(axis=0) < 1e-12) & (systems.ln_r0 <= 0)
    equilibrium = np.where(dies, 0.0, positive_equilibrium(systems))
    radius = spectral_radius(systems, equilibrium)
    periods = _periods(run)
    early, late = (np.abs(z - equilibrium).max(axis=0) for z in (run.early, run.late))
    settles = (periods == 1) | ((radius < 1) & (late < 0.9 * early) & (late < 0.5 * equilibrium))
    repeats = (periods > 1) | (run.lyapunov < -_ZERO_EXPONENT)
    classes = np.select(
        [dies, settles, repeats, run.lyapunov > _ZERO_EXPONENT],
        [Behaviour.DIES_OUT, Behaviour.EQUILIBRIUM, Behaviour.CYCLE, Behaviour.CHAOTIC],
        Behaviour.QUASI_PERIODIC,
    )
    with np.errstate(divide="ignore"):
        lyapunov = np.where(dies | settles, np.log(radius), run.lyapunov)
    return pd.DataFrame(
        {
            "equilibrium": equilibrium,
            "spectral_radius": radius,
            "stable": radius < 1,
            "lyapunov": lyapunov,
            "class": classes,
            "period": pd.Series(periods, dtype="Int64").where((classes == Behaviour.CYCLE) & (periods > 1)),
            "peak": run.peak,
            "zero_share": run.zero_share,
        }
    )
