"""Reruns and faults, through Snakemake."""

import errno
import gzip
import json
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from importlib import metadata
from pathlib import Path

import psutil
import pytest
from filelock import FileLock
from support import (
    ROOT,
    analysis,
    command,
    pending,
    python,
    succeeds,
    the_error,
    weekly_counts,
    without_privileges,
    write_study,
)

from seasonmemory import InputError
from seasonmemory.config.each_disease import folder_names
from seasonmemory.core.text import folder_name
from seasonmemory.io import storage
from seasonmemory.models.study import parse_study

ANALYSES = [analysis("flu"), analysis("other", season={"start_week": 36})]


def tables(folder):
    return {path.relative_to(folder): path.read_bytes() for path in (folder / "results").rglob("*.csv")}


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


def test_a_change_in_the_library_reruns_everything(study, tmp_path):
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
    jobs = set(re.findall(r"log: results/logs/(.*)\.log", done.stdout))
    rules = ("sum_seasons", "fit_memory", "forecast_seasons", "weigh_evidence")
    assert jobs == {f"{rule}/{name}" for rule in rules for name in ("flu", "other")} | {
        "read_source/own",
        "record_provenance",
    }


def upgraded(folder, *names):
    """An environment in which these distributions seem to have a later version."""
    for name in names:
        about = folder / f"{name.replace('-', '_')}-99.dist-info"
        about.mkdir(parents=True)
        (about / "METADATA").write_text(
            f"Metadata-Version: 2.1\nName: {name}\nVersion: {metadata.version(name)}.99\n"
        )
    return os.environ | {"PYTHONPATH": str(folder)}


def test_after_an_upgrade_all_is_redone_and_provenance_names_the_new_version(study, tmp_path):
    done = succeeds("run", "results/flu/seasons.csv", cwd=study, env=upgraded(tmp_path / "site", "epiweeks"))
    assert "read_source own: done" in done.stderr
    assert json.loads((study / "results/provenance.json").read_bytes())["versions"]["epiweeks"].endswith(
        ".99"
    )
    assert "other/chance.csv" in (study / "results/OUT-OF-DATE.txt").read_text()


def test_a_new_focus_refits_nothing(study):
    write_study(study, analyses=[analysis("flu", focus="South"), ANALYSES[1]])
    assert pending(study) == {"record_provenance"}


def test_results_from_the_future_are_no_obstacle(study):
    for path in (study / "counts.csv", study / "results/flu/fits.csv"):
        os.utime(path, (time.time() + 10**5,) * 2)
    (study / "results/flu/chance.csv").unlink()
    succeeds("run", "results/flu/chance.csv", cwd=study)
    assert (study / "results/flu/chance.csv").exists()


def test_ctrl_c_ends_with_one_line(tmp_path):
    folder = write_study(tmp_path, weekly_counts())
    process = subprocess.Popen(
        [sys.executable, "-m", "seasonmemory", "run"],
        cwd=folder,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )
    while process.poll() is None and not (folder / "results/logs/read_source/own.log").exists():
        time.sleep(0.05)
    os.killpg(process.pid, signal.SIGINT)
    lines = [line for line in process.communicate()[1].splitlines() if "done" not in line]
    assert lines == ["Stopped. Run the same command again to go on."]
    assert process.returncode == 130


def test_read_only_results_give_one_plain_message(study):
    for path in [study / "results", *(study / "results").rglob("*")]:
        path.chmod(path.stat().st_mode & 0o555)
    done = command("run", "tables", cwd=study, preexec_fn=without_privileges)
    assert re.search("results.*: Permission denied", the_error(done))


def test_a_read_only_home_folder_is_no_obstacle(study, tmp_path):
    (tmp_path / "home").mkdir(0o555)
    environment = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    environment["HOME"] = str(tmp_path / "home")
    done = succeeds("run", "validate", cwd=study, env=environment, preexec_fn=without_privileges)
    assert "Nothing to be done" in done.stderr


def test_a_rule_asks_for_the_memory_that_its_input_needs(tmp_path):
    """Reading 127 MB of such rows was measured at 2.75 GB."""
    rows = b"Yamaguchi,influenza,2020,10,123\n" * 4_000_000
    (write_study(tmp_path) / "counts.csv").write_bytes(gzip.compress(rows, 1))
    done = succeeds("run", "tables", "--", "--dry-run", cwd=tmp_path)
    asked = re.search(r"rule read_source:.*?mem_mb=(\d+)", done.stdout + done.stderr, re.DOTALL)[1]
    assert 2750 < int(asked) < 10_000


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


@pytest.mark.parametrize("lock", [".snakemake/seasonmemory.lock", "results/.work/lock"])
def test_a_second_run_in_the_folder_is_told_to_wait(study, lock):
    with FileLock(study / lock):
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
    done = python("-m", "snakemake", *arguments, cwd=tmp_path)
    assert re.search(message, the_error(done))
    assert not tables(tmp_path)


