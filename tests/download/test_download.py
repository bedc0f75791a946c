"""Downloads, against a loopback server with faults."""

import datetime as dt
import gzip
import hashlib
import time
from email.utils import formatdate
from itertools import pairwise

import pytest
from support import shared, succeeds, teiten_bytes, write_study

from seasonmemory import InputError
from seasonmemory.config.download import Download
from seasonmemory.core.places import PREFECTURES
from seasonmemory.download.fetch import download

AFTER_WEEK_3 = dt.date(2024, 1, 24)


def report(week):
    return teiten_bytes(2024, week, {place.japanese: week for place in PREFECTURES.values()})


@pytest.fixture
def server(server):
    server.files = {f"/new/2024-{week:02}": report(week) for week in (1, 2, 3)}
    return server


def settings(server, folder, year=2024, **options):
    urls = [f"{server.url}/{place}/{{year}}-{{week:02}}" for place in ("old", "new")]
    idwr = {"first": year, "last": year, "folder": str(folder), "urls": urls}
    return {"idwr": idwr, "pause": 0, "timeout": 5, "retries": 2} | options


def fetch(server, folder, today=AFTER_WEEK_3, **options):
    return download(Download(**settings(server, folder, **options)), today)


def test_only_what_is_missing_is_fetched_at_a_polite_rate(server, tmp_path):
    assert fetch(server, tmp_path, pause=0.05) == "3 downloaded, 0 already here, 0 not published."
    paths, times = zip(*server.requests, strict=True)
    assert paths == ("/old/2024-01", "/new/2024-01", "/new/2024-02", "/new/2024-03")
    assert all(later - earlier >= 0.05 for earlier, later in pairwise(times))
    assert (
        f"{hashlib.sha256(report(2)).hexdigest()}  2024-02-teiten.csv"
        in (tmp_path / "SHA256SUMS").read_text()
    )
    assert fetch(server, tmp_path) == "0 downloaded, 3 already here, 0 not published."
    assert len(server.requests) == 4


@pytest.mark.parametrize("answer", [404, b"<!DOCTYPE html><html>Not found</html>"])
def test_an_unpublished_week_is_no_error_and_a_web_page_is_never_saved(server, tmp_path, answer):
    server.files["/new/2024-03"] = answer
    assert fetch(server, tmp_path) == "2 downloaded, 0 already here, 1 not published."
    assert not (tmp_path / "2024-03-teiten.csv").exists()


@pytest.mark.parametrize("fault", [500, 429, "cut", "stall"])
def test_passing_faults_are_retried(server, tmp_path, fault):
    server.faults["/new/2024-02"] = [fault]
    fetch(server, tmp_path, timeout=0.5 if fault == "stall" else 5)
    assert (tmp_path / "2024-02-teiten.csv").read_bytes() == report(2)


@pytest.mark.parametrize(
    ("answer", "tries"), [(503, 3), (403, 1), (report(1), 1), (report(2)[:400], 1), (b"", 1)]
)
def test_lasting_faults_are_bounded_and_leave_no_file(server, tmp_path, answer, tries):
    server.files["/new/2024-02"] = answer
    with pytest.raises(InputError, match=r"1 file\(s\) could not be downloaded \(2 downloaded.*/new/2024-02"):
        fetch(server, tmp_path)
    assert [path for path, _ in server.requests].count("/new/2024-02") == tries
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        "2024-01-teiten.csv",
        "2024-03-teiten.csv",
        "SHA256SUMS",
    ]


@pytest.mark.parametrize(
    ("fault", "problem"), [("stall", "no answer in time"), ("cut", "the connection failed")]
)
def test_a_time_out_is_told_from_a_broken_connection(server, tmp_path, fault, problem):
    server.faults["/new/2024-02"] = [fault]
    with pytest.raises(InputError, match=problem):
        fetch(server, tmp_path, timeout=0.5 if fault == "stall" else 5, retries=0)


def test_a_server_that_is_down_is_soon_left_alone(server, tmp_path):
    server.files = {f"/new/2024-{week:02}": 503 for week in range(1, 53)}
    with pytest.raises(InputError, match="3 file"):
        fetch(server, tmp_path, dt.date(2025, 6, 1))
    assert len(server.requests) == 3 * (1 + 3)


