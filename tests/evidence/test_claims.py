"""Findings claim no more than the data show: under steps, drifts and disrupted seasons."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from false_findings import REPORTING, counts_of, panel_of, share_found, sizes
from in_memory import analysed
from simulated import table_of
from support import analysis, succeeds, weekly_counts, write_study

from seasonmemory import chance_test, sum_seasons
from seasonmemory.core.arrays import stream
from seasonmemory.core.sizes import xi
from seasonmemory.core.wording import Wording
from seasonmemory.evidence.adjusted import adjusted_table
from seasonmemory.evidence.chance import damping_table
from seasonmemory.evidence.change_points import level_shift
from seasonmemory.evidence.comparison import comparison_tables
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.pooled_fit import pooled_table
from seasonmemory.report.findings import sentence

STEP = np.repeat([1, 0.6], 10)


def kinds(z, **settings):
    return analysed(counts_of(z), **settings)["findings"].set_index("kind")


def detectable(z):
    return pd.Series([chance_test(one, 1, permutations=19)["detectable_a1"].item() for one in z])


def test_the_detectable_a1_would_show_about_four_times_in_five():
    stated = detectable(sizes(0, 20, stream(1), shared=0))
    assert stated.count() >= 12
    assert 0.7 < share_found(sizes(stated.median(), 1000, stream(2), shared=0)) < 0.95


def test_nothing_is_said_to_be_detectable_behind_a_step_or_in_a_single_case():
    assert detectable(sizes(0, 20, stream(3), shared=0) * STEP).isna().all()
    assert detectable([np.eye(20)[7] * 1e-5]).isna().all()


def test_in_large_epidemics_only_a_stronger_a1_would_show():
    """At z = 0.5 the slope of ξ is 0.885, against 0.507 at z = 0.02."""
    z = sizes(0, 8, stream(4), shared=0)
    np.testing.assert_allclose(detectable(25 * z), detectable(z) * 0.885 / 0.507, rtol=0.06)


def test_one_region_among_many_needs_a_stronger_a1():
    z = sizes(0, 47, stream(5), shared=0)
    assert not chance_test(table_of(z), 1, permutations=19)["detectable_a1"].max() > -0.45


def test_a_declared_break_restores_the_power_and_makes_no_false_findings():
    def found(a1, breaks):
        z = sizes(a1, 300, stream(6), shared=0) * STEP
        return (damping_table(panel_of(z, breaks), 19, 1)["p_damping"] <= 0.05).mean()

    assert found(-0.35, ()) < 0.15
    assert found(-0.35, (10,)) > 0.72
    assert found(0, (10,)) < 0.08


def test_breaks_reach_the_test_from_python_and_from_a_config(tmp_path):
    counts = counts_of(sizes(-0.4, 2, stream(7)) * STEP**2)
    assert set(chance_test(sum_seasons(counts, 1e6), 1)["finding"]) == {"trend"}
    assert set(chance_test(sum_seasons(counts, 1e6, breaks=[2000]), 1)["finding"]) == {"memory"}
    settings = analysis(population=1e6, season={"breaks": [2000]})
    succeeds("run", "validate", cwd=write_study(tmp_path, counts, analyses=[settings]))
    chance, adjusted = (pd.read_csv(tmp_path / f"results/flu/{name}.csv") for name in ("chance", "adjusted"))
    assert set(chance["finding"]) == {"memory"}
    assert "break_2000" in set(adjusted["term"])


def test_the_adjusted_and_pooled_fits_take_a_new_level_at_a_break():
    z = sizes(-0.35, 30, stream(8)) * STEP
    terms = adjusted_table([Estimator(panel_of(z[:1], (10,)))], {}).set_index("term")["estimate"]
    rows = np.delete(np.arange(1, 20), 9)
    unexplained = xi(z[0, rows]) - terms["a1"] * z[0, rows - 1]
    expected = sm.OLS(unexplained, sm.add_constant(np.column_stack([rows, rows >= 10]))).fit()
    np.testing.assert_allclose(terms[["ln_r0", "trend", "break_10"]], expected.params)
    assert Estimator(panel_of(z, (10,))).pooled.value == pytest.approx(-0.35, abs=0.05)


def test_a_step_in_the_level_is_pointed_out_until_it_is_declared():
    z = sizes(-0.35, 5, stream(9)) * STEP
    step = kinds(z).loc["likely_break"]
    assert (step["season"], step["estimate"]) == (2000, pytest.approx(0.6, abs=0.06))
    assert "likely_break" not in kinds(z, breaks=[2000]).index
    assert level_shift(panel_of(sizes(0, 5, stream(9)) * REPORTING["A decline"](None))) is None


def test_a_cut_in_the_sentinels_suggests_a_break_at_the_next_epidemic():
    counts = weekly_counts(["A", "B"], 2005, 2018)
    sentinels = np.where(counts["year"] * 100 + counts["week"] < 201515, 10, 6)
    counts = counts.assign(per_sentinel=counts["count"] + 1.0, count=(counts["count"] + 1) * sentinels)
    step = analysed(counts)["findings"].set_index("kind").loc["sentinel_break"]
    assert (step["season"], step["subject"], step["estimate"]) == (2015, "2015", pytest.approx(0.6, abs=0.02))


@pytest.mark.parametrize("scenario", [*REPORTING, "A 20% step"])
def test_regions_with_equal_memory_are_not_said_to_differ(scenario):
    def differ(seed):
        rng = stream(seed, "equal")
        z = sizes(-0.3, 10, rng) * (REPORTING[scenario](rng) if scenario in REPORTING else np.sqrt(STEP))
        return pooled_table([Estimator(panel_of(z))], 99, 1)["p_regions_differ"].item() <= 0.05

    assert np.mean([differ(seed) for seed in range(60)]) <= 0.08


def test_a_comparison_says_when_one_side_drifts():
    z = sizes(-0.3, 10, stream(10))
    pair = comparison_tables({"steady": panel_of(z[:5]), "cut": panel_of(z[5:] * STEP)}, 1)[1].iloc[0]
    assert (pair["sign"], pair["may_drift"]) == ("negative", True)
    declared = comparison_tables({"steady": panel_of(z[:5]), "cut": panel_of(z[5:] * STEP, (10,))}, 1)[
        1
    ].iloc[0]
    assert (declared["sign"], declared["may_drift"]) == ("unclear", False)


def test_following_a_drift_earns_memory_no_credit():
    found = [kinds(sizes(0, 20, stream(seed), shared=0) * np.linspace(1, 0.8, 20)).index for seed in range(5)]
    assert not any("memory_forecasts_better" in one for one in found)
    assert any("forecasts_better_without_damping" in one for one in found)


def test_the_reference_of_the_adjusted_a1_rests_on_the_same_seasons():
    counts = counts_of(sizes(-0.3, 1, stream(13)))
    births = pd.DataFrame({"region": "", "year": range(1990, 2010), "name": "births"})
    births["value"] = stream(14).uniform(5, 9, 20)

    def estimates(covariates):
        tables = analysed(counts, adjust_for=["births"], covariates=covariates)
        row = tables["findings"].set_index("kind").loc["adjusted_a1"]
        return row["reference"], tables["summary"]["a1"].item()

    reference, a1 = estimates(births)
    assert reference == pytest.approx(a1)
    reference, a1 = estimates(births[:14])
    assert reference != pytest.approx(a1, abs=0.01)


def test_a_large_disrupted_season_is_not_said_to_have_fallen():
    z = sizes(0, 3, stream(11))
    z[:, 4] *= 4
    z[:, 12] *= 0.01
    records = analysed(counts_of(z), disrupted=[1994])["statements"]
    (text,) = (sentence(record, Wording()) for record in records if record.kind == "likely_disrupted")
    assert text.startswith("Cases in season 2002 fell")
    assert "disrupted: [1994, 2002]" in text


@pytest.mark.parametrize("z", [[0.01, 0.02, 0.04, 0.03, 0.01], np.eye(20)[7] * 1e-5])
def test_a_series_that_cannot_be_tested_is_not_called_chance(z):
    assert chance_test(z, 1)["finding"].item() == "not tested"


def test_an_undeclared_collapse_cannot_make_the_finding():
    """With the two seasons held in place, the test is that of the series with them declared."""
    z = sizes(0, 200, stream(12), shared=0)
    z[:, 9:11] *= 0.01
    undeclared = damping_table(panel_of(z), 19, 1)["p_damping"]
    declared = panel_of(z)
    declared.disrupted[9:11] = True
    assert (undeclared >= damping_table(declared, 19, 1)["p_damping"]).all()


def test_a_side_of_a_comparison_has_the_interval_of_the_pooled_fit():
    panel = panel_of(sizes(-0.3, 6, np.random.default_rng(0)))
    side = comparison_tables({"one": panel, "other": panel}, 1)[0].iloc[0]
    pooled = pooled_table([Estimator(panel)], 9, 1).iloc[0]
    assert side[["ci_low", "ci_high"]].tolist() == pytest.approx(pooled[["ci_low", "ci_high"]].tolist())


def test_a_detectable_a1_below_minus_one_is_still_stated():
    z = np.random.default_rng(1).uniform(0.7, 0.8, (2, 30))
    headline = analysed(counts_of(z))["findings"].iloc[0]
    assert headline["kind"] == "no_memory_found"
    assert headline["estimate"] < -1


def test_only_the_seasons_that_a_model_forecast_count_as_tested():
    z = np.random.default_rng(0).uniform(0.01, 0.03, (1, 18))
    tables = analysed(counts_of(z), exclude=[2002])
    tested = tables["findings"].set_index("kind").filter(like="memory_forecasts", axis=0)["n"].item()
    assert tested == (tables["backtest"]["model"] == "pooled").sum() < tables["backtest"]["season"].nunique()


def test_a_shorter_series_is_not_said_to_have_stronger_memory():
    found = []
    for seed in range(100):
        z = np.random.default_rng(seed).lognormal(-4.6, 0.3, (2, 47, 25))
        z[0, :, 10:] = np.nan
        sides = {"short": panel_of(z[0]), "long": panel_of(z[1])}
        found.append(comparison_tables(sides, 1)[1]["sign"][0] != "unclear")
    assert np.mean(found) <= 0.08
