"""One side of the hull, in the order in which one gives way to another.

Plates along the hull come first, then their girders, then their longitudinals. All of these run through the
bulkheads, floors and frames, which are cut round them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import Any

import numpy as np
import shapely
import shapely.affinity

from cadnav.errors import InputError, located
from cadnav.structure import plates, transverse
from cadnav.structure.grid import NEAR, Grid, level, mirrored
from cadnav.structure.longitudinals import stiffen
from cadnav.structure.members import Bulkhead, Deck, Floors, Frames, Member, Plate, Wall
from cadnav.structure.moulded import Length, room_at
from cadnav.structure.parts import Origin, Piece, Stock
from cadnav.structure.plates import Laid
from cadnav.structure.shapes import Bar, Slab
from cadnav.structure.store import Store
from cadnav.structure.surfaces import merged


class Side:
    """What lies on one side of the hull, drawn as if to port."""

    def __init__(
        self, way: float, members: Sequence[Member], grid: Grid, lengths: Sequence[Length], store: Store
    ) -> None:
        self.way, self.grid, self.lengths, self.store = way, grid, lengths, store
        name = "port" if way > 0.0 else "starboard"
        self.plates = [each for each in members if isinstance(each, Plate) and each.side in ("both", name)]
        self.pieces: list[Piece] = []
        self.inboard: list[Bar] = []  # all that runs through the frames
        self.laid: list[Laid] = []
        barriers = [pair for member in self.plates for pair in self._plating(member)]
        for kind in ("girders", "longitudinals"):
            for member in self.plates:
                with located(member._label):
                    barriers += [(None, bar) for bar in self._stiffeners(member, kind, barriers) if kind == "girders"]
        stops: list[float] = []
        for each in members:
            if isinstance(each, Bulkhead):
                with located(each._label):
                    stops += [grid.place(at) for at in each.at]
        free = np.abs(grid.x[:, None] - np.r_[stops, grid.aft, grid.fore]).min(axis=1) > NEAR
        self.x, self.numbers = grid.x[free], grid.numbers[free]
        # `[row, frame]`: in each frame's plane, what each floor or frame has taken, and last the slots.
        self.taken = transverse.slots(self.inboard, self.x)
        for each in members:
            if isinstance(each, Floors):
                with located(each._label):
                    self._floors(each)
        for member in self.plates:
            with located(member._label):
                self._frames(member)

    def _plating(self, member: Plate) -> Iterator[tuple[Laid | None, Bar]]:
        with located(member._label):
            count = len(self.pieces)
            for each in plates.laid(member, self.plates, self.grid, self.lengths, self.way):
                self.laid.append(each)
                for whole in each.surface.plating():
                    for bar, stock, entry in self._zoned(member, whole):
                        made = stock, bar, Origin(*entry, each.name, None, not each.surface.inside)
                        self.pieces.append(
                            Piece(each.name, member.name, each.group, *made, member.strength, each.surface.central)
                        )
                        if not whole.is_shell:
                            self.inboard.append(bar)
                    if not whole.is_shell:
                        yield each, whole
            if len(self.pieces) == count:
                raise InputError(
                    "none of it lies inside the hull, or clear of earlier strakes; give its place in metres. "
                    "The weather deck is a strake, from 'deck edge' to 'deck centre'"
                )

    def _zoned(self, member: Plate, bar: Bar) -> Iterator[tuple[Bar, Stock, tuple[str, int]]]:
        ends = np.ravel([self.grid.span(zone.span) for zone in member.zones])
        stretches = pairwise(merged(np.array(bar.ends), ends, within=bar.ends).tolist())
        for (stock, entry), group in groupby(stretches, lambda pair: self._zone_at(member, sum(pair) / 2.0)):
            own = list(group)
            thicker = stock.thickness / member.thickness
            yield bar.between(own[0][0], own[-1][1], thicker) if member.zones else bar, stock, entry

    def _zone_at(self, member: Member, x: float) -> tuple[Stock, tuple[str, int]]:
        for k, zone in enumerate(member.zones):
            if self.grid.covers(zone.span, x):
                return self.store.plate(member, zone.thickness), ("zones", k)
        return self.store.plate(member), ("plating", 0)

    def _stiffeners(self, member: Plate, kind: str, barriers: Sequence[tuple[Laid | None, Bar]]) -> list[Bar]:
        bars: list[Bar] = []
        for entry, given in enumerate(getattr(member, kind)):
            (section, stock), span, numbers = self.store.rolled(given, member), self.grid.span(given.span), set()
            for each in (each for each in self.laid if each.member is member):
                others = [bar for owner, bar in barriers if not (owner and self._in_one_plane(owner, each))] + bars
                for number, bar, central in list(stiffen(each.surface, given, section, span, self.grid.x, others)):
                    name, group = f"{each.name} {kind[:-1]} {number}", kind if each.surface.inside else each.group
                    if not (each.surface.central and self.way < 0.0):
                        single, origin = central or each.surface.central, Origin(kind, entry, each.name, number)
                        self.pieces.append(Piece(name, member.name, group, stock, bar, origin, member.strength, single))
                        bars.append(bar)
                    numbers.add(number)
            places = list(dict.fromkeys(np.abs(given.y).tolist() if given.y else given.z or ()))
            for where in [
                f"at {'y' if given.y else 'z'} = {at:g}" for k, at in enumerate(places, 1) if k not in numbers
            ]:
                raise InputError(f"its {kind[:-1]} {section.name} {where} has no room for a frame space; move it")
            if not numbers:
                raise InputError(
                    f"its {kind} {section.name} have no room at a spacing of {given.spacing:g} m; narrow that"
                )
        self.inboard += bars
        return bars

    def _in_one_plane(self, one: Laid, other: Laid) -> bool:
        a, b, x = one.member, other.member, other.surface.stations
        for kind, axis in ((Deck, "z"), (Wall, "y")):
            if a is not b and isinstance(a, kind) and isinstance(b, kind):
                first, second = (self.grid.curve(getattr(each, axis), axis)(x) for each in (a, b))
                return bool(np.abs(first - second).max() <= NEAR)
        return one is other

    def _at(self, given: Floors | Frames, within: tuple[float, float] | None = None) -> Any:
        aft, fore = self.grid.span(given.span)
        on = (self.x >= aft - NEAR) & (self.x <= fore + NEAR) & (self.numbers % given.every == 0)
        return on if within is None else on & (self.x >= within[0] - NEAR) & (self.x <= within[1] + NEAR)

    def _floors(self, member: Floors) -> None:
        index, grid = np.flatnonzero(self._at(member)), self.grid
        x, top = self.x[index], grid.curve(member.top, "z")
        rooms = np.array([room_at(self.lengths, at) for at in x.tolist()], dtype=object)
        solid = shapely.intersection(rooms, transverse.boxes(x, grid.limits(member.y, "y"), (level(-grid.far), top)))
        outlines = transverse.less(solid, self.taken[:, index])
        for cutout in member.cutouts:
            outline = grid.outline(cutout, "yz")
            outlines = shapely.difference(outlines, outline if self.way > 0.0 else mirrored(outline))
        if member.holes:
            outlines = np.array(
                [transverse.lightened(*pair, member.holes) for pair in zip(outlines, solid, strict=True)]
            )
        halves, wings = np.array([-5e-4, 5e-4]), None
        if member.flange:
            wings = shapely.box(-1e4, -1e4, 1e4, top(x) - member.flange[1] / 1e3)
        zones, count = [self._zone_at(member, at) for at in x.tolist()], len(self.pieces)
        for stock, entry in dict.fromkeys(zones):
            own = np.array([zone[1] == entry for zone in zones])
            flange = None if wings is None else wings[own], (member.flange or (0,))[0] * halves
            slabs = transverse.pieces(x[own], outlines[own], stock.thickness * halves, *flange)
            head = member.name, member.name, member.group or "frames", stock
            self._add(slabs, index[own], head, Origin(*entry, member.name))
        if len(self.pieces) == count:
            raise InputError("no frame in its span has any hull below its top; give that as a z in metres")
        self._take(index, solid)

    def _frames(self, member: Plate) -> None:
        kinds = [(*self.store.rolled(given, member), given) for given in member.frames]
        placed = set()
        free = {each.name: np.ones(len(self.x), dtype=bool) for each in self.laid if each.member is member}
        for k, (section, stock, given) in sorted(enumerate(kinds), key=lambda kind: -kind[1][0].depth):
            for each in (each for each in self.laid if each.member is member):
                on = self._at(given, (each.surface.aft, each.surface.fore))
                if on.any():
                    placed.add(k)
                index = np.flatnonzero(on & free[each.name])
                free[each.name] &= ~on
                if len(index) and not (each.surface.central and self.way < 0.0):
                    whole, slabs = transverse.frames(
                        each.surface, section, given.flip, self.x[index], self.taken[:, index]
                    )
                    group = "frames" if each.surface.inside else each.group
                    head = f"{each.name} frame", member.name, group, stock
                    self._add(slabs, index, head, Origin("frames", k, each.name), each.surface.central)
                    self._take(index, whole)
            if k not in placed:
                raise InputError(f"no free frame has a place for its frames {section.name}; check their span and every")

    def _take(self, index: Any, shapes: Any) -> None:
        self.taken = np.vstack([np.full(len(self.x), None), self.taken])
        self.taken[0, index] = shapes

    def _add(
        self,
        slabs: Iterable[tuple[int, Slab]],
        index: Any,
        head: tuple[str, str, str, Stock],
        origin: Origin,
        central: bool = False,
    ) -> None:
        """`head` is the first fields of each piece; its name gains the frame's number."""
        numbers = self.numbers[index].tolist()
        self.pieces += [Piece(f"{head[0]} #{numbers[k]}", *head[1:], slab, origin, False, central) for k, slab in slabs]
