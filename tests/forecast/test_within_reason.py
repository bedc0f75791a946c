"""Projections amid an outbreak, counting noise, and the limit that the population sets."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import analysis, shared, succeeds, write_study

from seasonmemory import forecast_seasons, project_season, read_counts, sum_seasons

WEEKS = pd.date_range("2000-07-31", "2013-07-28", freq="7D").isocalendar().astype(int)
STARTS = np.flatnonzero(WEEKS["week"] == 31)
TIME = np.arange(len(WEEKS))
WINTER = 5000  # cases
QUANTILES = ["q05", "q25", "q50", "q75", "q95"]


def counts_of(means, rng):
    """From regions by weeks. `week_of_last` counts from the start of the last season."""
    columns = {"year": WEEKS["year"].to_numpy(), "week": WEEKS["week"].to_numpy()}
    tables = [
        pd.DataFrame(
            columns | {"region": f"R{at}", "count": rng.poisson(mean), "week_of_last": TIME - STARTS[-1]}
        )
        for at, mean in enumerate(means)
    ]
    return pd.concat(tables, ignore_index=True)


def wave(peak, width):
    """An epidemic of one case in all, which grows and falls exponentially."""
    return np.cosh(((TIME - peak) / width).clip(-50, 50)) ** -2 / (2 * width)


def winters(sizes):
    return sum(
        size * (wave(start + 26, 4) + 0.02 * wave(start + 26, 20))
        for start, size in zip(STARTS, sizes, strict=True)
    )


def outbreak(seed, regions, size):
    """Ordinary winters, and a wave of `size` winters that is already growing as the last season starts."""
    rng = np.random.default_rng(seed)
    early = size * WINTER * wave(STARTS[-1] + rng.uniform(4, 12), rng.uniform(4, 7))
    means = [winters(WINTER * rng.lognormal(0, 0.25, len(STARTS))) + early for _ in range(regions)]
    return counts_of(means, rng)


def until(counts, seen):
    return counts[counts["week_of_last"] < seen].drop(columns="week_of_last")


def totals(counts):
    return counts[counts["week_of_last"] >= 0].groupby("region")["count"].sum()


def projected(counts, seen, population=1e8, **keys):
    result = project_season(until(counts, seen), population, trailing_zeros="keep", **keys)
    return result.projection.set_index("region")


def by_level(forecast):
    return forecast.pivot(index=["location", "horizon"], columns="output_type_id", values="value")


@pytest.mark.parametrize("regions", [1, 6])
@pytest.mark.parametrize("seed", range(3))
def test_an_outbreak_at_the_start_is_projected_within_reason(seed, regions):
    counts = outbreak(seed, regions, size=2)
    for seen in (0, 5, 13):
        rows, total = projected(counts, seen), totals(counts)
        assert rows["q50"].between(WINTER / 2, 2 * total).all()
        assert total.between(rows["q05"], rows["q95"]).all()


@pytest.mark.parametrize("regions", [1, 6])
def test_the_same_holds_for_months(regions):
    counts = outbreak(3, regions, size=2)
    counts["month"] = (counts["week"].clip(upper=52) - 1) * 12 // 52 + 1
    monthly = counts.groupby(["region", "year", "month"], as_index=False)["count"].sum()
    when = monthly["year"] * 100 + monthly["month"]
    total = monthly[when >= 201208].groupby("region")["count"].sum()
    for cut in (201207, 201209, 201211):
        rows = project_season(monthly[when <= cut], 1e8, start_month=8).projection.set_index("region")
        assert rows["q50"].between(WINTER / 2, 2 * total).all()
        assert total.between(rows["q05"], rows["q95"]).all()


def test_an_outbreak_that_dwarfs_the_past_is_not_cut_off_at_a_record_season():
    counts = outbreak(0, 1, size=50)
    row = projected(counts, 8).loc["R0"]
    assert row["q50"] == pytest.approx(2 * row["count_so_far"])
    assert row["q95"] > totals(counts)["R0"]


def test_steady_growth_is_still_followed_beyond_the_record():
    counts = counts_of([winters(1000 * 1.3 ** np.arange(len(STARTS)))], np.random.default_rng(0))
    assert projected(counts, 13).at["R0", "q50"] == pytest.approx(totals(counts)["R0"], rel=0.1)


def test_growth_does_not_build_on_an_outbreak_that_began_last_season():
    means = winters(1000 * 1.3 ** np.arange(len(STARTS))) + 200_000 * wave(STARTS[-1] + 2, 4)
    counts = counts_of([means], np.random.default_rng(0))
    last_season = counts.loc[counts["week_of_last"].between(-52, -1), "count"].sum()
    assert projected(counts, 0).at["R0", "q50"] <= last_season + 1e-6


def test_influenza_in_japan_in_2009():
    counts = read_counts(shared("data/flunet") / "*.csv")
    keys = {"start_week": 36, "last": 2009, "min_coverage": 0.6, "min_history": 5}
    rows = project_season(counts, 1e8, **keys).backtest
    rows = rows.query("region == 'Japan' and season == 2009 and model == 'auto'")
    assert rows["observed"].tolist() == [22_388] * 4
    assert (rows["predicted"] < 2 * 22_388).all()
    assert rows.eval("q05 <= observed <= q95").all()


def test_the_last_week_of_a_rare_disease_may_still_bring_a_case():
    counts = counts_of(
        [winters([30] * len(STARTS)) * (WEEKS["week"].to_numpy() < 12)], np.random.default_rng(0)
    )
    row = projected(counts, 51).loc["R0"]
    assert row["q05"] == row["count_so_far"]
    assert row["q95"] >= row["count_so_far"] + 1


def test_provisional_weeks_above_the_projection_leave_it_a_width():
    counts = outbreak(0, 1, size=0)
    counts.loc[counts["week_of_last"] == 47, "count"] = 3000
    row = projected(counts, 48, provisional_weeks=1).loc["R0"]
    assert row["q95"] >= row["count_so_far"] + 1


@pytest.mark.parametrize("weekly", [1, 7, 400])
def test_counts_that_never_varied_get_the_interval_of_a_poisson_count(weekly):
    counts = outbreak(0, 1, size=0).assign(count=weekly)
    row = projected(counts, 42).loc["R0"]
    expected = 42 * weekly + stats.poisson.ppf([0.05, 0.95], 10 * weekly)
    assert row[["q05", "q95"]].tolist() == pytest.approx(expected, abs=1)


@pytest.mark.parametrize("yearly", [0, 3, 200])
def test_so_does_the_outlook(yearly):
    counts = pd.DataFrame({"region": "steady", "year": range(2000, 2012), "count": yearly})
    counts = pd.concat([counts, counts.assign(region="other", count=50)])
    seasons = sum_seasons(counts, 1e5, reporting_fraction=0.1)
    cases = by_level(forecast_seasons(seasons).forecast).loc["steady"] * 1e4
    low, high = stats.poisson.ppf([0.05, 0.95], yearly)
    np.testing.assert_allclose(cases[[0.05, 0.95]], [[low, high]] * 3, atol=1.001)
    assert (cases[0.95] - cases[0.05] > 0.999).all()


@pytest.mark.parametrize("seed", range(3))
def test_intervals_cover_a_handful_of_cases(seed):
    rng = np.random.default_rng(seed)
    counts = counts_of(np.outer(rng.uniform(0.01, 0.1, 60), np.ones(len(TIME))), rng)
    scores = project_season(until(counts, 52), 1e5, trailing_zeros="keep").scores
    assert (scores.loc[scores["model"] == "auto", "coverage_90"] >= 0.9).all()


@pytest.mark.parametrize("seed", range(3))
def test_no_projection_reaches_the_population(seed):
    counts = outbreak(seed, 3, size=2)
    people = 1.1 * totals(counts).max()
    result = project_season(until(counts, 5), people / 0.2, reporting_fraction=0.2)
    assert result.projection["q95"].max() == pytest.approx(people)
    assert result.projection["q95"].max() < people
    assert (np.diff(result.projection[["count_so_far", *QUANTILES]]) >= 0).all()
    backtest = project_season(until(counts, 52), people / 0.2, reporting_fraction=0.2).backtest
    assert backtest["q95"].max() < people


@pytest.mark.parametrize("seed", range(3))
def test_no_outlook_reaches_a_z_of_one(seed):
    result = forecast_seasons(np.random.default_rng(seed).uniform(0.05, 0.95, 14))
    assert 0.99 < result.forecast["value"].max() < 1
    assert result.backtest["q95"].max() < 1


def test_cases_that_already_pass_the_population_are_named(caplog):
    row = projected(outbreak(0, 1, size=50), 20, population=1e5).loc["R0"]
    assert set(row[QUANTILES]) == {row["count_so_far"]}
    assert "already reach population × `reporting_fraction` in R0" in caplog.text


def test_a_study_keeps_the_same_limits_as_the_library(tmp_path):
    counts = until(outbreak(0, 3, size=2), 5)
    counts.loc[counts["region"] == "R2", "count"] //= 600
    settings = analysis(population=100_000, reporting_fraction=0.2)
    succeeds(
        "run", "validate", cwd=write_study(tmp_path, counts.assign(disease="influenza"), analyses=[settings])
    )
    projection, forecast = (
        pd.read_csv(tmp_path / f"results/flu/{name}.csv") for name in ("projection", "forecast")
    )
    library = project_season(counts, 100_000, reporting_fraction=0.2).projection
    np.testing.assert_allclose(projection[QUANTILES], library[QUANTILES])
    assert projection["q95"].max() < 20_000
    z = by_level(forecast)
    assert z.max(axis=None) < 1
    assert (z[0.95] - z[0.05] >= 1 / 20_000).all()
    backtest = pd.read_csv(tmp_path / "results/flu/backtest.csv")
    seasons = sum_seasons(counts, 100_000, reporting_fraction=0.2)
    np.testing.assert_allclose(backtest["q95"], forecast_seasons(seasons, [1, 2]).backtest["q95"])
