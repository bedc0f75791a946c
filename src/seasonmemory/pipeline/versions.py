"""The versions of the code and its libraries. Snakemake does not see a change in what a script imports."""

import hashlib
import platform
from functools import cache
from importlib import metadata

from seasonmemory.core.bundle import PACKAGE, ROOT

LIBRARIES = (
    "babel",
    "charset-normalizer",
    "clevercsv",
    "epiweeks",
    "fonttools",
    "jinja2",
    "matplotlib",
    "matplotlib-fontja",
    "numpy",
    "pandas",
    "pillow",
    "pyarrow",
    "pydantic",
    "python-calamine",
    "pyyaml",
    "scipy",
    "statsmodels",
    "xlrd",
    "xlsxwriter",
)
"""Those that can shape a result."""
_CODE_SUFFIXES = {".py", ".smk", ".po", ".html", ".js", ".css"}


@cache
def versions() -> dict[str, str]:
    names = ("seasonmemory", "snakemake", *LIBRARIES)
    return {"python": platform.python_version()} | {name: metadata.version(name) for name in names}


@cache
def code_version() -> str:
    """One hash of the package's files, the workflow's files and the libraries' versions."""
    digest = hashlib.sha256(repr(versions()).encode())
    for folder in (PACKAGE, ROOT / "scripts", ROOT / "workflow/rules"):
        for path in sorted(folder.rglob("*")):
            if path.suffix in _CODE_SUFFIXES and path.is_file():
                digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
