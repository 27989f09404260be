"""A hull's file, of whatever kind, to its geometry."""

from __future__ import annotations

from dataclasses import fields
from os import PathLike
from pathlib import Path
from typing import Any

from cadnav.errors import InputError, located, suggest
from cadnav.files.offsets import read_offsets
from cadnav.files.offsets.options import TableOptions
from cadnav.files.text import existing
from cadnav.hull.source import Account, Source
from cadnav.units import metres_in

MESH_KINDS = {".stl": "STL", ".obj": "OBJ", ".ply": "PLY", ".gltf": "glTF", ".glb": "glTF", ".gdf": "WAMIT GDF"}
CAD_KINDS = {".step": "STEP", ".stp": "STEP", ".iges": "IGES", ".igs": "IGES"}
GZIP = ".gz"
KINDS = {**MESH_KINDS, **CAD_KINDS, GZIP: "a compressed mesh"}

# Formats that are not read: what each is, and how to get a file that is.
UNREAD = {
    ".3dm": ("a Rhino model", "in Rhino, select the hull's surfaces and export the hull as STEP or IGES"),
    ".fbm": ("a FREE!ship or DELFTship model", "in that program, export the hull as IGES or STL"),
    ".msd": ("a Maxsurf design", "in Maxsurf Modeler, export the hull as IGES surfaces"),
    ".fcstd": ("a FreeCAD document", "in FreeCAD, select the body and export the hull as STEP"),
    ".dxf": (
        "a DXF drawing",
        "in the CAD program, export the hull as STEP, IGES or STL; from a lines plan, make a table of offsets",
    ),
    ".dwg": (
        "an AutoCAD drawing",
        "in AutoCAD, export the hull as IGES or STL; from a lines plan, make a table of offsets",
    ),
    ".3mf": ("a 3MF model", "export the hull as STL or OBJ"),
    ".blend": ("a Blender scene", "in Blender, export the hull as STL, OBJ or glTF"),
    ".sldprt": ("a SolidWorks part", "in SolidWorks, export the hull as STEP"),
    ".x_t": ("a Parasolid model", "in the CAD program, export the hull as STEP"),
}


def read_source(path: str | PathLike[str], units: str | None, account: Account, **options: Any) -> Source:
    """Read a hull's file by the reader that its name calls for.

    Args:
        path: The file.
        units: The unit of its lengths. None takes the unit that the file states, or else metres.
        account: Takes the notes, assumptions and warnings of the reading.
        options: Those of `TableOptions`; None stands for one that is not given.

    Returns:
        The geometry in metres, on the axes of the file.
    """
    file = existing(path)
    known = [field.name for field in fields(TableOptions)]
    with located(str(file)):
        kind = _kind(file)
        for name, value in options.items():
            if name not in known:
                raise InputError(f"the option {name!r} is not known; {suggest(name, known)}")
            if kind and value is not None:
                raise InputError(f"{name} is for a table of offsets, and this is {kind}; leave it out")
        table = TableOptions(**options)
        if units is not None:
            metres_in(units)
    try:
        if kind is None:
            return read_offsets(file, units, table, account)
        if kind in MESH_KINDS.values():
            return _mesh(file, kind, units, account)
        return _drawing(file, kind, units, account)
    except OSError as error:
        raise InputError(f"{file}: cannot be read: {error.strerror}; check its permissions") from None


def _kind(file: Path) -> str | None:
    """The format of a mesh or a CAD file, or None for a table of offsets."""
    suffix = file.suffix.lower()
    if suffix == GZIP:
        inner = Path(file.stem).suffix.lower()
        if inner not in MESH_KINDS:
            raise InputError("only a mesh is read from gzip, with a name such as hull.stl.gz; unpack the file")
        return MESH_KINDS[inner]
    if suffix in UNREAD:
        what, cure = UNREAD[suffix]
        raise InputError(f"this is {what}, and {file.suffix} files are not read; {cure}")
    return KINDS.get(suffix)


def _mesh(file: Path, kind: str, units: str | None, account: Account) -> Source:
    from cadnav.files.meshes import read_mesh

    reading = Account()
    mesh = read_mesh(file, kind, reading)
    if units:
        origin = "as given"
    elif mesh.unit:
        origin = mesh.unit_origin
    else:
        origin = "assumed"
        account.assumptions.append(f"{file.name} is in metres")
    unit = units or mesh.unit or "m"
    with located(str(file)):
        metres = metres_in(unit)
    account.notes.append(f"{file.name} read as {kind}, {len(mesh.corners):,} triangles, in {unit} ({origin})")
    account.extend(reading)
    return Source(mesh.corners * metres, metres, unit_assumed=origin == "assumed", bow=None, up=mesh.up)


def _drawing(file: Path, kind: str, units: str | None, account: Account) -> Source:
    """Given units overrule the file's, as many programs declare millimetres whatever the numbers mean."""
    from cadnav.files import cad

    drawing = cad.read_step(file) if kind == "STEP" else cad.read_iges(file)
    account.warnings += drawing.warnings
    is_assumed = units is None and not drawing.declares_unit
    metres = drawing.metres if units is None else metres_in(units)
    if is_assumed:
        how = "in m (assumed)"
        account.assumptions.append(f"{file.name} is in metres, since it declares no unit")
    elif units is None or units == drawing.unit_name:
        how = f"in {drawing.unit_name} (as it declares)"
    elif drawing.has_mixed_units:
        raise InputError(f"{file}: its parts are in different units, which units cannot replace; give scale instead")
    else:
        how = f"in {units} (it declares {drawing.unit_name})"
    is_overruled = units not in (None, drawing.unit_name)
    factor = metres / drawing.metres if is_overruled else 1.0

    geometry: Any
    if drawing.triangles is None:
        geometry = drawing.shape.scale(factor) if is_overruled else drawing.shape
        account.notes.append(f"{file.name} read as {kind}, {len(geometry.Faces()):,} face(s), {how}")
    else:
        geometry = drawing.triangles * factor
        account.notes.append(f"{file.name} read as tessellated {kind}, {len(geometry):,} triangles, {how}")
    return Source(geometry, metres, unit_assumed=is_assumed or is_overruled, bow=None)
