# Needs the seasons. Makes the paper's tables, and the record of what made them.

TABLES = finished("record_provenance") + finished("sum_seasons", "pick_focus", "fit_memory", of=ANALYSES)


rule fit_memory:
    input:
        rules.sum_seasons.output,
        settings=study.settings("fit_memory"),
    output:
        report(OUT / "{name}/fits.csv", category="{name}", subcategory="Tables"),
        report(OUT / "{name}/coefficients.csv", category="{name}", subcategory="Tables"),
        OUT / "{name}/yearly_a1.csv",
        OUT / "{name}/trajectories.csv",
        OUT / "{name}/geometric.csv",
        OUT / "{name}/geometric_trajectories.csv",
        done("fit_memory/{name}"),
    log:
        folders.log("fit_memory/{name}"),
    wildcard_constraints:
        name=ANY_ANALYSIS,
    priority: 1  # most other jobs wait for it
    conda:
        ENVIRONMENT
    resources:
        mem_mb=BASE_MB,
        runtime=20,
    params:
        command=study.command("fit_memory"),
    shell:
        "{params.command:q} {log:q}"


rule record_provenance:
    input:
        settings=study.settings("record_provenance"),
    output:
        folders.provenance,
        done("record_provenance"),
    log:
        folders.log("record_provenance"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        command=study.command("record_provenance"),
    shell:
        "{params.command:q} {log:q}"
