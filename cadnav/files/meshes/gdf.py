"""WAMIT's geometric data files of the low-order method (WAMIT User Manual, version 7, section 6.1).

Four lines come first: a title, `ULEN GRAV`, `ISX ISY` and `NPAN`. Twelve coordinates for each panel follow.
ULEN only makes WAMIT's results non-dimensional and does not scale the panels. GRAV shows the unit of length.
"""

from __future__ import annotations

import math
import re
from pathlib import Path

import numpy as np

from cadnav.errors import InputError, located
from cadnav.files.meshes.content import MeshContent, check_count, check_finite
from cadnav.files.meshes.polygons import triangulated
from cadnav.files.text import decoded
from cadnav.hull.source import Account
from cadnav.units import GRAVITY, METRES_IN, Floats

GRAVITY_TOLERANCE = 0.025  # wide enough for g = 10 m/s²
ON_PLANE = 1e-4  # of the body's size: how far from a plane of symmetry or the waterline a corner may be rounded
NUMBERS_IN_PANEL = 12

_Line = tuple[int, str]  # its number in the file, and its text
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?", re.IGNORECASE)


def read_gdf(data: bytes, path: Path, account: Account) -> MeshContent:
    """The panels of a GDF file as triangles, mirrored in its planes of symmetry."""
    text, _ = decoded(data, path)
    lines = [(number, line) for number, line in enumerate(text.split("\n")[1:], 2) if line.strip()]
    with located(str(path)):
        if len(lines) < 4:
            raise InputError("it is too short for WAMIT GDF, which has a title, ULEN GRAV, ISX ISY, NPAN and panels")
        unit = _unit(lines[0])
        mirrored_axes = _mirrored_axes(lines[1])
        panels = _panels(lines[3:], _panel_count(lines[2]))
        tolerance = ON_PLANE * np.ptp(panels, axis=(0, 1)).max()
        if abs(panels[..., 2].max()) <= tolerance:
            panels = _without_free_surface(panels, tolerance, account)
            account.assumptions.append(
                f"the hull has its deck where the panels of {path.name} end, at the waterline; "
                "its freeboard and its stability at large angles are not those of the whole vessel"
            )
            account.not_judged.append(
                f"the buoyancy and freeboard above the waterline, where {path.name} has no panels"
            )
        corners = triangulated([panels], account)
        for axis in mirrored_axes:
            corners = _mirrored(corners, axis, tolerance, account)
        check_count(len(corners))
    return MeshContent(corners, unit=unit, unit_origin="from its GRAV")


def _leading_numbers(line: str) -> list[float]:
    """The numbers before any comment. Fortran parts them by spaces or commas, and may write D for the exponent."""
    numbers = []
    for word in line.replace(",", " ").split():
        if not _NUMBER.fullmatch(word):
            break
        numbers.append(float(word.lower().replace("d", "e")))
    return numbers


def _refusal(line: _Line, cure: str) -> InputError:
    number, text = line
    return InputError(f"line {number} has {text.strip()[:60]!r}; {cure}")


def _unit(line: _Line) -> str | None:
    """The unit of length in which gravity has the value GRAV, or None if there is no such unit."""
    numbers = _leading_numbers(line[1])
    if len(numbers) < 2 or min(numbers[:2]) <= 0.0:
        raise _refusal(line, "WAMIT GDF has ULEN and GRAV here, two numbers above zero with a decimal point")
    for unit, metres in METRES_IN.items():
        if math.isclose(numbers[1] * metres, GRAVITY, rel_tol=GRAVITY_TOLERANCE):
            return unit
    return None


def _mirrored_axes(line: _Line) -> list[int]:
    flags = _leading_numbers(line[1])[:2]
    if len(flags) < 2 or not set(flags) <= {0.0, 1.0}:
        raise _refusal(line, "WAMIT GDF has the symmetry flags ISX and ISY here, each 0 or 1")
    return [axis for axis, flag in enumerate(flags) if flag]


def _panel_count(line: _Line) -> int:
    numbers = _leading_numbers(line[1])
    if len(numbers) == 2:
        raise _refusal(line, "that is NPATCH and IGDEF of the higher-order method; export low-order panels")
    if len(numbers) != 1 or not numbers[0].is_integer() or numbers[0] < 1:
        raise _refusal(line, "WAMIT GDF has NPAN here, the number of panels")
    check_count(2 * int(numbers[0]))
    return int(numbers[0])


def _panels(lines: list[_Line], count: int) -> Floats:
    """`[panel, corner, (x, y, z)]`. A panel may take any number of lines, but each panel starts a new one."""
    coordinates: list[float] = []
    for line in lines:
        numbers = _leading_numbers(line[1])
        if len(coordinates) == NUMBERS_IN_PANEL * count:
            if numbers:
                raise _refusal(line, f"that is after the last of {count:,} panels, so correct NPAN")
            continue
        missing = NUMBERS_IN_PANEL - len(coordinates) % NUMBERS_IN_PANEL
        words = line[1].replace(",", " ").split()
        if len(numbers) > missing or len(numbers) < min(missing, len(words)):
            raise _refusal(line, "give each panel twelve numbers with decimal points, and start it on a new line")
        coordinates += numbers
    if len(coordinates) < NUMBERS_IN_PANEL * count:
        raise InputError(
            f"NPAN is {count:,}, but the file ends after {len(coordinates) // NUMBERS_IN_PANEL:,} panels; "
            "export it again"
        )
    panels = np.reshape(coordinates, (count, 4, 3))
    check_finite(panels, "panel")
    return panels


def _without_free_surface(panels: Floats, tolerance: float, account: Account) -> Floats:
    """Panels on the waterplane serve WAMIT against irregular frequencies, and need not meet the hull's edge."""
    on_surface = np.all(np.abs(panels[..., 2]) <= tolerance, axis=1)
    if on_surface.all() or not on_surface.any():
        return panels
    account.notes.append(f"{on_surface.sum():,} panels on the free surface are left out")
    return panels[~on_surface]


def _mirrored(corners: Floats, axis: int, tolerance: float, account: Account) -> Floats:
    name = "xy"[axis]
    low = corners[..., axis].min()
    high = corners[..., axis].max()
    if low < -tolerance and high > tolerance:
        raise InputError(
            f"IS{name.upper()} is 1, but the panels run from {name} = {low:g} to {high:g}, on both sides of the plane "
            f"of symmetry; set IS{name.upper()} to 0 if they are the whole body"
        )
    account.notes.append(f"the panels are mirrored in the file's {name} = 0, as IS{name.upper()} is 1")
    image = corners[:, ::-1].copy()
    image[..., axis] *= -1.0
    return np.concatenate([corners, image])
