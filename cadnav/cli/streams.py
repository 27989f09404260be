"""Standard output and error that take any text, in any encoding, whether or not anything still reads them."""

from __future__ import annotations

import codecs
import errno
import io
import os
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import TextIO

# Plain spellings of the signs in cadnav's own text, for encodings that lack them. Unicode itself gives those of
# raised digits and of letters with accents.
_SPELLINGS = {
    "×": "x",
    "·": ".",
    "°": "deg",
    "−": "-",
    "–": "-",
    "—": "-",
    "±": "+/-",
    "√": "sqrt",
    "≤": "<=",
    "≥": ">=",
    "′": "'",
    "″": '"',
    "⁄": "/",
    "α": "alpha",
    "β": "beta",
    "σ": "sigma",
    "τ": "tau",
}
_SPELL_PLAINLY = "cadnav.spell_plainly"


def _plain_spelling(character: str) -> str:
    """The nearest ASCII text, such as "3" for "³" and "e" for "é", or else a question mark."""
    parts = [part for part in unicodedata.normalize("NFKD", character) if not unicodedata.combining(part)]
    spelling = "".join(_SPELLINGS.get(part, part) for part in parts)
    return spelling if spelling.isascii() else "?"


def _spell_plainly(error: UnicodeError) -> tuple[str, int]:
    """An error handler for `str.encode`."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_plain_spelling, error.object[error.start : error.end])), error.end


codecs.register_error(_SPELL_PLAINLY, _spell_plainly)


class _TolerantStream(io.TextIOBase):
    """Passes text to `stream` at once, in characters that its encoding has.

    Once the reader of a pipe has gone, as after `| head`, the rest is dropped. The command then still writes its
    files and its warnings, and ends with the status that its results deserve.
    """

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream  # None if the process was started with it closed

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return getattr(self._stream, "encoding", None) or "utf-8"

    @property
    def closed(self) -> bool:
        return self._stream is not None and self._stream.closed

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def fileno(self) -> int:
        return super().fileno() if self._stream is None else self._stream.fileno()

    def write(self, text: str) -> int:
        printable = text.encode(self.encoding, _SPELL_PLAINLY).decode(self.encoding)
        if self._stream is not None and printable:
            try:
                self._stream.write(printable)
                self._stream.flush()
            except OSError as error:
                self._discard_the_rest()
                if not _reader_has_gone(error):
                    raise
        return len(text)

    def _discard_the_rest(self) -> None:
        """Without this, Python would flush the stream as it ends, fail again, and change the status to 120."""
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, self.fileno())
        os.close(nowhere)


def _reader_has_gone(error: OSError) -> bool:
    """Windows reports a closed pipe as an invalid argument."""
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL)


@contextmanager
def tolerant() -> Iterator[None]:
    """Put tolerant streams in place of `sys.stdout` and `sys.stderr` for the block."""
    output = _TolerantStream(sys.stdout)
    errors = _TolerantStream(sys.stderr)
    with redirect_stdout(output), redirect_stderr(errors):
        yield
