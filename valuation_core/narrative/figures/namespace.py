"""`f`: every named figure and fact of one valuation."""

import pkgutil
from collections.abc import Iterator, Mapping
from importlib import import_module
from operator import methodcaller
from typing import Any, NamedTuple

from valuation_core.errors import Problems, suggest
from valuation_core.narrative.figures import subjects
from valuation_core.narrative.figures.naming import NAMES, FalseClaim
from valuation_core.studies.valuation import Valuation


class Figures:
    """Figures for prose, such as `f.liability`, and facts for `only_if`, such as `f.runs_out`.

    A name exists only while its claim is true. `prepaid figures PLAN YEAR` lists them all.
    """

    def __init__(self, v: Valuation) -> None:
        self._v = v
        self._known: dict[str, Any] = {}

    def __getattr__(self, name: str) -> Any:
        """Python also comes here after a false claim, which is then raised again."""
        if name not in NAMES:
            raise AttributeError(_unknown(name))
        if name not in self._known:
            self._known[name] = NAMES[name].value(self._v)
        return self._known[name]

    def __repr__(self) -> str:
        return f"<Figures of {self._v.settings.plan_id} {self._v.year}: type f. and press Tab>"


def valuation_of(figures: object) -> Valuation | None:
    return vars(figures)["_v"] if isinstance(figures, Figures) else None


def facts_of(figures: Figures, needed: Mapping[str, str]) -> dict[str, bool]:
    """Each name that is needed, and where. A figure counts as true while it exists."""
    problems = Problems()
    for name in (name for name in needed if name not in NAMES):
        problems.add(needed[name], _unknown(name))
    problems.raise_any()
    return {name: bool(getattr(figures, name, False)) for name in needed}


class Entry(NamedTuple):
    name: str
    value: str
    meaning: str
    is_fact: bool
    exists: bool


def listing(figures: Figures) -> Iterator[Entry]:
    for name, named in sorted(NAMES.items()):
        try:
            value = getattr(figures, name)
        except FalseClaim:
            yield Entry(name, "(does not apply)", named.meaning, False, False)
        else:
            yield Entry(name, str(value), named.meaning, named.is_fact, True)


def _unknown(name: str) -> str:
    hint = suggest(name, NAMES, "`prepaid figures PLAN YEAR` lists them.")
    return f"There is no figure named {name}. {hint}"


for _module in pkgutil.iter_modules(subjects.__path__):
    import_module(f"{subjects.__name__}.{_module.name}")
# As properties, so that Tab completes them and help() describes them.
for _name, _named in NAMES.items():
    setattr(Figures, _name, property(methodcaller("__getattr__", _name), doc=_named.meaning))
