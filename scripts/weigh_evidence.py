from seasonmemory.memory.panel import Panel
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import EvidenceSettings
from seasonmemory.seasons.start_week import start_week_table
from seasonmemory.tables import read_table, write_tables
from seasonmemory.validation.bootstrap import bootstrap_table, yearly_interval_table
from seasonmemory.validation.chance import chance_table
from seasonmemory.validation.criteria import criteria_table
from seasonmemory.validation.pooling import pooled_table, shrunk_table
from seasonmemory.validation.sensitivity import sensitivity_table


def main(job: Job[EvidenceSettings]) -> None:
    names = ("seasons", "fits", "coefficients", "yearly_a1")
    seasons, fits, coefficients, yearly = (read_table(job.result(f"{name}.csv")) for name in names)
    series, shifted = (read_table(job.work(f"{name}.parquet")) for name in ("series", "shifted"))
    panel, memory, seed = Panel.of(seasons), job.settings.memory, job.settings.seed
    permutations, resamples = job.settings.validation.permutations, job.settings.validation.bootstrap
    bootstrap = bootstrap_table(panel, fits, resamples, seed)
    pooled = pooled_table(panel, memory, resamples, seed)
    tables = {
        "chance": chance_table(panel, fits, coefficients, permutations, seed),
        "criteria": criteria_table(panel, memory),
        "bootstrap": bootstrap,
        "yearly_a1_intervals": yearly_interval_table(yearly, seasons, fits, bootstrap),
        "sensitivity": sensitivity_table(panel, shifted, memory),
        "start_week": start_week_table(series, seasons),
        "pooled": pooled,
        "shrunk": shrunk_table(coefficients, pooled),
    }
    write_tables(job.folder, tables)


if __name__ == "__main__":
    run_job(main, EvidenceSettings)
