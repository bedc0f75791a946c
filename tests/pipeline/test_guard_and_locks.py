"""The guard and the locks of a run, with stand-ins for Snakemake and its jobs."""

import errno
import json
import os
import shutil
import time
from pathlib import Path

import pytest
from filelock import FileLock, Timeout
from stand_in_runs import plan_of, publish, texts_in, write_inputs

from seasonmemory import InputError
from seasonmemory.io.storage import write_text
from seasonmemory.pipeline import lock
from seasonmemory.pipeline.chosen_start import last_start
from seasonmemory.pipeline.guard import Guard, JobFiles, is_from_the_future
from seasonmemory.pipeline.manifest import MANIFEST, Manifest

RESULTS = Path("results")
FLU = "results/flu/fits.csv"
MUMPS = "results/mumps/fits.csv"
PROVENANCE = "results/provenance.json"
JOBS = {
    "fit_memory/flu": JobFiles([FLU], ["flu/*.svg"]),
    "fit_memory/mumps": JobFiles([MUMPS], []),
    "record_provenance": JobFiles([PROVENANCE], []),
}
CONTENT = json.dumps({"format": 1, "config": {}, "versions": {}})


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_inputs()
    yield
    lock._HELD.close()


def guard():
    return Guard(plan_of(), JOBS)


def run(jobs=tuple(JOBS)):
    running = guard()
    running.start(jobs, jobs)
    for job in jobs:
        publish(RESULTS, job, {output.removeprefix("results/"): CONTENT for output in JOBS[job].outputs})
    running.succeed()


def untrusted(is_watched=True):
    return set(guard().untrusted_outputs(lambda _: is_watched))


def test_nothing_is_forced_before_the_first_run_or_after_it(capsys):
    assert untrusted() == set()
    run()
    assert untrusted() == untrusted(is_watched=False) == set()
    assert set(texts_in(RESULTS)) == {"flu/fits.csv", "mumps/fits.csv", "provenance.json"}
    assert capsys.readouterr().err == "Results are in results\n"


def test_a_deleted_or_edited_result_is_forced_and_an_edit_needs_marks_too():
    run()
    Path(FLU).unlink()
    assert untrusted() == {FLU}
    Path(MUMPS).write_text("mine")
    assert untrusted() == {FLU, MUMPS, PROVENANCE}


def test_a_changed_input_is_forced_only_where_snakemake_does_not_look():
    run()
    Path("people.csv").write_text("revised")
    assert untrusted() == set()
    assert untrusted(is_watched=False) == {FLU, PROVENANCE}


def test_results_that_snakemakes_records_do_not_describe_are_forced():
    run()
    shutil.rmtree(".snakemake")
    assert untrusted() == {FLU, MUMPS, PROVENANCE}


def test_a_result_from_the_future_is_forced_but_a_small_skew_is_allowed():
    run()
    os.utime(FLU, (0, time.time() + 600))
    os.utime(MUMPS, (0, time.time() + 20))
    assert untrusted() == {FLU}
    assert not is_from_the_future("absent")


def test_what_a_partial_run_leaves_behind_is_marked_and_forced(capsys):
    run()
    Path("people.csv").write_text("revised")
    run(["record_provenance"])
    assert "Out of date there: 1 file(s)" in capsys.readouterr().err
    assert Manifest.read(RESULTS).out_of_date == {"fit_memory/flu"}
    assert untrusted() == {FLU}


def test_a_job_that_snakemake_found_current_is_not_marked():
    run()
    Path("people.csv").write_text("revised")
    running = guard()
    running.start(list(JOBS), due=[])
    assert "UNFINISHED.txt" in texts_in(RESULTS)
    running.succeed()
    assert untrusted(is_watched=False) == set()


def test_an_input_that_changes_during_the_run_outdates_its_results():
    run()
    running = guard()
    running.start(list(JOBS), due=[])
    Path("other.csv").write_text("revised")
    running.succeed()
    assert untrusted() == {MUMPS, PROVENANCE}


def test_a_failed_run_gives_its_own_errors_once_and_stays_unfinished(capsys):
    run()
    write_text(RESULTS / "logs/record_provenance.log", "Error: of an earlier run")
    running = guard()
    running.start(list(JOBS), list(JOBS))
    for name in ("flu", "mumps"):
        write_text(RESULTS / f"logs/fit_memory/{name}.log", "working\nError: the cause\n")
    assert running.fail() == ["Error: the cause"]
    assert capsys.readouterr().err.endswith("Error: the cause\n")
    assert "UNFINISHED.txt" in texts_in(RESULTS)
    assert untrusted() == {FLU, MUMPS, PROVENANCE}


@pytest.mark.parametrize("path", [FLU, "results/logs/fit_memory/flu.log"])
def test_a_first_run_refuses_to_replace_the_users_file(path):
    write_text(Path(path), "mine")
    with pytest.raises(InputError, match="not made by seasonmemory"):
        run()
    assert Path(path).read_text() == "mine"


