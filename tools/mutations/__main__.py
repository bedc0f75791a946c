"""Plant a sample of small faults in a copy of the project, and count those that the tests catch.

Run it as `make mutations`, or as `python -m tools.mutations --help`.
"""

import argparse
import difflib
import hashlib
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from importlib.util import cache_from_source
from pathlib import Path

from .mutants import Mutant, all_places, sample
from .probes import Probes
from .trials import Test, first_failure, import_libraries, survey, within_budget

ROOT = Path(__file__).parents[2]
PACKAGE = Path("src/seasonmemory")
LAYERS = ("seasons", "evidence", "forecast", "pipeline")
# These test other layers, need a browser, or take minutes.
LEFT_OUT = [
    *("tests/download/", "tests/models/", "tests/readers/", "tests/figures/", "tests/notebook/"),
    *(f"tests/report/test_{name}.py" for name in ("issued", "manuscript", "one_a1", "report", "views")),
    *("tests/test_library_and_workflow.py", "tests/test_project.py", "tests/test_ready_configs.py"),
    "tests/pipeline/test_random_studies.py",
    "tests/pipeline/test_results_folder.py::test_any_sequence_of_changes",
]


def _copy_project(copy: Path) -> None:
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    for name in subprocess.check_output(listing, cwd=ROOT, encoding="utf-8").split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)


@contextmanager
def _in_a_copy() -> Iterator[Path]:
    """Gives a scratch folder. Tests import from the copy in it, and leave their files there."""
    with tempfile.TemporaryDirectory(prefix="mutations-") as name:
        scratch = Path(name)
        copy = scratch / "project"
        _copy_project(copy)
        sys.path.insert(0, str(copy / "src"))
        sys.dont_write_bytecode = False
        os.environ["PYTHONPATH"] = str(copy / "src")
        os.environ["PYTEST_DEBUG_TEMPROOT"] = name
        os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
        with chdir(copy):
            yield scratch


def _write_module(path: Path, source: str) -> None:
    path.write_text(source, encoding="utf-8")
    Path(cache_from_source(str(path))).unlink(missing_ok=True)  # its size and second may be the same


@contextmanager
def _replaced(sources: dict[Path, str]) -> Iterator[None]:
    originals = {path: path.read_text(encoding="utf-8") for path in sources}
    for path, source in sources.items():
        _write_module(path, source)
    yield
    for path, source in originals.items():
        _write_module(path, source)


def _survey_tests(modules: list[Path], probes: Probes, cache: Path) -> list[Test]:
    """A file of tests is surveyed again only once it, or one of the modules, has changed."""
    code = b"".join(path.read_bytes() for path in modules)
    files = [path.as_posix() for path in sorted(Path("tests").rglob("test_*.py"))]
    cache.mkdir(parents=True, exist_ok=True)
    tests = []
    with _replaced({path: probes.source_with_probes(path) for path in modules}):
        for file in files:
            if file.startswith(tuple(LEFT_OUT)):
                continue
            stored = cache / hashlib.sha256(code + file.encode() + Path(file).read_bytes()).hexdigest()
            if not stored.exists():
                stored.write_bytes(pickle.dumps(survey(file, probes, LEFT_OUT)))
            passing = pickle.loads(stored.read_bytes())
            print(f"{file}: {len(passing)} tests pass", file=sys.stderr)
            tests += passing
    return tests


def _try(mutant: Mutant, tests: list[Test], probes: Probes, budget: float) -> str | None:
    """Prints the outcome, and gives the test that caught the mutant."""
    affected = probes.affected_by(mutant.path, mutant.line)
    covering = [test for test in tests if test.statements & affected]
    chosen = list(within_budget(covering, budget))
    source = mutant.path.read_text(encoding="utf-8")
    mutated = mutant.applied_to(source)
    with _replaced({mutant.path: mutated}):
        catcher = first_failure(chosen)
    place = f"{mutant.path.relative_to(PACKAGE).as_posix()}:{mutant.line}"
    if catcher:
        print(f"caught    {place} by {catcher}", flush=True)
        return catcher
    changes = [line for line in difflib.ndiff(source.splitlines(), mutated.splitlines()) if line[0] in "-+"]
    print(f"SURVIVED  {place} after {len(chosen)} of the {len(covering)} tests that run it")
    print(*(f"    {line[0]} {line[1:].strip()}" for line in changes), sep="\n", flush=True)
    return None


def _print_shares(catchers: dict[Mutant, str | None]) -> None:
    groups = {
        layer: [one for one in catchers if one.path.is_relative_to(PACKAGE / layer)] for layer in LAYERS
    }
    for name, mutants in (groups | {"all": list(catchers)}).items():
        if mutants:
            caught = sum(catchers[one] is not None for one in mutants)
            print(f"{name}: {caught} of {len(mutants)} caught ({caught / len(mutants):.1%})")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.mutations", description=__doc__)
    parser.add_argument("--seed", type=int, default=6, help="chooses the sample")
    parser.add_argument("--size", type=int, default=200, help="the number of mutants")
    parser.add_argument("--budget", type=float, default=10, help="processor seconds of tests for each mutant")
    options = parser.parse_args()
    import_libraries()
    with _in_a_copy() as scratch:
        modules = sorted(path for layer in LAYERS for path in (PACKAGE / layer).rglob("*.py"))
        probes = Probes(modules, scratch / "hits")
        tests = _survey_tests(modules, probes, ROOT / ".mutations_cache")
        places = all_places(modules)
        print(f"{options.size} of {len(places)} places, seed {options.seed}, {len(tests)} tests", flush=True)
        mutants = sample(places, options.size, options.seed)
        catchers = {mutant: _try(mutant, tests, probes, options.budget) for mutant in mutants}
        if unsound := first_failure([test for test in tests if test.name in catchers.values()]):
            sys.exit(f"{unsound} fails without any mutation, so there is no figure.")
    _print_shares(catchers)


main()
