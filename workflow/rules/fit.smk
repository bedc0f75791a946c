# Needs the seasons. Makes the paper's tables, and the record of what made them.

TABLES = [folders.provenance]
TABLES += [OUT / name / "fits.csv" for name in ANALYSES]
TABLES += [folders.work(name, "focus.json") for name in ANALYSES]


rule fit_memory:
    input:
        OUT / "{name}/seasons.csv",
    output:
        report(OUT / "{name}/fits.csv", category="{name}", subcategory="Tables"),
        report(OUT / "{name}/coefficients.csv", category="{name}", subcategory="Tables"),
        OUT / "{name}/yearly_a1.csv",
        OUT / "{name}/trajectories.csv",
    log:
        LOGS / "fit_memory/{name}.log",
    wildcard_constraints:
        name=ANY_ANALYSIS,
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        command=plan.command("fit_memory", plan.fitting),
    shell:
        "{params.command} {log:q}"


rule record_provenance:
    input:
        plan.epoch,
    output:
        folders.provenance,
    log:
        LOGS / "record_provenance.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        command=plan.command("record_provenance", plan.recording),
    shell:
        "{params.command} {log:q}"
