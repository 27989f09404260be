"""The bodies that the faces of a mesh enclose."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cadnav.errors import InputError
from cadnav.hull import topology
from cadnav.hull.lids import LOWEST_DECK
from cadnav.hull.mesh import apart, area_vectors, mesh_volume
from cadnav.hull.repairs import OpeningError, RepairLog
from cadnav.hull.source import Account
from cadnav.hull.topology import Surface, place
from cadnav.units import Floats

MOST_BODIES = 1000
LOOSE_DECK = 0.15  # of the length times the breadth


def outer_shells(surface: Surface, log: RepairLog) -> tuple[list[Surface], Floats]:
    """The outer shell of each body, facing outwards, and the triangles that belong to none."""
    account = log.account
    if not len(surface.faces):
        raise InputError("the triangles have no area; export the hull again")
    of_side, volumes, is_open = topology.shells(surface)
    noise = 1e-9 * np.ptp(surface.points, axis=0).prod()
    outer = volumes > noise
    if not outer.any():
        raise OpeningError(f"the faces {place(surface.points)} enclose nothing; join them in the CAD program")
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
        log.unexplained += int(loose.sum())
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
    return [Surface(surface.points, faces[body == k]) for k in np.unique(body)], surface.corners[front == back]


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


def united(bodies: Sequence[Floats], account: Account) -> Floats:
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
