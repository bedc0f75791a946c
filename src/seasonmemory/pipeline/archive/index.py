"""`archive.json`: what an archive holds, and the names and sizes that its members may have."""

import re
from typing import Annotated

from pydantic import AfterValidator, BaseModel, Field

from seasonmemory.core.text import is_reserved_on_windows

FORMAT = 1
INDEX = "archive.json"
CONFIG = "config/config.yaml"
PROVENANCE = "provenance.json"
INPUTS = "inputs"
TABLES = "tables"

MAX_FILES = 50_000
MAX_MEMBER_BYTES = 256 * 2**20
MAX_RECORD_BYTES = 32 * 2**20  # of the index and of the provenance
MAX_CONFIG_BYTES = 2_000_000
MAX_TOTAL_BYTES = 2 * 2**30
_LONGEST_NAME = 1000
# Windows allows none of these in a name, and Snakemake takes braces for wildcards.
_UNSAFE = re.compile(r'[\x00-\x1f\x7f-\x9f\ud800-\udfff\\:*?"<>|{}]|[. ]$')


def safe_part(part: str) -> str:
    """A name for a file or folder that means the same on every system. `..` becomes `._`."""
    safe = _UNSAFE.sub("_", part) or "_"
    return "_" + safe if is_reserved_on_windows(safe) else safe


def _inside(folder: str) -> AfterValidator:
    def check(name: str) -> str:
        first, *rest = name.split("/")
        if first != folder or not rest or any(safe_part(part) != part for part in rest):
            raise ValueError(f"'{name}' is not a plain path inside {folder}/.")
        return name

    return AfterValidator(check)


Checksum = Annotated[str, Field(pattern="^[0-9a-f]{64}$")]


class Input(BaseModel):
    name: Annotated[str, Field(max_length=_LONGEST_NAME), _inside(INPUTS)]
    original: Annotated[str, Field(max_length=_LONGEST_NAME)]
    """Its path in the study that was packed. Tables may quote it, and it is never opened."""
    sha256: Checksum
    included: bool


class Table(BaseModel):
    name: Annotated[str, Field(max_length=_LONGEST_NAME), _inside(TABLES)]
    sha256: Checksum

    @property
    def result(self) -> str:
        """Its path in a folder of results."""
        return self.name.removeprefix(f"{TABLES}/")


class Index(BaseModel):
    """Keys that a later release adds are ignored."""

    format: int
    inputs: list[Input] = Field(max_length=MAX_FILES)
    tables: list[Table] = Field(min_length=1, max_length=MAX_FILES)
