"""A run can be stopped at any time, and no job of it harms a later run."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest
from filelock import FileLock
from killing import kill_run_but_not_its_jobs, let_finish, wait_for_the_end_of
from support import ROOT, analysis, pending, succeeds, weekly_counts, write_study

from seasonmemory import InputError
from seasonmemory.pipeline import lock

LONG = analysis(validation={"permutations": 1_000_000, "bootstrap": 100_000}, memory=[1, 2, 3, 4, 5])
JOB_THAT_OUTLIVES_ITS_RUN = """
from pathlib import Path
from types import SimpleNamespace
from snakemake.iocontainers import OutputFiles
from seasonmemory.pipeline.job import run_job
from seasonmemory.io.storage import write_text

output = OutputFiles(fromdict={"table": "results/table.csv"})
snakemake = SimpleNamespace(input=[], output=output, params={}, wildcards={}, log=["results/logs/job.log"])

def main(job):
    write_text(Path(job.output.table), "old")
    write_text(Path("results/.work/run"), "a later run")
    write_text(Path("results/table.csv"), "new")

run_job(main)
"""


def files(folder):
    return {path: path.read_bytes() for path in (folder / "results").rglob("*") if path.is_file()}


def test_a_job_that_outlives_a_killed_run_changes_nothing_of_the_next(tmp_path, orphans):
    write_study(tmp_path, weekly_counts([f"Town {at}" for at in range(300)]))  # a job long enough to catch
    log = tmp_path / "results/logs/sum_seasons/flu.log"
    orphans += kill_run_but_not_its_jobs(tmp_path, ["tables"], lambda _: log.exists())
    assert orphans
    write_study(tmp_path, weekly_counts(), analyses=[analysis(population=200_000)])
    succeeds("run", "tables", cwd=tmp_path)
    before = files(tmp_path)
    let_finish(orphans)
    assert files(tmp_path) == before
    assert not pending(tmp_path, "tables")


def test_a_job_that_loses_its_run_at_the_last_moment_publishes_nothing(tmp_path):
    (tmp_path / "job.py").write_text(JOB_THAT_OUTLIVES_ITS_RUN)
    (tmp_path / "results/logs").mkdir(parents=True)
    (tmp_path / "results/.work").mkdir()
    (tmp_path / "results/.work/run").write_text("its run")
    done = subprocess.run([sys.executable, "job.py"], cwd=tmp_path, capture_output=True, text=True)
    assert done.stderr == "job: stopped, since its run is over\n"
    assert (tmp_path / "results/table.csv").read_text() == "new"
    assert not (tmp_path / "results/made-by-seasonmemory.json").exists()


def test_no_run_begins_while_an_earlier_job_is_moving_its_results_into_place(tmp_path, monkeypatch):
    monkeypatch.setattr(lock, "_PATIENCE", 0)
    with FileLock(tmp_path / ".work/publishing.lock"), pytest.raises(InputError, match="earlier run"):
        lock.begin_run(tmp_path)


@pytest.mark.parametrize(
    ("program", "number"),
    [
        (["seasonmemory", "run", "validate"], signal.SIGTERM),
        (["seasonmemory", "run", "validate"], signal.SIGINT),
        (["snakemake", "validate", "-c2", "-s", ROOT / "Snakefile"], signal.SIGTERM),
    ],
)
def test_a_plain_kill_stops_a_run_and_its_long_job(tmp_path, program, number):
    """Left alone, the job would take many minutes."""
    write_study(tmp_path, weekly_counts([f"Town {at}" for at in range(30)]), analyses=[LONG])
    line = [sys.executable, "-m", *program]
    options = {"stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    with subprocess.Popen(line, cwd=tmp_path, **options) as run:
        while run.poll() is None and not (tmp_path / "results/logs/weigh_evidence/flu.log").exists():
            time.sleep(0.05)
        started = psutil.Process(run.pid).children(recursive=True)
        run.send_signal(number)
        try:
            said = run.communicate(timeout=60)[1]
        except subprocess.TimeoutExpired:
            os.killpg(run.pid, signal.SIGKILL)
            raise
    wait_for_the_end_of(started)
    assert run.returncode != 0
    assert not (tmp_path / "results/flu/chance.csv").exists()
    assert (tmp_path / "results/UNFINISHED.txt").exists()
    if "seasonmemory" in program:
        assert said.endswith("Stopped. Run the same command again to go on.\n")
