"""A grid of text cells: what every file format is reduced to."""

from dataclasses import dataclass

from seasonmemory.core.errors import Doubt, InputError, Option
from seasonmemory.core.wording import Phrase

Row = list[str]


class FaultyCell(InputError):
    """A cell that is wrong whatever the rest of its sheet holds."""


class NoTable(InputError):
    """The sheet is no table of counts. Beside others that are, that is no fault."""


def split_sheet_name(name: str) -> tuple[str, str]:
    """The file and the tab of a `Sheet.name`. The tab is empty outside a workbook."""
    file, _, tab = name.partition(" (sheet ")
    return file, tab.removesuffix(")")


@dataclass(frozen=True)
class Sheet:
    file: str
    """The path as the user gave it, followed by the member's name inside a zip."""
    rows: list[Row]
    tab: str = ""
    """The sheet's name in a workbook."""
    member: str = ""
    """The file's path inside an archive."""
    decimal_comma: bool = False
    remark: Phrase | None = None

    @property
    def name(self) -> str:
        return f"{self.file} (sheet {self.tab})" if self.tab else self.file

    def error(self, index: int, problem: str, kind: type[InputError] = InputError) -> InputError:
        """An error at `rows[index]`, numbered as a spreadsheet would."""
        return kind(f"{self.name}, row {index + 1}: {problem}")

    def doubt(self, index: int, problem: str, *options: Option, otherwise: str = "") -> Doubt:
        return Doubt(f"{self.name}, row {index + 1}: {problem}", *options, otherwise=otherwise)
