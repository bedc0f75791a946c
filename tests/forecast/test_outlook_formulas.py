"""Each formula of the outlook against a value worked out another way."""

import datetime as dt
import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from simulated import table_of, with_memory
from support import frame

from seasonmemory.config.analysis import Season, Selection
from seasonmemory.forecast import forecasters
from seasonmemory.forecast.analysis import hub_dates
from seasonmemory.forecast.blend import Blend, as_issued, blend_at, rolling_blends
from seasonmemory.forecast.combination import (
    exponents,
    inverse_error_weights,
    residual_scale,
    small_sample_allowance,
)
from seasonmemory.forecast.count_limits import reporting_population, with_counting_noise
from seasonmemory.forecast.forecasters import MEMBERS, Past
from seasonmemory.forecast.hub import write_hub
from seasonmemory.forecast.outlook import forecast_tables
from seasonmemory.forecast.scores import LEVELS, exceedance_probability, p_no_better, score_table
from seasonmemory.memory.panel import Panel

NAN = np.nan
T = stats.t.ppf(LEVELS, 4)
Z = with_memory([-0.4, -0.1, 0.2], 9, np.random.default_rng(0))


def past_of(z, disrupted=(), longest_memory=1):
    z = np.atleast_2d(np.array(z, float))
    return Past(z, np.isin(range(z.shape[1]), disrupted), longest_memory, np.full(z.shape, NAN))


def test_the_exponent_grows_by_three_quarters_a_season_up_to_eight():
    errors = np.where(np.arange(15) < np.array([[0], [1], [2], [5], [15]]), 1, NAN)
    assert exponents(errors).tolist() == [0, 0, 0.75, 3, 8]


def test_weights_follow_the_discounted_error_relative_to_the_baselines_in_the_same_seasons():
    errors = np.array([[2, NAN, 1], [6, NAN, 3], [NAN, NAN, 1]])
    relative = np.array([(2 / 2 + 1) / (4 / 2 + 2), (6 / 2 + 3) / (4 / 2 + 2), 1 / 2])
    np.testing.assert_allclose(inverse_error_weights(errors, 2), relative**-2 / sum(relative**-2))


def test_the_widths_from_past_errors():
    errors = np.array([[-4, NAN, 1], [NAN, NAN, -5], [NAN, NAN, NAN]]) / 10
    # The regions' own are (0.4 / 2 + 0.1) / 1.5 and 0.5. The seasons' shared errors are 0.4 and 0.2.
    np.testing.assert_allclose(residual_scale(errors), [(0.2 + 0.35) / 2, (0.5 + 0.35) / 2, 0.35])
    assert small_sample_allowance(errors) == pytest.approx(0.3 * 5 / 2)
    assert small_sample_allowance(errors[:, :1]) == pytest.approx(0.4 * 5)


@pytest.mark.parametrize("cases", [5, 40, 900])
def test_counting_noise_is_that_of_a_poisson_count_and_narrows_nothing(cases):
    misses = with_counting_noise(np.full(len(LEVELS), float(cases))) - stats.poisson.ppf(LEVELS, cases)
    assert np.abs(misses).max() <= 1
    assert np.count_nonzero(misses) <= 4
    wide = 2.5 * cases * LEVELS**2 * 10
    assert with_counting_noise(wide).tolist() == wide.tolist()


def test_no_expected_case_still_allows_for_one():
    assert with_counting_noise(np.zeros(len(LEVELS)))[[0, 11, -1]].tolist() == [0, 0, 2]


def test_the_reporting_population_has_the_fraction_that_the_seasons_with_cases_show():
    table = frame("region,season,count,population,z\nA,1,1,100,.04\nA,2,0,200,0\nB,1,0,0,\nB,2,0,1,0")
    np.testing.assert_allclose(
        reporting_population(table, ["A", "B"], [1, 2, 3]), [[25, 50, 50], [NAN, 0.25, 0.25]]
    )
    np.testing.assert_allclose(reporting_population(table.iloc[1:], ["A"], [2]), [[200]])
    assert np.isnan(reporting_population(table.drop(columns="count"), ["A"], [1])).all()


