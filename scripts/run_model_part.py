from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.io.table_files import write_table_archive
from seasonmemory.models.catalogue import module_of, settings_of


def main(job: Job) -> None:
    model = job.wildcards.part.partition("/")[0]
    section = settings_of(model).model_validate(job.params.section)
    tables = module_of(model, "run").run_part(section, job.params.seed)
    write_table_archive(Path(job.output.tables), tables)


if __name__ == "__main__":
    run_job(main)
