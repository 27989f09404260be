"""A solid beside the table that it was lofted from: every offset, and the top and the bottom between stations.

Which offsets must lie on the solid is decided here from the table. The loft's own decision, `profile_ranges`, is not
used, so that a fault in it cannot excuse itself. The two share only simple tests of a section's points.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import cadquery as cq
import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Tool
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.gp import gp_Pnt
from OCP.ShapeAnalysis import ShapeAnalysis_Surface

from cadnav.hull.offsets import SAME, Offsets, Station, first_gap, leading_zeros
from cadnav.hull.profile import has_breadth_at, is_padded
from cadnav.progress import Progress, steps
from cadnav.units import Flags, Floats, Point

ON_SURFACE = 1e-9  # m; a point this close needs no closer search
HEIGHT_TOLERANCE = 0.005  # of the depth; the solid's top and bottom are read from its triangles
BETWEEN_STATIONS = (0.05, 0.5, 0.95)  # the shares of each interval at which they are read


class Fidelity(NamedTuple):
    """How closely a solid follows its table."""

    distance: float  # the greatest from an offset to the solid, m
    farthest: Point  # that offset
    measured: int  # the number of offsets
    skipped: int  # the number of zeros that stand for no hull
    height_faults: tuple[str, ...]


def fidelity(offsets: Offsets, solid: cq.Shape, triangles: Floats, progress: Progress | None) -> Fidelity:
    """Measure a solid against a table of offsets.

    Args:
        offsets: The table as the user gave it.
        solid: The solid to judge.
        triangles: The same solid as `[triangle, corner, (x, y, z)]`, m.
        progress: Called with the work in hand, the count done and the total.
    """
    points = []
    skipped = 0
    for stations in offsets.between_steps:
        for index, station in enumerate(stations):
            neighbours = [*stations[max(index - 1, 0) : index], *stations[index + 1 : index + 2]]
            on_hull = _on_hull(station, neighbours, bool(offsets.waterlines))
            points += [(station.x, *point) for point, kept in zip(station.points, on_hull, strict=True) if kept]
            skipped += int(np.count_nonzero(~on_hull))
    distances = _distances(solid, points, progress)
    worst = int(np.argmax(distances))
    faults = tuple(_height_faults(offsets, triangles))
    return Fidelity(distances[worst], Point(*points[worst]), len(points), skipped, faults)


def _from_top(station: Station, is_top: bool) -> Floats:
    """A station's outline from its top downwards; or from its bottom, turned upside down."""
    outline = station.outline_to_rail
    return outline[::-1] if is_top else outline * (1.0, -1.0)


def _runs_into_post(outline: Floats, neighbour: Floats) -> bool:
    """Whether the top of the next station stands over the middle of a run of zeros, and so leads to the head of it."""
    zeros = leading_zeros(outline)
    foot = zeros[-1] if outline[:, 0].any() else neighbour[-1, 1]
    return bool(np.ptp(leading_zeros(neighbour)) <= SAME and neighbour[0, 1] > (zeros[0] + foot) / 2.0)


def _on_hull(station: Station, neighbours: Sequence[Station], is_grid: bool) -> Flags:
    """Which of a station's offsets must lie on the solid.

    Every offset with breadth must. So must a zero that has breadth next to it, in its own station or at its height in a
    neighbouring station. So must the end of a stem or a stern post, unless a neighbour has zeros there too.

    A list of points has two exceptions. Zeros that only pad a section are not measured. Nor is a zero measured for the
    sake of a neighbour that is itself in two pieces.
    """
    y, z = np.array(station.points).T
    wide = y > 0.0
    on_hull = wide | np.r_[wide[1:], False] | np.r_[False, wide[:-1]]
    for neighbour in neighbours:
        if is_grid or not first_gap(np.array(neighbour.points)):
            on_hull |= has_breadth_at(neighbour.outline, z)
    for is_top in (False, True):
        outline = _from_top(station, is_top)
        others = [_from_top(neighbour, is_top) for neighbour in neighbours]
        if station.has_breadth and not is_grid and is_padded(outline, others):
            on_hull &= wide | ((z if is_top else -z) <= leading_zeros(outline)[-1])
        zeros_repeat = any(np.ptp(leading_zeros(other)) > SAME for other in others)
        if not zeros_repeat and any(_runs_into_post(outline, other) for other in others):
            on_hull |= z == (z.max() if is_top else z.min())
    return on_hull


