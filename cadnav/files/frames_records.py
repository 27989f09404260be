"""Transverse frames as plain records."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from cadnav import __version__
from cadnav.files.tables import Record
from cadnav.files.verdict_records import verdict_record
from cadnav.frames.analysis import CaseResult, FrameResult
from cadnav.frames.parts import Spring
from cadnav.vessel.analysis import Results
from cadnav.vessel.frames import FrameSetResults

MOST_DETAILED = 3  # when all of a structure's frames are cut


def set_summary(results: FrameSetResults) -> Record:
    """The contents of `results.json` for frames with no hull."""
    return {
        "cadnav": __version__,
        "name": results.given.name,
        "passed": results.passed,
        "verdict": verdict_record(results.verdict),
        "frames": [frame_record(each) for each in results.frames],
        "assumptions": list(results.assumptions),
        "warnings": list(results.warnings),
    }


def detailed(results: Results) -> list[FrameResult]:
    """Those that are shown case by case: all that were given or named, and the worst of the rest."""
    cuts, given = results.vessel.frame_cuts, len(results.vessel.frames)
    if cuts is None or cuts.at is not None:
        return list(results.frames)
    worst = sorted(results.frames[given:], key=lambda each: -each.governing.usage)[:MOST_DETAILED]
    return [*results.frames[:given], *(each for each in results.frames if each in worst)]


def overview(result: FrameResult) -> Record:
    worst = result.governing
    return {
        "name": result.frame.name,
        "mass_kg": result.mass,
        "max_stress_MPa": result.max_stress,
        "passed": result.passed,
        "usage": worst.usage,
        "governing_member": worst.name,
        "governing_case": worst.case,
        "max_buckling": max(member.buckling for member in result.members),
        "max_displacement_mm": max(float(np.hypot(*case.displacements.T[:2]).max()) for case in result.cases),
        "half": bool(result.frame.half),
        "rule": result.frame.rule,
        "sized": result.synthesis is not None,
    }


def frame_record(result: FrameResult) -> Record:
    record = overview(result) | {"members": member_records(result), "cases": case_records(result)}
    record["verdict"] = verdict_record(result.verdict)
    if found := result.synthesis:
        record["synthesis"] = {
            "cycles": len(found.cycles),
            "stopped": found.stopped,
            "fully_stressed_mass_kg": found.cycles[-1].mass,
            "descent_mass_kg": list(found.descent),
            "analyses": found.analyses,
            "built": [each.name for each in found.built],
            "faults": list(found.faults),
        }
    return record


def member_records(result: FrameResult) -> list[Record]:
    return [
        {
            "member": own.name,
            "start": given.start,
            "end": given.end,
            "profile": own.profile.name,
            "material": material.name,
            "group": given.group,
            "length_m": own.length,
            "rigid_start_m": given.rigid[0],
            "rigid_end_m": given.rigid[1],
            "thickness_mm": given.thickness,
            "breadth_mm": own.breadth,
            "mass_kg": own.mass,
            "area_mm2": own.area,
            "inertia_mm4": own.inertia,
            "shear_area_mm2": own.shear_area,
            "modulus_flange_mm3": own.modulus_flange,
            "modulus_plate_mm3": own.modulus_plate,
            **{f"shear_factor_{point}_per_mm2": k for point, k in zip(result.points, own.shear_factors, strict=False)},
            "web_slenderness": own.web_slenderness,
            "flange_slenderness": own.flange_slenderness,
            "unit_flow_per_m": own.unit_flow,
            "stress_MPa": own.stress,
            "allowable_MPa": own.allowable,
            "case": own.case,
            "at_m": own.at,
            "point": own.point,
            "buckling_length_m": own.buckling_length,
            "compression_MPa": own.compression,
            "critical_stress_MPa": own.critical_stress,
            "buckling": own.buckling,
            "passed": own.passed,
        }
        for given, own, material in zip(result.frame.members, result.members, result.frame._mesh.materials, strict=True)
    ]


def case_records(result: FrameResult) -> list[Record]:
    """The reactions' moment is about the origin."""
    y, z = result.frame._mesh.at.T
    return [
        {
            "case": case.name,
            "max_stress_MPa": case.max_stress,
            "balance_kN": case.balance,
            "side_balance_kN": case.side_balance,
            "torque_balance_kNm": case.torque_balance,
            "reaction_y_kN": float(case.reactions[:, 0].sum()),
            "reaction_z_kN": float(case.reactions[:, 1].sum()),
            "reaction_moment_kNm": float(
                case.reactions[:, 2].sum() + case.reactions[:, 1] @ y - case.reactions[:, 0] @ z
            ),
        }
        for case in result.cases
    ]


