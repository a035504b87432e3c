"""A file's bytes, and their text in whichever encoding it was saved."""

import codecs
import re
from pathlib import Path

from valuation_core.errors import UserError

WINDOWS = "Windows-1252"

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
    codecs.BOM_UTF8: "UTF-8",
}
_UTF8_LETTER = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]")


def read_bytes(path: Path, shown_as: str, limit: int) -> bytes:
    """The contents of a file of at most `limit` bytes."""
    try:
        if not path.is_file():
            fault = "is a folder, not a file" if path.is_dir() else "does not exist"
            raise UserError.at(shown_as, f"This {fault}. Check the name, or add the file.")
        if (size := path.stat().st_size) > limit:
            raise UserError.at(
                shown_as, f"The file has {size:,} bytes, and the limit is {limit:,}."
            )
        return path.read_bytes()
    except OSError as error:
        raise UserError.at(
            shown_as,
            f"The file cannot be read ({error.strerror}). "
            "Check its permissions, and close it in any other program.",
        ) from None


def to_utf8(raw: bytes, shown_as: str, encoding: str | None = None) -> tuple[bytes, str]:
    """The text as UTF-8 with plain line ends, and the encoding that it was in."""
    encoding = _marked_encoding(raw) or encoding or _unmarked_encoding(raw)
    if not (encoding == "UTF-8" and raw.isascii()):
        try:
            raw = raw.decode(encoding).lstrip("\ufeff").encode()
        except UnicodeError as error:
            before = raw[: getattr(error, "start", 0)]
            line = before.decode(encoding, "replace").count("\n") + 1
            raise UserError.at(
                f"{shown_as}:{line}",
                f"This line is not {encoding} text, so the file mixes encodings or is damaged. "
                "Save it again as UTF-8.",
            ) from None
    raw = raw.rstrip(b"\x1a\0")  # padding that old systems leave at the end
    if b"\0" in raw:
        raise UserError.at(shown_as, "This is not a text file. Save it again as UTF-8 text.")
    if b"\r" in raw:
        raw = raw.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return raw, encoding


def _marked_encoding(raw: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if raw.startswith(mark)), None)


def _unmarked_encoding(raw: bytes) -> str:
    head = raw[:1000]
    for name, high_bytes in (("UTF-16-LE", head[1::2]), ("UTF-16-BE", head[::2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return name
    if not raw.isascii() and not _UTF8_LETTER.search(raw):
        try:
            raw.decode()
        except UnicodeDecodeError:
            return WINDOWS
    return "UTF-8"
