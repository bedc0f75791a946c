import datetime as dt

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import integrate, stats
from support import command, shared, succeeds, the_error

from seasonmemory import InputError
from seasonmemory.models.outbreak_end.intervals import FAMILIES, Days, fit_days, pair_likelihoods
from seasonmemory.models.outbreak_end.line_lists import read_cases, read_pairs, read_secondary_cases
from seasonmemory.models.outbreak_end.offspring import POISSON_K, fit_offspring
from seasonmemory.models.outbreak_end.parameters import Observations, Parameters
from seasonmemory.models.outbreak_end.risk import Transmission, further_cases
from seasonmemory.models.outbreak_end.run import estimate_end
from seasonmemory.models.outbreak_end.settings import OutbreakEnd
from seasonmemory.models.outbreak_end.tables import outbreak_end_tables

SCIPY = {"gamma": stats.gamma, "lognormal": stats.lognorm, "weibull": stats.weibull_min}
MERS = ["--serial-mean", 12.6, "--serial-sd", 2.8, "--r", 0.75, "--k", 0.14]


def declarations(file, serial_interval, r, k, **settings):
    given = {
        "cases": str(shared("data/outbreaks", file)),
        "serial_interval": serial_interval,
        "offspring": {"r": r, "k": k},
    }
    return estimate_end(OutbreakEnd(**given, draws=40, **settings), 1)[1]["declaration"]


def test_mers():
    table = declarations("mers-korea-2015.csv", {"mean": 12.6, "sd": 2.8}, 0.75, 0.14, incubation_days=14)
    rows = table.query("undiagnosed == 0")
    assert rows["date"].tolist() == ["2015-07-21", "2015-07-23"]
    assert rows["probability"].tolist() == pytest.approx([0.031670, 0.008022], abs=5e-7)
    assert set(rows["twice_incubation"]) == {"2015-07-30"}
    assert ((rows["earliest"] < rows["date"]) & (rows["date"] < rows["latest"])).all()
    assert table.query("threshold == 0.05")["probability"].max() < 0.05
    assert table.query("threshold == 0.05")["day"].diff().sum() > 0


def test_covid_clusters_with_reporting_delay():
    serial, delay = {"family": "weibull", "mean": 4.848, "shape": 2.305}, {"mean": 7.207005, "sd": 4.678002}
    table = declarations("covid-clusters-japan-2020.csv", serial, 0.5, 0.25, reporting_delay=delay)
    rows = table.query("undiagnosed == 0 and threshold == 0.05 and basis == 'report'")
    assert rows.set_index("name")["after_last_report"].to_dict() == {"A": 23, "B": 14, "C": 22, "D": 17}


def test_ebola():
    table = declarations("ebola-likati-2017.csv", {"mean": 15.3, "sd": 9.3}, 0.95, 0.18)
    assert table.query("undiagnosed == 0")["day"].tolist() == [83, 94]
    assert read_secondary_cases(shared("data/outbreaks/ebola-likati-2017.csv")).tolist() == [
        2,
        2,
        2,
        0,
        0,
        1,
        0,
        0,
    ]


def test_the_28_pairs():
    windows = read_pairs(shared("data/outbreaks/covid-serial-interval-pairs.csv"), None)
    gamma, lognormal, weibull = (fit_days(family, windows) for family in FAMILIES)
    found = [np.log(lognormal.days.scale), lognormal.days.shape, lognormal.log_likelihood]
    found += [gamma.days.shape, gamma.days.scale, weibull.days.shape, weibull.days.scale]
    assert found == pytest.approx([1.3892, 0.5441, -62.4142, 3.4974, 1.3265, 1.9480, 5.2568], abs=1e-4)
    assert lognormal.aic < gamma.aic < weibull.aic


@pytest.mark.parametrize("family", FAMILIES)
def test_the_likelihood_is_the_double_integral_for_any_windows(family):
    days = Days.with_mean(family, 5, 3)
    law = SCIPY[family](days.shape, scale=days.scale)
    assert [law.mean(), law.std()] == pytest.approx([5, 3])
    windows = np.array([[0, 1, 4, 5], [0, 14, 3, 20], [0, 30, 10, 11], [0, 1, 0, 1], [0, 2, 40, 41]], float)
    expected = [
        integrate.quad(
            lambda e, sl=sl, sr=sr: law.sf(sl - e) - law.sf(sr - e), el, er, epsabs=0, points=[sl, sr]
        )[0]
        / (er - el)
        for el, er, sl, sr in windows
    ]
    np.testing.assert_allclose(pair_likelihoods(days, windows), expected, rtol=1e-6)


@pytest.mark.parametrize("family", FAMILIES)
def test_wide_windows_do_not_bias_the_fit(family):
    rng, truth = np.random.default_rng(0), Days.with_mean(family, 6, 3)
    first = rng.uniform(0, 7, 4000)
    second = first + SCIPY[family](truth.shape, scale=truth.scale).rvs(4000, random_state=rng)
    offset = rng.uniform(0, 5, 4000)
    start = (second - offset) // 5 * 5 + offset
    fit = fit_days(family, np.column_stack([0 * first, 0 * first + 7, start, start + 5]))
    assert [fit.days.mean, fit.days.sd] == pytest.approx([6, 3], rel=0.05)


def test_offspring_fit_agrees_with_statsmodels():
    counts = np.random.default_rng(1).negative_binomial(0.3, 0.3 / 1.1, 500).astype(float)
    log_r, alpha = sm.NegativeBinomial(counts, np.ones(500)).fit(disp=0, gtol=1e-7).params
    assert fit_offspring(counts) == pytest.approx((np.exp(log_r), 1 / alpha), rel=1e-4)
    assert fit_offspring(np.array([1.0, 1, 2, 0])) == (1, POISSON_K)


