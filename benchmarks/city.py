"""Person-days per second of the city, against Covasim at the same size and a similar attack rate.

python benchmarks/city.py PYTHON_WITH_COVASIM
"""

import subprocess
import sys
import time

from seasonmemory.core.arrays import stream
from seasonmemory.models.city.calibration import calibrate
from seasonmemory.models.city.epidemic import Epidemic
from seasonmemory.models.city.population import build_population
from seasonmemory.models.city.settings import City, Policy

# The small run first, so that compiling is not timed. Beta is set for an attack rate like the city's.
COVASIM = """
import sys, time
import covasim as cv
settings = dict(pop_type="hybrid", pop_infected=200, beta=0.0135, use_waning=False, verbose=0)
cv.Sim(pop_size=5000, n_days=10, **settings).run()
began = time.perf_counter()
sim = cv.Sim(pop_size=1_000_000, n_days=int(sys.argv[1]), **settings)
sim.initialize()
built = time.perf_counter()
sim.run()
print(built - began, time.perf_counter() - built, sim.results["cum_infections"][-1] / 1e6)
"""

if __name__ == "__main__":
    settings, began = City(), time.perf_counter()
    city = build_population(settings, stream(1))
    scale, built = calibrate(city, settings), time.perf_counter()
    daily = (
        Epidemic(city, settings, scale, settings.train_transmission["low"], Policy(), stream(2)).run().daily
    )
    own = (built - began, time.perf_counter() - built, daily["recovered"].iloc[-1] / settings.population)
    printed = subprocess.run(
        [sys.argv[1], "-c", COVASIM, str(len(daily))], capture_output=True, text=True, check=True
    )
    other = tuple(map(float, printed.stdout.splitlines()[-1].split()))
    for name, (setup, run, attack) in (("seasonmemory", own), ("Covasim", other)):
        rate = len(daily) * settings.population / run / 1e6
        print(
            f"{name}: set-up {setup:.1f} s, {len(daily)} days in {run:.2f} s, {rate:.0f} million person-days/s, attack rate {attack:.2f}"
        )
    print(f"{other[1] / own[1]:.1f} times as fast; {sum(other[:2]) / sum(own[:2]):.1f} with set-up")
