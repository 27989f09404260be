"""A solid put together from flat faces and sheets of ruled cells, which share their edges exactly."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Builder
from OCP.Geom import Geom_BSplineCurve, Geom_BSplineSurface, Geom_Line, Geom_Plane
from OCP.Geom2d import Geom2d_BSplineCurve
from OCP.gp import gp_Dir, gp_Pnt, gp_Pnt2d
from OCP.TColgp import TColgp_Array1OfPnt, TColgp_Array1OfPnt2d, TColgp_Array2OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from OCP.TopAbs import TopAbs_FORWARD, TopAbs_REVERSED
from OCP.TopoDS import TopoDS, TopoDS_Edge, TopoDS_Face, TopoDS_Shell, TopoDS_Solid, TopoDS_Vertex, TopoDS_Wire

from cadnav.hull.brep import TOLERANCE, occ_array
from cadnav.units import Floats

FLAT = 1e-9  # m

Corner = tuple[float, ...]
Path = tuple[Corner, ...]  # an edge, straight from each corner to the next


def _knots(values: Sequence[float]) -> tuple[Any, Any]:
    return occ_array(TColStd_Array1OfReal, values), occ_array(TColStd_Array1OfInteger, [2, *[1] * (len(values) - 2), 2])


class Builder:
    """Faces are given as seen from outside, with their outlines anticlockwise."""

    def __init__(self) -> None:
        self._builder, self._shell = BRep_Builder(), TopoDS_Shell()
        self._builder.MakeShell(self._shell)
        self._vertices: dict[Corner, TopoDS_Vertex] = {}
        self._open: dict[Path, tuple[TopoDS_Edge, list[float]]] = {}  # edges that have one face so far

    def flat(self, normal: Sequence[float], *outlines: Sequence[Path]) -> None:
        """A face with any holes after its outline."""
        face = TopoDS_Face()
        self._builder.MakeFace(face, Geom_Plane(gp_Pnt(*outlines[0][0][0]), gp_Dir(*normal)), TOLERANCE)
        for paths in outlines:
            self._wire(face, [self._edge(path)[0] for path in paths])
        self._builder.Add(self._shell, face)

    def sheet(self, points: Floats) -> None:
        """A face through `points[u, v, (x, y, z)]`, whose normal is along u crossed with along v."""
        grid = [tuple(map(tuple, row)) for row in points.tolist()]
        paths = tuple(row[0] for row in grid), grid[-1], tuple(row[-1] for row in grid[::-1]), grid[0][::-1]
        normal = np.cross(points[1:, 1:] - points[:-1, :-1], points[:-1, 1:] - points[1:, :-1]).sum(axis=(0, 1))
        normal /= np.linalg.norm(normal)
        if np.abs((points - points[0, 0]) @ normal).max() < FLAT:
            self.flat(normal.tolist(), paths)
            return
        u, v = (
            np.r_[0.0, np.cumsum(np.linalg.norm(np.diff(points, axis=k), axis=2).mean(axis=1 - k))].tolist()
            for k in (0, 1)
        )
        poles = TColgp_Array2OfPnt(1, len(u), 1, len(v))
        for i, row in enumerate(grid, 1):
            for j, point in enumerate(row, 1):
                poles.SetValue(i, j, gp_Pnt(*point))
        (u_knots, u_counts), (v_knots, v_counts) = _knots(u), _knots(v)
        face, edges = TopoDS_Face(), []
        self._builder.MakeFace(face, Geom_BSplineSurface(poles, u_knots, v_knots, u_counts, v_counts, 1, 1), TOLERANCE)
        sides = (
            [(a, 0.0) for a in u],
            [(u[-1], b) for b in v],
            [(a, v[-1]) for a in u[::-1]],
            [(0.0, b) for b in v[::-1]],
        )
        for path, side in zip(paths, sides, strict=True):
            edge, knots = self._edge(path)
            places = [gp_Pnt2d(*place) for place in side[:: 1 if edge.Orientation() == TopAbs_FORWARD else -1]]
            curve = Geom2d_BSplineCurve(occ_array(TColgp_Array1OfPnt2d, places), *_knots(knots), 1)
            self._builder.UpdateEdge(edge, curve, face, TOLERANCE)
            self._builder.Range(edge, 0.0, knots[-1])
            edges.append(edge)
        self._wire(face, edges)
        self._builder.Add(self._shell, face)

    def solid(self) -> cq.Solid | None:
        """None if the faces leave it open."""
        if self._open:
            return None
        self._shell.Closed(True)
        self._builder.MakeSolid(solid := TopoDS_Solid())
        self._builder.Add(solid, self._shell)
        return cq.Solid(solid)

    def _wire(self, face: TopoDS_Face, edges: Sequence[Any]) -> None:
        self._builder.MakeWire(wire := TopoDS_Wire())
        for edge in edges:
            self._builder.Add(wire, edge)
        wire.Closed(True)
        self._builder.Add(face, wire)

    def _edge(self, path: Path) -> tuple[Any, list[float]]:
        """The edge, and its parameter at each corner."""
        if (known := self._open.pop(path[::-1], None)) is not None:
            return TopoDS.Edge(known[0].Reversed()), known[1]
        knots = [0.0, *accumulate(map(math.dist, path, path[1:]))]
        if len(path) == 2:
            curve = Geom_Line(gp_Pnt(*path[0]), gp_Dir(*(b - a for a, b in zip(*path, strict=True))))
        else:
            curve = Geom_BSplineCurve(
                occ_array(TColgp_Array1OfPnt, [gp_Pnt(*each) for each in path]), *_knots(knots), 1
            )
        self._builder.MakeEdge(edge := TopoDS_Edge(), curve, TOLERANCE)
        self._builder.Range(edge, 0.0, knots[-1])
        for corner, way in ((path[0], TopAbs_FORWARD), (path[-1], TopAbs_REVERSED)):
            if corner not in self._vertices:
                self._builder.MakeVertex(self._vertices.setdefault(corner, TopoDS_Vertex()), gp_Pnt(*corner), TOLERANCE)
            self._builder.Add(edge, self._vertices[corner].Oriented(way))
        self._open[path] = edge, knots
        return edge, knots
