import numpy as np
import pandas as pd
import pytest
from damping import WITHOUT, panel, share_found, share_found_jointly
from scipy import stats
from simulated import table_of, with_memory
from statsmodels.stats.multitest import multipletests
from support import ROOT

from seasonmemory import chance_test, read_counts, simulate, sum_seasons
from seasonmemory.evidence.chance import damping_table, joint_damping_table
from seasonmemory.evidence.disruption import likely_disrupted
from seasonmemory.evidence.permutation import q_values
from seasonmemory.memory.panel import Panel


@pytest.mark.parametrize("kind", WITHOUT)
def test_drift_steps_and_collapses_are_not_called_memory(kind):
    assert share_found(kind, 400, 12) <= 0.075


@pytest.mark.parametrize(
    ("kind", "seasons", "least"),
    [("a₁ = −0.3", 12, 0.34), ("a₁ = −0.3 on a falling trend", 20, 0.55), ("a₂ = −0.3 alone", 20, 0.5)],
)
def test_damping_is_found(kind, seasons, least):
    assert share_found(kind, 1000, seasons) >= least


def test_all_regions_together_have_more_power_and_no_more_errors():
    assert share_found_jointly("a₁ = −0.3", 30, 12) > 0.7
    assert share_found_jointly("Independent", 100, 12) <= 0.1


def test_regions_with_different_spans_do_not_make_joint_damping():
    z = np.random.default_rng(0).lognormal(-5, 0.2, (200, 30))
    z[abs(np.arange(30) - np.arange(200)[:, None] % 22 - 4) > 4] = np.nan
    assert joint_damping_table(panel(z), 199, 1)["p_damping"].item() > 0.05


@pytest.mark.filterwarnings("ignore:An input array is constant")
def test_the_p_value_is_the_share_of_independent_series_that_are_as_unlike():
    times = np.arange(6)

    def off_the_line(values, at):
        slope, intercept = np.polyfit(at, values, 1)
        return values - np.outer(at, slope) - intercept

    def correlations(roots):
        ranks = stats.rankdata(off_the_line(roots, times), axis=0)
        return stats.pearsonr(off_the_line(ranks[1:], times[1:]), off_the_line(ranks[:-1], times[1:]))[0]

    z = np.array([0.020, 0.026, 0.019, 0.022, 0.024, 0.018])
    null = correlations(np.random.default_rng(5).normal(size=(6, 40_000)))
    share = np.mean(null <= correlations(np.sqrt(z)[:, None]) + 1e-9)
    assert chance_test(z, 1)["p_damping"].item() == pytest.approx(share, abs=0.015)


def test_the_national_controls():
    counts = read_counts(ROOT / "data/japan-national.csv")
    found = {
        disease: chance_test(sum_seasons(rows, 127e6))["finding"].item()
        for disease, rows in counts.groupby("disease")
    }
    assert {name for name, finding in found.items() if finding in ("memory", "weak")} == {
        "erythema infectiosum",
        "mumps",
        "hand-foot-and-mouth",
    }
    assert found["chickenpox"] == found["exanthem subitum"] == "trend"


def test_one_strong_result_among_many_regions_is_not_lost_to_the_floor_of_p():
    z = np.random.default_rng(1).uniform(0.01, 0.03, (150, 20))
    z[0] = simulate(np.exp(0.0196), [-0.47], start=[0.005], seasons=19)
    row = chance_test(table_of(z), 1, permutations=199).iloc[0]
    assert (row["finding"], row["damping_lag"]) == ("memory", 1)
    assert row["q_value"] <= 0.05


def test_disrupted_seasons_are_neither_explained_nor_shuffled():
    z = with_memory([0.0], 14, np.random.default_rng(2))
    marked = table_of(z).assign(disrupted=lambda rows: rows["season"] >= 12)
    other = marked.assign(z=marked["z"].mask(marked["disrupted"], [*[0] * 12, 0.09, 0.001]))
    assert len({damping_table(Panel.of(table), 99, 1)["p_damping"].item() for table in (marked, other)}) == 1
    assert (
        chance_test(other.drop(columns="disrupted"))["p_damping"].item()
        != chance_test(other)["p_damping"].item()
    )


def test_q_values_pass_over_gaps():
    p = np.random.default_rng(4).uniform(size=20) ** 3
    np.testing.assert_allclose(
        q_values(np.append(p, np.nan)), [*multipletests(p, method="fdr_bh")[1], np.nan]
    )


def test_pandemic_seasons_are_flagged_and_the_low_years_of_a_cycle_are_not():
    japan = read_counts(ROOT / "data/japan-seasons.csv")
    assert likely_disrupted(Panel.of(sum_seasons(japan, 1e7, disease="influenza"))) == [2020, 2021]
    assert 2020 in likely_disrupted(Panel.of(sum_seasons(japan, 1e7, disease="gastroenteritis")))
    cycle = pd.DataFrame({"region": "A", "season": range(2005, 2025), "z": [0.02, 0.001, 0.018, 0.0012] * 5})
    assert likely_disrupted(Panel.of(cycle)) == []
