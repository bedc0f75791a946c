"""The rolling-origin backtest of the forecasts from season totals."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.core.kinds import FitStatus
from seasonmemory.core.progress import track
from seasonmemory.forecast.blend import Blend, as_issued
from seasonmemory.forecast.forecasters import MEMBERS, benchmark_models, own_rows
from seasonmemory.forecast.scores import at_level, score_table, weighted_interval_score
from seasonmemory.io.result_tables import BACKTEST, SCORES_BY_HORIZON
from seasonmemory.io.table_files import Tables
from seasonmemory.memory.panel import Panel


def _rows(panel: Panel, blend: Blend, memory: Sequence[int], min_history: int) -> list[pd.DataFrame]:
    """Every forecaster's forecasts from one origin, beside what then happened. Disrupted seasons are not scored."""
    past = blend.past
    ahead = slice(blend.origin, blend.origin + blend.median.shape[1])
    observed = np.where(panel.disrupted, np.nan, panel.z)[:, ahead]
    is_eligible = ((~np.isnan(past.z)).sum(axis=1) >= min_history)[:, None] & ~np.isnan(observed)
    if not is_eligible.any():
        return []
    horizon = observed.shape[1]
    forecasts = {"auto": blend.median} | dict(zip(MEMBERS, blend.members, strict=True))
    forecasts |= {name: forecaster(past, horizon) for name, forecaster in benchmark_models(memory).items()}
    quantiles = blend.quantiles()[:, :horizon]
    ranges: dict[str, Floats] = {
        f"q{level:02}": at_level(quantiles, level / 100) for level in (5, 25, 75, 95)
    }
    ranges["wis"] = weighted_interval_score(quantiles, observed)
    is_exact = {f"m{m}": own_rows(past, m).sum(axis=1) <= m + 1 for m in memory}
    parts = []
    for model, predicted in forecasts.items():
        cells = rows, steps = np.nonzero(is_eligible & ~np.isnan(predicted[:, :horizon]))
        columns = {
            "region": np.array(panel.regions, object)[rows],
            "season": panel.seasons[ahead][steps],
            "horizon": steps + 1,
            "model": model,
            "predicted": predicted[cells],
            "observed": observed[cells],
            "scale": past.scale[rows],
            "status": np.where(is_exact[model][rows], FitStatus.UNDERDETERMINED, FitStatus.OK)
            if model in is_exact
            else FitStatus.OK,
        }
        parts.append(
            pd.DataFrame(columns | {name: ranges[name][cells] for name in ranges if model == "auto"})
        )
    return parts


def backtest_tables(
    panel: Panel, blends: list[Blend], memory: Sequence[int], min_history: int, horizon: int
) -> Tables:
    """`backtest` and `scores`, one season ahead, and `scores_by_horizon`."""
    parts = [
        part
        for count in track(range(1, len(blends)), "backtesting seasons")
        for part in _rows(panel, as_issued(blends[:count], horizon), memory, min_history)
    ]
    rows = pd.concat(parts) if parts else pd.DataFrame(columns=[*BACKTEST.names, "horizon"])
    first = rows.loc[rows["horizon"] == 1, BACKTEST.names]
    scores = [score_table(part).assign(horizon=step) for step, part in rows.groupby("horizon")]
    by_horizon = pd.concat(scores, ignore_index=True) if scores else pd.DataFrame()
    return {
        "backtest": first.sort_values(["region", "season", "model"], ignore_index=True),
        "scores": score_table(first),
        "scores_by_horizon": by_horizon.reindex(columns=SCORES_BY_HORIZON.names),
    }
