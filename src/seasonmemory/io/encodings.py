"""From bytes to text. Old code pages carry no mark, so a reading is taken only where the text shows it to be right."""

import codecs
import re
from typing import NamedTuple

from seasonmemory.core.diseases import known_disease
from seasonmemory.core.errors import Doubt, InputError, Option
from seasonmemory.core.places import prefecture

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = (
    "cp932",
    "euc_jp",
    "gb18030",
    "cp949",
    "big5",
    "cp1251",
    "cp1252",
    "cp1250",
    "cp1253",
    "cp1254",
    "cp874",
    "mac_roman",
)
_CELL_ENDS = re.compile(r"[,;|\t\"\r\n]+")
# Text in another code page, read as Japanese, is random characters and holds none of these.
_JAPANESE_SIGN = re.compile(
    r"[ぁ-ヶ]{2}|\d ?[年週月歳]|^[年週月日男女計]$|報告|保健|定点|都道府県|疾[病患]|合計|総数|人口|患者|地域|.[県市町村区]$"
)
# Spares the hundreds of files of a national study the checks below.
_IDWR_HEADING = "定当".encode("cp932")
_WESTERN = re.compile(r"[àáâãäåæçèéêëíîïñóôõöøùúûüßœÀÁÂÃÄÅÆÇÈÉÊÍÎÑÓÔÖØÚÜ°ºªµ²±·«»‘’“”–—…€£®©™\xa0]{1,3}")


class Text(NamedTuple):
    text: str
    guessed: str = ""
    """The code page, where another might have fitted too."""


def _declared(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:4000]
    if start.count(0) > len(start) / 8:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def _try(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return None


def _foreign_cells(text: str) -> list[str]:
    return [cell for cell in dict.fromkeys(_CELL_ENDS.split(text)) if not cell.isascii()]


def _is_everyday_cp932(cell: str) -> bool:
    """Kana and the first level of kanji start with bytes that the other code pages use for no letter."""
    foreign = [letter.encode("cp932", "replace")[0] for letter in cell if not letter.isascii()]
    return all(0x81 <= lead <= 0x98 for lead in foreign) and not re.search(r"[A-Za-z]", cell)


def _is_japanese_word(cell: str) -> bool:
    return bool(_JAPANESE_SIGN.search(cell.strip()) or prefecture(cell) or known_disease(cell))


def _is_japanese(sample: bytes, encoding: str) -> bool:
    cells = _foreign_cells(_try(sample, encoding) or "")[:40]
    if sum(map(_is_japanese_word, cells)) > len(cells) / 10:
        return True
    return encoding == "cp932" and sum(map(_is_everyday_cp932, cells)) > len(cells) / 2


def _japanese(content: bytes, sample: bytes) -> str | None:
    for encoding in ("cp932", "euc_jp", "euc_jis_2004"):
        if _is_japanese(sample, encoding) and (text := _try(content, encoding)) is not None:
            return text
    return None


def _likely_code_pages(sample: bytes) -> list[str]:
    from charset_normalizer import from_bytes

    matches = from_bytes(sample, cp_isolation=list(_CODE_PAGES), threshold=0.5)
    ranked = [name for match in matches for name in match.could_be_from_charset]
    return list(dict.fromkeys([*ranked, *(name for name in _CODE_PAGES if _try(sample, name))]))


def _is_western(sample: bytes) -> bool:
    """Accented letters stand among plain ones. Words in other scripts are foreign bytes throughout."""
    text = _try(sample, "cp1252") or ""
    cells = _foreign_cells(text)
    has_plain_letters = all(re.search(r"[A-Za-z\d]", cell) or len(cell.strip()) < 2 for cell in cells)
    return (
        bool(cells) and has_plain_letters and all(map(_WESTERN.fullmatch, re.findall(r"[^\x00-\x7f]+", text)))
    )


def _is_damaged_utf8(content: bytes) -> bool:
    start = content[:1000].decode(errors="replace")
    broken = start.count("\ufffd")
    return len(start) - len(start.encode("ascii", "ignore")) - broken > 3 * broken


def _sample(content: bytes) -> bytes:
    """Whole lines that are not plain ASCII, so that no character is cut in two."""
    first = re.search(rb"[\x80-\xff]", content)
    start = max(content.rfind(mark, 0, first.start() if first else 0) for mark in (b"\n", b"\r")) + 1
    end = start + 200_000
    lines = content[start:end].splitlines()
    if end < len(content):
        lines.pop()  # it may be cut short
    return b"\n".join([line for line in lines if not line.isascii()][:60])


def decode_text(content: bytes, name: str, encoding: str | None = None) -> Text:
    encoding = _declared(content) or encoding
    if not encoding and content.count(_IDWR_HEADING, 0, 2000) > 2 and (text := _try(content, "cp932")):
        return Text(text)
    try:
        return Text(content.decode(encoding or "utf-8"))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
    if encoding or _is_damaged_utf8(content):
        raise InputError(
            f"{name}, line {line}: this is not {encoding or 'UTF-8'} text. Save the file as UTF-8."
        )
    sample = _sample(content)
    if (text := _japanese(content, sample)) is not None:
        return Text(text)
    likely = _likely_code_pages(sample)
    if "cp1252" in likely and _is_western(sample) and (text := _try(content, "cp1252")) is not None:
        return Text(text, "cp1252")
    options = [
        Option(f"the first name is {_foreign_cells(_try(sample, page) or '')[0][:20]}", {"encoding": page})
        for page in likely[:4]
        if _foreign_cells(_try(sample, page) or "")
    ]
    raise Doubt(
        f"{name}, line {line}: this is not UTF-8, and its encoding is not certain.",
        *options,
        otherwise="Save the file as UTF-8.",
    )


def decode(content: bytes, name: str, encoding: str | None = None) -> str:
    return decode_text(content, name, encoding).text
