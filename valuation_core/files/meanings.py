"""What each key of a block means, from the docstring beneath its field.

pydantic can read these itself, but only as each class is made, which slows every command.
"""

import ast
import inspect
from itertools import pairwise
from textwrap import dedent

from pydantic import BaseModel


def meanings(block: type[BaseModel]) -> dict[str, str]:
    """By the key that a user writes, for the fields that have a docstring."""
    found: dict[str, str] = {}
    for each in reversed(block.__mro__):
        if issubclass(each, BaseModel) and each.model_fields:
            found |= _docstrings(each)
    fields = block.model_fields.items()
    return {info.alias or name: found[name] for name, info in fields if name in found}


def _docstrings(block: type) -> dict[str, str]:
    try:
        source = ast.parse(dedent(inspect.getsource(block)))
    except OSError:  # installed without its source
        return {}
    found = {}
    for field, below in pairwise(ast.iter_child_nodes(source.body[0])):
        match field, below:
            case ast.AnnAssign(target=ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                found[name] = inspect.cleandoc(text)
    return found
