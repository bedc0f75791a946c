# Needs an analysis's tables. Makes its figures, and each comparison's tables and figure.

FIGURES = [OUT / name / "figures" for name in ANALYSES]
FIGURES += [folders.comparison(name) / "figures" for name in plan.comparisons]


rule draw_figures:
    input:
        OUT / "{name}/seasons.csv",
        OUT / "{name}/fits.csv",
        OUT / "{name}/coefficients.csv",
        OUT / "{name}/yearly_a1.csv",
        OUT / "{name}/trajectories.csv",
        OUT / "{name}/chance.csv",
        OUT / "{name}/pooled.csv",
        OUT / "{name}/forecast.csv",
        OUT / "{name}/backtest.csv",
        OUT / "{name}/scores.csv",
        folders.work("{name}", "series.parquet"),
        folders.work("{name}", "focus.json"),
        plan.inputs("covariates"),
    output:
        report(
            directory(OUT / "{name}/figures"),
            patterns=["{figure}.png"],
            category="{name}",
            subcategory="Figures",
        ),
    log:
        LOGS / "draw_figures/{name}.log",
    wildcard_constraints:
        name=ANY_ANALYSIS,
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        command=plan.command("draw_figures", plan.drawing),
    shell:
        "{params.command} {log:q}"


rule compare_results:
    input:
        lambda w: [OUT / name / "seasons.csv" for name in plan.comparisons[w.name].needs],
    output:
        folders.comparison("{name}") / "estimates.csv",
        folders.comparison("{name}") / "differences.csv",
        report(
            directory(folders.comparison("{name}") / "figures"),
            patterns=["{figure}.png"],
            category="Comparisons",
            subcategory="{name}",
        ),
    log:
        LOGS / "compare_results/{name}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        command=plan.command("compare_results", plan.comparing),
    shell:
        "{params.command} {log:q}"
