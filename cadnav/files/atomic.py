"""Several files that appear together or not at all."""

from __future__ import annotations

import os
import shutil
import stat
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from cadnav.errors import InputError
from cadnav.files.scratch import Scratch, scratch_in


class _Replacement(NamedTuple):
    """One file that is ready to move into its place. All three paths are on one disk."""

    new: Path
    target: Path  # with every symbolic link followed
    backup: Path | None  # a copy of the target, if that exists


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` if the block succeeds. Other files there are left alone.

    A file that is replaced keeps its permissions. A symbolic link stays, and the file that it leads to is replaced.

    Raises:
        InputError: The files cannot be written. The folder is then as it was.
    """
    for path in (folder, *folder.parents):
        if os.path.lexists(path) and not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises if access is denied)
            what = "a link that leads to no folder" if path.is_symlink() else "a file"
            raise InputError(f"{folder}: cannot write here, as {path} is {what}; choose another folder")
    made: list[Path] = []
    try:
        made = [path for path in (folder, *folder.parents) if not path.exists()]
        folder.mkdir(parents=True, exist_ok=True)
        with ExitStack() as stack:
            scratch = stack.enter_context(scratch_in(folder))
            yield scratch.new
            _swap([_prepare(new, folder, scratch, stack) for new in sorted(scratch.new.iterdir())])
    except BaseException as error:
        for path in made:
            with suppress(OSError):
                path.rmdir()
        if isinstance(error, OSError):
            raise InputError(
                f"{folder}: cannot write here ({error.strerror or error}), and nothing was changed; close any "
                "program that holds its files, or choose another folder"
            ) from None
        raise


@contextmanager
def staged_file(path: str | PathLike[str]) -> Iterator[Path]:
    """The same for one file."""
    with staged(Path(path).parent) as scratch:
        yield scratch / Path(path).name


def _prepare(new: Path, folder: Path, scratch: Scratch, stack: ExitStack) -> _Replacement:
    """Do all that can be done for one file without touching its target. `stack` keeps any further scratch folder."""
    name = new.name
    target = folder / name
    if target.is_symlink():
        target = Path(os.path.realpath(target))
        if target.is_symlink() or not target.parent.is_dir():
            raise OSError(f"the link {name} leads nowhere")
    if target.is_dir():
        raise OSError(f"{name} is a folder")
    if target.exists() and not target.is_file():
        raise OSError(f"{name} is not an ordinary file")

    if target.parent != folder:  # it may be on another disk, to which no file can be moved in one step
        scratch = stack.enter_context(scratch_in(target.parent))
        new = shutil.copyfile(new, scratch.new / name)
    if not target.exists():
        return _Replacement(new, target, backup=None)

    backup = scratch.old / name
    shutil.copy2(target, backup)
    _copy_permissions(target, backup)
    _copy_permissions(target, new)
    return _Replacement(new, target, backup)


def _copy_permissions(source: Path, copy: Path) -> None:
    """Give `copy` the group, owner, mode and access list of `source`, as far as the user and the disk allow."""
    status = source.stat()
    if sys.platform != "win32":
        with suppress(OSError):
            os.chown(copy, -1, status.st_gid)
        with suppress(OSError):  # only an administrator may give a file away
            os.chown(copy, status.st_uid, -1)
    if sys.platform == "linux":
        access_list = "system.posix_acl_access"
        with suppress(OSError):
            os.setxattr(copy, access_list, os.getxattr(source, access_list))
    with suppress(OSError):
        copy.chmod(stat.S_IMODE(status.st_mode))


def _swap(replacements: Sequence[_Replacement]) -> None:
    """Replace each file in one step, and put the earlier ones back if any step fails."""
    names: dict[Path, str] = {}
    for new, target, _ in replacements:
        other = names.setdefault(target.resolve(), new.name)
        if other != new.name:
            raise OSError(f"{other} and {new.name} are linked to one file")
    try:
        for new, target, _ in replacements:
            new.replace(target)
    except BaseException:
        for new, target, backup in replacements:
            if new.exists():
                continue
            if backup is None:
                target.unlink()
            else:
                backup.replace(target)
        raise
