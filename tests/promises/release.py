"""What release 1.0 left with its users."""

import json
import shutil
from pathlib import Path

from tests.support.desk import Desk

RELEASE = Path(__file__).parents[1] / "fixtures" / "release-1.0"
INTERFACE = json.loads((RELEASE / "interface.json").read_bytes())
EXAMPLES = [
    ("kapt", 2021),
    ("mpact", 2010),
    ("mpact", 2012),
    ("mpact-horizon", 2015),
    ("virginia", 2018),
]


def old_workspace(folder):
    return Desk(shutil.copytree(RELEASE / "workspace", folder / "old").resolve())


def leaves(value, key=""):
    """Each figure of a results.json, by its dotted key."""
    if not isinstance(value, dict | list):
        return {key: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {k: x for name, inner in items for k, x in leaves(inner, f"{key}.{name}").items()}
