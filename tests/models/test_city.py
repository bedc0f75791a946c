import numpy as np
import pandas as pd
import pytest
from pairwise_city import pair_by_pair
from scipy import stats

from seasonmemory import InputError, final_size
from seasonmemory.core.arrays import stream
from seasonmemory.core.wording import Wording
from seasonmemory.models.city.calibration import calibrate, secondary_cases
from seasonmemory.models.city.epidemic import Epidemic
from seasonmemory.models.city.population import ADULT, ELDERLY, FACILITIES, PRESCHOOL, build_population
from seasonmemory.models.city.scenarios import run_scenario, shared_city, threshold_table
from seasonmemory.models.city.settings import City, Policy
from seasonmemory.models.city.summary import summarise_city
from seasonmemory.models.city.tables import city_tables


def epidemic(settings, on_trains=0.0, seed=0, **policy):
    city = build_population(settings, stream(0))
    return Epidemic(city, settings, calibrate(city, settings), on_trains, Policy(**policy), stream(seed))


def test_the_city_follows_the_census():
    city = build_population(City(population=200_000), stream(0))
    homes = np.bincount(city.homes.sizes)[1:] / len(city.homes.sizes)
    np.testing.assert_allclose(homes, [0.276, 0.251, 0.188, 0.169, 0.068, 0.031, 0.017], atol=0.005)
    assert [(city.age == age).mean() for age in (PRESCHOOL, ELDERLY)] == pytest.approx(
        [0.0466, 0.1736], abs=1e-4
    )
    assert (city.age[city.homes.members[city.homes.starts]] >= ADULT).all()
    workers = city.facilities.sizes[city.facility_kind == FACILITIES.index("work")].sum()
    assert city.lines.sizes.sum() / workers == pytest.approx(0.467, abs=0.01)


@pytest.mark.parametrize("r0", [1.5, 2.5])
def test_one_well_mixed_group_follows_the_final_size_equation(r0):
    contact = dict.fromkeys(
        ("child_to_child", "adult_to_child", "to_adult", "neighbourhood_factor", *FACILITIES), 0
    )
    settings = City(
        population=200_000,
        r0=r0,
        people={"community": 200_000},
        contact=contact | {"community": [1e-5] * 4},
        illness={"go_to_bed": [0.6] * 4},
    )
    assert epidemic(settings).run().daily["recovered"].iloc[-1] / 200_000 == pytest.approx(
        final_size(r0), abs=0.01
    )


def test_index_cases_infect_r0_people():
    counts = secondary_cases(epidemic(City(population=20_000, r0=1.7)), 4000)
    assert abs(counts.mean() - 1.7) < 3 * stats.sem(counts) < 0.1


@pytest.mark.parametrize(
    ("policy", "rules"),
    [({}, {}), ({"closure": 0.05, "trains": 0.03}, {"stranded": "stay_home", "closed_days": 3})],
)
def test_a_small_city_agrees_with_a_pair_by_pair_simulation(policy, rules):
    people = {"neighbourhood": 100, "community": 200, "rail_lines": 2, "carriage": 12}
    contact = {"community": [1e-4, 3e-4, 8e-4, 1.6e-3]}
    settings = City(population=400, initial_cases=8, people=people, contact=contact, rules=rules)
    model, rng = epidemic(settings, 0.05, **policy), stream(1)
    fast, plain = [], []
    for _ in range(250):
        outcome = Epidemic(model.city, settings, model.scale, 0.05, Policy(**policy), rng).run()
        newly = outcome.daily["newly_in_bed"]
        fast.append((outcome.daily["recovered"].iloc[-1], newly.idxmax(), newly.max(), outcome.days_closed))
        plain.append(pair_by_pair(model.city, settings, model.scale, 0.05, Policy(**policy), rng))
    for ours, theirs in zip(np.transpose(fast), np.transpose(plain), strict=True):
        assert stats.ks_2samp(ours, theirs, method="asymp").pvalue > 0.005


@pytest.mark.parametrize("rules", [{}, {"absence": "city", "reopen": "never", "stranded": "stay_home"}])
def test_people_are_conserved(rules):
    outcome = epidemic(City(population=10_000, rules=rules), 0.003, closure=0.01, trains=0.01).run()
    daily = outcome.daily
    assert (daily[["susceptible", "latent", "infectious", "recovered"]].sum(axis=1) == 10_000).all()
    assert (daily["in_bed"] <= daily["infectious"]).all()
    assert daily[["latent", "infectious"]].iloc[-1].sum() == 0
    assert outcome.days_closed > 0


