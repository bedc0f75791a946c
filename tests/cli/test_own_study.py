"""`init --from`, and the paper's sets."""

import numpy as np
import pandas as pd
import pytest
import yaml
from support import analysis, command, peaks_in, shared, succeeds, the_error, weekly_counts, write_study

from seasonmemory import InputError, sum_seasons
from seasonmemory.cli.own_study import make_own_study
from seasonmemory.config.each_disease import folder_names
from seasonmemory.config.study import RESERVED


def made(folder, *files, population=None, options=(), **scope):
    make_own_study(folder / "study", list(map(str, files)), population, list(options), **scope)
    return yaml.safe_load((folder / "study/config/config.yaml").read_text(encoding="utf-8"))


def test_a_monthly_southern_table_reaches_its_report_in_two_commands(tmp_path):
    table = pd.MultiIndex.from_product([range(2008, 2025), range(1, 13)], names=["Year", "Month"]).to_frame(
        index=False
    )
    mean = (55 + 50 * np.cos((table["Month"] - 8) * np.pi / 6)) * (1 + table["Year"] % 2)
    table.assign(Town="#1: Sur", Cases=np.random.default_rng(0).poisson(mean)).to_csv(
        tmp_path / "my [data].csv", index=False
    )
    assert "--population" in the_error(command("init", "study", "--from", "my [data].csv", cwd=tmp_path))
    assert not (tmp_path / "study").exists()
    said = succeeds(
        "init", "study", "--from", "my [data].csv", "--population", "250,000", cwd=tmp_path
    ).stdout
    assert "start_month: 2 # the trough" in said
    assert {path.name for path in (tmp_path / "study").rglob("*.*")} == {
        "config.yaml",
        ".gitignore",
        ".gitattributes",
    }
    assert "Warning" not in succeeds("run", "report", cwd=tmp_path / "study").stderr
    page = (tmp_path / "study/results/report.html").read_text(encoding="utf-8").partition('"use strict"')[0]
    assert "Memory beats chance (memory test: q" in page
    assert not [
        part for part in ('class="picker"', 'class="regions"', "chart heat", "1 region") if part in page
    ]


def test_prefectures_get_the_bundled_population_and_each_disease_its_analysis(tmp_path, capsys):
    counts = weekly_counts(["Tottori", "Tokyo"], 2012, 2023)
    counts["count"] = counts["count"].mask((counts["year"] * 100 + counts["week"]).between(202031, 202130), 0)
    both = pd.concat([counts, counts[counts["year"] > 2020].assign(disease="covid-19")])
    for year, rows in both.groupby("year"):
        rows.to_csv(tmp_path / f"{year}-weekly.csv", index=False)
    config = made(tmp_path, *tmp_path.glob("*.csv"))
    (flu,) = config["analyses"]
    assert config["sources"][0]["files"] == ["../*-weekly.csv"]
    assert (flu["name"], flu["focus"], flu["season"]["disrupted"]) == ("influenza", ["Tokyo"], [2020])
    assert 18 < flu["season"]["start_week"] < 44
    assert (tmp_path / "study" / flu["population"]).exists()
    assert "fewer than 6 complete seasons: covid-19" in capsys.readouterr().out


def test_a_winter_system_gets_its_first_and_last_week(tmp_path):
    weekly_counts(["A"]).query("week >= 42 or week <= 17").to_csv(tmp_path / "a.csv", index=False)
    season = made(tmp_path, tmp_path / "a.csv", population="1e6")["analyses"][0]["season"]
    assert (season["start_week"], season["end_week"]) == (42, 17)


def test_one_message_asks_for_all_that_is_missing(tmp_path):
    rates = weekly_counts(["A"]).rename(columns={"count": "per_sentinel"})
    rates.to_csv(tmp_path / "a.csv", index=False)
    with pytest.raises(InputError, match=r"--population.*--set sentinels"):
        made(tmp_path, tmp_path / "a.csv")
    weekly_counts(["A"], 2018, 2020).to_csv(tmp_path / "a.csv", index=False)
    with pytest.raises(InputError, match="more than 2 complete season"):
        made(tmp_path, tmp_path / "a.csv", population="1e6")