@pytest.mark.parametrize("seed", range(4))
def test_level_is_the_exponential_smoothing_of_the_roots_with_the_least_error(seed):
    z = np.random.default_rng(seed).uniform(0.01, 0.05, (2, 9)) * np.linspace(1, 1 + seed**2, 9)

    def smoothed(alpha):
        return pd.DataFrame(np.sqrt(z.T)).ewm(alpha=alpha, adjust=False).mean().to_numpy().T

    def error(alpha):
        return (
            np.abs(smoothed(alpha)[:, :-1] - np.sqrt(z[:, 1:])).sum(axis=1) / np.sqrt(z.mean(axis=1))
        ).sum()

    best = min([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9], key=error)
    np.testing.assert_allclose(forecasters.level(past_of(z), 1), smoothed(best)[:, -1:] ** 2)


@pytest.mark.parametrize("seasons", [3, 14])
def test_trend_damps_the_theil_sen_slope_of_the_last_ten_seasons(seasons):
    z = np.random.default_rng(1).uniform(0.01, 0.02, seasons) * 1.1 ** np.arange(seasons)
    slope = stats.theilslopes(np.log(np.sqrt(z / z.mean()) + 0.05)[-10:]).slope
    growth = forecasters.trend(past_of(z), 2) / forecasters.level(past_of(z), 2)
    np.testing.assert_allclose(growth, np.exp(2 * slope * np.array([[0.9, 0.9 + 0.81]])))


def test_trend_needs_three_seasons_and_stops_at_everyone():
    past = past_of([0.1, 0.4])
    assert forecasters.trend(past, 1) == forecasters.level(past, 1)
    assert forecasters.trend(past_of([0.1, 0.4, 0.9]), 1) == 1


@pytest.mark.parametrize("period", [2, 3, 5, 6])
def test_cycle_takes_the_mean_root_of_the_last_two_cycles(period):
    one_cycle = np.arange(1, period + 1) / 10
    roots = np.concatenate([one_cycle, one_cycle + 0.001, one_cycle + 0.003])
    np.testing.assert_allclose(forecasters.cycle(past_of(roots**2), period)[0], (one_cycle + 0.002) ** 2)


@pytest.mark.parametrize("name", ["cycle", "pooled"])
def test_cycle_and_pooled_need_four_seasons(name):
    assert np.isnan(MEMBERS[name](past_of(Z[:, :3]), 1)).all()
    assert np.isfinite(MEMBERS[name](past_of(Z[:, :4]), 1)).all()


@pytest.mark.parametrize(
    ("seasons", "a2", "is_longer"), [(21, -0.9, True), (20, -0.9, False), (40, 0, False)]
)
def test_pooled_takes_a_longer_memory_only_with_ten_seasons_a_lag_and_a_better_bic(seasons, a2, is_longer):
    deviations = np.random.default_rng(0).normal(0, 0.001, (5, seasons))
    for season in range(2, seasons):
        deviations[:, season] += a2 * deviations[:, season - 2]
    first, second = (forecasters.pooled(past_of(0.03 + deviations, longest_memory=m), 1) for m in (1, 2))
    assert (first != second).any() == is_longer


def plain_blend(z, step):
    """The weights, the root of the median and the spread, of regions without gaps."""
    past = past_of(z)
    member_errors = np.full((len(MEMBERS), z.shape[1]), NAN)
    residuals = np.full((step + 1, *z.shape), NAN)
    for blend in rolling_blends(past, 2):
        for ahead in range(min(step + 1, z.shape[1] - blend.origin)):
            unit = np.sqrt(z[:, : blend.origin].mean(axis=1))
            target = blend.origin + ahead
            residuals[ahead, :, target] = (blend.median[:, ahead] ** 0.5 - z[:, target] ** 0.5) / unit
            if ahead == step:
                member_errors[:, target] = np.mean(
                    abs(blend.members[..., step] ** 0.5 - z[:, target] ** 0.5) / unit, axis=1
                )
    weights = inverse_error_weights(member_errors, exponents(member_errors))
    roots = np.sqrt([member(past, step + 1)[:, step] for member in MEMBERS.values()])
    median = weights @ roots
    variance = residual_scale(residuals[step]) ** 2 + small_sample_allowance(residuals[0]) ** 2
    return weights, median, np.sqrt(variance * z.mean(axis=1) + (weights @ abs(roots - median) / 2) ** 2)


