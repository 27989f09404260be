"""The hydrostatic table, with Bonjean and sectional-area curves."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from cadnav.errors import InputError, finite_list, warn
from cadnav.floating.form_remarks import form_remarks
from cadnav.floating.tank import checked_density
from cadnav.hull import contours
from cadnav.hull.immersion import Immersion
from cadnav.hull.model import Hull, checked_hull
from cadnav.hull.patches import Slices
from cadnav.hull.water import Water
from cadnav.units import SEA_WATER, Floats, read_only, round_values

MOST_ROWS = 10_000
MIN_BULWARK = 0.02  # of the depth; a side that stands higher than this over the deck may be a bulwark
_ZOOM, _ZOOMS = 16, 3  # the steps in each closer look at the waterline, and the number of looks


@dataclass(frozen=True, eq=False)
class Particulars:
    """The upright hull at one draft and trim. Lengths are in metres, places in hull axes, and K is z = 0.

    Attributes:
        displacement: t.
        tpc: Tonnes for each centimetre of draft.
        mct: t·m to change the trim by a centimetre between the perpendiculars, with BML standing in for GML.
        length, breadth: Of the waterline. The breadth of twin hulls is that of both, without the gap.
        cb, cp, cm, cw: The block, prismatic, midship and waterplane coefficients; None if midships is dry.
            The table's `form_remarks` say when they mean little.
        section_areas: At each of the table's stations, m².
    """

    draft: float
    trim: float
    volume: float
    displacement: float
    lcb: float
    tcb: float
    kb: float
    lcf: float
    bmt: float
    bml: float
    kmt: float
    kml: float
    tpc: float
    mct: float
    waterplane_area: float
    wetted_area: float
    length: float
    breadth: float
    cb: float | None
    cp: float | None
    cm: float | None
    cw: float
    section_areas: Floats = field(repr=False)
    immersed: Immersion = field(repr=False)


@dataclass(frozen=True, eq=False)
class Hydrostatics:
    """What `hydrostatics` found.

    Attributes:
        rows: For each trim, one at each draft that wets the hull.
        bonjean: The area `[height, station]` of each section up to each of `heights`, m².
    """

    hull: Hull
    density: float
    rows: tuple[Particulars, ...] = field(repr=False)
    stations: Floats = field(repr=False)
    heights: Floats = field(repr=False)
    bonjean: Floats = field(repr=False)
    assumptions: tuple[str, ...] = field(repr=False)

    @cached_property
    def form_remarks(self) -> tuple[str, ...]:
        """Why the form coefficients mean little, as with a deep keel, a moonpool or two hulls.

        Each remark names its cause, and its drafts if it does not hold at all of them. An ordinary hull has none.
        """
        keel, deck = midship_range(self.hull)
        return form_remarks(self.hull, [row.draft for row in self.rows], keel, deck)


def hydrostatics(
    hull: Hull,
    drafts: Iterable[float] | float | None = None,
    trims: Iterable[float] | float = 0.0,
    density: float | None = None,
    *,
    stations: Iterable[float] | None = None,
) -> Hydrostatics:
    """The hull's particulars at each draft and trim, upright in still water.

    Args:
        drafts: By default, round values from the keel to the deck at midships.
        trims: Degrees, bow down.
        density: Of the water, t/m³; sea water is assumed if it is left out.
        stations: The x of each section; by default 21, from one perpendicular to the other.
    """
    table = tabulate(hull, drafts, trims, density, stations)
    warn(hull.warnings)
    return table


def tabulate(
    hull: Hull,
    drafts: Iterable[float] | float | None,
    trims: Iterable[float] | float,
    density: float | None,
    stations: Iterable[float] | None,
) -> Hydrostatics:
    """`hydrostatics`, without the hull's warnings."""
    body, (keel, deck) = checked_hull(hull)._body, midship_range(hull)
    assumptions = tuple(_assumptions(hull, keel, deck, density))
    density = SEA_WATER if density is None else checked_density(density, 2.0)
    levels = round_values(keel, deck, 25).tolist() if drafts is None else finite_list(drafts, "a draft")
    angles, x = finite_list(trims, "a trim"), checked_stations(hull, stations)
    if len(levels) * len(angles) > MOST_ROWS:
        raise InputError(f"there are {len(levels)} drafts at {len(angles)} trims; ask for at most {MOST_ROWS:,} rows")
    _, fore, _, _, low, high = hull.bounds
    sections = body.slices(x, x < fore)
    waterline = _scan(hull)
    states = [hull.immersed(draft, trim) for trim in angles for draft in levels]
    # A range of drafts often starts at the keel, where there is nothing to tabulate.
    states = [wet for wet in states if wet.volume > 0.0] or states
    rows = [_particulars(wet, density, keel, sections, waterline) for wet in states]
    heights = np.r_[low, round_values(low, high, 40), high]
    bonjean = [sections.areas(Water(z, 0.0, 0.0)) for z in heights.tolist()]
    return Hydrostatics(hull, density, tuple(rows), read_only(x), read_only(heights), read_only(bonjean), assumptions)


