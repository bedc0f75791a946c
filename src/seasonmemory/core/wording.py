"""Text for readers, in English or Japanese. Each phrase stands beside its translation where it is used."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from seasonmemory.core.errors import listing
from seasonmemory.core.places import japanese_name

Language = Literal["en", "ja"]


def r0_text(r0: float) -> str:
    """With enough digits to show how far it is from 1, which may be very little."""
    distance = min(max(abs(r0 - 1), 1e-9), 0.01)
    return f"{r0:.{2 - math.floor(math.log10(distance))}f}" if r0 < 1e4 else f"{r0:.3g}"


@dataclass(frozen=True)
class Wording:
    language: Language = "en"

    def __call__(self, english: str, japanese: str) -> str:
        return japanese if self.language == "ja" else english

    def listing(self, items: Iterable[object], most: int = 8) -> str:
        names = [str(item) for item in items]
        more = f"ほか {len(names) - most} 件" * (len(names) > most)
        return self(listing(names, most), "、".join(names[:most]) + more)

    def region(self, name: str) -> str:
        return self(name, japanese_name(name))
