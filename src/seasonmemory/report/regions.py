"""What the page knows of each region: enough for its table row and its charts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from seasonmemory.core.kinds import Finding, FitStatus, Statement
from seasonmemory.core.labels import (
    behaviour_name,
    finding_name,
    period_name,
    term_name,
    why_the_paper_differs,
)
from seasonmemory.core.places import PREFECTURES, japanese_name, map_order
from seasonmemory.core.statements import Total
from seasonmemory.core.wording import Wording, r0_text
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.report import phrases
from seasonmemory.report.findings import sentences_by_region, total_texts
from seasonmemory.report.issued import Issued, own_misses
from seasonmemory.report.numbers import drawn, interval, shown
from seasonmemory.report.verdicts import a1_sentence, verdict

Record = dict[str, Any]
_FAN = (0.05, 0.25, 0.5, 0.75, 0.95)
_TABLES = (
    "chance",
    "summary",
    "seasons",
    "fits",
    "coefficients",
    "trajectories",
    "yearly_a1",
    "yearly_a1_intervals",
    "start_week",
    "projection",
    "last_reports",
)


def _rows_by_region(table: pd.DataFrame, column: str = "region") -> dict[str, list[Any]]:
    rows: dict[str, list[Any]] = {}
    for row in table.itertuples():
        rows.setdefault(getattr(row, column), []).append(row)
    return rows


def _by_season(values: Mapping[int, Any]) -> list[Any]:
    """The first season, and then a value for each."""
    return [min(values), *map(values.get, range(min(values), max(values) + 1))] if values else []


def _count(value: float) -> int | float | None:
    if math.isnan(value):
        return None
    return int(value) if value % 1 == 0 else drawn(value, 4)


def with_interval(a1: float, low: float, high: float) -> list[float | None] | None:
    return None if pd.isna(low) else [drawn(value, 6) for value in (a1, low, high)]


@dataclass(frozen=True)
class RegionRecords:
    results: AnalysisResults
    moves: Mapping[str, str]
    """By region: how its projection has moved since the last run."""
    issued: list[Issued]
    say: Wording

    @cached_property
    def _rows(self) -> dict[str, dict[str, list[Any]]]:
        """By table and region."""
        results = self.results
        rows = {name: _rows_by_region(results[name]) for name in _TABLES}
        forecast = results["forecast"]
        rows["fan"] = _rows_by_region(forecast[forecast["output_type_id"].isin(_FAN)], "location")
        rows["curves"] = _rows_by_region(results["curves"]) if rows["projection"] else {}
        rows["dynamics"] = _rows_by_region(results["dynamics"].rename(columns={"class": "behaviour"}))
        rows["issued"] = {}
        for one in self.issued:
            rows["issued"].setdefault(one.region, []).append(one)
        return rows

    def _of(self, table: str, region: str) -> list[Any]:
        return self._rows[table].get(region, [])

    @cached_property
    def _texts(self) -> dict[str, dict[str, str]]:
        kinds = {
            "outlook": phrases.OUTLOOKS,
            "now": [Statement.PROJECTION],
            "robustness": phrases.ROBUSTNESS,
            "adjusted": [Statement.ADJUSTED_A1],
        }
        return {name: sentences_by_region(self.results, some, self.say) for name, some in kinds.items()}

    @cached_property
    def _totals(self) -> dict[str, Total]:
        return {one.region: one for one in self.results.findings if isinstance(one, Total)}

    def _place(self, region: str) -> Record:
        place = PREFECTURES.get(region)
        label = self.say.region(region)
        return {
            "name": region,
            "label": label,
            "search": " ".join(dict.fromkeys([label, region, japanese_name(region)])),
            "tile": [place.column, place.row] if place else None,
        }

    def _evidence(self, region: str) -> Record:
        say = self.say
        (test,) = self._of("chance", region)
        (summary,) = self._of("summary", region)
        total = self._totals.get(region)
        return {
            "finding": test.finding,
            "finding_name": finding_name(test.finding, say),
            "verdict": verdict(test, say),
            "estimate": say.sentences(a1_sentence(summary, say), why_the_paper_differs(summary, say)),
            "adjusted": self._texts["adjusted"].get(region, "").replace("`", ""),
            "robustness": self._texts["robustness"].get(region, ""),
            "a1": with_interval(summary.a1, summary.ci_low, summary.ci_high),
            "p": drawn(test.p_damping, 6),
            "q": drawn(test.q_damping, 6),
            "best_m": drawn(test.best_m),
            "adj_r2": drawn(test.adj_r2, 6),
            "next_cases": drawn(total.cases, 7) if total else None,
            "shown": {
                "a1": "–" if pd.isna(summary.ci_low) else shown(summary.a1, ".2f"),
                "interval": interval(summary.ci_low, summary.ci_high, ".2f", say),
                "p": shown(test.p_damping, "p"),
                "q": shown(test.q_damping, "p"),
                "best_m": shown(test.best_m),
                "adj_r2": shown(test.adj_r2, ".2f"),
                "next_cases": total_texts(total)["cases"] if total else "–",
            },
        }

    def _seasons(self, region: str) -> Record:
        seasons = self._of("seasons", region)
        troughs = [int(row.suggested_start_week) for row in self._of("start_week", region)]
        return {
            "z": [drawn(row.z) for row in seasons],
            "xi": [drawn(row.xi) for row in seasons],
            "count": [None if pd.isna(row.count) else _count(float(row.count)) for row in seasons],
            "trough": troughs[0] if troughs else None,
        }

    def _fit(self, region: str, fit: Any, has_memory: bool) -> Record:
        """The long run of a fit that may be chance is no result."""
        say = self.say
        runs = [one for one in self._of("dynamics", region) if has_memory and one.model == f"m{fit.m}"]
        terms = [one for one in self._of("coefficients", region) if one.m == fit.m]
        specs = [".3g" if one.term == "ln_r0" else ".2f" for one in terms]
        last = max((row.season for row in self._of("seasons", region) if pd.notna(row.z)), default=0)
        steps = [one for one in self._of("trajectories", region) if one.m == fit.m]
        return {
            "m": int(fit.m),
            "cells": [
                int(fit.n),
                r0_text(fit.r0) if fit.status == FitStatus.OK else "–",
                shown(fit.adj_r2, ".2f"),
                behaviour_name(runs[0].behaviour, runs[0].period, say) if runs else "–",
            ],
            "terms": [
                [shown(one.estimate, spec), interval(one.ci_low, one.ci_high, spec, say)]
                for one, spec in zip(terms, specs, strict=True)
            ],
            "free_run": _by_season(
                {int(one.season): drawn(one.z) for one in steps if one.kind == "free_run"}
            ),
            # Past the data it would be a second forecast, beside the real one.
            "one_step": _by_season(
                {
                    int(one.season): drawn(one.z)
                    for one in steps
                    if one.kind == "one_step" and one.season <= last
                }
            ),
        }

    def _papers_fit(self, region: str, has_memory: bool) -> Record:
        yearly = self._of("yearly_a1", region)
        firm = [row.sign_is_firm for row in self._of("yearly_a1_intervals", region)]
        line = [drawn(row.estimate, 4) for row in self._of("coefficients", region) if row.m == 1]
        return {
            "fits": [self._fit(region, fit, has_memory) for fit in self._of("fits", region)],
            "paper_line": line or None,
            "yearly_a1": _by_season({int(row.season): drawn(row.a1) for row in yearly}),
            "yearly_r0": r0_text(yearly[0].r0) if yearly else None,
            "is_yearly_unsure": 2 * sum(firm) < len(firm),
        }

    def _running(self, region: str) -> Record | None:
        """The counts of the season under way and of those before it, its projected total, and the earlier ones."""
        for row in self._of("projection", region):
            return {
                "seen": int(row.weeks_seen),
                "total": [drawn(value, 5) for value in (row.q05, row.q25, row.q50, row.q75, row.q95)],
                "curves": [
                    [int(one.season), list(map(_count, one.counts.tolist()))]
                    for one in self._of("curves", region)
                ],
                "issued": [
                    [
                        one.weeks_seen,
                        *(drawn(value) for value in (one.low, one.median, one.high)),
                        int(one.is_missed),
                    ]
                    for one in self._of("issued", region)
                    if one.season == row.season
                ],
            }
        return None

    def _outlook(self, region: str) -> Record:
        say = self.say
        fan: dict[int, list[float | None]] = {}
        for row in self._of("fan", region):
            fan.setdefault(int(row.season), []).append(drawn(row.value))
        reports = self._of("last_reports", region) if self._of("projection", region) else []
        data_to = [say("The data run to {period}.", period=period_name(row.period, say)) for row in reports]
        outlook = self._texts["outlook"].get(region, "")
        return {
            "now": say.sentences(self._texts["now"].get(region, outlook), *data_to) if data_to else "",
            "outlook": say.sentences(outlook, *data_to, self.moves.get(region, "")),
            "missed": own_misses(self._of("issued", region), say),
            "running": self._running(region),
            "fan": [[season, *values] for season, values in fan.items()],
        }

    def all(self) -> list[Record]:
        records = []
        for region in map_order(self._rows["chance"]):
            record = (
                self._place(region) | self._evidence(region) | self._seasons(region) | self._outlook(region)
            )
            records.append(record | self._papers_fit(region, record["finding"] == Finding.MEMORY))
        return records


def term_names(results: AnalysisResults) -> list[str]:
    return [
        term_name(term)
        for term in ("ln_r0", *(f"a{lag}" for lag in range(1, results["fits"]["m"].max() + 1)))
    ]
