"""The library's results, as a notebook shows, draws and loads them."""

import shutil
import subprocess
import sys
import tarfile

import matplotlib
import numpy as np
import pandas as pd
import pytest
from scenarios import SCENARIOS
from support import ROOT, analysis, shared, succeeds, weekly_counts, write_study

import seasonmemory as sm
from seasonmemory.core.arrays import stream
from seasonmemory.notebook.plotting import ANALYSIS_KINDS, FIT_KINDS, REGION_KINDS

SEASONS = SCENARIOS["A season six times as large"].table(-0.3, 12, stream(1)).drop(index=4)
FIT = sm.fit_memory(SEASONS, [1, 2, 3])


def test_a_fit_shows_as_a_short_table():
    summary = FIT.summary()
    best = FIT.fits.loc[FIT.fits.groupby("region")["adj_r2"].idxmax()]
    assert summary[summary["best"]].index.tolist() == best.index.tolist()
    assert summary["a1"].tolist() == FIT.coefficients.query("term == 'a1'")["estimate"].tolist()
    assert len(repr(FIT)) < 1000
    assert len(repr(sm.estimate_memory(SEASONS, permutations=19))) < 1000
    hostile = sm.fit_memory(SEASONS.assign(region=SEASONS["region"] + "<script>"), 1)
    assert "R0000&lt;script&gt;" in hostile._repr_html_()


def test_ols_is_statsmodels_own_result_of_the_same_fit():
    from statsmodels.regression.linear_model import RegressionResultsWrapper

    result = FIT.ols(2, "R0000")
    ours = FIT.coefficients.query("region == 'R0000' and m == 2").set_index("term")
    assert isinstance(result, RegressionResultsWrapper)
    np.testing.assert_allclose(result.params[ours.index], ours["estimate"])
    np.testing.assert_allclose(result.conf_int(), ours[["ci_low", "ci_high"]])
    assert result.resid.index.tolist() == [1992, 1993, *range(1997, 2010)]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: FIT.ols(1), "Name one `region`"),
        (lambda: FIT.ols(4, "R0000"), "Choose from: 1, 2, 3"),
        (lambda: FIT.plot("return map", "R0000"), "Did you mean 'return_map'"),
        (lambda: FIT.plot("free_run", "R000"), "no region 'R000'"),
        (lambda: sm.fit_memory([0.01, 0.02]).ols(1), "too few"),
        (lambda: sm.fit_memory([0.01, 0.02]).plot("free_run"), "cannot be drawn"),
        (lambda: sm.load_results(ROOT / "docs"), "no folder of results"),
    ],
)
def test_a_bad_request_gets_one_plain_error(call, words):
    with pytest.raises(sm.InputError, match=words):
        call()


@pytest.mark.parametrize("kind", FIT_KINDS)
def test_a_fit_draws_itself_whatever_the_users_settings(kind):
    z = SEASONS.query("region == 'R0001'")["z"].to_numpy()
    with matplotlib.rc_context({"font.size": 30, "text.parse_math": True}):
        before = dict(matplotlib.rcParams)
        hostile = sm.fit_memory(SEASONS.assign(region=SEASONS["region"] + "$^$"), 1)
        figures = [hostile.plot(kind, "R0001$^$"), sm.fit_memory(z, 1).plot(kind)]
        assert dict(matplotlib.rcParams) == before
        for figure in figures:
            assert figure._repr_png_().startswith(b"\x89PNG")
            drawn = np.concatenate([line.get_xydata().ravel() for axes in figure.axes for line in axes.lines])
            assert z[3] in drawn


def test_importing_and_drawing_leave_matplotlibs_settings_alone():
    code = """
import matplotlib as mpl, seasonmemory as sm
mpl.rcParams["font.family"] = "serif"
before = {key: dict.__getitem__(mpl.rcParams, key) for key in mpl.rcParams}
sm.fit_memory([0.01, 0.03, 0.012, 0.028, 0.015], 1).plot("return_map")
print([key for key, value in before.items() if dict.__getitem__(mpl.rcParams, key) != value])
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored")
    (folder / "births.csv").write_text("year,births\n2010,20\n2011,25\n")
    settings = [analysis(covariates="births.csv", focus="Tokyo")]
    write_study(folder, weekly_counts(["Tokyo", "Osaka"]), analyses=settings, names={"Osaka": "Naniwa"})
    succeeds("run", "validate", cwd=folder)
    return folder


def test_stored_results_have_their_tables_and_every_figure(study):
    results = sm.load_results(study / "results")
    assert list(results) == list(sm.load_results(study)) == ["flu"]
    flu = results["flu"]
    assert (
        flu.summary["a1"].tolist()
        == pd.read_csv(study / "results/flu/summary.csv", converters={"a1": float})["a1"].tolist()
    )
    assert {"summary", "sensitivity", "forecast", "plot"} <= set(dir(flu))
    with pytest.raises(AttributeError, match="Did you mean 'summary'"):
        flu.summry  # noqa: B018
    for kind in (*REGION_KINDS, *ANALYSIS_KINDS):
        assert flu.plot(kind).axes
    assert flu.plot("bifurcation", "大阪府").get_suptitle().startswith("flu, Naniwa")


def test_stored_results_tell_what_they_lack_and_that_they_are_out_of_date(study, tmp_path, caplog):
    shutil.copytree(study / "results", tmp_path / "copy", ignore=shutil.ignore_patterns(".work"))
    (tmp_path / "copy/OUT-OF-DATE.txt").touch()
    flu = sm.load_results(tmp_path / "copy")["flu"]
    assert "out of date" in caplog.text
    assert flu.plot("return_map").axes
    with pytest.raises(sm.InputError, match="lack the table `series`"):
        flu.plot("weekly_counts")


@pytest.mark.parametrize("release", ["4f561cc", "510fdeb", "14b053f"])
def test_the_results_of_each_earlier_release_load(release, tmp_path):
    with tarfile.open(shared("released", release, "study.tar.gz")) as archive:
        archive.extractall(tmp_path, filter="data")
    for name, stored in sm.load_results(tmp_path / "study").items():
        for table in set(dir(stored)) - {"plot"}:
            assert len(getattr(stored, table)) == len(
                pd.read_csv(tmp_path / f"study/results/{name}/{table}.csv")
            )
        assert all(stored.plot(kind).axes for kind in FIT_KINDS)
