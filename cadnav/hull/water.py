"""The water surface: its wave, its attitude to the hull, and its level in each section."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from cadnav.errors import InputError, choice, finite, positive
from cadnav.hull import curves
from cadnav.units import Floats, Point

if TYPE_CHECKING:
    from cadnav.hull.model import Hull

# Cubic pieces in one wave length. They follow a sine to 5e-8 of its amplitude.
PIECES = 96
MOST_WAVES = 500
MOST_PHASES = 360
BREAKING = 1 / 7  # height over length
# Limits far beyond any sea, which catch a slip in a unit or in the order of the arguments.
MAX_STEEPNESS = 1.0  # height over length
MAX_HEIGHT = 100.0  # m; on a hull of over a kilometre, a tenth of its length
MAX_ELEVATION = 1e4  # m from the plane of the draft, which leaves room for a profile given above sea level
MAX_CREST_DISTANCE = 1e6  # wave lengths from the hull; farther off, rounding spoils the wave's shape


class OverhangError(InputError):
    """The water is not one line in each section."""


@dataclass(frozen=True)
class Wave:
    """A regular long-crested wave from ahead, about a mean level, in earth axes.

    Args:
        height: From trough to crest, m.
        length: From crest to crest, m.
        crest: The hull's x, on the mean water plane, over which a crest stands, m.
        shape: "sine" or "trochoid".
        name: Its name in results.
        assumed: What about it is an assumption; the report shows this.
    """

    height: float
    length: float
    crest: float
    shape: Literal["sine", "trochoid"] = "sine"
    _: KW_ONLY
    name: str = ""
    assumed: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "height", positive(self.height, "the wave's height", or_zero=True))
        object.__setattr__(self, "length", positive(self.length, "the wave's length"))
        object.__setattr__(self, "crest", finite(self.crest, "the wave's crest"))
        choice(self.shape, ("sine", "trochoid"), "the wave shape")
        if self.shape == "trochoid" and self.height * math.pi >= self.length:
            raise InputError(
                f"a trochoid {self.length:g} m long loops over itself at a height of {self.height:g} m; "
                f"keep the height below {self.length / math.pi:.4g} m"
            )
        if self.height > MAX_STEEPNESS * self.length:
            raise InputError(
                f"the wave's height is {self.height:g} m, over the limit of {MAX_STEEPNESS * self.length:g} m for a "
                f"wave {self.length:g} m long, which would break at {BREAKING * self.length:.3g} m; give the height "
                "and then the length, in metres"
            )

    @classmethod
    def hogging(
        cls,
        hull: Hull,
        height: float | None = None,
        length: float | None = None,
        shape: Literal["sine", "trochoid"] = "sine",
        *,
        name: str = "hogging wave",
        assumed: str = "",
    ) -> Wave:
        """A crest amidships. By default the wave is as long as the hull and a twentieth of that high."""
        defaults = ["length L"] * (length is None) + ["height a twentieth of its length"] * (height is None)
        length = hull.length if length is None else positive(length, "the wave's length")
        assumed = "; ".join(filter(None, [assumed, " and ".join(defaults)]))
        return cls(
            length / 20.0 if height is None else height, length, hull.midships, shape, name=name, assumed=assumed
        )

    @classmethod
    def sagging(
        cls,
        hull: Hull,
        height: float | None = None,
        length: float | None = None,
        shape: Literal["sine", "trochoid"] = "sine",
        *,
        name: str = "sagging wave",
        assumed: str = "",
    ) -> Wave:
        """The same with a trough amidships."""
        wave = cls.hogging(hull, height, length, shape, name=name, assumed=assumed)
        return replace(wave, crest=wave.crest - wave.length / 2.0)

    def phases(self, count: int) -> tuple[Wave, ...]:
        """This wave with its crest at `count` equal steps through one length, starting where it is."""
        if not isinstance(count, int | np.integer) or not 1 <= count <= MOST_PHASES:
            raise InputError(f"the number of phases is {count!r}; give a whole number from 1 to {MOST_PHASES}")
        crests = [self.crest + k * self.length / count for k in range(count)]
        return tuple(replace(self, crest=x, name=self.name and f"{self.name}, crest at {x:.6g} m") for x in crests)

    @property
    def _label(self) -> str:
        return self.name or f"{self.shape} {self.height:g} × {self.length:g} m, crest at {self.crest:g} m"

    @property
    def _warnings(self) -> tuple[str, ...]:
        if self.height <= BREAKING * self.length:
            return ()
        return (
            f"the wave's height is {self.height / self.length:.3f} of its length; real waves break at {BREAKING:.3f}",
        )

    @property
    def _anchor(self) -> float:
        return self.crest

    @property
    def _reach(self) -> float:
        return self.height

    def _check_covers(self, aft: float, fore: float) -> None:
        if fore - aft > MOST_WAVES * self.length:
            raise InputError(
                f"the wave is {self.length:g} m long, under 1/{MOST_WAVES} of the hull; give its length in metres"
            )
        _check_height(self.height, "the wave's height", fore - aft)
        if abs(self.crest - aft) > MAX_CREST_DISTANCE * self.length:
            raise InputError(
                f"the wave's crest is at x = {self.crest:g} m, over the limit of {MAX_CREST_DISTANCE:,.0f} wave "
                "lengths from the hull; give the x of a crest near the hull"
            )

    def _surface(self, start: float, end: float, pieces: int) -> tuple[Floats, Floats, Floats]:
        """Distance from the anchor, elevation and slope, at points that cover `start` to `end`."""
        number, radius = 2.0 * math.pi / self.length, self.height / 2.0
        sway = radius if self.shape == "trochoid" else 0.0
        steps = np.arange(math.floor(start / self.length * pieces) - 1, math.ceil(end / self.length * pieces) + 2)
        phase = steps * (2.0 * math.pi / pieces)
        sin, cos = np.sin(phase), np.cos(phase)
        # The centres of a trochoid's orbits lie above its mean level.
        elevation = radius * cos + number * sway * sway / 2.0
        return phase / number - sway * sin, elevation, -radius * sin / (1.0 / number - sway * cos)


@dataclass(frozen=True)
class WaveProfile:
    """Any long-crested water surface, as a smooth curve through given points, in earth axes.

    Args:
        x: Increasing positions that cover the hull, m. Under trim the middle one of their range keeps its x.
        elevation: The water's height at each, above the plane to which the draft refers, m.
        name: Its name in results.
        assumed: What about it is an assumption; the report shows this.
    """

    x: Sequence[float]
    elevation: Sequence[float]
    _: KW_ONLY
    name: str = ""
    assumed: str = ""

    def __post_init__(self) -> None:
        for field in ("x", "elevation"):
            if not np.iterable(getattr(self, field)):
                raise InputError(f"the profile's {field} is {getattr(self, field)!r}; give a list of numbers")
            object.__setattr__(self, field, tuple(finite(v, f"a profile's {field}") for v in getattr(self, field)))
        if len(self.x) != len(self.elevation) or len(self.x) < 2:
            raise InputError(
                f"the profile has {len(self.x)} x and {len(self.elevation)} elevations; "
                "give as many of each, at least two"
            )
        for aft, fore in zip(self.x, self.x[1:], strict=False):
            if fore <= aft:
                raise InputError(f"the profile's x = {fore:g} follows {aft:g}; give them from aft to forward")

    @property
    def _label(self) -> str:
        return self.name or "given profile"

    @property
    def _warnings(self) -> tuple[str, ...]:
        """Each rise from a trough to the next crest, and each fall, is half of a wave."""
        x = np.array(self.x)
        elevation = np.array(self.elevation)
        rises = np.sign(np.diff(elevation))
        turns = np.r_[0, np.flatnonzero(rises[1:] != rises[:-1]) + 1, len(x) - 1]
        steepness = np.abs(np.diff(elevation[turns])) / (2.0 * np.diff(x[turns]))
        worst = int(np.argmax(steepness))
        if steepness[worst] <= BREAKING:
            return ()
        return (
            f"from x = {x[turns[worst]]:g} m the profile's height is {steepness[worst]:.3f} of its wave length; "
            f"real waves break at {BREAKING:.3f}",
        )

    @property
    def _anchor(self) -> float:
        return (self.x[0] + self.x[-1]) / 2.0

    @property
    def _reach(self) -> float:
        return max(map(abs, self.elevation))

    def _check_covers(self, aft: float, fore: float) -> None:
        slack = 1e-6 * (fore - aft)
        if self.x[0] > aft + slack or self.x[-1] < fore - slack:
            raise InputError(
                f"the profile runs from x = {self.x[0]:g} to {self.x[-1]:g} but the hull from {aft:g} to {fore:g}; "
                "extend it over the whole hull"
            )
        height = max(self.elevation) - min(self.elevation)
        _check_height(height, "the profile's height from trough to crest", fore - aft)
        if self._reach > MAX_ELEVATION:
            raise InputError(
                f"the profile lies {self._reach:g} m from the plane of the draft, over the limit of "
                f"{MAX_ELEVATION:g} m; give its elevations in metres above that plane"
            )

    def _surface(self, start: float, end: float, pieces: int) -> tuple[Floats, Floats, Floats]:
        """Distance from the anchor, elevation and slope. Under trim the ends run on along their tangents."""
        knots, heights = np.array(self.x) - self._anchor, np.array(self.elevation)
        slopes = curves.monotone_slopes(knots, heights[:, None])[:, 0]
        poles = curves.hermite(knots, heights, slopes[:-1], slopes[1:])
        each = max(2, 2 * pieces // len(knots))
        at = np.interp(np.arange((len(knots) - 1) * each + 1) / each, np.arange(len(knots)), knots)
        index, t = curves.locate(knots, at)
        before, after = min(start, knots[0]) - 1.0, max(end, knots[-1]) + 1.0
        return (
            np.r_[before, at, after],
            np.r_[
                heights[0] + slopes[0] * (before - knots[0]),
                curves.evaluate(poles[index], t),
                heights[-1] + slopes[-1] * (after - knots[-1]),
            ],
            np.r_[slopes[0], curves.derivative(poles[index], t) / np.diff(knots)[index], slopes[-1]],
        )


AnyWave = Wave | WaveProfile


def _check_height(height: float, what: str, hull_length: float) -> None:
    """Refuse a height that no sea has. The classic wave, a twentieth of the hull's length, always passes."""
    limit = max(MAX_HEIGHT, hull_length / 10.0)
    if height > limit:
        raise InputError(f"{what} is {height:g} m, over the limit of {limit:g} m; give it in metres")


