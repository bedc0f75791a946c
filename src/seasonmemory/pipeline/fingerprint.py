"""A hash of the code that a script runs. Snakemake does not see edits to imported modules."""

import hashlib
import re
from functools import cache
from importlib import metadata
from pathlib import Path

from seasonmemory.bundle import PACKAGE

# Scanning for import lines is much faster than parsing, and this runs at every start.
_IMPORT = re.compile(r"^\s*from seasonmemory((?:\.\w+)*) import (\([^)]*\)|.*)", re.MULTILINE)
_LIBRARIES = ("numpy", "pandas", "scipy", "statsmodels", "matplotlib")


@cache
def _imports(path: Path) -> tuple[Path, ...]:
    found = []
    for module, names in _IMPORT.findall(path.read_text(encoding="utf-8")):
        base = PACKAGE.joinpath(*module.split(".")[1:])
        found += [base / f"{name}.py" for name in re.findall(r"\w+", names)] if base.is_dir() else []
        found.append(base.with_suffix(".py"))
    return tuple(candidate for candidate in found if candidate.is_file())


def code_files(script: Path) -> set[Path]:
    """The script and every module of the library that it imports, directly or not, with its templates."""
    files, queue = {script}, [script]
    for path in queue:
        queue += [module for module in _imports(path) if module not in files]
        files.update(queue)
    for folder in {path.parent / "templates" for path in files if path.name == "page.py"}:
        files.update(folder.iterdir())
    return files


@cache
def _library_versions() -> str:
    return " ".join(metadata.version(name) for name in _LIBRARIES)


@cache
def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


@cache
def fingerprint(script: Path) -> str:
    parts = [_library_versions(), *sorted(map(_digest, code_files(script)))]
    return hashlib.sha256(" ".join(parts).encode()).hexdigest()[:16]
