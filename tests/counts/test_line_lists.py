"""Every case of a line list counts once, and a time without rows is not always a time without cases."""

import datetime as dt
import random

import pytest
from support import first_offer

from seasonmemory import InputError, read_counts, sum_seasons

ROWS = {"columns": {"count": "rows"}}
MONDAY = dt.date(2021, 3, 1)


@pytest.fixture
def read_files(tmp_path):
    def read_all(header, files, **settings):
        for name, rows in files.items():
            (tmp_path / f"{name}.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
        return read_counts([tmp_path / f"{name}.csv" for name in files], **ROWS, **settings)

    return read_all


def cases_of(year, town="Ashby"):
    """One every third day."""
    return [f"{dt.date(year, 1, 1) + dt.timedelta(day)},{town}" for day in range(0, 365, 3)]


def statuses(counts, region="Ashby"):
    seasons = sum_seasons(counts, 1000, start_week=1, regions=[region])
    return dict(zip(seasons["season"], seasons["status"], strict=True))


def test_an_id_may_start_like_a_note(read):
    rows = ["#1,2021-03-01,Ashby", "*2,2021-03-02,Ashby", "# 3,2021-03-02,Ashby", "4,2021-03-03,Ashby"]
    notes = ["* provisional", "# Source: the county, by post"]
    assert read("\n".join(["id,date,town", *rows, *notes]), **ROWS)["count"].sum() == 4


def test_a_marked_row_of_a_table_is_not_skipped_silently(read, caplog):
    read("id,date,cases\n1,2021-03-01,5\n#2,2021-03-08,6\n3,2021-03-15,7")
    assert "row 3 holds numbers" in caplog.text


@pytest.mark.parametrize("header", ["id,date,town", "age,date,town"])
def test_different_cases_of_one_day_in_two_files_are_added(read_files, caplog, header):
    files = {"a": ["11,2021-03-01,Ashby", "12,2021-03-02,Ashby"], "b": ["13,2021-03-02,Ashby"]}
    assert read_files(header, files)["count"].sum() == 3
    assert "were added up" in caplog.text


def test_exports_that_overlap_count_each_case_once(read_files):
    rows = [f"{n},{MONDAY + dt.timedelta(n // 2)},Ashby" for n in range(20)]
    files = {"a": [f"{row},open" for row in rows[:12]], "b": [f"{row},closed" for row in rows[8:]]}
    assert read_files("id,date,town,outcome", files)["count"].sum() == 20


def test_rows_that_are_alike_by_chance_or_as_copies_are_asked_about(read_files):
    files = {"a": ["2021-03-01,Ashby", "2021-03-02,Ashby"], "b": ["2021-03-02,Ashby", "2021-03-03,Ashby"]}
    with pytest.raises(InputError, match="may or may not be the same cases") as refusal:
        read_files("date,town", files)
    assert read_files("date,town", files, **first_offer(refusal.value))["count"].sum() == 4
    assert read_files("date,town", files, precedence=["b.csv"])["count"].sum() == 3


@pytest.mark.parametrize("seed", range(5))
def test_it_does_not_matter_how_the_cases_are_dealt_among_files(read_files, seed):
    rng = random.Random(seed)
    rows = [
        f"c{n},{MONDAY + dt.timedelta(rng.randrange(40))},{rng.choice(['Ashby', 'Brill'])}" for n in range(90)
    ]
    dealt = {"a": rows[:20], "b": rows[20:70], "c": rows[70:]}
    assert read_files("id,date,town", dealt).equals(read_files("id,date,town", {"all": rows}))


def test_a_missing_years_file_gives_no_season_of_zeros(read_files, caplog):
    files = {str(year): cases_of(year) for year in (2013, 2015)}
    assert statuses(read_files("date,town", files))[2014] != "ok"
    assert "from 2014-W02 to 2014-W52" in caplog.text
    assert statuses(read_files("date,town", files, absent="zero"))[2014] == "ok"


def test_a_missing_file_of_one_region(read_files):
    files = {f"ashby{year}": cases_of(year) for year in (2017, 2018, 2019)}
    files |= {f"brill{year}": cases_of(year, "Brill") for year in (2017, 2019)}
    counts = read_files("date,town", files)
    assert statuses(counts, "Ashby")[2018] == "ok"
    assert statuses(counts, "Brill")[2018] != "ok"


def test_a_small_town_without_cases_in_a_years_file_had_none(read_files):
    files = {str(year): cases_of(year) for year in (2017, 2018, 2019)}
    files["2017"].append("2017-05-05,Brill")
    assert statuses(read_files("date,town", files), "Brill")[2018] == "ok"


@pytest.mark.parametrize("typo", ["2008-02-03", "2017-02-03", "2020-11-03", "2091-02-03"])
def test_a_mistyped_year_adds_no_season(read_files, typo):
    counts = read_files("date,town", {"all": [*cases_of(2018), *cases_of(2019), f"{typo},Ashby"]})
    assert [season for season, status in statuses(counts).items() if status == "ok"] == [2018, 2019]
