"""Reruns and faults, through Snakemake."""

import errno
import fcntl
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest
from support import ROOT, analysis, command, succeeds, the_error, weekly_counts, write_study

from seasonmemory import storage

ANALYSES = [analysis("flu"), analysis("other", season={"start_week": 36})]


def tables(folder):
    return {path.relative_to(folder): path.read_bytes() for path in (folder / "results").rglob("*.csv")}


def pending(folder, target="validate", **options):
    """The jobs that a run would do."""
    done = succeeds("run", target, "--", "--dry-run", cwd=folder, **options)
    return set(re.findall(r"log: results/logs/(.*)\.log", done.stdout + done.stderr))


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = write_study(tmp_path_factory.mktemp("study"), weekly_counts(), analyses=ANALYSES)
    succeeds("run", "validate", cwd=folder)
    return folder


@pytest.fixture
def study(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")


def test_a_second_run_does_nothing(study):
    assert "Nothing to be done" in succeeds("run", "validate", cwd=study).stderr
    assert not (study / "results/UNFINISHED.txt").exists()


def test_a_new_start_week_reruns_that_analysis_only(study):
    write_study(study, analyses=[ANALYSES[0], analysis("other", season={"start_week": 30})])
    jobs = pending(study)
    assert {"sum_seasons/other", "fit_memory/other", "weigh_evidence/other"} < jobs
    assert all(job.endswith("/other") or job == "record_provenance" for job in jobs)


def test_a_new_file_or_an_older_replacement_reruns_what_reads_it(study):
    weekly_counts(["East"]).to_csv(study / "counts-2.csv", index=False)
    assert {"read_source/own", "fit_memory/flu", "fit_memory/other"} < pending(study)
    (study / "counts-2.csv").unlink()
    weekly_counts(seed=1).to_csv(study / "counts.csv", index=False)
    os.utime(study / "counts.csv", (1e9, 1e9))
    assert "read_source/own" in pending(study)


def test_results_are_redone_once_snakemakes_records_are_gone(study):
    shutil.rmtree(study / ".snakemake")
    succeeds("run", "tables", cwd=write_study(study, analyses=[analysis("flu", memory=[1])]))
    assert "\nNorth,2," not in (study / "results/flu/fits.csv").read_text()


def test_a_change_in_the_library_reruns_what_imports_it(study, tmp_path):
    library = shutil.copytree(
        ROOT / "src", tmp_path / "code/src", ignore=shutil.ignore_patterns("__pycache__")
    )
    with (library / "seasonmemory/forecast/blend.py").open("a") as module:
        module.write("# edited\n")
    done = subprocess.run(
        [sys.executable, "-m", "snakemake", "validate", "-n", "-s", ROOT / "Snakefile"],
        cwd=study,
        env=os.environ | {"PYTHONPATH": str(library)},
        capture_output=True,
        text=True,
    )
    assert set(re.findall(r"log: results/logs/(.*)\.log", done.stdout)) == {
        "forecast_seasons/flu",
        "forecast_seasons/other",
    }


def test_a_killed_run_is_finished_by_the_same_command_and_equals_a_clean_one(finished, tmp_path):
    """On one core, in another locale and time zone."""
    folder = write_study(tmp_path, weekly_counts(), analyses=ANALYSES[:1])
    inputs, arguments = (folder / "counts.csv").read_bytes(), ["run", "validate", "--", "--cores", "1"]
    environment = os.environ | {"LC_ALL": "C", "TZ": "Asia/Tokyo"}
    process = subprocess.Popen(
        [sys.executable, "-m", "seasonmemory", *arguments], cwd=folder, stderr=subprocess.DEVNULL
    )
    while process.poll() is None and not (folder / "results/logs/fit_memory/flu.log").exists():
        time.sleep(0.05)
    for member in [process, *psutil.Process(process.pid).children(recursive=True)]:
        with suppress(psutil.NoSuchProcess):  # a job may end by itself meanwhile
            member.send_signal(signal.SIGKILL)
    process.wait()
    assert (folder / "results/UNFINISHED.txt").exists()
    succeeds(*arguments, cwd=folder, env=environment)
    assert tables(folder) == {
        path: content for path, content in tables(finished).items() if "flu" in path.parts
    }
    assert not (folder / "results/UNFINISHED.txt").exists()
    assert (folder / "counts.csv").read_bytes() == inputs


def test_a_second_run_in_the_folder_is_told_to_wait(study):
    with (study / ".snakemake/seasonmemory.lock").open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert "Another run is working" in the_error(command("run", "tables", cwd=study))


def test_a_failed_write_leaves_no_result_and_says_why(tmp_path):
    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (30_000, 30_000))

    folder = write_study(tmp_path, weekly_counts(list("ABCDEFGHIJKLMNOPQRST")))
    assert "counts.parquet: File too large" in the_error(
        command("run", "tables", cwd=folder, preexec_fn=small_files)
    )
    assert not [*(folder / "results").rglob("*.parquet"), *(folder / "results").rglob(".partial*")]


def test_a_full_disk_keeps_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    storage.write_text(tmp_path / "a.csv", "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"a\.csv"):
        storage.write_text(tmp_path / "a.csv", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"analyses": [analysis(population=100)]}, "analysis 'flu': z = .* must be below 1"),
        (
            {"analyses": [analysis(focus="Nroth")]},
            "`focus`: there is no region 'Nroth'. Did you mean 'North'",
        ),
        ({"analyses": [analysis(population="people.csv")]}, "`population`: no file matches 'people.csv'"),
        (
            {
                "analyses": [analysis("config")],
                "output": ".",
                "sources": [{"name": "own", "files": "config/*"}],
            },
            "among the results",
        ),
    ],
)
def test_a_bad_study_stops_with_one_plain_message(tmp_path, settings, message):
    done = command("run", "tables", cwd=write_study(tmp_path, weekly_counts(), **settings))
    assert re.search(message, the_error(done))
    assert "Error in rule" not in done.stderr


@pytest.mark.parametrize(
    ("settings", "message"), [({}, "counts.csv, row 5.*negative"), ({"sorces": []}, "Did you mean 'sources'")]
)
def test_plain_snakemake_shows_the_cause_too(tmp_path, settings, message):
    counts = weekly_counts()
    counts.loc[3, "count"] = -1
    write_study(tmp_path, counts, **settings)
    arguments = ["-c2", "tables", "-s", ROOT / "Snakefile", "--configfile", "config/config.yaml"]
    done = subprocess.run(
        [sys.executable, "-m", "snakemake", *arguments], cwd=tmp_path, capture_output=True, text=True
    )
    assert re.search(message, the_error(done))
    assert not tables(tmp_path)


def test_init_never_overwrites(tmp_path):
    write_study(tmp_path)
    before = (tmp_path / "config/config.yaml").read_text()
    assert "already exists" in the_error(command("init", tmp_path))
    assert (tmp_path / "config/config.yaml").read_text() == before
    assert not (tmp_path / "data").exists()
