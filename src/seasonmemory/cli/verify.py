"""`seasonmemory verify`."""

import hashlib
import os
import sys
import tempfile
from collections import Counter
from contextlib import chdir
from pathlib import Path

from seasonmemory.cli.run import run_workflow
from seasonmemory.config.study import Study
from seasonmemory.core.errors import listing
from seasonmemory.core.text import printable
from seasonmemory.io.storage import write_json
from seasonmemory.pipeline.archive.comparing import Agreement, OriginalPaths, Outcome, compare_tables
from seasonmemory.pipeline.archive.index import Table
from seasonmemory.pipeline.archive.unpacking import Archive, Provenance, files_by_checksum, open_archive
from seasonmemory.pipeline.manifest import Manifest
from seasonmemory.pipeline.versions import code_hash, versions

_CONFIG = Path("config.json")


def _show(line: str) -> None:
    """An archive's text must not forge a line, or steer the terminal."""
    print(printable(" ".join(line.splitlines())), flush=True)


def _show_versions(provenance: Provenance) -> None:
    archived = provenance.versions | {"seasonmemory's code": provenance.code_sha256}
    present = versions() | {"seasonmemory's code": code_hash()}
    names = [name for name in present | archived if archived.get(name) != present.get(name)]
    _show("Versions that differ:" if names else "The code and all versions are those of the archive.")
    for name in names:
        _show(f"  {name}: {archived.get(name, 'none')} in the archive, {present.get(name, 'none')} here")


def _confined_environment(folder: Path) -> dict[str, str]:
    """Caches and temporary files stay in the folder, and no profile of the user's sends jobs elsewhere."""
    scratch = folder / "scratch"
    scratch.mkdir()
    kept = {name: value for name, value in os.environ.items() if not name.startswith("SNAKEMAKE_")}
    return kept | dict.fromkeys(("XDG_CACHE_HOME", "MPLCONFIGDIR", "TMPDIR", "TEMP", "TMP"), str(scratch))


def _rerun(folder: Path, study: Study, tables: list[Table]) -> int:
    """Makes the tables in the study's `output`, and returns the exit status."""
    results = Path(study.output)
    targets = ["validate"]
    targets += [str(results / name) for name in study.models]
    environment = _confined_environment(folder)
    with chdir(folder):
        write_json(_CONFIG, study.model_dump(mode="json"))
        status = run_workflow(_CONFIG, targets, environment=environment, silent=True)
        if status == 0 and not all((results / table.result).is_file() for table in tables):
            return run_workflow(_CONFIG, ["all"], environment=environment, silent=True)
    return status


def _outcome(archive: Archive, table: Table, rerun: Path, paths: OriginalPaths) -> Outcome:
    if not rerun.is_file():
        return Outcome(Agreement.DIFFERENT, "the rerun did not make it")
    content = archive.read(table.name)
    outcome = compare_tables(content, rerun.read_bytes(), paths)
    if hashlib.sha256(content).hexdigest() == table.sha256:
        return outcome
    details = filter(None, ["it was changed after the archive was made", outcome.detail])
    return Outcome(Agreement.DIFFERENT, "; ".join(details))


def _compare(archive: Archive, results: Path) -> int:
    paths = OriginalPaths(archive.index.inputs)
    outcomes = {
        table.result: _outcome(archive, table, results / table.result, paths)
        for table in archive.index.tables
    }
    for name, (agreement, detail) in outcomes.items():
        if agreement != Agreement.IDENTICAL or detail:
            _show(f"{name} is {agreement}: {detail}." if detail else f"{name} is {agreement}.")
    made = [name for files in Manifest.read(results).jobs.values() for name in files if name.endswith(".csv")]
    if further := sorted(set(made) - outcomes.keys()):
        _show(f"The rerun made tables that the archive does not hold: {listing(further)}.")

    tally = Counter(outcome.agreement for outcome in outcomes.values())
    verdict = "Not verified" if tally[Agreement.DIFFERENT] else "Verified"
    counts = ", ".join(f"{tally[agreement]} {agreement}" for agreement in Agreement)
    _show(f"{verdict}. Of {len(outcomes)} table(s): {counts}.")
    return 1 if tally[Agreement.DIFFERENT] else 0


def verify_archive(file: Path, inputs: list[str]) -> int:
    """Returns the exit status, which is 0 only if every table agrees."""
    with open_archive(file) as archive, tempfile.TemporaryDirectory(prefix="seasonmemory-") as temporary:
        folder = Path(temporary)
        study = archive.study()
        archive.unpack_inputs(folder, files_by_checksum(inputs))
        _show_versions(archive.provenance)
        print("Running the study again in a temporary folder.", file=sys.stderr)
        if status := _rerun(folder, study, archive.index.tables):
            return status
        return _compare(archive, folder / study.output)
