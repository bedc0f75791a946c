"""Rebuild data/japan-national.csv from IDWR's `trend` files.

python tools/make_national_data.py TREND_FOLDER
"""

import sys
from pathlib import Path

import pandas as pd

from seasonmemory import read_counts, sum_seasons
from seasonmemory.io.table_files import write_table

CONTROLS = [
    "erythema infectiosum",
    "mumps",
    "hand-foot-and-mouth",
    "exanthem subitum",
    "chickenpox",
    "gastroenteritis",
]
SENTINELS = 3000  # about the number of paediatric ones; the tests do not depend on it

if __name__ == "__main__":
    counts = read_counts(Path(sys.argv[1], "*-trend.csv"), sentinels=SENTINELS)
    totals = pd.concat(
        sum_seasons(counts, 1e8, disease=disease, start_week=1, first=2002, last=2019).assign(disease=disease)
        for disease in CONTROLS
    )
    table = totals.assign(region="Japan", count=totals["count"].round().astype(int), start_week=1)
    columns = ["region", "disease", "season", "count", "weeks_observed", "weeks_expected", "start_week"]
    write_table(Path(__file__).parents[1] / "data/japan-national.csv", table[columns])
