"""Results as plain records, whose keys carry their units. JSON, CSV and the report all draw on these."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from cadnav import __version__
from cadnav.files import frames_records
from cadnav.files import stability_records as more
from cadnav.files.coupling_records import coupling_record, coupling_tables
from cadnav.files.launch_records import launch_record, launch_tables
from cadnav.files.scantlings_records import scantlings_record, scantlings_tables, sizing_record
from cadnav.files.structure_records import structure_record, structure_tables
from cadnav.files.tables import Record
from cadnav.files.verdict_records import verdict_record
from cadnav.floating.cross import CrossCurves
from cadnav.floating.hydrostatics import Hydrostatics
from cadnav.girder.envelope import Governing
from cadnav.girder.rule import RuleMoments
from cadnav.hull.model import Hull
from cadnav.hull.water import AnyWave, Wave
from cadnav.launch.result import Launch
from cadnav.vessel.analysis import Case, Results
from cadnav.vessel.intact import IntactStability

if TYPE_CHECKING:
    from cadnav.studies.sweep import Run, Sweep


def summary(results: Results) -> Record:
    """The contents of `results.json`."""
    whole, structure = results.envelope, results.vessel.structure
    return {
        "cadnav": __version__,
        "name": results.vessel.name,
        "passed": results.passed,
        "verdict": verdict_record(results.verdict),
        "hull": _hull(results.vessel.hull),
        "conditions": [case_record(case) for case in results.cases],
        "envelope": {
            "max_hog": _peak(whole.moment_max.peak, "moment_kNm"),
            "max_sag": _peak(whole.moment_min.peak, "moment_kNm"),
            "max_shear": _peak(whole.max_shear, "shear_kN"),
        },
        **({"rule": _rule(results.rule)} if results.rule else {}),
        "criteria": [
            {
                "criterion": c.name,
                "value": c.value,
                "limit": c.limit,
                "unit": c.unit,
                "x_m": c.x,
                "case": c.case,
                "passed": c.passed,
                "at_least": c.at_least,
            }
            for c in results.criteria
        ],
        "hydrostatics": more.hydrostatic_records(results.hydrostatics),
        "form_remarks": list(results.hydrostatics.form_remarks),
        **(_stability(results.stability) if results.stability else {}),
        **({"structure": structure_record(structure, results.stresses)} if structure else {}),
        **({"scantlings": scantlings_record(results.scantlings)} if results.scantlings else {}),
        **({"sizing": sizing_record(results.sizing)} if results.sizing else {}),
        **({"launch": list(map(_launch, results.launch))} if results.launch else {}),
        **({"frames": list(map(frames_records.frame_record, results.frames))} if results.frames else {}),
        **({"coupling": coupling_record(results.coupling)} if results.coupling else {}),
        "capacities": more.capacity_records(results.capacities),
        "assumptions": list(results.assumptions),
        "warnings": list(results.warnings),
    }


def sweep_summary(found: Sweep) -> Record:
    """The contents of `results.json` for a sweep."""
    return {
        "cadnav": __version__,
        "name": found.name,
        "passed": found.passed,
        "verdict": verdict_record(found.verdict),
        "runs": [_run(run) for run in found.runs],
        "assumptions": [],
        "warnings": list(found.warnings),
    }


def _run(run: Run) -> Record:
    return {
        "inputs": run.inputs,
        "outputs": run.outputs,
        "warnings": run.warnings,
        "error": run.error,
        "passed": run.passed,
        "verdict": verdict_record(run.verdict),
    }


def hull_summary(table: Hydrostatics, kn: CrossCurves | None) -> Record:
    """The contents of `results.json` for a hull alone."""
    return {
        "cadnav": __version__,
        "name": table.hull.name,
        "hull": _hull(table.hull),
        "hydrostatics": more.hydrostatic_records(table),
        "form_remarks": list(table.form_remarks),
        "sectional_areas": more.area_records(table),
        "bonjean": more.bonjean_records(table),
        **({"cross_curves": more.kn_records(kn)} if kn else {}),
        "assumptions": [*table.hull.assumptions, *table.assumptions],
        "warnings": list(table.hull.warnings),
    }


def tables(results: Results) -> dict[str, list[Record]]:
    """The CSV files of a run by their names, less any that would be empty."""
    cases, intact = results.cases, results.stability
    found = {
        "conditions.csv": [case_record(case) for case in cases],
        "weights.csv": [row for case in cases for row in weight_records(case)],
        "load_curves.csv": [row for case in cases for row in curve_records(case)],
        "envelope.csv": envelope_records(results),
        **hull_tables(results.hydrostatics, intact.cross_curves if intact else None),
        "capacities.csv": more.capacity_records(results.capacities),
        **launch_tables(results.launch, results.rule),
    }
    if results.vessel.structure:
        found |= structure_tables(results.vessel.structure, results.stresses)
    if results.coupling:
        found |= coupling_tables(results.coupling)
    if results.scantlings:
        found |= scantlings_tables(results.scantlings)
    found |= frames_records.frame_tables(results.frames, frames_records.detailed(results))
    if intact:
        judged = intact.conditions.items()
        found["stability.csv"] = [{"name": name} | row for name, each in judged for row in more.criterion_records(each)]
        found["gz.csv"] = more.gz_records(intact)
        found["limiting_kg.csv"] = more.limit_records(intact.limiting_kg)
    return {name: rows for name, rows in found.items() if rows}


def hull_tables(table: Hydrostatics, kn: CrossCurves | None) -> dict[str, list[Record]]:
    return {
        "hydrostatics.csv": more.hydrostatic_records(table),
        "sectional_areas.csv": more.area_records(table),
        "bonjean.csv": more.bonjean_records(table),
        **({"cross_curves.csv": more.kn_records(kn)} if kn else {}),
    }


def _launch(found: Launch) -> Record:
    return launch_record(found) | {"verdict": verdict_record(found.verdict)}


def _stability(intact: IntactStability) -> Record:
    return {
        "stability": [more.stability_record(*each) for each in intact.conditions.items()],
        "cross_curves": more.kn_records(intact.cross_curves),
        "limiting_kg": more.limit_records(intact.limiting_kg),
    }


def case_record(case: Case) -> Record:
    state, curves, wet = case.state, case.curves, case.state.immersed
    return {
        "name": case.name,
        "condition": case.condition,
        "water": case.water,
        "draft_m": state.draft,
        "trim_deg": state.trim,
        "heel_deg": state.heel,
        "draft_aft_m": state.draft_aft,
        "draft_fore_m": state.draft_fore,
        "freeboard_m": wet.freeboard,
        "displacement_t": state.mass,
        "density_t_m3": state.density,
        "volume_m3": wet.volume,
        **dict(zip(("lcg_m", "tcg_m", "vcg_m"), state.centre_of_gravity, strict=True)),
        **dict(zip(("lcb_m", "tcb_m", "vcb_m"), wet.centre, strict=True)),
        "waterplane_area_m2": wet.waterplane_area,
        "wetted_area_m2": wet.wetted_area,
        "gm_m": state.gm,
        "loll": state.loll,
        "max_hog_kNm": curves.max_hog.value,
        "max_hog_x_m": curves.max_hog.x,
        "max_sag_kNm": curves.max_sag.value,
        "max_sag_x_m": curves.max_sag.x,
        "max_shear_kN": curves.max_shear.value,
        "max_shear_x_m": curves.max_shear.x,
        "shear_residual_kN": curves.shear_residual,
        "moment_residual_kNm": curves.moment_residual,
    }


def weight_records(case: Case) -> list[Record]:
    return [
        {
            "case": case.name,
            "name": item.load.name,
            "kind": type(item.load).__name__.lower().removeprefix("structure"),
            "mass_t": item.mass,
            **dict(zip(("x_m", "y_m", "z_m"), item.centre or (None,) * 3, strict=True)),
            **dict(zip(("aft_m", "fore_m"), item.span or (None,) * 2, strict=True)),
            "fill": item.fill,
            "density_t_m3": getattr(item.load, "density", None),
            "assumed": item.load.assumed,
        }
        for item in case.state.items
    ]


def curve_records(case: Case) -> list[Record]:
    c = case.curves
    keys = ("x_m", "weight_kN_m", "buoyancy_kN_m", "shear_kN", "moment_kNm", "torque_kNm")
    columns = [column.tolist() for column in (c.x, c.weight, c.buoyancy, c.shear, c.moment, c.torque)]
    return [{"case": case.name, **dict(zip(keys, row, strict=True))} for row in zip(*columns, strict=True)]


def envelope_records(results: Results) -> list[Record]:
    whole = results.envelope
    columns: dict[str, Any] = {"x_m": whole.x.tolist()}
    for name, unit in (("shear_max", "kN"), ("shear_min", "kN"), ("moment_max", "kNm"), ("moment_min", "kNm")):
        bound = getattr(whole, name)
        columns |= {f"{name}_{unit}": bound.values.tolist(), f"{name}_case": bound.cases}
    if results.rule:
        factor = results.rule.factor(whole.x)
        columns["rule_wave_hog_kNm"] = (factor * results.rule.hogging).tolist()
        columns["rule_wave_sag_kNm"] = (factor * results.rule.sagging + 0.0).tolist()
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _wave(wave: AnyWave | None) -> Record | None:
    if not isinstance(wave, Wave):
        return None if wave is None else {"name": wave._label}
    return {
        "name": wave._label,
        "shape": wave.shape,
        "height_m": wave.height,
        "length_m": wave.length,
        "crest_m": wave.crest,
    }


def _hull(hull: Hull) -> Record:
    x0, x1, y0, y1, z0, z1 = hull.bounds
    return {
        "length_overall_m": x1 - x0,
        "length_pp_m": hull.length,
        "breadth_m": y1 - y0,
        "depth_m": z1 - z0,
        "midships_m": hull.midships,
        "volume_m3": hull.volume,
        "notes": list(hull.notes),
    }


def _peak(peak: Governing, key: str) -> Record:
    return {key: peak.value, "x_m": peak.x, "case": peak.case}


def _rule(rule: RuleMoments) -> Record:
    return {
        "wave_hog_kNm": rule.hogging,
        "wave_sag_kNm": rule.sagging,
        "length_m": rule.length,
        "breadth_m": rule.breadth,
        "block_coefficient": rule.block,
        "wave_coefficient": rule.coefficient,
        "material_factor": rule.material_factor,
        "least_modulus_m3": rule.least_modulus,
        "least_inertia_m4": rule.least_inertia,
        "allowable_bending_MPa": rule.allowable_bending,
        "allowable_shear_MPa": rule.allowable_shear,
    }
