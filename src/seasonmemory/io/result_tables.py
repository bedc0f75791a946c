"""The schema of each table of an analysis or a comparison. A model's tables are in its own folder."""

from seasonmemory.core.kinds import (
    Behaviour,
    Change,
    Discrepancy,
    Finding,
    FitStatus,
    IssueKind,
    Measure,
    PopulationBasis,
    SeasonStatus,
    Sign,
    Statement,
)
from seasonmemory.io.schema import INTERVAL, Schema, by_name, flag, number, text, whole

_REGION = text("The region; prefectures have their English names")
_SEASON = whole("The year in which the season starts")
_M = whole("The memory length, in seasons")
_TERM = text("`ln_r0`, or one of `a1` to `am`")
_R0 = number("R̄₀, the reproduction number without memory")
_Z = number("The relative season size")
_ROWS = whole("Seasons in the regression")
_R2 = {"r2": number("R²"), "adj_r2": number("Adjusted R²")}
_ESTIMATE = number("The estimate")
_LAG = whole("The shortest lag that shows damping, or else the nearest to it")
_AWAY_FROM_START = number(
    "Where `p_damping` ≤ 0.05: the same without the eight weeks on each side of the season's start; empty for totals"
)
_MODEL = text("The forecaster")

SEASONS = Schema(
    "seasons",
    "region and season",
    region=_REGION,
    season=_SEASON,
    count=number("Reported cases; empty if the season is incomplete"),
    weeks_observed=whole("Weeks reported, or months where `unit` is `month`"),
    weeks_expected=whole("Weeks or months in the season"),
    population=number("People"),
    z=number("count ÷ (`reporting_fraction` × population); empty unless `status` is `ok`"),
    xi=number("ξ(z)"),
    status=text("Whether the season is used", SeasonStatus),
    population_basis=text("Where the population comes from", PopulationBasis),
    unit=text("What the source counts by", ("week", "month", "year", "season")),
    start=whole("The week or month in which seasons start"),
    disrupted=flag("Whether `season.disrupted` names it"),
    is_break=flag("Whether `season.breaks` names it"),
    is_rate=flag("Whether `count` is a rate (`per`), whose counting noise is unknown"),
    share_near_start=number("The share of its cases within eight weeks of either end; empty for totals"),
)
QUALITY = Schema(
    "quality",
    "thing to know about the data",
    region=_REGION,
    season=_SEASON,
    kind=text("What it is about", IssueKind),
    detail=text("The particulars, in English"),
)
GAPS = Schema(
    "gaps",
    "season that meets `min_coverage` but lacks some weeks",
    region=_REGION,
    season=_SEASON,
    weeks_missing=whole("Weeks or months without a report"),
    reported=number("Cases in the others"),
    likely_missing=number("An estimate of the cases in the gaps; it is never added to a count"),
    missing_share=number("Their share of both together, which `max_missing_share` limits"),
)
FITS = Schema(
    "fits",
    "region and memory length of the paper's fit",
    region=_REGION,
    m=_M,
    n=_ROWS,
    r0=_R0,
    **_R2,
    status=text("Why there is no fit, if there is none", FitStatus),
)
COEFFICIENTS = Schema(
    "coefficients",
    "term of each of the paper's fits",
    region=_REGION,
    m=_M,
    term=_TERM,
    estimate=_ESTIMATE,
    std_error=number("Its standard error"),
    **INTERVAL,
    p_value=number("Of the two-sided t test against 0"),
)
YEARLY_A1 = Schema(
    "yearly_a1",
    "region and season that follows an observed one",
    region=_REGION,
    season=_SEASON,
    r0=number("The R̄₀ used"),
    a1=number("The paper's yearly a₁, which gives this season exactly; empty after a season of 0"),
    r_eff=number("The effective reproduction number"),
)
TRAJECTORIES = Schema(
    "trajectories",
    "fit, season and kind of run",
    region=_REGION,
    m=_M,
    season=_SEASON,
    kind=text("From the observed past, or from the model's own output", ("one_step", "free_run")),
    z=_Z,
)
LONG_RUN = {
    "equilibrium": number("The largest z that repeats itself"),
    "spectral_radius": number("At the equilibrium"),
    "stable": flag("Whether that is below 1"),
    "lyapunov": number("The Lyapunov exponent, per season"),
    "class": text("What the run does in the end", Behaviour),
    "period": whole("Of a cycle, if it is 200 seasons or less"),
    "peak": number("The largest z of the long run"),
    "zero_share": number("The share of its seasons with z = 0"),
}
DYNAMICS = Schema(
    "dynamics", "fitted model", region=_REGION, model=text("`m1` and so on, or `geometric`"), **LONG_RUN
)
GEOMETRIC = Schema(
    "geometric",
    "region",
    region=_REGION,
    n=_ROWS,
    r0=_R0,
    alpha=number("The response α"),
    sigma=number("The persistence σ"),
    **_R2,
    status=text("`no damping` means that no α > 0 improves on the mean", FitStatus),
)
GEOMETRIC_TRAJECTORIES = Schema(
    "geometric_trajectories", "season of a free run", region=_REGION, season=_SEASON, z=_Z
)

