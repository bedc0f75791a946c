from seasonmemory.io.table_files import read_table, write_tables
from seasonmemory.memory.behaviour import dynamics_table
from seasonmemory.memory.panel import Panel
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import Settings


def main(job: Job[Settings]) -> None:
    panel = Panel.of(read_table(job.work("sizes.parquet")))
    coefficients, geometric = (
        read_table(job.result(f"{name}.csv")) for name in ("coefficients", "geometric")
    )
    write_tables(job.folder, {"dynamics": dynamics_table(panel, coefficients, geometric)})


if __name__ == "__main__":
    run_job(main, Settings)
