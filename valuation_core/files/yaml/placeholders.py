"""TODO in a params file marks a value still to be supplied. Nothing is valued while one is left."""

from collections.abc import Iterator
from pathlib import Path

from valuation_core.errors import Problem, Problems, UserError
from valuation_core.files.text import read_bytes, to_utf8
from valuation_core.files.yaml.document import MAX_BYTES, Document, M, read_yaml
from valuation_core.files.yaml.tree import Keys, Node, parse

TODO = "TODO"


def read_text(path: Path, shown_as: str) -> str:
    return to_utf8(read_bytes(path, shown_as, MAX_BYTES), shown_as)[0].decode()


def walk(node: Node, keys: Keys = ()) -> Iterator[tuple[Keys, Node]]:
    """A value and everything within it, with the keys that lead to each."""
    yield keys, node
    for key, part in node.parts.items():
        yield from walk(part, (*keys, key))


def read_filled(path: Path, model: type[M], shown_as: str) -> Document[M]:
    """Read and validate a file, and count each TODO among its problems."""
    try:
        document = read_yaml(path, model, shown_as)
    except UserError as error:
        unfilled = _unfilled(parse(read_text(path, shown_as), shown_as, Problems()), shown_as)
        lines = {problem.where for problem in unfilled}
        others = (problem for problem in error.problems if problem.where not in lines)
        raise UserError(*others, *unfilled) from None
    if unfilled := _unfilled(document.root, shown_as):
        raise UserError(*unfilled)
    return document


def _unfilled(root: Node, shown_as: str) -> list[Problem]:
    return [
        Problem(
            f"{shown_as}:{node.line}", f"{'.'.join(map(str, keys))}: Replace {TODO} with its value."
        )
        for keys, node in walk(root)
        if node.value == TODO
    ]
