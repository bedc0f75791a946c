import numpy as np
import pandas as pd
import pytest
from simulated import table_of
from support import ROOT, shared
from timing import TEN_DISEASES

from seasonmemory import fit_memory, forecast_seasons, read_counts, simulate, sum_seasons
from seasonmemory.forecast.scores import LEVELS, weighted_interval_score


@pytest.fixture
def seasons():
    rng = np.random.default_rng(0)
    table = pd.MultiIndex.from_product([list("ABC"), range(2000, 2026)], names=["region", "season"]).to_frame(
        index=False
    )
    table["z"] = rng.uniform(0, 0.03, len(table)) * rng.choice(
        [0, 1, np.nan], len(table), p=[0.05, 0.9, 0.05]
    )
    return table


@pytest.mark.parametrize("season", [2010, 2017, 2024])
def test_nothing_from_a_season_or_later_reaches_its_forecast(seasons, season):
    changed = seasons.assign(z=seasons["z"].mask(seasons["season"] >= season, seasons["z"] * 9 + 0.1))
    before, after = (
        forecast_seasons(table).backtest.drop(columns=["observed", "wis"]) for table in (seasons, changed)
    )
    pd.testing.assert_frame_equal(
        before.query("season <= @season").reset_index(drop=True),
        after.query("season <= @season").reset_index(drop=True),
        check_exact=True,
    )
    assert not before.query("season > @season").equals(after.query("season > @season"))


def test_the_backtest_is_the_forecast_that_was_available(seasons):
    then = forecast_seasons(seasons.query("season < 2020")).forecast.query(
        "horizon == 1 and output_type_id == 0.95"
    )
    backtest = forecast_seasons(seasons).backtest.query("season == 2020 and model == 'auto'")
    both = backtest.merge(then, left_on="region", right_on="location")
    assert len(both)
    np.testing.assert_allclose(both["q95"], both["value"])


def test_baselines_and_own_fits_are_what_they_say():
    z = np.random.default_rng(1).uniform(0.01, 0.03, 11)
    rows = forecast_seasons(z).backtest.query("season == 10").set_index("model")
    one_step = fit_memory(z[:10], 2).trajectories.query("kind == 'one_step' and season == 10")["z"].item()
    assert rows.loc[["last", "mean", "m2"], "predicted"].tolist() == pytest.approx(
        [z[9], z[:10].mean(), one_step]
    )
    assert rows.loc[["m4", "m5"], "status"].tolist() == ["ok", "underdetermined"]
    assert forecast_seasons(z).backtest["season"].min() == 8


def test_the_forecast_has_23_ordered_quantiles_never_below_zero(seasons):
    forecast = forecast_seasons(seasons).forecast
    assert list(forecast) == [
        "location",
        "season",
        "target",
        "horizon",
        "output_type",
        "output_type_id",
        "value",
    ]
    assert len(forecast) == 3 * 3 * 23
    assert (forecast["season"] == 2025 + forecast["horizon"]).all()
    assert forecast["value"].min() >= 0
    assert forecast.groupby(["location", "horizon"])["value"].is_monotonic_increasing.all()


@pytest.mark.parametrize("z", [[0.01], [0.01] * 7, [np.nan] * 12])
def test_short_series_get_no_forecast(z):
    result = forecast_seasons(z)
    assert result.forecast.empty
    assert result.backtest.empty


def test_the_interval_score_follows_its_definition():
    quantiles, y = np.sort(np.random.default_rng(2).uniform(size=23)), 0.83
    total = abs(y - quantiles[11]) / 2
    for at, alpha in enumerate(2 * LEVELS[:11]):
        low, high = quantiles[at], quantiles[22 - at]
        total += alpha / 2 * (high - low + 2 / alpha * (max(low - y, 0) + max(y - high, 0)))
    assert weighted_interval_score(quantiles, np.array(y)) == pytest.approx(total / 11.5)


def test_auto_on_measles():
    seasons = sum_seasons(
        read_counts(ROOT / "data/measles.csv.gz"), ROOT / "data/measles-population.csv", start_week=38
    )
    scores = forecast_seasons(seasons).scores.set_index("model")
    assert scores.at["last", "auto_ratio"] <= 0.30
    assert 0.80 <= scores.at["auto", "coverage_90"] <= 0.95


