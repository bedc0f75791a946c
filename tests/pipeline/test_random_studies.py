"""Whatever keys a config combines, its study runs to the end and reads well."""

import os
import re

import pytest
from random_studies import write_random_study
from support import pending, succeeds

ONE_CASE_IN_ALL = 27
SEEDS = sorted({*range(int(os.environ.get("SEASONMEMORY_STUDIES", "2"))), ONE_CASE_IN_ALL})
UNFINISHED_TEXT = re.compile(r"\bnan\b|\bNaN\b|<NA>|\bNone\b(?! of)|\binf\b|−0\.00\b|\{[a-z_]{3,}\}")


def text_of(path):
    return re.sub(r"(?s)<script>.*?</script>|<style>.*?</style>", "", path.read_text(encoding="utf-8"))


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")  # the warm jobs inherit this
@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_study_runs_without_a_librarys_warning_or_a_raw_value(tmp_path, seed):
    succeeds("run", cwd=write_random_study(tmp_path, seed))
    results = tmp_path / "results"
    for path in [results / "report.html", *results.glob("paper/*.md"), *results.glob("*/quality.csv")]:
        assert not UNFINISHED_TEXT.findall(text_of(path)), path.name
    assert not pending(tmp_path, "all")
