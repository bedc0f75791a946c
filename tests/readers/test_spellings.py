"""Times and names that resemble something else."""

import datetime as dt

import pandas as pd
import pytest


@pytest.mark.parametrize(
    "months",
    [
        "Jan Fev Mar Abr Mai Jun Jul Ago Set Out Nov Dez",
        "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
        "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    ],
)
def test_months_are_read_in_other_languages_and_cut_short(read, months):
    cells = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8]
    counts = read(f"year;{months.replace(' ', ';')}\n2020;{';'.join(map(str, cells))}\n")
    assert counts[["month", "count"]].values.tolist() == [[month, n] for month, n in enumerate(cells, 1)]


def test_a_town_that_starts_like_a_foreign_month_is_a_town(read):
    counts = read("year,Sete,Nove,Otto\n2019,30,41,12\n2020,52,17,8\n")
    assert sorted(set(counts["region"])) == ["Nove", "Otto", "Sete"]


def test_subtypes_beside_a_year_are_no_years_of_the_heisei_era(read):
    counts = read("year,H1,H3\n2019,30,41\n2020,52,17\n", labels="stratum")
    assert counts[["year", "count"]].values.tolist() == [[2019, 71], [2020, 69]]


def test_a_short_name_among_towns_in_capitals_is_no_code(read):
    counts = read("date,BUDAPEST,BARANYA,PEST,VAS\n2021-01-04,30,41,12,7\n2021-01-11,52,17,8,9\n")
    assert counts["region"].nunique() == 4


def test_a_date_may_stand_in_three_columns(read):
    counts = read("DD,MM,YY,cases\n14,1,2021,3\n21,1,2021,5\n28,1,2021,4\n")
    assert counts[["year", "week", "count"]].values.tolist() == [[2021, 2, 3], [2021, 3, 5], [2021, 4, 4]]


def test_the_row_names_that_r_writes_are_no_years(read):
    days = pd.date_range("1990-01-04", periods=1100, freq="7D")
    rows = [f'"{n}",{day:%Y-%m-%d},{n % 7}' for n, day in enumerate(days, 1)]
    counts = read("\n".join(['"","when","cases"', *rows]))
    assert counts["count"].tolist() == [n % 7 for n in range(1, 1101)]


def test_the_named_week_of_a_line_list_is_not_overruled_by_a_later_one(read):
    onsets = [13, 13, 14, 14, 14, 15, 16, 16]
    notified = [week + n % 3 for n, week in enumerate(onsets)]
    days = [dt.date.fromisocalendar(2021, week, 2) for week in notified]
    rows = [f"{day},2021{late},2021{onset}" for day, late, onset in zip(days, notified, onsets, strict=True)]
    text = "\n".join(["DT_NOTIFIC,SEM_NOT,SEM_PRI", *rows])
    counts = read(text, columns={"count": "rows", "week": "SEM_PRI"})
    assert counts[["week", "count"]].values.tolist() == [[13, 2], [14, 3], [15, 1], [16, 2]]


@pytest.mark.parametrize("mark", ["調査中", "非公表", "-"])
def test_a_place_that_is_withheld_is_unknown(read, mark):
    text = f"date,region\n2021-01-04,Ashby\n2021-01-05,{mark}\n2021-01-10,Ashby\n"
    counts = read(text, columns={"count": "rows"})
    assert counts[["region", "count"]].values.tolist() == [["Ashby", 2], ["unknown", 1]]
