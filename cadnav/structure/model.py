"""A structure as users meet it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from cadnav.errors import InputError, check_distinct, choice, finite, gathered, several, warn
from cadnav.floating.tank import Hold, Tank
from cadnav.girder.curves import LoadCurves, checked_axis
from cadnav.girder.section import Section
from cadnav.girder.strength import Stresses, girder_stresses
from cadnav.hull import display
from cadnav.hull.model import Hull, checked_hull
from cadnav.hull.sliced import sliced
from cadnav.progress import Progress
from cadnav.readonly import ReadOnlyDict
from cadnav.structure import doubts
from cadnav.structure.grid import Grid, Spacing
from cadnav.structure.layout import lay_out
from cadnav.structure.lost_plating import lost_plating
from cadnav.structure.mass import Masses, StructureWeight, distribution
from cadnav.structure.materials import Material
from cadnav.structure.members import Bulkhead, Compartment, Member, Place
from cadnav.structure.moulded import lengths_of
from cadnav.structure.overlaps import overlaps
from cadnav.structure.parts import Part, Piece
from cadnav.structure.profiles import Profile
from cadnav.structure.sections import sections_at
from cadnav.structure.shapes import Bar, Slab
from cadnav.structure.spaces import Space
from cadnav.structure.store import Store
from cadnav.units import Floats, Point, read_only

if TYPE_CHECKING:
    import cadquery as cq

    from cadnav.structure.solids import Solids

MOST_SECTIONS = 60  # besides those at which the section changes


@dataclass(frozen=True, eq=False, repr=False)
class Structure(display.Shown):
    """Members laid out against a hull. Its masses and sections need no solids, and so suit a design loop.

    Args:
        members: Any of `Strake`, `Deck`, `Wall`, `Slope`, `House`, `Bulkhead` and `Floors`.
        frame_spacing: m; or for each frame's number at which it changes, the spacing ahead of that.
        material: Of every member that names none.
        profile_material: In place of that, for profiles.
        frame_zero: Its x; by default the aft perpendicular.
        materials, profiles: Your own, which members can then name.
        allowances: Shares of the mass to add, by name, such as {"welds": 0.02}.

    Attributes:
        masses: The parts, with their mass and centre.
    """

    hull: Hull
    members: Sequence[Member]
    _: KW_ONLY
    frame_spacing: Spacing
    material: str | Material
    profile_material: str | Material | None = None
    frame_zero: float | None = None
    compartments: Sequence[Compartment] = ()
    materials: Sequence[Material] = ()
    profiles: Mapping[str, Profile] = field(default_factory=dict)
    allowances: Mapping[str, float] = field(default_factory=dict)
    masses: Masses = field(init=False)
    warnings: tuple[str, ...] = field(init=False)
    _grid: Grid = field(init=False)
    _spaces: Mapping[str, Space] = field(init=False)

    def __post_init__(self) -> None:
        for name, kind in (("members", Member), ("compartments", Compartment), ("materials", Material)):
            object.__setattr__(self, name, several(getattr(self, name), kind, name))
            check_distinct((each.name for each in getattr(self, name)), name)
        object.__setattr__(self, "profiles", ReadOnlyDict(self.profiles))
        if not self.members:
            raise InputError("the structure has no members; give at least the strakes of its shell")
        allowances = {str(name): _allowance(name, share) for name, share in dict(self.allowances).items()}
        object.__setattr__(self, "allowances", ReadOnlyDict(allowances))
        grid = Grid(checked_hull(self.hull), self.frame_spacing, self.frame_zero, self.members)
        store = Store(self.material, self.profile_material, {each.name: each for each in self.materials}, self.profiles)
        pieces, port, starboard = lay_out(self.members, grid, lengths_of(self.hull), store)
        object.__setattr__(self, "_grid", grid)
        pieces, shared = overlaps(pieces, grid.x)
        object.__setattr__(self, "masses", self._weighed(pieces, _sums(pieces), shared))
        every = [*sliced(self.hull).warnings, *doubts.doubts(port, self.members, pieces)]
        for side in dict.fromkeys((port, starboard)):
            every += lost_plating(side, self.members)
        object.__setattr__(self, "warnings", tuple(dict.fromkeys(every)))
        object.__setattr__(self, "_spaces", {each.name: Space(each, grid) for each in self.compartments})
        warn(self.warnings, depth=1)

    def _with(self, members: Sequence[Member]) -> Structure:
        """With other members. Its warnings are left for the caller to give."""
        with gathered():
            return replace(self, members=members)

    def _weighed(self, pieces: Sequence[Piece], sums: Floats, shared: Sequence[float] | Floats) -> Masses:
        """From each piece's volume and its moments."""
        rows = np.column_stack([sums[:, 0], shared, sums[:, 1:] / sums[:, :1]]).tolist()
        parts = tuple(
            Part(
                *piece[:3],
                piece.stock.name,
                piece.stock.material,
                volume,
                min(overlap, volume),
                max(volume - overlap, 0.0) * piece.stock.material.density,
                Point(x, y, z),
                piece,
            )
            for piece, (volume, overlap, x, y, z) in zip(pieces, rows, strict=True)
        )
        mass = sum(part.mass for part in parts)
        return Masses(parts, ReadOnlyDict({name: share * mass for name, share in self.allowances.items()}))

    @property
    def mass(self) -> float:
        """With the allowances, t."""
        return self.masses.mass

    @property
    def centre(self) -> Point:
        return self.masses.centre

    @property
    def frames(self) -> dict[int, float]:
        """The x of each frame by its number."""
        return dict(zip(self._grid.numbers.tolist(), self._grid.x.tolist(), strict=True))

    @cached_property
    def weight(self) -> StructureWeight:
        """Its mass as it lies along the hull, for any list of weights."""
        return StructureWeight(name="Structure", _along=distribution(self.masses, *self.hull.bounds[:2]))

    def tank(self, compartment: str, **contents: Any) -> Tank:
        """A compartment as a `Tank`, with its `density` and its `fill` or `mass`."""
        return Tank(**{"name": compartment, **self._space(compartment), **contents})

    def hold(self, compartment: str, **contents: Any) -> Hold:
        """The same as a `Hold`."""
        return Hold(**{"name": compartment, **self._space(compartment), **contents})

    def _space(self, name: str) -> dict[str, Any]:
        return self._spaces[choice(name, self._spaces, "the compartment")].shape(*self.hull.bounds[3:])

    def section(self, at: Place) -> Section:
        """The hull girder's section just ahead of an x, a frame such as "#12", or a bulkhead."""
        x = self._grid.place(at)
        (found,) = sections_at(self._pieces, np.array([x]), self._grid.fore)
        if found is None:
            raise InputError(f"no plate that counts for strength crosses x = {x:g}; choose another place")
        return found

    def stresses(self, curves: LoadCurves) -> Stresses:
        """Bending and shear stress, and deflection, along the hull."""
        if not isinstance(curves, LoadCurves):
            raise InputError(f"the curves are a {type(curves).__name__}; give the result of load_curves()")
        found = self._stresses(curves)
        warn(found.warnings)
        return found

    def _stresses(self, curves: LoadCurves) -> Stresses:
        found = girder_stresses(curves, *self._sections)
        weakest = min(
            (piece.stock.material for piece in self._pieces if piece.strength), key=lambda m: m.yield_as_welded
        )
        if (peak := found.max_bending).value <= weakest.yield_as_welded:
            return found
        doubt = (
            f"the bending stress reaches {peak.value:.4g} MPa at x = {peak.x:.4g} m, over the "
            f"{weakest.yield_as_welded:g} MPa at which welded {weakest.name} yields"
        )
        return replace(found, warnings=(*found.warnings, doubt))

    @cached_property
    def _midship(self) -> tuple[float, Section | None]:
        """At the frame nearest to midships that has no bulkhead."""
        walls = {self._grid.place(at) for each in self.members if isinstance(each, Bulkhead) for at in each.at}
        x = min(self._grid.x.tolist(), key=lambda at: (at in walls, abs(at - self.hull.midships)))
        return x, sections_at(self._pieces, np.array([x]), self._grid.fore)[0]

    @cached_property
    def _sections(self) -> tuple[Floats, list[Section | None]]:
        """Spread along the hull, and on both sides of each place where a plate or a large opening ends."""
        aft, fore = self.hull.bounds[:2]
        plates = [
            bar for piece in self._pieces if piece.strength and isinstance(bar := piece.shape, Bar) and bar.is_plate
        ]
        ends = [
            end
            for bar in plates
            for end, rungs in zip(bar.ends, bar.rails[[0, -1]], strict=True)
            if np.ptp(rungs, axis=(0, 1)).max() > 0.1
        ]
        gaps = [gap.outline for bar in plates for gap in bar.gaps]
        holes = np.reshape(
            [part.bounds[::2] for outline in gaps for part in getattr(outline, "geoms", [outline])], (-1, 2)
        )
        holes = holes[np.argsort(holes[:, 0] - holes[:, 1], kind="stable")[:MOST_SECTIONS]]
        changes = np.unique(np.r_[ends, holes.ravel()].round(4))
        even = aft + (fore - aft) * (np.arange(MOST_SECTIONS) + 0.5) / MOST_SECTIONS
        x = np.unique(np.r_[even, changes - 0.01, changes + 0.01, holes.mean(axis=1)].round(4))
        x = x[(x > aft) & (x < fore)]
        return read_only(x), sections_at(self._pieces, x, fore)

    @property
    def _has_strength(self) -> bool:
        return any(self._sections[1])

    @property
    def _pieces(self) -> list[Piece]:
        return [part._piece for part in self.masses.parts]

    def _cut(self, x: float) -> list[tuple[Part, Any]]:
        """Each part that a drawing of the section at x shows, with its polygons."""
        found = []
        for part in self.masses.parts:
            shape = part._piece.shape
            if isinstance(shape, Slab) and abs(shape.x - x) < 1e-3:
                found += [(part, outline) for outline, _ in shape.layers]
            elif isinstance(shape, Bar) and shape.x[0] - 1e-3 <= x <= shape.x[-1] + 1e-3:
                found.append((part, shape.cut(min(max(x, shape.ends[0]), shape.ends[1]))))
        return [(part, outline) for part, outline in found if not outline.is_empty]

    def solids(self, progress: Progress | None = None) -> Solids:
        """One valid CadQuery solid for each part, with the masses that OpenCascade measures. They are built once.

        Raises:
            SolveError: A part cannot be built; the message names it.
        """
        if "_solids" not in vars(self):
            from cadnav.structure.solids import Solids, SolidsByName, build

            shapes, sums = build(self.masses.parts, progress)
            masses = self._weighed(self._pieces, sums, [part.overlap for part in self.masses.parts])
            by_name = SolidsByName({part.name: shape for part, shape in zip(masses.parts, shapes, strict=True)})
            vars(self)["_solids"] = Solids(by_name, masses)
        return vars(self)["_solids"]

    def shapes(self) -> dict[str, cq.Assembly]:
        """One assembly for each group."""
        return self.solids().shapes()

    def __repr__(self) -> str:
        return f"<Structure of {self.hull.name!r}, {len(self.masses.parts)} parts, {self.mass:.6g} t>"

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_solids"}


def neutral_axis_of(hull: Hull, structure: Structure | None, given: float | None) -> float:
    """The z about which moments are taken: as given, or else that of the structure at midships, or half the depth."""
    midship = structure._midship[1] if structure and given is None else None
    return checked_axis(max(midship.neutral_axis, hull.bounds.zmin) if midship else given, hull)


def _allowance(name: object, share: Any) -> float:
    if not 0.0 <= finite(share, f"the allowance for {name}") <= 0.5:
        raise InputError(f"the allowance for {name} is {share:g}; give a share of the mass from 0 to 0.5, such as 0.02")
    return float(share)


def _sums(pieces: Sequence[Piece]) -> Floats:
    shapes = (piece.shape for piece in pieces)
    sums = np.array([shape.sums if isinstance(shape, Slab) else shape.slices.sum(axis=0) for shape in shapes])
    for k in np.flatnonzero(sums[:, 0] <= 1e-12).tolist():
        raise InputError(
            f"nothing is left of the part {pieces[k].name!r}; shorten its span, or make its cutouts smaller"
        )
    return sums
