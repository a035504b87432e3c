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
# Accented letters and punctuation in UTF-8, which Windows-1252 would read as gibberish.
_UTF8_LETTERS = [re.compile(lead + rb"[\x80-\xbf]") for lead in (b"\xc2", b"\xc3", b"\xe2\x80")]
_HIGH_LETTERS = bytes.maketrans(bytes(range(0xA1, 0x100)), b"\xff" * 95)
_PIECE = 1 << 22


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
    declared = _marked_encoding(raw) or encoding or _unmarked_utf16(raw)
    encoding = declared or "UTF-8"
    if declared or not raw.isascii():
        try:
            raw = _transcode(raw, encoding, shown_as)
        except UserError:
            if declared or not _could_be_windows(raw):
                raise
            raw, encoding = _transcode(raw, WINDOWS, shown_as), WINDOWS
    raw = raw.rstrip(b"\x1a\0")  # padding that old systems leave at the end
    if b"\0" in raw:
        line = raw.count(b"\n", 0, raw.index(b"\0")) + 1
        raise UserError.at(
            f"{shown_as}:{line}",
            "This line holds a NUL byte, so the file is damaged or is not text. Save it again.",
        )
    if b"\r" in raw:
        raw = raw.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return raw, encoding


def _marked_encoding(raw: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if raw.startswith(mark)), None)


def _unmarked_utf16(raw: bytes) -> str | None:
    head = raw[:1000]
    for name, high_bytes in (("UTF-16-LE", head[1::2]), ("UTF-16-BE", head[::2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return name
    return None


def _could_be_windows(raw: bytes) -> bool:
    """Not if it is partly UTF-8, or has whole words outside ASCII as other alphabets do."""
    if any(letter.search(raw) for letter in _UTF8_LETTERS):
        return False
    return b"\xff" * 4 not in raw[:_PIECE].translate(_HIGH_LETTERS)


def _transcode(raw: bytes, encoding: str, shown_as: str) -> bytes:
    """A piece at a time, because Python's text can take four times the memory of its bytes."""
    pieces = (raw[start : start + _PIECE] for start in range(0, len(raw), _PIECE))
    try:
        utf8 = b"".join(text.encode() for text in codecs.iterdecode(pieces, encoding))
    except UnicodeError:
        readable = raw.decode(encoding, "replace").partition("\ufffd")[0]
        raise UserError.at(
            f"{shown_as}:{len((readable + '.').splitlines())}",
            f"This line is not {encoding} text, so the file is in another encoding or mixes two. "
            "Save it again as UTF-8 or, for a table, name its `encoding`.",
        ) from None
    while utf8.startswith(codecs.BOM_UTF8):
        utf8 = utf8.removeprefix(codecs.BOM_UTF8)
    return utf8
