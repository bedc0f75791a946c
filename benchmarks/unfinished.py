"""The projection with gaps and late weeks put into real data, as in docs/forecast.md.

python benchmarks/unfinished.py DATA_FOLDER

DATA_FOLDER is that of forecasts.py. Each of a series' last three seasons is cut after 20 and after 33 weeks.
"""

import logging
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
from forecasts import development

from seasonmemory.api import _seasons
from seasonmemory.core.arrays import stream
from seasonmemory.forecast.projection_tables import project
from seasonmemory.forecast.weeks import weeks_of
from seasonmemory.seasons.latest_weeks import late_reports

CUTS = (20, 33)
LATE = {1: 0.7, 0: 0.4}  # the share reported, by the weeks since


def damaged(
    series: pd.DataFrame, ago: pd.Series, rng: np.random.Generator
) -> Iterator[tuple[str, pd.DataFrame, int]]:
    """Each kind of damage, with its `provisional_weeks`. `ago` counts weeks back from the cut."""
    start = rng.integers(1, 13)
    in_gap = ago.between(start, start + 5)
    some = series["region"].isin(series["region"].unique()[::4])
    late = series.assign(
        **{name: (series[name] * ago.map(LATE).fillna(1)).round() for name in ("count", "known_cases")}
    )
    known_sum = series["count"].where(ago < 7).groupby(series["region"]).transform("sum") * (ago == 0)
    year_to_date = series.assign(
        count=series["count"].mask(ago < 7),
        known_cases=series["known_cases"].mask(ago < 7, known_sum),
        gap_to=series["gap_to"].mask(ago < 7, series.loc[ago == 0, "week"].iloc[0]),
    )
    yield "Nothing", series, 0
    yield "Six weeks missing everywhere", series[~in_gap], 0
    yield "Six weeks missing in a quarter of the regions", series[~(in_gap & some)], 0
    yield "Only the sum of the last seven weeks known", year_to_date, 0
    yield "Two late weeks, not declared", late, 0
    yield "Two late weeks, with `provisional_weeks: 2`", late, 2


def outcomes(parts: tuple) -> list[tuple]:
    seasons, series, rule, calendar = parts
    order = series.groupby(["year", "week"]).ngroup()
    in_season, rows = series["year"] - (series["week"] < seasons["start"].iloc[0]), []
    complete = seasons.dropna(subset="z")
    for season in sorted(complete["season"].unique())[-3:]:
        truth = complete[complete["season"] == season].set_index("region")["count"]
        for cut in CUTS:
            ago = order[in_season == season].min() + cut - 1 - order
            for name, table, provisional in damaged(series[ago >= 0], ago[ago >= 0], stream(1, season, cut)):
                settings = rule.model_copy(update={"provisional_weeks": provisional})
                weeks = weeks_of(table, seasons[seasons["season"] < season], settings, calendar)
                made = project(weeks, 8).tables["projection"].set_index("region")
                made = made[made["weeks_missing"] > 0] if "quarter" in name else made
                made = made.join(truth, how="inner")
                is_late = late_reports(table, seasons, settings, calendar) is not None
                error = ((made["q50"] - made["count"]).abs() / made["count"].clip(lower=1)).median()
                rows.append((name, made["count"].between(made["q05"], made["q95"]).mean(), error, is_late))
    return rows


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    for title, cases in development(Path(sys.argv[1])):
        prepared = (_seasons(counts, people, "iso", dict(keys), "") for counts, people, keys in cases)
        with ProcessPoolExecutor() as pool:
            results = pool.map(
                outcomes,
                [(one.seasons, one.series.table, one.selection.season, one.calendar) for one in prepared],
            )
        table = pd.DataFrame(
            [row for rows in results for row in rows], columns=["damage", "covered", "error", "late"]
        )
        print(title)
        for damage, row in table.groupby("damage", sort=False).mean().iterrows():
            print(f"| {damage} | {row['covered']:.0%} | {row['error']:.0%} | {row['late']:.0%} |", flush=True)
