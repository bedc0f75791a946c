from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.io.table_files import read_table, write_outputs
from seasonmemory.memory.behaviour import dynamics_table
from seasonmemory.memory.fitting import fit_tables
from seasonmemory.memory.geometric import geometric_table, geometric_trajectories
from seasonmemory.memory.panel import Panel
from seasonmemory.memory.trajectories import SEASONS_AHEAD


def main(job: Job) -> None:
    panel = Panel.of(read_table(job.input.sizes))
    tables = fit_tables(panel, job.params.memory, job.params.r0)
    tables["geometric"] = geometric_table(panel)
    tables["geometric_trajectories"] = geometric_trajectories(panel, tables["geometric"], SEASONS_AHEAD)
    tables["dynamics"] = dynamics_table(panel, tables["coefficients"], tables["geometric"])
    write_outputs(job.output, tables)


if __name__ == "__main__":
    run_job(main)
