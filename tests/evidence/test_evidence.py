import itertools

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from simulated import table_of, with_memory
from statsmodels.stats.multitest import multipletests
from statsmodels.tools.eval_measures import aicc
from support import ROOT, weekly_counts

from seasonmemory import chance_test, fit_memory, read_counts, sum_seasons, xi
from seasonmemory.config.analysis import Selection
from seasonmemory.core.arrays import stream
from seasonmemory.counts.load import from_tidy
from seasonmemory.evidence.batched import adjusted_r2_by_memory, feasible_rows
from seasonmemory.evidence.bootstrap import bootstrap_intervals, bootstrap_table, yearly_interval_table
from seasonmemory.evidence.comparison import comparison_tables, group_members
from seasonmemory.evidence.criteria import criteria_table
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.pooled_fit import pooled_table
from seasonmemory.evidence.sensitivity import robustness, sensitivity_table
from seasonmemory.evidence.shrinkage import shrunk_table
from seasonmemory.memory.panel import Panel
from seasonmemory.seasons.from_counts import SourceSettings, seasons_from_counts
from seasonmemory.seasons.other_sums import other_sums


def ols(z, m, first=None):
    first = first or m
    lags = [z[first - j : len(z) - j] for j in range(1, m + 1)]
    return sm.OLS(xi(z[first:]), np.column_stack([np.ones(len(z) - first), *lags]), missing="drop").fit()


def test_batched_fits_agree_with_statsmodels():
    z = np.random.default_rng(0).uniform(1e-6, 0.05, (14, 40))
    z[3] = np.nan
    rows = feasible_rows(z[:, 0], [1, 2, 3, 4, 5])
    expected = [[ols(series, m).rsquared_adj for series in z.T] for m in rows]
    assert list(rows) == [1, 2, 3, 4]
    np.testing.assert_allclose(adjusted_r2_by_memory(z, xi(z), rows), expected, rtol=1e-8)


def test_p_value_matches_a_count_of_all_permutations():
    z = np.array([0.01, 0.04, 0.017, 0.031, 0.023, 0.052])
    scores = [
        max(ols(np.array(order), m).rsquared_adj for m in (1, 2)) for order in itertools.permutations(z)
    ]
    exact = np.mean(np.array(scores) >= scores[0] - 1e-10)
    assert chance_test(z, [1, 2], permutations=40_000)["p_permutation"].item() == pytest.approx(
        exact, abs=0.008
    )


def test_memoryless_series_are_rejected_one_time_in_twenty():
    chance = chance_test(
        table_of(np.random.default_rng(1).uniform(0.005, 0.04, (1500, 12))), permutations=199
    )
    assert 0.035 <= (chance["p_permutation"] <= 0.05).mean() <= 0.065
    assert 0.035 <= (chance["p_balanced"] <= 0.05).mean() <= 0.065
    assert 0.035 <= (chance["p_damping"] <= 0.05).mean() <= 0.065
    assert (chance["finding"] == "memory").sum() <= 1  # q ≤ 0.05 lets one through in one study of twenty
    assert 0.17 < (chance["adj_r2"] > 0.8).mean() < 0.3


def test_the_memory_in_measles_is_found():
    counts = read_counts(ROOT / "data/measles.csv.gz")
    chance = chance_test(sum_seasons(counts, ROOT / "data/measles-population.csv", start_week=38))
    found = chance[chance["finding"] == "memory"]
    assert len(found) >= 38
    assert "London" in set(found["region"])
    assert found["verdict"].str.contains("followed by a small one").all()
    np.testing.assert_allclose(chance["q_value"], multipletests(chance["p_permutation"], method="fdr_bh")[1])


def test_the_balanced_test_sees_short_memory_that_the_best_fit_hides():
    chance = chance_test(
        table_of(with_memory([-0.42] * 100, 12, np.random.default_rng(13))), permutations=499
    )
    assert (chance["p_balanced"] <= 0.05).sum() > 2 * (chance["p_permutation"] <= 0.05).sum() > 0


def test_a_trend_is_not_called_memory():
    z = np.linspace(0.05, 0.01, 25) + np.random.default_rng(2).normal(0, 0.002, (40, 25))
    chance = chance_test(table_of(z), permutations=499)
    assert (chance["p_permutation"] <= 0.05).all()
    assert chance["verdict"].str.contains("drift in reporting").mean() > 0.85


