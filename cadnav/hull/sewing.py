"""Loose or open CAD faces sewn into solids, as their mesh showed that they could be."""

from __future__ import annotations

from collections.abc import Sequence

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_Sewing
from OCP.BRepLib import BRepLib
from OCP.ShapeAnalysis import ShapeAnalysis_FreeBounds
from OCP.ShapeBuild import ShapeBuild_Edge
from OCP.ShapeFix import ShapeFix_ShapeTolerance

TIGHT = 1e-7  # m; OpenCascade's least tolerance


def is_closed(solid: cq.Solid) -> bool:
    return solid.isValid() and all(BRep_Tool.IsClosed_s(shell.wrapped) for shell in solid.Shells())


def distinct_faces(shape: cq.Shape, gap: float) -> list[cq.Face]:
    """One of each face that comes more than once."""
    faces = shape.Faces()
    keys = np.array([(*face.Center().toTuple(), face.Area() ** 0.5) for face in faces]) / gap
    return [faces[k] for k in sorted(np.unique(keys.round(), axis=0, return_index=True)[1])]


def tightened(face: cq.Face, loosest: float) -> cq.Face:
    """The face with its edges rebuilt on its surface, if one has a tolerance of over `loosest` metres.

    A file gives each edge as a curve in space and as a curve on the surface. If the two disagree, OpenCascade widens
    the edge's tolerance to cover both, and its booleans then fail near that edge.
    """
    if all(BRep_Tool.Tolerance_s(edge.wrapped) <= loosest for edge in face.Edges()):
        return face
    rebuilt = face.copy()
    for edge in rebuilt.Edges():
        ShapeBuild_Edge().RemoveCurve3d(edge.wrapped)
    ShapeFix_ShapeTolerance().SetTolerance(rebuilt.wrapped, TIGHT)
    BRepLib.BuildCurves3d_s(rebuilt.wrapped, TIGHT)
    BRepLib.SameParameter_s(rebuilt.wrapped, TIGHT, True)
    return rebuilt if rebuilt.isValid() else face


def sewn(faces: Sequence[cq.Shape], gap: float) -> cq.Shape:
    sewing = BRepBuilderAPI_Sewing(gap)
    for face in faces:
        sewing.Add(face.wrapped)
    sewing.Perform()
    return cq.Shape.cast(sewing.SewedShape())


def solids(faces: Sequence[cq.Face], mirrored: bool, gap: float) -> list[cq.Solid]:
    """The closed solids that the faces make with a lid on each opening. There are none if any stays open."""
    sides: list[cq.Shape] = [face.copy() for face in faces]
    if mirrored:
        sides = [face for face in sides if max(-(box := face.BoundingBox()).ymin, box.ymax) > gap]
        sides += [face.mirror("XZ") for face in sides]
    surface = sewn(sides, gap)
    free = ShapeAnalysis_FreeBounds(surface.wrapped, False, False).GetClosedWires()
    rims = [] if free.IsNull() else cq.Shape.cast(free).Wires()
    if lids := _lids(rims, gap):
        if any(lid.Area() <= gap**2 for lid in lids):  # that opening is a slit, which a wider gap will sew up
            return []
        surface = sewn([surface, *lids], gap)
    shells = surface.Shells() or [cq.Shell.makeShell([face]) for face in surface.Faces()]
    made = [cq.Solid.makeSolid(shell) for shell in shells]
    made = [solid if solid.isValid() else solid.fix() for solid in made]
    return made if all(map(is_closed, made)) else []


def _lids(rims: Sequence[cq.Wire], gap: float) -> list[cq.Shape]:
    """A lid on each rim. A rim in the flat lid of a larger one, as a moonpool's is, makes a hole in that lid."""
    waiting = sorted(rims, key=lambda rim: -rim.BoundingBox().DiagonalLength)
    lids = []
    while waiting:
        rim = waiting.pop(0)
        faces = _lid(rim, gap)
        if len(faces) == 1 and faces[0].geomType() == "PLANE":
            wells = [other for other in waiting if all(faces[0].distance(corner) <= gap for corner in other.Vertices())]
            if wells:
                faces = [cq.Face.makeFromWires(rim, wells)]
                waiting = [other for other in waiting if other not in wells]
        lids += faces
    return lids


def _lid(rim: cq.Wire, gap: float) -> list[cq.Shape]:
    """A flat face, or else faces of level lines from the port side to its image."""
    try:
        return [cq.Face.makeFromWires(rim)]
    except ValueError:
        pass
    box = rim.BoundingBox()
    middle, size = (0.0, box.center.y, 0.0), box.DiagonalLength
    port = cq.Solid.makeBox(3 * size, size, 3 * size, (box.xmin - size, box.center.y, box.zmin - size))
    edges = [edge for edge in rim.intersect(port).Edges() if max((own := edge.BoundingBox()).xlen, own.zlen) > gap]
    return [cq.Face.makeRuledSurface(edge, edge.mirror("XZ", middle).Edges()[0]) for edge in map(_bare, edges)]


def _bare(edge: cq.Edge) -> cq.Edge:
    """A new edge on the same curve. A ruled face is not valid if it is made from an edge that runs backwards."""
    first, last = BRep_Tool.Range_s(edge.wrapped)
    return cq.Edge(BRepBuilderAPI_MakeEdge(BRep_Tool.Curve_s(edge.wrapped, first, last), first, last).Edge())
