"""A run is at home among other people's files, settings and workflows."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import (
    ROOT,
    analysis,
    command,
    pending,
    python,
    succeeds,
    the_error,
    weekly_counts,
    write_study,
)

TRAP = "raise SystemExit('a script of the user was imported')\n"


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = write_study(tmp_path_factory.mktemp("study"), weekly_counts(["North"]))
    succeeds("run", "tables", cwd=folder)
    return folder


@pytest.fixture
def study(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")


def test_with_only_times_as_triggers_changed_inputs_and_settings_still_count(study, tmp_path):
    changed = {"counts": weekly_counts(["North"], seed=1), "analyses": [analysis(memory=[1])]}
    succeeds("run", "tables", "--", "--rerun-triggers", "mtime", cwd=write_study(study, **changed))
    succeeds("run", "tables", cwd=write_study(tmp_path / "clean", **changed))
    for name in ("results/flu/fits.csv", "results/provenance.json"):
        assert (study / name).read_bytes() == (tmp_path / "clean" / name).read_bytes()
    again = succeeds("run", "tables", "--", "--rerun-triggers", "mtime", cwd=study)
    assert "Nothing to be done" in again.stderr


def test_a_change_counts_where_snakemake_has_dropped_its_records(study):
    shutil.rmtree(study / ".snakemake/metadata")
    assert "fit_memory/flu" in pending(write_study(study, analyses=[analysis(memory=[1])]), "tables")


@pytest.mark.parametrize("memory", [[1, 2], [1]], ids=["nothing to do", "some jobs"])
def test_the_lock_of_another_workflow_in_the_folder_stays(study, memory):
    locks = {"0.input.lock": "reads.fastq\n", "0.output.lock": "aligned.bam\n"}
    (study / ".snakemake/locks").mkdir(exist_ok=True)
    for name, text in locks.items():
        (study / ".snakemake/locks" / name).write_text(text)
    succeeds("run", "tables", cwd=write_study(study, analyses=[analysis(memory=memory)]))
    assert {path.name: path.read_text() for path in (study / ".snakemake/locks").iterdir()} == locks


def test_the_users_scripts_and_jupyters_backend_do_not_reach_a_run(tmp_path):
    (tmp_path / "config").mkdir()
    (tmp_path / "config/config.yaml").write_text("closure: {}\nfigures: {dpi: 50}\n")
    for name in ("random", "yaml", "pandas"):
        (tmp_path / f"{name}.py").write_text(TRAP)
    environment = os.environ | {"MPLBACKEND": "a_backend_that_only_jupyter_has"}
    succeeds("run", "results/closure", cwd=tmp_path, env=environment)
    assert list(tmp_path.glob("results/closure/figures/*.png"))
    values = ["--serial-mean", 12, "--serial-sd", 3, "--r", 0.7, "--k", 0.2]
    succeeds("outbreak-end", "example", *values, cwd=tmp_path, env=environment)


def test_plain_snakemake_in_a_checkout_is_as_safe_from_them(tmp_path):
    for name in ("workflow", "scripts", "profiles"):
        shutil.copytree(ROOT / name, tmp_path / name)
    shutil.copy(ROOT / "Snakefile", tmp_path)
    (tmp_path / "config").mkdir()
    (tmp_path / "config/config.yaml").write_text("closure: {}\nfigures: {dpi: 50}\n")
    (tmp_path / "filelock.py").write_text(TRAP)
    environment = os.environ | {"MPLBACKEND": "a_backend_that_only_jupyter_has"}
    done = python("-P", "-m", "snakemake", "figures", "-c1", cwd=tmp_path, env=environment)
    assert done.returncode == 0, done.stderr


def test_a_pattern_does_not_find_the_studys_own_results(tmp_path):
    entry = analysis("all", each_disease="all", memory=[1])
    write_study(tmp_path, output=".", sources=[{"name": "own", "files": "*.xlsx"}], analyses=[entry])
    weekly_counts(["North"]).to_excel(tmp_path / "counts.xlsx", index=False)
    succeeds("run", "tables.xlsx", cwd=tmp_path)
    shutil.copy(tmp_path / "tables.xlsx", tmp_path / "tables.edited-0123abcd.xlsx")
    assert not pending(tmp_path, "tables.xlsx")
    assert not (tmp_path / "OUT-OF-DATE.txt").exists()
    assert "1 input(s)" in succeeds("archive", "study.zip", cwd=tmp_path).stdout


def test_the_users_own_file_under_a_results_name_is_never_passed_over(tmp_path):
    write_study(tmp_path, output=".", sources=[{"name": "own", "files": "*.xlsx"}])
    for name, region in {"counts.xlsx": "North", "tables.xlsx": "South"}.items():
        weekly_counts([region]).to_excel(tmp_path / name, index=False)
    assert "tables.xlsx lies among the results" in the_error(command("run", "tables", cwd=tmp_path))


def test_an_archive_is_not_put_where_the_study_would_read_it(study):
    assert "for one of its inputs" in the_error(command("archive", "counts-packed.csv", cwd=study))
    assert not (study / "counts-packed.csv").exists()


@pytest.mark.parametrize("diseases", ["all", ["influenza"]])
@pytest.mark.parametrize(
    ("folder", "job"),
    [
        ("all-influenza/figures", "draw_figures/all-influenza"),
        ("all-influenza/hub", "forecast_seasons/all-influenza"),
        ("comparisons/size-influenza/figures", "compare_results/size-influenza"),
    ],
)
def test_a_folder_under_each_disease_is_a_target(tmp_path, diseases, folder, job):
    comparison = {"name": "size", "analysis": "all", "traits": "population"}
    write_study(
        tmp_path, weekly_counts(), analyses=[analysis("all", each_disease=diseases)], comparisons=[comparison]
    )
    assert job in pending(tmp_path, f"results/{folder}")


def test_pythons_path_stays_quoted_where_snakemake_rewrites_it_as_on_windows(tmp_path):
    (tmp_path / "my env").symlink_to(sys.prefix)
    folder = write_study(tmp_path / "study", weekly_counts())
    interpreter = tmp_path / "my env" / Path(sys.executable).relative_to(sys.prefix)
    code = "import snakemake.cli, snakemake.script; snakemake.script.ON_WINDOWS = True; snakemake.cli.main()"
    arguments = ["record_provenance", "-c1", "-s", ROOT / "Snakefile"]
    subprocess.run([interpreter, "-c", code, *arguments], cwd=folder, check=True)
    assert (folder / "results/provenance.json").exists()


def test_without_the_package_snakemake_says_what_to_install():
    """As in the workflow catalog, which lints with Snakemake alone."""
    code = "import sys, snakemake.cli; sys.modules['seasonmemory'] = None; snakemake.cli.main()"
    done = subprocess.run([sys.executable, "-c", code, "--lint"], cwd=ROOT, capture_output=True, text=True)
    assert "needs the seasonmemory package" in done.stderr + done.stdout


def test_only_the_guard_uses_snakemakes_undocumented_objects():
    files = [ROOT / "Snakefile", ROOT / "workflow/Snakefile", *ROOT.glob("workflow/rules/*.smk")]
    users = [path.name for path in files if re.search(r"(?<![/\w])workflow\.\w", path.read_text())]
    assert users == ["guard.smk"]


@pytest.mark.parametrize("limit", [[], ["--max-jobs-per-timespan", "50/1s"]])
def test_a_local_run_waits_on_a_rate_limit_only_if_the_user_sets_one(tmp_path, monkeypatch, limit):
    timer = "snakemake.scheduling.job_scheduler.JobScheduler._schedule_reevalutation"
    monkeypatch.setattr(timer, lambda *_: (tmp_path / "waited").touch())  # the warm run inherits this
    succeeds("run", "tables", "--", *limit, cwd=write_study(tmp_path, weekly_counts()))
    assert (tmp_path / "waited").exists() == bool(limit)
