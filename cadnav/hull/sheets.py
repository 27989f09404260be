"""The sheets of a mesh, and the removal of those that double others.

A sheet is a part of the mesh that is joined across edges with just two faces. It is usually one patch of the CAD
surface, or several patches that were meshed together.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cadnav.hull import topology
from cadnav.hull.mesh import area_vectors
from cadnav.hull.repairs import Fault, Repair, RepairLog
from cadnav.hull.topology import Surface
from cadnav.units import Flags, Floats, Ints

FOLDED = 0.995  # the cosine of the angle within which two faces at an edge lie on each other
PARALLEL = 0.95  # the cosine of the angle within which one face can double another
COVERED = 0.9  # of a sheet's area. The rest, if it is dropped, is left as a crack or a hole.
SAMPLES = 100  # on each sheet
MAX_SHEETS = 2000  # that are tried, the largest first

# Irrational steps, so that a sample does not fall on an edge of a regular mesh.
_STEPS = np.array([0.7548776662, 0.5698402910])


class Sheets(NamedTuple):
    of_face: Ints  # the number of each face's sheet
    is_reversed: Flags  # for each face, whether it must be turned to face as the rest of its sheet does


def sheets(surface: Surface, *, split_at_folds: bool = False) -> Sheets:
    """Group the faces into sheets. With `split_at_folds`, a sheet also ends where it folds back on itself."""
    start, end, keys = surface.edges
    order = np.argsort(keys, kind="stable")
    _, first, counts = np.unique(keys[order], return_index=True, return_counts=True)
    own = order[first[counts == 2]]
    other = order[first[counts == 2] + 1]
    agree = start[own] == end[other]
    own //= 3
    other //= 3
    if split_at_folds:
        normals = unit_normals(surface.corners)
        joined = np.sum(normals[own] * normals[other], axis=1) * np.where(agree, 1.0, -1.0) > -FOLDED
        own, other, agree = own[joined], other[joined], agree[joined]

    # Each face has two sides. The fronts of faces that agree are joined, and so are their backs.
    count = len(surface.faces)
    sides = np.r_[own, own + count]
    neighbours = np.r_[other + count * ~agree, other + count * agree]
    front, back = topology.groups(sides, neighbours, 2 * count).reshape(2, -1)
    return Sheets(np.unique(np.minimum(front, back), return_inverse=True)[1], front > back)


def unit_normals(corners: Floats) -> Floats:
    """Zero for a triangle with no area."""
    areas = area_vectors(corners)
    return areas / np.maximum(np.linalg.norm(areas, axis=1, keepdims=True), 1e-300)


def samples(corners: Floats, count: int) -> tuple[Floats, Ints]:
    """Points spread evenly by area over some triangles, and the triangle of each."""
    areas = np.cumsum(np.linalg.norm(area_vectors(corners), axis=1))
    chosen = np.searchsorted(areas, areas[-1] * (np.arange(count) + 0.5) / count)
    shares = (0.5 + np.arange(1, count + 1)[:, None] * _STEPS) % 1.0
    beyond = shares.sum(axis=1) > 1.0
    shares[beyond] = 1.0 - shares[beyond]
    origins = corners[chosen, :1]
    return origins[:, 0] + np.einsum("ij,ijk->ik", shares, corners[chosen, 1:] - origins), chosen


def without_doubles(surface: Surface, tolerance: float, log: RepairLog) -> Surface:
    """Drop each sheet that lies on other faces, as where a patch was exported twice and meshed differently.

    Args:
        surface: A welded mesh.
        tolerance: How far apart the two may lie, m. A loose flap that is narrower than this is dropped too.
        log: Takes the repairs.
    """
    corners = surface.corners
    sheet = sheets(surface, split_at_folds=True).of_face
    areas = np.bincount(sheet, np.linalg.norm(area_vectors(corners), axis=1))
    start, end, keys = surface.edges
    _, edge_numbers, counts = np.unique(keys, return_inverse=True, return_counts=True)
    faces_at_edge = counts[edge_numbers]
    lengths = np.linalg.norm(surface.points[end] - surface.points[start], axis=1)
    free_length = np.bincount(np.repeat(sheet, 3), lengths * (faces_at_edge == 1))
    branches = np.bincount(np.repeat(sheet, 3), faces_at_edge > 2) > 0

    dropped = branches & (areas < 0.5 * tolerance * free_length)
    suspects = np.flatnonzero((branches | (free_length > 0.0)) & ~dropped)
    suspects = suspects[np.argsort(areas[suspects], kind="stable")][-MAX_SHEETS:]
    if len(suspects) and len(areas) > 1:
        drawn = [samples(corners[sheet == number], SAMPLES) for number in suspects]
        points = np.concatenate([points for points, _ in drawn])
        faces = [np.flatnonzero(sheet == number)[chosen] for number, (_, chosen) in zip(suspects, drawn, strict=True)]
        sample, cover, distance = _covering_faces(corners, points, np.concatenate(faces), tolerance)
        # The smaller of two sheets that cover each other goes first, and then no longer covers the larger.
        for rank, number in enumerate(suspects):
            mine = slice(*np.searchsorted(sample, [rank * SAMPLES, (rank + 1) * SAMPLES]))
            counted = (sheet[cover[mine]] != number) & ~dropped[sheet[cover[mine]]]
            if len(np.unique(sample[mine][counted])) >= COVERED * SAMPLES:
                dropped[number] = True
                apart = distance[mine][counted]
                where = corners[sheet == number].reshape(-1, 3)
                log.repairs.append(Repair(Fault.DOUBLED, where, apart.max(), areas[number] * apart.mean()))
    return Surface(surface.points, surface.faces[~dropped[sheet]])


def _covering_faces(corners: Floats, points: Floats, own_faces: Ints, tolerance: float) -> tuple[Ints, Ints, Floats]:
    """Each pair of a point and a parallel face that lies right over or under it, with their distance, by point."""
    centres = corners.mean(axis=1)
    radii = np.linalg.norm(corners - centres[:, None], axis=2).max(axis=1) + tolerance
    face, point = topology.points_within(points, centres, radii)
    normals = unit_normals(corners)
    distance = np.abs(np.sum((points[point] - centres[face]) * normals[face], axis=1))
    near = (distance <= tolerance) & (np.abs(np.sum(normals[face] * normals[own_faces[point]], axis=1)) > PARALLEL)
    face, point, distance = face[near], point[near], distance[near]
    spokes = corners[face] - points[point, None]
    turns = np.sum(np.cross(spokes, np.roll(spokes, -1, axis=1)) * normals[face, None], axis=2)
    inside = np.flatnonzero(np.all(turns >= 0.0, axis=1))
    inside = inside[np.argsort(point[inside], kind="stable")]
    return point[inside], face[inside], distance[inside]
