"""The loads on a coupling as plain records, whose keys carry their units."""

from __future__ import annotations

import numpy as np

from cadnav.coupling.convoy import Convoy
from cadnav.coupling.loads import CaseLoads
from cadnav.coupling.methods import PanelMethod
from cadnav.coupling.study import PinLoads
from cadnav.files.tables import Record
from cadnav.files.verdict_records import verdict_record

_UNITS = {
    **dict.fromkeys(("length", "breadth", "draft"), "_m"),
    "volume": "_m3",
    **dict.fromkeys(("wetted_area", "midship_area", "frontal_area", "lateral_area"), "_m2"),
    **dict.fromkeys(("current_x", "wind_x", "wind_z"), "_m"),
    **dict.fromkeys(("cx", "cy", "distributed"), ""),
    "zero_angle": "_deg",
    "stiffness": "_kN_m",
    **dict.fromkeys(("gm", "roll_gyradius", "pitch_gyradius", "yaw_gyradius"), "_m"),
}


def coupling_record(found: PinLoads) -> Record:
    convoy = found.governing.convoy
    return {
        "kind": convoy.pins.kind,
        "method": "panel" if isinstance(convoy.method, PanelMethod) else "strip",
        "passed": found.passed,
        "verdict": verdict_record(found.verdict),
        "cases": [case_record(each) for each in found.cases],
        "searches": [case_record(each) for each in found._searched],
        "governing": case_record(found.governing),
        "checks": [vars(check) | {"passed": check.passed} for check in found.checks],
        "particulars": [row for each in found.searches.values() for row in particular_records(each.worst.convoy)],
        "uncertainty": found.uncertainty,
    }


def case_record(loads: CaseLoads) -> Record:
    case, waves = loads.case, loads.case.waves
    return {
        **_names(loads),
        "pin_shear_kN": loads.shear,
        "action": case._action,
        "held": case.held,
        "speed_kn": case.speed,
        "wind_m_s": case.wind,
        "current_m_s": case.current,
        "heading_deg": case.heading,
        "current_heading_deg": case.heading if case.current_heading is None else case.current_heading,
        "wave_height_m": waves and waves.height,
        "wave_period_s": waves and waves.period,
        "wave_heading_deg": waves and case.wave_heading,
        "irregular": waves and waves.irregular,
        "duration_h": waves.hours if waves and waves.irregular else None,
        "peakedness": waves.peakedness if waves and waves.irregular else None,
        **{f"{_key(pin.name)}_{key}_kN": getattr(pin, key) for pin in loads.pins for key in ("x", "y", "z", "shear")},
        **({} if loads.link_angle is None else {"link_angle_deg": loads.link_angle}),
    }


def _key(pin: str) -> str:
    return pin.replace(" ", "_")


def _names(loads: CaseLoads) -> Record:
    return {"name": loads.case.name, "condition": loads.convoy.name}


def source_records(loads: CaseLoads) -> list[Record]:
    return [
        _names(loads) | {key + "_kN" * isinstance(value, float): value for key, value in share._asdict().items()}
        for share in loads.sources
    ]


def force_records(loads: CaseLoads) -> list[Record]:
    keys = ("source", "hull", "x_kN", "y_kN", "at_x_m", "at_z_m")
    return [_names(loads) | dict(zip(keys, (*each[:4], *each.at[::2]), strict=True)) for each in loads.forces]


def particular_records(convoy: Convoy) -> list[Record]:
    return [
        {"condition": convoy.name, "hull": role, "mass_t": hull.state.mass, "pin_z_m": hull.pin_z}
        | {key + unit: getattr(particulars, key) for key, unit in _UNITS.items()}
        | {"given": list(hull.craft.particulars._given)}
        for (role, particulars), hull in zip(convoy.particulars.items(), convoy._hulls, strict=True)
    ]


def coupling_tables(found: PinLoads) -> dict[str, list[Record]]:
    every = [each for name, row in found.conditions.items() for each in (*row, *found.searches[name].cases)]
    searched, swept = [], []
    for name, search in found.searches.items():
        for action, speed, heading in np.ndindex(search.shear.shape[:3]):
            shear = search.shear[action, speed, heading]
            searched.append(
                {
                    "condition": name,
                    "action": search.actions[action],
                    "speed_kn": float(search.speeds[speed]),
                    "heading_deg": float(search.headings[heading]),
                    "wave_period_s": search.response and float(search.periods[shear.argmax()]),
                    "pin_shear_kN": float(shear.max()),
                }
            )
        if response := search.response:
            swept += [
                {
                    "condition": name,
                    "speed_kn": float(response.speeds[at[0]]),
                    "wave_heading_deg": float(response.headings[at[1]]),
                    "wave_period_s": float(response.periods[at[2]]),
                    "vertical_kN_m": float(abs(response.force[at][2])),
                    **{f"{_key(pin)}_shear_kN_m": float(shears[at]) for pin, shears in response.pins.items()},
                    "relative_pitch_deg_m": float(response.relative_pitch[at]),
                }
                for at in np.ndindex(response.encounter.shape)
            ]
    return {
        "coupling_cases.csv": [case_record(each) for each in every],
        "coupling_forces.csv": [row for each in every for row in force_records(each)],
        "coupling_sources.csv": [row for each in every for row in source_records(each)],
        "coupling_search.csv": searched,
        "coupling_response.csv": swept,
    }
