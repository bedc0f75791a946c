"""The frame around a script, in a process of its own but without Snakemake."""

import json
import re
import textwrap
import time

import pytest
from support import python

from seasonmemory.io.storage import write_text
from seasonmemory.pipeline.lock import begin_run

SCRIPT = """
import errno
from pathlib import Path
from types import SimpleNamespace

from seasonmemory import InputError
from seasonmemory.io.storage import write_text
from seasonmemory.pipeline.job import run_job


class Named(dict):
    def __iter__(self):
        return iter(self.values())


snakemake = SimpleNamespace(
    input=[],
    output=Named(table="results/flu/fits.csv", work=["results/.work/flu/series.csv"]),
    params={params},
    wildcards=Named(analysis="flu"),
    log=["results/logs/fit/flu.log"],
)


def main(job):
    write_text(Path(job.output.table), "table")
    write_text(job.staged(job.output.work[0]), "work")
{rest}


run_job(main)
"""


@pytest.fixture
def run(tmp_path):
    begin_run(tmp_path / "results")
    write_text(tmp_path / "results/logs/fit/flu.log", "of an earlier run\n")

    def run_script(rest="pass", params=None):
        script = SCRIPT.format(rest=textwrap.indent(rest, "    "), params=params or {})
        (tmp_path / "fit.py").write_text(script)
        done = python("fit.py", cwd=tmp_path)
        assert not [path for path in tmp_path.glob("results/.work/staging/**/*") if path.is_file()]
        return done.returncode, (tmp_path / "results/logs/fit/flu.log").read_text().splitlines()

    return run_script


def test_results_are_listed_and_working_files_are_not(run, tmp_path):
    began = time.monotonic()
    status, log = run()
    assert status == 0
    assert float(re.fullmatch(r"done in (\d+\.\d) s", log[0])[1]) <= time.monotonic() - began + 0.05
    assert (tmp_path / "results/flu/fits.csv").read_text() == "table"
    assert (tmp_path / "results/.work/flu/series.csv").read_text() == "work"
    jobs = json.loads((tmp_path / "results/made-by-seasonmemory.json").read_bytes())["jobs"]
    assert {job: list(files) for job, files in jobs.items()} == {"fit/flu": ["flu/fits.csv"]}


@pytest.mark.parametrize(
    ("error", "words"),
    [
        ("InputError('the cause')", "Error: analysis 'flu': the cause"),
        ("OSError(errno.ENOSPC, 'full', job.output.table)", " results/flu/fits.csv"),
        ("OSError(errno.EIO, 'faltering', 'counts.csv')", "counts.csv"),
        ("OSError(errno.EIO, 'faltering')", "faltering"),
        ("MemoryError()", "memory"),
    ],
)
def test_an_expected_error_gives_one_line_and_no_result(run, tmp_path, error, words):
    status, (line,) = run(f"raise {error}")
    assert status == 1
    assert words in line
    assert not (tmp_path / "results/flu").exists()


def test_a_fault_of_ours_leaves_its_traceback_in_the_log(run):
    status, log = run("raise KeyError('z')")
    assert status == 1
    assert log[0].startswith("Traceback")
    assert log[-1].startswith("Error: fit/flu met a fault in seasonmemory: KeyError('z').")


def test_an_input_that_changed_meanwhile_is_refused(run, tmp_path):
    (tmp_path / "counts.csv").write_text("revised")
    outcome = run(params={"checksums": {"counts.csv": "0" * 64}})
    assert outcome == (
        1,
        ["Error: analysis 'flu': counts.csv changed during the run. Run the same command again."],
    )


@pytest.mark.parametrize(
    "rest",
    [
        "raise KeyboardInterrupt",
        "Path('results/.work/run').unlink()",
        "Path('results/.work/run').write_text('later')\nraise InputError('no longer of interest')",
    ],
)
def test_a_job_that_is_stopped_leaves_neither_a_result_nor_an_error(run, tmp_path, rest):
    assert run(rest) == (130, [])
    assert not (tmp_path / "results/flu").exists()


def test_a_job_that_starts_after_its_run_leaves_the_log_alone(run, tmp_path):
    (tmp_path / "results/.work/run").write_text("a later run")
    assert run() == (130, ["of an earlier run"])
