"""A run never loses a user's file, and never leaves a stale result unmarked."""

import json
import os
import random
import shutil
import tarfile

import pytest
from support import analysis, command, pending, shared, succeeds, the_error, weekly_counts, write_study

from seasonmemory import InputError
from seasonmemory.io.storage import checksum, write_text
from seasonmemory.pipeline.folders import Folders
from seasonmemory.pipeline.ledger import Ledger
from seasonmemory.pipeline.publish import publish, staging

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


def test_a_users_file_under_a_results_name_is_refused(tmp_path):
    put_mine(write_study(tmp_path, weekly_counts(), **SETTINGS), ["flu/fits.csv"])
    assert "flu/fits.csv was not made by seasonmemory" in the_error(command("run", "tables", cwd=tmp_path))
    assert mine_are_intact(tmp_path, ["flu/fits.csv"])


def test_only_our_own_unchanged_files_are_replaced_or_removed(tmp_path):
    def make(**files):
        with staging(Folders(tmp_path), "job") as staged:
            for name, text in files.items():
                write_text(staged.root / name, text)
            publish(Ledger(Folders(tmp_path)), "job", staged)

    def present():
        return {path.name: path.read_text() for path in tmp_path.iterdir() if path.is_file()}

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


def test_a_dry_run_needs_no_records_of_snakemake_and_changes_nothing(study):
    shutil.rmtree(study / ".snakemake")
    os.utime(study / "counts.csv")
    write_study(study, **SETTINGS | {"analyses": [analysis(memory=[1], forecast={"horizon": 2})]})
    before = {path: path.stat().st_mtime_ns for path in (study / ".work").rglob("*")}
    assert pending(study) == {"forecast_seasons/flu", "decide_findings/flu", "record_provenance"}
    assert before == {path: path.stat().st_mtime_ns for path in (study / ".work").rglob("*")}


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
    assert "edited" not in done.stderr
    assert {"report.html", "fever/chance.csv", "fever/figures/North-sizes.png", "paper/table-1.tex"} < marked(
        folder
    )
    assert not marked(folder) & set(mine)
    assert mine_are_intact(folder, mine)


@pytest.mark.parametrize("seed", range(int(os.environ.get("SEASONMEMORY_SEQUENCES", "1"))))
def test_any_sequence_of_changes_and_partial_runs_ends_like_a_clean_run(study, tmp_path, seed):
    rng, keys, settings = random.Random(seed), {"memory": [1]}, dict(SETTINGS)

    def some_result():
        return study / rng.choice(sorted(name for name in results(study) if "OUT-OF" not in name))

    def revise():
        before = (study / "counts.csv").stat()
        weekly_counts(["North"], seed=rng.randrange(99)).to_csv(study / "counts.csv", index=False)
        os.utime(study / "counts.csv", ns=(before.st_atime_ns, before.st_mtime_ns))

    changes = [
        revise,
        lambda: (study / "counts-2.csv").unlink(missing_ok=True),
        lambda: some_result().unlink(),
        lambda: some_result().write_text("edited"),
        lambda: shutil.rmtree(study / rng.choice([".snakemake", ".work", ".work/done"]), ignore_errors=True),
        lambda: keys.update(memory=rng.choice([[1], [1, 2]])),
        lambda: keys.update(season={"start_week": rng.choice([30, 36])}),
        lambda: keys.update(focus="South" if (study / "counts-2.csv").exists() else "North"),
        lambda: settings.update(language=rng.choice(["en", "ja"])),
    ]

    def configure(folder):
        focus = {} if (study / "counts-2.csv").exists() else {"focus": "North"}
        return write_study(folder, **settings | {"analyses": [analysis(**keys | focus)]})

    for last in (False, False, True):
        for change in rng.sample(changes, 3):
            change()
        target = rng.choice(["tables", "validate", "paper", "flu/forecast.csv"])
        succeeds("run", target, cwd=configure(study))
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
