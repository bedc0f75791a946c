# Needs the files of each source. Makes one validated table per source, then each analysis's seasons.


rule download:
    input:
        users_files(lambda wildcards: []),
    log:
        OUT / "logs/download.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        download=plan.config["download"] or {},
    script:
        "../../scripts/download.py"


rule read_source:
    input:
        files=users_files(source_files),
    output:
        counts=WORK / "sources/{source}/counts.parquet",
        issues=WORK / "sources/{source}/issues.parquet",
        overview=WORK / "sources/{source}/overview.json",
    log:
        OUT / "logs/read_source/{source}.log",
    priority: 3  # faulty input should stop a run at its start
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory_for_counts,
        runtime=20,
    params:
        checksums=checksums(source_files),
        reading=lambda wildcards: plan.reading(wildcards.source),
        code=CODE,
    script:
        "../../scripts/read_source.py"


rule sum_seasons:
    input:
        counts=of_source(rules.read_source.output.counts),
        issues=of_source(rules.read_source.output.issues),
        overview=of_source(rules.read_source.output.overview),
        population=users_files(population_file),
    output:
        seasons=report(OUT / "{analysis}/seasons.csv", category="{analysis}", subcategory="Tables"),
        quality=report(OUT / "{analysis}/quality.csv", category="{analysis}", subcategory="Tables"),
        gaps=OUT / "{analysis}/gaps.csv",
        start_week=OUT / "{analysis}/start_week.csv",
        sizes=WORK / "analyses/{analysis}/sizes.parquet",
        series=WORK / "analyses/{analysis}/series.parquet",
        other_sums=WORK / "analyses/{analysis}/other_sums.parquet",
        selection=WORK / "analyses/{analysis}/selection.json",
        notes=WORK / "analyses/{analysis}/notes.parquet",
    log:
        OUT / "logs/sum_seasons/{analysis}.log",
    priority: 3
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory_for_counts,
        runtime=20,
    params:
        checksums=checksums(population_file),
        selection=selection,
        source=analysis("source"),
        per=source_setting("per"),
        trailing_zeros=source_setting("trailing_zeros"),
        # It is only checked here. Snakemake reruns nothing for a param that takes `input`.
        focus=lambda wildcards, input: analysis("focus")(wildcards),
    script:
        "../../scripts/sum_seasons.py"