CHANCE = Schema(
    "chance",
    "region",
    region=_REGION,
    best_m=whole("The m with the highest adjusted R²"),
    adj_r2=number("That adjusted R²"),
    p_permutation=number("The share of permuted series whose best m fits as well"),
    q_value=number("The same, corrected for the number of regions"),
    noise_adj_r2=number("The adjusted R² that 5% of permutations reach"),
    p_trend=number("Of the test of a straight trend"),
    p_beyond_trend=number("If there is a trend: the share of permutations around it that fit as well"),
    p_balanced=number("As `p_permutation`, with each m judged against its own permutations"),
    q_balanced=number("The same, corrected for the number of regions"),
    a1_sign=text("That of `a1` in `summary.csv`; `unclear` if its interval holds 0", Sign),
    status=text("Why there is no fit, if there is none", FitStatus),
    finding=text("The result as a word", Finding),
    verdict=text("The result as a sentence, in English"),
    p_damping=number("Of the test that seasons a few years apart are unlike; `finding` rests on it"),
    q_damping=number("The same, corrected for the number of regions"),
    damping_lag=_LAG,
    p_alike=number("Of the test that neighbouring seasons are alike"),
    detectable_a1=number(
        "The weakest a₁ that the test would find four times in five in a series like this one, among as many "
        "regions; empty if there is none"
    ),
    seasons_needed=whole(
        "About how many seasons in all would show an a₁ of −0.3 four times in five; empty if more would not help"
    ),
    p_away_from_start=_AWAY_FROM_START,
)
SUMMARY = Schema(
    "summary",
    "region, with all that one would publish of it",
    region=_REGION,
    seasons=whole("Its complete seasons"),
    first_season=whole("The first of them"),
    last_season=whole("The last"),
    pairs=whole("Pairs of successive seasons that the estimate and the test use"),
    mean_z=number("The mean size of its ordinary seasons"),
    a1=number("The estimate to quote, at m = 1; empty if the pairs are too few"),
    **INTERVAL,
    **{name: CHANCE.columns[name] for name in ("p_damping", "q_damping", "damping_lag", "finding")},
    **{name: CHANCE.columns[name] for name in ("p_away_from_start", "detectable_a1", "seasons_needed")},
    paper_a1=number("a₁ of the paper's fit at m = 1, by least squares on all seasons"),
    paper_r0=number("R̄₀ of that fit"),
    paper_differs_by=text("The main cause, where the two a₁ differ in sign or by over 0.05", Discrepancy),
    best_m=whole("The m at which the paper's fit has the highest adjusted R²"),
    **{name: CHANCE.columns[name] for name in ("adj_r2", "p_permutation")},
)
JOINT_DAMPING = Schema(
    "joint_damping",
    "analysis of several regions",
    regions=whole("Regions tested together"),
    p_damping=number("Of the test for damping"),
    damping_lag=_LAG,
    p_away_from_start=_AWAY_FROM_START,
)
ADJUSTED = Schema(
    "adjusted",
    "term of each region's estimate with `adjust_for`; empty without that key, `breaks` or `disrupted`",
    **COEFFICIENTS.columns
    | {"term": text("`ln_r0`, one of `a1` to `am`, `trend`, a name from `adjust_for`, or `break_SEASON`")},
)
CRITERIA = Schema(
    "criteria",
    "region and memory length, 0 included",
    region=_REGION,
    m=_M,
    n=whole("Seasons, the same for every m"),
    aic=number("AIC, with the variance as a parameter"),
    aicc=number("AICc; empty unless n > m + 3"),
    bic=number("BIC"),
)
BOOTSTRAP = Schema(
    "bootstrap",
    "term of each of the paper's fits",
    region=_REGION,
    m=_M,
    term=text("`r0`, `ln_r0`, or one of `a1` to `am`"),
    estimate=_ESTIMATE,
    **INTERVAL,
)
YEARLY_A1_INTERVALS = Schema(
    "yearly_a1_intervals",
    "yearly a₁",
    region=_REGION,
    season=_SEASON,
    a1=number("As in `yearly_a1.csv`"),
    **INTERVAL,
    same_sign_r0_from=number("a₁ keeps its sign for any R̄₀ above this"),
    same_sign_r0_to=number("and below this"),
    sign_is_firm=flag("Whether the whole interval has the sign of a₁"),
)
SENSITIVITY = Schema(
    "sensitivity",
    "region and change to the analysis",
    region=text("The region; empty for all regions together"),
    change=text("What was changed", Change),
    value=whole(
        "The season left out, the start week, or 1 for counts rescaled for sentinels and 0 for counts as read"
    ),
    best_m=whole("The m at which the paper's fit has the highest adjusted R²"),
    adj_r2=number("That adjusted R²"),
    a1=number("That of the paper's fit, at m = 1"),
    estimate=number("The estimate of a₁ behind the verdict, as in `summary.csv`"),
    **INTERVAL,
    p_damping=number("Of the memory test"),
)
START_WEEK = Schema(
    "start_week",
    "region with weekly data",
    region=_REGION,
    start_week=whole("The one in use"),
    suggested_start_week=whole("The middle of the five quietest weeks of an average year"),
)
POOLED = Schema(
    "pooled",
    "term shared by all regions",
    m=_M,
    term=_TERM,
    estimate=_ESTIMATE,
    std_error=number("From leaving out one season at a time"),
    **INTERVAL,
    regions=whole("Regions in the fit"),
    seasons=_ROWS,
    p_regions_differ=number(
        "Of the test that regions share all their a_j at this m; empty if a drift may be why they differ"
    ),
)
SHRUNK = Schema(
    "shrunk",
    "region and term",
    region=_REGION,
    m=_M,
    term=_TERM,
    estimate=number("The region's own"),
    pooled=number("That of all regions"),
    own_weight=number("The weight of the region's own"),
    shrunk=number("The weighted mean of the two"),
    ci_low=number("Lower end of the 95% interval of the region's own"),
    ci_high=number("Its upper end"),
)
FINDINGS = Schema(
    "findings",
    "statement that the report makes",
    kind=text("What is stated", Statement),
    region=text("The region that it is about; empty if it is about several"),
    season=whole("The season that it is about"),
    subject=text("The forecaster, term or list of seasons that it is about"),
    n=whole("How many regions or seasons it holds for"),
    of=whole("Out of how many"),
    estimate=number("Its main number"),
    low=number("The lower end of that number's interval"),
    high=number("The upper end"),
    reference=number("What the number is held against"),
    p=number("The p-value behind it"),
)

