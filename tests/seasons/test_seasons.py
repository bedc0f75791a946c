import datetime as dt

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, weekly_counts

from seasonmemory import InputError, read_counts, sum_seasons
from seasonmemory.core.weeks import week_of
from seasonmemory.seasons.start_week import trough_weeks


@pytest.mark.parametrize("calendar", ["iso", "mmwr"])
def test_season_totals_add_up_for_every_start_week(calendar):
    counts = weekly_counts(["A"], 2013, 2021, calendar=calendar)
    for start in range(1, 54):
        seasons = sum_seasons(counts, 1e6, calendar=calendar, start_week=start, min_coverage=0.01)
        assert seasons["count"].sum() == counts["count"].sum()
        assert seasons["weeks_observed"].sum() == len(counts)
        assert (seasons["weeks_observed"] == seasons["weeks_expected"]).iloc[1:-1].all()


@given(st.dates(dt.date(1900, 1, 1), dt.date(2100, 1, 1)))
def test_a_week_belongs_to_the_year_of_its_fourth_day(day):
    assert week_of(day, "iso") == day.isocalendar()[:2]
    wednesday = day + dt.timedelta(3 - day.isoweekday() % 7)
    assert week_of(day, "mmwr") == (wednesday.year, (wednesday.timetuple().tm_yday - 1) // 7 + 1)


def test_a_season_runs_from_its_start_week_and_keeps_week_53():
    counts = weekly_counts(["A"], 2015, 2016)
    inside = counts.query("(year == 2015 and week >= 31) or (year == 2016 and week <= 30)")["count"].sum()
    season = sum_seasons(counts, 50_000, reporting_fraction=0.5).set_index("season").loc[2015]
    assert season[["count", "weeks_observed", "z"]].tolist() == [inside, 53, inside / 25_000]


def test_a_thin_season_is_missing_and_never_small():
    counts = weekly_counts(["A"], 2016, 2019).query("not (year == 2017 and week < 4)")
    seasons = sum_seasons(counts, 1e6, first=2016, last=2020, exclude=[2018])
    assert seasons["status"].tolist() == ["incomplete", "ok", "excluded", "incomplete", "no data"]
    assert seasons["z"].notna().tolist() == [False, True, False, False, False]


def test_population_is_interpolated_inside_and_flagged_outside(tmp_path):
    (tmp_path / "people.csv").write_text("year,population\n2011,1000\n2013,2000")
    seasons = sum_seasons(pd.DataFrame({"season": range(2010, 2015), "count": 1}), tmp_path / "people.csv")
    assert seasons["population"].tolist() == [1000, 1000, 1500, 2000, 2000]
    assert seasons["population_basis"].tolist() == [
        "nearest year",
        "given",
        "interpolated",
        "given",
        "nearest year",
    ]


def test_monthly_data_take_a_start_month_and_yearly_data_stand():
    monthly = pd.DataFrame(
        {"year": np.repeat([2020, 2021], 12), "month": [*range(1, 13)] * 2, "count": range(24)}
    )
    assert sum_seasons(monthly, 1e4, start_month=9).dropna(subset="z")["count"].tolist() == [
        sum(range(8, 20))
    ]
    assert sum_seasons(pd.DataFrame({"year": [2020], "count": [5]}), 100)[
        ["season", "z"]
    ].values.tolist() == [[2020, 0.05]]


def test_the_suggested_start_week_is_the_trough():
    weeks = np.tile(np.arange(1, 53), 2)
    weekly = pd.DataFrame({"region": "A", "year": np.repeat([2021, 2022], 52), "week": weeks})
    assert trough_weeks(weekly.assign(count=9 - 8 * np.cos((weeks - 33) * 2 * np.pi / 52))).item() == 33


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"population": 100}, "z must be below 1"),
        ({"regions": ["Yamaguci"]}, "Did you mean 'Yamaguchi'"),
        ({"disease": "influensa"}, "Did you mean 'influenza'"),
        ({"disease": []}, "set `disease`"),
        ({"start_week": 36}, "summed from week 31"),
        ({"first": 2030, "last": 2040}, "covers seasons 2013 to 2024"),
        ({"population": ROOT / "data/measles-population.csv"}, "no row for 'Aichi'"),
    ],
)
def test_settings_that_do_not_fit_the_data(settings, message):
    with pytest.raises(InputError, match=message):
        sum_seasons(
            read_counts(ROOT / "data/japan-seasons.csv"), **{"population": 1e7, "disease": "flu"} | settings
        )


def test_season_totals_keep_the_weeks_that_their_source_states(tmp_path):
    path = tmp_path / "totals.csv"
    path.write_text("season,count,weeks_observed,weeks_expected\n2011,900,52,52\n2012,400,30,53\n")
    seasons = sum_seasons(read_counts(path), 1e6)
    assert seasons[["weeks_observed", "weeks_expected"]].values.tolist() == [[52, 52], [30, 53]]
    assert seasons["status"].tolist() == ["ok", "incomplete"]
