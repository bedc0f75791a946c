"""Populations, sums of regions, other ways of summing, and the table of quality."""

import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support import frame
from weekly_series import series_of, table_of_periods, when, with_counts

from seasonmemory import InputError, xi
from seasonmemory.config.analysis import Season, Selection
from seasonmemory.config.source import Reading
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.census import Census
from seasonmemory.counts.issues import Issue, issue_table
from seasonmemory.counts.load import load_counts
from seasonmemory.counts.mergers import Lifetime
from seasonmemory.seasons.blocks import summed_seasons, summed_series
from seasonmemory.seasons.from_counts import SourceSettings, SummedSeasons, seasons_from_counts
from seasonmemory.seasons.merged_population import merged_population
from seasonmemory.seasons.other_sums import other_sums
from seasonmemory.seasons.population import add_population
from seasonmemory.seasons.population_jumps import jump_issues, population_jumps
from seasonmemory.seasons.quality import quality_table
from seasonmemory.seasons.relative_sizes import season_table
from seasonmemory.seasons.totals import season_totals
from seasonmemory.seasons.usable_diseases import usable_diseases


def jumps(log_changes, span=1, seasons=range(1990, 2100)):
    years = 2000 + span * np.arange(len(log_changes) + 1)
    return list(population_jumps("A", pd.Series(1000 * np.exp(np.cumsum([0, *log_changes])), years), seasons))


@pytest.mark.parametrize(
    ("log_changes", "span", "years"),
    [
        ([0, 0.061, 0], 1, [2002]),
        ([0, -0.061, 0], 1, [2002]),
        ([0, 0.059, 0], 1, []),
        ([0, 0.101, 0], 5, [2010]),
        ([0, 0.099, 0], 5, []),
        ([0.2, 0.301, 0.2], 5, [2010]),
        ([0.2, 0.299, 0.2], 5, []),
        ([0.2, 0.2, -0.055, 0.2, 0.2], 1, []),
        ([0.251], 5, [2005]),
        ([0.249], 5, []),
        ([0, 0, 0.2, -0.11, 0, 0], 1, [2003]),
        ([0, 0, 0.2, -0.09, 0, 0], 1, [2003, 2004]),
        ([0, 0, 0.2, 0, -0.2, 0], 1, [2003, 2005]),
    ],
)
def test_a_jump_exceeds_five_percent_and_one_a_year_beyond_the_usual_growth(log_changes, span, years):
    assert [jump.year for jump in jumps(log_changes, span)] == years


@pytest.mark.parametrize(
    ("first", "last", "count"), [(1990, 2001, 0), (1990, 2002, 1), (2001, 2010, 1), (2002, 2010, 0)]
)
def test_a_jump_counts_only_between_two_of_the_seasons(first, last, count):
    assert len(jumps([0, 0.5, 0], seasons=range(first, last + 1))) == count


def test_a_jump_is_told_with_its_numbers():
    (step,) = jumps(np.log([1, 2, 1]))
    assert "from 1,000 in 2001 to 2,000 in 2002" in str(step.phrase)
    (spike,) = jumps(np.log([1, 1, 2, 0.55, 1, 1.01, 1]))
    assert "is 2,000 in 2003, between 1,000 and 1,100" in str(spike.phrase)


def test_more_than_three_jumps_get_one_caution_that_names_the_largest():
    found = jumps(np.log([2, 1, 1, 3, 1, 1, 2, 1, 1, 2]))
    assert [issue.kind for issue in jump_issues(found[:3])] == ["population_jump"] * 3
    summary, *each = jump_issues(found)
    assert "from 2,000 in 2003 to 6,000" in str(summary.detail)
    assert [issue.kind for issue in each] == ["population"] * 4


ALWAYS = Lifetime(None, None, range(1991, 2020))
UNTIL_2003 = Lifetime(None, 2003, range(1991, 2003))
FROM_2003 = Lifetime(2003, None, range(2004, 2020))