def test_an_altered_file_is_fetched_again_and_kept(server, tmp_path):
    fetch(server, tmp_path)
    (tmp_path / "2024-02-teiten.csv").write_text("my edit")
    assert fetch(server, tmp_path).startswith("1 downloaded")
    assert [path.read_text() for path in (tmp_path / ".replaced").iterdir()] == ["my edit"]


@pytest.mark.parametrize("arguments", [["download"], ["run", "download"]])
def test_the_command_and_the_rule_fetch_the_published_files(server, tmp_path, arguments):
    originals = sorted(shared("data/idwr-teiten").glob("2012-*"))
    server.files = {f"/new/{path.name[:7]}": path.read_bytes() for path in originals}
    server.files["/data61j.csv"] = shared("samples/iasr-monthly.csv").read_bytes()
    server.faults = {"/new/2012-40": [502, "cut"]}
    section = settings(server, "idwr", 2012, iasr={"urls": [f"{server.url}/data61j.csv"]})
    succeeds(*arguments, cwd=write_study(tmp_path, download=section))
    assert [(tmp_path / "idwr" / path.name).read_bytes() for path in originals] == [
        p.read_bytes() for p in originals
    ]
    assert (tmp_path / "data/iasr/data61j.csv").read_bytes() == server.files["/data61j.csv"]


def test_weeks_long_past_and_found_nowhere_give_a_warning(server, tmp_path, caplog):
    fetch(server, tmp_path, dt.date(2024, 2, 14))
    assert not caplog.text
    assert fetch(server, tmp_path, dt.date(2024, 3, 13)).endswith("7 not published.")
    assert "2 week(s) that are long past were found at no address: 2024-W04, 2024-W05" in caplog.text
    assert "`urls`" in caplog.text


def test_a_date_in_retry_after_is_waited_for(server, tmp_path, monkeypatch):
    waits = []
    monkeypatch.setattr(time, "sleep", waits.append)
    server.faults["/new/2024-02"] = [(503, {"Retry-After": formatdate(time.time() + 40, usegmt=True)}, b"")]
    assert fetch(server, tmp_path).startswith("3 downloaded")
    assert 20 < max(waits) <= 41


def test_a_server_that_asks_for_an_hour_is_left_alone(server, tmp_path):
    server.files["/new/2024-02"] = (429, {"Retry-After": formatdate(time.time() + 3600, usegmt=True)}, b"")
    with pytest.raises(InputError, match="left alone for 60 minutes"):
        fetch(server, tmp_path)
    assert server.requests[-1][0] == "/new/2024-02"


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ((302, {"Location": "/new/2024-02"}, b""), "redirects in a loop"),
        (
            (200, {"Content-Encoding": "gzip"}, gzip.compress(report(2))[:-8]),
            "compressed answer is cut short",
        ),
    ],
)
def test_a_broken_answer_is_named(server, tmp_path, answer, message):
    server.files["/new/2024-01"] = (200, {"Content-Encoding": "gzip"}, gzip.compress(report(1)))
    server.files["/new/2024-02"] = answer
    with pytest.raises(InputError, match=message):
        fetch(server, tmp_path)
    assert (tmp_path / "2024-01-teiten.csv").read_bytes() == report(1)
    assert not (tmp_path / "2024-02-teiten.csv").exists()


def test_a_failure_of_tls_is_named(server, tmp_path):
    server.url = server.url.replace("http", "https")
    with pytest.raises(InputError, match=r"secure \(TLS\) connection failed"):
        fetch(server, tmp_path)


def test_the_iasr_archive_is_fetched_once(server, tmp_path):
    iasr = {
        "folder": str(tmp_path),
        "urls": [f"{server.url}/data61j.csv"],
        "archive": True,
        "archive_url": server.url,
    }
    names = ["data61j", *(f"{kind}{year}" for kind in ("infl", "rota") for year in range(12, 16))]
    names += [f"{kind}{year}" for kind in ("v3m", "v4m") for year in range(2016, 2023)]
    server.files = {f"/{name}.csv": b"virus,Jan\nRotavirus,1\n" for name in names}
    assert download(Download(iasr=iasr, pause=0), AFTER_WEEK_3).startswith("23 downloaded")
    download(Download(iasr=iasr, pause=0), AFTER_WEEK_3, refresh=True)
    assert [path for path, _ in server.requests[23:]] == ["/data61j.csv"]
