from pathlib import Path

from seasonmemory.evidence.bootstrap import bootstrap_table, yearly_interval_table
from seasonmemory.evidence.chance import chance_table, joint_damping_table
from seasonmemory.evidence.criteria import criteria_table
from seasonmemory.evidence.pooled_fit import pooled_table
from seasonmemory.evidence.sensitivity import sensitivity_table
from seasonmemory.evidence.shrinkage import shrunk_table
from seasonmemory.io.table_files import read_table, write_tables
from seasonmemory.memory.adjusted import adjusted_table
from seasonmemory.memory.panel import Panel
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import EvidenceSettings
from seasonmemory.readers.yearly import read_covariates
from seasonmemory.report.verdicts import with_verdicts


def main(job: Job[EvidenceSettings]) -> None:
    settings = job.settings
    fits, coefficients, yearly = (
        read_table(job.result(f"{name}.csv")) for name in ("fits", "coefficients", "yearly_a1")
    )
    seasons, shifted = (read_table(job.work(f"{name}.parquet")) for name in ("sizes", "shifted"))
    panel, memory, seed = Panel.of(seasons, settings.disrupted), settings.memory, settings.seed
    permutations, resamples = settings.validation.permutations, settings.validation.bootstrap
    bootstrap = bootstrap_table(panel, fits, resamples, seed)
    pooled = pooled_table(panel, memory, resamples, seed)
    covariates = read_covariates(Path(settings.covariates)) if settings.covariates else None
    undisrupted = adjusted_table(panel, memory) if panel.disrupted.any() else None
    adjusted = (
        adjusted_table(panel, memory, settings.adjust_for, covariates) if settings.adjust_for else undisrupted
    )
    tables = {
        "chance": with_verdicts(chance_table(panel, fits, coefficients, permutations, seed)),
        "joint_damping": joint_damping_table(panel, permutations, seed),
        "adjusted": coefficients.head(0) if adjusted is None else adjusted,
        "criteria": criteria_table(panel, memory),
        "bootstrap": bootstrap,
        "yearly_a1_intervals": yearly_interval_table(yearly, seasons, fits, bootstrap),
        "sensitivity": sensitivity_table(panel, shifted, memory),
        "pooled": pooled,
        "shrunk": shrunk_table(coefficients if undisrupted is None else undisrupted, pooled),
    }
    write_tables(job.folder, tables)


if __name__ == "__main__":
    run_job(main, EvidenceSettings)