def _distances(solid: cq.Shape, points: Sequence[tuple[float, ...]], progress: Progress | None) -> list[float]:
    """From each point to the surface of the solid, m."""
    faces = solid.Faces()
    low, high = np.array([_box(face) for face in faces]).swapaxes(0, 1)
    # A curved face of a loft is the whole of its surface, on which a point is found much faster than on a face.
    surfaces = [
        None if face.geomType() == "PLANE" else ShapeAnalysis_Surface(BRep_Tool.Surface_s(face.wrapped))
        for face in faces
    ]
    distances = []
    for point in steps(points, "Measuring the offsets", progress):
        least = np.linalg.norm(point - np.clip(point, low, high), axis=1)
        near = np.argsort(least)
        nearest = math.inf
        for index in near[least[near] <= ON_SURFACE]:
            surface = surfaces[index]
            if surface is not None and nearest > ON_SURFACE:
                found = surface.ValueOfUV(gp_Pnt(*point), ON_SURFACE)
                nearest = min(nearest, surface.Value(found).Distance(gp_Pnt(*point)))
        if nearest > ON_SURFACE:
            nearest = math.inf
            vertex = cq.Vertex.makeVertex(*point)
            for index in near:
                if nearest <= max(least[index], ON_SURFACE):
                    break
                nearest = min(nearest, BRepExtrema_DistShapeShape(vertex.wrapped, faces[index].wrapped).Value())
        distances.append(nearest)
    return distances


def _box(face: cq.Face) -> Floats:
    """The least and the greatest (x, y, z) of a box that holds a face, though not tightly."""
    box = Bnd_Box()
    BRepBndLib.Add_s(face.wrapped, box, False)
    return np.array([box.CornerMin().Coord(), box.CornerMax().Coord()])


def _height_faults(offsets: Offsets, triangles: Floats) -> Iterator[str]:
    """The worst place at which the top, and then the bottom, leaves the heights of the stations on either side."""
    start = triangles[..., ::2].reshape(-1, 2)
    end = np.roll(triangles[..., ::2], -1, axis=1).reshape(-1, 2)
    start, end = start[start[:, 0] < end[:, 0]], end[start[:, 0] < end[:, 0]]
    tolerance = HEIGHT_TOLERANCE * np.ptp(triangles[..., 2])
    misses: dict[str, list[tuple[float, str]]] = {"top": [], "bottom": []}
    for aft, fore in (pair for stations in offsets.between_steps for pair in pairwise(stations)):
        near = (start[:, 0] < fore.x) & (end[:, 0] > aft.x)
        ranges = {"top": _top_range(aft, fore, True), "bottom": -_top_range(aft, fore, False)[::-1]}
        for share in BETWEEN_STATIONS:
            x = aft.x + share * (fore.x - aft.x)
            heights = _heights_at(x, start[near], end[near])
            if not len(heights):
                yield f"the solid has no section at x = {x:.4g} m"
                return
            for name, z in (("top", heights.max()), ("bottom", heights.min())):
                low, high = ranges[name]
                given = f"{low:.4g}" if high - low <= SAME else f"{low:.4g} to {high:.4g}"
                text = f"the {name} of the solid at x = {x:.4g} m is at z = {z:.4g} m, where the offsets give {given} m"
                misses[name].append((max(low - z, z - high), text))
    for found in misses.values():
        miss, text = max(found)
        if miss > tolerance:
            yield text


def _heights_at(x: float, start: Floats, end: Floats) -> Floats:
    """The z at which edges from `start[k, (x, z)]` forward to `end` cross a section."""
    crosses = (start[:, 0] <= x) & (x <= end[:, 0])
    (x0, z0), (x1, z1) = start[crosses].T, end[crosses].T
    return z0 + (z1 - z0) * (x - x0) / (x1 - x0)


def _top_range(aft: Station, fore: Station, is_top: bool) -> Floats:
    """The least and the greatest height that the top may have between two stations. A bottom is turned upside down."""
    outlines = (_from_top(aft, is_top), _from_top(fore, is_top))
    least = []
    greatest = []
    for station, own, other in zip((aft, fore), outlines, outlines[::-1], strict=True):
        zeros = leading_zeros(own)
        facing = zeros[has_breadth_at(other, zeros) & (not is_padded(own, [other]))]
        must_reach = max([zeros[-1], *facing])
        may_reach = own[:, 1].max()
        if _runs_into_post(own, other) and (not station.has_breadth or len(facing) > 1):
            must_reach = zeros[0]
        elif station.has_breadth and np.ptp(leading_zeros(other)) <= SAME and other[0, 1] < zeros[-1]:
            may_reach = own[len(zeros) - 1 :, 1].max()  # the post ends at its station
        least.append(must_reach)
        greatest.append(may_reach)
    return np.array([min(least), max(greatest)])
