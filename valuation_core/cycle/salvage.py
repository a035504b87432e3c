"""The sound part of faulty params, so that one mistake does not hide all the others."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic

from pydantic import ValidationError

from valuation_core.errors import Problems, UserError
from valuation_core.files.yaml.document import FORMAT, Document, M
from valuation_core.files.yaml.messages import explain
from valuation_core.files.yaml.placeholders import TODO, read_text, walk
from valuation_core.files.yaml.tree import Node, parse

KeyPath = tuple[str, ...]


@dataclass(frozen=True)
class Salvaged(Generic[M]):
    """A file without its faulty values. It is for finding problems, never for valuing."""

    document: Document[M]
    dropped: frozenset[KeyPath]

    def touches(self, *keys: str) -> bool:
        """Whether anything at, under or above these keys was dropped."""
        return any(path[: len(keys)] == keys[: len(path)] for path in self.dropped)


def salvage(
    path: Path, model: type[M], shown_as: str, stand_ins: dict[str, Any]
) -> Salvaged[M] | None:
    """Drop faulty values until the rest is valid, with stand-ins for those that are required."""
    try:
        root = parse(read_text(path, shown_as), shown_as, Problems())
    except UserError:
        return None
    if not isinstance(root.value, dict) or root.value.get("format", FORMAT) != FORMAT:
        return None
    dropped = {tuple(map(str, keys)) for keys, node in walk(root) if node.value == TODO}
    while () not in dropped:
        kept = _without(root, dropped, ())
        try:
            value = model.model_validate(_filled(kept.value, stand_ins | {"format": FORMAT}))
        except ValidationError as error:
            faulty = {tuple(map(str, keys)) for keys, _ in explain(error, model, kept)}
            # A block that fails for lack of a value already dropped goes too.
            dropped |= faulty - dropped or {_enclosing(keys, dropped) for keys in faulty}
        else:
            return Salvaged(Document(value, shown_as, root), frozenset(dropped))
    return None


def _enclosing(keys: KeyPath, dropped: set[KeyPath]) -> KeyPath:
    return _enclosing(keys[:-1], dropped) if keys in dropped else keys


def _without(node: Node, dropped: set[KeyPath], keys: KeyPath) -> Node:
    """A list goes whole if any item does, so that no item takes another's position."""
    parts = {
        key: _without(part, dropped, (*keys, key))
        for key, part in node.parts.items()
        if (*keys, key) not in dropped
    }
    if isinstance(node.value, dict):
        value = {key: parts[str(key)].value for key in node.value if str(key) in parts}
        return Node(value, node.line, parts)
    if isinstance(node.value, list):
        parts = parts if len(parts) == len(node.parts) else {}
        return Node([part.value for part in parts.values()], node.line, parts)
    return node


def _filled(given: Any, stand_in: Any) -> Any:
    if not (isinstance(given, dict) and isinstance(stand_in, dict)):
        return given
    return stand_in | {key: _filled(value, stand_in.get(key)) for key, value in given.items()}
