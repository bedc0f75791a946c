"""Users' text: comparing it, and keeping it inert in file names and spreadsheets."""

import hashlib
import re
import unicodedata
from functools import lru_cache

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f"))
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_LONGEST = 1000
JAPANESE = re.compile(r"[\u3040-\u30ff\u4e00-\u9fff]")


@lru_cache(maxsize=65536)
def clean(text: str) -> str:
    """Full-width digits and half-width kana in their usual form, with single spaces and none at the ends.

    A huge cell is cut short, and gets a checksum so that it stays apart from others.
    """
    if len(text) > _LONGEST:
        text = f"{text[:60]}…{hashlib.sha256(text.encode(errors='replace')).hexdigest()[:8]}"
    return " ".join(unicodedata.normalize("NFKC", text).translate(_INVISIBLE).split())


@lru_cache(maxsize=65536)
def match_key(text: str) -> str:
    """What is left of a known word when case, spaces and punctuation do not count."""
    return re.sub(r"[\W_]+", "", clean(text).casefold())


def fold(text: str) -> str:
    """How a heading or value in the settings is compared with a cell."""
    return clean(text).casefold()


def without_accents(text: str) -> str:
    """Of Latin, Greek and Cyrillic letters. The marks of kana make different words, and stay."""
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text)))


def file_stem(text: str) -> str:
    """A safe file name. A name that had to change gets a checksum, so that no two collide."""
    safe = re.sub(r"[^\w-]+", "_", text).strip("_-")[:40]
    if safe == text and safe:
        return safe
    return f"{safe or 'name'}-{hashlib.sha256(text.encode()).hexdigest()[:8]}"


def is_reserved_on_windows(name: str) -> bool:
    return bool(re.fullmatch(r"(?i)(con|prn|aux|nul|(com|lpt)[1-9¹²³]) *(\..*)?", name))


def folder_name(text: str) -> str:
    stem = file_stem(text)
    return stem + "_" if is_reserved_on_windows(stem) else stem


def printable(text: str) -> str:
    """With the control characters spelt out, which a terminal would obey. Line breaks and tabs stay."""
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def guard_formula(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run."""
    return "'" + text if _FORMULA.match(text) else text


def unguard_formula(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
