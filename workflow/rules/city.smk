# Needs only the config. Makes a job for each scenario of the city, then their tables and figures.

SCENARIOS = list(plan.study.city.scenarios) if plan.study.city else []


if plan.study.city:

    rule simulate_city:
        input:
            plan.epoch,
        output:
            folders.city("{name}", "replicates.parquet"),
            folders.city("{name}", "daily.parquet"),
        log:
            LOGS / "simulate_city/{name}.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=2000,
            runtime=120,
        params:
            command=plan.command("simulate_city", plan.simulating),
        shell:
            "{params.command} {log:q}"

    rule summarise_city:
        input:
            plan.epoch,
            [
                folders.city(name, f"{table}.parquet")
                for name in SCENARIOS
                for table in ("replicates", "daily")
            ],
        output:
            report(directory(OUT / "city"), patterns=["figures/{figure}.png"], category="city"),
        log:
            LOGS / "summarise_city.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=2000,
            runtime=20,
        params:
            command=plan.command("summarise_city", plan.modelling, "city"),
        shell:
            "{params.command} {log:q}"
