"""The folders that the workflow keeps for itself."""

from pathlib import Path

WORK = ".work"  # among the results: files that pass between jobs and are of no use to readers
STAGING = f"{WORK}/staging"  # where files are written before they move among the results
STATE = Path(".snakemake")  # in the folder that a run starts in
