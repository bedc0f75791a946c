"""What a run remembers and reads back, and the memory that it asks for."""

import gzip
import io
import json
import zipfile

import pandas as pd
import pytest
from support import frame

from seasonmemory import InputError
from seasonmemory.core.wording import Wording
from seasonmemory.io.storage import write_text
from seasonmemory.pipeline import history, versions
from seasonmemory.pipeline.chosen_start import last_start, record_path
from seasonmemory.pipeline.loading import TablesOnDemand, by_folder, load_analysis, read_if_named
from seasonmemory.pipeline.presentation import presentation
from seasonmemory.pipeline.resources import megabytes_for_tables

SEASONS = frame(
    "region,season,count,z,start,unit\nB,2010,10,.1,36,week\nB,2011,30,.3,36,week\nA,2011,,,36,week"
)
SETTINGS = {"source": "own", "title": "Flu", "season": {"start_week": "auto", "end_week": 20}}
BASIS = {"source": "own", "disease": None, "merge": None, "adjust_sentinels": None, "start": 36, "end": 20}


def results(auto=2):
    return {
        "seasons": SEASONS,
        "chance": frame("region,finding\nB,memory"),
        "backtest": frame(
            f"region,season,model,predicted,observed,scale\nB,1,auto,{auto},0,1\nB,1,last,4,0,1"
        ),
        "projection": frame("region,season,weeks_seen,count_so_far,q05,q50,q95\nB,2012,9,7,8.26,20.64,40.01"),
        "last_reports": pd.DataFrame({"period": [[2012, 44, "week"], [2012, 43, "week"]]}),
    }


def test_a_snapshot_has_the_complete_seasons_and_no_matter_of_appearance():
    assert history.snapshot(results(), SETTINGS) == {
        "settings": {"source": "own", "season": SETTINGS["season"]},
        "counts": {"B": {"2010": 10, "2011": 30}},
        "findings": {"B": "memory"},
        "beats_last": True,
        "start": 36,
        "projection": {"B": [2012, 9, 7, 21]},
    }


@pytest.mark.parametrize("error", [4, 5])
def test_an_error_as_large_as_the_baselines_does_not_beat_it(error):
    assert history.snapshot(results(error), SETTINGS)["beats_last"] is False


def test_an_issue_has_the_projection_and_what_it_counts():
    state = history.snapshot(results(), SETTINGS)
    assert history.issue_of(results(), state) == {
        "basis": BASIS,
        "season": 2012,
        "data_to": [2012, 44, "week"],
        "regions": {"B": [9, 7, 8.3, 20.6, 40.0]},
    }
    assert history.issue_of({"projection": pd.DataFrame()}, state) is None


@pytest.mark.parametrize(
    ("rule", "start"), [({}, 31), ({"start_week": 40}, 40), ({"start_week": 40, "start_month": 9}, 9)]
)
def test_the_projections_of_an_older_history_are_carried_over(rule, start):
    def state(seen):
        return {"settings": {"source": "own", "season": rule}, "projection": {"B": [2012, seen, 7, 21]}}

    older = {"previous": {"flu": state(8)}, "current": {"flu": state(9), "mumps": {}}}
    shared = {"basis": BASIS | {"start": start, "end": None}, "season": 2012, "data_to": None}
    issued = [shared | {"regions": {"B": [seen, 7, None, 21, None]}} for seen in (8, 9)]
    assert history.with_issues(older, {})["issued"] == {"flu": issued}


def test_each_issue_is_kept_once_and_only_comparable_ones_are_shown():
    first, second = ({"basis": BASIS, "season": season} for season in (2011, 2012))
    from_another_start = {"basis": BASIS | {"start": 1}, "season": 2011}
    kept = history.NO_HISTORY
    for issue in (first, from_another_start, None, first, second):
        kept = history.with_issues(kept, {"flu": issue})
    assert kept["issued"] == {"flu": [first, from_another_start, second]}
    kept = history.carried_on(kept, {"flu": history.snapshot(results(), SETTINGS)})
    assert history.earlier_issues(kept, "flu", second) == [first]


def test_a_rerun_does_not_push_out_the_previous_results():
    kept = history.NO_HISTORY
    for run in (1, 2, 2):
        kept = history.carried_on(kept, {"flu": run})
    assert kept == {"format": 1, "previous": {"flu": 1}, "current": {"flu": 2}}


def test_only_a_history_of_our_format_is_read(tmp_path):
    path = tmp_path / "history.json"
    for ours in (history.NO_HISTORY, history.NO_HISTORY | {"issued": {}}):
        path.write_text(json.dumps(ours))
        assert history.read_history(path) == ours
    others = [json.dumps(history.NO_HISTORY | {"format": number}) for number in (0, 2)]
    for text in ("{", "[]", '{"format": 1}', *others):
        path.write_text(text)
        with pytest.raises(InputError, match="damaged or from a newer"):
            history.read_history(path)


