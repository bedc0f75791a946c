from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.figures import Figures
from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared.gallery import open_gallery
from seasonmemory.io.storage import write_json
from seasonmemory.io.table_files import read_table_archive, write_tables
from seasonmemory.models.catalogue import module_of, settings_of
from seasonmemory.models.outcome import Context, Outcome


def main(job: Job) -> None:
    model = job.wildcards.model
    section = settings_of(model).model_validate(job.params.section)
    parts = {
        name: read_table_archive(Path(path))
        for name, path in zip(section.parts(), job.input.parts, strict=True)
    }
    context = Context(job.params.seed, Wording(job.params.language), parts)
    outcome: Outcome = module_of(model, "run").run(section, context)
    schemas = module_of(model, "schemas").SCHEMAS
    write_tables(Path(job.output.summary).parent, outcome.tables, schemas)
    write_json(Path(job.output.summary), outcome.summary)
    with open_gallery(job.staged(Path(job.output.figures).parent), Figures(**job.params.figures)) as gallery:
        outcome.draw(gallery)


if __name__ == "__main__":
    run_job(main)
