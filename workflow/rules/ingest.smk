# Needs the files of each source. Makes one validated table per source, then each analysis's seasons.


rule download:
    log:
        LOGS / "download.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        command=plan.command("download", plan.downloading),
    shell:
        "{params.command} {log:q}"


rule read_source:
    input:
        plan.epoch,
        plan.inputs("files"),
    output:
        folders.source("{name}", "counts.parquet"),
        folders.source("{name}", "issues.parquet"),
    log:
        LOGS / "read_source/{name}.log",
    priority: 2  # faulty input should stop a run at its start
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        command=plan.command("read_source", plan.reading),
    shell:
        "{params.command} {log:q}"


rule sum_seasons:
    input:
        lambda w: folders.source(plan.analyses[w.name].source, "counts.parquet"),
        lambda w: folders.source(plan.analyses[w.name].source, "issues.parquet"),
        plan.inputs("population"),
    output:
        report(OUT / "{name}/seasons.csv", category="{name}", subcategory="Tables"),
        report(OUT / "{name}/quality.csv", category="{name}", subcategory="Tables"),
        folders.work("{name}", "series.parquet"),
        folders.work("{name}", "shifted.parquet"),
    log:
        LOGS / "sum_seasons/{name}.log",
    wildcard_constraints:
        name=ANY_ANALYSIS,
    priority: 2
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        command=plan.command("sum_seasons", plan.summing),
    shell:
        "{params.command} {log:q}"


rule pick_focus:
    input:
        OUT / "{name}/seasons.csv",
    output:
        folders.work("{name}", "focus.json"),
    log:
        LOGS / "pick_focus/{name}.log",
    wildcard_constraints:
        name=ANY_ANALYSIS,
    priority: 2
    localrule: True
    conda:
        ENVIRONMENT
    params:
        command=plan.command("pick_focus", plan.focusing),
    shell:
        "{params.command} {log:q}"
