"""`where`, `ignore` and `sheet`, and the totals by which offers are checked."""

import io

import pandas as pd
import pytest
import yaml
from support import ROOT, analysis, succeeds, weekly_counts, write_study
from test_cases import INVENTED

from seasonmemory import InputError, read_counts
from seasonmemory.config.source import Reading
from seasonmemory.counts.load import load_counts
from seasonmemory.io.find import find_files

INFLUENZA = {
    2005: "Influenza",
    2006: "Influenza(excld. avian influenza virus infection)",
    2008: "Influenza(excld. avian influenza and pandemic influenza)",
}
MEASLES = {2005: "Measles(excluding measles in adults)", 2006: "Measles(excluding adults)", 2008: "Measles"}


def release(rows):
    """In the shape of jp-idwr-db's tables, from disease, year, week, count and source."""
    table = pd.DataFrame(rows, columns=["disease", "year", "week", "count", "source"])
    return table.assign(prefecture="Yamaguchi", date="", count_status="annual")


@pytest.fixture
def renamed():
    rows = [(name, year, 1, 100, "Sentinel surveillance") for year, name in INFLUENZA.items()]
    rows += [(name, year, 1, 10, "Sentinel surveillance") for year, name in MEASLES.items()]
    rows += [("Measles in adults", 2005, 1, 1, "Sentinel surveillance")]
    return release([*rows, (INFLUENZA[2008], 2008, 2, None, "Sentinel surveillance")])


@pytest.mark.parametrize("form", ["to_parquet", "to_csv"])
@pytest.mark.parametrize(
    ("name", "counts"),
    [("influenza", [100, 100, 100, pd.NA]), ("麻しん", [10, 10, 10]), ("Measles in adults", [1])],
)
def test_where_finds_a_disease_under_all_its_names(tmp_path, renamed, form, name, counts):
    getattr(renamed, form)(tmp_path / "table", index=False)
    table = read_counts(tmp_path / "table", where={"disease": name})
    assert table["count"].tolist() == counts
    assert table["disease"].nunique() == 1


def test_where_finds_all_names_of_each_of_several_diseases(tmp_path, renamed):
    mumps = renamed.drop_duplicates(["year", "week"]).assign(disease="Mumps")
    pd.concat([renamed, mumps]).to_parquet(tmp_path / "table.parquet")
    table = read_counts(tmp_path / "table.parquet", where={"disease": ["influenza", "mumps"]})
    assert table.loc[table["disease"] == "influenza", "year"].tolist() == [2005, 2006, 2008, 2008]


def test_names_that_stand_side_by_side_stay_apart(read):
    rows = [f"2020,{week},{name}" for week in (1, 2) for name in ("Influenza,9", "Influenza (excluding B),7")]
    counts = read("\n".join(["year,week,disease,count", *rows]), where={"disease": "influenza"})
    assert counts["count"].tolist() == [9, 9]


def test_only_a_change_between_sentinels_and_all_cases_is_an_issue(tmp_path):
    sources = {2007: "Sentinel surveillance", 2008: "Confirmed cases", 2009: "All-case reporting"}
    names = {2007: "Measles(excluding adults)", 2008: "Measles", 2009: "Measles"}
    rows = [(names[year], year, week, 3, source) for year, source in sources.items() for week in (1, 2)]
    rows += [("Mumps", year, 1, 5, "Sentinel surveillance") for year in sources]
    release(rows).to_parquet(tmp_path / "unified.parquet")
    issues = load_counts([tmp_path / "unified.parquet"], Reading()).issues
    assert issues[["kind", "disease", "year", "week"]].values.tolist() == [
        ["reporting_change", "measles", 2008, 1]
    ]


@pytest.mark.parametrize("regions", [["Tottori"], ["Tottori", "Shimane"]])
def test_a_change_of_reporting_reaches_the_quality_table_of_its_disease(tmp_path, regions):
    weeks = weekly_counts(regions, 2012, 2021).rename(columns={"region": "prefecture"}).assign(date="")
    source = weeks["year"].map(lambda year: "Sentinel surveillance" if year < 2018 else "Confirmed cases")
    counts = pd.concat(
        [weeks.assign(disease="Pertussis", source=source), weeks.assign(source="Sentinel surveillance")]
    )
    analyses = [
        analysis(name, disease=name, season={"start_week": 31}) for name in ("pertussis", "influenza")
    ]
    write_study(tmp_path, counts, analyses=analyses)
    succeeds("run", "results/pertussis/quality.csv", "results/influenza/quality.csv", cwd=tmp_path)
    for name, seasons in {"pertussis": [2017, 2018], "influenza": []}.items():
        quality = pd.read_csv(tmp_path / "results" / name / "quality.csv")
        assert quality.loc[quality["kind"] == "reporting_change", "season"].tolist() == seasons


@pytest.mark.parametrize(
    "text",
    [
        "year,week,0-4,5-14,15+,Total\n2020,1,1,2,4,7",
        "year,week,Altersgruppe,cases\n2020,1,A00..04,1\n2020,1,A05..14,2\n2020,1,A15+,4",
        "year,week,sex,0-4,5-14,15+\n2020,1,male,1,0,3\n2020,1,female,0,2,1",
        "year,week,0-14,15+\n2020,1,3,4",
    ],
)
def test_ages_are_chosen_wherever_they_stand(read, text):
    assert read(text, where={"age": ["0-4", "5-14", "0-14"]})["count"].tolist() == [3]


