"""One entry for many diseases, and `start_week: auto`."""

import shutil

import pandas as pd
import pytest
from support import analysis, command, pending, succeeds, the_error, weekly_counts, write_study

from seasonmemory import InputError, sum_seasons
from seasonmemory.config.each_disease import with_each_disease
from seasonmemory.models.study import parse_study


def written_out(entry, **more):
    config = {"sources": [{"name": "own", "files": "a.csv"}], "analyses": [analysis("jp", **entry)]} | more
    return with_each_disease(parse_study(config, "config"), lambda _: ["mumps", "rsv"])


def test_each_item_gets_the_shared_keys_and_its_own():
    items = ["インフルエンザ", {"disease": "Erythema infectiosum", "season": {"start_week": 2}, "memory": 3}]
    first, second = written_out({"each_disease": items, "season": {"start_week": 30, "first": 2013}}).analyses
    assert (first.name, first.title, first.season.start_week, first.memory) == (
        "jp-influenza",
        "Influenza",
        30,
        [1, 2],
    )
    assert (second.name, second.season.start_week, second.season.first, second.memory) == (
        "jp-erythema-infectiosum",
        2,
        2013,
        [3],
    )


def test_an_items_start_week_replaces_a_shared_start_month():
    entry = {"each_disease": [{"disease": "flu", "season": {"start_week": 1}}], "season": {"start_month": 9}}
    season = written_out(entry).analyses[0].season
    assert (season.start_week, season.start_month) == (1, None)


def test_in_a_comparison_the_name_stands_for_them_all():
    comparisons = [
        {"name": "atlas", "analyses": ["jp"]},
        {"name": "size", "analysis": "jp", "traits": "population"},
    ]
    study = written_out({"each_disease": "all"}, comparisons=comparisons, paper={"first": "jp-rsv"})
    assert [(one.name, one.needs) for one in study.comparisons] == [
        ("atlas", ["jp-mumps", "jp-rsv"]),
        ("size-mumps", ["jp-mumps"]),
        ("size-rsv", ["jp-rsv"]),
    ]


@pytest.mark.parametrize(
    ("entry", "more", "message"),
    [
        ({"each_disease": "all", "disease": "flu"}, {}, "either `disease` or `each_disease`"),
        ({"each_disease": [{"memory": 1}]}, {}, "needs the key `disease`"),
        (
            {"each_disease": [{"disease": "flu", "memroy": 1}]},
            {},
            r"each_disease\[0\].*Did you mean 'memory'",
        ),
        (
            {"each_disease": "all"},
            {"comparisons": [{"name": "a", "analyses": ["jp-mumps", "jp-flu"]}]},
            "'jp-flu' is not defined",
        ),
        ({"each_disease": ["flu"]}, {"comparisons": [{"name": "a", "analyses": "jp"}]}, "two or more"),
    ],
)
def test_faults_are_named(entry, more, message):
    with pytest.raises(InputError, match=message):
        written_out(entry, **more)


def test_all_follows_the_source_and_waits_for_its_files(tmp_path):
    settings = {
        "analyses": [analysis("jp", each_disease="all")],
        "comparisons": [{"name": "atlas", "analyses": "jp"}],
    }
    write_study(tmp_path, **settings)
    assert pending(tmp_path, "download") == {"download"}
    assert "counts*.csv" in the_error(command("run", cwd=tmp_path))
    shutil.rmtree(tmp_path / "results")
    counts = weekly_counts()
    pd.concat(
        [counts, counts.assign(disease="mumps"), counts.query("year > 2016").assign(disease="rsv")]
    ).to_csv(tmp_path / "counts.csv", index=False)
    assert {job for job in pending(tmp_path, "tables") if "fit" in job} == {
        "fit_memory/jp-influenza",
        "fit_memory/jp-mumps",
    }
    assert not (tmp_path / "results").exists()


def test_auto_is_the_week_that_init_would_choose(tmp_path):
    counts = weekly_counts()
    counts["count"] += (counts["week"] - 12).abs().clip(upper=12) * 100
    counts.to_csv(tmp_path / "counts.csv", index=False)
    printed = succeeds("init", "study", "--from", "counts.csv", "--population", "1e6", cwd=tmp_path).stdout
    seasons = sum_seasons(counts, 1e6, start_week="auto")
    assert 10 <= seasons["start"][0] <= 14
    assert f"start_week: {seasons['start'][0]} " in printed
    monthly = counts.assign(month=(counts.pop("week").clip(upper=52) - 1) * 12 // 52 + 1)
    assert (
        sum_seasons(
            monthly.groupby(["region", "year", "month"], as_index=False)["count"].sum(),
            1e6,
            start_week="auto",
        )["start"][0]
        == 3
    )
