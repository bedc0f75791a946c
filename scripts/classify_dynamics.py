from seasonmemory.io.table_files import read_table, write_tables
from seasonmemory.memory.behaviour import dynamics_table
from seasonmemory.memory.geometric import geometric_table, geometric_trajectories
from seasonmemory.memory.panel import Panel
from seasonmemory.memory.trajectories import SEASONS_AHEAD
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import Settings


def main(job: Job[Settings]) -> None:
    panel = Panel.of(read_table(job.result("seasons.csv")))
    geometric = geometric_table(panel)
    tables = {
        "geometric": geometric,
        "geometric_trajectories": geometric_trajectories(panel, geometric, SEASONS_AHEAD),
        "dynamics": dynamics_table(panel, read_table(job.result("coefficients.csv")), geometric),
    }
    write_tables(job.folder, tables)


if __name__ == "__main__":
    run_job(main, Settings)
