"""Status 1 means a failed criterion and nothing else, and printing never stops a command."""

import io
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path

import pytest
import typer
from vessels import BARGE, write

import cadnav
from cadnav.cli.commands import app, main
from cadnav.cli.exits import UnexpectedError
from cadnav.cli.options import numbers
from cadnav.cli.sweeping import check_finished, varied_inputs

COMMANDS = list(typer.main.get_command(app).commands)


@pytest.fixture
def status_of(tmp_path, monkeypatch):
    """Runs a command in this process, in a folder that holds barge.toml and box.csv."""

    def status_of(*arguments):
        monkeypatch.setattr(sys, "argv", ["cadnav", *arguments])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code

    write(tmp_path)
    monkeypatch.chdir(tmp_path)
    return status_of


def fail_with(error, monkeypatch):
    def fail(*arguments, **options):
        raise error

    monkeypatch.setattr(cadnav.Hull, "read", fail)


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (ZeroDivisionError("division by zero"), "unexpected fault, and did not finish (ZeroDivisionError: division"),
        (AssertionError(), "(AssertionError)"),
        (ValueError("many\nlines " * 500), "ValueError: many lines many"),
        (EOFError("Ran out of input"), "EOFError: Ran out of input"),
        (BrokenPipeError(32, "Broken pipe"), "BrokenPipeError"),
        (MemoryError(), "not enough memory"),
        (ModuleNotFoundError("No module named 'trimesh'"), "cannot be loaded (ModuleNotFoundError: No module named"),
        (OSError(24, "Too many open files"), "Too many open files"),
        (SystemExit(1), "unexpected fault"),
        (SystemExit("a library gave up"), "a library gave up"),
    ],
)
def test_an_unexpected_fault_gives_status_2_and_two_lines(status_of, monkeypatch, capsys, error, words):
    fail_with(error, monkeypatch)
    assert status_of("run", "barge.toml") == 2
    cause, advice = capsys.readouterr().err.splitlines()
    assert cause.startswith("error: ")
    assert words in cause
    assert len(cause) < 400
    assert "--traceback" in advice


@pytest.mark.parametrize(
    "arguments",
    [
        "--traceback run barge.toml",
        "design barge.toml --traceback",
        "size --traceback barge.toml",
        "hydrostatics box.csv --traceback",
        "check box.csv --traceback",
        "export box.csv box.stl --traceback",
        "new boat --traceback",
    ],
)
def test_the_traceback_is_printed_when_asked_for(status_of, monkeypatch, capsys, arguments):
    fail_with(KeyError("lost"), monkeypatch)
    assert status_of(*arguments.split()) == 2
    printed = capsys.readouterr().err
    assert "Traceback (most recent call last)" in printed
    assert "in fail\n" in printed
    assert f"cadnav {cadnav.__version__}, Python 3." in printed


def test_ctrl_c_gives_status_130_even_when_a_library_wraps_it(status_of, monkeypatch, capsys):
    wrapped = SystemError("returned a result with an exception set")
    wrapped.__cause__ = KeyboardInterrupt()
    for error in (KeyboardInterrupt(), wrapped):
        fail_with(error, monkeypatch)
        assert status_of("run", "barge.toml") == 130
        assert capsys.readouterr().err.strip() == ""


