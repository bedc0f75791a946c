"""The publishers' own files, and samples of their layouts."""

import pandas as pd
import pytest
import yaml
from support import ROOT, frame, shared, succeeds, write_study

from seasonmemory import InputError, read_counts, sum_seasons
from seasonmemory.counts.population import read_population

SAMPLES = [
    *("tokyo-health-centres", "fukui-health-centre", "hokkaido-2019", "typed-by-hand"),
    *("iasr-monthly", "iasr-yearly", "iasr-weekly"),
]


def national_influenza(counts):
    return counts[counts["disease"] == "influenza"].groupby("year")["count"].sum()


@pytest.mark.parametrize("name", SAMPLES)
def test_samples_read_as_expected(name):
    expected = pd.read_csv(shared("samples/expected.csv"), dtype=str, keep_default_na=False)
    expected = expected[expected["file"] == f"{name}.csv"].drop(columns="file")
    ours = (
        read_counts(shared("samples", f"{name}.csv"))[expected.columns].astype(object).fillna("").astype(str)
    )
    assert sorted(ours.values.tolist()) == sorted(expected.values.tolist())


def test_weekly_reports(idwr):
    assert national_influenza(idwr)[[2023, 2024]].tolist() == [2_306_143, 1_908_614]
    unreported = idwr.loc[idwr["count"].isna(), ["region", "year", "week"]].drop_duplicates()
    assert unreported.values.tolist() == [["Okinawa", 2021, 2], ["Okinawa", 2021, 10], ["Shiga", 2021, 31]]
    assert {"gastroenteritis", "rotavirus gastroenteritis"} < set(idwr["disease"])
    assert idwr.loc[idwr["disease"] == "covid-19", "year"].min() == 2023


@pytest.mark.parametrize("week", ["2012-37", "2018-22", "2021-02", "2025-39"])
def test_the_fast_path_equals_the_tolerant_reader(week):
    path = shared("data/idwr-teiten", f"{week}-teiten.csv")
    pd.testing.assert_frame_equal(read_counts(path), read_counts(path, layout="table"))


@pytest.mark.parametrize(
    ("disease", "before", "after"), [("influenza", 4915, 3883), ("gastroenteritis", 3118, 2371)]
)
def test_sentinels_fell_in_april_2025(idwr, disease, before, after):
    rows = idwr.query("disease == @disease and year == 2025")
    sentinels = (rows["count"] / rows["per_sentinel"]).groupby(rows["week"]).sum()
    assert sentinels[[13, 15]].tolist() == pytest.approx([before, after], rel=0.005)


def test_late_reports_win_by_date_in_any_order():
    files = [shared("data/idwr-tougai/2023*"), shared("data/idwr-teiten/2023-*")]
    assert national_influenza(read_counts(shared("data/idwr-tougai"))).tolist() == [2_309_440, 1_910_953]
    assert national_influenza(read_counts(files)).tolist() == [2_309_440]
    assert national_influenza(read_counts(files[::-1], precedence="*-teiten.csv")).tolist() == [2_306_143]


def test_trend_files_hold_rates():
    rates = read_counts(shared("data/idwr-trend"))
    influenza = rates[rates["disease"] == "influenza"]
    assert (influenza["year"].min(), influenza["year"].max()) == (2002, 2024)
    assert influenza["count"].isna().all()
    assert influenza["per_sentinel"].iloc[:3].tolist() == [0.39, 1.46, 3.38]
    assert rates.query("disease == 'rsv' and year == 2012 and week == 1")["count"].item() == 2507
    with pytest.raises(InputError, match="rates and not counts"):
        sum_seasons(rates, 1.27e8, disease="influenza")


def test_year_to_date_parquet():
    counts = read_counts(shared("data/idwr-cumulative"))
    seasons = sum_seasons(counts, 1.4e6, disease="influenza", regions="山口県", first=2013, last=2018)
    assert seasons["count"].tolist() == [19_964, 23_406, 24_804, 21_001, 31_390, 18_214]
    assert (counts["count"] < 0).any()
    with pytest.raises(InputError, match="cumulative: true"):
        read_counts(shared("data/idwr-cumulative"), cumulative=False)


def test_e_stat_exports():
    persons = read_population(shared("data/population/japanese_population.csv")).set_index(["region", "year"])
    thousands = read_population(shared("data/population/FEH_00200524_260130121431.csv")).set_index(
        ["region", "year"]
    )
    assert persons.loc[("Yamaguchi", 2020), "population"] == 1_342_059
    assert thousands.loc[("Yamaguchi", 2020), "population"] == 1_342_000
    assert (
        persons.loc[("Japan", 2023), "population"]
        == thousands.loc[("Japan", 2023), "population"]
        == 124_352_000
    )


def test_figure_2_config_runs_on_flunet(tmp_path):
    config = yaml.safe_load((ROOT / "config/iasr.yaml").read_text(encoding="utf-8"))
    config["sources"][0] = {"name": "respiratory", "files": [str(shared("data/flunet/*.csv"))]}
    analyses = [
        one | {"season": one.get("season", {}) | {"start_week": 36}} for one in config["analyses"][:2]
    ]
    paper = {"return_maps": config["paper"]["return_maps"][:2]}
    succeeds("run", "paper", cwd=write_study(tmp_path, **config | {"analyses": analyses, "paper": paper}))
    seasons = frame((tmp_path / "results/influenza/seasons.csv").read_text()).set_index("season")
    assert seasons.loc[[2008, 2009], "count"].tolist() == [18_022, 22_388]
    # 27 weeks have a number, but 11 of them are a zero beside "No Report".
    assert seasons.loc[1997, ["weeks_observed", "status"]].tolist() == [16, "incomplete"]
    assert seasons.at[2009, "z"] == 0.022388
    rows = [
        frame((tmp_path / "results" / one["name"] / "fits.csv").read_text())["n"].item() for one in analyses
    ]
    assert rows[0] - rows[1] == 2
    assert (tmp_path / "results/paper/figure-02.pdf").read_bytes().startswith(b"%PDF")
