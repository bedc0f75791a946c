"""The replicates of one scenario."""

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import stream
from seasonmemory.core.progress import track
from seasonmemory.io.table_files import Tables
from seasonmemory.models.city.calibration import calibrate, secondary_cases
from seasonmemory.models.city.closures import passes
from seasonmemory.models.city.epidemic import Epidemic
from seasonmemory.models.city.population import FACILITIES, Population, build_population
from seasonmemory.models.city.schemas import SCHEMAS
from seasonmemory.models.city.settings import City, Policy


def shared_city(settings: City, seed: int) -> Population:
    return build_population(settings, stream(seed, "city"))


def run_scenario(settings: City, level: str, policy: str, seed: int) -> Tables:
    """`replicates` and `daily`. All scenarios share the city, and each replicate has its own random stream."""
    city = shared_city(settings, seed)
    scale = calibrate(city, settings)
    replicates = []
    days = []
    for replicate in track(range(1, settings.replicates + 1), "replicates"):
        rng = stream(seed, "city", level, policy, replicate)
        outcome = Epidemic(
            city, settings, scale, settings.train_transmission[level], settings.policies[policy], rng
        ).run()
        labels = {"train_transmission": level, "policy": policy, "replicate": replicate}
        newly = outcome.daily["newly_in_bed"]
        infected = outcome.daily["recovered"].iloc[-1]
        replicates.append(
            labels
            | {
                "population": settings.population,
                "peak_day": newly.idxmax(),
                "peak_height": newly.max(),
                "attack_rate": infected / settings.population,
                "days_closed": outcome.days_closed,
                "days_trains_stopped": outcome.days_trains_stopped,
                # Chains that die by chance stay far below √N, and epidemics that take off end far above it.
                "fizzled": infected - settings.initial_cases < np.sqrt(settings.population),
            }
        )
        days.append(pd.DataFrame(labels | {"day": outcome.daily.index}).join(outcome.daily))
    return {"replicates": pd.DataFrame(replicates), "daily": pd.concat(days, ignore_index=True)}


def threshold_table(settings: City, city: Population) -> pd.DataFrame:
    """What each threshold comes to in groups of whole people."""
    facilities = {
        kind: city.facilities.sizes[city.facility_kind == FACILITIES.index(kind)]
        for kind in settings.rules.facilities
    }
    rows = []
    for name, policy in settings.policies.items():
        for threshold, groups in ((policy.closure, facilities), (policy.trains, {"line": city.lines.sizes})):
            if threshold is None:
                continue
            whose = groups if settings.rules.absence == "own" else {"city": np.array([settings.population])}
            for group, sizes in whose.items():
                if size := int(np.median(sizes)) if len(sizes) else 0:
                    in_bed = int(passes(np.arange(size + 1), size, threshold).argmax())
                    rows.append((name, group, size, threshold, in_bed, in_bed / size))
    return pd.DataFrame(rows, columns=SCHEMAS["thresholds"].names).drop_duplicates()


def r0_table(settings: City, city: Population, seed: int) -> pd.DataFrame:
    """The configured R₀ beside that of simulated index cases. Trains add to it."""
    scale = calibrate(city, settings)
    rows = []
    for level, on_trains in settings.train_transmission.items():
        epidemic = Epidemic(city, settings, scale, on_trains, Policy(), stream(seed, "index cases", level))
        counts = secondary_cases(epidemic, settings.index_cases)
        margin = 1.96 * counts.std(ddof=1) / np.sqrt(len(counts))
        rows.append(
            (level, settings.r0, counts.mean(), counts.mean() - margin, counts.mean() + margin, scale)
        )
    return pd.DataFrame(
        rows, columns=["train_transmission", "configured_r0", "simulated_r0", "ci_low", "ci_high", "scale"]
    )
