# Needs the seasons and fits. Makes the figures and tables under the paper's numbers, and further sets of them.
# Which figures can be drawn depends on the data, so `README.md`, which lists them, is the output.


rule write_paper:
    input:
        tables=paper_tables,
    output:
        captions=OUT / "paper/README.md",
        latex=OUT / "paper/figures.tex",
        tables=[
            OUT / f"paper/table-{number}.{kind}"
            for number, name in enumerate([plan.paper.first, plan.paper.second], 1)
            for kind in ("tex", "md")
            if name
        ],
    log:
        OUT / "logs/write_paper.log",
    priority: 1  # a long job, which would otherwise run alone at the end
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory_for_counts,
        runtime=20,
    params:
        paper=paper_settings,
        presentations=paper_presentations,
        language=LANGUAGE,
        figures=FIGURE_SETTINGS,
    script:
        "../../scripts/write_paper.py"


rule write_paper_set:
    input:
        tables=paper_tables,
    output:
        captions=OUT / "paper/{paper_set}/README.md",
        latex=OUT / "paper/{paper_set}/figures.tex",
    log:
        OUT / "logs/write_paper_set/{paper_set}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory_for_counts,
        runtime=20,
    params:
        paper=paper_settings,
        presentations=paper_presentations,
        language=LANGUAGE,
        figures=FIGURE_SETTINGS,
    script:
        "../../scripts/write_paper_set.py"


rule write_regional_papers:
    """One job's share of a set for every region. Each region gets a folder."""
    input:
        tables=paper_tables,
    output:
        regions=WORK / "paper/{share}.json",
    log:
        OUT / "logs/write_regional_papers/{share}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory_for_counts,
        runtime=120,
    params:
        paper=paper_settings,
        share=lambda wildcards: plan.paper_shares[wildcards.share][1],
        folder=lambda wildcards: OUT / "paper" / paper_of(wildcards).name,
        presentations=paper_presentations,
        language=LANGUAGE,
        figures=FIGURE_SETTINGS,
    script:
        "../../scripts/write_regional_papers.py"


PAPER = [rules.write_paper.output.captions] if plan.analyses else []
PAPER += for_all([rules.write_paper_set.output.captions, rules.write_regional_papers.output.regions])
