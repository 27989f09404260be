"""The solver: the offset, trim and heel at which buoyancy balances the loads."""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from cadnav.errors import InputError, SolveError, choice, finite
from cadnav.floating.distribution import Contents, Distribution
from cadnav.floating.load import Item, Load
from cadnav.floating.tank import checked_density, overlaps
from cadnav.hull.body import Wet
from cadnav.hull.model import Hull
from cadnav.hull.roots import OutOfRangeError, rising_zero
from cadnav.hull.water import AnyWave, OverhangError, Water, checked_wave
from cadnav.units import Floats, Point

TOLERANCE = 1e-10  # of the volume, and of the hull's size for a lever
LAST_STEP = 3e-6  # of the same; Newton's step from so near leaves about its square
STRIDE = math.radians(5.0)  # the longest step before a balance is bracketed
MOST_TRIM, MOST_HEEL = math.radians(80.0), math.radians(90.0)

Trim = float | Literal["free", "fixed"]


class Weighed(NamedTuple):
    """The loads at one trim and heel."""

    centre: Point
    surfaces: tuple[float, float, float]  # the pools' `Wet.plan_inertia`, weighted by their relative density
    levels: tuple[Water, ...]


class Trial(NamedTuple):
    """The hull at one attitude: how far it is from a balance, and how stiff it is. All in metres."""

    water: Water
    wet: Wet
    loads: Weighed
    trim_lever: float  # B ahead of G
    heel_lever: float  # B to starboard of G: the righting lever
    trim_stiffness: float  # the longitudinal GM
    heel_stiffness: float  # the slope of the righting lever per radian
    trim_per_heel: float

    @property
    def gm(self) -> float:
        return self.heel_stiffness / math.cos(self.water.trim)


