"""Checking settings against their models, and wording what is wrong with them."""

import reprlib
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from seasonmemory.core.errors import InputError

Model = TypeVar("Model", bound=BaseModel)


def _key_path(location: tuple[int | str, ...], given: Any) -> str:
    """The keys that lead to the fault, without pydantic's names for the branches of a union."""
    path = ""
    for step in location:
        if isinstance(given, list) and isinstance(step, int) and step < len(given):
            path = f"{path}[{step}]"
            given = given[step]
        elif isinstance(given, Mapping) and step in given:
            path = f"{path}.{step}"
            given = given[step]
    return path.lstrip(".")


def validate(model: type[Model], given: Mapping[str, Any], origin: str) -> Model:
    """The settings as a model, or an InputError that names the first key at fault."""
    try:
        return model.model_validate(given)
    except ValidationError as failure:
        errors = failure.errors()
    key = _key_path(errors[0]["loc"], given)
    # Of the branches of a union, the one that got furthest says most.
    error = max(
        (error for error in errors if _key_path(error["loc"], given).startswith(key)),
        key=lambda error: len(_key_path(error["loc"], given)) if key else 0,
    )
    key = _key_path(error["loc"], given)
    if error["type"] == "missing":
        problem = f"the key '{error['loc'][-1]}' is required. Add it."
    elif error["type"] == "value_error":
        problem = str(error["ctx"]["error"])
    elif error["type"] == "model_type":
        problem = f"should be a set of `key: value` entries, not {error['input']!r}."
    else:
        is_range = error["type"].startswith(("greater", "less"))  # a number, though YAML gave it as text
        found = error["input"] if is_range else reprlib.repr(error["input"])
        problem = f"{error['msg'].removeprefix('Input ').partition(', unable to')[0]}, not {found}."
    raise InputError(": ".join(part for part in (origin, key, problem) if part))
