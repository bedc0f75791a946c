"""Gaps, week 53, zeros that stand for the future, and late reports, in the season under way."""

import numpy as np
import pandas as pd
import pytest
from in_memory import analysed
from support import ROOT, analysis, succeeds, weekly_counts, write_study

from seasonmemory import project_season, read_counts, sum_seasons
from seasonmemory.core.weeks import weeks_in_year
from seasonmemory.seasons.imputation import impute

COUNTS = weekly_counts(["A", "B", "C"], 2005, 2018)
QUANTILES = ["q05", "q25", "q50", "q75", "q95"]


def when(counts):
    return counts["year"] * 100 + counts["week"]


def projected(counts, **keys):
    return project_season(counts, 1e8, **keys).projection.set_index("region")


def steady(first=2008, last=2021, seed=0):
    """Poisson(1000) in every week."""
    weeks = [(year, week) for year in range(first, last + 1) for week in range(1, weeks_in_year(year) + 1)]
    table = pd.DataFrame(weeks, columns=["year", "week"]).assign(region="A")
    return table.assign(count=np.random.default_rng(seed).poisson(1000, len(table)))


def year_to_date(counts, tmp_path):
    counts.to_csv(tmp_path / "running.csv", index=False)
    return read_counts(tmp_path / "running.csv", cumulative=True)


def running_totals(counts):
    return counts.assign(count=counts.groupby(["region", "year"])["count"].cumsum())


@pytest.mark.parametrize("lacking", ["Tokyo", "all", "Tokyo, alone"])
def test_a_gap_over_the_peak_does_not_erase_it(idwr, lacking, caplog):
    counts = idwr[(idwr["disease"] == "influenza") & (when(idwr) <= 201920)]
    counts = counts[counts["region"] == "Tokyo"] if "alone" in lacking else counts
    is_tokyo = counts["region"] == "Tokyo"
    reported = counts.loc[is_tokyo & (when(counts) >= 201831), "count"].sum()
    in_gap = when(counts).between(201901, 201906) & (is_tokyo | (lacking == "all"))
    row = projected(counts[~in_gap], min_history=5).loc["Tokyo"]
    assert reported == 120_046
    assert row["q05"] < reported < row["q95"]
    assert row["q95"] < 2 * reported
    assert row["weeks_missing"] == 6
    assert "estimates unreported weeks" in caplog.text


def test_seasons_and_projections_estimate_a_gap_alike():
    counts = COUNTS[~(when(COUNTS).between(201803, 201804) & (COUNTS["region"] == "B"))]
    running = analysed(counts[when(counts) <= 201810])
    estimate = running["projection"].set_index("region").at["B", "likely_missing"]
    assert analysed(counts)["gaps"]["likely_missing"].item() == pytest.approx(estimate, rel=0.01)
    assert estimate == pytest.approx(COUNTS["count"].sum() - counts["count"].sum(), rel=0.15)
    said = running["findings"].set_index("kind")
    assert said.loc["projected_gap", ["region", "n", "estimate"]].tolist() == ["B", 2, estimate]
    assert said.at["running_gaps", "n"] == 1


@pytest.mark.parametrize("seed", range(5))
def test_imputation_keeps_reports_and_recovers_regions_that_move_together(seed):
    rng = np.random.default_rng(seed)
    true = np.outer(rng.uniform(1, 50, 4), rng.lognormal(3, 1, 52 * 10))
    hidden = true.copy()
    hidden[0, rng.choice(np.arange(420, 510), 8, replace=False)] = np.nan
    filled, error = impute(hidden, np.tile(np.arange(1, 53), 10), np.zeros(52 * 10, bool))
    np.testing.assert_array_equal(filled[~np.isnan(hidden)], true[~np.isnan(hidden)])
    assert filled[np.isnan(hidden)].sum() == pytest.approx(true[np.isnan(hidden)].sum(), rel=0.1)
    np.testing.assert_array_equal(error > 0, np.isnan(hidden))


def test_the_sum_across_a_gap_is_not_a_surge(tmp_path):
    counts = read_counts(ROOT / "data/measles.csv.gz").query("region in ('London', 'Leeds', 'Birmingham')")
    counts = counts.loc[when(counts).between(194501, 196320), ["region", "year", "week", "count"]]
    in_gap = when(counts).between(196314, 196319) & (counts["region"] == "London")
    with_gap = year_to_date(running_totals(counts)[~in_gap], tmp_path)
    whole, with_sum = (projected(one, start_week=38).loc["London"] for one in (counts, with_gap))
    assert with_sum["count_so_far"] == whole["count_so_far"]
    assert with_sum["q50"] == pytest.approx(whole["q50"], rel=0.05)


def test_a_gap_in_an_excluded_season_lends_no_cases_to_another_region(tmp_path):
    counts = pd.concat(
        [steady(2010, 2022), steady(2010, 2022).assign(region="B", count=10)], ignore_index=True
    )
    in_gap = np.where(
        counts["region"] == "A", when(counts).between(201529, 201532), when(counts).between(202204, 202205)
    )
    read = year_to_date(running_totals(counts)[~in_gap & (when(counts) <= 202210)], tmp_path)
    assert projected(read, exclude=[2015]).at["B", "count_so_far"] == 320