@pytest.mark.parametrize(
    ("file", "focus"), [("cdc-ilinet-regions.csv", "Region 4"), ("sentinelles-france.csv", "France")]
)
def test_publishers_files_need_only_a_population(tmp_path, file, focus):
    (one,) = made(tmp_path, shared("data/publishers", file), population="6e7")["analyses"]
    assert one["focus"] == [focus]
    assert 25 <= one["season"]["start_week"] <= 35


def test_any_disease_names_a_folder_of_its_own():
    names = folder_names(["../A/B", "a b", "paper", "*", "風しん"], RESERVED)
    assert len(set(names)) == 5
    assert (names[0], names[3:]) == ("a-b", ["counts", "風しん"])
    assert "paper" not in names


def test_further_sets_of_the_papers_figures(tmp_path):
    counts = weekly_counts(["Ehime", "Kagawa", "Kochi", "Tokushima"], 2008, 2016)
    island = {2: {"analysis": "flu", "region": "Shikoku"}}
    sets = [
        {"name": "pair", "first": "flu", "regions": ["Kochi", "Ehime"]},
        {"name": "each", "first": "two", "regions": "all"},
    ]
    analyses = [analysis(), analysis("two", regions=["Kochi", "Kagawa"])]
    write_study(tmp_path, counts, analyses=analyses, paper={"stand_ins": island, "sets": sets})
    assert "Kochi, 1 of 1" in succeeds("run", "paper", cwd=tmp_path).stderr

    def captions(folder):
        return (tmp_path / "results/paper" / folder / "README.md").read_text(encoding="utf-8").split("\n\n")

    assert ", Shikoku, seasons" in captions("")[2]
    assert "It stands in place of" in captions("")[2]
    assert "`covariates: FILE`" in captions("")[1]
    assert ", Kochi" in captions("pair")[3]
    assert ", Ehime" in captions("pair")[7]
    assert "`paper: {second: NAME}`" in captions("each/Kagawa")[7]
    assert sorted(path.parent.name for path in tmp_path.glob("results/paper/each/*/figure-06.pdf")) == [
        "Kagawa",
        "Kochi",
    ]


def test_a_table_of_only_the_weeks_with_cases_is_told_its_remedy(tmp_path):
    counts = weekly_counts(["A"])
    counts[(counts["count"] > 5) & (counts["week"] % 5 > 0)].to_csv(tmp_path / "c.csv", index=False)
    with pytest.raises(InputError, match="--set absent=zero"):
        made(tmp_path, tmp_path / "c.csv", population="90000")
    config = made(tmp_path, tmp_path / "c.csv", population="90000", options=["absent=zero"])
    assert config["sources"][0]["absent"] == "zero"


def test_the_focus_still_reports_and_an_unfinished_year_is_left_out(tmp_path):
    rows = [("Large", year, 900 + year % 7) for year in range(2005, 2019)]
    rows += [("Small", year, 500 + year % 7 if year < 2025 else 40) for year in range(2005, 2026)]
    pd.DataFrame(rows, columns=["region", "year", "count"]).to_csv(tmp_path / "c.csv", index=False)
    (one,) = made(tmp_path, tmp_path / "c.csv", population="90000")["analyses"]
    assert (one["focus"], one["season"]) == (["Small"], {"first": 2005, "last": 2024})


def saved(folder, counts):
    counts.to_csv(folder / "counts.csv", index=False)
    return folder / "counts.csv"


@pytest.mark.parametrize(
    ("begins", "first"), [(200601, 2006), (200801, 2008), (200740, 2007), (200806, 2008), (201401, 2014)]
)
def test_opening_years_of_zeros_move_the_first_season(tmp_path, begins, first):
    counts = weekly_counts(["A", "B"], 2005, 2020)
    counts.loc[counts["year"] * 100 + counts["week"] < begins, "count"] = 0
    (one,) = made(tmp_path, saved(tmp_path, counts), population="1e6")["analyses"]
    assert one["season"]["first"] == first
    assert "disrupted" not in one["season"]


