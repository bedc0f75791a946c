from seasonmemory.io.table_files import read_table, write_tables
from seasonmemory.memory.fitting import fit_tables
from seasonmemory.memory.panel import Panel
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import FitSettings


def main(job: Job[FitSettings]) -> None:
    panel = Panel.of(read_table(job.result("seasons.csv")))
    write_tables(job.folder, fit_tables(panel, job.settings.memory, job.settings.r0))


if __name__ == "__main__":
    run_job(main, FitSettings)
