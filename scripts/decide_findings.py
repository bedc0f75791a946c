from seasonmemory.evidence.findings import findings_table
from seasonmemory.io.table_files import write_tables
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.loading import TablesOnDemand
from seasonmemory.pipeline.settings import FindingSettings


def main(job: Job[FindingSettings]) -> None:
    findings = findings_table(TablesOnDemand(job, job.name), job.settings.selection, job.settings.adjust_for)
    write_tables(job.folder, {"findings": findings})


if __name__ == "__main__":
    run_job(main, FindingSettings)
