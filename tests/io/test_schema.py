import pandas as pd
import pytest

from seasonmemory.io.schema import SchemaError
from seasonmemory.io.table_files import write_tables

FIT = {"region": "A", "m": 1, "n": 9, "r0": 1.0, "r2": 0.5, "adj_r2": None, "status": "ok"}


@pytest.mark.parametrize(
    "change", [{"status": "fine"}, {"m": 1.5}, {"r0": "1"}, {"r2": True}, {"region": 7}, {"extra": 1}]
)
def test_a_table_that_departs_from_its_schema_is_not_written(tmp_path, change):
    with pytest.raises(SchemaError, match=next(iter(change))):
        write_tables(tmp_path, {"fits": pd.DataFrame([FIT | change])})
    assert not list(tmp_path.iterdir())
    write_tables(tmp_path, {"fits": pd.DataFrame([FIT])})
    assert (tmp_path / "fits.csv").read_text() == "region,m,n,r0,r2,adj_r2,status\nA,1,9,1.0,0.5,,ok\n"