def test_a_regions_p_value_does_not_depend_on_the_others():
    table = table_of(np.random.default_rng(3).uniform(0.01, 0.03, (3, 12)))
    alone = chance_test(table[table["region"] == "R0002"])["p_permutation"].item()
    assert chance_test(table)["p_permutation"].iloc[2] == alone
    assert "cannot be fitted" in chance_test([0.01, 0.02])["verdict"].item()


def test_criteria_use_a_common_sample():
    z = with_memory([-0.4], 30, np.random.default_rng(4))[0]
    table = criteria_table(Panel.of(table_of(z[None])), [1, 2, 3]).set_index("m")
    assert set(table["n"]) == {27}
    np.testing.assert_allclose(table["aic"], [ols(z, m, first=3).aic + 2 for m in range(4)])
    assert table["bic"].idxmin() == 1


@pytest.mark.parametrize(("seasons", "m"), [(12, 1), (20, 3)])
def test_bootstrap_intervals_cover_the_truth(seasons, m):
    rng = np.random.default_rng(5)
    limits = np.array(
        [bootstrap_intervals(z, m, 399, rng)[1:, :2] for z in with_memory([-0.25] * 600, seasons, rng)]
    )
    truth = [0.01 + 0.25 * 0.02, -0.25]
    coverage = ((limits[:, 0] < truth) & (limits[:, 1] > truth)).mean(axis=0)
    assert coverage == pytest.approx([0.95, 0.95], abs=0.03)


def test_yearly_a1_keeps_its_sign_exactly_within_the_stated_range():
    table = table_of(with_memory([-0.3], 14, np.random.default_rng(6)))
    fit = fit_memory(table, [1, 2])
    ranges = yearly_interval_table(
        fit.yearly_a1, table, fit.fits, bootstrap_table(Panel.of(table), fit.fits, 199, 1)
    )
    assert ((ranges["ci_low"] < ranges["a1"]) & (ranges["a1"] < ranges["ci_high"])).all()
    for r0 in (0.99, 1.009, 1.011, 1.05):
        same = np.sign(fit_memory(table, 1, r0=r0).yearly_a1["a1"]) == np.sign(ranges["a1"])
        assert (
            same.tolist() == ((ranges["same_sign_r0_from"] < r0) & (r0 < ranges["same_sign_r0_to"])).tolist()
        )


def test_leaving_out_a_season_equals_refitting_without_it():
    z = with_memory([-0.3], 14, np.random.default_rng(7))[0]
    table = sensitivity_table(
        Panel.of(table_of(z[None])), pd.DataFrame(columns=["change", "value"]), [1, 2], 19, 1
    )
    row = table.query("change == 'leave_out' and value == 6").iloc[0]
    z[6] = np.nan
    assert row["adj_r2"] == pytest.approx(max(ols(z, m).rsquared_adj for m in (1, 2)))
    assert row["a1"] == pytest.approx(ols(z, 1).params[1])


def test_regions_are_told_apart_only_when_they_differ():
    def rejections(a1):
        panels = [Panel.of(table_of(with_memory(a1, 20, stream(9, at), shared=0.5))) for at in range(60)]
        return np.mean(
            [pooled_table([Estimator(panel)], 199, 1)["p_regions_differ"].item() <= 0.05 for panel in panels]
        )

    assert rejections([-0.2] * 10) <= 0.1
    assert rejections([-0.4, 0.2] * 5) >= 0.8


def test_shrinking_brings_estimates_nearer_the_truth():
    truth = np.random.default_rng(10).normal(-0.2, 0.05, 60)
    table = table_of(with_memory(truth, 14, np.random.default_rng(11)))
    shrunk = shrunk_table([Estimator(Panel.of(table))])
    assert np.abs(shrunk["shrunk"] - truth).mean() < 0.6 * np.abs(shrunk["estimate"] - truth).mean()


def test_a_comparison_finds_a_real_difference_and_seldom_one_between_equals():
    def differences(a1, count):
        for at in range(count):
            z = with_memory([-0.35] * 6 + [a1] * 6, 20, stream(12, at), shared=0.5)
            sides = {"first": Panel.of(table_of(z[:6])), "second": Panel.of(table_of(z[6:]))}
            yield comparison_tables(sides, 1)[1].iloc[0]

    equal, unequal = pd.DataFrame(differences(-0.35, 40)), pd.DataFrame(differences(0.1, 10))
    assert (equal["sign"] == "unclear").mean() >= 0.85
    assert (unequal["sign"] == "negative").all()
    assert unequal["difference"].mean() == pytest.approx(-0.45, abs=0.06)


