"""Triangles that span a ring of points `[k, (x, y, z)]`, as numbers of its points. They face as the ring does."""

from __future__ import annotations

import heapq
import math

import numpy as np
import shapely

from cadnav.hull.mesh import area_vectors
from cadnav.units import Floats, Ints

SLIT = 0.005  # area over girth squared; a ring with less is about 50 times as long as it is wide
NEARLY_FLAT = 0.9  # the area that a ring shows along its normal, over the area of its triangles


def ring_area(ring: Floats) -> Floats:
    """The ring's normal, as long as the area that it encloses when seen along that normal."""
    return np.cross(ring - ring[0], np.roll(ring, -1, axis=0) - ring[0]).sum(axis=0) / 2.0


def ring_normal(ring: Floats) -> Floats:
    """The ring's unit normal, or zero if it encloses nothing."""
    area = ring_area(ring)
    return area / (np.linalg.norm(area) or 1.0)


def plane_axes(normal: Floats) -> Floats:
    """Two unit vectors `[2, (x, y, z)]` that make right-handed axes with a unit `normal`."""
    first = np.cross(normal, np.eye(3)[np.argmin(np.abs(normal))])
    first /= np.linalg.norm(first)
    return np.array([first, np.cross(normal, first)])


def filled(ring: Floats) -> Ints | None:
    """Well-shaped triangles that fill a nearly flat ring, or None if it crosses itself when seen along its normal."""
    plan = np.delete(ring, np.argmax(np.abs(ring_area(ring))), axis=1)
    numbers = {point: k for k, point in enumerate(map(tuple, plan.tolist()))}
    if len(numbers) < len(ring):
        return None
    faces = plan_triangles(shapely.Polygon(plan), numbers)
    if faces is None or len(faces) != len(ring) - 2:
        return None
    # Corners taken in the ring's order face as it does, even where they lie in a line.
    return np.sort(faces, axis=1)


def plan_triangles(region: shapely.Geometry, numbers: dict[tuple[float, ...], int]) -> Ints | None:
    """Triangles that fill a plane region, as the `numbers` of its corners. None if it is not a valid region."""
    if not shapely.is_valid(region):
        return None
    try:
        triangles = shapely.constrained_delaunay_triangles(region)
        corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3].reshape(-1, 2)
        return np.array([numbers[tuple(corner)] for corner in corners.tolist()], dtype=np.int64).reshape(-1, 3)
    except (shapely.errors.GEOSException, KeyError):
        return None


def spanned(ring: Floats) -> tuple[Ints, float]:
    """Triangles that span any ring, and the width of the opening: that of the largest circle that fits in it, m."""
    girth = np.linalg.norm(ring - np.roll(ring, 1, axis=0), axis=1).sum()
    area = np.linalg.norm(ring_area(ring))
    flat = filled(ring) if area > SLIT * girth**2 else None
    # A ring that runs round a bend looks narrower than it is, when it is seen along one line.
    if flat is not None and area > NEARLY_FLAT * total_area(ring[flat]):
        outline = shapely.Polygon((ring - ring[0]) @ plane_axes(ring_normal(ring)).T)
        if outline.is_valid:
            return flat, 2.0 * shapely.maximum_inscribed_circle(outline, 0.02 * area / girth).length
    zipped = _by_shortest_diagonals(ring)
    triangles = ring[zipped]
    longest_sides = np.linalg.norm(triangles - np.roll(triangles, 1, axis=1), axis=2).max(axis=1)
    heights = 2.0 * np.linalg.norm(area_vectors(triangles), axis=1) / longest_sides
    return zipped, float(heights.max())


def total_area(corners: Floats) -> float:
    """The area of the triangles `[triangle, corner, (x, y, z)]`."""
    return float(np.linalg.norm(area_vectors(corners), axis=1).sum())


def _by_shortest_diagonals(ring: Floats) -> Ints:
    """Cut off one corner after another, each time by the shortest diagonal. That follows a slit round any bend."""
    points = ring.tolist()
    count = len(points)
    before = {k: (k - 1) % count for k in range(count)}
    after = {k: (k + 1) % count for k in range(count)}

    def cut(corner: int) -> tuple[float, int, int, int]:
        return math.dist(points[before[corner]], points[after[corner]]), before[corner], corner, after[corner]

    cuts = sorted(map(cut, range(count)))
    faces = []
    while len(after) > 2:
        _, first, corner, last = heapq.heappop(cuts)
        if after.get(first) != corner or after.get(corner) != last:
            continue
        faces.append((first, corner, last))
        del after[corner]
        after[first] = last
        before[last] = first
        heapq.heappush(cuts, cut(first))
        heapq.heappush(cuts, cut(last))
    return np.array(faces, dtype=np.int64)
