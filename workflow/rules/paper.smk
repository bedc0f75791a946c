# Needs the fits and the evidence. Makes the manuscript's methods, figures and tables, and further sets of the last two.
# Which figures can be drawn depends on the data, so `README.md`, which lists them, is the output.


rule write_paper:
    input:
        tables=tables_for_methods,
        provenance=rules.record_provenance.output.provenance,
        style=users_files(style_file),
    output:
        captions=OUT / "paper/README.md",
        latex=OUT / "paper/figures.tex",
        tables=[
            OUT / f"paper/table-{number}.{kind}"
            for number, name in enumerate([plan.paper.first, plan.paper.second], 1)
            for kind in ("tex", "md")
            if name
        ],
        supplements=[
            OUT / f"paper/{stem}.{kind}" for stem in ("methods", "table-s1") for kind in ("tex", "md")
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
        presentations=lambda wildcards: presentations(plan.analyses),
        checksums=checksums(style_file),
        wording=WORDING,
        figures=FIGURE_SETTINGS,
    script:
        "../../scripts/write_paper.py"


rule write_paper_set:
    input:
        tables=paper_tables,
        style=users_files(style_file),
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
        checksums=checksums(style_file),
        wording=WORDING,
        figures=FIGURE_SETTINGS,
    script:
        "../../scripts/write_paper_set.py"


rule write_regional_papers:
    """One job's share of a set for every region. Each region gets a folder."""
    input:
        tables=paper_tables,
        style=users_files(style_file),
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
        checksums=checksums(style_file),
        wording=WORDING,
        figures=FIGURE_SETTINGS,
    script:
        "../../scripts/write_regional_papers.py"


PAPER = [rules.write_paper.output.captions] if plan.analyses else []
PAPER += for_all([rules.write_paper_set.output.captions, rules.write_regional_papers.output.regions])
