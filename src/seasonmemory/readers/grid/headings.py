"""What the words in a table's header mean."""

import math
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from seasonmemory.core.diseases import known_disease
from seasonmemory.core.places import prefecture
from seasonmemory.core.text import clean, match_key
from seasonmemory.readers.grid.periods import is_period

_WORDS = {
    "region": "region regionname prefecture pref prefecturename area location locationname place town city "
    "county state province district municipality country countryareaterritory countryareaorterritory unit "
    "healthcentre healthcenter 都道府県 都道府県名 保健所 保健所名 地域 地域名 地区 市町村 市町村名 市区町村 "
    "自治体 管内 全国都道府県",
    "disease": "disease diseasename pathogen virus condition 疾病 疾病名 疾患 疾患名 病名 感染症 感染症名 "
    "ウイルス 病原体 病原体名",
    "year": "year yr isoyear epiyear mmwryear reportyear 年 西暦 年次 報告年 調査年 和暦",
    "week": "week wk wkno weekno weeknumber weeknum isoweek epiweek mmwrweek yearweek reportweek "
    "週 週数 週番号 週次 報告週 調査週 年週 疫学週",
    "month": "month yearmonth 月 年月 報告月",
    "season": "season fiscalyear fy シーズン 年度",
    "date": "date day time period weekending weekend weekenddate weekendingdate weekstart weekstarting "
    "weekstartdate weekbeginning weekcommencing startdate enddate reportdate "
    "日付 年月日 期間 日 報告日 週開始日 週終了日 開始日 終了日",
    "count": "count counts cases case casecount n value number reports reported reportedcases weeklycases "
    "newcases totalcases numberofcases notifications detections patients "
    "報告 報告数 報告実数 実数 患者数 患者報告数 件数 人数 検出数 感染者数 症例数",
    "cumulative": "cumulative cumulativecount cumulativecases cumcases yeartodate ytd 累積 累積報告数 累計",
    "per_sentinel": "persentinel casespersentinel reportspersentinel rate 定当 定点当たり 定点当り 定点あたり "
    "定点当たり報告数 定点当り報告数 定点あたり報告数 定点当たり累積報告数 定点当り累積報告数",
    "sentinels": "sentinels sentinelsites numberofsentinels 定点数 定点 定点医療機関数",
    "stratum": "sex gender age agegroup originsource 性別 男女別 年齢 年齢階級 年齢区分",
    "population": "population pop 人口 総人口",
    "weeks_observed": "weeksobserved",
    "weeks_expected": "weeksexpected",
    "start_week": "startweek",
    "caveat": "caveat",
    "caveat_kind": "caveatkind",
    "ignored": "note notes comment comments remark remarks source id no index code regioncode births deaths "
    "average mean 備考 注 メモ 番号 コード 平均",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_TOTAL_WORDS = (
    "total totals grandtotal sum all both bothsexes allages allregions "
    "総数 合計 計 総計 累計 年計 全体 県計 都計 府計 道計 全県 県全体 男女合計 男女計 全年齢"
)
_TOTALS = frozenset(_TOTAL_WORDS.split())
_SUBTOTAL = re.compile(r"(?<![累統集会設時])計$|再掲|sub-?total|^of which|^うち", re.IGNORECASE)
_NOTE = re.compile(
    r"[#※*]|注\d*[ :).]|注意|注\d*$|\(注|(?:出典|資料|備考|notes?|sources?) ?[:：]", re.IGNORECASE
)
_UNIT = re.compile(r" ?[(\[【][^()]*[)\]】]$")
_RATE = re.compile(r"定点[当あ]た?り|定当|per[ _]sentinel", re.IGNORECASE)
_OTHER_RATE = re.compile(
    r"per[ _]?\d|incidence[ _]rate|万対|万人[当あ]た?り|罹患率|%",
    re.IGNORECASE,
)

TIME_ROLES = ("year", "week", "month", "season", "date")
MEASURES = ("count", "cumulative", "per_sentinel", "sentinels")


@lru_cache(maxsize=65536)
def _role(cell: str) -> str | None:
    text = clean(cell)
    role = _ROLES.get(match_key(text)) or _ROLES.get(match_key(_UNIT.sub("", text)))
    if role == "count" and _RATE.search(text):
        return "per_sentinel"
    return "ignored" if role in MEASURES and is_other_rate(text) else role


def is_subtotal(cell: str) -> bool:
    """A sum of some of the others (小計, 市内計), or a part of them shown again (再掲)."""
    return match_key(cell) not in _TOTALS and bool(_SUBTOTAL.search(clean(cell)))


@lru_cache(maxsize=65536)
def is_total(cell: str) -> bool:
    return match_key(cell) in _TOTALS or is_subtotal(cell)


def age_range(cell: str) -> tuple[float, float] | None:
    """The years from and up to which an age group runs: 5-14, 65+, Under 5, 80歳以上."""
    text = re.sub(r"歳|years?|yrs?|ages?| ", "", clean(cell).casefold())
    if found := re.fullmatch(r"(\d\d?)[-~〜–](\d\d?)", text):
        return (int(found[1]), int(found[2]) + 1) if int(found[1]) <= int(found[2]) else None
    if found := re.fullmatch(r"(\d\d?)(?:[-~〜+]|以上|andover)", text):
        return int(found[1]), math.inf
    found = re.fullmatch(r"(?:under|<)(\d\d?)|(\d\d?)未満", text)
    return (0, int(found[1] or found[2])) if found else None


def is_note(cell: str) -> bool:
    return bool(_NOTE.match(clean(cell)))


def mentions_rate(text: str) -> bool:
    return bool(_RATE.search(text))


def is_other_rate(text: str) -> bool:
    """Rates per head and percentages, which no number of sentinels turns into counts."""
    return bool(_OTHER_RATE.search(text))


def split_measure(cell: str) -> tuple[str, str | None]:
    """'RSウイルス(報告数)' or 'influenza_cases' as a label and a measure."""
    text = clean(cell)
    if text.endswith(("定点", "定点数")):
        return text, "sentinels"
    found = re.fullmatch(r"(.+?) ?\(([^()]+)\)", text) or re.fullmatch(
        r"(.+?)[ _]?((?:累積)?報告数|(?<=年)累計|定点[当あ]た?り(?:報告数)?|(?<=[ _])(?:cases|count|rate|per[ _]sentinel))",
        text,
        re.IGNORECASE,
    )
    if found and _role(found[2]) in MEASURES:
        return found[1], _role(found[2])
    return text, None


class Headings:
    """The built-in vocabulary, after the names that the user gave."""

    def __init__(self, named: Mapping[Any, str] | None = None) -> None:
        self.named = {clean(heading).casefold(): role for role, heading in (named or {}).items()}

    def role(self, cell: str) -> str | None:
        if self.named and (role := self.named.get(clean(cell).casefold())):
            return role
        role = _role(cell)
        return "ignored" if role in self.named.values() else role

    def recognises(self, cell: str) -> bool:
        return bool(
            self.role(cell) or is_period(cell) or known_disease(split_measure(cell)[0]) or prefecture(cell)
        )
