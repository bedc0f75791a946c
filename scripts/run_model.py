from seasonmemory.figures.shared.gallery import open_gallery
from seasonmemory.io.storage import write_json
from seasonmemory.io.table_files import Tables, read_table, write_tables
from seasonmemory.models.catalogue import module_of, settings_of
from seasonmemory.models.outcome import Context, Outcome
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import ModelSettings


def main(job: Job[ModelSettings]) -> None:
    def tables_of(part: str) -> Tables:
        files = sorted(job.results.part(f"{job.name}/{part}").glob("*.parquet"))
        return {path.stem: read_table(job.reads(path)) for path in files}

    section = settings_of(job.name).model_validate(job.settings.section)
    context = Context(
        job.settings.seed, job.settings.say, {part: tables_of(part) for part in section.parts()}
    )
    outcome: Outcome = module_of(job.name, "run").run(section, context)
    write_tables(job.folder, outcome.tables, module_of(job.name, "schemas").SCHEMAS)
    write_json(job.folder / "summary.json", outcome.summary)
    with open_gallery(job.folder / "figures", job.settings.figures) as gallery:
        outcome.draw(gallery)


if __name__ == "__main__":
    run_job(main, ModelSettings)