@pytest.mark.parametrize("library", ["typer", "numpy"])
def test_a_library_that_fails_before_the_commands_are_loaded(tmp_path, library):
    (tmp_path / f"{library}.py").write_text("raise ImportError('half installed')")
    done = subprocess.run([sys.executable, "-m", "cadnav", "--help"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 2
    assert done.stderr.startswith("error: a library that cadnav needs cannot be loaded (ImportError: half installed)")


@pytest.mark.parametrize(("limit", "status"), [("1e6", 0), ("1e3", 1)])
def test_a_closed_pipe_leaves_the_status_to_the_verdict(status_of, tmp_path, monkeypatch, limit, status):
    write(tmp_path, BARGE.replace("hogging = 1e6", f"hogging = {limit}"))
    monkeypatch.setattr(cadnav, "write_results", lambda *given, **options: (Path("report.html"),))
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "w") as pipe:  # closing it flushes it, as Python does at its end
        monkeypatch.setattr(sys, "stdout", pipe)
        assert status_of("run", "barge.toml") == status


def test_output_that_was_closed_from_the_start(status_of, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    assert status_of("new", "boat") == 0


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs the device that stands for a full disk")
def test_output_that_is_lost_on_a_full_disk_gives_status_2(status_of, capsys, monkeypatch):
    with Path("/dev/full").open("w") as full, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", full)
        assert status_of("--version") == 2
    assert "No space left on device" in capsys.readouterr().err


@pytest.mark.parametrize("encoding", ["cp1250", "cp932", "cp437", "ascii"])
def test_help_and_messages_print_in_any_encoding(status_of, monkeypatch, encoding):
    def printed(*arguments, status=0):
        stream = io.TextIOWrapper(io.BytesIO(), encoding)
        monkeypatch.setattr(sys, "stdout", stream)
        monkeypatch.setattr(sys, "stderr", stream)
        assert status_of(*arguments) == status
        return stream.buffer.getvalue().decode(encoding)

    for command in COMMANDS:
        assert "?" not in printed(command, "--help")
    assert "t/m3" in printed("hydrostatics", "--help")
    assert "No such command" in printed("船体ő", status=2)
    assert "Sao ?.toml" in printed("run", "São 🚢.toml", status=2)

    monkeypatch.setattr(cadnav, "write_results", lambda *given, **options: (Path("report.html"),))
    summary = printed("run", "barge.toml")
    assert "?" not in summary
    assert "kN·m" in summary or "kN.m" in summary


def test_utf_8_output_keeps_its_signs(status_of, capsys):
    assert status_of("hydrostatics", "--help") == 0
    assert "t/m³" in capsys.readouterr().out


def test_a_fault_in_a_sweep_is_told_from_a_design_that_fails():
    def model(mass):
        if mass > 1:
            raise cadnav.SolveError("the hull sinks")
        return 1 / mass

    with pytest.warns(cadnav.CadnavWarning):
        one_sinks, all_sink, faulty = [cadnav.sweep(model, {"mass": masses}) for masses in ([1, 2], [2, 3], [1, 0])]
    check_finished(one_sinks)
    with pytest.raises(cadnav.SolveError, match="no case of the sweep ran"):
        check_finished(all_sink)
    with pytest.raises(UnexpectedError, match="case 2 of the sweep: ZeroDivisionError") as caught:
        check_finished(faulty)
    assert "in model" in caught.value.__notes__[0]


def test_the_statuses_of_the_sweep_command(status_of, monkeypatch, capsys):
    monkeypatch.setattr(cadnav, "write_results", lambda *given, **options: (Path("report.html"),))
    assert status_of("sweep", "barge.toml", "--vary", "density=1:2:1e-9") == 2
    assert "makes 1,000,000,001 values" in capsys.readouterr().err
    assert status_of("sweep", "barge.toml", "--vary", "density=1.025,-1") == 1
    assert status_of("sweep", "barge.toml", "--vary", "density=-1,-2") == 2
    assert "no case of the sweep ran" in capsys.readouterr().err

    fail_with(KeyError("lost"), monkeypatch)
    assert status_of("sweep", "barge.toml", "--vary", "density=1.025", "--traceback") == 2
    assert "in fail\n" in capsys.readouterr().err


def test_a_worker_that_dies_is_a_fault():
    class Broken(ThreadPoolExecutor):
        def submit(self, *arguments):
            raise BrokenProcessPool("a worker was killed")

    with pytest.warns(cadnav.CadnavWarning):
        found = cadnav.sweep(abs, {"mass": [1]}, executor=Broken())
    with pytest.raises(UnexpectedError, match="a worker was killed"):
        check_finished(found)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("density=1:2:1e-9", r"--vary density has '1:2:1e-9', which makes 1,000,000,001 values.*up to 10,000"),
        ("density=1,1:2:0", "whose step is zero"),
        ("density=2:1:0.1", "whose step leads away from 1"),
        ("density=1:2", "write a,b,c or first:last:step"),
        ("density=1:2:0,5", "whose step is zero"),
        ("density=1:two:1", "write a,b,c or first:last:step"),
        ("=1,2", "give a key and its values"),
    ],
)
def test_a_faulty_range_is_not_taken_for_a_word(text, cause):
    with pytest.raises(cadnav.InputError, match=cause):
        varied_inputs([text])


def test_the_values_that_can_be_varied():
    flags = ["a=1:2:0.5,4", "b=A,5083-O", "c=C:/a.csv,b.csv", 'd="x, 1:20","y"', "e=[0,1],[0,2]", "f=true,false"]
    assert list(varied_inputs(flags).values()) == [
        [1, 1.5, 2, 4],
        ["A", "5083-O"],
        ["C:/a.csv", "b.csv"],
        ["x, 1:20", "y"],
        [[0, 1], [0, 2]],
        [True, False],
    ]
    assert numbers("0.3:0.1:-0.1,5:5:1", "--drafts") == [0.3, 0.2, 0.1, 5]
    assert len(numbers("1:10000:1", "--drafts")) == 10_000
