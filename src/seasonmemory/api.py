"""The functions that `import seasonmemory` offers. Inner modules may change between releases."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from seasonmemory.config.analysis import Analysis, Forecast, Season, Selection, Validation
from seasonmemory.config.checking import validate
from seasonmemory.config.source import Reading
from seasonmemory.core.arrays import Floats
from seasonmemory.core.errors import InputError, listing
from seasonmemory.core.kinds import LEVEL, Statement
from seasonmemory.core.progress import LOG
from seasonmemory.core.sizes import xi
from seasonmemory.core.weeks import Calendar
from seasonmemory.counts.issues import notes
from seasonmemory.counts.load import from_tidy, load_counts, tidy
from seasonmemory.evidence.analysis import estimates_and_tests
from seasonmemory.evidence.chance import chance_table
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.traits import note_lacking, trait_results, trait_values
from seasonmemory.forecast.outlook import forecast_tables
from seasonmemory.forecast.projection_tables import project
from seasonmemory.forecast.weeks import weeks_of
from seasonmemory.io.find import find_files
from seasonmemory.memory.behaviour import one_system
from seasonmemory.memory.dynamics import classify_systems
from seasonmemory.memory.fitting import fit_tables
from seasonmemory.memory.model import free_run, run_with_response
from seasonmemory.memory.panel import Panel
from seasonmemory.models.dynamics.settings import GivenModel
from seasonmemory.notebook.fit import MemoryEstimate, MemoryFit
from seasonmemory.notebook.stored import StoredAnalysis, stored_analyses
from seasonmemory.readers.season_labels import seasons_of
from seasonmemory.readers.traits import read_traits
from seasonmemory.report.phrases import PHRASES
from seasonmemory.report.verdicts import with_verdicts
from seasonmemory.seasons.from_counts import SourceSettings, SummedSeasons, seasons_from_counts
from seasonmemory.seasons.latest_weeks import late_reports

Where = str | os.PathLike[str]
Sizes: TypeAlias = pd.DataFrame | ArrayLike
_MEMORY = (1, 2, 3, 4, 5)
_SOURCE_KEYS = ("per", "trailing_zeros")  # those that a table of counts carries on to its seasons


@dataclass(frozen=True)
class SeasonForecast:
    """The tables of the same names in a results folder."""

    forecast: pd.DataFrame
    backtest: pd.DataFrame
    scores: pd.DataFrame
    weights: pd.DataFrame
    scores_by_horizon: pd.DataFrame = field(default_factory=pd.DataFrame)


@dataclass(frozen=True)
class SeasonProjection:
    """The tables `projection`, `projection_backtest` and `projection_scores` of a results folder."""

    projection: pd.DataFrame
    backtest: pd.DataFrame
    scores: pd.DataFrame


def _season_table(seasons: Sizes) -> pd.DataFrame:
    if isinstance(seasons, pd.Series) and seasons.index.nlevels > 1:
        seasons = seasons.rename("z").reset_index()
    if isinstance(seasons, pd.DataFrame):
        if "season" not in seasons or seasons["season"].dtype.kind in "iu":
            return seasons
        years = seasons_of(seasons["season"])
        return seasons.assign(season=years) if years else seasons
    z = np.asarray(seasons, float)
    if z.ndim != 1:
        raise InputError("Give one series of season sizes, or a table with region, season and z.")
    years = seasons_of(seasons.index) if isinstance(seasons, pd.Series) else None
    if years and len(set(years)) < len(years):
        raise InputError("The series has several values for one season. Sum them with `sum_seasons`.")
    return pd.DataFrame({"region": "series", "season": years or range(len(z)), "z": z})


def _panel(seasons: Sizes) -> Panel:
    return Panel.of(_season_table(seasons))


def _analysis(memory: int | Iterable[int], **settings: Any) -> Analysis:
    """Arguments obey the same rules as the config keys of their names."""
    lengths = list(memory) if isinstance(memory, Iterable) else [memory]
    return validate(Analysis, {"name": "a", "source": "", "population": 1, "memory": lengths} | settings, "")


def read_counts(files: Where | Iterable[Where], **options: Any) -> pd.DataFrame:
    """Read files or globs in any supported layout. `options` are the keys of a source.

    >>> counts = read_counts("data/measles.csv.gz", disease="measles")
    >>> list(counts.columns), counts["region"].nunique()
    (['region', 'disease', 'year', 'week', 'month', 'count', 'per_sentinel'], 40)
    """
    patterns = [files] if isinstance(files, str | os.PathLike) else files
    reading = validate(Reading, options, "read_counts")
    counts = load_counts(
        map(Path, find_files([os.fspath(p) for p in patterns], "read_counts")), reading, check=True
    )
    for note in notes(counts.issues):
        LOG.warning(note)
    table = tidy(counts.table)
    table.attrs |= {"calendar": counts.calendar, **reading.model_dump(include=set(_SOURCE_KEYS))}
    return table


def sum_seasons(
    counts: pd.DataFrame, population: float | Where, *, calendar: Calendar = "iso", **options: Any
) -> pd.DataFrame:
    """Season sizes from a table like that of `read_counts`.

    `options` are an analysis's `disease`, `regions`, `merge`, `reporting_fraction` and
    `adjust_sentinels`, the keys under its `season`, and a source's `per` and `trailing_zeros`. A calendar that
    `read_counts` found is used in place of `iso`. Returns the table `seasons.csv`, whose columns carry `disrupted` and
    `breaks` on to the other functions.

    >>> counts = read_counts("data/measles.csv.gz")
    >>> seasons = sum_seasons(counts, "data/measles-population.csv", start_week=38, regions=["London"])
    >>> int(seasons.set_index("season").at[1950, "weeks_observed"])
    52
    """
    return _seasons(counts, population, calendar, options, "sum_seasons").seasons


def _seasons(
    counts: pd.DataFrame, population: float | Where, calendar: Calendar, options: dict[str, Any], origin: str
) -> SummedSeasons:
    if calendar == "iso":
        calendar = counts.attrs.get("calendar", calendar)
    of_source = {key: options.pop(key, counts.attrs.get(key)) for key in _SOURCE_KEYS}
    reading = validate(Reading, {key: value for key, value in of_source.items() if value}, origin)
    season = {key: options.pop(key) for key in Season.model_fields if key in options}
    people = os.fspath(population) if isinstance(population, os.PathLike) else population
    selection = validate(Selection, {"population": people, "season": season} | options, origin)
    source = SourceSettings("series", calendar, reading.per, reading.trailing_zeros)
    summed = seasons_from_counts(from_tidy(counts, calendar), selection, source)
    for warning in summed.warnings():
        LOG.warning("Warning: %s", warning)
    return summed


def fit_memory(
    seasons: Sizes, memory: int | Iterable[int] = _MEMORY, *, r0: float | None = None
) -> MemoryFit:
    """The paper's fit of equation (4), to one series of sizes (NaN for a gap) or a table with region, season and z.

    It is least squares on all seasons, so a drift or a pandemic misleads it. `estimate_memory` gives the a₁ to quote.

    >>> z = simulate(1.5, [-0.4], start=[0.01], seasons=10)
    >>> fit_memory(z, 1).coefficients["estimate"].round(6).tolist()
    [0.405465, -0.4]
    """
    settings = _analysis(memory, r0=r0)
    table = _season_table(seasons)
    return MemoryFit(**fit_tables(Panel.of(table), settings.memory, settings.r0), seasons=table.copy())


def chance_test(
    seasons: Sizes, memory: int | Iterable[int] = _MEMORY, *, permutations: int = 2000, seed: int = 1
) -> pd.DataFrame:
    """Do seasons damp later ones by more than chance? Returns the table `chance.csv`, with a verdict for each region.

    >>> noise = np.random.default_rng(0).uniform(0.01, 0.03, 12)
    >>> chance_test(noise)["finding"].item()
    'chance'
    """
    count = validate(Validation, {"permutations": permutations}, "").permutations
    panel = _panel(seasons)
    fits = fit_tables(panel, _analysis(memory).memory, None)["fits"]
    chance = with_verdicts(chance_table(Estimator(panel), fits, count, seed))
    _warn_of_the_start(seasons, chance)
    return chance


def _warn_of_the_start(seasons: Sizes, tests: pd.DataFrame) -> None:
    passed = tests[tests["p_damping"] <= LEVEL]
    are_years = isinstance(seasons, pd.DataFrame) and "unit" in seasons and (seasons["unit"] == "year").any()
    if len(passed) and are_years:
        LOG.warning("Warning: %s", PHRASES[Statement.START_UNCHECKED])
    if len(passed) and passed["p_away_from_start"].median() > LEVEL:
        LOG.warning("Warning: %s", PHRASES[Statement.HANGS_ON_START])


def estimate_memory(seasons: Sizes, m: int = 1, *, permutations: int = 2000, seed: int = 1) -> MemoryEstimate:
    """The a₁ to quote, with its interval and its test, for each region and for all together.

    It allows for a trend, and heeds the columns `count`, `disrupted` and `is_break` where `seasons` has them.

    >>> seasons = sum_seasons(read_counts("data/measles.csv.gz"), "data/measles-population.csv", start_week=38)
    >>> estimate_memory(seasons).pooled[["a1", "ci_low", "ci_high"]].round(1).values.tolist()
    [[-0.4, -0.5, -0.3]]
    """
    count = validate(Validation, {"permutations": permutations}, "").permutations
    (length,) = _analysis([m]).memory
    regions, pooled = estimates_and_tests(Estimator(_panel(seasons), length), count, seed)
    _warn_of_the_start(seasons, pooled)
    return MemoryEstimate(regions, pooled)


def compare_traits(
    seasons: pd.DataFrame, traits: pd.DataFrame | Where | None = None, *, m: int = 1
) -> pd.DataFrame:
    """Regress the regions' a₁ and mean z on each trait. Returns the table `traits.csv`.

    `traits` is a table or file of `region` and columns of numbers. The log of the population is added, if `seasons` has it.

    >>> seasons = sum_seasons(read_counts("data/measles.csv.gz"), "data/measles-population.csv", start_week=38)
    >>> compare_traits(seasons).set_index("measure").at["a1", "sign"]
    'unclear'
    """
    if not isinstance(seasons, pd.DataFrame):
        raise InputError("compare_traits needs a table with region, season and z.")
    panel = _panel(seasons)
    table = read_traits(Path(traits)) if isinstance(traits, str | os.PathLike) else traits
    values = trait_values(panel, seasons, table)
    if values.empty:
        raise InputError(
            "compare_traits needs a table of traits, or a column `population` among the seasons."
        )
    note_lacking(values)
    return trait_results(panel, values, _analysis(m).memory[0]).table


def forecast_seasons(
    seasons: Sizes, memory: int | Iterable[int] = _MEMORY, *, min_history: int = 8, horizon: int = 3
) -> SeasonForecast:
    """Forecast the next seasons, and score the forecasts that earlier data would have given.

    >>> result = forecast_seasons([0.01, 0.03] * 8, horizon=1)
    >>> result.forecast.query("output_type_id == 0.5")["value"].round(3).item()
    0.01
    """
    settings = validate(Forecast, {"min_history": min_history, "horizon": horizon}, "")
    table = _season_table(seasons)
    return SeasonForecast(
        **forecast_tables(Panel.of(table), _analysis(memory).memory, **settings.model_dump(), seasons=table)
    )


def project_season(
    counts: pd.DataFrame, population: float | Where, calendar: Calendar = "iso", **options: Any
) -> SeasonProjection:
    """Project the total of the season under way, from weekly or monthly counts.

    It takes what `sum_seasons` takes, and `min_history`.

    >>> counts = read_counts("data/measles.csv.gz")
    >>> result = project_season(counts, "data/measles-population.csv", start_week=38, regions=["London"])
    >>> now = result.projection.iloc[0]
    >>> int(now["season"]), bool(now["q05"] >= now["count_so_far"])
    (1964, True)
    """
    history = validate(Forecast, {key: options.pop(key) for key in {"min_history"} & options.keys()}, "")
    summed = _seasons(counts, population, calendar, options, "project_season")
    seasons = summed.seasons
    series = summed.series
    selection = summed.selection
    calendar = summed.calendar
    if series.unit not in ("week", "month"):
        raise InputError("project_season needs weekly or monthly counts. For totals, use forecast_seasons.")
    weeks = weeks_of(series.table, seasons, selection.season, calendar)
    result = SeasonProjection(*project(weeks, history.min_history).tables.values())
    if late := late_reports(series.table, seasons, selection.season, calendar):
        LOG.warning("Warning: %s", late.phrase())
    if len(with_gaps := result.projection.loc[result.projection["weeks_missing"] > 0, "region"]):
        LOG.warning("Warning: the projection estimates unreported weeks in %s.", listing(with_gaps))
    return result


def load_results(folder: Where) -> dict[str, StoredAnalysis]:
    """The results of a run, by the name of each analysis. Its tables are attributes, and `plot` draws its figures.

    >>> measles = load_results("results")["measles"]
    >>> measles.summary.head()
    >>> measles.plot("return_map", "Leeds")
    """
    return stored_analyses(Path(folder).expanduser())


def simulate(
    r0: float, response: Sequence[float] | Callable[[Floats], float], *, start: Sequence[float], seasons: int
) -> Floats:
    """The sizes in `start` (oldest first), followed by `seasons` more from the model.

    `response` is the coefficients a₁ to a_m, or any function φ of the history, newest season first.

    >>> simulate(1.5, [-2.0], start=[0.1], seasons=2).round(3).tolist()
    [0.1, 0.347, 0.0]
    >>> geometric = lambda past: np.exp(-2.0 * past @ 0.4 ** np.arange(len(past)))
    >>> simulate(1.5, geometric, start=[0.1], seasons=3).round(3).tolist()
    [0.1, 0.347, 0.0, 0.177]
    """
    first = np.asarray(start, float)
    if not r0 > 0 or seasons < 0 or first.ndim != 1 or np.isnan(xi(first)).any():
        raise InputError("simulate needs r0 above 0, a list of sizes as `start`, and `seasons` of 0 or more.")
    if callable(response):
        return np.concatenate([first, run_with_response(r0, response, first, seasons)])
    a = np.array(validate(GivenModel, {"name": "a", "r0": r0, "a": list(response)}, "simulate").a)
    if len(first) < len(a):
        raise InputError(f"`start` needs {len(a)} sizes, one for each coefficient.")
    return np.concatenate([first, free_run(np.log(r0), a, first, seasons)])


def classify(r0: float, a: Sequence[float], *, start: Sequence[float] | None = None) -> pd.Series:
    """Equilibrium, stability, Lyapunov exponent and class of a model, as in `dynamics.csv`.

    >>> print(*classify(1.5, [-2.0])[["class", "period"]])
    cycle 2
    """
    given = {"name": "a", "r0": r0, "a": list(a), "start": None if start is None else list(start)}
    model = validate(GivenModel, given, "classify")
    return classify_systems(one_system(model.r0, model.a, model.start)).iloc[0]
