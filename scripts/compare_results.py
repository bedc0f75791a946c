from pathlib import Path

import pandas as pd

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.comparison import Comparison
from seasonmemory.config.figures import Figures
from seasonmemory.core.places import resolve_regions
from seasonmemory.core.wording import Wording
from seasonmemory.evidence.atlas import AtlasRow, regions_table
from seasonmemory.evidence.comparison import comparison_tables, on_shared_regions, split_by_group
from seasonmemory.evidence.traits import note_lacking, trait_results, trait_values
from seasonmemory.figures.comparison import draw_atlas, draw_comparison, draw_traits
from seasonmemory.figures.shared.gallery import open_gallery
from seasonmemory.io.result_tables import COMPARISON_TABLES, TRAITS
from seasonmemory.io.table_files import write_outputs
from seasonmemory.memory.panel import Panel
from seasonmemory.pipeline.loading import by_folder
from seasonmemory.readers.traits import read_traits


def main(job: Job) -> None:
    comparison = Comparison(**job.params.comparison)
    given = by_folder(job.input.tables)
    panels = {name: Panel.of(given[name]["seasons"]) for name in comparison.needs}
    if comparison.groups:
        sides = split_by_group(panels[comparison.needs[0]], comparison.groups)
    else:
        sides = on_shared_regions(panels, comparison.regions)
    estimates, differences = comparison_tables(sides, comparison.m)
    rows = {
        name: AtlasRow(
            panel.only(resolve_regions(comparison.regions, panel.regions, "regions") or panel.regions),
            given[name]["chance"],
            given[name]["yearly_a1"],
        )
        for name, panel in panels.items()
    }
    regions = regions_table(rows, comparison.m, job.params.seed)
    tables = {
        "estimates": estimates,
        "differences": differences,
        "regions": regions,
        "traits": pd.DataFrame(columns=TRAITS.names),
        "trait_points": pd.DataFrame(),
        "trait_lines": pd.DataFrame(),
    }
    if comparison.traits:
        ((name, panel),) = panels.items()
        from_file = next((read_traits(Path(file)) for file in job.params.checksums), None)
        values = trait_values(panel, given[name]["seasons"], from_file)
        note_lacking(values)
        tables["traits"], tables["trait_points"], tables["trait_lines"] = trait_results(panel, values, comparison.m)
    write_outputs(job.output, tables, COMPARISON_TABLES)


if __name__ == "__main__":
    run_job(main)
