"""The lines that `cadnav run` prints for each launch."""

from __future__ import annotations

from typing import Any

from cadnav.cli.console import finding
from cadnav.report.numbers import fixed


def launch_summary(records: list[dict[str, Any]]) -> None:
    for record in records:
        finding(_line(record), record["passed"], record["verdict"]["reservations"])


def _line(record: dict[str, Any]) -> str:
    told = list(record["faults"])
    if record["stern_lift_travel_m"] is not None and not record["sticks"]:
        told.append(
            f"the {record['first']} lifts at {record['stern_lift_travel_m']:.1f} m, "
            f"with {fixed(record['poppet_load_kN'])} kN on the poppet"
        )
    if record["float_off_travel_m"] is not None and not record["sticks"]:
        told.append(f"she floats off at {record['float_off_travel_m']:.1f} m, at {record['final_speed_m_s']:.1f} m/s")
    if record["tips"] or record["drops"]:
        told.append(f"a tide of {record['least_tide_m']:+z.3f} m is the least with neither tipping nor drop")
    return f"launch at {record['name']}: {'; '.join(told)}"
