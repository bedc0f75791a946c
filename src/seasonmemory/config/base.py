"""What all config sections share."""

import re
from collections import Counter
from collections.abc import Iterable
from types import UnionType
from typing import Annotated, Any, Self, get_args

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from seasonmemory.core.errors import suggestion
from seasonmemory.core.text import is_reserved_on_windows
from seasonmemory.core.wording import LANGUAGES


def _admits_bool(annotation: Any) -> bool:
    return annotation is bool or any(map(_admits_bool, get_args(annotation)))


class Section(BaseModel):
    """A part of the config. An unknown key is an error that names the nearest known one.

    The docstrings of its fields are read only by `make schema`, since that would slow the start of every job.
    """

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,
    )

    @classmethod
    def _advice(cls, key: object) -> str:
        for name, field in cls.model_fields.items():
            kinds = (
                get_args(field.annotation) if isinstance(field.annotation, UnionType) else [field.annotation]
            )
            if any(key in getattr(kind, "model_fields", ()) for kind in kinds):
                return f"It belongs under `{name}`."
        if str(key).isdecimal():
            return "If this is the end of a number, write that without commas."
        return suggestion(str(key), cls.model_fields)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        for key, value in given.items():
            if key not in cls.model_fields:
                raise ValueError(f"unknown key '{key}'. {cls._advice(key)}")
            if isinstance(value, bool) and not _admits_bool(cls.model_fields[key].annotation):
                raise ValueError(f"'{key}' cannot be yes or no. Put quotes around it if it is a name.")
        # A key left empty means its default.
        return {key: value for key, value in given.items() if value is not None}


class ModelSection(Section):
    """The settings of a model that needs no surveillance data."""

    def input_files(self) -> list[str]:
        return []

    def parts(self) -> dict[str, Self]:
        """Pieces of the work that run as jobs of their own, each with only the settings that it uses."""
        return {}

    def extra_megabytes(self) -> int:
        """The memory that a job needs beyond what any job is given."""
        return 0


def refuse_repeats(key: str, names: Iterable[str]) -> None:
    """Names become folders and files, so case does not tell them apart."""
    for name, times in Counter(name.casefold() for name in names).items():
        if times > 1:
            raise ValueError(f"{key}: the name '{name}' is taken. Choose another.")


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str | int | float) else value


def _folder_name(name: str) -> str:
    if not re.fullmatch(r"\w([\w .-]{0,58}\w)?", name):
        raise ValueError(
            f"'{name}' names a folder or file, so use up to 60 letters, digits, spaces, '-', '_' or '.', "
            "with a letter or digit at each end."
        )
    if is_reserved_on_windows(name):
        raise ValueError(f"'{name}' names a folder or file, and Windows reserves that name. Choose another.")
    return name


def _plain_path(path: str) -> str:
    if not path.strip() or "{" in path or "}" in path:
        raise ValueError(f"'{path}' cannot be used: a path must not be empty or hold braces. Rename it.")
    return path


def _known_language(code: str) -> str:
    if code not in LANGUAGES:
        raise ValueError(f"there is no catalogue for '{code}'. Choose from: {', '.join(LANGUAGES)}.")
    return code


Language = Annotated[str, AfterValidator(_known_language), Field(json_schema_extra={"enum": list(LANGUAGES)})]
OneOrMore = BeforeValidator(_as_list)
Name = Annotated[str, AfterValidator(_folder_name)]
FilePath = Annotated[str, AfterValidator(_plain_path)]
Texts = Annotated[list[str], OneOrMore]
Year = Annotated[int, Field(ge=1000, le=2999)]
Positive = Annotated[float, Field(gt=0)]
Probability = Annotated[float, Field(ge=0, le=1)]
