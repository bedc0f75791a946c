"""Running tests in a fork that has imported the libraries, but nothing of seasonmemory."""

import gc
import os
import pickle
import resource
import signal
import tempfile
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from itertools import groupby
from typing import Any

import pytest

from .probes import Probes

_LIBRARIES = (
    *(
        "babel.messages.pofile",
        "clevercsv",
        "hypothesis.strategies",
        "jinja2",
        "pandas",
        "psutil",
        "pydantic",
    ),
    *("matplotlib.figure", "matplotlib.backends.backend_pdf", "matplotlib.backends.backend_svg"),
    *("pyarrow.parquet", "requests", "scipy.optimize", "scipy.stats", "statsmodels.api", "typer"),
    *("snakemake.cli", "snakemake.workflow", "snakemake.report.html_reporter"),
)
_MEMORY = 8 * 2**30  # bytes, for a mutant that allocates without end
_HANG_FACTOR = 10
_HANG_MARGIN = 30  # seconds
_PYTEST = ["--quiet", "--tb=no", "--assert=plain", "-p", "no:cacheprovider"]


@dataclass(frozen=True)
class Test:
    name: str
    statements: set[int]
    seconds: float
    fixtures: dict[str, float]
    """The seconds of the fixtures that it may share with other tests."""

    @property
    def file(self) -> str:
        return self.name.partition("::")[0]


def import_libraries() -> None:
    for name in _LIBRARIES:
        import_module(name)
    gc.freeze()


def _in_a_fork(work: Callable[[Callable[[Any], None]], None]) -> tuple[list[Any], bool]:
    """What `work` told, and whether it came to its end. No process that it started is left."""
    with tempfile.TemporaryFile(buffering=0) as told:
        child = os.fork()
        if child == 0:
            status = 1
            try:
                os.setsid()
                resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
                for descriptor in (0, 1, 2):
                    os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
                work(lambda message: pickle.dump(message, told))
                status = 0
            finally:
                os._exit(status)
        try:
            _, status = os.waitpid(child, 0)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(child, signal.SIGKILL)
        told.seek(0)
        messages = []
        with suppress(EOFError):
            while True:
                messages.append(pickle.load(told))
    return messages, status == 0


def _processor_seconds() -> float:
    times = os.times()
    return times.user + times.system + times.children_user + times.children_system


class _Survey:
    """A plugin that tells what each passing test runs and costs."""

    def __init__(self, probes: Probes, tell: Callable[[Test], None]) -> None:
        self._probes = probes
        self._tell = tell
        self._statements: set[int] = set()
        self._fixture_statements: dict[str, set[int]] = {}
        self._fixture_seconds: dict[str, float] = {}
        self._began = 0.0
        self._has_passed = True

    @pytest.hookimpl(wrapper=True)
    def pytest_fixture_setup(self, fixturedef: Any) -> Generator[None, Any, Any]:
        if fixturedef.scope == "function":
            return (yield)
        self._statements |= self._probes.take_hits()
        began = _processor_seconds()
        value = yield
        seconds = _processor_seconds() - began
        self._began += seconds
        self._fixture_seconds[fixturedef.argname] = seconds
        self._fixture_statements[fixturedef.argname] = self._probes.take_hits()
        return value

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self._has_passed &= report.passed

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item: Any) -> Generator[None, Any, Any]:
        self._probes.take_hits()
        self._statements = set()
        self._has_passed = True
        self._began = _processor_seconds()
        result = yield
        seconds = _processor_seconds() - self._began
        fixtures = {name: cost for name, cost in self._fixture_seconds.items() if name in item.fixturenames}
        statements = self._statements | self._probes.take_hits()
        for name in fixtures:
            statements |= self._fixture_statements[name]
        if self._has_passed:
            self._tell(Test(item.nodeid, statements, seconds, fixtures))
        return result


def survey(file: str, probes: Probes, left_out: list[str]) -> list[Test]:
    """The tests of this file that pass."""

    def work(tell: Callable[[Test], None]) -> None:
        deselected = [f"--deselect={name}" for name in left_out]
        pytest.main([*_PYTEST, *deselected, file], plugins=[_Survey(probes, tell)])

    tests, _ = _in_a_fork(work)
    return tests


def _alone(test: Test) -> float:
    return test.seconds + sum(test.fixtures.values())


def within_budget(tests: list[Test], budget: float) -> Iterator[Test]:
    """The fastest and most specific tests that fit, with those of a file together, since they share fixtures."""
    by_file: dict[str, list[Test]] = {}
    paid = set()
    for test in sorted(tests, key=lambda test: (_alone(test) + 0.05) * len(test.statements)):
        unpaid = {(test.file, name): cost for name, cost in test.fixtures.items()}
        seconds = test.seconds + sum(cost for key, cost in unpaid.items() if key not in paid)
        if seconds <= budget:
            budget -= seconds
            paid |= set(unpaid)
            by_file.setdefault(test.file, []).append(test)
    for group in by_file.values():
        yield from group


class _Trial:
    """A plugin that runs the given tests in their order, and ends the process at a hang."""

    def __init__(self, tests: list[Test], tell: Callable[[str], None]) -> None:
        self._tests = {test.name: test for test in tests}
        self._tell = tell

    @pytest.hookimpl(trylast=True)
    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[name] for name in self._tests if name in by_name]

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self._tell(nodeid)
        signal.alarm(round(_HANG_FACTOR * _alone(self._tests[nodeid]) + _HANG_MARGIN))


def first_failure(tests: list[Test]) -> str | None:
    """The first test that fails or hangs, or the file that cannot be imported."""

    def work(tell: Callable[[str], None]) -> None:
        for file, group in groupby(tests, key=lambda test: test.file):
            tell(file)
            signal.alarm(_HANG_MARGIN)
            status = pytest.main([*_PYTEST, "--exitfirst", file], plugins=[_Trial(list(group), tell)])
            if status not in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED):
                raise SystemExit

    begun, has_ended = _in_a_fork(work)
    return None if has_ended else begun[-1]
