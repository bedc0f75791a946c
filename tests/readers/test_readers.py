"""Layouts and spellings, on small invented files."""

import datetime as dt

import pandas as pd
import pytest
from support import command, frame, succeeds, teiten_bytes, the_error

from seasonmemory import InputError, read_counts
from seasonmemory.counts.population import read_population


def rows(table, *columns):
    return table[list(columns)].astype(object).where(table.notna(), None).values.tolist()


SAME_TABLE = {
    "tidy": "region,year,week,count\nA,2020,1,5\nA,2020,2,1204\nB,2020,1,0\nB,2020,2,7",
    "other names": "Town,ISO week,Cases,Notes\nA,2020-W01,5,late\nA,2020-W02,1204,\nB,2020-W01,0,\nB,2020-W02,7,",
    "weeks across": "Weekly cases 2020\nregion,1,2\nA,5,1204\nB,0,7\nTotal,5,1211",
    "weeks down": '年,週,A,B,合計\n令和2年,第１週,5,-,5\n,第２週,"1,204",7,"1,211"\n※速報値',
    "dates down": "date;A;B\n03.01.2020;5;0\n10.01.2020;1.204;7",
    "dates across": ",2020/1/3,2020/1/10\nA,5,1204\nB,0,7",
    "two header rows": ",2020年,\n,1週,2週\nA,5,1204\nB,0,7",
    "turned over": "year,2020,2020\nweek,1,2\nA,5,1204\nB,0,7",
    "row index": ",region,year,week,count\n0,A,2020,1,5.0\n1,A,2020,2,1204.0\n2,B,2020,1,0.0\n3,B,2020,2,7.0",
    "blocks": "2020年1週\n保健所,報告数\nA,5\nB,0\n\n2020年2週\n保健所,報告数\nA,1204\nB,7",
    "metadata": "Source,Health office\nRows,2\n\nyear,week,A,B\n2020,1,5,0\n2020,2,1204,7\n\nPrinted,2021-03-04",
    "units": "year,week,A,B\n,,(cases),-\n2020,1,5,0\n2020,2,1.204E+03,7",
    "labels last": "2020-W01,2020-W02,\n5,1204,A\n0,7,B",
    "ditto marks": "保健所,年,週,報告数\nA,2020,1,5\n〃,〃,2,1204\nB,2020,1,0\n〃,〃,2,7\n市内計,2020,2,1211",
    "folded": "2020年\n,,W1\nA,報告数,5\nA,定当,0.5\nB,報告数,0\n\n,,W2\nA,報告数,1204\nB,報告数,7",
    "named blocks": "A\nweek,2020\n1,5\n2,1204\n\nB\nweek,2020\n1,0\n2,7",
    "ages across": "region,year,week,0-4,5+,Total\nA,2020,1,2,3,5\nA,2020,2,4,1200,1204\nB,2020,1,0,0,0\nB,2020,2,7,0,7",
    "by sex": "region,year,week,sex,count\nA,2020,1,m,2\nA,2020,1,f,3\nA,2020,2,m,1000\nA,2020,2,f,204\n"
    "B,2020,1,m,0\nB,2020,1,f,0\nB,2020,2,m,1\nB,2020,2,total,7",
    "rate beside count": "year,week,A,,B,\n,,報告,定当,報告,定当\n2020,1,5,0.5,0,0\n2020,2,1204,120.4,7,0.7",
}


@pytest.mark.parametrize("name", SAME_TABLE)
def test_layouts_give_the_same_counts(read, name):
    expected = [["A", 2020, 1, 5], ["A", 2020, 2, 1204], ["B", 2020, 1, 0], ["B", 2020, 2, 7]]
    assert rows(read(SAME_TABLE[name]), "region", "year", "week", "count") == expected


@pytest.mark.parametrize(
    "spelling",
    [
        "2019-05-17",
        "2019/5/17",
        "2019年5月17日(金)",
        "令和元年5月17日",
        "R1.5.17",
        "17/05/2019",
        "5/17/2019",
        "17 May 2019",
        "May 17, 2019",
        "17-May-2019",
        "20190517",
        "43602",
        "2019-05-17T00:00:00",
        "２０１９／５／１７",
    ],
)
def test_spellings_of_a_date(read, spelling):
    assert rows(read(f'date,count\n"{spelling}",3'), "year", "week") == [[2019, 20]]


@pytest.mark.parametrize(
    "spelling", ["2019-W05", "2019W5", "2019-05", "201905", "2019年第5週", "平成31年5週", "Week 5 2019"]
)
def test_spellings_of_a_week(read, spelling):
    assert rows(read(f"week,count\n{spelling},3"), "year", "week") == [[2019, 5]]


def test_zero_unreported_and_absent_stay_apart(read):
    table = read(teiten_bytes(2024, 1, {"山口県": "-", "沖縄県": "…", "東京都": 12}))
    assert rows(table, "region", "count") == [["Okinawa", None], ["Tokyo", 12], ["Yamaguchi", 0]]


