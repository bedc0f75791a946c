from seasonmemory.evidence.bootstrap import bootstrap_table, yearly_interval_table
from seasonmemory.evidence.chance import chance_table
from seasonmemory.evidence.criteria import criteria_table
from seasonmemory.evidence.pooled_fit import pooled_table
from seasonmemory.evidence.sensitivity import sensitivity_table
from seasonmemory.evidence.shrinkage import shrunk_table
from seasonmemory.io.table_files import read_table, write_tables
from seasonmemory.memory.panel import Panel
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import EvidenceSettings
from seasonmemory.report.verdicts import with_verdicts
from seasonmemory.seasons.start_week import start_week_table


def main(job: Job[EvidenceSettings]) -> None:
    names = ("seasons", "fits", "coefficients", "yearly_a1")
    seasons, fits, coefficients, yearly = (read_table(job.result(f"{name}.csv")) for name in names)
    series, shifted = (read_table(job.work(f"{name}.parquet")) for name in ("series", "shifted"))
    panel, memory, seed = Panel.of(seasons), job.settings.memory, job.settings.seed
    permutations, resamples = job.settings.validation.permutations, job.settings.validation.bootstrap
    bootstrap = bootstrap_table(panel, fits, resamples, seed)
    pooled = pooled_table(panel, memory, resamples, seed)
    tables = {
        "chance": with_verdicts(chance_table(panel, fits, coefficients, permutations, seed)),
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
