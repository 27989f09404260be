"""STL files. They are parsed here, so that a fault can be refused with its line."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np

from cadnav.errors import InputError, located
from cadnav.files.meshes.content import MeshContent, check_count, check_finite, matched_points
from cadnav.files.text import decoded
from cadnav.hull.mesh import area_vectors
from cadnav.hull.source import Account
from cadnav.hull.topology import welded
from cadnav.units import Floats

_TITLE_BYTES = 80
_HEADER_BYTES = 84  # the title and the count of triangles
_OWN_TITLE = "cadnav hull, units"
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("colour", "<u2")])
_VERTEX = re.compile(r"\bvertex[ \t]+(\S+[ \t]+\S+[ \t]+\S+)", re.IGNORECASE)


def read_stl(data: bytes, path: Path, account: Account) -> MeshContent:
    """The triangles of a binary or text STL file. Its normals are not used."""
    count = int.from_bytes(data[_TITLE_BYTES:_HEADER_BYTES], "little")
    binary_size = _HEADER_BYTES + count * _FACET.itemsize
    if 0 <= len(data) - binary_size < _FACET.itemsize:
        with located(str(path)):
            return _read_binary(data, count)
    if not re.search(rb"solid.*facet", data[:1000].replace(b"\0", b"").lower(), re.DOTALL):
        raise InputError(
            f"{path}: this is no text STL, and as a binary one it should hold {count:,} triangles in "
            f"{binary_size:,} bytes, but has {len(data):,}; export it again"
        )
    text, _ = decoded(data, path)
    with located(str(path)):
        return _read_text(text.lower())


def _read_binary(data: bytes, count: int) -> MeshContent:
    check_count(count)
    with np.errstate(invalid="ignore"):
        corners = np.frombuffer(data, _FACET, count, offset=_HEADER_BYTES)["corners"].astype(float)
    check_finite(corners)
    # STL has no units, but the title of a file that cadnav wrote names them.
    title = re.fullmatch(rf"{_OWN_TITLE} (\w+) *".encode(), data[:_TITLE_BYTES])
    if title is None:
        return MeshContent(corners)
    return MeshContent(corners, unit=title[1].decode(), unit_origin="from its header")


def _read_text(text: str) -> MeshContent:
    count = text.count("endfacet")
    check_count(count)
    points = matched_points(text, _VERTEX, text.find("\n") + 1)
    if len(points) != 3 * count or "endsolid" not in text[text.rfind("endfacet") :]:
        raise InputError(f"it has {len(points):,} corners for {count:,} facets, or is cut short; export it again")
    return MeshContent(points.reshape(-1, 3, 3))


def save_stl(corners: Floats, unit: str, path: Path) -> None:
    """Write `corners[triangle, corner, (x, y, z)]` as a binary STL file, whose title names their `unit`."""
    corners = welded(corners.astype(np.float32).astype(float)).corners  # rounding may close up a sliver
    normals = area_vectors(corners)
    facets = np.zeros(len(corners), _FACET)
    facets["corners"] = corners
    facets["normal"] = normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    title = f"{_OWN_TITLE} {unit}".encode().ljust(_TITLE_BYTES)
    path.write_bytes(title + len(facets).to_bytes(4, "little") + facets.tobytes())