@pytest.mark.parametrize("settings", [{}, {"missing": ["<5"]}])
def test_tokyos_ages_add_up_to_its_total(settings):
    path = INVENTED / "tokyo_by_age_with_notes.csv"
    groups = [["~5ヶ月", "~1歳", "1歳", "2歳", "10-14"], ["20-29", "80+"]]
    young, old = (read_counts(path, where={"age": ages}, **settings).set_index("disease") for ages in groups)
    assert (young.at["influenza", "count"], old.at["influenza", "count"]) == (275, 133)
    if not settings:
        assert young.at["influenza", "per_sentinel"] == 275 / 400


def test_an_age_that_the_table_lacks_is_refused(read):
    with pytest.raises(InputError, match="no age group '5-9'"):
        read("year,week,0-4,5-14,15+\n2020,1,1,2,4", where={"age": ["0-4", "5-9"]})
    with pytest.raises(InputError, match="no age groups"):
        read("year,week,cases\n2020,1,1", where={"age": "0-4"})


@pytest.mark.parametrize("name", ["deths", "Leeds"])
def test_ignore_takes_only_columns(read, name):
    with pytest.raises(InputError, match=f"no column '{name}' to leave out"):
        read("region,year,week,cases,deaths\nLeeds,2020,1,5,0\nYork,2020,1,6,0", ignore=[name])


def test_a_column_to_ignore_need_be_in_one_file_only(tmp_path):
    (tmp_path / "a.csv").write_text("year,week,cases\n2020,1,5")
    (tmp_path / "b.csv").write_text("year,week,cases,n\n2020,2,6,40")
    assert read_counts(tmp_path, ignore=["n"])["count"].tolist() == [5, 6]


def test_a_pattern_chooses_several_sheets(read):
    book = io.BytesIO()
    with pd.ExcelWriter(book) as writer:
        for week, tab in enumerate(["weekly a", "weekly b", "other"], 1):
            pd.DataFrame({"year": [2020], "week": week, "cases": 5}).to_excel(
                writer, sheet_name=tab, index=False
            )
    assert read(book.getvalue(), sheet="weekly*")["week"].tolist() == [1, 2]


def test_an_offer_says_when_its_total_is_that_of_the_first_rows(read):
    rows = [f"2021-03-{1 + n % 28:02},{n % 11}" for n in range(21_000)]
    with pytest.raises(InputError, match="20,000 rows") as refusal:
        read("\n".join(["date,cases", *rows]))
    offers = str(refusal.value).split("; or ")
    assert all("in the first 20,000 rows" in offer for offer in offers)


def test_an_offer_says_when_its_total_is_that_of_one_file(tmp_path):
    for year in (2020, 2021):
        (tmp_path / f"{year}.csv").write_text(f"year,week,cases\n{year},1,5\n{year},2,-")
    with pytest.raises(InputError, match=r"5 cases in 2020\.csv alone"):
        read_counts(tmp_path)


@pytest.mark.parametrize(
    ("place", "years", "patterns"),
    [
        ("{year}-{week:02}-flu.csv", range(2008, 2022), ["*-flu.csv"]),
        ("{year}/{year}-{week:02}.csv", range(2008, 2022), ["*/*.csv"]),
        ("{year}-{week:02}-flu.csv", range(2010, 2021), ["201*-flu.csv", "2020-*-flu.csv"]),
    ],
)
def test_inspect_prints_patterns_that_find_the_same_files(tmp_path, monkeypatch, place, years, patterns):
    monkeypatch.chdir(tmp_path)
    for year in range(2008, 2022):
        for week in (1, 2, 3):
            path = tmp_path / place.format(year=year, week=week)
            path.parent.mkdir(exist_ok=True)
            path.write_text(f"year,week,cases\n{year},{week},{(year * week) % 7}")
    given = [place.format(year=year, week=week) for year in years for week in (1, 2, 3)]
    printed = succeeds("inspect", *given, cwd=tmp_path).stdout
    (source,) = yaml.safe_load(printed[printed.index("sources:") :])["sources"]
    assert source["files"] == patterns
    assert find_files(patterns, "") == given


def test_the_manuals_comparison_of_two_age_groups(tmp_path):
    section = (
        (ROOT / "docs/inputs.md").read_text(encoding="utf-8").partition("## Comparing two age groups")[2]
    )
    config = yaml.safe_load(section.split("```")[1].removeprefix("yaml"))
    young, school = (source["where"]["age"] for source in config["sources"])
    weeks = weekly_counts(["Tokyo"], 2008, 2020)
    ages = {
        age: weeks["count"] * (1 + (age in school)) + at
        for at, age in enumerate([*young, *school, "15歳以上"])
    }
    (tmp_path / "tokyo").mkdir()
    weeks.drop(columns="count").assign(**ages).to_csv(tmp_path / "tokyo/ages.csv", index=False)
    write_study(tmp_path, **config)
    succeeds("run", "validate", cwd=tmp_path)
    in_season = (weeks["year"] * 100 + weeks["week"]).between(201031, 201130)
    for name, group in {"under-5": young, "5-to-14": school}.items():
        seasons = pd.read_csv(tmp_path / "results" / name / "seasons.csv").set_index("season")
        assert seasons.at[2010, "count"] == sum(ages[age][in_season].sum() for age in group)
    assert any((tmp_path / "results/comparisons/ages").glob("*.csv"))
