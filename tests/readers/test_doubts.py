"""Where a file can be read in two ways, the reader checks, or asks."""

import pandas as pd
import pytest
import yaml
from support import command, succeeds, the_error, weekly_counts

from seasonmemory import InputError, read_counts, sum_seasons
from seasonmemory.config.analysis import Selection
from seasonmemory.config.source import Reading
from seasonmemory.counts.load import load_counts
from seasonmemory.counts.selection import select_series

TOWNS = "date,Ashby,Brill,Corfe\n2021-01-04,30,41,12\n2021-01-11,52,17,8\n"


def test_a_plain_wide_table_says_what_it_took_the_columns_for(read, caplog):
    assert read(TOWNS)["count"].sum() == 160
    assert "Ashby, Brill and Corfe were taken for regions" in caplog.text


@pytest.mark.parametrize(
    ("text", "advice", "settings", "total"),
    [
        (
            "date,a,b,name\n2021-01-04,3,9,Ashby",
            "columns: {count: a, region: name}",
            {"columns": {"count": "a"}},
            3,
        ),
        (
            "date,onset,count\n2021-01-04,2020-12-21,3\n2021-01-11,2020-12-29,4",
            "columns: {date: onset}",
            {"ignore": "date"},
            7,
        ),
        ("date,0,1,2\n2021-01-04,3,9,1", "labels: stratum", {"labels": "stratum"}, 13),
        ("date,count\n01/02/03,3", "date_order: ymd", {"date_order": "ymd"}, 3),
        ("date,count\n2021-01-04,<5\n2021-01-11,8", "missing: [<5]", {"missing": "<5"}, 8),
        ("date,cases per 100000\n2021-01-04,2.5", "per: 100000", {"per": 100_000}, 2.5),
        (
            "date,region,kind,count\n2021-01-04,A,tests,90\n2021-01-04,A,positive,4",
            "where: {kind: [positive]}",
            {"where": {"kind": "positive"}},
            4,
        ),
    ],
)
def test_a_rival_reading_is_shown_with_the_settings_that_choose(read, text, advice, settings, total):
    with pytest.raises(InputError) as caught:
        read(text)
    assert f"`{advice}`" in str(caught.value)
    assert read(text, **settings)["count"].sum() == total


def test_a_setting_that_does_not_mend_the_file_is_not_offered(read):
    with pytest.raises(InputError, match="2021 has no week 53") as caught:
        read("year,week,count\n2021,53,1")
    assert "mmwr" not in str(caught.value)
    assert "`calendar: published`" in str(caught.value)
    rates = "year,week,flu_報告,flu_定当\n2021,1,80,2.5"
    assert read(rates, values="per_sentinel", sentinels=80)["count"].item() == 80


def test_totals_and_subtotals_are_known_by_their_sums_and_can_be_asked_for(tmp_path):
    wide = weekly_counts(list("ABCDE"), 2019, 2020).pivot(
        index=["year", "week"], columns="region", values="count"
    )
    wide.insert(0, "Coast", wide["A"] + wide["B"])
    wide["Everywhere"] = wide[list("ABCDE")].sum(axis=1)
    wide.to_csv(tmp_path / "a.csv")
    assert set(read_counts(tmp_path / "a.csv")["region"]) == set("ABCDE")
    table = load_counts([tmp_path / "a.csv"], Reading()).table
    assert list(select_series(table, Selection(), "").parts) == list("ABCDE")
    assert (
        select_series(table, Selection(merge={"All": "all"}), "").table["count"].sum()
        == wide["Everywhere"].sum()
    )
    assert select_series(table, Selection(regions=["Coast"]), "").table["count"].sum() == wide["Coast"].sum()


def test_a_few_cases_that_add_up_by_chance_make_no_total(read, caplog):
    assert len(read("date,A,B,C\n2021-01-04,1,2,3")) == 3
    assert "'C' equals the sum of the others" in caplog.text


def test_weeks_without_specimens_and_weeks_without_positives(read):
    text = "year,week,specimens,negative,cases\n2021,1,0,0,0\n2021,2,30,30,\n2021,3,30,,\n2021,4,30,28,2"
    assert read(text)["count"].fillna(-1).tolist() == [-1, 0, -1, 2]


@pytest.mark.parametrize("names", [("山口", "岩国", "下関"), ("Yamaguchi", "Iwakuni", "Shimonoseki")])
def test_a_health_centre_never_gets_its_prefectures_population(tmp_path, names):
    (tmp_path / "people.csv").write_text(
        "region,population\n山口県,1342000\n広島県,2800000", encoding="utf-8"
    )
    with pytest.raises(InputError, match="smaller place"):
        sum_seasons(weekly_counts(names, 2019), tmp_path / "people.csv", regions=names[:1])


def test_the_header_row_can_be_given(read):
    assert read("2021,7\nA,B\nyear,week,count\n2021,1,4", header_row=3)["count"].tolist() == [4]


