"""Releases of jp-idwr-db from a loopback server. The weeks before late 2012 are invented."""

import datetime as dt
import hashlib
import json
import logging

import numpy as np
import pandas as pd
import pytest
import yaml
from invented_release import parquet_bytes, release_files, sentinel_table
from support import ROOT, command, shared, succeeds, the_error, weekly_counts, write_study

from seasonmemory import InputError
from seasonmemory.config.download import Download, JpIdwrDb
from seasonmemory.counts.population import read_population
from seasonmemory.download.fetch import download
from seasonmemory.io.find import find_files

TAG = "v2026.10.21"


@pytest.fixture(scope="module")
def record(idwr):
    return sentinel_table(idwr[idwr["disease"].isin(["influenza", "gastroenteritis"])])


@pytest.fixture(scope="module")
def small():
    """A table that is quick to read, for the tests of the transfer."""
    counts = weekly_counts(["Tottori"], 2013, 2020).rename(columns={"region": "prefecture"})
    both = pd.concat([counts, counts.assign(disease="Infectious gastroenteritis")])
    return parquet_bytes(both.assign(date="", source="Sentinel surveillance"))


def publish(server, content, folder="latest", **manifest):
    server.files |= {f"/{folder}/{name}": body for name, body in release_files(content, **manifest).items()}


def fetch(server, folder, **keys):
    section = {"folder": str(folder), "url": f"{server.url}/latest"} | keys
    return download(Download(jp_idwr_db=section, pause=0, retries=1), dt.date(2026, 10, 22))


def paths(server):
    return [path for path, _ in server.requests]


def recorded(folder):
    return json.loads((folder / "sentinel.parquet.release.json").read_bytes())


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_addresses_are_those_that_the_project_documents():
    releases = "https://github.com/AlFontal/jp-idwr-db/releases"
    assert JpIdwrDb().address("manifest.json", "latest") == f"{releases}/latest/download/manifest.json"
    assert JpIdwrDb().address("sentinel.parquet", TAG) == f"{releases}/download/{TAG}/sentinel.parquet"


def test_the_release_is_recorded_and_a_second_call_asks_only_for_the_manifest(
    server, tmp_path, small, caplog
):
    caplog.set_level(logging.INFO, "seasonmemory")
    publish(server, small)
    assert f"Release {TAG} of jp-idwr-db was downloaded" in fetch(server, tmp_path)
    assert "sentinel.parquet: 100%" in caplog.text
    assert (tmp_path / "sentinel.parquet").read_bytes() == small
    assert recorded(tmp_path)["release"] == TAG
    assert recorded(tmp_path)["sha256"] == hashlib.sha256(small).hexdigest()
    before = contents(tmp_path)
    assert "already here" in fetch(server, tmp_path)
    assert paths(server) == ["/latest/manifest.json", "/latest/sentinel.parquet", "/latest/manifest.json"]
    assert contents(tmp_path) == before
    assert find_files([str(tmp_path)], "files") == [str(tmp_path / "sentinel.parquet")]


def test_a_new_tag_on_the_same_table_or_a_lost_record_costs_no_second_download(server, tmp_path, small):
    publish(server, small)
    fetch(server, tmp_path)
    publish(server, small, tag="v2026.10.28")
    fetch(server, tmp_path)
    assert recorded(tmp_path)["release"] == "v2026.10.28"
    (tmp_path / "sentinel.parquet.release.json").write_text("{")
    fetch(server, tmp_path)
    assert recorded(tmp_path)["release"] == "v2026.10.28"
    assert paths(server).count("/latest/sentinel.parquet") == 1


def test_a_mirrors_password_is_not_recorded(server, tmp_path, small):
    publish(server, small)
    fetch(server, tmp_path, url=server.url.replace("//", "//me:invented@") + "/latest")
    assert recorded(tmp_path)["url"] == f"{server.url}/latest/sentinel.parquet"