@pytest.mark.parametrize(
    ("cases", "first"),
    [([0, 0, 510, 480, 530, 490, 505, 520, 470, 500, 515], 2002), ([0, 0, 3, 0, 1, 2, 0, 4, 0, 1, 2], 2000)],
)
def test_only_a_rare_disease_keeps_its_opening_zeros(tmp_path, cases, first):
    counts = pd.DataFrame({"year": range(2000, 2011), "count": cases})
    (one,) = made(tmp_path, saved(tmp_path, counts), population="1e6")["analyses"]
    assert one["season"]["first"] == first


def test_the_run_does_not_advise_against_the_start_that_init_chose(tmp_path, caplog):
    counts = peaks_in({"Mainland": 4, "Island": 30}, heights={"Mainland": 5000, "Island": 20})
    counts["count"] += (counts["region"] == "Mainland") * 5 * abs(counts["week"] - 30)
    (one,) = made(tmp_path, saved(tmp_path, counts), population="1e6")["analyses"]
    sum_seasons(counts, 1e6, **one["season"])
    assert not caplog.text


def test_init_counts_the_seasons_that_the_run_will_have(tmp_path):
    counts = weekly_counts(["A"], 2005, 2020)
    counts.loc[counts["year"] * 100 + counts["week"] > 201845, "count"] = 0
    (one,) = made(tmp_path, saved(tmp_path, counts), population="1e6")["analyses"]
    assert "disrupted" not in one["season"]
    assert "# 13 complete seasons" in (tmp_path / "study/config/config.yaml").read_text(encoding="utf-8")


@pytest.fixture
def centres(tmp_path):
    """Three diseases in three health centres. Mumps is not reported in 港."""
    diseases = ("インフルエンザ", "水痘", "流行性耳下腺炎")
    counts = pd.concat(
        weekly_counts(["台東", "港", "文京"], 2010, 2018).assign(disease=one) for one in diseases
    )
    return saved(tmp_path, counts.query("not (region == '港' and disease == '流行性耳下腺炎')"))


def test_one_health_centre_needs_only_its_own_population(tmp_path, centres):
    (tmp_path / "people.csv").write_text("region,year,population\n台東,2015,198000\n", encoding="utf-8")
    scope = ["--region", "台東", "--disease", "flu", "--disease", "水痘"]
    succeeds("init", "study", "--from", centres, "--population", "people.csv", *scope, cwd=tmp_path)
    succeeds("run", "tables", cwd=tmp_path / "study")
    tables = {path.parent.name: pd.read_csv(path) for path in tmp_path.glob("study/results/*/seasons.csv")}
    assert set(tables) == {"influenza", "chickenpox"}
    assert set(zip(*(tables["influenza"][name] for name in ("region", "population")), strict=True)) == {
        ("台東", 198000)
    }


def test_each_disease_gets_the_named_regions_that_report_it(tmp_path, centres):
    (family,) = made(tmp_path, centres, population="2e5", regions=["港", "台東"])["analyses"]
    regions = {one["disease"]: one.get("regions", family["regions"]) for one in family["each_disease"]}
    assert regions == {"influenza": ["港", "台東"], "chickenpox": ["港", "台東"], "mumps": ["台東"]}
    assert all(18 < one["season"]["start_week"] < 44 for one in family["each_disease"])


def test_a_named_prefecture_has_the_bundled_population(tmp_path):
    file = saved(tmp_path, weekly_counts(["山口県", "広島県"], 2010, 2018))
    (one,) = made(tmp_path, file, regions=["JP-35"])["analyses"]
    assert (one["regions"], one["population"]) == (["Yamaguchi"], "data/population.csv")


@pytest.mark.parametrize(
    ("scope", "message"),
    [
        ({"regions": ["台東区"]}, "there is no region '台東区'.*台東"),
        ({"diseases": ["chikenpox"]}, "has no 'chikenpox'.*chickenpox"),
        ({"regions": ["港"], "diseases": ["mumps"]}, "no mumps in 港"),
        ({"regions": ["港"], "diseases": ["mumps", "flu"]}, "mumps has fewer than 4 complete seasons"),
    ],
)
def test_a_name_that_the_files_lack_is_refused(tmp_path, centres, scope, message):
    with pytest.raises(InputError, match=message):
        made(tmp_path, centres, population="2e5", **scope)
    assert not (tmp_path / "study").exists()
