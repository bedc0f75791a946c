"""The folders that the workflow keeps for itself."""

from pathlib import Path

WORK = ".work"  # among the results: files that pass between jobs and are of no use to readers
STATE = Path(".snakemake")  # in the folder that a run starts in
