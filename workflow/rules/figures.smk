# Needs an analysis's tables. Makes its figures, and each comparison's tables and figure.
# Which figures can be drawn depends on the data, so `index.json`, which lists them, is the output.


rule draw_figures:
    input:
        tables=ALL_TABLES,
    output:
        figures=OUT / "{analysis}/figures/index.json",
    log:
        OUT / "logs/draw_figures/{analysis}.log",
    priority: 1  # the report waits for it
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory_for_counts,
        runtime=60,
    params:
        presentations=lambda wildcards: presentations([wildcards.analysis]),
        language=LANGUAGE,
        figures=FIGURE_SETTINGS,
    script:
        "../../scripts/draw_figures.py"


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
        figures=OUT / "comparisons/{comparison}/figures/index.json",
    log:
        OUT / "logs/compare_results/{comparison}.log",
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        mem_mb=BASE_MB,
        runtime=20,
    params:
        comparison=lambda wildcards: plan.comparisons[wildcards.comparison].model_dump(mode="json"),
        checksums=checksums(traits_file),
        titles=lambda wildcards: {
            name: one["title"] for name, one in presentations(compared(wildcards)).items()
        },
        seed=SEED,
        language=LANGUAGE,
        figures=FIGURE_SETTINGS,
    script:
        "../../scripts/compare_results.py"


FIGURES = for_all([rules.draw_figures.output.figures, rules.compare_results.output.figures])
