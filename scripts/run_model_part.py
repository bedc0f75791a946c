from seasonmemory.io.table_files import write_table
from seasonmemory.models.catalogue import module_of, settings_of
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import PartSettings


def main(job: Job[PartSettings]) -> None:
    model = job.settings.model
    section = settings_of(model).model_validate(job.settings.section)
    for name, table in module_of(model, "run").run_part(section, job.settings.seed).items():
        write_table(job.out.part(job.name) / f"{name}.parquet", table)


if __name__ == "__main__":
    run_job(main, PartSettings)
