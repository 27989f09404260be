"""STEP and IGES files as CadQuery shapes in metres."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any, NamedTuple

import cadquery as cq
import numpy as np
from OCP.IFSelect import IFSelect_RetDone
from OCP.IGESBasic import IGESBasic_Group, IGESBasic_SubfigureDef
from OCP.IGESControl import IGESControl_Reader
from OCP.Interface import Interface_Static
from OCP.STEPConstruct import STEPConstruct_UnitContext
from OCP.STEPControl import STEPControl_Reader
from OCP.StepRepr import StepRepr_GlobalUnitAssignedContext

from cadnav.errors import InputError, located
from cadnav.files.nesting import check_nesting
from cadnav.files.step import END, exchanging
from cadnav.files.text import existing
from cadnav.hull import facets
from cadnav.hull.model import Hull
from cadnav.units import METRES_IN, Floats

MOST_BYTES = 500_000_000
LEAST_SOLID = 2e-3  # of the hull's length
MOST_LEVELS, MOST_PARTS = 50, 100_000  # of an assembly

_ONLY_VISIBLE = "read.iges.onlyvisible"
_IGES_CURVES = frozenset({100, 102, 104, 106, 110, 112, 116, 126, 130})  # the entity types of curves and points
_TEXTS = re.compile(r"'[^']*'|/\*.*?(?:\*/|\Z)", re.DOTALL)
_USAGE = re.compile(r"NEXT_ASSEMBLY_USAGE_OCCURRENCE\s*\([^#;(]*#(\d+)\s*,\s*#(\d+)")


class Drawing(NamedTuple):
    """What a STEP or IGES file holds. Numbers in a file that declares no unit are taken as metres."""

    shape: cq.Shape
    units: tuple[float, ...]  # the length in metres of each unit that the file declares
    warnings: tuple[str, ...]
    triangles: Floats | None = None  # in place of the shape, if the file holds a mesh and no surfaces

    @property
    def declares_unit(self) -> bool:
        return bool(self.units)

    @property
    def has_mixed_units(self) -> bool:
        return len(self.units) > 1

    @property
    def metres(self) -> float:
        """The length in metres of the file's unit; 1 if it has none, or several."""
        return self.units[0] if len(self.units) == 1 else 1.0

    @property
    def unit_name(self) -> str:
        """For a message. A unit that cadnav knows has cadnav's name for it, whatever the file calls it."""
        if not self.units:
            return "no unit"
        if self.has_mixed_units:
            return "several units"
        for name, metres in METRES_IN.items():
            if math.isclose(metres, self.metres, rel_tol=1e-6):
                return name
        return f"a unit of {self.metres:g} m"


def read_step(path: Path) -> Drawing:
    """Read a STEP file, with exact surfaces or with the triangles of AP242."""
    text = _text(path)
    with located(str(path)):
        if END not in text[-1000:]:
            raise InputError(f"this cannot be read as STEP, as it does not end in {END} export it again")
        bare = _TEXTS.sub(lambda match: "\n" * match[0].count("\n"), text)
        check_nesting(bare)
        _check_assembly(bare)
        reader = STEPControl_Reader()
        with exchanging():
            shape, warnings = _transferred(reader, path, "STEP")
        triangles = _tessellation(shape)
    if re.search(r"\bINVISIBILITY\s*\(", bare) and (count := _bodies(shape)) > 1:
        warnings += (
            f"{path.name} marks something as hidden, yet all its {count} bodies count; export only what is meant",
        )
    return Drawing(shape, _step_units(reader.StepModel()), warnings, triangles)


def _step_units(model: Any) -> tuple[float, ...]:
    """The length in metres of each unit of length in use. Programs name them freely, so only the factors count."""
    units = set()
    for number in range(1, model.NbEntities() + 1):
        context = model.Value(number)
        if hasattr(context, "GlobalUnitAssignedContext"):  # one part of a complex entity
            context = context.GlobalUnitAssignedContext()
        if isinstance(context, StepRepr_GlobalUnitAssignedContext):
            factors = STEPConstruct_UnitContext()
            factors.ComputeFactors(context)
            if factors.LengthDone():
                units.add(round(factors.LengthFactor() * METRES_IN["mm"], 12))
    return tuple(sorted(units))


def _tessellation(shape: cq.Shape) -> Floats | None:
    """The triangles of a file that has faces with no surface. Any exact faces beside those are meshed."""
    stored = []
    exact = []
    for face in shape.Faces():
        if facets.has_surface(face):
            exact.append(face)
        else:
            stored.append(facets.stored_triangles(face))
    if not stored:
        return None
    if exact:
        surfaces = cq.Compound.makeCompound(exact)
        stored.append(facets.fair_triangles(surfaces, facets.FINE * surfaces.BoundingBox().DiagonalLength))
    triangles = np.concatenate(stored)
    if not len(triangles) or not np.isfinite(triangles).all():
        raise InputError("its tessellated faces hold no sound triangles; export it again")
    return triangles


