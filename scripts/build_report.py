from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.io.storage import read_json, write_json, write_text
from seasonmemory.pipeline.history import NO_HISTORY, carried_on, read_history, snapshot
from seasonmemory.pipeline.loading import load_analyses
from seasonmemory.report.page import Contents, render_report


def folders_of(paths: list[str], up: int = 0) -> dict[str, Path]:
    return {Path(path).parents[up].name: Path(path).parent for path in paths}


def main(job: Job) -> None:
    provenance = read_json(Path(job.input.provenance))
    results = load_analyses(job.input.tables, job.params.presentations)
    # Snakemake would delete the history before the job if it were among the outputs.
    path = Path(job.params.history)
    current = {
        one["name"]: snapshot(results[one["name"]].tables, one) for one in provenance["config"]["analyses"]
    }
    history = carried_on(read_history(path) if path.exists() else NO_HISTORY, current)
    contents = Contents(
        provenance=provenance,
        history=history,
        diseases=job.params.diseases,
        analyses=results,
        figures=folders_of(job.input.figures, up=1),
        comparisons=folders_of(job.input.comparisons),
        models=folders_of(job.input.models),
        sources={Path(path).parent.name: read_json(Path(path)) for path in job.input.sources},
    )
    write_text(Path(job.output.report), render_report(contents))
    write_json(job.staged(path), history)


if __name__ == "__main__":
    run_job(main)
