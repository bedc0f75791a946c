"""Every analysis and region of a comparison, side by side."""

import pandas as pd

from seasonmemory.core.places import map_order
from seasonmemory.io.result_tables import REGIONS
from seasonmemory.memory.adjusted import adjusted_table
from seasonmemory.memory.panel import Panel


def region_rows(
    name: str, panel: Panel, m: int, chance: pd.DataFrame, yearly_a1: pd.DataFrame
) -> pd.DataFrame:
    """Each region's own a₁ rests on the same seasons as the pooled one."""
    a1 = (
        adjusted_table(panel, [m])
        .query("term == 'a1'")
        .set_index("region")
        .rename(columns={"estimate": "a1"})
    )
    years = yearly_a1[~yearly_a1["season"].isin(panel.seasons[panel.disrupted])].dropna(subset="a1")
    table = a1.reindex(map_order(panel.regions)).assign(
        analysis=name,
        finding=chance.set_index("region")["finding"],
        negative_share=(years["a1"] < 0).groupby(years["region"]).mean(),
    )
    return table.rename_axis("region").reset_index()[REGIONS.names]
