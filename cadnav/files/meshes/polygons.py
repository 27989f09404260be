"""Faces with more than three corners, as triangles."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from cadnav.files.meshes.content import check_count
from cadnav.hull.mesh import area_vectors
from cadnav.hull.source import Account
from cadnav.hull.spanning import filled
from cadnav.hull.topology import place
from cadnav.units import Floats, Ints

FLAT = 1e-4  # of a face's size: how far its corners may stand out of one plane
SLIVER = 1e-4  # of a face's area: a smaller triangle has its corners nearly in a line
BADLY_WARPED = 2e-4  # of the box round the mesh: the volume that may depend on how faces are split, without a warning


def grouped_by_size(faces: Iterable[Sequence[int]]) -> list[Ints]:
    """The faces as arrays `[face, corner]`, one array for each number of corners."""
    by_size: dict[int, list[int]] = defaultdict(list)
    for face in faces:
        by_size[len(face)].extend(face)
    return [np.array(numbers, dtype=np.int64).reshape(-1, size) for size, numbers in by_size.items()]


def triangulated(groups: Sequence[Floats], account: Account) -> Floats:
    """Split faces into triangles.

    The volume under a warped face depends on the diagonal that splits it, so such a face is split at its centre.
    For a quadrilateral, that gives exactly the volume under the ruled surface between its sides.

    Args:
        groups: Arrays `[face, corner, (x, y, z)]`, one for each number of corners.
        account: Takes a note on the warped faces.

    Returns:
        `[triangle, corner, (x, y, z)]`.
    """
    check_count(sum(len(faces) * (faces.shape[1] - 2) for faces in groups))
    box_volume = np.ptp(np.concatenate([faces.reshape(-1, 3) for faces in groups]), axis=0).prod()
    triangles = []
    split_at_centre = 0
    for faces in groups:
        if faces.shape[1] == 3:
            triangles.append(faces)
            continue
        stars = _stars(faces)
        star_areas = area_vectors(stars.reshape(-1, 3, 3)).reshape(faces.shape)
        face_areas = star_areas.sum(axis=1, keepdims=True)
        # The height of the corners across the face's mean plane, times its area.
        warp_volumes = np.ptp(np.sum((faces - faces[:, :1]) * face_areas, axis=2), axis=1)
        sizes = np.linalg.norm(np.ptp(faces, axis=1), axis=1)
        is_warped = warp_volumes > FLAT * sizes * np.linalg.norm(face_areas[:, 0], axis=1)
        is_unfolded = np.all(np.sum(star_areas * face_areas, axis=2) >= 0.0, axis=1)
        at_centre = is_warped & is_unfolded
        triangles += [stars[at_centre].reshape(-1, 3, 3), _between_corners(faces[~at_centre])]
        split_at_centre += int(at_centre.sum())

        # Only a quadrilateral has one natural surface. For other faces, two ways to split them are compared.
        in_doubt = is_warped & ~(at_centre & (faces.shape[1] == 4))
        if _volume_between_splits(faces[in_doubt]) > BADLY_WARPED * box_volume:
            account.warnings.append(
                f"{in_doubt.sum():,} face(s) of {faces.shape[1]} corners are far from flat, in the file's own axes "
                f"{place(faces[in_doubt], unit='')}, and the volume depends on how they are split; export triangles"
            )
    if split_at_centre:
        account.notes.append(f"{split_at_centre:,} face(s) that are not flat are split at their centres")
    return np.concatenate(triangles)


def _volume_between_splits(faces: Floats) -> float:
    """The volume between the faces split at their centres, and split between their corners."""
    if not len(faces):
        return 0.0
    triangles = _between_corners(faces).reshape(len(faces), -1, 3, 3)
    from_centres = triangles - faces.mean(axis=1)[:, None, None]
    return float(np.abs(np.linalg.det(from_centres).sum(axis=1)).sum() / 6.0)


def _stars(faces: Floats) -> Floats:
    """A triangle from each side of each face to its centre: `[face, side, corner, (x, y, z)]`."""
    # Sorting gives a doubled face the same centre to the last digit, whichever corner it starts from.
    centres = np.sort(faces, axis=1).mean(axis=1, keepdims=True)
    return np.stack([faces, np.roll(faces, -1, axis=1), np.broadcast_to(centres, faces.shape)], axis=2)


def _between_corners(faces: Floats) -> Floats:
    """A fan from each face's first corner, unless the fan would fold over or hold a sliver.

    Two faces that share corners in a line could each hold the same sliver, which would then belong to neither.
    """
    second = np.arange(1, faces.shape[1] - 1)
    fans = faces[:, np.column_stack([np.zeros_like(second), second, second + 1])]
    areas = area_vectors(fans.reshape(-1, 3, 3)).reshape(fans.shape[:3])
    face_areas = areas.sum(axis=1, keepdims=True)
    is_poor = np.sum(areas * face_areas, axis=2) < SLIVER * np.sum(face_areas**2, axis=2)
    for face in np.flatnonzero(is_poor.any(axis=1)):
        better = filled(faces[face])
        if better is not None:
            fans[face] = faces[face, better]
    return fans.reshape(-1, 3, 3)