def test_auto_on_ten_diseases(idwr):
    population = shared("reference/population.csv")
    scores = pd.concat(
        forecast_seasons(
            sum_seasons(rows, population, start_week=TEN_DISEASES[disease], first=2013, last=2024)
        ).scores
        for disease, rows in idwr[idwr["disease"].isin(TEN_DISEASES)].groupby("disease")
    )
    ratios = np.exp(np.log(scores["auto_ratio"]).groupby(scores["model"]).mean())
    assert (ratios[["m5", "mean", "last"]] <= [0.30, 0.70, 1.0]).all()
    assert 0.80 <= scores["coverage_90"].mean() <= 0.95


def test_intervals_hold_their_share_at_every_horizon():
    """Sizes follow a random walk, so each further season is less sure than the one before."""
    z = (0.2 + np.random.default_rng(3).normal(0, 0.004, (300, 19)).cumsum(axis=1)) ** 2
    forecast = forecast_seasons(table_of(z[:, :16]), [1]).forecast
    low, high = (
        forecast[forecast["output_type_id"] == level]["value"].to_numpy().reshape(-1, 3)
        for level in (0.05, 0.95)
    )
    assert ((low < z[:, 16:]) & (z[:, 16:] < high)).mean(axis=0) == pytest.approx([0.92] * 3, abs=0.05)
    assert (np.diff((high - low).mean(axis=0)) > 0).all()


def test_each_memory_forecaster_foresees_a_run_of_its_own_model():
    def last_forecast(z, model):
        backtest = forecast_seasons(z, [1, 2]).backtest
        return backtest[backtest["model"] == model]["predicted"].iloc[-1]

    fading = simulate(
        1.3, lambda past: np.exp(-0.7 * past @ 0.4 ** np.arange(len(past))), start=[0.3], seasons=9
    )
    assert last_forecast(fading, "geometric") == pytest.approx(fading[-1], rel=1e-6)
    delayed = simulate(1.2, [0.05, -0.62], start=[0.1, 0.2], seasons=28)
    assert last_forecast(delayed, "pooled") == pytest.approx(delayed[-1], rel=1e-6)


@pytest.mark.parametrize("period", [4, 5])
def test_the_blend_follows_a_cycle(period):
    z = 0.01 * np.exp(
        np.sin(2 * np.pi * np.arange(19) / period) + np.random.default_rng(4).normal(0, 0.15, (10, 19))
    )
    scores = forecast_seasons(table_of(z)).scores_by_horizon.query("model == 'mean'")
    assert scores["horizon"].tolist() == [1, 2, 3]
    assert (scores["auto_ratio"] < 0.5).all()


def test_a_region_without_its_latest_season_gets_a_two_step_interval_and_one_long_gone_gets_none():
    z = (0.2 + np.random.default_rng(5).normal(0, 0.004, (2000, 17)).cumsum(axis=1)) ** 2
    known = z[:, :16].copy()
    known[:1000, -1] = known[-1, -2:] = np.nan
    forecast = forecast_seasons(table_of(known), [1], horizon=1).forecast
    low, high = (forecast[forecast["output_type_id"] == level]["value"].to_numpy() for level in (0.05, 0.95))
    assert len(low) == 1999
    assert ((low < z[:-1, 16]) & (z[:-1, 16] < high))[:1000].mean() > 0.86
    assert (high - low)[:1000].mean() > 1.25 * (high - low)[1000:].mean()


def test_disrupted_seasons_are_not_learned_from():
    z = np.random.default_rng(6).uniform(0.02, 0.03, (1, 14))
    z[0, 9:11] = 1e-5
    backtest = forecast_seasons(table_of(z).assign(disrupted=z[0] < 0.001)).backtest.set_index(
        ["season", "model"]
    )
    assert set(backtest.index.get_level_values("season")) == {8, 11, 12, 13}
    assert backtest.loc[11, "predicted"][["last", "mean"]].tolist() == pytest.approx([1e-5, z[0, :9].mean()])


def test_scores_follow_from_the_backtest(seasons):
    result = forecast_seasons(seasons)
    rows, scores = result.backtest.query("model == 'auto'"), result.scores.set_index("model").loc["auto"]
    means = [
        seasons.query("region == @row.region and season < @row.season")["z"].mean()
        for row in rows.itertuples()
    ]
    assert scores["mae"] == pytest.approx((abs(rows["predicted"] - rows["observed"]) / means).mean())
    assert scores["wis"] == pytest.approx((rows["wis"] / means).mean())
    assert scores["coverage_50"] == rows.eval("q25 <= observed <= q75").mean()