def test_init_never_overwrites(tmp_path):
    write_study(tmp_path)
    before = (tmp_path / "config/config.yaml").read_text()
    assert "already exists" in the_error(command("init", tmp_path))
    assert (tmp_path / "config/config.yaml").read_text() == before
    assert not (tmp_path / "data").exists()


def test_a_new_week_gives_what_a_clean_run_gives(study, tmp_path):
    counts = weekly_counts()
    counts.loc[len(counts)] = ["North", "influenza", 2021, 1, 80]
    clean = write_study(tmp_path / "clean", counts, analyses=ANALYSES[:1])
    for folder in (clean, write_study(study, counts, analyses=ANALYSES)):
        succeeds("run", "results/flu/findings.csv", cwd=folder)
    assert tables(clean).items() <= tables(study).items()
    assert not pending(study, "results/flu/findings.csv")


def test_a_study_of_thousands_of_analyses_is_refused(tmp_path):
    write_study(
        tmp_path, analyses=[{"name": f"a{at}", "source": "own", "population": 9} for at in range(5000)]
    )
    assert "analyses: there are 5,000, and a study can have 500" in the_error(command("run", cwd=tmp_path))


@pytest.mark.parametrize("name", ["con", "NUL", "com1", "aux.2"])
def test_a_name_that_windows_reserves_is_refused(name):
    with pytest.raises(InputError, match="Windows reserves"):
        parse_study({"sources": [{"name": "own", "files": "a"}], "analyses": [analysis(name)]}, "config")
    assert folder_names([name, "control"])[0] != name.lower()
    assert (folder_name("Con"), folder_name("Conwy")) == ("Con_", "Conwy")


@pytest.mark.parametrize(
    ("entry", "handlers"),
    [
        ("Snakefile", "onstart:\n    memory.onstart()\nonsuccess:\n    memory.onsuccess()\n"),
        ("workflow/Snakefile", "onstart:\n    print('the caller starts')\n"),
    ],
)
def test_as_a_module_it_takes_the_config_that_it_is_given_and_keeps_edits(tmp_path, entry, handlers):
    write_study(tmp_path, weekly_counts(), analyses=[analysis("ignored")])
    config = {
        "sources": [{"name": "own", "files": "counts.csv"}],
        "analyses": [analysis("given")],
        "output": "memory",
    }
    module = f"module memory:\n    snakefile: {str(ROOT / entry)!r}\n    config: {config!r}\n"
    (tmp_path / "Snakefile").write_text(module + "use rule * from memory as memory_*\n" + handlers)
    arguments = ["-m", "snakemake", "memory_tables", "-c1", "--scheduler", "greedy"]
    done = python(*arguments, cwd=tmp_path)
    assert done.stderr.count("Results are in memory") == 1, done.stderr
    fits = (tmp_path / "memory/given/fits.csv").read_text()
    assert not (tmp_path / "results").exists()
    (tmp_path / "memory/given/fits.csv").write_text("my fits")
    assert python(*arguments, cwd=tmp_path).returncode == 0
    assert [path.read_text() for path in sorted(tmp_path.glob("memory/given/fits.*"))] == [fits, "my fits"]


def test_a_deployed_copy_says_how_to_get_the_bundled_data(tmp_path):
    """As `snakedeploy` lays it out."""
    shutil.copytree(ROOT / "config", tmp_path / "config")
    storage.write_text(
        tmp_path / "workflow/Snakefile",
        'configfile: "config/config.yaml"\n'
        f"module seasonmemory:\n    snakefile: {str(ROOT / 'workflow/Snakefile')!r}\n    config: config\n"
        "use rule * from seasonmemory\n",
    )
    arguments = ["-m", "snakemake", "--dry-run", "--scheduler", "greedy"]
    assert "Run `seasonmemory init .`" in the_error(python(*arguments, cwd=tmp_path))
    succeeds("init", ".", cwd=tmp_path)
    jobs = re.search(r"^total +(\d+)", python(*arguments, cwd=tmp_path).stdout, re.MULTILINE)
    assert int(jobs[1]) == 28


def test_a_job_finds_the_package_from_an_environment_that_lacks_it(study):
    """As with `--sdm conda`. With -S, Python starts without any installed package."""
    succeeds("run", "record_provenance", "--", "-R", "record_provenance", "--skip-script-cleanup", cwd=study)
    (study / "results/provenance.json").unlink()
    (script,) = (study / ".snakemake/scripts").iterdir()
    subprocess.run([sys.executable, "-S", script], cwd=study, check=True)
    assert (study / "results/provenance.json").exists()


def test_python_may_lie_in_a_folder_with_a_space(tmp_path):
    (tmp_path / "my env").symlink_to(sys.prefix)
    folder = write_study(tmp_path / "study", weekly_counts())
    interpreter = tmp_path / "my env" / Path(sys.executable).relative_to(sys.prefix)
    subprocess.run([interpreter, "-m", "seasonmemory", "run", "record_provenance"], cwd=folder, check=True)
    assert (folder / "results/provenance.json").exists()
