"""Signs that a structure, though it can be built, is not whole."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

import numpy as np
import shapely

from cadnav.errors import InputError
from cadnav.structure import transverse
from cadnav.structure.grid import NEAR
from cadnav.structure.members import Bulkhead, Floors, Member, Strake
from cadnav.structure.moulded import room_at
from cadnav.structure.parts import Piece
from cadnav.structure.shapes import Bar
from cadnav.structure.side import Side
from cadnav.structure.surfaces import Shell

MOST_BARE = 2e-3  # of the shell's area
LEAST_END = 0.02  # of the largest section; a smaller end is a stem
FULL = 0.9  # of its section: a bulkhead that fills less is a partial one


def doubts(port: Side, members: Sequence[Member], pieces: Sequence[Piece]) -> Iterator[str]:
    """Warnings for the user. A cutout that misses its plate is refused."""
    _check_cutouts(port, pieces)
    used = {(piece.member, piece.origin.entry) for piece in pieces if piece.origin.kind == "zones"}
    for member in members:
        for k in (k for k in range(len(member.zones)) if (member.name, k) not in used):
            yield f"zone {k + 1} of {member._label} covers none of it, or lies under an earlier zone"
    yield from _broken_longitudinals(port, pieces)
    yield from _bare_frames(port, members)
    closed = np.array([port.grid.place(at) for each in members if isinstance(each, Bulkhead) for at in each.at])
    for length in port.lengths:
        x = (length.stations[1:] + length.stations[:-1]) / 2.0
        points, girths = length.sections(x)
        bare = np.sum(np.diff(girths) * (points[:, 1:, 0] + points[:, :-1, 0] > 0.0), axis=1)
        whole = bare @ np.diff(length.stations)
        for surface in (
            each.surface for each in port.laid if isinstance(each.surface, Shell) and each.surface.length is length
        ):
            if (on := (x >= surface.aft) & (x < surface.fore)).any():
                trace = surface.trace(x[on])
                bare[on] -= trace.high - trace.low
        if (area := np.maximum(bare, 0.0) @ np.diff(length.stations)) > MOST_BARE * whole:
            where = x[bare > 10.0 * NEAR]
            yield (
                f"{2.0 * area:.4g} m² of the hull, between x = {where[0]:.4g} and {where[-1]:.4g} m, has no strake, "
                "and so no mass or strength"
            )
        areas = np.array([room.area for room in length.rooms(length.stations)])
        for end, area in ((length.aft, areas[0]), (length.fore, areas[-1])):
            if area > LEAST_END * areas.max() and not np.any(np.abs(closed - end) <= NEAR):
                yield f"the hull has a flat end or a step at x = {end:g} m, but no bulkhead there to close it"


def _broken_longitudinals(port: Side, pieces: Sequence[Piece]) -> Iterator[str]:
    """They are spaced by girth, so all of them swerve where that jumps.

    An unbroken one on the centreline does not count: it may start anywhere, to take over from a girder.
    """
    for strake in (each for each in port.plates if isinstance(each, Strake) and not each.cutouts):
        own = [piece for piece in pieces if piece.member == strake.name and piece.origin.kind == "longitudinals"]
        unbroken = sum(piece.central for piece in own) == 1
        runs = sorted(piece.shape.ends for piece in own if not (piece.central and unbroken))
        for aft, (fore, _) in zip(accumulate((end for _, end in runs), max), runs[1:], strict=False):
            if fore - aft > NEAR and any(
                port.grid.covers(each.span, (aft + fore) / 2.0) for each in strake.longitudinals
            ):
                yield (
                    f"{strake._label} has no longitudinals from x = {aft:g} to {fore:g} m, where its girth changes too "
                    "fast for them, as at the end of a skeg; start it at a plane clear of that, such as 'y=0.3'"
                )
                break


def _bare_frames(port: Side, members: Sequence[Member]) -> Iterator[str]:
    """A bulkhead displaces the whole frame at its place, however little of the section it fills."""
    grid, boxes = port.grid, dict[int, list[tuple[str, Any]]]()
    for member in (each for each in members if isinstance(each, Bulkhead)):
        for x in map(grid.place, member.at):
            for k in np.flatnonzero((np.abs(grid.x - x) <= NEAR) & (grid.aft + NEAR < x < grid.fore - NEAR)).tolist():
                box = transverse.boxes(x, grid.limits(member.y, "y"), grid.limits(member.z, "z"))
                boxes.setdefault(k, []).append((member._label, box))
    framed: list[Any] = [
        *(each for each in members if isinstance(each, Floors)),
        *(each for p in port.plates for each in p.frames),
    ]
    for k, own in boxes.items():
        room = room_at(port.lengths, x := float(grid.x[k]))
        filled = (room & shapely.union_all([box for _, box in own])).area
        if filled < FULL * room.area and any(grid.covers(e.span, x) and grid.numbers[k] % e.every == 0 for e in framed):
            yield (
                f"{own[0][0]} fills only {filled / room.area:.0%} of the section at #{grid.numbers[k]}, yet no frame "
                "or floor stands at a bulkhead; to keep those, move it a few centimetres off the frame"
            )


def _check_cutouts(port: Side, pieces: Sequence[Piece]) -> None:
    for member in port.plates:
        bars = [piece.shape for piece in pieces if piece.member == member.name and isinstance(piece.shape, Bar)]
        for cutout in (each for each in member.cutouts if each.x):
            axis = 1 if cutout.z is None else 2
            x0, low, x1, high = port.grid.outline(cutout, "x" + " yz"[axis]).bounds
            spans = [
                bar.rungs(np.array([np.clip((x0 + x1) / 2.0, *bar.ends)]))[0, :, 0, axis - 1]
                for bar in bars
                if bar.is_plate and bar.x[0] < x1 and bar.x[-1] > x0
            ]
            if not any(min(own.max(), high) - max(own.min(), low) > NEAR for own in spans):
                raise InputError(
                    f"{member._label}: its cutout at x = {x0:g} to {x1:g}, {' yz'[axis]} = {low:g} to {high:g} misses "
                    "it; give x and y for a level plate, and x and z for an upright one, in metres"
                )