def test_every_older_copy_is_kept_with_its_record(server, tmp_path, small):
    publish(server, small)
    fetch(server, tmp_path)
    publish(server, b"next week's table", tag="v2026.10.28")
    fetch(server, tmp_path)
    (tmp_path / "sentinel.parquet").write_text("my edit")
    fetch(server, tmp_path)
    assert (tmp_path / "sentinel.parquet").read_bytes() == b"next week's table"
    assert {path.read_bytes() for path in tmp_path.glob(".replaced/*.parquet")} == {small, b"my edit"}
    assert [json.loads(path.read_bytes())["release"] for path in tmp_path.glob(".replaced/*.json")] == [TAG]


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (b"the new tabl", "size is 12 bytes, and the manifest gives 13"),
        (b"the new table and more", "size is 22 bytes"),
        (b"the new tablE", "SHA-256"),
        (404, "the manifest lists this file, but it is not there"),
        (503, "answered 503"),
    ],
)
def test_a_damaged_file_changes_nothing(server, tmp_path, small, answer, message):
    publish(server, small)
    fetch(server, tmp_path)
    before = contents(tmp_path)
    publish(server, b"the new table", tag="v2026.10.28")
    server.files["/latest/sentinel.parquet"] = answer
    with pytest.raises(InputError, match=message):
        fetch(server, tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("manifest", "message"),
    [
        ({"spec_version": "2.0.0"}, "no manifest of version 1.*`spec_version`"),
        ({"spec_version": "10.1"}, "no manifest of version 1"),
        ({"tables": {"sentinel.parquet": "abc"}}, "no manifest of version 1.*`tables`"),
        ({"tables": [{"file": "sentinel.parquet", "size_bytes": 5}]}, "`tables.0.sha256`"),
        ({"release_tag": "../other"}, "`release_tag`"),
        ({"tables": []}, "lists no sentinel.parquet"),
        (b'{"assets": []}', "no manifest of version 1"),
        (b"<html>Sign in</html>", "no JSON object"),
    ],
)
def test_an_unknown_manifest_is_refused(server, tmp_path, manifest, message):
    is_whole = isinstance(manifest, bytes)
    server.files["/latest/manifest.json"] = (
        manifest if is_whole else release_files(b"", **manifest)["manifest.json"]
    )
    with pytest.raises(InputError, match=message):
        fetch(server, tmp_path)
    assert paths(server) == ["/latest/manifest.json"]
    assert not contents(tmp_path)


def test_redirects_are_followed_and_a_cut_transfer_is_repeated(server, tmp_path, small):
    publish(server, small, "assets")
    for name in ("manifest.json", "sentinel.parquet"):
        server.files[f"/latest/{name}"] = (302, {"Location": f"{server.url}/assets/{name}"}, b"")
    server.faults["/assets/sentinel.parquet"] = ["cut"]
    fetch(server, tmp_path)
    assert (tmp_path / "sentinel.parquet").read_bytes() == small


def test_the_table_may_be_larger_than_any_weekly_file(server, tmp_path):
    publish(server, bytes(21 * 2**20))
    fetch(server, tmp_path)
    assert (tmp_path / "sentinel.parquet").stat().st_size == 21 * 2**20


def test_a_pinned_release_is_fetched_or_else_named_as_missing(server, tmp_path, small, monkeypatch):
    monkeypatch.setattr("seasonmemory.config.download._RELEASES", server.url)
    publish(server, small, f"download/{TAG}")
    with pytest.raises(InputError, match=r"the release 'v2020\.1\.1' was not found"):
        fetch(server, tmp_path, url=None, release="v2020.1.1")
    assert not contents(tmp_path)
    fetch(server, tmp_path, url=None, release=TAG)
    assert recorded(tmp_path)["url"] == f"{server.url}/download/{TAG}/sentinel.parquet"


def test_the_latest_table_is_fetched_under_its_tag(server, tmp_path, small, monkeypatch):
    monkeypatch.setattr("seasonmemory.config.download._RELEASES", server.url)
    publish(server, small, f"download/{TAG}")
    publish(server, small, "latest/download")
    fetch(server, tmp_path, url=None)
    assert paths(server) == ["/latest/download/manifest.json", f"/download/{TAG}/sentinel.parquet"]


def test_another_release_than_the_pinned_one_is_refused(server, tmp_path, small):
    publish(server, small)
    write_study(tmp_path, download={"jp_idwr_db": {"url": f"{server.url}/latest"}})
    error = the_error(command("download", "--release", "v2026.6.27", cwd=tmp_path))
    assert f"this is release {TAG}, but v2026.6.27 was asked for" in error


