import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from seasonmemory import InputError, final_size
from seasonmemory.config.checking import validate
from seasonmemory.core.wording import Wording
from seasonmemory.models.sirs.model import Continuous, Discrete, Rates, invariant
from seasonmemory.models.sirs.settings import Contacts, Sirs
from seasonmemory.models.sirs.summary import summarise_sirs
from seasonmemory.models.sirs.tables import sirs_tables

START = np.array([0.999, 0.001, 0])
FIGURE_2 = Rates(beta=0.1, gamma=0.5, q=0.02, m=0.5, theta=0.001)
FIGURE_4B = Rates(beta=0.1, gamma=0.5, q=0.02, m=1, theta=0)


def tables(rates, **settings):
    return sirs_tables(validate(Sirs, {"scenarios": [{"name": "a", **vars(rates), **settings}]}, ""))


def test_equilibria_of_figure_2():
    endemic = tables(FIGURE_2, h=10)["equilibria"].query("kind == 'endemic'").set_index("model")
    assert endemic.loc["continuous", ["psi", "phi"]].tolist() == pytest.approx([0.4, 0.0545455], abs=5e-8)
    assert endemic.loc["step", ["psi", "phi"]].tolist() == pytest.approx([0.4054295, 0.0540519], abs=5e-8)
    assert endemic.at["step", "spectral_radius"] == pytest.approx(0.981634, abs=5e-7)
    assert endemic["stable"].all()


def test_the_discrete_sir_keeps_invariant_13_but_not_the_times():
    result = tables(FIGURE_4B, h=10)
    run = result["trajectories"].query("model == 'step'")
    assert np.ptp(run["psi"] + run["phi"] - 0.4 * np.log(run["psi"])) < 1e-13
    assert np.ptp(run["invariant"]) < 1e-13
    step = result["steps"].set_index("h").loc[10]
    assert step["largest_psi_gap"] == pytest.approx(0.145, abs=5e-4)
    assert step["peak_t_discrete"] == 270


def test_the_continuous_peak_does_not_move_with_the_step():
    def slowness(psi):  # dt/dψ along the SIR orbit, whose peak is at ψ = 1/R₀
        return 1 / (0.05 * psi * (1 - psi + 0.4 * np.log(psi / 0.999)))

    day, result = integrate.quad(slowness, 0.4, 0.999)[0], tables(FIGURE_4B, h=10)
    assert round(day, -1) == 240
    np.testing.assert_allclose(result["steps"]["peak_t_continuous"], day, rtol=1e-7)
    assert result["summary"].query("model == 'continuous'")["peak_t"].item() == pytest.approx(day)


def test_sis_has_no_immune_class_to_slow_its_return():
    radii = [tables(Rates(0.1, 5, 0.1, 0, theta), days=50)["equilibria"] for theta in (0, 0.001)]
    pd.testing.assert_frame_equal(*radii)
    assert radii[1].query("kind == 'endemic'")["spectral_radius"].tolist() == pytest.approx(
        [0.666, np.exp(-0.4)], abs=5e-4
    )


def test_the_summary_says_what_the_tables_hold():
    result = tables(FIGURE_4B, h=10, steps=[10])
    assert summarise_sirs(result, Wording())["findings"] == [
        "a (R₀ = 2.5): The discrete and continuous models agree on stability at every step tried, up to h = 10. "
        "At equal times, their susceptible shares differ by up to 0.15."
    ]
    result["steps"]["same_stability"] = False
    assert "disagree on stability from h = 10" in summarise_sirs(result, Wording())["findings"][0]


def test_invariant_15_holds_for_the_continuous_model_only():
    rates = Rates(0.1, 0.5, 0.02, 0.5, 0)
    assert np.ptp(invariant(rates, Continuous(rates).run(START, np.arange(1000.0)))) < 1e-8
    assert np.ptp(invariant(rates, Discrete(rates, 10).run(START, 100))) > 1e-3


def test_the_sis_model_is_logistic_with_the_factor_that_equation_12_lacks():
    t, growth, force = np.arange(50.0), 0.4, 0.5
    logistic = growth / force / (1 + (growth / force / 0.001 - 1) * np.exp(-growth * t))
    np.testing.assert_allclose(Continuous(Rates(0.1, 5, 0.1, 0, 0)).run(START, t)[:, 1], logistic, rtol=1e-8)


