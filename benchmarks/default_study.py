"""The default study, its rerun, one town alone and the closure sweep, against Snakemake's empty run.

python benchmarks/default_study.py
"""

import sys
import tempfile
from pathlib import Path
from statistics import median

from timing import SEASONMEMORY, measure, run_study

IMPORTS = "import pandas, scipy.stats, statsmodels.api, matplotlib.pyplot"
ONE_TOWN = """
output: town
sources: [{name: towns, files: data/measles.csv.gz}]
analyses: [{name: measles, source: towns, regions: London, population: 3000000, season: {start_week: 38}}]
"""

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        measure([*SEASONMEMORY, "init", "."], folder)
        (folder / "empty.smk").write_text("rule all:\n    input: []\n")
        (folder / "sweep.yaml").write_text("{output: sweep, closure: {thresholds: {points: 200}}}")
        study = run_study(folder)
        commands = (
            [sys.executable, "-m", "snakemake", "-c2", "-s", "empty.smk"],
            [sys.executable, "-c", IMPORTS],
            [*SEASONMEMORY, "run"],
        )
        rounds = [[measure(command, folder).seconds for command in commands] for _ in range(5)]
        empty, imports, rerun = map(median, zip(*rounds, strict=True))
        print(f"empty run {empty:.1f} s, imports {imports:.1f} s")
        print(f"default study {study}: {study.seconds / (empty + imports):.1f} times their sum")
        print(f"rerun {rerun:.1f} s: {rerun / empty:.2f} times the empty run")
        (folder / "town.yaml").write_text(ONE_TOWN)
        town = run_study(folder, "--config", "town.yaml")
        print(f"one town {town}: {town.seconds / (empty + imports):.1f} times their sum")
        sweep = run_study(folder, "--config", "sweep.yaml")
        print(f"600 closure policies {sweep}: {sweep.seconds / study.seconds:.2f} times the default study")
