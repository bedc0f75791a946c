"""The studies that the tests of the report look at, and a browser."""

import os
import shutil
import subprocess
import sys
import zipfile

import pandas as pd
import pytest
from playwright.sync_api import sync_playwright
from support import AWKWARD, ROOT, SCRIPT, analysis, python, succeeds, weekly_counts, write_study


@pytest.fixture(scope="session")
def default(tmp_path_factory):
    """The default study, run from the built wheel, in folders with spaces and Japanese in their names."""
    base = tmp_path_factory.mktemp("wheel") / "研究 フォルダ"
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", base, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    zipfile.ZipFile(next(base.glob("*.whl"))).extractall(base / "site")
    environment = os.environ | {"PYTHONPATH": str(base / "site")}
    succeeds("init", "私の study", cwd=base, env=environment)
    done = python(
        ROOT / "tests/warm.py", "-m", "seasonmemory", "run", cwd=base / "私の study", env=environment
    )
    assert done.returncode == 0, done.stderr
    return base / "私の study/results"


@pytest.fixture(scope="session")
def awkward(tmp_path_factory):
    """Run in Japanese; then again with a revision, one more season, and one analysis fewer."""
    folder, counts = tmp_path_factory.mktemp("awkward"), weekly_counts(AWKWARD)
    (folder / "doses.csv").write_text("year,doses $^$ (millions)\n2010,20\n2011,25\n")
    main = analysis(focus=["$x$", "../x"], covariates="doses.csv", season={"first": 2005})
    groups = [{"name": "sides", "analysis": "flu", "groups": {SCRIPT: ["=1+1"], "$^$": "rest"}}]
    settings = {"language": "ja", "comparisons": groups, "figures": {"dpi": 60}}
    write_study(folder, counts[counts["year"] < 2020], analyses=[main], **settings)
    succeeds("run", "report", cwd=folder)
    shutil.copytree(folder / "results/flu", folder / "results/retired")
    counts.loc[100, "count"] += 500
    succeeds("run", cwd=write_study(folder, counts, analyses=[main], **settings))
    return folder / "results"


@pytest.fixture
def open_page():
    """Opens a report, and at the end checks that it made no request and logged nothing."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("Chromium is not installed")
    trouble = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium, args=["--disable-background-networking"]
        )

        def opened(results, width=1200, address=""):
            page = browser.new_page(viewport={"width": width, "height": 900})
            file = (results / "report.html").as_uri()
            for event in ("console", "pageerror", "dialog"):
                page.on(event, lambda what: trouble.append(what))
            page.on("request", lambda request: request.url == file or trouble.append(request.url))
            page.goto(file + address)
            return page

        yield opened
        browser.close()
    assert not trouble


@pytest.fixture(scope="session")
def atlas(tmp_path_factory):
    """Five diseases from one entry, and a sixth with too few cases."""
    diseases = ["influenza", "mumps", "rsv", "herpangina", SCRIPT]
    parts = [
        weekly_counts(["Okinawa", "Tokyo", "Aomori"], 2008, seed=at).assign(disease=one)
        for at, one in enumerate(diseases)
    ]
    counts = pd.concat([*parts, parts[0].assign(disease="rubella", count=0)])
    entry = analysis("all", each_disease="all", memory=[1], season={"start_week": "auto"})
    settings = {
        "analyses": [entry],
        "comparisons": [{"name": "atlas", "analyses": "all"}],
        "figures": {"dpi": 50},
    }
    folder = write_study(tmp_path_factory.mktemp("atlas"), counts, **settings)
    assert "'all' leaves out rubella" in succeeds("run", "report", cwd=folder).stderr
    return folder / "results"
