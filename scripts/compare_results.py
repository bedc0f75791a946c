from seasonmemory.evidence.comparison import comparison_tables, on_shared_regions, split_by_group
from seasonmemory.figures.comparison import draw_comparison
from seasonmemory.figures.shared.gallery import open_gallery
from seasonmemory.io.result_tables import COMPARISON_TABLES
from seasonmemory.io.table_files import read_table, write_tables
from seasonmemory.memory.panel import Panel
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import ComparisonSettings


def main(job: Job[ComparisonSettings]) -> None:
    comparison, folder = job.settings.comparison, job.out.comparison(job.name)
    seasons = {
        name: Panel.of(read_table(job.reads(job.results.work(name, "sizes.parquet"))), disrupted)
        for name, disrupted in job.settings.disrupted.items()
    }
    if comparison.analysis:
        panels = split_by_group(seasons[comparison.analysis], comparison.groups)
    else:
        panels = on_shared_regions(seasons, comparison.regions)
    estimates, differences = comparison_tables(panels, comparison.m)
    write_tables(folder, {"estimates": estimates, "differences": differences}, COMPARISON_TABLES)
    with open_gallery(folder / "figures", job.settings.figures) as gallery:
        draw_comparison(gallery, estimates, differences, comparison.title or job.name, job.settings.say)


if __name__ == "__main__":
    run_job(main, ComparisonSettings)
