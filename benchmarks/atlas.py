"""The ready config `japan-atlas.yaml`, on IDWR's weekly files.

python benchmarks/atlas.py TEITEN_FOLDER
"""

import sys
import tempfile
from pathlib import Path

from timing import SEASONMEMORY, measure, run_study

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        measure([*SEASONMEMORY, "init", "."], folder)
        (folder / "data/idwr").symlink_to(Path(sys.argv[1]).resolve())
        cost = run_study(folder, "--config", "config/japan-atlas.yaml")
        diseases = len(list(folder.glob("results-atlas/*/chance.csv")))
        print(
            f"{diseases} diseases: {cost}, report {(folder / 'results-atlas/report.html').stat().st_size / 1e6:.1f} MB"
        )
