"""Line lists, repeated rows, sparse groups, daily running totals, and populations by sex and age."""

import datetime as dt
import re

import numpy as np
import pandas as pd
import pytest
from support import command, succeeds, the_error, weekly_counts

from seasonmemory import InputError, read_counts, sum_seasons
from seasonmemory.readers.yearly import read_covariates

ROWS = {"count": "rows"}


def line_list(counts, seed=0):
    """A row for each case, on some day of its week."""
    rng, cases = np.random.default_rng(seed), counts.loc[counts.index.repeat(counts["count"])]
    days = [
        dt.date.fromisocalendar(year, week, rng.integers(1, 8))
        for year, week in zip(cases["year"], cases["week"], strict=True)
    ]
    columns = {
        "onset": days,
        "district": cases["region"].to_numpy(),
        "sex": rng.choice(["F", "M"], len(days)),
    }
    table = pd.DataFrame(columns | {"age": rng.integers(0, 90, len(days))}).sample(frac=1, random_state=seed)
    return table.reset_index(drop=True).rename_axis("case_id")


def few_cases(first, seed=0):
    return weekly_counts(first=first, seed=seed).assign(count=lambda table: table["count"] // 25)


@pytest.mark.parametrize("seed", range(3))
def test_a_line_list_gives_the_counts_that_it_was_made_from(read, seed):
    counts = few_cases(2019, seed)
    found = read(line_list(counts, seed).to_csv(), columns=ROWS).set_index(["region", "year", "week"])[
        "count"
    ]
    expected = counts.set_index(["region", "year", "week"])["count"]
    assert found.tolist() == expected[found.index].tolist()
    assert found.sum() == expected.sum()
    assert (found == 0).any()


def test_cases_without_a_date_or_a_place_are_counted_aloud(read, caplog):
    text = "onset,town\n2021-03-01,Ashby\nunder investigation,Ashby\n,Brill\n2021-03-02,\n2021-03-03,NA\n2021-03-03,Brill"
    counts = read(text, columns=ROWS)
    assert counts[["region", "count"]].values.tolist() == [["Ashby", 1], ["Brill", 1], ["unknown", 2]]
    assert "without a date are left out: 2." in caplog.text
    assert "under the region `unknown`: 2." in caplog.text


def test_the_unknown_region_needs_no_population_and_is_part_of_the_whole(tmp_path):
    counts = weekly_counts(["North", "unknown"], 2019)
    (tmp_path / "people.csv").write_text("region,population\nNorth,90000")
    assert set(sum_seasons(counts, tmp_path / "people.csv")["region"]) == {"North"}
    assert (
        sum_seasons(counts, 1e6, merge={"All": "all"}, start_week=1)["count"].sum() == counts["count"].sum()
    )


def test_a_column_that_numbers_the_rows_is_never_offered_as_the_count(read):
    with pytest.raises(InputError, match="count: rows") as refusal:
        read(line_list(few_cases(2020)).drop(columns="age").rename_axis("id").to_csv())
    assert "count: id" not in str(refusal.value)


def test_a_list_of_dates_alone_and_a_real_column_called_rows(read):
    with pytest.raises(InputError, match=r"`columns: \{count: rows\}`"):
        read("onset\n2021-03-01\n2021-03-01\n2021-03-09")
    assert read("onset\n2021-03-01\n2021-03-01\n2021-03-09", columns=ROWS)["count"].tolist() == [2, 1]
    assert read("year,week,rows\n2021,1,7", columns=ROWS)["count"].tolist() == [7]


def test_a_line_list_reaches_a_report_with_the_settings_that_are_offered(tmp_path):
    cases = line_list(few_cases(2010))
    cases.loc[:2, "onset"] = None
    cases.to_csv(tmp_path / "cases.csv")
    init = ["init", "study", "--from", "cases.csv", "--population", "50000"]
    offer = the_error(command(*init, cwd=tmp_path)).partition("On the source, set ")[2].partition(" (")[0]
    settings = [
        part for text in re.findall("`(.*?)`", offer) for part in ("--set", text.replace(": ", "=", 1))
    ]
    succeeds(*init, *settings, cwd=tmp_path)
    assert "without a date" in succeeds("run", "report", cwd=tmp_path / "study").stderr
    assert "Some cases could not be filed" in (tmp_path / "study/results/report.html").read_text(
        encoding="utf-8"
    )
    assert pd.read_csv(tmp_path / "study/results/cases/seasons.csv").groupby("region")[
        "z"
    ].count().tolist() == [10, 10]


def test_repeated_rows_are_added_only_on_request(read, caplog):
    text = "region,year,week,cases\nA,2021,1,5\nA,2021,1,5\nA,2021,2,3\nA,2021,2,\nA,2021,3,1"
    assert read(text)["count"].tolist() == [5, 3, 1]
    assert "taken for copies" in caplog.text
    assert read(text, repeats="sum")["count"].fillna(-1).tolist() == [10, -1, 1]
    with pytest.raises(InputError, match=r"`repeats: sum` \(.*: 1 region, 13 cases\)") as caught:
        read(text + "\nA,2021,3,2")
    assert "remove" not in str(caught.value).lower()


def test_repeats_are_not_added_across_files(read, tmp_path):
    (tmp_path / "copy.csv").write_text("year,week,cases\n2021,1,5\n2021,1,2")
    read("year,week,cases\n2021,1,7")
    assert read_counts(tmp_path, repeats="sum")["count"].tolist() == [7]


def test_groups_without_a_row_have_no_cases_on_request(read):
    text = "year,week,sex,cases\n2021,1,F,2\n2021,1,M,3\n2021,3,F,4"
    assert read(text, absent="zero")["count"].tolist() == [5, 0, 4]


@pytest.mark.parametrize("restarts", [False, True])
@pytest.mark.parametrize("calendar", ["iso", "mmwr"])
def test_daily_running_totals(read, restarts, calendar):
    days = pd.date_range("2020-10-07", "2021-02-17")
    daily = pd.DataFrame({"date": days, "count": np.random.default_rng(0).poisson(30, len(days))})
    totals = daily.assign(count=daily["count"].groupby(days.year * restarts).cumsum() + 900 * (not restarts))
    with pytest.raises(InputError, match="`cumulative: true`"):
        read(totals.to_csv(index=False))
    without_wednesdays = totals[(days.day_of_week != 2) | days.isin(days[[0, -1]])].to_csv(index=False)
    pd.testing.assert_frame_equal(
        read(without_wednesdays, cumulative=True, calendar=calendar),
        read(daily.to_csv(index=False), calendar=calendar),
    )


def test_the_weeks_around_a_long_gap_in_daily_totals_are_unreported(read):
    totals = pd.DataFrame({"date": pd.date_range("2024-01-01", "2024-02-25"), "count": range(10, 570, 10)})
    with_gap = totals[~totals["date"].between("2024-01-16", "2024-01-25")].to_csv(index=False)
    weeks = read(with_gap, cumulative=True).dropna(subset="count")
    assert dict(weeks[["week", "count"]].values) == {2: 70, 5: 70, 6: 70, 7: 70, 8: 70}


def test_small_daily_totals_restart_in_january(read):
    days = pd.date_range("2023-12-18", "2024-01-14")
    totals = pd.DataFrame({"date": days, "count": np.where(days.year == 2023, 4, 1)})
    assert read(totals.to_csv(index=False), cumulative=True)["count"].dropna().tolist() == [0, 1, 0]


def test_a_last_week_that_may_be_unfinished_is_pointed_out(read, caplog):
    daily = pd.DataFrame({"date": pd.date_range("2024-01-01", "2024-02-04"), "count": [9, 12, 10, 8, 11] * 7})
    read(daily.to_csv(index=False), blank="zero")
    assert "provisional_weeks" not in caplog.text
    read(daily[:-5].to_csv(index=False), blank="zero")
    assert "The data end on 2024-01-30" in caplog.text


def test_scattered_days_of_one_week_are_added(read):
    days = ["01-02", "01-04", "01-17", "01-29", "02-13", "02-23", "03-06", "03-21", "04-02"]
    text = "date,cases\n" + "".join(f"2024-{day},{n}\n" for day, n in zip(days, "112131121", strict=True))
    assert read(text, absent="zero", repeats="sum")["count"].sum() == 13


def test_a_yearly_file_beside_a_weekly_one_is_not_undated(tmp_path):
    (tmp_path / "a.csv").write_text("year,week,cases\n2024,1,3\n2024,2,5\n")
    (tmp_path / "b.csv").write_text("year,cases\n2020,300\n2021,500\n")
    assert read_counts(tmp_path / "*.csv", repeats="sum")["count"].sum() == 808


def test_an_unknown_place_however_it_is_written(read, caplog):
    cases = line_list(few_cases(2020))
    cases.loc[:4, "district"] = ["Unknown", "not known", "不明", "XX", "Dunkirk"]
    counts = read(cases.to_csv(), columns=ROWS, missing=["XX"]).groupby("region")["count"].sum()
    assert (counts["unknown"], counts["Dunkirk"]) == (4, 1)


def test_a_line_list_says_when_it_uses_no_column_of_places(read, caplog):
    text = line_list(few_cases(2020)).rename(columns={"district": "lives in"}).to_csv()
    read(text, columns=ROWS)
    assert "counted as one region. If 'lives in' names the regions" in caplog.text
    caplog.clear()
    read(text, columns=ROWS, region="Ashby")
    assert "one region" not in caplog.text


def test_weekly_totals_that_run_on_past_new_year(read):
    weekly = weekly_counts(["A"], 2019, 2020)[30:]
    text = weekly.assign(count=weekly["count"].cumsum() + 5000).to_csv(index=False)
    with pytest.raises(InputError, match="`cumulative: true`"):
        read(text)
    assert read(text, cumulative=True)["count"].fillna(-1).tolist() == [-1, *weekly["count"][1:]]


def test_a_column_of_text_among_covariates(tmp_path):
    (tmp_path / "more.csv").write_text("year,births,vaccine\n2019,100,trivalent\n2020,90,quadrivalent")
    assert read_covariates(tmp_path / "more.csv")[["name", "value"]].values.tolist() == [
        ["births", 100],
        ["births", 90],
    ]
