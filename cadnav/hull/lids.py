"""Faces for the openings of one body of a mesh, where there is one plain way to close them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from cadnav.hull import rays, spanning, topology
from cadnav.hull.mesh import area_vectors
from cadnav.hull.repairs import Fault, Limits, OpeningError, Repair, RepairLog
from cadnav.hull.sheets import samples, unit_normals
from cadnav.hull.topology import Surface, place
from cadnav.units import Flags, Floats, Ints

END = 0.12  # of the length; an opening this near the bow or the stern may be a transom
LOWEST_DECK = 1 / 3  # of the depth
UNEVEN = 0.05  # of the depth: how far the two sides of an open deck may differ
STEEP = 0.7  # the cosine of about 45°
LARGEST_HOLE = 0.1  # of a body's area. A larger opening is the edge of a patch, and no hole in it.
WIDEST_SLOT = 0.02  # of the length. A wider dip in an open deck is a well deck, and no crack.
SMALLEST_SLOT = 0.005  # of the breadth times the depth
FOOT_SAMPLES = 40  # on the opening of a foot, and as many again round its edge


class _Body(NamedTuple):
    points: Floats
    box: Floats  # its least and its greatest corner, but with the x of the whole hull
    area: float

    @property
    def depth(self) -> float:
        return float(self.box[1, 2] - self.box[0, 2])

    def is_at_end(self, ring: Floats) -> Flags:
        aft, fore = self.box[:, 0]
        return np.minimum(ring[:, 0] - aft, fore - ring[:, 0]) <= END * (fore - aft)

    def is_low(self, ring: Floats) -> Flags:
        return ring[:, 2] < self.box[0, 2] + LOWEST_DECK * self.depth


def lidded(
    shell: Surface, ends: tuple[float, float], others: Sequence[Floats], limits: Limits, log: RepairLog
) -> Floats:
    """Close one body.

    Args:
        shell: The body's faces, pointing outwards.
        ends: The least and the greatest x of the whole hull. Where a length of hull is missing, the bodies next to it
            have no transoms.
        others: The bodies that are closed already, on which this one may stand.
        limits: The cracks and holes that may be closed.
        log: Takes what was done.

    Returns:
        The closed body, `[triangle, corner, (x, y, z)]`.

    Raises:
        OpeningError: An opening is not a crack, a small hole, an open foot, a deck or a transom.
    """
    corners = shell.corners
    rims = list(topology.rims(shell))
    if not rims:
        return corners
    box = np.array([corners.min(axis=(0, 1)), corners.max(axis=(0, 1))])
    box[:, 0] = ends
    body = _Body(shell.points, box, spanning.total_area(corners))
    lids = []
    openings = []
    for rim in rims:
        lid = _crack(body.points[rim], limits, log)
        if lid is None and others:
            lid = _foot(body.points[rim], others, limits, log)
        if lid is None:
            openings.append(rim)
        else:
            lids.append(lid)

    openings.sort(key=lambda rim: -spanning.ring_area(body.points[rim])[2])  # a deck comes before its wells
    while openings:
        rim = openings.pop(0)
        lid = _hole(body.points[rim], body, limits, log)
        if lid is None:
            faces = rim[_deck_or_transom(body.points[rim], body, limits, log)]
            faces, openings = _around_wells(faces, openings, body, log)
            lid = body.points[faces]
        lids.append(lid)
    return np.concatenate([corners, *lids])


def _crack(ring: Floats, limits: Limits, log: RepairLog) -> Floats | None:
    """The triangles that close a rim, if it is no wider than a crack."""
    girth = np.linalg.norm(ring - np.roll(ring, 1, axis=0), axis=1).sum()
    if np.linalg.norm(spanning.ring_area(ring)) > limits.crack * girth:
        return None
    faces, width = spanning.spanned(ring)
    if width > limits.crack:
        return None
    log.repairs.append(Repair(Fault.CRACK, ring, width, width * spanning.total_area(ring[faces])))
    return ring[faces]


def _hole(ring: Floats, body: _Body, limits: Limits, log: RepairLog) -> Floats | None:
    """The triangles that close a rim, if it is a small hole. A hatch in the deck is not a fault, and so is no hole."""
    if limits.is_plain or (spanning.ring_normal(ring)[2] > STEEP and not body.is_low(ring).any()):
        return None
    faces, width = spanning.spanned(ring)
    area = spanning.total_area(ring[faces])
    if width > limits.hole or area > LARGEST_HOLE * body.area:
        return None
    log.repairs.append(Repair(Fault.HOLE, ring, width, width * area))
    return ring[faces]


def _foot(ring: Floats, others: Sequence[Floats], limits: Limits, log: RepairLog) -> Floats | None:
    """The triangles that close a rim, if all of it lies on or in other bodies, as the foot of a column or a house does.

    The foot is sunk a little into those bodies, so that their union leaves no wet faces between them.
    """
    low = ring.min(axis=0) - limits.crack
    high = ring.max(axis=0) + limits.crack
    near = [body for body in others if (body.min(axis=(0, 1)) <= high).all() and (body.max(axis=(0, 1)) >= low).all()]
    faces = spanning.filled(ring) if near else None
    if faces is None:
        return None
    lid = ring[faces]
    normal = spanning.ring_normal(ring)
    spread, chosen = samples(lid, FOOT_SAMPLES)
    at_edge = lid[chosen, np.arange(FOOT_SAMPLES) % 3]
    points = np.vstack([spread, at_edge + 0.01 * (spread - at_edge)])
    hits = rays.cast(points - limits.weld * normal, normal, np.concatenate(near))
    clearances = np.where(hits.is_inside, 0.0, np.maximum(hits.distance - limits.weld, 0.0))
    if (clearance := clearances.max()) > limits.crack:
        return None
    log.account.notes.append(f"the opening {place(ring)} lies on or in another body, and is closed there")
    log.repairs.append(Repair(Fault.CRACK, ring, clearance, clearances.mean() * spanning.total_area(lid)))
    sunk = ring + (2.0 * clearance + limits.weld) * normal
    ring_next = np.roll(ring, -1, axis=0)
    sunk_next = np.roll(sunk, -1, axis=0)
    skirt = np.stack([ring, ring_next, sunk_next, ring, sunk_next, sunk], axis=1).reshape(-1, 3, 3)
    return np.concatenate([skirt, sunk[faces]])


def _deck_or_transom(ring: Floats, body: _Body, limits: Limits, log: RepairLog) -> Ints:
    """Triangles of the ring's points that close an open deck or transom. Any other opening is refused."""
    normal = spanning.ring_normal(ring)
    at_end = body.is_at_end(ring)
    low = body.is_low(ring)
    is_deck = normal[2] > STEEP
    is_transom = abs(normal[0]) > STEEP and at_end.all() and np.ptp(ring[:, 1]) > END * np.ptp(body.box[:, 1])
    if not (is_deck or is_transom):
        raise _refusal(ring, "which is neither a deck nor a transom")
    if np.any(low & ~at_end):
        raise _refusal(ring[low & ~at_end], "where the edge of the open deck dips almost to the keel")
    is_flat = np.ptp(ring @ normal) <= limits.weld
    faces = spanning.filled(ring) if is_flat else _across(ring, UNEVEN * body.depth)
    if faces is None:
        raise _refusal(ring, "and no plain face fits it")
    if len(slot := _slot(ring[faces], body)):
        if not limits.is_plain:
            raise _refusal(slot, "where the edge of the open deck has a narrow notch")
        log.unexplained += 1
        log.account.warnings.append(
            f"the edge of the open deck has a narrow notch {place(slot)}, and the deck follows it as a slot across "
            "the hull; if the notch is a crack, give max_gap"
        )
    way = "a flat face" if is_flat else "level lines from side to side"
    if is_deck:
        log.account.notes.append(f"the open deck {place(ring)} is closed by {way}")
    if low.any() or not is_deck:
        log.account.warnings.append(
            f"the hull is open at an end, {place(ring[low] if is_deck else ring)}, and is closed there by {way}, "
            "as if by a transom; if there is more hull, export that too"
        )
    return faces


