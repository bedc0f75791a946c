"""The results folder of a model that needs no surveillance data."""

from collections.abc import Iterator
from contextlib import contextmanager

from seasonmemory.figures.gallery import Gallery, open_gallery
from seasonmemory.pipeline.job import Job
from seasonmemory.report.summary import Summary
from seasonmemory.storage import whole_folder, write_json
from seasonmemory.tables import Tables, write_tables


@contextmanager
def model_folder(job: Job, tables: Tables, summary: Summary) -> Iterator[Gallery]:
    """Yields a gallery for the figures. The folder appears whole, or not at all."""
    with whole_folder(job.folder) as folder:
        write_tables(folder, tables)
        write_json(folder / "summary.json", summary)
        with open_gallery(folder / "figures", job.settings["figures"]) as gallery:
            yield gallery
