from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.comparison import Comparison
from seasonmemory.config.study import Figures
from seasonmemory.core.wording import Wording
from seasonmemory.evidence.comparison import comparison_tables, on_shared_regions, split_by_group
from seasonmemory.figures.comparison import draw_comparison
from seasonmemory.figures.shared.gallery import open_gallery
from seasonmemory.io.result_tables import COMPARISON_TABLES
from seasonmemory.io.table_files import read_table, write_outputs
from seasonmemory.memory.panel import Panel


def main(job: Job) -> None:
    comparison = Comparison(**job.params.comparison)
    seasons = {
        name: Panel.of(read_table(path), **job.params.seasons[name])
        for name, path in zip(comparison.needs, job.input.sizes, strict=True)
    }
    if comparison.analysis:
        panels = split_by_group(seasons[comparison.analysis], comparison.groups)
    else:
        panels = on_shared_regions(seasons, comparison.regions)
    estimates, differences = comparison_tables(panels, comparison.m)
    write_outputs(job.output, {"estimates": estimates, "differences": differences}, COMPARISON_TABLES)
    title, say = comparison.title or comparison.name, Wording(job.params.language)
    with open_gallery(job.staged(Path(job.output.figures).parent), Figures(**job.params.figures)) as gallery:
        draw_comparison(gallery, estimates, differences, title, say)


if __name__ == "__main__":
    run_job(main)
