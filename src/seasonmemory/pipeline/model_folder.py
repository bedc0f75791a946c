"""The results folder of a model that needs no surveillance data."""

from contextlib import AbstractContextManager
from typing import Any

from seasonmemory.figures.gallery import Gallery, open_gallery
from seasonmemory.pipeline.job import Job
from seasonmemory.report.summary import Summary
from seasonmemory.storage import write_json
from seasonmemory.tables import Tables, write_tables


def model_folder(
    job: Job[Any], name: str, tables: Tables, summary: Summary
) -> AbstractContextManager[Gallery]:
    """Writes the tables and the summary, and gives a gallery for the figures."""
    folder = job.out.root / name
    write_tables(folder, tables)
    write_json(folder / "summary.json", summary)
    return open_gallery(folder / "figures", job.settings.figures)