@pytest.mark.parametrize(
    ("header", "counts"),
    [
        ("TOTAL A,TOTAL B,PERCENT POSITIVE", "7,2,9.0"),
        ("PERCENT POSITIVE,A (2009 H1N1),A (H3),A (Subtyping not Performed),B,H3N2v", "9.0,1,2,3,3,0"),
    ],
)
def test_nrevss(read, header, counts):
    none = ",".join("0" * len(counts.split(",")))
    table = read(
        f"A note\nREGION TYPE,REGION,YEAR,WEEK,TOTAL SPECIMENS,{header}\nStates,Ohio,2014,53,100,{counts}\nStates,Ohio,2015,1,0,{none}"
    )
    assert table[["region", "disease", "week", "count"]].fillna(-1).values.tolist() == [
        ["Ohio", "influenza", 53, 9],
        ["Ohio", "influenza", 1, -1],
    ]
    assert table.attrs["calendar"] == "mmwr"


@pytest.mark.parametrize(("name", "margin"), [("infl14.csv", ","), ("v3m2014.csv", "")])
def test_iasrs_archive_has_its_year_in_the_file_name(read, name, margin):
    lines = [
        "Virus detections",
        ",TOTAL,Jan,Feb,Mar",
        ",合計,1月,2月,3月",
        "Influenza virus A H3,9,5,4,-",
        "RSV,3,1,1,1",
    ]
    table = read("\n".join(margin + line for line in lines), name)
    assert table[["year", "month", "count"]].values.tolist()[:3] == [[2014, 1, 5], [2014, 2, 4], [2014, 3, 0]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("month,count\nJan-20,1", {"year": 2020, "month": 1}),
        ("month,count\n03/2020,1", {"year": 2020, "month": 3}),
        ("Cases in March 2020\nregion,count\nA,1", {"year": 2020, "month": 3}),
        ("year,week,count\n98,5,1", {"year": 1998, "week": 5}),
        ("date,count\n17-May-19,1", {"year": 2019, "week": 20}),
        ("season,count\n16/17,1", {"season": 2016}),
    ],
)
def test_further_spellings_of_a_time(read, text, expected):
    assert read(text).iloc[0][list(expected)].to_dict() == expected


def test_inspect_accounts_for_every_column_and_row_and_its_yaml_reads_the_same(tmp_path):
    rows = [
        "Survey",
        "Town,year,week,Cases,[remark]",
        "A,2021,1,5,",
        "A,2021,2,,late",
        "A,2021,4,6,",
        "B,2021,1,7,",
        "B,2021,Total,7,",
    ]
    (tmp_path / "a.csv").write_text("\n".join(rows))
    printed = succeeds("inspect", "a.csv", cwd=tmp_path).stdout
    words = " ".join(printed.split())
    for part in (
        "Town the region its heading",
        "[remark] not used its heading",
        "Rows read: 4. Skipped: 1 (totals and their parts) and 1 (titles and notes).",
        "Span: 2021-W01 to 2021-W04",
        "In all: 18 cases in 3 counts.",
        "Counts unreported inside a series: 1. Periods absent from all series: 1.",
    ):
        assert part in words
    (source,) = yaml.safe_load(printed[printed.index("sources:") :])["sources"]
    assert source.pop("files") == ["a.csv"]
    assert source["columns"] == {"region": "Town", "year": "year", "week": "week", "count": "Cases"}
    del source["name"]
    pd.testing.assert_frame_equal(read_counts(tmp_path / "a.csv", **source), read_counts(tmp_path / "a.csv"))
    assert "no row has the values" in the_error(
        command("inspect", "a.csv", "--set", "where={Town: [C]}", cwd=tmp_path)
    )


@pytest.mark.parametrize("last", ["Total,,3,12", "Total,40420,3,12"])
def test_a_row_that_sums_even_the_weeks_is_a_total(read, last):
    assert read(f"region,year,week,count\nA,2021,1,5\nA,2021,2,7\n{last}\n")["count"].tolist() == [5, 7]


def test_another_quantity_beside_the_ages_is_not_summed(read):
    text = "year,week,0-14,15+,unknown,visits\n2021,1,1,2,4,900\n2021,2,3,4,0,800\n"
    with pytest.raises(InputError, match=r"ignore: \[visits\]"):
        read(text)
    assert read(text, ignore=["visits"])["count"].tolist() == [7, 7]


def test_the_likeliest_reading_of_a_catalogue_with_codes_and_empty_columns_comes_first(read):
    names = [f"Isle {letter}" for letter in "ABCDEFGHIJKLMN"]
    rows = [
        f"{name},NA,NA,{70 + at},2021-01-{day:02},{at + day},Pacific"
        for at, name in enumerate(names)
        for day in (4, 11)
    ]
    text = "\n".join(["land,sub1,sub2,land_code,date,dengue_total,region", *rows])
    with pytest.raises(
        InputError, match=r"set `columns: \{count: dengue_total, region: land\}` .*?: 14 regions"
    ):
        read(text)


