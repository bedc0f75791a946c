"""The long-run behaviour of fitted and published models, and how it changes with their parameters."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.io.table_files import Tables
from seasonmemory.memory.dynamics import Systems, classify_systems, long_run, positive_equilibrium
from seasonmemory.memory.estimates import models_by_memory
from seasonmemory.memory.model import free_run
from seasonmemory.memory.panel import Panel, lagged
from seasonmemory.memory.regression import OK
from seasonmemory.models.dynamics.settings import Dynamics

_START = 0.01
_SEASONS_SHOWN = 60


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
    labels, batches = [], []
    for models in models_by_memory(coefficients):
        labels += [(region, f"m{models.m}") for region in models.regions]
        start = _first_sizes(panel, models.regions, models.m)
        batches.append(Systems(models.ln_r0, models.a, np.zeros(len(start)), start))
    fits = geometric[geometric["status"] == OK]
    labels += [(region, "geometric") for region in fits["region"]]
    r0, alpha, sigma = (fits[name].to_numpy(float) for name in ("r0", "alpha", "sigma"))
    batches.append(Systems(np.log(r0), -alpha[:, None], sigma, _first_sizes(panel, list(fits["region"]), 1)))
    table = pd.DataFrame(labels, columns=["region", "model"]).join(classify_systems(Systems.join(batches)))
    return table.sort_values(["region", "model"], ignore_index=True)


def given_model_tables(settings: Dynamics) -> Tables:
    """`models`, `runs`, `bifurcations` and `phase`, as far as they are configured."""
    tables = {}
    if settings.models:
        systems = {model.name: one_system(model.r0, model.a, model.start) for model in settings.models}
        classes = classify_systems(Systems.join(list(systems.values())), seasons=settings.seasons)
        given = [(model.name, len(model.a), model.r0) for model in settings.models]
        tables["models"] = pd.DataFrame(given, columns=["name", "m", "r0"]).join(classes)
        runs, bifurcations = {}, {}
        for name, system in systems.items():
            start = system.state[0, ::-1]
            z = np.concatenate([start, free_run(system.ln_r0[0], system.a[0], start, _SEASONS_SHOWN)])
            runs[name] = pd.DataFrame({"season": range(len(z)), "z": z})
            bifurcations[name] = bifurcation_table(system)
        for key, parts in (("runs", runs), ("bifurcations", bifurcations)):
            tables[key] = pd.concat(parts, names=["name"]).reset_index("name")
    if settings.phase:
        tables["phase"] = phase_table(settings.phase.r0, settings.phase.largest_alpha, settings.phase.points)
    return tables


def bifurcation_table(system: Systems, strongest: float = 2.0, points: int = 300) -> pd.DataFrame:
    """The sizes that the long run visits when all a_j are multiplied by a `strength` from 0 up."""
    strength = np.linspace(0, strongest, points + 1)
    ln_r0, a, sigma, state = (np.repeat(v, len(strength), axis=0) for v in vars(system).values())
    late = long_run(Systems(ln_r0, a * strength[:, None], sigma, state), 600, 400).late[-100:]
    table = pd.DataFrame({"strength": np.tile(strength, len(late)), "z": late.ravel().round(9)})
    return table.drop_duplicates().sort_values(["strength", "z"], ignore_index=True)


def phase_table(r0: float, largest_alpha: float, points: int) -> pd.DataFrame:
    """The class of the geometric model over a grid of α and σ."""
    alphas, sigmas = np.arange(1, points + 1) * largest_alpha / points, np.arange(points) / points
    alpha, sigma = (grid.ravel() for grid in np.meshgrid(alphas, sigmas))
    systems = Systems(
        np.full(len(alpha), np.log(r0)), -alpha[:, None], sigma, np.full((len(alpha), 1), _START)
    )
    return pd.DataFrame({"r0": r0, "alpha": alpha, "sigma": sigma}).join(
        classify_systems(systems, 1000, 2000)
    )
