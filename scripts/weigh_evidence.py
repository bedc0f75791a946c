from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.analysis import Selection, Validation
from seasonmemory.core.statements import records_to_json
from seasonmemory.evidence.analysis import memory_tables
from seasonmemory.evidence.bootstrap import bootstrap_table, yearly_interval_table
from seasonmemory.evidence.criteria import criteria_table
from seasonmemory.evidence.findings import findings_of, findings_table
from seasonmemory.evidence.sensitivity import sensitivity_table
from seasonmemory.io.storage import read_json, write_text
from seasonmemory.io.table_files import write_outputs
from seasonmemory.memory.panel import Panel
from seasonmemory.pipeline.loading import TablesOnDemand
from seasonmemory.readers.yearly import read_covariates
from seasonmemory.report.verdicts import with_verdicts


def main(job: Job) -> None:
    inputs = [*job.input.seasons, *job.input.fits, *job.input.forecasts]
    given = TablesOnDemand(inputs)
    memory = job.params.memory
    seed = job.params.seed
    adjust_for = job.params.adjust_for
    validation = Validation(**job.params.validation)
    panel = Panel.of(given["seasons"])
    covariates = next((read_covariates(Path(file)) for file in job.params.checksums), None)
    tables = memory_tables(panel, given["fits"], validation, seed, adjust_for, covariates)
    unadjusted = tables.pop("unadjusted", None)
    bootstrap = bootstrap_table(panel, given["fits"], validation.bootstrap, seed)
    tables |= {
        "chance": with_verdicts(tables["chance"]),
        "criteria": criteria_table(panel, memory),
        "bootstrap": bootstrap,
        "yearly_a1_intervals": yearly_interval_table(
            given["yearly_a1"], given["sizes"], given["fits"], bootstrap
        ),
        "sensitivity": sensitivity_table(panel, given["other_sums"], memory, validation.permutations, seed),
    }
    write_outputs(job.output, tables)
    # The findings rest on the tables as users see them.
    written = TablesOnDemand([*inputs, *job.output])
    written["unadjusted"] = unadjusted
    selection = Selection(**read_json(Path(job.input.selection)))
    calendar = read_json(Path(job.input.overview))["calendar"]
    findings = findings_of(written, selection, adjust_for, calendar, has_forecasts=bool(job.input.forecasts))
    write_outputs(job.output, {"findings": findings_table(findings)})
    write_text(Path(job.output.statements), records_to_json(findings))


if __name__ == "__main__":
    run_job(main)
