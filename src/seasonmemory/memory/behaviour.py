"""The long-run behaviour of fitted and published models, and how it changes with their parameters."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.core.kinds import FitStatus
from seasonmemory.memory.dynamics import Systems, classify_systems, long_run, positive_equilibrium
from seasonmemory.memory.estimates import models_by_memory
from seasonmemory.memory.panel import Panel, lagged

_START = 0.01


def one_system(r0: float, a: Sequence[float], start: Sequence[float] | None = None) -> Systems:
    """`start` is oldest first. By default the run starts a little off the equilibrium."""
    system = Systems(np.log([r0]), np.array([a], float), np.zeros(1), np.zeros((1, len(a))))
    if start is None:
        level = positive_equilibrium(system)[0] if r0 > 1 else _START
        return replace(system, state=level * np.linspace(0.9, 0.8, len(a))[None])
    return replace(system, state=np.array([start], float)[:, ::-1][:, : len(a)])


def _first_sizes(panel: Panel, regions: list[str], m: int) -> Floats:
    recent = lagged(panel.z[pd.Index(panel.regions).get_indexer(regions)], m)
    return recent[np.arange(len(regions)), (~np.isnan(recent).any(axis=2)).argmax(axis=1)]


def dynamics_table(panel: Panel, coefficients: pd.DataFrame, geometric: pd.DataFrame) -> pd.DataFrame:
    """Every fitted model, run on from the seasons that its free run starts with."""
    labels = []
    batches = []
    for models in models_by_memory(coefficients):
        labels += [(region, f"m{models.m}") for region in models.regions]
        start = _first_sizes(panel, models.regions, models.m)
        batches.append(Systems(models.ln_r0, models.a, np.zeros(len(start)), start))
    fits = geometric[geometric["status"] == FitStatus.OK]
    labels += [(region, "geometric") for region in fits["region"]]
    r0, alpha, sigma = (fits[name].to_numpy(float) for name in ("r0", "alpha", "sigma"))
    batches.append(Systems(np.log(r0), -alpha[:, None], sigma, _first_sizes(panel, list(fits["region"]), 1)))
    table = pd.DataFrame(labels, columns=["region", "model"]).join(classify_systems(Systems.join(batches)))
    return table.sort_values(["region", "model"], ignore_index=True)


def bifurcation_table(system: Systems, strongest: float = 2.0, points: int = 300) -> pd.DataFrame:
    """The sizes that the long run visits when all a_j are multiplied by a `strength` from 0 up."""
    strength = np.linspace(0, strongest, points + 1)
    ln_r0, a, sigma, state = (np.repeat(v, len(strength), axis=0) for v in vars(system).values())
    late = long_run(Systems(ln_r0, a * strength[:, None], sigma, state), 600, 400).late[-100:]
    table = pd.DataFrame({"strength": np.tile(strength, len(late)), "z": late.ravel().round(9)})
    return table.drop_duplicates().sort_values(["strength", "z"], ignore_index=True)


def fitted_bifurcations(fits: pd.DataFrame, coefficients: pd.DataFrame) -> pd.DataFrame:
    """`bifurcation_table` of each of the fits whose R̄₀ is finite."""
    parts = [pd.DataFrame({"strength": [], "z": [], "region": []}).astype({"region": str})]
    for fit in fits[(fits["r0"] > 0) & (fits["r0"] < np.inf)].itertuples():
        terms = coefficients[(coefficients["region"] == fit.region) & (coefficients["m"] == fit.m)]
        system = one_system(fit.r0, list(terms.loc[terms["term"] != "ln_r0", "estimate"]))
        parts.append(bifurcation_table(system).assign(region=fit.region))
    return pd.concat(parts)
