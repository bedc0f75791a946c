# Needs the seasons. Makes the paper's tables, each fit's long run, and the record of what made them.


rule fit_memory:
    input:
        sizes=rules.sum_seasons.output.sizes,
    output:
        fits=report(OUT / "{analysis}/fits.csv", category="{analysis}", subcategory="Tables"),
        coefficients=report(OUT / "{analysis}/coefficients.csv", category="{analysis}", subcategory="Tables"),
        yearly_a1=OUT / "{analysis}/yearly_a1.csv",
        trajectories=OUT / "{analysis}/trajectories.csv",
        geometric=OUT / "{analysis}/geometric.csv",
        geometric_trajectories=OUT / "{analysis}/geometric_trajectories.csv",
        dynamics=OUT / "{analysis}/dynamics.csv",
    log:
        OUT / "logs/fit_memory/{analysis}.log",
    priority: 2  # most other jobs wait for it
    conda:
        ENVIRONMENT
    resources:
        mem_mb=BASE_MB,
        runtime=20,
    params:
        memory=analysis("memory"),
        r0=analysis("r0"),
    script:
        "../../scripts/fit_memory.py"


rule record_provenance:
    input:
        files=users_files(lambda wildcards: plan.all_files()),
    output:
        provenance=OUT / "provenance.json",
    log:
        OUT / "logs/record_provenance.log",
    priority: 4  # it vouches for the folder if the manifest is lost
    localrule: True
    conda:
        ENVIRONMENT
    params:
        checksums=checksums(lambda wildcards: plan.all_files()),
        releases=releases,
        config=plan.config,
        code=CODE,
    script:
        "../../scripts/record_provenance.py"


FITTED = [*rules.sum_seasons.output, *rules.fit_memory.output]
TABLES = for_all([*rules.record_provenance.output, *FITTED])