FORECAST = Schema(
    "forecast",
    "region, season and quantile, as hubverse model output",
    location=_REGION,
    season=_SEASON,
    target=text("Multiply by population × `reporting_fraction` for cases", ("z",)),
    horizon=whole("Seasons ahead"),
    output_type=text("As the hubs require", ("quantile",)),
    output_type_id=number("The quantile's level"),
    value=number("The quantile"),
)
BACKTEST = Schema(
    "backtest",
    "forecast that earlier seasons would have given",
    region=_REGION,
    season=_SEASON,
    model=_MODEL,
    predicted=number("z, one season ahead"),
    observed=_Z,
    scale=number("The region's mean z before that season"),
    status=text("`underdetermined` marks a fit without a degree of freedom", FitStatus),
    **{f"q{level:02}": number(f"The {level}% quantile, for `auto`") for level in (5, 25, 75, 95)},
    wis=number("The weighted interval score, for `auto`"),
)
SCORES = Schema(
    "scores",
    "forecaster",
    model=_MODEL,
    n=whole("Forecasts scored"),
    mae=number("Mean absolute error ÷ `scale`"),
    auto_ratio=number("The error of `auto` over this one's, on the same forecasts"),
    wis=number("Mean `wis` ÷ `scale`"),
    coverage_50=number("The share of outcomes in the 50% interval"),
    coverage_90=number("The share in the 90% interval"),
)
SCORES_BY_HORIZON = Schema(
    "scores_by_horizon", "horizon and forecaster", horizon=whole("Seasons ahead"), **SCORES.columns
)
_SEEN = whole("Weeks or months of the season up to the last report")
PROJECTION = Schema(
    "projection",
    "region, about the season under way",
    region=_REGION,
    season=_SEASON,
    weeks_seen=_SEEN,
    count_so_far=number("Cases reported in them"),
    **{
        f"q{level:02}": number(f"The {level}% quantile of the season's cases")
        for level in (5, 25, 50, 75, 95)
    },
    p_above_last=number(
        "The chance that it ends above last season; 1 only if it already has, else 0.01 to 0.99"
    ),
    p_above_largest=number("The same for the largest season so far"),
    weeks_missing=whole("How many of `weeks_seen` have no report"),
    likely_missing=number(
        "The cases estimated for those; they are in the quantiles, but not in `count_so_far`"
    ),
)
PROJECTION_BACKTEST = Schema(
    "projection_backtest",
    "projection that earlier weeks would have given",
    region=_REGION,
    season=_SEASON,
    weeks_seen=_SEEN,
    model=_MODEL,
    predicted=number("The season's cases"),
    observed=number("What they came to"),
    **{f"q{level:02}": number(f"The {level}% quantile, for `auto`") for level in (5, 95)},
    scale=number("The region's mean cases in earlier seasons"),
)
PROJECTION_SCORES = Schema(
    "projection_scores",
    "forecaster and number of weeks seen",
    model=_MODEL,
    weeks_seen=_SEEN,
    **{name: SCORES.columns[name] for name in ("n", "mae", "auto_ratio", "coverage_90")},
)
WEIGHTS = Schema(
    "weights",
    "member of the blend and horizon",
    horizon=whole("Seasons ahead, as in `forecast.csv`; a projected season has no rows"),
    model=_MODEL,
    weight=number("In the current forecast"),
)

