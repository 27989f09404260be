"""OpenCascade's own cut at the water, and its own measure of a shape. Neither belongs in a solver's loop."""

from __future__ import annotations

import math
from collections.abc import Iterator

import cadquery as cq
import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_NurbsConvert
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps

from cadnav.errors import SolveError
from cadnav.hull import curves
from cadnav.hull.body import Body, Bounds
from cadnav.hull.brep import spline
from cadnav.hull.curves import join
from cadnav.hull.water import Water
from cadnav.units import Point

# A boolean can silently do nothing when the water holds an edge. It is then tried again with the water
# moved by these shares of the hull's depth.
NUDGES = (0.0, 3e-7, -3e-7, 3e-6, -3e-6, 3e-5, -3e-5)
# A boolean slows with every knot. This many to a wave length follow a sine to 8e-7 of its amplitude.
WAVE_PIECES = 48


def measure(shape: cq.Shape, tolerance: float = 1e-9, may_be_swept: bool = True) -> tuple[float, Point]:
    """Volume and centre by adaptive quadrature. `Shape.Volume()` can be 3 % out on a spline surface."""
    if any(face.geomType() in ("EXTRUSION", "REVOLUTION") for face in (shape.Faces() if may_be_swept else ())):
        shape = cq.Shape.cast(BRepBuilderAPI_NurbsConvert(shape.wrapped, True).Shape())  # or it misses their knots
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape.wrapped, properties, tolerance)
    return properties.Mass(), Point(*properties.CentreOfMass().Coord())


def surface(water: Water, bounds: Bounds) -> cq.Shape:
    """The water surface round a body."""
    edge, reach = _profile(water, bounds)
    return _heeled(cq.Face.makeRuledSurface(edge, edge.translate((0.0, reach, 0.0))), water)


def parts(solid: cq.Shape, bounds: Bounds, water: Water) -> Iterator[tuple[float, cq.Shape, cq.Shape]]:
    """Tries at the cut: how far the water was moved, a valid wet part, and the block of water that made it."""
    for nudge in NUDGES:
        moved = nudge * (bounds.zmax - bounds.zmin)
        block = _block(water._replace(offset=water.offset + moved), bounds)
        try:
            wet = _solids(solid.intersect(block))
        except ValueError:  # CadQuery's word for a boolean that failed
            continue
        if wet.isValid():
            yield moved, wet, block


def part_under(solid: cq.Shape, body: Body, water: Water, volume: float) -> cq.Shape:
    """The part of `solid` under the water, whose volume is known from `body`."""
    whole = body.whole.volume
    if volume <= 1e-12 * whole:
        return cq.Compound.makeCompound([])
    if volume >= (1.0 - 1e-12) * whole:
        return solid
    slack = 1e-4 * volume + 1e-5 * whole + min(3.0 * abs(measure(solid)[0] - whole), 0.01 * whole)
    for _, wet, _ in parts(solid, body.bounds, water):
        if abs(measure(wet)[0] - volume) <= slack:
            return wet
    raise SolveError(
        f"OpenCascade cannot cut a valid solid of {volume:.6g} m³ at this waterline, though that volume stands; "
        "move the water by a millimetre"
    )


def _solids(shape: cq.Shape) -> cq.Shape:
    solids = shape.Solids()
    return solids[0] if len(solids) == 1 else cq.Compound.makeCompound(solids)


def _profile(water: Water, bounds: Bounds) -> tuple[cq.Edge, float]:
    """The waterline beside the body, in heeled axes (x, v, w), and the distance across to the other side."""
    margin = 0.03 * (bounds.xmax - bounds.xmin)
    aft, fore = bounds.xmin - margin, bounds.xmax + margin
    corners = [water.to_earth(0.0, y, z)[1] for y in bounds[2:4] for z in bounds[4:]]
    v, reach = min(corners) - 2.0 * margin, max(corners) - min(corners) + 4.0 * margin
    knots, poles = water.level(aft, fore, WAVE_PIECES)
    if water.wave is None:
        return cq.Edge.makeLine((aft, v, poles[0, 0]), (fore, v, poles[0, 3])), reach
    x, w = join(curves.straight(knots[:-1], knots[1:])), join(poles)
    curve = spline(knots, np.column_stack([x, np.full(len(x), v), w]))
    return cq.Edge(BRepBuilderAPI_MakeEdge(curve, aft, fore).Edge()), reach


def _heeled(shape: cq.Shape, water: Water) -> cq.Shape:
    return shape.rotate((0, 0, 0), (1, 0, 0), -math.degrees(water.heel))


def _block(water: Water, bounds: Bounds) -> cq.Shape:
    edge, reach = _profile(water, bounds)
    start, end = edge.startPoint(), edge.endPoint()
    floor = min(edge.BoundingBox().zmin, 0.0) - 2.0 * max(map(abs, bounds[2:])) - reach
    sides = cq.Wire.makePolygon([end, (end.x, end.y, floor), (start.x, start.y, floor), start])
    outline = cq.Wire.assembleEdges([edge, *sides.Edges()])
    if water.wave is None:
        return _heeled(cq.Solid.extrudeLinear(outline, [], (0.0, reach, 0.0)), water)
    # OpenCascade measures a spline surface span by span, but an extruded spline as one, and so only to 1e-4.
    return _heeled(cq.Solid.makeLoft([outline, outline.translate((0.0, reach, 0.0))], ruled=True), water)
