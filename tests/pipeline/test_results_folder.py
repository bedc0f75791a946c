"""A run never loses a user's file, and never leaves a stale result unmarked."""

import json
import os
import random
import shutil
import subprocess
import tarfile

import pytest
from killing import kill_run_but_not_its_jobs, let_finish
from support import (
    ROOT,
    analysis,
    command,
    pending,
    python,
    shared,
    succeeds,
    the_error,
    weekly_counts,
    without_privileges,
    write_study,
)

from seasonmemory import InputError
from seasonmemory.io.storage import checksum, write_text
from seasonmemory.pipeline.manifest import MANIFEST, Manifest

MINE = ["paper/manuscript.docx", "flu/figures/mine.png", "flu/notes.csv", "logs/lab.log", ".partial-draft"]
SETTINGS = {"output": ".", "figures": {"dpi": 50}, "analyses": [analysis(memory=[1])]}


def put_mine(folder, names=MINE):
    for name in names:
        write_text(folder / name, f"my {name}")


def mine_are_intact(folder, names=MINE):
    return [(folder / name).read_text() for name in names] == [f"my {name}" for name in names]


def results(folder):
    """Less the history, and the report that tells it."""
    jobs = json.loads((folder / "made-by-seasonmemory.json").read_bytes())["jobs"]
    names = {name for files in jobs.values() for name in files} - {"history.json", "report.html"}
    return {name: checksum(folder / name) for name in names if (folder / name).exists()}


def marked(folder):
    mark = folder / "OUT-OF-DATE.txt"
    return set(mark.read_text().split("\n\n")[1].splitlines()) if mark.exists() else set()


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = write_study(tmp_path_factory.mktemp("here"), weekly_counts(["North"]), **SETTINGS)
    weekly_counts(["South"]).to_csv(folder / "counts-2.csv", index=False)
    put_mine(folder)
    succeeds("run", cwd=folder)
    return folder


