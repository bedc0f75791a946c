"""The sweep over closure policies."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from seasonmemory.core.progress import track
from seasonmemory.io.table_files import Tables, whole_numbers
from seasonmemory.models.closure.model import Epidemic
from seasonmemory.models.closure.settings import Closure, Thresholds

_NOISE = 1e-7  # differences below this are the solver's


def _thresholds(given: Thresholds | list[float]) -> list[float]:
    if isinstance(given, Thresholds):
        return np.linspace(given.first, given.last, given.points).round(12).tolist()
    return sorted(set(given))


def closure_tables(settings: Closure) -> Tables:
    epidemic = Epidemic(settings)
    policies = [(t, d) for d in sorted(set(settings.closure_days)) for t in _thresholds(settings.thresholds)]
    sweep = pd.DataFrame(
        {"threshold": threshold, "closure_days": days} | asdict(epidemic.run(threshold, days))
        for threshold, days in track(policies, "closure policies")
    )
    for name in ("closure_days", "days_closed"):
        sweep[name] = whole_numbers(sweep[name])
    # Against the next shorter closure at the same threshold, and the next higher threshold at the same length.
    sweep["longer_is_worse"] = sweep.groupby("threshold")["attack_rate"].diff() > _NOISE
    sweep["earlier_is_worse"] = sweep.groupby("closure_days")["attack_rate"].diff(-1) > _NOISE
    nothing = asdict(epidemic.run(np.inf, 0))
    best = [{"budget": 0.0} | nothing]
    for budget in sorted(set(settings.budgets)):
        affordable = sweep[(sweep["days_closed"] <= budget) & (sweep["closures"] > 0)]
        choice = affordable.sort_values(["attack_rate", "days_closed"]).head(1).to_dict("records") or [
            nothing
        ]
        best.append({"budget": budget} | choice[0])
    columns = ["budget", "threshold", "closure_days", "days_closed", "attack_rate", "peak", "peak_day"]
    return {"sweep": sweep, "best": pd.DataFrame(best, columns=columns)}
