from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.provenance import provenance
from seasonmemory.storage import write_json


def main(job: Job) -> None:
    write_json(job.folders.provenance, provenance(job.settings["config"], job.settings["files"]))


if __name__ == "__main__":
    run_job(main)