def test_a_gap_across_the_seasons_start_is_not_counted_in_it(tmp_path):
    counts = steady(last=2019)
    counts = counts[when(counts) <= 201940]
    row = projected(
        year_to_date(running_totals(counts)[~when(counts).between(201920, 201932)], tmp_path)
    ).loc["A"]
    assert row["count_so_far"] == counts.loc[when(counts) >= 201934, "count"].sum()
    assert (row["weeks_seen"], row["weeks_missing"]) == (10, 3)
    assert row["likely_missing"] == pytest.approx(3000, rel=0.05)


@pytest.mark.parametrize(("first", "cut"), [(2008, 202048), (2008, 202129), (2016, 202048)])
def test_a_long_season_has_one_more_week_to_come(first, cut):
    covered = 0
    for seed in range(10):
        counts = steady(first, seed=seed)
        keys = {"start_week": 1, "min_history": 4} if first == 2016 else {}
        total = counts.loc[
            when(counts).between(*((202001, 202053) if keys else (202031, 202130))), "count"
        ].sum()
        row = projected(counts[when(counts) <= cut], **keys).loc["A"]
        assert abs(row["q50"] - total) < 600
        covered += row["q05"] <= total <= row["q95"]
    assert covered >= 7 or keys  # four seasons give a single past error


def prefilled(first_zero):
    return COUNTS.assign(count=COUNTS["count"].mask(when(COUNTS) >= first_zero, 0))


def test_weeks_still_to_come_that_are_filled_with_zeros_are_unreported(caplog):
    pd.testing.assert_frame_equal(projected(prefilled(201751)), projected(COUNTS[when(COUNTS) < 201751]))
    assert "From 2017-W51 to 2018-W52" in caplog.text
    tables = analysed(prefilled(201751))
    assert tables["seasons"].dropna(subset="z")["season"].max() == 2016
    assert "trailing_zeros" in set(tables["findings"]["kind"])


def test_zeros_that_may_be_real_stay():
    def last_complete(counts, **keys):
        return sum_seasons(counts, 1e6, **keys).dropna(subset="z")["season"].max()

    zeros = prefilled(201751)
    quiet = prefilled(201824)[when(COUNTS) <= 201830]
    one_region = zeros.where(COUNTS["region"] == "A", COUNTS)
    assert last_complete(zeros) == 2016
    assert last_complete(zeros, trailing_zeros="keep") == last_complete(zeros, disrupted=[2017]) == 2017
    assert last_complete(quiet) == last_complete(one_region, regions=["A"]) == 2017
    assert last_complete(prefilled(201824)) == 2017


def test_a_source_can_keep_its_trailing_zeros(tmp_path):
    source = {"name": "own", "files": ["counts.csv"], "trailing_zeros": "keep"}
    succeeds(
        "run", "tables", cwd=write_study(tmp_path, prefilled(201751), sources=[source], analyses=[analysis()])
    )
    from_file = sum_seasons(read_counts(tmp_path / "counts.csv", trailing_zeros="keep"), 1e6)
    for seasons in (pd.read_csv(tmp_path / "results/flu/seasons.csv"), from_file):
        assert seasons.dropna(subset="z")["season"].max() == 2017


def test_provisional_weeks_count_so_far_but_do_not_steer(caplog):
    counts = COUNTS[when(COUNTS) <= 201802]
    late = counts.assign(
        count=(counts["count"] * when(counts).map({201801: 0.6, 201802: 0.3}).fillna(1)).round()
    )
    declared = projected(late, provisional_weeks=2)
    pd.testing.assert_frame_equal(declared[QUANTILES], projected(counts[when(counts) < 201801])[QUANTILES])
    assert "provisional_weeks" not in caplog.text
    assert declared["count_so_far"].tolist() == projected(late)["count_so_far"].tolist()
    assert "provisional_weeks: 2" in caplog.text
    assert analysed(late)["findings"].set_index("kind").at["late_reports", "n"] == 2


def test_the_usual_fall_after_a_peak_is_not_taken_for_late_reports(caplog):
    for cut in (201808, 201810, 201812, 201814):
        projected(COUNTS[when(COUNTS) <= cut])
    assert "provisional_weeks" not in caplog.text


def test_the_chance_of_passing_last_season_is_about_last_season():
    """The invented seasons alternate, so last season and the one before give opposite answers."""
    large, small = (projected(COUNTS[when(COUNTS) <= cut])["p_above_last"] for cut in (201750, 201650))
    assert (large > 0.9).all()
    assert (small < 0.1).all()


def test_a_disrupted_season_is_neither_scored_nor_part_of_the_scale():
    collapsed = COUNTS.assign(count=COUNTS["count"].mask(when(COUNTS).between(201431, 201530), 0))
    backtest = project_season(collapsed, 1e6, disrupted=[2014]).backtest
    assert set(backtest["season"]) == {2013, 2015, 2016, 2017}
