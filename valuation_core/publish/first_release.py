"""The files that release 1.0 copied into each workspace, of which it kept no record."""

import zipfile
from functools import cache
from pathlib import Path

from valuation_core.publish.wording import wording_digest

ARCHIVE = Path(__file__).with_name("release-1.0.zip")
"""Written by scripts/first_release.py."""


@cache
def first_release() -> dict[str, bytes]:
    """By their paths in a workspace."""
    with zipfile.ZipFile(ARCHIVE) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def is_standard(name: str) -> bool:
    """Whether a path is that of a shared notebook or a template."""
    return name.count("/") == 1 and name.startswith(("notebooks/", "templates/"))


def prints_as_first_release(name: str, content: bytes) -> bool:
    original = first_release().get(name)
    return bool(original) and wording_digest(name, content) == wording_digest(name, original or b"")
