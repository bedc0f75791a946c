"""The one estimate of a₁: its value, its error rates, and the warnings that go with it."""

import numpy as np
import pandas as pd
import plain_estimator
import pytest
from estimates import atlases_that_name_a_disease, found_with_two_peaks, performance, size_effect_found
from false_findings import share_found
from hypothesis import given
from hypothesis import strategies as st
from in_memory import analysed
from scenarios import SCENARIOS, Scenario, model_sizes, times, with_two_peaks
from support import ROOT

from seasonmemory import InputError, estimate_memory, fit_memory, read_counts, sum_seasons
from seasonmemory.core.arrays import stream
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.power import PAIRS_FOR_POWER, seasons_needed
from seasonmemory.memory.panel import Panel

EVENTFUL = Scenario(
    28,
    lambda seasons: 0.97 ** np.arange(seasons) * times({8: 0.3} | dict.fromkeys(range(18, 28), 2))(seasons),
    disrupted=(8,),
    breaks=(18,),
    cases=400,
    noise=0.2,
)


def limits(table, lag):
    names = ["a1", "ci_low", "ci_high"] if lag == 1 else [f"a{lag}", f"a{lag}_ci_low", f"a{lag}_ci_high"]
    return table[names].iloc[0].tolist()


@pytest.mark.parametrize("m", [1, 2])
def test_it_agrees_with_a_plainly_written_one(m):
    table = EVENTFUL.table(-0.2, 3, stream(1))
    table["z"] *= np.repeat([1, 30, 300], 28)
    table.loc[[3, 40], "z"] = np.nan
    z, counts = (table[name].to_numpy(float).reshape(3, 28) for name in ("z", "count"))
    events = (np.arange(28) == 8, (np.arange(28) >= 18).astype(int))
    ours = estimate_memory(table, m, permutations=19)
    for result, regions in ((ours.regions, slice(1)), (ours.pooled, slice(3))):
        expected = plain_estimator.estimate(z[regions], counts[regions], *events, m)
        for lag in range(1, m + 1):
            assert limits(result, lag) == pytest.approx(expected[:, lag - 1], abs=1e-5)


@pytest.mark.parametrize("name", SCENARIOS)
@pytest.mark.parametrize(("regions", "panels"), [(1, 200), (30, 50)])
def test_it_is_centred_on_the_truth_and_its_interval_covers(name, regions, panels):
    is_near_the_limit = "rebound" in name  # so that it needs the benchmark's own number of panels
    result = performance(name, -0.3, regions, panels * (5 if is_near_the_limit else 1))
    assert result["covers"] >= 0.88
    assert is_near_the_limit or result["median"] == pytest.approx(-0.3, abs=0.06)


@pytest.mark.parametrize("name", [name for name in SCENARIOS if "rebound" in name or "break" in name])
def test_a_rebound_or_a_late_break_is_not_called_memory(name):
    assert performance(name, 0, 30, 100)["found"] <= 0.08


def test_counting_noise_makes_no_effect_of_size_and_hides_no_true_one():
    assert size_effect_found(0, 25) <= 0.08
    assert size_effect_found(-0.1, 15) >= 0.7


def test_the_headline_of_an_atlas_allows_for_the_number_of_diseases():
    shares = atlases_that_name_a_disease(40, regions=3)
    assert shares["in the headline"] <= 0.08
    assert shares["on its own"] > 0.3


def test_timing_that_varies_across_the_start_is_not_called_memory():
    shares = found_with_two_peaks(0, 40)
    assert shares["unwarned"] <= 0.08 < shares["passes"]


def test_the_report_and_the_library_warn_of_such_timing(caplog):
    counts = with_two_peaks(0, stream(0, "two peaks"), delays=np.resize([3, -3], 21))
    kinds = set(analysed(counts, start_week=1)["findings"]["kind"])
    assert "hangs_on_start" in kinds
    assert "effect_size" not in kinds
    estimate_memory(sum_seasons(counts, 1e6, start_week=1), permutations=199)
    assert "does not hold without the eight weeks" in caplog.text


def test_yearly_totals_get_a_warning_that_their_start_is_unchecked(caplog):
    counts = SCENARIOS["Steady reporting"].table(-0.45, 3, stream(2)).rename(columns={"season": "year"})
    counts = counts[["region", "year", "count"]]
    assert "start_unchecked" in set(analysed(counts)["findings"]["kind"])
    estimate_memory(sum_seasons(counts, 1e6), permutations=199)
    assert "start of a season cannot be checked" in caplog.text


@given(st.floats(1e-3, 40), st.floats(0.01, 100))
def test_neither_a_disrupted_season_nor_the_level_after_a_break_moves_it(shock, step):
    table = EVENTFUL.table(-0.2, 2, stream(3)).drop(columns="count")
    table["z"] /= 1000  # where ξ is straight
    factors = np.select([table["disrupted"], table["season"] >= 2008], [shock, step], 1)
    before, after = (Estimator(Panel.of(table.assign(z=table["z"] * one))).pooled for one in (1, factors))
    assert (after.value, after.std_error) == (
        pytest.approx(before.value, abs=1e-4),
        pytest.approx(before.std_error, abs=1e-4),
    )


def test_the_seasons_said_to_be_needed_would_show_memory_about_four_times_in_five():
    z = model_sizes(-0.3, 30, 60 * (PAIRS_FOR_POWER + 1), stream(4)).reshape(-1, PAIRS_FOR_POWER + 1)
    assert share_found(z) == pytest.approx(0.8, abs=0.05)
    assert seasons_needed(seasons=12, pairs=8, noise_share=0) == 35
    assert seasons_needed(seasons=12, pairs=8, noise_share=0.3) == 65
    assert np.isnan(seasons_needed(seasons=40, pairs=39, noise_share=0))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("A decline by 55%", "trend"),
        ("A season six times as large", "disrupted seasons"),
        ("30 cases a season", "counting noise"),
    ],
)
def test_the_summary_says_why_the_papers_fit_differs(name, cause):
    scenario = SCENARIOS[name]
    table = scenario.table(-0.35, 12, stream(5))
    tables = analysed(
        table[["region", "season", "count"]], disrupted=[1990 + at for at in scenario.disrupted]
    )
    summary = tables["summary"]
    assert summary["paper_differs_by"].mode().item() == cause
    paper = fit_memory(table, 1).coefficients.query("term == 'a1'")["estimate"]
    assert summary["paper_a1"].tolist() == pytest.approx(paper.tolist())
    ours = estimate_memory(tables["seasons"], permutations=199).regions
    pd.testing.assert_frame_equal(ours, summary[ours.columns], check_dtype=False)


def test_japans_twelve_seasons_cannot_tell():
    counts = read_counts(ROOT / "data/japan-seasons.csv").query("disease == 'influenza'")
    findings = analysed(counts.assign(count=counts["count"] / 10), disrupted=[2020, 2021])["findings"]
    rows = findings.set_index("kind")
    assert rows.loc["seasons_needed", ["n", "estimate"]].tolist() == [8, 35]
    assert rows.at["pooled_a1_unclear", "high"] - rows.at["pooled_a1_unclear", "low"] > 2
    assert "effect_size" not in rows.index


def test_too_few_seasons_give_no_estimate_and_a_bad_m_is_refused():
    result = estimate_memory([0.01, 0.03, 0.02, 0.04, 0.01])
    assert result.regions[["a1", "ci_low", "p_damping"]].isna().all(axis=None)
    assert result.pooled[["a1", "ci_low", "p_damping"]].isna().all(axis=None)
    with pytest.raises(InputError):
        estimate_memory([0.01, 0.03] * 8, m=0)
