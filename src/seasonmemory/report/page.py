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

from seasonmemory.core.kinds import Finding, Measure, Sign, Statement
from seasonmemory.core.labels import finding_name, measure_name
from seasonmemory.core.places import PREFECTURES
from seasonmemory.core.wording import Phrase, Wording
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.io.result_tables import COMPARISON_TABLES
from seasonmemory.io.storage import read_json
from seasonmemory.io.table_files import read_table
from seasonmemory.models.catalogue import module_of
from seasonmemory.report.changes import describe_changes, projection_moves
from seasonmemory.report.findings import CAUTIONS, FINDINGS, OUTLOOKS, WARNINGS, headline, sentences
from seasonmemory.report.pictures import pictures
from seasonmemory.report.reading import describe_reading
from seasonmemory.report.regions import pooled_a1, region_records

TEMPLATES = Path(__file__).parent / "templates"
_MOST_FOCUS_REGIONS = 3  # any other can be picked on the page
_MOSTLY = 0.8  # a map with this share in one colour shows little
_DIFFER = Phrase("Memory (a₁) differs between {first} and {second}.")
_DIFFER_OR_DRIFT = Phrase(
    "The estimates of a₁ differ between {first} and {second}, but a drift in the counts may be the cause."
)
_DIFFERENCES = {
    Sign.NEGATIVE: _DIFFER,
    Sign.POSITIVE: _DIFFER,
    Sign.UNCLEAR: Phrase("Memory (a₁) shows no clear difference between {first} and {second}."),
    "": Phrase(
        "Memory cannot be compared between {first} and {second}: one has no cases, no variation or only a few complete seasons."
    ),
}


def _difference(row: Any, say: Wording) -> str:
    phrase = _DIFFER_OR_DRIFT if row.is_clear and row.may_drift else _DIFFERENCES[row.sign]
    return say(phrase.message, first=row.first, second=row.second)


def format_value(value: Any, spec: str = "") -> str:
    if isinstance(value, str):
        return value
    if value is None or pd.isna(value):
        return "–"
    if isinstance(value, bool):
        return "✓" if value else "✗"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    return format(value, spec or (".0f" if value % 1 == 0 else ".4g")).replace("-", "−")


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


@dataclass(frozen=True)
class _Builder:
    contents: Contents
    say: Wording

    def analysis(self, results: AnalysisResults) -> dict[str, Any]:
        say, folder = self.say, self.contents.figures[results.name]
        history, seasons, findings = self.contents.history, results["seasons"], results["findings"]
        moves = projection_moves(
            (history["previous"] or {}).get(results.name), history["current"][results.name], say
        )
        regions = region_records(results, moves, say)
        focus = pictures(folder, region=results.focus[:_MOST_FOCUS_REGIONS])
        with_memory = {region["name"] for region in regions if region["finding"] == Finding.MEMORY}
        return {
            "title": results.title,
            "name": results.name,
            "headline": headline(results, say),
            "findings": sentences(results, FINDINGS, say),
            "warnings": sentences(results, WARNINGS, say),
            "cautions": sentences(results, CAUTIONS, say),
            "outlook": say.sentences(*sentences(results, OUTLOOKS, say)),
            "focus_label": say.region(results.focus[0]),
            "is_running": any(region["running"] for region in regions),
            "findings_vary": results["chance"]["finding"].value_counts(normalize=True).max() < _MOSTLY,
            "unit": seasons["unit"].iloc[0],
            "start": seasons["start"].iloc[0],
            "has_map": len(regions) > 1 and all(region["name"] in PREFECTURES for region in regions),
            "quality": results["quality"].assign(
                detail=[say(results.phrases[text]) for text in results["quality"]["detail"]]
            ),
            "overview": pictures(folder, kind=["chance", "backtest", "adjusted-r2"]),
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
                "m": results.shortest_memory,
                "unit": seasons["unit"].iloc[0],
            },
        }

    def comparison(self, settings: dict[str, Any]) -> dict[str, Any]:
        say, folder = self.say, self.contents.comparisons[settings["name"]]
        rows = read_table(folder / "differences.csv", COMPARISON_TABLES)
        sides = read_table(folder / "estimates.csv", COMPARISON_TABLES)
        rows["is_clear"] = rows["sign"].isin([Sign.NEGATIVE, Sign.POSITIVE])
        rows["label"] = [measure_name(measure, say) for measure in rows["measure"]]
        title, pairs = settings["title"] or settings["name"], rows[rows["measure"] == Measure.A1]
        return {
            "title": title,
            "sentences": [_difference(row, say) for row in pairs.itertuples()],
            "rows": rows.to_dict("records"),
            "sides": [
                {
                    "label": row.name,
                    "a1": None if pd.isna(row.ci_low) else [row.estimate, row.ci_low, row.ci_high],
                }
                for row in sides[sides["measure"] == Measure.A1].itertuples()
            ],
            "pictures": pictures(folder / "figures"),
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
    return environment.get_template("report.html").render(
        title=config["title"] or say("Do past seasons shape the next one?"),
        analyses=[build.analysis(results[one["name"]]) for one in config["analyses"]],
        comparisons=[build.comparison(one) for one in config["comparisons"]],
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
