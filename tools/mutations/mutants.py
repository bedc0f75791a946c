"""A seeded sample of the changes that Cosmic Ray's operators can make."""

import random
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.provider import OperatorProvider

# Most other replacements, such as `<<` for `+`, raise a TypeError in any test, which would flatter the tests.
_BINARY_SLIPS = {
    *("Add_Sub", "Sub_Add", "Mul_Div", "Div_Mul", "FloorDiv_Div", "Mod_FloorDiv", "Pow_Mul"),
    *("BitAnd_BitOr", "BitOr_BitAnd", "BitXor_BitAnd"),
}
_UNARY_SLIPS = {"Delete_USub", "Delete_Not", "Delete_Invert"}
_IDENTITIES = {"Is", "IsNot"}


@dataclass(frozen=True)
class Mutant:
    path: Path
    line: int
    operator: str
    occurrence: int

    def applied_to(self, source: str) -> str:
        return mutate_code(source, OperatorProvider()[self.operator](), self.occurrence)


def _is_a_likely_slip(operator: str) -> bool:
    family, _, change = operator.partition("_")
    if family == "ReplaceBinaryOperator":
        return change in _BINARY_SLIPS
    if family == "ReplaceUnaryOperator":
        return change in _UNARY_SLIPS
    if family == "ReplaceComparisonOperator":
        before, after = change.split("_")
        return (before in _IDENTITIES) == (after in _IDENTITIES)
    return not OperatorProvider()[operator].arguments()


def _is_in_an_annotation(node: Any) -> bool:
    while node.parent is not None:
        if node.parent.type in ("tfpdef", "annassign", "funcdef"):
            sibling = node.get_previous_sibling()
            if sibling == "->" or (sibling == ":" and node.parent.type != "funcdef"):
                return True
        node = node.parent
    return False


def _places(path: Path) -> Iterator[list[Mutant]]:
    """For each operator, number, condition, loop, handler and decorator, the mutants that change it."""
    nodes = list(ast_nodes(get_ast(path.read_text(encoding="utf-8"))))
    places = defaultdict(list)
    for name in filter(_is_a_likely_slip, sorted(OperatorProvider())):
        operator = OperatorProvider()[name]()
        found = [(node, span) for node in nodes for span in operator.mutation_positions(node)]
        for occurrence, (node, span) in enumerate(found):
            if not _is_in_an_annotation(node):
                (line, _), _ = span
                places[span].append(Mutant(path, line, name, occurrence))
    for span in sorted(places):
        yield places[span]


def all_places(paths: list[Path]) -> list[list[Mutant]]:
    return [place for path in paths for place in _places(path)]


def sample(places: list[list[Mutant]], size: int, seed: int) -> list[Mutant]:
    """Every place is equally likely, however many ways there are to change it."""
    rng = random.Random(seed)
    return [rng.choice(place) for place in rng.sample(places, size)]
