"""The study that `init --from` makes of IDWR's weekly files, side by side with another checkout.

python benchmarks/own_study.py TEITEN_FOLDER OTHER_CHECKOUT
"""

import sys
import tempfile
from pathlib import Path

from timing import SEASONMEMORY, THIS_CHECKOUT, measure, run_study, use_checkout

if __name__ == "__main__":
    files, seconds = f"{Path(sys.argv[1]).resolve()}/*-teiten.csv", []
    for checkout in (Path(sys.argv[2]).resolve(), THIS_CHECKOUT):
        use_checkout(checkout)
        with tempfile.TemporaryDirectory() as name:
            measure([*SEASONMEMORY, "init", ".", "--from", files], Path(name))
            cost = run_study(Path(name))
        print(f"{checkout.name}: {cost}", flush=True)
        seconds.append(cost.seconds)
    print(f"this checkout takes {seconds[1] / seconds[0]:.2f} of the other's time")
