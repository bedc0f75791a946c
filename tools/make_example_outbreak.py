"""Rebuild the simulated line list and pairs in data/examples."""

import datetime as dt
from pathlib import Path

import numpy as np
import pandas as pd

from seasonmemory.io.table_files import write_table

FOLDER = Path(__file__).parents[1] / "data" / "examples"
START = dt.date(2024, 4, 1)


def simulate(rng: np.random.Generator) -> pd.DataFrame:
    """A branching process: R is 2 for two weeks, then 0.4; k is 0.5; the serial interval is gamma, 6 ± 2.4 days."""
    cases = [(0.5, 0)]
    for number, (onset, _) in enumerate(cases, 1):
        r = 2.0 if onset < 14 else 0.4
        gaps = rng.gamma(6.25, 0.96, rng.negative_binomial(0.5, 0.5 / (0.5 + r)))
        cases += [(onset + gap, number) for gap in gaps]
    table = (
        pd.DataFrame(cases, range(1, len(cases) + 1), ["time", "infector_id"]).rename_axis("id").reset_index()
    )
    times = {"onset": table["time"], "report": table["time"] + rng.gamma(4, 0.75, len(table))}
    return table.assign(
        **{name: [START + dt.timedelta(int(t)) for t in days] for name, days in times.items()}
    )


if __name__ == "__main__":
    generator = np.random.default_rng(1)
    while not 40 <= len(outbreak := simulate(generator)) <= 80:
        pass
    write_table(FOLDER / "simulated-cases.csv", outbreak[["id", "onset", "report", "infector_id"]])
    pairs = outbreak.merge(outbreak, left_on="id", right_on="infector_id")
    write_table(
        FOLDER / "simulated-pairs.csv",
        pd.DataFrame({"infector_onset": pairs["onset_x"], "infectee_onset": pairs["onset_y"]}),
    )
