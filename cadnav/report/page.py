"""The report: one HTML file that needs nothing else."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from cadnav.files import frames_records, records
from cadnav.floating.cross import CrossCurves
from cadnav.floating.hydrostatics import Hydrostatics
from cadnav.floating.tank import Container
from cadnav.hull.model import Hull
from cadnav.hull.water import Wave
from cadnav.report import coupling, frames, launch, stability, sweep
from cadnav.report.columns import FIT, TEXT, Column, Layout, rounds, table
from cadnav.report.figure import inline, styled
from cadnav.report.lines import lines_plan
from cadnav.report.loads import condition_plot, envelope_plot
from cadnav.report.numbers import decimals, fixed
from cadnav.scantlings.check import Scantlings
from cadnav.scantlings.sizing import Sized
from cadnav.structure.model import Structure
from cadnav.studies.sweep import Sweep
from cadnav.vessel import rule_check
from cadnav.vessel.analysis import Case, Results
from cadnav.vessel.frames import FrameSetResults

_SECTIONS = (
    "loads", "structure", "sizing", "scantlings", "frames", "launch", "coupling", "stability", "notes", "waves",
    "spaces", "capacities",
)  # fmt: skip


def page(results: Results) -> str:
    """The report of a vessel, as HTML."""
    summary, intact = records.summary(results), results.stability
    with styled():
        loads = {
            "places": decimals(summary["envelope"][key]["moment_kNm"] for key in ("max_hog", "max_sag")),
            "floating": table(summary["conditions"], _FLOATING),
            "peaks": _peaks(summary["conditions"]),
            "stations": _stations(results),
            "rule_is_judged": rule_check.is_judged(results.vessel),
            "envelope": inline(envelope_plot(results), "Envelope of shear and moment"),
            "conditions": [_condition(list(cases)) for _, cases in groupby(results.cases, lambda case: case.condition)],
        }
        return _render(
            results.vessel.hull,
            summary=summary,
            verdicts={part["subject"]: part for part in summary["verdict"]["parts"]},
            loads=loads,
            structure=results.vessel.structure and _structure(results.vessel.structure, results),
            scantlings=results.scantlings and _scantlings(results.scantlings),
            sizing=results.sizing and _sizing(results.sizing),
            launch=results.launch and launch.sections(results),
            frames=results.frames and frames.sections(results.frames, frames_records.detailed(results)),
            coupling=results.coupling and coupling.sections(results.coupling),
            notes=results.vessel.notes,
            hydrostatics=stability.hydrostatics(results.hydrostatics),
            stability=intact and stability.stability(results, intact),
            cross=intact and stability.cross_curves(intact.cross_curves, intact),
            waves=_waves(results),
            spaces=_spaces(results),
            capacities=stability.capacities(results.capacities),
        )


def hull_page(found: Hydrostatics, kn: CrossCurves | None) -> str:
    """The same report with only the sections that need no weights."""
    with styled():
        return _render(
            found.hull,
            summary=records.hull_summary(found, kn),
            hydrostatics=stability.hydrostatics(found) | {"assumptions": ()},  # they head the page
            cross=kn and stability.cross_curves(kn),
        )


def frames_page(results: FrameSetResults) -> str:
    """The report of frames that have no hull."""
    with styled():
        found = frames.sections(results.frames, results.frames)
    summary = frames_records.set_summary(results)
    return _template("frames_page.html").render(summary=summary, notes=results.given.notes, frames=found)


def sweep_page(found: Sweep) -> str:
    with styled():
        shown = sweep.sections(found)
    return _template("sweep_page.html").render(summary=records.sweep_summary(found), notes=(), sweep=shown)


def _structure(structure: Structure, results: Results) -> dict[str, Any]:
    from cadnav.report.structure import sections  # its picture has a kernel of its own to load

    return sections(structure, results.stresses)


def _scantlings(found: Scantlings) -> dict[str, Any]:
    from cadnav.report.scantlings import sections

    return sections(found)


def _sizing(sized: Sized) -> dict[str, list[Column]]:
    changes = [each._asdict() for each in sized.changes if each.before != each.after]
    words = {"group": ("Group", "", TEXT), "before": ("As given", "mm", TEXT), "after": ("Sized", "mm", TEXT)}
    return {"rounds": rounds(sized), "changes": table(changes, words | {"governed_by": ("Governed by", "", TEXT)})}


def _render(hull: Hull, **sections: Any) -> str:
    plan = inline(lines_plan(hull), "Lines plan")
    return _template("page.html").render(hull=hull, lines_plan=plan, **dict.fromkeys(_SECTIONS) | sections)


def _template(name: str) -> jinja2.Template:
    """The templates escape all text."""
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["fixed"] = fixed
    return templates.get_template(name)


_FLOATING: Layout = {
    "name": ("Case", "", TEXT),
    "displacement_t": ("Displacement", "t", FIT),
    "draft_m": ("Draft", "m", 3),
    "draft_aft_m": ("Aft", "m", 3),
    "draft_fore_m": ("Forward", "m", 3),
    "trim_deg": ("Trim", "°, bow down", 3),
    "heel_deg": ("Heel", "°, to starboard", 2),
    "gm_m": ("GM", "m", 3),
    "freeboard_m": ("Least freeboard", "m", 2),
}
_PEAKS: Layout = {
    "name": ("Case", "", TEXT),
    "max_hog_kNm": ("Hog", "kN·m", FIT),
    "max_hog_x_m": ("at x", "m", 1),
    "max_sag_kNm": ("Sag", "kN·m", FIT),
    "max_sag_x_m": ("at x", "m", 1),
    "max_shear_kN": ("Shear", "kN", FIT),
    "max_shear_x_m": ("at x", "m", 1),
    "shear_residual_kN": ("Residual shear", "kN", ".1e"),
    "moment_residual_kNm": ("Residual moment", "kN·m", ".1e"),
}
_WEIGHTS: Layout = {
    "name": ("Load", "", TEXT),
    "kind": ("Kind", "", TEXT),
    "mass_t": ("Mass", "t", FIT),
    **{f"{axis}_m": (axis, "m", 3) for axis in "xyz"},
    "aft_m": ("From x", "m", 2),
    "fore_m": ("To x", "m", 2),
    "fill": ("Fill", "", ".1%"),
    "density_t_m3": ("Density", "t/m³", 3),
    "basis": ("", "", TEXT),
}


def _peaks(cases: Sequence[Mapping[str, Any]]) -> list[Column]:
    """A peak that shows as zero has no x."""
    places = {way: decimals(case[f"max_{way}_kNm"] for case in cases) for way in ("hog", "sag")}
    rows = [
        {**case, **{f"max_{way}_x_m": None for way, n in places.items() if not round(case[f"max_{way}_kNm"], n)}}
        for case in cases
    ]
    return table(rows, _PEAKS)


def _condition(cases: Sequence[Case]) -> dict[str, Any]:
    state = cases[0].state
    rows = [row | {"basis": "assumed" if row["assumed"] else ""} for row in records.weight_records(cases[0])]
    total = {
        "name": "Total",
        "mass_t": state.mass,
        **dict(zip(("x_m", "y_m", "z_m"), state.centre_of_gravity, strict=True)),
    }
    return {
        "name": cases[0].condition,
        "density": state.density,
        "weights": table([*rows, total], _WEIGHTS),
        "plot": inline(condition_plot(cases), f"Load curves: {cases[0].condition}"),
    }


def _stations(results: Results) -> list[Column]:
    """The envelope at the rows nearest to each tenth of the length, with the cases that govern."""
    rows, x = records.envelope_records(results), results.envelope.x
    chosen = [rows[np.argmin(np.abs(x - at))] for at in np.linspace(x[0], x[-1], 11)[1:-1]]
    numbers = {case.name: k for k, case in enumerate(results.cases, 1)}
    layout: dict[str, tuple[str, str, int | str]] = {"x_m": ("x", "m", 2)}
    for name, heading, unit in (
        ("moment_max", "Greatest moment", "kNm"),
        ("moment_min", "Least moment", "kNm"),
        ("shear_max", "Greatest shear", "kN"),
        ("shear_min", "Least shear", "kN"),
    ):
        layout |= {f"{name}_{unit}": (heading, unit.replace("Nm", "N·m"), FIT), f"{name}_case": ("in case", "", 0)}
        for row in chosen:
            row[f"{name}_case"] = numbers[row[f"{name}_case"]]
    return table(chosen, layout)


def _waves(results: Results) -> list[Column]:
    waves = {case.state.wave: None for case in results.cases if case.state.wave}
    rows = [
        {"name": wave._label, "basis": "assumed" if wave.assumed else ""}
        | (
            {"shape": wave.shape, "height": wave.height, "length": wave.length, "crest": wave.crest}
            if isinstance(wave, Wave)
            else {"shape": f"{len(wave.x)} points", "height": max(wave.elevation) - min(wave.elevation)}
        )
        for wave in waves
    ]
    sizes = {"height": ("Height", "m", 3), "length": ("Length", "m", 3), "crest": ("Crest at x", "m", 3)}
    return table(rows, {"name": ("Wave", "", TEXT), "shape": ("Shape", "", TEXT), **sizes, "basis": ("", "", TEXT)})


def _spaces(results: Results) -> list[Column]:
    loads = [item.load for case in results.cases for item in case.state.items]
    rows = [
        {
            "name": load.name,
            "kind": type(load).__name__.lower() + " pair" * (load.mirror == "pair"),
            "drawn": sum(part.whole.volume for part in space.parts),
            "capacity": load.capacity(results.vessel.hull),
        }
        for space, load in {load._space: load for load in loads if isinstance(load, Container)}.items()
    ]
    volumes = {"drawn": ("As given", "m³", FIT), "capacity": ("Inside the hull", "m³", FIT)}
    return table(rows, {"name": ("Space", "", TEXT), "kind": ("Kind", "", TEXT), **volumes})
