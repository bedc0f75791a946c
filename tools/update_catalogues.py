"""Bring each catalogue in src/seasonmemory/locale/ into step with the code. Run it as `make translations`.

python tools/update_catalogues.py [NEW_LANGUAGE]
"""

import datetime as dt
import sys
from pathlib import Path

from babel.messages import Catalog, extract, pofile

PACKAGE = Path(__file__).parents[1] / "src/seasonmemory"
METHODS = [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract"), ("**.js", "javascript")]
KEYWORDS = {"say": (1,), "Phrase": (1,), "Assumption": (1,), "plural": (1, 2)}
NO_DATE = dt.datetime(2000, 1, 1, tzinfo=dt.UTC)  # a real one would change the file at every run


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
