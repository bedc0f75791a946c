# Needs only the config. Makes a folder of tables and figures for each model that is configured.

MODELS = plan.study.models
FIGURES += finished("run_model", of=MODELS)


rule run_model_part:
    input:
        ancient(study.files("run_model_part")),
        settings=study.settings("run_model_part"),
    output:
        done("run_model_part/{name}"),
    log:
        folders.log("run_model_part/{name}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda w: BASE_MB + MODELS[w.name.partition("/")[0]].extra_megabytes(),
        runtime=120,
    params:
        command=study.command("run_model_part"),
    shell:
        "{params.command:q} {log:q}"


rule run_model:
    input:
        lambda w: finished("run_model_part", of=[f"{w.name}/{part}" for part in MODELS[w.name].parts()]),
        ancient(study.files("run_model")),
        settings=study.settings("run_model"),
    output:
        pictures("run_model/{name}", "{name}"),
    log:
        folders.log("run_model/{name}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda w: BASE_MB + MODELS[w.name.partition("/")[0]].extra_megabytes(),
        runtime=20,
    params:
        command=study.command("run_model"),
    shell:
        "{params.command:q} {log:q}"
