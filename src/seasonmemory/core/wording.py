"""Text for readers. It is written in English where it is used, and translated in `locale/`."""

import gettext
import io
import json
import math
import string
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, reduce
from typing import Any

from seasonmemory.core.bundle import PACKAGE
from seasonmemory.core.places import japanese_name

CATALOGUES = {path.stem: path for path in sorted((PACKAGE / "locale").glob("*.po"))}
LANGUAGES = ("en", *CATALOGUES)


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
        self.message, self.values = message, values

    def __str__(self) -> str:
        return Wording()(self)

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


class _Formatter(string.Formatter):
    def __init__(self, say: "Wording") -> None:
        self.say = say

    def format_field(self, value: Any, format_spec: str) -> str:
        """`{names:4}` shows the first four of a list."""
        if isinstance(value, list):
            return self.say.listing(value, int(format_spec or 8))
        if isinstance(value, Phrase):
            return self.say(value)
        text = format(value, format_spec)
        return text if isinstance(value, str) else text.replace("-", "−", text.startswith("-"))


@dataclass(frozen=True)
class Wording:
    """Called `say` everywhere, which is how `make translations` finds the messages."""

    language: str = "en"

    def __call__(self, message: str | Phrase, /, **values: Any) -> str:
        if isinstance(message, Phrase):
            values, message = message.values, message.message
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
        return reduce(lambda a, b: say("{sentence} {next}", sentence=a, next=b), filter(None, parts))

    def listing(self, items: Iterable[object], most: int = 8) -> str:
        say, names = self, [self(item) if isinstance(item, Phrase) else str(item) for item in items]
        shown = reduce(lambda a, b: say("{item}, {next}", item=a, next=b), names[:most]) if names else ""
        return say("{items} and {n} more", items=shown, n=len(names) - most) if len(names) > most else shown

    def region(self, name: str) -> str:
        return japanese_name(name) if self.language == "ja" else name


def r0_text(r0: float) -> str:
    """With enough digits to show how far it is from 1, which may be very little."""
    distance = min(max(abs(r0 - 1), 1e-9), 0.01)
    return f"{r0:.{2 - math.floor(math.log10(distance))}f}" if r0 < 1e4 else f"{r0:.3g}"
