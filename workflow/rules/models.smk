# Needs only the config. Makes a folder of tables and figures for each model that is configured.

FIGURES += [OUT / name for name in plan.study.models]


if "dynamics" in plan.study.models:

    rule explore_dynamics:
        input:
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
