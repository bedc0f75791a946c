"""Write the JSON Schema and config/README.md from the config's models. Run it as `make schema`."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from seasonmemory.config.base import ModelSection, Section

ROOT = Path(__file__).parents[1]
INTRODUCTION = """# Config reference

| Ready study | What it runs | Needs |
|---|---|---|
| `config.yaml` | Measles in England and Wales, influenza and gastroenteritis in Japan | Nothing |
| `japan-weekly.yaml` | The Japanese study from weekly files, with comparisons of start weeks and pandemic seasons | IDWR files |
| `japan-atlas.yaml` | Every sentinel disease in every prefecture, side by side | IDWR files |
| `japan-record.yaml` | The same over the whole record, since 1999 | `seasonmemory download --jp-idwr-db` |
| `yamaguchi.yaml` | The paper's seasons, Figures 2 to 11 and tables, for Iwakuni's prefecture | `seasonmemory download --jp-idwr-db` |
| `controls.yaml` | Six national series side by side: three that cycle, and three that drift or do neither | Nothing |
| `iwakuni.yaml` | The paper's own settings | Iwakuni's counts |
| `iasr.yaml` | The paper's Figure 2 | IASR tables or FluNet exports |
| `papers.yaml` | The published coefficients, SIRS, closure and the end of an outbreak | Nothing |
| `city.yaml` | The city of a million | Nothing |

Run one with `seasonmemory run --config config/papers.yaml`. It replaces the default study; nothing is merged.
An unknown key is an error. Where a list of names or numbers is expected, one value will mostly do. Names stay as
typed, so `NO` and `01` need no quotes.

`make schema` writes this page and the editors' schema from `src/seasonmemory/config/`.
"""


def _accept_single_values(node: Any) -> None:
    for child in list(node.values() if isinstance(node, dict) else node if isinstance(node, list) else ()):
        _accept_single_values(child)
    if isinstance(node, dict) and node.get("type") == "array" and "type" in node.get("items", {}):
        node["type"] = ["array", node["items"]["type"]]


def schema() -> dict[str, Any]:
    for base in (Section, ModelSection):
        base.model_config["use_attribute_docstrings"] = True  # which acts on sections not yet imported
    from seasonmemory.models.study import study_with_models

    content = study_with_models().model_json_schema()
    _accept_single_values(content)
    return content


def _nested(field: dict[str, Any]) -> tuple[str, str] | None:
    """The section that a key holds, and how its path goes on."""
    for option in field.get("anyOf", [field]):
        for suffix, inner in (
            ("", option),
            ("[]", option.get("items")),
            (".NAME", option.get("additionalProperties")),
        ):
            if isinstance(inner, dict) and "$ref" in inner:
                return inner["$ref"].rpartition("/")[2], suffix
    return None


def _sections(
    path: str, section: dict[str, Any], definitions: dict[str, Any], seen: dict[str, str]
) -> Iterator[str]:
    rows, below = [], []
    for key, field in section["properties"].items():
        meaning, default = (
            field.get("description", "").replace("\n", " "),
            json.dumps(field.get("default"), ensure_ascii=False),
        )
        default = "" if default in ("null", "[]", "{}") or len(default) > 70 else f"`{default}`"
        choices = [value for option in field.get("anyOf", [field]) for value in option.get("enum", [])]
        if not all(choice in meaning for choice in choices):
            meaning += " One of " + ", ".join(f"`{choice}`" for choice in choices) + "."
        if nested := _nested(field):
            name, inner = nested[0], f"{path}.{key}{nested[1]}".lstrip(".")
            if name not in seen:
                seen[name] = inner
                below.append((inner, definitions[name]))
            meaning, default = f"{meaning} See `{seen[name]}`.", ""
        rows.append(
            f"| `{key}` | {'required' if key in section.get('required', []) else default} | {meaning.strip()} |"
        )
    heading = f"`{path}`" if path else "Top level"
    yield "\n".join(
        [
            f"## {heading}",
            "",
            section["description"],
            "",
            "| Key | Default | Meaning |",
            "|---|---|---|",
            *rows,
            "",
        ]
    )
    for inner, definition in below:
        yield from _sections(inner, definition, definitions, seen)


def generated_files() -> dict[Path, str]:
    content = schema()
    return {
        ROOT / "workflow/schemas/config.schema.json": json.dumps(content, indent=1, ensure_ascii=False)
        + "\n",
        ROOT / "config/README.md": "\n".join([INTRODUCTION, *_sections("", content, content["$defs"], {})]),
    }


if __name__ == "__main__":
    for file, text in generated_files().items():
        file.write_text(text, encoding="utf-8")
