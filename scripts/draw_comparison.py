from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.comparison import Comparison
from seasonmemory.config.figures import Figures
from seasonmemory.core.wording import Wording
from seasonmemory.figures.comparison import draw_atlas, draw_comparison, draw_traits
from seasonmemory.figures.shared.gallery import open_gallery
from seasonmemory.io.result_tables import COMPARISON_TABLES
from seasonmemory.io.table_files import read_table


def main(job: Job) -> None:
    comparison = Comparison(**job.params.comparison)
    tables = {Path(path).stem: read_table(path, COMPARISON_TABLES) for path in job.input.tables}
    title = comparison.title or comparison.name
    say = Wording(**job.params.wording)
    titles = job.params.titles
    with open_gallery(Path(job.output.figures).parent, Figures(**job.params.figures)) as gallery:
        draw_comparison(
            gallery,
            tables["estimates"],
            tables["differences"],
            titles if comparison.analyses else {},
            title,
            say,
        )
        if comparison.analyses:
            draw_atlas(gallery, tables["regions"], tables["estimates"], titles, title, say)
        if comparison.traits:
            draw_traits(gallery, tables["trait_points"], tables["trait_lines"], title, say)


if __name__ == "__main__":
    run_job(main)
