# Needs every table and figure. Makes the history, the report, and the paper's numbered figures and tables.

REPORT = finished("build_report", *["write_workbook"] * bool(ANALYSES))
PAPER = [
    folders.done(job_label("write_paper_set" if name else "write_paper", name)) for name in plan.paper_jobs
]


rule record_history:
    input:
        finished("sum_seasons", "weigh_evidence", "decide_findings", of=ANALYSES),
        settings=study.settings("record_history"),
    output:
        done("record_history"),
    log:
        folders.log("record_history"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=BASE_MB,
        runtime=20,
    params:
        command=study.command("record_history"),
    shell:
        "{params.command:q} {log:q}"


rule build_report:
    input:
        TABLES + VALIDATION + FIGURES + finished("record_history"),
        ancient(study.files("build_report")),
        settings=study.settings("build_report"),
    output:
        report(folders.report, category="Report"),
        done("build_report"),
    log:
        folders.log("build_report"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda wildcards: study.megabytes(wildcards),
        runtime=20,
    params:
        command=study.command("build_report"),
    shell:
        "{params.command:q} {log:q}"


rule write_paper:
    input:
        paper_inputs,
        ancient(study.files("write_paper")),
        settings=study.settings("write_paper"),
    output:
        done("write_paper"),
    log:
        folders.log("write_paper"),
    priority: 1  # a long job, which would otherwise run alone at the end
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda wildcards: study.megabytes(wildcards),
        runtime=20,
    params:
        command=study.command("write_paper"),
    shell:
        "{params.command:q} {log:q}"


rule write_paper_set:
    input:
        paper_inputs,
        ancient(study.files("write_paper_set")),
        settings=study.settings("write_paper_set"),
    output:
        done("write_paper_set/{name}"),
    log:
        folders.log("write_paper_set/{name}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda wildcards: study.megabytes({}),
        runtime=120,
    params:
        command=study.command("write_paper_set"),
    shell:
        "{params.command:q} {log:q}"


rule write_workbook:
    input:
        TABLES + VALIDATION + finished("compare_results", of=plan.comparisons),
        settings=study.settings("write_workbook"),
    output:
        report(folders.workbook, category="Report"),
        done("write_workbook"),
    log:
        folders.log("write_workbook"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda wildcards: study.megabytes(wildcards),
        runtime=20,
    params:
        command=study.command("write_workbook"),
    shell:
        "{params.command:q} {log:q}"
