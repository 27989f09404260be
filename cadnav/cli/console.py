"""What the commands print. Users' text is never read as markup."""

from __future__ import annotations

import re
import shlex
import sys
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

import rich.progress
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from cadnav.progress import Progress
from cadnav.report.columns import BUOYANCY, FORM, Column, table
from cadnav.report.numbers import decimals, fixed

if TYPE_CHECKING:
    from cadnav.files.tables import Record
    from cadnav.hull.model import Hull

_STYLES = {"passed": "green", "passed with reservations": "yellow", "failed": "bold red", "not judged": "yellow"}


def _console(stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False, width=None if stream.isatty() else 160)


def _plain(text: str) -> str:
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def _say(text: str, label: str = "", style: str = "", stderr: bool = False) -> None:
    _console(stderr).print(Text.assemble((_plain(label), style), _plain(text)), soft_wrap=True)


def error(text: str) -> None:
    _say(text, "error: ", "bold red", stderr=True)


def warning(text: str) -> None:
    _say(text, "warning: ", "yellow", stderr=True)


@contextmanager
def progress() -> Iterator[Progress]:
    """A bar on a terminal's error stream, which leaves nothing behind."""
    console = _console(stderr=True)
    with rich.progress.Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Reading", total=None)
        yield lambda work, done, total: bar.reset(task, description=work, completed=done, total=total)


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]], named: bool = True) -> None:
    """A narrow terminal folds the names in the first column. Without any it wraps the lines, and cuts no number."""
    grid = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    if named:
        grid.add_column(headings[0], overflow="fold")
    for heading in headings[named:]:
        grid.add_column(heading, justify="right", no_wrap=True)
    for row in rows:
        grid.add_row(*(Text(_plain(cell)) for cell in row))
    console = _console()
    if not named:
        console.width = 500
    console.print(grid)


def print_columns(columns: Sequence[Column]) -> None:
    cells = zip(*(column.cells for column in columns), strict=True)
    headings = [f"{textwrap.fill(column.heading, 14)}\n{column.unit}".rstrip() for column in columns]
    _table(headings, list(cells), named=False)


def sweep_summary(name: str, columns: Sequence[Column], verdict: Record, written: Sequence[Path]) -> None:
    _say(f": {len(columns[0].cells)} cases", name, "bold")
    print_columns(columns)
    print_verdict(verdict)
    _wrote(written)


def missing_library(error: ImportError) -> str:
    """What to do about a system library that CadQuery or Qt cannot find."""
    if "cannot open shared object" not in str(error):
        raise error
    return f"{error}; install that system library (libGL comes with `apt-get install libgl1`)"


def _heading(name: str, length: float, breadth: float, depth: float) -> None:
    _say(f": {length:.6g} × {breadth:.6g} × {depth:.6g} m", name, "bold")


def run_summary(summary: dict[str, Any]) -> None:
    hull, cases, peaks = summary["hull"], summary["conditions"], summary["envelope"]
    _heading(summary["name"], hull["length_overall_m"], hull["breadth_m"], hull["depth_m"])
    moment = decimals(case[key] for case in cases for key in ("max_hog_kNm", "max_sag_kNm"))
    shear = decimals(case["max_shear_kN"] for case in cases)
    columns = {
        "Draft\nm": ("draft_m", 3),
        "Trim\n°": ("trim_deg", 2),
        "Heel\n°": ("heel_deg", 2),
        "Shear\nkN": ("max_shear_kN", shear),
        "Hog\nkN·m": ("max_hog_kNm", moment),
        "Sag\nkN·m": ("max_sag_kNm", moment),
    }
    _table(
        ["Case", *columns], [[case["name"], *(fixed(case[key], n) for key, n in columns.values())] for case in cases]
    )
    for label, peak in (("Largest hog", peaks["max_hog"]), ("Largest sag", peaks["max_sag"])):
        if round(peak["moment_kNm"], moment):
            _say(f"{label}: {fixed(peak['moment_kNm'], moment)} kN·m at x = {peak['x_m']:.2f} m ({peak['case']})")
    if rule := summary.get("rule"):
        hog, sag = (fixed(rule[key], moment) for key in ("wave_hog_kNm", "wave_sag_kNm"))
        _say(f"IACS wave moments alone: {hog} and {sag} kN·m")
    if steel := summary.get("structure"):
        (x, _, z), mass = steel["centre_m"], fixed(steel["mass_t"])
        _say(f"Structure: {steel['parts']:,} parts, {mass} t at x = {x:.3f} and z = {z:.3f} m")
        for kind in ("bending", "shear") * bool(steel["stresses"]):
            stress, x, case = max((e[f"max_{kind}_MPa"], e[f"max_{kind}_x_m"], e["name"]) for e in steel["stresses"])
            _say(f"Largest {kind} stress: {stress:.1f} MPa at x = {x:.2f} m ({case})")
    parts = {part["subject"]: part for part in summary["verdict"]["parts"]}
    for each in summary["criteria"]:
        _criterion(each, parts["hull-girder strength"])
    for each in summary.get("stability", ()):
        _stability(each, parts["intact stability"])


