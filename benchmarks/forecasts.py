"""The track records in docs/forecast.md, as Markdown tables.

python benchmarks/forecasts.py development DATA_FOLDER [PYTHON_WITH_STATSFORECAST]
python benchmarks/forecasts.py held-out DATA_FOLDER pypomp-1.1.0-py3-none-any.whl

DATA_FOLDER holds idwr-teiten/, idwr-trend/, and publishers/ with cdc-ilinet-regions.csv and tycho-level1.zip.
"""

import json
import logging
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from timing import TEN_DISEASES

from seasonmemory import forecast_seasons, read_counts
from seasonmemory.api import _seasons
from seasonmemory.forecast.projection_tables import project, projection_scores
from seasonmemory.forecast.weeks import Weeks, weeks_of
from seasonmemory.seasons.start_week import trough_weeks

ROOT = Path(__file__).resolve().parents[1]
Case = tuple[pd.DataFrame, object, dict]
"""Counts, population and the keys of `sum_seasons`."""


def development(data: Path) -> Iterator[tuple[str, list[Case]]]:
    idwr, national = (
        read_counts(data / "idwr-teiten/*.csv"),
        read_counts(data / "idwr-trend/*.csv", sentinels=3000),
    )
    rules = [{"disease": disease, "start_week": week} for disease, week in TEN_DISEASES.items()]
    span = {"first": 2013, "last": 2024}
    yield "Ten IDWR diseases", [(idwr, ROOT / "data/population.csv", rule | span) for rule in rules]
    measles = read_counts(ROOT / "data/measles.csv.gz")
    yield "Measles, 40 towns", [(measles, ROOT / "data/measles-population.csv", {"start_week": 38})]
    yield (
        "ILINet, 10 regions",
        [(read_counts(data / "publishers/cdc-ilinet-regions.csv"), 3e7, {"first": 2002})],
    )
    yield "The ten, national, to 2019", [(national, 1e8, rule | {"last": 2019}) for rule in rules]


def held_out(data: Path, wheel: str) -> Iterator[tuple[str, list[Case]]]:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [sys.executable, ROOT / "tools/make_measles_data.py", wheel, "1422", folder], check=True
        )
        counts = read_counts(f"{folder}/measles.csv.gz")
        small = counts[~counts["region"].isin(pd.read_csv(ROOT / "data/measles-population.csv")["region"])]
        yield (
            "Measles, the other districts",
            [(small, f"{folder}/measles-population.csv", {"start_week": 38})],
        )
    keys = {"columns": {"region": "state", "week": "epi_week", "count": "cases"}, "calendar": "mmwr"}
    for disease in (
        "PERTUSSIS",
        "HEPATITIS A",
        "MUMPS",
        "RUBELLA",
        "SMALLPOX",
    ):  # measles and polio repeat rows
        where = {"disease": disease, "loc_type": "STATE"}
        rows = read_counts(data / "publishers/tycho-level1.zip", missing=["\\N"], where=where, **keys)
        total = rows.groupby(["year", "week"], as_index=False)["count"].sum().assign(region="all")
        yield (
            f"Tycho's states, {disease.lower()}",
            [(rows, 1e8, {"start_week": int(trough_weeks(total).item())})],
        )


def rival_ratios(seasons: pd.DataFrame, backtest: pd.DataFrame, python: str) -> dict[str, float]:
    auto, known = (
        backtest[backtest["model"] == "auto"],
        dict(iter(seasons.dropna(subset="z").groupby("region"))),
    )
    pasts = [known[row.region].query("season < @row.season")["z"].tolist() for row in auto.itertuples()]
    command = [python, ROOT / "benchmarks/rivals.py"]
    rivals = json.loads(
        subprocess.run(command, input=json.dumps(pasts), text=True, stdout=subprocess.PIPE, check=True).stdout
    )
    errors = {
        name: ((auto["observed"] - z).abs() / auto["scale"]).mean()
        for name, z in (rivals | {"auto": auto["predicted"]}).items()
    }
    return {name: errors["auto"] / errors[name] for name in rivals}


def projection_record(backtest: pd.DataFrame, without_past_seasons: pd.DataFrame) -> dict[str, float]:
    full, blind = (projection_scores(rows).set_index("model") for rows in (backtest, without_past_seasons))
    errors = full.groupby("model")["mae"].mean()
    running = {rule: errors["auto"] / errors[rule] for rule in ("last", "mean")}
    running["without past seasons"] = errors["auto"] / blind.loc["auto", "mae"].mean()
    running["all %"] = full.loc["auto", "coverage_90"].mean()
    return running | {f"{row.weeks_seen} weeks %": row.coverage_90 for row in full.loc["auto"].itertuples()}


def seasons_and_weeks(counts: pd.DataFrame, population: object, keys: dict) -> tuple[pd.DataFrame, Weeks]:
    summed = _seasons(counts, population, "iso", dict(keys), "")
    return summed.seasons, weeks_of(
        summed.series.table, summed.seasons, summed.selection.season, summed.calendar
    )


def record(case: Case, python: str | None) -> tuple[dict[str, float], dict[str, float]]:
    """Of the forecast from totals, and of the projection: ratios of errors, and shares that end in %."""
    seasons, weeks = seasons_and_weeks(*case)
    result = forecast_seasons(seasons)
    scores = result.scores_by_horizon.set_index(["horizon", "model"])
    totals = scores.loc[1, "auto_ratio"][["last", "mean", "m5"]].to_dict()
    totals |= rival_ratios(seasons, result.backtest, python) if python else {}
    totals |= {f"mean, {step} ahead": scores.at[(step, "mean"), "auto_ratio"] for step in (2, 3)}
    totals |= {f"{step} ahead %": scores.at[(step, "auto"), "coverage_90"] for step in (1, 2, 3)}
    backtests = (project(weeks, 8, past).tables["projection_backtest"] for past in (True, False))
    return totals, projection_record(*backtests)


def line(name: str, rows: list[dict[str, float]]) -> str:
    cells = [
        f"{values.mean():.0%}" if key.endswith("%") else f"{np.exp(np.log(values).mean()):.3f}"
        for key, values in pd.DataFrame(rows).items()
    ]
    return "| " + " | ".join([name, *cells]) + " |"


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    kind, data_folder, *rest = sys.argv[1:]
    rival_python = rest[0] if rest and kind == "development" else None
    tables: tuple[list[str], list[str]] = [], []
    for title, cases in (
        development(Path(data_folder)) if kind == "development" else held_out(Path(data_folder), rest[0])
    ):
        for lines, rows in zip(
            tables, zip(*(record(case, rival_python) for case in cases), strict=True), strict=True
        ):
            lines += ["| | " + " | ".join(rows[0]) + " |"] * (not lines) + [line(title, list(rows))]
            if title == "Ten IDWR diseases":
                lines += [
                    line(f"– {disease}", [row]) for disease, row in zip(TEN_DISEASES, rows, strict=True)
                ]
    print(*("\n".join(lines) for lines in tables), sep="\n\n")
