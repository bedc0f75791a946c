# For the Snakemake workflow catalog.
usage:
  mandatory-flags:
    desc: The seasonmemory package must be installed beside Snakemake, with `pip install .` in a checkout.
  software-stack-deployment:
    conda: true
  report: true
