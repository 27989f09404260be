"""A closed triangle mesh as a body."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from cadnav.hull import curves
from cadnav.hull.body import Wet
from cadnav.hull.kernel import triangles
from cadnav.hull.patches import Patches, ruled_nets
from cadnav.hull.water import Water
from cadnav.units import Floats

MOST_BREAKS = 200  # a mesh with more distinct x than this is taken as smooth between its transverse faces


class Mesh(Patches):
    """`corners[triangle, corner, (x, y, z)]`, whose normals point outwards. Each triangle makes two patches."""

    def __init__(self, corners: Floats) -> None:
        corners = np.array(corners, dtype=float, order="C")
        # Corners that differ in x by rounding alone are made to agree, so that a transverse face is seen as one.
        x, inverse = np.unique(corners[..., 0], return_inverse=True)
        apart = np.r_[True, np.diff(x) > 1e-10 * np.abs(x).max()]
        x = x[apart]
        corners[..., 0] = x[np.cumsum(apart) - 1][inverse].reshape(-1, 3)
        self.corners = corners

        faces = corners[np.ptp(corners[..., 0], axis=1) == 0.0]
        astern = area_vectors(faces)[:, 0] < 0.0
        faces[astern] = faces[astern, ::-1]
        start, end = faces.reshape(-1, 3), np.roll(faces, -1, axis=1).reshape(-1, 3)
        breaks = x if len(x) <= MOST_BREAKS else np.unique(np.r_[start[:, 0], np.linspace(x[0], x[-1], 41)])
        super().__init__(*_halves(corners), breaks, start[:, 0], curves.straight(start[:, 1:], end[:, 1:]))
        self._middle = tuple(np.reshape(self.bounds, (3, 2)).mean(axis=1).tolist())

    @cached_property
    def _blocks(self) -> tuple[Floats, Floats, Floats]:
        return triangles.blocks(self.corners - self._middle)

    def under(self, water: Water) -> Wet:
        if water.wave is not None:
            return super().under(water)
        totals = triangles.integrate(*self._blocks, self._middle, water.offset, water.heel, water.trim, self._reach)
        return Wet._make(totals.tolist())


def _halves(corners: Floats) -> tuple[Floats, Floats]:
    """The spans and nets of each triangle's parts aft and forward of its middle corner."""
    order = np.argsort(corners[..., 0], axis=1)
    aft, middle, fore = np.take_along_axis(corners, order[..., None], axis=1).swapaxes(0, 1)
    run = fore[:, 0] - aft[:, 0]
    share = (middle[:, 0] - aft[:, 0]) / np.where(run == 0.0, 1.0, run)
    opposite = np.where(share[:, None] == 1.0, fore, aft + share[:, None] * (fore - aft))
    in_order = ((order[:, 1] - order[:, 0]) % 3 == 1)[:, None]
    start, end = np.where(in_order, opposite, middle)[:, 1:], np.where(in_order, middle, opposite)[:, 1:]
    spans = np.vstack([np.column_stack([aft[:, 0], middle[:, 0]]), np.column_stack([middle[:, 0], fore[:, 0]])])
    nets = np.vstack([ruled_nets(aft[:, 1:], aft[:, 1:], start, end), ruled_nets(start, end, fore[:, 1:], fore[:, 1:])])
    real = spans[:, 1] > spans[:, 0]
    return spans[real], nets[real]


def area_vectors(corners: Floats) -> Floats:
    """Each triangle's normal, as long as its area."""
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2.0


def mesh_volume(corners: Floats) -> float:
    return float(np.sum((corners[:, 0] - corners[0, 0]) * area_vectors(corners)) / 3.0)


def apart(bodies: Sequence[Floats], gap: float = 0.0) -> bool:
    """Whether the boxes round these meshes all lie more than `gap` from each other."""
    low, high = np.array([(body.min(axis=(0, 1)), body.max(axis=(0, 1)) + gap) for body in bodies]).swapaxes(0, 1)
    return bool(np.all((low[:, None] <= high) & (high[:, None] >= low), axis=2).sum() == len(bodies))
