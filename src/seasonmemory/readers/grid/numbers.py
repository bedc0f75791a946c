"""Numbers as people write them."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from seasonmemory.core.errors import Doubt, Option
from seasonmemory.core.text import clean

DASHES = frozenset("-‐‑‒–—―−ー")
# NFKC turns the ellipsis of Japanese statistics into three points.
UNREPORTED = frozenset(
    {
        "...",
        "..",
        ".",
        "・・・",
        "・",
        "na",
        "n/a",
        "n.a.",
        "#n/a",
        "nan",
        "null",
        "none",
        "nd",
        "x",
        "*",
        "?",
    }
    | {"#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!"}
    | {"missing", "欠測", "欠損", "不明", "未報告", "報告なし"}
)
_NUMBER = re.compile(r"([-−▲△(+])? ?(\d[\d,.' ]*?|[.,]\d+)(e[-+]?\d+)?(-|\))? ?(?:人|件|名|例|cases?)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([,.' ])\d{3})(?:\1\d{3})*")
_CORRECT = "Correct it, or leave the cell empty."
PERCENTAGES = "Percentages of visits or tests do not add up to a season's cases. Give the counts behind them."
RATES = (
    Option("cases per so many people", {"per": 100_000}, "`per: PEOPLE`"),
    Option(
        "reports per sentinel",
        {"values": "per_sentinel", "sentinels": 1},
        "`values: per_sentinel` with `sentinels: NUMBER`",
    ),
)
FRACTIONS = (Option("estimated counts", {"values": "estimates"}), *RATES)


def _no_report(cell: str) -> Option:
    return Option("no report", {"missing": [cell]})


@lru_cache(maxsize=65536)
def is_number(cell: str) -> bool:
    text = clean(cell).casefold()
    return bool(_NUMBER.fullmatch(text)) and not re.fullmatch(r"\d{4}\.\d\d?\.\d\d?|\d\d?\.\d\d?\.\d+", text)


def is_fraction(text: str) -> bool:
    """Three decimals do not count, since they may be thousands."""
    return is_number(text) and bool(re.search(r"[.,](?!0*$|\d{3}$)\d+$", text))


@lru_cache(maxsize=65536)
def is_value(cell: str) -> bool:
    """Whether the cell is a number, or a mark that stands in for one."""
    return is_number(cell) or clean(cell) in DASHES or clean(cell).casefold() in UNREPORTED


def has_fixed_decimals(cells: Iterable[str]) -> bool:
    """Whether a program wrote every number with three decimals, so that 12.000 is twelve."""
    numbers = [clean(cell) for cell in cells if is_number(cell)]
    return all(text.endswith(".000") for text in numbers) and len(numbers) > 0


@dataclass(frozen=True)
class NumberStyle:
    """How one table writes one kind of quantity."""

    whole: bool = True
    decimal_comma: bool = False
    fixed_decimals: bool = False
    signed: bool = False
    blank: Literal["missing", "zero"] = "missing"
    dash: Literal["missing", "zero"] | None = None
    missing: frozenset[str] = frozenset()

    def parse(self, cell: str) -> float:
        """The value, NaN if unreported, or a ValueError that says what is wrong."""
        text = clean(cell).casefold()
        if not text:
            return 0.0 if self.blank == "zero" else math.nan
        if text in UNREPORTED or text in self.missing:
            return math.nan
        if text in DASHES:
            if self.dash is None:
                options = (Option("zero", {"dash": "zero"}), Option("no report", {"dash": "missing"}))
                raise Doubt(f"'{cell}' may mean zero or no report.", *options, otherwise=_CORRECT)
            return 0.0 if self.dash == "zero" else math.nan
        value = self._number(text, cell)
        if value < 0 and not self.signed:
            options = (Option("a correction", {"negative": "keep"}), _no_report(cell))
            if value == -1 or set(text) == {"-", "9"}:  # the usual codes for no report
                options = options[::-1]
            raise Doubt(f"{cell} is negative.", *options, otherwise=_CORRECT)
        if self.whole and value % 1:
            raise Doubt(f"{cell} is not a whole count.", *FRACTIONS, otherwise=_CORRECT)
        return value

    def _number(self, text: str, cell: str) -> float:
        unreadable = Doubt(f"'{cell}' is not a number.", _no_report(cell), otherwise=_CORRECT)
        parts = _NUMBER.fullmatch(text)
        if not parts or (parts[1] == "(") != (parts[4] == ")"):
            raise unreadable
        sign, digits, exponent, trailing_sign = parts.groups("")
        digits = digits.replace(",", ".") if exponent else self._without_grouping(digits.strip(), cell)
        try:
            value = float(digits + exponent)
        except ValueError:
            raise unreadable from None
        if value > 1e15:
            raise unreadable
        is_negative = sign not in ("", "+") or bool(trailing_sign)
        return -value if value and is_negative else value

    def _without_grouping(self, digits: str, cell: str) -> str:
        if grouped := _GROUPED.fullmatch(digits):
            mark = grouped[1]
            decimal = "," if self.decimal_comma else "."
            if mark != decimal or digits.count(mark) > 1 or (self.whole and mark == ","):
                return digits if self.fixed_decimals else digits.replace(mark, "")
            if self.whole and not self.fixed_decimals:
                problem = f"'{cell}' may be a fraction or have a thousands separator."
                raise Doubt(
                    problem, *FRACTIONS, otherwise="If it has a separator, write it without the point."
                )
        whole, fraction = re.fullmatch(r"(.*?)(?:[.,](\d*))?", digits).groups("")  # type: ignore[union-attr]
        if _GROUPED.fullmatch(whole):
            whole = re.sub(r"\D", "", whole)
        return f"{whole}.{fraction}"


class NumberCache(dict[str, float]):
    """Parses each distinct cell once."""

    def __init__(self, style: NumberStyle) -> None:
        super().__init__()
        self.style = style

    def __missing__(self, cell: str) -> float:
        value = self[cell] = self.style.parse(cell)
        return value


JAPANESE_COUNTS = NumberCache(NumberStyle(dash="zero"))
JAPANESE_RATES = NumberCache(NumberStyle(whole=False, dash="zero"))
