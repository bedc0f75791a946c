from seasonmemory.io.storage import read_json, write_text
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.loading import load_analyses
from seasonmemory.pipeline.settings import ReportSettings
from seasonmemory.report.page import render_report


def main(job: Job[ReportSettings]) -> None:
    results = load_analyses(job, job.settings.analyses)
    overviews = {
        name: read_json(job.reads(job.results.source(name, "overview.json"))) for name in job.settings.sources
    }
    write_text(
        job.out.report, render_report(job.results.root, job.reads, results, job.settings.models, overviews)
    )


if __name__ == "__main__":
    run_job(main, ReportSettings)
