# Needs the seasons and fits. Makes the tests against chance, the forecasts and the long-run classes.

VALIDATION = [
    OUT / name / f"{table}.csv" for name in ANALYSES for table in ("chance", "forecast", "dynamics")
]


rule weigh_evidence:
    input:
        OUT / "{name}/seasons.csv",
        OUT / "{name}/fits.csv",
        OUT / "{name}/coefficients.csv",
        OUT / "{name}/yearly_a1.csv",
        folders.work("{name}", "series.parquet"),
        folders.work("{name}", "shifted.parquet"),
    output:
        report(OUT / "{name}/chance.csv", category="{name}", subcategory="Tables"),
        OUT / "{name}/criteria.csv",
        OUT / "{name}/bootstrap.csv",
        OUT / "{name}/yearly_a1_intervals.csv",
        OUT / "{name}/sensitivity.csv",
        OUT / "{name}/start_week.csv",
        OUT / "{name}/pooled.csv",
        OUT / "{name}/shrunk.csv",
    log:
        LOGS / "weigh_evidence/{name}.log",
    wildcard_constraints:
        name=ANY_ANALYSIS,
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        command=plan.command("weigh_evidence", plan.weighing),
    shell:
        "{params.command} {log:q}"


rule forecast_seasons:
    input:
        OUT / "{name}/seasons.csv",
    output:
        report(OUT / "{name}/forecast.csv", category="{name}", subcategory="Tables"),
        report(OUT / "{name}/scores.csv", category="{name}", subcategory="Tables"),
        OUT / "{name}/backtest.csv",
        OUT / "{name}/weights.csv",
    log:
        LOGS / "forecast_seasons/{name}.log",
    wildcard_constraints:
        name=ANY_ANALYSIS,
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        command=plan.command("forecast_seasons", plan.forecasting),
    shell:
        "{params.command} {log:q}"


rule classify_dynamics:
    input:
        OUT / "{name}/seasons.csv",
        OUT / "{name}/coefficients.csv",
    output:
        OUT / "{name}/dynamics.csv",
        OUT / "{name}/geometric.csv",
        OUT / "{name}/geometric_trajectories.csv",
    log:
        LOGS / "classify_dynamics/{name}.log",
    wildcard_constraints:
        name=ANY_ANALYSIS,
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        command=plan.command("classify_dynamics", plan.nothing),
    shell:
        "{params.command} {log:q}"