def checked_wave(wave: object, aft: float, fore: float) -> tuple[str, ...]:
    """Refuse a wave that does not fit a hull with these ends; return its warnings."""
    if wave is None:
        return ()
    if not isinstance(wave, AnyWave):
        raise InputError(f"the wave is {wave!r}; give a Wave, a WaveProfile, or None for still water")
    wave._check_covers(aft, fore)
    return wave._warnings


class Level(NamedTuple):
    """The water's height w in each section, as a chain of Bézier cubics along x."""

    knots: Floats
    poles: Floats  # [piece, 4]

    def at(self, x: Floats) -> Floats:
        index, t = curves.locate(self.knots, x)
        return curves.evaluate(self.poles[index], t)

    def split(self, x: Floats, aft: float, fore: float) -> Level:
        """The part from `aft` to `fore`, with a knot at each of `x` too."""
        knots = np.unique(np.clip(np.concatenate([self.knots, x]), aft, fore))
        return Level(knots, curves.subdivide(self.knots, self.poles, knots))


class Water(NamedTuple):
    """A water surface as the hull sees it. The mean plane is `offset` from the origin along its upward normal."""

    offset: float
    trim: float  # radians
    heel: float  # radians
    wave: AnyWave | None = None

    @classmethod
    def through(cls, point: Point, trim: float, heel: float, wave: AnyWave | None = None) -> Water:
        """The water whose mean plane holds `point`."""
        x, y, z = point
        return cls((y * math.sin(heel) + z * math.cos(heel)) * math.cos(trim) - x * math.sin(trim), trim, heel, wave)

    def draft_at(self, x: float) -> float:
        """The z at which the mean plane meets the centreline."""
        return (self.offset + x * math.sin(self.trim)) / (math.cos(self.trim) * math.cos(self.heel))

    def to_earth(self, x: float, y: float, z: float) -> tuple[float, float, float]:
        """A point in hull axes as (forward, to port, up) in earth axes with the same origin."""
        sin, cos = math.sin(self.heel), math.cos(self.heel)
        v, w = y * cos - z * sin, y * sin + z * cos
        sin, cos = math.sin(self.trim), math.cos(self.trim)
        return x * cos + w * sin, v, w * cos - x * sin

    def to_hull(self, xi: float, v: float, up: float) -> Point:
        """The inverse of `to_earth`."""
        sin, cos = math.sin(self.trim), math.cos(self.trim)
        return Point(xi * cos - up * sin, *self.unheel(v, xi * sin + up * cos))

    def unheel(self, v: float, w: float) -> tuple[float, float]:
        """The y and z of a point in a section."""
        sin, cos = math.sin(self.heel), math.cos(self.heel)
        return v * cos + w * sin, w * cos - v * sin

    def level(self, aft: float, fore: float, pieces: int = PIECES) -> Level:
        """The level over at least `aft` to `fore`."""
        sin, cos = math.sin(self.trim), math.cos(self.trim)
        if self.wave is None:
            a, b = (self.offset + aft * sin) / cos, (self.offset + fore * sin) / cos
            return Level(np.array((aft, fore)), np.array(((a, a + (b - a) / 3.0, b - (b - a) / 3.0, b),)))
        anchor, margin = self.wave._anchor, self.wave._reach * (1.0 + abs(sin) / cos)
        along, up, slope = self.wave._surface((aft - anchor) / cos - margin, (fore - anchor) / cos + margin, pieces)
        x = anchor + along * cos - up * sin
        forward = cos - slope * sin
        if forward.min() <= 0.0:
            raise OverhangError(
                f"at {math.degrees(self.trim):.3g}° of trim the wave's face overhangs the sections; "
                "use a flatter wave or less trim"
            )
        w = (self.offset + anchor * sin) / cos + along * sin + up * cos
        rise = (sin + slope * cos) / forward
        return Level(x, curves.hermite(x, w, rise[:-1], rise[1:]))
