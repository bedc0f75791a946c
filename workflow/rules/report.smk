# Needs every table and figure. Makes the report, and the paper's numbered figures and tables.

REPORT = [OUT / "report.html"]
PAPER = [OUT / "paper"] if ANALYSES else []


rule build_report:
    input:
        TABLES + VALIDATION + FIGURES,
    output:
        report(OUT / "report.html", category="Report"),
    log:
        LOGS / "build_report.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        command=plan.command("build_report", plan.reporting),
    shell:
        "{params.command} {log:q}"


rule write_paper:
    input:
        lambda _: [
            path
            for name in plan.numbering("")["analyses"]
            for path in (OUT / name / "fits.csv", folders.work(name, "focus.json"))
        ],
    output:
        directory(OUT / "paper"),
    log:
        LOGS / "write_paper.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        command=plan.command("write_paper", plan.numbering),
    shell:
        "{params.command} {log:q}"