def test_the_blend_weighs_the_roots_and_adds_the_variances():
    blends = rolling_blends(past_of(Z), 2)
    assert [blend.origin for blend in blends] == list(range(2, 10))
    weights, roots, spreads = (
        np.column_stack(both) for both in zip(plain_blend(Z, 0), plain_blend(Z, 1), strict=True)
    )
    issued = as_issued(blends, 2)
    np.testing.assert_allclose(issued.weights[:, :2], weights)
    np.testing.assert_allclose(issued.median, roots**2)
    np.testing.assert_allclose(issued.spread, np.maximum.accumulate(spreads, axis=1))


def test_quantiles_follow_a_t_distribution_of_the_root_within_0_and_1():
    blend = Blend(past_of([0.1]), None, None, np.array([[0.25]]), np.array([[0.2]]))
    np.testing.assert_allclose(blend.quantiles()[0, 0], np.clip(0.5 + 0.2 * T, 0, 1) ** 2)
    assert blend.quantiles().max() < 1


def test_a_region_that_is_behind_keeps_its_earlier_forecast_for_two_seasons():
    z = np.vstack([Z, Z[:1]])
    for behind in (1, 2, 3):
        z[behind, -behind:] = NAN
    blends = rolling_blends(past_of(z), 1)
    expected = [blends[-1].median[0, 0], blends[-2].median[1, 1], blends[-3].median[2, 2], NAN]
    np.testing.assert_array_equal(as_issued(blends, 1).median[:, 0], expected)


@pytest.mark.parametrize("share", [0, 0.5, 3])
def test_the_season_after_a_projected_one_is_as_much_less_sure_as_that_one_is_open(share):
    past = past_of(Z)
    after = blend_at(past_of(np.column_stack([Z, np.full(3, 0.02)])), rolling_blends(past, 2), 2, past)
    projected = (0.02**0.5 + share * after.spread[:, :1] * T) ** 2
    tables = forecast_tables(Panel.of(table_of(Z)), [1], 8, 2, (9, projected))
    values = tables["forecast"]["value"].to_numpy().reshape(3, 2, -1)
    spread = np.sqrt(after.spread**2 @ [1 - min(share, 1) ** 2, min(share, 1) ** 2])
    np.testing.assert_allclose(values[:, 0], projected)
    np.testing.assert_allclose(values[:, 1], (after.median[:, :1] ** 0.5 + spread[:, None] * T).clip(0) ** 2)
    assert set(tables["forecast"]["season"]) == {9, 10}
    assert tables["weights"].values.tolist() == [
        [2, *one] for one in zip(MEMBERS, after.weights[:, 0], strict=True)
    ]


def test_the_backtest_begins_after_the_history_and_has_the_quantiles_that_were_issued():
    tables = forecast_tables(Panel.of(table_of(Z)), [1, 3], 7, 2)
    rows = tables["backtest"].query("region == 'R0000'").set_index(["season", "model"])
    assert rows.index[rows["status"] != "ok"].tolist() == [(7, "m3")]
    assert rows.index[rows["q05"].notna()].tolist() == [(7, "auto"), (8, "auto")]
    then = forecast_tables(Panel.of(table_of(Z[:, :8])), [1, 3], 7, 1)
    issued = then["forecast"].query("location == 'R0000'").set_index("output_type_id")["value"]
    shown = rows.loc[(8, "auto"), ["q05", "q25", "predicted", "q75", "q95"]]
    assert shown.tolist() == pytest.approx(issued[[0.05, 0.25, 0.5, 0.75, 0.95]].tolist())
    assert set(then["weights"]["horizon"]) == {1}
    assert tables["scores_by_horizon"].query("model == 'auto'")[["horizon", "n"]].values.tolist() == [
        [1, 6],
        [2, 3],
    ]


def backtest_of(**errors):
    rows = [
        ("A", season, model, error, 0, 0.5)
        for model, own in errors.items()
        for season, error in enumerate(own)
    ]
    return pd.DataFrame(rows, columns=["region", "season", "model", "predicted", "observed", "scale"])


