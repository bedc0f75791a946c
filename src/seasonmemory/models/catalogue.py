"""The one list of models. Each name is a folder here, a key of the config and a folder of results."""

from importlib import import_module
from typing import Any

from seasonmemory.config.base import ModelSection

MODELS = (
    "dynamics",
    "sirs",
    "closure",
    "outbreak_end",
    "city",
)


def settings_of(name: str) -> type[ModelSection]:
    return import_module(f"seasonmemory.models.{name}.settings").SETTINGS


def module_of(name: str, module: str) -> Any:
    """Imported only when asked for, since reading a config must not load pandas."""
    return import_module(f"seasonmemory.models.{name}.{module}")
