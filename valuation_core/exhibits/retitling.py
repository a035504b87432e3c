"""Lets a notebook change what any exhibit of the catalog is called."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, wraps
from typing import Any

from valuation_core.errors import UserError
from valuation_core.exhibits.display import Displayed
from valuation_core.exhibits.kinds import Several

_OPTIONS = ("title", "notes", "id", "landscape")


@cache
def retitling(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function, taking each of the options that it does not define itself."""
    signature = inspect.signature(function)
    own = list(signature.parameters.values())
    if any(each.kind is each.VAR_KEYWORD for each in own):
        return function
    added = [name for name in _OPTIONS if name not in signature.parameters]

    @wraps(function)
    def exhibit(*arguments: Any, **keywords: Any) -> Any:
        given = {name: keywords.pop(name, None) for name in added}
        changes = {name: value for name, value in given.items() if value is not None}
        made = function(*arguments, **keywords)
        if made is None or not changes:
            return made
        if not isinstance(made, Displayed):
            message = f"{function.__name__} gives no exhibit, so it takes no {next(iter(changes))}."
            raise UserError.at("", message)
        if isinstance(made, Several):
            return Several(_changed(each, _share(made, n, changes)) for n, each in enumerate(made))
        return _changed(made, changes)

    only = inspect.Parameter.KEYWORD_ONLY
    options = [inspect.Parameter(name, only, default=None) for name in added]
    vars(exhibit)["__signature__"] = signature.replace(parameters=[*own, *options])
    return exhibit


def as_notes(notes: str | Sequence[str]) -> tuple[str, ...]:
    return tuple(str(note) for note in ([notes] if isinstance(notes, str) else notes) if note)


def _share(several: Sequence[Any], n: int, changes: dict[str, Any]) -> dict[str, Any]:
    """Several exhibits take a title each, or one to go before their own. Their ids must differ."""
    share = dict(changes)
    if not isinstance(title := changes.get("title", ""), str):
        if len(title) != len(several):
            message = f"this gives {len(several)} exhibits, so give one title or {len(several)}."
            raise UserError.at("", message)
        share["title"] = title[n]
    elif title and len(several) > 1:
        share["title"] = f"{title}: {several[n].title}"
    if n and "id" in changes:
        share["id"] = f"{changes['id']}-{n + 1}"
    return share


def _changed(exhibit: Any, changes: dict[str, Any]) -> Any:
    if "landscape" in changes and not hasattr(exhibit, "landscape"):
        mend = "Put page_break(landscape=True) in the cell before it."
        raise UserError.at("", f"only a table takes landscape. {mend}")
    kinds: dict[str, Any] = {"title": str, "notes": as_notes, "id": str, "landscape": bool}
    return replace(exhibit, **{name: kinds[name](value) for name, value in changes.items()})