def test_aicc_adds_hurvich_and_tsais_correction():
    z = with_memory([-0.4], 14, np.random.default_rng(4))[0]
    table = criteria_table(Panel.of(table_of(z[None])), [1, 2])
    np.testing.assert_allclose(table["aicc"], [aicc(ols(z, m, first=2).llf, 12, m + 2) for m in range(3)])


def test_another_start_week_equals_summing_and_fitting_from_it():
    counts, selection = (
        weekly_counts(["A"]),
        Selection(population=1e5, season={"start_week": 46, "first": 2006, "last": 2018}),
    )
    source = (from_tidy(counts, "iso"), SourceSettings("own"))
    summed = seasons_from_counts(source[0], selection, source[1])
    table = sensitivity_table(Panel.of(summed.seasons), other_sums(summed, *source), [1], 19, 1)
    moved = table[table["change"] == "start_week"].set_index("value")
    assert list(moved.index) == [38, 42, 50, 2]
    for week, first in ((38, 2006), (50, 2006), (2, 2007)):
        z = sum_seasons(counts, 1e5, start_week=week, first=first, last=first + 12)["z"].to_numpy()
        assert moved.at[week, "a1"] == pytest.approx(ols(z, 1).params[1])


def test_groups_take_blocks_and_the_rest():
    regions = ["Ehime", "Kagawa", "Kochi", "Tokushima", "Tokyo"]
    assert group_members({"Island": ["四国"], "Other": ["rest"]}, regions)["Other"] == ["Tokyo"]


def test_a_cycle_of_two_years_is_reported_at_lag_one():
    z = np.tile([0.01, 0.03], 10) * np.random.default_rng(0).lognormal(0, 0.15, (20, 20))
    assert set(chance_test(table_of(z), memory=[1], permutations=99)["damping_lag"]) == {1}


def test_a_side_with_two_seasons_gives_its_difference_no_interval():
    z = np.random.default_rng(0).uniform(0.01, 0.03, (2, 14))
    z[0, 12:] = z[1, :12] = np.nan
    sides = {name: Panel.of(table_of(z[[at]])) for at, name in enumerate(("old", "new"))}
    assert comparison_tables(sides, 1)[1][["ci_low", "ci_high", "sign"]].isna().all(axis=None)


def test_years_in_an_index_keep_their_gaps():
    z = pd.Series(np.random.default_rng(0).uniform(0.01, 0.03, 14), range(2001, 2015)).drop([2006, 2007])
    fitted = fit_memory(z, [1])
    assert fitted.fits["n"].item() == 10
    assert fitted.yearly_a1["season"].max() == 2014


def test_a_verdict_that_hangs_on_one_season_is_said_to():
    rows = [
        ("none", np.nan, 0.03),
        ("leave_out", 2009, 0.2),
        ("leave_out", 2010, 0.05),
        ("start_week", 27, np.nan),
    ]
    table = pd.DataFrame(rows, columns=["change", "value", "p_damping"])
    fragile, firm = robustness(pd.concat([table.assign(region="A"), table.assign(region="B", p_damping=0.4)]))
    assert (fragile.kind, fragile.changes, fragile.reversed_by) == (
        "verdict_fragile",
        2,
        [("leave_out", 2009)],
    )
    assert (firm.kind, firm.changes, firm.reversals) == ("verdict_survives", 3, 0)
    (without_idle_change,) = robustness(table.assign(region="A"), disrupted=[2010])
    assert without_idle_change.changes == 1


def test_a_collapse_that_is_put_back_really_counts():
    z = with_memory([-0.4], 16, np.random.default_rng(1))
    z[0, 7:9] *= 0.01
    panel = Panel.of(table_of(z), disrupted=[7, 8])
    table = sensitivity_table(panel, pd.DataFrame(columns=["change", "value"]), [1], 19, 1).set_index(
        "change"
    )
    assert table.at["none", "estimate"] < -0.2
    assert table.at["disrupted_kept", "estimate"] > 0
