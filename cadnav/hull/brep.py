"""Vertices, edges and faces from the poles of a loft. Each vertex and edge is made once, so no tolerance grows."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from OCP.BRep import BRep_Builder
from OCP.Geom import Geom_BSplineCurve, Geom_BSplineSurface, Geom_Line, Geom_Plane
from OCP.Geom2d import Geom2d_BSplineCurve
from OCP.gp import gp_Dir, gp_Pnt, gp_Pnt2d
from OCP.TColgp import TColgp_Array1OfPnt, TColgp_Array1OfPnt2d, TColgp_Array2OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from OCP.TopAbs import TopAbs_FORWARD, TopAbs_REVERSED
from OCP.TopoDS import TopoDS_Edge, TopoDS_Face, TopoDS_Vertex, TopoDS_Wire

from cadnav.hull import curves
from cadnav.units import Floats

TOLERANCE = 1e-7  # OpenCascade's own
EXACT = 1e-10  # m; poles this close to a line or a plane are on it


def occ_array(kind: Any, values: Sequence[Any]) -> Any:
    """An OpenCascade array of the class `kind`, numbered from 1."""
    array = kind(1, len(values))
    for k, value in enumerate(values, 1):
        array.SetValue(k, value)
    return array


def _knot_vector(knots: Floats) -> tuple[Any, Any]:
    """Knots and multiplicities of a cubic spline with a continuous tangent."""
    return occ_array(TColStd_Array1OfReal, knots.tolist()), occ_array(
        TColStd_Array1OfInteger, [4, *[2] * (len(knots) - 2), 4]
    )


def _spline_poles(poles: Floats) -> Floats:
    """The Bézier poles that such a spline keeps: all but the joints."""
    return np.delete(poles, np.s_[3:-1:3], axis=0)


def spline(knots: Floats, poles: Floats) -> Geom_BSplineCurve:
    """The curve of smoothly joined Bézier `poles[3n + 1, (x, y, z)]`."""
    points = occ_array(TColgp_Array1OfPnt, [gp_Pnt(*pole) for pole in _spline_poles(poles).tolist()])
    return Geom_BSplineCurve(points, *_knot_vector(knots), 3)


def pole_places(knots: Floats) -> Floats:
    """The parameter at which each pole of a chain of cubics stands."""
    return curves.join(curves.straight(knots[:-1], knots[1:]))


def surface_of(poles: Floats, x: Floats, knots: Floats) -> Geom_Plane | Geom_BSplineSurface:
    """The surface of Bézier `poles[along x, round the section, (x, y, z)]`; a plane if they lie in one."""
    normal = np.cross(poles[1:, 1:] - poles[:-1, :-1], poles[:-1, 1:] - poles[1:, :-1]).sum(axis=(0, 1))
    normal /= np.linalg.norm(normal)
    if np.abs((poles - poles[0, 0]) @ normal).max() < EXACT:
        return Geom_Plane(gp_Pnt(*poles[0, 0]), gp_Dir(*normal))
    kept = _spline_poles(_spline_poles(poles).swapaxes(0, 1)).swapaxes(0, 1)
    grid = TColgp_Array2OfPnt(1, kept.shape[0], 1, kept.shape[1])
    for i, row in enumerate(kept.tolist(), 1):
        for j, pole in enumerate(row, 1):
            grid.SetValue(i, j, gp_Pnt(*pole))
    u, u_counts = _knot_vector(x)
    v, v_counts = _knot_vector(knots)
    return Geom_BSplineSurface(grid, u, v, u_counts, v_counts, 3, 3)


class Side(NamedTuple):
    """One edge of a face, from `start` to `end` in the face's (x, knot)."""

    poles: Floats
    knots: Floats
    start: tuple[float, float]
    end: tuple[float, float]
    forward: bool  # whether the outline of the face runs the same way
    owner: Hashable = None  # sides with the same poles share an edge only if they have the same owner


