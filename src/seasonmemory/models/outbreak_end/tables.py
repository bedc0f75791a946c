"""The daily probability of further cases, and the day on which to declare the end."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace
from math import ceil
from typing import Any

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.core.errors import InputError
from seasonmemory.io.table_files import Tables
from seasonmemory.models.outbreak_end.parameters import Parameters
from seasonmemory.models.outbreak_end.risk import Transmission, further_cases
from seasonmemory.models.outbreak_end.schemas import Basis
from seasonmemory.models.outbreak_end.settings import OutbreakEnd

_WAITS = (120, 480, 1920)  # days after the last case to look through
_SHOWN_AFTER = 10


class _Cluster:
    """Days count from the first onset."""

    def __init__(self, cases: pd.DataFrame, settings: OutbreakEnd, parameters: Parameters) -> None:
        self.settings = settings
        self.parameters = parameters
        self.first = int(cases["onset"].min())
        self.last_onset = int(cases["onset"].max()) - self.first
        self.last_report = int(cases[["onset", "report"]].max().max()) - self.first
        worst = max(settings.undiagnosed, default=0)
        for wait in _WAITS:
            self.onsets = np.bincount(cases["onset"] - self.first, minlength=self.last_report + wait).astype(
                float
            )
            if further_cases(parameters.best, self.onsets, worst)[-wait // 2] < min(settings.thresholds):
                return
        raise InputError(
            "the probability of further cases stays above the threshold for years. Check the intervals."
        )

    def _date(self, day: float) -> str | None:
        return None if np.isnan(day) else dt.date.fromordinal(self.first + int(day)).isoformat()

    def _declared(self, curve: Floats, threshold: float, basis: str) -> float:
        """The first day after the last onset with P below the threshold; with a delay, not before the last report."""
        start = max(self.last_onset + 1, self.last_report if basis == Basis.REPORT else 0)
        below = np.flatnonzero(curve[start:] < threshold)
        return start + below[0] if len(below) else np.nan

    def results(self, basis: str) -> Iterator[tuple[pd.DataFrame, list[dict[str, Any]]]]:
        def curve(model: Transmission, share: float) -> Floats:
            return further_cases(
                model if basis == Basis.REPORT else replace(model, delay=None), self.onsets, share
            )

        incubation = self.settings.incubation_days
        rule = self._date(self.last_onset + ceil(2 * incubation)) if incubation else None
        for share in (0.0, *sorted(set(self.settings.undiagnosed))):
            labels = {"basis": basis, "undiagnosed": share}
            best = curve(self.parameters.best, share)
            low, high = np.quantile(
                [curve(draw, share) for draw in self.parameters.draws], [0.025, 0.975], axis=0
            )
            days = np.arange(len(best))
            daily = {
                "day": days,
                "date": map(self._date, range(len(days))),
                "onsets": self.onsets.astype(int),
                "probability": best,
            }
            declarations = []
            for threshold in sorted(set(self.settings.thresholds), reverse=True):
                day, earliest, latest = (self._declared(p, threshold, basis) for p in (best, low, high))
                declarations.append(
                    labels
                    | {
                        "threshold": threshold,
                        "date": self._date(day),
                        "day": day,
                        "probability": best[int(day)],
                    }
                    | {
                        "earliest": self._date(earliest),
                        "latest": self._date(latest),
                        "twice_incubation": rule,
                    }
                    | {"after_last_onset": day - self.last_onset, "after_last_report": day - self.last_report}
                )
            yield pd.DataFrame(labels | daily | {"low": low, "high": high}), declarations


def outbreak_end_tables(cases: pd.DataFrame, settings: OutbreakEnd, parameters: Parameters) -> Tables:
    """`cases` has cluster, and onset and report as ordinals. `basis` is `report` where the delay is included."""
    curves = []
    declarations = []
    bases = [Basis.ONSET, Basis.REPORT] if settings.reporting_delay else [Basis.ONSET]
    for name, rows in cases.groupby("cluster"):
        cluster = _Cluster(rows, settings, parameters)
        results = [one for basis in bases for one in cluster.results(basis)]
        found = [{"name": name} | row for _, some in results for row in some]
        end = (
            max(cluster.last_onset + 2 * (settings.incubation_days or 0), *(row["day"] for row in found))
            + _SHOWN_AFTER
        )
        curves += [
            daily[daily["day"] <= end].assign(name=name)[["name", *daily.columns]] for daily, _ in results
        ]
        declarations += found
    return {
        "probability": pd.concat(curves, ignore_index=True),
        "declaration": pd.DataFrame(declarations),
        "parameters": parameters.table,
    }
