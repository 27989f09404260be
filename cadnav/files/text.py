"""The one place where a user's file becomes text."""

from __future__ import annotations

import codecs
import re
from os import PathLike
from pathlib import Path

from cadnav.errors import InputError, suggest

MOST_BYTES = 50_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def existing(path: str | PathLike[str]) -> Path:
    """The path, if it is that of a file."""
    try:
        file = Path(path)
        if file.is_file():
            return file
        if file.exists():
            raise InputError(f"{file}: this is a folder or a device; name a file")
        beside = [other.name for other in file.parent.glob(f"*{file.suffix}")] if file.suffix[1:].isalnum() else []
    except (OSError, TypeError, ValueError) as error:
        raise InputError(f"{path!r} cannot be opened: {error}; give the path of a file") from None
    raise InputError(
        f"{file}: there is no such file; {suggest(file.name, beside[:20]) if beside else 'check the path'}"
    )


def read_bytes(file: Path, most: int = MOST_BYTES) -> bytes:
    """All of a file that is within the limit on its size."""
    try:
        if file.stat().st_size > most:
            raise InputError(f"{file}: {file.stat().st_size:,} bytes is over the limit of {most:,}; thin it out")
        return file.read_bytes()
    except OSError as error:
        raise InputError(f"{file}: cannot be read: {error.strerror}; check its permissions") from None


def read_text(
    path: str | PathLike[str], *, unicode_only: bool = False, most: int = MOST_BYTES
) -> tuple[str, tuple[str, ...]]:
    """The file's text with plain line ends, and its encoding if that had to be assumed.

    Args:
        unicode_only: The words matter, so a code page is refused rather than guessed.
        most: The limit on its size in bytes.
    """
    file = existing(path)
    return decoded(read_bytes(file, most), file, unicode_only=unicode_only)


def decoded(data: bytes, file: Path, *, unicode_only: bool = False) -> tuple[str, tuple[str, ...]]:
    """The same as `read_text`, for the `data` of a `file` that has been read or unpacked already."""
    notes: tuple[str, ...] = ()
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError as error:
        if unicode_only:
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"{file}, line {line}: the byte {data[error.start]:#x} is not UTF-8; save the file as UTF-8"
            ) from None
        text = data.decode("cp1252", errors="replace")
        notes = (f"{file.name} is in Windows-1252, since it is not UTF-8",)
    if "\0" in text:
        raise InputError(f"{file}: this is not a text file; save it as CSV or plain text, in UTF-8")
    return re.sub(r"\r+\n?" if "\r\r\n" in text else r"\r\n?", "\n", text).lstrip("\ufeff").rstrip("\x1a"), notes


def _encoding(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    for name, high_bytes in (("utf-16-le", data[1:200:2]), ("utf-16-be", data[0:200:2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return name
    return "utf-8"