class FaceBuilder:
    """Builds faces that share the vertices and edges whose poles are the same."""

    def __init__(self) -> None:
        self._builder = BRep_Builder()
        self._vertices: dict[bytes, TopoDS_Vertex] = {}
        self._edges: dict[tuple[bytes, Hashable], tuple[TopoDS_Edge, float, float]] = {}
        self._twins: dict[bytes, tuple[Floats, bool]] = {}

    def merge_points(self, point: Floats, other: Floats) -> None:
        """Let `point` use the vertex of `other`, from which it differs by rounding alone."""
        self._vertices[point.tobytes()] = self._vertex(other)

    def merge_edges(self, poles: Floats, other: Floats, same_way: bool) -> None:
        """Let the cubic `poles` use the edge of the cubic `other`, from which it differs by rounding alone."""
        self._twins[poles.tobytes()] = (other, same_way)

    def transverse_face(self, outline: Sequence[Side]) -> TopoDS_Face:
        """A flat face that looks forward, inside an outline that runs anticlockwise in (y, z)."""
        return self.face(Geom_Plane(gp_Pnt(*outline[0].poles[0]), gp_Dir(1.0, 0.0, 0.0)), outline)

    def face(self, surface: Any, outline: Sequence[Side]) -> TopoDS_Face:
        """The part of a surface inside an outline."""
        face = TopoDS_Face()
        wire = TopoDS_Wire()
        self._builder.MakeFace(face, surface, TOLERANCE)
        self._builder.MakeWire(wire)
        is_flat = isinstance(surface, Geom_Plane)
        for side in map(self._on_twin, outline):
            is_point = bool(np.all(side.poles == side.poles[0]))
            if is_flat and is_point:
                continue
            edge, first, last = self._edge(side, None) if is_point else self._shared_edge(side)
            if not is_flat:
                ends = occ_array(TColgp_Array1OfPnt2d, [gp_Pnt2d(*side.start), gp_Pnt2d(*side.end)])
                knots = occ_array(TColStd_Array1OfReal, [first, last]), occ_array(TColStd_Array1OfInteger, [2, 2])
                self._builder.UpdateEdge(edge, Geom2d_BSplineCurve(ends, *knots, 1), face, TOLERANCE)
                self._builder.Range(edge, first, last)
            self._builder.Add(wire, edge if side.forward else edge.Reversed())
        wire.Closed(True)
        self._builder.Add(face, wire)
        return face

    def _on_twin(self, side: Side) -> Side:
        poles, same_way = self._twins.get(side.poles.tobytes(), (side.poles, True))
        if same_way:
            return side._replace(poles=poles)
        return side._replace(poles=poles, start=side.end, end=side.start, forward=not side.forward)

    def _shared_edge(self, side: Side) -> tuple[TopoDS_Edge, float, float]:
        key = (side.poles.tobytes(), side.owner)
        if key not in self._edges:
            start = side.poles[0]
            chord = side.poles[-1] - start
            share = (pole_places(side.knots) - side.knots[0]) / (side.knots[-1] - side.knots[0])
            if np.abs(start + share[:, None] * chord - side.poles).max() < EXACT:
                line = side._replace(knots=np.array([0.0, np.linalg.norm(chord)]))
                self._edges[key] = self._edge(line, Geom_Line(gp_Pnt(*start), gp_Dir(*chord)))
            else:
                self._edges[key] = self._edge(side, spline(side.knots, side.poles))
        return self._edges[key]

    def _edge(self, side: Side, curve: Any) -> tuple[TopoDS_Edge, float, float]:
        """A new edge and its parameter range. With no curve it is the point to which a face closes."""
        edge = TopoDS_Edge()
        first = float(side.knots[0])
        last = float(side.knots[-1])
        if curve is None:
            self._builder.MakeEdge(edge)
            self._builder.Degenerated(edge, True)
        else:
            self._builder.MakeEdge(edge, curve, TOLERANCE)
            self._builder.Range(edge, first, last)
        self._builder.Add(edge, self._vertex(side.poles[0]).Oriented(TopAbs_FORWARD))
        self._builder.Add(edge, self._vertex(side.poles[-1]).Oriented(TopAbs_REVERSED))
        return edge, first, last

    def _vertex(self, point: Floats) -> TopoDS_Vertex:
        key = point.tobytes()
        if key not in self._vertices:
            self._vertices[key] = TopoDS_Vertex()
            self._builder.MakeVertex(self._vertices[key], gp_Pnt(*point), TOLERANCE)
        return self._vertices[key]
