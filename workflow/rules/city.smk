# Needs only the config. Makes a job for each scenario of the city, then their tables and figures.

if plan.study.city:

    rule simulate_city:
        input:
            settings=study.settings("simulate_city"),
        output:
            folders.city("{name}", "replicates.parquet"),
            folders.city("{name}", "daily.parquet"),
            done("simulate_city/{name}"),
        log:
            folders.log("simulate_city/{name}"),
        conda:
            ENVIRONMENT
        resources:
            mem_mb=megabytes_for_city(plan.study.city.population),
            runtime=120,
        params:
            script=study.script("simulate_city"),
        shell:
            "{params.script:q} {input.settings:q} {log:q}"

    rule summarise_city:
        input:
            expand(rules.simulate_city.output, name=plan.study.city.scenarios),
            settings=study.settings("summarise_city"),
        output:
            pictures("summarise_city", "city"),
        log:
            folders.log("summarise_city"),
        conda:
            ENVIRONMENT
        resources:
            mem_mb=megabytes_for_city(plan.study.city.population),
            runtime=20,
        params:
            script=study.script("summarise_city"),
        shell:
            "{params.script:q} {input.settings:q} {log:q}"
