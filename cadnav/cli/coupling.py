"""The lines on a coupling in the summary of a run."""

from __future__ import annotations

from typing import Any

from cadnav.cli.console import _say, _table, finding
from cadnav.report.numbers import fixed


def coupling_summary(found: dict[str, Any]) -> None:
    rows = [
        [case["name"], case["condition"], case["action"], f"{case['heading_deg']:g}"]
        + [fixed(case[key], 1) for key in ("speed_kn", "wave_period_s", "pin_shear_kN")]
        for case in (*found["cases"], *found["searches"])
    ]
    _table(["Coupling", "Condition", "Action", "From\n°", "Speed\nkn", "Period\ns", "Pin shear\nkN"], rows)
    worst = found["governing"]
    _say(f"Largest pin shear: {fixed(worst['pin_shear_kN'], 1)} kN ({worst['name']}, {worst['condition']})")
    _say(found["uncertainty"])
    for check in found["checks"]:
        text = f"coupling's {check['criterion']} {check['value']:.1f} {check['unit']}"
        if check["limit"] is None:
            _say(f"The {text} is not judged")
        else:
            text = f"the {text} against a limit of {check['limit']:.1f}"
            finding(text, check["passed"], found["verdict"]["reservations"])
