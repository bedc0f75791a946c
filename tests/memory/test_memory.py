import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import optimize
from simulated import table_of

from seasonmemory import InputError, classify, fit_memory, simulate, xi
from seasonmemory.core.arrays import nanmean
from seasonmemory.memory.behaviour import bifurcation_table, dynamics_table, one_system
from seasonmemory.memory.dynamics import Systems, classify_systems
from seasonmemory.memory.geometric import geometric_table, geometric_trajectories, remembered
from seasonmemory.memory.panel import Panel
from seasonmemory.models.dynamics.tables import phase_table

NOISE = np.random.default_rng(3).uniform(0.01, 0.04, 16)


def literal_run(r0, a, start, steps):
    """Equation (1), solved as written."""
    z = list(start)
    for _ in range(steps):
        r = r0 * np.exp(sum(a_j * z[-j] for j, a_j in enumerate(a, 1)))
        z.append(
            optimize.brentq(lambda x, r=r: 1 - np.exp(-r * x) - x, 1e-9, 1, xtol=1e-15) if r > 1 else 0.0
        )
    return z


def test_simulation_solves_the_papers_equation():
    expected = literal_run(1.5, [-1.2, -0.3], [0.1, 0.2], 15)
    assert 0 in expected
    np.testing.assert_allclose(simulate(1.5, [-1.2, -0.3], start=[0.1, 0.2], seasons=15), expected, atol=1e-9)
    by_function = simulate(1.5, lambda z: np.exp(-1.2 * z[0] - 0.3 * z[1]), start=[0.1, 0.2], seasons=15)
    np.testing.assert_allclose(by_function, expected, atol=1e-9)


@pytest.mark.parametrize(
    ("r0", "a", "scale"),
    [(1.4, [-0.45], 0.3), (1.05, [-0.3, -0.4], 0.04), (1.06, [-0.3, 0.1, -0.2, -0.15, 0.1], 0.05)],
)
def test_known_coefficients_are_recovered_from_a_noiseless_run(r0, a, scale):
    z = literal_run(r0, a, scale * np.random.default_rng(0).uniform(0.7, 1.3, len(a)), 16)
    fit = fit_memory(z, len(a))
    np.testing.assert_allclose(fit.coefficients["estimate"], [np.log(r0), *a], rtol=1e-7)
    free = fit.trajectories.query("kind == 'free_run'")
    np.testing.assert_allclose(free["z"], literal_run(r0, a, z[: len(a)], 26)[len(a) :], rtol=1e-6)


@pytest.mark.parametrize("scale", [1, 1e-7])
def test_intervals_and_p_values_are_those_of_statsmodels(scale):
    z = NOISE * scale
    direct = sm.OLS(xi(z[2:]) / scale, sm.add_constant(np.column_stack([z[1:-1], z[:-2]]) / scale)).fit()
    ours = fit_memory(z, 2).coefficients
    np.testing.assert_allclose(ours[["ci_low", "ci_high"]][1:], direct.conf_int()[1:], rtol=1e-9)
    np.testing.assert_allclose(ours["p_value"], direct.pvalues, rtol=1e-9)


def test_a_gap_breaks_the_lags():
    table = pd.DataFrame({"region": "A", "season": range(2000, 2016), "z": NOISE}).query("season != 2002")
    fit = fit_memory(table, [1, 3])
    assert fit.fits["n"].tolist() == [13, 10]
    assert {2002, 2003}.isdisjoint(fit.yearly_a1["season"])
    runs = fit.trajectories.query("m == 3").groupby("kind")["season"].agg(["min", "max"])
    assert runs.values.tolist() == [[2006, 2025], [2006, 2016]]


def test_one_step_starts_from_observed_seasons():
    fit = fit_memory(NOISE, 1)
    ln_r0, a1 = fit.coefficients["estimate"]
    expected = [literal_run(np.exp(ln_r0), [a1], [z], 1)[1] for z in NOISE]
    np.testing.assert_allclose(fit.trajectories.query("kind == 'one_step'")["z"], expected, rtol=1e-8)


def test_a_region_without_a_fit_says_why_and_the_others_go_on():
    series = {
        "fine": NOISE,
        "short": NOISE[:5],
        "flat": [0.01] * 16,
        "zero": [0] * 16,
        "swing": [0.01, 0.03] * 8,
    }
    table = pd.concat(
        pd.DataFrame({"region": name, "season": range(len(z)), "z": z}) for name, z in series.items()
    )
    assert fit_memory(table, 2).fits.set_index("region")["status"].to_dict() == {
        "fine": "ok",
        "short": "too few seasons",
        "flat": "constant series",
        "zero": "constant series",
        "swing": "collinear lags",
    }


def test_yearly_a1_reproduces_each_season_and_is_undefined_after_zero():
    z = np.array([0.02, 0.0, 0.03, 0.01])
    yearly = fit_memory(z, 1, r0=0.998).yearly_a1
    assert yearly["a1"].isna().tolist() == [False, True, False]
    assert (yearly["a1"].dropna() > 0).all()
    assert literal_run(0.998, [yearly["a1"].iloc[2]], [0.03], 1)[1] == pytest.approx(0.01)


