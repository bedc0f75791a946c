"""The projection of a season that starts amid an outbreak, influenza in 2009, as in docs/forecast.md.

python benchmarks/outbreaks.py DATA_FOLDER

DATA_FOLDER holds flunet/, and publishers/ with cdc-ilinet-regions.csv and sentinelles-france.csv.
"""

import logging
import sys
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
from forecasts import line, projection_record, seasons_and_weeks

from seasonmemory import read_counts
from seasonmemory.forecast.projection_tables import project

SEASON = 2009
START_WEEKS = (31, 36, 40)
MIN_HISTORY = 5  # few series have eight complete seasons before 2009


def sources(data: Path) -> Iterator[tuple[str, pd.DataFrame, dict]]:
    """Each with its keys of `sum_seasons`."""
    flunet = read_counts(data / "flunet/*.csv")
    summers_unreported = {"min_coverage": 0.6}
    yield "FluNet, Western Pacific", flunet, summers_unreported
    yield "FluNet, Japan alone", flunet, summers_unreported | {"regions": ["Japan"]}
    yield "ILINet, 10 regions", read_counts(data / "publishers/cdc-ilinet-regions.csv"), {}
    columns = {"count": "inc", "region": "geo_name"}
    yield "Sentinelles, France", read_counts(data / "publishers/sentinelles-france.csv", columns=columns), {}


def backtests(counts: pd.DataFrame, keys: dict, start_week: int) -> list[pd.DataFrame]:
    """Of that season alone, with past seasons and without. Each start week counts as a region of its own."""
    keys = keys | {"start_week": start_week, "last": SEASON}
    _, weeks = seasons_and_weeks(counts, 1e8, keys)
    tables = (project(weeks, MIN_HISTORY, past).tables["projection_backtest"] for past in (True, False))
    named = (rows.assign(region=rows["region"] + f", from week {start_week}") for rows in tables)
    return [rows[rows["season"] == SEASON] for rows in named]


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    records = []
    for name, counts, keys in sources(Path(sys.argv[1])):
        runs = [backtests(counts, keys, week) for week in START_WEEKS]
        full, blind = (pd.concat(tables) for tables in zip(*runs, strict=True))
        records.append(projection_record(full, blind))
        auto = full[full["model"] == "auto"]
        ratios = auto["predicted"] / auto["observed"]
        print(line(name, records[-1:]), f"median ÷ total from {ratios.min():.2f} to {ratios.max():.1f}")
    print(line("All", records))
