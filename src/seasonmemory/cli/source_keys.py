"""A source's keys on the command line."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from seasonmemory.config.checking import validate
from seasonmemory.config.files import parse_yaml
from seasonmemory.config.source import Reading
from seasonmemory.core.errors import InputError


def reading_from(options: list[str]) -> Reading:
    """KEY=VALUE, where KEY may be `columns.count`, and VALUE a list or mapping as in a config."""
    given: dict[str, Any] = {}
    for option in options:
        key, equals, text = option.partition("=")
        if not equals:
            raise InputError(f"--set {option}: write KEY=VALUE, such as --set year=2019.")
        value = parse_yaml(text, f"--set {key}") if text.startswith(("[", "{")) else text
        section, _, inner = key.partition(".")
        value = {inner: value} if inner else value
        before = given.get(section)
        given[section] = before | value if isinstance(before, dict) and isinstance(value, dict) else value
    return validate(Reading, given, "--set")


@contextmanager
def advice_for_the_terminal() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if not error.advises_a_key:
            raise
        raise InputError(f"{error} (Here, write `key: value` as --set 'key=value'.)") from None
