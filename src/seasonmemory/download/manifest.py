"""The `manifest.json` of a release of jp-idwr-db."""

from pydantic import BaseModel, Field, ValidationError

from seasonmemory.config.download import RELEASE_TAG
from seasonmemory.download.client import FetchError

TABLE_FILE = "sentinel.parquet"
_LARGEST_TABLE = 2**30  # it is held in memory


class Table(BaseModel):
    file: str
    size_bytes: int = Field(ge=0)
    sha256: str = Field(pattern=r"^[0-9a-fA-F]{64}$")


class Manifest(BaseModel):
    """The fields that we use. A later version 1 may add others."""

    spec_version: str = Field(pattern=r"^1(\.|$)")
    release_tag: str = Field(pattern=RELEASE_TAG)
    published_at: str | None = None
    license: str | None = None
    tables: list[Table]


def read_manifest(content: bytes, url: str) -> tuple[Manifest, Table]:
    """The manifest, and its entry for the sentinel table."""
    try:
        manifest = Manifest.model_validate_json(content)
    except ValidationError as error:
        field = ".".join(map(str, error.errors()[0]["loc"]))
        fault = f"`{field}` is missing or unfamiliar" if field else "it is no JSON object"
        raise FetchError(
            f"{url}: this is no manifest of version 1, the only kind that seasonmemory knows ({fault}). Early "
            "releases have another kind. Choose a different `release`, or upgrade seasonmemory"
        ) from None
    table = next((one for one in manifest.tables if one.file == TABLE_FILE), None)
    if table is None:
        raise FetchError(f"{url}: the manifest lists no {TABLE_FILE}. Choose a different `release`")
    if table.size_bytes > _LARGEST_TABLE:
        raise FetchError(f"{url}: the manifest gives {table.size_bytes:,} bytes, too many for such a table")
    return manifest, table.model_copy(update={"sha256": table.sha256.lower()})
