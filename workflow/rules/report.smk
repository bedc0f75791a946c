# Needs every table, and the figures of the models. Makes the report, with its history, and the workbook.

COMPARED = for_all([path for path in rules.compare_results.output if path.endswith(".csv")])


rule build_report:
    input:
        provenance=rules.record_provenance.output.provenance,
        sources=for_all(rules.read_source.output.overview),
        tables=tables_of_all_analyses,
        comparisons=for_all(rules.compare_results.output),
        models=for_all(rules.run_model.output.summary),
        pictures=for_all(rules.run_model.output.figures),
    output:
        report=report(OUT / "report.html", category="Report"),
    log:
        OUT / "logs/build_report.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory_for_counts,
        runtime=20,
    params:
        presentations=lambda wildcards: presentations(plan.analyses),
        diseases=plan.diseases,
        history=lambda wildcards, output: Path(output.report).with_name("history.json"),
    script:
        "../../scripts/build_report.py"


rule write_workbook:
    input:
        tables=tables_of_all_analyses,
        comparisons=COMPARED,
    output:
        workbook=report(OUT / "tables.xlsx", category="Report"),
    log:
        OUT / "logs/write_workbook.log",
    priority: 1  # as for the paper
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory_for_counts,
        runtime=20,
    params:
        analyses=list(plan.analyses),
        comparisons=list(plan.comparisons),
    script:
        "../../scripts/write_workbook.py"


REPORT = [*rules.build_report.output, *(rules.write_workbook.output if plan.analyses else [])]
