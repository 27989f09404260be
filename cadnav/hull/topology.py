"""How the triangles of a mesh join: shared corners, outer shells and the rims of openings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from cadnav.hull.mesh import area_vectors
from cadnav.units import Flags, Floats, Ints

MAX_PAIRS = 20_000_000  # of an edge or a face and a point near it; more than this is no mesh with a few cracks


class Surface(NamedTuple):
    """Triangles that share their corners. Edge 3f + k runs from corner k of face f to the next."""

    points: Floats
    faces: Ints

    @property
    def corners(self) -> Floats:
        return self.points[self.faces]

    @property
    def edges(self) -> tuple[Ints, Ints, Ints]:
        """Each edge's start and end, and a key that it shares with the others between those points."""
        start, end = self.faces.ravel(), np.roll(self.faces, -1, axis=1).ravel()
        return start, end, np.minimum(start, end) * len(self.points) + np.maximum(start, end)

    def free_edges(self) -> tuple[Ints, Ints, Ints]:
        """The edges that belong to one face alone, with their starts and ends."""
        start, end, keys = self.edges
        _, first, count = np.unique(keys, return_index=True, return_counts=True)
        free = first[count == 1]
        return free, start[free], end[free]


def place(points: Floats, unit: str = " m") -> str:
    """Where some points `[..., (x, y, z)]` are, for a message."""
    points = points.reshape(-1, 3)
    low = points.min(axis=0).round(6) + 0.0
    high = points.max(axis=0).round(6) + 0.0
    spans = [" to ".join(dict.fromkeys((f"{a:.5g}", f"{b:.5g}"))) for a, b in zip(low, high, strict=True)]
    return "at x = {}, y = {}, z = {}".format(*spans) + unit


def welded(corners: Floats) -> Surface:
    """Equal corners made one, less any triangle that then has no three."""
    points = corners.reshape(-1, 3) + 0.0
    order = np.argsort(points[:, 0] + np.pi * points[:, 1] + np.e * points[:, 2])  # brings equal points together
    points = points[order]
    new = np.r_[True, np.any(points[1:] != points[:-1], axis=1)]
    index = np.empty(len(order), dtype=np.int64)
    index[order] = np.cumsum(new) - 1
    return proper(points[new], index.reshape(-1, 3))


def proper(points: Floats, faces: Ints) -> Surface:
    """The surface less any triangle that has the same point twice."""
    return Surface(points, faces[np.all(faces != np.roll(faces, 1, axis=1), axis=1)])


def distinct(surface: Surface) -> Surface:
    """One of each face that comes more than once, whichever way it faces."""
    ranked = np.sort(surface.faces, axis=1)
    order = np.lexsort((ranked[:, 2], ranked[:, 0] * len(surface.points) + ranked[:, 1]))
    keep = np.ones(len(order), dtype=bool)
    keep[order[1:]] = np.any(np.diff(ranked[order], axis=0), axis=1)
    return Surface(surface.points, surface.faces[keep])


def groups(a: Ints, b: Ints, count: int) -> Ints:
    """The group of each of `count` things, where each of `a` is joined to its `b`."""
    links = coo_array((np.ones(len(a), dtype=bool), (a, b)), shape=(count, count))
    return connected_components(links, directed=False)[1].astype(np.int64)


def astride(surface: Surface, gap: float) -> Flags:
    """The faces of each joined piece that lies on both sides of y = 0."""
    piece, y = groups(*surface.edges[:2], len(surface.points)), surface.points[:, 1]
    port, starboard = (np.bincount(piece, side) > 0 for side in (y > gap, y < -gap))
    return (port & starboard)[piece[surface.faces[:, 0]]]


def points_within(points: Floats, centres: Floats, radii: Floats) -> tuple[Ints, Ints]:
    """Each pair of a ball and a point in it, as their two numbers. There are none if they would pass `MAX_PAIRS`."""
    tree = KDTree(points)
    counts = tree.query_ball_point(centres, radii, return_length=True)
    balls = np.flatnonzero(counts)
    if not len(balls) or counts.sum() > MAX_PAIRS:
        return np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64)
    found = tree.query_ball_point(centres[balls], radii[balls])
    return np.repeat(balls, counts[balls]), np.fromiter(chain.from_iterable(found), dtype=np.int64)


