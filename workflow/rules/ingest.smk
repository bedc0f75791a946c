# Needs the files of each source. Makes one validated table per source, then each analysis's seasons.


rule download:
    input:
        settings=study.settings("download"),
    log:
        folders.log("download"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        command=study.command("download"),
    shell:
        "{params.command:q} {log:q}"


rule read_source:
    input:
        ancient(study.files("read_source")),
        settings=study.settings("read_source"),
    output:
        folders.source("{name}", "counts.parquet"),
        folders.source("{name}", "issues.parquet"),
        folders.source("{name}", "overview.json"),
        done("read_source/{name}"),
    log:
        folders.log("read_source/{name}"),
    priority: 2  # faulty input should stop a run at its start
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda wildcards: study.megabytes(wildcards, of_source=True),
        runtime=20,
    params:
        command=study.command("read_source"),
    shell:
        "{params.command:q} {log:q}"


rule sum_seasons:
    input:
        lambda w: expand(rules.read_source.output, name=plan.analyses[w.name].source),
        ancient(study.files("sum_seasons")),
        settings=study.settings("sum_seasons"),
    output:
        report(OUT / "{name}/seasons.csv", category="{name}", subcategory="Tables"),
        report(OUT / "{name}/quality.csv", category="{name}", subcategory="Tables"),
        OUT / "{name}/gaps.csv",
        OUT / "{name}/start_week.csv",
        folders.work("{name}", "sizes.parquet"),
        folders.work("{name}", "series.parquet"),
        folders.work("{name}", "shifted.parquet"),
        folders.work("{name}", "phrases.json"),
        folders.work("{name}", "calendar.json"),
        done("sum_seasons/{name}"),
    log:
        folders.log("sum_seasons/{name}"),
    wildcard_constraints:
        name=ANY_ANALYSIS,
    priority: 2
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda wildcards: study.megabytes(wildcards),
        runtime=20,
    params:
        command=study.command("sum_seasons"),
    shell:
        "{params.command:q} {log:q}"


rule pick_focus:
    input:
        rules.sum_seasons.output,
        settings=study.settings("pick_focus"),
    output:
        folders.work("{name}", "focus.json"),
        done("pick_focus/{name}"),
    log:
        folders.log("pick_focus/{name}"),
    wildcard_constraints:
        name=ANY_ANALYSIS,
    priority: 2
    localrule: True
    conda:
        ENVIRONMENT
    params:
        command=study.command("pick_focus"),
    shell:
        "{params.command:q} {log:q}"
