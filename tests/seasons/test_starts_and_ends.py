"""Where seasons and data begin and end, on both sides of each limit."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
from support import frame
from weekly_series import series_of, table_of_periods, when, with_counts

from seasonmemory import InputError
from seasonmemory.config.analysis import Season, Selection
from seasonmemory.seasons.bounds import Bounds
from seasonmemory.seasons.latest_weeks import late_reports, without_trailing_zeros
from seasonmemory.seasons.moved_start import check_move
from seasonmemory.seasons.near_start import share_near_start
from seasonmemory.seasons.opening_zeros import season_after_opening_zeros
from seasonmemory.seasons.peak_cut import peak_cut
from seasonmemory.seasons.start_week import start_week_table, suggested_bounds, with_start
from seasonmemory.seasons.timeline import Timeline
from seasonmemory.seasons.yearly_profile import average_years, best_start, starts_in_peak, troughs


@pytest.mark.parametrize(
    ("unit", "start", "end", "steps", "last_day"),
    [
        ("week", 1, None, range(1, 54), "2016-01-03"),
        ("week", 31, None, range(1, 54), "2016-07-31"),
        ("week", 40, 20, [*range(1, 21), *range(40, 54)], "2016-05-22"),
        ("week", 10, 20, range(10, 21), "2015-05-17"),
        ("week", 10, 10, [10], "2015-03-08"),
        ("month", 1, None, range(1, 13), "2015-12-31"),
        ("month", 3, 11, range(3, 12), "2015-11-30"),
        ("month", 3, 12, range(3, 13), "2015-12-31"),
        ("month", 11, 2, [1, 2, 11, 12], "2016-02-29"),
    ],
)
def test_the_bounds_of_the_season_2015(unit, start, end, steps, last_day):
    bounds = Bounds(unit, start, end, "iso")
    year = pd.Series(range(1, 54 if unit == "week" else 13))
    assert year[bounds.holds(year)].tolist() == list(steps)
    assert bounds.length(2015) == len(steps)
    assert bounds.last_day_of(2015) == dt.date.fromisoformat(last_day)
    assert bounds.cuts == ([start, end + 1] if end else [start])


@pytest.mark.parametrize(("week", "month"), [(13, 4), (17, 4), (18, 5), (39, 9), (53, 12)])
def test_a_week_stands_for_the_month_of_its_thursday(week, month):
    assert Bounds.of(Season(start_week=week, end_week=week), "month", "iso") == Bounds(
        "month", month, month, "iso"
    )


@pytest.mark.parametrize(
    ("years", "has_53", "length"),
    [
        ([2014, 2015], False, 53),
        ([2014, 2015, 2016], False, 52),
        ([2015, 2016], False, 52),
        ([2015, 2016], True, 53),
    ],
)
def test_2015_has_a_week_53_unless_the_source_passed_it_by(years, has_53, length):
    table = table_of_periods(1, years)
    timeline = Timeline.of(table if has_53 else table[table["week"] < 53], Bounds("week", 1, None, "iso"))
    assert len(timeline.columns_of(2015)) == length
    assert timeline.periods["year"].unique().tolist() == [years[0] - 1, *years, years[-1] + 1]


@pytest.mark.parametrize(
    ("unit", "start", "near"), [("week", 1, [*range(1, 9), *range(45, 53)]), ("month", 1, [1, 2, 11, 12])]
)
def test_the_share_of_cases_near_the_start(unit, start, near):
    table = table_of_periods(lambda _, year, step: step**2 * (year == 2001), [2001, 2002, 2003], unit=unit)
    seasons = frame("region,season,z\nA,2001,.1\nA,2002,0\nA,2003,")
    shares = share_near_start(with_counts(table, {200105: -7}), seasons, Bounds(unit, start, None, "iso"))
    expected = sum(step**2 for step in near if step != 5) / (table["count"].sum() - 25)
    np.testing.assert_allclose(shares, [expected, 0, np.nan])


@pytest.mark.parametrize(
    ("first_case", "empty_years", "season"),
    [
        (200011, [], 0),
        (200012, [], 2001),
        (200101, [], 2001),
        (200102, [], 2001),
        (200103, [], 2002),
        (200101, [2004], 2001),
        (200101, [2004, 2005], 0),
    ],
)
def test_the_first_season_after_opening_zeros(first_case, empty_years, season):
    table = table_of_periods(
        lambda _, year, month: year * 100 + month >= first_case and year not in empty_years,
        range(2000, 2007),
        unit="month",
    )
    assert season_after_opening_zeros(table, Bounds("month", 1, None, "iso")) == season


def test_opening_zeros_count_only_if_most_regions_with_cases_have_them():
    def season(**first_years):
        table = table_of_periods(
            lambda region, year, _: year >= first_years[region], range(2000, 2005), first_years, "month"
        )
        return season_after_opening_zeros(table, Bounds("month", 1, None, "iso"))

    assert season(A=2002, B=2000) == 0
    assert season(A=2002, B=2000, C=2001, D=2099) == 2001
    assert season(A=2099) == 0


@pytest.mark.parametrize(
    ("decembers", "others", "is_dropped"),
    [
        ([10] * 5, 44, True),
        ([10] * 5, 45, False),
        ([9] * 5, 10, False),
        ([0, 10, 10, 10], 10, True),
        ([0, 0, 10, 10, 10], 10, False),
        ([0, 0, 10, 10, 10, 10], 10, True),
        ([10], 10, True),
    ],
)
def test_a_last_zero_is_dropped_where_that_month_usually_has_cases(decembers, others, is_dropped):
    by_year = dict(enumerate([*decembers, 0], 2010 - len(decembers)))
    table = table_of_periods(
        lambda _, year, month: by_year[year] if month == 12 else others, by_year, unit="month"
    )
    series = without_trailing_zeros(series_of(table), Season(start_month=1), "iso")
    assert when(series.table).tolist() == when(table).tolist()[: len(table) - is_dropped]
    assert [str(issue.detail)[:23] for issue in series.issues] == ["From 2010-12 to 2010-12"] * is_dropped


def late(counts, first=2005, last_season=2009, **rule):
    table = with_counts(table_of_periods(1000, range(first, 2011)), counts)
    seasons = pd.DataFrame({"unit": ["week"], "season": last_season})
    return late_reports(table[when(table) <= 201020], seasons, Season(start_week=1, **rule), "iso")


@pytest.mark.parametrize(
    ("counts", "settings", "weeks"),
    [
        ({201020: 678}, {}, 1),  # ln(679 / 1001) + 2 √(1 / 679 + 1 / 1001) is just below ln 0.75
        ({201020: 680}, {}, None),
        ({201019: 850, 201020: 400}, {}, 2),
        ({201019: 950, 201020: 400}, {}, 1),
        ({201017: 850, 201018: 700, 201019: 600, 201020: 400}, {}, 3),
        ({201019: 400}, {"provisional_weeks": 1}, 2),
        ({201020: 400}, {"provisional_weeks": 1}, None),
        ({201020: 400}, {"exclude": [2010]}, None),
        ({201020: 400}, {"last_season": 2008}, None),
        ({201020: 400}, {"first": 2007}, 1),
        ({201020: 400}, {"first": 2008}, None),
        ({201020: 400, 200719: 490}, {}, None),
        ({201020: 400, 200721: 490}, {}, None),
        ({201020: 400, 200721: 510}, {}, 1),
        ({201020: 400, 200718: 100, 200722: 100}, {}, 1),
        ({201020: 400, 200020: 100}, {"first": 1995}, None),
        ({201020: 400, 199720: 100}, {"first": 1995}, 1),
    ],
)
def test_late_reports_are_a_fall_beyond_chance_and_beyond_recent_years(counts, settings, weeks):
    found = late(counts, **settings)
    assert (found and found.provisional_weeks) == weeks


def test_the_size_of_a_fall_in_late_reports():
    assert late({201020: 400}).fall == pytest.approx(600 / 1001)


@pytest.mark.parametrize(("old", "new"), [(2, 5), (5, 2)])
def test_a_move_of_the_start_may_renumber_a_quarter_of_the_cases(old, new):
    series = series_of(table_of_periods(1, [2001], unit="month"))
    assert f"month {old} to month {new}, which puts 25%" in str(
        check_move(series, Season(first=2001), old, new)
    )
    assert "33%" in str(check_move(series, Season(), 2, 6))
    with pytest.raises(InputError, match=r"puts 33%.* `first`.*`start_month: 2`"):
        check_move(series, Season(first=2001), 2, 6)


def test_a_profile_takes_the_years_with_45_weeks_or_more():
    table = table_of_periods(lambda _, year, week: 1 if year == 2001 else 2, [2001, 2002])
    for weeks, share in [(45, (1 / 52 + 1 / 45) / 2), (44, 1 / 52)]:
        assert average_years(table[when(table) <= 200200 + weeks], "week").at["A", 1] == pytest.approx(share)


def test_the_trough_is_the_middle_of_the_quietest_five_weeks_or_of_a_run_of_zeros():
    profiles = pd.DataFrame(10.0, ["five weeks", "zeros", "new year"], range(1, 53))
    profiles.loc["five weeks", [8, 9, 10, 30, 31, 32, 33, 34]] = [4, 4, 4, 6, 6, 6, 6, 6]
    profiles.loc["zeros", 10:50] = 0
    profiles.loc["new year", [51, 52, 1, 2, 3]] = 1
    assert troughs(profiles).tolist() == [32, 30, 1]
    months = pd.DataFrame([[5, 1, 5, 2, 2, 2, 5, 5, 5, 5, 5, 5]], columns=range(1, 13))
    assert troughs(months).tolist() == [2]


@pytest.mark.parametrize(
    ("counts", "starts"),
    [
        ([10] * 4 + [21] * 2 + [10] * 6, [6]),
        ([10] * 4 + [19] * 2 + [10] * 6, []),
        ([10] * 4 + [30] * 2 + [12] * 6, [6, 7]),
        ([0] * 2 + [10] * 7 + [11] * 3, [10, 11, 12]),
        ([0] * 11 + [100], [1, 12]),
        ([0] * 11 + [99], []),
    ],
)
def test_a_start_is_in_the_peak_if_the_months_on_both_sides_of_it_are_high(counts, starts):
    in_peak = starts_in_peak(
        table_of_periods(lambda _, year, month: counts[month - 1], [2001], unit="month"), "month"
    )
    is_cut = in_peak.any()
    assert is_cut.index[is_cut].tolist() == starts


def test_a_weekly_start_is_held_against_two_weeks_on_each_side():
    table = with_counts(table_of_periods(10, [2001]), {200101: 1000})
    in_peak = starts_in_peak(table, "week").loc["A"]
    assert in_peak.index[in_peak].tolist() == [1, 2, 3, 52]
    assert peak_cut(table, frame("unit,start\nweek,53"))[:3] == (["A"], "week", 53)
    assert peak_cut(table, frame("unit,start\nweek,4")) is None


def test_the_best_start_is_the_quietest_for_the_most_cases():
    quiet = {"A": 3, "B": 9}
    table = table_of_periods(
        lambda region, _, month: (10 if region == "A" else 30) * (1 - 0.1 * (month == quiet[region])),
        [2001],
        "AB",
        "month",
    )
    assert best_start(table, "month") == 9
    assert best_start(table[table["month"] < 9], "month") is None


def reported_without(weeks, years=(2001, 2002, 2003)):
    table = table_of_periods(lambda _, year, week: 1 + abs(week - 8), range(2001, 2005))
    return series_of(table[~(table["week"].isin(weeks) & table["year"].isin(years))])


@pytest.mark.parametrize(
    ("series", "bounds"),
    [
        (reported_without(range(21, 25)), {"start_week": 25, "end_week": 20}),
        (reported_without(range(21, 25), [2001, 2002]), {"start_week": 25, "end_week": 20}),
        (reported_without(range(41, 53)), {"start_week": 1, "end_week": 40}),
        (reported_without(range(21, 25), [2001]), {"start_week": 8}),
        (reported_without(range(21, 24)), {"start_week": 8}),
        (reported_without([21, 22, 31, 32]), {"start_week": 8}),
    ],
)
def test_one_stretch_of_four_weeks_that_most_years_lack_lies_between_seasons(series, bounds):
    assert {key: value for key, (value, _) in suggested_bounds(series).items()} == bounds


def test_auto_leaves_the_users_other_keys():
    rule = Season(start_week="auto", end_week=15)
    chosen = with_start(Selection(season=rule), reported_without(range(21, 25))).season
    assert chosen == Season(start_week=25, end_week=15)


def test_the_start_in_use_stands_beside_the_trough():
    table = reported_without([]).table
    assert start_week_table(table, frame("unit,start\nweek,31")).values.tolist() == [["A", 31, 8]]
    assert start_week_table(table, frame("unit,start\nmonth,8")).empty


def test_week_53_of_a_year_without_one_ends_with_week_52():
    assert Bounds("week", 2, 53, "iso").last_day_of(2014) == dt.date(2014, 12, 28)
    assert Bounds("week", 2, 53, "iso").length(2014) == 51


@pytest.mark.parametrize(
    ("rule", "dropped"),
    [({}, 15), ({"disrupted": [2009]}, 12), ({"disrupted": [2009, 2010]}, 0)],
)
def test_zeros_are_dropped_from_the_first_ordinary_season_in_which_they_cannot_be_real(rule, dropped):
    table = table_of_periods(
        lambda _, year, month: 10 * (year * 100 + month < 200910), range(2005, 2011), unit="month"
    )
    series = without_trailing_zeros(series_of(table), Season(start_month=1, **rule), "iso")
    assert len(table) - len(series.table) == dropped


@pytest.mark.parametrize(("first_month", "dropped"), [(4, 1), (5, 0)])
def test_an_earlier_year_needs_three_quarters_of_its_months_to_tell_of_zeros(first_month, dropped):
    table = with_counts(table_of_periods(10, [2008, 2009, 2010], unit="month"), {201012: 0})
    table = table[when(table).between(200801, 200803) | (when(table) >= 200900 + first_month)]
    table = pd.concat([table, table_of_periods(10, [2007], unit="month").head(4)]).sort_values(
        "year", kind="stable"
    )
    assert (
        len(table) - len(without_trailing_zeros(series_of(table), Season(start_month=1), "iso").table)
        == dropped
    )


@pytest.mark.parametrize(("earlier", "is_late"), [(200704, True), (200705, False), (200706, True)])
def test_a_late_month_is_held_against_the_same_month_alone_in_regions_that_report_both(earlier, is_late):
    table = with_counts(table_of_periods(1000, range(2005, 2011), "AB", "month"), {earlier: 100})
    table = table[when(table) <= np.where(table["region"] == "A", 201005, 201004)]
    table = with_counts(table, {201005: 400})
    found = late_reports(table, frame("unit,season\nmonth,2009"), Season(start_month=1), "iso")
    assert found == ((1, pytest.approx(600 / 1001)) if is_late else None)
