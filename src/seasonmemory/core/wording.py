"""Text for readers. It is written in English where it is used, and translated in `locale/`."""

import gettext
import io
import json
import math
import string
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache, cached_property, reduce
from typing import Any, Literal

from seasonmemory.core.bundle import PACKAGE
from seasonmemory.core.places import find_region, japanese_name
from seasonmemory.core.text import clean

CATALOGUES = {path.stem: path for path in sorted((PACKAGE / "locale").glob("*.po"))}
LANGUAGES = ("en", *CATALOGUES)
_SMALLEST_P = 0.001
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@cache
def _translations(language: str) -> gettext.NullTranslations:
    """Compiled in memory, so that a checkout needs no build step."""
    if language not in CATALOGUES:
        return gettext.NullTranslations()
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    with CATALOGUES[language].open("rb") as file:
        mofile.write_mo(compiled, pofile.read_po(file))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


class Phrase:
    """A message whose language is not yet known. Its values are text, numbers, lists or other phrases."""

    def __init__(self, message: str, /, **values: Any) -> None:
        self.message = message
        self.values = values

    def __str__(self) -> str:
        return Wording()(self)

    def filled(self, **values: Any) -> "Phrase":
        return Phrase(self.message, **values)

    def to_json(self) -> str:
        return json.dumps(self, default=_plain, ensure_ascii=False)

    @classmethod
    def from_json(cls, text: str) -> "Phrase":
        return json.loads(text, object_hook=lambda one: cls(one.pop(""), **one))


def _plain(value: Any) -> Any:
    return {"": value.message} | value.values if isinstance(value, Phrase) else value.item()


def verbatim(text: str) -> Phrase:
    """A user's own words, where a phrase is expected."""
    return Phrase("{text}", text=text)


def p_text(p: float) -> str:
    """Smaller p-values rest on the number of permutations, and tell a reader nothing more."""
    if p < _SMALLEST_P:
        return f"< {_SMALLEST_P}"
    return f"{p:.3f}" if p < 0.1 else f"{p:.2f}"


def number_text(value: Any, spec: str = "") -> str:
    """With a true minus sign. A number of significant digits, as in `.3g`, is written out unless it is tiny or huge."""
    text = format(value, spec)
    if spec.endswith("g") and "e" in text:
        digits, exponent = text.split("e")
        is_extreme = abs(int(exponent)) > 9
        text = (
            f"{digits} × 10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
            if is_extreme
            else f"{Decimal(text):f}"
        )
    if not text.startswith("-"):
        return text
    is_zero = not text.strip("-0.,")
    return text[1:] if is_zero else f"−{text[1:]}"


class _Formatter(string.Formatter):
    """`{names:4}` shows the first four of a list, and `{names:or}` its items as alternatives.

    `{x:p}` and `{x:q}` show a p- or q-value, and `{x:.1%}` a percentage.
    """

    def __init__(self, say: "Wording") -> None:
        self.say = say

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, list) and format_spec == "or":
            return self.say.listing(value, style="or")
        if isinstance(value, list):
            return self.say.listing(value, int(format_spec or 8))
        if isinstance(value, Phrase):
            return self.say(value)
        if isinstance(value, str):
            return format(value, format_spec)
        if format_spec in ("p", "q"):
            equals = "= " if value >= _SMALLEST_P else ""
            return f"{format_spec} {equals}{p_text(value)}"
        if format_spec.endswith("%"):
            return self.say.percent(value, int(format_spec.strip(".%")))
        return number_text(value, format_spec)


@dataclass(frozen=True)
class Wording:
    """Called `say` everywhere, which is how `make translations` finds the messages."""

    language: str = "en"
    names: Mapping[str, str] = field(default_factory=dict)
    """The user's own names for regions and diseases."""

    def __call__(self, message: str | Phrase, /, **values: Any) -> str:
        if isinstance(message, Phrase):
            values = message.values
            message = message.message
        return _Formatter(self).format(self.unfilled(message), **values)

    def unfilled(self, message: str) -> str:
        return _translations(self.language).gettext(message)

    def plural(self, one: str, many: str, n: int, /, **values: Any) -> str:
        return _Formatter(self).format(
            _translations(self.language).ngettext(one, many, int(n)), n=n, **values
        )

    def sentences(self, *parts: str) -> str:
        """Not every language puts a space between them."""
        say = self
        texts = list(filter(None, parts))
        return reduce(lambda a, b: say("{sentence} {next}", sentence=a, next=b), texts or [""])

    @property
    def _locale(self) -> str:
        return "en_GB" if self.language == "en" else self.language  # the spelling of the reports is British

    def listing(
        self, items: Iterable[object], most: int = 8, style: Literal["standard", "or"] = "standard"
    ) -> str:
        from babel.lists import format_list  # most jobs need no Babel

        say = self
        names = [self(item) if isinstance(item, Phrase) else str(item) for item in items]
        rest = [say("{n:,} more", n=len(names) - most)] if len(names) > most else []
        return format_list(names[:most] + rest, style, locale=self._locale)

    def percent(self, share: float, decimals: int = 0) -> str:
        from babel.numbers import format_percent

        pattern = f"#,##0.{'0' * decimals}%" if decimals else "#,##0%"
        return format_percent(float(share), pattern, self._locale).replace("-", "−")

    @cached_property
    def _names(self) -> dict[str, str]:
        return {clean(name): shown for name, shown in self.names.items()}

    def region(self, name: str) -> str:
        if self.names and (known := find_region(name, self._names)):
            return self._names[known]
        return japanese_name(name) if self.language == "ja" else name


def r0_text(r0: float) -> str:
    """With enough digits to show how far it is from 1, which may be very little."""
    distance = min(max(abs(r0 - 1), 1e-9), 0.01)
    return f"{r0:.{2 - math.floor(math.log10(distance))}f}" if r0 < 1e4 else f"{r0:.3g}"
