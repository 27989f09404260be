"""Wavefront OBJ files. They are parsed here, so that a fault can be refused with its line."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from cadnav.errors import InputError, located
from cadnav.files.meshes.content import MAX_CORNERS, MeshContent, check_count, matched_points, quoted_line
from cadnav.files.meshes.polygons import grouped_by_size, triangulated
from cadnav.files.text import decoded
from cadnav.hull.source import Account

_POINT = re.compile(r"^[ \t]*v[ \t]+(\S+[ \t]+\S+[ \t]+\S+|.*)", re.MULTILINE)
_ROW = re.compile(r"^[ \t]*(v|f|surf)[ \t]([^#\n]*)", re.MULTILINE)


def read_obj(data: bytes, path: Path, account: Account) -> MeshContent:
    """The faces of an OBJ file as triangles. Its lines, points and materials are not used."""
    text, _ = decoded(data, path)
    text = text.replace("\\\n", " ")
    with located(str(path)):
        check_count(max(text.count("\nf "), 1))
        points = matched_points(text, _POINT)
        groups = grouped_by_size(_faces(text, len(points)))
        return MeshContent(triangulated([points[faces] for faces in groups], account))


def _faces(text: str, point_count: int) -> Iterator[list[int]]:
    """The corners of each face, counted from 0. A negative number in the file counts back from the latest point."""
    points_so_far = 0
    for match in _ROW.finditer(text):
        if match[1] == "v":
            points_so_far += 1
            continue
        if match[1] == "surf":
            raise InputError(f"{quoted_line(text, match)}, a NURBS surface; export a mesh, or else STEP or IGES")
        try:
            numbers = [int(word.partition("/")[0]) for word in match[2].split()]
        except ValueError:
            numbers = []
        face = [number - 1 if number >= 0 else points_so_far + number for number in numbers]
        if not (3 <= len(face) <= MAX_CORNERS and min(face) >= 0 and max(face) < point_count):
            raise InputError(
                f"{quoted_line(text, match)}; give a face 3 to {MAX_CORNERS:,} of the {point_count:,} corners"
            )
        yield face
