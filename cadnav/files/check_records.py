"""The result of checking a hull, as a plain record."""

from __future__ import annotations

from cadnav import __version__
from cadnav.files.records import _hull, _wave
from cadnav.files.tables import Record
from cadnav.files.verdict_records import verdict_record
from cadnav.hull.check import HullCheck
from cadnav.hull.model import Hull


def check_record(hull: Hull, check: HullCheck) -> Record:
    """What `cadnav check --json` prints."""
    return {
        "cadnav": __version__,
        "name": hull.name,
        "passed": check.passed,
        "hull": _hull(hull),
        "valid": check.valid,
        "judge": check.judge,
        "largest_error": check.error,
        "offset_distance_m": check.distance,
        "offsets_measured": check.points,
        "farthest_offset_m": None if check.farthest is None else list(check.farthest),
        "zeros_skipped": check.zeros_skipped,
        "lines": list(hull.lines),
        "mesh_triangles": check.triangles,
        "attitudes": [
            {
                "draft_m": row.attitude.draft,
                "trim_deg": row.attitude.trim,
                "heel_deg": row.attitude.heel,
                "wave": _wave(row.attitude.wave),
                "kernel_m3": row.kernel,
                "opencascade_m3": row.opencascade,
                "mesh_m3": row.mesh,
                "trapezoid_m3": row.trapezoid,
            }
            for row in check.volumes
        ],
        "verdict": verdict_record(check.verdict),
        "faults": list(check.faults),
        "warnings": list(hull.warnings),
    }
