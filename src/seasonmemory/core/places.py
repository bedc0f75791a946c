"""Japan's prefectures and blocks, under all their names."""

import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import NamedTuple

from seasonmemory.core.errors import InputError, suggestion
from seasonmemory.core.text import JAPANESE, clean, match_key, without_accents


class Prefecture(NamedTuple):
    english: str
    japanese: str
    column: int  # place on the tile map
    row: int


# In the order of their JIS codes.
_TABLE = """
Hokkaido 北海道 12 0; Aomori 青森県 11 1; Iwate 岩手県 12 2; Miyagi 宮城県 12 3; Akita 秋田県 11 2;
Yamagata 山形県 11 3; Fukushima 福島県 11 4; Ibaraki 茨城県 12 5; Tochigi 栃木県 11 5; Gunma 群馬県 10 5;
Saitama 埼玉県 11 6; Chiba 千葉県 12 6; Tokyo 東京都 11 7; Kanagawa 神奈川県 10 7; Niigata 新潟県 10 4;
Toyama 富山県 9 4; Ishikawa 石川県 8 4; Fukui 福井県 7 5; Yamanashi 山梨県 10 6; Nagano 長野県 9 5;
Gifu 岐阜県 8 5; Shizuoka 静岡県 9 7; Aichi 愛知県 9 6; Mie 三重県 8 6; Shiga 滋賀県 7 6;
Kyoto 京都府 6 5; Osaka 大阪府 6 6; Hyogo 兵庫県 5 5; Nara 奈良県 7 7; Wakayama 和歌山県 6 7;
Tottori 鳥取県 4 5; Shimane 島根県 3 5; Okayama 岡山県 4 6; Hiroshima 広島県 3 6; Yamaguchi 山口県 2 5;
Tokushima 徳島県 4 9; Kagawa 香川県 4 8; Ehime 愛媛県 3 8; Kochi 高知県 3 9; Fukuoka 福岡県 1 6;
Saga 佐賀県 0 6; Nagasaki 長崎県 0 7; Kumamoto 熊本県 0 8; Oita 大分県 1 7; Miyazaki 宮崎県 1 8;
Kagoshima 鹿児島県 0 9; Okinawa 沖縄県 0 10
"""
PREFECTURES = {
    english: Prefecture(english, japanese, int(column), int(row))
    for english, japanese, column, row in map(str.split, _TABLE.split(";"))
}
JAPAN = "Japan"
UNKNOWN_REGION = "unknown"
"""Holds the cases without a place."""
_BLOCK_CODES = {
    (JAPAN, "全国"): (1, 47),
    ("Tohoku", "東北"): (2, 7),
    ("Kanto", "関東"): (8, 14),
    ("Chubu", "中部"): (15, 23),
    ("Kinki", "近畿"): (24, 30),
    ("Chugoku", "中国地方"): (31, 35),
    ("Shikoku", "四国"): (36, 39),
    ("Kyushu", "九州"): (40, 47),
}
BLOCKS = {name: list(PREFECTURES)[first - 1 : last] for (name, _), (first, last) in _BLOCK_CODES.items()}
_BLOCK_NAMES = {match_key(alias): names[0] for names in _BLOCK_CODES for alias in names}
_BLOCK_NAMES |= {"kansai": "Kinki", "関西": "Kinki", "日本": JAPAN}
_JAPANESE_NAMES = {name: place.japanese for name, place in PREFECTURES.items()} | dict(_BLOCK_CODES.keys())

_FULL_NAMES = {"gumma": "Gunma", "gummaken": "Gunma"}
for _code, _place in enumerate(PREFECTURES.values(), 1):
    _suffixed = [_place.english + suffix for suffix in ("", "ken", "to", "fu", "prefecture", "pref")]
    for _alias in (*_suffixed, _place.japanese, f"JP-{_code:02}", f"{_code:02}{_place.japanese}"):
        _FULL_NAMES[match_key(_alias)] = _place.english
_SHORT_NAMES = {place.japanese[:-1]: name for name, place in PREFECTURES.items() if name != "Hokkaido"}


def prefecture(name: str, *, short: bool = True) -> str | None:
    """The English name of a prefecture. With `short`, 山口 counts as well as 山口県."""
    key = match_key(name)
    if not JAPANESE.search(key):
        key = unicodedata.normalize("NFD", key).replace("\u0304", "")  # Ōsaka
    return _FULL_NAMES.get(key) or (_SHORT_NAMES.get(key) if short else None)


def block(name: str) -> str | None:
    """The English name of a block of prefectures, or of the whole country."""
    return _BLOCK_NAMES.get(match_key(name))


def are_prefectures(names: Collection[str]) -> bool:
    """What kind of place a source's names are. Health centres are often named like their prefecture (山口, beside 岩国)."""
    named = [name for name in names if name not in ("", UNKNOWN_REGION)]
    return sum(bool(prefecture(name) or block(name)) for name in named) >= 0.8 * len(named)


def standard_names(names: Collection[str]) -> dict[str, str]:
    """Prefectures in English, other regions as read. A short name means the prefecture only among prefectures."""
    short = are_prefectures(names)
    return {name: JAPAN if block(name) == JAPAN else prefecture(name, short=short) or name for name in names}


@lru_cache(maxsize=131072)
def _identity(name: str, short: bool) -> tuple[str, str]:
    """With its accents, and without."""
    standard_name = prefecture(name, short=short) or block(name)
    folded = standard_name or clean(name).casefold()
    return folded, without_accents(folded)


def find_region(name: str, known: Iterable[str], *, short: bool = True) -> str | None:
    """The one of `known`, which are standard names, that `name` means. Without `short`, 山口 is no prefecture."""
    choices = list(known)
    if clean(name) in choices:
        return clean(name)
    wanted = _identity(name, short)
    alike = [choice for choice in choices if _identity(choice, False)[1] == wanted[1]]
    # Where accents are all that tells two names apart, they must match.
    return (
        alike[0] if len(alike) == 1 else next((one for one in alike if _identity(one, False) == wanted), None)
    )


def find_regions(names: Iterable[str], known: Iterable[str]) -> list[str | None]:
    """As `find_region` without `short`, for many names at once."""
    alike: dict[str, list[str]] = {}
    for choice in known:
        alike.setdefault(_identity(choice, False)[1], []).append(choice)
    return [find_region(name, alike.get(_identity(name, False)[1], []), short=False) for name in names]


def resolve_regions(names: list[str], known: list[str], key: str) -> list[str]:
    """The known regions that the names mean; a block stands for its prefectures."""
    found = []
    for name in names:
        if region := find_region(name, known):
            found.append(region)
        elif whole := block(name):
            found += resolve_regions(BLOCKS[whole], known, key)
        else:
            choices = known if name.isascii() else [japanese_name(region) for region in known]
            raise InputError(f"`{key}`: there is no region '{name}'. {suggestion(name, choices)}")
    return list(dict.fromkeys(found))


def japanese_name(region: str) -> str:
    return _JAPANESE_NAMES.get(region, region)


def map_order(regions: Iterable[str]) -> list[str]:
    """Prefectures from north to south, then other regions by name."""
    rank = {name: code for code, name in enumerate(PREFECTURES)}
    return sorted(regions, key=lambda name: (rank.get(name, len(rank)), name))