def test_the_sirs_final_size_is_the_main_models():
    start = np.array([1 - 1e-10, 1e-10, 0])
    assert Discrete(FIGURE_4B, 10).run(start, 2000)[-1, 2] == pytest.approx(final_size(2.5), abs=1e-8)
    assert Continuous(FIGURE_4B).run(start, np.array([0, 9000.0]))[-1, 2] == pytest.approx(
        final_size(2.5), abs=1e-8
    )


@pytest.mark.parametrize(
    ("contacts", "distribution"),
    [
        (Contacts(), stats.poisson(3)),
        (Contacts(distribution="negative_binomial", dispersion=0.5), stats.nbinom(0.5, 0.5 / 3.5)),
        (
            Contacts(distribution="table", probabilities=list(stats.binom(6, 0.5).pmf(range(7)))),
            stats.binom(6, 0.5),
        ),
    ],
)
def test_model_1_is_the_papers_sum_over_contacts(contacts, distribution):
    model, j = Discrete(Rates(0.3, 3, 0.2, 0.7, 0.05), 1, contacts), np.arange(600)
    escape = ((1 - 0.3 * 0.3) ** j * distribution.pmf(j)).sum()
    expected = [
        0.6 * escape + 0.3 * 0.2 * 0.3 + 0.005,
        0.6 * (1 - escape) + 0.8 * 0.3,
        0.7 * 0.2 * 0.3 + 0.095,
    ]
    np.testing.assert_allclose(model.run(np.array([0.6, 0.3, 0.1]), 1)[1], expected, rtol=1e-10)

    state = model.endemic_state()
    np.testing.assert_allclose(model.run(START, 3000)[-1], state, rtol=1e-8)
    nudges = 1e-7 * np.array([[-1, 1, 0], [-1, 0, 1]])
    jacobian = np.array([(model.run(state + nudge, 1)[1] - state)[1:] / 1e-7 for nudge in nudges])
    assert model.growth(state) == pytest.approx(np.abs(np.linalg.eigvals(jacobian)).max(), rel=1e-5)


def test_the_cohort_number_is_the_double_sum_7():
    model = Discrete(Rates(0.1, 5, 0.1, 0.5, 0.01))
    psi = model.run(START, 600)[:, 0]
    expected = [
        sum(0.9 ** (k - 1) * 0.1 * 0.5 * psi[n + 1 : n + k + 1].sum() for k in range(1, 500)) for n in (0, 20)
    ]
    np.testing.assert_allclose(model.cohort_numbers(model.run(START, 20))[[0, 20]], expected, rtol=1e-10)


@given(*[st.floats(0.01, 1)] * 4, st.floats(0.1, 20))
def test_shares_stay_shares_and_r0_decides_invasion(beta, q, m, theta, gamma):
    rates = Rates(beta, gamma, q, m, theta)
    states = Discrete(rates).run(START, 60)
    np.testing.assert_allclose(states.sum(axis=1), 1)
    assert states.min() >= -1e-15
    if abs(rates.r0 - 1) > 1e-6:
        assert (Discrete(rates).growth(rates.state_at(0)) < 1) == (rates.r0 < 1)


def test_the_discrete_endemic_state_is_stable_in_5000_random_settings():
    """The paper leaves this open. Rates are per step, so this covers every allowed h."""
    rng, radii = np.random.default_rng(0), []
    for q, m, theta, r0 in zip(
        *rng.uniform(0.001, 1, (3, 5000)), 10 ** rng.uniform(0.01, 3, 5000), strict=True
    ):
        model = Discrete(Rates(1, r0 * q, q, m, theta))
        radii.append(model.growth(model.endemic_state()))
    assert max(radii) < 1


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"h": 51}, "q·h = 1.02 is no probability"),
        ({"theta": 0.2, "h": 10}, "theta·h = 2 is no probability"),
        ({"beta": 1.5}, r"scenarios\[0\].beta"),
        ({"contacts": {"distribution": "table", "probabilities": [0.5, 0.2]}}, "add up to 0.7"),
        ({"contacts": {"distribution": "table", "probabilities": [0, 1]}}, "has mean 1"),
    ],
)
def test_impossible_settings(settings, message):
    with pytest.raises(InputError, match=message):
        tables(FIGURE_2, **settings)


def test_the_endemic_gap_is_the_steps_excess_over_the_continuous_model():
    gap = tables(FIGURE_2, h=10)["steps"].set_index("h").at[10, "endemic_psi_gap"]
    assert gap == pytest.approx(0.4054295 - 0.4, abs=1e-7)
