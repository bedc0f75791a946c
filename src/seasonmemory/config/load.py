"""Reading a config file, and wording what is wrong with it."""

import json
from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from seasonmemory.errors import InputError
from seasonmemory.readers.encodings import decode

Model = TypeVar("Model", bound=BaseModel)


class _Loader(yaml.SafeLoader):
    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.value != "<<":
                if key.value in seen:
                    raise yaml.MarkedYAMLError(None, None, f"'{key.value}' is given twice", key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)

    def construct_decimal(self, node: yaml.ScalarNode) -> int:
        # YAML 1.1 would read week 031 as octal 25.
        return int(node.value) if node.value.isdecimal() else self.construct_yaml_int(node)


_Loader.add_constructor("tag:yaml.org,2002:int", _Loader.construct_decimal)


def read_yaml(path: Path) -> dict[str, Any]:
    if not path.is_file():
        raise InputError(f"{path}: no such config file. `seasonmemory init DIR` makes a study folder.")
    try:
        text = decode(path.read_bytes(), str(path))
        content = json.loads(text) if path.suffix == ".json" else yaml.load(text, _Loader)
    except (yaml.YAMLError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        mark = getattr(error, "problem_mark", None)
        place = f", line {mark.line + 1}" if mark else ""
        raise InputError(
            f"{path}{place}: {getattr(error, 'problem', error)}. Check the YAML: indent with spaces, "
            "and put quotes around text that holds ':' or starts with '*'."
        ) from None
    if not isinstance(content, dict):
        raise InputError(f"{path}: a config is a set of keys such as `sources:` and `analyses:`.")
    return content


def _key_path(location: tuple[int | str, ...], given: Any) -> str:
    """The keys that lead to the fault, without pydantic's names for the branches of a union."""
    path = ""
    for step in location:
        if isinstance(given, list) and isinstance(step, int) and step < len(given):
            path, given = f"{path}[{step}]", given[step]
        elif isinstance(given, Mapping) and step in given:
            path, given = f"{path}.{step}", given[step]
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
        problem = f"{error['msg'].removeprefix('Input ')}, not {error['input']!r}."
    raise InputError(": ".join(part for part in (origin, key, problem) if part))
