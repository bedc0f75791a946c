"""Each formula of the projection against a value worked out another way."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats
from weekly_series import table_of_periods, when, with_counts

from seasonmemory.config.analysis import Forecast, Season, Selection
from seasonmemory.forecast.analysis import analysis_forecasts
from seasonmemory.forecast.combination import inverse_error_weights, residual_scale, small_sample_allowance
from seasonmemory.forecast.extrapolation import bounded, excess_share
from seasonmemory.forecast.projection import rolling_projections
from seasonmemory.forecast.projection_tables import project, projection_scores
from seasonmemory.forecast.remaining_cases import MEMBERS, Origin, regression, scaled_last
from seasonmemory.forecast.scores import LEVELS
from seasonmemory.forecast.weeks import Weeks, weeks_of
from seasonmemory.seasons.totals import season_totals

NAN = np.nan
T = stats.t.ppf(LEVELS, 4)


def weeks_from(cases, lengths=None, **changes):
    """`cases` is regions by seasons by weeks or months. The last season is under way."""
    cases = np.array(cases, float)
    regions, seasons, steps = cases.shape
    lengths = np.array(lengths or [steps] * seasons)
    exists = np.broadcast_to(np.arange(steps) < lengths[:, None], cases.shape)
    cases = np.where(exists, cases, 0)
    weeks = Weeks(
        regions=list("ABCDEF")[:regions],
        seasons=2000 + np.arange(seasons),
        lengths=lengths,
        reported=cases,
        imputed=cases,
        gap_error=np.zeros(cases.shape),
        has_report=exists & ~np.isnan(cases),
        sentinels=np.ones(cases.shape),
        is_complete=np.tile(np.arange(seasons) < seasons - 1, (regions, 1)),
        people=np.full((regions, seasons), 1e9),
        disrupted=np.zeros(seasons, bool),
        per_year=12 if steps == 12 else 52,
        running=seasons - 1,
        settled=steps,
    )
    return replace(weeks, **changes)


def random_cases(regions, seasons, steps):
    rng = np.random.default_rng(0)
    return rng.poisson(rng.uniform(200, 600, (regions, seasons, 1)), (regions, seasons, steps)).astype(float)


@pytest.mark.parametrize(
    ("length", "seen", "remaining"),
    [
        (52, 50, [51 + 52, 51 + 52]),
        (53, 50, [51 + 52 + 52, 51 + 52 + 53]),
        (53, 52, [52, 53]),
        (52, 0, [1378, 1378]),
    ],
)
def test_earlier_seasons_are_brought_to_the_length_of_this_one(length, seen, remaining):
    origin = Origin(weeks_from([[range(1, 54)] * 3], [52, 53, length]), 2, seen)
    assert origin.scale == 1378 + 53 / 2
    np.testing.assert_allclose(origin.remaining(seen)[0] * origin.scale, remaining)


@pytest.mark.parametrize(
    ("steps", "widths", "nearby"), [(52, [2, 5, 13, 26, 52], [0, 2, 4]), (12, [1, 2, 3, 6, 12], [2])]
)
def test_the_predictors_are_recent_sums_their_mean_over_regions_and_last_seasons_rest(steps, widths, nearby):
    cases = random_cases(2, 4, steps)
    sizes = cases / cases[:, :3].sum(axis=2).mean(axis=1)[:, None, None]

    def predictors(region, season, seen):
        before = sizes.reshape(2, -1)[:, : season * steps + seen]
        sums = [before[region, -width:].sum() for width in widths]
        return [*sums, before[:, -widths[1] :].sum() / 2, sizes[region, season - 1, seen:].sum()]

    origin = Origin(weeks_from(cases), 3, 2)
    rows = [(region, season, seen) for seen in nearby for region in (0, 1) for season in (1, 2)]
    outcomes, found = origin.training_set
    np.testing.assert_allclose(
        outcomes, [sizes[region, season, seen:].sum() for region, season, seen in rows]
    )
    np.testing.assert_allclose(found, [predictors(*row) for row in rows])
    np.testing.assert_allclose(origin.latest_predictors[1], predictors(1, 3, 2))
    short_sighted = replace(origin, with_past_seasons=False)
    np.testing.assert_allclose(short_sighted.latest_predictors, origin.latest_predictors[:, [0, 1, 2, 5]])
    latest, then = (predictors(0, season, 2)[1] + 0.01 for season in (3, 2))
    assert scaled_last(origin)[0] == pytest.approx(sizes[0, 2, 2:].sum() * np.sqrt(latest / then))


def test_a_late_region_is_no_part_of_the_mean_and_an_incomplete_season_is_passed_over():
    cases = random_cases(2, 4, 12)
    cases[1, 3, 1:] = NAN
    weeks = weeks_from(cases)
    weeks.is_complete[0, 2] = False
    origin = Origin(weeks, 3, 2)
    expected = [cases[0, 3, :2].sum(), cases[0, 1, 2:].sum()]
    np.testing.assert_allclose(origin.latest_predictors[0, -2:] * cases[0, :2].sum() / 2, expected)


def reweighted_ridge(y, x, new):
    def predicted(terms, rows):
        return terms[0] + (rows - x.mean(axis=0)) / x.std(axis=0) @ terms[1:]

    def misses(terms, shares):
        return np.concatenate([np.sqrt(shares) * (y - predicted(terms, x)), 0.1 * terms[1:]])

    weights = np.ones(len(y))
    for _ in range(6):
        terms = optimize.least_squares(misses, np.zeros(8), method="lm", args=[weights / weights.sum()]).x
        residuals = abs(y - predicted(terms, x))
        weights = 1 / residuals.clip(np.median(residuals))
    return predicted(terms, new)


def test_the_regressions_are_reweighted_ridges_on_roots_and_on_logs():
    origin = Origin(weeks_from(random_cases(3, 7, 12)), 6, 4)
    data = [*origin.training_set, origin.latest_predictors]
    np.testing.assert_allclose(
        MEMBERS["roots"](origin), reweighted_ridge(*map(np.sqrt, data)) ** 2, rtol=1e-6
    )
    logs = reweighted_ridge(*(np.log(one + 0.01) for one in data))
    np.testing.assert_allclose(MEMBERS["logs"](origin), np.exp(logs) - 0.01, rtol=1e-6)


def test_a_regression_needs_over_two_rows_a_predictor_and_stops_at_twice_the_largest_outcome():
    assert np.isnan(regression(Origin(weeks_from(random_cases(2, 9, 12)), 8, 4), logs=True)).all()
    cases = random_cases(3, 7, 12)
    cases[:, 6] *= 100
    origin = Origin(weeks_from(cases), 6, 4)
    np.testing.assert_allclose(regression(origin, logs=True), 2 * origin.training_set[0].max())


def origin_after(totals, so_far):
    return Origin(weeks_from([[[total / 12] * 12 for total in [*totals, 6 * so_far]]]), len(totals), 2)


@pytest.mark.parametrize(
    ("totals", "so_far", "ceiling"),
    [
        ([100, 300, 200], 10, 300),
        ([100, 300, 200], 500, 500),
        ([100, 200, 400], 10, 800),
        ([100, 200, 4000], 10, 4000),
        ([100, 100, 200, 400, 800], 10, 800),
        ([100, 100, 200, 400, 800, 1600], 10, 3200),
    ],
)
def test_the_ceiling_is_a_record_season_raised_by_four_seasons_of_growth(totals, so_far, ceiling):
    origin = origin_after(totals, so_far)
    assert bounded(np.array([1e6]), origin) * np.mean(totals) == pytest.approx(ceiling)


def test_the_floor_is_the_usual_rest_times_the_share_of_cases_above_the_record():
    origin = origin_after([120, 240, 240], 166)
    assert excess_share(origin) == pytest.approx(1 - (40 + 2) / (166 + 2))
    assert bounded(np.zeros(1), origin) == pytest.approx(0.75 * 10 / 12)
    assert excess_share(origin_after([120, 240, 240], 39)) == 0


@pytest.mark.parametrize("with_past_seasons", [True, False])
def test_a_projection_weighs_the_roots_and_adds_the_variances(with_past_seasons):
    cases = random_cases(4, 9, 12)
    cases[0, 8] *= 3
    weeks = weeks_from(cases)
    member_errors = np.full((5, 9), NAN)
    residuals = np.full((4, 9), NAN)
    projections = rolling_projections(weeks, 4, with_past_seasons)
    assert list(projections) == list(range(3, 9))
    for season, projected in projections.items():
        origin = Origin(weeks, season, 4, with_past_seasons)
        roots = np.ma.masked_invalid(np.sqrt([member(origin) for member in MEMBERS.values()]))
        takes_part = [with_past_seasons, 1, with_past_seasons, 1, 1]
        sharp, mild = (inverse_error_weights(member_errors, power) * takes_part for power in (8, 2))
        median = np.sqrt(bounded(np.ma.average(roots, 0, sharp).data ** 2, origin))
        variance = residual_scale(residuals) ** 2 + small_sample_allowance(residuals) ** 2 / 4
        spread = np.sqrt(variance + np.ma.average(abs(roots - median), 0, mild).data ** 2)
        spread = np.maximum(spread, excess_share(origin) * median)
        so_far = cases[:, season, :4].sum(axis=1)
        expected = so_far + origin.scale * (median + np.outer(T, spread)).clip(0) ** 2
        np.testing.assert_allclose(projected.quantiles, expected.T)
        np.testing.assert_allclose(projected.members["last"], so_far + cases[:, season - 1, 4:].sum(axis=1))
        observed = np.sqrt(cases[:, season, 4:].sum(axis=1) / origin.scale)
        member_errors[:, season] = abs(roots.filled(NAN) - observed).mean(axis=1)
        residuals[:, season] = median - observed


def test_the_quantiles_of_a_gap_add_to_those_of_the_rest():
    weeks = weeks_from(np.full((1, 6, 12), 40))
    with_gap = replace(weeks, reported=weeks.reported.copy(), gap_error=weeks.gap_error + 0.1)
    with_gap.reported[0, 5, 1:3] = NAN
    with_gap.gap_error[0, 5, 1:3] = 0.3
    whole, found = (rolling_projections(one, 4)[5] for one in (weeks, with_gap))
    np.testing.assert_allclose(found.quantiles, whole.quantiles - 80 + (80**0.5 + 0.3 * 9 * T).clip(0) ** 2)
    assert found.members["mean"] == pytest.approx(480)


def weeks_of_table(table, unit="week", **rule):
    rule = Season(**{f"start_{unit}": 1} | rule)
    seasons, _ = season_totals(table, unit, rule, "iso")
    return weeks_of(table, seasons.assign(unit=unit, population=1e6, z=seasons["count"] / 1e6), rule, "iso")


@pytest.mark.parametrize(
    ("last_week", "rule", "lengths", "running", "settled"),
    [
        (201610, {}, [52, 53, 52], 2, 52),
        (201610, {"provisional_weeks": 3}, [52, 53, 52], 2, 7),
        (201610, {"exclude": [2016]}, [52, 53, 52], None, 52),
        (201610, {"last": 2015}, [52, 53, 52], 2, 52),
        (201610, {"last": 2014}, [52, 53], None, 53),
        (201651, {}, [52, 53, 52], 2, 52),
        (201652, {}, [52, 53, 52, 52], 3, 52),
        (201610, {"end_week": 10}, [10, 10, 10, 10], 3, 10),
    ],
)
def test_the_season_under_way_and_its_settled_weeks(last_week, rule, lengths, running, settled):
    table = table_of_periods(10, [2014, 2015, 2016])
    weeks = weeks_of_table(table[when(table) <= last_week], **rule)
    assert [weeks.lengths.tolist(), weeks.running, weeks.settled] == [lengths, running, settled]
    assert weeks.is_complete[0].tolist() == [True] * (len(lengths) - 1) + [False]
    assert weeks.cumulative_rates[0, weeks.starts[1]] == 10 * lengths[0]
    assert np.nansum(weeks.reported[0, 0]) == weeks.imputed[0, 0].sum() == 10 * lengths[0]
    assert weeks.seen(0) == lengths[0]


def test_the_sentinels_of_a_week_are_the_median_of_the_last_five():
    table = table_of_periods(10, [2001, 2002], unit="month")
    table["sentinels"] = [NAN, 8, 2, 8, 8, 8, 8, 4, 4, 4, 4, 4] + [NAN] * 12
    weeks = weeks_of_table(table, "month")
    assert weeks.sentinels[0, 0].tolist() == [8, 8, 5, 8, 8, 8, 8, 8, 8, 4, 4, 4]
    assert set(weeks.sentinels[0, -1]) == {4}
    assert weeks.sentinels[weeks.week_before(0, 3)] == 5
    assert weeks.week_before(1, 0)[1:] == (0, 11)


def test_the_table_of_a_projection():
    last_reports = {"A": 200705, "B": 200609, "C": 200608, "D": 200705}
    table = table_of_periods(
        lambda _, year, month: 12 if year == 2002 else 10, range(2001, 2008), "ABCD", "month"
    )
    table = with_counts(table, {200702: NAN, 200705: 100})
    table = table[
        (when(table) <= table["region"].map(last_reports))
        & ((table["region"] != "D") | (table["year"] > 2002))
    ]
    projected = project(weeks_of_table(table, "month"), 5)
    rows = projected.tables["projection"].set_index("region")
    assert projected.season == 2007
    assert rows["weeks_seen"].to_dict() == {"A": 5, "B": 0}
    assert rows.loc["A", ["count_so_far", "weeks_missing", "p_above_last"]].tolist() == [130, 1, 1]
    assert rows.at["A", "likely_missing"] == pytest.approx(10, abs=0.5)
    assert rows.loc["B", ["weeks_missing", "likely_missing"]].tolist() == [0, 0]
    np.testing.assert_allclose(
        rows[["q05", "q25", "q50", "q75", "q95"]], projected.quantiles[:2, [2, 6, 11, 16, 20]]
    )
    assert np.interp(1 - rows.at["B", "p_above_largest"], LEVELS, projected.quantiles[1]) == pytest.approx(
        144.5
    )


def test_the_backtest_is_at_each_quarter_unless_the_regions_latest_report_is_lacking():
    weeks = weeks_from(random_cases(2, 7, 12))
    weeks.has_report[1, 5, 2] = False
    rows = project(weeks, 5).tables["projection_backtest"].query("model == 'auto'")
    assert rows.groupby("region")["weeks_seen"].agg(list).to_dict() == {"A": [0, 3, 6, 9], "B": [0, 6, 9]}
    assert set(rows["season"]) == {2005}
    assert rows["scale"].iloc[0] == pytest.approx(weeks.reported[0, :5].sum() / 5)


def test_the_scores_of_a_projection():
    rows = pd.DataFrame(
        {"model": ["auto", "auto", "last", "mean"], "season": [1, 2, 1, 2], "predicted": [11, 13, 14, 10]}
    )
    rows = rows.assign(region="A", weeks_seen=0, observed=10, scale=2, q05=[9, 11, NAN, NAN], q95=20)
    scores = projection_scores(rows)[["n", "mae", "auto_ratio", "coverage_90"]]
    np.testing.assert_allclose(scores, [[2, 1, 1, 0.5], [1, 2, 0.25, NAN], [1, 0, NAN, NAN]])


def test_the_outlook_starts_from_the_projection_and_the_curves_are_those_of_13_seasons():
    table = table_of_periods(lambda _, year, month: 10 + year % 3 + month, range(2000, 2015), unit="month")
    table = table[(when(table) <= 201404) & (table["year"] != 2005)]
    rule = Season(start_month=1)
    seasons, _ = season_totals(table, "month", rule, "iso")
    seasons = seasons.assign(
        unit="month", population=seasons["season"], z=seasons["count"] / seasons["season"]
    )
    tables, curves = analysis_forecasts(
        table, seasons, Selection(season=rule), "iso", [1], Forecast(horizon=1)
    )
    (median,) = tables["forecast"].query("output_type_id == 0.5")["value"]
    assert [median * 2014] == pytest.approx(tables["projection"]["q50"].tolist())
    assert curves["season"].tolist() == [2002, 2003, 2004, *range(2006, 2015)]
    np.testing.assert_array_equal(curves["counts"].iloc[-1], [12, 13, 14, 15] + [NAN] * 8)


def test_weeks_beyond_the_data_and_beyond_a_short_season_hold_nothing():
    table = table_of_periods(10, [2015, 2016]).assign(sentinels=5)
    weeks = weeks_of_table(table, start_week=1)
    np.testing.assert_array_equal(weeks.reported[0, 2], [NAN] * 52 + [0])
    assert not weeks.has_report[0, 2].any()
    assert weeks.rates[0, 1].tolist() == [2] * 52 + [0]


@pytest.mark.parametrize(("people", "is_named"), [(40, True), (39, True), (41, False)])
def test_a_projection_stays_below_the_population_but_not_below_the_cases_so_far(caplog, people, is_named):
    cases = np.full((1, 7, 12), 10.0)
    cases[0, 6, 4:] = NAN
    quantiles = project(weeks_from(cases, people=np.full((1, 7), people)), 5).quantiles
    np.testing.assert_allclose(quantiles, max(people, 40))
    assert ("already reach population" in caplog.text) == is_named


def test_the_chance_of_passing_the_last_season_is_about_that_very_season():
    cases = np.repeat([[10.0], [14], [9], [13], [8], [11], [11]], 12, axis=1)[None]
    cases[0, 6, 2:] = NAN
    projected = project(weeks_from(cases), 5)
    p = projected.tables["projection"]["p_above_last"].item()
    assert np.interp(1 - p, LEVELS, projected.quantiles[0]) == pytest.approx(12 * 11 + 0.5)


def test_one_report_in_this_season_is_enough_after_an_unreported_quarter():
    table = table_of_periods(lambda *_: 10, range(2001, 2009), "AB", "month")
    is_unreported = (table["region"] == "B") & when(table).between(200706, 200712)
    table = table[~is_unreported & (when(table) <= 200801)]
    rows = project(weeks_of_table(table, "month"), 5).tables["projection"]
    assert rows.set_index("region")["weeks_seen"].to_dict() == {"A": 1, "B": 1}


def test_a_gap_in_a_rare_disease_may_hold_less_than_one_case():
    imputed = np.full((1, 2, 12), 0.25)
    reported = imputed.copy()
    reported[0, 1, 3] = NAN
    assert weeks_from(imputed, reported=reported).unreported.sum() == 0.25