@pytest.mark.parametrize(
    ("city", "town", "lifetime", "sums", "remarks"),
    [
        ([100, 110, 120], [50, None, 70], ALWAYS, [150, 170, 190], []),
        (
            [100, 150, 160],
            [50, None, None],
            UNTIL_2003,
            [150, 150, 160],
            ["merger: Town has its own population up to 2000"],
        ),
        (
            [100, 150, 160],
            [50, 50, 50],
            UNTIL_2003,
            [150, 150, 160],
            ["merger: Town has its own population up to 2000"],
        ),
        (
            [150, 100, 110],
            [None, 50, 50],
            FROM_2003,
            [150, 150, 160],
            ["merger: Town has its own population from 2005"],
        ),
        (
            [100, 100, 100],
            [50, 50, 50],
            FROM_2003,
            [150, 150, 150],
            ["assumed: Town has people but no counts of its own in 2000,"],
        ),
        (
            [100, 150, 150],
            [50, None, None],
            None,
            [150, 150, 150],
            ["merger: Town has its own", "merger: Town has people"],
        ),
        ([100, 100, 100], [50, 50, 50], None, [150, 150, 150], ["assumed: Town has people"]),
        # A town that the file still lists is dropped once its successor has gained five eighths of its people.
        ([100, 124, 124], [40, 40, 40], UNTIL_2003, [140, 164, 164], ["assumed: Town has people"]),
        (
            [100, 126, 126],
            [40, 40, 40],
            UNTIL_2003,
            [140, 126, 126],
            ["merger: Town has its own population up to 2000"],
        ),
    ],
)
def test_the_population_of_a_merged_region(city, town, lifetime, sums, remarks):
    people = {
        name: pd.Series(rows, [2000, 2005, 2010]).dropna()
        for name, rows in {"City": city, "Town": town}.items()
    }
    table, issues = merged_population(
        "City", people, {"City": ALWAYS} | ({"Town": lifetime} if lifetime else {})
    )
    assert table["population"].tolist() == sums
    assert table["is_given"].tolist() == [True, lifetime != ALWAYS, True]
    for issue, remark in zip(issues, remarks, strict=True):
        assert f"{issue.kind}: {issue.detail}".startswith(remark)


def test_a_block_is_the_sum_of_its_regions_and_lacks_what_one_lacks():
    seasons = frame(
        "region,season,count,population,z,status\n"
        "A,1,10,100,.2,ok\nB,1,60,300,.4,ok\nC,1,9,9,.9,ok\nA,2,10,100,.2,ok\nB,2,,300,,incomplete"
    ).assign(unit="week", start=31, disrupted=False, is_break=False, is_rate=False)
    block = summed_seasons(seasons, ["A", "B"], "Both")
    expected = [[70, 400, 0.35, xi(0.35)], [np.nan, 400, np.nan, np.nan]]
    np.testing.assert_allclose(block[["count", "population", "z", "xi"]], expected)
    assert block["status"].tolist() == ["ok", "incomplete"]
    weekly = summed_series(table_of_periods(3, [2001], "ABC").iloc[1:], ["A", "B"], "Both")
    np.testing.assert_array_equal(weekly["count"], [np.nan] + [6] * 51)


def summed(table, population=10**4, reporting_fraction=1, **rule):
    series = series_of(table)
    selection = Selection(season=Season(**rule), reporting_fraction=reporting_fraction)
    totals, gaps = season_totals(table, series.unit, selection.season, "iso")
    totals, _ = add_population(totals, population, series)
    return SummedSeasons(
        season_table(totals, series, selection, "iso", False), gaps, series, selection, "iso"
    )


@pytest.mark.parametrize(
    ("value", "population", "words"),
    [
        (10, 120, "z = 1 for A in season 2001"),
        (10, 100, "z = 1.2 for A"),
        (10.5, 100, "add up to 126, and look like percentages"),
        (10.5, 101, "z = 1.25 for A"),
        (100.5, 100, "z = 12.1 for A"),
    ],
)
def test_a_z_of_one_or_more_is_refused_with_its_likely_cause(value, population, words):
    with pytest.raises(InputError, match=words):
        summed(table_of_periods(value, [2001], unit="month"), population, start_month=1)


