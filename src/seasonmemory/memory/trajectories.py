"""What the fitted models say about each season."""

import numpy as np
import pandas as pd

from seasonmemory.core.sizes import xi
from seasonmemory.io.result_tables import TRAJECTORIES, YEARLY_A1
from seasonmemory.memory.estimates import Models, best_fits, models_by_memory
from seasonmemory.memory.model import free_run, next_size, yearly_response
from seasonmemory.memory.panel import Panel, lagged

SEASONS_AHEAD = 10


def _trajectories(panel: Panel, models: Models) -> pd.DataFrame:
    observed = panel.z[pd.Index(panel.regions).get_indexer(models.regions)]
    z = np.pad(observed, ((0, 0), (0, SEASONS_AHEAD)), constant_values=np.nan)
    recent = lagged(z, models.m)
    one_step = next_size(models.ln_r0[:, None], models.a[:, None, :], recent)

    first = (~np.isnan(one_step)).argmax(axis=1)  # the season after the first m observed in a row
    last = z.shape[1] - 1 - (~np.isnan(z))[:, ::-1].argmax(axis=1) + SEASONS_AHEAD
    rows = np.arange(len(z))
    positions = np.arange(z.shape[1])
    run = free_run(models.ln_r0, models.a, recent[rows, first][:, ::-1], z.shape[1])
    steps = positions - first[:, None]
    free = np.where((steps >= 0) & (positions <= last[:, None]), run[rows[:, None], steps], np.nan)

    labels = {"region": np.repeat(models.regions, z.shape[1]), "m": models.m}
    labels["season"] = np.tile(panel.seasons[0] + positions, len(z))
    kinds = (("one_step", one_step), ("free_run", free))
    return pd.concat(
        pd.DataFrame(labels | {"kind": kind, "z": sizes.ravel()}) for kind, sizes in kinds
    ).dropna()


def trajectory_table(panel: Panel, coefficients: pd.DataFrame) -> pd.DataFrame:
    """One-step predictions from observed seasons, and free runs that feed on their own output."""
    parts = [_trajectories(panel, models) for models in models_by_memory(coefficients)]
    table = pd.concat(parts) if parts else pd.DataFrame(columns=TRAJECTORIES.names)
    return table.sort_values(["region", "m", "kind", "season"], ignore_index=True)


def yearly_a1_table(
    panel: Panel, fits: pd.DataFrame, coefficients: pd.DataFrame, r0: float | None
) -> pd.DataFrame:
    """a₁ and R_eff = R̄₀ exp(a₁ z[k]) for each pair of successive seasons."""
    intercepts = (
        coefficients[coefficients["term"] == "ln_r0"].set_index(["region", "m"])["estimate"].to_dict()
    )
    best = best_fits(fits)["m"].to_dict()
    rows = []
    for region, z in panel:
        if r0 is None and region not in best:
            continue
        ln_r0 = np.log(r0) if r0 else intercepts[region, best[region]]
        values = zip(
            panel.seasons[1:], yearly_response(ln_r0, z), np.exp(xi(z[1:])), z[:-1] + z[1:], strict=True
        )
        with np.errstate(over="ignore"):
            used = r0 or np.exp(ln_r0)
        rows += [
            (region, season, used, a1, r_eff) for season, a1, r_eff, pair in values if not np.isnan(pair)
        ]
    return pd.DataFrame(rows, columns=YEARLY_A1.names)
