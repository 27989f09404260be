"""The frames, and the places that members give by frame number or by one another's names."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from cadnav.errors import InputError, choice, finite, one_or_more, suggest
from cadnav.hull.model import Hull
from cadnav.structure.members import LIMIT_WORDS, Bulkhead, Cutout, Deck, House, Limits, Member, Place, Span, Wall
from cadnav.units import Floats, Ints

MOST_FRAMES = 3000
NEAR = 1e-4  # m; places closer than this are one
QUARTER = 8  # chords in a quarter circle

Spacing = float | Mapping[int, float] | Sequence[tuple[int, float]]


class Curve(NamedTuple):
    """A y or z along the hull: straight between its knees, and level beyond them."""

    x: Floats
    values: Floats

    def __call__(self, x: Floats | float) -> Any:
        return np.interp(x, self.x, self.values)


def level(value: float) -> Curve:
    return Curve(np.zeros(1), np.array([value]))


class Grid:
    """`x` and `numbers` are of the frames that lie on the hull."""

    def __init__(self, hull: Hull, spacing: Spacing, zero: float | None, members: Sequence[Member]) -> None:
        self.aft, self.fore = hull.bounds[:2]
        self.members = {member.name: member for member in members}
        self.far = 10.0 * max(map(abs, hull.bounds))
        zones = _zones(spacing)
        if (self.fore - self.aft) / min(zones.values()) > MOST_FRAMES:
            raise InputError(
                f"a frame spacing of {min(zones.values()):g} m makes over {MOST_FRAMES:,} frames; widen it"
            )
        origin = hull.perpendiculars[0] if zero is None else finite(zero, "the x of frame 0")
        self._numbers = np.arange(-2 * MOST_FRAMES, 2 * MOST_FRAMES)
        zone = np.maximum(np.searchsorted(list(zones), self._numbers, side="right") - 1, 0)
        x = np.r_[0.0, np.cumsum(np.array(list(zones.values()))[zone])[:-1]]
        self._x = (origin + x - x[2 * MOST_FRAMES]).round(8)
        on_hull = (self._x >= self.aft - NEAR) & (self._x <= self.fore + NEAR)
        self.x: Floats = np.clip(self._x[on_hull], self.aft, self.fore)
        self.numbers: Ints = self._numbers[on_hull]
        if not len(self.x):
            raise InputError(f"no frame lies on the hull with frame 0 at x = {origin:g}; give metres, in its axes")

    def place(self, given: Place) -> float:
        if not isinstance(given, str):
            x = finite(given, "a place")
        elif frame := re.fullmatch(r"#\s*([+-]?\d{1,6}(?:\.\d+)?)", given.strip()):
            x = float(np.interp(float(frame[1]), self._numbers, self._x))
        elif (
            given not in self.members
            and (row := self.members.get(given.rpartition(" ")[0]))
            and isinstance(row, Bulkhead)
        ):
            places = {f"{row.name} {self.name(x)}": x for x in (self.place(at) for at in row.at if at != given)}
            return places[choice(given, places, "the bulkhead")]
        else:
            at = self.named(given, Bulkhead, "a frame such as '#12' or a bulkhead", key="at").at
            if len(at) != 1 or at[0] in self.members:
                raise InputError(f"{given!r} stands at {list(at)}, which is no one place; give an x or a frame")
            return self.place(at[0])
        if not self.aft - NEAR <= x <= self.fore + NEAR:
            raise InputError(
                f"{given!r} is at x = {x:g}, off the hull, which runs from {self.aft:g} to {self.fore:g} m"
            )
        return min(max(x, self.aft), self.fore)

    def span(self, given: Span) -> tuple[float, float]:
        aft = self.aft if given[0] is None else self.place(given[0])
        fore = self.fore if given[1] is None else self.place(given[1])
        if fore - aft <= NEAR:
            raise InputError(f"the span runs from x = {aft:g} to {fore:g}; give the aft end first")
        return aft, fore

    def covers(self, given: Span, x: float) -> bool:
        """Whether a span takes in the transverse part at x. Its two ends may be one place."""
        aft, fore = (self.place(given[0]),) * 2 if given[0] is not None and given[0] == given[1] else self.span(given)
        return aft - NEAR <= x <= fore + NEAR

    def curve(self, given: Any, axis: str, within: tuple[str, ...] = ()) -> Curve:
        """A `Level`: a y or a z, as `axis` says."""
        if isinstance(given, str):
            if given in within:
                raise InputError(
                    f"{given!r} is placed by itself, through {' and '.join(map(repr, within))}; give a number"
                )
            if given in LIMIT_WORDS and given not in self.members:
                raise InputError(
                    f"{axis} is {given!r}, but that word can only be one of a pair of limits, and this plate cannot "
                    f"follow the hull; give a number, or pairs of a place and a {axis}"
                )
            kind = (Wall if axis == "y" else Deck) | House
            plate = self.named(given, kind, f"a {axis} or a plate that has one", key=axis)
            return self.curve(getattr(plate, axis), axis, (*within, given))
        if not isinstance(given, Sequence):
            knees: list[tuple[float, Any]] = [(0.0, given)]
        elif not given or any(
            isinstance(knee, str) or not isinstance(knee, Sequence) or len(knee) != 2 for knee in given
        ):
            raise InputError(f"{axis} is {given!r}; give a number, a plate's name, or pairs of a place and a {axis}")
        else:
            knees = [(self.place(at), value) for at, value in given]
        x, values = np.array([(at, finite(value, axis)) for at, value in knees]).T
        if np.any(np.diff(x) <= NEAR):
            raise InputError(f"{axis} is given at x = {x.tolist()}; give each place once, from aft")
        if np.abs(values).max() > self.far or (axis == "y" and values.min() < 0.0):
            raise InputError(
                f"{axis} is {given!r}; give metres" + ", to port: the other side is mirrored" * (axis == "y")
            )
        return Curve(x, values)

    def limits(self, given: Limits, axis: str) -> tuple[Curve, Curve]:
        """Where none is given, the limit lies far beyond the shell."""
        low = level(0.0 if axis == "y" else -self.far) if given[0] is None else self.curve(given[0], axis)
        high = level(self.far) if given[1] is None else self.curve(given[1], axis)
        if np.all(high(x := np.r_[low.x, high.x]) <= low(x)):
            raise InputError(f"{axis} runs from {given[0]!r} to {given[1]!r}; give the lesser first")
        return low, high

    def outline(self, cutout: Cutout, axes: str) -> shapely.Geometry:
        """A cutout as drawn on two axes, with its image if it is mirrored."""
        if any(getattr(cutout, axis) is None for axis in axes):
            raise InputError(f"a cutout here needs {axes[0]} and {axes[1]}; give those two")
        (a0, a1), (b0, b1) = (
            self.span(cutout.x) if axis == "x" and cutout.x else getattr(cutout, axis) for axis in axes
        )
        radius = min(cutout.radius, (a1 - a0) / 2.0 - 1e-6, (b1 - b0) / 2.0 - 1e-6)
        shape = shapely.box(a0 + radius, b0 + radius, a1 - radius, b1 - radius)
        shape = shape.buffer(radius, quad_segs=QUARTER).simplify(1e-5) if radius else shape
        return shape | mirrored(shape, axes.index("y")) if cutout.mirror and "y" in axes else shape

    def name(self, x: float, places: int = 6) -> str:
        """A frame's number, or else the x to so many decimal places."""
        k = np.argmin(np.abs(self.x - x))
        return f"#{self.numbers[k]}" if abs(self.x[k] - x) <= NEAR else f"x={round(x, places):g}"

    def named(self, name: str, kind: Any, wanted: str, *, key: str) -> Any:
        """The member of that name and kind.

        Args:
            wanted: What the name should have been, for the error.
            key: The field in which a member of this kind names another. One that has the unknown name there is at
                fault itself, and so is not offered as the cure.
        """
        known = {each: member for each, member in self.members.items() if isinstance(member, kind)}
        if name in known:
            return known[name]
        others = [each for each, member in known.items() if name not in one_or_more(getattr(member, key))]
        cure = suggest(name, others) if others else "the structure has no such member to name"
        raise InputError(f"{name!r} is not {wanted}; {cure}")


