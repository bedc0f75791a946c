"""How large an input may be."""

from seasonmemory.core.errors import InputError

MAX_BYTES = 128 * 2**20
MAX_CELLS = 30_000_000
MAX_PARQUET_CELLS = 60_000_000
MAX_MEMBERS = 10_000
MAX_REGIONS = 50_000


def check_limit(
    name: str, amount: int, limit: int, what: str, remedy: str = "Split it into smaller files."
) -> None:
    if amount > limit:
        raise InputError(f"{name} is too large: it passes the limit of {limit:,} {what}. {remedy}")
