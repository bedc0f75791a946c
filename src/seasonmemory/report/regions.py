"""What the page knows of each region: enough for its table row and its charts."""

import math
from typing import Any

import pandas as pd

from seasonmemory.core.kinds import Finding, FitStatus, Statement
from seasonmemory.core.labels import behaviour_name, finding_name, why_the_paper_differs
from seasonmemory.core.places import PREFECTURES, japanese_name, map_order
from seasonmemory.core.wording import Wording, r0_text
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.report.findings import outlook_texts
from seasonmemory.report.verdicts import a1_sentence, verdict

_FAN = (0.05, 0.25, 0.5, 0.75, 0.95)


def _short(value: Any, digits: int = 4) -> float | None:
    """A few digits keep the page small. JSON has no NaN."""
    return None if pd.isna(value) or math.isinf(value) else float(f"{value:.{digits}g}")


def _rows_by_region(table: pd.DataFrame, column: str = "region") -> dict[str, list[Any]]:
    rows: dict[str, list[Any]] = {}
    for row in table.itertuples():
        rows.setdefault(getattr(row, column), []).append(row)
    return rows


def _by_season(rows: list[Any], column: str) -> list[float | None]:
    """The first season, and then a value for each."""
    values = {int(row.season): _short(getattr(row, column), 3) for row in rows}
    return [min(values), *map(values.get, range(min(values), max(values) + 1))] if values else []


def _place(region: str, say: Wording) -> dict[str, Any]:
    place = PREFECTURES.get(region)
    return {
        "name": region,
        "label": say.region(region),
        "search": f"{region} {japanese_name(region)}",
        "tile": [place.column, place.row] if place else None,
    }


def _running(results: AnalysisResults) -> dict[str, dict[str, Any]]:
    """By region: the counts of the season under way and of those before it, and its projected total."""
    curves = _rows_by_region(results["curves"])
    return {
        row.region: {
            "seen": int(row.weeks_seen),
            "total": [_short(value, 7) for value in (row.q05, row.q25, row.q50, row.q75, row.q95)],
            "curves": [
                [int(one.season), [_count(value) for value in one.counts.tolist()]]
                for one in curves[row.region]
            ],
        }
        for row in results["projection"].itertuples()
    }


def _count(value: float) -> int | float | None:
    return None if math.isnan(value) else int(value) if value % 1 == 0 else _short(value)


def region_records(results: AnalysisResults, moves: dict[str, str], say: Wording) -> list[dict[str, Any]]:
    chance = results["chance"]
    summaries = {row.region: row for row in results["summary"].itertuples()}
    runs: dict[tuple[str, str], dict[int, list[Any]]] = {}
    for row in results["trajectories"].itertuples():
        runs.setdefault((row.region, row.kind), {}).setdefault(int(row.m), []).append(row)
    yearly = _rows_by_region(results["yearly_a1"])
    terms = _rows_by_region(results["coefficients"][results["coefficients"]["m"] == 1])
    forecast = results["forecast"]
    fans = _rows_by_region(forecast[forecast["output_type_id"].isin(_FAN)], "location")
    seasons, fits, starts = (_rows_by_region(results[name]) for name in ("seasons", "fits", "start_week"))
    dynamics = {(row["region"], row["model"]): row for row in results["dynamics"].to_dict("records")}
    outlooks = (
        results["findings"]
        .loc[lambda rows: rows["kind"].isin([Statement.OUTLOOK, Statement.PROJECTION])]
        .set_index("region")["estimate"]
        .to_dict()
    )
    relative, running, texts = results["relative_sizes"], _running(results), outlook_texts(results, say)
    firm_share = results["yearly_a1_intervals"].groupby("region")["sign_is_firm"].mean().to_dict()
    unsure = say("Here R̄₀ is so uncertain that most of these bars could have either sign.")
    tests, records = _rows_by_region(chance), []
    for region in map_order(tests):
        (test,) = tests[region]
        summary = summaries[region]
        line = {row.term: row for row in terms.get(region, [])}
        fan: dict[int, list[float | None]] = {}
        for row in fans.get(region, []):
            fan.setdefault(int(row.season), []).append(_short(row.value))
        behaviours = {
            fit.m: behaviour_name(found["class"], found["period"], say)
            for fit in fits[region]
            if test.finding == Finding.MEMORY and (found := dynamics.get((region, f"m{fit.m}")))
        }
        records.append(
            _place(region, say)
            | {
                "finding": test.finding,
                "finding_name": finding_name(test.finding, say),
                "verdict": verdict(test, say),
                "best_m": _short(test.best_m),
                "adj_r2": _short(test.adj_r2),
                "p": _short(test.p_damping),
                "q": _short(test.q_damping),
                "outlook": say.sentences(texts[region], moves.get(region, "")),
                "running": running.get(region),
                "z": [_short(row.z) for row in seasons[region]],
                "xi": [_short(row.xi) for row in seasons[region]],
                "relative": [_short(value, 2) for value in relative.loc[region]],
                "count": [_short(row.count, 12) for row in seasons[region]],
                "a1": _with_interval(summary.a1, summary.ci_low, summary.ci_high),
                "estimate": say.sentences(a1_sentence(summary, say), why_the_paper_differs(summary, say)),
                "paper_line": [_short(line[term].estimate) for term in ("ln_r0", "a1")] if line else None,
                "fits": [
                    [
                        int(f.m),
                        int(f.n),
                        r0_text(f.r0) if f.status == FitStatus.OK else "–",
                        _short(f.adj_r2),
                        behaviours.get(f.m),
                    ]
                    for f in fits[region]
                ],
                "fan": [[season, *values] for season, values in fan.items()],
                "yearly_a1": _by_season(yearly.get(region, []), "a1"),
                "yearly_note": unsure if firm_share.get(region, 1) < 0.5 else "",
                "next_cases": _short(outlooks.get(region), 7),
                "trough": int(starts[region][0].suggested_start_week) if region in starts else None,
            }
            | {
                kind: {m: _by_season(rows, "z") for m, rows in runs.get((region, kind), {}).items()}
                for kind in ("free_run", "one_step")
            }
        )
    return records


def _with_interval(a1: float, low: float, high: float) -> list[float | None] | None:
    return None if pd.isna(low) else [_short(value) for value in (a1, low, high)]


def pooled_a1(results: AnalysisResults) -> list[float | None] | None:
    for row in results["pooled"].query("m == 1 and regions > 1").itertuples():
        return _with_interval(row.estimate, row.ci_low, row.ci_high)
    return None
