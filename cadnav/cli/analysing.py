"""The work of the commands that analyse a vessel file."""

from __future__ import annotations

import multiprocessing
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import typer

import cadnav
from cadnav.cli import console, sweeping
from cadnav.cli.coupling import coupling_summary
from cadnav.cli.frames import frames_heading, frames_summary
from cadnav.cli.launch import launch_summary
from cadnav.cli.scantlings import rounds_summary, scantlings_summary, sizing_summary
from cadnav.errors import InputError, located
from cadnav.files import examples, frames_records, records, scantlings_records, tables
from cadnav.files.verdict_records import verdict_record
from cadnav.files.vessel import read_model
from cadnav.progress import Progress
from cadnav.vessel.analysis import Results


def run(vessel: str, folder: Path, as_json: bool, step: bool, *, design: bool) -> bool:
    """Each of these returns whether everything passed."""
    with console.progress() as progress:
        model = read_model(vessel)
        with located(vessel):
            results: Any = (cadnav.design if design else cadnav.analyse)(model, progress)  # type: ignore[arg-type]
        written = (*_written(results, folder, progress, step), *_saved(results, vessel, folder))
    summary = records.summary(results) if isinstance(results, Results) else frames_records.set_summary(results)
    if as_json:
        typer.echo(tables.json_text(summary), nl=False)
    else:
        if isinstance(results, Results):
            console.run_summary(summary)
            if results.sizing:
                rounds_summary(results.sizing)
            if results.scantlings:
                scantlings_summary(results.scantlings)
            launch_summary(summary.get("launch", []))
        else:
            frames_heading(summary["name"])
        frames_summary(summary.get("frames", []))
        if "coupling" in summary:
            coupling_summary(summary["coupling"])
        console.run_ending(summary, written)
    return _warned(results)


def _warned(results: Any) -> bool:
    for text in results.warnings:
        console.warning(text)
    return results.passed


def _written(results: Any, folder: Path, progress: Progress, step: bool) -> tuple[Path, ...]:
    try:
        return cadnav.write_results(results, folder, progress, step=step)
    except ImportError as error:
        if any((folder / f"{name}.step").exists() for name in ("hull", "structure")):
            raise  # it would be left beside results that are not its own
        console.warning(f"hull.step was not written: {console.missing_library(error)}")
        return cadnav.write_results(results, folder, progress, step=False)


def _saved(results: Any, vessel: str, folder: Path) -> tuple[Path, ...]:
    """If the structure was sized, a copy of the vessel file with that; never over the file itself."""
    if not (isinstance(results, Results) and (structure := results.vessel.structure)):
        return ()
    cuts, path = results.vessel.frame_cuts, folder / "sized.toml"
    if not (results.sizing or (cuts and cuts.sizing)):
        return ()
    if path.resolve() == Path(vessel).resolve():
        path = folder / "sized-again.toml"
    from cadnav.files.rewrite import write_copy

    # A design judges more than its file asked for, and so must the copy.
    added: dict[str, Any] = {"stability": {}, "frame_cuts": {"sides": "held"}} if results.sizing else {}
    write_copy(examples.vessel_path(vessel), path, structure, added)
    return (path,)


def size(vessel: str, out: Path | None, as_json: bool, force: bool) -> bool:
    from cadnav.files import rewrite

    name = f"{Path(vessel).stem}-sized.toml"
    file = Path(name) if out is None else out if out.suffix == ".toml" else out / name
    rewrite.check_target(examples.vessel_path(vessel), file)
    if file.exists() and not force:
        raise InputError(f"{file}: this file exists; choose another name with --out, or give --force")
    with console.progress() as progress:
        model = cadnav.read_vessel(vessel)
        with located(vessel):
            sized = cadnav.size_vessel(model, progress)
        cadnav.write_structure(sized.structure, file, vessel=vessel)
    if as_json:
        typer.echo(
            tables.json_text(scantlings_records.sized_summary(model.name, sized) | {"file": str(file)}), nl=False
        )
    else:
        sizing_summary(model.name, sized, file)
    return _warned(sized)


def sweep(vessel: str, vary: Sequence[str], sizes: bool, jobs: int, folder: Path, as_json: bool) -> bool:
    from cadnav.report.sweep import columns

    inputs = sweeping.varied_inputs(vary)
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) if jobs > 1 else nullcontext()
    with console.progress() as progress, pool as executor:
        found = cadnav.sweep(vessel, inputs, size=sizes, executor=executor, progress=progress)
        written = cadnav.write_results(found, folder)
    if as_json:
        typer.echo(tables.json_text(records.sweep_summary(found)), nl=False)
    else:
        console.sweep_summary(found.name, columns(found), verdict_record(found.verdict), written)
    passed = _warned(found)
    sweeping.check_finished(found)
    return passed
