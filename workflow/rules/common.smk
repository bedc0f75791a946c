# Needs the config. Makes the names and small functions that the rules share.

import re
from pathlib import Path

from seasonmemory.core.bundle import ROOT
from seasonmemory.pipeline.guard import is_from_the_future, stop_plainly
from seasonmemory.pipeline.plan import Plan, load_study
from seasonmemory.pipeline.resources import BASE_MB, megabytes_for_tables
from seasonmemory.pipeline.versions import code_version

with stop_plainly():
    plan = Plan(load_study(config, CONFIG_FILES))

OUT = plan.output
WORK = OUT / ".work"
ENVIRONMENT = str(ROOT / "environment.yml")
CODE = code_version()  # a param of the first rules, so that new code or a new library reruns everything
LANGUAGE = plan.config["language"]
WORDING = {"language": LANGUAGE, "names": plan.config["names"]}
FIGURE_SETTINGS = plan.config["figures"]
SEED = plan.config["seed"]
WILDCARDS = {
    "source": list(plan.sources),
    "analysis": list(plan.analyses),
    "comparison": list(plan.comparisons),
    "model": list(plan.study.models),
    "part": list(plan.model_parts),
    "paper_set": list(plan.paper_sets),
    "share": list(plan.paper_shares),
}


def one_of(wildcard):
    return "|".join(map(re.escape, WILDCARDS[wildcard])) or "(?!)"


wildcard_constraints:
    source=one_of("source"),
    analysis=one_of("analysis"),
    comparison=one_of("comparison"),
    model=one_of("model"),
    part=one_of("part"),
    paper_set=one_of("paper_set"),
    share=one_of("share"),


def for_all(patterns):
    """The files for every analysis, comparison or whatever else the patterns' wildcard stands for."""
    return expand(patterns, **WILDCARDS)


def analysis(key):
    """A setting of the job's analysis."""
    return lambda wildcards: plan.analyses[wildcards.analysis][key]


def source_setting(key):
    """A setting of the source of the job's analysis."""
    return lambda wildcards: plan.sources[plan.analyses[wildcards.analysis]["source"]][key]


def of_source(pattern):
    """A file of the source of the job's analysis."""
    return lambda wildcards: expand(pattern, source=plan.analyses[wildcards.analysis]["source"])[0]


def selection(wildcards):
    with stop_plainly():
        return plan.selection(wildcards.analysis)


def presentations(names):
    with stop_plainly():
        return {name: plan.presentation(name) for name in names}


def trips_snakemake(file):
    """Such a file cannot be an input, and is among the checksums alone."""
    return "{" in file or "}" in file or is_from_the_future(file)


def users_files(find):
    """The user's files as inputs. They are `ancient`, since their `checksums` decide and not their times."""

    def files(wildcards):
        check_results()
        with stop_plainly():
            found = find(wildcards)
        return [ancient(file) for file in found if not trips_snakemake(file)]

    return files


def checksums(find):
    def by_file(wildcards):
        with stop_plainly():
            return plan.checksums(find(wildcards))

    return by_file


def releases(wildcards):
    with stop_plainly():
        return plan.releases()


def source_files(wildcards):
    return plan.source_files(wildcards.source)


def population_file(wildcards):
    return plan.analysis_files(wildcards.analysis, "population")


def covariates_file(wildcards):
    is_needed = set(plan.analyses[wildcards.analysis]["adjust_for"]) - {"trend"}
    return plan.analysis_files(wildcards.analysis, "covariates") if is_needed else []


def forecasts_of(names):
    return expand(
        rules.forecast_seasons.output, analysis=[one for one in names if plan.analyses[one]["forecast"]]
    )


def tables_of(names):
    return fits_and_evidence(names) + forecasts_of(names)


def tables_of_all_analyses(wildcards):
    """A function, since Snakemake's time for a named list grows with the square of its length."""
    return tables_of(list(plan.analyses))


def style_file(wildcards):
    return plan.style_file()


def compared(wildcards):
    with stop_plainly():
        plan.refuse_unknown_diseases()
    return plan.comparisons[wildcards.comparison].needs


def comparison(wildcards):
    return plan.comparisons[wildcards.comparison].model_dump(mode="json")


def traits_file(wildcards):
    return plan.traits_file(wildcards.comparison)


def model_of(wildcards):
    return wildcards.get("model") or wildcards.part.partition("/")[0]


def model_files(wildcards):
    return plan.model_files(model_of(wildcards))


def memory_for_model(wildcards):
    return BASE_MB + plan.study.models[model_of(wildcards)].extra_megabytes()


def parts_of(wildcards):
    parts = [part for part in plan.model_parts if part.startswith(f"{wildcards.model}/")]
    return expand(rules.run_model_part.output.tables, part=parts)


def paper_of(wildcards):
    if share := wildcards.get("share"):
        return plan.paper_shares[share][0]
    return plan.paper_sets.get(wildcards.get("paper_set"), plan.paper)


def fits_and_evidence(names):
    return expand([*FITTED, *rules.weigh_evidence.output], analysis=names)


def paper_tables(wildcards):
    return fits_and_evidence(paper_of(wildcards).needs)


def tables_for_methods(wildcards):
    """The methods describe every analysis, and not only those of the figures."""
    return fits_and_evidence(list(plan.analyses))


def paper_settings(wildcards):
    return paper_of(wildcards).model_dump(mode="json", exclude={"sets"})


def paper_presentations(wildcards):
    return presentations(paper_of(wildcards).needs)


def any_of(names):
    return "|".join(re.escape(name).replace(r"\*", "[^/]+").replace(r"\?", r"\d") for name in names)


def sources_of(wildcards):
    """The job's own source, or else all of them."""
    if source := wildcards.get("source"):
        return [source]
    if name := wildcards.get("analysis"):
        return [plan.analyses[name]["source"]]
    return list(plan.sources)


def memory_for_counts(wildcards):
    """Megabytes for a job that holds the counts of its sources."""
    with stop_plainly():
        files = [file for source in sources_of(wildcards) for file in plan.source_files(source)]
    return megabytes_for_tables(files)
