"""The rolling-origin backtest, and the forecast in the hubverse's format."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.core.kinds import FitStatus
from seasonmemory.core.progress import track
from seasonmemory.forecast.blend import Blend, rolling_blends
from seasonmemory.forecast.forecasters import MEMBERS, geometric_memory, own_memory
from seasonmemory.forecast.scores import LEVELS, score_table, weighted_interval_score
from seasonmemory.io.result_tables import BACKTEST, FORECAST, WEIGHTS
from seasonmemory.io.table_files import Tables
from seasonmemory.memory.panel import Panel

_SHOWN = {"q05": 0.05, "q25": 0.25, "q75": 0.75, "q95": 0.95}


def _backtest(panel: Panel, blend: Blend, memory: Sequence[int], min_history: int) -> list[pd.DataFrame]:
    past, observed = panel.z[:, : blend.origin].copy(), panel.z[:, blend.origin]
    is_due = ((~np.isnan(past)).sum(axis=1) >= min_history) & ~np.isnan(observed)
    if not is_due.any():
        return []
    shared = {"region": panel.regions, "season": panel.seasons[blend.origin], "observed": observed}

    def rows(model: str, predicted: Floats, **extra: object) -> pd.DataFrame:
        columns = {"model": model, "predicted": predicted, "scale": blend.scale, "status": FitStatus.OK}
        return pd.DataFrame(shared | columns | extra)[is_due & ~np.isnan(predicted)]

    quantiles = blend.quantiles()[:, 0]
    limits = {name: quantiles[:, np.isclose(LEVELS, level).argmax()] for name, level in _SHOWN.items()}
    parts = [rows("auto", blend.median[:, 0], **limits, wis=weighted_interval_score(quantiles, observed))]
    parts += [rows(name, forecast[:, 0]) for name, forecast in zip(MEMBERS, blend.members, strict=True)]
    parts.append(rows("geometric", geometric_memory(past)))
    for m in memory:
        predicted, has_freedom = own_memory(past, m)
        parts.append(
            rows(f"m{m}", predicted, status=np.where(has_freedom, FitStatus.OK, FitStatus.UNDERDETERMINED))
        )
    return parts


def _forecast(panel: Panel, blend: Blend, min_history: int) -> pd.DataFrame:
    quantiles = blend.quantiles()
    axes = [panel.regions, range(1, quantiles.shape[1] + 1), LEVELS]
    table = pd.MultiIndex.from_product(axes, names=["location", "horizon", "output_type_id"]).to_frame(
        index=False
    )
    table = table.assign(target="z", output_type="quantile", value=quantiles.ravel())
    table["season"] = panel.seasons[blend.origin - 1] + table["horizon"]
    has_history = (~np.isnan(panel.z)).sum(axis=1) >= min_history
    return table[np.repeat(has_history, quantiles[0].size)].dropna()[FORECAST.names]


def forecast_tables(panel: Panel, memory: Sequence[int], min_history: int, horizon: int) -> Tables:
    """`backtest`, `scores`, `forecast` and `weights`. A region needs `min_history` observed seasons."""
    end = max(np.flatnonzero(~np.isnan(panel.z).all(axis=0)), default=-1) + 1
    blends = list(rolling_blends(panel.z[:, :end], max(memory), horizon))
    parts = [
        part
        for b in track(blends[:-1], "backtesting seasons")
        for part in _backtest(panel, b, memory, min_history)
    ]
    backtest = pd.concat(parts)[BACKTEST.names] if parts else pd.DataFrame(columns=BACKTEST.names)
    forecast = _forecast(panel, blends[-1], min_history) if blends else pd.DataFrame(columns=FORECAST.names)
    weights = [
        (step + 1, name, weight)
        for step in range(horizon if len(forecast) else 0)
        for name, weight in zip(MEMBERS, blends[-1].weights[:, step], strict=True)
    ]
    return {
        "backtest": backtest.sort_values(["region", "season", "model"], ignore_index=True),
        "scores": score_table(backtest),
        "forecast": forecast.reset_index(drop=True),
        "weights": pd.DataFrame(weights, columns=WEIGHTS.names),
    }
