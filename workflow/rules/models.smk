# Needs only the config. Makes a folder of tables and figures for each model that is configured.

FIGURES += [OUT / name for name in plan.study.models]


if "dynamics" in plan.study.models:

    rule explore_dynamics:
        input:
            plan.epoch,
            plan.inputs("model", "dynamics"),
        output:
            report(directory(OUT / "dynamics"), patterns=["figures/{figure}.png"], category="dynamics"),
        log:
            LOGS / "explore_dynamics.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=2000,
            runtime=20,
        params:
            command=plan.command("explore_dynamics", plan.modelling, "dynamics"),
        shell:
            "{params.command} {log:q}"


if "sirs" in plan.study.models:

    rule simulate_sirs:
        input:
            plan.epoch,
            plan.inputs("model", "sirs"),
        output:
            report(directory(OUT / "sirs"), patterns=["figures/{figure}.png"], category="sirs"),
        log:
            LOGS / "simulate_sirs.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=2000,
            runtime=20,
        params:
            command=plan.command("simulate_sirs", plan.modelling, "sirs"),
        shell:
            "{params.command} {log:q}"


if "closure" in plan.study.models:

    rule sweep_closures:
        input:
            plan.epoch,
            plan.inputs("model", "closure"),
        output:
            report(directory(OUT / "closure"), patterns=["figures/{figure}.png"], category="closure"),
        log:
            LOGS / "sweep_closures.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=2000,
            runtime=20,
        params:
            command=plan.command("sweep_closures", plan.modelling, "closure"),
        shell:
            "{params.command} {log:q}"


if "outbreak_end" in plan.study.models:

    rule estimate_outbreak_end:
        input:
            plan.epoch,
            plan.inputs("model", "outbreak_end"),
        output:
            report(
                directory(OUT / "outbreak_end"), patterns=["figures/{figure}.png"], category="outbreak_end"
            ),
        log:
            LOGS / "estimate_outbreak_end.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=2000,
            runtime=20,
        params:
            command=plan.command("estimate_outbreak_end", plan.modelling, "outbreak_end"),
        shell:
            "{params.command} {log:q}"
