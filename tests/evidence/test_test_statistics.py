"""The statistics and p-values of the tests, against SciPy, statsmodels and plain counts."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import signal, stats
from simulated import table_of, with_memory
from statsmodels.stats.multitest import multipletests

from seasonmemory import xi
from seasonmemory.core.arrays import stream
from seasonmemory.evidence.batched import adjusted_r2, feasible_rows
from seasonmemory.evidence.best_fit_test import best_fit_test, null_scores
from seasonmemory.evidence.bootstrap import bootstrap_intervals, bootstrap_table, yearly_interval_table
from seasonmemory.evidence.chance import finding_of
from seasonmemory.evidence.change_points import slow_component
from seasonmemory.evidence.criteria import criteria_table
from seasonmemory.evidence.damping import (
    damping_null,
    damping_test,
    joint_damping_test,
    positive_autocorrelation_test,
)
from seasonmemory.evidence.jackknife import Estimate, sign_of
from seasonmemory.evidence.permutation import MinP, holm, p_value, with_more_permutations
from seasonmemory.evidence.power import detectable_a1, seasons_needed
from seasonmemory.evidence.rank_correlation import Design
from seasonmemory.memory.panel import Panel

NAN = np.nan
Z = with_memory([-0.2, 0, 0.2], 16, np.random.default_rng(3))


def plain_min_p(null, observed, weights):
    """`null` is permutations by statistics."""

    def smallest(scores, extra):
        return min(((null >= scores - 1e-10).sum(axis=0) + extra) * weights)

    return (1 + sum(smallest(row, 0) <= smallest(np.array(observed), 1) for row in null)) / (1 + len(null))


def plainly_detrended(values):
    reach = 3 * stats.median_abs_deviation(values)
    winsorised = values.clip(np.median(values) - reach, np.median(values) + reach)
    return values - (winsorised - signal.detrend(winsorised))


def negative_correlations(ranks):
    """Of series by seasons, pooled, at the lags 1 to 3."""
    pairs = [(signal.detrend(ranks[:, lag:]), signal.detrend(ranks[:, :-lag])) for lag in (1, 2, 3)]
    return [-np.corrcoef(later.ravel(), earlier.ravel())[0, 1] for later, earlier in pairs]


def ranks_of(z):
    return stats.rankdata([plainly_detrended(np.sqrt(one)) for one in z], axis=1)


@pytest.mark.parametrize("region", range(3))
def test_the_test_for_damping_agrees_with_a_plainly_written_one(region):
    noise = stream(5, "damping").standard_normal((59, 16))
    null = np.array([negative_correlations(stats.rankdata(plainly_detrended(one))[None]) for one in noise])
    expected = plain_min_p(null, negative_correlations(ranks_of(Z[[region]])), [1, 1.5, 1.5])
    assert damping_test(Panel.of(table_of(Z)), Z[region], 59, 5)[0] == pytest.approx(expected)


def test_so_does_the_joint_test():
    ranks = ranks_of(Z)
    orders = stats.rankdata(stream(5, "all regions").standard_normal((59, 16)), axis=1).astype(int) - 1
    null = np.array([negative_correlations(ranks[:, order]) for order in orders])
    p, _, regions = joint_damping_test(Panel.of(table_of(Z)), 59, 5)
    assert p == pytest.approx(plain_min_p(null, negative_correlations(ranks), [1, 1.5, 1.5]))
    assert regions == 3


def test_so_does_the_test_for_positive_autocorrelation():
    def scores(values):
        ranks = stats.rankdata(values, axis=-1) - 8.5
        return np.column_stack([-(np.diff(ranks) ** 2).sum(axis=-1), abs(ranks @ np.arange(16))])

    null = scores(stream(5, "damping").standard_normal((2000, 16)))
    counts = 2001 - stats.rankdata(null, "min", axis=0)
    for z in Z:
        observed = 1 + (null >= scores(z[None])).sum(axis=0).min()
        expected = (1 + (counts.min(axis=1) <= observed).sum()) / 2001
        assert positive_autocorrelation_test(Panel.of(table_of(Z)), z, 19, 5) == pytest.approx(expected)


@pytest.mark.parametrize(("seasons", "lags"), [(5, []), (6, [1]), (7, [1, 2]), (15, [1, 2]), (16, [1, 2, 3])])
def test_a_lag_needs_five_pairs_and_the_third_sixteen_seasons(seasons, lags):
    assert list(Design.of(np.ones(seasons, bool), np.zeros(seasons, int)).pairs) == lags


def test_ranks_and_roots_allow_for_ties_gaps_and_breaks():
    design = Design.of(np.array([1, 1, 0, 1, 1, 1, 1], bool), np.array([0, 0, 0, 1, 1, 2, 2]))
    np.testing.assert_allclose(
        design.roots(np.array([1, 3, 9, 10, 30, 0, 0]) / 100) ** 2, [0.5, 1.5, 0.5, 1.5, 0, 0]
    )
    assert design.ranks(np.array([0.3, 0.1 + 0.2, 0.1, 0.3001])).tolist() == [0, 0, -1.5, 1.5]


def test_a_p_value_counts_ties_and_the_data():
    assert p_value(np.array([0.1, 0.3, 0.5]), 0.1 + 0.2) == 3 / 4


def test_min_p_names_the_first_statistic_that_passes_or_else_the_nearest():
    test = MinP(np.tile(np.arange(99.0), (2, 1))).test
    assert test(np.array([96.0, 200])) == (0.02, 0)
    assert test(np.array([95.0, 200])) == (0.02, 1)
    assert test(np.array([50.0, 89])) == (0.12, 1)


def test_holms_correction():
    p = pd.Series([0.04, NAN, 0.01, 0.7, 0.045, 0.6])
    np.testing.assert_allclose(holm(p).dropna(), multipletests(p.dropna(), method="holm")[1])


@pytest.mark.parametrize(
    ("first", "others", "calls"),
    [(0.01, 0.9, [990, 4000]), (0.06, 0.9, []), (0.01, 0.01, [])],
)
def test_permutations_grow_tenfold_while_only_their_number_hides_a_finding(first, others, calls):
    asked = []

    def test(at, permutations):
        asked.append(permutations)
        return 4 / permutations

    p = with_more_permutations(np.array([first, NAN] + [others] * 19), 99, test)
    assert asked == calls
    assert p[0] == (0.001 if calls else first)


@pytest.mark.parametrize(
    ("p", "q", "alike", "finding"),
    [
        (0.05, 0.05, 0.01, "memory"),
        (0.01, 0.01, 0.5, "memory"),
        (0.05, 0.06, 0.01, "weak"),
        (0.06, 0.06, 0.05, "trend"),
        (NAN, NAN, 0.01, "trend"),
        (0.06, 0.06, 0.06, "chance"),
        (NAN, NAN, NAN, "not tested"),
    ],
)
def test_the_finding_of_a_region(p, q, alike, finding):
    assert finding_of(SimpleNamespace(p_damping=p, q_damping=q, p_alike=alike)) == finding


def test_the_jackknife_of_a_mean_is_the_t_test():
    values = np.array([1.0, 2, 6])
    samples = np.array([3, 4, 3.5, 1.5, 99])
    estimate = Estimate.jackknifed(samples, np.array([1, 1, 1, 0], bool), 2)
    expected = stats.ttest_1samp(values, 0)
    assert estimate.p_value == pytest.approx(expected.pvalue)
    assert (estimate.low, estimate.high) == pytest.approx(tuple(expected.confidence_interval()))
    assert np.isnan(Estimate.jackknifed(samples, np.array([1, 1, 0, 0], bool), 2).std_error)


def test_an_interval_has_a_sign_only_if_it_excludes_zero():
    intervals = [(-0.2, -0.1), (-0.1, 0), (-0.1, 0.1), (0, 0.1), (0.1, 0.2), (NAN, NAN)]
    assert [sign_of(*one) for one in intervals] == [
        "negative",
        "unclear",
        "unclear",
        "unclear",
        "positive",
        None,
    ]


@pytest.mark.parametrize(
    ("seasons", "pairs", "noise", "needed"),
    [
        (12, 9, NAN, 30),
        (12, 8, 0, 35),
        (10, 9, 0.5, 115),
        (10, 9, 0.51, NAN),
        (31, 28, 0, 32),
        (31, 29, 0, NAN),
    ],
)
def test_the_seasons_needed_make_up_29_pairs_over_the_squared_share_of_signal(seasons, pairs, noise, needed):
    np.testing.assert_equal(seasons_needed(seasons, pairs, noise), needed)


def test_the_bootstrap_is_studentised():
    design = sm.add_constant(Z[0, :-1])
    fit = sm.OLS(xi(Z[0, 1:]), design).fit()
    draws = fit.resid[stream(1).integers(15, size=(15, 40))]
    t = [sm.OLS(draw, design).fit().tvalues for draw in draws.T]
    limits = fit.params - np.quantile(t, [0.975, 0.025], axis=0) * fit.bse
    np.testing.assert_allclose(bootstrap_intervals(Z[0], 1, 40, stream(1)), [fit.params, *limits])


def test_the_yearly_a1_over_the_interval_of_r0():
    yearly = pd.DataFrame(
        {"region": "A", "season": [1, 2, 3], "a1": [0.5, 0.1, -0.4], "r_eff": np.exp([0.4, 0.22, 0])}
    )
    seasons = pd.DataFrame({"region": "A", "season": [0, 1, 2], "z": [0.4, 0.2, 0.5]})
    fits = pd.DataFrame([{"region": "A", "m": 1, "status": "ok", "adj_r2": 0.5}])
    bootstrap = pd.DataFrame([{"region": "A", "m": 1, "term": "ln_r0", "ci_low": 0.1, "ci_high": 0.3}])
    rows = yearly_interval_table(yearly, seasons, fits, bootstrap)
    np.testing.assert_allclose(rows[["ci_low", "ci_high"]], [[0.25, 0.75], [-0.4, 0.6], [-0.6, -0.2]])
    assert rows["same_sign_r0_from"].tolist() == [0, 0, 1]
    assert rows["sign_is_firm"].tolist() == [True, False, True]


def test_the_criteria_count_a_level_for_each_break():
    rows = criteria_table(Panel.of(table_of(Z[:1, :9]), breaks=[5]), [1, 2, 4]).set_index("m")
    used = np.array([2, 3, 4, 7, 8])
    assert rows.index.tolist() == [0, 1, 2]
    for m, row in rows.iterrows():
        columns = [np.ones(5), used >= 5, *(Z[0, used - lag] for lag in range(1, m + 1))]
        fit = sm.OLS(xi(Z[0, used]), np.column_stack(columns)).fit()
        assert [row["aic"], row["bic"]] == pytest.approx([fit.aic + 2, fit.bic + np.log(5)])
    np.testing.assert_allclose(rows["aicc"] - rows["aic"], [2 * 3 * 4 / 1, NAN, NAN])


def test_a_memory_length_needs_a_degree_of_freedom_and_columns_that_vary():
    assert list(feasible_rows(Z[0, :6], [1, 2, 3])) == [1, 2]
    assert list(feasible_rows(Z[0, :5], [1, 2, 3])) == [1]
    varying, constant = Z[0, :, None], np.full((16, 1), 0.1)
    assert np.isnan([adjusted_r2(varying, [constant]), adjusted_r2(constant, [varying])]).all()


def test_permutations_beyond_a_trend_move_only_the_residuals_of_ordinary_seasons():
    z = Z[1] + 0.001 * np.arange(16)
    disrupted = np.arange(16) == 4
    kept = np.flatnonzero(~disrupted)
    line = stats.linregress(kept, z[kept])
    trend = line.intercept + line.slope * np.arange(16)

    def scores(rng, around):
        orders = rng.permuted(np.tile(kept[:, None], 39), axis=0)
        permuted = around + (z - around)[np.insert(orders, 4, 4, axis=0).T]
        return np.array(
            [1 - (1 - stats.pearsonr(one[:-1], xi(one[1:]))[0] ** 2) * 14 / 13 for one in permuted]
        )

    rng = stream(1)
    plain, beyond = scores(rng, 0), scores(rng, trend)
    score = np.median(beyond) - 1e-6
    expected = [(1 + sum(plain >= score)) / 40, np.sort(plain)[37], line.pvalue, 21 / 40]
    assert best_fit_test(z, disrupted, [1], score, 39, stream(1))[:4] == pytest.approx(expected)
    assert null_scores(z, feasible_rows(z, [1]), 2001, rng).shape == (1, 2001)


def test_a_draw_that_the_model_fits_exactly_is_passed_over():
    z = Z[0, :4]
    design = sm.add_constant(z[:-1])
    fit = sm.OLS(xi(z[1:]), design).fit()
    picks = stream(1).integers(3, size=(3, 40)).T
    t = [sm.OLS(fit.resid[pick], design).fit().tvalues for pick in picks if len(set(pick)) > 1]
    limits = fit.params - np.quantile(t, [0.975, 0.025], axis=0) * fit.bse
    np.testing.assert_allclose(bootstrap_intervals(z, 1, 40, stream(1))[1:], limits)


def test_each_sound_fit_is_bootstrapped_from_a_stream_of_its_own():
    fits = pd.DataFrame({"region": ["R0000", "R0001"], "m": 2, "status": ["too few seasons", "ok"]})
    table = bootstrap_table(Panel.of(table_of(Z)), fits, 40, 5)
    assert table["term"].tolist() == ["r0", "ln_r0", "a1", "a2"]
    expected = bootstrap_intervals(Z[1], 2, 40, stream(5, "bootstrap", "R0001", 2)).T
    np.testing.assert_allclose(table.iloc[:, 3:], [np.exp(expected[0]), *expected])


@pytest.mark.parametrize(("seasons", "level"), [(12, 0.001), (12, 0.3), (20, 0.02), (30, 0.05), (30, 0.5)])
def test_the_detectable_a1_is_the_weakest_of_nine_that_is_found_four_times_in_five(
    monkeypatch, seasons, level
):
    monkeypatch.setattr("seasonmemory.evidence.power.FEWEST_PERMUTATIONS", 999)
    z = with_memory([-0.1], seasons, stream(seasons))[0]
    design = Design.of(np.ones(seasons, bool), np.zeros(seasons, int))
    roots = np.sqrt(z / z.mean())
    slow = slow_component(roots, np.arange(seasons), np.zeros(seasons, int))
    noise = stream(1, "power").choice(roots - slow, (10 + seasons, 400))
    null = damping_null(design, np.arange(seasons) - (seasons - 1) / 2, 999, 1)

    def power(rho):
        series = slow + signal.lfilter([1], [1, -rho], noise, axis=0)[10:].T
        scores = -design.correlations(design.ranks(design.detrended(series))[:, None])
        return np.mean(null.adjusted_p(scores).min(axis=0) <= level)

    rho = next((tenths / -10 for tenths in range(1, 10) if power(tenths / -10) >= 0.8), NAN)
    slope_of_xi = (xi(z.mean() + 1e-6) - xi(z.mean())) / 1e-6
    np.testing.assert_equal(
        detectable_a1(Panel.of(table_of(z[None])), z, level, 1), np.round(rho * slope_of_xi, 2)
    )


@pytest.mark.parametrize(("distinct", "has_power"), [(12, True), (11, False)])
def test_power_is_not_simulated_for_sizes_that_often_tie(monkeypatch, distinct, has_power):
    monkeypatch.setattr("seasonmemory.evidence.power.FEWEST_PERMUTATIONS", 99)
    z = np.concatenate([Z[0, :distinct], Z[0, : 16 - distinct]])
    assert np.isfinite(detectable_a1(Panel.of(table_of(Z)), z, 0.5, 1)) == has_power


def test_the_joint_test_weighs_each_set_of_seasons_by_its_regions_and_moves_none_across_a_break():
    z = Z.copy()
    z[2, 0] = NAN
    segments = (np.arange(16) >= 8).astype(int)
    noise = stream(5, "all regions").standard_normal((59, 16))

    def scores(order):
        total = np.zeros(3)
        for members in (z[:2], z[2:]):
            design = Design.of(~np.isnan(members[0]), segments)
            ranks = np.array([design.ranks(design.detrended(design.roots(one))) for one in members])
            within = stats.rankdata((order + 100 * segments)[design.seasons]).astype(int) - 1
            correlations = design.correlations(ranks[None, :, within])[:, 0]
            total[: len(correlations)] -= len(members) * correlations
        return total

    expected = plain_min_p(np.array(list(map(scores, noise))), scores(np.arange(16)), [1, 1.5, 1.5])
    assert joint_damping_test(Panel.of(table_of(z), breaks=[8]), 59, 5)[0] == pytest.approx(expected)


def test_what_cannot_be_tested_has_no_p_value():
    panel = Panel.of(table_of(np.full((2, 16), 0.1)))
    np.testing.assert_equal(joint_damping_test(panel, 19, 1), (NAN, NAN, 0))
    np.testing.assert_equal(damping_test(panel, panel.z[0], 19, 1), (NAN, NAN))
    assert criteria_table(Panel.of(table_of(Z[:, :3])), [1]).empty


def test_sizes_are_divided_by_the_mean_of_their_segment():
    design = Design.of(np.ones(6, bool), np.array([0, 0, 0, 1, 1, 1]))
    roots = design.roots(np.array([1.0, 1, 4, 2, 2, 8]))
    np.testing.assert_allclose(roots**2, [0.5, 0.5, 2] * 2)


@pytest.mark.parametrize(("rho", "has_power"), [(0.3, True), (0.6, False)])
def test_power_is_not_simulated_for_a_series_that_drifts(monkeypatch, rho, has_power):
    monkeypatch.setattr("seasonmemory.evidence.power.FEWEST_PERMUTATIONS", 99)
    roots = 1 + signal.lfilter([1], [1, -rho], stream(9).normal(0, 0.1, 30))
    autocorrelation = sm.tsa.acf(roots, nlags=1)[1]
    assert autocorrelation > 0.1
    assert (autocorrelation < 0.25) == has_power
    z = 0.02 * roots**2
    assert np.isfinite(detectable_a1(Panel.of(table_of(z[None])), z, 0.5, 1)) == has_power
