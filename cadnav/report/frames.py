"""The report's section on transverse frames."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from cadnav.files import frames_records as records
from cadnav.files.tables import Record
from cadnav.frames.analysis import CaseResult, FrameResult
from cadnav.frames.whole import frames_verdict
from cadnav.report.columns import FIT, TEXT, Column, Layout, table
from cadnav.report.figure import inline
from cadnav.report.frames_plots import case_plot, model_plot

MOST_CASES = 6  # with plots and tables of their own, shared among the frames; each has at least one

_MEMBER: Layout = {"member": ("Member", "", TEXT)}
_OVERVIEW: Layout = {
    "name": ("Frame", "", TEXT),
    "mass_kg": ("Profiles", "kg", 1),
    "max_stress_MPa": ("Stress", "MPa", 1),
    "usage": ("Usage", "limit 1", 3),
    "governing_member": ("in member", "", TEXT),
    "max_buckling": ("Buckling", "limit 1", 2),
    "max_displacement_mm": ("Moves", "mm", 2),
    "profiles": ("Profiles by group", "", TEXT),
    "verdict": ("Result", "", TEXT),
}
_SCANTLINGS: Layout = {
    **_MEMBER,
    "profile": ("Profile", "", TEXT),
    "thickness_mm": ("Plating", "mm", 2),
    "breadth_mm": ("Breadth", "mm", 0),
    "mass_kg": ("Mass", "kg", 1),
    "stress_MPa": ("Stress", "MPa", 1),
    "allowable_MPa": ("Allowable", "MPa", 1),
    "number": ("in case", "", 0),
    "at_m": ("at", "m", 3),
    "point": ("Point", "", TEXT),
    "buckling": ("Buckling", "limit 1", 2),
    "verdict": ("Result", "", TEXT),
}
_SECTIONS: Layout = {
    **_MEMBER,
    "area_mm2": ("Area", "mm²", 0),
    "inertia_mm4": ("Inertia", "mm⁴", 0),
    "shear_area_mm2": ("Shear area", "mm²", 0),
    "modulus_flange_mm3": ("W, flange", "mm³", 0),
    "modulus_plate_mm3": ("W, plate", "mm³", 0),
    **{f"shear_factor_{point}_per_mm2": (f"τ/V, {point}", "1/mm²", ".3e") for point in ("flange", "axis", "plate")},
    "web_slenderness": ("Web", "h/t", 1),
    "flange_slenderness": ("Flange", "b/t", 1),
}
_COLUMNS: Layout = {
    **_MEMBER,
    "start": ("From node", "", TEXT),
    "end": ("To node", "", TEXT),
    "material": ("Material", "", TEXT),
    "length_m": ("Length", "m", 3),
    "rigid_start_m": ("Rigid at start", "m", 3),
    "rigid_end_m": ("at end", "m", 3),
    "buckling_length_m": ("Buckling length", "m", 3),
    "compression_MPa": ("Compression", "MPa", 1),
    "critical_stress_MPa": ("Critical", "MPa", 1),
    "buckling": ("Buckling", "limit 1", 2),
}
_REACTIONS: Layout = {
    "reaction_y_kN": ("Reaction, y", "kN", 2),
    "reaction_z_kN": ("Reaction, z", "kN", 2),
    "reaction_moment_kNm": ("Moment", "kN·m", 2),
}
_CASES: Layout = {
    "case": ("Case", "", TEXT),
    "max_stress_MPa": ("Stress", "MPa", 1),
    "balance_kN": ("Balance λ", "kN", 2),
    "side_balance_kN": ("Sideways", "kN", 2),
    "torque_balance_kNm": ("Torque", "kN·m", 2),
    **{key: (f"Σ {heading.lower()}", unit, places) for key, (heading, unit, places) in _REACTIONS.items()},
}
_MOVES: Layout = {
    "displacement_y_mm": ("Moves, y", "mm", 4),
    "displacement_z_mm": ("Moves, z", "mm", 4),
    "rotation_deg": ("Turns", "°", 5),
}
_NODES: Layout = {"node": ("Node", "", TEXT), "y_m": ("y", "m", 3), "z_m": ("z", "m", 3), "fixed": ("Fixed", "", TEXT)}
_LINKS: Layout = {
    "kind": ("Kind", "", TEXT),
    "name": ("Name", "", TEXT),
    "start": ("From node", "", TEXT),
    "end": ("To node", "", TEXT),
    "stiffness_kN_m": ("Stiffness", "kN/m", 0),
    "force_kN": ("Force", "kN", 2),
}
_LOADS: Layout = {
    **_MEMBER,
    "normal_start_kN_m": ("Normal load at start", "kN/m", 2),
    "normal_end_kN_m": ("at end", "kN/m", 2),
    "tangential_start_kN_m": ("Tangential at start", "kN/m", 2),
    "tangential_end_kN_m": ("at end", "kN/m", 2),
    "unit_flow_per_m": ("Unit flow q", "1/m", FIT),
    "shear_flow_kN_m": ("Shear flow", "kN/m", 2),
    "plating_shear_MPa": ("In the plating", "MPa", 2),
}
_STATIONS: Layout = {
    **_MEMBER,
    "at_m": ("At", "m", 3),
    "axial_kN": ("N", "kN", 2),
    "shear_kN": ("V", "kN", 2),
    "moment_kNm": ("M", "kN·m", 2),
}


def sections(results: Sequence[FrameResult], in_detail: Sequence[FrameResult]) -> dict[str, Any]:
    rows = [_judged(records.overview(each)) | {"profiles": _groups(each)} for each in results]
    return {
        "overview": table(rows, _OVERVIEW),
        "failed": [(each.frame.name, each._faults) for each in results if not each.passed],
        "verdict": frames_verdict(results),
        "count": len(results),
        "details": [_frame(each, k, max(MOST_CASES // len(in_detail), 1)) for k, each in enumerate(in_detail)],
    }


def _judged(row: Record) -> Record:
    return row | {"verdict": "passed" if row["passed"] else "FAILED"}


def _groups(result: FrameResult) -> str:
    chosen = {m.group: own.profile.name for m, own in zip(result.frame.members, result.members, strict=True) if m.group}
    return "; ".join(f"{group}: {name}" for group, name in chosen.items())


def _frame(result: FrameResult, key: int, cases: int) -> dict[str, Any]:
    numbers = {case.name: k for k, case in enumerate(result.cases, 1)}
    members = [_judged(row) | {"number": numbers[row["case"]]} for row in records.member_records(result)]
    worst = sorted(
        result.cases, key=lambda case: -(case.stresses.max(axis=(1, 2)) / result.frame._mesh.allowable).max()
    )
    return {
        "result": result,
        "numbered": any(member.name != str(k) for k, member in enumerate(result.members, 1)),
        "scantlings": table(members, _SCANTLINGS),
        "sections": table(members, _SECTIONS),
        "columns": table(members, _COLUMNS),
        "cycles": _cycles(result),
        "balance": table(records.case_records(result), _CASES),
        "cases": [_case(result, case, f"frame {key + 1}, case {numbers[case.name]}") for case in worst[:cases]],
    }


def _cycles(result: FrameResult) -> list[Column]:
    layout, rows = dict(_MEMBER), [dict[str, Any](member=member.name) for member in result.members]
    for k, cycle in enumerate(result.synthesis.cycles if result.synthesis else (), 1):
        layout |= {f"profile {k}": (f"Cycle {k}", f"{cycle.mass:,.1f} kg", TEXT), f"stress {k}": ("Stress", "MPa", 1)}
        for row, profile, stress in zip(rows, cycle.profiles, cycle.stresses, strict=True):
            row |= {f"profile {k}": profile.name, f"stress {k}": stress}
    return table(rows, layout)


def _case(result: FrameResult, case: CaseResult, title: str) -> dict[str, Any]:
    nodes = records.node_records(result, case)
    largest = {key: max((row[key] for row in nodes), key=abs) for key in (*_MOVES, *_REACTIONS)}
    sums = {key: sum(row[key] for row in nodes) for key in _REACTIONS}
    for row, reactions in zip(nodes, case.reactions, strict=True):
        row |= {key: None for key, absent in zip(_REACTIONS, np.equal(reactions, 0.0), strict=True) if absent}
    stresses = {f"stress_{point.replace(' ', '_')}_MPa": (point.capitalize(), "MPa", 1) for point in result.points}
    return {
        "name": case.name,
        "model": inline(model_plot(result, case), f"Model and loads: {title}"),
        "plots": inline(case_plot(result, case), f"Forces and stresses: {title}"),
        "nodes": table(
            [*nodes, {"node": "Largest"} | largest, {"node": "Sum"} | sums], {**_NODES, **_MOVES, **_REACTIONS}
        ),
        "links": table(records.link_records(result, case), _LINKS),
        "loads": table(records.load_records(result, case), _LOADS),
        "stations": table(records.station_records(result, case, every=False), {**_STATIONS, **stresses}),
    }