def test_the_p_value_of_a_gain_is_that_of_a_paired_t_test_over_three_seasons_or_more():
    ours, theirs = [1, 2, 4], [3, 2.5, 7]
    expected = stats.ttest_rel(ours, theirs, alternative="less").pvalue
    assert p_no_better(backtest_of(a=ours, b=theirs), "a", "b") == pytest.approx(expected)
    assert p_no_better(backtest_of(a=ours[:2], b=theirs), "a", "b") == 1
    assert p_no_better(backtest_of(a=ours, b=ours), "a", "b") == 1


def test_scores_are_in_units_of_the_past_mean():
    ranges = pd.DataFrame({"q05": [-1, -1], "q25": [-1, 1], "q75": 2, "q95": 3, "wis": [1, 2]})
    scores = score_table(backtest_of(auto=[1, 3], last=[4]).join(ranges)).set_index("model")
    np.testing.assert_allclose(scores, [[2, 4, 1, 3, 0.5, 1], [1, 8, 0.25, NAN, NAN, NAN]])
    uniform = np.tile(100 * LEVELS, (3, 1))
    np.testing.assert_allclose(exceedance_probability(uniform, [-5, 32, 200]), [0.99, 0.68, 0.01])


@pytest.mark.parametrize(
    ("unit", "start", "projection", "origin", "end"),
    [
        ("year", NAN, [], "2011-12-31", "2013-12-31"),
        ("season", 36, [], "2012-09-02", "2014-08-31"),
        ("month", 9, [], "2012-08-31", "2014-08-31"),
        ("month", 9, [1], "2012-10-31", "2014-08-31"),
    ],
)
def test_the_dates_of_a_hub(unit, start, projection, origin, end):
    series = frame("year,month,known_cases\n2012,10,0\n2012,11,\n2011,12,4\n2012,9,4")
    seasons = pd.DataFrame({"season": [2010, 2011], "unit": unit, "start": start})
    tables = {"forecast": pd.DataFrame({"season": [2012, 2013]}), "projection": pd.DataFrame(projection)}
    found, ends = hub_dates(series, seasons, tables, Selection(season=Season(start_month=9)), "iso")
    assert [str(found), str(ends[2013])] == [origin, end]
    assert list(ends) == [2010, 2011, 2012, 2013]


def test_a_hub_declares_its_round_its_places_and_the_range_of_z(tmp_path):
    forecast = frame(
        "location,season,horizon,target,output_type,output_type_id,value\nA,2012,1,z,quantile,.5,.1"
    )
    ends = {season: dt.date(season, 12, 31) for season in (2011, 2012)}
    write_hub(tmp_path, forecast, frame("region,season,z\nB,2011,.2\nC,2011,"), ends[2011], ends)
    (one_round,) = json.loads((tmp_path / "hub-config/tasks.json").read_bytes())["rounds"]
    (task,) = one_round["model_tasks"]
    assert one_round["round_id_from_variable"]
    assert {name: ids["optional"] for name, ids in task["task_ids"].items()} == {
        "origin_date": ["2011-12-31"],
        "target_end_date": ["2011-12-31", "2012-12-31"],
        "location": ["A", "B"],
        "season": [2011, 2012],
        "horizon": [1],
        "target": ["z"],
    }
    assert task["output_type"]["quantile"]["value"] == {"type": "double", "minimum": 0, "maximum": 1}
    assert pd.read_parquet(tmp_path / "target-data/oracle-output.parquet")["oracle_value"].tolist() == [0.2]


def test_an_error_far_below_one_case_is_none_and_divides_nothing():
    backtest = backtest_of(auto=[1e-60, 1e-12], last=[1e-6, 0]).assign(q05=0, q25=0, q75=1, q95=1, wis=1)
    scores = score_table(backtest)
    np.testing.assert_allclose(scores[["mae", "auto_ratio"]], [[0, NAN], [1e-6, 0]])


def test_pooled_takes_no_longer_memory_than_the_config_allows():
    deviations = np.random.default_rng(0).normal(0, 0.001, (5, 60))
    for season in range(3, 60):
        deviations[:, season] -= 0.9 * deviations[:, season - 3]
    two, three = (forecasters.pooled(past_of(0.03 + deviations, longest_memory=m), 1) for m in (2, 3))
    assert (two != three).all()