def test_geometric_memory_is_recovered_and_simulated():
    z = simulate(
        1.3, lambda past: np.exp(-0.6 * past @ 0.437 ** np.arange(len(past))), start=[0.3], seasons=12
    )
    panel = Panel(
        ["A", "rising"], np.arange(13), np.array([z, np.linspace(0.01, 0.05, 13)]), np.zeros(13, bool)
    )
    fits = geometric_table(panel)
    assert fits.loc[0, ["r0", "alpha", "sigma"]].tolist() == pytest.approx([1.3, 0.6, 0.437], rel=1e-5)
    assert fits["status"].tolist() == ["ok", "no damping"]
    np.testing.assert_allclose(geometric_trajectories(panel, fits, 0)["z"], z[1:], rtol=1e-4)


def test_a_smooth_run_has_the_lyapunov_exponent_of_two_nearby_orbits():
    near = [np.array(literal_run(2.0, [-0.5], [0.3 + gap], 12)) for gap in (0, 1e-4)]
    gaps = np.abs(near[1] - near[0])
    assert classify(2.0, [-0.5])["lyapunov"] == pytest.approx(np.log(gaps[-1] / gaps[-2]), abs=2e-3)


def test_short_memory_gives_only_equilibria_and_two_cycles():
    row = phase_table(1.5, 4, 12).query("sigma == 0")
    assert set(row["class"]) == {"equilibrium", "cycle"}
    assert set(row["period"].dropna()) == {2}
    assert (row["stable"] == (row["class"] == "equilibrium")).all()
    visited = bifurcation_table(one_system(1.5, [-2.0]), points=4).groupby("strength").size()
    assert visited.tolist() == [1, 2, 2, 2, 2]


def test_the_start_can_decide_between_chaos_and_a_cycle():
    assert classify(1.5, [-2, -0.8])["class"] == "chaotic"
    assert classify(1.5, [-2, -0.8], start=[0, 0])[["class", "period"]].tolist() == ["cycle", 3]


@pytest.mark.parametrize(
    "call",
    [
        lambda: fit_memory([0.1, 1.2]),
        lambda: fit_memory(NOISE, 0),
        lambda: simulate(1.5, [-1, -1], start=[0.1], seasons=3),
        lambda: simulate(1.5, lambda _: float("nan"), start=[0.1], seasons=3),
        lambda: classify(-1, [0.1]),
    ],
)
def test_impossible_arguments(call):
    with pytest.raises(InputError):
        call()


def test_geometric_memory_starts_afresh_after_a_gap_and_pays_for_three_parameters():
    np.testing.assert_allclose(remembered(np.array([1, 2, np.nan, 4, 8]), 0.5), [1, 2.5, np.nan, 4, 10])
    z = np.tile([0.01, 0.03], 8) + NOISE / 10
    fit = geometric_table(Panel.of(table_of(z[None]))).iloc[0]
    assert fit["adj_r2"] == pytest.approx(1 - (1 - fit["r2"]) * 14 / 12)


def test_geometric_memory_has_the_equilibrium_and_stability_of_its_own_map():
    def step(h):
        return literal_run(1.3, [-0.6], [h], 1)[1] + 0.4 * h

    h = optimize.brentq(lambda h: step(h) - h, 0.01, 0.9)
    row = classify_systems(
        Systems(np.log([1.3]), np.array([[-0.6]]), np.array([0.4]), np.array([[0.1]]))
    ).iloc[0]
    assert row["equilibrium"] == pytest.approx(0.6 * h)
    assert row["spectral_radius"] == pytest.approx(abs(step(h + 1e-5) - step(h - 1e-5)) / 2e-5, rel=1e-4)


def test_a_fitted_model_runs_on_from_its_first_seasons():
    """From two seasons of 0 this model falls into a cycle of three, two of them 0. From elsewhere it is chaotic."""
    panel = Panel.of(table_of(np.array([[0, 0, 0.2, 0.13, 0.11, 0.1]])))
    terms = pd.DataFrame(
        {"region": "R0000", "m": 2, "term": ["ln_r0", "a1", "a2"], "estimate": [np.log(1.5), -2, -0.8]}
    )
    row = dynamics_table(panel, terms, geometric_table(panel).head(0)).iloc[0]
    assert row[["class", "period"]].tolist() == ["cycle", 3]
    assert row["zero_share"] == pytest.approx(2 / 3, abs=0.001)


def test_the_yearly_a1_uses_the_best_fits_r0_and_gives_each_seasons_own_r():
    fit = fit_memory(NOISE, [1, 2, 3])
    assert fit.yearly_a1["r0"].iloc[0] == fit.fits.at[fit.fits["adj_r2"].idxmax(), "r0"]
    np.testing.assert_allclose(fit.yearly_a1["r_eff"], -np.log(1 - NOISE[1:]) / NOISE[1:])


def test_a_mean_passes_over_gaps():
    np.testing.assert_array_equal(nanmean(np.array([[1, np.nan, 3], [np.nan] * 3])), [2, np.nan])
