"""Checks of a reading's result, ordinary forms, and the offers that follow a doubt."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
from support import analysis, succeeds, weekly_counts, write_study

from seasonmemory import InputError, sum_seasons

WIDE = weekly_counts(["Ashby", "Brill", "Corfe", "Dent"], 2019, 2019).pivot(
    index=["year", "week"], columns="region", values="count"
)


def refusal(read, text, **settings):
    with pytest.raises(InputError) as caught:
        read(text, **settings)
    return str(caught.value)


@pytest.mark.parametrize(
    ("column", "fault"),
    [
        (13, "never changes"),
        (range(100, 152), "numbers the rows"),
        (WIDE["Brill"].cumsum(), "running total of another"),
    ],
)
def test_a_column_that_is_no_count(read, column, fault):
    text = WIDE.assign(Elham=column).to_csv()
    assert fault in refusal(read, text)
    assert "set `ignore: [Elham]`" in refusal(read, text)
    assert read(text, ignore="Elham")["count"].sum() == WIDE.sum(axis=None)


def test_regions_that_add_up_to_far_more_than_the_total(read):
    noise = np.random.default_rng(0).poisson(3, (52, 2))
    twice = WIDE.assign(
        Upland=WIDE["Ashby"] + WIDE["Corfe"] + noise[:, 0], Vale=WIDE["Brill"] + WIDE["Dent"] + noise[:, 1]
    )
    assert "hold the same cases" in refusal(read, twice.assign(Total=WIDE.sum(axis=1)).to_csv())


def test_columns_that_are_not_of_one_kind(read):
    text = WIDE.set_axis(["influenza", "AT", "RH", "WS"], axis=1).to_csv()
    assert "may not be of one kind with 'influenza'" in refusal(read, text)
    assert read(text, ignore=["AT", "RH", "WS"])["count"].sum() == WIDE.iloc[:, 0].sum()


def test_a_column_that_tells_levels_of_geography_apart(read):
    towns = weekly_counts(list("ABCDEF"), 2019, 2019).assign(tier="lower")
    counties = towns.assign(
        region=towns["region"].isin(list("ABC")).map({True: "Upland", False: "Vale"}), tier="upper"
    )
    counties = counties.groupby(["region", "year", "week", "tier"], as_index=False)["count"].sum()
    counties["count"] += np.random.default_rng(0).poisson(3, len(counties))  # cases of no known town
    text = pd.concat([towns[list(counties)], counties]).to_csv(index=False)
    assert "'tier' seems to tell levels of geography apart" in refusal(read, text)
    assert read(text, where={"tier": "lower"})["count"].sum() == towns["count"].sum()


def test_the_advice_confirms_both_regions_down_and_diseases_across(read, caplog):
    counts = weekly_counts(["Ashby", "Brill"], 2019, 2019)[["year", "week", "region", "count"]]
    counts = counts.set_axis(["year", "week", "Landkreis", "Influenza"], axis=1)
    text = counts.assign(Norovirus=counts["week"] % 7, Ringelröteln=counts["week"] % 5).to_csv(index=False)
    guessed = read(text)
    assert "in `columns: {region: …}` and set `labels: disease`" in caplog.text
    assert "labels: region" not in caplog.text
    caplog.clear()
    pd.testing.assert_frame_equal(read(text, columns={"region": "Landkreis"}, labels="disease"), guessed)
    assert not caplog.text


def test_a_grouping_of_the_regions_is_no_second_level(read):
    counts = weekly_counts(list("ABCDE"), 2019, 2019)
    assert (
        len(
            read(
                counts.assign(
                    zone=counts["region"].isin(["A", "B"]).map({True: "hills", False: "coast"})
                ).to_csv(index=False)
            )
        )
        == 260
    )


def test_an_epidemic_that_climbs_for_months_is_no_running_total(read):
    weeks = weekly_counts(["A"], 2018, 2020).assign(
        count=lambda table: (1.25 ** abs((table["week"] + 22) % 52 - 26).rsub(26) * 9).round()
    )
    assert len(read(weeks[30:-50].to_csv(index=False))) == len(weeks) - 80


def test_a_guess_is_stated_in_the_run_and_the_report_until_it_is_confirmed(tmp_path, read, caplog):
    wide = weekly_counts().pivot(index=["year", "week"], columns="region", values="count").reset_index()
    assert (
        "taken for regions"
        in succeeds("run", "validate", cwd=write_study(tmp_path, wide, analyses=[analysis()])).stderr
    )
    said = pd.read_csv(tmp_path / "results/flu/findings.csv").set_index("kind").at["assumed", "subject"]
    assert "set `labels: region`" in said
    read(wide.to_csv(index=False), labels="region")
    assert not caplog.text


@pytest.mark.parametrize(
    "text",
    [
        "region year week cases\nAshby 2021 1 5\nBrill 2021 2 7",
        '"region" "year" "week" "cases"\n"1" "Ashby" 2021 1 5\n"2" "Brill" 2021 2 7',
        "region      year  week  cases\nOld Ashby   2021     1      5\nBrill       2021     2      7\nBrill       2021     3       ",
        "region year week cases\nAshby\t2021\t1\t5\nBrill\t2021\t2\t7",
        "region,anno,settimana,casi\nAshby,2021,1,5\nBrill,2021,2,7",
        "region,Jaar,Week,cases\nAshby,2021,1,5\nBrill,2021,2,7",
        "region,rok,tydzień,cases\nAshby,2021,1,5\nBrill,2021,2,7",
        "region,year,Vecka 1,Vecka 2\nAshby,2021,5,\nBrill,2021,,7",
        "region,period,cases\nAshby,02/01/2021-08/01/2021,5\nBrill,09/01/2021-15/01/2021,7".replace(
            "period", "when"
        ),
        "region,2021-01-02/2021-01-08,2021-01-09/2021-01-15\nAshby,5,\nBrill,,7",
        "region,week_ending,cases\nAshby,2021-01-12,5\nAshby,2021-01-19,7",
        "region_code,year,week,cases\n1301,2021,1,5\n1302,2021,1,\n1301,2021,2,\n1302,2021,2,7",
    ],
)
def test_ordinary_forms(read, text):
    counts = read(text, date_order="dmy").dropna(subset="count").sort_values("week")
    assert counts[["year", "week", "count"]].values.tolist() == [[2021, 1, 5], [2021, 2, 7]]


@pytest.mark.parametrize("weekday", range(7))
def test_a_week_is_filed_where_most_of_its_days_lie(read, weekday):
    start = dt.date(2021, 3, 1) + dt.timedelta(weekday)
    weeks = [(start + dt.timedelta(day)).isocalendar().week for day in range(7)]
    text = f"week_start,cases\n{start},5\n{start + dt.timedelta(7)},7"
    assert read(text, calendar="iso")["week"][0] == read(text)["week"][0] == max(weeks, key=weeks.count)


@pytest.mark.parametrize("oldest", ["65 and up", "65 y más", "ab 65", "65 ans et plus", "über 64", "65歳～"])
def test_an_open_age_group_however_spelt(read, oldest):
    assert read(f"year,week,0-14,15-64,{oldest}\n2021,1,1,2,4")["count"].tolist() == [7]


def test_a_column_of_times_has_one_form(read):
    assert read("when,cases\n2005-05,1\n2005-06,2\n2005-07,3")["month"].tolist() == [5, 6, 7]
    assert "different kinds of time" in refusal(read, "when,cases\n2021-W05,1\n2021-02-10,2")


@pytest.mark.parametrize(
    ("text", "first"),
    [
        (
            "year,week,stand,cases\n2021,1,2021-01-12,3\n2021,1,2021-01-19,5\n2021,2,2021-01-19,2",
            "columns: {as_of: stand}",
        ),
        (
            "onset,stand,cases\n2021-01-04,2021-01-12,3\n2021-01-04,2021-01-20,5\n2021-01-04,2021-01-29,6\n2021-01-11,2021-01-29,2",
            "columns: {date: onset, as_of: stand}",
        ),
        (
            "yil,hafta,cases\n2021,13,80\n2021,14,70\n2022,13,60\n2022,14,50",
            "columns: {year: yil, week: hafta}",
        ),
        (
            "year,week,ilce,cases\n"
            + "\n".join(f"2021,{w},{n},{w + n}" for w in (1, 2, 3) for n in (11, 21)),
            "columns: {region: [ilce]}",
        ),
    ],
)
def test_the_likeliest_reading_is_offered_first(read, text, first):
    assert f"On the source, set `{first}`" in refusal(read, text)


def test_no_offer_makes_regions_of_flags_or_estimates_of_rates(read):
    flags = "year,week,region,imported,cases\n" + "\n".join(
        f"2021,{w},A,{flag},{w}" for w in (1, 2) for flag in ("TRUE", "FALSE")
    )
    assert "(regions" not in refusal(read, flags)
    assert "estimates" not in refusal(read, "year,week,incidence\n2021,1,2.5")
    assert "estimates" in refusal(read, "year,week,cases\n2021,1,2.5")


def test_percentages_are_not_blamed_on_the_population(read):
    shares = weekly_counts(["A"], 2018).assign(count=lambda table: 2.5 + table["count"] / 50)
    assert "Percentages of visits" in refusal(
        read, shares.rename(columns={"count": "% positive"}).to_csv(index=False)
    )
    with pytest.raises(InputError, match="look like percentages"):
        sum_seasons(read(shares.to_csv(index=False), per=100), 100)
