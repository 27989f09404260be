"""PLY files, text or binary, through trimesh."""

from __future__ import annotations

import io
import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from cadnav.errors import InputError, located
from cadnav.files.meshes.content import MAX_CORNERS, MeshContent, check_count, face_corners
from cadnav.files.meshes.polygons import grouped_by_size, triangulated
from cadnav.files.text import decoded
from cadnav.hull.source import Account
from cadnav.units import Floats, Ints

_END_OF_HEADER = re.compile(rb"^end_header[ \t\r]*\n", re.MULTILINE)
_FACE_COUNT = re.compile(rb"^element\s+face\s+(\d{1,18})\s", re.MULTILINE)
_COMMENT = re.compile(rb"^(?:comment|obj_info)\b.*\n", re.MULTILINE)
_BINARY_START = re.compile(rb"ply\s+(?:comment.*\s+)*format\s+binary")


def read_ply(data: bytes, path: Path, account: Account) -> MeshContent:
    """The faces of a PLY file as triangles. The format has no units."""
    is_binary = _BINARY_START.match(data) is not None
    if not is_binary:
        text, _ = decoded(data, path)
        data = "".join(f"{line.strip()}\n" for line in text.split("\n") if line.strip()).encode()
    with located(str(path)):
        end = _END_OF_HEADER.search(data)
        if end is None or not data.startswith(b"ply"):
            raise InputError("this is not PLY, which has a header from 'ply' to 'end_header'; export it again")
        header = _COMMENT.sub(b"", data[: end.end()])  # trimesh takes comments only in UTF-8, and after the format
        declared = _FACE_COUNT.search(header)
        count = int(declared[1]) if declared else 0
        check_count(count)
        try:
            points, groups = _parsed(header + data[end.end() :])
        except Exception as error:  # trimesh's errors share no narrower base
            raise _unreadable(is_binary, error) from None
        found = sum(len(faces) for faces in groups)
        if found != count:
            raise InputError(f"its header declares {count:,} faces, but it holds {found:,}; export it again")
        for faces in groups:
            if not 3 <= faces.shape[1] <= MAX_CORNERS:
                raise InputError(f"a face has {faces.shape[1]:,} corners; give each 3 to {MAX_CORNERS:,}")
        return MeshContent(triangulated([face_corners(points, faces) for faces in groups], account))


def _parsed(data: bytes) -> tuple[Floats, list[Ints]]:
    """The points, and the faces as the file has them. trimesh would split a warped face by a diagonal."""
    from trimesh.exchange.ply import load_ply

    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        loaded = load_ply(io.BytesIO(data), fix_texture=False, skip_materials=True)
        points = np.asarray(loaded["vertices"], dtype=float)
    element = loaded["metadata"]["_ply_raw"]["face"]
    name = "vertex_indices" if "vertex_indices" in element["properties"] else "vertex_index"
    faces: Any = element["data"][name]
    if faces.dtype.names:  # a binary list: its length, then its items
        if np.ptp(faces["f0"]):
            raise ValueError("its faces differ in length")
        faces = faces["f1"]
    if faces.dtype == object:
        return points, grouped_by_size(face.tolist() for face in faces)
    return points, [np.atleast_2d(faces).astype(np.int64)]


def _unreadable(is_binary: bool, error: Exception) -> InputError:
    if is_binary and "length" in str(error):
        return InputError(
            "this binary PLY is cut short, or its faces differ in their number of corners, which is read only from "
            "text PLY; export it as triangles, or as text"
        )
    return InputError("this PLY is cut short, or its vertices and faces are not as its header says; export it again")