class Balance:
    """One hull with its loads, in one water. See `gz_curve` for `trim`."""

    def __init__(
        self, hull: Hull, loads: Sequence[Load], wave: AnyWave | None, density: float, trim: Trim = "free"
    ) -> None:
        self.body, self.loads, self.wave = hull._body, loads, wave
        self.density = checked_density(density, 2.0)
        self.stowed = [load._stow(hull) for load in loads]
        self.warnings = (
            *hull.warnings,
            *checked_wave(wave, *hull.bounds[:2]),
            *(text for each in self.stowed for text in each.warnings),
            *overlaps(loads),
        )
        self.pools = [pool for each in self.stowed for pool in each.pools]
        self._fixed = [sum((part.whole for part in each.fixed), np.zeros(4)) for each in self.stowed]
        fixed_mass, *self._moments = sum(self._fixed, np.zeros(4)).tolist()
        self.mass = fixed_mass + sum(pool.volume * pool.density for pool in self.pools)
        self.volume = self.mass / self.density
        if self.mass <= 0.0:
            raise InputError("the weights add up to no mass; give at least the lightship")
        if self.volume >= hull.volume * (1.0 - 1e-9):
            raise SolveError(
                f"the hull sinks: it carries {self.mass:.6g} t but displaces at most "
                f"{hull.volume * self.density:.6g} t at {self.density:g} t/m³; lighten it, or check that masses are "
                "in tonnes and the hull's units are right"
            )
        self._length = hull.bounds.xmax - hull.bounds.xmin
        self._pool_centres: list[Point | None] = [None] * len(self.pools)
        self.held_trim: float | None = None  # radians
        if not isinstance(trim := checked_trim(trim), str):
            self.held_trim = math.radians(trim)
        elif trim == "fixed":
            self.held_trim = self.upright().water.trim

    def raised(self, rise: float) -> Balance:
        """The same with G higher."""
        other = copy.copy(self)
        other._moments = [*self._moments[:2], self._moments[2] + rise * self.mass]
        return other

    def upright(self) -> Trial:
        """The balance in draft and trim with no heel."""
        water, wet = self.body.fill(self.volume, Water(0.0, 0.0, 0.0, self.wave), tolerance=1e-3)
        return self.at_heel(0.0, self.trial(water, wet))

    def at_heel(self, heel: float, near: Trial, *, lever_only: bool = False) -> Trial:
        """The balance in draft and trim at a fixed heel, from a trial near it.

        With `lever_only`, the last step is not integrated: only `water` and `heel_lever` have full precision.
        """
        if self.held_trim is not None:
            return self._afloat(near, self.held_trim, heel)
        trial = near
        if heel != near.water.heel:
            turn = near.trim_per_heel * (heel - near.water.heel)
            trim = near.water.trim + (turn if abs(turn) < STRIDE else 0.0)
            trial = self.trial(self._turned(near, trim, heel))
        for _ in range(8):  # Newton's method on draft and trim together, while its steps are small
            if not (trial.wet.plan > 0.0 and trial.trim_stiffness > 0.0):
                break
            excess = trial.wet.volume - self.volume
            error = max(abs(excess) / self.volume, abs(trial.trim_lever) / self._length)
            if error <= TOLERANCE:
                return trial
            flotation = trial.wet.plan_xi / trial.wet.plan - trial.water.to_earth(*trial.loads.centre)[0]
            turn = (excess * flotation / trial.wet.volume - trial.trim_lever) / trial.trim_stiffness
            if abs(turn) > STRIDE or abs(excess) > 0.5 * self.volume or abs(trial.water.trim + turn) > MOST_TRIM:
                break
            water = self._turned(trial, trial.water.trim + turn, heel)
            if lever_only and max(error, abs(turn)) <= LAST_STEP and not self.pools and self.wave is None:
                return self._stepped(trial, water)
            trial = self.trial(water)
        return self._walk_in_trim(heel, near)

    def stable(self, upright: Trial) -> Trial:
        """The first stable balance as the hull heels from upright; to starboard if it may go either way."""
        near = upright

        def lever(heel: float) -> tuple[float, float, Trial]:
            nonlocal near
            near = self.at_heel(heel, near)
            return near.heel_lever, near.heel_stiffness, near

        try:
            return rising_zero(
                lever, 0.0, (-MOST_HEEL, MOST_HEEL), 10.0 * TOLERANCE * self.body.size, 1e-12, stride=STRIDE
            )
        except OutOfRangeError as error:
            _, y, z = upright.loads.centre
            raise SolveError(
                f"the hull capsizes to {'starboard' if error.limit > 0.0 else 'port'}: with G at y = {y:.4g} and "
                f"z = {z:.4g} m, and an upright GM of {upright.heel_stiffness:.4g} m, nothing rights it up to 90°; "
                "lower the weights or move them towards the centreline"
            ) from None

    def items(self, trial: Trial) -> tuple[Item, ...]:
        """Each load as it lies at this attitude."""
        levels, items = iter(trial.loads.levels), []
        for load, stowed, fixed in zip(self.loads, self.stowed, self._fixed, strict=True):
            liquids: list[Distribution] = [Contents(pool.body, next(levels), pool.density) for pool in stowed.pools]
            sums: Floats = sum((part.whole for part in liquids), fixed)
            centre = Point(*(sums[1:] / sums[0]).tolist()) if sums[0] else None
            items.append(Item(load, float(sums[0]), centre, stowed.fill, (*stowed.fixed, *liquids)))
        return tuple(items)

    def _walk_in_trim(self, heel: float, near: Trial) -> Trial:
        """Slower but sure: find the draft at each trim, and walk to where B passes under G."""

        def lever(trim: float) -> tuple[float, float, Trial]:
            nonlocal near
            near = self._afloat(near, trim, heel)
            return near.trim_lever, near.trim_stiffness, near

        try:
            return rising_zero(
                lever, near.water.trim, (-MOST_TRIM, MOST_TRIM), TOLERANCE * self._length, 1e-13, stride=STRIDE
            )
        except (OutOfRangeError, OverhangError):
            if self.wave is not None and self.wave._warnings:
                raise SolveError(
                    f"no trim balances the hull on so steep a wave: {self.wave._warnings[0]}; "
                    "give a lower or a longer wave"
                ) from None
            raise SolveError(
                f"the hull upends by the {'bow' if near.water.trim > 0.0 else 'stern'}: no trim up to "
                f"{abs(math.degrees(near.water.trim)):.0f}° brings B under G, at x = {near.loads.centre.x:.6g} and "
                f"z = {near.loads.centre.z:.6g} m; move the weights towards midships, or lower or lighten them"
            ) from None

    def _afloat(self, near: Trial, trim: float, heel: float) -> Trial:
        """The balance in draft alone."""
        like = self._turned(near, trim, heel)
        return self.trial(*self.body.fill(self.volume, like, like.offset))

    def _turned(self, near: Trial, trim: float, heel: float) -> Water:
        """Water turned about the centre of flotation, and moved to make good the volume."""
        wet, water = near.wet, near.water
        if wet.plan <= 0.0:
            return water._replace(trim=trim, heel=heel)
        sunk = Water(water.offset + (self.volume - wet.volume) / wet.plan, water.trim, water.heel)
        return Water.through(wet.plan_centre(sunk), trim, heel, self.wave)

    def _stepped(self, near: Trial, water: Water) -> Trial:
        """With the lever that the thin layer between two still waters of one heel leaves."""
        wet, turn = near.wet, water.trim - near.water.trim
        moment = wet.moment_v + (water.offset - near.water.offset) * wet.plan_v + turn * wet.plan_xi_v
        return near._replace(water=water, heel_lever=water.to_earth(*near.loads.centre)[1] - moment / self.volume)

    def _weigh(self, trim: float, heel: float) -> Weighed:
        moments, surfaces, levels = self._moments, [0.0, 0.0, 0.0], []
        for k, (body, volume, density) in enumerate(self.pools):
            pivot = self._pool_centres[k]
            guess = Water.through(pivot, trim, heel).offset if pivot else None
            level, wet = body.fill(volume, Water(0.0, trim, heel), guess)
            self._pool_centres[k] = wet.plan_centre(level) if wet.plan > 0.0 else None
            moments = [total + density * volume * arm for total, arm in zip(moments, wet.centre(level), strict=True)]
            surfaces = [
                total + density / self.density * own for total, own in zip(surfaces, wet.plan_inertia, strict=True)
            ]
            levels.append(level)
        x, y, z = moments
        return Weighed(
            Point(x / self.mass, y / self.mass, z / self.mass), (surfaces[0], surfaces[1], surfaces[2]), tuple(levels)
        )

    def trial(self, water: Water, wet: Wet | None = None) -> Trial:
        wet = wet or self.body.under(water)
        loads = self._weigh(water.trim, water.heel)
        if wet.volume <= 0.0:
            return Trial(water, wet, loads, 0.0, 0.0, 0.0, 0.0, 0.0)
        b, g = water.to_earth(*wet.centre(water)), water.to_earth(*loads.centre)
        ahead, righting, rise = b[0] - g[0], g[1] - b[1], b[2] - g[2]
        along, mixed, across = (
            (own - free) / wet.volume for own, free in zip(wet.plan_inertia, loads.surfaces, strict=True)
        )
        sin, cos = math.sin(water.trim), math.cos(water.trim)
        stiffness = along + rise
        trim_per_heel = (
            (mixed * cos + righting * sin) / stiffness if stiffness > 0.0 and self.held_trim is None else 0.0
        )
        slope = (across + rise) * cos + ahead * sin - mixed * trim_per_heel
        return Trial(water, wet, loads, ahead, righting, stiffness, slope, trim_per_heel)


def checked_trim(trim: Trim) -> Trim:
    if isinstance(trim, str):
        choice(trim, ("free", "fixed"), "the trim is degrees or a word, and")
    elif abs(finite(trim, "the trim")) > math.degrees(MOST_TRIM):
        raise InputError(f"the trim is {trim:g}°; give degrees from -80 to 80, or 'free' or 'fixed'")
    return trim
