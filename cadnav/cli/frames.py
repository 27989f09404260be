"""What `cadnav run` prints of transverse frames."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from cadnav.cli.console import _say, _table, finding
from cadnav.report.numbers import fixed

MOST_ROWS = 8
_HEADINGS = ["Frame", "Profiles\nkg", "Stress\nMPa", "Buckling", "Usage", "in member"]
_PLACES = {"mass_kg": 1, "max_stress_MPa": 1, "max_buckling": 2, "usage": 3}


def frames_heading(name: str) -> None:
    """Where there is no hull to give one."""
    _say("", name, "bold")


def frames_summary(frames: Sequence[dict[str, Any]]) -> None:
    if not frames:
        return
    worst = sorted(frames, key=lambda each: -each["usage"])[:MOST_ROWS]
    rows = [
        [each["name"], *(fixed(each[key], n) for key, n in _PLACES.items()), each["governing_member"]]
        for each in frames
        if each in worst
    ]
    failed, sized = [each["name"] for each in frames if not each["passed"]], sum(each["sized"] for each in frames)
    text = f"transverse frames, {len(frames)} checked" + f" and {sized} sized" * bool(sized)
    text += f"; the {len(worst)} worst are above" * (len(worst) < len(frames))
    _table(_HEADINGS, rows)
    if failed:
        text += f"; over a limit: {', '.join(failed)}"
    finding(text, not failed, [warning for each in frames for warning in each["verdict"]["reservations"]])
