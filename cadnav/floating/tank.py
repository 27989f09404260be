"""Tanks and holds: spaces clipped to the hull and filled to a level."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import TYPE_CHECKING, ClassVar, Literal, Self

from cadnav.errors import InputError, choice, finite_list, interval, located, positive
from cadnav.floating.distribution import Contents
from cadnav.floating.load import Load, Pool, Stowed
from cadnav.floating.soundings import Sounding, table
from cadnav.floating.space import MIRRORS, Space, checked_sections, ruled
from cadnav.hull.model import Hull, checked_hull
from cadnav.hull.source import Account

if TYPE_CHECKING:
    import cadquery as cq

Polygon = Sequence[tuple[float, float]]

ROUNDING = 1e-9  # a fill this near to 0 is empty, and this near to 1 is full


@dataclass(frozen=True, kw_only=True, eq=False)
class Container(Load):
    """The shape and contents of a tank or hold. Give one shape, which may overhang the hull and is clipped to it.

    Args:
        density: Of the contents, t/m³.
        fill: The share of the clipped volume that is filled, 0 to 1.
        mass: In place of `fill`, t.
        span: The aft and forward x of a shape of constant `section`.
        section: Its corners, each (y, z).
        sections: Two or more of (x, corners), joined by straight lines.
        solid: A closed CadQuery shape in metres.
        mirror: "joined" makes one space of the shape and its image in the centre plane. "pair" makes two, with
            the same fill and each its own free surface.
    """

    density: float
    fill: float | None = None
    mass: float | None = None
    span: tuple[float, float] | None = None
    section: Polygon | None = field(default=None, repr=False)
    sections: Mapping[float, Polygon] | Sequence[tuple[float, Polygon]] | None = field(default=None, repr=False)
    solid: cq.Shape | cq.Workplane | None = field(default=None, repr=False)
    mirror: Literal["no", "joined", "pair"] = "no"
    _space: Space = field(init=False, repr=False)
    _flows: ClassVar[bool]

    def __post_init__(self) -> None:
        with located(self._label):
            choice(self.mirror, MIRRORS, "mirror")
            self._set_contents(self.fill, self.mass, self.density)
            object.__setattr__(self, "_space", self._shape())

    def filled(self, fill: float | None = None, *, mass: float | None = None, density: float | None = None) -> Self:
        """The same space with other contents."""
        other = copy.copy(self)
        with located(self._label):
            other._set_contents(fill, mass, self.density if density is None else density)
        return other

    def capacity(self, hull: Hull) -> float:
        """Its volume inside the hull, m³; of both, for a pair."""
        with located(self._label):
            return sum(body.whole.volume for body in self._space.inside(checked_hull(hull)))

    def capacity_table(self, hull: Hull, soundings: Iterable[float] | None = None) -> tuple[Sounding, ...]:
        """Its contents on an even keel at each sounding, m, and when full; for a pair, of each side in turn."""
        with located(self._label):
            depths = None if soundings is None else finite_list(soundings, "a sounding")
            rows: list[Sounding] = []
            for body in self._space.inside(checked_hull(hull)):
                side = "" if self.mirror != "pair" else "port" if body.bounds.ymax > -body.bounds.ymin else "starboard"
                rows += table(body, side, self.density, self._flows, depths)
        return tuple(rows)

    def _set_contents(self, fill: float | None, mass: float | None, density: float) -> None:
        if fill is not None and mass is not None:
            raise InputError(f"it has both a fill, {fill!r}, and a mass, {mass!r}; keep one")
        for name, value in (("fill", fill), ("mass", mass)):
            object.__setattr__(self, name, None if value is None else positive(value, f"the {name}", or_zero=True))
        if self.fill is not None and self.fill > 1.0:
            raise InputError(f"the fill is {self.fill:g}; give a share of the volume from 0 to 1, not a percentage")
        object.__setattr__(self, "density", checked_density(density, 25.0))

    def _shape(self) -> Space:
        given = [name for name in ("span", "section", "sections", "solid") if getattr(self, name) is not None]
        if given == ["solid"]:
            from cadnav.hull import foreign

            made = foreign.faceted(foreign.closed_solid(foreign.as_shape(self.solid)), account := Account())
            object.__setattr__(self, "solid", made.solid)
            return Space(made.body, self.mirror, tuple(account.warnings))
        if given == ["span", "section"]:
            span = interval(self.span, "the span")
            sections = checked_sections([(x, self.section) for x in span])
            object.__setattr__(self, "span", span)
            object.__setattr__(self, "section", sections[0][1])
        elif given == ["sections"] and self.sections is not None:
            sections = checked_sections(self.sections)
            object.__setattr__(self, "sections", sections)
        else:
            raise InputError(
                f"it has {' and '.join(given) or 'no shape'}; give a span and a section, or sections, or a solid"
            )
        side, warnings = ruled(sections)
        return Space(side, self.mirror, warnings)

    def _stow(self, hull: Hull) -> Stowed:
        full = self.capacity(hull) * self.density
        if self.mass is not None and self.mass > full * (1.0 + ROUNDING):
            raise InputError(
                f"{self._label} holds {full:.6g} t at {self.density:g} t/m³, less than the {self.mass:g} t given; "
                "lower the mass or enlarge it"
            )
        fill = self.fill if self.mass is None else min(self.mass / full, 1.0)
        if fill is None:
            raise InputError(f"{self._label} has no contents; give it a fill from 0 to 1, or a mass")
        bodies = self._space.inside(hull) if fill > ROUNDING else ()
        warnings = tuple(f"{self._label}: {text}" for text in self._space.warnings)
        if fill > 1.0 - ROUNDING:
            return Stowed(tuple(Contents(body, body.flooded, self.density) for body in bodies), (), warnings, fill)
        pools = tuple(Pool(body, fill * body.whole.volume, self.density) for body in bodies)
        if self._flows:
            return Stowed((), pools, warnings, fill)
        level = (Contents(body, body.fill(volume, body.flooded)[0], density) for body, volume, density in pools)
        return Stowed(tuple(level), (), warnings, fill)


@dataclass(frozen=True, kw_only=True, eq=False)
class Tank(Container):
    """A liquid, whose surface stays level as the hull trims and heels. See `Container` for the other arguments.

    Args:
        cargo: Whether it is a cargo tank. When one is 98 % full or more, `stability` gives it the free surface that
            it has at 98 % (IS Code, part B, 3.1.2). If this is left out, there is no such correction, but a warning
            if the correction would turn a pass into a failure.
    """

    cargo: bool | None = None
    _flows = True

    def __post_init__(self) -> None:
        if not isinstance(self.cargo, bool | None):
            raise InputError(f"{self._label}: cargo is {self.cargo!r}; give true or false")
        super().__post_init__()


@dataclass(frozen=True, kw_only=True, eq=False)
class Hold(Container):
    """Bulk cargo, trimmed parallel to the baseline, which does not shift. See `Container` for the arguments."""

    _flows = False


def checked_density(value: float, most: float) -> float:
    density = positive(value, "the density")
    if density > most:
        raise InputError(f"the density is {density:g}, over the limit of {most:g}; give it in t/m³, such as 1.025")
    return density


def overlaps(loads: Sequence[Load]) -> Iterator[str]:
    """A warning for each two filled spaces that share volume, as their contents are then counted twice."""
    filled = [load for load in loads if isinstance(load, Container) and (load.fill or load.mass)]
    for a, b in combinations(filled, 2):
        shared = a._space.shared_with(b._space)
        if shared > 1e-3 * min(part.whole.volume for part in (*a._space.parts, *b._space.parts)):
            yield f"{a._label} and {b._label} overlap by {shared:.4g} m³ before clipping; both are counted there"
