"""A hash of the code that a script runs, libraries included. Snakemake does not see edits to imported modules."""

import hashlib
import platform
import re
from functools import cache
from importlib import metadata
from pathlib import Path

from seasonmemory.core.bundle import PACKAGE
from seasonmemory.core.wording import CATALOGUES

# Scanning for import lines is much faster than parsing, and this runs at every start.
_IMPORT = re.compile(r"^\s*from seasonmemory((?:\.\w+)*) import (\([^)]*\)|.*)", re.MULTILINE)
_ANY_IMPORT = re.compile(r"^\s*(?:from|import) (\w+)", re.MULTILINE)
_LAYOUTS = PACKAGE / "readers/layouts"
LIBRARIES = {
    "numpy": ("numpy",),
    "pandas": ("pandas", "numpy", "pyarrow"),
    "scipy": ("scipy",),
    "statsmodels": ("statsmodels", "scipy"),
    "matplotlib": ("matplotlib", "pillow"),
    "matplotlib_fontja": ("matplotlib-fontja",),
    "fontTools": ("fonttools",),
    "PIL": ("pillow",),
    "pyarrow": ("pyarrow",),
    "python_calamine": ("python-calamine",),
    "xlrd": ("xlrd",),
    "charset_normalizer": ("charset-normalizer",),
    "epiweeks": ("epiweeks",),
    "babel": ("babel",),
    "jinja2": ("jinja2",),
    "xlsxwriter": ("xlsxwriter",),
    "pydantic": ("pydantic",),
    "yaml": ("pyyaml",),
}
"""For each module that can shape a result, the distributions behind it."""
_version = cache(metadata.version)


@cache
def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8")


@cache
def _imports(path: Path) -> tuple[Path, ...]:
    found = list(_LAYOUTS.glob("*.py")) if path.name == "detection.py" else []  # it imports them by name
    for module, names in _IMPORT.findall(_text(path)):
        base = PACKAGE.joinpath(*module.split(".")[1:])
        found += [base / f"{name}.py" for name in re.findall(r"\w+", names)] if base.is_dir() else []
        found.append(base.with_suffix(".py"))
    return tuple(candidate for candidate in found if candidate.is_file())


def code_files(script: Path, model: str = "") -> set[Path]:
    """The script and every module of the library that it imports, directly or not, with its templates and translations."""
    queue = [
        script,
        *((PACKAGE / "models" / model).glob("*.py") if model else ()),
    ]  # a model is imported by name
    files = set(queue)
    for path in queue:
        queue += [module for module in _imports(path) if module not in files]
        files.update(queue)
    for folder in {path.parent / "templates" for path in files if path.name == "page.py"}:
        files.update(folder.iterdir())
    if PACKAGE / "report/page.py" in files or PACKAGE / "figures/shared/style.py" in files:
        files.update(CATALOGUES.values())
    return files


@cache
def _traits(path: Path) -> frozenset[str]:
    """The file's checksum, and the version of each library that it imports."""
    modules = _ANY_IMPORT.findall(_text(path)) if path.suffix == ".py" else []
    versions = (f"{name} {_version(name)}" for module in modules for name in LIBRARIES.get(module, ()))
    return frozenset([hashlib.sha256(path.read_bytes()).hexdigest(), *versions])


@cache
def fingerprint(script: Path, model: str = "") -> str:
    traits = sorted({platform.python_version()}.union(*map(_traits, code_files(script, model))))
    return hashlib.sha256(" ".join(traits).encode()).hexdigest()[:16]


def library_versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {
        name: _version(name) for names in LIBRARIES.values() for name in names
    }


def all_versions() -> dict[str, str]:
    return {name: _version(name) for name in ("seasonmemory", "snakemake")} | library_versions()
