# Needs only the config. Makes a folder of tables and figures for each model that is configured.

FIGURES += finished(*(MODEL_RULES[name] for name in plan.study.models))

if plan.study.dynamics:

    rule explore_dynamics:
        input:
            settings=study.settings("explore_dynamics"),
        output:
            pictures("explore_dynamics", "dynamics"),
        log:
            folders.log("explore_dynamics"),
        conda:
            ENVIRONMENT
        resources:
            mem_mb=BASE_MB,
            runtime=20,
        params:
            script=study.script("explore_dynamics"),
        shell:
            "{params.script:q} {input.settings:q} {log:q}"


if plan.study.sirs:

    rule simulate_sirs:
        input:
            settings=study.settings("simulate_sirs"),
        output:
            pictures("simulate_sirs", "sirs"),
        log:
            folders.log("simulate_sirs"),
        conda:
            ENVIRONMENT
        resources:
            mem_mb=BASE_MB,
            runtime=20,
        params:
            script=study.script("simulate_sirs"),
        shell:
            "{params.script:q} {input.settings:q} {log:q}"


if plan.study.closure:

    rule sweep_closures:
        input:
            settings=study.settings("sweep_closures"),
        output:
            pictures("sweep_closures", "closure"),
        log:
            folders.log("sweep_closures"),
        conda:
            ENVIRONMENT
        resources:
            mem_mb=BASE_MB,
            runtime=20,
        params:
            script=study.script("sweep_closures"),
        shell:
            "{params.script:q} {input.settings:q} {log:q}"


if plan.study.outbreak_end:

    rule estimate_outbreak_end:
        input:
            ancient(study.files("estimate_outbreak_end")),
            settings=study.settings("estimate_outbreak_end"),
        output:
            pictures("estimate_outbreak_end", "outbreak_end"),
        log:
            folders.log("estimate_outbreak_end"),
        conda:
            ENVIRONMENT
        resources:
            mem_mb=BASE_MB,
            runtime=20,
        params:
            script=study.script("estimate_outbreak_end"),
        shell:
            "{params.script:q} {input.settings:q} {log:q}"
