"""Faces for the openings of a mesh, where there is one plain way to close them."""

from __future__ import annotations

import numpy as np

from cadnav.errors import InputError
from cadnav.hull.mesh import area_vectors
from cadnav.hull.source import Account
from cadnav.hull.spanning import filled
from cadnav.hull.topology import place
from cadnav.units import Floats, Ints

END = 0.12  # of the length; an opening this near the bow or the stern may be a transom
LOWEST_DECK = 1 / 3  # of the depth
UNEVEN = 0.05  # of the depth: how far the two sides of an open deck may differ
STEEP = 0.7  # the cosine of about 45°


def lid(rim: Floats, box: Floats, gap: float, account: Account) -> Ints:
    """Triangles of the points `rim[k, (x, y, z)]` that close an open deck or transom. Other openings are refused.

    Args:
        box: The least and the greatest corner of the body that has the opening.
        gap: The width of a crack.
    """
    fan = np.column_stack([np.zeros(len(rim) - 2, dtype=np.int64), np.arange(1, len(rim) - 1), np.arange(2, len(rim))])
    areas = area_vectors(rim[fan])
    if np.linalg.norm(areas, axis=1).sum() <= gap * np.linalg.norm(rim - np.roll(rim, 1, axis=0), axis=1).sum() / 2.0:
        return fan
    normal = areas.sum(axis=0) / (np.linalg.norm(areas.sum(axis=0)) or 1.0)
    (length, _, depth), (x, _, z) = box[1] - box[0], rim.T
    at_end = np.minimum(x - box[0, 0], box[1, 0] - x) <= END * length
    low = z < box[0, 2] + LOWEST_DECK * depth
    is_deck = normal[2] > STEEP
    if not (is_deck or (abs(normal[0]) > STEEP and at_end.all() and np.ptp(rim[:, 1]) > END * np.ptp(box[:, 1]))):
        raise _refusal(rim, "which is neither a deck nor a transom")
    if np.any(low & ~at_end):
        raise _refusal(rim[low & ~at_end], "where the edge of the open deck dips almost to the keel")
    flat = np.ptp(rim @ normal) <= gap
    faces = filled(rim) if flat else _across(rim, UNEVEN * depth)
    if faces is None:
        raise _refusal(rim, "and no plain face fits it")
    way = "a flat face" if flat else "level lines from side to side"
    if is_deck:
        account.notes.append(f"the open deck {place(rim)} is closed by {way}")
    if low.any() or not is_deck:
        account.warnings.append(
            f"the hull is open at an end, {place(rim[low] if is_deck else rim)}, and is closed there by {way}, "
            "as if by a transom; if there is more hull, export that too"
        )
    return faces


def _refusal(points: Floats, why: str) -> InputError:
    return InputError(
        f"the surface has an opening {place(points)}, {why}; close it in the CAD program, or if the hull lies "
        "another way round, give bow and up. A half hull must end on y = 0"
    )


def _across(rim: Floats, uneven: float) -> Ints | None:
    """Triangles from each point of one side to the same place on the other, as a loft's deck is made."""
    y = rim[:, 1] - (rim[:, 1].min() + rim[:, 1].max()) / 2.0
    crossings = np.flatnonzero((y > 0.0) != np.roll(y > 0.0, -1))
    if len(crossings) != 2:
        return None
    start, end = (min(k, k + 1, key=lambda k: abs(y[k % len(y)])) for k in crossings.tolist())
    if not 0 < end - start < len(rim):
        return filled(rim)
    sides = np.arange(start, end + 1) % len(rim), np.arange(start + len(rim), end - 1, -1) % len(rim)
    girths = [np.r_[0.0, np.cumsum(np.linalg.norm(np.diff(rim[k] * (1, 1e-6, 1), axis=0), axis=1))] for k in sides]
    own, other = (girth / girth[-1] for girth in girths)
    at = np.union1d(own, other)
    apart = np.abs(np.interp(at, own, rim[sides[0], 2]) - np.interp(at, other, rim[sides[1], 2]))
    if apart.max() > uneven:
        k = sides[0][min(np.searchsorted(own, at[np.argmax(apart)]), len(own) - 1)]
        raise _refusal(rim[k : k + 1], f"where its two sides differ in height by {apart.max():.3g} m")

    on_own = np.argsort(np.r_[own[1:], other[1:]], kind="stable") < len(own) - 1
    a, b = np.r_[0, np.cumsum(on_own)], np.r_[0, np.cumsum(~on_own)]
    faces = np.column_stack([sides[0][a[:-1]], np.where(on_own, sides[0][a[1:]], sides[1][b[1:]]), sides[1][b[:-1]]])
    faces = faces[np.all(faces != np.roll(faces, 1, axis=1), axis=1)]
    areas = area_vectors(rim[faces])
    sizes = np.linalg.norm(areas, axis=1)
    return None if sizes[areas[:, 2] < -0.9 * sizes].sum() > 1e-3 * sizes.sum() else faces
