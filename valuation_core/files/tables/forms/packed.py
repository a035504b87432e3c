"""Compressed files and archives."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import PurePosixPath
from typing import Any

import pyarrow as pa

from valuation_core.errors import UserError
from valuation_core.files.tables.grid import MAX_BYTES

_STREAMS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
    rb"\x28\xb5\x2f\xfd": lambda file: pa.CompressedInputStream(file, "zstd"),
}
_UNREAD = (b"7z\xbc\xaf", b"Rar!\x1a", b"\x1f\x9d")
_WORKBOOK_PARTS = {"[content_types].xml", "xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_DAMAGE = (
    OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile,
    tarfile.TarError, pa.ArrowInvalid,
)  # fmt: skip
_PIECE = 1 << 24


def decompressed(raw: bytes, shown_as: str) -> bytes:
    """The contents of a gz, bz2, xz or zst file; any other as it is."""
    if raw.startswith(_UNREAD):
        message = "This kind of archive cannot be read. Unpack it, or pack it as zip or gz."
        raise UserError.at(shown_as, message)
    for mark, opened in _STREAMS.items():
        if re.match(mark, raw):
            return _contents(partial(opened, io.BytesIO(raw)), shown_as)
    return raw


def members(raw: bytes, shown_as: str) -> dict[str, Callable[[], bytes]] | None:
    """A way to read each file in a zip or tar archive; None for any other file."""
    openers: dict[str, Callable[[], Any]]
    if raw[257:263] in (b"ustar\0", b"ustar ") and b"\0" in raw[:257]:
        with _unpacking(shown_as):
            tar = tarfile.TarFile(fileobj=io.BytesIO(raw))
            openers = {each.name: partial(tar.extractfile, each) for each in tar if each.isfile()}
    elif raw.startswith(b"PK") and zipfile.is_zipfile(io.BytesIO(raw)):
        with _unpacking(shown_as):
            archive = zipfile.ZipFile(io.BytesIO(raw))
        if _WORKBOOK_PARTS & {name.lower() for name in archive.namelist()}:
            return None
        files = (each for each in archive.infolist() if not each.is_dir())
        openers = {each.filename: partial(archive.open, each) for each in files}
    else:
        return None
    return {
        name: partial(_contents, opened, shown_as)
        for name, opened in openers.items()
        if not PurePosixPath(name).name.startswith((".", "~$"))  # left by macOS and Excel
    }


def _contents(opened: Callable[[], Any], shown_as: str) -> bytes:
    contents = io.BytesIO()
    with _unpacking(shown_as), opened() as file:
        while piece := file.read(_PIECE):
            if contents.tell() + len(piece) > MAX_BYTES:
                message = f"This unpacks to more than the limit of {MAX_BYTES:,} bytes."
                raise UserError.at(shown_as, message)
            contents.write(piece)
    return contents.getvalue()


@contextmanager
def _unpacking(shown_as: str) -> Iterator[None]:
    try:
        yield
    except _DAMAGE:
        raise UserError.at(
            shown_as,
            "This compressed file cannot be unpacked: it is cut short, damaged or has a password. "
            "Copy it again, or unpack it yourself.",
        ) from None
