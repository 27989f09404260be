"""Mesh files as triangles, one module for each format."""

from __future__ import annotations

import gzip
import zlib
from pathlib import Path

from cadnav.errors import InputError
from cadnav.files.meshes.content import MAX_BYTES, MeshContent
from cadnav.files.meshes.gdf import read_gdf
from cadnav.files.meshes.gltf import read_gltf
from cadnav.files.meshes.obj import read_obj
from cadnav.files.meshes.ply import read_ply
from cadnav.files.meshes.stl import read_stl, save_stl
from cadnav.files.text import read_bytes
from cadnav.hull.source import Account

__all__ = ["READERS", "read_mesh", "save_stl"]

READERS = {"STL": read_stl, "OBJ": read_obj, "PLY": read_ply, "glTF": read_gltf, "WAMIT GDF": read_gdf}
GZIP_MARK = b"\x1f\x8b\x08"
CHUNK_BYTES = 1 << 24


def read_mesh(path: Path, kind: str, account: Account) -> MeshContent:
    """Read a mesh file, which may be compressed by gzip.

    Args:
        path: The file.
        kind: Its format, a key of `READERS`.
        account: Takes what the user should know about the reading.

    Returns:
        The triangles in the file's own units and axes, with what the file says about those.
    """
    with path.open("rb") as file:
        is_compressed = file.read(len(GZIP_MARK)) == GZIP_MARK
    data = _unpacked(path) if is_compressed else read_bytes(path, MAX_BYTES)
    return READERS[kind](data, path, account)


def _unpacked(path: Path) -> bytes:
    """The content of a gzip file. It is unpacked in chunks, because a small file can hold a huge one."""
    chunks = []
    size = 0
    try:
        with gzip.open(path) as file:
            while chunk := file.read(CHUNK_BYTES):
                size += len(chunk)
                if size > MAX_BYTES:
                    raise InputError(f"{path}: it unpacks to over {MAX_BYTES:,} bytes; export a coarser mesh")
                chunks.append(chunk)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{path}: the gzip file is damaged or cut short ({error}); compress it again") from None
    return b"".join(chunks)
