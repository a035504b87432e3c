"""An edited cell may use a name that was defined in a cell which the upgrade replaces."""

import ast
from collections.abc import Iterable, Iterator
from contextlib import suppress

from valuation_core.narrative.drafting.stored import StoredCell
from valuation_core.narrative.markup.source import EXPRESSION

ALWAYS_DEFINED = {"plan", "year", "v"}


def names_used(cell: StoredCell) -> set[str]:
    inline = (each["code"] for each in EXPRESSION.finditer(cell.source))
    codes = [cell.source] if cell.kind == "code" else inline
    return _names((each for code in codes for each in _statements(code.strip())), ast.Load)


def names_defined(cell: StoredCell) -> set[str]:
    statements = _statements(cell.source) if cell.kind == "code" else ()
    return {name for statement in statements for name in _defined(statement)}


def defining(cell: StoredCell, needed: set[str]) -> str:
    """The statements of a cell that define any of the names. What those use is then needed too."""
    kept: list[str] = []
    for statement in reversed(_statements(cell.source) if cell.kind == "code" else []):
        if _defined(statement) & needed - ALWAYS_DEFINED:
            needed |= _names([statement], ast.Load)
            kept.insert(0, ast.get_source_segment(cell.source, statement) or "")
    return "\n".join(kept)


def _statements(code: str) -> list[ast.stmt]:
    with suppress(SyntaxError):  # reported, with its cell, when it is run
        return ast.parse(code).body
    return []


def _defined(statement: ast.stmt) -> set[str]:
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return {(each.asname or each.name).partition(".")[0] for each in statement.names}
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    own = (each.target for each in _nodes([statement]) if isinstance(each, ast.comprehension))
    return _names([statement], ast.Store) - _names(own, ast.Store)


def _names(trees: Iterable[ast.AST], use: type[ast.expr_context]) -> set[str]:
    names = (node for node in _nodes(trees) if isinstance(node, ast.Name))
    return {node.id for node in names if isinstance(node.ctx, use)}


def _nodes(trees: Iterable[ast.AST]) -> Iterator[ast.AST]:
    return (node for tree in trees for node in ast.walk(tree))
