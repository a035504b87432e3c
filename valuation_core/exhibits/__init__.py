"""Tables, charts and number formats. Notebooks call `exhibits.<name>(v)`; `catalog` lists them.

Each also takes `title`, `notes`, `id` and `landscape`, to change those of what it gives.
The catalog is imported on first use, so that rendering an exhibit does not load the model.
"""

from importlib import import_module
from pkgutil import iter_modules
from types import FunctionType
from typing import Any


def __getattr__(name: str) -> Any:
    if name in _SUBMODULES or name not in (catalog := _catalog()):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module(f"{__name__}.retitling").retitling(catalog[name])


def __dir__() -> list[str]:
    return list(_catalog())


def _catalog() -> dict[str, Any]:
    names = vars(import_module(f"{__name__}.catalog"))
    return {name: each for name, each in names.items() if isinstance(each, FunctionType)}


_SUBMODULES = {module.name for module in iter_modules(__path__)}
