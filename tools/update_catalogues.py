"""Bring each catalogue in src/seasonmemory/locale/ into step with the code. Run it as `make translations`.

python tools/update_catalogues.py [NEW_LANGUAGE]
"""

import ast
import datetime as dt
import sys
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import IO, Any

from babel.messages import Catalog, extract, pofile

PACKAGE = Path(__file__).parents[1] / "src/seasonmemory"
KEYWORDS = {"say": (1,), "Phrase": (1,), "Assumption": (1,), "plural": (1, 2)}
NO_DATE = dt.datetime(2000, 1, 1, tzinfo=dt.UTC)  # a real one would change the file at every run


def calls_in_python(
    file: IO[bytes], keywords: Collection[str], *_: Any, **__: Any
) -> Iterator[tuple[Any, ...]]:
    """Babel's own reader misses a message that stands among the arguments of another."""
    calls = [node for node in ast.walk(ast.parse(file.read())) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        name = ast.unparse(call.func).rpartition(".")[2]
        if name in keywords and call.args:
            texts = [one.value if isinstance(one, ast.Constant) else None for one in call.args]
            yield call.lineno, name, tuple(texts), []


METHODS: list[tuple[str, Any]] = [
    ("**.py", calls_in_python),
    ("**.html", "jinja2.ext:babel_extract"),
    ("**.js", "javascript"),
]


def messages() -> Catalog:
    """Every message in the code and the templates."""
    found = Catalog(project="seasonmemory", creation_date=NO_DATE)
    options = {"**.html": {"silent": "false"}, "**.js": {"template_string": "true"}}
    for file, _, message, _, _ in extract.extract_from_dir(PACKAGE, METHODS, options, KEYWORDS):
        found.add(message, locations=[(file, 0)])
    return found


def update(path: Path) -> None:
    catalogue = Catalog(path.stem, project="seasonmemory", fuzzy=False, revision_date=NO_DATE)
    if path.exists():
        with path.open("rb") as file:
            catalogue = pofile.read_po(file)
    catalogue.update(messages())
    catalogue.header_comment = "# Translate each msgstr, and keep what stands in braces."
    with path.open("wb") as file:
        pofile.write_po(
            file, catalogue, width=0, ignore_obsolete=True, sort_by_file=True, include_lineno=False
        )


if __name__ == "__main__":
    folder = PACKAGE / "locale"
    for catalogue_path in {*folder.glob("*.po"), *(folder / f"{name}.po" for name in sys.argv[1:])}:
        update(catalogue_path)
