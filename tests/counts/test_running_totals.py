"""Each series is checked for running totals by itself."""

import pandas as pd
import pytest

from seasonmemory import InputError

RUNNING = [1000 + week for week in range(30)]


@pytest.mark.parametrize("column", ["disease", "region"])
@pytest.mark.parametrize("neighbour", ["Aaa", "Zzz"])
def test_a_running_total_is_found_beside_a_series_of_about_its_size(read, column, neighbour):
    steady = [1000 + 40 * (week % 2) for week in range(30)]
    parts = [
        pd.DataFrame(
            {"region": "North", "disease": "mumps", "year": 2010, "week": range(1, 31), "count": counts}
        )
        for counts in (RUNNING, steady)
    ]
    table = pd.concat([parts[0], parts[1].assign(**{column: neighbour})]).sort_values([column, "week"])
    with pytest.raises(InputError, match="the counts of North mumps hardly ever fall"):
        read(table.to_csv(index=False))


@pytest.mark.parametrize("column", ["disease", "region"])
def test_two_short_rises_do_not_add_up_to_a_running_total(read, column):
    table = pd.DataFrame({"region": "North", "disease": "mumps", "year": 2010, "count": RUNNING})
    table["week"] = [*range(1, 16)] * 2
    table[column] = ["Aaa"] * 15 + ["Zzz"] * 15
    assert read(table.to_csv(index=False))["count"].tolist() == RUNNING