def midship_range(hull: Hull) -> tuple[float, float]:
    """The z of the keel and of the deck at side, at midships. The deck is at the foot of any bulwark."""
    y, z = contours.sections(hull._body, np.array([hull.midships]))[1].reshape(-1, 2).T
    side = z[np.abs(y) >= 0.8 * np.abs(y).max(initial=0.0)]
    if not len(z) or np.ptp(z) <= 0.0:
        return hull.bounds[4:]
    keel = float(z.min())
    top = float(side.max() if side.max() > np.mean((keel, z.max())) else z.max())
    inboard = z[np.abs(y) < 0.8 * np.abs(y).max()]
    if top - inboard.max(initial=keel) > MIN_BULWARK * (top - keel):
        return keel, _foot_of_bulwark(hull, keel, top)
    return keel, top


def _foot_of_bulwark(hull: Hull, keel: float, top: float) -> float:
    """The z of the deck edge at midships, if it lies below the top of the side; else that top."""
    edge = hull._deck_edge
    if not len(edge):
        return top
    x, _, z = edge[np.argmin(np.abs(edge[:, 0] - hull.midships))]
    is_at_midships = abs(x - hull.midships) < 0.05 * hull.length
    return float(z) if is_at_midships and keel < z < top - MIN_BULWARK * (top - keel) else top


def checked_stations(hull: Hull, stations: Iterable[float] | None) -> Floats:
    aft, fore = hull.bounds[:2]
    if stations is None:
        return np.unique(np.clip(np.linspace(*hull.perpendiculars, 21), aft, fore))
    x, slack = np.unique(finite_list(stations, "a station's x")), 1e-5 * (fore - aft)
    for at in x[(x < aft - slack) | (x > fore + slack)].tolist():
        raise InputError(f"the station x = {at:g} is off the hull, which runs from {aft:g} to {fore:g} m; leave it out")
    return np.unique(np.clip(x, aft, fore))


def _assumptions(hull: Hull, keel: float, deck: float, density: float | None) -> Iterable[str]:
    if density is None:
        yield f"the water's density is {SEA_WATER} t/m³"
    if not hull._has_perpendiculars:
        yield "the form coefficients are on the waterline's length, as no perpendiculars are given"
    if abs(keel) > 0.05 * (deck - keel):
        yield f"drafts and K are measured from z = 0, though the keel at midships is at z = {keel:.4g} m"


def _particulars(wet: Immersion, density: float, keel: float, sections: Slices, waterline: Slices) -> Particulars:
    hull, water = wet.hull, wet._water
    draft, cos = round(water.draft_at(hull.midships), 12), math.cos(water.trim)
    if wet.volume <= 0.0 or wet.waterplane_area <= 0.0:
        raise InputError(
            f"at a draft of {draft:g} m the hull is {'under water' if wet.volume else 'dry'}; give drafts as a z in "
            f"metres, over {hull.bounds.zmin:g} and up to {hull.bounds.zmax:g}"
        )
    aft, fore, breadth = waterline_of(wet, waterline)
    length = hull.length if hull._has_perpendiculars else (fore - aft) / cos
    midship = wet.section_area(hull.midships)
    bmt, bml = (inertia / wet.volume for inertia in wet.waterplane_inertia[:2])
    cm = midship / (breadth * (draft - keel)) if midship > 0.0 and draft > keel else None
    return Particulars(
        draft=draft,
        trim=round(math.degrees(water.trim), 12),
        volume=wet.volume,
        displacement=wet.volume * density,
        lcb=wet.centre.x,
        tcb=wet.centre.y,
        kb=wet.centre.z,
        lcf=wet.waterplane_centre.x,
        bmt=bmt,
        bml=bml,
        kmt=wet.centre.z + bmt * cos,
        kml=wet.centre.z + bml * cos,
        tpc=density * wet.waterplane_area * cos / 100.0,
        mct=density * wet.volume * bml / (100.0 * hull.length),
        waterplane_area=wet.waterplane_area,
        wetted_area=wet.wetted_area,
        length=(fore - aft) / cos,
        breadth=breadth,
        cb=cm and wet.volume / (length * breadth * (draft - keel)),
        cp=cm and wet.volume / (length * midship),
        cm=cm,
        cw=wet.waterplane_area / (length * breadth),
        section_areas=read_only(sections.areas(water)),
        immersed=wet,
    )


def _scan(hull: Hull) -> Slices:
    body, (aft, fore) = hull._body, hull.bounds[:2]
    x = np.union1d(np.linspace(aft, fore, 101), body.breaks[:: 1 + len(body.breaks) // 200])
    return body.slices(x, x < fore)


def waterline_of(wet: Immersion, scan: Slices | None = None) -> tuple[float, float, float]:
    """The x of the waterline's ends and its greatest breadth, by ever closer looks at those three places."""
    body, water, scan = wet.hull._body, wet._water, scan or _scan(wet.hull)
    x, breadths = scan.x, scan.breadths(water)
    more = np.array([wet.waterplane_centre.x, wet.centre.x])  # a short waterline may lie between two sections
    for _ in range(_ZOOMS + 1):
        found = body.slices(more, more < body.bounds.xmax).breadths(water)
        x, first = np.unique(np.r_[x, more], return_index=True)
        breadths = np.r_[breadths, found][first]
        inside = np.flatnonzero(breadths >= 1e-9 * breadths.max())
        aft, widest, fore = inside[0], np.argmax(breadths), inside[-1]
        around = x[np.clip([(aft - 1, aft), (widest - 1, widest + 1), (fore, fore + 1)], 0, len(x) - 1)]
        more = np.linspace(around[:, 0], around[:, 1], _ZOOM + 1).ravel()
    return float(around[0, 0]), float(around[2, 1]), float(breadths[widest]) or wet.waterplane_area / np.ptp(x)
