from seasonmemory.io.storage import write_text
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.loading import load_analyses
from seasonmemory.pipeline.settings import ReportSettings
from seasonmemory.report.page import render_report


def main(job: Job[ReportSettings]) -> None:
    results = load_analyses(job, job.settings.analyses)
    write_text(job.out.report, render_report(job.results.root, job.reads, results, job.settings.models))


if __name__ == "__main__":
    run_job(main, ReportSettings)
