"""From bytes to text."""

import codecs
import re

from seasonmemory.core.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Japanese comes in words. An accented Latin letter misread as CP932 stands alone beside ASCII letters.
_JAPANESE_WORD = re.compile(r"[^\x00-\x7f]{2}|(?<![A-Za-z])[^\x00-\x7f](?![A-Za-z])")
_SURELY_JAPANESE = re.compile("[ぁ-ヶ]{2}|[年週月県市町村区]|報告|保健所")
_PRIVATE_USE = re.compile(r"[\x80\ue000-\uf8ff]")


def _declared(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:4000]
    if start.count(0) > len(start) / 8:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def _japanese(content: bytes) -> str | None:
    # EUC-JP goes first: its bytes are often valid CP932, and the reverse is rare.
    for encoding in ("euc_jp", "euc_jis_2004", "cp932"):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if _JAPANESE_WORD.search(text) and not _PRIVATE_USE.search(text[:2000]):
            return text
    return None


def _is_damaged_utf8(content: bytes) -> bool:
    start = content[:1000].decode(errors="replace")
    broken = start.count("\ufffd")
    return len(start) - len(start.encode("ascii", "ignore")) - broken > 3 * broken


def is_doubtful(content: bytes, text: str) -> bool:
    """Whether text taken for Japanese has no sure sign of it. Other code pages can pass for CP932."""
    is_guessed = not _declared(content) and not text.isascii() and not _SURELY_JAPANESE.search(text)
    return is_guessed and text.encode() != content


def decode(content: bytes, name: str, encoding: str | None = None) -> str:
    """The text of a file in UTF-8, UTF-16, CP932 or EUC-JP, or in the given encoding."""
    encoding = _declared(content) or encoding
    try:
        return content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        text = None if encoding or _is_damaged_utf8(content) else _japanese(content)
        if text is not None:
            return text
        line = content[: error.start].count(b"\n") + 1
    raise InputError(
        f"{name}, line {line}: this is not {encoding or 'UTF-8, UTF-16, CP932 or EUC-JP'} text. "
        "Save the file as UTF-8, or give its `encoding` (cp1252 for Western European text)."
    )
