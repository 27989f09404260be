"""Free edges that miss each other by a hair, made one; and triangles that are no wider than a hair."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
from scipy.spatial import KDTree

from cadnav.hull import topology
from cadnav.hull.mesh import area_vectors
from cadnav.hull.repairs import Fault, Repair, RepairLog
from cadnav.hull.sheets import unit_normals
from cadnav.hull.topology import Surface
from cadnav.units import Flags, Ints

NEEDLE = 1e-9  # a triangle's height over its length
NEEDLE_PASSES = 20
SAME_SIDE = 0.97  # the cosine of the angle within which two faces at an edge overlap, and do not meet


def joined_corners(surface: Surface, gap: float, log: RepairLog) -> Surface:
    """Merge the ends of free edges that lie within `gap` metres, and much nearer than those edges are long."""
    points = surface.points
    _, start, end = surface.free_edges()
    if not len(start):
        return surface
    shortest = np.full(len(points), np.inf)
    np.minimum.at(shortest, np.r_[start, end], np.tile(np.linalg.norm(points[end] - points[start], axis=1), 2))
    loose = np.flatnonzero(np.isfinite(shortest))
    apart, near = KDTree(points[loose]).query(points[loose], k=8, distance_upper_bound=gap)
    own, rank = np.nonzero(np.isfinite(apart))
    a, b, apart = loose[own], loose[near[own, rank]], apart[own, rank]
    close = (a != b) & (apart <= np.maximum(0.25 * np.minimum(shortest[a], shortest[b]), 1e-3 * gap))
    if not close.any():
        return surface
    group = topology.groups(a[close], b[close], len(points))
    first = np.unique(group, return_index=True)[1]
    moves = points[first][group] - points
    swept = np.abs(np.sum(moves[surface.faces] * area_vectors(surface.corners)[:, None], axis=2)).sum() / 3.0
    farthest = np.argmax(apart * close)
    log.repairs.append(Repair(Fault.CRACK, points[a[farthest], None], apart[farthest], swept))
    return topology.distinct(topology.proper(points[first], group[surface.faces]))


def joined_edges(surface: Surface, gap: float, log: RepairLog) -> Surface:
    """Put each loose corner into a free edge within `gap` metres of it, as where two patches were meshed apart."""
    points, faces = surface
    free, start, end = surface.free_edges()
    if not len(free):
        return surface
    loose, run = np.union1d(start, end), points[end] - points[start]
    length = np.linalg.norm(run, axis=1)
    edge, near = topology.points_within(points[loose], points[start] + run / 2.0, length / 2.0)
    point = loose[near]
    offset = points[point] - points[start[edge]]
    share = np.sum(offset * run[edge], axis=1) / length[edge] ** 2
    across = offset - share[:, None] * run[edge]
    apart = np.linalg.norm(across, axis=1)
    against = apart <= np.minimum(gap, 0.25 * length[edge] * np.minimum(share, 1.0 - share))
    tried = np.flatnonzero(against & np.all(faces[free[edge] // 3] != point[:, None], axis=1))
    tried = tried[~_overlaps(surface, edge[tried], point[tried])]
    tried = tried[np.argsort(apart[tried], kind="stable")]
    chosen = tried[np.unique(point[tried], return_index=True)[1]]
    if not len(chosen):
        return surface
    swept = np.abs(np.sum(across[chosen] * area_vectors(points[faces[free[edge[chosen]] // 3]]), axis=1)).sum() / 9.0
    farthest = chosen[np.argmax(apart[chosen])]
    log.repairs.append(Repair(Fault.CRACK, points[point[farthest], None], apart[farthest], swept))

    inserted: dict[int, list[int]] = defaultdict(list)
    for k in chosen[np.argsort(share[chosen])].tolist():
        inserted[int(free[edge[k]])].append(int(point[k]))
    split = sorted({own // 3 for own in inserted})
    fans = [np.delete(faces, split, axis=0)]
    for centre, face in enumerate(split, len(points)):
        ring = [each for k in range(3) for each in (faces[face, k], *inserted.get(3 * face + k, ()))]
        fans.append(np.column_stack([ring, np.roll(ring, -1), np.full(len(ring), centre)]))
    points = np.vstack([points, points[faces[split]].mean(axis=1)])
    return Surface(points, np.vstack(fans))


def _overlaps(surface: Surface, edge: Ints, point: Ints) -> Flags:
    """Whether each loose `point` belongs to a face that overlaps that of its `edge`, a number among the free edges."""
    free, start, end = surface.free_edges()
    normals = unit_normals(surface.points[surface.faces[free // 3]])
    inwards = np.cross(normals, surface.points[end] - surface.points[start])
    inwards /= np.maximum(np.linalg.norm(inwards, axis=1, keepdims=True), 1e-300)
    ends = np.r_[start, end]
    order = np.argsort(ends)
    first = order[np.searchsorted(ends[order], point, side="left")] % len(free)
    last = order[np.searchsorted(ends[order], point, side="right") - 1] % len(free)
    return np.sum(inwards[[first, last]] * inwards[edge], axis=2).max(axis=0) > SAME_SIDE


def without_needles(surface: Surface) -> Surface:
    """The same closed surface without triangles whose corners lie in a line, since no plane face can be made of one.

    The middle corner of such a needle goes into the long edge of the triangle beside it, which is split in two.
    """
    points = surface.points
    faces = surface.faces.copy()
    for _ in range(NEEDLE_PASSES):
        corners = points[faces]
        lengths = np.linalg.norm(np.roll(corners, -1, axis=1) - corners, axis=2)
        is_needle = 2.0 * np.linalg.norm(area_vectors(corners), axis=1) < NEEDLE * lengths.max(axis=1) ** 2
        if not is_needle.any():
            break
        start, end, _ = Surface(points, faces).edges
        numbers = {edge: number for number, edge in enumerate(zip(start.tolist(), end.tolist(), strict=True))}
        changed: set[int] = set()
        for needle in np.flatnonzero(is_needle).tolist():
            first, last, middle = np.roll(faces[needle], -lengths[needle].argmax()).tolist()
            if needle in changed or (last, first) not in numbers:
                continue
            neighbour, side = divmod(numbers[last, first], 3)
            apex = int(faces[neighbour, side - 1])
            if neighbour not in changed and apex != middle and (middle, apex) not in numbers:
                faces[needle] = middle, first, apex
                faces[neighbour] = last, middle, apex
                changed |= {needle, neighbour}
    return Surface(points, faces)
