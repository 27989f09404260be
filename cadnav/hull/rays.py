"""Rays from a few points through a closed mesh."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cadnav.hull.spanning import plane_axes
from cadnav.units import Flags, Floats


class Hits(NamedTuple):
    is_inside: Flags  # whether each point lies inside the mesh
    distance: Floats  # from each point along its ray to the mesh, m; infinite if the ray misses


def cast(points: Floats, direction: Floats, corners: Floats) -> Hits:
    """Follow parallel rays through a mesh.

    Args:
        points: Where the rays start, `[k, (x, y, z)]`. A ray should not run exactly through an edge.
        direction: A unit vector.
        corners: The mesh, `[triangle, corner, (x, y, z)]`, closed and facing outwards. Its bodies may overlap.
    """
    axes = np.vstack([plane_axes(direction), direction])
    corners = corners @ axes.T
    low = corners[..., :2].min(axis=1)
    high = corners[..., :2].max(axis=1)
    is_inside = np.zeros(len(points), dtype=bool)
    distance = np.full(len(points), np.inf)
    for k, point in enumerate(points @ axes.T):
        spokes = corners[np.all((low <= point[:2]) & (point[:2] <= high), axis=1)] - point
        # The area opposite each corner, seen along the ray, is that corner's weight in the point that is hit.
        weights = np.cross(np.roll(spokes, -1, axis=1), np.roll(spokes, -2, axis=1))[..., 2]
        is_hit = np.all(weights > 0.0, axis=1) | np.all(weights < 0.0, axis=1)
        areas = weights[is_hit].sum(axis=1)
        ranges = np.sum(weights[is_hit] * spokes[is_hit, :, 2], axis=1) / areas
        is_inside[k] = np.sign(areas[ranges > 0.0]).sum() > 0
        distance[k] = ranges[ranges > 0.0].min(initial=np.inf)
    return Hits(is_inside, distance)
