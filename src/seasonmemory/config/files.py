"""Reading a config file. Every value stays text until its key's model says what it is."""

import json
import re
from collections.abc import Hashable
from pathlib import Path
from typing import Any

import yaml

from seasonmemory.core.errors import InputError
from seasonmemory.io.encodings import decode

_DEEPEST = 30
_MOST_CHARACTERS = 2_000_000
_LOOKALIKE = re.compile(r"[ -]*(?:[\u00a0\u3000]|\w+(?::[\u00a0\u3000]|：))")
_NULL = "tag:yaml.org,2002:null"


class _Loader(yaml.SafeLoader):
    """YAML's own guesses would turn the region NO into false, 01 into 1, and 2019:36 into 121176."""

    yaml_implicit_resolvers: dict[Any, Any] = {}

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._depth = 0
        self._extents: dict[int, tuple[int, int]] = {}

    def compose_node(self, parent: yaml.Node | None, index: Any) -> yaml.Node | None:
        """Measures each node as it would be with its aliases written out, before anything is built."""
        mark = self.peek_event().start_mark  # type: ignore[no-untyped-call]
        self._depth += 1
        _refuse_if(self._depth > _DEEPEST, f"it is nested more than {_DEEPEST} deep", mark)
        is_alias = self.check_event(yaml.AliasEvent)
        node = super().compose_node(parent, index)
        self._depth -= 1
        if is_alias:
            _refuse_if(id(node) not in self._extents, "an alias stands inside its own anchor", mark)
        elif node is not None:
            size, depth = self._extents[id(node)] = self._extent(node)
            _refuse_if(depth > _DEEPEST, f"it is nested more than {_DEEPEST} deep", mark)
            _refuse_if(
                size > _MOST_CHARACTERS, "with its aliases written out, it is too large for a config", mark
            )
            if node.tag == _NULL and node.value and not isinstance(index, yaml.Node):
                node.tag = self.DEFAULT_SCALAR_TAG  # only the value of a key can be left out
        return node

    def _extent(self, node: yaml.Node) -> tuple[int, int]:
        if isinstance(node, yaml.ScalarNode):
            return len(node.value) + 1, 1
        children = (
            [one for pair in node.value for one in pair] if isinstance(node, yaml.MappingNode) else node.value
        )
        sizes, depths = zip((1, 0), *(self._extents[id(child)] for child in children), strict=True)
        return sum(sizes), 1 + max(depths)

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.value != "<<":
                if key.value in seen:
                    raise yaml.MarkedYAMLError(None, None, f"'{key.value}' is given twice", key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


_Loader.add_implicit_resolver(_NULL, re.compile(r"^(?:~|null|Null|NULL|)$"), ["~", "n", "N", ""])
_Loader.add_implicit_resolver("tag:yaml.org,2002:merge", re.compile(r"^<<$"), ["<"])


class _TooComplex(yaml.MarkedYAMLError):
    pass


def _refuse_if(is_faulty: bool, problem: str, mark: Any) -> None:
    if is_faulty:
        raise _TooComplex(None, None, problem, mark)


def _remedy(error: Exception, text: str, line: int) -> str:
    if isinstance(error, _TooComplex):
        return "Write the settings out plainly."
    # The parser may stumble only on the next line, and the eye sees nothing wrong in either.
    for at, content in list(enumerate(text.split("\n")))[max(line - 1, 0) : line + 1]:
        if _LOOKALIKE.match(content):
            return f"Line {at + 1} has a full-width or no-break space or colon. Type a plain one."
    return "Check the YAML: indent with spaces, and put quotes around text that holds ':' or starts with '*'."


def parse_yaml(text: str, name: str) -> Any:
    try:
        return yaml.load(text, _Loader)
    except (yaml.YAMLError, ValueError) as error:
        mark = getattr(error, "problem_mark", None)
        remedy = _remedy(error, text, mark.line if mark else -1)
        place = f", line {mark.line + 1}" if mark else ""
        raise InputError(f"{name}{place}: {getattr(error, 'problem', error)}. {remedy}") from None


def _parse_json(text: str, name: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} cannot be read as JSON: {error}. Correct it.") from None


def read_yaml(path: Path) -> dict[str, Any]:
    if not path.is_file():
        raise InputError(f"{path}: no such config file. `seasonmemory init DIR` makes a study folder.")
    if path.stat().st_size > _MOST_CHARACTERS:
        raise InputError(f"{path} is too large for a config. Is it a table of data?")
    parse = _parse_json if path.suffix == ".json" else parse_yaml
    content = parse(decode(path.read_bytes(), str(path)), str(path))
    if not isinstance(content, dict):
        raise InputError(f"{path}: a config is a set of keys such as `sources:` and `analyses:`.")
    return content


def flow_yaml(value: Any) -> str:
    """A value on one line, as it would be typed in a config."""
    return yaml.safe_dump(
        [value], default_flow_style=True, allow_unicode=True, sort_keys=False, width=10**9
    ).strip()[1:-1]
