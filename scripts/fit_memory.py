from seasonmemory.io.table_files import read_table, write_tables
from seasonmemory.memory.fitting import fit_tables
from seasonmemory.memory.geometric import geometric_table, geometric_trajectories
from seasonmemory.memory.panel import Panel
from seasonmemory.memory.trajectories import SEASONS_AHEAD
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import FitSettings


def main(job: Job[FitSettings]) -> None:
    panel = Panel.of(read_table(job.work("sizes.parquet")))
    geometric = geometric_table(panel)
    runs = geometric_trajectories(panel, geometric, SEASONS_AHEAD)
    tables = fit_tables(panel, job.settings.memory, job.settings.r0)
    write_tables(job.folder, tables | {"geometric": geometric, "geometric_trajectories": runs})


if __name__ == "__main__":
    run_job(main, FitSettings)
