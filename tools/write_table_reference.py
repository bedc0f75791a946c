"""Write docs/tables.md from the tables' schemas. Run it as `make schema`."""

from pathlib import Path

from seasonmemory.io.result_tables import ANALYSIS_TABLES, COMPARISON_TABLES
from seasonmemory.io.schema import Schema
from seasonmemory.models.catalogue import MODELS, module_of

INTRODUCTION = """# Tables

Tables are UTF-8 CSV at full precision. An empty cell is missing. Text that a spreadsheet would run, such as `=1+1`,
gets a leading apostrophe. `make schema` writes this page from the schemas that every table is checked against.
"""


def _section(schema: Schema) -> str:
    lines = [
        f"### `{schema.name}.csv`",
        "",
        f"A row for each {schema.row}.",
        "",
        "| Column | Type | Meaning |",
        "|---|---|---|",
    ]
    for name, column in schema.columns.items():
        kind = ", ".join(f"`{value}`" for value in column.values) or column.type
        lines.append(f"| `{name}` | {kind} | {column.meaning} |")
    return "\n".join(lines) + "\n"


def generated_files() -> dict[Path, str]:
    folders = {"ANALYSIS": ANALYSIS_TABLES, "comparisons/NAME": COMPARISON_TABLES}
    folders |= {name: module_of(name, "schemas").SCHEMAS for name in MODELS}
    parts = [INTRODUCTION]
    for folder, schemas in folders.items():
        parts += [f"## `results/{folder}/`\n", *map(_section, schemas.values())]
    return {Path(__file__).parents[1] / "docs/tables.md": "\n".join(parts)}


if __name__ == "__main__":
    for file, text in generated_files().items():
        file.write_text(text, encoding="utf-8")
