"""Short reprs, so that an object left at the end of a notebook cell does not fill the screen."""

import reprlib
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T", bound=type)


def brief(*names: str) -> Callable[[T], T]:
    """Show a class as its name and these attributes. Put it above any @dataclass."""

    def shown(self: object) -> str:
        parts = ", ".join(f"{name}={_short(getattr(self, name))}" for name in names)
        return f"<{type(self).__name__}{': ' * bool(parts)}{parts}>"

    def decorate(cls: T) -> T:
        cls.__repr__ = shown  # type: ignore[assignment,method-assign]
        return cls

    return decorate


def _short(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.4g}"
    return reprlib.repr(value)
