"""The report: one HTML file that needs nothing else."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
import yaml

from seasonmemory.core.diseases import disease_title
from seasonmemory.core.kinds import Finding, Statement
from seasonmemory.core.labels import finding_name
from seasonmemory.core.places import PREFECTURES
from seasonmemory.core.wording import Wording, number_text, p_text
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.io.storage import read_json
from seasonmemory.io.table_files import read_table
from seasonmemory.models.catalogue import module_of
from seasonmemory.report.changes import describe_changes, projection_moves
from seasonmemory.report.comparisons import describe_comparison
from seasonmemory.report.findings import (
    CAUTIONS,
    EFFECTS,
    FINDINGS,
    OUTLOOKS,
    TRACK_RECORD,
    WARNINGS,
    headline,
    sentences,
)
from seasonmemory.report.pictures import pictures
from seasonmemory.report.reading import describe_reading
from seasonmemory.report.regions import pooled_a1, region_records

TEMPLATES = Path(__file__).parent / "templates"
_MOST_FOCUS_REGIONS = 3  # any other can be picked on the page
_MOSTLY = 0.8  # a map with this share in one colour shows little


def format_value(value: Any, spec: str = "") -> str:
    if isinstance(value, str):
        return value
    if value is None or pd.isna(value):
        return "–"
    if isinstance(value, bool):
        return "✓" if value else "✗"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    return p_text(value) if spec == "p" else number_text(value, spec or (".0f" if value % 1 == 0 else ".4g"))


@dataclass(frozen=True)
class Contents:
    """All that a report shows. The mappings go by name."""

    provenance: dict[str, Any]
    history: dict[str, Any]
    analyses: Mapping[str, AnalysisResults]
    figures: Mapping[str, Path]
    """The folder of each analysis's figures."""
    comparisons: Mapping[str, Path]
    models: Mapping[str, Path]
    sources: Mapping[str, Any]
    """How each was read."""
    diseases: Mapping[str, Mapping[str, Any]]
    """What each `each_disease: all` found: those with `too_few` seasons or cases, and those with `faults`."""


@dataclass(frozen=True)
class _Builder:
    contents: Contents
    say: Wording

    def analysis(self, results: AnalysisResults, is_one_of_many: bool) -> dict[str, Any]:
        """One of many has no card, and none of its figures are embedded, which keeps the page small."""
        say, folder = self.say, self.contents.figures[results.name]
        history, seasons, findings = self.contents.history, results["seasons"], results["findings"]
        moves = projection_moves(
            (history["previous"] or {}).get(results.name), history["current"][results.name], say
        )
        regions = region_records(results, moves, say)
        focus = [] if is_one_of_many else pictures(folder, region=results.focus[:_MOST_FOCUS_REGIONS])
        with_memory = {region["name"] for region in regions if region["finding"] == Finding.MEMORY}
        return {
            "title": results.title,
            "name": results.name,
            "has_card": not is_one_of_many,
            "headline": headline(results, say),
            "effect": say.sentences(*sentences(results, EFFECTS, say)),
            "findings": sentences(results, FINDINGS, say),
            "track_record": sentences(results, TRACK_RECORD, say),
            "warnings": sentences(results, WARNINGS, say),
            "cautions": sentences(results, CAUTIONS, say),
            "outlook": say.sentences(*sentences(results, OUTLOOKS, say)),
            "estimate": next(region["estimate"] for region in regions if region["name"] == results.focus[0]),
            "focus_label": say.region(results.focus[0]),
            "is_running": any(region["running"] for region in regions),
            "findings_vary": results["chance"]["finding"].value_counts(normalize=True).max() < _MOSTLY,
            "unit": seasons["unit"].iloc[0],
            "start": seasons["start"].iloc[0],
            "has_map": len(regions) > 1 and all(region["name"] in PREFECTURES for region in regions),
            "quality": results["quality"].assign(
                detail=[say(results.phrases[text]) for text in results["quality"]["detail"]]
            ),
            "overview": []
            if is_one_of_many
            else pictures(folder, kind=["chance", "backtest", "adjusted-r2"]),
            # The long run of a fit that may be chance is no result.
            "focus": [one for one in focus if one["kind"] != "bifurcation" or one["region"] in with_memory],
            "data": {
                "regions": regions,
                "seasons": sorted(map(int, seasons["season"].unique())),
                "focus": results.focus[0],
                "beats_mean": findings.loc[findings["kind"] == Statement.BEATS_MEAN, "season"]
                .astype(int)
                .tolist(),
                "pooled": pooled_a1(results),
                "disrupted": results.disrupted,
                "unit": seasons["unit"].iloc[0],
            },
        }

    def model(self, name: str) -> dict[str, Any]:
        folder = self.contents.models[name]
        summary = read_json(folder / "summary.json")
        tables = [
            (caption, key, read_table(folder / f"{key}.csv", module_of(name, "schemas").SCHEMAS))
            for key, caption in summary["tables"].items()
        ]
        return summary | {
            "name": name,
            "tables": tables,
            "pictures": pictures(folder / "figures"),
        }

    def reading(self, source: str) -> dict[str, Any]:
        return describe_reading(self.contents.sources[source], self.say)

    def changes(self, results: Mapping[str, AnalysisResults]) -> list[tuple[str, list[str]]]:
        history = self.contents.history
        current, previous = history["current"], history["previous"]
        if not previous:
            return []
        return [
            (one.title, describe_changes(previous.get(name), current[name], self.say))
            for name, one in results.items()
        ]


def _script_messages(say: Wording) -> dict[str, str]:
    scripts = "".join(path.read_text(encoding="utf-8") for path in sorted(TEMPLATES.glob("*.js")))
    return {message: say.unfilled(message) for message in re.findall(r'\bsay\("([^"]+)"', scripts)}


def _without_empty(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_empty(item) for key, item in value.items() if item not in (None, [], {})}
    return [_without_empty(item) for item in value] if isinstance(value, list) else value


def render_report(contents: Contents) -> str:
    provenance, results = contents.provenance, contents.analyses
    config = provenance["config"]
    say = Wording(config["language"])
    build = _Builder(contents, say)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["shown"] = format_value
    environment.policies["json.dumps_kwargs"] = {
        "separators": (",", ":"),
        "ensure_ascii": False,
        "allow_nan": False,
    }
    environment.globals["say"] = say
    used = {analysis["source"] for analysis in config["analyses"]}
    sections = {one["name"]: (at, results[one["name"]].title) for at, one in enumerate(config["analyses"], 1)}
    comparisons = [
        describe_comparison(one, contents.comparisons[one["name"]], sections, say)
        for one in config["comparisons"]
    ]
    in_atlas = {name for one in comparisons for name in one["opens_report"]}
    return environment.get_template("report.html").render(
        title=config["title"] or say("Do past seasons shape the next one?"),
        analyses=[build.analysis(results[name], name in in_atlas) for name in sections],
        comparisons=comparisons,
        left_out=[
            disease_title(one, say) for found in contents.diseases.values() for one in found["too_few"]
        ],
        faults={
            disease_title(one, say): fault
            for found in contents.diseases.values()
            for one, fault in found["faults"].items()
        },
        models=[build.model(name) for name in contents.models],
        changes=build.changes(results),
        finding_names={name: finding_name(name, say) for name in Finding},
        sources=[
            source | {"reading": build.reading(source["name"])}
            for source in config["sources"]
            if source["name"] in used
        ],
        script_messages=_script_messages(say),
        provenance=provenance,
        config_text=yaml.safe_dump(
            _without_empty(config), allow_unicode=True, sort_keys=False, default_flow_style=None
        ),
    )
