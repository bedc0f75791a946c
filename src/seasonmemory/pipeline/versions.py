"""The versions of the code and its libraries. Snakemake does not see a change in what a script imports."""

import hashlib
import platform
from functools import cache
from importlib import metadata
from pathlib import Path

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


def _code_files() -> dict[str, Path]:
    """By names that are the same in a checkout and in the wheel, where the workflow lies inside the package."""
    files = {
        f"seasonmemory/{path.relative_to(PACKAGE).as_posix()}": path
        for path in PACKAGE.rglob("*")
        if not path.is_relative_to(PACKAGE / "bundled")
    }
    for path in [*ROOT.glob("scripts/*"), *ROOT.glob("workflow/rules/*"), ROOT / "workflow/Snakefile"]:
        files[path.relative_to(ROOT).as_posix()] = path
    return {
        name: path
        for name, path in files.items()
        if (path.suffix in _CODE_SUFFIXES or path.name == "Snakefile") and path.is_file()
    }


@cache
def code_hash() -> str:
    """The SHA-256 of seasonmemory's own code. Line ends do not count, since git may have changed them."""
    digest = hashlib.sha256()
    for name, path in sorted(_code_files().items()):
        content = path.read_bytes().replace(b"\r\n", b"\n")
        digest.update(f"{name} {len(content)}\n".encode())
        digest.update(content)
    return digest.hexdigest()


@cache
def code_version() -> str:
    """One hash of the code and the libraries' versions."""
    return hashlib.sha256(repr([versions(), code_hash()]).encode()).hexdigest()[:16]
