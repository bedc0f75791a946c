"""The keys of a config that name files. They are found by their type, `FilePath`, so a new key needs no entry here."""

from collections.abc import Callable
from typing import Any, get_args, get_origin

from pydantic import BaseModel

from seasonmemory.config.base import FilePath
from seasonmemory.models.outbreak_end.settings import EXAMPLE

Replace = Callable[[str, str], list[str]]
"""From a key, such as `sources[0].files`, and a path in it, to the paths that take its place."""

_PATH_CHECK = get_args(FilePath)[1]
# In these keys, this word is not a path, even if a file or folder bears that name.
_WORDS = {"traits": "population", "cases": EXAMPLE, "pairs": EXAMPLE, "counts": EXAMPLE}


def _admits_paths(annotation: Any) -> bool:
    return annotation is _PATH_CHECK or any(map(_admits_paths, get_args(annotation)))


def _type_of_values(annotation: Any) -> Any:
    """Of the mapping that the annotation admits, if any."""
    if get_origin(annotation) is dict:
        return get_args(annotation)[1]
    return next(filter(None, map(_type_of_values, get_args(annotation))), None)


def _is_path(value: Any, annotation: Any, key: str) -> bool:
    name = key.rpartition(".")[2]
    return isinstance(value, str) and _admits_paths(annotation) and value != _WORDS.get(name)


def _replaced(value: Any, annotation: Any, key: str, replace: Replace) -> Any:
    if isinstance(value, BaseModel):
        changes = {
            name: _replaced(getattr(value, name), field.rebuild_annotation(), f"{key}.{name}", replace)
            for name, field in type(value).model_fields.items()
        }
        return value.model_copy(update=changes)
    if isinstance(value, dict):
        inner = _type_of_values(annotation)
        return {name: _replaced(one, inner, f"{key}.{name}", replace) for name, one in value.items()}
    if isinstance(value, list):
        items = []
        for at, item in enumerate(value):
            if _is_path(item, annotation, key):
                items += replace(key.lstrip("."), item)
            else:
                items.append(_replaced(item, annotation, f"{key}[{at}]", replace))
        return items
    if _is_path(value, annotation, key):
        return replace(key.lstrip("."), value)[0]
    return value


def with_paths_replaced(section: BaseModel, replace: Replace) -> BaseModel:
    return _replaced(section, None, "", replace)


def paths_in(section: BaseModel) -> list[tuple[str, str]]:
    """Each path or pattern, after its key."""
    found = []

    def note(key: str, path: str) -> list[str]:
        found.append((key, path))
        return [path]

    with_paths_replaced(section, note)
    return found
