"""What is worked out over several regions or analyses, against plain calculations."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats
from simulated import table_of, with_memory
from statsmodels.stats.meta_analysis import combine_effects
from support import frame

from seasonmemory import InputError, xi
from seasonmemory.config.analysis import Validation
from seasonmemory.core.arrays import stream
from seasonmemory.evidence import chance, pooled_fit
from seasonmemory.evidence.adjusted import adjusted_table, covariates_of
from seasonmemory.evidence.analysis import memory_tables
from seasonmemory.evidence.atlas import AtlasRow, p_among_analyses, regions_table
from seasonmemory.evidence.comparison import comparison_tables, on_shared_regions, split_by_group
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.heterogeneity import may_drift, p_regions_differ
from seasonmemory.evidence.moments import Moments, discrepancies, solve
from seasonmemory.evidence.sensitivity import sensitivity_table
from seasonmemory.evidence.shrinkage import shrunk_table
from seasonmemory.evidence.summary import _discrepancies, summary_table
from seasonmemory.evidence.traits import note_lacking, trait_results, trait_values
from seasonmemory.io.result_tables import SUMMARY
from seasonmemory.memory.fitting import fit_tables
from seasonmemory.memory.panel import Panel

NAN = np.nan
Z = with_memory([-0.4, -0.1, 0.2, -0.3, 0], 14, np.random.default_rng(0))
PANEL = Panel.of(table_of(Z))


def panel_of(z, **events):
    return Panel.of(table_of(np.array(z)), **events)


def without(z, seasons):
    return np.where(np.isin(range(np.shape(z)[-1]), seasons), NAN, z)


def test_the_test_of_heterogeneity_flips_the_sign_of_each_seasons_part():
    estimator = Estimator(panel_of(Z[:3, :9]))
    rho = np.outer(estimator.pooled_jackknife, estimator.rho_per_a)[..., None]
    scores = discrepancies(estimator.moments, rho)[..., 0] / np.sqrt(estimator.moments.products[0, :, 1, 1])
    flipped = np.array(list(product([-1, 1], repeat=8))) @ (scores[0] - scores[2:])
    exact = np.mean((flipped**2).sum(axis=1) >= (scores[0] ** 2).sum())
    assert p_regions_differ(estimator, 100_000, stream(1)) == pytest.approx(exact, abs=0.005)
    assert np.isnan(p_regions_differ(Estimator(panel_of(Z[:1])), 99, stream(1)))
    assert p_regions_differ(Estimator(panel_of(Z[:2])), 99, stream(1)) > 0


def autoregressions(rho, lag, regions=20):
    deviations = stream(1).normal(0, 0.001, (regions, 40))
    for season in range(lag, 40):
        deviations[:, season] += rho * deviations[:, season - lag]
    return 0.02 + deviations


@pytest.mark.parametrize(("rho", "lag"), [(0.2, 1), (0.3, 2), (0.3, 3)])
def test_a_positive_autocorrelation_at_any_of_three_lags_may_be_a_drift(rho, lag):
    assert may_drift(panel_of(autoregressions(rho, lag)))
    assert not may_drift(panel_of(autoregressions(-rho, lag)))


def test_a_drift_of_each_regions_own_shows_behind_the_years_that_they_share():
    shared = np.exp(0.5 * np.sin(np.arange(40) * np.pi / 2 + 0.5) + stream(2).normal(0, 0.1, 40))
    assert may_drift(panel_of(autoregressions(0.5, 2) * shared))
    assert not may_drift(panel_of(autoregressions(-0.5, 2) * shared))


@pytest.mark.parametrize(
    ("p", "drifts", "shown"), [(0.05, True, NAN), (0.01, False, 0.01), (0.06, True, 0.06)]
)
def test_a_drift_withholds_only_a_finding_that_regions_differ(monkeypatch, p, drifts, shown):
    monkeypatch.setattr(pooled_fit, "p_regions_differ", lambda *_: p)
    monkeypatch.setattr(pooled_fit, "may_drift", lambda _: drifts)
    table = pooled_fit.pooled_table([Estimator(PANEL, m) for m in (9, 2)], 99, 1)
    assert table[["m", "term", "regions", "seasons"]].values.tolist() == [[2, "a1", 5, 12], [2, "a2", 5, 12]]
    np.testing.assert_equal(table["p_regions_differ"].tolist(), [shown] * 2)


def test_each_lag_is_shrunk_toward_its_own_pooled_value():
    estimator = Estimator(panel_of(with_memory([-0.45, 0.4], 30, stream(1))), 2)
    table = shrunk_table([estimator])
    for lag, (_, rows) in enumerate(table.groupby("term")):
        own = estimator.own
        variances = own.std_error[:, lag] ** 2
        between = max(combine_effects(own.value[:, lag], variances, method_re="dl").tau2, 0)
        expected = (between * own.value[:, lag] + variances * estimator.pooled.value[lag]) / (
            between + variances
        )
        np.testing.assert_allclose(rows["shrunk"], expected)
        np.testing.assert_allclose(rows[["ci_low", "ci_high"]].T, [own.low[:, lag], own.high[:, lag]])
    assert shrunk_table([Estimator(panel_of(Z[:1]))])["own_weight"].tolist() == [0]


def test_the_difference_of_two_means_has_the_paired_t_interval():
    _, differences = comparison_tables(
        {"a": panel_of(Z[:1], disrupted=[3]), "b": panel_of(Z[1:], disrupted=[3])}, 1
    )
    kept = np.delete(Z, 3, axis=1)
    expected = stats.ttest_rel(kept[0], kept[1:].mean(axis=0)).confidence_interval()
    assert differences.set_index("measure").loc["mean_z", ["ci_low", "ci_high"]].tolist() == pytest.approx(
        expected
    )


@pytest.mark.parametrize(("seasons", "has_interval"), [(2, False), (3, True)])
def test_a_difference_needs_three_seasons_on_each_side(seasons, has_interval):
    sides, differences = comparison_tables({"a": panel_of(Z[:1, :seasons]), "b": PANEL}, 1)
    assert differences["ci_low"].notna().tolist() == [False, False, has_interval]
    assert sides["seasons"].tolist() == [seasons] * 3 + [14] * 3


def test_analyses_are_compared_in_the_wanted_regions_or_the_shared_ones_or_their_own():
    def regions(first, second, wanted=()):
        panels = {"a": PANEL.only(PANEL.regions[first]), "b": PANEL.only(PANEL.regions[second])}
        return [len(one.regions) for one in on_shared_regions(panels, list(wanted)).values()]

    assert regions(slice(3), slice(1, 5)) == [2, 2]
    assert regions(slice(3), slice(1, 5), ["R0001"]) == [1, 1]
    assert regions(slice(3), slice(3, 5)) == [3, 2]


def test_the_line_of_mean_z_and_its_band():
    x = np.array([1.0, 2, 4, 8, 9])
    results = trait_results(PANEL, pd.DataFrame({"x": x}, PANEL.regions))
    line = results.lines.query("measure == 'mean_z'").iloc[-1]

    def at_9(x, y):
        return np.polyval(np.polyfit(x, y, 1), 9)

    means = Z.mean(axis=1)
    over_regions = 2 * np.std([at_9(np.delete(x, at), np.delete(means, at)) for at in range(5)])
    margin = stats.t.ppf(0.975, 3) * max(over_regions, stats.sem(at_9(x, Z)))
    assert line[["x", "y", "low", "high"]].tolist() == pytest.approx(
        [9, *at_9(x, means) + margin * np.array([0, -1, 1])]
    )
    np.testing.assert_allclose(results.points["y"], [*Estimator(PANEL).own.value[:, 0], *means])
    assert results.table["trait_sd"].tolist() == pytest.approx([stats.tstd(x)] * 2)


@pytest.mark.parametrize(
    ("x", "seasons", "sign"),
    [
        ([1, 2, 3, 4, NAN], 3, "positive"),
        ([4, 3, 2, 1, NAN], 3, "negative"),
        ([1, 4, 4, 1, NAN], 3, "unclear"),
        ([1, 2, 3, NAN, NAN], 3, ""),
        ([1, 2, 3, 4, NAN], 2, ""),
        ([7, 7, 7, 7, 7], 3, ""),
    ],
)
def test_a_trait_needs_four_regions_that_differ_and_three_seasons(x, seasons, sign):
    panel = panel_of(Z[:, :seasons] + np.arange(5)[:, None] / 10)
    table = trait_results(panel, pd.DataFrame({"x": x}, panel.regions)).table
    assert table["sign"].fillna("").tolist() == ["", sign]


def test_the_population_as_a_trait_is_its_log_where_it_is_positive():
    seasons = pd.DataFrame({"region": PANEL.regions, "population": [100, 1, 0, -5, NAN]})
    np.testing.assert_allclose(trait_values(PANEL, seasons, None)["population"], [2, 0, NAN, NAN, NAN])


def atlas_row(p, away=(NAN, NAN), **events):
    panel = panel_of(Z[:2], **events)
    tests = pd.DataFrame(
        {"region": panel.regions, "p_damping": p, "p_away_from_start": away, "finding": "chance"}
    )
    yearly = pd.DataFrame({"region": "R0000", "season": range(1, 8), "a1": [-1, 0, -1, -1, 0.5, NAN, 1]})
    return AtlasRow(panel, tests, yearly)


def test_an_atlas_takes_simes_over_regions_and_holm_over_analyses():
    rows = {
        "a": atlas_row([0.002, 0.003], [0.05, NAN]),
        "b": atlas_row([0.1, 0.9]),
        "c": atlas_row([0.001, 0.9], [0.3, NAN]),
    }
    assert p_among_analyses(rows, 1).tolist() == pytest.approx([3 * 0.003, 2 * 0.2, 0.6])


def test_the_share_of_negative_years_leaves_out_those_that_touch_a_disrupted_season():
    table = regions_table({"a": atlas_row([0.5, 0.5], disrupted=[3])}, 1, 1)
    np.testing.assert_equal(table["negative_share"].tolist(), [1 / 4, NAN])


def stand_in_test(panel, *_):
    """Gives the first size as the p-value, or none for a size of 0."""
    return panel.z[0, 0] or NAN, 1, len(panel.z)


@pytest.mark.parametrize(
    ("p", "near_start", "again"), [(0.05, 0.2, 0.04), (0.01, 1, 1), (0.06, 0.2, NAN), (0.01, NAN, NAN)]
)
def test_only_a_finding_is_tested_again_without_the_cases_near_the_start(monkeypatch, p, near_start, again):
    monkeypatch.setattr(chance, "damping_tests", lambda panel, z, *_: [stand_in_test(panel)[:2]] * len(z))
    monkeypatch.setattr(chance, "joint_damping_test", stand_in_test)
    panel = replace(panel_of(np.full((2, 9), p)), near_start=np.full((2, 9), float(near_start)))
    for table in (chance.damping_table(panel, 19, 1), chance.joint_damping_table(panel, 19, 1)):
        np.testing.assert_allclose(table["p_away_from_start"].iloc[0], again)
    assert chance.joint_damping_table(panel.only(["R0000"]), 19, 1).empty


def test_each_regions_power_is_at_the_level_that_the_other_findings_leave_it(monkeypatch):
    z = [Z[0], Z[1], Z[2], np.full(14, 0.02), without(Z[3], range(3, 14))]
    p = dict(zip([one[0] for one in z], [0.001, 0.5, 0.6, NAN, NAN], strict=True))
    monkeypatch.setattr(chance, "damping_tests", lambda _, rows, *__: [(p[row[0]], 1) for row in rows])
    monkeypatch.setattr(chance, "positive_autocorrelation_test", lambda *_: 0.5)
    monkeypatch.setattr(chance, "detectable_a1", lambda _, __, level, ___: level)
    panel = panel_of(z)
    table = chance.chance_table(Estimator(panel), fit_tables(panel, [1], None)["fits"], 19, 1)
    np.testing.assert_allclose(table["detectable_a1"], np.array([1, 2, 2, NAN, NAN]) * 0.05 / 3)
    assert table["finding"].tolist() == ["memory", "chance", "chance", "no fit", "no fit"]
    assert table["seasons_needed"].fillna(0).tolist() == [0, 30, 30, 0, 30]
    assert table["status"].tolist() == ["ok"] * 3 + ["constant series", "too few seasons"]


def papers_fit(z, m=1):
    past = np.column_stack([pd.Series(z).shift(lag) for lag in range(1, m + 1)])
    return sm.OLS(xi(z), sm.add_constant(past), missing="drop").fit()


def summary_of(panel):
    own = ["region", "seasons", "pairs", "a1", "ci_low", "ci_high", "first_season", "last_season", "mean_z"]
    others = [name for name in SUMMARY.names if name not in own and not name.startswith("paper_")]
    return summary_table(
        Estimator(panel), pd.DataFrame({"region": panel.regions}).reindex(columns=["region", *others])
    )


def test_a_regions_summary():
    z = without(Z[0], [0, 6])
    row = summary_of(panel_of([z], disrupted=[13])).iloc[0]
    assert row[["seasons", "pairs", "first_season", "last_season"]].tolist() == [12, 9, 1, 13]
    intercept, slope = papers_fit(z).params
    assert row[["paper_r0", "paper_a1", "mean_z"]].tolist() == pytest.approx(
        [np.exp(intercept), slope, np.nanmean(z[:13])]
    )


def test_the_reason_why_the_papers_fit_differs():
    z = with_memory([-0.3], 60, stream(1))[0]
    with_outlier = np.where(np.arange(60) == 30, 0.2, z)
    counts = np.array([[NAN], [NAN], [NAN], [100]]) * np.ones(60)
    panel = panel_of(
        [without(z, [30]), with_outlier, without(z * np.linspace(1, 3, 60), [30]), without(z, [30])],
        disrupted=[30],
    )
    reasons = summary_of(replace(panel, counts=counts))["paper_differs_by"]
    assert reasons.fillna("").tolist() == ["", "disrupted seasons", "trend", "counting noise"]


def test_the_changes_of_an_analysis_and_the_papers_fit_under_each(monkeypatch):
    monkeypatch.setattr("seasonmemory.evidence.sensitivity.FEWEST_PERMUTATIONS", 19)
    z = np.array([Z[0, :10], without(Z[1, :10], [0])])
    other = table_of(Z[2:4, :10]).assign(change="start_week", value=27)
    table = sensitivity_table(panel_of(z, disrupted=[9]), other, [1, 2], 19, 1)
    by_region = dict(iter(table.groupby("region")))
    assert by_region[""]["change"].tolist() == ["none", "start_week", "disrupted_kept"] + ["leave_out"] * 10
    assert by_region["R0001"]["value"].dropna().tolist() == [27, *range(1, 10)]
    rows = by_region["R0000"].reset_index()
    for at, sizes in {0: z[0], 1: Z[2, :10], 3: without(z[0], [0])}.items():
        fits = [papers_fit(sizes, m) for m in (1, 2)]
        scores = [fit.rsquared_adj for fit in fits]
        expected = [1 + np.argmax(scores), max(scores), fits[0].params[1]]
        assert rows.loc[at, ["best_m", "adj_r2", "a1"]].tolist() == pytest.approx(expected)
    assert rows.at[2, "estimate"] == pytest.approx(Estimator(panel_of(z)).own.value[0, 0])


def test_a_covariate_is_the_regions_own_or_else_that_of_all():
    table = frame(
        "region,year,name,value\nR0000,1,Doses [M],5\n,1,Doses [M],7\n,0,Doses [M],6\n,0,doses (k),1"
    )
    panel = panel_of(Z[:2, :3])
    table = table.fillna({"region": ""})
    np.testing.assert_equal(
        covariates_of(panel, ["Doses [M]"], table), {"Doses [M]": np.array([[6, 5, NAN], [6, 7, NAN]])}
    )
    with pytest.raises(InputError, match="may be any of"):
        covariates_of(panel, ["doses"], table)
    with pytest.raises(InputError, match="has no value"):
        covariates_of(panel, ["Doses [M]"], table.assign(year=table["year"] + 50))


def test_each_break_is_a_step_from_the_level_before_it_with_a_jackknifed_error():
    estimator = Estimator(panel_of(Z[:1], breaks=[5, 9]))
    terms = adjusted_table([estimator], {}).set_index("term")
    used = np.array([season for season in range(1, 14) if season not in (5, 9)])

    def others(rows, a1):
        design = np.column_stack([np.ones(len(rows)), rows, rows >= 5, rows >= 9])
        return np.linalg.lstsq(design, xi(Z[0, rows]) - a1 * Z[0, rows - 1])[0]

    a1 = estimator.own_jackknife[:, 0, 0]
    left_out = [others(used[used != season], a1[season + 1]) for season in used]
    found = terms.loc[["ln_r0", "trend", "break_5", "break_9"]]
    np.testing.assert_allclose(found["estimate"], others(used, a1[0]))
    np.testing.assert_allclose(found["std_error"], np.std(left_out, axis=0) * 10**0.5)
    assert terms.at["a1", "ci_low"] == pytest.approx(estimator.own.low[0, 0])


@pytest.mark.parametrize(("seasons", "m", "df"), [(5, 1, NAN), (6, 1, 2), (7, 2, NAN), (8, 2, 2)])
def test_an_estimate_needs_two_pairs_beyond_its_terms(seasons, m, df):
    estimator = Estimator(panel_of(Z[:1, :seasons]), m)
    np.testing.assert_equal([estimator.own_df[0], estimator.pooled_df], [df, df])


def test_the_units_of_a_covariate_do_not_matter_and_a_constant_one_costs_nothing():
    values = stream(1).normal(size=(5, 14, 1))
    plain = Estimator(PANEL, 1, values).own
    np.testing.assert_allclose(Estimator(PANEL, 1, 1e-12 * (values + 100)).own.low, plain.low)
    np.testing.assert_allclose(
        Estimator(PANEL, 1, np.full((5, 14, 1), 0.1)).own.low, Estimator(PANEL).own.low
    )


@pytest.mark.parametrize(("noise", "removed"), [(2, 2), (9, 7.5)])
def test_counting_noise_is_taken_out_but_for_half_the_sampling_error(noise, removed):
    products = np.array([[[[10.0, -1], [-1, 10]]]])
    moments = Moments(products, noise * np.eye(2)[None, None], np.zeros((1, 1, 9)), np.array([[8.0]]))
    assert solve(moments, np.ones((1, 1, 1)), np.ones((1, 1))) == pytest.approx(-1 / (10 - removed))


def test_the_share_of_noise_is_its_variance_over_that_of_the_earlier_seasons():
    counts = np.array([[4000], [1], [NAN], [NAN], [NAN]]) * np.ones(14)
    relative = (Z[0] / Z[0].mean())[:-1]
    variance = sm.OLS(relative, sm.add_constant(np.arange(13))).fit().scale
    shares = Estimator(replace(PANEL, counts=counts)).noise_share
    assert shares[0] == pytest.approx(np.mean(relative**2) / 4000 / variance, rel=0.02)
    assert shares[1:3].tolist() == [1, 0]


def test_the_rest_is_the_regions_of_no_other_group():
    groups = split_by_group(PANEL, {"others": ["rest"], "first": ["R0000", "R0002"]})
    assert groups["others"].regions == ["R0001", "R0003", "R0004"]
    assert list(split_by_group(PANEL, {"all": PANEL.regions})) == ["all"]
    with pytest.raises(InputError, match="no region is left"):
        split_by_group(PANEL, {"all": PANEL.regions, "others": ["rest"]})
    with pytest.raises(InputError, match="b has no complete season"):
        comparison_tables({"a": PANEL, "b": panel_of(Z * NAN)}, 1)


def test_with_a_longer_memory_comparisons_and_traits_still_take_a1():
    estimator = Estimator(PANEL, 2)
    sides, _ = comparison_tables({"a": PANEL}, 2)
    expected = [estimator.pooled.value[0], estimator.pooled.low[0], estimator.pooled.high[0]]
    assert sides.iloc[0][["estimate", "ci_low", "ci_high"]].tolist() == pytest.approx(expected)
    results = trait_results(PANEL, pd.DataFrame({"x": [0, 0, 1, 1, 1]}, PANEL.regions), 2)
    np.testing.assert_allclose(results.points["y"].head(5), estimator.own.value[:, 0])
    low, high = (Estimator(panel_of(z), 2).pooled_jackknife[:, 0] for z in (Z[:2], Z[2:]))

    def difference(gone):
        first, second = ([row for row in rows if row != gone] for rows in ([0, 1], [2, 3, 4]))
        return (
            Estimator(panel_of(Z[second]), 2).pooled.value[0]
            - Estimator(panel_of(Z[first]), 2).pooled.value[0]
        )

    error = max(np.std(list(map(difference, range(5)))) * 2, np.std((high - low)[3:]) * 11**0.5)
    row = results.table.iloc[0]
    found = [row["estimate"], row["ci_high"] - row["estimate"]] / row["trait_sd"]
    assert found == pytest.approx([high[0] - low[0], stats.t.ppf(0.975, 3) * error], rel=1e-5)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("place,x\nR0000,1", "needs the column region"),
        ("region,x\n1,north", "needs the column region"),
        ("region,x\nR0000,1\nR0001,1\nR0000,2\nR0001,2", "several rows for R0000"),
        ("region,x\nElsewhere,1", "has none of these regions"),
    ],
)
def test_a_table_of_traits_that_cannot_be_used(text, words):
    with pytest.raises(InputError, match=words):
        trait_values(PANEL, pd.DataFrame(), frame(text))


def test_the_files_population_goes_first_and_lacking_regions_are_named(caplog):
    seasons = pd.DataFrame({"region": PANEL.regions, "population": 10})
    values = trait_values(
        PANEL.only(PANEL.regions[:2]), seasons, frame("region,Population,x\nR0001,1000,inf\nR0000,100,5")
    )
    np.testing.assert_equal(values.to_dict("list"), {"population": [2, 3], "x": [5, NAN]})
    note_lacking(values)
    assert caplog.messages == ["Note: `traits` lacks x for R0001."]


@pytest.mark.parametrize(
    ("events", "adjust_for", "is_adjusted"),
    [({}, [], False), ({}, ["trend"], True), ({"breaks": [7]}, [], True), ({"disrupted": [7]}, [], True)],
)
def test_the_adjusted_fit_is_made_for_a_term_a_break_or_a_disrupted_season(
    monkeypatch, events, adjust_for, is_adjusted
):
    monkeypatch.setattr(chance, "FEWEST_PERMUTATIONS", 19)
    monkeypatch.setattr(chance, "detectable_a1", lambda *_: NAN)
    panel = panel_of(Z[:1], **events)
    tables = memory_tables(
        panel, fit_tables(panel, [2], None)["fits"], Validation(permutations=19), 1, adjust_for
    )
    assert set(tables["adjusted"]["m"]) == ({1, 2} if is_adjusted else set())
    assert ("unadjusted" in tables) == bool(adjust_for)
    row = tables["summary"].iloc[0]
    assert row["a1"] == Estimator(panel).own.value[0, 0]
    assert tables["chance"]["a1_sign"].tolist() == ["negative" if row["ci_high"] < 0 else "unclear"]


def test_a_regions_score_is_zero_at_its_own_estimate_even_with_counting_noise():
    estimator = Estimator(replace(PANEL, counts=np.full(Z.shape, 500.0)))
    rho = estimator.rho_per_a[:, None] * estimator.own_jackknife
    np.testing.assert_allclose(discrepancies(estimator.moments, rho)[0], 0, atol=1e-8)


def test_the_robustness_of_all_regions_together_has_the_joint_test(monkeypatch):
    monkeypatch.setattr("seasonmemory.evidence.sensitivity.FEWEST_PERMUTATIONS", 19)
    table = sensitivity_table(PANEL, pd.DataFrame(columns=["change", "value"]), [1], 99, 1)
    p = table.query("region == ''")["p_damping"]
    as_analysed = chance.joint_damping_table(PANEL, 99, 1)["p_damping"].item()
    without_last = chance.joint_damping_table(panel_of(without(Z, [13])), 99, 1)["p_damping"].item()
    assert p.iloc[[0, -1]].tolist() == [as_analysed, without_last]
    assert as_analysed < 1


@pytest.mark.parametrize(("paper_a1", "is_named"), [(0.01, True), (0.004, False), (-0.01, False)])
def test_a_small_difference_from_the_papers_fit_is_named_if_the_printed_signs_differ(paper_a1, is_named):
    estimator = Estimator(panel_of(Z[:1]))
    estimator.own.value[:] = -0.02
    (cause,) = _discrepancies(estimator, np.array([paper_a1]))
    assert (cause is not None) == is_named


def test_with_few_seasons_the_trend_of_mean_z_has_their_t_interval():
    x = np.arange(8.0)
    z = 0.02 + np.outer(x, [0.001, 0.003, 0.002, 0.006])
    panel = panel_of(z)
    line = trait_results(panel, pd.DataFrame({"x": x}, panel.regions)).lines.query("measure == 'mean_z'")
    expected = stats.ttest_1samp(z[-1], 0).confidence_interval()
    assert line.iloc[-1][["low", "high"]].tolist() == pytest.approx(expected)


def test_a_covariate_that_is_the_trend_itself_gives_no_terms():
    covariates = {"year": np.arange(14.0)[None]}
    estimator = Estimator(panel_of(Z[:1]), 1, covariates["year"][..., None])
    assert adjusted_table([estimator], covariates).empty