def _slot(lid: Floats, body: _Body) -> Floats:
    """The aft wall of any narrow slot that a lid makes across the hull, where it follows a crack down both sides."""
    forwards = unit_normals(lid)[:, 0]
    aft_walls = lid[forwards > STEEP]
    fore_walls = np.sort(lid[forwards < -STEEP, :, 0].mean(axis=1))
    length, breadth, depth = body.box[1] - body.box[0]
    x = aft_walls[..., 0].mean(axis=1)
    slot = aft_walls[np.searchsorted(fore_walls, x + WIDEST_SLOT * length) > np.searchsorted(fore_walls, x)]
    return slot if spanning.total_area(slot) > SMALLEST_SLOT * breadth * depth else slot[:0]


def _around_wells(deck: Ints, rims: Sequence[Ints], body: _Body, log: RepairLog) -> tuple[Ints, list[Ints]]:
    """Open a deck's lid over each moonpool or trunk whose walls rise to it.

    Returns:
        The lid's faces, and the rims that are not those of such wells.
    """
    remaining = []
    for rim in rims:
        around = _around_well(deck, rim, body)
        if around is None:
            remaining.append(rim)
        else:
            deck = around
            log.account.notes.append(f"the well {place(body.points[rim])} is left open through the deck")
    return deck, remaining


def _around_well(deck: Ints, rim: Ints, body: _Body) -> Ints | None:
    """The faces of the lid with those over the rim replaced, or None if the rim is not the top of a well."""
    ring = body.points[rim]
    well = shapely.Polygon(ring[:, :2])
    if spanning.ring_normal(ring)[2] > -STEEP or not well.is_valid:
        return None
    plans = shapely.polygons(body.points[deck, :2])
    is_over = shapely.intersects(plans, well) & (shapely.area(plans) > 0.0)
    region = shapely.union_all(plans[is_over])
    if not shapely.contains_properly(region, well):
        return None
    heights = body.points[deck[is_over], 2]
    slack = UNEVEN * body.depth
    if ring[:, 2].min() < heights.min() - slack or ring[:, 2].max() > heights.max() + slack:
        return None
    numbers = {tuple(body.points[k, :2].tolist()): k for k in np.r_[deck[is_over].ravel(), rim].tolist()}
    faces = spanning.plan_triangles(region.difference(well), numbers)
    if faces is None:
        return None
    faces_down = area_vectors(body.points[faces])[:, 2] < 0.0
    faces[faces_down] = faces[faces_down, ::-1]
    return np.vstack([deck[~is_over], faces])


def _refusal(points: Floats, why: str) -> OpeningError:
    return OpeningError(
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
        return spanning.filled(rim)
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