def node_records(result: FrameResult, case: CaseResult) -> list[Record]:
    keys = (
        "displacement_y_mm",
        "displacement_z_mm",
        "rotation_deg",
        "reaction_y_kN",
        "reaction_z_kN",
        "reaction_moment_kNm",
    )
    mesh, rows = result.frame._mesh, (np.hstack([case.displacements, case.reactions]) + 0.0).tolist()
    fixed = [" ".join(np.array(["y", "z", "rotation"])[own]) for own in mesh.fixed]
    return [
        {"node": node.name, "y_m": node.y, "z_m": node.z, "fixed": own, **dict(zip(keys, row, strict=True))}
        for node, own, row in zip(result.frame.nodes, fixed, rows, strict=True)
    ]


def link_records(result: FrameResult, case: CaseResult) -> list[Record]:
    mesh = result.frame._mesh
    rows = zip(
        mesh.links, mesh.stiffness.tolist(), [*case.spring_forces.tolist(), *case.bar_forces.tolist()], strict=True
    )
    return [
        {
            "kind": "spring" if isinstance(link, Spring) else "bar",
            "name": link.name,
            "start": link.start,
            "end": link.end,
            "stiffness_kN_m": stiffness,
            "force_kN": force,
        }
        for link, stiffness, force in rows
    ]


def load_records(result: FrameResult, case: CaseResult) -> list[Record]:
    """The tangential loads are without the shear flow."""
    mesh, c = result.frame._mesh, result.cases.index(case)
    keys = [f"{kind}_{end}_kN_m" for kind in ("normal", "tangential") for end in ("start", "end")]
    keys += ["unit_flow_per_m", "shear_flow_kN_m", "plating_shear_MPa"]
    along = (mesh.tangential[c] - case.shear_flow[:, None]).round(9)
    rows = np.column_stack([mesh.normal[c], along, mesh.flow.unit, case.shear_flow, case.plating_shear]) + 0.0
    return [
        {"member": name, **dict(zip(keys, row, strict=True))}
        for name, row in zip(mesh.members, rows.tolist(), strict=True)
    ]


def station_records(result: FrameResult, case: CaseResult, *, every: bool = True) -> list[Record]:
    """Without `every`, only each member's ends, its places of zero shear and that of its largest stress."""
    keys = ["at_m", "axial_kN", "shear_kN", "moment_kNm", *(f"stress_{p.replace(' ', '_')}_MPa" for p in result.points)]
    table, rows = np.dstack([case.stations, case.axial, case.shear, case.moment, case.stresses]) + 0.0, []
    for member, own in zip(result.members, table, strict=True):
        own = own[np.r_[True, np.diff(own[:, 0]) > 1e-9]]
        if not every:
            zeros = np.flatnonzero(np.abs(own[:, 2]) < 1e-9 * np.abs(own[:, 2]).max())
            own = own[np.unique(np.r_[0, zeros, own[:, 4:].max(axis=1).argmax(), len(own) - 1])]
        rows += [{"member": member.name, **dict(zip(keys, row, strict=True))} for row in own.tolist()]
    return rows


def cycle_records(result: FrameResult) -> list[Record]:
    return [
        {"cycle": number, "member": member.name, "profile": profile.name, "stress_MPa": stress}
        for number, cycle in enumerate(result.synthesis.cycles if result.synthesis else (), 1)
        for member, profile, stress in zip(result.members, cycle.profiles, cycle.stresses, strict=True)
    ]


def frame_tables(results: Sequence[FrameResult], in_detail: Sequence[FrameResult]) -> dict[str, list[Record]]:
    """The CSV files by their names, less any that would be empty."""
    found = {"frames.csv": [overview(each) for each in results]}
    for name, of_frame in (("members", member_records), ("cases", case_records), ("cycles", cycle_records)):
        found[f"frame_{name}.csv"] = [{"frame": each.frame.name} | row for each in results for row in of_frame(each)]
    by_case: dict[str, Callable[..., list[Record]]] = {
        "nodes": node_records,
        "springs": link_records,
        "loads": load_records,
        "stations": station_records,
    }
    for name, of_case in by_case.items():
        rows = [
            {"frame": each.frame.name, "case": case.name} | row
            for each in in_detail
            for case in each.cases
            for row in of_case(each, case)
        ]
        blank = {key: None for row in rows for key in row}  # the two stress rules have different columns
        found[f"frame_{name}.csv"] = [blank | row for row in rows]
    return {name: rows for name, rows in found.items() if rows}
