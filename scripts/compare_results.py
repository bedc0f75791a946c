import pandas as pd

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.comparison import Comparison
from seasonmemory.core.places import resolve_regions
from seasonmemory.evidence.atlas import AtlasRow, regions_table
from seasonmemory.evidence.comparison import comparison_tables, on_shared_regions, split_by_group
from seasonmemory.evidence.traits import note_lacking, trait_results, trait_values
from seasonmemory.io.result_tables import COMPARISON_TABLES, TRAITS
from seasonmemory.io.table_files import write_outputs
from seasonmemory.memory.panel import Panel
from seasonmemory.pipeline.loading import TablesOnDemand, by_folder, read_if_named
from seasonmemory.readers.traits import read_traits


def sides_of(comparison: Comparison, panels: dict[str, Panel]) -> dict[str, Panel]:
    if comparison.groups:
        (panel,) = panels.values()
        return split_by_group(panel, comparison.groups)
    return on_shared_regions(panels, comparison.regions)


def atlas_row(comparison: Comparison, panel: Panel, tables: TablesOnDemand) -> AtlasRow:
    regions = resolve_regions(comparison.regions, panel.regions, "regions") or panel.regions
    return AtlasRow(panel.only(regions), tables["chance"], tables["yearly_a1"])


def main(job: Job) -> None:
    comparison = Comparison(**job.params.comparison)
    given = by_folder(job.input.tables)
    panels = {name: Panel.of(given[name]["seasons"]) for name in comparison.needs}
    estimates, differences = comparison_tables(sides_of(comparison, panels), comparison.m)
    rows = {name: atlas_row(comparison, panel, given[name]) for name, panel in panels.items()}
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
        from_file = read_if_named(job.params.checksums, read_traits)
        values = trait_values(panel, given[name]["seasons"], from_file)
        note_lacking(values)
        tables["traits"], tables["trait_points"], tables["trait_lines"] = trait_results(
            panel, values, comparison.m
        )
    write_outputs(job.output, tables, COMPARISON_TABLES)


if __name__ == "__main__":
    run_job(main)
