"""How an analysis is shown, as plain data. A run takes it from the config, and `load_results` from the provenance."""

from typing import Any

from seasonmemory.core.diseases import disease_title, standard_disease
from seasonmemory.core.wording import Wording

Settings = dict[str, Any]


def _title(analysis: Settings, say: Wording) -> str:
    """The user's name for its one disease goes before the name of its folder."""
    renamed = {standard_disease(name).casefold(): shown for name, shown in say.names.items()}
    diseases = [standard_disease(name).casefold() for name in analysis["disease"]]
    if len(diseases) == 1 and diseases[0] in renamed:
        return renamed[diseases[0]]
    return disease_title(analysis["name"], say)


def presentation(analysis: Settings, source: Settings, covariates: dict[str, str], say: Wording) -> Settings:
    """`covariates` has the checksum of that file, if there is one. The config of an earlier release lacks some keys."""
    return {
        "title": analysis["title"] or _title(analysis, say),
        "focus": analysis["focus"],
        "covariates": covariates,
        "disrupted": analysis["season"].get("disrupted", []),
        "counting": [analysis["reporting_fraction"], analysis["adjust_sentinels"], source.get("per")],
    }