@pytest.mark.parametrize(
    ("start", "weeks"), [(31, [23, 27, 35, 39]), (4, [48, 52, 8, 12]), (48, [40, 44, 52, 4])]
)
def test_other_start_weeks_keep_the_number_of_each_season(start, weeks):
    table = table_of_periods(lambda _, year, week: (year - 2005) * 52 + week, range(2005, 2009))
    others = other_sums(summed(table, 10**5, 0.5, start_week=start), None, None).query("season == 2006")
    assert others["value"].tolist() == weeks
    counts = [sum(range(52 + start + shift, 104 + start + shift)) for shift in (-8, -4, 4, 8)]
    assert others["count"].tolist() == counts
    np.testing.assert_allclose(others["z"], np.divide(counts, 50_000))


def test_months_and_winter_seasons_have_no_other_start_weeks():
    assert other_sums(summed(table_of_periods(1, range(2005, 2008), unit="month")), None, None).empty
    assert other_sums(summed(table_of_periods(1, range(2005, 2008)), end_week=20), None, None).empty


def quality(table, issues=(), **rule):
    done = summed(table, **rule)
    tables = {"seasons": done.seasons, "gaps": done.gaps}
    rows = quality_table(tables, done.series, issue_table(issues), done.selection.season)
    return rows.fillna({"season": 0})[["region", "season", "kind", "detail"]].values.tolist()


def test_each_short_season_gets_its_reason():
    table = table_of_periods(10, range(2001, 2007), unit="month")
    table = with_counts(table, dict.fromkeys([200203, 200303, 200304, 200403, 200404, 200405], np.nan))
    rule = {"min_coverage": 0.8, "exclude": [2005], "breaks": [1990]}
    rows = quality(table[when(table) <= 200611], start_month=1, **rule)
    assert [row[1:3] for row in rows] == [
        [0, "config"],
        [2002, "gap"],
        *([season, "season_dropped"] for season in (2003, 2004, 2005)),
        [2006, "under_way"],
    ]
    details = [row[3] for row in rows]
    assert details[1] == (
        "11 of 12 months reported; no report for 2002-03; the gaps likely held about 10 cases, 8% of the season"
    )
    assert details[2].endswith("20 cases, 17% of the season; over max_missing_share 0.1")
    assert details[3].endswith("2004-05; under min_coverage 0.8")
    assert details[4:] == ["excluded in the config", "11 of 12 months reported"]


def test_a_season_that_has_had_its_last_week_is_not_under_way():
    table = table_of_periods(10, [2015])
    assert quality(table[table["week"] != 9], start_week=1)[0][2] == "gap"
    table = table_of_periods(10, [2015, 2016]).query("week < 53")
    assert quality(table, start_week=1) == [
        ["A", 2015, "gap", "52 of 53 weeks reported; note that 2015 has a week 53"]
    ]


def test_a_region_is_late_for_one_season_and_then_gone():
    last_years = {"A": 2003, "B": 2002, "C": 2001}
    table = table_of_periods(10, range(2001, 2004), "ABC", "month")
    table = table[(table["year"] <= table["region"].map(last_years)) & (when(table) <= 200305)]
    kinds = [kind for _, season, kind, _ in quality(table, start_month=1) if season == 2003]
    assert kinds == ["under_way", "under_way", "season_dropped"]