def test_a_closed_group_has_no_contacts():
    contact = dict.fromkeys(("child_to_child", "adult_to_child", "to_adult"), 0) | {"community": [0] * 4}
    rules, illness = {"absence": "city", "reopen": "never"}, {"latent": [1], "days_before_bed": 0}
    settings = City(population=5000, contact=contact, rules=rules, illness=illness)
    assert epidemic(settings, 0.01).run().daily["recovered"].iloc[-1] > 100
    assert epidemic(settings, 0.01, closure=0).run().daily["recovered"].iloc[-1] == settings.initial_cases


def test_a_replicate_depends_on_its_seed_alone():
    runs = [
        run_scenario(City(population=3000, replicates=n), "low", "both_1", seed)
        for n, seed in ((2, 1), (3, 1), (2, 2))
    ]
    two, three, other = (run["replicates"] for run in runs)
    pd.testing.assert_frame_equal(two, three[:2])
    assert two["attack_rate"].tolist() != other["attack_rate"].tolist()


def test_findings_follow_the_peak_days():
    settings = City(
        train_transmission={"none": 0, "high": 0.003},
        policies={"idle": {}, "shut": {"closure": 0.01}, "halt": {"trains": 0.01}},
    )
    means = {
        "none+idle": 50,
        "none+shut": 70,
        "none+halt": 50,
        "high+idle": 40,
        "high+shut": 40,
        "high+halt": 48,
    }
    rows = [(*settings.scenarios[name], at, mean + at) for name, mean in means.items() for at in (-1, 0, 1)]
    replicates = pd.DataFrame(rows, columns=["train_transmission", "policy", "replicate", "peak_day"])
    replicates[
        ["peak_height", "attack_rate", "days_closed", "days_trains_stopped", "day", "newly_in_bed"]
    ] = 0
    replicates["fizzled"] = False
    tables = city_tables(replicates, replicates, settings)
    findings = tables["findings"]
    assert findings[["days", "holds"]].values.tolist() == [[8, False], [20, True], [0, False], [-20, True]]
    tables["thresholds"] = threshold_table(settings, shared_city(City(population=5000), 1))
    assert summarise_city(tables, Wording())["findings"][:-1] == [
        "The paper finds that stopping trains does not delay the peak. The delay here: "
        "halt, on trains high: +8.0 days (95% interval 5.7 to 10.3), against the paper.",
        "The paper finds that closure delays the peak. The delay here: "
        "shut, on trains none: +20.0 days (95% interval 17.7 to 22.3), as in the paper. "
        "shut, on trains high: +0.0 days (95% interval −2.3 to 2.3), not detected.",
        "The paper finds that transmission on trains weakens that delay. Its change here: "
        "shut, on trains high: −20.0 days (95% interval −22.7 to −17.3), as in the paper.",
        "People come whole: under shut, a group of 14 acts with 1 in bed, which is 7.1% and not 1.0%.",
        "People come whole: under halt, a group of 111 acts with 2 in bed, which is 1.8% and not 1.0%.",
    ]
    welch = stats.ttest_ind([69, 70, 71], [49, 50, 51], equal_var=False).confidence_interval()
    assert findings.loc[1, ["ci_low", "ci_high"]].tolist() == pytest.approx(list(welch))


def test_an_unreachable_r0_is_refused():
    contact = dict.fromkeys(FACILITIES, 0) | {"community": [0] * 4}
    with pytest.raises(InputError, match="too few contacts"):
        epidemic(City(population=1000, r0=9, contact=contact))


def test_the_threshold_in_force_is_shown_and_is_the_one_that_acts():
    shares = {"a": 0.001, "b": 0.049, "c": 0.05}
    settings = City(
        population=3000,
        rules={"facilities": ["work"]},
        policies={name: {"closure": one} for name, one in shares.items()},
    )
    assert threshold_table(settings, shared_city(settings, 1))["in_force"].tolist() == [0.05, 0.05, 0.1]
    closed = [epidemic(settings, closure=share).run().days_closed for share in (0.001, 0.049, 0.05, 0.099)]
    assert closed[0] == closed[1] > closed[2] == closed[3]


def test_epidemics_that_fizzle_are_counted_apart():
    settings = City(
        population=3000, initial_cases=1, replicates=24, train_transmission={"none": 0}, policies={"idle": {}}
    )
    run = run_scenario(settings, "none", "idle", 1)
    tables, large = (
        city_tables(run["replicates"], run["daily"], settings),
        run["replicates"].query("attack_rate > 0.3"),
    )
    summary = tables["summary"].set_index("measure")
    assert 3 < len(large) < 21
    assert summary.at["peak_day", "mean"] == pytest.approx(large["peak_day"].mean())
    exact = stats.binomtest(24 - len(large), 24)
    assert summary.loc["fizzled", ["mean", "ci_low", "ci_high"]].tolist() == pytest.approx(
        [exact.statistic, *exact.proportion_ci()]
    )
    in_bed = run["daily"].merge(large["replicate"])["newly_in_bed"].sum()
    assert tables["curves"]["mean"].sum() == pytest.approx(in_bed / len(large))
