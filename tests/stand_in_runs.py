"""A study and its results without Snakemake, for fast tests of the pipeline's parts."""

from pathlib import Path

from seasonmemory.io.storage import write_text
from seasonmemory.models.study import parse_study
from seasonmemory.pipeline.manifest import Manifest
from seasonmemory.pipeline.plan import Plan

INPUTS = ["counts.csv", "doses.csv", "other.csv", "people.csv", "traits.csv"]
FLU = {"name": "flu", "source": "own", "population": "people.csv", "covariates": "doses.csv"}
MUMPS = {"name": "mumps", "source": "other", "population": 1000}


def write_inputs():
    """In the current folder. A plan only hashes them."""
    for name in INPUTS:
        Path(name).write_text(f"the content of {name}")


def plan_of(flu=None, **settings):
    config = {
        "sources": [{"name": "own", "files": ["counts*.csv"]}, {"name": "other", "files": ["other.csv"]}],
        "analyses": [FLU | (flu or {}), MUMPS],
        "comparisons": [{"name": "north", "analysis": "flu", "traits": "traits.csv"}],
    }
    return Plan(parse_study(config | settings, "the test's config"))


def publish(root, job, texts, plan=None):
    """As a job that succeeds does."""
    staged = {name: root / ".work/staging/job" / name for name in texts}
    for name, text in texts.items():
        write_text(staged[name], text)
    manifest = Manifest.read(root)
    manifest.out_of_date.discard(job)
    if plan:
        manifest.made_from[job] = plan.made_from(job)
    manifest.publish(job, staged)
    return manifest


def texts_in(root):
    """Of all files but the manifest and the working files."""
    files = {path.relative_to(root).as_posix(): path for path in root.rglob("*") if path.is_file()}
    return {
        name: path.read_text(encoding="utf-8")
        for name, path in files.items()
        if not name.startswith((".work/", "made-by-"))
    }
