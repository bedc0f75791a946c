"""A whole config: the keys of a study, and a section for each model."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from pydantic import create_model

from seasonmemory.config.checking import validate
from seasonmemory.config.study import Study
from seasonmemory.models.catalogue import MODELS, settings_of


@cache
def study_with_models() -> type[Study]:
    sections: dict[str, Any] = {name: (settings_of(name) | None, None) for name in MODELS}
    return create_model("Study", __base__=Study, __doc__=Study.__doc__, **sections)


def parse_study(given: Mapping[str, Any], origin: str) -> Study:
    return validate(study_with_models(), given, origin)
