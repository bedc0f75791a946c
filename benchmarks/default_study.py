"""The default study, its rerun, one town alone and the closure sweep, against Snakemake's empty run.

python benchmarks/default_study.py
"""

import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from timing import SEASONMEMORY, measure, run_study

IMPORTS = "import pandas, pyarrow.parquet, pydantic, scipy.special, matplotlib.figure"  # as the jobs do
ONE_TOWN = """
output: town
sources: [{name: towns, files: data/measles.csv.gz}]
analyses: [{name: measles, source: towns, regions: London, population: 3000000, season: {start_week: 38}}]
"""
ROUNDS = 5
COMPARED = {
    "default study": "floor",
    "one town": "floor",
    "rerun": "empty run",
    "600 closure policies": "default study",
}


def one_round(folder: Path) -> dict[str, float]:
    """The floor is taken beside each piece of work, since a shared machine's speed drifts."""
    for made in ("results", "town", "sweep", ".snakemake"):
        shutil.rmtree(folder / made, ignore_errors=True)
    seconds, empty, imports = {}, [], []
    for work, arguments in {
        "one town": ["--config", "town.yaml"],
        "default study": [],
        "rerun": [],
        "600 closure policies": ["--config", "sweep.yaml"],
    }.items():
        empty.append(measure([sys.executable, "-m", "snakemake", "-c2", "-s", "empty.smk"], folder).seconds)
        imports.append(measure([sys.executable, "-c", IMPORTS], folder).seconds)
        seconds[work] = run_study(folder, *arguments).seconds
    return seconds | {"empty run": median(empty), "floor": median(empty) + median(imports)}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        measure([*SEASONMEMORY, "init", "."], folder)
        (folder / "empty.smk").write_text("rule all:\n    input: []\n")
        (folder / "sweep.yaml").write_text("{output: sweep, closure: {thresholds: {points: 200}}}")
        (folder / "town.yaml").write_text(ONE_TOWN)
        rounds = [one_round(folder) for _ in range(ROUNDS)]
    for work, against in COMPARED.items():
        ratios = sorted(seconds[work] / seconds[against] for seconds in rounds)
        own, other = (median(seconds[key] for seconds in rounds) for key in (work, against))
        spread = f"{ratios[0]:.2f} to {ratios[-1]:.2f}"
        print(f"{work} {own:.1f} s, {against} {other:.1f} s: ratio {median(ratios):.2f} ({spread})")
