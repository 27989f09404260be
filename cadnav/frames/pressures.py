"""The sea, the tanks, the cargo and the deck loads of a floating state, on the strips of a section."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from cadnav.errors import InputError, located, suggest
from cadnav.floating.balance import Balance
from cadnav.floating.equilibrium import Equilibrium, at_heels
from cadnav.floating.load import Item
from cadnav.floating.tank import Container
from cadnav.floating.weight import Weight
from cadnav.frames.cuts import Cuts
from cadnav.frames.framing import Bays
from cadnav.frames.strips import Plating
from cadnav.hull.patches import Patches
from cadnav.hull.water import Water
from cadnav.structure.members import Deck
from cadnav.units import GRAVITY, Flags, Floats

LATERAL = 0.5  # of bulk cargo's vertical pressure: 1 - sin 30°, for that angle of repose
MIN_PLAN = 0.5  # the least share of a strip's area that is seen from above, if it is to carry a deck load
UNCARRIED = 0.1  # of the weight in a tank's section, that may miss the plating without a warning

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_LINEAR = np.array([1.0 - 3.0 * _POINTS, 1.0 + 3.0 * _POINTS]) * _WEIGHTS / 2.0  # keeps the force and the moment


class Afloat(NamedTuple):
    name: str
    water: Water
    density: float
    items: tuple[Item, ...]


def afloat(states: Mapping[str, Equilibrium], heels: Sequence[float]) -> Iterator[Afloat]:
    """Each state as it floats, and held at each heel with its draft and trim free."""
    for name, state in states.items():
        yield Afloat(name, state.immersed._water, state.density, state.items)
        if heels:
            with located(name):
                balance = Balance(state.hull, [item.load for item in state.items], state.wave, state.density)
                trials = at_heels(balance, np.array(heels))
            for heel, trial in zip(heels, trials, strict=True):
                yield Afloat(f"{name}, heeled {heel:g}°", trial.water, state.density, balance.items(trial))


def check_decks(decks: Mapping[str, Any], plates: Sequence[str], cases: Sequence[Afloat]) -> None:
    weights = {item.load.name for case in cases for item in case.items if not isinstance(item.load, Container)} - {""}
    for plate, loads in decks.items():
        if plate not in plates:
            raise InputError(f"decks: the plate {plate!r} is not known; {suggest(plate, plates)}")
        for load in loads:
            if isinstance(load, str) and load not in weights:
                raise InputError(f"decks: the weight {load!r} is not on board; {suggest(load, sorted(weights))}")


class Pressures:
    """Tractions are `[strip, point, (y, z)]`, in kPa.

    Attributes:
        assumed_cargo: Those of `deck_cargo` that have loaded this section's weather deck.
    """

    def __init__(self, plating: Plating, cuts: Cuts, deck_cargo: Sequence[Weight]) -> None:
        self.plating, self.cuts, self.x, strips = plating, cuts, plating.x, plating.strips
        ends, self.left = np.array([strip.ends for strip in strips]), np.array([strip.left for strip in strips])
        self.lengths, self.shell = np.array([s.length for s in strips]), np.array([s.shell for s in strips])
        self.points = ends[:, :1] + (1.0 + _POINTS)[:, None] / 2.0 * (ends[:, 1:] - ends[:, :1])
        self.middles, self.housed = ends.mean(axis=1), np.array([strip.piece.origin.housed for strip in strips])
        self.warnings: dict[str, None] = {}
        self.assumptions: dict[str, None] = {}
        self._sides: dict[Patches, Floats] = {}
        self._deck_cargo = deck_cargo
        self.assumed_cargo: dict[Weight, None] = {}

    def linear(self, case: Afloat, bays: Bays | None = None) -> Floats:
        """The straight-line tractions with the true force and moment: `[strip, end, (y, z)]`.

        With `bays`, the weights on deck are those that a girder brings from there, and not this frame's own.
        """
        sea = case.density * GRAVITY * self._depths(case.water) * self.shell[:, None]
        found = sea[..., None] * self.left[:, None]
        for item in case.items:
            if isinstance(item.load, Container) and item._parts:
                for space, contents in zip(item.load._space.parts, item._parts, strict=True):
                    found += self._contents(item.load, space, contents, case.water)
        for plate, loads in self.cuts.decks.items():
            found += self._deck(plate, loads, case, bays)[:, None, None] * _gravity(case.water)
        if cargo := [item for item in case.items if item.load in self._deck_cargo]:
            found += self._weather_deck(cargo, bays)[:, None, None] * _gravity(case.water)
        return _LINEAR @ found

    def _depths(self, water: Water) -> Floats:
        level = water.level(*self.plating.framing.structure.hull.bounds[:2]).at(np.array([self.x]))[0]
        return np.maximum(level - self.points @ (math.sin(water.heel), math.cos(water.heel)), 0.0) * math.cos(
            water.trim
        )

    def _contents(self, load: Container, space: Patches, contents: Any, sea: Water) -> Floats | float:
        body, water, weight = contents.body, contents.water, contents.density * GRAVITY
        if not body.bounds.xmin <= self.x < body.bounds.xmax:
            return 0.0
        into, full = (self._side(space)[:, None] * self.left)[:, None], water == body.flooded
        if load._flows:
            surface = sea._replace(offset=self._top(load, body, space, sea), wave=None) if full else water
            found = -weight * self._depths(surface)[..., None] * into
        else:
            self.assumptions["bulk cargo presses sideways with half its vertical pressure, and does not shift"] = None
            depths = np.maximum((body.bounds.zmax if full else water.offset) - self.points[..., 1:], 0.0)
            across, down = _gravity(sea)
            found = weight * depths * (into @ np.array([[LATERAL * down, across], [across, down]]))
        carried = self.lengths @ (_WEIGHTS / 2.0 @ found) @ _gravity(sea) / math.cos(sea.trim) ** 2
        held = weight * body.areas(water, np.array([self.x]), np.array([True]))[0]
        if abs(carried - held) > UNCARRIED * held + weight * self.plating.near * self.plating.size:
            text = f"{load._label} is not bounded by plating, so the frame does not carry its true weight"
            self.warnings[f"{text}; make it a compartment of the structure"] = None
        return found

    def _top(self, load: Container, body: Any, space: Patches, sea: Water) -> float:
        """The offset of the level to which a full tank is pressed."""
        x0, x1, y0, y1, _, top = body.bounds
        spaces, wet = self.plating.framing.structure._spaces.values(), np.flatnonzero(self._side(space))
        inside = (self.middles + 2.0 * self.plating.near * self._side(space)[:, None] * self.left)[wet].tolist()
        pipes = [
            each.compartment.overflow
            for each in spaces
            if each.compartment.overflow is not None and any(each.holds(self.x, *point) for point in inside)
        ]
        if not pipes and self.cuts.head is None:
            self.assumptions[f"{load._label}, when full, is pressed only to its own top, as it has no overflow"] = None
        if pipes and max(pipes) < top - 0.01:
            raise InputError(
                f"{load._label} overflows at z = {max(pipes):g}, and its top is at {top:.4g}; give its compartment "
                "the z of the top of its air pipe, in metres"
            )
        z = max([top, *pipes]) if pipes else top + (self.cuts.head or 0.0)
        return max(sea.to_earth(x, y, z)[2] for x in (x0, x1) for y in (y0, y1))

    def _side(self, space: Patches) -> Floats:
        """For each strip, 1 if the space is on its left alone, -1 if on its right alone, and otherwise 0."""
        if space not in self._sides:
            edges = space.slices(np.array([self.x]), np.array([True])).cubics[..., ::3]
            left, right = (_within(edges, self.middles + way * self.plating.near * self.left) for way in (2.0, -2.0))
            self._sides[space] = (1.0 * left - (right & ~self.shell)) * ~self.housed
        return self._sides[space]

    def _deck(self, plate: str, loads: Any, case: Afloat, bays: Bays | None) -> Floats:
        """The weight on a unit area of each strip, kPa. It stands on those that face up."""
        strips, framing = self.plating.strips, self.plating.framing
        own = np.array([strip.piece.member == plate for strip in strips])
        plan = np.abs(self.left[:, 1]) if isinstance(framing.plates[plate], Deck) else -self.left[:, 1]
        plan = plan * (own & (plan > MIN_PLAN))
        pressure = self._given_pressure(plate)
        for item in (item for item in case.items if item.load.name in loads and item._parts):
            load = self._per_metre(item, plan, bays)
            if plan.any():
                pressure += GRAVITY * load / (plan @ self.lengths)
            elif load > 1e-9 and not bays:
                self.warnings[f"{item.load._label} reaches beyond the plate {plate!r}, and is not carried there"] = None
        if own.any() and not plan.any():
            self.warnings[f"no part of the plate {plate!r} faces up, so it takes no deck load"] = None
        return pressure * plan

    def _weather_deck(self, cargo: Sequence[Item], bays: Bays | None) -> Floats:
        """The weight on a unit area of each strip from cargo for which no plate is named, kPa.

        It is spread evenly across the weather deck. A pressure that is given for that deck is taken to stand for the
        same cargo, so only the excess over it is added.
        """
        strips = self.plating.strips
        plan = -self.left[:, 1]
        is_deck = self.shell & (plan > MIN_PLAN) & self._is_uppermost
        plan = plan * is_deck
        members = {strips[k].piece.member for k in np.flatnonzero(is_deck)}
        is_framed = any(self.plating.framing.frames[member] for member in members)
        is_framed_here = any(strips[k].stock for k in np.flatnonzero(is_deck))

        pressure = 0.0
        for item in cargo:
            assert isinstance(item.load, Weight)
            load = self._per_metre(item, plan, bays)
            if load <= 1e-9:
                continue
            if not is_framed:
                text = f"{item.load._label} loads no deck, as the weather deck under it has no frames"
                self.warnings[f"{text}; give that deck frames, or set deck_cargo to false"] = None
                continue
            pressure += GRAVITY * load / (plan @ self.lengths)
            if is_framed_here:
                self.assumed_cargo[item.load] = None
        given = [self._given_pressure(strip.piece.member) for strip in strips]
        return np.maximum(pressure - np.array(given), 0.0) * plan

    @cached_property
    def _is_uppermost(self) -> Flags:
        """Whether each strip has no shell above it, as the top of a bulb has."""
        ends = np.array([strip.ends for strip in self.plating.strips])[self.shell]
        y, z = self.middles[:, :1], self.middles[:, 1:]
        is_under = (ends[..., 0].min(axis=1) < y) & (y < ends[..., 0].max(axis=1)) & (ends[..., 1].min(axis=1) > z)
        return ~np.any(is_under, axis=1)

    def _given_pressure(self, plate: str) -> float:
        """The sum of the pressures that `Cuts.decks` gives for a plate, kPa."""
        loads: Any = self.cuts.decks.get(plate, ())
        return sum(load for load in loads if not isinstance(load, str))

    def _per_metre(self, item: Item, plan: Floats, bays: Bays | None) -> float:
        """The mean of a weight over the length that this frame carries, t/m. It stands on the strips of `plan`."""
        strips = self.plating.strips
        gaps = max((strips[k].gaps for k in np.flatnonzero(plan)), key=sum, default=(0.0, 0.0))
        astern, ahead = gaps if any(gaps) else (self.plating.framing.step(self.x),) * 2
        ends = self.x + np.array([-astern, ahead]) / 2.0
        if bays:
            return self._brought(item, ends, bays) / bays.carried
        return float(_between(item, ends)[0, 0] / np.ptp(ends))

    def _brought(self, item: Item, own: Floats, bays: Bays) -> float:
        """Of a weight beyond the frame's `own` length, the share that the lever rule gives it, t."""
        spans = np.multiply(bays.spans, (-1.0, 1.0))
        mass, moment = _between(item, np.sort(np.r_[own, self.x + spans]))[::2].T
        return float(np.sum(mass - (moment - mass * self.x) / spans))


def _between(item: Item, x: Floats) -> Floats:
    """Its mass, and the moment of that in x, from each x to the next."""
    return np.diff(np.sum([part.aft_of(x, np.full(len(x), True))[:, :2] for part in item._parts], axis=0), axis=0)


def _gravity(water: Water) -> Floats:
    """Its y and z, as shares of g."""
    return -np.array([math.sin(water.heel), math.cos(water.heel)]) * math.cos(water.trim)


def _within(edges: Floats, points: Floats) -> Flags:
    """Whether each point is inside the polygons of `edges[edge, (y, z), end]`, by the edges that lie over it."""
    (y0, y1), (z0, z1) = edges.transpose(1, 2, 0)
    y, z = points[:, :1] + 1e-9, points[:, 1:]
    spans = (y0 <= y) != (y1 <= y)
    return np.sum(spans & (z0 + (y - y0) * (z1 - z0) / np.where(y0 == y1, 1.0, y1 - y0) > z), axis=1) % 2 == 1