FORECAST_TABLES = by_name(
    FORECAST, BACKTEST, SCORES, SCORES_BY_HORIZON, WEIGHTS, PROJECTION, PROJECTION_BACKTEST, PROJECTION_SCORES
)
"""Those that an analysis with `forecast: false` lacks."""
ANALYSIS_TABLES = by_name(
    SUMMARY,
    SEASONS,
    QUALITY,
    GAPS,
    FITS,
    COEFFICIENTS,
    YEARLY_A1,
    TRAJECTORIES,
    DYNAMICS,
    GEOMETRIC,
    GEOMETRIC_TRAJECTORIES,
    CHANCE,
    JOINT_DAMPING,
    ADJUSTED,
    FINDINGS,
    CRITERIA,
    BOOTSTRAP,
    YEARLY_A1_INTERVALS,
    SENSITIVITY,
    START_WEEK,
    POOLED,
    SHRUNK,
    *FORECAST_TABLES.values(),
)

_MEASURE = text("The pooled a₁, its R², or the mean z", Measure)
ESTIMATES = Schema(
    "estimates",
    "side and measure",
    name=text("The group or analysis"),
    measure=_MEASURE,
    estimate=_ESTIMATE,
    **INTERVAL,
    regions=whole("Regions on that side"),
    seasons=whole("Its seasons"),
)
DIFFERENCES = Schema(
    "differences",
    "pair of sides and measure",
    first=text("One side"),
    second=text("The other"),
    measure=_MEASURE,
    first_estimate=number("That of the first"),
    second_estimate=number("That of the second"),
    difference=number("The first less the second"),
    **INTERVAL,
    sign=text("`unclear` if the interval holds 0; empty if there is none", Sign),
    may_drift=flag(
        "Whether the counts of either side seem to drift, which can pass for a difference in memory"
    ),
)
REGIONS = Schema(
    "regions",
    "analysis and region of a comparison",
    analysis=text("The analysis"),
    region=_REGION,
    a1=number("The region's own, at the comparison's m; at m = 1 it is that of `summary.csv`"),
    **INTERVAL,
    finding=text("As in `chance.csv`", Finding),
    negative_share=number(
        "The share of its undisrupted pairs of seasons in which the paper's yearly a₁ is negative"
    ),
    p_analysis=number(
        "Of the test that the analysis has memory in any of these regions, corrected for the number of analyses"
    ),
)
TRAITS = Schema(
    "traits",
    "trait and measure",
    trait=text("A column of `traits`; `population` is its log₁₀"),
    measure=text("a₁, or the regions' mean z", (Measure.A1, Measure.MEAN_Z)),
    estimate=number("The change in the measure for one standard deviation of the trait"),
    **INTERVAL,
    regions=whole("Regions that have both"),
    trait_sd=number("That standard deviation"),
    p_value=number("Of the two-sided t test against 0"),
    p_adjusted=number("The same, corrected for the number of traits (Holm)"),
    sign=text("`unclear` if `p_adjusted` is above 0.05; empty if there is no estimate", Sign),
    may_drift=flag("Whether the counts seem to drift, which can pass for a difference in memory"),
    lacking=text("The regions without a value of this trait"),
)
COMPARISON_TABLES = by_name(ESTIMATES, DIFFERENCES, REGIONS, TRAITS)
