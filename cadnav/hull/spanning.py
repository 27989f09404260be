"""Triangles that span a ring of points."""

from __future__ import annotations

import numpy as np
import shapely

from cadnav.units import Floats, Ints


def filled(ring: Floats) -> Ints | None:
    """Triangles that fill a nearly flat polygon `ring[k, (x, y, z)]`, facing as it does; None if it crosses itself."""
    normal = np.cross(ring - ring[0], np.roll(ring, -1, axis=0) - ring[0]).sum(axis=0)
    plan = np.delete(ring, np.argmax(np.abs(normal)), axis=1)
    index = {point: k for k, point in enumerate(map(tuple, plan.tolist()))}
    if len(index) < len(ring) or not shapely.is_valid(polygon := shapely.Polygon(plan)):
        return None
    try:
        corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(polygon)).reshape(-1, 4, 2)[:, :3]
    except shapely.errors.GEOSException:
        return None
    # Corners taken in the ring's order face as it does, even where they lie in a line.
    faces = np.sort(np.reshape([index[y, z] for y, z in corners.reshape(-1, 2).tolist()], (-1, 3)), axis=1)
    return faces if len(faces) == len(ring) - 2 else None
