"""The condition that opens a cell: `only_if` of named facts, joined by and, or and not."""

import ast
import re
from typing import Any

_OPENING = {
    "markdown": re.compile(r"\A\s*\{eval\}`\s*only_if\(([^`]+)\)\s*`\s*"),
    "code": re.compile(r"\A\s*only_if\((.+)\)[ \t]*\n\s*"),
}
_FACT = re.compile(r"\bf\.(\w+)")


def split_condition(kind: str, source: str) -> tuple[str, str]:
    """A cell's condition and the rest of it. One that is not made of facts stays in the text."""
    opening = _OPENING[kind].match(source) if kind in _OPENING else None
    try:
        if opening and _is_of_facts(tree := ast.parse(opening[1].strip(), mode="eval").body):
            return ast.unparse(tree), source[opening.end() :]
    except SyntaxError:
        pass  # reported, with its cell, when it is run
    return "", source


def with_condition(kind: str, condition: str, text: str) -> str:
    if not condition:
        return text
    if kind == "code":
        return f"only_if({condition})\n{text}"
    opens_with_words = text[:1].isalpha() or text.startswith(("**", "{eval}", "["))
    return f"{{eval}}`only_if({condition})`" + ("" if opens_with_words else "\n\n") + text


def opposite(condition: str) -> str:
    return ast.unparse(ast.parse(f"not ({condition})"))


def facts_in(condition: str) -> list[str]:
    return _FACT.findall(condition)


def holds(condition: str, facts: dict[str, bool]) -> bool:
    """No condition always holds."""
    return not condition or _value(ast.parse(condition, mode="eval").body, facts)


def is_condition(text: object) -> bool:
    return isinstance(text, str) and (
        not text or bool(split_condition("code", f"only_if({text})\n")[0])
    )


def _is_of_facts(node: ast.expr) -> bool:
    match node:
        case ast.BoolOp(values=parts):
            return all(map(_is_of_facts, parts))
        case ast.UnaryOp(op=ast.Not(), operand=part):
            return _is_of_facts(part)
        case ast.Attribute(value=ast.Name(id="f")):
            return True
    return False


def _value(node: Any, facts: dict[str, bool]) -> bool:
    if isinstance(node, ast.BoolOp):
        joined = all if isinstance(node.op, ast.And) else any
        return joined(_value(part, facts) for part in node.values)
    return not _value(node.operand, facts) if isinstance(node, ast.UnaryOp) else facts[node.attr]
