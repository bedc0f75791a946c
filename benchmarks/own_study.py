"""The study that `init --from` makes of IDWR's weekly files, side by side with another checkout.

python benchmarks/own_study.py TEITEN_FOLDER OTHER_CHECKOUT
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import SEASONMEMORY, measure, run_study

if __name__ == "__main__":
    files, seconds = f"{Path(sys.argv[1]).resolve()}/*-teiten.csv", []
    for checkout in (Path(sys.argv[2]).resolve(), Path(__file__).resolve().parents[1]):
        os.environ["PYTHONPATH"] = str(checkout / "src")
        subprocess.run([sys.executable, "-m", "compileall", "-q", checkout / "src"], check=True)
        with tempfile.TemporaryDirectory() as name:
            measure([*SEASONMEMORY, "init", ".", "--from", files], Path(name))
            cost = run_study(Path(name))
        print(f"{checkout.name}: {cost}", flush=True)
        seconds.append(cost.seconds)
    print(f"this checkout takes {seconds[1] / seconds[0]:.2f} of the other's time")
