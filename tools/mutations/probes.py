"""Which statements run, in a test and in every process that it starts.

Each statement sets a byte of a shared file. Unlike a tracer, this survives `os._exit` and costs next to no time,
so the same pass can time the tests.
"""

import ast
import mmap
from pathlib import Path

_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
_PREAMBLE = """
import mmap as _mmap
with open({path!r}, "r+b") as _file:
    _HITS = _mmap.mmap(_file.fileno(), 0)
"""


def _statements_within(node: ast.AST) -> list[ast.stmt]:
    """Those of its functions. The others run at import, in every test."""
    found = {
        statement: None
        for function in ast.walk(node)
        if isinstance(function, _FUNCTIONS)
        for top in function.body[1 if ast.get_docstring(function) else 0 :]
        for statement in ast.walk(top)
        if isinstance(statement, ast.stmt)
    }
    return list(found)


def _holds(node: ast.stmt, line: int) -> bool:
    first = min(one.lineno for one in [node, *getattr(node, "decorator_list", [])])
    return first <= line <= (node.end_lineno or first)


def _names(node: ast.AST, context: type[ast.expr_context]) -> set[str]:
    return {one.id for one in ast.walk(node) if isinstance(one, ast.Name) and isinstance(one.ctx, context)}


class Probes:
    def __init__(self, paths: list[Path], hits_file: Path) -> None:
        self._hits_file = hits_file
        self._trees = {path: ast.parse(path.read_text(encoding="utf-8")) for path in paths}
        statements = [one for tree in self._trees.values() for one in _statements_within(tree)]
        self._numbers = {statement: number for number, statement in enumerate(statements)}
        hits_file.write_bytes(bytes(len(statements)))
        with hits_file.open("r+b") as file:
            self._hits = mmap.mmap(file.fileno(), 0)

    def source_with_probes(self, path: Path) -> str:
        tree = ast.parse(path.read_text(encoding="utf-8"))
        originals = _statements_within(self._trees[path])
        numbers = dict(zip(_statements_within(tree), map(self._numbers.get, originals), strict=True))
        for node in list(ast.walk(tree)):
            for field in ("body", "orelse", "finalbody"):
                block = getattr(node, field, None)
                if isinstance(block, list):
                    block[:] = [
                        one for statement in block for one in _probed(statement, numbers.get(statement))
                    ]
        tree.body[1:1] = ast.parse(_PREAMBLE.format(path=str(self._hits_file))).body  # after the docstring
        return ast.unparse(tree)

    def take_hits(self) -> set[int]:
        """The statements that ran since the last call."""
        hits = {number for number, is_hit in enumerate(self._hits[:]) if is_hit}
        self._hits[:] = bytes(len(self._hits))
        return hits

    def affected_by(self, path: Path, line: int) -> set[int]:
        """The statements of which a test must run one, to notice a change in this line."""
        tree = self._trees[path]
        holders = [one for one in ast.walk(tree) if isinstance(one, ast.stmt) and _holds(one, line)]
        innermost = holders[-1]
        if innermost in self._numbers:
            return {self._numbers[innermost]}
        if isinstance(innermost, _FUNCTIONS):
            affected = _statements_within(innermost)
        else:
            affected = [*_statements_within(tree), *self._users_of(holders[0])]
        return {self._numbers[one] for one in affected} or set(self._numbers.values())

    def _users_of(self, definition: ast.stmt) -> list[ast.stmt]:
        """The statements of any module that name a public constant or class."""
        names = {definition.name} if isinstance(definition, ast.ClassDef) else _names(definition, ast.Store)
        public = {name for name in names if not name.startswith("_")}
        return [one for one in self._numbers if public & _names(one, ast.Load)]


def _probed(statement: ast.stmt, number: int | None) -> list[ast.stmt]:
    if number is None:
        return [statement]
    return [*ast.parse(f"_HITS[{number}] = 1").body, statement]
