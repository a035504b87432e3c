"""Word and Excel files are zip archives, which record when and on what system they were made."""

import io
import zipfile
from pathlib import Path

_MS_DOS = 0  # what Office itself records, on any system


def make_portable(path: Path) -> None:
    """Write an archive again with neither, so that every machine gives the same bytes."""
    content = io.BytesIO(path.read_bytes())
    with zipfile.ZipFile(content) as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name)
            entry.create_system = _MS_DOS
            target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
