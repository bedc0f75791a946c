"""The plans of a source's tables, in the short form that `inspect` prints and the report shows."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from seasonmemory.readers.plan import Grounds, Role, Skip


class Use(NamedTuple):
    """Columns that share a role. `across` is what their headings name, as in a wide table."""

    headings: tuple[str, ...]
    role: Role
    grounds: Grounds
    across: tuple[str, ...] = ()


@dataclass
class Account:
    layout: str
    file: str
    header_row: int
    uses: tuple[Use, ...]
    rows: int
    skipped: Counter[Skip] = field(default_factory=Counter)
    stated: dict[str, Grounds] = field(default_factory=dict)
    """What comes from outside the columns (region, disease, time), and on what grounds."""
    tables: int = 1

    @property
    def shape(self) -> tuple[Any, ...]:
        """Tables that differ only in the names across them, as the years of a series do, are read alike."""
        uses = tuple(use._replace(headings=()) if use.across else use for use in self.uses)
        return self.layout, uses, tuple(self.stated.items())


def fixed_account(
    layout: str, file: str, header_row: int, uses: dict[Role, Sequence[str]], rows: int, **skipped: int
) -> Account:
    """For a layout that reads its own files: regions or diseases down, and the time in the title."""
    across = {
        role: ("disease",)
        for role in (Role.COUNT, Role.PER_SENTINEL, Role.CUMULATIVE, Role.IGNORED)
        if Role.DISEASE not in uses
    }
    listed = tuple(
        Use(tuple(headings), role, Grounds.LAYOUT, across.get(role, ()))
        for role, headings in uses.items()
        if headings
    )
    reasons = Counter({Skip(reason): number for reason, number in skipped.items() if number})
    return Account(layout, file, header_row, listed, rows, reasons, {"time": Grounds.LAYOUT})


def merged(accounts: Iterable[Account]) -> list[Account]:
    """One for each way of reading, under the name of its first file."""
    alike: dict[tuple[Any, ...], Account] = {}
    for account in accounts:
        first = alike.setdefault(account.shape, account)
        if first is not account:
            first.tables += account.tables
            first.rows += account.rows
            first.skipped = first.skipped + account.skipped
    return list(alike.values())
