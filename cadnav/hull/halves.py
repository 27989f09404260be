"""Whether a surface is one side of a hull, and the whole that it then makes."""

from __future__ import annotations

import numpy as np

from cadnav.errors import InputError
from cadnav.hull import topology
from cadnav.hull.mesh import area_vectors
from cadnav.hull.source import Account
from cadnav.hull.topology import Surface

APPENDAGES = 0.25  # of the area; less than this may be whole, as a rudder is, beside half of a hull
WALL = 0.25  # of the profile; more than this in the centre plane is a wall, and no deadwood


def is_half(surface: Surface, gap: float, half: bool | None, account: Account) -> bool:
    """Whether a surface is to be mirrored. One that lies to one side of y = 0, but may be whole, warns."""
    corners, across = surface.corners, topology.astride(surface, gap)
    sizes = np.linalg.norm(area_vectors(corners), axis=1) + 1e-300
    if sizes[across].sum() < APPENDAGES * sizes.sum():
        corners, sizes = corners[~across], sizes[~across]
    y, z = corners[..., 1], corners[..., 2]
    side = "port" if y.min() >= -gap else "starboard" if y.max() <= gap else ""
    where = f"from y = {round(y.min(), 9):z.5g} to {round(y.max(), 9):z.5g} m"
    if half and not side:
        raise InputError(f"it is given as a half hull but runs {where}; trim it at y = 0, or leave half out")
    if half is None and side:
        areas, central = area_vectors(corners), np.all(np.abs(y) <= gap, axis=1)
        is_open = np.abs(areas[central, 1]).sum() < WALL * np.abs(areas[~central, 1]).sum()
        lopsided = np.average(y.mean(axis=1), weights=sizes) - (y.min() + y.max()) / 2
        half = bool(np.abs(y).min() <= gap and (abs(lopsided) > 0.01 * np.ptp(y) or (is_open and central.any())))
        if half and max(abs(z.min() + z.max()), abs(np.average(z.mean(axis=1), weights=sizes))) < 2e-3 * np.ptp(z):
            raise InputError(
                f"it is alike above and below z = 0 and runs {where}, as would a whole hull on its side; "
                f"give up = '{'+' if side == 'port' else '-'}y' if it is one, or else set half to true"
            )
        if not half:
            account.warnings.append(
                f"the hull lies wholly to {side}, {where}, and is taken as whole; set half to true to mirror it, "
                "or else to false, or give its centreline; if its y points upwards, give up"
            )
    if half:
        account.notes.append(f"the {side} half is mirrored in y = 0")
    return bool(half)


def both_sides(surface: Surface, gap: float, hairline: float) -> Surface:
    """A half hull with its image in y = 0, and without any wall in that plane.

    Args:
        gap: A part that reaches farther than this to both sides is whole already, m.
        hairline: A point this near to the centre plane is put on it, m. So is a point on the wrong side.
    """
    across = topology.astride(surface, gap)
    faces = surface.faces[~across]
    points = surface.points.copy()
    y = points[:, 1]
    central = (np.abs(y) <= hairline) | (y * y[faces].sum() < 0.0)
    y[central] = 0.0
    side = points[faces[~central[faces].all(axis=1)]]
    if not len(side):
        raise InputError("the surface lies in the centre plane and holds no volume; export the whole hull")
    return topology.welded(np.vstack([surface.corners[across], side, side[:, ::-1] * (1.0, -1.0, 1.0)]))
