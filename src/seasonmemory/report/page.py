"""The report: one HTML file that needs nothing else."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import jinja2
import yaml
from markupsafe import Markup, escape

from seasonmemory.core.diseases import disease_title
from seasonmemory.core.kinds import Finding
from seasonmemory.core.labels import finding_name
from seasonmemory.core.wording import Wording
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.io.storage import read_json
from seasonmemory.io.table_files import Tables, read_table
from seasonmemory.models.catalogue import module_of
from seasonmemory.report.analysis import MOST_ROWS, address, describe_analysis
from seasonmemory.report.changes import describe_changes, projection_moves
from seasonmemory.report.comparisons import describe_comparison
from seasonmemory.report.issued import earlier_projections
from seasonmemory.report.markup import with_code
from seasonmemory.report.methods.sections import methods_sections
from seasonmemory.report.numbers import interval, shown
from seasonmemory.report.reading import describe_reading

TEMPLATES = Path(__file__).parent / "templates"


@dataclass(frozen=True)
class Contents:
    """All that a report shows. The mappings go by name."""

    provenance: dict[str, Any]
    history: dict[str, Any]
    issued: Mapping[str, list[dict[str, Any]]]
    """Each analysis's earlier projections."""
    analyses: Mapping[str, AnalysisResults]
    comparisons: Mapping[str, Tables]
    models: Mapping[str, Path]
    sources: Mapping[str, Any]
    """How each was read."""
    diseases: Mapping[str, Mapping[str, Any]]
    """What each `each_disease: all` found: those with `too_few` seasons or cases, and those with `faults`."""


def _analysis(contents: Contents, name: str, say: Wording) -> dict[str, Any]:
    history = contents.history
    results = contents.analyses[name]
    moves = projection_moves((history["previous"] or {}).get(name), history["current"][name], say)
    return describe_analysis(results, moves, earlier_projections(contents.issued[name], results), say)


def _model(name: str, folder: Path) -> dict[str, Any]:
    from seasonmemory.report.pictures import (
        pictures,  # Pillow is slow to import, and only models have pictures
    )

    summary = read_json(folder / "summary.json")
    tables = [
        (caption, key, read_table(folder / f"{key}.csv", module_of(name, "schemas").SCHEMAS))
        for key, caption in summary["tables"].items()
    ]
    return summary | {"name": name, "tables": tables, "pictures": pictures(folder / "figures")}


def _changes(contents: Contents, say: Wording) -> list[tuple[str, list[str]]]:
    current = contents.history["current"]
    previous = contents.history["previous"]
    if not previous:
        return []
    return [
        (one.title, describe_changes(previous.get(name), current[name], say, one.focus))
        for name, one in contents.analyses.items()
    ]


def _script_messages(say: Wording) -> dict[str, str]:
    scripts = "".join(path.read_text(encoding="utf-8") for path in sorted(TEMPLATES.glob("*.js")))
    return {message: say.unfilled(message) for message in re.findall(r'\bsay\("([^"]+)"', scripts)}


def _without_empty(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_empty(item) for key, item in value.items() if item not in (None, [], {})}
    return [_without_empty(item) for item in value] if isinstance(value, list) else value


def _with_code_tags(text: str) -> Markup:
    return Markup(with_code(text, escape, lambda code: f"<code>{escape(code)}</code>"))


def _environment(say: Wording) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"shown": shown, "code": _with_code_tags}
    environment.globals |= {
        "say": say,
        "address": address,
        "interval": partial(interval, say=say),
        "MOST_ROWS": MOST_ROWS,
    }
    environment.policies["json.dumps_kwargs"] = {
        "separators": (",", ":"),
        "ensure_ascii": False,
        "allow_nan": False,
    }
    return environment


def render_report(contents: Contents) -> str:
    provenance = contents.provenance
    config = provenance["config"]
    say = Wording(config["language"], config["names"])
    titles = {one["name"]: contents.analyses[one["name"]].title for one in config["analyses"]}
    comparisons = [
        describe_comparison(one, contents.comparisons[one["name"]], titles, say)
        for one in config["comparisons"]
    ]
    found = contents.diseases.values()
    template = _environment(say).get_template("report.html")
    return template.render(
        title=config["title"] or say("Do past seasons shape the next one?"),
        analyses=[_analysis(contents, name, say) for name in titles],
        comparisons=comparisons,
        in_atlas={name for one in comparisons for name in one["opens_report"]},
        left_out=[disease_title(name, say) for one in found for name in one["too_few"]],
        faults={disease_title(name, say): fault for one in found for name, fault in one["faults"].items()},
        models=[_model(name, folder) for name, folder in contents.models.items()],
        changes=_changes(contents, say),
        finding_names={name: finding_name(name, say) for name in Finding},
        methods=methods_sections(provenance, contents.analyses, say) if titles else [],
        readings={
            name: describe_reading(overview, say, "`{}`".format)
            for name, overview in contents.sources.items()
        },
        script_messages=_script_messages(say),
        provenance=provenance,
        config_text=yaml.safe_dump(
            _without_empty(config), allow_unicode=True, sort_keys=False, default_flow_style=None
        ),
    )