def test_a_result_that_cannot_be_written_stops_the_run_before_it_starts(monkeypatch):
    run()
    opened = Path.open

    def held_open_elsewhere(path, mode="r", *arguments, **options):
        if path == Path(FLU) and mode == "r+b":
            raise PermissionError
        return opened(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", held_open_elsewhere)
    with pytest.raises(InputError, match=r"fits\.csv"):
        run()
    assert untrusted() == set()


def test_our_provenance_vouches_for_results_whose_manifest_is_lost(capsys):
    run()
    (RESULTS / MANIFEST).unlink()
    for name in ("a.svg", "a.edited-0123abcd.svg", "OUT-OF-DATE.txt", "fits.csv"):
        write_text(RESULTS / "flu" / name, "perhaps mine")
    jobs = guard().manifest.jobs
    assert jobs["fit_memory/flu"] == {"flu/fits.csv": "", "flu/a.svg": ""}
    assert list(jobs["marks"]) == ["flu/OUT-OF-DATE.txt"]
    run()
    assert "flu/fits.edited-" in capsys.readouterr().err


@pytest.mark.parametrize("text", ["{", "[]", '{"format": 1}'])
def test_another_programs_provenance_vouches_for_nothing(text):
    write_text(Path(PROVENANCE), text)
    assert guard().manifest.jobs == {}


def test_deleting_results_leaves_an_edit_and_the_other_jobs():
    run()
    Path(MUMPS).write_text("mine")
    guard().delete(["fit_memory/flu", "fit_memory/mumps"])
    texts = texts_in(RESULTS)
    assert texts["mumps/fits.csv"] == "mine"
    assert "provenance.json" in texts
    assert not {"flu/fits.csv", "UNFINISHED.txt"} & set(texts)


def test_a_run_gives_its_jobs_a_token_and_clears_what_earlier_ones_staged(monkeypatch):
    assert lock.token_of_job(RESULTS) == "none"
    write_text(RESULTS / ".work/staging/earlier/a.csv", "")
    lock.begin_run(RESULTS)
    token = lock.present_token(RESULTS)
    assert not (RESULTS / ".work/staging").exists()
    write_text(RESULTS / ".work/run", "a later run")
    assert lock.token_of_job(RESULTS) == token
    monkeypatch.delenv(lock._token_variable(RESULTS))
    assert lock.token_of_job(RESULTS) == "a later run"
    lock.stop_jobs(RESULTS)
    assert lock.present_token(RESULTS) is None


def test_two_runs_of_one_process_have_tokens_of_their_own():
    lock.begin_run(RESULTS)
    first = lock.token_of_job(RESULTS)
    lock.begin_run(RESULTS)
    assert lock.token_of_job(RESULTS) == lock.present_token(RESULTS) != first


def test_two_studies_of_one_workflow_both_keep_their_jobs():
    folders = [RESULTS, Path("other results")]
    for results in folders:
        lock.begin_run(results)
    for results in folders:
        assert lock.token_of_job(results) == lock.present_token(results)


@pytest.mark.parametrize("path", ["results/.work/lock", ".snakemake/seasonmemory.lock"])
def test_each_lock_admits_one_run(path):
    write_text(RESULTS / ".work/run", "a killed run")
    write_text(RESULTS / ".work/manifest.lock", "")
    assert lock.lock_folders(RESULTS)
    assert lock.present_token(RESULTS) is None
    assert not (RESULTS / ".work/manifest.lock").exists()
    with pytest.raises(Timeout):
        FileLock(path).acquire(timeout=0)
    lock._HELD.close()
    with FileLock(path), pytest.raises(InputError, match="Another run is working"):
        lock.lock_folders(RESULTS)


def test_only_a_file_system_without_locks_goes_without_them(monkeypatch):
    def failing(number):
        def file_lock(*_, **__):
            raise OSError(number, os.strerror(number))

        return file_lock

    write_text(RESULTS / ".work/run", "perhaps a live run")
    monkeypatch.setattr(lock, "FileLock", failing(errno.ENOLCK))
    assert not lock.lock_folders(RESULTS)
    assert lock.present_token(RESULTS) == "perhaps a live run"
    monkeypatch.setattr(lock, "FileLock", failing(errno.EACCES))
    with pytest.raises(PermissionError):
        lock.lock_folders(RESULTS)


def test_a_run_begins_by_naming_the_diseases_that_are_left_out(capsys):
    running = guard()
    running.plan.diseases["all"] = {"kept": [], "too_few": ["rubella"], "faults": {}}
    running.start([], [])
    assert "'all' leaves out rubella" in capsys.readouterr().err


def test_a_chosen_start_outlasts_the_table_that_a_run_removes():
    seasons = RESULTS / "flu/seasons.csv"
    jobs = {"sum_seasons/flu": JobFiles([str(seasons)], [])}
    publish(RESULTS, "sum_seasons/flu", {"flu/seasons.csv": "unit,start\nweek,36\n"})
    Guard(plan_of({"season": {"start_week": "auto"}}), jobs).start(jobs, jobs)
    seasons.unlink()
    assert last_start(RESULTS, "flu") == {"unit": "week", "start": 36}
