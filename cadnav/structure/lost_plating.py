"""Warnings for plates that are laid out otherwise than the user meant: trimmed away, or left without stiffeners."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from cadnav.structure.members import Bulkhead, Deck, Member, Plate, Slope, Wall
from cadnav.structure.moulded import room_at
from cadnav.structure.side import Side
from cadnav.structure.surfaces import Flat
from cadnav.units import Floats

# Limits may be drawn generously, to be sure of reaching the shell. So a plate is doubted only if little of it is left.
MAX_KEPT = 0.5  # of the hull's depth: a plate that keeps more than this is a bulkhead
SLIVER = 0.1  # of the hull's depth: a plate that keeps less than this is doubted, however generous its limits are
MIN_LOST = 1.0 / 3.0  # of what is kept
MIN_DEADWOOD = 0.75  # of what is kept: the part of a centre plate that must lie under a rising keel
MIN_OVERHANG = 0.02  # of the hull's depth
MIN_BARE_WIDTH = 0.2  # m; a narrower piece of plate needs no stiffener
MIN_BARE_AREA = 0.05  # of the plate's area

_ABOVE = (
    "Give a coaming or a bulwark as a House, with a cutout in its top; a House stands on the deck. "
    "If the plate is meant to end at the deck, give 'shell' as its limit"
)
_BELOW = (
    "Draw a skeg or a keel in the hull's offsets, and plate it with a Strake. "
    "If the plate is meant to end at the bottom, give 'shell' as its limit"
)
_BESIDE = "Draw a sponson in the hull's offsets, and plate it with a Strake; or give 'shell' as the plate's limit"


def lost_plating(port: Side, members: Sequence[Member]) -> Iterator[str]:
    """The warnings for all members."""
    heights = np.concatenate([length.sections(length.stations)[0][..., 1].ravel() for length in port.lengths])
    keel = float(heights.min())
    depth = float(np.ptp(heights))
    for member in members:
        if isinstance(member, Bulkhead):
            yield from _trimmed_bulkhead(member, port, depth)
        elif isinstance(member, Deck | Wall | Slope):
            surfaces = [each.surface for each in port.laid if each.member is member and isinstance(each.surface, Flat)]
            if surfaces:
                yield from _trimmed_plate(member, surfaces, keel, depth)
                yield from _split_plate(member, surfaces)


def _trimmed_plate(member: Deck | Wall | Slope, surfaces: Sequence[Flat], keel: float, depth: float) -> Iterator[str]:
    """A plate that was given mostly outside the hull, as a bulwark, a coaming or a skeg would be."""
    limits = member.y if isinstance(member, Deck) else member.z if isinstance(member, Wall) else (0.0, 0.0)
    if None in limits:
        return
    axis = 0 if isinstance(member, Deck) else 1
    given, kept = np.concatenate([each.extents(axis) for each in surfaces], axis=1)
    exists = ~np.isnan(kept[:, 0])
    given = given[exists]
    kept = kept[exists]
    if not len(kept):
        return
    width = kept[:, 1] - kept[:, 0]
    lost_low = kept[:, 0] - given[:, 0]
    lost_high = given[:, 1] - kept[:, 1]

    def is_lost(overhang: Floats) -> bool:
        return _is_lost(float(overhang.mean()), float(width.mean()), depth)

    if isinstance(member, Deck):
        if width.max() < SLIVER * depth and lost_high.min() > width.max():
            yield _warning(member, "outside the hull's side", lost_high.mean(), width.mean(), _BESIDE)
        return
    if lost_high.min() > MIN_OVERHANG * depth and is_lost(lost_high):
        yield _warning(member, "above the deck", lost_high.mean(), width.mean(), _ABOVE)
    # A girder is often given from the baseline, so a plate that starts there is a skeg only on the centreline.
    is_below_keel = given[:, 0].min() < keel - MIN_OVERHANG * depth
    is_deadwood = surfaces[0].central and lost_low.mean() > MIN_DEADWOOD * width.mean()
    if (is_below_keel or is_deadwood) and is_lost(lost_low):
        yield _warning(member, "below the bottom", lost_low.mean(), width.mean(), _BELOW)


def _trimmed_bulkhead(member: Bulkhead, port: Side, depth: float) -> Iterator[str]:
    """A transverse plate that was given mostly above the deck, as the end of a coaming or a breakwater would be."""
    if None in member.z:
        return
    low, high = port.grid.limits(member.z, "z")
    for x in map(port.grid.place, member.at):
        deck = room_at(port.lengths, x).bounds[3]
        lost = float(high(x)) - deck
        kept = deck - float(low(x))
        if _is_lost(lost, kept, depth):
            yield _warning(member, "above the deck", lost, kept, _ABOVE)
            return


def _is_lost(lost: float, kept: float, depth: float) -> bool:
    """Whether the part of a plate that is outside the hull was probably meant to be built."""
    is_generous = lost > depth and kept > SLIVER * depth
    return lost > max(MIN_LOST * kept, MIN_OVERHANG * depth) and kept < MAX_KEPT * depth and not is_generous


def _warning(member: Member, where: str, lost: float, kept: float, cure: str) -> str:
    return (
        f"{member._label} is trimmed to the inside of the hull: {lost:.3g} m of it lies {where} and has no mass or "
        f"strength, and only {kept:.3g} m is built. {cure}"
    )


def _split_plate(member: Plate, surfaces: Sequence[Flat]) -> Iterator[str]:
    """Where a tunnel splits a plate, only its widest piece in each section has stiffeners and frames."""
    if not (member.longitudinals or member.girders or member.frames):
        return
    area = 0.0
    bare_area = 0.0
    places: list[float] = []
    for surface in surfaces:
        widths = np.sort(surface.widths(), axis=1)
        bare = np.where(widths[:, :-1] > MIN_BARE_WIDTH, widths[:, :-1], 0.0).sum(axis=1)
        area += float(np.trapezoid(widths.sum(axis=1), surface.stations))
        bare_area += float(np.trapezoid(bare, surface.stations))
        places += surface.stations[bare > 0.0].tolist()
    if bare_area > MIN_BARE_AREA * area:
        limits = {Deck: "y", Wall: "z"}.get(type(member), "start and end")
        yield (
            f"the hull splits {member._label} into pieces between x = {min(places):.4g} and {max(places):.4g} m, and "
            f"only the widest has its stiffeners and frames; {bare_area / area:.0%} of the plate has none. Give one "
            f"{type(member).__name__} for each piece, with its own {limits}"
        )
