"""Diseases under their Japanese and English names."""

import re

from seasonmemory.core.text import clean, match_key
from seasonmemory.core.wording import Wording

# The standard name, then the Japanese name, then other spellings.
_ALIASES = {
    "influenza": "インフルエンザ|flu|インフル|季節性インフルエンザ",
    "gastroenteritis": "感染性胃腸炎|infectious gastroenteritis|胃腸炎",
    "rotavirus gastroenteritis": "感染性胃腸炎(ロタウイルス)|infectious gastroenteritis (rotavirus)"
    "|infectious gastroenteritis (only by rotavirus)|感染性胃腸炎(病原体がロタウイルスであるものに限る。)",
    "rsv": "RSウイルス感染症|RSウイルス|RS virus|RSV infection|respiratory syncytial virus infection",
    "pharyngoconjunctival fever": "咽頭結膜熱|PCF",
    "streptococcal pharyngitis": "A群溶血性レンサ球菌咽頭炎|A群溶レン菌咽頭炎|A群溶連菌咽頭炎"
    "|group A streptococcal pharyngitis",
    "chickenpox": "水痘|varicella",
    "hand-foot-and-mouth": "手足口病|hand, foot and mouth disease|HFMD",
    "erythema infectiosum": "伝染性紅斑|erythema infection|fifth disease",
    "exanthem subitum": "突発性発しん|突発性発疹|roseola",
    "pertussis": "百日咳|百日せき|whooping cough",
    "herpangina": "ヘルパンギーナ",
    "mumps": "流行性耳下腺炎|おたふくかぜ",
    "acute hemorrhagic conjunctivitis": "急性出血性結膜炎|acute haemorrhagic conjunctivitis",
    "epidemic keratoconjunctivitis": "流行性角結膜炎",
    "bacterial meningitis": "細菌性髄膜炎",
    "aseptic meningitis": "無菌性髄膜炎",
    "mycoplasma pneumonia": "マイコプラズマ肺炎",
    "chlamydial pneumonia": "クラミジア肺炎|クラミジア肺炎(オウム病を除く)|chlamydia pneumonia"
    "|chlamydial pneumonia (excluding psittacosis)",
    "covid-19": "新型コロナウイルス感染症|新型コロナウイルス感染症(COVID-19)|covid",
    "acute respiratory infection": "急性呼吸器感染症|急性呼吸器感染症(ARI)|ARI",
    "measles": "麻しん|麻疹",
    "rubella": "風しん|風疹",
}
_STANDARD = {
    match_key(alias): name for name, aliases in _ALIASES.items() for alias in (name, *aliases.split("|"))
}
PAEDIATRIC = "小児科"
_SENTINEL_KINDS = {
    "インフルエンザ": ("influenza", "covid-19"),
    "急性呼吸器": ("acute respiratory infection",),
    "眼科": ("acute hemorrhagic conjunctivitis", "epidemic keratoconjunctivitis"),
    "基幹": (
        "bacterial meningitis",
        "aseptic meningitis",
        "mycoplasma pneumonia",
        "chlamydial pneumonia",
        "rotavirus gastroenteritis",
    ),
}
_EXCLUSION = re.compile(r"\((excl[^)]*|[^)]*除く。?)\)", re.IGNORECASE)
_PATHOGEN = re.compile(
    r"virus|viral|ウイルス|[炎菌熱病症痢疹]$|感染症|結核|梅毒|itis\b|osis\b|iasis\b|fever|influenza|grippe|pox\b|disease|illness"
    r"|infection|syndrome|pneumonia|diarrh|dengue|malaria|cholera|typh|syphilis|diphtheria|polio|scarlatina|covid"
    r"|salmonella|shigella|campylobacter|chikungunya|zika|\b(ili|sari|flu|noro|rota|h\dn\d)\b",
    re.IGNORECASE,
)


def known_disease(name: str) -> str | None:
    """The standard name, if the disease has one."""
    return _STANDARD.get(match_key(name)) or _STANDARD.get(match_key(_EXCLUSION.sub("", clean(name))))


def standard_disease(name: str) -> str:
    """The standard name, or else the name as read."""
    return known_disease(name) or clean(name)


def sounds_like_disease(name: str) -> bool:
    return bool(known_disease(name) or _PATHOGEN.search(name))


def sentinel_kind(disease: str) -> str:
    """The kind of sentinel that reports the disease in Japan, as publishers name it; '' if unknown."""
    if disease not in _ALIASES or disease in ("measles", "rubella"):
        return ""
    return next((kind for kind, diseases in _SENTINEL_KINDS.items() if disease in diseases), PAEDIATRIC)


def spellings(disease: str) -> list[str]:
    """The standard name and its Japanese one."""
    return [disease, _ALIASES.get(disease, disease).split("|")[0]]


def disease_title(name: str, say: Wording) -> str:
    """A disease's standard name as a heading in the reader's language. Other names stay as they are."""
    if name not in _ALIASES:
        return name
    if say.language == "ja":
        return spellings(name)[1]
    return name.upper() if name in ("rsv", "covid-19") else name.capitalize()


def disease_rank(disease: str) -> int:
    """Its place among the known diseases, of which the paper's two come first. Any other comes last."""
    return list(_ALIASES).index(disease) if disease in _ALIASES else len(_ALIASES)
