"""Where the workflow, ready configs and bundled data lie: in the wheel, or else in the checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
ROOT = PACKAGE / "bundled" if (PACKAGE / "bundled" / "Snakefile").exists() else PACKAGE.parents[1]
DEFAULT_CONFIG = Path("config/config.yaml")  # relative to the folder that a run starts in
DATA_FILES = (
    "README.md",
    "japan-seasons.csv",
    "population.csv",
    "measles.csv.gz",
    "measles-population.csv",
    "measles-births.csv",
    "measles-traits.csv",
    "japan-national.csv",
)
