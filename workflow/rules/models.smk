# Needs only the config. Makes a folder of tables and figures for each model that is configured.


rule run_model_part:
    """A piece that can run alone, such as one scenario of the city."""
    input:
        files=users_files(model_files),
    output:
        tables=WORK / "parts/{part}.zip",
    log:
        OUT / "logs/run_model_part/{part}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory_for_model,
        runtime=120,
    params:
        checksums=checksums(model_files),
        section=lambda wildcards: plan.model_parts[wildcards.part],
        seed=SEED,
        code=CODE,
    script:
        "../../scripts/run_model_part.py"


rule run_model:
    """Also writes the model's own tables, beside the summary."""
    input:
        files=users_files(model_files),
        parts=parts_of,
        style=users_files(style_file),
    output:
        summary=OUT / "{model}/summary.json",
        figures=OUT / "{model}/figures/index.json",
    log:
        OUT / "logs/run_model/{model}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory_for_model,
        runtime=20,
    params:
        checksums=checksums(lambda wildcards: model_files(wildcards) + style_file(wildcards)),
        section=lambda wildcards: plan.config[wildcards.model],
        seed=SEED,
        language=LANGUAGE,
        figures=FIGURE_SETTINGS,
        code=CODE,
    script:
        "../../scripts/run_model.py"


FIGURES += for_all(rules.run_model.output.figures)
