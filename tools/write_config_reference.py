"""Write the JSON Schema and the reference of keys from the config's models. Run it as `make schema`.

A study's keys go into config/README.md, and those of each model at the end of its page under docs/.
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from seasonmemory.config.base import ModelSection, Section
from seasonmemory.models.catalogue import MODELS, settings_of

ROOT = Path(__file__).parents[1]
MARK = "<!-- `make schema` writes the rest of this page. -->"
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

This page has the keys of a study. A model that needs no surveillance data has its keys on its own page, to which the
first table links.

`make schema` writes this page and the editors' schema from `src/seasonmemory/config/`.
"""


def _accept_single_values(node: Any) -> None:
    if isinstance(node, list):
        for child in node:
            _accept_single_values(child)
    elif isinstance(node, dict):
        _accept_single_values(list(node.values()))
        if node.get("type") == "array" and "type" in node.get("items", {}):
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


def _page_of(model: str) -> str:
    return f"docs/{model.replace('_', '-')}.md"


def _default(field: dict[str, Any]) -> str:
    default = json.dumps(field.get("default"), ensure_ascii=False)
    return "" if default in ("null", "[]", "{}") or len(default) > 70 else f"`{default}`"


def _meaning(field: dict[str, Any]) -> str:
    meaning = field.get("description", "").replace("\n", " ")
    choices = [value for option in field.get("anyOf", [field]) for value in option.get("enum", [])]
    if not all(choice in meaning for choice in choices):
        meaning += " One of " + ", ".join(f"`{choice}`" for choice in choices) + "."
    return meaning


def _sections(
    path: str, section: dict[str, Any], definitions: dict[str, Any], seen: dict[str, str], level: str
) -> Iterator[str]:
    """The table of a section, and those of the sections in it. `level` is the Markdown mark of their headings."""
    rows = []
    below = []
    for key, field in section["properties"].items():
        meaning = _meaning(field)
        default = _default(field)
        if not path and key in MODELS:
            meaning = f"A model: see [{_page_of(key)}](../{_page_of(key)}#keys)."
        elif nested := _nested(field):
            name, suffix = nested
            if name not in seen:
                seen[name] = f"{path}.{key}{suffix}".lstrip(".")
                below.append(name)
            meaning += f" See `{seen[name]}`."
            default = ""
        if key in section.get("required", []):
            default = "required"
        rows.append(f"| `{key}` | {default} | {meaning.strip()} |")
    heading = f"`{path}`" if path else "Top level"
    table = "\n".join(["| Key | Default | Meaning |", "|---|---|---|", *rows])
    yield f"{level} {heading}\n\n{section['description']}\n\n{table}\n"
    for name in below:
        yield from _sections(seen[name], definitions[name], definitions, seen, level)


def _model_page(model: str, definitions: dict[str, Any]) -> str:
    """Its text as it stands above the mark, and then its keys."""
    text = (ROOT / _page_of(model)).read_text(encoding="utf-8").partition(MARK)[0].rstrip()
    tables = _sections(model, definitions[settings_of(model).__name__], definitions, {}, "###")
    return "\n".join([f"{text}\n\n{MARK}\n\n## Keys\n", *tables])


def generated_files() -> dict[Path, str]:
    content = schema()
    definitions = content["$defs"]
    as_json = json.dumps(content, indent=1, ensure_ascii=False)
    files = {
        ROOT / "workflow/schemas/config.schema.json": f"{as_json}\n",
        ROOT / "config/README.md": "\n".join([INTRODUCTION, *_sections("", content, definitions, {}, "##")]),
    }
    return files | {ROOT / _page_of(model): _model_page(model, definitions) for model in MODELS}


if __name__ == "__main__":
    for file, text in generated_files().items():
        file.write_text(text, encoding="utf-8")
