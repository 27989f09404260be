"""What every mesh reader returns, and the checks that they share."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cadnav.errors import InputError
from cadnav.units import Floats, Ints

MAX_BYTES = 1_500_000_000
MAX_TRIANGLES = 5_000_000
MAX_CORNERS = 10_000  # of one face
MAX_COORDINATE = 1e30  # products of three larger numbers would not be safe from overflow

_ROWS_IN_BATCH = 300_000


class MeshContent(NamedTuple):
    """The triangles of a file, in its own units and axes."""

    corners: Floats  # [triangle, corner, (x, y, z)]
    unit: str | None = None  # if the file or its format states one
    unit_origin: str = ""  # where the unit is stated, for the hull's notes
    up: str = "+z"


def check_count(triangles: int) -> None:
    """Refuse a mesh with no triangles, or with too many."""
    if triangles > MAX_TRIANGLES:
        raise InputError(f"it has {triangles:,} triangles, over the limit of {MAX_TRIANGLES:,}; export a coarser mesh")
    if not triangles:
        raise InputError("it has no faces; export the hull as a mesh")


def check_finite(corners: Floats, what: str = "triangle") -> None:
    """Refuse `corners[face, corner, (x, y, z)]` if any is not a usable number. `what` is the name of a face."""
    bad = np.flatnonzero(~(np.abs(corners) < MAX_COORDINATE).all(axis=(1, 2)))
    if len(bad):
        raise InputError(f"{what} {bad[0] + 1} has the corners {corners[bad[0]].tolist()}; export it again")


def face_corners(points: Floats, faces: Ints) -> Floats:
    """Look up `faces[face, corner]` in `points[k, (x, y, z)]`, and refuse a number that names no point."""
    unknown = faces[(faces < 0) | (faces >= len(points))]
    if len(unknown):
        raise InputError(f"a face names vertex {unknown[0]}, but there are {len(points):,} vertices; export it again")
    corners = points[faces]
    check_finite(corners, "face")
    return corners


def quoted_line(text: str, match: re.Match[str]) -> str:
    """The number and the start of the line that was matched, for a message."""
    number = text.count("\n", 0, match.start()) + 1
    return f"line {number} has {match[0].strip()[:60]!r}"


def matched_points(text: str, pattern: re.Pattern[str], start: int = 0) -> Floats:
    """The points `[k, (x, y, z)]` that the first group of `pattern` finds in `text`, from the position `start`."""
    rows = pattern.findall(text, start)
    batches = [np.zeros((0, 3))]
    for first in range(0, len(rows), _ROWS_IN_BATCH):
        batch = _points(rows[first : first + _ROWS_IN_BATCH])
        if batch is None:
            matches = enumerate(pattern.finditer(text, start))
            bad = next(match for k, match in matches if k >= first and _points([match[1]]) is None)
            raise InputError(f"{quoted_line(text, bad)}; give a corner three finite numbers")
        batches.append(batch)
    return np.concatenate(batches)


def _points(rows: Sequence[str]) -> Floats | None:
    """None unless each row is three numbers. Some programs write the decimal comma of their user's country."""
    try:
        points = np.array(" ".join(rows).replace(",", ".").split(), dtype=float).reshape(len(rows), 3)
    except ValueError:
        return None
    return points if (np.abs(points) < MAX_COORDINATE).all() else None
