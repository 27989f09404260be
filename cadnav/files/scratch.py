"""Scratch folders beside the results, and the clearing of those that killed runs have left.

A run holds a lock on a file in its folder. The operating system drops that lock however the process ends, so a folder
whose lock can be taken belongs to no live run. Locks may not reach across a network, and so this is trusted only on
the computer that made the folder.
"""

from __future__ import annotations

import os
import platform
import re
import secrets
import shutil
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

ABANDONED_AFTER = 24 * 3600.0  # s; the age at which an unlocked folder is cleared, whichever computer made it

_NAME = re.compile(r"\.cadnav-(\w{8}|\w{16})")
_LOCK = "lock"
_COMPUTER = "computer"  # holds its name, and is written only once the lock is held
_CONTENTS = {"new", "old", _LOCK, _COMPUTER}


class Scratch(NamedTuple):
    """Two empty folders, on the same disk as the results."""

    new: Path  # for the files that are being written
    old: Path  # for copies of the files that they replace


@contextmanager
def scratch_in(folder: Path) -> Iterator[Scratch]:
    """Make a scratch folder in `folder`, and remove it after the block. Those of dead runs are removed first.

    Raises:
        OSError: The folder cannot be written.
    """
    _clear_abandoned(folder)
    # `tempfile` is of no use here. On Windows its folders pass owner-only rights to the files that are made in them,
    # and it takes a denial for a name that is in use, and so tries other names almost without end.
    root = folder / f".cadnav-{secrets.token_hex(8)}"
    root.mkdir(mode=0o777 if _is_windows() else 0o700)
    try:
        with (root / _LOCK).open("wb") as lock:
            with suppress(OSError):  # a disk without locks leaves the folder to be judged by its age
                _take_lock(lock)
                (root / _COMPUTER).write_bytes(_this_computer())
            scratch = Scratch(new=root / "new", old=root / "old")
            scratch.new.mkdir()
            scratch.old.mkdir()
            yield scratch
    finally:
        _remove(root)


def _is_windows() -> bool:
    return os.name == "nt"


def _this_computer() -> bytes:
    return os.fsencode(platform.node())


def _take_lock(file: BinaryIO) -> None:
    """Lock an open file until it is closed. If it is locked already, raise BlockingIOError or PermissionError."""
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _clear_abandoned(folder: Path) -> None:
    """Whatever cannot be examined or removed stays, and does not stop the writing."""
    with suppress(OSError):
        for path in list(folder.glob(".cadnav-*")):
            with suppress(OSError):
                if _is_scratch(path) and _is_abandoned(path):
                    _remove(path)


def _is_scratch(path: Path) -> bool:
    """Whether both its name and its contents are those of a scratch folder, so that it is not the user's."""
    if not _NAME.fullmatch(path.name) or path.is_symlink() or not path.is_dir():
        return False
    return {each.name for each in path.iterdir()} <= _CONTENTS


def _is_abandoned(root: Path) -> bool:
    computer = root / _COMPUTER
    was_locked_here = computer.is_file() and computer.read_bytes() == _this_computer()
    is_old = time.time() - root.stat().st_mtime > ABANDONED_AFTER
    return (was_locked_here or is_old) and not _is_locked(root / _LOCK)


def _is_locked(path: Path) -> bool:
    try:
        with path.open("r+b") as lock:
            _take_lock(lock)
    except (BlockingIOError, PermissionError):
        return True
    except OSError:  # there is no such file, or the disk has no locks
        return False
    return False


def _remove(root: Path) -> None:
    """Remove as much as can be. A later run clears the rest."""
    if _is_windows():  # which does not delete a read-only file
        with suppress(OSError):
            for path in root.glob("*/*"):
                path.chmod(stat.S_IWRITE)
    shutil.rmtree(root, ignore_errors=True)
