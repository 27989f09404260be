"""Hydrostatics, stability and tank capacities as plain records, whose keys carry their units."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from cadnav.files.tables import Record
from cadnav.files.verdict_records import verdict_record
from cadnav.floating.cross import CrossCurves, LimitingKg
from cadnav.floating.hydrostatics import Hydrostatics
from cadnav.floating.soundings import Sounding
from cadnav.floating.stability import Stability
from cadnav.vessel.intact import IntactStability

_PARTICULARS = {
    "draft_m": "draft",
    "trim_deg": "trim",
    "displacement_t": "displacement",
    "volume_m3": "volume",
    **{f"{name}_m": name for name in ("lcb", "tcb", "kb", "lcf", "bmt", "kmt", "bml", "kml")},
    "tpc_t_cm": "tpc",
    "mct_tm_cm": "mct",
    "waterplane_area_m2": "waterplane_area",
    "wetted_area_m2": "wetted_area",
    "waterline_length_m": "length",
    "waterline_breadth_m": "breadth",
    **{name: name for name in ("cb", "cp", "cm", "cw")},
}


def hydrostatic_records(table: Hydrostatics) -> list[Record]:
    return [
        {key: getattr(row, name) for key, name in _PARTICULARS.items()} | {"density_t_m3": table.density}
        for row in table.rows
    ]


def area_records(table: Hydrostatics) -> list[Record]:
    return [
        {"draft_m": row.draft, "trim_deg": row.trim, "x_m": x, "area_m2": area}
        for row in table.rows
        for x, area in zip(table.stations.tolist(), row.section_areas.tolist(), strict=True)
    ]


def bonjean_records(table: Hydrostatics) -> list[Record]:
    return [
        {"x_m": x, "z_m": z, "area_m2": area}
        for x, areas in zip(table.stations.tolist(), table.bonjean.T.tolist(), strict=True)
        for z, area in zip(table.heights.tolist(), areas, strict=True)
    ]


def kn_records(curves: CrossCurves) -> list[Record]:
    return [
        {"displacement_t": mass, "lcg_m": lcg, "heel_deg": heel, "kn_m": kn}
        for mass, lcg, row in zip(curves.displacements.tolist(), curves.lcg.tolist(), curves.kn.tolist(), strict=True)
        for heel, kn in zip(curves.heels.tolist(), row, strict=True)
    ]


def limit_records(curve: LimitingKg) -> list[Record]:
    return [
        {"displacement_t": mass, "limiting_kg_m": None if math.isnan(kg) else kg, "limited_by": criterion}
        for mass, kg, criterion in zip(curve.displacements.tolist(), curve.kg.tolist(), curve.limited_by, strict=True)
    ]


def stability_record(name: str, found: Stability) -> Record:
    return {
        "name": name,
        "passed": found.passed,
        "verdict": verdict_record(found.verdict),
        "side": found.side,
        "displacement_t": found.mass,
        "kg_m": found.kg,
        "gm_m": found.gm,
        "heel_deg": found.heel,
        "loll": found.loll,
        "max_gz_m": found.max_gz,
        "max_gz_angle_deg": found.max_gz_angle,
        "vanishing_angle_deg": found.vanishing_angle,
        "deck_edge_angle_deg": found.deck_edge_angle,
        "flooding_angle_deg": found.flooding_angle,
        "opening": found.opening and found.opening.name,
        "limiting_kg_m": found.limiting_kg,
        "limited_by": found.limited_by,
        "criteria": criterion_records(found),
        "heels_deg": found.curve.heels.tolist(),
        "gz_m": found.curve.gz.tolist(),
    }


def criterion_records(found: Stability) -> list[Record]:
    keys = ("value", "limit", "unit", "margin", "passed", "note")
    return [
        {"clause": each.clause, "criterion": each.name, **{key: getattr(each, key) for key in keys}}
        for each in found.criteria
    ]


def gz_records(intact: IntactStability) -> list[Record]:
    return [
        {"name": name, "side": found.side, "heel_deg": heel, "gz_m": gz, "trim_deg": trim}
        for name, found in (*intact.conditions.items(), *intact.on_waves.items())
        for heel, gz, trim in zip(
            *(a.tolist() for a in (found.curve.heels, found.curve.gz, found.curve.trims)), strict=True
        )
    ]


def capacity_records(tables: Mapping[str, Sequence[Sounding]]) -> list[Record]:
    return [
        {
            "name": name,
            "side": row.side,
            "sounding_m": row.sounding,
            "ullage_m": row.ullage,
            "level_m": row.level,
            "volume_m3": row.volume,
            "fill": row.fill,
            "mass_t": row.mass,
            **dict(zip(("x_m", "y_m", "z_m"), row.centre, strict=True)),
            "free_surface_moment_tm": row.free_surface_moment,
        }
        for name, rows in tables.items()
        for row in rows
    ]
