"""Triangles that stand in for OpenCascade's faces, and a solid made of triangles."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeVertex
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.Geom import Geom_Plane
from OCP.gp import gp_Dir, gp_Pnt
from OCP.IMeshTools import IMeshTools_Parameters
from OCP.TopAbs import TopAbs_EDGE, TopAbs_REVERSED
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Face, TopoDS_Shell, TopoDS_Solid, TopoDS_Wire

from cadnav.errors import InputError, SolveError
from cadnav.hull import topology
from cadnav.hull.mesh import area_vectors
from cadnav.hull.spanning import plane_axes
from cadnav.hull.welding import without_needles
from cadnav.units import Floats, Ints

MAX_TURN = 0.5  # radians, from one segment of an edge to the next
FINE = 3e-5  # a deflection, as a share of the size, at which `fair_triangles` misses about 1e-5 of a hull's volume


class _Meshed(NamedTuple):
    face: cq.Face
    mesh: Any  # OpenCascade's
    location: TopLoc_Location
    points: Floats
    faces: Ints  # facing outwards


def _meshed(shape: cq.Shape, deflection: float) -> Iterator[_Meshed]:
    copy = shape.copy()
    parameters = IMeshTools_Parameters()
    parameters.Deflection = deflection
    parameters.Angle = MAX_TURN
    # Without this, a face is meshed no finer than the tolerance of its worst edge, which in a file may be centimetres.
    parameters.ForceFaceDeflection = True
    BRepMesh_IncrementalMesh(copy.wrapped, parameters)
    for face in copy.Faces():
        meshed = _stored_mesh(face)
        if meshed is None:
            where = topology.place(np.array(face.Center().toTuple()))
            raise SolveError(f"OpenCascade cannot mesh the face {where}; rebuild that face")
        yield meshed


def _stored_mesh(face: cq.Face) -> _Meshed | None:
    location = TopLoc_Location()
    mesh = BRep_Tool.Triangulation_s(face.wrapped, location)
    if mesh is None or not mesh.NbTriangles():
        return None
    move = location.Transformation()
    points = np.array([mesh.Node(k + 1).Transformed(move).Coord() for k in range(mesh.NbNodes())])
    index = np.array([mesh.Triangle(k + 1).Get() for k in range(mesh.NbTriangles())]) - 1
    if face.wrapped.Orientation() == TopAbs_REVERSED:
        index = index[:, ::-1]
    return _Meshed(face, mesh, location, points, index)


def has_surface(face: cq.Face) -> bool:
    """False for a face of tessellated STEP, which is triangles alone."""
    return BRep_Tool.IsGeometric_s(face.wrapped)


def stored_triangles(face: cq.Face) -> Floats:
    """The mesh `[triangle, corner, (x, y, z)]` that a face carries already, which may be empty."""
    meshed = _stored_mesh(face)
    if meshed is None:
        return np.zeros((0, 3, 3))
    if meshed.faces.min() < 0 or meshed.faces.max() >= len(meshed.points):
        raise InputError(f"a tessellated face names a point beyond its {len(meshed.points):,}; export it again")
    return meshed.points[meshed.faces]


def triangles(shape: cq.Shape, deflection: float) -> Floats:
    """A mesh `[triangle, corner, (x, y, z)]` with its corners on the shape, which itself is left unmeshed."""
    return np.concatenate([each.points[each.faces] for each in _meshed(shape, deflection)])


def fair_triangles(shape: cq.Shape, deflection: float) -> Floats:
    """A mesh that lies as much outside the shape as inside it, so that its volumes have no bias.

    Flat triangles miss the bulge of a curved face. Quartering each at the middles of its sides recovers three
    quarters of that, so those middles are moved out by a third more.
    """
    found = list(_meshed(shape, deflection))
    corners = np.concatenate([each.points[each.faces] for each in found])
    middles = np.concatenate([_middles(each) for each in found])
    chords = np.roll(corners, -1, axis=1) - corners
    bulge = middles - (corners + np.roll(corners, -1, axis=1)) / 2.0
    squares = np.sum(chords * chords, axis=2, keepdims=True)
    bulge -= chords * np.sum(bulge * chords, axis=2, keepdims=True) / np.where(squares > 0.0, squares, 1.0)
    if np.abs(bulge).max() <= 1e-6 * deflection:
        return corners
    six = np.concatenate([corners, middles + bulge / 3.0], axis=1)
    return six[:, [(0, 3, 5), (1, 4, 3), (2, 5, 4), (3, 4, 5)]].reshape(-1, 3, 3)


def _middles(meshed: _Meshed) -> Floats:
    """The point of the face half way along each side of each triangle. On an edge, its neighbours have the same."""
    face, mesh, location, points, index = meshed
    sides = np.sort(np.stack([index, np.roll(index, -1, axis=1)], axis=2), axis=2)
    keys, inverse = np.unique(sides[..., 0] * len(points) + sides[..., 1], return_inverse=True)
    uv = np.array([mesh.UVNode(k + 1).Coord() for k in range(len(points))])
    surface = BRepAdaptor_Surface(face.wrapped)
    between = (uv[keys // len(points)] + uv[keys % len(points)]) / 2.0
    found = {key: surface.Value(u, v).Coord() for key, (u, v) in zip(keys.tolist(), between.tolist(), strict=True)}
    explorer = TopExp_Explorer(face.wrapped, TopAbs_EDGE)
    while explorer.More():
        edge = TopoDS.Edge(explorer.Current())
        explorer.Next()
        if (polygon := BRep_Tool.PolygonOnTriangulation_s(edge, mesh, location)) is None:
            continue
        curve = None if BRep_Tool.Degenerated_s(edge) else BRepAdaptor_Curve(edge)
        nodes = [(polygon.Node(k + 1) - 1, polygon.Parameter(k + 1)) for k in range(polygon.NbNodes())]
        for (a, start), (b, end) in pairwise(nodes):
            found[min(a, b) * len(points) + max(a, b)] = (
                curve.Value((start + end) / 2.0).Coord() if curve else tuple(points[a])
            )
    return np.array([found[key] for key in keys.tolist()])[inverse].reshape(-1, 3, 3)


def mesh_solid(corners: Floats) -> cq.Shape:
    """One flat face for each triangle of a closed mesh: a solid, or a compound of them."""
    surface = without_needles(topology.welded(corners))
    normals = area_vectors(surface.corners)
    for face in np.flatnonzero(~normals.any(axis=1)):  # a needle that is left lies in any plane through it
        side = np.diff(surface.points[surface.faces[face, :2]], axis=0)[0]
        normals[face] = plane_axes(side / np.linalg.norm(side))[0]
    builder = BRep_Builder()
    points = [gp_Pnt(*point) for point in surface.points.tolist()]
    vertices = [BRepBuilderAPI_MakeVertex(point).Vertex() for point in points]
    edges: dict[tuple[int, int], Any] = {}
    shells: dict[int, TopoDS_Shell] = {}
    bodies = topology.shells(surface).of_side[0].tolist()
    for ring, normal, body in zip(surface.faces.tolist(), normals.tolist(), bodies, strict=True):
        if body not in shells:
            builder.MakeShell(shells.setdefault(body, TopoDS_Shell()))
        face, wire = TopoDS_Face(), TopoDS_Wire()
        builder.MakeFace(face, Geom_Plane(points[ring[0]], gp_Dir(*normal)), 1e-7)
        builder.MakeWire(wire)
        for a, b in pairwise([*ring, ring[0]]):
            if (b, a) in edges:
                builder.Add(wire, edges.pop((b, a)).Reversed())
            else:
                builder.Add(wire, edges.setdefault((a, b), BRepBuilderAPI_MakeEdge(vertices[a], vertices[b]).Edge()))
        builder.Add(face, wire)
        builder.Add(shells[body], face)
    solids = []
    for shell in shells.values():
        shell.Closed(True)
        builder.MakeSolid(solid := TopoDS_Solid())
        builder.Add(solid, shell)
        solids.append(cq.Solid(solid))
    return solids[0] if len(solids) == 1 else cq.Compound.makeCompound(solids)
