"""What the words in a table's header mean."""

import re
from functools import lru_cache

from seasonmemory.config.source import Reading
from seasonmemory.core.diseases import known_disease
from seasonmemory.core.places import prefecture
from seasonmemory.core.text import clean, fold, match_key
from seasonmemory.readers.grid import vocabulary
from seasonmemory.readers.grid.periods import is_period
from seasonmemory.readers.plan import MEASURES, Role

_WORDS = {
    Role.REGION: "region regionname prefecture pref prefecturename area location locationname place town city "
    "county state province district municipality country countryareaterritory countryareaorterritory unit "
    "healthcentre healthcenter 都道府県 都道府県名 保健所 保健所名 地域 地域名 地区 市町村 市町村名 市区町村 市区町村名 区市町村 "
    "自治体 管内 全国都道府県",
    Role.DISEASE: "disease diseasename pathogen virus condition 疾病 疾病名 疾患 疾患名 病名 感染症 感染症名 "
    "ウイルス 病原体 病原体名",
    Role.YEAR: "year yr isoyear epiyear mmwryear reportyear jahr meldejahr année annee año anio ano anno "
    "jaar år aar rok vuosi év έτος год рік 年 西暦 西暦年 年次 報告年 調査年 和暦",
    Role.WEEK: "week wk wkno weekno weeknumber weeknum isoweek epiweek mmwrweek yearweek reportweek "
    "woche kw meldewoche kalenderwoche semaine semana semanaepidemiológica semanaepidemiologica semanasepidemiológicas "
    "semanasepidemiologicas settimana vecka uke uge viikko "
    "tydzień tydzien týden týždeň hét săptămâna εβδομάδα неделя тиждень 週 週数 週番号 週次 報告週 調査週 年週 疫学週",
    Role.MONTH: "month yearmonth monat mois mes mês mese maand månad måned miesiąc kuukausi 月 年月 報告月",
    Role.SEASON: "season fluseason fiscalyear fy saison シーズン 年度",
    Role.DATE: "date day time period weekending weekend weekenddate weekendingdate weekstart weekstarting "
    "weekstartdate weekbeginning weekcommencing startdate enddate reportdate datum fecha "
    "日付 年月日 期間 日 報告日 週開始日 週終了日 開始日 終了日",
    Role.AS_OF: "asof asofdate issue issuedate vintage",
    Role.COUNT: "count counts cases case casecount n value number reports reported reportedcases weeklycases "
    "newcases totalcases numberofcases numbercases notifications detections patients currentweek "
    "fälle fallzahl casos casi 報告 報告数 報告実数 実数 患者数 患者報告数 件数 人数 検出数 感染者数 症例数",
    Role.CUMULATIVE: "cumulative cumulativecount cumulativecases cumcases yeartodate ytd 累積 累積報告数 累計",
    Role.PER_SENTINEL: "persentinel casespersentinel reportspersentinel rate 定当 定点当たり 定点当り 定点あたり "
    "定点当たり報告数 定点当り報告数 定点あたり報告数 定点当たり累積報告数 定点当り累積報告数",
    Role.SENTINELS: "sentinels sentinelsites numberofsentinels 定点数 定点 定点医療機関数",
    Role.NEGATIVES: "negative negatives infnegative",
    Role.STRATUM: "sex gender age agegroup ageband ageclass originsource altersgruppe geschlecht "
    "性別 男女別 年齢 年齢階級 年齢区分",
    Role.POPULATION: "population pop 人口 総人口",
    Role.WEEKS_OBSERVED: "weeksobserved",
    Role.WEEKS_EXPECTED: "weeksexpected",
    Role.START_WEEK: "startweek",
    Role.CAVEAT: "caveat",
    Role.CAVEAT_KIND: "caveatkind",
    Role.IGNORED: "note notes comment comments remark remarks source id no index code regioncode births deaths "
    "average mean 備考 注 メモ 番号 コード 平均",
}
_EFFORT = re.compile(
    r"(total|num(ber)?(of)?|noof|n)?(specimens?|samples|tests|providers)(tested|processed|received)?|totalpatients"
    r"|spec(processed|received)nb|tested|検体数|検査数"
)
_PLAIN_COUNT = re.compile(r"((no|num|number|n)(of)?)?(new|total|weekly|monthly|reported|notified)*cases")
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_TOTAL_WORDS = (
    "total totals totalno grandtotal sum all overall both bothsexes allages allregions "
    "総数 合計 計 総計 累計 年計 全体 県計 都計 府計 道計 全県 県全体 男女合計 男女計 全年齢"
)
_TOTALS = frozenset(_TOTAL_WORDS.split())
_SUBTOTAL = re.compile(r"(?<![累統集会設時])計$|^県域$|再掲|sub-?total|^of which|^うち", re.IGNORECASE)
_NOTE = re.compile(
    r"#(?!N/A|DIV/0|VALUE!|REF!)|[※*]|注\d*[ :).]|注意|注\d*$|\(注|(?:出典|資料|備考|notes?|sources?) ?[:：]",
    re.IGNORECASE,
)
_UNIT = re.compile(r" ?[(\[【][^()]*[)\]】]$")
_RATE = re.compile(r"定点[当あ]た?り|定当|per[ _]sentinel", re.IGNORECASE)
_OTHER_RATE = re.compile(
    r"per[ _]?\d|incidence[ _]rate|万対|万人[当あ]た?り|罹患率|%",
    re.IGNORECASE,
)

