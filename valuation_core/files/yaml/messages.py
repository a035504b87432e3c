"""pydantic's findings, put in plain English under the keys that the user wrote."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel, RootModel, ValidationError
from pydantic_core import ErrorDetails

from valuation_core.errors import suggest
from valuation_core.files.meanings import meanings
from valuation_core.files.yaml.tree import Keys, Node

# By the first word of pydantic's name for the error.
_EXPECTED = {
    "int": "a whole number",
    "float": "a number",
    "finite": "a number",
    "bool": "true or false",
    "string": "text",
    "path": "a file name",
    "date": "a date that exists, written like 2021-06-30",
    **dict.fromkeys(
        ("tuple", "list", "set", "frozen"), "a list, written [a, b] or with each item after a dash"
    ),
    **dict.fromkeys(("dict", "model", "mapping"), "a block of indented `key: value` lines"),
}
_BOUNDS = {
    "greater_than": "{got} is too small. Give more than {gt}.",
    "greater_than_equal": "{got} is too small. Give {ge} or more.",
    "less_than": "{got} is too large. Give less than {lt}.",
    "less_than_equal": "{got} is too large. Give {le} or less.",
    "multiple_of": "{got} is not a multiple of {multiple_of}.",
    "too_short": "Give at least {min_length}; there are {actual_length}.",
    "too_long": "Give at most {max_length}.",
    "string_too_short": "This is too short. Give {min_length} or more characters.",
    "string_too_long": "This is too long. Give {max_length} characters or fewer.",
    "literal_error": "{got} is not a choice here. Write {expected}.",
    "enum": "{got} is not a choice here. Write {expected}.",
    "union_tag_invalid": "{tag} is not a choice for {discriminator}. Write one of {expected_tags}.",
    "union_tag_not_found": "{discriminator} is missing. Add it.",
}


@dataclass(frozen=True)
class _Finding:
    error: ErrorDetails
    keys: Keys
    blocks: list[type[BaseModel]]
    """What the block that holds the last key may be."""

    @property
    def is_wrong_shape(self) -> bool:
        return self.error["type"].endswith(("_type", "too_short"))


def explain(
    failure: ValidationError, model: type[BaseModel], root: Node
) -> Iterator[tuple[Keys, str]]:
    """Each fault once, with the keys that lead to it."""
    findings = [_trace(error, model, root) for error in failure.errors(include_url=False)]
    # A value that may take several forms fails once for each. Keep the form that was meant.
    enclosing = {found.keys[:n] for found in findings for n in range(len(found.keys))}
    misspelled = {
        (found.keys[:-1], _suggestion(found))
        for found in findings
        if found.error["type"] == "extra_forbidden"
    }
    told: set[Keys] = set()
    for found in sorted(findings, key=lambda found: found.is_wrong_shape):
        keys, kind = found.keys, found.error["type"]
        if keys in told or keys in enclosing:
            continue
        if kind == "missing" and (keys[:-1], f"Did you mean {keys[-1]}?") in misspelled:
            continue
        told.add(keys)
        yield keys, _message(found)


def _trace(error: ErrorDetails, model: type[BaseModel], root: Node) -> _Finding:
    """Follow the error through the file and the model, dropping steps that the user never wrote."""
    keys: list[str | int] = []
    node = root
    kinds: list[Any] = [model]
    holders: list[type[BaseModel]] = []
    for position, step in enumerate(error["loc"], start=1):
        forms = [form for kind in kinds for form in _forms(kind)]
        blocks = [form for form in forms if isinstance(form, type) and issubclass(form, BaseModel)]
        named = _fields(blocks)
        written = str(step) in node.parts
        if written or (error["type"] == "missing" and position == len(error["loc"])):
            keys.append(step)
            node = node.parts.get(str(step), node)
        former = {
            alias: info
            for info in named.values()
            for alias in getattr(info.validation_alias, "choices", ())
        }
        if found := (named | former).get(step):
            holders, kinds = blocks, [found.annotation]
        elif written or isinstance(step, int):
            holders, kinds = blocks, [item for form in forms for item in get_args(form)]
    return _Finding(error, tuple(keys), holders)


def _fields(blocks: list[type[BaseModel]]) -> dict[str, Any]:
    return {info.alias or name: info for each in blocks for name, info in each.model_fields.items()}


def _forms(kind: Any) -> Iterator[Any]:
    """The alternatives that an annotation allows."""
    if get_origin(kind) is Annotated:
        yield from _forms(get_args(kind)[0])
    elif get_origin(kind) in (Union, UnionType):
        for member in get_args(kind):
            yield from _forms(member)
    else:
        yield kind


def _suggestion(found: _Finding) -> str:
    return suggest(str(found.error["loc"][-1]).lower(), _fields(found.blocks))


def _meaning(found: _Finding) -> str:
    known = {key: text for block in found.blocks for key, text in meanings(block).items()}
    text = known.get(str(found.keys[-1])) if found.keys else None
    return f" It holds: {' '.join(text.split())}" if text else ""


def _empty(found: _Finding) -> str:
    info = _fields(found.blocks).get(str(found.keys[-1])) if found.keys else None
    otherwise = "" if info and info.is_required() else ", or remove the line"
    kind = info and info.annotation
    if isinstance(kind, type) and issubclass(kind, BaseModel) and not issubclass(kind, RootModel):
        key = next(iter(_fields([kind])))
        return f"This is empty. Give its keys, such as {key}, indented below it{otherwise}."
    return f"This has no value. Give one, in quotes if it starts with #{otherwise}."


def _message(found: _Finding) -> str:
    error = found.error
    kind, value, context = error["type"], error["input"], error.get("ctx", {})
    if kind in ("extra_forbidden", "invalid_key"):
        # {name: Your Name, FSA} makes FSA a key with no value.
        comma = " If it follows a comma in text, put the text in quotes." * (value is None)
        return f"Unknown key. {_suggestion(found)}{comma}"
    if kind == "missing":
        return f"This is missing. Add it.{_meaning(found)}"
    if value is None:
        return _empty(found)
    if kind in ("value_error", "assertion_error"):
        return str(context["error"])
    got = _shown(value)
    if kind == "literal_error" and str(value) in context["expected"].replace(",", "").split():
        return f"Write {value} without quotes."
    if kind == "literal_error" and (choices := re.findall(r"'([^']*)'", context["expected"])):
        return f"{got} is not a choice here. {suggest(str(value).lower(), choices)}"
    if kind in _BOUNDS:
        return _BOUNDS[kind].format(got=got, **context)
    if kind == "string_pattern_mismatch":
        return f"{got} is not in the right form, {context['pattern']}.{_meaning(found)}"
    if expected := _EXPECTED.get(kind.split("_")[0]):
        subject = "The key should be" if error["loc"][-1:] == ("[key]",) else "Expected"
        advice = " If it is text, put it in quotes." if kind == "string_type" else ""
        return f"{subject} {expected}, but found {got}.{advice}"
    return f"{error['msg']}."


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return "a block of keys"
    if isinstance(value, list | tuple):
        return "a list"
    if isinstance(value, str):
        return repr(value if len(value) <= 60 else value[:57] + "...")
    return str(value).lower()
