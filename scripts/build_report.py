from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.results import load_analyses
from seasonmemory.report.page import render_report
from seasonmemory.storage import write_text


def main(job: Job) -> None:
    results = load_analyses(job.folders, job.settings["analyses"])
    write_text(
        job.folders.root / "report.html", render_report(job.folders.root, results, job.settings["models"])
    )


if __name__ == "__main__":
    run_job(main)
