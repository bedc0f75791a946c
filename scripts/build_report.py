from pathlib import Path
from typing import Any

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.core.diseases import standard_disease
from seasonmemory.core.places import block, find_region
from seasonmemory.core.progress import LOG
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.io.result_tables import COMPARISON_TABLES
from seasonmemory.io.storage import read_json, write_json, write_text
from seasonmemory.io.table_files import Tables, read_table
from seasonmemory.pipeline.history import (
    NO_HISTORY,
    carried_on,
    earlier_issues,
    issue_of,
    read_history,
    snapshot,
    with_issues,
)
from seasonmemory.pipeline.loading import load_analyses
from seasonmemory.report.page import Contents, render_report


def comparison_tables(paths: list[str]) -> dict[str, Tables]:
    tables: dict[str, Tables] = {}
    for path in map(Path, paths):
        tables.setdefault(path.parent.name, {})[path.stem] = read_table(path, COMPARISON_TABLES)
    return tables


def note_unused_names(
    names: dict[str, str], sources: dict[str, Any], results: dict[str, AnalysisResults]
) -> None:
    regions = {region for one in results.values() for region in one.regions}
    regions.update(region for source in sources.values() for region in source["regions"])
    diseases = {
        disease.casefold() for source in sources.values() for disease in source["diseases"]
    } | results.keys()
    for name in names:
        if not (find_region(name, regions) or block(name) or standard_disease(name).casefold() in diseases):
            LOG.warning("Note: `names` has '%s', which is no region or disease of this study.", name)


def main(job: Job) -> None:
    provenance = read_json(Path(job.input.provenance))
    config = provenance["config"]
    results = load_analyses(job.input.tables, job.params.presentations)
    sources = {Path(path).parent.name: read_json(Path(path)) for path in job.input.sources}
    note_unused_names(config["names"], sources, results)
    # Snakemake would delete the history before the job if it were among the outputs.
    path = Path(job.params.history)
    current = {one["name"]: snapshot(results[one["name"]].tables, one) for one in config["analyses"]}
    issues = {name: issue_of(results[name].tables, state) for name, state in current.items()}
    stored = read_history(path) if path.exists() else NO_HISTORY
    history = carried_on(with_issues(stored, issues), current)
    contents = Contents(
        provenance=provenance,
        history=history,
        issued={name: earlier_issues(history, name, issue) for name, issue in issues.items()},
        diseases=job.params.diseases,
        analyses=results,
        comparisons=comparison_tables(job.input.comparisons),
        models={Path(path).parent.name: Path(path).parent for path in job.input.models},
        sources=sources,
    )
    write_text(Path(job.output.report), render_report(contents))
    write_json(job.staged(path), history)


if __name__ == "__main__":
    run_job(main)
