import gc
import os

import pytest
from hypothesis import settings
from killing import let_finish
from loopback import serving
from support import shared

from seasonmemory import read_counts

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each fresh process would compile the library again


def pytest_collection_finish():
    """As in a job: the libraries hold no garbage, so do not search them again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(scope="session")
def idwr():
    return read_counts(shared("data/idwr-teiten"))


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a file of counts."""

    def read_content(content, name="table.csv", **options):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_counts(path, **options)

    return read_content


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with serving() as running:
        yield running


@pytest.fixture
def orphans():
    """A list for the jobs of killed runs. None is left suspended when the test ends."""
    jobs = []
    yield jobs
    let_finish(jobs)
