"""Every analysis and region of a comparison, side by side, and which analyses show memory among so many."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from seasonmemory.config.analysis import FEWEST_PERMUTATIONS
from seasonmemory.core.kinds import LEVEL
from seasonmemory.core.places import map_order
from seasonmemory.evidence.damping import damping_test
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.permutation import holm, q_values, with_more_permutations
from seasonmemory.evidence.summary import region_estimates
from seasonmemory.io.result_tables import REGIONS
from seasonmemory.memory.panel import Panel


class AtlasRow(NamedTuple):
    """One analysis, in the regions of the comparison."""

    panel: Panel
    chance: pd.DataFrame
    yearly_a1: pd.DataFrame


def _p_of_any_region(row: AtlasRow, level: float, seed: int) -> float:
    """Simes' (1986) p-value that some region has memory. A finding that hangs on the season's start does not count."""
    tests = row.chance.set_index("region").loc[row.panel.regions]
    p = tests["p_damping"].mask(tests["p_away_from_start"] > LEVEL, tests["p_away_from_start"])

    def test(at: int, count: int) -> float:
        return damping_test(row.panel, row.panel.z[at], count, seed)[0]

    return pd.Series(
        q_values(with_more_permutations(p.to_numpy(float), FEWEST_PERMUTATIONS, test, level))
    ).min()


def p_among_analyses(rows: Mapping[str, AtlasRow], seed: int) -> pd.Series:
    """By analysis, with Holm's correction. A false discovery rate would let one true finding bring in false ones."""
    level = LEVEL / len(rows)
    return holm(
        pd.Series({name: _p_of_any_region(row, level, seed) for name, row in rows.items()}, dtype=float)
    )


def _negative_share(row: AtlasRow) -> pd.Series:
    disrupted = row.panel.seasons[row.panel.disrupted]
    touches_disrupted = row.yearly_a1["season"].isin(np.union1d(disrupted, disrupted + 1))
    years = row.yearly_a1[~touches_disrupted].dropna(subset="a1")
    return (years["a1"] < 0).groupby(years["region"]).mean()


def regions_table(rows: Mapping[str, AtlasRow], m: int, seed: int) -> pd.DataFrame:
    p_analysis = p_among_analyses(rows, seed)
    parts = [
        region_estimates(Estimator(row.panel, m))
        .loc[map_order(row.panel.regions)]
        .assign(
            analysis=name,
            finding=row.chance.set_index("region")["finding"],
            negative_share=_negative_share(row),
            p_analysis=p_analysis[name],
        )
        for name, row in rows.items()
    ]
    return pd.concat(parts).reset_index()[REGIONS.names]
