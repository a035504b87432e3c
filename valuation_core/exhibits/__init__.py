"""Tables, charts and number formats. Notebooks call `exhibits.<name>(v)`; `catalog` lists them.

Each also takes `title`, `notes`, `id` and `landscape`, to change those of what it gives.
The catalog is imported on first use, so that rendering an exhibit does not load the model.
"""

from importlib import import_module
from pkgutil import iter_modules
from typing import Any


def __getattr__(name: str) -> Any:
    catalog = None if name in _SUBMODULES else import_module(f"{__name__}.catalog")
    if catalog is None or name not in catalog.__all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module(f"{__name__}.retitling").retitling(getattr(catalog, name))


def __dir__() -> list[str]:
    return list(import_module(f"{__name__}.catalog").__all__)


_SUBMODULES = {module.name for module in iter_modules(__path__)}
