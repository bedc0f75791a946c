"""Real data against tables that an independent program computed at 40 digits."""

import numpy as np
import pandas as pd
import pytest
from support import ROOT, shared

from seasonmemory import fit_memory, read_counts, sum_seasons
from seasonmemory.counts.population import read_population

START_WEEKS = {"influenza": 31, "gastroenteritis": 34}
KEYS = ["region", "season", "m", "term", "kind"]


@pytest.mark.parametrize("name", [*START_WEEKS, "measles"])
def test_every_reference_table_is_matched(name, idwr):
    if name == "measles":
        counts, population = read_counts(ROOT / "data/measles.csv.gz"), ROOT / "data/measles-population.csv"
        seasons = sum_seasons(counts, population, start_week=38, first=1944, last=1963)
    else:
        population = shared("reference/population.csv")
        seasons = sum_seasons(
            idwr, population, disease=name, start_week=START_WEEKS[name], first=2013, last=2024
        )
    tables = vars(fit_memory(seasons)) | {"seasons": seasons}
    for table, ours in tables.items():
        expected = pd.read_csv(shared("reference", name, f"{table}.csv"))
        keys = [key for key in KEYS if key in expected]
        matched = expected[keys].merge(ours, how="left", on=keys, validate="1:1")
        assert table == "trajectories" or len(ours) == len(expected)
        for column in expected.columns.drop(keys):
            tolerance = 0 if column in ("count", "weeks_observed", "weeks_expected", "n") else 1e-7
            np.testing.assert_allclose(
                matched[column].astype(float), expected[column], rtol=tolerance, err_msg=column
            )


@pytest.mark.parametrize("disease", START_WEEKS)
def test_bundled_totals_are_what_the_weekly_files_give(disease, idwr):
    columns = ["region", "season", "count", "weeks_observed", "weeks_expected"]
    settings = {"disease": disease, "start_week": START_WEEKS[disease], "first": 2013, "last": 2024}
    bundled = sum_seasons(read_counts(ROOT / "data/japan-seasons.csv"), 1e7, **settings)
    assert bundled[columns].values.tolist() == sum_seasons(idwr, 1e7, **settings)[columns].values.tolist()


def test_bundled_population_is_the_published_one():
    bundled = read_population(ROOT / "data/population.csv")
    both = bundled.merge(pd.read_csv(shared("reference/population.csv")), on=["region", "year"])
    assert len(both) == 47 * 4
    assert (both["population_x"] == both["population_y"]).all()
