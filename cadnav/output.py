"""Results and shapes, written to disk whole or not at all."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from cadnav.errors import InputError
from cadnav.export import write_frame, write_stl
from cadnav.files import frames_records, records
from cadnav.files.atomic import staged, staged_file
from cadnav.files.tables import Record, json_text, save_csv
from cadnav.floating.cross import CrossCurves
from cadnav.floating.hydrostatics import Hydrostatics
from cadnav.hull.model import Hull
from cadnav.progress import Progress, steps
from cadnav.studies.sweep import Sweep
from cadnav.vessel.analysis import Results
from cadnav.vessel.frames import FrameSetResults

if TYPE_CHECKING:
    from cadnav.files.step import StepModel

_Writer = Callable[[Path], object]


def write_results(
    results: Results | FrameSetResults | Sweep,
    folder: str | PathLike[str],
    progress: Progress | None = None,
    *,
    step: bool = True,
) -> tuple[Path, ...]:
    """Write the report, `results.json`, the CSV tables and STEP, and return their paths.

    If anything fails, the folder stays as it was. A mesh too large for a solid gets `hull.stl` in place of STEP.

    Args:
        progress: Called with the work in hand, the count done and the total.
        step: False leaves out the STEP files, and so does not import CadQuery.
    """
    from cadnav.report.page import frames_page, page, sweep_page

    if isinstance(swept := results, Sweep):
        files = _files(partial(sweep_page, swept), records.sweep_summary(swept), {"sweep.csv": swept.rows})
        return _write(files, folder, progress)
    if isinstance(alone := results, FrameSetResults):
        summary, tables = frames_records.set_summary(alone), frames_records.frame_tables(alone.frames, alone.frames)
        return _write(_files(partial(frames_page, alone), summary, tables), folder, progress)
    if not isinstance(results, Results):
        raise InputError(f"the results are a {type(results).__name__}; give what analyse() or sweep() returned")
    hull = results.vessel.hull
    files = _files(lambda: page(results), records.summary(results), records.tables(results))
    if step and hull._has_solid:
        files["hull.step"] = partial(_save_step, hull, results.vessel.name)
    elif step:
        files["hull.stl"] = partial(write_stl, hull)
    if structure := results.vessel.structure:
        files["midship.dxf"] = partial(write_frame, structure, at=structure._midship[0])
        if step:
            structure.solids(progress)
            files["structure.step"] = partial(_save_step, structure, results.vessel.name)
    _check_keeps_input(hull, files, folder)
    return _write(files, folder, progress)


def write_hydrostatics(
    table: Hydrostatics,
    folder: str | PathLike[str],
    progress: Progress | None = None,
    *,
    cross_curves: CrossCurves | None = None,
) -> tuple[Path, ...]:
    """Write the report, `results.json` and the CSV tables of a hull alone. See `write_results`."""
    from cadnav.report.page import hull_page

    if not isinstance(table, Hydrostatics):
        raise InputError(f"the table is a {type(table).__name__}; give what hydrostatics() returned")
    summary, tables = records.hull_summary(table, cross_curves), records.hull_tables(table, cross_curves)
    files = _files(lambda: hull_page(table, cross_curves), summary, tables)
    _check_keeps_input(table.hull, files, folder)
    return _write(files, folder, progress)


def _check_keeps_input(hull: Hull, names: Iterable[str], folder: str | PathLike[str]) -> None:
    """Refuse to write a result over the file that the hull was read from."""
    if hull._file is None:
        return
    for name in names:
        with suppress(OSError):  # one of the two does not exist
            if Path(folder, name).samefile(hull._file):
                raise InputError(
                    f"{Path(folder, name)}: the hull was read from this file, and a result would replace it; "
                    "nothing was written, so choose another folder"
                )


def _files(html: Callable[[], str], summary: Record, tables: Mapping[str, list[Record]]) -> dict[str, _Writer]:
    return {
        "report.html": lambda path: path.write_text(html(), "utf-8", errors="replace"),
        "results.json": lambda path: path.write_text(json_text(summary), "utf-8"),
        **{name: partial(save_csv, rows) for name, rows in tables.items()},
    }


def _write(files: Mapping[str, _Writer], folder: str | PathLike[str], progress: Progress | None) -> tuple[Path, ...]:
    with staged(Path(folder)) as scratch:
        for name in steps(list(files), "Writing", progress):
            files[name](scratch / name)
    return tuple(Path(folder, name) for name in files)


def write_step(model: StepModel, path: str | PathLike[str]) -> None:
    """Write a STEP file in millimetres, at true size, with the names and colours of the parts.

    Args:
        model: A hull, a structure or a result; a CadQuery Shape, Workplane or Assembly, in metres; or a dict of any of
            these by name, such as `shapes()` returns.
        path: The file to write. It is replaced if it exists.

    Raises:
        InputError: The model is of another kind or is empty, or the file cannot be written.
    """
    with staged_file(path) as scratch:
        _save_step(model, scratch.stem, scratch)


def _save_step(model: StepModel, name: str, path: Path) -> None:
    from cadnav.files.step import named_parts, save_step

    parts = named_parts(model)
    if not parts:
        raise InputError(f"this {type(model).__name__} holds no shapes, so there is nothing to write")
    save_step(name, parts, path)
