"""Replacing files: links and permissions are kept, and only the scratch folders of dead runs are cleared."""

import os
import stat
import subprocess
import sys
import time
from pathlib import Path

import pytest

from cadnav.errors import InputError
from cadnav.files import scratch
from cadnav.files.atomic import staged

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and modes")

WRITER = """
import sys
from pathlib import Path
from cadnav.files.atomic import staged

with staged(Path(sys.argv[1])) as new:
    (new / "slow.csv").write_text("slow")
    print("writing", flush=True)
    sys.stdin.readline()
"""


def save(folder, *names):
    with staged(folder) as new:
        for name in names:
            (new / name).write_text(f"new {name}")


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def leftovers(folder):
    return sorted(path.name for path in folder.rglob(".cadnav-*"))


def make_old(path):
    then = time.time() - 2 * scratch.ABANDONED_AFTER
    os.utime(path, (then, then))


@posix
def test_links_stay_and_their_files_are_written(tmp_path):
    out, shared = tmp_path / "out", tmp_path / "shared"
    out.mkdir()
    shared.mkdir()
    (shared / "kept.html").write_text("earlier")
    (shared / "kept.html").chmod(0o640)
    (out / "report.html").symlink_to("../shared/kept.html")
    (out / "results.json").symlink_to(shared / "not yet.json")

    save(out, "report.html", "results.json")
    assert all(path.is_symlink() for path in out.iterdir())
    assert (shared / "kept.html").read_text() == "new report.html"
    assert (shared / "not yet.json").read_text() == "new results.json"
    assert mode(shared / "kept.html") == 0o640
    assert leftovers(tmp_path) == []


@posix
@pytest.mark.parametrize("own", [0o600, 0o664, 0o444])
def test_a_file_keeps_its_mode_and_a_new_one_gets_the_usual(tmp_path, own):
    (tmp_path / "usual").touch()
    (tmp_path / "a.csv").write_text("earlier")
    (tmp_path / "a.csv").chmod(own)
    make_old(tmp_path / "a.csv")
    save(tmp_path, "a.csv", "b.csv")
    assert (tmp_path / "a.csv").read_text() == "new a.csv"
    assert (tmp_path / "a.csv").stat().st_mtime > time.time() - 3600
    assert mode(tmp_path / "a.csv") == own
    assert mode(tmp_path / "b.csv") == mode(tmp_path / "usual")


@pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="only root can give a file away")
def test_a_file_keeps_its_owner_and_group(tmp_path):
    (tmp_path / "a.csv").touch()
    os.chown(tmp_path / "a.csv", 1234, 5678)
    save(tmp_path, "a.csv")
    status = (tmp_path / "a.csv").stat()
    assert (status.st_uid, status.st_gid) == (1234, 5678)


@posix
def test_a_failure_puts_a_linked_file_back(tmp_path, monkeypatch):
    def replace(source, target, real=Path.replace):
        if target.name == "b.csv":
            raise PermissionError(13, "in use")
        return real(source, target)

    (tmp_path / "out").mkdir()
    (tmp_path / "kept.csv").write_text("earlier")
    (tmp_path / "out/a.csv").symlink_to("../kept.csv")
    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(InputError, match="nothing was changed"):
        save(tmp_path / "out", "a.csv", "b.csv")
    assert (tmp_path / "out/a.csv").is_symlink()
    assert (tmp_path / "kept.csv").read_text() == "earlier"
    assert leftovers(tmp_path) == []


@posix
@pytest.mark.parametrize(
    ("leads_to", "cause"),
    [
        ("b.csv", "the link b.csv leads nowhere"),
        ("missing/b.csv", "the link b.csv leads nowhere"),
        (".", "b.csv is a folder"),
        ("pipe", "b.csv is not an ordinary file"),
        ("a.csv", "a.csv and b.csv are linked to one file"),
    ],
)
def test_a_link_that_cannot_be_written_is_refused(tmp_path, leads_to, cause):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "a.csv").write_text("earlier")
    (tmp_path / "b.csv").symlink_to(leads_to)
    with pytest.raises(InputError, match=cause):
        save(tmp_path, "a.csv", "b.csv")
    assert (tmp_path / "a.csv").read_text() == "earlier"
    assert (tmp_path / "pipe").is_fifo()


def test_a_killed_run_is_cleared_and_a_live_one_is_not(tmp_path):
    command = [sys.executable, "-c", WRITER, tmp_path]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes) as live:
        assert live.stdout.readline() == "writing\n"
        (own,) = leftovers(tmp_path)
        make_old(tmp_path / own)
        with subprocess.Popen(command, **pipes) as killed:
            assert killed.stdout.readline() == "writing\n"
            killed.kill()
        assert len(leftovers(tmp_path)) == 2

        save(tmp_path, "a.csv")
        assert leftovers(tmp_path) == [own]
        live.communicate("\n")
    assert (tmp_path / "slow.csv").read_text() == "slow"
    assert leftovers(tmp_path) == []


def test_a_writer_in_the_same_process_is_live(tmp_path):
    with staged(tmp_path) as new:
        (new / "outer.csv").write_text("outer")
        save(tmp_path, "inner.csv")
    assert (tmp_path / "outer.csv").read_text() == "outer"


@pytest.mark.parametrize("computer", [None, "another computer"])
def test_a_folder_whose_lock_proves_nothing_waits_for_a_day(tmp_path, computer):
    left = tmp_path / ".cadnav-k3_x9q1z"
    (left / "new").mkdir(parents=True)
    if computer:
        (left / "lock").touch()
        (left / "computer").write_text(computer)
    save(tmp_path, "a.csv")
    assert left.exists()
    make_old(left)
    save(tmp_path, "a.csv")
    assert not left.exists()


def test_the_users_own_folders_are_never_cleared(tmp_path):
    for name in (".cadnav-settings/mine.txt", ".cadnav-old/new"):
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).touch()
        make_old((tmp_path / name).parent)
    save(tmp_path, "a.csv")
    assert leftovers(tmp_path) == [".cadnav-old", ".cadnav-settings"]


def test_a_disk_without_locks_is_written_and_its_live_runs_are_kept(tmp_path, monkeypatch):
    def refuse(file):
        raise OSError(37, "No locks available")

    monkeypatch.setattr(scratch, "_take_lock", refuse)
    test_a_writer_in_the_same_process_is_live(tmp_path)


def test_on_windows_results_inherit_the_permissions_of_their_folder(tmp_path, monkeypatch):
    """There, Python makes a folder of mode 0o700 owner-only, and files keep that when they are moved out of it."""
    modes = []

    def mkdir(path, mode=0o777, real=Path.mkdir, **options):
        modes.append(mode)
        real(path, mode, **options)

    monkeypatch.setattr(scratch, "_is_windows", lambda: True)
    monkeypatch.setattr(Path, "mkdir", mkdir)
    save(tmp_path, "a.csv")
    assert modes == [0o777] * 4  # the folder, its scratch folder, and the two in that


def test_a_folder_that_denies_writing_is_refused_at_the_first_try(tmp_path, monkeypatch):
    tries = []

    def mkdir(path, *arguments, real=Path.mkdir, **options):
        if path.parent == tmp_path:
            tries.append(path)
            raise PermissionError(13, "Access is denied")
        real(path, *arguments, **options)

    monkeypatch.setattr(scratch, "_is_windows", lambda: True)
    monkeypatch.setattr(Path, "mkdir", mkdir)
    with pytest.raises(InputError, match=r"cannot write here \(Access is denied\)"):
        save(tmp_path, "a.csv")
    assert len(tries) == 1
