"""Text for readers, in English or Japanese. Each phrase stands beside its translation where it is used."""

from dataclasses import dataclass
from typing import Literal

from seasonmemory.places import japanese_name

Language = Literal["en", "ja"]


@dataclass(frozen=True)
class Wording:
    language: Language = "en"

    def __call__(self, english: str, japanese: str) -> str:
        return japanese if self.language == "ja" else english

    def region(self, name: str) -> str:
        return self(name, japanese_name(name))
