"""From the triangles that CAD exports to one closed mesh with outward normals.

The surface is first taken as sound, with no openings but a deck, a transom or the centre plane. If that fails, it is
mended: with the narrowest limits first, so that a generous `max_gap` changes nothing that a smaller one would close.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from cadnav.errors import InputError
from cadnav.hull import halves, rays, shells, topology
from cadnav.hull.cracks import bridged
from cadnav.hull.lids import lidded
from cadnav.hull.mesh import Mesh, mesh_volume
from cadnav.hull.offsets import SAME
from cadnav.hull.plumb import Soundings
from cadnav.hull.repairs import ROUNDING, Fault, Limits, OpeningError, RepairLog, rounded_up, widest
from cadnav.hull.sheets import samples, unit_normals, without_doubles
from cadnav.hull.source import Account
from cadnav.hull.spanning import total_area
from cadnav.hull.topology import Surface, place
from cadnav.hull.welding import joined_corners, joined_edges
from cadnav.units import Floats

# These are shares of the hull's size.
HAIRLINE = 1e-5  # corners that are nearer than this are meant to be one
WELDS = (HAIRLINE, 1e-4, 1e-3)  # tried in turn, for a mesh whose triangles each have corners of their own
CRACK = 2e-3  # the widest crack that is closed if max_gap is not given
HOLE = 2e-2  # and the widest hole
DOUBLES_APART = 5e-4  # two meshes of one curved patch may lie this far apart
WIDEST_SUGGESTED = 0.125  # a refusal suggests no larger max_gap

HOLE_DOUBT = 1e-3  # of the volume: how much may depend on the holes, if max_gap is not given
GAP_STEP = 4.0  # from one width of crack that is tried to the next
MAX_FOLDED = 0.005  # of the volume: how much of a mended hull may pass through itself
MAX_OUTSIDE = 0.02  # of a mended hull's area: how much of the given surface may be left outside it
OUTSIDE_SAMPLES = 100


class Closed(NamedTuple):
    corners: Floats  # [triangle, corner, (x, y, z)]
    mirrored: bool
    log: RepairLog


def closed(corners: Floats, half: bool | None, max_gap: float | None, account: Account) -> Closed:
    """Join, mirror, orient and close a mesh.

    Args:
        corners: `[triangle, corner, (x, y, z)]`, m.
        half: Whether it is one side of the hull; None to tell from its shape.
        max_gap: The widest crack or hole to close, m; None for `CRACK` and `HOLE`.
        account: Takes what was done.

    Raises:
        InputError: There is no plain way to close it within `max_gap`.
    """
    whole = topology.welded(corners)
    surface = topology.distinct(whole)
    extent = np.ptp(surface.points, axis=0)
    if extent.min() <= SAME or not len(surface.faces):
        raise InputError(f"the surface {place(surface.points)} is flat and holds no volume; export the whole hull")
    if doubled := len(whole.faces) - len(surface.faces):
        account.notes.append(f"{doubled:,} doubled triangles are left out")
    found = _best_closure(surface, half, max_gap, float(extent.max()))
    account.extend(found.log.account)
    return found


def _best_closure(surface: Surface, half: bool | None, max_gap: float | None, size: float) -> Closed:
    """The plain closure if it leaves nothing unexplained, or else the better of that and the mended one."""
    plain = None
    with suppress(InputError):
        weld = hairline(size, max_gap)
        plain = _Attempts(surface, half, size).run(Limits(weld=weld, crack=weld, hole=0.0))
    if plain and not plain.log.unexplained:
        return plain
    try:
        mended = _mended(surface, half, max_gap, size)
    except InputError as error:
        if plain:
            return plain
        if isinstance(error, OpeningError):
            _suggest_max_gap(surface, half, max_gap, size)
        raise
    return plain if plain and plain.log.unexplained <= mended.log.unexplained else mended


def hairline(size: float, max_gap: float | None) -> float:
    """The distance within which two points of a hull of this size are taken as one, m."""
    if max_gap is None:
        return HAIRLINE * size
    return min(HAIRLINE * size, max(max_gap, ROUNDING * size))


def _mended(surface: Surface, half: bool | None, max_gap: float | None, size: float) -> Closed:
    """The first attempt that closes the surface. If none does, the refusal of the most careful one is raised."""
    attempts = _Attempts(surface, half, size)
    refusals = []
    for limits in _mending_limits(max_gap, size):
        try:
            if mended := attempts.run(limits):
                return mended
        except InputError as error:
            refusals.append(error)
    raise refusals[0]


def _mending_limits(max_gap: float | None, size: float) -> Iterator[Limits]:
    """The limits of each attempt, in the order to try them."""
    if max_gap is None:
        widest_crack = CRACK * size
        limits = Limits(weld=0.0, crack=widest_crack, hole=HOLE * size, hole_doubt=HOLE_DOUBT)
    else:
        widest_crack = min(max(max_gap, ROUNDING * size), size)
        limits = Limits(weld=0.0, crack=min(CRACK * size, widest_crack), hole=widest_crack)
    for weld in sorted({min(share * size, limits.crack) for share in WELDS}):
        yield limits._replace(weld=weld)
    while limits.crack < widest_crack:
        limits = limits._replace(weld=HAIRLINE * size, crack=min(GAP_STEP * limits.crack, widest_crack))
        yield limits


def _suggest_max_gap(surface: Surface, half: bool | None, max_gap: float | None, size: float) -> None:
    """Refuse a surface that a larger max_gap would close, with a value that has been seen to close it."""
    try:
        repairs = _mended(surface, half, WIDEST_SUGGESTED * size, size).log.of(Fault.CRACK, Fault.HOLE)
        if not repairs or (gap := widest(repairs)).width <= (max_gap or 0.0):
            return
        suggested = rounded_up(gap.width)
        _mended(surface, half, suggested, size)
    except InputError:
        return
    limit = "is closed by default" if max_gap is None else f"max_gap = {max_gap:g}"
    raise InputError(
        f"the surface has an opening {place(gap.points)}, a {gap.fault.value} {gap.width:.2g} m wide, which is more "
        f"than {limit}; close it in the CAD program, or if no part is missing there, give max_gap = {suggested:g}"
    ) from None


class _Attempts:
    """Attempts to close one surface within different limits."""

    def __init__(self, surface: Surface, half: bool | None, size: float) -> None:
        self._surface = surface
        self._half = half
        self._size = size
        self._tried: set[tuple[int, int, Limits]] = set()

    def run(self, limits: Limits) -> Closed | None:
        """The closed surface, or None if these limits give nothing new to try."""
        log = RepairLog()
        surface = self._surface
        # The nearest corners are joined first, so that two thin sides are not taken for a crack.
        welds = sorted({min(share * self._size, limits.weld) for share in WELDS})
        for weld in welds:
            surface = joined_corners(surface, weld, log)
        trial = len(surface.points), len(surface.faces), limits._replace(weld=0.0)
        if trial in self._tried:
            return None
        self._tried.add(trial)
        if not limits.is_plain:
            surface = without_doubles(surface, min(DOUBLES_APART * self._size, limits.crack), log)
        surface = joined_edges(surface, welds[0], log)
        return _closed_within(limits, surface, self._half, self._size, log)


def _closed_within(limits: Limits, surface: Surface, half: bool | None, size: float, log: RepairLog) -> Closed:
    """Close a welded surface."""
    if not len(surface.faces):
        raise InputError("the triangles have no area; export the hull again")

    off_centre = min(limits.crack, CRACK * size / 2.0)
    mirrored = halves.is_half(surface, off_centre, half, log.account)
    if mirrored:
        if not limits.is_plain:  # before it is mirrored, so that both sides get the same bridges
            surface = bridged(surface, limits.crack, log, fixed=np.abs(surface.points[:, 1]) <= limits.weld)
        surface = halves.both_sides(surface, off_centre, limits.weld)
        log.mirror()
    if not limits.is_plain:
        surface = bridged(surface, limits.crack, log)

    outer, left_out = shells.outer_shells(surface, log)
    if len(outer) > 1 and any(len(shell.free_edges()[0]) for shell in outer):
        log.unexplained += len(outer) - 1
    corners = shells.united(_closed_bodies(outer, limits, log), log.account)
    volume = mesh_volume(corners)
    if volume <= 0.0:
        raise InputError("the surface holds no volume, as it passes through itself; mend it in the CAD program")
    if not limits.is_plain and log.repairs:
        _check_mended(corners, left_out, limits.crack)
    log.report(volume, size, limits)
    return Closed(corners, mirrored, log)


def _closed_bodies(outer: Sequence[Surface], limits: Limits, log: RepairLog) -> list[Floats]:
    """Close each shell, the largest first. One that stands on another has to wait until that one is closed."""
    x = outer[0].points[:, 0]
    ends = x.min(), x.max()
    waiting = sorted(range(len(outer)), key=lambda k: -total_area(outer[k].corners)) if len(outer) > 1 else [0]
    bodies: dict[int, Floats] = {}
    while waiting:
        refusals = {}
        for number in waiting:
            own = RepairLog()
            try:
                bodies[number] = lidded(outer[number], ends, list(bodies.values()), limits, own)
            except InputError as error:
                refusals[number] = error
            else:
                log.extend(own)
        if len(refusals) == len(waiting):
            raise refusals[waiting[0]]
        waiting = list(refusals)
    return [bodies[number] for number in sorted(bodies)]


def _check_mended(corners: Floats, left_out: Floats, gap: float) -> None:
    """Refuse a mended hull that is not the one which the given faces bound.

    A wrong join can turn a part inside out, or leave it outside. Both change the volume by far more than the width of
    a crack accounts for, and neither can be seen from how the faces are joined.
    """
    share, where = Soundings.of(Mesh(corners)).folds()
    if share > MAX_FOLDED:
        raise InputError(
            f"the surface is open, and once closed it passes through itself {where}, which puts {share:.1%} of its "
            "volume in doubt; mend it in the CAD program"
        )
    allowed = MAX_OUTSIDE * total_area(corners)
    if (area := total_area(left_out)) <= allowed:
        return
    points, faces = samples(left_out, OUTSIDE_SAMPLES)
    steps = gap * unit_normals(left_out[faces])
    upwards = np.array([0.0, 0.0, 1.0])
    is_inside = rays.cast(np.vstack([points + steps, points - steps]), upwards, corners).is_inside
    is_outside = ~is_inside.reshape(2, -1).any(axis=0)
    if area * is_outside.mean() > allowed:
        raise InputError(
            f"the surface is open, and its faces {place(left_out[faces[is_outside]])} cannot be joined to the rest; "
            "join them in the CAD program, or export the hull without them"
        )