@pytest.mark.parametrize(
    ("header", "settings"),
    [
        ("year,weekofyear,total_cases", {}),
        ("Current MMWR Year,week,cases", {}),
        ("發病年份,發病週別,cases", {}),
        ("year,week,no._of_cases", {}),
        ("year,hafta,cases", {"columns": {"week": "hafta"}}),
        ("year,hafta,tapaukset", {"columns": {"week": "hafta"}}),
    ],
)
def test_times_under_unfamiliar_headings_are_read_or_offered(read, header, settings):
    text = header + "\n2022,13,80\n2022,14,80\n2022,15,70"
    if settings:
        with pytest.raises(InputError, match=r"set `columns: \{week: hafta\}`"):
            read(text)
    counts = read(text, **settings)
    assert counts[["year", "week", "count"]].values.tolist() == [
        [2022, 13, 80],
        [2022, 14, 80],
        [2022, 15, 70],
    ]
    assert set(counts["region"]) <= {"", "tapaukset"}


@pytest.mark.parametrize("heading", ["biweek", "4-week period", "season_week", "day_of_week", "quarter"])
def test_another_division_of_the_year_is_never_taken_for_weeks(read, heading):
    with pytest.raises(InputError, match="groups to sum") as caught:
        read(f"year,{heading},cases\n2021,1,80\n2021,2,70")
    assert "is the week" not in str(caught.value)


def test_quarters_are_no_regions(read):
    with pytest.raises(InputError, match="groups to sum"):
        read("year,part,cases\n2021,Q1,80\n2021,Q2,70")


def test_a_week_may_be_worded_in_any_language_but_a_date_stays_one(read):
    counts = read("Aika,cases\nVuosi 2022 Viikko 05,3", columns={"week": "Aika"})
    assert counts[["year", "week"]].values.tolist() == [[2022, 5]]
    with pytest.raises(InputError, match="is no week"):
        read("week,cases\n2022 Q1,3")


def test_the_specimens_tested_for_a_disease_are_no_disease(read):
    text = "date,Flu A Positive,Flu B Positive,Flu Tested\n2021-01-04,3,9,400\n2021-01-11,5,2,380"
    with pytest.raises(InputError, match=r"set `ignore: \[Flu Tested\]`"):
        read(text)
    assert read(text.replace("Positive", "deaths").replace("Tested", "C deaths"))["count"].sum() == 799


def test_a_year_in_the_files_name_does_not_overrule_an_unfamiliar_column_of_years(read):
    text = "yil,week,cases\n2021,1,80\n2021,2,70"
    with pytest.raises(InputError, match=r"set `columns: \{year: yil\}`"):
        read(text, "export-2023.csv")
    assert set(read(text, "export-2021.csv")["year"]) == {2021}
    assert read("week,Ashby,Brill\n1,1990,4\n2,2011,5", "2023.csv")["count"].sum() == 4010


def test_a_year_that_names_the_season_is_asked_about(read):
    weeks = {2019: [51, 52, 1, 2], 2020: [51, 52, 53, 1, 2]}
    rows = [f"{town},{year},{week},{week}" for year in weeks for week in weeks[year] for town in ("A", "B")]
    text = "\n".join(["region,year,week,cases", *rows])
    with pytest.raises(InputError, match=r"set `columns: \{season: year\}`"):
        read(text)
    counts = read(text, columns={"season": "year"}).query("region == 'A'")
    assert counts["year"].tolist() == [2019, 2019, 2020, 2020, 2020, 2020, 2020, 2021, 2021]
    assert read(text, columns={"year": "year"})["year"].max() == 2020


def test_absent_weeks_are_zero_only_on_request(read):
    text = "region,year,week,cases\nA,2020,52,3\nA,2021,2,\nB,2021,1,4"
    assert len(read(text)) == 3
    counts = read(text, absent="zero")
    assert counts["week"].tolist() == [52, 53, 1, 2] * 2
    assert counts["count"].fillna(-1).tolist() == [3, 0, 0, -1, 0, 0, 4, 0]
    assert read("year,month,cases\n2020,11,3\n2021,1,4", absent="zero")["count"].tolist() == [3, 0, 4]
    with pytest.raises(InputError, match="year-to-date"):
        read(text, absent="zero", cumulative=True)


@pytest.mark.parametrize(
    ("weeks", "years"), [((52, 53, 1), [2020, 2020, 2021]), ((53, 1, 2), [2020, 2021, 2021])]
)
def test_week_53_in_its_place_shows_the_turn_of_the_year(read, weeks, years):
    text = "week,2020/21\n" + "\n".join(f"{week},5" for week in weeks)
    assert read(text)["year"].tolist() == years