def test_the_closed_form_equals_the_papers_sums():
    f, h = (
        np.diff(law.cdf(np.arange(-1, 40))) for law in (stats.gamma(4, scale=1.5), stats.gamma(2, scale=2))
    )
    y, onsets = np.arange(3000), np.bincount([0, 3, 3], minlength=30).astype(float)

    def reported(t):
        return sum(f[s - lag] * h[lag] for s in range(2, t + 1) for lag in range(1, s))

    none = [(stats.nbinom(0.2, 0.2 / 1.1).pmf(y) * reported(20 - day) ** y).sum() for day in (0, 3, 3)]
    model = Transmission(Days("gamma", 4, 1.5), 0.9, 0.2, Days("gamma", 2, 2))
    assert further_cases(model, onsets)[20] == pytest.approx(1 - np.prod(none), rel=1e-10)
    assert further_cases(model, onsets, 0.5) == pytest.approx(further_cases(model, 2 * onsets))


def test_a_japanese_line_list(tmp_path):
    text = "患者一覧\n\n番号,発症日,届出日\n1,令和6年4月1日,R6.4.3\n2,不明,２０２４/４/９\n※速報"
    (tmp_path / "a.csv").write_bytes(text.encode("cp932"))
    cases = read_cases(tmp_path / "a.csv", {}, None)
    assert (cases["onset"] - cases["onset"].min()).tolist() == [0, 8]
    assert cases["filled"].tolist() == [False, True]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("onset\n2024-02-30", "row 2.*not a day"),
        ("onset\n01/02/2024", "row 2.*the day first.*`date_order: dmy`"),
        ("onset\n2024-01-01\nsoon", "row 3.*no date"),
        ("onset\n2024-01-01\n2124-01-01", "row 3.*future"),
        ("onset\n2024-01-01\n2024-01-02\n2004-01-01", "row 4.*ten years"),
        ("id,onset\n1,2024-01-01\n2,", "row 3.*neither"),
        ("onset,report\n2024-03-01,2024-02-25", "row 2.*before the onset"),
        ("when\n2024-01-01", "no header"),
        ("onset\n", "no rows"),
    ],
)
def test_impossible_dates(tmp_path, content, message):
    (tmp_path / "a.csv").write_text(content)
    with pytest.raises(InputError, match=message):
        read_cases(tmp_path / "a.csv", {}, None)


def test_the_quick_command(tmp_path):
    (tmp_path / "cases.csv").write_text("onset\n2024-01-01\n2024-01-10")
    waiting = stats.gamma((12.6 / 2.8) ** 2, scale=2.8**2 / 12.6).sf
    day = next(t for t in range(10, 99) if np.prod((1 + 0.75 / 0.14 * waiting([t, t - 9])) ** -0.14) > 0.95)
    assert (
        f"below 5% on 2024-01-{1 + day}" in succeeds("outbreak-end", "cases.csv", *MERS, cwd=tmp_path).stdout
    )
    assert (tmp_path / "outbreak-end.png").read_bytes().startswith(b"\x89PNG")
    assert "--r with --k" in the_error(command("outbreak-end", "cases.csv", *MERS[:4], cwd=tmp_path))
    assert "offspring.k" in the_error(command("outbreak-end", "cases.csv", *MERS[:-1], -1, cwd=tmp_path))


@pytest.mark.parametrize("spread", ["sd", "shape"])
def test_the_band_has_the_stated_error_in_every_given_parameter(spread):
    settings = OutbreakEnd(
        cases="example",
        serial_interval={"mean": 6, spread: 3},
        offspring={"r": 0.5, "k": 0.3},
        uncertainty=0.2,
        draws=2000,
    )
    draws = Parameters(settings, Observations(), 1).draws
    logs = np.log(
        [[one.serial_interval.mean, getattr(one.serial_interval, spread), one.r, one.k] for one in draws]
    )
    np.testing.assert_allclose(np.exp(logs.mean(axis=0)), [6, 3, 0.5, 0.3], rtol=0.02)
    np.testing.assert_allclose(np.cov(logs.T), 0.04 * np.eye(4), atol=0.004)


def test_the_band_holds_95_percent_of_the_draws_and_the_plain_rule_waits_twice_the_incubation():
    given = {"serial_interval": {"mean": 6, "sd": 3}, "offspring": {"r": 0.5, "k": 0.3}}
    settings = OutbreakEnd(cases="example", draws=400, incubation_days=5, undiagnosed=[], **given)
    parameters, day = Parameters(settings, Observations(), 1), dt.date(2024, 3, 1).toordinal()
    tables = outbreak_end_tables(
        pd.DataFrame({"cluster": "", "onset": [day], "report": day}), settings, parameters
    )
    drawn = pd.Series([further_cases(one, np.eye(1, 120)[0], 0)[8] for one in parameters.draws])
    assert drawn.between(*tables["probability"].loc[8, ["low", "high"]]).mean() == pytest.approx(
        0.95, abs=0.005
    )
    assert set(tables["declaration"]["twice_incubation"]) == {"2024-03-11"}


def test_the_fits_covariance_is_that_of_a_lognormal_sample():
    gaps = np.random.default_rng(1).lognormal(3, 0.4, 200)
    fit = fit_days("lognormal", np.column_stack([0 * gaps, 0 * gaps + 1, gaps, gaps + 1]))
    np.testing.assert_allclose(np.diag(fit.covariance), [1 / 400, np.log(gaps).var() / 200], rtol=0.02)
