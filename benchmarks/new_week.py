"""One new week added to the Japanese weekly study, against a clean run, both to the report.

python benchmarks/new_week.py TEITEN_FOLDER [YEAR-WEEK]

The week defaults to the newest.
"""

import shutil
import sys
import tempfile
from pathlib import Path

from timing import SEASONMEMORY, measure, run_study

if __name__ == "__main__":
    week = [*sys.argv, "9999-99"][2]
    *earlier, newest = sorted(
        path for path in Path(sys.argv[1]).glob("*-teiten.csv") if path.name[:7] <= week
    )
    with tempfile.TemporaryDirectory() as name:
        folder, costs = Path(name), []
        measure([*SEASONMEMORY, "init", "."], folder)
        (folder / "data/idwr").mkdir()
        for files in (earlier, [newest]):
            for path in files:
                shutil.copy(path, folder / "data/idwr")
            costs.append(run_study(folder, "--config", "config/japan-weekly.yaml", "report"))
        print(
            f"clean run {costs[0]}; one new week {costs[1]}: {costs[1].seconds / costs[0].seconds:.2f} times as long"
        )