def _criterion(criterion: Record, strength: Record) -> None:
    places = decimals([criterion["limit"]])
    value = fixed(criterion["value"], places)
    limit = fixed(criterion["limit"], places)
    bound = "a least value" if criterion["at_least"] else "a limit"
    place = f"at x = {criterion['x_m']:.2f} m"
    if criterion["case"]:
        place += f" ({criterion['case']})"
    text = f"{criterion['criterion']} {value} {criterion['unit']} against {bound} of {limit}, {place}"
    finding(text, criterion["passed"], strength["reservations"])


def _stability(condition: Record, stability: Record) -> None:
    limiting_kg = condition["limiting_kg_m"]
    limit = "no KG passes" if limiting_kg is None else f"limiting KG {limiting_kg:.3f} m"
    text = f"IMO stability of {condition['name']}: GM {condition['gm_m']:.3f} m, KG {condition['kg_m']:.3f} m, {limit}"
    short = [criterion for criterion in condition["criteria"] if not criterion["passed"]]
    if short:
        text += f"; short in: {'; '.join(criterion['criterion'] for criterion in short)}"
    for note in dict.fromkeys(criterion["note"] for criterion in short if criterion["note"]):
        text += f" (the curve is {note})"
    finding(text, condition["passed"], stability["reservations"])


def run_ending(summary: dict[str, Any], written: Sequence[Path]) -> None:
    _form_remarks(summary.get("form_remarks", ()))
    print_verdict(summary["verdict"])
    if summary["assumptions"]:
        _say(f"Assumptions: {len(summary['assumptions'])}, listed in the report")
    _wrote(written)


def _form_remarks(remarks: Sequence[str]) -> None:
    for text in remarks:
        _say(text, "remark: ", "yellow")


def finding(text: str, passed: bool, reservations: Sequence[str]) -> None:
    """Print one line on something that was judged. A pass says so if its analysis has reservations."""
    if not passed:
        _say(text, "FAILED: ", _STYLES["failed"])
    elif reservations:
        _say(f"{text} (with reservations)", "passed: ", _STYLES["passed with reservations"])
    else:
        _say(text, "passed: ", _STYLES["passed"])


def print_verdict(verdict: Record) -> None:
    """Print what was judged and what was not: for each part of a verdict, and last for the whole."""
    _say("")
    for each in (*verdict["parts"], verdict):
        outcome = "FAILED" if each["outcome"] == "failed" else each["outcome"]
        _say("", f"Verdict on {each['subject']}: {outcome}", _STYLES[each["outcome"]])
        for text in each["judged"]:
            _say(text, "  judged: ")
        for text in each["not_judged"]:
            _say(text, "  not judged: ", "yellow")
        if count := len(each["reservations"]):
            _say(f"{count}; see the warnings", "  reservations: ", "yellow")
    _say("")


def _wrote(written: Sequence[Path]) -> None:
    others = [path.name for path in written[1:] if path.suffix != ".csv"]
    count = len(written) - 1 - len(others)
    _say(f"Wrote {written[0]}, with {', '.join(others)} and {count} CSV table{'s' * (count != 1)}")


def _account(notes: Sequence[str], assumptions: Sequence[str]) -> None:
    for note in notes:
        _say(note)
    for text in assumptions:
        _say(text, "assumed: ", "yellow")


def hydrostatics_summary(summary: dict[str, Any], written: Sequence[Path]) -> None:
    hull = summary["hull"]
    _heading(summary["name"], hull["length_overall_m"], hull["breadth_m"], hull["depth_m"])
    _account(hull["notes"], summary["assumptions"])
    for trim, group in groupby(summary["hydrostatics"], lambda row: row["trim_deg"]):
        rows = list(group)
        _say(f"\nAt {trim:g}° of trim, in water of {rows[0]['density_t_m3']:g} t/m³:")
        for columns in (table(rows, BUOYANCY), table(rows, FORM)):
            print_columns(columns)
    _form_remarks(summary["form_remarks"])
    _wrote(written)


def exported(hull: Hull, file: Path) -> None:
    _account(hull.notes, hull.assumptions)
    _say(f"Wrote {file}")


def started(written: Sequence[Path]) -> None:
    _say(f"Wrote {' and '.join(map(str, written))}. Put in your own figures, then:")
    _say(f"  cadnav run {shlex.quote(written[0].as_posix())}")
