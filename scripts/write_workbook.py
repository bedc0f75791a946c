from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.io.result_tables import ANALYSIS_TABLES, COMPARISON_TABLES
from seasonmemory.io.storage import write_bytes
from seasonmemory.io.table_files import Tables, read_table
from seasonmemory.pipeline.loading import by_folder
from seasonmemory.report.workbook import workbook_bytes


def main(job: Job) -> None:
    comparisons: dict[str, Tables] = {name: {} for name in job.params.comparisons}
    for path in map(Path, job.input.comparisons):
        comparisons[path.parent.name][path.stem] = read_table(path, COMPARISON_TABLES)
    tables = by_folder(job.input.tables)
    analyses = {name: tables[name] for name in job.params.analyses}
    content = workbook_bytes(
        [
            ("analysis", ANALYSIS_TABLES, analyses),
            ("comparison", COMPARISON_TABLES, comparisons),
        ]
    )
    write_bytes(Path(job.output.workbook), content)


if __name__ == "__main__":
    run_job(main)
