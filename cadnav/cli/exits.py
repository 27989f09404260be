"""How the process ends. Status 1 means that a criterion failed, and nothing else may give it.

Python, Typer and Rich all use status 1 for their own faults. This module imports only the standard library, so that
it can also report a library that fails to load.
"""

from __future__ import annotations

import platform
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import cadnav

FAILED = 1
NOT_DONE = 2
INTERRUPTED = 130  # 128 and the number of SIGINT, as shells report it

TRACEBACK_FLAG = "--traceback"
MAX_CAUSE_LENGTH = 300  # characters of an exception's own text that are shown without the flag


class CriterionFailed(SystemExit):
    """The command did its work, and a criterion or a check failed."""

    def __init__(self) -> None:
        super().__init__(FAILED)


class UnexpectedError(Exception):
    """A fault that was caught elsewhere, such as in a worker process. Its notes may hold the traceback."""


@contextmanager
def faults_reported() -> Iterator[None]:
    """Turn whatever unexpected leaves the block into a short message and status 2, or 130 after Ctrl-C."""
    try:
        yield
    except BaseException as error:
        if _is_deliberate(error):
            raise
        if _is_interruption(error):
            raise SystemExit(INTERRUPTED) from None
        with suppress(Exception):  # the status must be right even if nothing can be printed
            sys.stderr.write(_report(error))
        raise SystemExit(NOT_DONE) from None


def _is_deliberate(error: BaseException) -> bool:
    """Whether this is an exit with one of the statuses that the manual lists, for the reason that it lists."""
    if isinstance(error, CriterionFailed):
        return True
    return isinstance(error, SystemExit) and error.code in (None, 0, NOT_DONE, INTERRUPTED)


def _is_interruption(error: BaseException) -> bool:
    """Whether Ctrl-C is the cause. Compiled libraries wrap it in a SystemError or an ImportError."""
    seen: list[BaseException] = []
    link: BaseException | None = error
    while link is not None and link not in seen:
        if isinstance(link, KeyboardInterrupt):
            return True
        seen.append(link)
        link = link.__cause__ or link.__context__
    return False


def _report(error: BaseException) -> str:
    """The text for the error stream: what happened, and either the traceback or how to get it."""
    message = f"error: {_explanation(error)}\n"
    if TRACEBACK_FLAG not in sys.argv:
        return f"{message}For a bug report, run the same command again with {TRACEBACK_FLAG}, and send its output.\n"
    versions = f"cadnav {cadnav.__version__}, Python {platform.python_version()}, {platform.platform()}\n"
    return "".join([*traceback.format_exception(error), versions, message])


def _explanation(error: BaseException) -> str:
    """One line that says what went wrong, with the cure if there is one."""
    text = " ".join(str(error).split())
    if len(text) > MAX_CAUSE_LENGTH:
        text = f"{text[:MAX_CAUSE_LENGTH]}..."
    cause = f"{type(error).__name__}: {text}".removesuffix(": ")

    if isinstance(error, MemoryError):
        return f"there is not enough memory ({cause}); close other programs, or ask for fewer cases at once"
    if isinstance(error, ImportError):
        return f"a library that cadnav needs cannot be loaded ({cause}); check the installation and the free memory"
    if isinstance(error, OSError):
        return f"the operating system stopped the work ({cause})"
    if isinstance(error, UnexpectedError):
        cause = text  # it names the original error itself
    return f"cadnav met an unexpected fault, and did not finish ({cause})"
