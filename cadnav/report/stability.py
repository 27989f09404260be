"""What the report's sections on hydrostatics, stability and capacities hold."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

from cadnav.files import stability_records as records
from cadnav.floating.cross import CrossCurves
from cadnav.floating.hydrostatics import Hydrostatics
from cadnav.floating.soundings import Sounding
from cadnav.report import curves
from cadnav.report.columns import BUOYANCY, FIT, FORM, TEXT, Column, Layout, table
from cadnav.report.figure import inline
from cadnav.report.numbers import decimals, fixed
from cadnav.vessel.analysis import Results
from cadnav.vessel.intact import IntactStability

_CONDITIONS: Layout = {
    "name": ("Condition", "", TEXT),
    "displacement_t": ("Displ.", "t", FIT),
    "kg_m": ("KG", "m", 3),
    "limiting_kg_m": ("Limiting KG", "m", 3),
    "gm_m": ("GM", "m", 3),
    "heel_deg": ("At rest", "°", 1),
    "max_gz_m": ("Greatest GZ", "m, if nothing floods", 3),
    "max_gz_angle_deg": ("at", "°", 1),
    "deck_edge_angle_deg": ("Deck edge", "°", 1),
    "flooding_angle_deg": ("Floods", "°", 1),
    "vanishing_angle_deg": ("Vanishes", "°", 1),
}
_CRITERIA: Layout = {
    "clause": ("Clause", "", TEXT),
    "criterion": ("Criterion", "", TEXT),
    "value": ("Value", "", 3),
    "limit": ("At least", "", 3),
    "unit": ("Unit", "", TEXT),
    "margin": ("Margin", "", "+z,.0%"),
    "verdict": ("Verdict", "", TEXT),
    "note": ("Note", "", TEXT),
}
_OPENINGS: Layout = {
    "name": ("Opening", "", TEXT),
    **{axis: (axis, "m", 3) for axis in "xyz"},
    "both": ("Sides", "", TEXT),
}
_CAPACITY: Layout = {
    "side": ("Side", "", TEXT),
    **{f"{name.lower()}_m": (name, "m", 3) for name in ("Sounding", "Ullage")},
    "volume_m3": ("Volume", "m³", FIT),
    "fill": ("Fill", "", ".1%"),
    "mass_t": ("Mass", "t", FIT),
    **{f"{axis}_m": (axis, "m", 3) for axis in "xyz"},
    "free_surface_moment_tm": ("Free-surface moment", "t·m", FIT),
}


def hydrostatics(found: Hydrostatics) -> dict[str, Any]:
    by_trim = [
        (trim, list(rows)) for trim, rows in groupby(records.hydrostatic_records(found), lambda row: row["trim_deg"])
    ]
    upright = curves.upright_rows(found)
    return {
        "density": found.density,
        "assumptions": found.assumptions,
        "form_remarks": found.form_remarks,
        "tables": [(trim, table(rows, BUOYANCY), table(rows, FORM)) for trim, rows in by_trim],
        "trim": upright[0].trim,
        "plot": inline(curves.hydrostatic_plot(upright), "Hydrostatic curves") if len(upright) > 1 else "",
        "areas": inline(curves.area_plot(found, upright), "Sectional-area and Bonjean curves"),
    }


def cross_curves(found: CrossCurves, intact: IntactStability | None = None) -> dict[str, Any]:
    masses = found.displacements.tolist()
    columns = [Column("Displ.", "t", [fixed(mass, decimals(masses)) for mass in masses], True)]
    columns += [
        Column(f"{heel:g}°", "m", [fixed(kn, 3) for kn in levers], True)
        for heel, levers in zip(found.heels.tolist(), found.kn.T.tolist(), strict=True)
    ]
    layout: Layout = {key: _CONDITIONS[key] for key in ("displacement_t", "limiting_kg_m")}
    limits = records.limit_records(intact.limiting_kg) if intact else []
    return {
        "plot": inline(curves.cross_plot(found, intact), "Cross curves"),
        "kn": columns,
        "limits": table(limits, {**layout, "limited_by": ("Limited by", "", TEXT)}),
    }


def stability(results: Results, intact: IntactStability) -> dict[str, Any]:
    conditions = []
    for name, found in intact.conditions.items():
        cases = [case for case in results.cases if case.condition == name and case.name in intact.on_waves]
        waves = sorted(((case.water, intact.on_waves[case.name]) for case in cases), key=lambda pair: pair[1].max_gz)
        rows = [row | {"verdict": "passed" if row["passed"] else "FAILED"} for row in records.criterion_records(found)]
        plot = inline(curves.gz_plot(found, dict(waves)), f"Righting levers: {name}")
        conditions.append({"name": name, "found": found, "plot": plot, "criteria": table(rows, _CRITERIA)})
    every = [records.stability_record(*each) for each in (*intact.conditions.items(), *intact.on_waves.items())]
    openings = [vars(each) | {"both": "both" * each.mirror} for each in results.vessel.openings]
    return {"summary": table(every, _CONDITIONS), "conditions": conditions, "openings": table(openings, _OPENINGS)}


def capacities(tables: Mapping[str, Sequence[Sounding]]) -> dict[str, list[Column]]:
    return {name: table(records.capacity_records({name: rows}), _CAPACITY) for name, rows in tables.items()}
