"""The SIRS models' result tables."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.io.table_files import Tables
from seasonmemory.models.sirs.model import Continuous, Discrete, Rates, invariant
from seasonmemory.models.sirs.settings import Sirs, SirsScenario

STATE = ["psi", "phi", "eta"]
_CURVE_POINTS = 1001
Row = dict[str, Any]


def _start(scenario: SirsScenario) -> Floats:
    return np.array([1 - scenario.infectious, scenario.infectious, 0.0])


def _times(scenario: SirsScenario, h: float) -> Floats:
    return h * np.arange(int(scenario.days / h + 1e-9) + 1.0)


def _trajectory(scenario: SirsScenario, model: Discrete | Continuous) -> pd.DataFrame:
    if isinstance(model, Discrete):
        times = _times(scenario, model.h)
        states = model.run(_start(scenario), len(times) - 1)
        cohort = model.cohort_numbers(states)
    else:
        times = np.union1d(
            _times(scenario, scenario.h).round(9), np.linspace(0, scenario.days, _CURVE_POINTS).round(9)
        )
        states = model.run(_start(scenario), times)
        cohort = np.full(len(times), np.nan)
    columns = {"t": times} | dict(zip(STATE, states.T, strict=True))
    return pd.DataFrame(columns | {"invariant": invariant(model.rates, states), "cohort_r": cohort})


def _equilibria(model: Discrete | Continuous) -> Iterator[Row]:
    states = {"disease_free": model.rates.state_at(0)}
    if model.rates.has_endemic_state:
        states["endemic"] = model.endemic_state()
    for kind, state in states.items():
        growth = model.growth(state)
        yield {
            "kind": kind,
            **dict(zip(STATE, state, strict=True)),
            "spectral_radius": growth,
            "stable": growth < 1,
        }


def _agreement(scenario: SirsScenario, rates: Rates) -> Iterator[Row]:
    largest = min(scenario.largest_step, scenario.days)
    usual = largest * np.array([0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1])
    flow = Continuous(rates)
    peak_day, _ = flow.peak(_start(scenario), scenario.days)
    for h in sorted(
        {scenario.h, *(scenario.steps or (float(f"{h:.12g}") for h in usual if scenario.days / h < 2e5))}
    ):
        stepped = Discrete(rates, h)
        times = _times(scenario, h)
        discrete = stepped.run(_start(scenario), len(times) - 1)
        continuous = flow.run(_start(scenario), times)
        own = list(_equilibria(stepped))
        other = list(_equilibria(flow))
        is_endemic = rates.has_endemic_state
        yield {
            "h": h,
            "same_stability": [e["stable"] for e in own] == [e["stable"] for e in other],
            "endemic_radius": own[-1]["spectral_radius"] if is_endemic else np.nan,
            "endemic_psi_gap": own[-1]["psi"] - other[-1]["psi"] if is_endemic else np.nan,
            "largest_psi_gap": np.abs(discrete - continuous)[:, 0].max(),
            "peak_t_discrete": times[discrete[:, 1].argmax()],
            "peak_t_continuous": peak_day,
        }


def sirs_tables(settings: Sirs) -> Tables:
    """`model` is `step` for (3), `continuous` for (4) and `daily` for (1)."""
    runs = []
    equilibria = list[Row]()
    summary = list[Row]()
    steps = list[Row]()
    for scenario in settings.scenarios:
        for m in dict.fromkeys(scenario.m):
            rates = Rates(scenario.beta, scenario.gamma, scenario.q, m, scenario.theta)
            models: dict[str, Discrete | Continuous] = {
                "step": Discrete(rates, scenario.h),
                "continuous": Continuous(rates),
            }
            if scenario.contacts:
                models["daily"] = Discrete(rates, 1.0, scenario.contacts)
            steps += [{"name": scenario.name, "m": m} | row for row in _agreement(scenario, rates)]
            for kind, model in models.items():
                labels = {"name": scenario.name, "m": m, "model": kind}
                run = _trajectory(scenario, model)
                runs.append(pd.DataFrame(labels, run.index).join(run))
                equilibria += [labels | row for row in _equilibria(model)]
                peak_day, peak = (
                    model.peak(_start(scenario), scenario.days)
                    if isinstance(model, Continuous)
                    else run.loc[run["phi"].idxmax(), ["t", "phi"]]
                )
                drift = run["invariant"].max() - run["invariant"].min()
                facts = {
                    "r0": rates.r0,
                    "cohort_r0": run["cohort_r"].iloc[0],
                    "peak": peak,
                    "peak_t": peak_day,
                }
                summary.append(labels | facts | {"last_psi": run["psi"].iloc[-1], "invariant_drift": drift})
    return {
        "trajectories": pd.concat(runs, ignore_index=True),
        "equilibria": pd.DataFrame(equilibria),
        "summary": pd.DataFrame(summary),
        "steps": pd.DataFrame(steps),
    }
