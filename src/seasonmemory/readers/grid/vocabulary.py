"""The words that hint at what a heading or label is about. Only whole words count: `west` holds no `est`."""

import re
from functools import lru_cache

from seasonmemory.core.text import clean, without_accents

_WORD = re.compile(r"(?:[A-Za-z]\d+)+|[A-Z]+s(?![a-z])|[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+")
# What a word is often run together with, as in newcases or WEEKENDING.
_AFFIXES = (
    "(?:new|total|num|number|of|daily|weekly|week|period|date|name|code|cases?|counts?|ili|flu|reported|confirmed"
    "|area|region|country|zip|post|geo|iso|mmwr|epi){0,3}"
)
_SHORTEST_TO_JOIN = 3  # letters; or `update` would hold `up`


@lru_cache(maxsize=65536)
def words_in(text: str) -> tuple[str, ...]:
    """As written, less their accents. `NewCases_7d` has the words New, Cases, 7 and d, and H1N1 is one word."""
    return tuple(_WORD.findall(without_accents(clean(text))))


class Words:
    """Some words of one meaning. A * stands for any letters, as in an ending.

    Japanese, Chinese and Korean are written without spaces, so `characters` are found anywhere.
    """

    def __init__(self, words: str, characters: str = "") -> None:
        patterns = words.replace("*", "[a-z]*").split()
        joinable = "|".join(word for word in patterns if len(word) >= _SHORTEST_TO_JOIN)
        self._pattern = "|".join([*patterns, f"{_AFFIXES}(?:{joinable}){_AFFIXES}"])
        self._characters = characters.split()
        self.occur_in = lru_cache(maxsize=4096)(self._occur_in)

    def _occur_in(self, text: str) -> bool:
        has_word = any(re.fullmatch(self._pattern, word.lower()) for word in words_in(text))
        return has_word or any(one in clean(text) for one in self._characters)


# Counts of cases, and what they may be mistaken for
COUNT = Words(
    "case *cases count counts notif* positive positives detect* inc n num caso casos fall falle fallzahl*",
    "報告 患者 感染者 陽性 数",
)
CASES = Words("casi positiv* conf confirm* observed reported pripad*", "病例 人次 확진")
CONFIRMED = Words("conf confirm* verified", "確定")
NEW = Words("new nuovi nuevos novos nouveaux", "新規")
DERIVED = Words(
    "low lower up upper high higher min minimum max maximum est estimat* rate rates per perc percent* cum cumul* 100 100000",
    "% 累",
)
TESTS_OR_DEATHS = Words("tests tested specimen specimens samples death deaths", "検査 検体 死亡 死者")
NO_NEW_CASES = Words(
    "deces* deceased deceduti obito obitos todes* hosp* severe recover* recup* genes* active activos variazione variation"
    " previous flag idade edad age ages aged agegroup discarded",
    "フラグ 年齢 年代",
)
QUANTITY = Words(
    "rate rates ratio percent* pct incidence inzidenz positiv* negativ* pos neg test tests tested specimen specimens death"
    " deaths cases count population temp temperature humidity rain rainfall latitude longitude threshold baseline estimate"
    " estimated hospitalis* hospitaliz* admission admissions visits consultations patients vaccin*"
    " suspected probable verified discarded pending",
    "% 気温 湿度",
)
LOWER_CASE_QUANTITY = frozenset(
    "inc low lower up upper high ci min max est sd se lat lon id code fips pop num total indicator pred".split()  # noqa: SIM905
)
"""With a capital, these also occur in the names of places."""
PERCENTAGE = Words("percent* pct positivity prozent* porcent* pourcent*", "% 陽性率 割合")
RATE = Words("rate rates inciden* inziden* taux tasa tasas tasso", "率 当たり 当り 100k 100K")

# Populations
POPULATION = Words("*population* pop popest*", "人口")
NO_PEOPLE = Words(
    "density ratio rate percent* pct share change growth increase rank index", "密度 性比 率 割合 増減 指数 %"
)

# Labels
CODE = Words("*code codes codigo cod fips id geoid", "コード")
CASE_ID = Words("id caseid patientid uuid no nr number", "番号 №")
PLACE = Words(
    "prov provinc* provinz depart* dep region* regiao county counties country countries state estado distri* munici*"
    " commun* comun* canton kreis landkreis kraj land bundesland entidad city town area address residenc* borough"
    " gemeinde adm admin geo geograph* uf phu",
    "県 縣 省 市 区 區 居住",
)
DISEASE = Words(
    "disease diseases diagnos* diagnoz* enfermedad evento agravo krankheit maladie malattia", "病名"
)
AGE_OR_SEX = Words("age ages agegroup sex", "年齢 性別")
REMAINDER = Words(
    "unk unknown unspec* undet* missing other others divers unbek* inconnu* autre autres descon* otro otros ignor*",
    "不明 不詳 その他",
)

# Times
START = Words("start starts starting begin beginn* commenc* from inicio inicial inizio ini debut sdate", "始")
END = Words("end ends ending ended ende to edate", "終")
ONSET = Words("onset episode symptom* sintom* pri", "発症 発病 發病")
REVISION = Words("report* issue issued updat* publi*", "報告 更新")
OTHER_UNIT_OF_TIME = Words(
    "quarter* qtr trimest* bi biweek* fortnight* day days weekday dayofyear season*", "四半期"
)
