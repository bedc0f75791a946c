# Needs every rule. Lets the results that a rule cannot name in advance be asked for by their paths.
# These rules do nothing themselves. They lead Snakemake to the job that writes the file.

PICTURES = ("*.png", "*.pdf", "*.svg")
PAPER_FILES = ("figure-??.pdf", "figure-??.svg", "table-?.tex", "table-?.md")
# The results that a rule cannot name in advance: their folder and names, and the target that makes them.
FURTHER_RESULTS = {
    "forecast_seasons": (
        "{analysis}/hub",
        ["*/*.json", "*/*.yaml", "*/*.parquet", "*/*/*.parquet"],
        "validate",
    ),
    "draw_figures": ("{analysis}/figures", PICTURES, "figures"),
    "draw_comparison": ("comparisons/{comparison}/figures", PICTURES, "figures"),
    "run_model": ("{model}", ["*.csv", *(f"figures/{name}" for name in PICTURES)], "figures"),
    "write_paper": ("paper", (*PAPER_FILES[:2], "figure-s1.pdf", "figure-s1.svg"), "paper"),
    "write_paper_set": ("paper/{paper_set}", PAPER_FILES, "paper"),
    "build_report": ("", ["history.json"], "report"),
}
REGIONAL_FILES = [f"*/{name}" for name in (*PAPER_FILES, "README.md", "figures.tex")]


for maker, (folder, names, target) in FURTHER_RESULTS.items():

    rule:
        name:
            f"find_after_{maker}"
        input:
            getattr(rules, maker).output[0],
        output:
            OUT / folder / "{file}",
        wildcard_constraints:
            file=any_of(names),
        params:
            target=target,


rule find_after_write_regional_papers:
    input:
        for_all(rules.write_regional_papers.output.regions),
    output:
        OUT / "paper/{regional_set}/{file}",
    wildcard_constraints:
        regional_set="|".join({re.escape(one.name) for one, _ in plan.paper_shares.values()}) or "(?!)",
        file=any_of(REGIONAL_FILES),
    params:
        target="paper",
