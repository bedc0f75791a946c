# Snakemake finds this beside the Snakefile and applies it to every run.
scheduler: greedy # the default one needs a solver that some platforms lack
rerun-incomplete: true
