"""glTF 2 files, as text or as GLB, through trimesh. The format is in metres, and its y is up."""

from __future__ import annotations

import io
import json
import warnings
from collections import Counter
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import numpy as np

from cadnav.errors import InputError, located
from cadnav.files.meshes.content import (
    MAX_BYTES,
    MAX_TRIANGLES,
    MeshContent,
    check_count,
    check_finite,
    face_corners,
)
from cadnav.files.text import decoded, read_bytes
from cadnav.hull.source import Account
from cadnav.units import Floats

COMPRESSIONS = {
    "KHR_draco_mesh_compression": "Draco compression",
    "EXT_meshopt_compression": "meshopt compression",
    "KHR_meshopt_compression": "meshopt compression",
    "KHR_mesh_quantization": "quantized coordinates",
    "EXT_mesh_gpu_instancing": "GPU instancing",
}

_GLB_MARK = b"glTF"
_GLB_HEADER_BYTES = 20  # the last eight are the length and the type of the JSON chunk
_TRIANGLE_FAN = 6  # the mode of a primitive

_Tree = dict[str, Any]


def read_gltf(data: bytes, path: Path, account: Account) -> MeshContent:
    """The triangles of the file's default scene, each part moved by its nodes."""
    is_binary = data.startswith(_GLB_MARK)
    if is_binary:
        length = int.from_bytes(data[_GLB_HEADER_BYTES - 8 : _GLB_HEADER_BYTES - 4], "little")
        description = data[_GLB_HEADER_BYTES : _GLB_HEADER_BYTES + length]
    else:
        text, _ = decoded(data, path)
        data = description = text.encode()
    with located(str(path)):
        try:
            tree = json.loads(description)
            _check_supported(tree)
            with warnings.catch_warnings():
                warnings.simplefilter("error", RuntimeWarning)
                corners = _placed_triangles(_loaded(data, is_binary, _buffers_beside(tree, path)))
        except InputError:
            raise
        except Exception as error:  # trimesh's errors share no narrower base
            raise InputError(
                f"this is not glTF 2, or it is damaged ({type(error).__name__}: {error!s:.80}); export it again"
            ) from None
        check_finite(corners)
    return MeshContent(corners, unit="m", unit_origin="as glTF is", up="+y")


def _check_supported(tree: _Tree) -> None:
    """Refuse what trimesh would pass over, since the hull would then have another shape."""
    for extension in [*tree.get("extensionsUsed", []), *tree.get("extensionsRequired", [])]:
        if extension in COMPRESSIONS:
            raise InputError(f"it uses {COMPRESSIONS[extension]} ({extension}); export it without that")
    accessors = tree.get("accessors", [])
    if sum(accessor["count"] for accessor in accessors if "bufferView" not in accessor) > 3 * MAX_TRIANGLES:
        raise InputError(f"it declares over {3 * MAX_TRIANGLES:,} values that it does not hold; export it again")
    for number, mesh in enumerate(tree.get("meshes", [])):
        for primitive in mesh["primitives"]:
            positions = accessors[primitive["attributes"]["POSITION"]]
            if "sparse" in positions or primitive.get("mode") == _TRIANGLE_FAN:
                raise InputError(f"mesh {number} has sparse positions or triangle fans; export plain triangles")
    nodes = tree.get("nodes", [])
    for number, node in enumerate(nodes):
        if "mesh" in node:
            weights = node.get("weights", tree["meshes"][node["mesh"]].get("weights", []))
            if "skin" in node or any(weights):
                raise InputError(f"node {number} is deformed by a skin or a morph target; apply it, and export again")
    parents = Counter(child for node in nodes for child in node.get("children", []))
    for node, count in parents.items():
        if count > 1:
            raise InputError(f"node {node} has {count} parents, where glTF allows one; export it again")


def _buffers_beside(tree: _Tree, path: Path) -> dict[str, bytes]:
    """The files that hold the coordinates, by their names in the tree. Only files under the same folder are read."""
    folder = path.parent.resolve()
    buffers = {}
    for buffer in tree.get("buffers", []):
        uri = buffer.get("uri", "data:")
        if uri.startswith("data:") or uri in buffers:
            continue
        file = (folder / unquote(uri)).resolve()
        if not (file.is_relative_to(folder) and file.is_file()):
            raise InputError(
                f"its coordinates are in {uri[:80]!r}, which is not a file in its folder; put that file there, "
                "or export GLB"
            )
        buffers[uri] = read_bytes(file, MAX_BYTES)
    return buffers


def _loaded(data: bytes, is_binary: bool, buffers: dict[str, bytes]) -> _Tree:
    """trimesh's account of the scene: its parts under "geometry", and the links between its nodes under "graph"."""
    from trimesh.exchange import gltf

    load = gltf.load_glb if is_binary else gltf.load_gltf
    return load(io.BytesIO(data), resolver=buffers, skip_materials=True)


def _placed_triangles(scene: _Tree) -> Floats:
    """Each link comes after the one to its parent, so the transforms are multiplied in one pass."""
    transforms = {scene["base_frame"]: np.eye(4)}
    parts = []
    count = 0
    for link in scene["graph"]:
        transform = transforms[link["frame_from"]] @ link["matrix"]
        transforms[link["frame_to"]] = transform
        part = scene["geometry"].get(link.get("geometry"), {})
        if not len(part.get("faces", ())):  # a node may hold nothing, or lines or points
            continue
        count += len(part["faces"])
        check_count(count)
        corners = face_corners(np.asarray(part["vertices"], dtype=float), np.asarray(part["faces"], dtype=np.int64))
        parts.append(corners @ transform[:3, :3].T + transform[:3, 3])
    check_count(count)
    return np.concatenate(parts)