def test_issues_go_to_their_region_and_season():
    def issue(kind=IssueKind.REVISION, **place):
        return Issue(kind, Phrase("detail"), **place)

    issues = [
        issue(),
        issue(year=2001, month=4),
        issue(year=1990, month=4),
        issue(year=2001, month=5, region="B"),
        issue(year=2001, month=6, disease="mumps"),
        issue(IssueKind.SENTINEL_JUMP, year=2001, month=7),
        *(
            issue(IssueKind.REPORTING_CHANGE, year=year, month=month)
            for year, month in [(2002, 1), (2003, 2), (2004, 2)]
        ),
    ]
    assert quality(table_of_periods(10, range(2001, 2005), unit="month"), issues, start_month=1) == [
        ["", 0, "revision", "detail"],
        ["A", 2001, "revision", "2001-04: detail"],
        ["A", 2001, "sentinel_jump", "detail"],
        ["A", 2002, "reporting_change", "2002-01: detail"],
        ["A", 2003, "reporting_change", "2003-02: detail"],
        ["A", 2004, "reporting_change", "2004-02: detail"],
        ["A", 2004, "reporting_change", "the first whole season after that change"],
    ]


@pytest.fixture
def counts_of(tmp_path):
    def load(table):
        table.to_csv(tmp_path / "a.csv", index=False)
        return load_counts([tmp_path / "a.csv"], Reading(), check=False).table

    return load


def yearly(**diseases):
    """Each has its first year and its count, up to 2005."""
    rows = [(name, year, count) for name, (first, count) in diseases.items() for year in range(first, 2006)]
    return pd.DataFrame(rows, columns=["disease", "year", "count"])


def test_a_disease_needs_six_seasons_of_five_cases(counts_of):
    table = yearly(enough=(2000, 5), short=(2001, 5), thin=(2000, 4), vast=(2000, 9))
    table = pd.concat([table, frame("disease,year,count\nbygone,1990,9")])
    selection = Selection(population=10**4, season=Season(first=2000))
    found = usable_diseases(counts_of(table), selection, SourceSettings("own"))
    assert found.every == ["bygone", "enough", "thin", "vast", "short"]
    assert found.usable == ["enough", "vast"]


@pytest.mark.parametrize(
    ("table", "settings", "words"),
    [
        (yearly(thin=(2000, 4)), {}, "no disease has 6 complete seasons"),
        (yearly(mumps=(2000, 9)), {"season": {"end_week": 9}}, "needs weekly or monthly counts"),
        (yearly(mumps=(2000, 9)), {"population": None}, "`population` is required"),
        (yearly(mumps=(2000, 9)).drop(columns="disease"), {}, "this one names none"),
    ],
)
def test_without_a_usable_disease_the_cause_is_named(counts_of, table, settings, words):
    with pytest.raises(InputError, match=words):
        usable_diseases(counts_of(table), Selection(**{"population": 100} | settings), SourceSettings("own"))


def test_rates_give_z_by_their_base_and_cannot_be_merged(counts_of):
    counts = counts_of(frame("region,year,count\nA,2001,5\nB,2001,7"))
    seasons = seasons_from_counts(counts, Selection(), SourceSettings("own", per=100)).seasons
    assert seasons[["z", "is_rate"]].values.tolist() == [[0.05, True], [0.07, True]]
    with pytest.raises(InputError, match="cannot be merged"):
        seasons_from_counts(counts, Selection(merge={"C": "all"}), SourceSettings("own", per=100))


@pytest.mark.parametrize("adjusts", [False, True])
def test_the_sentinels_are_also_taken_the_other_way(counts_of, adjusts):
    table = table_of_periods(20, range(2001, 2004), unit="month")[["year", "month", "count"]]
    counts = counts_of(table.assign(per_sentinel=np.where(table["year"] == 2003, 4, 2)))
    selection = Selection(population=10**4, adjust_sentinels=adjusts, season=Season(start_month=1))
    source = SourceSettings("own")
    others = other_sums(seasons_from_counts(counts, selection, source), counts, source)
    assert others[["change", "value"]].values.tolist() == [["adjust_sentinels", int(not adjusts)]] * 3
    assert others["count"].tolist() == [240, 240, 240 if adjusts else 480]