@pytest.fixture
def study(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")


def test_users_files_among_the_results_survive(finished):
    assert mine_are_intact(finished)
    assert (finished / "paper/figure-04.pdf").exists()
    assert not marked(finished)


def test_users_files_under_results_names_are_refused_all_at_once(tmp_path):
    names = ["flu/fits.csv", "flu/seasons.csv", "logs/record_provenance.log"]
    put_mine(write_study(tmp_path, weekly_counts(), **SETTINGS), names)
    assert f"{', '.join(names)} were not made by seasonmemory" in the_error(
        command("run", "tables", cwd=tmp_path)
    )
    assert mine_are_intact(tmp_path, names)


def test_only_our_own_unchanged_files_are_replaced_or_removed(tmp_path):
    def make(**files):
        for name, text in files.items():
            write_text(tmp_path / "staged" / name, text)
        Manifest.read(tmp_path).publish("job", {name: tmp_path / "staged" / name for name in files})

    def present():
        return {
            path.name: path.read_text()
            for path in tmp_path.iterdir()
            if path.is_file() and path.name != MANIFEST
        }

    make(dropped="1", kept="1", edited="1", annotated="1")
    for name in ("edited", "annotated", "foreign"):
        (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="foreign was not made by"):
        make(kept="2", foreign="2")
    assert present()["kept"] == "1"
    make(kept="2", edited="2")
    copy = f"edited.edited-{checksum(tmp_path / 'foreign')[:8]}"
    assert present() == {"kept": "2", "edited": "2", copy: "mine", "annotated": "mine", "foreign": "mine"}


@pytest.mark.parametrize(
    ("name", "job"),
    [("flu/bootstrap.csv", "weigh_evidence/flu"), ("flu/figures/North-sizes.png", "draw_figures/flu")],
)
def test_a_deleted_result_is_due(study, name, job):
    (study / name).unlink()
    jobs = pending(study, "all")
    assert job in jobs
    assert "fit_memory/flu" not in jobs


def test_an_edit_that_keeps_size_and_time_is_seen(study):
    path = study / "counts.csv"
    before, text = path.stat(), path.read_text()
    path.write_text(text[:-2] + str((int(text[-2]) + 1) % 10) + "\n")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert path.stat().st_size == before.st_size
    assert {"read_source/own", "fit_memory/flu"} < pending(study)


def snapshot(folder):
    paths = (path for path in folder.rglob("*") if ".snakemake" not in path.parts)
    return {path: path.stat().st_mtime_ns for path in paths}


def snakemake(*arguments, cwd, **options):
    return python("-m", "snakemake", *arguments, "-s", ROOT / "Snakefile", cwd=cwd, **options)


def test_a_dry_run_names_what_a_new_setting_reruns(study):
    os.utime(study / "counts.csv")
    write_study(study, **SETTINGS | {"analyses": [analysis(memory=[1], forecast={"horizon": 2})]})
    assert pending(study) == {"forecast_seasons/flu", "weigh_evidence/flu", "record_provenance"}


@pytest.mark.parametrize(
    "option", ["--dag", "--rulegraph", "--summary", "--dry-run", "--delete-all-output -n"]
)
def test_an_option_that_only_looks_changes_nothing(study, option):
    write_study(study, **SETTINGS, seed=2)
    (study / "flu/fits.csv").write_text("my fits")
    shutil.rmtree(study / ".work")
    before = snapshot(study)
    done = snakemake(*option.split(), cwd=study)
    assert done.returncode == 0, done.stderr
    assert snapshot(study) == before


def test_with_all_records_lost_one_run_succeeds_and_keeps_only_the_edit(study):
    before = results(study)
    shutil.rmtree(study / ".work")
    (study / MANIFEST).unlink()
    (study / "flu/fits.csv").write_text("my fits")
    assert "flu/fits.edited-" in succeeds("run", cwd=study).stderr
    assert [path.read_text() for path in study.rglob("*.edited-*")] == ["my fits"]
    assert results(study) == before
    assert mine_are_intact(study)


@pytest.mark.parametrize(
    "name", ["paper/table-1.tex", "paper/figure-04.pdf", "flu/hub/hub-config/tasks.json"]
)
def test_a_result_can_be_asked_for_by_its_path(study, name):
    before = checksum(study / name)
    (study / name).unlink()
    done = snakemake(name, "-c2", cwd=study)
    assert done.returncode == 0, done.stderr
    assert checksum(study / name) == before


def test_asking_for_what_is_no_result_names_the_target(study):
    done = command("run", "flu/figures/Nowhere-sizes.png", "--", "--latency-wait", "0", cwd=study)
    assert "the target `figures`" in the_error(done)
    assert "The targets are all, tables" in the_error(command("run", "flu/fit.csv", cwd=study))


def test_a_forced_rule_draws_its_figures_anew(study):
    """With a figure replaced, and the manifest made to agree, only drawing can bring it back."""
    name, manifest = "flu/figures/North-sizes.png", Manifest.read(study)
    before = checksum(study / name)
    (study / name).write_text("an old image")
    manifest.jobs["draw_figures/flu"][name] = checksum(study / name)
    manifest.save()
    assert not pending(study, "figures")
    succeeds("run", "figures", "--", "-R", "draw_figures", cwd=study)
    assert checksum(study / name) == before


def test_deleting_all_output_leaves_only_the_history_and_what_is_the_users(study):
    names = results(study)
    for name in ("flu/fits.csv", "flu/figures/North-sizes.png"):
        (study / name).write_text("my edit")
    assert snakemake("--delete-all-output", cwd=study).returncode == 0
    assert [name for name in names if (study / name).exists()] == ["flu/figures/North-sizes.png"]
    assert [path.read_text() for path in study.glob("flu/fits.edited-*")] == ["my edit"]
    assert (study / "history.json").exists()
    assert mine_are_intact(study)
    succeeds("run", "figures", cwd=study)
    assert [path.read_text() for path in study.glob("flu/figures/*.edited-*")] == ["my edit"]


def test_line_ends_that_git_has_changed_are_no_edit(study):
    for path in [*study.glob("flu/*.csv"), study / "paper/table-1.tex", study / MANIFEST]:
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    shutil.rmtree(study / ".snakemake")
    succeeds("run", "paper", cwd=study)
    assert not list(study.rglob("*.edited-*"))


def test_a_new_study_is_ready_for_git(tmp_path):
    def git(*arguments):
        return subprocess.check_output(["git", *arguments], cwd=tmp_path, text=True)

    succeeds("init", tmp_path)
    git("init", "--quiet")
    working = [".snakemake/log/a", "results/.work/lock", "results/logs/build_report.log"]
    assert git("check-ignore", *working, "results/flu/fits.csv").split() == working
    assert git("check-attr", "text", "results/flu/fits.csv").endswith("unset\n")


@pytest.mark.parametrize("name", ["flu/fits.csv", "flu/figures/North-sizes.png"])
def test_a_result_that_cannot_be_replaced_is_named(study, name):
    (study / name).chmod(0o444)
    before = results(study)
    done = command(
        "run", cwd=write_study(study, **SETTINGS | {"analyses": [analysis()]}), preexec_fn=without_privileges
    )
    assert the_error(done).startswith(f"Error: {name} cannot be replaced: write-protected, or open in")
    assert results(study) == before


def test_older_results_put_back_are_not_taken_for_current(finished, study):
    succeeds("run", "tables", cwd=write_study(study, **SETTINGS | {"analyses": [analysis(memory=[2])]}))
    shutil.copytree(finished / "flu", study / "flu", dirs_exist_ok=True, copy_function=shutil.copy)
    shutil.copy(finished / MANIFEST, study)
    assert "fit_memory/flu" in pending(study, "tables")


def test_what_a_partial_run_leaves_behind_is_marked_until_it_is_remade(study):
    (study / "counts-2.csv").unlink()
    assert "Out of date" in succeeds("run", "tables", cwd=study).stderr
    assert {"report.html", "flu/forecast.csv", "paper/table-1.tex"} < marked(study)
    assert not {"flu/fits.csv", "provenance.json"} & marked(study)
    assert "forecast.csv" in marked(study / "flu")
    assert "This report is out of date" in (study / "report.html").read_text(encoding="utf-8")

    (study / "flu/quality.csv").unlink()
    (study / "flu/fits.csv").write_text("my fits")
    shutil.rmtree(study / ".work")
    done = succeeds("run", cwd=write_study(study, **SETTINGS, title="New"))
    assert "fits.csv was edited" in done.stderr
    assert [path.read_text() for path in study.glob("flu/fits.edited-*.csv")] == ["my fits"]
    assert not list(study.rglob("OUT-OF-DATE.txt"))
    page = (study / "report.html").read_text(encoding="utf-8")
    assert "<h1>New</h1>" in page
    assert "out of date" not in page
    assert "Seasons no longer used in 1 region" in page
    assert mine_are_intact(study)


def test_results_of_the_first_release_are_taken_over(tmp_path):
    with tarfile.open(shared("released/4f561cc/study.tar.gz")) as archive:
        archive.extractall(tmp_path, filter="data")
    folder, mine = tmp_path / "study/results", ["paper/manuscript.docx", "fever/figures/North-sizes.svg"]
    put_mine(folder, mine)
    done = succeeds("run", "tables", cwd=folder.parent)
    assert "was edited" not in done.stderr
    assert not list(folder.glob("fever/start_week.edited-*"))
    assert {"report.html", "fever/chance.csv", "fever/figures/North-sizes.png", "paper/table-1.tex"} < marked(
        folder
    )
    assert "paper/manuscript.docx" not in marked(folder)
    succeeds("run", cwd=folder.parent)
    assert not marked(folder)
    assert mine_are_intact(folder, mine)


def test_figures_from_before_a_lost_manifest_do_not_block_a_later_run(study):
    (study / MANIFEST).unlink()
    write_study(study, **SETTINGS | {"analyses": [analysis(memory=[1], focus="South")]})
    assert "North-sizes.png is left as it is" in succeeds("run", "figures", cwd=study).stderr
    succeeds("run", "figures", cwd=write_study(study, **SETTINGS))
    assert not list(study.glob("flu/figures/North-sizes.edited-*"))
    assert mine_are_intact(study)


def vouches(provenance):
    return provenance.exists() and provenance.read_text(encoding="utf-8") != "edited"


@pytest.mark.parametrize("seed", range(int(os.environ.get("SEASONMEMORY_SEQUENCES", "1"))))
def test_any_sequence_of_changes_and_partial_runs_ends_like_a_clean_run(
    finished, study, tmp_path, orphans, seed
):
    rng, keys, settings = random.Random(seed), {"memory": [1]}, dict(SETTINGS)

    names = sorted(results(study))

    def some_result():
        return study / rng.choice([name for name in names if (study / name).exists()])

    def revise():
        before = (study / "counts.csv").stat()
        weekly_counts(["North"], seed=rng.randrange(99)).to_csv(study / "counts.csv", index=False)
        os.utime(study / "counts.csv", ns=(before.st_atime_ns, before.st_mtime_ns))

    def shuffle_times():
        for path in study.rglob("*"):
            os.utime(path, (rng.uniform(1.7e9, 1.75e9),) * 2)

    changes = [
        revise,
        lambda: (study / "counts-2.csv").unlink(missing_ok=True),
        lambda: some_result().unlink(),
        lambda: some_result().write_text("edited"),
        lambda: shutil.rmtree(
            study / rng.choice([".snakemake", ".work", ".work/analyses"]), ignore_errors=True
        ),
        lambda: (study / MANIFEST).unlink(missing_ok=True),
        shuffle_times,
        lambda: keys.update(memory=rng.choice([[1], [1, 2]])),
        lambda: keys.update(season={"start_week": rng.choice([30, 36])}),
        lambda: keys.update(focus="South" if (study / "counts-2.csv").exists() else "North"),
        lambda: settings.update(language=rng.choice(["en", "ja"])),
    ]

    def configure(folder):
        focus = {} if (study / "counts-2.csv").exists() else {"focus": "North"}
        return write_study(folder, **settings | {"analyses": [analysis(**keys | focus)]})

    def kill_a_run():
        """At one of its first jobs. What is under way lives on until after the next run."""
        seen = set()
        number = rng.randint(1, 6)

        def is_time(jobs):
            seen.update(job.pid for job in jobs)
            return len(seen) >= number

        orphans.extend(kill_run_but_not_its_jobs(study, ["validate"], is_time))

    def run(target):
        done = command("run", target, cwd=configure(study))
        if "A job of an earlier run is still writing" in done.stderr:
            let_finish(orphans)
            done = command("run", target, cwd=study)
        assert done.returncode == 0, done.stderr
        let_finish(orphans)

    killed_round = rng.randrange(3)
    for round_, last in enumerate((False, False, True)):
        if round_ == killed_round:
            revise()
            kill_a_run()
            revise()
        for change in rng.sample(changes, 3):
            change()
        target = rng.choice(["tables", "validate", "paper", "flu/forecast.csv", "flu/figures/index.json"])
        if not (study / MANIFEST).exists() and not vouches(study / "provenance.json"):
            assert "not made by seasonmemory" in the_error(command("run", cwd=configure(study)))
            shutil.copy(finished / "provenance.json", study)
        run(target)
        if last:
            unmarked = {name: one for name, one in results(study).items() if name not in marked(study)}
    succeeds("run", cwd=study)
    clean = configure(tmp_path / "clean")
    for path in study.glob("counts*.csv"):
        shutil.copy(path, clean)
    succeeds("run", cwd=clean)
    assert results(study) == results(clean)
    assert {pair for pair in unmarked.items() if "OUT-OF" not in pair[0]} <= set(results(clean).items())
    assert mine_are_intact(study)
