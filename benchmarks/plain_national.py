"""The national study as a researcher would write it with pandas and statsmodels.

python plain_national.py TEITEN_FOLDER POPULATION_CSV PERMUTATIONS
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels.api as sm
from timing import TEN_DISEASES

from seasonmemory.core.diseases import standard_disease
from seasonmemory.core.places import prefecture


def read(path: Path) -> pd.DataFrame:
    table = pd.read_csv(
        path, encoding="cp932", skiprows=[0, 1, 3, 4], index_col=0, nrows=47, na_values="…"
    ).iloc[:, ::2]
    table = (
        table.rename(index=prefecture, columns=standard_disease)[list(TEN_DISEASES)]
        .replace("-", "0")
        .astype(float)
    )
    return table.rename_axis("region").reset_index().assign(year=int(path.name[:4]), week=int(path.name[5:7]))


def fit(z: np.ndarray, xi: np.ndarray, m: int):
    return sm.OLS(
        xi[m:], np.column_stack([np.ones(len(z) - m), *(z[m - j : -j] for j in range(1, m + 1))])
    ).fit()


if __name__ == "__main__":
    weekly = pd.concat(map(read, sorted(Path(sys.argv[1]).glob("*-teiten.csv"))), ignore_index=True)
    population, permutations = pd.read_csv(sys.argv[2]), int(sys.argv[3])
    rng, seasons, rows = np.random.default_rng(1), np.arange(2013, 2025), []
    for disease, start in TEN_DISEASES.items():
        totals = weekly.groupby(["region", weekly["year"] - (weekly["week"] < start)])[disease].sum()
        for region, people in population.groupby("region"):
            z = totals[region][seasons].to_numpy() / np.interp(seasons, people["year"], people["population"])
            with np.errstate(all="ignore"):
                xi = np.where(z > 0, np.log(-np.log1p(-z) / z), 0)
            best = max(fit(z, xi, m).rsquared_adj for m in range(1, 6))
            orders = (rng.permutation(len(z)) for _ in range(permutations))
            beaten = sum(
                max(fit(z[order], xi[order], m).rsquared_adj for m in range(1, 6)) >= best for order in orders
            )
            rows.append((disease, region, best, (1 + beaten) / (1 + permutations)))
    pd.DataFrame(rows, columns=["disease", "region", "adj_r2", "p_permutation"]).to_csv(
        "plain.csv", index=False
    )
