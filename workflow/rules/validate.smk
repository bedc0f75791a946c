# Needs the seasons and fits. Makes the forecasts, the tests against chance, the findings that rest on both, and the comparisons.


rule forecast_seasons:
    """Also writes the forecast as a hub, in `hub/`."""
    input:
        seasons=rules.sum_seasons.output.seasons,
        series=rules.sum_seasons.output.series,
        selection=rules.sum_seasons.output.selection,
        overview=of_source(rules.read_source.output.overview),
    output:
        forecast=report(OUT / "{analysis}/forecast.csv", category="{analysis}", subcategory="Tables"),
        scores=report(OUT / "{analysis}/scores.csv", category="{analysis}", subcategory="Tables"),
        backtest=OUT / "{analysis}/backtest.csv",
        scores_by_horizon=OUT / "{analysis}/scores_by_horizon.csv",
        weights=OUT / "{analysis}/weights.csv",
        projection=report(OUT / "{analysis}/projection.csv", category="{analysis}", subcategory="Tables"),
        projection_backtest=OUT / "{analysis}/projection_backtest.csv",
        projection_scores=OUT / "{analysis}/projection_scores.csv",
        curves=WORK / "analyses/{analysis}/curves.parquet",
    log:
        OUT / "logs/forecast_seasons/{analysis}.log",
    priority: 2
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory_for_counts,
        runtime=20,
    params:
        memory=analysis("memory"),
        forecast=analysis("forecast"),
    script:
        "../../scripts/forecast_seasons.py"


rule weigh_evidence:
    input:
        seasons=rules.sum_seasons.output,
        fits=rules.fit_memory.output,
        forecasts=lambda wildcards: forecasts_of([wildcards.analysis]),
        selection=rules.sum_seasons.output.selection,
        overview=of_source(rules.read_source.output.overview),
        covariates=users_files(covariates_file),
    output:
        summary=report(OUT / "{analysis}/summary.csv", category="{analysis}", subcategory="Tables"),
        chance=report(OUT / "{analysis}/chance.csv", category="{analysis}", subcategory="Tables"),
        joint_damping=OUT / "{analysis}/joint_damping.csv",
        adjusted=OUT / "{analysis}/adjusted.csv",
        criteria=OUT / "{analysis}/criteria.csv",
        bootstrap=OUT / "{analysis}/bootstrap.csv",
        yearly_a1_intervals=OUT / "{analysis}/yearly_a1_intervals.csv",
        sensitivity=OUT / "{analysis}/sensitivity.csv",
        pooled=OUT / "{analysis}/pooled.csv",
        shrunk=OUT / "{analysis}/shrunk.csv",
        findings=report(OUT / "{analysis}/findings.csv", category="{analysis}", subcategory="Tables"),
        statements=WORK / "analyses/{analysis}/statements.json",
    log:
        OUT / "logs/weigh_evidence/{analysis}.log",
    priority: 2
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory_for_counts,
        runtime=60,
    params:
        checksums=checksums(covariates_file),
        memory=analysis("memory"),
        adjust_for=analysis("adjust_for"),
        validation=analysis("validation"),
        seed=SEED,
    script:
        "../../scripts/weigh_evidence.py"


rule compare_results:
    input:
        tables=lambda wildcards: expand(
            [
                rules.sum_seasons.output.seasons,
                rules.fit_memory.output.yearly_a1,
                rules.weigh_evidence.output.chance,
            ],
            analysis=compared(wildcards),
        ),
        traits=users_files(traits_file),
    output:
        estimates=OUT / "comparisons/{comparison}/estimates.csv",
        differences=OUT / "comparisons/{comparison}/differences.csv",
        regions=OUT / "comparisons/{comparison}/regions.csv",
        traits=OUT / "comparisons/{comparison}/traits.csv",
        trait_points=WORK / "comparisons/{comparison}/trait_points.parquet",
        trait_lines=WORK / "comparisons/{comparison}/trait_lines.parquet",
    log:
        OUT / "logs/compare_results/{comparison}.log",
    priority: 2
    conda:
        ENVIRONMENT
    resources:
        mem_mb=BASE_MB,
        runtime=20,
    params:
        comparison=comparison,
        checksums=checksums(traits_file),
        seed=SEED,
    script:
        "../../scripts/compare_results.py"


VALIDATION = forecasts_of(list(plan.analyses)) + for_all(
    [*rules.weigh_evidence.output, *rules.compare_results.output]
)