def test_the_last_start_comes_from_its_record_or_else_from_the_table(tmp_path):
    assert last_start(tmp_path, "flu") == {}
    write_text(tmp_path / "flu/seasons.csv", SEASONS.to_csv())
    assert last_start(tmp_path, "flu") == {"unit": "week", "start": 36}
    write_text(record_path(tmp_path, "flu"), '{"unit": "month", "start": 8}')
    assert last_start(tmp_path, "flu") == {"unit": "month", "start": 8}


def test_tables_that_are_worked_out_on_demand():
    tables = TablesOnDemand([])
    tables["seasons"] = SEASONS
    tables["series"] = frame("region,year,week,known_cases\nB,2012,1,0\nB,2011,52,3\nB,2012,2,\nA,2011,50,1")
    assert tables["relative_sizes"].loc["B"].tolist() == pytest.approx([0.5, 1.5])
    assert tables["last_reports"].values.tolist() == [["A", [2011, 50, "week"]], ["B", [2012, 1, "week"]]]
    assert tables["projection"].empty
    with pytest.raises(KeyError):
        tables["summary"]


def test_files_are_found_by_their_folder_and_their_name():
    tables = by_folder(["results/flu/fits.csv", "results/mumps/fits.csv", "results/.work/flu/series.parquet"])
    assert {name: list(one.paths) for name, one in tables.items()} == {
        "flu": ["fits", "series"],
        "mumps": ["fits"],
    }
    assert read_if_named([], str) is None
    assert read_if_named(["doses.csv"], str) == "doses.csv"


@pytest.mark.parametrize(("focus", "shown"), [([], ["B"]), (["A"], ["A"])])
def test_the_focus_is_the_first_region_unless_one_is_named(focus, shown):
    tables = TablesOnDemand([])
    tables["seasons"] = SEASONS
    settings = {"title": "", "covariates": {}, "disrupted": [1999, 2011], "counting": [1, False, None]}
    loaded = load_analysis("flu", tables, settings | {"focus": focus})
    assert loaded.focus == shown
    assert loaded.disrupted == [2011]


@pytest.mark.parametrize(
    ("given", "title"),
    [
        ({"disease": ["mumps"]}, "Parotitis"),
        ({"disease": ["mumps"], "title": "Mine"}, "Mine"),
        ({"disease": ["mumps", "rubella"]}, "X1"),
        ({"disease": ["rubella"]}, "X1"),
        ({"disease": []}, "X1"),
    ],
)
def test_the_title_of_an_analysis(given, title):
    settings = {"name": "X1", "title": None, "focus": [], "season": {}}
    settings |= {"reporting_fraction": 1, "adjust_sentinels": False}
    assert presentation(settings | given, {}, {}, Wording(names={"Mumps": "Parotitis"}))["title"] == title


def test_the_hash_of_the_code_follows_its_content_alone(tmp_path, monkeypatch):
    monkeypatch.setattr(versions, "ROOT", tmp_path)
    monkeypatch.setattr(versions, "PACKAGE", tmp_path / "src")

    def changes_it(name, content):
        before = versions.code_hash.__wrapped__()
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)
        return versions.code_hash.__wrapped__() != before

    for name in ("src/core/a.py", "src/ja.po", "scripts/a.py", "workflow/rules/a.smk", "workflow/Snakefile"):
        assert changes_it(name, b"1\n")
        assert changes_it(name, b"2\n")
        assert not changes_it(name, b"2\r\n")
    assert not changes_it("src/a.pyc", b"1")
    assert not changes_it("src/bundled/scripts/a.py", b"1")


def zipped(*contents):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for at, content in enumerate(contents):
            archive.writestr(f"{at}.csv", content)
    return file.getvalue()


def gzipped(content, times):
    return gzipped(gzip.compress(content), times - 1) if times else content


TABLE = b"1,2\n" * 500_000  # a million cells at 260 bytes, and two million bytes at 8
PACKED = {
    "plain": (lambda: TABLE, 276),
    "gzip": (lambda: gzipped(TABLE, 3), 276),
    "zip": (lambda: zipped(TABLE, gzipped(TABLE, 2)), 552),
    "xls": (lambda: b"\xd0\xcf\x11\xe0".ljust(600_000), 30),
    "parquet": (lambda: pd.DataFrame(0, range(10_000), list("abcde")).to_parquet(), 13),
    "too deep for the reader": (lambda: zipped(gzipped(TABLE, 3)), 0),
    "cut gzip": (lambda: gzipped(TABLE, 1)[:50], 0),
    "cut zip": (lambda: zipped(TABLE)[:50], 0),
    "cut parquet": (lambda: b"PAR1" + bytes(20), 0),
    "damaged gzip": (lambda: gzipped(TABLE, 1)[:10] + b"\xff" * 50, 0),
}


@pytest.mark.parametrize("kind", PACKED)
def test_the_memory_for_a_file_follows_its_cells(tmp_path, kind):
    content, megabytes = PACKED[kind]
    (tmp_path / "a").write_bytes(content())
    assert megabytes_for_tables([str(tmp_path / "a"), str(tmp_path / "absent")]) == 2000 + megabytes
