# Needs the seasons and fits. Makes the tests against chance, the forecasts and the long-run classes.

VALIDATION = finished(
    "weigh_evidence", "forecast_seasons", "classify_dynamics", "decide_findings", of=ANALYSES
)


rule weigh_evidence:
    input:
        rules.sum_seasons.output,
        rules.fit_memory.output,
        ancient(study.files("weigh_evidence")),
        settings=study.settings("weigh_evidence"),
    output:
        report(OUT / "{name}/chance.csv", category="{name}", subcategory="Tables"),
        OUT / "{name}/joint_damping.csv",
        OUT / "{name}/adjusted.csv",
        OUT / "{name}/criteria.csv",
        OUT / "{name}/bootstrap.csv",
        OUT / "{name}/yearly_a1_intervals.csv",
        OUT / "{name}/sensitivity.csv",
        OUT / "{name}/pooled.csv",
        OUT / "{name}/shrunk.csv",
        done("weigh_evidence/{name}"),
    log:
        folders.log("weigh_evidence/{name}"),
    wildcard_constraints:
        name=ANY_ANALYSIS,
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda wildcards: study.megabytes(wildcards),
        runtime=60,
    params:
        command=study.command("weigh_evidence"),
    shell:
        "{params.command:q} {log:q}"


rule forecast_seasons:
    input:
        rules.sum_seasons.output,
        settings=study.settings("forecast_seasons"),
    output:
        report(OUT / "{name}/forecast.csv", category="{name}", subcategory="Tables"),
        report(OUT / "{name}/scores.csv", category="{name}", subcategory="Tables"),
        OUT / "{name}/backtest.csv",
        OUT / "{name}/scores_by_horizon.csv",
        OUT / "{name}/weights.csv",
        report(OUT / "{name}/projection.csv", category="{name}", subcategory="Tables"),
        OUT / "{name}/projection_backtest.csv",
        OUT / "{name}/projection_scores.csv",
        folders.work("{name}", "curves.parquet"),
        done("forecast_seasons/{name}"),
    log:
        folders.log("forecast_seasons/{name}"),
    wildcard_constraints:
        name=ANY_ANALYSIS,
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda wildcards: study.megabytes(wildcards),
        runtime=20,
    params:
        command=study.command("forecast_seasons"),
    shell:
        "{params.command:q} {log:q}"


rule classify_dynamics:
    input:
        rules.sum_seasons.output,
        rules.fit_memory.output,
        settings=study.settings("classify_dynamics"),
    output:
        OUT / "{name}/dynamics.csv",
        done("classify_dynamics/{name}"),
    log:
        folders.log("classify_dynamics/{name}"),
    wildcard_constraints:
        name=ANY_ANALYSIS,
    conda:
        ENVIRONMENT
    resources:
        mem_mb=BASE_MB,
        runtime=20,
    params:
        command=study.command("classify_dynamics"),
    shell:
        "{params.command:q} {log:q}"


rule decide_findings:
    input:
        rules.sum_seasons.output,
        rules.fit_memory.output,
        rules.weigh_evidence.output,
        rules.forecast_seasons.output,
        settings=study.settings("decide_findings"),
    output:
        report(OUT / "{name}/findings.csv", category="{name}", subcategory="Tables"),
        done("decide_findings/{name}"),
    log:
        folders.log("decide_findings/{name}"),
    wildcard_constraints:
        name=ANY_ANALYSIS,
    conda:
        ENVIRONMENT
    resources:
        mem_mb=BASE_MB,
        runtime=20,
    params:
        command=study.command("decide_findings"),
    shell:
        "{params.command:q} {log:q}"
