from seasonmemory.io.result_tables import ANALYSIS_TABLES, COMPARISON_TABLES
from seasonmemory.io.storage import write_bytes
from seasonmemory.io.table_files import read_table
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.loading import TablesOnDemand
from seasonmemory.pipeline.settings import WorkbookSettings
from seasonmemory.report.workbook import workbook_bytes


def main(job: Job[WorkbookSettings]) -> None:
    analyses = {name: TablesOnDemand(job, name) for name in job.settings.analyses}
    comparisons = {
        name: {
            key: read_table(job.reads(job.results.comparison(name) / f"{key}.csv"), COMPARISON_TABLES)
            for key in COMPARISON_TABLES
        }
        for name in job.settings.comparisons
    }
    content = workbook_bytes(
        [("analysis", ANALYSIS_TABLES, analyses), ("comparison", COMPARISON_TABLES, comparisons)]
    )
    write_bytes(job.out.workbook, content)


if __name__ == "__main__":
    run_job(main, WorkbookSettings)