def mirrored(shape: Any, axis: int = 0) -> Any:
    return shapely.transform(shape, lambda points: points * np.where(np.arange(2) == axis, -1.0, 1.0))


def circles(centres: Floats, diameter: float) -> shapely.Geometry:
    """Polygons of the true circle's area."""
    turn = math.pi / (2 * QUARTER)
    radius = diameter / 2.0 * math.sqrt(turn / math.sin(turn))
    return shapely.MultiPolygon(list(shapely.buffer(shapely.points(centres.reshape(-1, 2)), radius, quad_segs=QUARTER)))


def _zones(spacing: Spacing) -> dict[int, float]:
    """The spacing ahead of each frame at which it changes."""
    try:
        zones = dict(spacing) if isinstance(spacing, Mapping | Sequence) else {0: spacing}
    except (TypeError, ValueError):
        zones = {}
    if not zones or any(type(frame) is not int for frame in zones) or any(b <= a for a, b in pairwise(zones)):
        raise InputError(
            f"the frame spacing is {spacing!r}; give one, or pairs of a frame's number and the spacing ahead of it, "
            "in order"
        )
    for value in zones.values():
        if not 0.05 <= finite(value, "the frame spacing") <= 30.0:
            raise InputError(f"the frame spacing is {value:g}; give metres, from 0.05 to 30")
    return zones