def test_prefectures_and_diseases_answer_to_all_their_names(read):
    names = [
        ("山口県", "ｲﾝﾌﾙｴﾝｻﾞ"),
        ("Yamaguchi-ken", "Influenza"),
        ("JP-35", "flu"),
        ("山口", "インフルエンザ"),
    ]
    table = read("region,disease,year,week,count\n" + "\n".join(f"{r},{d},2020,1,4" for r, d in names))
    assert rows(table, "region", "disease", "count") == [["Yamaguchi", "influenza", 4]]


def test_a_health_centre_named_like_its_prefecture_is_left_alone(read):
    assert set(read("year,week,山口,岩国\n2020,1,3,4")["region"]) == {"山口", "岩国"}


@pytest.mark.parametrize(
    ("extra", "expected"),
    [
        ("小計,3", 7),
        ("(再掲)65歳以上,2", 7),
        ("Total (all ages),8", 8),
        (",2", 9),
        (",8", "exceeds the sum"),
        ("Under 15,3", "overlap"),
        ("Everyone,7", "equals the sum"),
    ],
)
def test_no_age_group_is_counted_twice(read, extra, expected):
    text = "year,week,age,count\n" + "\n".join(f"2020,1,{row}" for row in ("0-4,1", "5-14,2", extra, "15-,4"))
    if isinstance(expected, int):
        assert read(text)["count"].tolist() == [expected]
    else:
        with pytest.raises(InputError, match=expected):
            read(text)


def test_a_week_that_lacks_an_age_group_has_no_sum(read):
    assert rows(read("year,week,age,count\n2020,1,0-4,1\n2020,1,5+,20\n2020,2,0-4,1"), "count") == [
        [21],
        [None],
    ]


@pytest.mark.parametrize("label", ["令和元年度", "FY2019", "2019/20"])
def test_fiscal_years(read, label):
    assert rows(read(f"月,{label}\n4月,1\n12月,2\n3月,3"), "year", "month") == [
        [2019, 4],
        [2019, 12],
        [2020, 3],
    ]


def test_other_ways_to_write_the_time(read):
    assert rows(read("Week,1,2\n2018,4,9"), "year", "week", "count") == [[2018, 1, 4], [2018, 2, 9]]
    assert rows(read("週,2019年累計\n1,10\n2,15"), "year", "count") == [[2019, 10], [2019, 5]]
    assert rows(
        read("年,月,日,患者数\n" + "\n".join(f"2019,1,{day},2" for day in range(7, 14))), "week", "count"
    ) == [[2, 14]]


def test_towns_named_like_headings(read):
    table = read("date,March,City,Ely\n2020-01-03,1,2,3")
    assert rows(table, "region", "count") == [["City", 2], ["Ely", 3], ["March", 1]]


def test_weeks_by_season_turn_the_year(read):
    table = read("week,2018/19,2019/20\n51,1,2\n52,3,4\n1,5,6")
    assert rows(table, "year", "week", "count") == [
        [2018, 51, 1], [2018, 52, 3], [2019, 1, 5], [2019, 51, 2], [2019, 52, 4], [2020, 1, 6],
    ]  # fmt: skip


def test_months_years_and_seasons(read):
    assert rows(read("month,count\n2011-12,1\n2012-01,2"), "year", "month") == [[2011, 12], [2012, 1]]
    assert rows(read("date,count\n2020-01-01,1\n2020-02-01,2\n2020-03-01,2"), "month") == [[1], [2], [3]]
    assert rows(read("year,Jan,Feb\n2020,1,2"), "year", "month", "count") == [[2020, 1, 1], [2020, 2, 2]]
    assert rows(read("season,count\n2011/12,1\n2012/13,2.5"), "season", "count") == [[2011, 1], [2012, 2.5]]


def test_the_config_supplies_what_is_missing(read):
    table = read("Wk no.,Seen\n1,4", year=2021, region="岩国", disease="水痘", columns={"count": "Seen"})
    assert rows(table, "region", "disease", "year", "week", "count") == [["岩国", "chickenpox", 2021, 1, 4]]


def test_blank_is_zero_in_fukuis_form_but_not_after_its_last_entry(read):
    form = "令和6年,定点把握・週報,(報告実数),坂井保健所\n週,期間,水痘,手足口病\n1,R6.1.1,,\n2,R6.1.8,3,\n3,R6.1.15,,"
    assert rows(read(form), "week", "count") == [[1, 0], [2, 3], [1, 0], [2, 0]]


def test_days_are_summed_into_whole_weeks_only(read):
    days = "date,count\n" + "\n".join(f"{dt.date(2020, 12, 27) + dt.timedelta(n)},{n}" for n in range(15))
    assert rows(read(days), "year", "week", "count") == [[2020, 52, None], [2020, 53, 28], [2021, 1, 77]]
    assert rows(read(days, calendar="mmwr"), "week", "count") == [[53, 21], [1, 70], [2, None]]
    assert read(days, blank="zero")["count"].sum() == sum(range(15))