def test_another_start_is_tried_only_where_the_data_pass_the_turn_of_a_year():
    one_year = summed(table_of_periods(1, [2005]), start_week=1)
    assert other_sums(one_year, None, None).empty
    two_years = summed(table_of_periods(1, [2005, 2006]), start_week=1)
    assert other_sums(two_years, None, None)["value"].tolist() == [45, 45, 49, 49, 5, 5, 9, 9]


@pytest.mark.parametrize(
    ("count", "rule", "words"),
    [
        (1, {"start_month": 8}, "is for monthly data"),
        (np.nan, {}, "reports no count"),
        (1, {"first": 2010, "last": 2012}, "covers seasons 2004 to 2005"),
    ],
)
def test_settings_and_counts_that_give_no_season(count, rule, words):
    with pytest.raises(InputError, match=words):
        summed(table_of_periods(count, [2005]), **rule)


def with_people(rows, parts=("A",), regions="A"):
    census = Census(pd.read_csv(io.StringIO(f"region,year,population\n{rows}"), keep_default_na=False), parts)
    series = replace(
        series_of(table_of_periods(1, [2001])),
        parts={"A": list(parts)},
        lifetimes={"A": dict.fromkeys(parts, ALWAYS)},
    )
    totals = pd.DataFrame([(region, season) for region in regions for season in range(2001, 2006)])
    return add_population(totals.set_axis(["region", "season"], axis=1), census, series)


def test_a_population_is_given_interpolated_or_that_of_the_nearest_year():
    table, issues = with_people("A,2002,100\nA,2004,102")
    assert table["population"].tolist() == [100, 100, 101, 102, 102]
    assert table["population_basis"].tolist() == [
        "nearest year",
        "given",
        "interpolated",
        "given",
        "nearest year",
    ]
    assert issues == []


@pytest.mark.parametrize(("year", "count"), [(2000, 0), (2001, 1), (2004, 1), (2005, 0)])
def test_a_jump_from_the_first_season_to_the_last_is_an_issue(year, count):
    assert len(with_people(f"A,{year},100\nA,{year + 1},200")[1]) == count


@pytest.mark.parametrize(
    ("rows", "parts", "population"),
    [
        ("B,2001,1\nC,2001,2\nA,2001,4", "BC", 3),
        ("B,2001,1\nA,2001,4", "BC", 4),
        ("B,2001,1\nA,2001,4", "ABC", 5),
        (",2001,8", "BC", 8),
    ],
)
def test_a_file_may_have_the_parts_of_a_region_or_the_whole(rows, parts, population):
    assert set(with_people(rows, parts)[0]["population"]) == {population}


def test_several_regions_need_a_file_that_names_them():
    with pytest.raises(InputError, match="needs a region column"):
        with_people(",2001,8", regions="AB")


def test_where_every_year_is_in_doubt_the_first_has_the_parts_with_a_row_that_existed():
    people = {
        "City": pd.Series({2005: 100, 2010: 100}),
        "Gone": pd.Series({2005: 30, 2010: 30}),
        "Unlisted": pd.Series({2010: 1}),
    }
    table, _ = merged_population("City", people, {"City": ALWAYS, "Gone": UNTIL_2003})
    assert table["population"].tolist() == [100, 100]


def test_parts_that_never_share_a_year_are_summed_but_not_called_given():
    people = {"City": pd.Series({2000: 100}), "Town": pd.Series({2005: 50})}
    table, _ = merged_population("City", people, {"City": ALWAYS, "Town": ALWAYS})
    assert table.values.tolist() == [[150, False], [150, False]]


def test_the_population_of_the_nearest_year_is_noted_for_seasons_that_are_used():
    done = summed(table_of_periods(10, range(2001, 2004), unit="month"), start_month=1, exclude=[2003])
    seasons = done.seasons.assign(population_basis=["nearest year", "given", "nearest year"])
    tables = {"seasons": seasons, "gaps": done.gaps}
    rows = quality_table(tables, done.series, issue_table([]), done.selection.season)
    assert rows.loc[rows["kind"] == "population", "season"].tolist() == [2001]
