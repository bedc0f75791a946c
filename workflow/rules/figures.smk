# Needs an analysis's tables. Makes its figures, and each comparison's tables and figure.

FIGURES = finished("draw_figures", of=ANALYSES) + finished("compare_results", of=plan.comparisons)


rule draw_figures:
    input:
        rules.sum_seasons.output,
        rules.pick_focus.output,
        rules.fit_memory.output,
        rules.weigh_evidence.output,
        rules.forecast_seasons.output,
        ancient(study.files("draw_figures")),
        settings=study.settings("draw_figures"),
    output:
        pictures("draw_figures/{name}", "{name}", "Figures"),
    log:
        folders.log("draw_figures/{name}"),
    wildcard_constraints:
        name=ANY_ANALYSIS,
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda wildcards: study.megabytes(wildcards),
        runtime=60,
    params:
        command=study.command("draw_figures"),
    shell:
        "{params.command:q} {log:q}"


rule compare_results:
    input:
        lambda w: expand(rules.sum_seasons.output, name=plan.comparisons[w.name].needs),
        settings=study.settings("compare_results"),
    output:
        folders.comparison("{name}") / "estimates.csv",
        folders.comparison("{name}") / "differences.csv",
        pictures("compare_results/{name}", "Comparisons", "{name}"),
    log:
        folders.log("compare_results/{name}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=BASE_MB,
        runtime=20,
    params:
        command=study.command("compare_results"),
    shell:
        "{params.command:q} {log:q}"
