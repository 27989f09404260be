"""Exact booleans of closed meshes `[triangle, corner, (x, y, z)]`, by the Manifold library."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
from manifold3d import Manifold, Mesh64, OpType

from cadnav.hull import topology
from cadnav.hull.mesh import Mesh
from cadnav.hull.patches import Patches
from cadnav.hull.spanning import filled
from cadnav.units import Floats


def united(bodies: Sequence[Floats]) -> Floats | None:
    """None if a body touches itself along an edge, which Manifold does not take."""
    solids = [manifold(topology.welded(body)) for body in bodies]
    return None if any(solid.is_empty() for solid in solids) else corners_of(union(solids))


def common(hull: Mesh, side: Patches, ways: Sequence[float]) -> Floats:
    """What lies inside both a hull and a space. Twisted sides are taken as flat, so check its volume.

    Args:
        ways: 1 for the space, -1 for its image in the centre plane, or both.
    """
    lengths = [topology.welded(side.corners)] if isinstance(side, Mesh) else _lengths(side)
    space = union([manifold(each) for each in lengths])
    return np.concatenate([corners_of(_hull_solid(hull) ^ space.scale((1.0, way, 1.0))) for way in ways])


@lru_cache(maxsize=1)
def _hull_solid(hull: Mesh) -> Manifold:
    return manifold(topology.welded(hull.corners))


def _lengths(space: Patches) -> Iterator[topology.Surface]:
    """A space ruled between polygons, from each section to the next."""
    for span in np.unique(space.spans, axis=0):
        nets = space.nets[space.spans[:, 0] == span[0]]
        quads = np.concatenate([np.broadcast_to(span, (len(nets), 1, 2, 2)), nets], axis=1).reshape(-1, 3, 4)
        sides = topology.welded(quads.swapaxes(1, 2)[:, [(0, 2, 3), (0, 3, 1)]].reshape(-1, 3, 3))
        ends = [rim[lid] for rim in topology.rims(sides) if (lid := filled(sides.points[rim])) is not None]
        yield topology.Surface(sides.points, np.vstack([sides.faces, *ends]))


def union(solids: Sequence[Manifold]) -> Manifold:
    return Manifold.batch_boolean(list(solids), OpType.Add)


def manifold(surface: topology.Surface) -> Manifold:
    return Manifold(Mesh64(surface.points, surface.faces.astype(np.uint64)))


def corners_of(solid: Manifold) -> Floats:
    mesh = solid.to_mesh64()
    return np.asarray(mesh.vert_properties).reshape(-1, 3)[np.asarray(mesh.tri_verts)].reshape(-1, 3, 3)
