"""Packs the files that release 1.0 gave each workspace, for `prepaid upgrade` to know them by.

Run it with `python -m scripts.first_release`.
"""

import zipfile
from pathlib import Path

from valuation_core.outputs.archive import make_portable
from valuation_core.publish.first_release import ARCHIVE

WORKSPACE = Path(__file__).parents[1] / "tests/fixtures/release-1.0/workspace"
_OWNERS = "notebooks/trust/"


def contents() -> dict[str, bytes]:
    patterns = ("notebooks/**/*.ipynb", "templates/*", "Makefile", ".git*")
    paths = (path for pattern in patterns for path in WORKSPACE.glob(pattern))
    files = {path.relative_to(WORKSPACE).as_posix(): path.read_bytes() for path in sorted(paths)}
    return {name: each for name, each in files.items() if not name.startswith(_OWNERS)}


if __name__ == "__main__":
    with zipfile.ZipFile(ARCHIVE, "w") as archive:
        for name, content in contents().items():
            archive.writestr(name, content)
    make_portable(ARCHIVE)
