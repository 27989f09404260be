"""The hull as users meet it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cadnav.errors import InputError, SolveError, finite, interval, located, positive, warn
from cadnav.hull import deck, display, mesh, patches, plumb
from cadnav.hull.body import Bounds
from cadnav.hull.deck_zeros import without_zeros_over_deck
from cadnav.hull.doubts import doubts, stepped_profile
from cadnav.hull.faceted import faceted
from cadnav.hull.immersion import Immersion
from cadnav.hull.loft import Block, loft
from cadnav.hull.named_lines import line_names
from cadnav.hull.offsets import Offsets, grid_offsets, point_offsets
from cadnav.hull.placement import Placement, check_size, misplaced
from cadnav.hull.scaling import stretched
from cadnav.hull.sliced import sliced
from cadnav.hull.source import Account, Source
from cadnav.hull.water import AnyWave, Water, checked_wave
from cadnav.units import Floats, Point, metres_in, read_only

if TYPE_CHECKING:
    import cadquery as cq

MOST_FACES = 50_000  # of a solid made of triangles; OpenCascade takes about a second for each 5,000
MOST_STRETCH = 200.0
_AT_THE_ENDS = "the perpendiculars are the hull's ends"


class _Default(str):
    """A default value that can be told from the same text given by the user."""


_USUAL_UP = _Default("+z")  # gives way to the axis that a file's format prescribes


@dataclass(frozen=True, eq=False, repr=False)
class Hull(display.Shown):
    """A closed, watertight hull in metres. Make one with `read`, `from_grid`, `from_points` or `from_shape`.

    Attributes:
        perpendiculars: The x of the aft and the forward perpendicular; by default, the hull's ends.
        notes: How the input was read and what was made of it.
        assumptions: What the input left unsaid, and how that was taken.
    """

    name: str
    perpendiculars: tuple[float, float]
    notes: tuple[str, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    _body: patches.Patches
    _offsets: Offsets | None = None
    _blocks: tuple[Block, ...] = ()
    _shape: cq.Shape | None = None
    _has_perpendiculars: bool = False
    _deck: deck.DeckChoice = field(default_factory=deck.DeckChoice)
    _file: Path | None = None  # that it was read from
    _not_judged: tuple[str, ...] = ()  # what no verdict on this hull can cover

    @classmethod
    def read(
        cls,
        path: str | PathLike[str],
        units: str | None = None,
        smooth: bool = True,
        *,
        perpendiculars: tuple[float, float] | None = None,
        name: str | None = None,
        scale: float = 1.0,
        bow: str | None = None,
        up: str = _USUAL_UP,
        baseline: float | str | None = None,
        centreline: float | str | None = None,
        half: bool | None = None,
        max_gap: float | None = None,
        deck_edge: str | None = None,
        **table: Any,
    ) -> Hull:
        """Read a table of offsets, FREE!ship text, a GHS geometry file, STEP, IGES, or a mesh.

        A mesh may be STL, OBJ, PLY, glTF or WAMIT GDF, and may be compressed with gzip.

        Args:
            units: "m", "cm", "mm", "ft" or "in". By default those that the file states, or else metres.
            smooth: False joins a table's offsets by straight lines both ways.
            perpendiculars: In metres and hull axes, whatever the file's.
            scale: A factor on all lengths, as from a model to the ship.
            bow, up: The file's axes that point forward and up, such as "-x" and "+y". By default up is +z, or +y
                in glTF.
            baseline: The height in the file, in its own units, that becomes z = 0; or "keel" for its lowest point.
            centreline: Likewise the place across a mesh or surface that becomes y = 0; or "middle".
            half: Whether a surface or mesh is one side of the hull. By default its shape tells.
            max_gap: The widest crack or hole in a surface or mesh that may be closed, m.
            deck_edge: The line from which freeboard is measured: a mark of the offsets, or a height in metres and
                hull axes such as "z=4". By default it is found from the shape.
            table: What a table leaves unsaid: `station_spacing`, `waterline_spacing`, `stations`, `sheet`, `lines`,
                `decimal`, and for non-dimensional offsets `dimensions`, which is (length, breadth, draft).
        """
        from cadnav.files.hulls import read_source

        account = Account()
        source = read_source(path, units, account, **table)
        given_up = None if up is _USUAL_UP else up
        with located(str(path)):
            placement = Placement(scale=scale, bow=bow, up=given_up, baseline=baseline, centreline=centreline)
            placed = placement.place(source, account)
            check_size(placed, source.unit_assumed)
            if isinstance(placed, Offsets) and half is not None:
                raise InputError("half is for a surface or a mesh, and a table is always mirrored; leave it out")
            if isinstance(placed, Offsets) and max_gap is not None:
                raise InputError("max_gap is for a surface or a mesh, and a table has no gaps; leave it out")
        half = source.half if half is None else half
        if isinstance(placed, Offsets):  # its stations name the file themselves
            made = _lofted(placed, smooth and not source.straight, account)
        else:
            with located(str(path)):
                made = faceted(placed, half, max_gap, account, drawn_here=False)
        account.warnings += misplaced(
            made["_body"], is_table=isinstance(placed, Offsets), is_scaled=scale != 1.0, is_whole=half is False
        )
        if name is None:
            name = Path(Path(path).name.removesuffix(".gz")).stem
        return cls._of(made | {"_file": Path(path).resolve()}, perpendiculars, deck_edge, name, account)

    @classmethod
    def from_grid(
        cls,
        x: Sequence[float],
        z: Sequence[float],
        half_breadths: Iterable[Sequence[float | None]],
        units: str = "m",
        smooth: bool = True,
        *,
        perpendiculars: tuple[float, float] | None = None,
        name: str = "hull",
        deck_edge: str | None = None,
    ) -> Hull:
        """Loft a row of half-breadths for each station `x`, one for each waterline `z`. None is a blank."""
        offsets, account = grid_offsets(x, z, half_breadths, metres_in(units)), Account()
        return cls._of(_lofted(offsets, smooth, account), perpendiculars, deck_edge, name, account)

    @classmethod
    def from_points(
        cls,
        points: Iterable[Sequence[Any]],
        units: str = "m",
        smooth: bool = True,
        *,
        perpendiculars: tuple[float, float] | None = None,
        name: str = "hull",
        deck_edge: str | None = None,
    ) -> Hull:
        """Loft rows of `(x, y, z)` or `(x, y, z, mark)`, station by station and from keel to deck."""
        offsets, account = point_offsets(points, metres_in(units)), Account()
        return cls._of(_lofted(offsets, smooth, account), perpendiculars, deck_edge, name, account)

    @classmethod
    def from_shape(
        cls,
        shape: cq.Shape | cq.Workplane,
        units: str = "m",
        *,
        perpendiculars: tuple[float, float] | None = None,
        name: str = "hull",
        scale: float = 1.0,
        bow: str = "+x",
        up: str = "+z",
        baseline: float | str | None = None,
        centreline: float | str | None = None,
        half: bool | None = None,
        max_gap: float | None = None,
        deck_edge: str | None = None,
    ) -> Hull:
        """Take CadQuery solids, or faces that can be mirrored and closed. The options are those of `read`.

        Flat faces are exact; `notes` gives the error of curved ones.
        """
        from cadnav.hull import foreign

        unit, account = metres_in(units), Account()
        source = Source(foreign.as_shape(shape).scale(unit), unit)
        placed = Placement(scale=scale, bow=bow, up=up, baseline=baseline, centreline=centreline).place(source, account)
        assert not isinstance(placed, Offsets)
        check_size(placed, False)
        made = faceted(placed, half, max_gap, account, drawn_here=True)
        account.warnings += misplaced(made["_body"], is_table=False, is_scaled=True, is_whole=True)
        return cls._of(made, perpendiculars, deck_edge, name, account)

    @classmethod
    def _of(
        cls,
        geometry: dict[str, Any],
        perpendiculars: tuple[float, float] | None,
        deck_edge: str | None,
        name: str,
        account: Account,
    ) -> Hull:
        chosen = deck.choose_deck(deck_edge, geometry.get("_offsets"), geometry["_body"], account)
        ends = _perpendiculars(perpendiculars, geometry["_body"].bounds, account)
        warn(account.warnings, depth=1)
        said = tuple(account.notes), tuple(account.assumptions), tuple(account.warnings)
        return cls(
            str(name),
            ends,
            *said,
            **geometry,
            _has_perpendiculars=perpendiculars is not None,
            _deck=chosen,
            _not_judged=tuple(account.not_judged),
        )

    @property
    def solid(self) -> cq.Shape:
        """A valid CadQuery solid, or a compound of them for separate bodies. It is built when first asked for.

        Raises:
            SolveError: The hull is a mesh of too many triangles.
        """
        return handle(self._solid)

    @cached_property
    def _solid(self) -> cq.Shape:
        if self._shape is not None:
            return self._shape
        if isinstance(self._body, mesh.Mesh):
            from cadnav.hull.facets import mesh_solid

            if not self._has_solid:
                raise SolveError(
                    f"the hull is a mesh of {len(self._body.corners):,} triangles, and a CadQuery solid is made of at "
                    f"most {MOST_FACES:,}; its figures need none, and write_stl saves it"
                )
            return mesh_solid(self._body.corners)
        from cadnav.hull.solid import loft_solid

        return loft_solid(self._blocks)

    @property
    def _mesh(self) -> Floats | None:
        """The triangles, if they are the hull itself and stand in for no surface."""
        return self._body.corners if isinstance(self._body, mesh.Mesh) and self._shape is None else None

    @property
    def _has_solid(self) -> bool:
        return self._mesh is None or len(self._mesh) <= MOST_FACES

    @cached_property
    def _deck_edge(self) -> Floats:
        """`[point, (x, y, z)]`, both sides."""
        if isinstance(self._body, mesh.Mesh):
            found = deck.mesh_deck_edge(self._body.corners, plumb.Soundings.of(self._body).top_near)
        else:
            found = deck.loft_deck_edge(self._blocks, self._deck.mark)
        if self._deck.height is None:
            return found
        return deck.level_deck_edge(self._body, self._deck.height, found)

    @property
    def deck_edge(self) -> Floats:
        """The points from which freeboard is measured: `[point, (x, y, z)]` in m, on both sides.

        There are none if the hull has no deck edge, as on a round pontoon.
        """
        return read_only(self._deck_edge.copy())

    @cached_property
    def lines(self) -> tuple[str, ...]:
        """The names of the lines along the hull that a `Strake` may lie between, from the keel to the deck.

        There are none if the hull cannot take a structure, as when it is not one symmetric body.
        """
        try:
            blocks = sliced(self).blocks
        except InputError:
            return ()
        return line_names(blocks, self._deck.mark)

    @property
    def bounds(self) -> Bounds:
        return self._body.bounds

    @property
    def length(self) -> float:
        """Between the perpendiculars, m."""
        return self.perpendiculars[1] - self.perpendiculars[0]

    @property
    def midships(self) -> float:
        """The x half way between the perpendiculars, m."""
        return (self.perpendiculars[0] + self.perpendiculars[1]) / 2.0

    @property
    def volume(self) -> float:
        """Of the whole hull, m³."""
        return self._body.whole.volume

    def immersed(self, draft: float, trim: float = 0.0, heel: float = 0.0, wave: AnyWave | None = None) -> Immersion:
        """What lies under the water.

        Args:
            draft: The z at which the mean water plane meets the centreline at midships, m.
            trim: Degrees, bow down.
            heel: Degrees, starboard down.
        """
        draft, trim, heel = finite(draft, "the draft"), finite(trim, "the trim"), finite(heel, "the heel")
        if abs(trim) > 89.0:
            raise InputError(f"the trim is {trim:g}°; give degrees from -89 to 89")
        warn(checked_wave(wave, *self.bounds[:2]))
        water = Water.through(Point(self.midships, 0.0, draft), math.radians(trim), math.radians(heel), wave)
        return Immersion.of(self, water, self._body.under(water))

    def scaled(self, length: float | None = None, breadth: float | None = None, depth: float | None = None) -> Hull:
        """The same form with other main dimensions, m. Each is stretched about zero, and one that is left out stays.

        Args:
            length: Between the perpendiculars.
            breadth, depth: Overall.
        """
        _, _, y0, y1, z0, z1 = self.bounds
        sizes = {"length": (length, self.length), "breadth": (breadth, y1 - y0), "depth": (depth, z1 - z0)}
        x, y, z = (_factor(name, *each) for name, each in sizes.items())
        said = f"stretched by {x:.6g} in length, {y:.6g} in breadth and {z:.6g} in depth, after all the above"
        assumptions = tuple(text for text in self.assumptions if not text.startswith(_AT_THE_ENDS))
        ends = x * self.perpendiculars[0], x * self.perpendiculars[1]
        assumptions += (_ends_assumed(*ends),) * (not self._has_perpendiculars)
        made = stretched(self, (x, y, z))
        return replace(self, perpendiculars=ends, notes=(*self.notes, said), assumptions=assumptions, **made)

    def shapes(self) -> dict[str, cq.Assembly]:
        return display.layer("hull", display.HULL, self.solid)

    def __repr__(self) -> str:
        x0, x1, y0, y1, z0, z1 = self.bounds
        return f"<Hull {self.name!r}, {x1 - x0:.6g} × {y1 - y0:.6g} × {z1 - z0:.6g} m>"

    def __getstate__(self) -> dict[str, Any]:
        """Without the lofted solid, so that a worker process need not import CadQuery."""
        return {key: value for key, value in vars(self).items() if key != "_solid"}


def handle(shape: cq.Shape) -> cq.Shape:
    """The same geometry under a handle of its own, so that moving one in place does not move the other."""
    return shape.cast(shape.wrapped.Located(shape.wrapped.Location()))


def checked_hull(hull: object) -> Hull:
    if not isinstance(hull, Hull):
        raise InputError(f"the hull is a {type(hull).__name__}; make one with Hull.read or Hull.from_shape")
    return hull


def _lofted(offsets: Offsets, smooth: bool, account: Account) -> dict[str, Any]:
    """The private fields of a hull."""
    offsets = without_zeros_over_deck(offsets, account)
    blocks = loft(offsets, smooth)
    body = patches.from_blocks(blocks)
    account.notes.append(
        f"{len(offsets.stations)} stations, joined by {'monotone cubics' if smooth else 'straight lines'}"
    )
    account.notes += [f"a step at x = {block.x[0]:g} m" for block in blocks[1:]]
    if any(deck.foot_of_bulwark(block.outlines[len(block.outlines) // 2]) for block in blocks):
        account.notes.append("the sections have a bulwark, and the deck lies at its foot")
    account.assumptions += stepped_profile(blocks, bool(offsets.waterlines))
    account.warnings += doubts(blocks, bool(offsets.waterlines))
    if any(station.points[-1][1] < max(z for _, z in station.points) for station in offsets.stations):
        account.warnings += plumb.doubts(body)
    return {"_body": body, "_offsets": offsets, "_blocks": blocks}


def _factor(name: str, wanted: float | None, own: float) -> float:
    factor = 1.0 if wanted is None else positive(wanted, f"the {name}") / own
    if not 1.0 / MOST_STRETCH <= factor <= MOST_STRETCH:
        raise InputError(
            f"the {name} is {wanted:g}, over {MOST_STRETCH:g} times from the hull's {own:.6g}; give metres"
        )
    return factor


def _ends_assumed(aft: float, fore: float) -> str:
    return f"{_AT_THE_ENDS}, x = {aft:g} and {fore:g} m"


def _perpendiculars(given: tuple[float, float] | None, bounds: Bounds, account: Account) -> tuple[float, float]:
    if given is None:
        account.assumptions.append(_ends_assumed(*bounds[:2]))
        return bounds[:2]
    aft, fore = interval(given, "the pair of perpendiculars")
    slack = 0.25 * (bounds.xmax - bounds.xmin)
    if aft < bounds.xmin - slack or fore > bounds.xmax + slack:
        raise InputError(
            f"the perpendiculars at x = {aft:g} and {fore:g} m lie far off the hull, which runs from "
            f"{bounds.xmin:g} to {bounds.xmax:g} m; give them in metres, and check the hull's units"
        )
    return aft, fore
