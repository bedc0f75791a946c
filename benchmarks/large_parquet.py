"""Reading an invented Parquet table of the size and shape of jp-idwr-db's largest, whole and for one disease.

python benchmarks/large_parquet.py
"""

import string
import subprocess
import sys
import tempfile
from itertools import product
from pathlib import Path

from timing import SEASONMEMORY, measure

DISEASES = [f"{first}{second}rian fever" for first, second in product("BCDFG", string.ascii_lowercase)][:85]


def write_table(path: str) -> None:
    import numpy as np
    import pandas as pd

    from seasonmemory.core.places import PREFECTURES

    keys = {"disease": DISEASES, "year": range(1999, 2025), "week": range(1, 53), "prefecture": PREFECTURES}
    table = pd.MultiIndex.from_product(map(list, keys.values()), names=list(keys)).to_frame(index=False)
    counts = np.random.default_rng(1).poisson(3, len(table))
    table = table.assign(count=counts, category="total", source="Confirmed cases", per_sentinel=np.nan)
    table.assign(date=pd.to_datetime(table[["year"]].assign(month=1, day=1))).to_parquet(path)
    print(f"{len(table):,} rows", flush=True)


if __name__ == "__main__" and sys.argv[1:]:
    write_table(sys.argv[1])
elif __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        # In a process of its own, since a child's peak memory starts from that of its parent.
        subprocess.run([sys.executable, __file__, f"{name}/table.parquet"], check=True)
        inspect = [*SEASONMEMORY, "inspect", "table.parquet"]
        print("whole:", measure(inspect, Path(name)))
        print("one disease:", measure([*inspect, "--set", f"where={{disease: {DISEASES[0]}}}"], Path(name)))
