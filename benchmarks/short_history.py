"""Outlooks made from ten seasons alone, against the three seasons that followed, as in docs/forecast.md.

python benchmarks/short_history.py DATA_FOLDER pypomp-1.1.0-py3-none-any.whl

The arguments are those of forecasts.py. With another checkout's `src` in PYTHONPATH, it scores that one.
"""

import logging
import sys
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np
import pandas as pd
from forecasts import development, held_out

from seasonmemory import forecast_seasons, sum_seasons
from seasonmemory.forecast.scores import at_level, weighted_interval_score

HISTORY = 10
FEWEST_REGIONS = 5  # for "most regions" to mean something


def outcomes(seasons: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """For each run of ten seasons: whether each forecast's 90% interval held the outcome, and its relative score."""
    z = seasons.dropna(subset="z").set_index(["region", "season"])["z"]
    for first in range(seasons["season"].min(), seasons["season"].max() - HISTORY + 1):
        history = seasons[seasons["season"].between(first, first + HISTORY - 1)]
        if history["z"].isna().all():
            continue
        forecast = forecast_seasons(history, [1]).forecast
        wide = forecast.pivot(
            index=["location", "season", "horizon"], columns="output_type_id", values="value"
        )
        rows, quantiles = wide.index.to_frame(index=False), wide.to_numpy()
        if len(rows):
            observed = z.reindex(wide.index.droplevel("horizon")).to_numpy()
            scale = history.groupby("region")["z"].mean()[rows["location"]].to_numpy()
            is_inside = (at_level(quantiles, 0.05) <= observed) & (observed <= at_level(quantiles, 0.95))
            wis = weighted_interval_score(quantiles, observed) / np.where(scale > 0, scale, np.nan)
            yield rows.assign(covered=is_inside, wis=wis).dropna()


def summary(panels: list[pd.DataFrame]) -> dict[str, float]:
    """A round is the forecast of one season from one history."""
    rows = pd.concat(dict(enumerate(chain.from_iterable(map(outcomes, panels))))).reset_index(
        0, names="history"
    )
    rounds = (
        rows.groupby(["history", "horizon"])["covered"].agg(["mean", "size"]).query("size >= @FEWEST_REGIONS")
    )
    coverage = rows.groupby("horizon")["covered"].mean().reindex([1, 2, 3])
    return {
        **coverage,
        "missed": (rounds["mean"] < 0.5).sum(),
        "rounds": len(rounds),
        "wis": rows["wis"].mean(),
    }


def line(name: str, row: pd.Series) -> str:
    coverage = ("" if np.isnan(row[step]) else f"{row[step]:.1%}" for step in (1, 2, 3))
    return (
        f"| {name} | {' | '.join(coverage)} | {row['missed']:.0f} of {row['rounds']:.0f} | {row['wis']:.3f} |"
    )


def print_table(panels: dict[str, list[pd.DataFrame]]) -> None:
    table = pd.DataFrame({name: summary(seasons) for name, seasons in panels.items()}).T
    table = table.dropna(subset=1)  # a panel without ten seasons in a row
    overall = {
        **table.mean(),
        **table[["missed", "rounds"]].sum(),
        "wis": np.exp(np.log(table["wis"]).mean()),
    }
    for name, row in [*table.iterrows(), ("All", pd.Series(overall))]:
        print(line(name, row))


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    cases = chain(development(Path(sys.argv[1])), held_out(Path(sys.argv[1]), sys.argv[2]))
    print_table({name: [sum_seasons(*case[:2], **case[2]) for case in group] for name, group in cases})
