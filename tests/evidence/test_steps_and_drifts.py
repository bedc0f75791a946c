"""Steps, collapses and drifts, on both sides of each limit."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from simulated import table_of
from support import frame

from seasonmemory.evidence.change_points import level_shift, sentinel_shifts, slow_component
from seasonmemory.evidence.disruption import likely_disrupted
from seasonmemory.evidence.pairs import collapse_table, run_lengths, varies
from seasonmemory.evidence.trend import relative_to_trend
from seasonmemory.memory.panel import Panel


def panel_of(sizes, first=0):
    table = table_of(np.atleast_2d(sizes) / 1000)
    return Panel.of(table.assign(season=table["season"] + first))


def fitted(y, *columns):
    return sm.OLS(y, np.column_stack([np.ones(len(y)), np.arange(len(y)), *columns])).fit()


def best_step(y):
    fits = {at: fitted(y, np.arange(len(y)) >= at) for at in range(2, len(y) - 1)}
    return min(fits.items(), key=lambda one: one[1].ssr)


def plain_level_shift(y, allows_for_autocorrelation=True):
    at, fit = best_step(y)
    r = np.clip(sm.tsa.acf(fit.resid, nlags=1)[1] + 4 / len(y), 0, 0.9) * allows_for_autocorrelation
    is_clear = abs(fit.tvalues[2]) * np.sqrt((1 - r) / (1 + r)) > 4
    beats_a_curve = 1.5 * fit.ssr < fitted(y, np.arange(len(y)) ** 2).ssr
    ratio = np.exp(fit.params[2])
    return pytest.approx((at, ratio)) if is_clear and beats_a_curve and not 1 / 1.2 <= ratio <= 1.2 else None


def test_autocorrelation_keeps_some_random_walks_from_passing_for_steps():
    walks = np.random.default_rng(0).normal(0, 0.15, (30, 24)).cumsum(axis=1)
    passing = [y for y in walks if plain_level_shift(y, allows_for_autocorrelation=False) is not None]
    found = [level_shift(panel_of(np.exp(y))) for y in passing]
    assert found == list(map(plain_level_shift, passing))
    assert None in found


@pytest.mark.parametrize("seasons", [8, 12, 30])
def test_a_step_is_judged_by_its_t_value_with_the_effective_sample_size(seasons):
    rng = np.random.default_rng(seasons)
    found = []
    for size in np.linspace(-0.7, 0.7, 25):
        y = rng.normal(0, 0.06, seasons) + size * (np.arange(seasons) >= rng.integers(2, seasons - 1))
        found.append(level_shift(panel_of(np.exp(y))))
        assert found[-1] == plain_level_shift(y)
    assert 5 < found.count(None) < 20


@pytest.mark.parametrize(
    ("sizes", "step"),
    [
        ([1] * 4 + [1.21] * 4, (4, 1.21)),
        ([1] * 4 + [1.19] * 4, None),
        ([1] * 4 + [2] * 3, None),
        ([1] * 4 + [2] * 4 + [0], None),
    ],
)
def test_a_step_needs_a_fifth_more_and_eight_seasons_with_cases(sizes, step):
    assert level_shift(panel_of(sizes)) == (step and pytest.approx(step))


def test_the_slow_component_is_a_line_unless_a_step_or_a_cubic_has_a_lower_bic():
    rng = np.random.default_rng(0)
    times = np.arange(14)
    kinds = set()
    for shape in (times > 6, np.cos(times / 3)):
        for size in np.linspace(0, 5, 12):
            y = rng.normal(size=14) + size * shape
            fits = [fitted(y), best_step(y)[1], fitted(y, times**2, times**3)]
            best = np.argmin(
                [fits[0].bic, fits[1].bic + np.log(14), fits[2].bic]
            )  # the step's season counts too
            kinds.add(best)
            np.testing.assert_allclose(slow_component(y, times, np.zeros(14, int)), fits[best].fittedvalues)
    assert kinds == {0, 1, 2}


@pytest.mark.parametrize(
    ("later", "shifts"),
    [
        ([116, 116, 116], {2: 1.16}),
        ([114, 114, 114], {}),
        ([100, 100, 50], {}),
        ([100, 50, 50], {2: 0.5}),
    ],
)
def test_a_season_has_the_sentinels_that_reported_its_median_case(later, shifts):
    series = frame("week,count\n1,2\n2,3\n3,4\n4,1\n5,5\n6,3").assign(region="A", year=1, month=0, season=0)
    series["sentinels"] = [100, 100, 100, *later]
    assert sentinel_shifts(series, pd.Series([1, 1, 1, 2, 2, 2])).to_dict() == pytest.approx(shifts)


@pytest.mark.parametrize(
    ("sizes", "first", "seasons"),
    [
        ([10] * 5 + [1.9], 2000, [2005]),
        ([10] * 5 + [2.1], 2000, []),
        ([10] * 4 + [1.9], 2000, []),
        ([10] * 5 + [0], 2000, [2005]),
        ([10, 10, 10, 1, 10, 10, 1, 10, 10, 10], 2000, [2003, 2006]),
        ([10, 10, 10, 1, 10, 10, 1, 10, 10], 2000, []),
        ([10] * 3 + [6.9] * 3, 2017, [2020, 2021]),
        ([10] * 3 + [7.1] * 3, 2017, []),
        ([10] * 2 + [6.9] * 4, 2018, []),
        ([6, 10, 10, 10, 10, 6], 2015, []),
        ([6, 10, 10, 10, 10, 10, 6], 2014, [2020]),
    ],
)
def test_which_seasons_were_likely_disrupted(sizes, first, seasons):
    assert likely_disrupted(panel_of(sizes, first)) == seasons


@pytest.mark.parametrize(
    ("counts", "first", "seasons"),
    [
        ([7] * 5 + [0], 2000, [2005]),  # e⁻⁷ is just below 0.001
        ([6] * 5 + [0], 2000, []),
        ([40] * 5 + [21], 2015, [2020]),
        ([40] * 5 + [22], 2015, []),
        ([[2] * 5 + [0]] * 4, 2000, [2005]),
        ([[2] * 5 + [0]] * 3, 2000, []),
        ([[900] * 5 + [0]] * 2 + [[900] * 5 + [9000]], 2000, [2005]),
    ],
)
def test_a_fall_that_counting_noise_explains_is_no_disruption(counts, first, seasons):
    counts = np.atleast_2d(counts).astype(float)
    assert likely_disrupted(replace(panel_of(counts / 100, first), counts=counts)) == seasons


@pytest.mark.parametrize("cases", [2, 4, 8, 20])
def test_a_steady_rare_disease_seldom_looks_disrupted(cases):
    series = np.random.default_rng(cases).poisson(cases, (100, 1, 20)).astype(float)
    found = [bool(likely_disrupted(replace(panel_of(one, 2005), counts=one))) for one in series]
    assert np.mean(found) <= 0.05


@pytest.mark.parametrize(("depth", "seasons"), [(7.5, [13]), (7.3, [])])
def test_an_outlier_lies_five_robust_standard_deviations_below(depth, seasons):
    logs = np.tile([-1.0, 0, 1], 9)
    logs[13] = 0
    logs[12:14] = [0, -depth]
    assert likely_disrupted(panel_of(np.exp(logs))) == seasons


@pytest.mark.parametrize(
    ("low", "size", "is_collapse"),
    [
        ([3, 4], 0.9, True),
        ([3, 4, 5], 0.9, True),
        ([3, 4], 1.1, False),
        ([3], 0.9, False),
        ([3, 5], 0.9, False),
        ([3, 4, 5, 6], 0.9, False),
    ],
)
def test_a_collapse_is_two_or_three_seasons_in_a_row_below_a_tenth_of_the_median(low, size, is_collapse):
    sizes = np.where(np.isin(range(12), low), size, 10) / 1000
    assert collapse_table(table_of(sizes[None]))["season"].tolist() == low * is_collapse


def test_a_run_ends_at_a_gap_and_at_a_break():
    is_ordinary = np.array([1, 1, 0, 1, 1, 1, 1], bool)
    assert run_lengths(is_ordinary, np.array([0, 0, 0, 0, 0, 1, 1])).tolist() == [1, 2, 0, 1, 2, 1, 2]


def test_a_series_varies_if_three_seasons_differ_from_the_commonest():
    assert varies(np.array([0, 0, 0, 0, 1, 1, 2]))
    assert not varies(np.array([0, 0, 0, 0, 1, 2]))
    assert not varies(np.array([]))


def test_a_trend_is_divided_out_but_never_taken_below_a_tenth_of_the_mean():
    def relative(z):
        return relative_to_trend(z[None], np.ones((1, len(z)), bool), np.zeros(len(z), int))[0]

    np.testing.assert_allclose(relative(np.linspace(0.01, 0.05, 12)), 1)
    growing = 1e-6 * 2.0 ** np.arange(12)
    np.testing.assert_allclose(relative(growing), np.minimum(growing / (growing.mean() / 10), 1))


@pytest.mark.parametrize(("length", "is_listed"), [(5, True), (6, False)])
def test_six_low_seasons_in_a_row_are_a_level_and_no_disruption(length, is_listed):
    low = range(12, 12 + length)
    sizes = np.where(np.isin(range(30), low), 1, 10)
    assert likely_disrupted(panel_of(sizes)) == list(low) * is_listed