_CUMULATIVE = re.compile(r"cum\d{4}")
_SUFFIXED = re.compile(
    r"(.+?)[ _]?((?:累積)?報告数|(?<=年)累計|定点[当あ]た?り(?:報告数)?"
    r"|(?<=[ _])(?:cases|count|rate|per[ _]sentinel|cumulative|報告|累積|累計|定当))",
    re.IGNORECASE,
)


@lru_cache(maxsize=65536)
def heading_role(cell: str) -> Role | None:
    text = clean(cell)
    key = match_key(text)
    role = _ROLES.get(key) or _ROLES.get(match_key(_UNIT.sub("", text)))
    if role is None and _PLAIN_COUNT.fullmatch(key):
        role = Role.COUNT
    if role == Role.COUNT and _RATE.search(text):
        return Role.PER_SENTINEL
    if role is None and (_EFFORT.fullmatch(key) or _CUMULATIVE.fullmatch(key)):
        return Role.CUMULATIVE if key.startswith("cum") else Role.EFFORT
    return Role.IGNORED if role in MEASURES and is_other_rate(text) else role


def names_a_quantity(heading: str) -> bool:
    """Whether it is a number of something, and so no place and no disease."""
    return (
        vocabulary.QUANTITY.occur_in(heading)
        or _UNIT.sub("", heading).endswith(("率", "数"))
        or not vocabulary.LOWER_CASE_QUANTITY.isdisjoint(vocabulary.words_in(heading))
    )


def is_code_heading(heading: str) -> bool:
    return vocabulary.CODE.occur_in(heading)


def is_percentage(heading: str) -> bool:
    return vocabulary.PERCENTAGE.occur_in(heading)


def names_a_rate(heading: str) -> bool:
    return is_other_rate(heading) or vocabulary.RATE.occur_in(heading)


def counts_no_cases(heading: str) -> bool:
    return vocabulary.TESTS_OR_DEATHS.occur_in(heading)


def is_subtotal(cell: str) -> bool:
    """A sum of some of the others (小計, 市内計), or a part of them shown again (再掲)."""
    return match_key(cell) not in _TOTALS and bool(_SUBTOTAL.search(clean(cell)))


@lru_cache(maxsize=65536)
def is_total(cell: str) -> bool:
    return match_key(cell) in _TOTALS or is_subtotal(cell)


@lru_cache(maxsize=65536)
def is_note(cell: str) -> bool:
    return bool(_NOTE.match(clean(cell)))


def mentions_rate(text: str) -> bool:
    return bool(_RATE.search(text))


def is_other_rate(text: str) -> bool:
    """Rates per head and percentages, which no number of sentinels turns into counts."""
    return bool(_OTHER_RATE.search(text))


def people_per_rate(text: str) -> int | None:
    """The 100,000 of "per 100,000" or 人口10万対."""
    if found := re.search(r"(\d*)万(?:対|人[当あ]た?り)", text):
        return int(found[1] or 1) * 10_000
    found = re.search(r"per[ _]?(1(?:[, ]?0)*)(k?)", text, re.IGNORECASE)
    if not found:
        return None
    number = int(re.sub(r"\D", "", found[1]))
    return number * 1000 if found[2] else number


@lru_cache(maxsize=65536)
def split_measure(cell: str) -> tuple[str, Role | None]:
    """'RSウイルス(報告数)' or 'influenza_cases' as a label and a measure."""
    text = clean(cell)
    if text.endswith(("定点", "定点数")):
        return text, Role.SENTINELS
    found = re.fullmatch(r"(.+?) ?\(([^()]+)\)", text) or _SUFFIXED.fullmatch(text)
    if found and heading_role(found[2]) in MEASURES:
        return found[1], heading_role(found[2])
    return text, None


class Headings:
    """The built-in vocabulary, after the names that the settings give."""

    def __init__(self, reading: Reading | None = None) -> None:
        self.named: dict[str, Role] = {}
        if reading:
            self.named = {
                fold(heading): Role(role) for role in reading.columns for heading in reading.named(role)
            }
            self.named |= dict.fromkeys(map(fold, reading.ignore), Role.IGNORED)

    def role(self, cell: str) -> Role | None:
        if self.named and fold(cell) in self.named:
            return self.named[fold(cell)]
        return heading_role(cell)

    def recognises(self, cell: str) -> bool:
        return bool(
            self.role(cell) or is_period(cell) or known_disease(split_measure(cell)[0]) or prefecture(cell)
        )