def test_late_reports_pass_the_check(server, tmp_path, record, caplog):
    publish(server, parquet_bytes(record.assign(count=record["count"] + record["count"] // 100)))
    assert "1,128 of the 1,128 bundled season totals for 2013 to 2024, and 100." in fetch(server, tmp_path)
    assert not caplog.text


@pytest.mark.parametrize(
    ("rows", "factor", "message"),
    [
        ("year > 0", 0.25, "and 25.0% of their cases"),
        ("year > 0", 1.05, "and 105.0% of their cases"),
        ("year == 2016", 0.9, "for influenza in season 2015"),
        ("prefecture == 'Tottori' and year == 2019", 0.25, " in Tottori"),
        ("year > 2020", np.nan, "It has 658 of the 1,128"),
        ("year > 2012", np.nan, "no complete season from 2013 to 2024"),
    ],
)
def test_a_wrong_table_gets_a_loud_warning_at_every_call(
    server, tmp_path, record, caplog, rows, factor, message
):
    counts = record["count"].mask(record.eval(rows), (record["count"] * factor).round())
    publish(server, parquet_bytes(record.assign(count=counts).dropna(subset="count")))
    for _ in range(2):
        caplog.clear()
        assert "failed its check" in fetch(server, tmp_path)
        assert f"WARNING: Release {TAG} of jp-idwr-db FAILED ITS CHECK" in caplog.text
        assert message in caplog.text


def test_a_table_that_cannot_be_read_fails_the_check(server, tmp_path, caplog):
    publish(server, b"PAR1 and nothing more")
    assert "failed its check" in fetch(server, tmp_path)
    assert "could not be held against the bundled season totals" in caplog.text


def test_the_rule_downloads_too_and_the_report_warns_of_a_wrong_release(server, tmp_path, small):
    publish(server, small)
    write_study(
        tmp_path,
        download={"jp_idwr_db": {"url": f"{server.url}/latest"}, "pause": 0},
        sources=[{"name": "own", "files": ["data/jp-idwr-db"], "where": {"disease": "influenza"}}],
    )
    assert "FAILED ITS CHECK" in succeeds("run", "download", cwd=tmp_path).stderr
    succeeds("run", "report", cwd=tmp_path)
    assert f"Release {TAG} of jp-idwr-db failed" in (tmp_path / "results/report.html").read_text(
        encoding="utf-8"
    )

    def releases():
        succeeds("run", "results/provenance.json", cwd=tmp_path)
        provenance = json.loads((tmp_path / "results/provenance.json").read_bytes())
        return [one["release"] for one in provenance.get("releases", [])]

    publish(server, small, tag="v2026.10.28")
    succeeds("download", cwd=tmp_path)
    assert releases() == ["v2026.10.28"]
    file = tmp_path / "data/jp-idwr-db/sentinel.parquet"
    pd.read_parquet(file)[1:].to_parquet(file)
    assert releases() == []


def test_two_commands_lead_from_a_new_folder_to_the_papers_figures(server, tmp_path, record):
    publish(server, parquet_bytes(record))
    succeeds("init", ".", cwd=tmp_path)
    with (tmp_path / "config/config.yaml").open("a", encoding="utf-8") as config:
        yaml.safe_dump({"download": {"jp_idwr_db": {"url": f"{server.url}/latest"}, "pause": 0}}, config)

    fetched = succeeds("download", "--jp-idwr-db", cwd=tmp_path)
    succeeds("run", "--config", "config/yamaguchi.yaml", cwd=tmp_path)

    assert "1,128 of the 1,128 bundled season totals" in fetched.stdout
    assert "They agree exactly." in fetched.stdout
    results = tmp_path / "results"
    assert sorted(int(path.stem[-2:]) for path in results.glob("paper/figure-[0-9]*.pdf")) == list(
        range(2, 12)
    )
    assert len(list(results.glob("paper/table-[0-9]*.md"))) == 2
    for disease, start in {"influenza": 31, "gastroenteritis": 34}.items():
        weeks = record[record["disease"].str.lower().str.startswith(disease)].query(
            "prefecture == 'Yamaguchi'"
        )
        totals = weeks.groupby(weeks["year"] - (weeks["week"] < start))["count"].sum()
        seasons = pd.read_csv(results / disease / "seasons.csv", index_col="season")
        assert seasons["count"].to_dict() == totals.loc[2001:2012].to_dict()
        assert seasons.at[2005, "population"] == 1_492_606
        assert pd.read_csv(results / disease / "fits.csv")["n"].tolist() == [11, 10, 9, 8, 7]
    assert pd.read_csv(results / "national-influenza/seasons.csv")["z"].count() == 14
    (release,) = json.loads((results / "provenance.json").read_bytes())["releases"]
    assert (release["path"], release["release"]) == ("data/jp-idwr-db/sentinel.parquet", TAG)
    page = (results / "report.html").read_text(encoding="utf-8")
    assert f"That is release {TAG} of the jp-idwr-db project" in page
    assert "failed its check" not in page


def test_the_whole_record_allows_for_the_pandemics_and_the_cut_of_2025(tmp_path, record):
    succeeds("init", ".", cwd=tmp_path)
    (tmp_path / "data/jp-idwr-db").mkdir()
    table = record.query("prefecture in ('Tokyo', 'Yamaguchi')")
    table.to_parquet(tmp_path / "data/jp-idwr-db/sentinel.parquet")
    succeeds("run", "tables", "--config", "config/japan-record.yaml", cwd=tmp_path)
    seasons = pd.read_csv(tmp_path / "results-record/japan-influenza/seasons.csv").query(
        "region == 'Yamaguchi'"
    )
    assert seasons.dropna(subset="z")["season"].tolist() == list(range(1999, 2026))
    assert seasons.loc[seasons["disrupted"], "season"].tolist() == [2009, 2020, 2021]
    assert set(seasons.loc[seasons["season"] <= 2024, "population_basis"]) == {"given", "interpolated"}
    assert "adjusted" in set(pd.read_csv(tmp_path / "results-record/japan-influenza/quality.csv")["kind"])


def test_the_bundled_censuses_add_up_to_the_national_ones():
    bundled = pd.read_csv(ROOT / "data/population.csv").query("year <= 2020")
    published = read_population(shared("data/population/japanese_population.csv"))
    national = published.query("region == 'Japan'").set_index("year")["population"]
    assert (
        bundled.groupby("year")["population"].sum().to_dict() == national.loc[range(1995, 2021, 5)].to_dict()
    )
