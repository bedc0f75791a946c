# Needs the tables of an analysis or a comparison. Makes its figures.
# Which figures can be drawn depends on the data, so `index.json`, which lists them, is the output.


rule draw_figures:
    input:
        tables=lambda wildcards: tables_of([wildcards.analysis]),
        style=users_files(style_file),
    output:
        figures=OUT / "{analysis}/figures/index.json",
    log:
        OUT / "logs/draw_figures/{analysis}.log",
    priority: 1  # long jobs go first, so that short ones fill the end
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory_for_counts,
        runtime=60,
    params:
        presentations=lambda wildcards: presentations([wildcards.analysis]),
        checksums=checksums(style_file),
        wording=WORDING,
        figures=FIGURE_SETTINGS,
    script:
        "../../scripts/draw_figures.py"


rule draw_comparison:
    input:
        tables=rules.compare_results.output,
        style=users_files(style_file),
    output:
        figures=OUT / "comparisons/{comparison}/figures/index.json",
    log:
        OUT / "logs/draw_comparison/{comparison}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=BASE_MB,
        runtime=20,
    params:
        comparison=comparison,
        titles=lambda wildcards: {
            name: one["title"] for name, one in presentations(compared(wildcards)).items()
        },
        checksums=checksums(style_file),
        wording=WORDING,
        figures=FIGURE_SETTINGS,
    script:
        "../../scripts/draw_comparison.py"


FIGURES = for_all([rules.draw_figures.output.figures, rules.draw_comparison.output.figures])
