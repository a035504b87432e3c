"""A YAML file becomes a validated model that remembers where each value was written."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, TypeVar

from pydantic import BaseModel, ValidationError

from valuation_core.errors import Problems, UserError
from valuation_core.files.text import read_bytes, to_utf8
from valuation_core.files.yaml.messages import explain
from valuation_core.files.yaml.tree import Keys, Node, parse

FORMAT = 1
MAX_BYTES = 2_000_000

M = TypeVar("M", bound=BaseModel)


@dataclass(frozen=True)
class Document(Generic[M]):
    """A validated file."""

    value: M
    shown_as: str
    root: Node = field(repr=False, compare=False)

    def locate(self, *keys: str | int) -> str:
        """The file and line of a key, or of the nearest key that encloses it."""
        return f"{self.shown_as}:{self.root.line_of(keys)}"


def read_yaml(path: Path, model: type[M], shown_as: str) -> Document[M]:
    """Read and validate a file, reporting all of its problems at once."""
    text, _ = to_utf8(read_bytes(path, shown_as, MAX_BYTES), shown_as)
    problems = Problems()
    root = parse(text.decode(), shown_as, problems)
    _refuse_newer_format(root, shown_as)
    try:
        value = model.model_validate(root.value)
    except ValidationError as failure:
        faults = sorted(explain(failure, model, root), key=lambda fault: root.line_of(fault[0]))
        for keys, message in faults:
            problems.add(f"{shown_as}:{root.line_of(keys)}", _under(keys, message))
    problems.raise_any()
    return Document(value, shown_as, root)


def _under(keys: Keys, message: str) -> str:
    return f"{'.'.join(map(str, keys))}: {message}" if keys else message


def _refuse_newer_format(root: Node, shown_as: str) -> None:
    """A newer file's keys are not faults, so say this and nothing else."""
    stated = root.parts.get("format")
    if stated and isinstance(stated.value, int | float) and stated.value > FORMAT:
        raise UserError.at(
            f"{shown_as}:{stated.line}",
            f"format: This file is in format {stated.value}, and this version of prepaid reads "
            f"format {FORMAT}. Upgrade prepaid.",
        )
