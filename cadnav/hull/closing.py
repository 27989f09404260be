"""From the triangles that CAD exports to one closed mesh with outward normals."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cadnav.errors import InputError
from cadnav.hull import topology
from cadnav.hull.lids import LOWEST_DECK, lid
from cadnav.hull.mesh import apart, area_vectors, mesh_volume
from cadnav.hull.offsets import SAME
from cadnav.hull.source import Account
from cadnav.hull.topology import Surface, place
from cadnav.units import Floats

HAIRLINE = 1e-5  # of the hull's size
GAPS = (HAIRLINE, 3e-5, 1e-4, 3e-4, 1e-3)  # the cracks that are closed in turn, until the hull is whole
MOST_BODIES = 1000
APPENDAGES = 0.25  # of the area; less than this may be whole, as a rudder is, beside half of a hull
WALL = 0.25  # of the profile; more than this in the centre plane is a wall, and no deadwood
LOOSE_DECK = 0.15  # of the length times the breadth


class Closed(NamedTuple):
    corners: Floats
    mirrored: bool


def closed(corners: Floats, half: bool | None, account: Account) -> Closed:
    """Join, mirror, orient and close a mesh `[triangle, corner, (x, y, z)]`, saying what was done.

    Args:
        half: Whether it is one side of the hull; None to tell from its shape.
    """
    surface = topology.distinct(whole := topology.welded(corners))
    extent = np.ptp(surface.points, axis=0)
    if extent.min() <= SAME or not len(surface.faces):
        raise InputError(f"the surface {place(surface.points)} is flat and holds no volume; export the whole hull")
    if doubled := len(whole.faces) - len(surface.faces):
        account.notes.append(f"{doubled:,} doubled triangles are left out")
    size, widest = extent.max(), 0.0
    for gap in GAPS:  # the nearest edges are joined first, so that two thin sides are not taken for a crack
        surface, width = topology.stitched(surface, gap * size)
        widest = max(widest, width)
        said = Account([f"cracks up to {widest:.2g} m wide are closed"] if widest > 1e-7 * size else [])
        try:
            found = _closed(surface, gap * size, half, said)
            break
        except InputError:
            if gap == GAPS[-1] or not len(surface.free_edges()[0]):
                raise
    account.extend(said)
    return found


def _closed(surface: Surface, gap: float, half: bool | None, account: Account) -> Closed:
    mirrored = is_half(surface, gap, half, account)
    if mirrored:
        surface = _both_sides(surface, gap, HAIRLINE * np.ptp(surface.points, axis=0).max())
    bodies, ends = [], (surface.points[:, 0].min(), surface.points[:, 0].max())
    for body in _bodies(surface, account):
        used = body.points[body.faces.ravel()]
        box = np.array([used.min(axis=0), used.max(axis=0)])
        box[:, 0] = ends  # where a length of hull is missing, its neighbours have no transoms
        lids = [rim[lid(body.points[rim], box, gap, account)] for rim in topology.rims(body)]
        bodies.append(Surface(body.points, np.vstack([body.faces, *lids])).corners)
    corners = _united(bodies, account)
    if mesh_volume(corners) <= 0.0:
        raise InputError("the surface holds no volume, as it passes through itself; mend it in the CAD program")
    return Closed(corners, mirrored)


def is_half(surface: Surface, gap: float, half: bool | None, account: Account) -> bool:
    """Whether a surface is to be mirrored. One that lies to one side of y = 0, but may be whole, warns."""
    corners, across = surface.corners, topology.astride(surface, gap)
    sizes = np.linalg.norm(area_vectors(corners), axis=1) + 1e-300
    if sizes[across].sum() < APPENDAGES * sizes.sum():
        corners, sizes = corners[~across], sizes[~across]
    y, z = corners[..., 1], corners[..., 2]
    side = "port" if y.min() >= -gap else "starboard" if y.max() <= gap else ""
    where = f"from y = {y.min():z.5g} to {y.max():z.5g} m"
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
                "or else to false, or give its centreline"
            )
    if half:
        account.notes.append(f"the {side} half is mirrored in y = 0")
    return bool(half)


def _both_sides(surface: Surface, gap: float, hairline: float) -> Surface:
    across = topology.astride(surface, gap)
    whole, surface = surface.corners[across], Surface(surface.points, surface.faces[~across])
    points, loose = surface.points.copy(), np.r_[surface.free_edges()[1:]]
    y = points[:, 1]
    central = (np.abs(y) <= hairline) | (y * y[surface.faces].sum() < 0.0)
    central[loose] |= np.abs(y[loose]) <= gap
    y[central] = 0.0
    side = points[surface.faces[~central[surface.faces].all(axis=1)]]
    if not len(side):
        raise InputError("the surface lies in the centre plane and holds no volume; export the whole hull")
    return topology.welded(np.vstack([whole, side, side[:, ::-1] * (1.0, -1.0, 1.0)]))


def _bodies(surface: Surface, account: Account) -> list[Surface]:
    """The outer shell of each body, facing outwards."""
    if not len(surface.faces):
        raise InputError("the triangles have no area; export the hull again")
    of_side, volumes, is_open = topology.shells(surface)
    noise = 1e-9 * np.ptp(surface.points, axis=0).prod()
    outer = volumes > noise
    if not outer.any():
        raise InputError(f"the faces {place(surface.points)} enclose nothing; join them in the CAD program")
    if outer.sum() > MOST_BODIES:
        raise InputError(f"the mesh has {outer.sum():,} separate parts, over {MOST_BODIES:,}; export the hull alone")
    if is_open[outer].any() and -volumes[~is_open].sum() > 0.5 * volumes[outer & is_open].sum():
        raise InputError(
            f"the hull is closed, yet has free edges {place(surface.points[surface.free_edges()[1]])}, as of a "
            "bulwark; export it without faces that have no thickness"
        )
    front, back = outer[of_side]
    loose = np.all(np.abs(volumes[of_side]) <= noise, axis=0)
    if loose.any():
        if is_open[outer].any():
            _check_no_deck(surface.corners[loose], surface.corners[front != back])
        where = place(surface.points[surface.faces[loose].ravel()])
        account.warnings.append(f"{loose.sum():,} loose triangles {where} enclose nothing and are left out")
    if inner := int(np.sum((front == back) & ~loose)):
        account.notes.append(f"{inner:,} triangles inside the hull, or of fins with no thickness, are left out")
    if turned := int(np.sum(back & ~front)):
        account.notes.append(f"{turned:,} triangles that faced inwards are turned")
    faces = np.where(front[:, None], surface.faces, surface.faces[:, ::-1])[front != back]
    body = np.where(front, *of_side)[front != back]
    if not len(faces):
        raise InputError("the surface has no inside, as it passes through itself; mend it in the CAD program")
    return [Surface(surface.points, faces[body == k]) for k in np.unique(body)]


def _check_no_deck(loose: Floats, shell: Floats) -> None:
    """A deck that meets the shell between its edges, as under a bulwark, would give way to a lid at the shell's top."""
    low, high = shell.min(axis=(0, 1)), shell.max(axis=(0, 1))
    slack, lowest = 0.01 * (high - low), np.r_[low[:2], low[2] + LOWEST_DECK * (high - low)[2]]
    inside = loose[np.all((loose >= lowest - slack) & (loose <= high + slack), axis=(1, 2))]
    inside = inside[inside[..., 2].mean(axis=1) < high[2] - slack[2]]
    if np.abs(area_vectors(inside)[:, 2]).sum() > LOOSE_DECK * np.prod((high - low)[:2]):
        raise InputError(
            f"the shell is open on top, and has a deck {place(inside.reshape(-1, 3))} that is not joined to its edge; "
            "if the shell over that is a bulwark, trim it off, or else export the hull without that deck"
        )


def _united(bodies: Sequence[Floats], account: Account) -> Floats:
    """The bodies together, with any volume that they share counted once."""
    if len(bodies) > 1:
        account.notes.append(f"the hull is all that lies inside any of its {len(bodies)} bodies")
    if apart(bodies):
        return np.concatenate(bodies)
    from cadnav.hull import booleans

    if (union := booleans.united(bodies)) is None:
        raise InputError("its bodies may overlap, and one touches itself along an edge; unite them in the CAD program")
    if (shared := sum(map(mesh_volume, bodies)) - mesh_volume(union)) > 1e-9 * mesh_volume(union):
        account.notes.append(f"the {shared:.5g} m³ that they share is counted once")
    return union
