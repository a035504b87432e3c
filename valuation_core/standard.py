"""What comes with the package: the standard notebooks and templates, and the example params."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_IN_A_WHEEL = _PACKAGE / "starter"

STANDARD = _IN_A_WHEEL if _IN_A_WHEEL.is_dir() else _PACKAGE.parent
"""The folder that holds notebooks/, templates/ and params/. A checkout has them at its top."""


def release() -> str:
    """The version of prepaid that is installed."""
    from importlib.metadata import version

    return version("prepaid-valuation")
