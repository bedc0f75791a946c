"""Killing a run in such a way that its jobs live on."""

import subprocess
import sys
import time
from contextlib import suppress

import psutil
from warm import WarmPopen

from seasonmemory.pipeline.lock import STUDY_LOCK


def _jobs(run):
    """The command starts Snakemake, and Snakemake the jobs."""
    with suppress(psutil.NoSuchProcess):
        return [job for snakemake in psutil.Process(run.pid).children() for job in snakemake.children()]
    return []


def _statuses(processes):
    statuses = set()
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            statuses.add(process.status())
    return statuses - {psutil.STATUS_ZOMBIE}


def _have_the_runs_lock(jobs):
    """A job has it from its fork until it closes the descriptors that it was forked with."""
    for job in jobs:
        with suppress(psutil.Error):
            if any(file.path.endswith(STUDY_LOCK.name) for file in job.open_files()):
                return True
    return False


def _wait_until(holds):
    deadline = time.monotonic() + 120
    while not holds():
        assert time.monotonic() < deadline, "a process is still running"
        time.sleep(0.002)


def kill_run_but_not_its_jobs(folder, arguments, is_time):
    """Returns the jobs that were under way once `is_time(jobs)` held. They are suspended, as if they were slow."""
    line = [sys.executable, "-m", "seasonmemory", "run", *arguments]
    with WarmPopen(line, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
        while run.poll() is None and not is_time(_jobs(run)):
            time.sleep(0.01)
        if run.poll() is not None:
            return []
        snakemakes = psutil.Process(run.pid).children()
        jobs = []
        with suppress(psutil.NoSuchProcess):
            for snakemake in snakemakes:
                snakemake.suspend()
            _wait_until(lambda: _statuses(snakemakes) <= {psutil.STATUS_STOPPED})
            _wait_until(lambda: not _have_the_runs_lock(_jobs(run)))
            jobs = _jobs(run)
            for job in jobs:
                job.suspend()
            for snakemake in snakemakes:
                snakemake.kill()
        run.kill()
    wait_for_the_end_of(snakemakes)
    return jobs


def wait_for_the_end_of(processes):
    _wait_until(lambda: not _statuses(processes))


def let_finish(jobs):
    for job in jobs:
        with suppress(psutil.NoSuchProcess):
            job.resume()
    wait_for_the_end_of(jobs)
    jobs.clear()
