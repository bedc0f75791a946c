import numpy as np
import pytest

from seasonmemory import InputError, final_size
from seasonmemory.config.checking import validate
from seasonmemory.core.wording import Wording
from seasonmemory.models.closure.model import Epidemic
from seasonmemory.models.closure.settings import Closure
from seasonmemory.models.closure.summary import summarise_closure
from seasonmemory.models.closure.tables import closure_tables


@pytest.fixture(scope="module")
def tables():
    return closure_tables(Closure(thresholds=[0.01, 0.03, 0.05], budgets=[1, 14]))


def small_steps(threshold, days, remaining, step=0.005):
    """The same rule by the midpoint method, looking at the threshold after every step."""

    def change(s, e, i, beta):
        return np.array([-beta * s * i, beta * s * i - e / 1.9, e / 1.9 - i / 4.1])

    state, left, closed, peak = np.array([0.999, 0, 0.001]), 0, 0, (0, 0)
    for tick in range(int(330 / step)):
        if not left and state[2] >= threshold:
            left, closed = round(days / step), closed + days
        beta = 2 / 4.1 * (remaining if left else 1)
        state = state + step * change(*(state + step / 2 * change(*state, beta)), beta)
        left, peak = max(left - 1, 0), max(peak, (state[2], (tick + 1) * step))
    return 1 - state[0], *peak, closed


def test_attack_rates_match_independent_values(tables):
    rates = tables["sweep"].pivot(index="threshold", columns="closure_days", values="attack_rate")
    expected = [
        [0.610049, 0.591634, 0.559737],
        [0.651999, 0.655397, 0.675399],
        [0.692452, 0.694248, 0.655173],
    ]
    np.testing.assert_allclose(rates, expected, atol=1e-6, rtol=0)
    assert tables["best"]["attack_rate"].iloc[0] == pytest.approx(0.796812, abs=1e-6)
    assert tables["best"]["attack_rate"].iloc[0] == pytest.approx(final_size(2), abs=1e-6)


def test_worse_policies_are_marked(tables):
    sweep = tables["sweep"].set_index(["threshold", "closure_days"])
    assert set(sweep.index[sweep["longer_is_worse"]]) == {(0.03, 5), (0.03, 7), (0.05, 5)}
    assert set(sweep.index[sweep["earlier_is_worse"]]) == {(0.03, 7)}


def test_the_best_policy_keeps_to_its_budget(tables):
    best = tables["best"].set_index("budget")
    assert best.at[1, "days_closed"] == 0
    assert best.loc[14, ["threshold", "closure_days", "days_closed"]].tolist() == [0.05, 7, 14]


@pytest.mark.parametrize("remaining", [0, 0.6])
def test_outcomes_agree_with_plain_small_steps(remaining):
    outcome = Epidemic(Closure(infectious=0.001, remaining_contact=remaining)).run(0.03, 5)
    attack_rate, peak, peak_day, closed = small_steps(0.03, 5, remaining)
    assert [outcome.attack_rate, outcome.peak] == pytest.approx([attack_rate, peak], rel=1e-3)
    assert (outcome.peak_day, outcome.days_closed) == (pytest.approx(peak_day, abs=0.05), closed)


def test_a_threshold_that_the_peak_barely_touches_still_closes():
    epidemic = Epidemic(Closure())
    peak = epidemic.run(1, 3).peak
    assert [epidemic.run(peak * factor, 3).closures for factor in (1 - 1e-6, 1 + 1e-6)] == [1, 0]


def test_an_epidemic_below_the_threshold_of_growth_dies_out():
    assert Epidemic(Closure(r0=0.5)).run(0.01, 3).attack_rate == pytest.approx(2e-6, rel=1e-3)


@pytest.mark.parametrize(
    "settings", [{"thresholds": [1.5]}, {"closure_days": -3}, {"remaining_contact": 1}, {"r0": 0}]
)
def test_impossible_settings(settings):
    with pytest.raises(InputError, match=next(iter(settings))):
        validate(Closure, settings, "")


def test_the_summary_says_what_the_tables_hold():
    settings = Closure(closure_days=[3, 5], thresholds=[0.03, 0.05], budgets=[1, 1000])
    assert summarise_closure(closure_tables(settings), Wording())["findings"][:-1] == [
        "Without closure, 79.7% are infected.",
        "Of 4 policies, 2 do worse than the next shorter closure, and 0 do worse than closing a little later.",
        "With at most 1000 closed days, the best policy closes for 3 days when 3.00% are infectious: 65.2% are infected.",
    ]
