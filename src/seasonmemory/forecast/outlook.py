"""The forecast of the coming seasons, in the hubverse's format, with its track record."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.forecast.backtest import backtest_tables
from seasonmemory.forecast.blend import Blend, as_issued, blend_at, rolling_blends
from seasonmemory.forecast.combination import T_QUANTILES
from seasonmemory.forecast.count_limits import reporting_population
from seasonmemory.forecast.forecasters import MEMBERS, Past
from seasonmemory.forecast.scores import LEVELS, at_level
from seasonmemory.io.result_tables import FORECAST, WEIGHTS
from seasonmemory.io.table_files import Tables
from seasonmemory.memory.panel import Panel


def _with_running_season(
    projected: Floats, blends: list[Blend], issued: Blend, is_disrupted: bool
) -> tuple[Floats, Floats]:
    """Quantiles of the running season as projected and of later ones from its median, and the weights of those.

    Their variance is interpolated between the h-step and (h+1)-step ones, by the share of this season's that remains.
    """
    past = issued.past
    horizon = issued.median.shape[1]
    z = np.column_stack([past.z, at_level(projected, 0.5)])
    disrupted = np.append(past.disrupted, is_disrupted)
    after = blend_at(replace(past, z=z, disrupted=disrupted), blends, horizon, observed=past)
    width = (np.sqrt(at_level(projected, 0.95)) - np.sqrt(z[:, -1])) / at_level(T_QUANTILES, 0.95)
    with np.errstate(invalid="ignore", divide="ignore"):
        unresolved_share = np.fmin(width / after.spread[:, 0], 1)[:, None] ** 2
    spread = np.sqrt(
        (1 - unresolved_share) * after.spread[:, :-1] ** 2 + unresolved_share * after.spread[:, 1:] ** 2
    )
    later = replace(after, median=after.median[:, :-1], spread=spread).quantiles()
    return np.concatenate([projected[:, None], later], axis=1), after.weights


def _hub_table(regions: list[str], first_season: int, quantiles: Floats) -> pd.DataFrame:
    axes = [regions, range(1, quantiles.shape[1] + 1), LEVELS]
    table = pd.MultiIndex.from_product(axes, names=["location", "horizon", "output_type_id"]).to_frame(
        index=False
    )
    table = table.assign(target="z", output_type="quantile", value=quantiles.ravel())
    table["season"] = first_season - 1 + table["horizon"]
    return table.dropna()[FORECAST.names].reset_index(drop=True)


def forecast_tables(
    panel: Panel,
    memory: Sequence[int],
    min_history: int,
    horizon: int,
    running: tuple[int, Floats] | None = None,
    seasons: pd.DataFrame | None = None,
) -> Tables:
    """`forecast` and `weights`, and those of the backtest. A region needs `min_history` observed seasons.

    `running` is the season under way, and its projected z as regions by LEVELS.
    `seasons` is the table behind the panel, whose counts and populations tell how large counting noise is.
    """
    end = max(np.flatnonzero(~np.isnan(panel.z).all(axis=0)), default=-1) + 1
    end = running[0] - panel.seasons[0] if running else end
    people = reporting_population(seasons, panel.regions, panel.seasons[:end])
    blends = rolling_blends(Past(panel.z[:, :end], panel.disrupted[:end], max(memory), people), horizon)
    tables = backtest_tables(panel, blends, memory, min_history, horizon)
    quantiles = np.full((len(panel.z), horizon, len(LEVELS)), np.nan)
    weights: dict[int, Floats] = {}
    if blends:
        issued = as_issued(blends, horizon)
        is_eligible = ((~np.isnan(issued.past.z)).sum(axis=1) >= min_history) & (issued.seasons_behind <= 1)
        quantiles[is_eligible] = issued.quantiles()[is_eligible]
        weights = dict(enumerate(issued.weights.T, 1))
        if running:
            quantiles, later = _with_running_season(
                running[1], blends, issued, bool(panel.disrupted[end:][:1].any())
            )
            weights = dict(enumerate(later.T, 2))
            # From totals alone, the forecast of a region that is not projected could lie below its cases so far.
            quantiles[np.isnan(running[1][:, 0])] = np.nan
    forecast = _hub_table(panel.regions, panel.seasons[0] + end, quantiles)
    rows = [
        (step, name, weight)
        for step in sorted(weights.keys() & set(forecast["horizon"]))
        for name, weight in zip(MEMBERS, weights[step], strict=True)
    ]
    return tables | {"forecast": forecast, "weights": pd.DataFrame(rows, columns=WEIGHTS.names)}