TIDY = "region,year,week,count\nA,2021,1,5\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TIDY + "A,2021,2,-3", "row 3.*negative"),
        (TIDY + "A,2021,2,many", "row 3.*'many' is not a number"),
        (TIDY + "A,2021,2,2.5", "row 3.*not a whole count"),
        (TIDY + "A,2021,2,1.204", "row 3.*thousands separator"),
        (TIDY + "A,2021,2,1,204", "row 3.*without a heading"),
        (TIDY + "A,2021,2,-", "row 3.*dash: zero"),
        (TIDY + "A,2021,53,1", "row 3: 2021 has no week 53"),
        (TIDY + "A,2021,54,1", "row 3.*no week 54"),
        (TIDY + "A,2021,,1", "row 3.*week or month is empty"),
        (TIDY + "A,2021,1,6", "Conflicting.*row 2.*row 3"),
        (TIDY + '"A,2021,2,6\nA,2021,3,6', "row 3.*quotation mark"),
        ("date,count\n2021-01-08,oops\n2021-01-15,1", "row 2.*'oops'"),
        ("date,count\n2021-01-08,1\n2021-01-15,oops", "row 3.*'oops'"),
        ("date,count\n2021-02-30,1", "row 2.*not a day"),
        ("date,count\n01/02/2021,1", "row 2.*date_order"),
        ("week,count\n1,1", "no year is given"),
        ("year,week,count\n2019,52,1\n,1,3", "row 3: a new year"),
        ("年,月,週,報告数\n2019,1,1,1\n2019,2,1,1", "within each month"),
        ("season,week,cumulative\n2018/19,51,9\n2018/19,52,10\n2018/19,1,20", "by season"),
        ("date,count\n2020-01-01,1\n2020-04-01,1\n2020-07-02,1", "months apart"),
        ("単位:千人\nyear,count\n2020,12", "thousands"),
        ("2020年\nweek,count\n51,1\n52,1\n1,1", "past the end of the year"),
        ("2020\nregion,1,2,3\nA,4,9,2", "weeks or months"),
        ("region,count\nA,1", "no week, month, year"),
        ("Cases per 100,000\nyear,week,A\n2020,1,4", "rates or percentages"),
        ("region,year,week,count\n", "no table of counts"),
        ("", "no table of counts"),
        ("<!DOCTYPE html><html>404</html>", "web page"),
        ("region,year,week,count\nŁódź,2020,1,4".encode("cp1250"), "line 2.*encoding: cp1250"),
        (b"PK\x03\x04broken", "cannot be unpacked"),
        (teiten_bytes(2024, 1, {"山口県": 3, "沖縄県": 77})[:-22], "row 7.*breaks off"),
        (teiten_bytes(2024, 1, {"山口県": 3, "沖縄県": "-7"}), "row 7.*negative"),
    ],
)
def test_faulty_files_get_a_message_with_file_and_row(read, content, message):
    with pytest.raises(InputError, match=message) as caught:
        read(content)
    assert "table.csv" in str(caught.value)


@pytest.mark.parametrize(
    "content",
    [
        "Population (density is per thousand hectares)\nregion,year,population\n山口県,2020,1342000",
        "都道府県,年,人口(万人)\n山口県,2020,134.2",
        'Population (thousands)\nPrefecture,2020\nYamaguchi-ken,"1,342"',
        "都道府県,男女別,単位,令和2年\n山口県,男,千人,640\n山口県,男女計,千人,1342",
        "Time,Region,Total population【person】\nOct.2020,Yamaguchi-ken,5\n2020,Yamaguchi-ken,1342000",
    ],
)
def test_population_layouts(tmp_path, content):
    (tmp_path / "people.csv").write_text(content, encoding="utf-8")
    assert read_population(tmp_path / "people.csv").values.tolist() == [["Yamaguchi", 2020, 1_342_000]]


def test_read_command_prints_what_reads_back_the_same(tmp_path):
    (tmp_path / "a.csv").write_bytes("週,=1+1,岩国\n1,4,…\n2,0,7".encode("cp932"))
    printed = succeeds("read", "a.csv", "--set", "year=2020", cwd=tmp_path).stdout
    assert printed.splitlines()[:2] == [
        "region,disease,year,week,month,count,per_sentinel",
        "'=1+1,,2020,1,,4,",
    ]
    (tmp_path / "b.csv").write_text(printed, encoding="utf-8")
    pd.testing.assert_frame_equal(read_counts(tmp_path / "b.csv"), read_counts(tmp_path / "a.csv", year=2020))
    assert len(frame(printed)) == 4
    assert "a.csv, row 1: no year" in the_error(command("read", "a.csv", cwd=tmp_path))
