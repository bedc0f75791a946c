"""Seasons and diseases keep their meaning as data arrive, and in whatever form they are given."""

import shutil

import numpy as np
import pandas as pd
import pytest
from support import analysis, command, pending, succeeds, the_error, weekly_counts, write_study

from seasonmemory import InputError, estimate_memory, fit_memory, simulate
from seasonmemory.config.analysis import Analysis
from seasonmemory.config.source import Source
from seasonmemory.pipeline.all_diseases import find_diseases


def quietest_in(week):
    counts = weekly_counts(["A"], 2005, 2016)
    distance = (counts["week"] - week).abs()
    return counts.assign(count=10 + np.minimum(distance, (52 - distance).abs()) ** 2)


def start_of(folder):
    return pd.read_csv(folder / "results/flu/seasons.csv")["start"][0]


@pytest.mark.parametrize("has_working_files", [True, False])
def test_a_start_that_would_renumber_the_configs_seasons_stops_the_run(tmp_path, has_working_files):
    def run(week, start="auto"):
        settings = analysis(season={"start_week": start, "exclude": [2010]})
        return command("run", "tables", cwd=write_study(tmp_path, quietest_in(week), analyses=[settings]))

    assert run(1).returncode == 0
    if not has_working_files:
        shutil.rmtree(tmp_path / "results/.work")
    for _ in range(2):
        error = the_error(run(52))
        assert "from week 1 to week 52" in error
        assert "`exclude`" in error
    assert run(52, start=1).returncode == 0
    assert start_of(tmp_path) == 1


def test_any_other_move_is_reported(tmp_path):
    settings = [analysis(season={"start_week": "auto", "exclude": [2010]})]
    succeeds("run", "report", cwd=write_study(tmp_path, quietest_in(30), analyses=settings))
    done = succeeds("run", "report", cwd=write_study(tmp_path, quietest_in(33), analyses=settings))
    assert "moved the start from week 30 to week 33" in done.stderr
    assert "moved from 30 to 33" in (tmp_path / "results/report.html").read_text(encoding="utf-8")
    assert start_of(tmp_path) == 33
    assert not pending(tmp_path, "report")


@pytest.fixture
def diseases(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def found(*parts, population=1e7):
        pd.concat(parts).to_csv("counts.csv", index=False)
        entry = Analysis(name="all", source="own", each_disease="all", population=population)
        return find_diseases(entry, Source(name="own", files=["counts.csv"]))

    return found


def cases_of(disease, times=1, first=2005):
    counts = weekly_counts(["A"], first, 2020)
    return counts.assign(disease=disease, count=counts["count"] * times)


def test_the_order_and_the_folders_of_all_diseases_do_not_follow_their_cases(diseases):
    before = diseases(cases_of("type A+", 9), cases_of("type A-"), cases_of("influenza", 3))["kept"]
    after = diseases(cases_of("type A+"), cases_of("type A-", 9), cases_of("influenza"))["kept"]
    assert before == after
    assert [one["name"] for one in after] == ["all-influenza", "all-type-a", "all-type-a-2"]
    rare = diseases(cases_of("type A+", 0), cases_of("type A-"), cases_of("influenza"))
    assert rare["kept"] == [after[0], after[2]]
    newcomer = diseases(cases_of("type A-"), cases_of("type A+", 9, first=2010))["kept"]
    assert newcomer[0] == {"disease": "type A-", "name": "all-type-a"}


def test_a_disease_that_is_left_out_gets_its_true_reason(diseases):
    rates = cases_of("mumps").assign(per_sentinel=0.5, count=np.nan)
    found = diseases(cases_of("influenza"), rates, cases_of("rsv", first=2018))
    assert found["too_few"] == ["rsv"]
    assert "rates and not counts" in found["faults"]["mumps"]
    with pytest.raises(InputError, match="z must be below 1"):
        diseases(cases_of("influenza", 100), cases_of("rsv"), population=1e5)


YEARS = np.delete(np.arange(2001, 2017), [4, 9])
SIZES = np.delete(simulate(1.02, [-0.45], start=[0.03], seasons=15), [4, 9])


@pytest.mark.parametrize(
    "index",
    [
        YEARS.astype(str),
        YEARS.astype(float),
        YEARS.astype(object),
        [f"{year}/{(year + 1) % 100:02}" for year in YEARS],
        [f"平成{year - 1988}年" for year in YEARS],
        pd.PeriodIndex(YEARS.astype(str), freq="Y"),
        pd.to_datetime([f"{year}-08-01" for year in YEARS]),
        [pd.Timestamp.fromisocalendar(year, 1, 1).date() for year in YEARS],
        pd.MultiIndex.from_product([["A"], YEARS], names=["region", "season"]),
    ],
)
def test_years_in_any_form_keep_their_gaps_and_their_order(index):
    shuffled = pd.Series(SIZES, index).sample(frac=1, random_state=0)
    fit = fit_memory(shuffled, 1)
    assert fit.coefficients["estimate"].iloc[1] == pytest.approx(-0.45)
    assert fit.yearly_a1["season"].max() == 2016
    assert estimate_memory(shuffled, permutations=19).regions["pairs"].item() == 11


def test_a_column_of_seasons_may_be_text_too():
    table = pd.DataFrame({"region": "A", "season": YEARS.astype(str), "z": SIZES})
    assert fit_memory(table, 1).coefficients["estimate"].iloc[1] == pytest.approx(-0.45)
    with pytest.raises(InputError, match="must be a year"):
        fit_memory(table.assign(season=list("abcdefghijklmn")))


@pytest.mark.parametrize(
    ("index", "words"),
    [
        ([*YEARS[:-1], "Total"], "stands Total"),
        ([*YEARS[:-1], 2001], "several values for one season"),
        (pd.date_range("2001-01-01", periods=14, freq="MS"), "not whole years apart"),
    ],
)
def test_an_index_that_is_not_one_of_seasons_is_refused(index, words):
    with pytest.raises(InputError, match=words):
        fit_memory(pd.Series(SIZES, index))
