from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/study.smk"
include: "workflow/rules/ingest.smk"
include: "workflow/rules/fit.smk"
include: "workflow/rules/validate.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/models.smk"
include: "workflow/rules/report.smk"


prepare_run()


rule all:
    default_target: True
    input:
        TABLES + VALIDATION + FIGURES + PAPER + REPORT,


rule tables:
    input:
        TABLES,


rule validate:
    input:
        TABLES + VALIDATION,


rule figures:
    input:
        TABLES + FIGURES,


rule paper:
    input:
        TABLES + PAPER,


rule report:
    input:
        TABLES + REPORT,
