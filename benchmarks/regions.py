"""The measles study, with figures and report, for 40, 400 and all 1,422 districts.

python benchmarks/regions.py pypomp-1.1.0-py3-none-any.whl
"""

import re
import sys
import tempfile
from pathlib import Path

from timing import measure, run_study

TOOL = Path(__file__).resolve().parents[1] / "tools/make_measles_data.py"
CONFIG = """
sources: [{name: towns, files: measles.csv.gz}]
analyses:
  - {name: measles, source: towns, focus: London, population: measles-population.csv,
     season: {start_week: 38, first: 1944, last: 1963}}
comparisons: [{name: towns, analysis: measles, traits: measles-traits.csv}]
"""

if __name__ == "__main__":
    costs = []
    for towns in (40, 400, 1422):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            measure([sys.executable, str(TOOL), str(Path(sys.argv[1]).resolve()), str(towns), name], folder)
            (folder / "study.yaml").write_text(CONFIG)
            costs.append(run_study(folder, "--config", "study.yaml"))
            jobs = re.findall(r"of (\d+) steps", (folder / "benchmark.log").read_text())[-1]
            report = (folder / "results/report.html").stat().st_size / 1e6
            ratio = costs[-1].seconds / costs[0].seconds
            print(
                f"{towns} regions: {costs[-1]}, {ratio:.1f} times the first, {jobs} jobs, report {report:.1f} MB",
                (folder / "results/comparisons/towns/traits.csv").read_text(),
                sep="\n",
                flush=True,
            )
