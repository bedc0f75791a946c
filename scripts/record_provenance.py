from seasonmemory.io.storage import write_json
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.provenance import provenance
from seasonmemory.pipeline.settings import ProvenanceSettings


def main(job: Job[ProvenanceSettings]) -> None:
    write_json(job.out.provenance, provenance(job.settings, job.inputs))


if __name__ == "__main__":
    run_job(main, ProvenanceSettings)
