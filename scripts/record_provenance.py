from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.io.storage import write_json
from seasonmemory.pipeline.versions import code_hash, versions


def main(job: Job) -> None:
    """The record holds no clock time, so that equal runs give equal records."""
    provenance = {
        "format": 1,
        "config": job.params.config,
        "versions": versions(),
        "code_sha256": code_hash(),
        "inputs": [{"path": path, "sha256": one} for path, one in job.params.checksums.items()],
    }
    if job.params.releases:
        provenance["releases"] = [{"path": path} | one for path, one in job.params.releases.items()]
    write_json(Path(job.output.provenance), provenance)


if __name__ == "__main__":
    run_job(main)
