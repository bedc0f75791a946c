from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.analysis import Selection, Validation
from seasonmemory.evidence.bootstrap import bootstrap_table, yearly_interval_table
from seasonmemory.evidence.chance import chance_table, joint_damping_table
from seasonmemory.evidence.criteria import criteria_table
from seasonmemory.evidence.findings import findings_table
from seasonmemory.evidence.pooled_fit import pooled_table
from seasonmemory.evidence.sensitivity import sensitivity_table
from seasonmemory.evidence.shrinkage import shrunk_table
from seasonmemory.io.storage import read_json
from seasonmemory.io.table_files import write_outputs
from seasonmemory.memory.adjusted import adjusted_table
from seasonmemory.memory.panel import Panel
from seasonmemory.pipeline.loading import TablesOnDemand
from seasonmemory.readers.yearly import read_covariates
from seasonmemory.report.verdicts import with_verdicts


def main(job: Job) -> None:
    inputs = [*job.input.seasons, *job.input.fits, *job.input.forecasts]
    given, memory, seed, adjust_for = (
        TablesOnDemand(inputs),
        job.params.memory,
        job.params.seed,
        job.params.adjust_for,
    )
    selection, validation = (
        Selection(**read_json(Path(job.input.selection))),
        Validation(**job.params.validation),
    )
    fits, coefficients = given["fits"], given["coefficients"]
    panel = Panel.of(given["sizes"], selection.season.disrupted, selection.season.breaks)
    bootstrap = bootstrap_table(panel, fits, validation.bootstrap, seed)
    pooled = pooled_table(panel, memory, validation.bootstrap, seed)
    covariates = next((read_covariates(Path(file)) for file in job.params.checksums), None)
    undisrupted = adjusted_table(panel, memory) if panel.disrupted.any() or panel.breaks else None
    adjusted = adjusted_table(panel, memory, adjust_for, covariates) if adjust_for else undisrupted
    tables = {
        "chance": with_verdicts(chance_table(panel, fits, coefficients, validation.permutations, seed)),
        "joint_damping": joint_damping_table(panel, validation.permutations, seed),
        "adjusted": coefficients.head(0) if adjusted is None else adjusted,
        "criteria": criteria_table(panel, memory),
        "bootstrap": bootstrap,
        "yearly_a1_intervals": yearly_interval_table(given["yearly_a1"], given["sizes"], fits, bootstrap),
        "sensitivity": sensitivity_table(panel, given["shifted"], memory),
        "pooled": pooled,
        "shrunk": shrunk_table(coefficients if undisrupted is None else undisrupted, pooled),
    }
    write_outputs(job.output, tables)
    # The findings rest on the tables as users see them.
    written = TablesOnDemand([*inputs, *job.output])
    if adjust_for:
        written["unadjusted"] = adjusted_table(
            panel, memory[:1], adjust_for, covariates, leave_out_terms=True
        )
    findings = findings_table(written, selection, adjust_for, read_json(Path(job.input.overview))["calendar"])
    write_outputs(job.output, {"findings": findings})


if __name__ == "__main__":
    run_job(main)
