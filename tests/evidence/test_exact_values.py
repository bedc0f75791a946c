"""Each formula against a value worked out another way."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import signal, stats
from simulated import table_of, with_memory
from statsmodels.stats.meta_analysis import combine_effects

from seasonmemory import InputError, chance_test, fit_memory, xi
from seasonmemory.core.arrays import stream
from seasonmemory.evidence.adjusted import adjusted_table, covariates_of
from seasonmemory.evidence.batched import feasible_rows
from seasonmemory.evidence.best_fit_test import null_scores
from seasonmemory.evidence.bootstrap import bootstrap_table, yearly_interval_table
from seasonmemory.evidence.comparison import comparison_tables
from seasonmemory.evidence.criteria import criteria_table
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.shrinkage import shrunk_table
from seasonmemory.memory.panel import Panel

Z = with_memory([-0.4, -0.1, 0.2, -0.3], 16, np.random.default_rng(0))
TABLE = table_of(Z)


def test_bic_counts_the_variance_as_a_parameter():
    fit = sm.OLS(xi(Z[0, 1:]), sm.add_constant(Z[0, :-1])).fit()
    assert criteria_table(Panel.of(table_of(Z[:1])), [1])["bic"].iloc[1] == pytest.approx(
        fit.bic + np.log(15)
    )


def test_the_p_value_counts_the_data_among_the_shuffles():
    row = chance_test(Z[1], 1, permutations=19).iloc[0]
    null = null_scores(Z[1], feasible_rows(Z[1], [1]), 19, stream(1, "chance", "series"))[0]
    assert row["p_permutation"] * 20 == pytest.approx(1 + (null >= row["adj_r2"]).sum())
    assert row["noise_adj_r2"] == null.max()


def test_shrinkage_has_dersimonian_and_lairds_weights():
    estimator = Estimator(Panel.of(TABLE))
    rows = shrunk_table([estimator])
    variances = estimator.own.std_error[:, 0] ** 2
    between = combine_effects(rows["estimate"].to_numpy(), variances, method_re="dl").tau2
    assert between > 0
    np.testing.assert_allclose(rows["own_weight"], between / (between + variances))


def test_a_sides_measures_and_intervals():
    panel = Panel.of(table_of(Z[:1]))
    side = (
        comparison_tables({"a": panel, "b": Panel.of(table_of(Z[1:]))}, 1)[0]
        .query("name == 'a'")
        .set_index("measure")
    )
    later, earlier = (signal.detrend(part) for part in (Z[0, 1:], Z[0, :-1]))
    assert side.at["r2", "estimate"] == pytest.approx(stats.pearsonr(later, earlier)[0] ** 2, abs=0.02)
    # The jackknife of a mean is its usual standard error.
    limits = stats.t.interval(0.95, 15, Z[0].mean(), stats.sem(Z[0]))
    assert side.loc["mean_z", ["ci_low", "ci_high"]].tolist() == pytest.approx(limits)


def test_the_bootstraps_r0_is_the_exponential_of_its_intercept():
    rows = bootstrap_table(Panel.of(TABLE), fit_memory(TABLE, 1).fits, 99, 1)
    r0, intercept = (rows[rows["term"] == term].iloc[:, 3:].to_numpy() for term in ("r0", "ln_r0"))
    np.testing.assert_allclose(np.log(r0), intercept)


@pytest.mark.parametrize("r0", [0.99, 1.07])
def test_a_firm_sign_is_the_estimates_own(r0):
    fit = fit_memory(TABLE, 1, r0=r0)
    rows = yearly_interval_table(
        fit.yearly_a1, TABLE, fit.fits, bootstrap_table(Panel.of(TABLE), fit.fits, 199, 1)
    )
    agrees = (rows["a1"] * rows["ci_low"] > 0) & (rows["a1"] * rows["ci_high"] > 0)
    assert (rows["ci_low"] * rows["ci_high"] > 0).any()
    assert rows["sign_is_firm"].tolist() == agrees.tolist()


def test_the_adjusted_fit_leaves_out_disrupted_seasons_and_those_without_a_covariate():
    births = np.random.default_rng(1).uniform(5, 9, 16)
    births[4] = np.nan
    covariates = pd.DataFrame(
        {"region": "", "year": range(16), "name": "Births (thousands)", "value": births}
    )
    panel = Panel.of(table_of(Z[:1]), disrupted=[9])
    rows = adjusted_table([Estimator(panel)], covariates_of(panel, ["trend", "births"], covariates))
    assert rows["term"].tolist() == ["ln_r0", "a1", "trend", "births"]
    terms = rows.set_index("term")["estimate"]
    used = np.array([k for k in range(1, 16) if k not in (4, 9, 10)])
    unexplained = xi(Z[0, used]) - terms["a1"] * Z[0, used - 1]
    fit = sm.OLS(unexplained, sm.add_constant(np.column_stack([used, births[used]]))).fit()
    np.testing.assert_allclose(terms.drop("a1"), fit.params, rtol=1e-6)
    with pytest.raises(InputError, match="no column 'doses'"):
        covariates_of(panel, ["doses"], covariates)


def test_adjusting_removes_an_alternation_that_a_covariate_causes():
    rng = np.random.default_rng(2)
    births = 10 + np.tile([1, -1], 15) + rng.normal(0, 0.3, 30)
    panel = Panel.of(table_of(with_memory([0] * 20, 30, rng) * (births / 10) ** 3))
    covariates = pd.DataFrame({"region": "", "year": range(30), "name": "births", "value": births})
    rows = adjusted_table([Estimator(panel)], covariates_of(panel, ["births"], covariates))
    assert Estimator(panel).pooled.value < -0.3
    assert rows.query("term == 'a1'")["estimate"].median() == pytest.approx(0, abs=0.06)
