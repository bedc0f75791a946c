"""The track record of `auto`, as the Markdown table in docs/forecast.md.

python benchmarks/forecasts.py TEITEN_FOLDER pypomp-1.1.0-py3-none-any.whl
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from timing import TEN_DISEASES

from seasonmemory import forecast_seasons, read_counts, sum_seasons

ROOT = Path(__file__).resolve().parents[1]
RIVALS = ["last", "mean", "m1", "m5", "pooled"]


def record(seasons: pd.DataFrame) -> pd.Series:
    scores = forecast_seasons(seasons).scores.set_index("model")
    return pd.concat([scores["auto_ratio"][RIVALS], scores.loc["auto", ["wis", "coverage_90"]]])


def show(name: str, rows: list[pd.Series]) -> None:
    table = pd.DataFrame(rows)
    cells = [f"{np.exp(np.log(table[rival]).mean()):.2f}" for rival in RIVALS]
    print(
        "|",
        " | ".join([name, *cells, f"{table['wis'].mean():.2f}", f"{table['coverage_90'].mean():.0%}"]),
        "|",
    )


if __name__ == "__main__":
    counts, japan = read_counts(sys.argv[1]), {}
    for disease, rows in counts[~counts["disease"].isin(["covid-19", "pertussis"])].groupby("disease"):
        rule = {"start_week": TEN_DISEASES.get(disease, 1), "first": 2013, "last": 2024}
        japan[disease] = record(sum_seasons(rows, ROOT / "data/population.csv", **rule))
    for disease in TEN_DISEASES:
        show(disease, [japan[disease]])
    show("These ten", [japan[disease] for disease in TEN_DISEASES])
    others = [row for disease, row in japan.items() if disease not in TEN_DISEASES]
    show(f"{len(others)} other IDWR diseases", others)
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [sys.executable, ROOT / "tools/make_measles_data.py", sys.argv[2], "1422", folder], check=True
        )
        towns = sum_seasons(
            read_counts(f"{folder}/measles.csv.gz"), f"{folder}/measles-population.csv", start_week=38
        )
    is_large = towns["region"].isin(pd.read_csv(ROOT / "data/measles-population.csv")["region"])
    show("Measles, 40 towns", [record(towns[is_large])])
    show("Measles, the other 1,382 districts", [record(towns[~is_large])])
