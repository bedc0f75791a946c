"""Runs, bifurcations and the phase diagram of given models."""

import numpy as np
import pandas as pd

from seasonmemory.io.table_files import Tables
from seasonmemory.memory.behaviour import bifurcation_table, one_system
from seasonmemory.memory.dynamics import Systems, classify_systems
from seasonmemory.memory.model import free_run
from seasonmemory.models.dynamics.settings import Dynamics

_START = 0.01
_SEASONS_SHOWN = 60


def given_model_tables(settings: Dynamics) -> Tables:
    """`models`, `runs`, `bifurcations` and `phase`, as far as they are configured."""
    tables = {}
    if settings.models:
        systems = {model.name: one_system(model.r0, model.a, model.start) for model in settings.models}
        classes = classify_systems(Systems.join(list(systems.values())), seasons=settings.seasons)
        given = [(model.name, len(model.a), model.r0) for model in settings.models]
        tables["models"] = pd.DataFrame(given, columns=["name", "m", "r0"]).join(classes)
        runs = {}
        bifurcations = {}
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


def phase_table(r0: float, largest_alpha: float, points: int) -> pd.DataFrame:
    """The class of the geometric model over a grid of α and σ."""
    alphas = np.arange(1, points + 1) * largest_alpha / points
    sigmas = np.arange(points) / points
    alpha, sigma = (grid.ravel() for grid in np.meshgrid(alphas, sigmas))
    systems = Systems(
        np.full(len(alpha), np.log(r0)), -alpha[:, None], sigma, np.full((len(alpha), 1), _START)
    )
    return pd.DataFrame({"r0": r0, "alpha": alpha, "sigma": sigma}).join(
        classify_systems(systems, 1000, 2000)
    )