def read_iges(path: Path) -> Drawing:
    """Read an IGES file, without the items that it marks as hidden."""
    text = _text(path)
    with located(str(path)):
        if not re.search(r"T *0*1$", text.rstrip("\r\n\x1a\0 ")[-80:]):
            raise InputError("this cannot be read as IGES, as it lacks the closing line; export it again")
        with exchanging():
            reader = IGESControl_Reader()
            # The reader copies its own setting into one that the whole process shares.
            shared_setting = Interface_Static.IVal_s(_ONLY_VISIBLE)
            reader.SetReadVisible(True)
            try:
                shape, warnings = _transferred(reader, path, "IGES")
            finally:
                Interface_Static.SetIVal_s(_ONLY_VISIBLE, shared_setting)
    model = reader.IGESModel()
    if hidden := _hidden_count(model):
        warnings += (f"{path.name} has {hidden} hidden item(s), which are left out",)
    if (scale := model.GlobalSection().Scale()) not in (0.0, 1.0):
        warnings += (
            f"{path.name} declares a model scale of {scale:g}, which is not applied; if it should be, give scale",
        )
    return Drawing(shape, (model.GlobalSection().UnitValue(),), warnings)


def _hidden_count(model: Any) -> int:
    """The blanked surfaces, solids and groups of an IGES model, whether they stand alone or are members of a group.

    The parts that define another entity, such as the base of a trimmed surface, are often blanked and still count.
    """
    items = {}
    for number in range(1, model.NbEntities() + 1):
        entity = model.Entity(number)
        if entity.SubordinateStatus() == 0:
            items[number] = entity
        if isinstance(entity, IGESBasic_Group):
            members = [entity.Entity(k + 1) for k in range(entity.NbEntities())]
        elif isinstance(entity, IGESBasic_SubfigureDef):
            members = [entity.AssociatedEntity(k + 1) for k in range(entity.NbEntities())]
        else:
            continue
        items |= {model.Number(member): member for member in members if member is not None}
    return sum(item.BlankStatus() == 1 and item.TypeNumber() not in _IGES_CURVES for item in items.values())


def _bodies(shape: cq.Shape) -> int:
    return sum(map(_bodies, shape)) if isinstance(shape, cq.Compound) else int(bool(shape.Faces()))


def _text(path: Path) -> str:
    if (size := existing(path).stat().st_size) > MOST_BYTES:
        raise InputError(f"{path}: {size:,} bytes is over the limit of {MOST_BYTES:,}; export the hull alone")
    return path.read_text("latin-1")


def _check_assembly(text: str) -> None:
    """A short file can hold itself, or hold millions of copies of a part."""
    children = defaultdict(list)
    for parent, child in _USAGE.findall(text):
        children[parent].append(child)
    levels: dict[str, int] = {}
    parts: dict[str, int] = {}
    try:
        for each in TopologicalSorter(children).static_order():
            levels[each] = 1 + max((levels[child] for child in children[each]), default=0)
            parts[each] = sum(parts[child] for child in children[each]) or 1
            if levels[each] > MOST_LEVELS or parts[each] > MOST_PARTS:
                raise InputError(
                    f"the assembly #{each} has {levels[each]} levels and {parts[each]:,} parts, where the limits are "
                    f"{MOST_LEVELS} and {MOST_PARTS:,}; export the hull alone"
                )
    except CycleError as error:
        raise InputError(f"the assembly #{error.args[1][0]} holds itself; export it again") from None


def _transferred(reader: Any, path: Path, kind: str) -> tuple[cq.Shape, tuple[str, ...]]:
    """Call this while `exchanging`."""
    if reader.ReadFile(str(path)) != IFSelect_RetDone or not reader.TransferRoots():
        raise InputError(f"this cannot be read as {kind}, or shows no shape; export the hull's surfaces or solid again")
    session = reader.WS()
    sound = session.ModelCheckList().IsEmpty(True) and session.TransferReader().LastCheckList().IsEmpty(True)
    doubt = f"OpenCascade found faults in {path.name}, and may have left parts out; export it again"
    return cq.Shape.cast(reader.OneShape()), () if sound else (doubt,)


def read_solid(path: Path, hull: Hull) -> cq.Shape:
    """A tank or a house on this hull. CadQuery declares millimetres by default, whatever it was drawn in."""
    drawing = read_step(path)
    if drawing.warnings:
        raise InputError(f"{path}: {drawing.warnings[0]}")
    if drawing.triangles is not None:
        raise InputError(f"{path}: it is tessellated, which is read only for a hull; export it with exact surfaces")
    if (size := drawing.shape.BoundingBox().DiagonalLength) < LEAST_SOLID * hull.length:
        raise InputError(
            f"{path}: it measures only {size:.3g} m, as the file declares {drawing.unit_name}; export it at true "
            "size, as cadnav.write_step does"
        )
    return drawing.shape