class Shells(NamedTuple):
    """The sides of a mesh's faces, grouped by the space that they look into, whichever way their normals point."""

    of_side: Ints  # `[(front, back), face]`
    volumes: Floats  # positive for a shell seen from outside; an opening is closed by a fan from its middle
    is_open: Flags


def shells(surface: Surface) -> Shells:
    """Round each edge, the two sides that look at each other belong to one shell."""
    points, faces = surface
    start, end, keys = surface.edges
    order = np.argsort(keys)
    first = np.flatnonzero(np.r_[True, np.diff(keys[order]) > 0])
    count = np.diff(np.r_[first, len(order)])
    if (crowded := np.repeat(count > 2, count)).any():
        several = order[crowded]
        order[crowded] = several[np.lexsort((_bearings(surface, several), keys[several]))]
    following = np.roll(order, -1)
    following[first + count - 1] = order[first]
    shared, backwards = order != following, start > end
    # Where two thin sides cross, inside joins outside. Then only plain edges count, and last only the file's normals.
    for linked in (shared, shared & ~crowded, shared & ~crowded & (backwards[order] != backwards[following])):
        own, other = order[linked], following[linked]
        sides = own // 3 + len(faces) * backwards[own], other // 3 + len(faces) * ~backwards[other]
        label = groups(*sides, 2 * len(faces)).reshape(2, -1)
        if np.mean(label[0] == label[1]) < 0.5:
            break

    points = points - points.mean(axis=0)
    total, free = label.max() + 1, order[~linked]
    lengths, rims = np.tile(np.linalg.norm(points[end[free]] - points[start[free]], axis=1), 2), label[:, free // 3]
    girth = np.bincount(rims.ravel(), lengths, total)
    middles = np.zeros((total, 3))
    np.add.at(middles, rims.ravel(), np.tile(points[start[free]] + points[end[free]], (2, 1)) * lengths[:, None] / 2.0)
    middles[girth > 0.0] /= girth[girth > 0.0, None]
    normals = area_vectors(points[faces])
    front, back = (
        np.bincount(side, np.sum((points[faces[:, 0]] - middles[side]) * normals, axis=1) / 3.0, total)
        for side in label
    )
    return Shells(label, (front - back).astype(float), girth > 0.0)


def _bearings(surface: Surface, edges: Ints) -> Floats:
    """The angle at which each edge's face stands round it, looking the same way along all that join two points."""
    face, k = np.divmod(edges, 3)
    start, end, third = (surface.faces[face, (k + step) % 3] for step in range(3))
    low, high = surface.points[np.minimum(start, end)], surface.points[np.maximum(start, end)]
    axis = (high - low) / np.linalg.norm(high - low, axis=1, keepdims=True)
    across = np.cross(axis, np.eye(3)[np.argmin(np.abs(axis), axis=1)])
    out = surface.points[third] - low
    return np.arctan2(np.sum(out * np.cross(axis, across), axis=1), np.sum(out * across, axis=1))


def rims(surface: Surface) -> Iterator[Ints]:
    """The points round each opening, in the order that a face which closed it would have."""
    start, end, keys = surface.edges
    keys, inverse = np.unique(keys, return_inverse=True)
    excess = np.bincount(inverse, np.sign(end - start)).astype(np.int64)
    onward: dict[int, list[int]] = defaultdict(list)
    for key, count in zip(keys[excess != 0].tolist(), excess[excess != 0].tolist(), strict=True):
        a, b = divmod(key, len(surface.points))[:: -1 if count > 0 else 1]
        onward[a] += [b] * abs(count)
    for point in list(onward):
        path = {point: 0}  # in order
        while onward[point]:
            point = onward[point].pop()
            if point in path:
                yield np.array([*(path.popitem()[0] for _ in range(len(path) - path[point] - 1)), point][::-1])
            else:
                path[point] = len(path)
