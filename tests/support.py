"""Helpers for the tests: small invented data, and the command line."""

import ctypes
import io
import os
import re
import resource
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from warm import run_warm

from seasonmemory.core.weeks import weeks_in_year

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
SCRIPT = "<script>alert(1)</script>"
AWKWARD = [SCRIPT, "=1+1", "$x$", "a_b&c", "../x", "NA"]


def shared(*parts):
    """A path among the publishers' files and reference tables, which are not part of the project."""
    if not SHARED.is_dir():
        pytest.skip("the folder ../shared, with real files and reference tables, is absent")
    return SHARED.joinpath(*parts)


def python(*arguments, cwd=None, **options):
    """With options for the process, such as `env`, it starts afresh."""
    line = [sys.executable, *map(str, arguments)]
    if not options:
        return run_warm(line, cwd)
    return subprocess.run(line, cwd=cwd, capture_output=True, encoding="utf-8", **options)


def command(*arguments, **options):
    return python("-m", "seasonmemory", *arguments, **options)


def succeeds(*arguments, **options):
    done = command(*arguments, **options)
    assert done.returncode == 0, done.stderr
    return done


def pending(folder, target="validate", **options):
    """The jobs that a run would do."""
    done = succeeds("run", target, "--", "--dry-run", cwd=folder, **options)
    return set(re.findall(r"log: (?:results/)?logs/(.*)\.log", done.stdout + done.stderr))


def without_privileges():
    """For `preexec_fn`: makes file permissions bind even root, by dropping CAP_DAC_OVERRIDE."""
    if os.geteuid() == 0:
        ctypes.CDLL(None).prctl(24, 1, 0, 0, 0)


def within_four_gigabytes():
    """For `preexec_fn`. The cap on processor time ends a runaway, and is far above what a refusal takes."""
    resource.setrlimit(resource.RLIMIT_AS, (4 * 2**30, 4 * 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def the_error(done):
    """The one plain message of a failed command."""
    errors = [line for line in done.stderr.splitlines() if line.startswith("Error: ")]
    assert done.returncode != 0
    assert len(errors) == 1, done.stderr
    assert "Traceback" not in done.stderr
    return errors[0]


def frame(text):
    return pd.read_csv(io.StringIO(text))


def weekly_counts(regions=("North", "South"), first=2005, last=2020, seed=0, calendar="iso"):
    """Winter epidemics that alternate between large and small."""
    rng, rows = np.random.default_rng(seed), []
    for region in regions:
        sizes = {
            year: (300 if year % 2 else 100) * rng.uniform(0.8, 1.2) for year in range(first - 1, last + 1)
        }
        for year in range(first, last + 1):
            for week in range(1, weeks_in_year(year, calendar) + 1):
                distance = min(abs(week - 4), abs(week - 56))
                mean = 1 + sizes[year - (week < 31)] * np.exp(-(distance**2) / 30)
                rows.append((region, "influenza", year, week, rng.poisson(mean)))
    return pd.DataFrame(rows, columns=["region", "disease", "year", "week", "count"])


def peaks_in(weeks, years=range(2005, 2016), heights=None):
    """Each region has one epidemic a year, which peaks in its week."""
    rows = []
    for region, peak in weeks.items():
        height = (heights or {}).get(region, 200)
        for year in years:
            for week in range(1, weeks_in_year(year) + 1):
                distance = min((week - peak) % 52, (peak - week) % 52)
                rows.append((region, year, week, round(1 + height * np.exp(-(distance**2) / 30))))
    return pd.DataFrame(rows, columns=["region", "year", "week", "count"])


def analysis(name="flu", **settings):
    quick = {"validation": {"permutations": 199, "bootstrap": 99}, "memory": [1, 2]}
    return {"name": name, "source": "own", "population": 100_000} | quick | settings


def write_study(folder, counts=None, **settings):
    (folder / "config").mkdir(parents=True, exist_ok=True)
    if counts is not None:
        counts.to_csv(folder / "counts.csv", index=False)
    config = {"sources": [{"name": "own", "files": ["counts*.csv"]}], "analyses": [analysis()]} | settings
    (folder / "config/config.yaml").write_text(yaml.safe_dump(config, allow_unicode=True), encoding="utf-8")
    return folder


def teiten_bytes(year, week, counts, issued="2024年01月10日"):
    """A weekly report in IDWR's layout, from {prefecture: influenza cell}."""
    total = sum(int(cell) for cell in counts.values() if str(cell).isdigit())
    rows = [
        ["報告数・定点当り報告数、疾病・都道府県別", "", ""],
        [f"{year}年{week:02}週(01月01日～01月07日)", f"{issued}作成", ""],
        ["", "インフルエンザ", ""],
        ["", "報告", "定当"],
        ["総数", total, "1.00"],
        *(
            [name, cell, f"{int(cell) / 50:.2f}" if str(cell).isdigit() else cell]
            for name, cell in counts.items()
        ),
        ["", "", ""],
    ]
    return "".join(",".join(f'"{cell}"' for cell in row) + "\r\n" for row in rows).encode("cp932")


def first_offer(refusal):
    """The settings of the first reading that the reader's message offers."""
    settings = re.search(r"On the source, set (`.*?`) \(", str(refusal))[1]
    return yaml.safe_load("\n".join(re.findall(r"`(.*?)`", settings)))
