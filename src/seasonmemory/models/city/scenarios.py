"""The replicates of one scenario."""

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import stream
from seasonmemory.core.progress import track
from seasonmemory.io.table_files import Tables
from seasonmemory.models.city.calibration import calibrate, secondary_cases
from seasonmemory.models.city.epidemic import Epidemic
from seasonmemory.models.city.population import build_population
from seasonmemory.models.city.settings import City, Policy


def run_scenario(settings: City, level: str, policy: str, seed: int) -> Tables:
    """`replicates` and `daily`. All scenarios share the city, and each replicate has its own random stream."""
    city = build_population(settings, stream(seed, "city"))
    scale, replicates, days = calibrate(city, settings), [], []
    for replicate in track(range(1, settings.replicates + 1), "replicates"):
        rng = stream(seed, "city", level, policy, replicate)
        outcome = Epidemic(
            city, settings, scale, settings.train_transmission[level], settings.policies[policy], rng
        ).run()
        labels = {"train_transmission": level, "policy": policy, "replicate": replicate}
        newly = outcome.daily["newly_in_bed"]
        replicates.append(
            labels
            | {
                "population": settings.population,
                "peak_day": newly.idxmax(),
                "peak_height": newly.max(),
                "attack_rate": outcome.daily["recovered"].iloc[-1] / settings.population,
                "days_closed": outcome.days_closed,
                "days_trains_stopped": outcome.days_trains_stopped,
            }
        )
        days.append(pd.DataFrame(labels | {"day": outcome.daily.index}).join(outcome.daily))
    return {"replicates": pd.DataFrame(replicates), "daily": pd.concat(days, ignore_index=True)}


def r0_table(settings: City, seed: int) -> pd.DataFrame:
    """The configured R₀ beside that of simulated index cases. Trains add to it."""
    city = build_population(settings, stream(seed, "city"))
    scale, rows = calibrate(city, settings), []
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
